"""The words and the limits that all parts of the encoding share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import reduce
from typing import Any

from dotlog.notation import syntax as s
from dotlog.notation.lexer import ITEM_KEYWORDS, KEYWORDS
from dotlog.services.scala.symbols import Key, Symbol

LIB = "lib"
UNFOLDING = "a class that unfolds without end"
LONGEST_PATH = 12


def meet(types: Sequence[s.Type]) -> s.Type:
    kept = [one for one in types if not isinstance(one, s.Top)]
    return reduce(s.And, kept) if kept else s.Top()


class Labels:
    """Distinct labels of DOT, as near to Scala's names as they can be."""

    def __init__(self) -> None:
        self._labels: dict[Any, str] = {}
        self.meanings: dict[str, Any] = {}

    def __call__(self, key: Any, name: str, for_type: bool) -> str:
        if key not in self._labels:
            stem = re.sub(r"[^A-Za-z0-9_]", lambda sign: f"_{ord(sign[0]):x}", name)
            stem = stem if stem[:1].isalpha() else f"x{stem}"
            label = stem = (stem[0].upper() if for_type else stem[0].lower()) + stem[1:]
            number = 1
            while label in self.meanings or label in (*KEYWORDS, *ITEM_KEYWORDS, "val"):
                label = f"{stem}{(number := number + 1)}"
            self._labels[key], self.meanings[label] = label, key
        return self._labels[key]

    def member(self, key: Key) -> str:
        return self(key, key[1], key[0])

    def symbol(self, symbol: Symbol, for_type: bool) -> str:
        return self((symbol, for_type), symbol.name, for_type)

    def parameter(self, parameter: Symbol) -> str:
        assert parameter.owner is not None
        return self(parameter, f"{parameter.owner.name}_{parameter.name}", True)
