// Searches for givens, model-written. Each `val` with a comment is a question, and the comment is the
// verdict of Scala 3.4.2.

package shrinking {
trait Show[A]
object Show:
  given int: Show[Int] = ???
  given list[A](using Show[A]): Show[List[A]] = ???
  given empty: Show[EmptyTuple] = ???
  given cons[H, T <: Tuple](using Show[H], Show[T]): Show[H *: T] = ???
  given opt[A](using => Show[A]): Show[Option[A]] = ???
object A:
  val _ = summon[Show[List[List[List[Int]]]]] // yes
  val _ = summon[Ordering[(Int, (Int, (Int, Int)))]] // yes
  val _ = summon[Show[(Int, Int, Int)]] // yes
  val _ = summon[Show[(Int, Int, Int, Int, List[(Int, Int, Int)])]] // yes
  val _ = summon[Show[Option[Option[Option[Option[Int]]]]]] // yes
  val _ = summon[Show[Option[Option[Option[Option[String]]]]]] // no
  val _ = summon[Show[Int *: Int *: Int *: EmptyTuple]] // yes
  val _ = summon[Ordering[Option[Option[Option[Int]]]]] // yes
}

package growing {
trait G[A]; trait H[A]; trait K[A]; trait P[A]; trait Sw[A, B]; trait R[A]
object G { given g[A](using G[List[A]]): G[A] = ???; given s: G[List[List[Int]]] = ???; given t: G[List[List[List[String]]]] = ???; given u: G[List[List[List[List[Char]]]]] = ??? }
object H { given h[A](using H[A]): H[A] = ??? }
object K { given k[A](using => K[A]): K[A] = ??? }
object P { given p[A](using => P[List[A]]): P[A] = ???; given t: P[List[List[List[String]]]] = ??? }
object Sw { given sw[A, B](using Sw[B, A]): Sw[A, B] = ???; given b: Sw[Int, String] = ??? }
type L[A] = List[A]
type LL = List[List[Int]]
object R { given r[A](using R[A]): R[List[A]] = ???; given i: R[Int] = ??? }
type LLL = List[LL]
object A:
  val _ = summon[G[Int]] // yes
  val _ = summon[G[String]] // no
  val _ = summon[G[List[String]]] // no
  val _ = summon[G[List[List[String]]]] // yes
  val _ = summon[G[List[List[Char]]]] // no
  val _ = summon[G[L[L[String]]]] // yes
  val _ = summon[H[Int]] // no
  val _ = summon[K[Int]] // yes
  val _ = summon[P[String]] // no
  val _ = summon[P[List[List[String]]]] // yes
  val _ = summon[P[List[String]]] // no
  val _ = summon[Sw[String, Int]] // yes
  val _ = summon[Sw[Char, Int]] // no
  val _ = summon[R[LLL]] // yes
  val _ = summon[R[L[LLL]]] // yes
}

package by_name {
trait A; trait B; trait C; trait D; trait E; trait F[+X]; trait I; trait J
given a(using => B): A = ???
given b(using A): B = ???
given c(using D): C = ???
given d(using D): D = ???
given e(using => C): E = ???
given f(using => F[Any]): F[Int] = ???
given i(using => J): I = ???
given j(using J): J = ???
trait Gen[T] { type Repr }
case class Tree(l: Option[Tree], n: Int)
given gen: (Gen[Tree] { type Repr = (Option[Tree], Int) }) = ???
trait Eq[T]
object Eq:
  given int: Eq[Int] = ???
  given pair[X, Y](using Eq[X], Eq[Y]): Eq[(X, Y)] = ???
  given opt[X](using Eq[X]): Eq[Option[X]] = ???
  given generic[T, R](using g: Gen[T] { type Repr = R }, r: => Eq[R]): Eq[T] = ???
object O:
  val _ = summon[A] // yes
  val _ = summon[B] // yes
  val _ = summon[C] // no
  val _ = summon[E] // no
  val _ = summon[F[Int]] // yes
  val _ = summon[F[Any]] // yes
  val _ = summon[I] // yes
  val _ = summon[Eq[Tree]] // yes
  val _ = summon[Eq[Option[Tree]]] // yes
  val _ = summon[Eq[(Tree, Tree)]] // yes
  val _ = summon[Eq[(Option[Tree], Int)]] // yes
}

