// All of this compiles, so no right side may get a `no`. Those that are not decided are marked.
import scala.collection.mutable
import scala.concurrent.duration.*
import scala.quoted.*

class Json(n: Int) {
  def this() = this(1) // unknown
  def asObject(message: String = ""): JsonObject = ???
  def asObject: JsonObject = asObject()
}
case class JsonObject() extends Json

class Pane {
  var size = 1
  def contents: Seq[Int] = Nil
  def contents_=(one: Int): Unit = ()
  def fill(n: Int) = contents = n
  def grow(n: Int) = size = n
}

def built[K, V](m: Map[K, V]) = (mutable.HashMap.newBuilder ++= m).result() // unknown
def swapped(h: java.lang.invoke.VarHandle): Unit = if h.getAndSet(h, false) then () // unknown
def length(text: String | Null): Int = text.length
def bumped(numbers: List[Int] | Null): List[Int] = numbers.map(_ + 1)
def isControl(c: Char): Boolean = c == '\n' || c == '\u007F'
def lineEnd: '\n' = identity['\n']('\n')
def handled(handler: Throwable => Int): Int = try 1 catch handler
def worded: String = try "" catch { e => e.getMessage }

def rows(): Unit =
  for ((name, count) <- (Set.empty + 1).map(_ => ("", 1))) {
    val more = count + 1
  }

class process
def spawn(): Unit = {
  def size: Int = process.length
  lazy val process: String = ""
}

object Delay {
  import FiniteDuration as Span
  def half(span: Span): Long = span.toMillis / 2
}

enum Flag[A] {
  case Count extends Flag[Int]
  case Text(text: String) extends Flag[String]
}
def value[A](flag: Flag[A]): A = flag match { case Flag.Count => 1; case Flag.Text(t) => t } // unknown

trait Fails[F[_]]
object Fails { given Fails[Option] = ??? }
class Box[A]
object Box { given Fails[Box] = ???; extension [A](box: Box[A]) def open: A = ??? }
class Pull[+F[_]] { def all[G[x] >: F[x]: Fails]: G[Int] = ??? }
def opened(pull: Pull[Box]): Int = pull.all.open

def element[T: Type](using Quotes): Unit = Type.of[T] match { // unknown
  case '[List[t]] => val own: List[t] = Nil
}
def operand(e: Expr[Int])(using Quotes): Unit = e match { // unknown
  case '{ ($x: Int) + 1 } => val own = x // unknown
}
def spliced(e: Expr[Int])(using Quotes) = '{ val own = $e; own } // unknown

trait Async
object Async {
  opaque type Spawn <: Async = Async
  def blocking[T](body: Spawn ?=> T): T = ???
}
def future[T](body: Async ?=> T)(using async: Async, own: Async.Spawn & async.type): List[T] = ???
def started: List[Int] = Async.blocking { val one = future(1); one }

class Row
implicit class Joined(row: Row) { def joined(between: String): String = "" }
implicit class Wrapped(row: Row) { def joined(first: String, last: String): Int = 0 }
def joined(row: Row): String = row.joined(", ")
def wrapped(row: Row): Int = row.joined("[", "]")

def failure: Exception = Exception()
def widened(n: Int): Option[(Long, List[Double])] = Some((n, List(n, 1)))
def defaulted(n: Option[Int]): Long = n.getOrElse(0)
def anything(n: Int): Array[Any] = Array(n)
def sum(m: Int, n: Int): Int = m + n
def sums(pairs: List[(Int, Int)]): List[Int] = pairs.map(sum)
def now(): Long = 0
def clock: () => Long = now
def two: 2 = 1 + 1
def later(pair: (Int, Async ?=> Unit)): (Long, Async ?=> Unit) = (pair._1, pair._2)

enum Operator(val apply: (Int, Int) => Int) {
  case Minus extends Operator((left, right) => { val own = left - right; own }) // unknown
}
def north: Heading = { val own: North.type = North; fromOrdinal(0) }
enum Heading { case North }
import Heading.*

extension (range: Range) def &(other: Range): Range = range
class Rectangle(val across: Range) { def &(that: Rectangle): Range = across & that.across }

class Name private (text: String) { private def this(n: Int) = this(n.toString) } // unknown
object Name { def of(n: Int): Name = new Name(n) } // unknown
trait Left { def side: Int = 1 }
class Both extends Left { override def side: Int = super[Left].side } // unknown
def steps(line: String): Int = { val s"$way $count" = line: @unchecked; count.toInt }

trait Parsers { class Parser; def phrase(p: Parser): Parser = p; def self: this.type = this }
trait Words extends Parsers {
  override def phrase(words: Parser): Parser = super.phrase(words)
  override def self: this.type = super.self
}
def name(n: Int): Unit = { var own = ""; own = n match { case 1 => "one"; case _ => "many" } }
def doubled(numbers: List[Int]): List[Int] = for (N <- numbers) yield N * 2
