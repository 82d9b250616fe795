"""A calculus as its rule files define it."""

from __future__ import annotations

import os
import pickle
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from dotlog.core.defining.clauses import Clause
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.input.errors import InputError
from dotlog.core.input.resources import read_data
from dotlog.core.running.hosts import host_for
from dotlog_engine.errors import RuleError
from dotlog_engine.runs import Compiled
from dotlog_engine.sources import Source, cached, fingerprint, folder_stamp
from dotlog_engine.terms import allow_deep_recursion
from dotlog_engine.trees import Struct, Tree, Var

_SHARED = ("lists", "contexts", "kernel")
_OWN = ("nodes", "tables", "ground", "unknowns", "choosing", "solving", "answering", "questions")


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

    def stated(self) -> list[Conjecture]:
        return [one for one in self.conjectures if one.kind == "stated"]


class Dialect(NamedTuple):
    """For a calculus on top of a built-in one: whether `binds` puts the variable for its own name
    in an entry, the judgements whose rules are left out, and those that no query states."""

    opens_entries: bool = False
    left_out: tuple[str, ...] = ()
    unasked: tuple[str, ...] = ()


@lru_cache(maxsize=32)
def definition_of(sources: tuple[Source, ...], dialect: Dialect) -> Definition:
    def build() -> bytes:
        from dotlog.core.defining.loading import load

        return pickle.dumps(load(sources, dialect))

    allow_deep_recursion()
    here = os.path.dirname(__file__)
    stamps = folder_stamp(here), folder_stamp(os.path.join(os.path.dirname(here), "grammars"))
    name = fingerprint(*stamps, *[f"{one.name}\0{one.text}" for one in sources])
    try:
        found: Definition = pickle.loads(cached(f"{name}.definition", build))
    except RuleError as error:
        raise InputError(error.message, error.line, source=error.file) from None
    return found


@cache
def _search() -> Sequence[Source]:
    paths = [("core", name) for name in _SHARED] + [("core", "defining", name) for name in _OWN]
    return [Source("/".join(one), read_data("rules", *one[:-1], f"{one[-1]}.pl")) for one in paths]


@lru_cache(maxsize=32)
def program_of(definition: Definition, engine: str) -> Compiled:
    own = [
        Source(name, text)
        for name, text in zip(("tabled", "unified"), definition.programs, strict=True)
    ]
    return host_for(engine).compile([*_search(), *own])
