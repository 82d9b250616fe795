"""Asks rules/scala/bindings.pl which of the bindings of a name counts."""

from collections.abc import Sequence
from contextlib import closing
from functools import cache, lru_cache
from typing import NamedTuple

from dotlog.core.running.hosts import program_for
from dotlog.core.running.options import Options
from dotlog.languages.scala.calculus import scala_rules
from dotlog.languages.scala.declarations import Declaration
from dotlog_engine.runs import Budget, slices
from dotlog_engine.terms import Value, make, make_list


class Binding(NamedTuple):
    """`distance` counts the scopes between it and the reference. `source` is the definition or
    the import that makes it."""

    kind: str
    distance: int
    meaning: Value
    source: Declaration | None


def _solutions(engine: str, entry: str, *inputs: Value) -> list[Value]:
    program = program_for(scala_rules(), "search", engine)
    with closing(program.start(entry, inputs, {})) as run:
        return [found[0] for found in slices(run, Budget(Options().timeout)) if found]


@cache
def kinds_of_binding(engine: str) -> list[str]:
    """From the highest precedence down."""
    return [str(kind) for kind in _solutions(engine, "kind_of_binding")]


@lru_cache(maxsize=1024)
def _winner(engine: str, rows: tuple[tuple[str, int, int], ...]) -> int | None:
    found = _solutions(engine, "shadows_all", make_list(make("binding", *row) for row in rows))
    return next((number for number in found if isinstance(number, int)), None)


def shadowing_all(bindings: Sequence[Binding], engine: str) -> Binding | None:
    """None if the name is ambiguous. The rules get numbers, so one run serves many names."""

    def entity(binding: Binding) -> int:
        return next(
            number
            for number, other in enumerate(bindings)
            if other.meaning == binding.meaning or (other.source and other.source is binding.source)
        )

    rows = tuple([(binding.kind, binding.distance, entity(binding)) for binding in bindings])
    return None if (number := _winner(engine, rows)) is None else bindings[number]
