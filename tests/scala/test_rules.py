"""The rules of Scala: beside the compiler, at places, extended, and saved."""

import copy

import pytest
from bench.scala.subtyping import match_types, places, verdicts
from bench.scala.subtyping.features import DECLARATIONS, Questions

import dotlog
from support import needs_scala_3

FEATURES = "\n".join(DECLARATIONS)


@needs_scala_3
def test_mixed_features_agree_with_the_compiler():
    questions = Questions(100)
    counts = verdicts.compared(DECLARATIONS, [questions.pair() for _ in range(500)])
    assert counts["contradicted"] == 0 and counts["yes"] > 50 and counts["unknown"] < 5


@pytest.mark.parametrize(
    ("query", "verdict"),
    [
        ("Kind[Arrow[Fig, *]] <: Kind[[X] =>> Arrow[Fig, X]]", "yes"),
        ("Kind[Arrow[Fig, _]] <: Kind[Lambda[X => Arrow[Fig, X]]]", "yes"),
        ("Flip[Light] <: String", "yes"),
        ("Flip[Food] <: Nut", "no"),
        ("Flip[Food] <: Int | String | Food", "yes"),
        ("Fig *: Nut *: EmptyTuple <: (Food, Food)", "yes"),
        ("Fig *: Nut *: EmptyTuple <: Product2[Food, Food]", "no"),
        ("([T] => T => T) <: ([T <: Fig] => T => T)", "no"),
        ("([T] => Any => T) <: ([T] => T => T)", "no"),
        ("([T] => T => Fig) <: ([U] => U => Food)", "yes"),
        ("First[(Nothing, Int)] <: Nothing", "yes"),
        ("First[(Int, Nothing)] <: Int", "yes"),
        ("(Nothing match { case List[a] => Fig; case _ => Nut }) <: Nut", "yes"),
        ("(Nothing match { case List[Int] => Fig; case _ => Nut }) <: Nut", "no"),
        ("((s: Store) => s.Key) <: (Store => Store#Key)", "yes"),
        ("Again.Ware <: Store#Item", "yes"),
        ("0x10 <: 16", "yes"),
        ("(Fig^) <: Food", "unknown"),
    ],
)
def test_features(query, verdict):
    assert dotlog.Env(scala=FEATURES).ask(query).verdict == verdict


@pytest.mark.parametrize(
    ("query", "column", "words"),
    [
        ("Any <: Basket[Int]", 15, "outside the bounds"),
        ("Kind[Fig] <: Any", 6, "wrong kind"),
        ("Kind[Arrow] <: Any", 6, "wrong kind"),
        ("Out[Out] <: Any", 1, "number of type arguments"),
        ("Keeps[Cell] <: Any", 7, "outside the bounds"),
        ("Try[Int] <: Any", 1, "--classpath"),
    ],
)
def test_an_ill_formed_type_is_an_error(query, column, words):
    with pytest.raises(dotlog.InputError, match=words) as caught:
        dotlog.Env(scala=FEATURES).ask(query)
    assert caught.value.column == column


def test_a_failure_that_met_a_gap_names_it():
    source = "import scala.compiletime.ops.int.*\ntype Two = 1 + 1\nval guess = lost()"
    for query, named in [("Two <: 2", "`+`"), ("guess : Int", "an inferred type")]:
        result = dotlog.Env(scala=source).ask(query)
        assert result.verdict == "unknown" and named in result.reason


GAPS = """import scala.compiletime.ops.int.*
type Over[X] = Missing[X]; type Ints = Missing[Int]; type Texts = Missing[String]
type Next[X <: Int] = X + 1; type Refined[X <: Int] = Any { type A = X + 1 }
type Lost = Gone; type Again = Lost; type Many = List[Gone]; type Several = Many
class Cell[T] { val guess = lost(); type Item = other.Item }
val one: Cell[Int] = ???; val two: Cell[Int] = ???
def f[P, Q](e: Any) = unknown(e) match { case Extractor(u, v) =>
  0 }
"""


@pytest.mark.parametrize(
    ("query", "verdict"),
    [
        ("Over[Int] <: Over[String]", "unknown"),
        ("Cell[Ints] <: Cell[Texts]", "unknown"),
        ("Next[1] <: Next[2]", "unknown"),
        ("one.guess.type <: two.guess.type", "unknown"),
        ("one.Item <: two.Item", "unknown"),
        ("Refined[1] <: Refined[2]", "unknown"),
        ("P <: Q", "unknown"),
        ("u.type <: v.type", "unknown"),
        ("Cell[Again] =:= Cell[Lost]", "yes"),
        ("Several =:= Many", "yes"),
        ("Lost <: Int | Again", "yes"),
        ("List[Over[Int]] <: Seq[Over[Int]]", "yes"),
    ],
)
def test_two_gaps_are_not_the_same_type(query, verdict):
    assert dotlog.Env(scala=GAPS).at(8).ask(query).verdict == verdict


