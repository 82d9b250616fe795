"""How results show themselves. The model knows no renderer, so one is put here from above."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

# By kind of thing: "result" or "derivation". Each takes the thing, a format and whether in ASCII.
RENDERERS: dict[str, Callable[[Any, str, bool], str]] = {}
