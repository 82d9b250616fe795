// Each method `ask` is a question. Its comment has the verdict of Scala 3.4.2, and `unknown` where
// dotlog may give that. The file is model-written.
import scala.language.dynamics
import scala.reflect.ClassTag

class Cat
class Dog
class lower(n: Int)
case class Rect(w: Int, h: Int)

object Enums:
  enum Color { case Red; case Mix(a: Int) }
  enum Maybe[+A] { case Just(a: A); case Empty }
  def ask1: Color = Color.Mix(1).copy(a = 2) // yes
  def ask2: Int = Maybe.Just(1).a // yes
  def ask3: Int = Color.values.length // no, unknown

object Equality:
  case class Id(n: Int) derives CanEqual
  enum Stack[+A] derives CanEqual { case Empty; case Push(a: A) }
  def ask1: Boolean = Id(1) == Cat() // no, unknown
  def ask2: Boolean = Cat() == Dog() // yes
  def ask3: Boolean = Some(1) == List(1) // no, unknown
  def ask4: Boolean = Some(1) == None // yes
  def ask5: Boolean = Id(1) == null // yes
  def ask6: Any = summon[CanEqual[Stack[Id], Stack[Id]]] // yes
  def ask7(n: BigInt): Int = n match { case 1 => 1; case _ => 0 } // yes
  def ask8(n: Integer): Int = n match { case 1L => 1; case _ => 0 } // yes
  def ask9(n: Int, big: BigInt): Int = n match { case `big` => 1; case _ => 0 } // yes

object Members:
  object Home { private case class Hidden(n: Int) }
  class Open extends Dynamic { def applyDynamic(name: String)(all: Any*): String = "" }
  implicit class Sized(open: Open) { def size: Int = 1 }
  class Base { def get(): Int = 0 }
  class Left extends Base
  class Right extends Base
  trait Deferred { inline def run(): Int }
  def ask1: Any = Home.Hidden(1) // no
  def ask2(open: Open): String = open.size("") // no
  def ask3: (Int, Int) => Rect = Rect.apply // yes
  def ask4(x: Base | Left | Right | Nothing): Int = x.get() // yes
  def ask5(deferred: Deferred): Int = deferred.run() // no, unknown

object Calls:
  def pick[A](n: Int): Cat = ???
  def pick[A]: Int = 0
  def needy(using Cat): Int = 1
  def needy(using Cat, Dog): Int = 2
  extension (x: Any)(using Cat) def tagged[A]: Int = 1
  def ask1: Int => Cat = pick[Int] // yes
  def ask2(using Cat): Int = needy // no, unknown
  def ask3(cat: Cat): Int = "".tagged(using cat)[Any] // yes
  def ask4(xs: Seq[Int]): Any = xs.foldLeft(Seq())((ys, y) => y +: ys) // yes, unknown

object Creation:
  trait Mark
  trait Sized { def size: Int }
  def ask1: Cat = (new Cat) // yes
  def ask2: Cat & Mark = new Cat with Mark // yes
  def ask3: Cat = new Cat with Sized // no
  def ask4: Any = lower(1) // yes

object Functions:
  trait Task[R] { def run(n: Int): R }
  def ask1: Task[Int ?=> Int] = (n: Int) => 1 // no, unknown
  def ask2: Int ?=> Int = (n: Int) ?=> n + summon[Int] // yes
  def ask3: Int ?=> String = n ?=> n // no
  def ask4: Int => Int = (n: Int) ?=> n // no, unknown
  def ask5: [A] => A => A = [B] => (b: B) => b // yes
  def ask6: [A, B] => (A, B) => A = [B, A] => (b: B, a: A) => a // no
  def ask7: [A] => A => A = [B] => (b: Any) => ??? // no, unknown

object Givens:
  def catching[E <: Throwable: ClassTag](handler: E => Int): Int = 1
  opaque type Tagged[L <: Singleton, V] = V
  def label[L <: Singleton, V](tagged: Tagged[L, V])(using ValueOf[L]): Int = 1
  def ask1(handler: Throwable => Int): Int = catching(handler) // yes
  def ask2: ClassTag[Cat] = implicitly // yes
  def ask3: Array[Int | Nothing] = Array() // yes
  def ask4(tagged: Tagged["a", Int]): Int = label(tagged) // yes

object Paths:
  trait Top { type T >: Any }
  def ask1(top: => Top, x: Any): top.T = x // no
  trait Bottom { type T <: Nothing }
  lazy val absurd: Top & Bottom = ???
  def ask2: absurd.T = 1 // no, unknown
  def ask3(cat: Cat, both: cat.type & Dog): both.type = cat // yes, unknown

