"""Answers one query that is given as the keys of a batch line."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.json_lines import LONGEST_LINE, is_blank, json_text, parse_json
from dotlog.core.results.verdicts import Answers
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting, Workspace
from dotlog.languages import line_setting, open_workspace

_OPTION_KEYS = ("limit", "timeout", "steps", "derivation", "using", "relevant")


class Defaults(NamedTuple):
    """What holds for a line that does not say otherwise. It travels to workers."""

    setting: Setting = Setting()
    options: Options = Options()
    # When the batch began. What an earlier one read of a library may be out of date.
    began: int = 0

    @staticmethod
    def of(workspace: Workspace, options: Options) -> Defaults:
        return Defaults(workspace.packed(), options, time.time_ns())


Spread = Callable[[Iterable[tuple[int, str]], Defaults], Iterator[str]]


@lru_cache(maxsize=16)
def _workspace(defaults: Defaults) -> Workspace:
    return open_workspace(defaults.setting, defaults.options)


def answers_for(fields: Mapping[str, Any], defaults: Defaults) -> Answers:
    given = {key: value for key, value in fields.items() if value is not None}
    for key in ("ask", "calculus", "program"):
        if not isinstance(given.get(key, None if key == "ask" else ""), str):
            raise InputError(f"a line needs `{key}` as a string")
    options = defaults.options._replace(
        **{k: given[k] for k in _OPTION_KEYS if k in given}
    ).checked()
    options = options._replace(written="json" if options.derivation else None)
    loading = Options(options.timeout, options.steps, engine=options.engine)
    of_line = Defaults(line_setting(defaults.setting, given), loading, defaults.began)
    return _workspace(of_line).ask_line(given, options)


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
