"""A calculus as its rule files define it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from dotlog.core.defining.clauses import Clause
from dotlog.core.grammars.grammar import Grammar
from dotlog_engine.trees import Struct, Tree, Var


class Conjecture(NamedTuple):
    """`kind` is stated; or `any` or `derived`, for the instances of one form of judgement."""

    number: int
    kind: str
    clause: Clause
    sorts: dict[Var, str]


@dataclass(frozen=True, eq=False)
class Definition:
    """The rules know a clause by its position. `written` has each head and body as in the file."""

    grammar: Grammar
    clauses: tuple[Clause, ...]
    conjectures: tuple[Conjecture, ...]
    written: dict[str, tuple[Struct, Tree]]
    programs: tuple[str, str]
    # Each judgement, with the parts that are known, that runs on tables only by inventing nodes.
    inventing: frozenset[tuple[tuple[str, int], tuple[bool, ...]]]

    def stated(self) -> list[Conjecture]:
        return [one for one in self.conjectures if one.kind == "stated"]


class Dialect(NamedTuple):
    """For a calculus on top of a built-in one: whether `binds` puts the variable for its own name
    in an entry, the judgements whose rules are left out, and those that no query states."""

    opens_entries: bool = False
    left_out: tuple[str, ...] = ()
    unasked: tuple[str, ...] = ()
