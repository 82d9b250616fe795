"""Matches a term as it was written with the term that was checked.

The second has types for the first's missing annotations, and may have type arguments that were
left out: `let t = new {T = S} in let g = f t in ...`, where the first goes on with `f`.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from dotlog.languages.dot.environments.core import PENDING, UNDER_BINDER, dangling, is_path
from dotlog_engine.terms import Term, Value, make

# Which arguments of each form are terms, in the order in which they are lowered.
_TERMS = {"let": (0, 1), "fun": (1,), "new": (2,), "case": (3, 2), "def_and": (0, 1)}
_TERMS["def_fld"] = (1,)
# A variable, or the level of a binder of the written term, and then labels.
_Path: TypeAlias = tuple[Value | None, ...]


class Spot(NamedTuple):
    """A part of the checked term. `written` is None for a `let` that was added."""

    checked: Term
    written: Term | None
    inner: list[Spot]

    def all(self) -> Iterator[Spot]:
        pending = [self]
        while pending:
            yield (spot := pending.pop())
            pending += reversed(spot.inner)


class _Unlike(Exception):
    pass


def aligned(written: Value, checked: Value, adds_arguments: bool) -> Spot | None:
    try:
        return _Alignment(adds_arguments).term(written, checked)
    except _Unlike:
        return None


def _binds_type_argument(term: Value) -> bool:
    match term:
        case Term(
            "let", (Term("tag") | Term("new", (Term("typ"), "untagged", Term("def_typ"))), _)
        ):
            return True
    return False


class _Alignment:
    def __init__(self, adds_arguments: bool) -> None:
        self.adds_arguments = adds_arguments
        self.depth = 0
        # What each binder of the checked term means in the written one.
        self.meanings: list[_Path] = []

    def term(self, written: Value, checked: Value) -> Spot:
        if not (isinstance(written, Term) and isinstance(checked, Term)):
            raise _Unlike
        if self.adds_arguments and _binds_type_argument(checked):
            match checked.args[1]:
                case Term("let", (Term("app", (callee, given)), rest)) as call if given == make(
                    "bound", 0
                ) and not _binds_type_argument(written):
                    self.meanings.append((None,))
                    self.meanings.append(self._path(callee, True))
                    inner = self.term(written, rest)
                    del self.meanings[-2:]
                    return Spot(checked, None, [Spot(call, None, [inner])])
        if is_path(written) or written.functor not in _TERMS:
            self.part(written, checked)
            return Spot(checked, written, [])
        return Spot(checked, written, self._arguments(written, checked, _TERMS[written.functor]))

    def part(self, written: Value, checked: Value) -> None:
        unmoved = self.depth == len(self.meanings) or not dangling(written)
        if written == PENDING or (written == checked and unmoved):
            return
        if not (isinstance(written, Term) and isinstance(checked, Term)):
            raise _Unlike
        if not is_path(written):
            self._arguments(written, checked, ())
        elif not is_path(checked) or self._path(written, False) != self._path(checked, True):
            raise _Unlike

    def _arguments(self, written: Term, checked: Term, terms: tuple[int, ...]) -> list[Spot]:
        if (written.functor, len(written.args)) != (checked.functor, len(checked.args)):
            raise _Unlike
        spots = {}
        for position, (ours, theirs) in enumerate(zip(written.args, checked.args, strict=True)):
            if binds := position in UNDER_BINDER.get(written.functor, ()):
                self.meanings.append((self.depth,))
                self.depth += 1
            if position in terms:
                spots[position] = self.term(ours, theirs)
            else:
                self.part(ours, theirs)
            if binds:
                self.meanings.pop()
                self.depth -= 1
        return [spots[position] for position in terms]

    def _path(self, path: Value, checked: bool) -> _Path:
        match path:
            case Term("get", (owner, label)):
                return (*self._path(owner, checked), label)
            case Term("bound", (index,)) if not checked:
                return (self.depth - 1 - index,)
            case Term("bound", (index,)) if index < len(self.meanings):
                return self.meanings[-1 - int(index)]
        return (path,)
