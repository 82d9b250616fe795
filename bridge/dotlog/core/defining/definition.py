"""A calculus as its rule files define it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from dotlog.core.defining.reading.clauses import Clause, Test
from dotlog.core.grammars.grammar import Grammar
from dotlog_engine.trees import Struct, Tree, Var


class Conjecture(NamedTuple):
    """`kind` is stated; or `any` or `derived`, for the instances of one form of judgement."""

    number: int
    kind: str
    clause: Clause
    sorts: dict[Var, str]


class Judgement(NamedTuple):
    """A mode says of each part whether it is known."""

    # The position of the part that it is about, and the kinds of role that its rules have.
    subject: int
    roles: frozenset[str]
    # The modes that run on tables, and those that do only by inventing nodes.
    exact: frozenset[tuple[bool, ...]]
    inventing: frozenset[tuple[bool, ...]]


class Auxiliary(NamedTuple):
    """What the user's files define beside forms and rules, as written: heads with their bodies,
    and the directives `subgrammar` and `contexts`."""

    helpers: tuple[tuple[Struct, Tree], ...] = ()
    equations: tuple[tuple[Struct, Tree], ...] = ()
    subgrammars: tuple[Struct, ...] = ()


@dataclass(frozen=True, eq=False)
class Definition:
    """The rules know a clause by its position. `written` has each head and body as in the file."""

    grammar: Grammar
    clauses: tuple[Clause, ...]
    conjectures: tuple[Conjecture, ...]
    written: dict[str, tuple[Struct, Tree]]
    programs: tuple[str, str]
    judgements: dict[tuple[str, int], Judgement]
    warnings: tuple[str, ...]
    has_positions: bool
    auxiliary: Auxiliary
    # What the goals of the kind `test` stand for; and the helpers that equations define.
    tests: dict[str, Test]
    functions: frozenset[tuple[str, int]]
    # For each name of something that has no meaning: what it is, and why.
    gaps: dict[str, str] = field(default_factory=dict)

    def stated(self) -> list[Conjecture]:
        return [conjecture for conjecture in self.conjectures if conjecture.kind == "stated"]
