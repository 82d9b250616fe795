"""Places in code, each with the types that are worth comparing there."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

DECLARATIONS = [
    "trait Pet; class Dog extends Pet; class Pup extends Dog",
    "trait Db { type Key; type Row <: Pet; val next: Db }",
    "class Cell[T]",
    "enum Inv[T] { case OfDog() extends Inv[Dog]; case One extends Inv[Dog]",
    "  case Many[U](item: Inv[U]) extends Inv[List[U]]",
    "  case Bounded[U <: Dog](item: U) extends Inv[U]",
    "  case Two[L, R](left: Inv[L], right: Inv[R]) extends Inv[(L, R)] }",
    "sealed trait Out[+T]; final class LastOut extends Out[Dog]; class OpenOut extends Out[Dog]",
    "case class CaseOut(n: Int) extends Out[Dog]; case object NoOut extends Out[Nothing]",
    "case class Holds[+U](item: U) extends Out[U]; case class Fixed[U](item: U) extends Out[U]",
    "sealed trait In[-T]; final class LastIn extends In[Dog]; class OpenIn extends In[Dog]",
    "case object AnyIn extends In[Any]",
    "sealed trait Same[S, T]; case class Refl[U]() extends Same[U, U]",
    "sealed trait Below[-S, +T]; case class Step[U]() extends Below[U, U]",
]


class Place(NamedTuple):
    """Code up to the place, which opens its scopes with braces."""

    opening: str
    types: str

    @property
    def closing(self) -> str:
        return "}" * (self.opening.count("{") - self.opening.count("}"))

    @property
    def pairs(self) -> list[tuple[str, str]]:
        return [(s, t) for s, t in product(self.types.split("; "), repeat=2) if s != t]


_PATTERNS = {
    "Inv": [
        *("Inv.OfDog()", "Inv.One", "Inv.Many(x)", "Inv.Bounded(x)", "Inv.Two(x, Inv.One)"),
        *("x: Inv.Many[u]", "Inv.Many(Inv.OfDog())", "Inv.One | Inv.OfDog()", "x @ Inv.OfDog()"),
    ],
    "Out": ["x: LastOut", "x: OpenOut", "CaseOut(x)", "NoOut", "Holds(x)", "Fixed(x: Dog)"],
    "In": ["x: LastIn", "x: OpenIn", "AnyIn"],
}
_OWNERS = [
    "def run[A, B](e: {}): Unit = {{",
    "def run[A <: Pet, B >: A](e: {}): Unit = {{",
    "class Owner[A, B <: A] {{ def run(e: {}): Unit = {{",
    "trait Owner {{ type A; type B <: A; def run(e: {}): Unit = {{",
]
_IN_CASES = "A; B; Dog; Pet; Pup; List[Any]; List[Dog]; (Any, Dog); Cell[A]; Cell[Dog]; Nothing"
_OF_ONE = "A; Dog; Pet; Pup; List[Dog]; Cell[A]; Cell[Dog]"
_OF_TWO = "A; B; Dog; List[A]; List[B]; Cell[A]; Cell[B]; List[Dog]"


def _cases() -> Iterator[Place]:
    for owner, (family, patterns) in product(_OWNERS, _PATTERNS.items()):
        for argument, pattern in product(("A", "List[A]", "A | B"), patterns):
            opening = owner.format(f"{family}[{argument}]")
            yield Place(f"{opening} e match {{ case {pattern} =>", _IN_CASES)
    arguments = ["A, B", "A, Dog", "List[A], List[B]", "Cell[A], Cell[B]", "A, List[B]"]
    for owner, both, (family, pattern) in product(
        _OWNERS, arguments, [("Same", "Refl()"), ("Below", "Step()"), ("Same", "_: Refl[?]")]
    ):
        yield Place(f"{owner.format(f'{family}[{both}]')} e match {{ case {pattern} =>", _OF_TWO)


_SCOPES = [
    Place(
        "def run[A, B](a: Inv[A], b: Inv[B]): Unit = { (a, b) match { case (Inv.One, Inv.One) =>",
        _OF_TWO,
    ),
    Place(
        "def run[A, B](a: Inv[A], same: Same[A, B]): Unit = { same match { case Refl() =>"
        " a match { case Inv.OfDog() =>",
        _OF_TWO,
    ),
    Place(
        "def run(db: Db, e: Inv[db.Key]): Unit = { e match { case Inv.One =>",
        "db.Key; db.Row; Dog; Pet; db.next.Key",
    ),
    Place("def run[A](a: A): Unit = { a match { case d: Dog =>", "A; Dog; a.type; d.type; Pet"),
    Place(
        "def run[A](e: Inv[A]): Unit = { e match { case m: Inv.Many[u] =>",
        "A; u; List[u]; m.type; e.type; Inv[A]; Inv[List[u]]; m.item.type; Inv[u]",
    ),
    Place("def run(e: Any): Unit = { e match { case b: Inv.Bounded[u] =>", "u; Dog; Pet; Pup"),
    Place(
        "def run(e: Any): Unit = { e match { case b: Inv.Bounded[?] =>",
        "b.item.type; b.type; Dog; Pup; Inv[? <: Dog]; Inv[Dog]; Inv.Bounded[?]",
    ),
    Place("def run[A](e: Inv[A]): Unit = { e match { case Inv.One | Inv.Many(Inv.One) =>", _OF_ONE),
    Place("def run[A](e: Out[A]): Unit = { e match { case Holds(_) | NoOut =>", _OF_ONE),
    Place("def run[A](e: Inv[A]): Unit = { e match { case _: (Inv.OfDog | Pet) =>", _OF_ONE),
    Place("def run[A](e: Out[A | Int]): Unit = { e match { case CaseOut(_) =>", _OF_ONE),
    Place("def run[A](e: In[A & Db]): Unit = { e match { case _: LastIn =>", _OF_ONE),
    Place("def run[A](e: Inv[A]): Unit = { val Inv.OfDog() = e: @unchecked", _OF_ONE),
    Place("def run[A](e: Inv[A]): Inv[A] => Unit = { case Inv.OfDog() =>", _OF_ONE),
    Place("def run[A](e: Option[Inv[A]]): Unit = { e match { case Some(Inv.One) =>", _OF_ONE),
    Place("def run[A](e: List[Inv[A]]): Unit = { e match { case Inv.One :: _ =>", _OF_ONE),
    Place("def run[A](e: List[Inv[A]]): Unit = { e match { case List(Inv.One) =>", _OF_ONE),
    Place("def run[A](e: List[Inv[A]]): Unit = { for (case Inv.OfDog() <- e) {", _OF_ONE),
    Place("def run[A](e: Inv[A]): Unit = { e match { case Inv.One => def inner = {", _OF_ONE),
    Place("def run[A](e: Inv[A]): Unit = { e match { case Inv.One => new AnyRef {", _OF_ONE),
    Place("def run[A](using A =:= Dog): Unit = {", _OF_ONE),
    Place("class Owner[A](e: Inv[A]) { val run = e match { case Inv.One =>", _OF_ONE),
    Place("class Owner[+A] { def run(e: Out[A]) = e match { case CaseOut(_) =>", _OF_ONE),
    Place("def run[A](e: Out[A]) = e match { case CaseOut(_) =>", _OF_ONE),
    Place("class Owner[A] { object In { def run: Inv[A] => Unit = { case Inv.One =>", _OF_ONE),
    Place("class Own[A] { def f(e: Inv[A]) = { def g: Unit = e match { case Inv.One =>", _OF_ONE),
    Place(
        "enum Own[A] { case Only() extends Own[Dog]; def run: Unit = this match { case Only() =>",
        _OF_ONE,
    ),
    Place("extension [A](e: Inv[A]) def run: Unit = e match { case Inv.One =>", _OF_ONE),
    Place("val run = [A] => (e: Inv[A]) => e match { case Inv.One =>", _OF_ONE),
    Place(
        "object Ids { opaque type Id = Dog; def run(same: Ids.type, again: same.type): Unit = {",
        "Id; same.Id; again.Id; Dog",
    ),
    Place(
        "def run[A](e: Out[A]): Unit = { e match { case whole @ Holds(item) =>",
        "A; item.type; whole.type; Out[A]; Holds[A]; e.type; Holds[Any]",
    ),
    Place(
        "def run[F[_], A](e: Same[F[A], List[Dog]]): Unit = { e match { case Refl() =>",
        "F[A]; List[Dog]; A; Dog; F[Dog]; List[A]",
    ),
    Place(
        "def run(db: Db): Unit = { val same: db.type = db; val other: Db = db; val guess = db",
        "db.Key; same.Key; other.Key; db.type; same.type; other.type; Db#Key; db.Row; Pet; Db",
    ),
    Place(
        "def run(db: Db { type Key = Dog }, two: Db): Unit = { import db.*; import two.Key as K",
        "Key; K; Row; Dog; db.Row; two.Key; next.Key; db.next.Key",
    ),
    Place(
        "trait Shop { self: Db => type Own <: Key; class Inner",
        "Own; Key; this.type; self.type; Db; Shop; Row; Pet; Shop#Inner; Inner; self.Key; Db#Key",
    ),
    Place(
        "class Outer extends Db { type Key = Dog; val next: Outer = this; class Inner extends Db {"
        " type Key = Pup; val next: Db = this",
        "Key; Outer.this.Key; Row; Outer.this.Row; next.Key; Outer.this.next.Key; Inner; Dog;"
        " this.type; Outer#Inner; Outer.this.next.Inner",
    ),
    Place(
        "object Ids { opaque type Id <: Pet = Dog; opaque type Bag[T] = List[T]; class Nested {",
        "Id; Ids.Id; Dog; Pet; Pup; Bag[Id]; List[Dog]; Ids.Bag[Pet]; Cell[Id]; Cell[Dog]",
    ),
    Place(
        "object Ids { opaque type Id <: Pet = Dog; opaque type Bag[T] = List[T] }; import Ids.*",
        "Id; Dog; Pet; Pup; Bag[Id]; Bag[Pet]; List[Dog]; Cell[Id]; Cell[Dog]",
    ),
    Place(
        "class Ids { opaque type Id = Dog; def run(other: Ids, same: this.type): Unit = {",
        "Id; other.Id; same.Id; Dog; Ids#Id; this.Id",
    ),
    Place(
        "extension [A <: Pet](db: Db { type Key = A }) def run[B >: A](using two: Db): Unit = {",
        "A; B; db.Key; two.Key; Pet; db.Row; two.type; Db",
    ),
    Place(
        "val run: (d: Db) => d.Key => Unit = (db: Db) => (key: db.Key) => { type Pet = db.Row",
        "key.type; db.Key; Pet; db.Row; Dog; db.type",
    ),
    Place(
        "class Shop[+A <: Pet, -B](val db: Db, spare: Db) { private type Own = db.Key",
        "A; B; Pet; Own; db.Key; this.db.Key; spare.Key; this.type; Shop[Pet, B]; Shop[A, Nothing]",
    ),
]

PLACES = [*_cases(), *_SCOPES]
