"""The large contexts that a compiled program has surveyed."""

import threading
from collections import OrderedDict
from collections.abc import Mapping
from functools import lru_cache
from math import isqrt
from typing import Any

from dotlog.languages.dot.environments.scope import context_length
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.runs import Budget, Compiled, Run, slices
from dotlog_engine.terms import Term, Value


class Surveys:
    def __init__(self, compiled: Compiled) -> None:
        self.start = compiled.start
        self._prepared: OrderedDict[Any, Run] = OrderedDict()
        self._asked_once: OrderedDict[Any, None] = OrderedDict()
        self._lock = threading.Lock()

    def base(self, context: Value, mode: str, limits: Mapping[str, int], budget: Budget) -> Run:
        """A finished run that holds the context. No question writes to it."""
        key = (context, mode, *limits.values())
        with self._lock:
            found = self._prepared.get(key) or (None if limits else self._nearby(context, mode))
            if key in self._prepared:
                self._prepared.move_to_end(key)
        if found is None:
            found = self.start("prepare", [mode, context], limits)
            for _ in slices(found, budget, counted=False):
                pass
            with self._lock:
                _remember(self._prepared, key, found)
        return found

    def _nearby(self, context: Value, mode: str) -> Run | None:
        """A context that is asked about once, as after each `def`, borrows a shorter one."""
        if (context, mode) in self._asked_once:
            return None
        _remember(self._asked_once, (context, mode), None)
        for _ in range(2 * isqrt(context_length(context))):
            if isinstance(context, Term):
                context = context.args[0]
                if (context, mode) in self._prepared:
                    return self._prepared[context, mode]
        return None


@lru_cache(maxsize=64)
def surveys_of(program: Compiled) -> Surveys:
    return Surveys(program)


def _remember(store: OrderedDict[Any, Any], key: Any, value: Any) -> None:
    store[key] = value
    if len(store) > strategy("kept_contexts"):
        store.popitem(last=False)