package selectors {
trait Tag[A]; trait Other; trait Old; trait Show[A]
object Kit:
  given tag: Tag[Int] = ???
  given other: Other = ???
  implicit val old: Old = ???
  implicit val oldTag: Tag[String] = ???
  given list[A]: Show[List[A]] = ???
  implicit def conv(x: Int): Other = ???
  given c2: Conversion[String, Other] = ???
  val plain = 1
  extension (x: Int) def ext = 1
  implicit class Rich(x: Int) { def rich = 1 }
def a =
  import Kit.{given Tag[?], *}
  val _ = summon[Tag[Int]] // yes
  val _ = summon[Other] // no
  val _ = summon[Old] // no
  val _ = summon[Tag[String]] // yes
  val _: Other = 1 // no
  val _: Other = "" // no
  val _: Int = plain // yes
  val _: Old = old // yes
  val _: Int = 1.ext // yes
  val _: Int = 1.rich // no
  ()
def b =
  import Kit.{given Tag[?]}
  val _ = summon[Tag[String]] // yes
  val _ = summon[Old] // no
  val _: Any = oldTag // no
  val _: Any = old // no
  val _: Any = plain // no
  val _: Other = 1 // no
  val _: Other = "" // no
  ()
def c =
  import Kit.given
  val _ = summon[Old] // yes
  val _: Any = old // no
  val _: Int = 1.ext // no
  val _: Int = 1.rich // yes
  val _: Other = 1 // yes
  val _: Any = plain // no
  ()
def d =
  import Kit.{given Show[List[Int]]}
  val _ = summon[Show[List[String]]] // yes
  val _ = summon[Show[List[Int]]] // yes
  ()
def e =
  import Kit.{other as _, given}
  val _ = summon[Other] // no
  val _ = summon[Old] // yes
  ()
def f =
  import Kit.{other, old as renamed, given Tag[?]}
  val _ = summon[Other] // yes
  val _ = summon[Old] // no
  val _ = summon[Show[List[Int]]] // no
  ()
def g =
  import Kit.{*, given}
  val _ = summon[Other] // yes
  val _ = summon[Old] // yes
  ()
def h =
  import Kit.{given Other, given Old}
  val _ = summon[Other] // yes
  val _ = summon[Old] // yes
  val _ = summon[Tag[Int]] // no
  val _: Other = 1 // no
  ()
def i =
  import Kit.*
  val _ = summon[Other] // no
  val _ = summon[Old] // yes
  val _: Other = "" // no
  ()
def j =
  import Kit.{old as _, *}
  val _ = summon[Old] // no
  ()
def k =
  import Kit.{given Conversion[?, ?]}
  val _: Other = "" // yes
  val _: Other = 1 // no
  ()
def l =
  import Kit.{given (Int => Other)}
  val _: Other = 1 // yes
  ()
def m =
  import Kit.given
  import Kit.given
  import Kit.other
  val _ = summon[Other] // yes
  ()
def n =
  import Kit.{other as x, other as y}
  val _ = summon[Other] // no
  ()
def o =
  import Kit.{given Tag[Int]}
  val _ = summon[Tag[?]] // yes
  ()
}

package renaming {
trait T
object P { given p: T = ??? }; object Q { given p: T = ???; implicit val o: Int = 1 }
def a =
  import P.{p as z}
  import P.given
  val _ = summon[T] // yes
  ()
def b =
  import P.given
  import Q.{p as z}
  val _ = summon[T] // yes
  ()
def c =
  import P.p
  import Q.p
  val _ = summon[T] // yes
  ()
def d =
  import Q.{o as z, *}
  val _ = summon[Int] // no
  ()
def e =
  import Q.p
  val v =
    import P.{p as z}
    val _ = summon[T] // yes
    ()
  ()
def f =
  import P.{p as z}
  import Q.{p as z}
  val _ = summon[T] // yes
  ()
def g =
  import P.p
  import Q.{p as z}
  val _ = summon[T] // yes
  ()
}

