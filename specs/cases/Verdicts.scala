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