PLACES = """enum Expr[A] { case Num(n: Int) extends Expr[Int]; \
case Two[L, R](l: Expr[L], r: R) extends Expr[(L, R)] }
trait Out[+A]; class Ints extends Out[Int]; case class Texts() extends Out[String]
trait Named; object Ids { opaque type Id = Int }
trait Cake[X] { self: Named =>
  def f[A, B](e: Expr[A], o: Out[B], both: (Expr[A], Expr[B])) = {
    e match { case Expr.Two(Expr.Num(k), r) =>
      0
    }
    o match {
      case i: Ints => 0
      case Texts() => 0
    }
    both match { case (Expr.Num(_), _) =>
      0
    }
    unknown() match { case Expr.Num(_) =>
      0
    }
    val late: Int = 1
    (x: B) =>
      0
  }
}"""


@pytest.mark.parametrize(
    ("line", "query", "verdict"),
    [
        (7, "A <: (Int, Any)", "yes"),
        (7, "k : Int", "yes"),
        (7, "r : Int", "no"),
        (10, "i : Ints & Out[B]", "yes"),
        (10, "Int <: B", "no"),
        (11, "String <: B", "yes"),
        (11, "B <: String", "no"),
        (14, "A =:= Int", "yes"),
        (14, "B <: Int", "no"),
        (17, "A <: Int", "unknown"),
        (21, "x : B", "yes"),
        (21, "late : Int", "yes"),
        (21, "this : Named & Cake[X]", "yes"),
        (21, "Ids.Id <: Int", "no"),
    ],
)
def test_a_place_sees_what_its_code_does(line, query, verdict):
    result = dotlog.Env(scala=PLACES).at(line).ask(query, why=True)
    assert result.verdict == verdict, str(result)
    assert verdict != "yes" or dotlog.verify(result)


@pytest.mark.parametrize(
    ("opening", "query", "verdict"),
    [
        ("class C[A] { def f(e: Inv[A]): Unit = e match { case Inv.One =>", "A <: Dog", "yes"),
        ("class C[A] { def f(e: Inv[A]) = e match { case Inv.One =>", "A <: Dog", "no"),
        ("class C[A](e: Inv[A]) { val v: Unit = e match { case Inv.One =>", "A <: Dog", "no"),
        ("val v = [A] => (e: Inv[A]) => e match { case Inv.One =>", "A <: Dog", "yes"),
        ("def f[A](e: Inv[A]) = e match { case Inv.One | Inv.OfDog() =>", "A <: Dog", "yes"),
        ("def f[A](e: Inv[A]) = e match { case Inv.One | Inv.Many(_) =>", "A <: Dog", "unknown"),
        ("def f[A](e: Out[A]) = e match { case Holds(_) | NoOut =>", "Dog <: A", "no"),
        ("def f[A <: Pet](e: Inv[A]) = e match { case Inv.Many(_) =>", "A <: List[Any]", "unknown"),
        ("def f[A, B](e: Same[A, B]) = e match { case _: Refl[?] =>", "A <: B", "yes"),
        ("def f[A](e: Out[A | Int]) = e match { case CaseOut(_) =>", "Dog <: A", "yes"),
        ("def f(e: Any) = e match { case b: Inv.Bounded[u] =>", "u <: Pet", "yes"),
        ("def f[A](e: List[Inv[A]]) = for (case Inv.One <- e) {", "A <: Dog", "unknown"),
        ("class C { opaque type Id = Dog; def f(c: this.type) = {", "c.Id <: Dog", "yes"),
        ("object O { opaque type Id = Dog; def f(o: O.type) = {", "o.Id <: Dog", "unknown"),
        ("opaque type Id = Dog; object Id { def f = {", "Dog <: Id", "yes"),
        ("opaque type Id = Dog; object Other { def f = {", "Dog <: Id", "no"),
        ("val pet: Pet = new { def f = {", "this : Pet", "yes"),
        ("class C(val x: Dog) { class Dog; def f = {", "x : Pet", "yes"),
        ("trait T { type P }; object O extends T { class P; def f = {", "O.P <: T#P", "yes"),
        ("trait T { type P }; object O { class P; def f = {", "O.P <: T#P", "no"),
        ("def f(a: Db, b: Pet & a.type) = {", "a.Key <: b.Key", "unknown"),
        (
            "class K[+F[_]]; def f[F[_], G[_]](k: K[G]) = k match { case _: K[F] =>",
            "F[Dog] <: G[Dog]",
            "no",
        ),
        (
            "final class K[+F[_]]; def f[F[_], G[_]](k: K[G]) = k match { case _: K[F] =>",
            "F[Dog] <: G[Dog]",
            "yes",
        ),
        (
            "trait L[A] extends Cell[A]; trait R[A] extends Cell[A]\n"
            "type M[X] = X match { case R[Dog] => Int; case Any => Pet }; def f = {",
            "M[L[Int]] <: Pet",
            "yes",
        ),
    ],
)
def test_what_a_case_and_its_owner_establish(engine, opening, query, verdict):
    lines = [*places.DECLARATIONS, opening, "val here = 0", places.Place(opening, "").closing]
    line = {"scala": "\n".join(lines), "at": len(lines) - 1 + opening.count("\n"), "ask": query}
    (result,) = dotlog.batch([line], engine=engine, timeout=60)
    assert result["verdict"] == verdict and (verdict != "yes" or dotlog.verify(result))


