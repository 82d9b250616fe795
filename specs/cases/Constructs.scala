// What the questions of constructs.jsonl ask about. Both files are model-written.
sealed trait Shape
case class Circle(r: Int) extends Shape
case class Rect(w: Int, h: Int) extends Shape
case object Dot extends Shape
case class Box[A](value: A)
case class Many(name: String, all: Int*)
enum Color { case Red, Green }
class Open
class Other
final class Last
trait Mark
abstract class Base
trait Needs { self: Mark => def run(x: Int): Int }
class Selfish { self: Mark => }
class Cell(var n: Int, val fixed: Int) { private var hidden = 0; def half = 1; def half_=(s: String): Unit = () }
class Outer { class Inner }
trait Sam { def run(x: Int): Int }
trait Two { def a(x: Int): Int; def b(x: Int): Int }
trait Over { def a(x: Int): Int; def a(x: String): Int }
trait Poly { def run[A](x: A): A }
trait WithVal { val n: Int; def run(x: Int): Int }
trait WithType { type T; def run(x: Int): Int }
trait Curried { def run(x: Int)(y: Int): Int }
trait Contextual { def run(using x: Int): Int }
trait GivesContext { def run(x: Int): String ?=> Int }
trait Inlined { inline def run(x: Int): Int }
trait TraitArgs(n: Int) { def run(x: Int): Int }
trait BelowArgs extends TraitArgs
abstract class AbstractSam { def run(x: Int): Int }
abstract class ArgsSam(n: Int) { def run(x: Int): Int }
abstract class HiddenSam private () { def run(x: Int): Int }
trait OnArgs extends ArgsSam
sealed trait SealedSam { def run(x: Int): Int }
trait Named { def toString(): String }
trait ByName { def run(x: => Int): Int }
trait Varargs { def run(x: Int*): Int }
trait SubFunction extends (Int => Int)
trait SubPartial extends PartialFunction[Int, Int]
class Bounded[A <: Shape]
object Even { def unapply(n: Int): Boolean = true }
object Half { def unapply(n: Int): Option[Int] = None }
object Always { def unapply(n: Int): Some[Int] = ??? }
object Pair { def unapply(n: Int): Option[(Int, String)] = None }
object Words { def unapplySeq(s: String): Option[Seq[String]] = None }
object Needy { def unapply(n: Int)(using Mark): Option[Int] = None }
object Ordered1 { def unapply[A: Ordering](n: A): Option[A] = None }
class OnlyGet { def get: Int = 1 }
object NoEmpty { def unapply(n: Int): OnlyGet = ??? }
object Number { def unapply(n: Int): Int = 1 }
object Binary { def unapply(n: Int, m: Int): Option[Int] = None }
object Twice { def unapply(n: Int)(m: Int): Option[Int] = None }
val i: Int = 1
val l: Long = 1
val c: Char = 'a'
val d: Double = 1
val b: Boolean = true
val s: String = ""
val any: Any = 1
val ref: AnyRef = ""
val shape: Shape = Dot
val color: Color = Color.Red
val open: Open = Open()
val last: Last = Last()
val mark: Mark = ???
val opt: Option[Int] = None
val xs: List[Int] = Nil
val seq: Seq[Int] = Nil
val pairs: List[(Int, String)] = Nil
val shapes: List[Shape] = Nil
val either: Either[String, Int] = Right(1)
val union: Int | String = 1
val arr: Array[Int] = Array(1)
val cell: Cell = Cell(1, 2)
val outer: Outer = Outer()
var Mutable: Int = 1
def Method: Int = 1
val Stable: Int = 1
final val K = 1 + 1
final val One = 1
trait Guarded { protected def step: Int; def twice(n: Int) = step * n; def twice = 2 }
sealed trait Is[A]
case object IsInt extends Is[Int]
case object IsString extends Is[String]
case class Tagged[A](is: Is[A], value: A)
