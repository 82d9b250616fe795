"""Each clause of chapter 3 of the specification, with a pair that holds by it and one that fails.

The compiler is asked too, so no expected verdict rests on a reading alone.
"""

import pytest
from bench.scala.subtyping import verdicts

import dotlog
from support import needs_scala_3

DECLARATIONS = """trait Pet; class Cat extends Pet; class Dog extends Pet; trait Fed; trait Shy
class Out[+A]; class In[-A]; class Cell[A]; case class Holds[+A](item: A)
class Cats extends Out[Cat]; trait Twice extends Out[Pet]; class Pair[A] extends Out[(A, A)]
trait Db { type Key >: Cat <: Pet; type Same = Cat; type Many[+A] <: Out[A]; class Row; \
val inner: Db; def size: Int; def put(c: Cat): Cat; def map[A <: Pet](a: A): A }
val one: Db = ???; val two: Db = ???; val alias: one.type = one; object Solo; val name: String = ""
class Outer[A] { class Inner extends Out[A] { val owner: Outer.this.type = ??? }; type Item = A }
val cats: Outer[Cat] = ???; val inner: cats.Inner = ???; class Kind[F[_]]; class Up[+F[_]]
object Ids { opaque type Id <: Pet = Cat }; val refined: Db { type Key = Cat } = ???
val both: Db & Outer[Cat] = ???; val merged: Db { type Key <: Fed | Cat } = ???
trait Left1 extends Outer[Cat]; trait Right1 extends Outer[Cat]; val either: Left1 | Right1 = ???
val selfish: Db { type Key = this.Same } = ???; val applied: one.Many[Cat] & Holds[Cat] = ???
final class Rock; sealed trait Shape; final class Disc extends Shape; sealed class Lone
sealed trait Mixed; def mixed = new Mixed with Fed {}; sealed trait Local
def local = { class Hidden extends Local with Fed; final class Own extends Local; () }
sealed trait Bare; def bare = new Cat with Bare
sealed trait Given; class Takes(g: Given = new Given {})
enum Light { case Red, Green }; enum Suit { case Club }
type Apart[X, P] = X match { case P => Cat; case _ => Dog }
type Element[X] = X match { case Out[a] => a }; type Taken[X] = X match { case In[a] => a }
type Stored[X] = X match { case Cell[a] => a }; type Deep[X] = X match { case Out[Out[a]] => a }
type Boxed[A] = Out[A]; type Aliased[X] = X match { case Boxed[a] => a }
type Keyed[K] = Any { type Item = K }; type Bounded[X] <: Pet = X match { case Int => Cat }
type Through[X] = X match { case one.Many[a] => a }
type WithItem[K] = Outer[?] { type Item = K }; type ItemOf[X] = X match { case WithItem[k] => k }
type Abstract <: Out[Cat]; type Stuck; type Wider[X] <: Pet = X match { case Int => Pet }
""".splitlines()