object Destructured:
  implicit val (name: String, count: Int) = ("a", 1)
  def ask1: String = implicitly[String] // yes, unknown

object Prefixes:
  abstract class Module:
    val other: Module
    class Part(n: Int)
    def ask1: other.Part = new other.Part(1) // yes
    def ask2: Part = new other.Part(1) // no
  trait Base { type A }
  trait Ints extends Base { type A = Int }
  def ask3(b: Base)(i: Ints & b.type)(x: b.A): i.A = x // yes, unknown

object Harmony:
  inline val two = 2
  val named = if Cat() == Dog() then two else 3L
  val folded = List(1 + 1, 3L)
  def ask1: Long = named // yes, unknown
  def ask2: List[Long] = folded // yes
  def ask3: List[Int] = List(1 + 1, 3) // yes
  def wide(n: Long): Cat = ???
  def wide(n: Any): Dog = ???
  val chosen = wide(1)
  val inexact = List(1.0f, 1234567890)
  def ask4: Cat = chosen // yes
  def ask5: List[Float] = inexact // no

object Anchors:
  class Item
  object Item { given any[F[_]]: F[Item] = ??? }
  def ask1: Any = summon[List[Item]] // yes
  def ask2[F[_]]: Any = summon[F[Item]] // no, unknown

object Dependent:
  trait Entry { type Key; val key: Key }
  def keyOf(e: Entry): e.Key = e.key
  def either(e: Entry)(f: Entry): e.Key | f.Key = e.key
  val expanded = keyOf
  def ask1: (e: Entry) => e.Key = keyOf // yes
  def ask2: (e: Entry) => e.Key = expanded // yes
  def ask3: (e: Entry) => (f: Entry) => e.Key | f.Key = either // yes
  def ask4: (e: Entry) => (f: Entry) => e.Key = either // no, unknown
  def ask5: Entry => Any = keyOf // yes
  def ask6: (e: Entry) => e.Key = entry => entry.key // yes
  def ask7: (e: Entry) => e.Key =:= e.Key = (e: Entry) => implicitly // yes
  def ask8(other: Entry): (e: Entry) => e.Key = e => other.key // no
  def ask9: (e: Entry) ?=> e.Key = entry ?=> entry.key // yes
  def ask10: (e: Entry) ?=> e.Key = summon[Entry].key // yes, unknown

object Expected:
  trait Mark[A]
  trait Sized { def size: Int }
  def ask1: Mark[Int] = new {} // yes
  def ask2: Sized = new { def size: Int = 1 } // yes
  def ask3: Sized = new {} // no
  def ask4: (Int => Int) { def size: Int } = n => n // no
  def ask5: (Int => Int) & AnyRef = n => n // yes
  def ask6(other: Any { type S = Int }): Any { type T = Int } = other // no

object Widened:
  trait Entry { type Key; val key: Key }
  object Keyed { def unapply(e: Entry): Some[e.Key] = Some(e.key) }
  val entry: Entry { type Key = Int } = ???
  val key = entry match { case Keyed(found) => found }
  val both: Any { type T = Int } & Object = ???
  val copied = both
  def ask1: Int = key // yes
  def ask2: Object { type T = Int } = copied // yes

