// Model-written tests of how the fills of MoreExercises.scala behave.
import Opt.*, Res.*
def seq[A](as: A*): Seq2[A] = as.foldRight[Seq2[A]](Stop)(More(_, _))
val tick = St[Int, Int](n => (n + 1, n))
val digit = Parser(s => s.headOption.map(c => (c.asDigit, s.tail)))
val sum = new Monoid[Int] { def zero = 0; def plus(a: Int, b: Int) = a + b }
val text = new Monoid[String] { def zero = ""; def plus(a: String, b: String) = a + b }
def first[A, B] = Lens[(A, B), A](_._1, (p, a) => (a, p._2))
given Functor[List] with { extension [A](fa: List[A]) def fmap[B](f: A => B) = fa.map(f) }
given Mon[List] with { def pure[A](a: A) = List(a); def bind[A, B](fa: List[A])(f: A => List[B]) = fa.flatMap(f) }

@main def check =
  val results = List(
    "map" -> (seq(1, 2).map(_ + 1) == seq(2, 3)),
    "foldRight" -> (seq("a", "b").foldRight("z")(_ + _) == "abz"),
    "A0" -> (A0.it(Nat.S(Nat.S(Nat.Z)), 1, _ * 3) == 9),
    "A1" -> (A1.it(seq(1, 2), seq(3)) == seq(1, 2, 3)),
    "A2" -> (A2.it(seq(1, 2, 3), _ != 2) == seq(1, 3)),
    "A3" -> (A3.it(seq(Yes(1), Yes(2))) == Yes(seq(1, 2)) && A3.it(seq(Yes(1), No)) == No),
    "A4" -> (A4.it(Reader[Int, Int](_ + 1), a => Reader[Int, Int](_ * a)).run(2) == 6),
    "A5" -> (A5.it(digit, _ + 1).parse("12") == Some((2, "2"))),
    "A6" -> (A6.it(digit, _ => digit).parse("12") == Some((2, ""))),
    "A7" -> (A7.it(tick, tick, (_, _)).go(0) == (2, (0, 1))),
    "A8" -> (A8.it(Rose.Node(Rose.Node(Rose.Empty, 1, Rose.Empty), 2, Rose.Empty), -_) == Rose.Node(Rose.Node(Rose.Empty, -1, Rose.Empty), -2, Rose.Empty)),
    "A9" -> (A9.it[Int](Ex.Add(Ex.Neg(Ex.Lit(1)), Ex.Lit(5)), n => n, -_, _ - _) == -6),
    "B0" -> (B0.it(Good(3), Good(1))(_ - _) == Good(2) && B0.it(Bad(1), Bad(2))((_, _)) == Bad(1)),
    "B1" -> (B1.it(seq(1, 2), Good(_)) == Good(seq(1, 2)) && B1.it(seq(1, 2), Bad(_)) == Bad(1)),
    "B2" -> (B2.it(List((1, "a"))) == List(("a", 1))),
    "B3" -> (B3.it(sum, text).plus((1, "a"), (2, "b")) == (3, "ab")),
    "B4" -> (B4.it(seq("a", "b"))(using text) == "ab"),
    "B5" -> B5.it[Int, String](_ < _, _.length).lt("b", "aa"),
    "B6" -> (B6.it[Int, Int](_ + 1, (No, Yes(1))) == (No, Yes(2))),
    "B7" -> (B7.it(seq((1, "a"), (2, "b"))) == (seq(1, 2), seq("a", "b"))),
    "B8" -> (B8.it(No, Yes(1)) == Yes(1) && B8.it(Yes(2), Yes(1)) == Yes(2)),
    "B9" -> (B9.it(List(1, 2), List(10, 20), _ + _) == List(11, 21, 12, 22)),
    "C0" -> (C0.it(Right(Left(1))) == Left(Right(1))),
    "C1" -> (C1.it[Int, Int, Int](_ + 1, _ * 2)(1) == 4),
    "C2" -> (C2.it(List("a", "b"), "z", _ + _) == "zab"),
    "C3" -> (C3.it(List(Some(1), None)) == None && C3.it(List(Some(1))) == Some(List(1))),
    "C4" -> (C4.it(seq(3, 4), seq(1), _ - _) == seq(2)),
    "C5" -> (C5.it.map(Yes(1))(_ + 1) == Yes(2)),
    "C6" -> (C6.toList(Yes(1)) == List(1)),
    "C7" -> C7.it(List(1), _ == 1),
    "C8" -> (C8.it(Yes(1), _ + 1) == Yes(2)),
    "C9" -> (C9.it(seq(1, 2), _ + 1) == seq(2, 3)),
    "D4" -> (D4.it(seq("a", "b"), "z", _ + _) == "zab"),
    "D5" -> (D5.it(Bad(1)) == Good(1)),
    "D7" -> (D7.it(seq(1, 2)) == Yes(1)),
    "E0" -> (E0.it(Typed.Cond(Typed.Flag(true), Typed.Num(1), Typed.Num(2))) == 1),
    "E1" -> (E1.it[Int, String](_ > 0, 1, "x", "y") == "x"),
    "E2" -> (E2.it(List(true, false), List(1), List(2)) == List(1, 2)),
    "E3" -> (E3.it(true, 1) == Yes(1) && E3.it(false, 1) == No),
    "E4" -> (E4.it[Int, String](1, _ > 0, "e") == Right(1) && E4.it[Int, String](0, _ > 0, "e") == Left("e")),
    "E5" -> (E5.it(seq(1, 2), _ == 2) && !E5.it(seq(1, 2), _ == 3)),
    "E6" -> (E6.it(seq(1, 2, 3), _ != 2) == (seq(1, 3), seq(2))),
    "E7" -> (E7.it(Rose.Node(Rose.Node(Rose.Empty, 1, Rose.Empty), 2, Rose.Node(Rose.Empty, 3, Rose.Empty))) == List(1, 2, 3)),
    "E8" -> (E8.it(Many(1, List(Many(2, Nil), Many(3, Nil))), -_) == Many(-1, List(Many(-2, Nil), Many(-3, Nil)))),
    "E9" -> (E9.it(Nel(1, Some(Nel(2, None))), -_) == Nel(-1, Some(Nel(-2, None)))),
    "F0" -> (F0.it(Dir.Folder(List(Dir.File(1))), -_) == Dir.Folder(List(Dir.File(-1)))),
    "F1" -> (F1.it(List(tick, tick)).go(0) == (2, List(0, 1))),
    "F2" -> (F2.it(first[(Int, Int), Int], first[Int, Int]).set(((1, 2), 3), 9) == ((9, 2), 3)),
    "F3" -> (F3.it(OptT(List(Some(1), None)), n => OptT(List(Option(n + 1)))).value == List(Some(2), None)),
    "F4" -> (F4.it(StT((s: Int) => List((s, s + 1))), a => StT((s: Int) => List((a + s, s * 2)))).run(1) == List((3, 4))),
    "F5" -> (F5.it(seq(1, 2), n => List(n, -n)) == List(seq(1, 2), seq(1, -2), seq(-1, 2), seq(-1, -2))),
    "G0" -> (G0.it(Snoc.Add(Snoc.Add(Snoc.Lin, 1), 2)) == List(1, 2)),
    "G1" -> (G1.it(re(1), -_) == re(-1)),
    "G2" -> (G2.it(re(1), n => Some(-n)) == Some(re(-1))),
    "G3" -> (G3.it(two("a", "b"), "z")(_ + _) == "zab"),
    "G4" -> (G4.it(three("a", "b", "c"), "z")(_ + _) == "abcz"),
    "G5" -> (G5.it(three(1, 2, 3), three(4, 5, 6)) == three((1, 4), (2, 5), (3, 6))),
    "G6" -> (G6.it(three(1, 2, 3), n => Right(-n)) == Right(three(-1, -2, -3)) && G6.it(three(1, 2, 3), Left(_)) == Left(1)),
    "G7" -> (G7.it(two("a", "b"), _ => tick).go(0) == (2, two(0, 1))),
    "G8" -> (G8.it(wide(wide(Wide.Zero, 1, 2), 3, 4), -_) == wide(wide(Wide.Zero, -1, -2), -3, -4)),
    "G9" -> (G9.it(Writer(Vector("a"), 1), n => Writer(Vector("b"), -n)) == Writer(Vector("a", "b"), -1)),
    "H0" -> (H0.it(List(1, 2), List(10, 20), _ + _)(using lists) == List(11, 21, 12, 22)),
    "H1" -> (H1.it(Names)(List(1, 2)) == Some(List("1", "2"))),
    "H2" -> (H2.it(Good(1), 2) == 1 && H2.it(Bad("e"), 2) == 2),
    "H3" -> (H3.it(Good(1), Good(2)) == Good(1) && H3.it(Bad("e"), Good(2)) == Good(2)),
    "H4" -> (H4.it(Good(1)) == Some(1)),
    "H5" -> (H5.it.map(two(1, 2))(-_) == two(-1, -2)),
    "H6" -> (H6.it(Many(1, List(Many(2, Nil), Many(3, Nil)))) == List(1, 2, 3)),
    "H7" -> (H7.it(List("a", "b")) == Nat.S(Nat.S(Nat.Z))),
    "H8" -> (H8.it(seq(1, 2)) == Some(1)),
    "H9" -> (List(Load.Idle, Load.Busy, Load.Got(3)).map(H9.it(_, 1, 2, identity)) == List(1, 2, 3)),
    "I0" -> (I0.it(Swap.Flip(Swap.Just((1, "a")))) == ("a", 1)),
    "I1" -> (I1.it(seq(Good(1), Bad("e"), Good(2))) == seq(1, 2)),
    "I2" -> (I2.it[Int](_ < _, 2, 1) == 1),
    "I3" -> (I3.it(seq(1, 2), seq(3, 4), seq(5)) == seq((1, 3, 5))),
  )
  val failed = results.collect { case (name, false) => name }
  println(if failed.isEmpty then "all pass" else failed.mkString("fail: ", " ", ""))

def re[A](a: A): Re[A] = Re.Or(Re.Cat(Re.Star(Re.Sym(a)), Re.Eps), Re.Never)
def two[A](a: A, b: A): Bin[A] = Bin.Two(Bin.Tip(a), Bin.Tip(b))
def three[A](a: A, b: A, c: A): Rose[A] = Rose.Node(Rose.Node(Rose.Empty, a, Rose.Empty), b, Rose.Node(Rose.Empty, c, Rose.Empty))
def wide[A](left: Wide[A], a: A, b: A): Wide[A] = Wide.Three(left, a, Wide.Zero, b, Wide.Zero)
object Names extends Store { type Id = Int; type Row = String; def lookup(id: Int) = Some(id.toString) }
val lists = new Ap[List]:
  def pure[A](a: A) = List(a)
  def ap[A, B](ff: List[A => B])(fa: List[A]) = ff.flatMap(fa.map)
