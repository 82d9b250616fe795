// Each `val` without an annotation has its type in the comment after it. scalac 3.4.2 judged them.
import scala.collection.mutable
import scala.concurrent.{ExecutionContext, Future}
import scala.util.{Success, Try}

sealed trait Shape
case class Circle(radius: Double) extends Shape
case class Square(side: Int, label: String = "") extends Shape
case object Dot extends Shape
enum Colour { case Red, Green; case Mixed(parts: List[Colour]) }
enum Tree[+A] { case Leaf; case Node(left: Tree[A], value: A, right: Tree[A]) }
class Box[A](val content: A) { def map[B](f: A => B) = Box(f(content)); def both(using n: Numeric[A]) = n.plus(content, content) }
trait Shelf { type Item; def top: Item }
trait Show[A] { extension (a: A) def shown: String }
object Show { given Show[Int] = _.toString; def apply[A](using s: Show[A]): Show[A] = s }
object Even { def unapply(n: Int): Option[(Int, String)] = None }
object Words { def unapplySeq(text: String): Option[Seq[String]] = None }
extension [A](xs: List[A]) def second = xs.tail.headOption
implicit class Doubling(n: Int) { def doubled = n * 2L }
def pick(n: Int): Int = n
def pick(text: String): String = text
def sized(width: Int = 1, name: String = "")(rest: Double*) = (width, name, rest)
def twice[A](a: => A) = List(a, a)

def literals(n: Int, text: String, c: Char) =
  val number = 1 // Int
  val long = 1L + n // Long
  val mixed = n * 2.0 // Double
  val negative = -n // Int
  val letter = c + 1 // Int
  val spliced = s"$n and ${text.length}" // String
  val joined = text + n // String
  val compared = n < 2 && !text.isEmpty // Boolean
  val nothing = null // Null
  val unit = () // Unit
  val pair = (n, text) // (Int, String)
  val arrow = n -> text // (Int, String)
  val first = pair._1 // Int
  val indexed = pair(1) // String
  val kind = classOf[String] // Class[String]
  val cast = text.asInstanceOf[CharSequence] // CharSequence

def collections(xs: List[Int], names: Vector[String], ages: Map[String, Int], row: Array[Int]) =
  val size = xs.length // Int
  val numbers = List(1, 2.5) // List[Double]
  val union = List(1, "a") // List[Int | String]
  val empty = List() // List[Nothing]
  val none = Nil // Nil.type
  val consed = 1 :: Nil // List[Int]
  val longer = xs :+ 1 // List[Int]
  val total = xs.sum // Int
  val largest = xs.maxBy(-_) // Int
  val sorted = names.sortBy(_.length) // Vector[String]
  val folded = xs.foldLeft(List.empty[String])((all, x) => x.toString :: all) // List[String]
  val groups = names.groupBy(_.head) // Map[Char, Vector[String]]
  val swapped = ages.map { case (name, age) => age -> name } // Map[Int, String]
  val keys = ages.map(_._1) // scala.collection.immutable.Iterable[String]
  val untupled = ages.map((name, age) => age).toSet // Set[Int]
  val table = xs.zip(names).toMap // Map[Int, String]
  val parts = xs.zip(names).unzip // (List[Int], List[String])
  val flat = List(Option(1), None).flatten // List[Int]
  val some = xs.flatMap(x => Option(x)) // List[Int]
  val chosen = xs.collect { case x if x > 0 => x.toLong } // List[Long]
  val mapped = row.map(_.toString) // Array[String]
  val grid = Array.fill(2, 3)(0.0) // Array[Array[Double]]
  val cells = Array.ofDim[Int](2) // Array[Int]
  val letters = "abc".map(_.toUpper) // String
  val codes = "abc".map(_.toInt) // IndexedSeq[Int]
  val pieces = "a b".split(" ").toList // List[String]
  val range = 1 to 10 // Range.Inclusive
  val buffer = mutable.ArrayBuffer.empty[Int] += 1 // mutable.ArrayBuffer[Int]
  val counts = mutable.Map[String, Int]().withDefaultValue(0) // mutable.Map[String, Int]
  val converted = xs.to(Vector) // Vector[Int]
  val found = ages.getOrElse("a", 0) // Int
  val spread = Vector(xs*) // Vector[Int]
  val viewed = ages.view.mapValues(_ + 1).toMap // Map[String, Int]
  val either = if size > 0 then xs :+ 1 else xs.tail :+ 2 // List[Int]
  val mean = either.sum / either.size.toDouble // Double