object Unusual:
  trait Named { @annotation.targetName("other") def size: Int }
  class Early(make: Any):
    def this() = this(new Cat {
      def ask1: Early = Early.this // no, unknown
    })
  def pair[A](a: List[A])(b: Int): Int = 1
  def pair[A](a: List[A])(b: String): Int = 1
  def pair[A](a: A)(b: Boolean): Int = 1
  def ask2(named: Named): Named { def size: Int } = named // no, unknown
  def ask3: Any = any2stringadd(Cat()) // no, unknown
  def ask4: Int = pair(List(1))(true) // yes
  def needy(n: Int)(using String): Int = 1
  def ask5: Int => String ?=> Int = needy // yes, unknown
  def ask6: (Int => Int) | (Int => Int) = n => n // no, unknown
  trait Absurd { type T >: Any <: Nothing }
  def ask7: List[Nothing] = (List(1): List[Absurd#T]) // no, unknown

object Refinements:
  type Key = Int
  identity[Cat { type Key = String }](???)
  def ask1: Key = 1 // yes

// What the compiler says after these declarations is no verdict.
object Flawed:
  opaque type Wide = Int
  opaque type Narrow <: Wide = String
  trait Node { type Next <: next.Next; val next: Node }
  object Twice { def size(n: Int): Int = 1; def size(m: Int): String = "" }
  val bare: List = Nil
  def ask1(narrow: Narrow): Wide = narrow // unknown
  def ask2(node: Node, n: node.Next): node.next.Next = n // unknown
  def ask3: Int = bare // unknown
  def ask4: Int = Twice.size(1) // unknown
  def ask5(wide: Wide): String = wide // no
  opaque type Covariant[+A] = Array[A]
  def ask6(cats: Covariant[Cat]): Covariant[Any] = cats // unknown

object Statements:
  val x = "s"
  class B[A <: AnyRef]
  var v = ""
  def ask1(c: Boolean): List[Unit] = { val y = if c then 1 else (); val l = List(y); l } // no
  def ask2(c: Boolean): List[Unit] = { val y = if c then 1; val l = List(y); l } // yes
  def ask3: String = { import scala.util.Try; val a: String = x; val x = 1; a } // no
  def ask4: Any = (_a: Int, _a: Int) => 1 // no
  def ask5(a: Any): Int = a match { case _: (B[Int], v.type) => 1 } // no, unknown
  def ask6(a: Any): Int = a match { case _: B[Int] => 1 } // yes
  def ask7: Any = (_: Int, _: Int) => 1 // yes
  def ask8(a: Any): Int = a match { case _: (B[Int], List[Int, Int]) => 1 } // no
  def ask9: Int = { val y: Int = y + 1; y } // no
  def ask10: Int = { lazy val y: Int = y + 1; y } // yes
  def ask11: Int = { var y: Int = y + 1; y } // no
  def ask12: Int = { val f: Int => Int = n => f(n); f(1) } // no
  def ask13: Int = { val a, b: Int = a; a } // no
  def ask14: Int = { val (a: Int, b: Int) = (1, a); a } // no, unknown
  def ask15: Int = { val (a, b) = (1, 2); a } // yes
  def ask16: Int = { implicit val a: Int = summon[Int]; a } // no, unknown
  def ask17: Int = { import scala.util.Try; def f: Int = y; lazy val y = 1; f } // yes
  def ask18: Int = { val all @ (a: Int, _) = (1, 2); a + all._2 } // yes
  def ask19: Int = { val y: Int = z; val z = 2; 1 } // yes
  def ask20: Int = { val y: Int = y.abs; 1 } // no, unknown

// An inherited member does shadow a definition at the top of the file.
val global = ""
class Global { val global = 1 }
object Inheriting extends Global:
  def ask1: Int = global // yes

// A question is held to the order of the block that it stands in.
object Places:
  val outer = 1
  def run(): Unit =
    def ask1: Int = outer // no, unknown
    val outer = 2
    def ask2: Int = outer // yes
    def ask3: Int = later // yes
    def later: Int = 3
    var changing: AnyRef = ""
    def ask4: changing.type = null // no, unknown
  class Open {
    def ask5: this.type = null // yes
  }

object Expansions:
  def delayed(n: => Int): Int = n
  def total(ns: Int*): Int = ns.sum
  def same[A](a: A): A = a
  def twice(n: Int)(m: Int): Int = n
  def ask1: List[Int] = List(1).map(delayed) // no, unknown
  def ask2: (=> Int) => Int = delayed // yes
  def ask3: Any = total // no, unknown
  def ask4: Int = (same _)(4) // no, unknown
  def ask5: Int = { twice(1); 2 } // no, unknown
  def ask6: Int => Int = twice(1) // yes
  case class Note(text: String) { def changed(text: String): Note = this }
  def ask7(note: Note): Any = note.changed(text = _) // no, unknown
  object handler { def apply(problem: Any): Int = 0 }
  def ask8: Int = try 1 catch handler // no, unknown
  def ask9: (Int => String) | Function[String, Int] = x => "" + x // no, unknown

object Contexts:
  def ask1: Int = { val f: Int ?=> Int = summon[Int]; f(using 2) } // yes
  trait Tag[+A]
  given [A <: Singleton](using ValueOf[A]): Tag[A] = ???
  val word = ""
  def ask2: Any = summon[Tag[word.type]] // yes
  def sorted[A: Ordering](a: A): A = a
  def ask3: Int = sorted(1)(Ordering.Int) // yes, unknown
  def comparing[A: Ordering]: A => Int = ???
  def ask4: Int = comparing[Int](1) // no, unknown
  def ask5(pf: PartialFunction[Int, Int]): PartialFunction[Int, Int] = pf.compose { case n => n } // yes, unknown

object Nameless:
  class Cell[A] { var held: A = ???; def put(a: A): Unit = () }
  def cell(): Cell[?] = ???
  def ask1: Unit = cell().held = cell().held // no, unknown
  def ask2: Unit = cell().put(cell().held) // no, unknown
  def ask3(named: Cell[?]): Unit = named.put(named.held) // yes
  class Outer { type T; class Inner { def get: T = ???; def set(t: T): Unit = () } }
  def ask4(a: Outer#Inner, b: Outer#Inner): Unit = a.set(b.get) // no, unknown
  def made = { class Local { val size = 1 }; new Local }
  def ask5: Int = made.size // no, unknown
  class Plain; object Plain
  def plain = Plain
  def ask6: Plain = plain() // yes, unknown
  def ask7: Plain = Plain() // yes

object Extractors:
  trait Source[+A]
  class Full[+A](val value: A) extends Source[A]
  object Full { def unapply[A](full: Full[A]): Option[A] = Some(full.value) }
  def ask1(source: Source[Int]): Int = source match { case Full(n) => n } // no, unknown
  object Digits { def unapplySeq(n: Int): Option[Array[Int]] = None }
  def ask2: Int = 1 match { case Digits(first, rest*) => first } // no, unknown
  case class Empty()
  object Even { def unapply(n: Int): Empty = Empty() }
  def ask3: Int = 1 match { case Even() => 0 } // no, unknown
  def ask4(set: Set[Int]): Boolean = set == Nil // no, unknown
  def ask5(set: Set[Int]): Boolean = set == Set(1) // yes

object Unreachable:
  object Home { case class Secret private (n: Int); case class Known(n: Int) }
  def ask1: Any = summon[scala.deriving.Mirror.Of[Home.Secret]] // yes, unknown
  def ask2: Any = summon[scala.deriving.Mirror.Of[Home.Known]] // yes
  inline def refused: Int = scala.compiletime.error("never")
  def ask3: Int = refused // no, unknown
  def pick(a: Any): Any = a
  def pick[A >: Int]: A => A = ???
  def ask4: Any = pick(1) // no, unknown

// Inference is weaker than the compiler's here, so its failure refutes nothing.
object Approximated:
  trait Builds[+C[X] <: Items[X]] { def build[B](b: B): C[B] }
  trait Items[+A] extends Builds[Items]
  def ask1[C[X] <: Items[X]](items: Items[Int] & Builds[C]): C[Int] = items.build(1) // yes, unknown
  def either[A](using DummyImplicit)(a: A): Int = 1
  def either[A](using DummyImplicit)(a: A, b: Boolean): String = ""
  def ask2: Int = either(1, true) // yes, unknown
  class Holder[A]
  type AtMost[A] = Holder[? <: A]
  def ask3: AtMost[String] = new AtMost[String] // yes, unknown
  class Parenless { def size: Int = 0 }
  trait Parenthesised { def size(): Int = 0 }
  def ask4(both: Parenless & Parenthesised): Int = both.size() // yes, unknown

object Hidden:
  class Home { private class Room; private type Key = Int }
  def ask1(home: Home): Any = new home.Room // no, unknown
  def ask2(home: Home): Any = List[home.Key]() // no, unknown
  def ask3: Unit = Unit // no
  enum Colour { case Red; case Mixed(n: Int) }
  def ask4: Any = Colour.values // no, unknown
  def ask5: Unit = println(1, 2) // no, unknown
  def ask6: Singleton = 1 + 1 // yes
  def ask7(pair: Int *: String *: EmptyTuple): String = pair._2 // yes, unknown
  def ask8(pair: (Int, String)): Any = pair(2) // no, unknown
  type Other[X] = X match { case Int => String }
  def other[X](x: X): Other[X] = ???
  def ask9: Any = other(true) // no, unknown
  def ask10: String = other(1) // yes, unknown
  def ask11: Int = scala.compiletime.erasedValue[Int] // no, unknown

object Syntax:
  trait Walks[F[_]]
  object Walks { given Walks[List] = ???; given Walks[Seq] = ??? }
  trait Adds[A]
  def sum[F[_], A](all: F[A])(using Walks[F], Adds[A]): A = ???
  def ask1(words: List[String]): String = sum(words) // no

object Constructors:
  trait Below[A[_], B[_]]
  def witness[G[_], F[a] <: G[a]]: Below[F, G] = ???
  def ask1: Below[List, Seq] = witness // yes, unknown

object Bottoms:
  type Never = Nothing
  def ask1: Any = Array[Int & Nothing]() // no
  def ask2: Any = summon[ClassTag[Nothing | Nothing]] // no
  def ask3: Any = summon[ClassTag[String & Null]] // no
  def ask4: Any = summon[ClassTag[Null | Nothing]] // yes
  def ask5: Any = summon[ClassTag[Int | Never]] // yes
  def ask6: Any = summon[ClassTag[Cat | (Dog & Nothing)]] // yes
  def ask7: Any = summon[ClassTag[Array[Int & Nothing]]] // no
  def ask8: Any = new Array[Int & Nothing](1) // yes

object Unions:
  class Account:
    private val pin = 1
    private def code(n: Int): Int = n
    protected def guarded: Int = 1
    def ask1(x: Saving | Giro): Int = x.pin // yes
    def ask2(x: Saving | Giro): Int = x.code(1) // yes
    def ask3(x: Saving | Giro): Int = x.guarded // yes
    def ask4(x: Giro): Int = x.pin // no
    def ask5[A <: Saving | Giro](x: A): Int = x.pin // yes
  class Saving extends Account
  class Giro extends Account
  def ask6(x: Saving | Giro): Int = x.pin // no

object Proxies:
  object Home:
    class Guarded protected[Home] (n: Int)
    class Paired protected[Home] (n: Int)
    object Paired
    class Qualified private[Home] (n: Int)
    def ask1: Guarded = Guarded(1) // no, unknown
    def ask2: Paired = Paired(1) // no
    def ask3: Qualified = Qualified(1) // yes
  class Shy protected (n: Int):
    def ask4: Shy = Shy(1) // yes
  def ask5: Any = Home.Guarded(1) // no
  class Heir extends Home.Guarded(1):
    def ask6: Any = Home.Guarded(1) // no, unknown
    def ask7: Any = new Home.Guarded(1) // yes
  class Bold extends Shy(1):
    def ask8: Any = Shy(1) // no, unknown

object Dynamics:
  class Short extends Dynamic { def applyDynamic(name: Any): Short = ??? }
  class Full extends Dynamic:
    def selectDynamic(name: String): Full = ???
    def applyDynamic(name: String)(all: Any*): Int = 1
  class Maker extends Dynamic { def applyDynamic(name: String): Int => Int = ??? }
  class Chain extends Dynamic { def applyDynamic(name: String): Full = ??? }
  def ask1(d: Short): Any = d.run(1) // no, unknown
  def ask2(d: Full): Int = d(1) // yes
  def ask3(d: Maker): Int = d.run(1) // yes
  def ask4(d: Chain): Int = d.run(1) // no, unknown
  def ask5(d: Full): Int = d.run(using 1) // yes, unknown

object Narrowing:
  class Failure extends Exception
  trait Job[+E, +A]
  def attempt[A](a: => A): Job[Throwable, A] = ???
  extension [E <: Throwable, A](job: Job[E, A]) def only[F <: E: ClassTag]: Job[F, A] = ???
  trait Flow[+E, +A] { def through[F >: E, B](f: A => Job[F, B]): Flow[F, B] }
  def ask1: Job[Failure, Int] = attempt(1).only // yes
  def ask2(flow: Flow[Failure, Int]): Flow[Failure, Int] = flow.through(n => attempt(n).only) // yes
  def ask3: Any = attempt(1).only // no, unknown
  def ask4: Job[Throwable, Int] = attempt(1).only // no, unknown

object Chained:
  import Narrowing.{Failure, Job, attempt, only}
  trait Flow[+E] { def through[F >: E](f: Int => Job[F, Int]): Flow[F]; def same: Flow[E] }
  def ask1(flow: Flow[Failure]): Any = flow.through(n => attempt(n).only).same // yes, unknown

object Thunks:
  trait Action { def run(): Unit }
  trait Task[A] { def call(): A }
  def f[A](x: () => A): Cat = ???
  def f(x: Action): Dog = ???
  def g(x: () => Unit): Cat = ???
  def g[A](x: Task[A]): Dog = ???
  def ask1: Cat = { val r = f(() => ()); r } // no, unknown
  def ask2: Cat = { val r = g(() => ()); r } // yes

object Values:
  def a = () => ()
  def a[T] = (p: Cat) => ()
  def ask1: () => Unit = a // yes
  def ask2: Cat => Unit = a[Cat] // yes