@needs_scala_3
def test_places_agree_with_the_compiler():
    counts = verdicts.compared_at(places.PLACES[::40])
    assert counts["contradicted"] == 0 and counts["yes"] > 50 and counts["no"] > 200


def test_at_on_the_command_line(cli, tmp_path):
    (file := tmp_path / "P.scala").write_text(PLACES)
    assert cli("subtype", "Id", "Int", "--at", f"{file}:3:40").status == 0
    assert cli("subtype", "Ids.Id", "Int", "--at", f"{file}:3").status == 1
    assert "no value is called `late`" in cli("check", "late", "Int", "--at", f"{file}:7").err
    for place, words in [
        (f"{file}:99", "no line 99"),
        (f"{file}:3:99", "no column"),
        ("x", "no place"),
    ]:
        assert words in cli("subtype", "Int", "Int", "--at", place).err


def test_the_rules_are_listed_and_extended(cli, tmp_path):
    listed = cli("rules", "scala").out
    assert all(name in listed for name in ("Base-Parents", "Seen-From", "Match-Case", " Call\n"))
    assert "\\end{document}" in cli("rules", "scala", "--format", "latex").out
    rule = "'Widen' @ G |- cls(none, 'scala.Int') <: cls(none, 'scala.Long')."
    (rules := tmp_path / "widen.pl").write_text(rule)
    ran = cli("subtype", "List[Int]", "Seq[Long]", "-c", "scala", "--rules", rules, "--json")
    assert ran.status == 0 and "with the extensions" in dotlog.verify(ran.json).message
    assert not dotlog.verify({key: value for key, value in ran.json.items() if key != "extensions"})
    assert cli("subtype", "Long", "Int", "-c", "scala", "--rules", rules).status == 3


def test_verify_holds_a_result_to_its_source():
    saved = dotlog.Env(scala=FEATURES).subtype("Both[Fig]", "Out[Food]").to_json()
    assert dotlog.verify(saved)
    assert not dotlog.verify(saved | {"scala": FEATURES.replace("Out[+A]", "Out[A]")})
    forged = copy.deepcopy(saved)
    forged["ask"] = forged["encoding"]["of"] = "Both[Nut] <: Out[Fig]"
    assert not dotlog.verify(forged)
    for key, value in [("rule", "Refl"), ("premises", []), ("sub", "any"), ("sub", "f(")]:
        forged = copy.deepcopy(saved)
        forged["derivation"]["steps"][-1][key] = value
        assert dotlog.verify(forged).status == "rejected"


@pytest.mark.parametrize(
    "source", ["class A extends B; class B extends A", "type A = B; type B = A"]
)
def test_a_cycle_ends(source):
    assert not dotlog.Env(scala=source).subtype("A", "Int")


def test_steps_grow_with_the_width_of_a_union():
    def steps(size):
        classes = "\n".join(f"class C{n}; class D{n} extends C{n}" for n in range(size))
        left, right = [" | ".join(f"{kind}{n}" for n in range(size)) for kind in "DC"]
        result = dotlog.Env(scala=classes, timeout=100).subtype(left, right)
        assert result
        return result.steps

    assert steps(400) < 15 * steps(40)


@pytest.mark.parametrize(
    ("scrutinee", "pattern", "result"),
    [
        ("Calm", "Sharp", "String"),
        ("Calm", "Named", None),
        ("Named", "AnyVal", "String"),
        ("Null", "AnyRef", "Int"),
        ("1", "Singleton", "Int"),
        ("Rock", "Singleton", None),
        ("Nothing", "Nothing", "Int"),
        ("Nothing", "Pet", None),
        ("Box[Nothing]", "Box[Any]", "Int"),
        ("Box[Nothing]", "Box[Box[a]]", "String"),
        ("Null", "Inv[?]", "String"),
    ],
)
def test_a_case_is_passed_over_only_if_it_is_disjoint(scrutinee, pattern, result):
    alias = f"type M[T] = T match {{ case {pattern} => Int; case _ => String }}"
    env = dotlog.Env(scala="\n".join([*match_types.DECLARATIONS, alias]))
    found = [env.ask(f"M[{scrutinee}] <: {bound}").verdict for bound in ("Int", "String")]
    assert found == ["yes" if bound == result else "no" for bound in ("Int", "String")]


def test_a_refinement_on_both_sides_holds_even_against_an_alias():
    env = dotlog.Env(scala="trait Tin[+A] { type Lid = Int }")
    refined = "Tin[{}] {{ type Lid <: String }}".format
    assert env.subtype(refined("Int"), refined("Any")).verdict == "yes"
    assert env.subtype(refined("Any"), refined("Int")).verdict == "no"
