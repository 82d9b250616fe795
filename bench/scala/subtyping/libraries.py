"""Questions about the classes, aliases and values of some jars."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

from bench.scala.subtyping.reading import top_level
from dotlog.core.running.options import Options
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.files import Inputs
from dotlog_engine.terms import Term

_ARGUMENTS = ("Int", "String", "Any", "AnyRef", "Nothing", "?", "Double")
_CONSTRUCTORS = ("List", "Seq", "Option")
_HIDDEN = {"private", "protected"}


def _public(declaration: Declaration) -> Iterator[Declaration]:
    """Itself, and what a static path reaches inside it."""
    if not declaration.flags & _HIDDEN and declaration.name.isidentifier():
        yield declaration
        for member in declaration.members if declaration.kind == "object" else ():
            yield from _public(member)


def _name(declaration: Declaration) -> str:
    return ".".join(f"`{part}`" for part in declaration.full_name.split("."))


class LibraryQuestions:
    """The names come from the readers; what holds of them is for scalac to say."""

    def __init__(self, jars: Sequence[str], classpath: Sequence[str], seed: int = 0) -> None:
        program = ScalaProgram([Inputs((), tuple(classpath))])
        self._resolver, self._random = program.read(Options()), random.Random(seed)
        found = [
            declaration for top in top_level(program, jars, False) for declaration in _public(top)
        ]
        self._subjects = [
            declaration
            for declaration in found
            if declaration.kind in ("class", "type", "object", "val")
        ]
        self._classes = [declaration for declaration in found if declaration.kind == "class"]

    def _applied(self, declaration: Declaration, usual: str) -> str:
        if not declaration.key[0]:
            return f"{_name(declaration)}.type"
        choice = self._random.choice
        arguments = [
            choice(_CONSTRUCTORS) if p.parameters else choice([usual, usual, choice(_ARGUMENTS)])
            for p in declaration.parameters
        ]
        return _name(declaration) + (f"[{', '.join(arguments)}]" if arguments else "")

    def _above(self, declaration: Declaration) -> Declaration | None:
        resolver = self._resolver
        terms = (
            resolver.parents(declaration)
            if declaration.is_template
            else [resolver.declared(declaration, "type" if declaration.record.type else "upper")]
        )
        head = self._random.choice(terms) if terms else None
        while isinstance(head, Term) and head.functor in ("app", "lam"):
            head = head.args[1 if head.functor == "lam" else 0]
        is_class = isinstance(head, Term) and head.functor == "cls"
        return resolver.scopes.declaration(head) if is_class and head else None

    def pairs(self, most: int) -> list[tuple[str, str]]:
        return sorted({self._pair() for _ in range(most if self._classes else 0)})

    def _pair(self) -> tuple[str, str]:
        """Mostly a type and something above it, at times the other way round."""
        chance, usual = self._random.random, self._random.choice(_ARGUMENTS)
        sub = other = self._random.choice(self._subjects)
        while chance() < 0.7 or other is sub and chance() < 0.8:
            other = self._above(other) or other
        if chance() < 0.1:
            other = self._random.choice(self._classes)
        first, second = self._applied(sub, usual), self._applied(other, usual)
        return (second, first) if chance() < 0.15 else (first, second)
