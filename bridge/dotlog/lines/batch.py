"""Answers many lines, in order, here or on workers."""

from __future__ import annotations

import json
import os
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from dotlog.env import Env, Settings
from dotlog.lines.answering import Defaults, answer_line
from dotlog.lines.reading import is_blank

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from dotlog.lines.workers import Workers


def result_lines(
    lines: Iterable[str], defaults: Defaults, workers: Workers | None = None
) -> Generator[str, None, None]:
    numbered = ((number, line) for number, line in enumerate(lines, 1) if not is_blank(line))
    if workers is not None:
        yield from workers.results(numbered, defaults)
        return
    for number, line in numbered:
        yield answer_line(number, line, defaults)


def batch(
    queries: Iterable[str | Mapping[str, Any]],
    executor: Executor | None = None,
    *,
    calculus: str | None = None,
    rules: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = (),
    **settings: Unpack[Settings],
) -> Iterator[dict[str, Any]]:
    """The result of each batch line, lazily and in order. A bad line gets an `error` result."""
    from dotlog.lines.workers import Workers

    env = Env(calculus=calculus, rules=rules, **settings)
    lines = (
        query if isinstance(query, str) else json.dumps(query, default=str) for query in queries
    )
    defaults = Defaults.of(env._workspace, env._options)
    return map(json.loads, result_lines(lines, defaults, Workers(executor) if executor else None))
