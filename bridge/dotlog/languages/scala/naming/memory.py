"""Keeps what has been resolved. Declarations may refer to each other in a circle."""

import math
from collections.abc import Callable, Hashable
from typing import TypeVar, cast

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.table import QUESTION

_Found = TypeVar("_Found")


class Memory:
    def __init__(self) -> None:
        self._answers: dict[Hashable, object] = {}
        # The questions being answered, by depth, and the outermost that the present one has met.
        self._active: dict[Hashable, int] = {}
        self._leans_on = math.inf

    @property
    def is_provisional(self) -> bool:
        """Whether what is being worked out has leaned on a question that is still open."""
        return self._leans_on < math.inf

    def once(
        self,
        key: tuple[Hashable, ...],
        compute: Callable[[], _Found],
        cyclic: _Found,
        keep: bool = True,
    ) -> _Found:
        """An answer that leaned on a question still open is not kept."""
        if key in self._answers:
            return cast(_Found, self._answers[key])
        if key in self._active:
            self._leans_on = min(self._leans_on, self._active[key])
            return cyclic
        self._active[key] = depth = len(self._active)
        outer, self._leans_on = self._leans_on, math.inf
        try:
            found = compute()
        finally:
            del self._active[key]
            is_final = self._leans_on >= depth
            self._leans_on = outer if is_final else min(outer, self._leans_on)
        is_transient = isinstance(key[1], Declaration) and key[1].origin.kind == QUESTION
        if keep and (is_final or key[0] == "import") and not is_transient:
            self._answers[key] = found
        return found
