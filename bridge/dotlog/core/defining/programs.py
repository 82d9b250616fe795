"""Keeps definitions in the cache, and compiles one together with the search."""

from __future__ import annotations

import os
import pickle
from functools import lru_cache

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.dialect import Dialect
from dotlog.core.input.errors import InputError
from dotlog.core.input.resources import data_path
from dotlog.core.running.catalogue import is_ott, shipped
from dotlog.core.running.hosts import host_for
from dotlog_engine.errors import RuleError
from dotlog_engine.runs import Compiled
from dotlog_engine.sources import Source, cached, fingerprint, folder_stamp
from dotlog_engine.terms import allow_deep_recursion


@lru_cache(maxsize=32)
def definition_of(sources: tuple[Source, ...], dialect: Dialect) -> Definition:
    def build() -> bytes:
        if is_ott(sources[0].name):
            from dotlog.core.defining.ott.loading import load
        else:
            from dotlog.core.defining.loading import load

        return pickle.dumps(load(sources, dialect))

    allow_deep_recursion()
    here = os.path.dirname(__file__)
    folders = here, os.path.join(os.path.dirname(here), "grammars"), data_path("rules", "defined")
    texts = [f"{source.name}\0{source.text}" for source in sources]
    name = fingerprint(*map(folder_stamp, folders), repr(dialect), *texts)
    try:
        found: Definition = pickle.loads(cached(f"{name}.definition", build))
    except RuleError as error:
        raise InputError(error.message, error.line, source=error.file) from None
    return found


@lru_cache(maxsize=32)
def program_of(definition: Definition, engine: str) -> Compiled:
    names = "the rules, on tables", "the rules, by unification"
    written = [Source(name, text) for name, text in zip(names, definition.programs, strict=True)]
    searches = [*shipped("core/defining", ("all",)), *shipped("core/defining/testing", ("all",))]
    return host_for(engine).compile(written, searches)
