"""Proposes chains of calls: forward from the values at hand, and last a step to the goal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from dotlog.languages.scala.compiled.index import is_view
from dotlog.languages.scala.compiled.sketches import BLANK, Member, Sketch, names_in, simple_name
from dotlog.languages.scala.components.behaviour import is_listed
from dotlog.languages.scala.components.calls import Caller, Offer, Part
from dotlog.languages.scala.components.catalogue import seen
from dotlog.languages.scala.components.fitting import ROOTS, Fitter, solved
from dotlog.languages.scala.components.writing import Writer
from dotlog.languages.scala.declarations import Declaration
from dotlog_engine.runs import Budget

# So many static methods take a String or an Int that only a goal can choose among them.
_MOST_TAKERS = 120
_MOST_STEPS = 150
_EVERYDAY_JAVA = ("java.lang.String", "java.lang.Object", "java.lang.Throwable")


class Chains:
    """`functions` are those in scope, each with the text that names it for a holder. `may_use`
    says whether a declaration of a source may be called."""

    def __init__(
        self,
        writer: Writer,
        values: Sequence[Part],
        functions: Sequence[Member],
        may_use: Callable[[Declaration], bool],
        budget: Budget,
    ) -> None:
        self.writer, self.catalogue, self.budget = writer, writer.catalogue, budget
        self.fitter, self.values, self.functions = Fitter(self.catalogue), values, functions
        self.may_use = may_use
        self.caller = Caller(self.fitter, values, lambda *_: ())
        self._filed: dict[tuple[str, str], list[Member]] = {}
        self._found_literals: dict[tuple[Sketch, Sketch], list[Part]] = {}
        self._steps: dict[int, list[Part]] = {0: list(values)}

    def prepare(self, goal: Sketch) -> None:
        names = {name for one in (goal, *[v.sketch for v in self.values]) for name in names_in(one)}
        if any(name.startswith("java.") and name not in _EVERYDAY_JAVA for name in names):
            self.catalogue.open_jdk()

    def filed(self, word: str, name: str) -> list[Member]:
        if (word, name) not in self._filed:
            own = self.catalogue.filed(word, name)
            self._filed[word, name] = list(filter(self._is_usable, own))
        return self._filed[word, name]

    def _is_usable(self, member: Member) -> bool:
        one = self.catalogue.sources.get((member.owner, member.name))
        is_allowed = one is None or one.origin.kind != "source" or self.may_use(one)
        return is_allowed and not is_listed("unlisted", member.owner, member.name)

    def _may_give(self, result: Sketch, goal: Sketch | None) -> bool:
        if goal is None or result[0][:1] in "?!" or goal[0] in (*ROOTS, ""):
            return True
        return self.fitter.extends(result[0], goal[0])

    def _own(self, sketch: Sketch, goal: Sketch | None) -> Iterator[Member]:
        bases = self.fitter.bases(sketch)
        meanings = {name: self.fitter.meanings(base, sketch) for name, base in bases.items()}
        for one in self.fitter.members(next(iter(bases))):
            own = meanings.get(one.owner, {})
            head = own.get(one.result[0], one.result)
            if self._may_give(head, goal) and self._is_usable(one):
                yield seen(one, own)

    def offers(self, part: Part, goal: Sketch | None = None) -> Iterator[Offer]:
        """Its members, and those that a conversion or an extension adds."""
        bases = self.fitter.bases(part.sketch)
        for one in self._own(part.sketch, goal):
            yield Offer(one, part, None, 2 * (one.owner in ROOTS))
        names = {one.name for one in self.fitter.members(next(iter(bases)))}
        views = [view for name in (*bases, "?") for view in self.filed("views", name)]
        for view in views:
            formal = view.lists[0][0]
            # What fits any class is imported only for the one call on a value.
            is_worth_an_import = formal[0][0] != "?" or goal and part.text and len(formal) > 1
            if not is_worth_an_import and not self.writer.is_in_scope(view):
                continue
            known = self.fitter.below(part.sketch, formal, {})
            if known is None or not self.caller.may_convert(view, known):
                continue
            loose = 2 if formal[0][0] == "?" else self.caller.looseness(part.sketch, formal)
            if "extension" in view.flags:
                added = [seen(view._replace(lists=view.lists[1:]), known)]
            elif (result := solved(view.result, known)) != BLANK:
                added = [one for one in self._own(result, goal) if one.owner not in ROOTS]
            else:
                added = []
            added = [one for one in added if one.name not in names]
            names |= {one.name for one in added} if self.writer.is_in_scope(view) else set()
            yield from [Offer(one, part, view, loose) for one in added]

    def statics(self, goal: Sketch) -> Iterator[Offer]:
        name = self.fitter.plain(goal)[0]
        own = self._own((f"{name}$",), goal) if name[:1] and "@" not in name else ()
        made = [one._replace(holders=(f"{name}$",)) for one in own if one.owner not in ROOTS]
        filed = [one for one in self.filed("gives", name) if one.owner != f"{name}$" or not made]
        for one in (*self.functions, *made, *filed):
            if (
                self._may_give(one.result, goal)
                and not is_view(one)
                and "implicit" not in one.flags
            ):
                yield Offer(
                    one,
                    looseness=1 + (one.owner.removesuffix("$") != name) - ("in scope" in one.flags),
                )

    def _takers(self, part: Part) -> list[Offer]:
        own = [self.filed("takes", name) for name in self.fitter.bases(part.sketch)]
        few = [one for ones in own if len(ones) <= _MOST_TAKERS for one in ones]
        return [Offer(one, looseness=1) for one in dict.fromkeys([*self.functions, *few])]

    def _called(
        self, offers: Iterable[Offer], goal: Sketch | None, extra: Sequence[Part] = ()
    ) -> Iterator[Part]:
        self.budget.check()
        return (part for one in offers for part in self.caller.calls(one, goal, extra))

    def _literals(self, given: Sketch, goal: Sketch) -> list[Part]:
        """The functions whose body is one call, and uses the parameter."""
        if (given, goal) not in self._found_literals:
            self._found_literals[given, goal] = found = list[Part]()
            bit = 1 << len(self.values)
            own = Part(given, uses=bit)
            caller = self.caller
            offers = [*self.statics(goal), *[o for v in self.values for o in self.offers(v, goal)]]
            bodies = [part for one in self.offers(own, goal) for part in caller.calls(one, goal)]
            bodies += [part for one in offers for part in caller.calls(one, goal, [own])]
            bodies = [one for one in bodies if not self.writer.imports(one)]
            for body in sorted(bodies, key=self.order) if given != goal else ():
                is_a_test = goal == ("scala.Boolean",) and body.uses == bit
                if not is_a_test and sum(one.uses == body.uses - bit for one in found) < 2:
                    sketch = ("scala.Function1", given, body.sketch)
                    rest = body._replace(member=None, receiver=None, view=None, givens=())
                    rest = rest._replace(sketch=sketch, uses=body.uses - bit)
                    found.append(rest._replace(arguments=(body,), parameter=own))
        return self._found_literals[given, goal]

    def order(self, part: Part) -> tuple[object, ...]:
        is_named_so = part.member and part.member.name == f"to{simple_name(part.sketch[0])}"
        imports = len(self.writer.imports(part))
        return bool(part.caution), part.size, imports, not is_named_so, part.looseness

    def steps(self, size: int) -> list[Part]:
        """The best chain of this many calls for each sketch, and for each set of values used."""
        if size not in self._steps:
            earlier = {(p.sketch, p.uses) for n in range(size) for p in self.steps(n)}
            found: dict[tuple[Sketch, int], list[Part]] = {}
            for one in [one for one in self.steps(size - 1) if one.uses]:
                own = [offer for offer in self.offers(one) if offer.member.owner not in ROOTS]
                taken = self._called(self._takers(one), None, [one]) if size == 1 else ()
                for part in (*self._called(own, None), *taken):
                    if (part.sketch, part.uses) not in earlier:
                        found.setdefault((part.sketch, part.uses), []).append(part)
            best = [
                one for own in found.values() for one in sorted(own, key=self.order)[: 3 - size]
            ]
            best.sort(key=lambda one: (-one.uses.bit_count(), self.order(one)))
            self._steps[size] = best[:_MOST_STEPS]
        return self._steps[size]

    def ending(self, goal: Sketch, size: int, needed: int = 0) -> list[Part]:
        """Those whose last call takes a chain of `size` calls, with the `needed` values. One that
        is a fit already is not padded."""
        goal = self.fitter.plain(goal)
        before = [
            p for p in self.steps(size) if not size or self.fitter.below(p.sketch, goal, {}) is None
        ]
        before = [one for one in before if one.uses & needed == needed]
        found = [part for one in before for part in self._called(self.offers(one, goal), goal)]
        others = list(self.statics(goal))
        if size == 1:
            # A function whose body is a call counts as one.
            caller = Caller(self.fitter, self.values, self._literals)
            own = [offer for one in self.values if one.uses for offer in self.offers(one, goal)]
            found += [part for one in own for part in caller.calls(one, goal) if part.size > 1]
        if size:
            others += [offer for one in self.values for offer in self.offers(one, goal)]
        else:
            for one in [one for one in self.values if one.uses]:
                open_ended = [o for o in self._takers(one) if o.member.result[0][:1] == "?"]
                found += self._called(open_ended, goal, [one])
        return found + list(self._called(others, goal, before * bool(size))) * bool(
            before or not size
        )
