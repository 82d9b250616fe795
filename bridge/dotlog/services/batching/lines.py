"""Answers one query that is given as the keys of a batch line."""

from __future__ import annotations

import json
import re
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from dotlog.model.environments.calculi import SCALA, find_calculus
from dotlog.model.results.verdicts import Answers
from dotlog.notation.errors import DotlogError, InputError
from dotlog.notation.json_lines import LONGEST_LINE, is_blank, json_text, parse_json
from dotlog.notation.parser import parse_context, parse_query
from dotlog.notation.text import Text
from dotlog.services.answering.workspace import Workspace, bind_all
from dotlog.services.scala.source.files import Inputs, read_classpath
from dotlog.services.searching.options import Options
from dotlog_engine.sources import Source

if TYPE_CHECKING:
    from dotlog.services.scala.program import ScalaProgram

_OPTION_KEYS = ("limit", "timeout", "steps", "derivation", "using", "relevant")
# A context longer than this is worth reading only once.
_LONG_CONTEXT = 2_000


class Defaults(NamedTuple):
    """What holds for a line that does not say otherwise. It travels to workers."""

    calculus: str | None = None
    rules: tuple[Source, ...] = ()
    program: str = ""
    options: Options = Options()
    # The names in `program` that came from the query's own context.
    arguments: tuple[str, ...] = ()
    # Scala files and contexts in Scala's notation.
    scala: tuple[Inputs, ...] = ()
    scala_contexts: tuple[Text, ...] = ()
    scala_place: tuple[str, int, int | None] | None = None
    # When the batch began. What an earlier one read of a library may be out of date.
    began: int = 0

    @staticmethod
    def of(workspace: Workspace, options: Options) -> Defaults:
        calculus = workspace.scope.calculus
        name = calculus.name if workspace.chosen or workspace.history else None
        scope = workspace.scope
        arguments = tuple([scope.names[variable.args[0]] for variable in scope.arguments])
        program = workspace.program()
        return Defaults(
            name, calculus.extensions, program, options, arguments, began=time.time_ns()
        )


Spread = Callable[[Iterable[tuple[int, str]], Defaults], Iterator[str]]


@lru_cache(maxsize=16)
def _workspace(defaults: Defaults, program: str) -> Workspace:
    workspace = Workspace(defaults.calculus, defaults.rules)
    if defaults.program:
        workspace.load(Text(defaults.program, "program"), defaults.options)
        known = workspace.scope.variables
        workspace.scope.arguments = tuple([known[n] for n in defaults.arguments if n in known])
    if program:
        workspace.load(Text(program, "program"), defaults.options)
    return workspace


@lru_cache(maxsize=16)
def _scala(
    defaults: Defaults, source: str | None, at: str | None, classpath: str, explicit_nulls: bool
) -> ScalaProgram:
    from dotlog.services.scala.naming.places import split_place
    from dotlog.services.scala.program import ScalaProgram, inline

    own = (Inputs() if source is None else inline(source)).then(read_classpath(classpath))
    own = own._replace(explicit_nulls=explicit_nulls)
    program = ScalaProgram([own, *defaults.scala], defaults.scala_contexts, rules=defaults.rules)
    place = defaults.scala_place if at is None else split_place(at)
    return program.at(*place) if place else program


def _in_scala(given: Mapping[str, Any], defaults: Defaults, options: Options) -> Answers:
    from dotlog.services.scala.program import check_calculus

    if given.get("program"):
        raise InputError("a line in Scala takes no `program`")
    check_calculus(given.get("calculus"))
    at = str(given["at"]) if "at" in given else None
    shared = defaults._replace(options=Options())
    program = _scala(
        shared,
        given.get("scala"),
        at,
        given.get("classpath", ""),
        bool(given.get("explicit_nulls")),
    )
    program = program.assuming(Text(given["context"], "context")) if "context" in given else program
    return program.ask(Text(given["ask"]), options)


@lru_cache(maxsize=4)
def _with_context(workspace: Workspace, context: str) -> Workspace:
    extended = workspace.copy()
    bind_all(extended.scope, parse_context(Text(context)), Text(context))
    return extended


