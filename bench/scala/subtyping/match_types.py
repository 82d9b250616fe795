"""Some patterns against some scrutinees: where a match type reduces, and to what."""

from itertools import product

_CLASSES = [
    "class Pet; class Dog extends Pet; final class Rock; class Tool",
    "trait Named; trait Tame extends Pet; trait Calm extends Tame; trait Sharp extends Tool",
    "sealed trait Sign; case class Plus() extends Sign; case object Minus extends Sign",
    "enum Way { case Up, Down; case By(n: Int) }",
    "class Inv[A]; class Co[+A]; class Con[-A]; case class Box[+A](a: A); val rex: Dog = ???",
    "object Lib { opaque type Id <: Pet = Dog; type Open; type Pup <: Dog }",
]
_TYPES = (
    "Pet Named Rock Tool Calm Sharp Sign Plus Minus.type Way.Up.type Way.By Inv[Pet] Inv[?] "
    "Co[Dog] Con[Dog] Box[Rock] Box[Any] 1 Int Null Nothing AnyRef AnyVal Matchable Singleton "
    "(Pet|Rock) (Pet&Named) Lib.Id Lib.Open rex.type EmptyTuple Tuple (Any,Int) Array[Int]"
)
_CAPTURING = "Box[a] Inv[a] (a,b) (h*:t) (Int,b) Box[Box[a]] (a=>b)"
_OTHERS = (
    "Dog Way Way.Down.type Inv[Dog] Inv[Nothing] Box[Dog] Box[Nothing] 2 String Lib.Pup Any "
    "(Int,Int) (Nothing,Int) (Int,Nothing) Array[Long]"
)
_PATTERNS = f"{_TYPES} {_CAPTURING}".split()

DECLARATIONS = _CLASSES + [
    f"type M{n}[T] = T match {{ case {pattern} => Int; case _ => String }}"
    for n, pattern in enumerate(_PATTERNS)
]
PAIRS = [
    (f"M{n}[{scrutinee}]", result)
    for n, scrutinee, result in product(
        range(len(_PATTERNS)), f"{_TYPES} {_OTHERS}".split(), ("Int", "String")
    )
]
