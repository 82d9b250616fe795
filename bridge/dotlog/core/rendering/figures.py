"""A calculus as a paper's figure has it: the grammar, the functions, and each judgement's rules."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from dotlog.core.rendering.rules import Shown


class Production(NamedTuple):
    """`variables` are the letters that stand for the sort."""

    sort: str
    variables: str
    alternatives: tuple[str, ...]

    def text(self) -> str:
        start = f"{self.sort} {self.variables}".rstrip()
        return f"{start} ::= " + f"\n{' ' * len(start)}   | ".join(self.alternatives)


class Equation(NamedTuple):
    left: str
    right: str
    conditions: tuple[str, ...] = ()

    def text(self) -> str:
        conditions = f"    if {', '.join(self.conditions)}" if self.conditions else ""
        return f"{self.left} = {self.right}{conditions}"


class Figure(NamedTuple):
    """`predicates` has the clauses of the helpers, as rules without names.

    `tokens` has the TeX of each token of the grammar, or "" for the default. Where a figure is made
    to be typeset, its texts may hold pieces of TeX, which need the `preamble`.
    """

    title: str
    rules: Mapping[str, Shown]
    grammar: tuple[Production, ...] = ()
    functions: tuple[tuple[Equation, ...], ...] = ()
    predicates: tuple[Shown, ...] = ()
    conjectures: tuple[str, ...] = ()
    tokens: Mapping[str, str] | None = None
    preamble: str = ""
    # The lines that end a listing, such as which judgements run.
    remarks: tuple[str, ...] = ()
    # For each judgement, the query that has a `?` for every part.
    questions: tuple[str, ...] = ()

    def listing(self, ascii: bool) -> Iterator[str]:
        """The title and the rules, as text."""
        yield f"// {self.title}" + ("" if self.rules else ": no rule")
        yield from [(rule.ascii() if ascii else rule).text() for rule in self.rules.values()]
        yield from ["\n".join([f"// {line}" for line in self.remarks])] if self.remarks else []

    def only(self, names: Collection[str], title: str | None = None) -> Figure:
        """These rules, and nothing else."""
        rules = {name: rule for name, rule in self.rules.items() if name in names}
        return self._replace(
            title=title or self.title,
            rules=rules,
            grammar=(),
            functions=(),
            predicates=(),
            remarks=(),
        )

    def judgements(self) -> dict[str, dict[str, Shown]]:
        """The rules that conclude each form of judgement. A conjecture is no rule."""
        found: dict[str, dict[str, Shown]] = {}
        for name, rule in self.rules.items():
            if name not in self.conjectures:
                found.setdefault(rule.form, {})[name] = rule
        return found

    def conjectured_rules(self) -> dict[str, Shown]:
        return {name: rule for name, rule in self.rules.items() if name in self.conjectures}


def merged(parts: Sequence[Figure]) -> Figure:
    """The first, with the rules that only the others have."""
    rules = dict(parts[0].rules)
    for part in parts[1:]:
        rules |= {name: rule for name, rule in part.rules.items() if name not in rules}
    return parts[0]._replace(rules=rules)