def _asked(workspace: Workspace, ask: str, options: Options) -> Answers:
    context, question = ask, ask
    if len(ask) > _LONG_CONTEXT and "//" not in ask and len(sides := re.split(r"\|-|⊢", ask)) == 2:
        context, question = sides
    if len(context) > _LONG_CONTEXT and question is not ask:
        try:
            text = Text(question)
            extended = _with_context(workspace, context)
            return extended.ask((), parse_query(text).question, (text, text), options, ask)
        except InputError:
            pass  # Reading the whole query finds the error again, at its true place.
    text = Text(ask)
    query = parse_query(text)
    return workspace.ask(query.context, query.question, (text, text), options, ask)


def answers_for(fields: Mapping[str, Any], defaults: Defaults) -> Answers:
    given = {key: value for key, value in fields.items() if value is not None}
    for key in ("ask", "calculus", "program", "scala"):
        if not isinstance(given.get(key, None if key == "ask" else ""), str):
            raise InputError(f"a line needs `{key}` as a string")
    options = defaults.options._replace(
        **{k: given[k] for k in _OPTION_KEYS if k in given}
    ).checked()
    options = options._replace(written="json" if options.derivation else None)
    if given.get("program", "").lstrip().startswith(f"calculus {SCALA}"):
        from dotlog.services.scala.asking.tables import ask_table

        return ask_table(
            given["program"], given["ask"], find_calculus(SCALA, defaults.rules), options
        )
    if "scala" in given or defaults.scala or given.get("calculus", defaults.calculus) == SCALA:
        for key in ("classpath", "context"):
            if not isinstance(given.get(key, ""), str):
                raise InputError(f"a line needs `{key}` as a string")
        return _in_scala(given, defaults, options)
    loading = Options(options.timeout, options.steps, engine=options.engine)
    defaults = defaults._replace(
        calculus=given.get("calculus", defaults.calculus), options=loading, began=0
    )
    return _asked(_workspace(defaults, given.get("program", "")), given["ask"], options)


def answer_fields(fields: Mapping[str, Any], defaults: Defaults) -> dict[str, Any]:
    started = time.monotonic()
    try:
        result = answers_for(fields, defaults).finish().to_json()
    except DotlogError as error:
        result = failed(fields, error)
    except (MemoryError, RecursionError):
        result = failed(fields, InputError("this line is too large for the memory at hand"))
    result["stats"]["seconds"] = round(time.monotonic() - started, 6)
    return {
        "format": result["format"],
        **({"id": fields["id"]} if "id" in fields else {}),
        **result,
    }


def failed(fields: Mapping[str, Any], error: DotlogError) -> dict[str, Any]:
    return error.to_result({key: fields[key] for key in ("id", "calculus", "ask") if key in fields})


def read_fields(line: str) -> dict[str, Any]:
    if len(line) > LONGEST_LINE:
        raise InputError(f"the line is over the limit of {LONGEST_LINE:,} characters")
    fields = parse_json(line)
    if not isinstance(fields, dict):
        raise InputError('a line is a JSON object, such as {"ask": "Bot <: Top"}')
    return fields


def answer_line(number: int, line: str, defaults: Defaults) -> str:
    try:
        fields = read_fields(line)
    except InputError as error:
        error.line = number
        return json.dumps(error.to_result())
    return result_line(answer_fields(fields, defaults))


def result_line(result: dict[str, Any]) -> str:
    """What the line gave comes back as it was written."""
    echoed = ("id", "calculus", "ask")
    parts = [f'"{k}": {(json_text if k in echoed else json.dumps)(v)}' for k, v in result.items()]
    return "{" + ", ".join(parts) + "}"


def result_lines(
    lines: Iterable[str], defaults: Defaults, spread: Spread | None = None
) -> Generator[str, None, None]:
    """In order. `spread` answers numbered lines elsewhere."""
    numbered = ((number, line) for number, line in enumerate(lines, 1) if not is_blank(line))
    if spread is not None:
        yield from spread(numbered, defaults)
        return
    for number, line in numbered:
        yield answer_line(number, line, defaults)