CLAUSES = {
    "reflexivity": ("one.Key <: one.Key", "one.Key <: two.Key"),
    "Nothing": ("Nothing <: one.Key", "one.Key <: Nothing"),
    "Any": ("one.Key <: Any", "Any <: AnyRef"),
    "a stable type": ("one.type <: Db", "Db <: one.type"),
    "term designators": ("alias.inner.type <: one.inner.type", "two.inner.type <: one.inner.type"),
    "type designators": ("one.Row <: Db#Row", "one.Row <: two.Row"),
    "covariance": ("Out[Cat] <: Out[Pet]", "Out[Pet] <: Out[Cat]"),
    "contravariance": ("In[Pet] <: In[Cat]", "In[Cat] <: In[Pet]"),
    "invariance": ("Cell[one.Same] <: Cell[Cat]", "Cell[Cat] <: Cell[Pet]"),
    "a type in a wildcard": ("Cell[Cat] <: Cell[? <: Pet]", "Cell[Pet] <: Cell[? <: Cat]"),
    "two wildcards": ("Cell[? >: Pet] <: Cell[? >: Cat]", "Cell[? >: Cat] <: Cell[? >: Pet]"),
    "the base type": ("Cats <: Out[Pet]", "Cats <: Out[Dog]"),
    "an applied upper bound": ("one.Many[Cat] <: Out[Pet]", "Out[Cat] <: one.Many[Cat]"),
    "the class of an object": ("Solo.type <: Singleton", "AnyRef <: Solo.type"),
    "a union on the left": ("Cat | Dog <: Pet", "Cat | Int <: Pet"),
    "a union on the right": ("Cat <: Dog | Cat", "Pet <: Dog | Cat"),
    "an intersection on the right": ("Cat <: Pet & AnyRef", "Cat <: Pet & Fed"),
    "an intersection on the left": ("Fed & Cat <: Pet", "Fed & Shy <: Pet"),
    "annotations": ("Cat @unchecked <: Pet @unchecked", "Pet @unchecked <: Cat"),
    "a lower bound": ("Cat <: one.Key", "Dog <: one.Key"),
    "an upper bound": ("one.Key <: Pet", "one.Key <: Cat"),
    "lambdas": ("Up[[X] =>> Out[Cat]] <: Up[[X] =>> Out[Pet]]", "Up[[X] =>> X] <: Up[[X] =>> Pet]"),
    "eta-expansion": ("Kind[Out] <: Kind[[X] =>> Out[X]]", "Kind[Out] <: Kind[[X] =>> In[X]]"),
    "a class in a refinement": (
        "Db <: Any { type Row <: AnyRef }",
        "Db <: Any { type Row <: Pet }",
    ),
    "a type in a refinement": ("Db <: Any { type Key <: Pet }", "Db <: Any { type Key = Cat }"),
    "a val in a refinement": ("Db <: Any { val inner: AnyRef }", "Db <: Any { val inner: Pet }"),
    "a def in a refinement": ("Db <: Any { def size: AnyVal }", "Db <: Any { def size: Long }"),
    "a method": ("Db <: Any { def put(c: Cat): Pet }", "Db <: Any { def put(c: Pet): Pet }"),
    "a polymorphic method": (
        "Db <: Db { def map[B <: Pet](b: B): Pet }",
        "Db <: Db { def map[B <: Pet](b: B): Cat }",
    ),
    "a refinement on the left": ("Db { type Key = Cat } <: Db", "Db { type Key = Cat } <: Pet"),
    "recursive types": (
        "Db { type Key = this.Same } <: Db { type Key <: this.Same }",
        "Db { type Key >: this.Same } <: Db { type Key = this.Same }",
    ),
    "a path below a recursive type": (
        "refined.type <: Db { type Key = this.Same }",
        "one.type <: Db { type Key = this.Same }",
    ),
    "reduction on the left": ("Element[Cats] <: Cat", "Element[Cats] <: Dog"),
    "reduction on the right": ("Cat <: Element[Cats]", "Pet <: Element[Cats]"),
    "the bound of a match type": ("Bounded[Stuck] <: Pet", "Wider[Stuck] <: Cat"),
    "two match types": ("Bounded[Stuck] <: Wider[Stuck]", "Wider[Stuck] <: Bounded[Stuck]"),
    "by-name types": (
        "((=> Pet) => Int) <: ((=> Cat) => Int)",
        "((=> Cat) => Int) <: ((=> Pet) => Int)",
    ),
    "Null and a class": ("Null <: Out[Cat]", "Null <: Int"),
    "Null and a designator": ("Null <: name.type", "Null <: Solo.type"),
    "Null and a refinement": ("Null <: Db { type Key = this.Same }", "Null <: one.Many[Cat]"),
    "an alias of a path": ("one.type <: alias.type", "two.type <: alias.type"),
    "tuples": ("Cat *: Dog *: EmptyTuple <: (Pet, Pet)", "Cat *: EmptyTuple <: (Pet, Pet)"),
    "base type: arguments": ("Pair[Cat] <: Out[(Pet, Pet)]", "Pair[Cat] <: Out[Cat]"),
    "base type: prefix": ("cats.Inner <: Out[Cat]", "cats.Inner <: Out[Dog]"),
    "base type: meet": ("Out[Fed] & Cats <: Out[Fed & Cat]", "Out[Fed] & Cats <: Out[Shy]"),
    "base type: contravariant meet": (
        "In[Cat] & In[Dog] <: In[Cat | Dog]",
        "In[Cat] & In[Dog] <: In[Pet]",
    ),
    "base type: join": ("Element[Cats | Cats] <: Cat", "Cats | Twice <: Out[Cat]"),
    "seen from: a parameter": ("cats.Item <: Cat", "cats.Item <: Dog"),
    "seen from: this": ("inner.owner.type <: cats.type", "inner.owner.type <: one.type"),
    "member: opaque": ("Ids.Id <: Pet", "Ids.Id <: Cat"),
    "member: of a refinement": ("refined.Key <: Cat", "merged.Key <: Cat"),
    "member: merged": ("merged.Key <: Pet & (Fed | Cat)", "merged.Key <: Fed"),
    "member: of an intersection": ("both.Item <: both.Key", "both.Key <: both.Item"),
    "member: of a union": ("either.Item <: Cat", "either.Item <: Dog"),
    "member: of a recursive type": ("selfish.Key <: Cat", "selfish.Key <: Dog"),
    "member: of an applied type": ("applied.item.type <: Cat", "applied.item.type <: Dog"),
    "capture: a wildcard": (
        "Stored[Cell[Cat]] <: Pet",
        "Stored[Cell[? <: Cat]] <: Cat",
    ),
    "capture: contravariant": ("Taken[In[Cat]] <: Cat", "Taken[In[Pet]] <: Cat"),
    "capture: invariant": ("Stored[Cell[Cat]] <: Cat", "Stored[Cell[Pet]] <: Cat"),
    "capture: an abstract scrutinee": ("Element[Out[Cat]] <: Cat", "Element[Abstract] <: Cat"),
    "capture: nested": ("Deep[Out[Cats]] <: Cat", "Deep[Out[Abstract]] <: Cat"),
    "capture: an alias": ("Aliased[Cats] <: Cat", "Aliased[Cats] <: Dog"),
    "capture: an abstract constructor": (
        "Through[one.Many[Cat]] <: Cat",
        "Through[Out[Cat]] <: Cat",
    ),
    "capture: a member": ("ItemOf[Outer[Cat]] <: Cat", "ItemOf[cats.type] <: Dog"),
    "disjoint: a final class": ("Apart[Rock, Fed] <: Dog", "Apart[Cat, Fed] <: Dog"),
    "disjoint: single inheritance": ("Apart[Twice, Cat] <: Dog", "Apart[Fed, Shy] <: Dog"),
    "disjoint: sealed": ("Apart[Shape, Fed] <: Dog", "Apart[Mixed, Shy] <: Dog"),
    "disjoint: a sealed class": ("Apart[Int => Int, Lone] <: Dog", "Apart[Int => Int, Cat] <: Dog"),
    "disjoint: local children": ("Apart[Local, Rock] <: Dog", "Apart[Local, Fed] <: Dog"),
    "disjoint: a mixin": ("Apart[Bare, Rock] <: Dog", "Apart[Bare, Pet] <: Dog"),
    "disjoint: in a default": ("Apart[Given, Rock] <: Dog", "Apart[Given, Fed] <: Dog"),
    "disjoint: Nothing": ("Apart[Holds[Nothing], Rock] <: Dog", "Apart[Nothing, Pet] <: Dog"),
    "disjoint: unions": ("Apart[Rock | Dog, Cat] <: Dog", "Apart[Rock | Pet, Cat] <: Dog"),
    "disjoint: intersections": ("Apart[Fed & Dog, Cat] <: Dog", "Apart[Fed & Shy, Cat] <: Dog"),
    "disjoint: lambdas": (
        "Apart[Kind[[X] =>> Rock], Kind[[X] =>> Cat]] <: Dog",
        "Apart[Kind[[X] =>> Fed], Kind[[X] =>> Cat]] <: Dog",
    ),
    "disjoint: a class as a lambda": (
        "Apart[Kind[Out], Kind[[X] =>> Rock]] <: Dog",
        "Apart[Kind[Out], Kind[[X] =>> Fed]] <: Dog",
    ),
    "disjoint: enum values": (
        "Apart[Light.Red.type, Light.Green.type] <: Dog",
        "Apart[Light, Light.Green.type] <: Dog",
    ),
    "disjoint: literals": ("Apart[1, 2] <: Dog", "Apart[Int, 2] <: Dog"),
    "disjoint: a value and a literal": ("Apart[Suit.Club.type, 2] <: Dog", "Apart[Any, 2] <: Dog"),
    "disjoint: a value and a class": (
        "Apart[Light.Red.type, Fed] <: Dog",
        "Apart[1, AnyVal] <: Dog",
    ),
    "disjoint: a field": (
        "Apart[Holds[Rock], Holds[Cat]] <: Dog",
        "Apart[Out[Rock], Out[Cat]] <: Dog",
    ),
    "disjoint: invariance": (
        "Apart[Cell[Rock], Cell[Cat]] <: Dog",
        "Apart[Cell[Fed], Cell[Cat]] <: Dog",
    ),
    "disjoint: bounds": ("Apart[Abstract, Rock] <: Dog", "Apart[Stuck, Rock] <: Dog"),
    "disjoint: no prefixes": ("Apart[one.Row, Rock] <: Dog", "Apart[one.Row, two.Row] <: Dog"),
}


@pytest.fixture(scope="module")
def env():
    return dotlog.Env(scala="\n".join(DECLARATIONS))


def sides(query):
    depth = 0
    for at, sign in enumerate(query):
        depth += (sign in "([{") - (sign in ")]}")
        if not depth and query.startswith(" <: ", at):
            return query[:at], query[at + 4 :]
    raise AssertionError(query)


@pytest.mark.slow
@pytest.mark.parametrize("clause", CLAUSES)
def test_a_clause(env, clause):
    admitted, refused = [env.ask(query) for query in CLAUSES[clause]]
    assert dotlog.verify(admitted) and refused.verdict == "no", (str(admitted), str(refused))


@needs_scala_3
def test_the_compiler_agrees():
    counts = verdicts.compared(DECLARATIONS, [sides(q) for pair in CLAUSES.values() for q in pair])
    assert +counts == {"yes": len(CLAUSES), "no": len(CLAUSES)}