package nesting {
trait T
object X { given x: T = ???; given same: T = ??? }
object P { given p: T = ??? }; object Q { given q: T = ??? }
object S1 { given same: T = ??? }; object S2 { given same: T = ??? }
def run(x: => Any): Unit = ()
def a(using t: T) =
  import P.given
  val _ = summon[T] // no
  ()
def b =
  import P.given
  import Q.given
  val _ = summon[T] // no
  ()
def c =
  import P.given
  locally {
    import Q.given
    val _ = summon[T] // no
    ()
  }
def d =
  import P.given
  val v =
    import Q.given
    val _ = summon[T] // yes
    ()
  List(1).map { n =>
    import Q.given
    val _ = summon[T] // yes
    ()
  }
  1 match
    case n =>
      import Q.given
      val _ = summon[T] // no
      ()
  if true then
    import Q.given
    val _ = summon[T] // no
    ()
  for n <- List(1) do
    import Q.given
    val _ = summon[T] // yes
    ()
  List(1).map { case n =>
    import Q.given
    val _ = summon[T] // yes
    ()
  }
def e =
  import P.given
  given own: T = ???
  val _ = summon[T] // no
  ()
def f =
  given own: T = ???
  locally {
    import P.given
    val _ = summon[T] // no
    ()
  }
def g =
  import P.given
  locally {
    given own: T = ???
    val _ = summon[T] // yes
    ()
  }
def h(using t: T) =
  given own: T = ???
  val _ = summon[T] // yes
  ()
def i =
  import S1.given
  import S2.given
  val _ = summon[T] // yes
  ()
def j =
  import S1.same
  import S2.given
  val _ = summon[T] // yes
  ()
def k =
  given same: T = ???
  import S2.given
  val _ = summon[T] // yes
  ()
def l =
  import P.{p as same}
  import S2.same
  val _ = summon[T] // no
  ()
class C(using t: T):
  import P.given
  val _ = summon[T] // no
class D:
  given own: T = ???
  def m =
    import P.given
    val _ = summon[T] // yes
    ()
  locally {
    import P.given
    val _ = summon[T] // yes
    ()
  }
def m(using t: T) =
  val t = 1
  val _ = summon[T] // yes
  ()
def n(using t: T) =
  given u: Int = 1
  import P.given
  val _ = summon[T] // yes
  ()
def o(using t: T) =
  def inner(using t: Int) =
    val _ = summon[T] // yes
    ()
  ()
def p =
  val _ = summon[T] // yes
  given later: T = ???
  ()
}

package unspecific {
given s: String = ""
trait N[A]
given n[A](using A): N[List[A]] = ???
trait M
given m[A](using A): M = ???
def need[A](using a: A): Int = 1
object O:
  val _ = summon[Any] // no
  val _ = summon[AnyRef] // no
  val _ = summon[Object] // no
  val _ = summon[Matchable] // yes
  val _ = summon[AnyVal] // no
  val _ = summon[Nothing] // no
  val _ = summon[Null] // no
  val _ = summon[Unit] // no
  val _ = summon[N[List[Any]]] // no
  val _ = summon[M] // no
  val _ = summon[CharSequence] // yes
  val _ = summon[String | Int] // yes
  val _ = summon[Serializable] // yes
  val _ = summon[Singleton] // yes
  val _: Int = need // no
  val _ = summon[AnyRef { def length(): Int }] // yes
}

