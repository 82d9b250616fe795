"""The ways to call one member with the parts that are at hand."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from dotlog.languages.scala.compiled.sketches import BLANK, NOTHING, Member, Sketch, names_in
from dotlog.languages.scala.components.behaviour import caution
from dotlog.languages.scala.components.fitting import ROOTS, Fitter, Solution, solved
from dotlog_engine.terms import Value

_FUNCTION = "scala.Function1"
_EVIDENCE = (_FUNCTION, "scala.<:<", "scala.=:=")
_MOST_ARGUMENTS = 4


class Part(NamedTuple):
    """An expression: a value with its `text`, a call of `member`, or a function of `parameter`.

    `uses` has a bit for each value that an answer should use. `looseness` counts the places where
    a type only conforms. `view` is the conversion or the extension that offers the member.
    """

    sketch: Sketch
    text: str = ""
    uses: int = 0
    size: int = 0
    looseness: int = 0
    caution: str | None = None
    member: Member | None = None
    receiver: Part | None = None
    arguments: tuple[Part, ...] = ()
    givens: tuple[Part, ...] = ()
    view: Member | None = None
    parameter: Part | None = None
    # Of a value: its type, and whether the compiler passes it unasked.
    declared: Value = "any"
    is_given: bool = False

    def parts(self) -> Iterator[Part]:
        yield self
        for one in filter(None, (self.receiver, *self.arguments)):
            yield from one.parts()


class Offer(NamedTuple):
    """A member as it is seen from its receiver, if it has one."""

    member: Member
    receiver: Part | None = None
    view: Member | None = None
    looseness: int = 0


def sought_givens(part: Part) -> int:
    """How many instances the compiler must find for it."""
    own = [one for call in part.parts() if call.member for one in call.member.givens]
    return sum(one[0] not in _EVIDENCE for one in own)


def is_open(sketch: Sketch) -> bool:
    return any(name[:1] == "?" for name in names_in(sketch))


def _is_grounded(offer: Offer, formals: Sequence[Sketch]) -> bool:
    """A result whose type only the goal decides is conjured, as by a cast. A static member may
    leave a part open, as `Left(e)` does; but one that takes anything is no use of a value."""
    member = offer.member
    if not offer.receiver and any(one[0] in ROOTS or NOTHING in one for one in formals):
        return False
    free = {name for name, lower, _ in member.parameters if lower in (BLANK, NOTHING)}
    free &= {*names_in(member.result)} if offer.receiver else {member.result[0]}
    evidence = [one for one in member.givens if one[0] in _EVIDENCE]
    return not free or free <= {name for one in (*formals, *evidence) for name in names_in(one)}


class Caller:
    """`functions` proposes the function literals from one sketch to another."""

    def __init__(
        self,
        fitter: Fitter,
        values: Sequence[Part],
        functions: Callable[[Sketch, Sketch], Sequence[Part]],
    ) -> None:
        self.fitter, self.values, self.functions = fitter, values, functions

    def calls(
        self, offer: Offer, goal: Sketch | None, extra: Sequence[Part] = ()
    ) -> Iterator[Part]:
        """With `extra` parts, one of them is an argument."""
        member, known = offer.member, Solution()
        formals = [one for values in member.lists for one in values]
        found = self.fitter.below(member.result, goal, known) if goal else known
        if found is None or len(formals) > _MOST_ARGUMENTS or not _is_grounded(offer, formals):
            return
        for name, lower, _ in member.parameters:
            if found is not None and lower not in (BLANK, NOTHING):
                found = self.fitter.below(lower, (name,), found)
        if found is None:
            return
        order = sorted(range(len(formals)), key=lambda n: "Function" in formals[n][0])
        start = offer.receiver.uses if offer.receiver else 0
        slots = [formals[n] for n in order]
        for given, known in self._passed(slots, found, start, extra, goal is not None):
            arguments = [given[order.index(n)] for n in range(len(formals))]
            if part := self._completed(offer, arguments, known, goal):
                yield part

    def _passed(
        self,
        formals: list[Sketch],
        known: Solution,
        used: int,
        extra: Sequence[Part],
        is_last: bool,
    ) -> Iterator[tuple[list[Part], Solution]]:
        if not formals:
            yield from [([], known)] * (not extra)
            return
        formal = self.fitter.plain(solved(formals[0], known))
        choices = [*extra, *(self.values if formals[1:] or not extra else ())]
        if formal[0] == _FUNCTION and len(formal) == 3 and not is_open(formal[1]) and not extra:
            if formals[0][2:] and len(formals[0][2]) > 1 and formals[0][2][0][:1] != "?":
                own = Part(formal[1])
                same = Part((*formal[:2], formal[1]), looseness=1, arguments=(own,), parameter=own)
                choices.append(same)
            if is_last and not is_open(formal[2]) and formal[1] != NOTHING:
                choices += self.functions(formal[1], formal[2])
        for number, one in enumerate(choices):
            found = None if one.uses & used else self._fitted(one, formal, known)
            if found is not None:
                others = () if number < len(extra) else extra
                for later, last in self._passed(
                    formals[1:], found, used | one.uses, others, is_last
                ):
                    yield [one, *later], last

    def _fitted(self, part: Part, formal: Sketch, known: Solution) -> Solution | None:
        """A List or a Map is a function to the compiler, but one that may throw."""
        if formal[0] == _FUNCTION and self.fitter.extends(part.sketch[0], "scala.PartialFunction"):
            return None
        return self.fitter.below(part.sketch, formal, known) if formal != BLANK else None

    def looseness(self, actual: Sketch, formal: Sketch) -> int:
        own, other = self.fitter.plain(actual)[0], self.fitter.plain(formal)[0]
        return 0 if own == other else 3 if other in ROOTS else 1

    def _given(
        self, wanted: Sketch, used: int, known: Solution
    ) -> tuple[list[Part], Solution] | None:
        """A value at hand is passed; all else is left to the compiler's search."""
        wanted = self.fitter.plain(solved(wanted, known))
        if wanted[0] in _EVIDENCE and len(wanted) == 3:
            found = self.fitter.below(wanted[1], wanted[2], known)
            return None if found is None else ([], found)
        for one in self.values:
            if not one.uses & used and (found := self._fitted(one, wanted, known)) is not None:
                return [one], found
        is_sought = len(wanted) != 2 or wanted[1][0][:1] in "?" or self.fitter.has_instance(wanted)
        return ([], known) if is_sought else None

    def may_convert(self, view: Member, known: Solution) -> bool:
        return all(self._given(one, 0, known) for one in view.givens)

    def _completed(
        self, offer: Offer, arguments: list[Part], known: Solution, goal: Sketch | None
    ) -> Part | None:
        member, givens = offer.member, list[Part]()
        parts = [*filter(None, [offer.receiver]), *arguments]
        for wanted in member.givens:
            if (row := self._given(wanted, sum(one.uses for one in parts + givens), known)) is None:
                return None
            givens, known = givens + row[0], row[1]
        for name, _, upper in member.parameters:
            own, bound = solved((name,), known), self.fitter.plain(upper)[0]
            is_bounded = own[0][:1] not in "?" and bound[:1] not in "?" and bound not in ROOTS
            if is_bounded and own != NOTHING and not self.fitter.extends(own[0], bound):
                return None
        formals = [one for values in member.lists for one in values]
        result = self.fitter.plain(solved(member.result, known))
        if result in (BLANK, NOTHING) or result[0][0] == "?":
            return None
        loose = [self.looseness(a.sketch, f) for a, f in zip(arguments, formals, strict=True)]
        classes = list(self.fitter.bases(offer.receiver.sketch)) if offer.receiver else []
        loose += [offer.looseness, self.looseness(result, goal) if goal else 0]
        return Part(
            solved(result, {name: NOTHING for name, _, _ in member.parameters}),
            "",
            sum(one.uses for one in parts + givens),
            1 + sum(one.size for one in parts),
            sum(loose) + sum(one.looseness for one in parts),
            caution(member, classes) or next((one.caution for one in parts if one.caution), None),
            member,
            offer.receiver,
            tuple(arguments),
            tuple(givens),
            offer.view,
        )
