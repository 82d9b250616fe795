"""Answers many lines, in order, here or on workers."""

from __future__ import annotations

import json
import os
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from dotlog.api.env import Env, Settings
from dotlog.core.input.json_lines import is_blank
from dotlog.services.batching.lines import Defaults, result_lines

if TYPE_CHECKING:
    from concurrent.futures import Executor


def batch(
    queries: Iterable[str | Mapping[str, Any]],
    executor: Executor | None = None,
    *,
    calculus: str | None = None,
    rules: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = (),
    **settings: Unpack[Settings],
) -> Iterator[dict[str, Any]]:
    """The result of each batch line, lazily and in order. A bad line gets an `error` result."""
    from dotlog.services.batching.workers import Workers

    env = Env(calculus=calculus, rules=rules, **settings)
    given: deque[str | Mapping[str, Any]] = deque()

    def lines() -> Iterator[str]:
        for query in queries:
            line = query if isinstance(query, str) else json.dumps(query, default=str)
            given.extend([] if is_blank(line) else [query])
            yield line

    def result(line: str) -> dict[str, Any]:
        query, found = given.popleft(), dict(json.loads(line))
        return (
            found | {"id": query["id"]} if isinstance(query, Mapping) and "id" in query else found
        )

    defaults = Defaults.of(env._workspace, env._options)
    spread = Workers(executor).results if executor else None
    return map(result, result_lines(lines(), defaults, spread))