package anchors {
trait Tc[A]
trait Mod { class Cell; type Abs; object Abs { given abs: Tc[Abs] = ??? }; given inner: Tc[Cell] = ??? }
trait Mod2 { class Cell }
object Mod2 { given anyCell[M <: Mod2#Cell]: Tc[M] = ??? }
val mod: Mod = ???
val mod2: Mod2 = ???
class Base[A]; class Arg; object Arg { given a: Tc[Derived] = ??? }; class Derived extends Base[Arg]
class Lo; object Lo { given l[A >: Lo]: Tc[A] = ??? }
class Hi; object Hi { given h[A <: Hi]: Tc[A] = ???; given w: Tc[List[? <: Hi]] = ???; given r: Tc[AnyRef { def x: Hi }] = ???; given f: Tc[[X] => X => Hi] = ???; given rt: Tc[AnyRef { type T = Hi }] = ??? }
object Al { type A = String; given s: Tc[String] = ???; type B >: Lo; type C <: Hi; opaque type O = Hi; opaque type P <: Hi = Hi }
object Matching { type M[X] = X match { case Int => Char }; given m[X]: Tc[M[X]] = ??? }
object Outer { given o: Tc[Inner.K] = ???; object Inner { class K }; given t: Tc[Outer.type] = ???; val v = 1; given vv: Tc[v.type] = ??? ; class Par; given ch: Tc[Child] = ???}
class Child extends Outer.Par
class Comp; object Comp { given c: Tc[Obj.type] = ??? }; object Obj extends Comp
trait Self { self: Hi =>
  val _ = summon[Tc[this.type]] // no
}
enum Col { case R, G }; object Col { given c[A <: Col]: Tc[A] = ??? }
def f[A >: Lo, B <: Hi, C[X] <: Hi] =
  val _ = summon[Tc[A]] // no
  val _ = summon[Tc[B]] // yes
  val _ = summon[Tc[C[Int]]] // yes
  val _ = summon[Tc[mod.Cell]] // yes
  val _ = summon[Tc[mod.Abs]] // yes
  val _ = summon[Tc[mod2.Cell]] // yes
  val _ = summon[Tc[Mod2#Cell]] // yes
  val _ = summon[Tc[Derived]] // yes
  val _ = summon[Tc[Al.A]] // no
  val _ = summon[Tc[Al.B]] // yes
  val _ = summon[Tc[Al.C]] // yes
  val _ = summon[Tc[Al.O]] // no
  val _ = summon[Tc[Al.P]] // yes
  val _ = summon[Tc[Matching.M[A]]] // yes
  val _ = summon[Tc[Outer.Inner.K]] // yes
  val _ = summon[Tc[Outer.type]] // yes
  val _ = summon[Tc[Outer.v.type]] // yes
  val _ = summon[Tc[Child]] // yes
  val _ = summon[Tc[Obj.type]] // yes
  val _ = summon[Tc[List[? <: Hi]]] // yes
  val _ = summon[Tc[AnyRef { def x: Hi }]] // yes
  val _ = summon[Tc[AnyRef { type T = Hi }]] // yes
  val _ = summon[Tc[[X] => X => Hi]] // yes
  val _ = summon[Tc[Hi & Lo]] // yes
  val _ = summon[Tc[Col.R.type]] // yes
  ()
}

package members {
trait Tc[A]
class Lo; object Lo { given l[A >: Lo]: Tc[A] = ??? }
class C[A >: Lo]:
  type M >: Lo
  val _ = summon[Tc[A]] // no
  val _ = summon[Tc[M]] // yes
type Top >: Lo
def f =
  type L >: Lo
  val _ = summon[Tc[L]] // yes
  val _ = summon[Tc[Top]] // yes
  ()
class Encl { class In; object In { given i: Tc[In] = ??? }; given e: Tc[In2] = ???; class In2; val v = 1; given s: Tc[v.type] = ??? }
def g(e: Encl) =
  val _ = summon[Tc[e.In]] // yes
  val _ = summon[Tc[Encl#In]] // no
  val _ = summon[Tc[e.In2]] // yes
  val _ = summon[Tc[Encl#In2]] // no
  val _ = summon[Tc[e.v.type]] // no
  ()
}

package exported {
trait T[A]
object Kit { given a: T[Int] = ???; implicit val b: T[Long] = ???; given l[A](using T[A]): T[List[A]] = ??? }
object E1 { export Kit.given }; object E2 { export Kit.* }; object E3 { export Kit.{a as z} }
class K; object KI { given k: T[K] = ??? }; object K { export KI.given }
object Low { given low: T[Int] = ??? }
def a =
  import E1.given
  val _ = summon[T[List[Int]]] // yes
  val _ = summon[T[Long]] // no
  val _ = summon[T[Char]] // no
  ()
def b =
  import E2.{given, *}
  val _ = summon[T[Int]] // no
  val _ = summon[T[Long]] // yes
  ()
def c =
  import E3.given
  import Low.given
  val _ = summon[T[Int]] // no
  val _ = summon[T[K]] // yes
  ()
package top { export scala.math.Ordering.Implicits.seqOrdering
 object O:
   val _ = summon[Ordering[List[Int]]] // yes
}
}

package access {
trait T[A]
class K; object K { private given a: T[K] = ???; protected given b: T[List[K]] = ???; private[access] given c: T[Set[K]] = ???; private[K] given d: T[Option[K]] = ??? }
object Kit { private given a: T[Int] = ???; protected given b: T[Long] = ???; private[access] given c: T[Char] = ??? }
class Base { private given a: T[Int] = ???; protected given b: T[Long] = ???; private[Base] given c: T[Char] = ??? }
class Sub extends Base:
  val _ = summon[T[Int]] // no
  val _ = summon[T[Long]] // yes
  val _ = summon[T[Char]] // no
object O:
  import Kit.given
  val _ = summon[T[K]] // no
  val _ = summon[T[List[K]]] // no
  val _ = summon[T[Set[K]]] // yes
  val _ = summon[T[Option[K]]] // no
  val _ = summon[T[Int]] // no
  val _ = summon[T[Long]] // no
  val _ = summon[T[Char]] // yes
class Fr:
  import Fr.given
  val _ = summon[T[Byte]] // yes
object Fr { private given a: T[Byte] = ??? }
private given top: T[Short] = ???
class W(using val v: T[Float], u: T[Double])
def f(w: W) =
  import w.given
  val _ = summon[T[Float]] // yes
  val _ = summon[T[Double]] // no
  ()
}

package cases {
trait Show[A]; given Show[Int] = ???
enum E[A] { case I() extends E[Int]; case P[X, Y]() extends E[(X, Y)] }
def f[A](e: E[A]) = e match
  case E.I() =>
    val _ = summon[A =:= Int] // yes
    val _ = summon[Show[A]] // yes
    val _ = summon[Show[List[A]]] // no
    ()
  case _: E.P[x, y] =>
    val _ = summon[A =:= (x, y)] // yes
    val _ = summon[A =:= Int] // no
    ()
}

package owners {
class Shape
trait ShapeLow { implicit def never(implicit no: Some[Nothing]): Shape = ??? }
object Shape extends ShapeLow { implicit def fromShape: Disc = ??? }
class Disc extends Shape
object Disc { implicit def fromDisc: Disc = ??? }
class Plain; object Plain { given plain: Fancy = ??? }
class Fancy extends Plain; object Fancy { given fancy: Fancy = ??? }
trait Tc[A]
object Home { type Exact >: String <: String; given Tc[Exact] = ??? }
object Numbers:
  implicit def long: Long = 1L
  implicit def int: Int = 0
  val _ = summon[AnyVal] // yes
object O:
  val _ = summon[Disc] // no
  val _ = summon[Fancy] // yes
  val _ = summon[Tc[Home.Exact]] // yes
}

package functions {
import scala.concurrent.duration.*
class A; class B; class C; class D
implicit def plain(a: A): B = ???
implicit def delayed(c: => C): D = ???
implicit val function: B => C = ???
implicit def lists[X](xs: List[X])(implicit ev: X => Ordered[X]): Ordered[List[X]] = ???
object O:
  val _ = summon[A => B] // yes
  val _ = summon[C => D] // no
  val _ = summon[(=> C) => D] // yes
  val _ = summon[B => C] // yes
  val _: C = new B // no
  val _ = summon[List[List[List[Int]]] => Ordered[List[List[List[Int]]]]] // yes
  val _ = summon[List[List[A]] => Ordered[List[List[A]]]] // no
  val _ = summon[Ordering[Null]] // no
}

package deriving {
trait Show[A]; object Show { def derived[A]: Show[A] = ???; given Show[Int] = ??? }
trait Functor[F[_]]; object Functor { def derived[F[_]]: Functor[F] = ??? }
case class Box[+A](a: A) derives Show, Functor
case class Two[A, B](a: A) derives Functor
case class Plain(a: Int) derives Functor
object O:
  val _ = summon[Show[Box[Box[Int]]]] // yes
  val _ = summon[Show[Box[Char]]] // no
  val _ = summon[Functor[Box]] // yes
  val _ = summon[Functor[[X] =>> Two[Int, X]]] // yes
  val _ = summon[Functor[[X] =>> Two[X, Int]]] // no
  val _ = summon[Functor[[X] =>> Plain]] // yes
}
