"""Words for why a claim of a defined calculus fails, and where the time of an `unknown` went."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.showing.goals import GoalReading
from dotlog.core.defining.solving import Need
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars.hints import Hints
from dotlog.core.grammars.nodes import bindings_of, constructor_and_parts, listed, node, rewritten
from dotlog.core.grammars.parsing import Query
from dotlog.core.grammars.printing import Printer
from dotlog.core.rendering.rules import ASCII
from dotlog_engine.terms import Term, Value, make
from dotlog_engine.trees import Struct, Var

_LONGEST_GOAL = 160


def _with_contexts(picture: Value) -> Value:
    """The search pictures a context that has an unknown as `listed`."""
    return rewritten(picture, lambda t: make("bind", *t.args) if t.functor == "listed" else None)


class Teller:
    """It follows a chain of goals, and keeps the names of their variables."""

    def __init__(self, definition: Definition, query: Query) -> None:
        self.definition, self.query = definition, query
        hints = Hints({**query.assumed_binders, **query.binders})
        self.printer = Printer(definition.grammar, query.context.names, hints)

    def told(
        self, chain: Sequence[tuple[Need, list[Need]]]
    ) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The failing goals and last their cause; and what the other rules that matched need."""
        context, claim = self.query.context.value, self.query.claim
        goals, others = [self.printer.unchecked(claim)], list[str]()
        cause, rule = "no rule concludes that", ""
        for need, alternatives in chain:
            rule = need.clause.rule or rule
            for other in alternatives if need.clause.rule else ():
                needed = self._aside()._needed(other, context, claim)
                shown = self.printer.unchecked(claim)
                others.append(f"for {shown}, {other.clause.rule} needs {needed}")
            if need.goal.is_each:
                # Unless the next links find an element at fault, the lists do not match.
                if need.goal.name != need.clause.head.name:
                    cause = f"{rule} needs {self._lists(need)} to match, element for element"
                continue
            needed = self._needed(need, context, claim)
            if need.goal.kind != "premise":
                cause = f"{rule} needs {needed}"
                break
            goal = _with_contexts(need.context), node(need.goal.name, need.parts)
            if goal == (context, claim):
                cause = f"{rule} needs that very judgement"
                break
            goals.append(f"{needed} (for {rule})")
            cause, (context, claim) = "no rule concludes that", goal
        kept = goals[1:][-strategy("explaining")["goals"] :]
        return (goals[0], *kept, cause), tuple(others)

    def costly(self, samples: Counter[tuple[Value, Value]]) -> list[str]:
        """The goals of the judgements that the search was most often seen to work on."""
        limits, counts = strategy("sampling"), Counter[str]()
        for (_, claim), count in samples.items():
            name, parts = constructor_and_parts(claim)
            if (name, len(parts)) in self.definition.judgements:
                counts[self._aside().printer.unchecked(_with_contexts(claim))] += count
        common = counts.most_common(limits["named"])
        large = [text for text, count in common if count >= limits["share"] * counts.total()]
        texts = large or [text for text, _ in common]
        return [
            text if len(text) <= _LONGEST_GOAL else f"{text[:_LONGEST_GOAL]}..." for text in texts
        ]

    def _aside(self) -> Teller:
        other = Teller(self.definition, self.query)
        other.printer = Printer(self.definition.grammar, self.printer.names, self.printer.hints)
        return other

    def _needed(self, need: Need, outer: Value, conclusion: Value) -> str:
        context, parts = _with_contexts(need.context), [*map(_with_contexts, need.parts)]
        self._name_new_variables(context, conclusion)
        if need.goal.is_each:
            return f"a condition on each element of {self._lists(need)}"
        if need.goal.kind != "premise":
            return self._condition(need, parts)
        before, entries = bindings_of(outer), self.printer.entries(context)
        is_extension = bindings_of(context)[: len(before)] == before
        shown = ", ".join(entries[len(before) :] if is_extension else entries)
        claim = self.printer.unchecked(node(need.goal.name, parts))
        return claim if is_extension and not shown else f"{shown} |- {claim}".strip()

    def _lists(self, need: Need) -> str:
        """Those that an `each` goes through. They are empty in the first clause of its helper."""
        last = next(c.head for c in self.definition.clauses if c.head.key == need.goal.key)
        pairs = zip(last.parts, need.parts, strict=True)
        lists = [part for pattern, part in pairs if not isinstance(pattern, Var)]
        if self.definition.grammar.has_free_variables:
            from dotlog.core.defining.ott.showing.conditions import list_text

            return " and ".join([list_text(part, self.printer) for part in lists])
        return " and ".join([self.printer.unchecked(_with_contexts(part), "") for part in lists])

    def _name_new_variables(self, context: Value, conclusion: Value) -> None:
        """After the binders of the conclusion."""
        hints = self.printer.hints
        wishes = iter(
            [name for part in constructor_and_parts(conclusion)[1] for name in hints.get(part, ())]
        )
        for number, entry in bindings_of(context):
            if number not in self.printer.names:
                self.printer.name(number, entry, next(wishes, ""))

    def _condition(self, need: Need, parts: list[Value]) -> str:
        goal, grammar = need.goal, self.definition.grammar
        if grammar.has_free_variables:
            from dotlog.core.defining.ott.showing.conditions import condition

            return condition(need.clause, goal, parts, self.printer)
        if goal.kind == "binds":
            entry = self.printer.entry(parts[2], self.printer.unchecked(parts[1], ""))
            return f"an entry {entry} in the context"
        written, names = goal.written, goal.parts
        if getattr(written, "name", "") == "set of":
            members = ", ".join([self.printer.unchecked(part, "") for part in listed(parts[0])[0]])
            return f"{{{members}}} = {self.printer.unchecked(parts[1], '')}"
        if isinstance(written, Struct) and written.args == goal.parts and parts:
            names = tuple([Var(f"part {number}") for number in range(len(parts))])
            written = replace(written, args=names)
        pairs = zip(names, parts, strict=False)
        values = {name: self._shown(part) for name, part in pairs if isinstance(name, Var)}
        return GoalReading(grammar, values, self.printer).goal(written).translate(ASCII)

    def _shown(self, part: Value) -> Value:
        """Among other arguments, a context needs brackets."""
        if isinstance(part, Term) and part.functor == "bind":
            return make("meta", f"({', '.join(self.printer.entries(part))})")
        is_constant = ("empty", 0) in self.definition.grammar.constructors()
        return make("meta", "()") if part == "empty" and not is_constant else part
