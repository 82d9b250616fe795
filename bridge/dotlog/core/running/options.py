"""How a question is to be answered."""

from __future__ import annotations

import sys
from typing import NamedTuple

from dotlog.core.input.errors import InputError

# A limit that no enumeration reaches.
ALL_ANSWERS = sys.maxsize
DEFAULT_FUEL = 10_000


class Options(NamedTuple):
    timeout: float = 10.0
    steps: int | None = None
    limit: int = 10
    engine: str = "auto"
    # Explain a `no`, and look for a countermodel to it.
    why: bool = False
    # The rule of a defined calculus that the explanation of a `no` follows, wherever it matches.
    rule: str | None = None
    # Say the cause of a `no` in any case, where that costs little.
    cause: bool = False
    # Without it derivations are still checked, but not kept.
    derivation: bool = True
    allow_loops: bool = False
    using: tuple[str, ...] = ()
    relation: str | None = None
    relevant: bool = False
    # With `relevant`: give the plain list if no term uses every argument.
    falls_back: bool = False
    # Whether the one answer that is wanted is the best type of a term.
    infers: bool = False
    # Whether answers are written with the abbreviations that fit them.
    folds: bool = True
    # "json" or "reader", if derivations are going to be written so. That then counts as time.
    written: str | None = None
    # Whether to try the near world, which only pays where a derivation is likely.
    near: bool = True
    # Whether the derivation of each `def` is kept, in the scope.
    keeps_proofs: bool = False
    # Whether the countermodel of a `no` is what is asked for, and so is worth all the time left.
    needs_countermodel: bool = False

    def checked(self) -> Options:
        if isinstance(self.timeout, bool) or not (
            isinstance(self.timeout, int | float) and self.timeout > 0
        ):
            raise InputError("`timeout` must be a positive number of seconds")
        for name, number in (
            ("limit", self.limit),
            ("steps", 1 if self.steps is None else self.steps),
        ):
            if isinstance(number, bool) or not isinstance(number, int) or number < 1:
                raise InputError(f"`{name}` must be a whole number, 1 or more")
        for name in ("derivation", "relevant"):
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"`{name}` must be true or false")
        using = (self.using,) if isinstance(self.using, str) else self.using
        if not isinstance(using, list | tuple) or not all(isinstance(name, str) for name in using):
            raise InputError("`using` must be a name or a list of names")
        return self._replace(timeout=min(self.timeout, 1e9), using=tuple(using))
