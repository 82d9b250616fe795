"""Guesses whether one sketch fits another, and what members a sketch has. A wrong guess costs
only a proposal that the rules refuse."""

from __future__ import annotations

from typing import TypeAlias

from dotlog.languages.scala.compiled.sketches import ANY, BLANK, NOTHING, SELF, Member, Sketch
from dotlog.languages.scala.compiled.sketches import substituted as with_meanings
from dotlog.languages.scala.components.catalogue import Catalogue

Solution: TypeAlias = dict[str, Sketch]
ROOTS = (ANY[0], "java.lang.Object")
_MOST_ANCESTORS = 200


class Fitter:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue, self.plain = catalogue, catalogue.plain
        self._bases: dict[Sketch, dict[str, Sketch]] = {}
        self._members: dict[str, list[Member]] = {}
        self._instances: dict[tuple[str, str], bool] = {}

    def bases(self, sketch: Sketch) -> dict[str, Sketch]:
        """What it is as an instance of each class that it extends, the nearest first."""
        if sketch not in self._bases:
            own = self.plain(sketch)
            found = self._bases[sketch] = {own[0]: own}
            for one in (waiting := [own]):
                for parent in self.catalogue.outline(one[0]).parents[::-1]:
                    base = self.plain(with_meanings(parent, self.meanings(one, own)))
                    if base[0] not in found and len(found) < _MOST_ANCESTORS:
                        found[base[0]] = base
                        waiting.append(base)
        return self._bases[sketch]

    def meanings(self, base: Sketch, itself: Sketch) -> Solution:
        names = self.catalogue.outline(base[0]).parameters
        return (
            dict.fromkeys(names, BLANK)
            | dict(zip(names, base[1:], strict=False))
            | {SELF[0]: itself}
        )

    def extends(self, name: str, other: str) -> bool:
        return other in self.bases((name,))

    def members(self, name: str) -> list[Member]:
        """Also the inherited ones, each as its own class declares it."""
        if name not in self._members:
            own = self.bases((name,))
            found: dict[object, Member] = {}
            for owner in sorted([*own, ANY[0]], key=lambda one: -len(self.bases((one,)))):
                for member in self.catalogue.members(owner):
                    heads = [
                        one[0] if one[0][:1] not in "?!" else ""
                        for values in member.lists
                        for one in values
                    ]
                    found.setdefault((member.name, len(member.parameters), *heads), member)
            self._members[name] = [one for one in found.values() if one.result != BLANK]
        return self._members[name]

    def has_instance(self, wanted: Sketch) -> bool:
        """Whether a companion or a source seems to have a given of this type class."""
        name, subject = wanted[0], self.plain(wanted[1])[0]

        def is_one(member: Member) -> bool:
            if "implicit" not in member.flags:
                return False
            # Of an intersection, a sketch has only the first part.
            base = self.bases(member.result).get(name, member.result * ("joined" in member.flags))
            own = self.plain(base[1])[0] if base[1:] else ""
            is_derived = own[:1] == "?" and all(map(is_met, member.givens))
            return own == subject or is_derived

        def is_met(condition: Sketch) -> bool:
            if (own := self.plain(condition))[0] == "scala.Function1" and len(own) == 3:
                return self.extends(subject, own[2][0])
            return len(own) == 2 and self.has_instance((own[0], (subject,)))

        if (name, subject) not in self._instances:
            self._instances[name, subject] = name == "scala.reflect.ClassTag"
            homes = [*self.bases((name,)), *self.bases((subject,))]
            own = [one for home in homes for one in self.members(f"{home}$")]
            is_users = any(self.catalogue.is_of_a_source(one) for one in (name, subject))
            self._instances[name, subject] |= is_users or any(map(is_one, own))
        return self._instances[name, subject]

    def below(self, sub: Sketch, above: Sketch, known: Solution) -> Solution | None:
        """What the variables stand for then."""
        sub, above = _known(sub, known), _known(above, known)
        if sub == above or not sub[0] or not above[0]:
            return known
        if above[0][0] == "?" or sub[0][0] == "?":
            return self._bound(sub, above, known)
        above = self.plain(above)
        if above[0] in ROOTS or sub == NOTHING:
            return known
        if (base := self.bases(sub).get(above[0])) is None:
            return None
        found: Solution | None = known
        variances = self.catalogue.outline(above[0]).variances
        for variance, own, other in zip(variances, base[1:], above[1:], strict=False):
            if found is not None and variance != "contra":
                found = self.below(own, other, found)
            if found is not None and variance != "co":
                found = self.below(other, own, found)
        return found

    def _bound(self, sub: Sketch, above: Sketch, known: Solution) -> Solution | None:
        variable, other = (above, sub) if above[0][0] == "?" else (sub, above)
        if len(variable) == 1:
            is_circular = other[0][0] == "?" or variable[0] in str(other)
            return known if is_circular else known | {variable[0]: other}
        other, count = self.plain(other), len(variable) - 1
        if len(other) <= count:
            return None
        found: Solution | None = (
            known if other[0][0] == "?" else known | {variable[0]: other[:-count]}
        )
        for pair in zip(other[-count:], variable[1:], strict=True):
            if found is not None:
                found = self.below(*(pair if variable is above else pair[::-1]), found)
        return found


def _known(sketch: Sketch, known: Solution) -> Sketch:
    return (*known[sketch[0]], *sketch[1:]) if sketch[0] in known else sketch


def solved(sketch: Sketch, known: Solution) -> Sketch:
    """A variable may stand for a sketch that has others."""
    return with_meanings(with_meanings(sketch, known), known)