def calls(n: Int, shelf: Shelf, xs: List[String])(using ExecutionContext) =
  val overloaded = pick("a") // String
  val widest = math.max(n, 2L) // Long
  val named = sized(name = "a")(1, 2) // (Int, String, Seq[Double])
  val lazily = twice(n) // List[Int]
  val method = xs.map(pick) // List[String]
  val function = (a: Int, b: String) => b * a // (Int, String) => String
  val section = pick(_: Int) // Int => Int
  val made = new Box("a").map(_.length) // Box[Int]
  val needing = Box(1.5).both // Double
  val builder = new java.lang.StringBuilder("a").append(1) // java.lang.StringBuilder
  val map = new java.util.HashMap[String, Int] // java.util.HashMap[String, Int]
  val optional = java.util.Optional.of("a").map(_.length) // java.util.Optional[Int]
  val thread = new Thread(() => println(n)) // Thread
  val dependent = shelf.top // shelf.Item
  val extended = xs.second // Option[String]
  val enriched = n.doubled // Long
  val shown = { import Show.given; n.shown } // String
  val instance = Show[Int] // Show[Int]
  val summoned = summon[Ordering[Int]] // Ordering.Int.type
  val later = Future(n).flatMap(m => Future.successful(m.toString)) // Future[String]
  val all = Future.sequence(xs.map(Future(_))) // Future[List[String]]
  val tried = Try(n).recover { case _: Exception => 0 }.toEither // Either[Throwable, Int]
  val anonymous = new Runnable { def run() = () } // Runnable
  val copied = Square(1).copy(label = "a") // Square

def control(n: Int, shape: Shape, maybe: Option[(Int, String)], xs: List[Int]) =
  val option = if n > 0 then Some(n) else None // Option[Int]
  val either = if n > 0 then Right(n) else Left("a") // Either[String, Int]
  val shapes = List(Circle(1), Dot) // List[Shape]
  val colour = Colour.Mixed(Nil) // Colour
  val red = Colour.Red // Colour
  val tree = Tree.Node(Tree.Leaf, 1, Tree.Leaf) // Tree[Int]
  val unrelated = if n > 0 then 1 else "a" // Int | String
  val thrown = if n > 0 then n else throw Exception() // Int
  val area = shape match { case Circle(r) => r * r; case Square(s, _) => s.toDouble; case Dot => 0 } // Double
  val inner = maybe match { case Some((_, text)) => text; case None => "" } // String
  val extracted = n match { case Even(_, word) => word } // String
  val words = "a" match { case Words(first, rest*) => rest } // Seq[String]
  val whole = shape match { case c @ Circle(_) => c } // Circle
  val tail = xs match { case _ :: rest => rest; case Nil => Nil } // List[Int]
  val caught = try Success(n) catch { case e: Exception => scala.util.Failure(e) } // Try[Int]
  val block = { val local = n.toString; local.length } // Int
  val pairs = for x <- xs; if x > 0; y = x.toString; z <- 1 to x yield (y, z) // List[(String, Int)]
  val looped = for (x <- xs) println(x) // Unit
  val (number, text) = maybe.get
  val second = text // String
  var counter = 0L
  val counted = counter // Long

case class Spot(x: Int, y: Int)
implicit class Grid[A](rows: Vector[Vector[A]]) { def apply(spot: Spot): A = rows(spot.y)(spot.x) }
extension (text: String) def charAt(spot: Spot): String = text
class Quoted[A](val `this`: Iterator[A]) { val upcoming = `this`.next() } // A
trait Session
object Makers { def maker: () => Int = () => 1; def maker(make: () => String): String = make() }
def forked[A](work: Session ?=> A): A = ???

def rivals[T](rows: Vector[Vector[Char]], spot: Spot, text: String, bytes: IArray[Byte], buffers: List[mutable.Buffer[?]], work: Session ?=> T) =
  val cell = rows(spot) // Char
  val row = rows(1) // Vector[Char]
  val letter = text.charAt(spot) // String
  val slice = bytes.slice(1, 2) // IArray[Byte]
  val twice = text.flatMap(c => s"$c$c") // String
  val contents = buffers.map(_.head) // List[Any]
  val result = forked(work) // T
  val passed = work(using new Session {}) // T
  val made = Makers.maker(() => text) // String
  val pattern = "(.)(.)".r // Regex
  val tests = Map("a" -> ((_: String).isEmpty), "b" -> (pattern.matches(_))) // Map[String, String => Boolean]
  val groups = text match { case pattern(a, b) => (a.toInt, b) } // (Int, String)
  val parts = text match { case s"$key=${value}" => key -> value } // (String, String)
  for one <- rows do
    val size = one.size // Int
  end for
