"""Which variable a name stands for, while a text is parsed."""

from __future__ import annotations

from collections.abc import Mapping

from dotlog.core.grammars.nodes import NAMELESS, Name
from dotlog.core.grammars.tokens import Token
from dotlog_engine.terms import Value, make


class Scope:
    """The binders around a part. Equal scopes are one object."""

    def __init__(self, binder: tuple[Name, int] | None = None, outer: Scope | None = None) -> None:
        self.binder, self.outer = binder, outer
        self._inner: dict[tuple[Name, int], Scope] = {}

    def under(self, token: Token, sort: str) -> Scope:
        binder = Name(token.text, sort), token.use
        return self._inner.get(binder) or self._inner.setdefault(binder, Scope(binder, self))

    def index(self, token: Token, sort: str) -> int | None:
        """How many binders lie between the name and its own."""
        scope, binder, index = self, (Name(token.text, sort), token.use), 0
        while scope.outer is not None:
            if scope.binder == binder:
                return index
            scope, index = scope.outer, index + 1
        return None


class Variables:
    """The free variables, by their numbers. A later one hides an earlier one of its name."""

    def __init__(self, names: Mapping[int, Name]) -> None:
        self.names = dict(names)
        self.numbers = {name: number for number, name in names.items() if name != NAMELESS}
        self._newest = max(names, default=0)

    def declare(self, name: Name) -> int:
        self._newest += 1
        self.names[self._newest] = name
        if name != NAMELESS:
            self.numbers[name] = self._newest
        return self._newest

    def number(self, name: Name) -> int:
        """It is declared if it is new."""
        return self.numbers.get(name) or self.declare(name)

    def resolved(self, token: Token, sort: str, scope: Scope) -> Value | None:
        if (index := scope.index(token, sort)) is not None:
            return make("bound", index)
        visible = self.numbers if token.home is None else token.home
        number = visible.get(Name(token.text, sort))
        return None if number is None else make("named", number)
