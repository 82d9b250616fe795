enum Nat { case Z; case S(pred: Nat) }
enum Opt[+A] { case No; case Yes(get: A) }
sealed trait Seq2[+A] {
  def map[B](f: A => B): Seq2[B] = ???
  def foldRight[B](z: B)(f: (A, B) => B): B = ???
}
case object Stop extends Seq2[Nothing]
case class More[+A](first: A, rest: Seq2[A]) extends Seq2[A]
case class Reader[R, +A](run: R => A)
case class Parser[+A](parse: String => Option[(A, String)])
case class St[S, +A](go: S => (S, A))
enum Rose[+A] { case Empty; case Node(left: Rose[A], item: A, right: Rose[A]) }
enum Ex { case Lit(n: Int); case Neg(e: Ex); case Add(l: Ex, r: Ex) }
enum Res[+E, +A] { case Bad(e: E); case Good(a: A) }
trait Functor[F[_]] { extension [A](fa: F[A]) def fmap[B](f: A => B): F[B] }
trait Monoid[A] { def zero: A; def plus(a: A, b: A): A }
trait Ord[A] { def lt(a: A, b: A): Boolean }
trait Mon[F[_]] { def pure[A](a: A): F[A]; def bind[A, B](fa: F[A])(f: A => F[B]): F[B] }
trait Fun[F[_]] { def map[A, B](fa: F[A])(f: A => B): F[B] }
case class Many[+A](label: A, children: List[Many[A]])
case class Nel[+A](head: A, tail: Option[Nel[A]])
enum Dir[+A] { case File(content: A); case Folder(entries: List[Dir[A]]) }
case class Lens[S, A](get: S => A, set: (S, A) => S)
case class OptT[F[_], A](value: F[Option[A]])
case class StT[F[_], S, A](run: S => F[(A, S)])
enum Snoc[+A] { case Lin; case Add(init: Snoc[A], last: A) }
enum Re[+A] { case Never; case Eps; case Sym(a: A); case Star(r: Re[A]); case Cat(a: Re[A], b: Re[A]); case Or(a: Re[A], b: Re[A]) }
enum Load[+A] { case Idle; case Busy; case Got(a: A) }
enum Bin[+A] { case Tip(a: A); case Two(l: Bin[A], r: Bin[A]) }
enum Wide[+A] { case Zero; case Three(l: Wide[A], a: A, m: Wide[A], b: A, r: Wide[A]) }
case class Writer[W, A](log: Vector[W], value: A)
trait Ap[F[_]] { def pure[A](a: A): F[A]; def ap[A, B](ff: F[A => B])(fa: F[A]): F[B] }
trait Store { type Id; type Row; def lookup(id: Id): Option[Row] }
enum Swap[A] { case Just(a: A); case Flip[X, Y](p: Swap[(X, Y)]) extends Swap[(Y, X)] }
enum Typed[A] { case Num(n: Int) extends Typed[Int]; case Flag(b: Boolean) extends Typed[Boolean]; case Cond[A](test: Typed[Boolean], yes: Typed[A], no: Typed[A]) extends Typed[A] }
object A0 { def it[B](n: Nat, z: B, s: B => B): B = ??? }
object A1 { def it[A](xs: Seq2[A], ys: Seq2[A]): Seq2[A] = ??? }
object A2 { def it[A](xs: Seq2[A], p: A => Boolean): Seq2[A] = ??? }
object A3 { def it[A](xs: Seq2[Opt[A]]): Opt[Seq2[A]] = ??? }
object A4 { def it[R, A, B](r: Reader[R, A], f: A => Reader[R, B]): Reader[R, B] = ??? }
object A5 { def it[A, B](p: Parser[A], f: A => B): Parser[B] = ??? }
object A6 { def it[A, B](p: Parser[A], f: A => Parser[B]): Parser[B] = ??? }
object A7 { def it[S, A, B, C](a: St[S, A], b: St[S, B], f: (A, B) => C): St[S, C] = ??? }
object A8 { def it[A, B](t: Rose[A], f: A => B): Rose[B] = ??? }
object A9 { def it[B](e: Ex, lit: Int => B, neg: B => B, add: (B, B) => B): B = ??? }
object B0 { def it[E, A, B, C](a: Res[E, A], b: Res[E, B])(f: (A, B) => C): Res[E, C] = ??? }
object B1 { def it[E, A, B](as: Seq2[A], f: A => Res[E, B]): Res[E, Seq2[B]] = ??? }
object B2 { def it[F[_]: Functor, A, B](fa: F[(A, B)]): F[(B, A)] = ??? }
object B3 { def it[A, B](m: Monoid[A], n: Monoid[B]): Monoid[(A, B)] = ??? }
object B4 { def it[A](xs: Seq2[A])(using m: Monoid[A]): A = ??? }
object B5 { def it[A, B](o: Ord[A], f: B => A): Ord[B] = ??? }
object B6 { def it[A, B](f: A => B, p: (Opt[A], Opt[A])): (Opt[B], Opt[B]) = ??? }
object B7 { def it[A, B](xs: Seq2[(A, B)]): (Seq2[A], Seq2[B]) = ??? }
object B8 { def it[A](a: Opt[A], b: => Opt[A]): Opt[A] = ??? }
object B9 { def it[F[_], A, B, C](fa: F[A], fb: F[B], f: (A, B) => C)(using m: Mon[F]): F[C] = ??? }
object C0 { def it[A, B, C](e: Either[A, Either[B, C]]): Either[Either[A, B], C] = ??? }
object C1 { def it[A, B, C](f: A => B, g: B => C): A => C = ??? }
object C2 { def it[A, B](xs: List[A], z: B, f: (B, A) => B): B = ??? }
object C3 { def it[A](xs: List[Option[A]]): Option[List[A]] = ??? }
object C4 { def it[A, B, C](xs: Seq2[A], ys: Seq2[B], f: (A, B) => C): Seq2[C] = ??? }
object C5 { given it: Fun[Opt] = ??? }
object C6 { extension [A](o: Opt[A]) def toList: List[A] = ??? }
object C7 { def it[A](xs: List[A], p: A => Boolean): Boolean = xs.exists(???) }
object C8 { def it[A, B](o: Opt[A], f: A => B): Opt[B] = o match { case Opt.No => Opt.No; case Opt.Yes(a) => ??? } }
object C9 { def it[A, B](xs: Seq2[A], f: A => B): Seq2[B] = xs match { case Stop => ???; case More(h, t) => More(f(h), ???) } }
object D4 { def it[A, B](xs: Seq2[A], z: B, f: (B, A) => B): B = ??? }
object D5 { def it[A, B](e: Res[A, B]): Res[B, A] = ??? }
object D7 { def it[A](xs: Seq2[A]): Opt[A] = ??? }
object E0 { def it[A](t: Typed[A]): A = ??? }
object E1 { def it[A, B](p: A => Boolean, a: A, x: B, y: B): B = ??? }
object E2 { def it[F[_], A](c: F[Boolean], yes: F[A], no: F[A])(using m: Mon[F]): F[A] = ??? }
object E3 { def it[A](c: Boolean, a: => A): Opt[A] = ??? }
object E4 { def it[A, E](a: A, p: A => Boolean, e: => E): Either[E, A] = ??? }
object E5 { def it[A](xs: Seq2[A], p: A => Boolean): Boolean = ??? }
object E6 { def it[A](xs: Seq2[A], p: A => Boolean): (Seq2[A], Seq2[A]) = ??? }
object E7 { def it[A](t: Rose[A]): List[A] = ??? }
object E8 { def it[A, B](t: Many[A], f: A => B): Many[B] = ??? }
object E9 { def it[A, B](n: Nel[A], f: A => B): Nel[B] = ??? }
object F0 { def it[A, B](d: Dir[A], f: A => B): Dir[B] = ??? }
object F1 { def it[S, A](xs: List[St[S, A]]): St[S, List[A]] = ??? }
object F2 { def it[A, B, C](outer: Lens[A, B], inner: Lens[B, C]): Lens[A, C] = ??? }
object F3 { def it[F[_], A, B](o: OptT[F, A], f: A => OptT[F, B])(using m: Mon[F]): OptT[F, B] = ??? }
object F4 { def it[F[_], S, A, B](o: StT[F, S, A], f: A => StT[F, S, B])(using m: Mon[F]): StT[F, S, B] = ??? }
object F5 { def it[F[_], A, B](xs: Seq2[A], f: A => F[B])(using m: Mon[F]): F[Seq2[B]] = ??? }
object G0 { def it[A](s: Snoc[A]): List[A] = ??? }
object G1 { def it[A, B](r: Re[A], f: A => B): Re[B] = ??? }
object G2 { def it[A, B](r: Re[A], f: A => Option[B]): Option[Re[B]] = ??? }
object G3 { def it[A, B](t: Bin[A], z: B)(f: (B, A) => B): B = ??? }
object G4 { def it[A, B](t: Rose[A], z: B)(f: (A, B) => B): B = ??? }
object G5 { def it[A, B](a: Rose[A], b: Rose[B]): Rose[(A, B)] = ??? }
object G6 { def it[E, A, B](t: Rose[A], f: A => Either[E, B]): Either[E, Rose[B]] = ??? }
object G7 { def it[S, A, B](t: Bin[A], f: A => St[S, B]): St[S, Bin[B]] = ??? }
object G8 { def it[A, B](t: Wide[A], f: A => B): Wide[B] = ??? }
object G9 { def it[W, A, B](w: Writer[W, A], f: A => Writer[W, B]): Writer[W, B] = ??? }
object H0 { def it[F[_], A, B, C](fa: F[A], fb: F[B], f: (A, B) => C)(using F: Ap[F]): F[C] = ??? }
object H1 { def it(s: Store)(ids: List[s.Id]): Option[List[s.Row]] = ??? }
object H2 { def it[E, A](r: Res[E, A], default: => A): A = ??? }
object H3 { def it[E, A](r: Res[E, A], other: => Res[E, A]): Res[E, A] = ??? }
object H4 { def it[E, A](r: Res[E, A]): Option[A] = ??? }
object H5 { val it: Fun[Bin] = ??? }
object H6 { def it[A](t: Many[A]): List[A] = ??? }
object H7 { def it[A](xs: List[A]): Nat = ??? }
object H8 { def it[A](xs: Seq2[A]): Option[A] = ??? }
object H9 { def it[A, B](l: Load[A], idle: B, busy: B, got: A => B): B = ??? }
object I0 { def it[A](s: Swap[A]): A = ??? }
object I1 { def it[E, A](xs: Seq2[Res[E, A]]): Seq2[A] = ??? }
object I2 { def it[A](o: Ord[A], a: A, b: A): A = ??? }
object I3 { def it[A, B, C](xs: Seq2[A], ys: Seq2[B], zs: Seq2[C]): Seq2[(A, B, C)] = ??? }
