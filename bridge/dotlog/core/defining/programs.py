"""Keeps definitions in the cache, and compiles one together with the search."""

from __future__ import annotations

import os
import pickle
from collections.abc import Sequence
from functools import cache, lru_cache

from dotlog.core.defining.definition import Definition, Dialect
from dotlog.core.input.errors import InputError
from dotlog.core.input.resources import read_data
from dotlog.core.running.hosts import host_for
from dotlog_engine.errors import RuleError
from dotlog_engine.runs import Compiled
from dotlog_engine.sources import Source, cached, fingerprint, folder_stamp
from dotlog_engine.terms import allow_deep_recursion

_SHARED = ("lists", "contexts", "kernel")
_OWN = ("nodes", "tables", "ground", "unknowns", "choosing", "solving", "answering", "questions")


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
    names = "the rules, on tables", "the rules, by unification"
    own = [Source(name, text) for name, text in zip(names, definition.programs, strict=True)]
    return host_for(engine).compile([*_search(), *own])
