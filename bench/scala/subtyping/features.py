"""Random questions that mix the features of Scala 3. The right side is the left one with parts
changed, so that many hold and most of the others nearly do."""

from __future__ import annotations

import random
import re
from pathlib import Path
from typing import NamedTuple

DECLARATIONS = (Path(__file__).parent / "Features.scala").read_text().splitlines()

# In a form, @ stands for a type, % for a type constructor, and ~ for a space.
_FAMILIES = [
    "Food Fruit Fig Nut Ripe Twin Twins Any AnyRef Nothing Null Matchable either.type",
    'Int 1 2 Long 1L AnyVal Singleton String "a" Char true false Boolean Ids.Id Again.Id Ids.Name',
    "Store Shop one.type two.type alias.type shop.type keyed.type Keyed[?] Singleton",
    "one.Key two.Key alias.Key shop.Key keyed.Key Store#Key Shop#Key one.key.type Int String",
    "one.Item one.Rare two.Item alias.Item shop.Item Store#Item Store#Rare Shop#Item Again.Ware",
    "one.Low one.High shop.High shop.Low Store#High Fig Fruit Food Null",
    "Light Light.Red.type Light.Green.type Tree.Tip.type Coin Heads.type Side Side.type Product",
    "EmptyTuple Tuple NonEmptyTuple Product Serializable cell.type Equals",
]
_FORMS = [
    (
        "Out[@] Both[@] In[@] Cell[@] Deep[@] Outs[@] one.Bag[@] shop.Bag[@] alias.Bag[@] "
        "Ids.Safe[@] Same[@] Or[@]"
    ),
    (
        "Out[?~<:~@] Both[?~<:~@] Both[?~>:~@] In[?~>:~@] Cell[?~<:~@] Cell[?~>:~@] Cell[@] "
        "Out[@] Deep[?~<:~@] Outs[?~<:~@] Cell[?]"
    ),
    "Tree[@] Tree.Node[@] List[@] Option[@] Some[@] Seq[@] Array[@]",
    "Elem[@] Elem[Cell[@]] Elem[Some[@]] First[(@,~Int)] Flip[@] Leaf[List[@]] Same[@]",
    (
        "Keyed[@] Store{type~Key~<:~@} Store{type~Key~>:~@} Store{val~key:~@} Store{def~key:~@} "
        "{def~get:~@} Out[@] Shop{type~Low~>:~@}"
    ),
    (
        "(@~|~@) (@~&~@) (@~|~@) (@~&~@) (@~|~@~|~@) ((@~|~@)~&~@) ((@~&~@)~|~@) "
        "(Out[@]~&~Out[@]) (In[@]~&~In[@]) (Out[@]~|~Out[@])"
    ),
    (
        "(@,~@) (@~*:~@~*:~EmptyTuple) (@~*:~Tuple) Product2[@,~@] Pair[@] (@~*:~Tuple1[@]) "
        "Arrow[@,~@]"
    ),
    "(@~=>~@) ((x:~@)~=>~@) (@~?=>~@) PartialFunction[@,~@] Function1[@,~@] ((x:~@)~=>~x.type)",
    (
        "((s:~Store)~=>~s.Key) ((s:~Shop)~=>~s.Key) ((s:~Store)~=>~s.Item) ((s:~Shop)~=>~s.Rare) "
        "(Store~=>~@) (Shop~=>~@) ((s:~Store)~=>~Out[s.High]) ((s:~Store)~=>~Cell[s.Key])"
    ),
    (
        "([T]~=>~T~=>~@) ([T]~=>~@~=>~T) ([T]~=>~T~=>~T) ([T~<:~@]~=>~T~=>~@) "
        "([T~<:~@]~=>~T~=>~T) ([T]~=>~Out[T]~=>~T) ([T]~=>~Both[T]~=>~T)"
    ),
    "Kind[%] Up[%] Down[%] Keeps[%] Comp[%,~@] Kind[?] Kind[?~<:~%]",
]
_CONSTRUCTORS = (
    "Out Both In Cell Same Outs List Seq one.Bag shop.Bag Ids.Safe Const[Fig] Const[Food] "
    "[X]~=>>~Out[X] [X]~=>>~Arrow[Fig,~X] Basket Nothing Const[Nothing] Never Below"
)


class Shape(NamedTuple):
    family: list[str]
    text: str
    parts: tuple[Shape, ...] = ()

    def __str__(self) -> str:
        parts = iter(self.parts)
        return re.sub("[@%]", lambda _: str(next(parts)), self.text).replace("~", " ")


class Questions:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def _of(self, family: list[str], depth: int, earlier: tuple[Shape, ...] = ()) -> Shape:
        text, parts = self.random.choice(family), list[Shape]()
        for mark in re.findall("[@%]", text):
            fitting = [
                candidate
                for candidate in earlier
                if ("Const[Fig]" in candidate.family) == (mark == "%")
            ]
            if fitting:
                parts.append(fitting[min(len(parts), len(fitting) - 1)])
            elif mark == "%":
                parts.append(self._of(_CONSTRUCTORS.split(), 0))
            else:
                like = parts and text.startswith("(") and self.random.random() < 0.6
                parts.append(
                    self._of(parts[0].family, depth - 1) if like else self.shape(depth - 1)
                )
        return Shape(family, text, tuple(parts))

    def shape(self, depth: int) -> Shape:
        is_leaf = depth <= 0 or self.random.random() < 0.25
        return self._of(self.random.choice(_FAMILIES if is_leaf else _FORMS).split(), depth)

    def changed(self, shape: Shape) -> Shape:
        roll = self.random.random()
        if not shape.parts:
            return shape if roll < 0.4 else self._of(shape.family, 1)
        parts = tuple(
            [self.changed(part) if self.random.random() < 0.6 else part for part in shape.parts]
        )
        if roll < 0.08 and "%" not in shape.text:
            return self.random.choice(parts)
        parts = parts[::-1] if roll > 0.9 and "%" not in shape.text else parts
        return self._of(shape.family, 1, parts) if roll < 0.65 else shape._replace(parts=parts)

    def pair(self) -> tuple[str, str]:
        left = self.shape(self.random.randint(0, 3))
        while str(right := self.changed(left)) == str(left):
            pass
        sides = [str(left), str(right)]
        self.random.shuffle(sides)
        return sides[0], sides[1]
