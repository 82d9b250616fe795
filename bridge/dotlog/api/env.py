"""The Python API."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Answers, Result
from dotlog.core.running.catalogue import read_rules
from dotlog.core.running.options import ALL_ANSWERS, DEFAULT_FUEL, Options
from dotlog.core.workspace import Given, Setting, Workspace
from dotlog.languages import open_workspace, with_its_file

if TYPE_CHECKING:
    from dotlog.core.results.evaluations import Evaluation
    from dotlog.languages.dot.notation import syntax as s


class Settings(TypedDict, total=False):
    """The keywords that `Env` takes as defaults, and each question for itself."""

    timeout: float
    steps: int | None
    limit: int
    engine: str
    why: bool
    allow_loops: bool
    using: str | Sequence[str]
    relation: str | None
    relevant: bool


def _given(value: Any) -> Given:
    return Text(value) if isinstance(value, str) else value


class Env:
    """A context, with its abbreviations and its store. It never changes."""

    __slots__ = ("_options", "_workspace")

    def __init__(
        self,
        context: str | Sequence[s.Binding] = "",
        calculus: str | None = None,
        *,
        rules: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = (),
        scala: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | None = None,
        classpath: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | None = None,
        explicit_nulls: bool = False,
        **settings: Unpack[Settings],
    ) -> None:
        """With `scala`, which is source text or paths, all else is in Scala's notation."""
        self._options = Options()
        self._options = self._with(settings)
        files = [rules] if isinstance(rules, str | os.PathLike) else rules
        given = {"scala": scala, "classpath": classpath, "explicit_nulls": explicit_nulls or None}
        keys = tuple([(key, value) for key, value in given.items() if value is not None])
        setting = with_its_file(Setting(calculus, read_rules(files), (), keys))
        workspace = open_workspace(setting, self._options)
        self._workspace = workspace.assume(_given(context), self._options) if context else workspace

    def __repr__(self) -> str:
        return f"<Env {self._workspace}>"

    @property
    def calculus(self) -> str:
        return self._workspace.calculus

    def _with(self, settings: Settings, **defaults: Any) -> Options:
        for name in settings:
            if name not in Settings.__annotations__:
                raise InputError(f"there is no option `{name}`")
        return self._options._replace(**{**defaults, **settings}).checked()

    def _in(self, workspace: Workspace) -> Env:
        other = Env.__new__(Env)
        other._workspace, other._options = workspace, self._options
        return other

    def assume(self, context: str | Sequence[s.Binding], type: str | s.Type | None = None) -> Env:
        """With more bindings: `assume("x: T, y: U")` or `assume("x", "T")`."""
        return self._in(self._workspace.assume(_given(context), self._options, _given(type)))

    def at(
        self,
        place: int | str | os.PathLike[str],
        line: int | None = None,
        column: int | None = None,
    ) -> Env:
        """Asks where some Scala stands: `at("Shop.scala:16")`, `at(path, 16, 9)` or `at(16)`."""
        words = [os.fspath(place) if isinstance(place, os.PathLike) else place, line, column]
        return self._in(self._workspace.at(":".join([str(w) for w in words if w is not None])))

    def define(self, name: str, term: str | s.Term | None = None) -> Env:
        """With `name` bound to a term, or `define("name = term")`. Raises DefinitionError."""
        return self._in(self._workspace.define(str(name), _given(term), self._options))

    def load(self, program: str) -> Env:
        """With the `calculus`, `type`, `assume` and `def` items in the text of a file."""
        if not isinstance(program, str | Text):
            raise InputError("a program is text")
        return self._in(self._workspace.declare(_given(program), self._options))

    def coq_definitions(self) -> str:
        """A defined calculus as Definitions.v, which the exports of its derivations import."""
        return self._workspace.rules_for_coq("")

    def answers(self, query: str | s.Query, **settings: Unpack[Settings]) -> Answers:
        """The answers to a query with `?`, found lazily."""
        return self._workspace.ask(_given(query), self._with(settings, limit=ALL_ANSWERS))

    def ask(self, query: str | s.Query, **settings: Unpack[Settings]) -> Result:
        """Any query; one with `?` is followed up to `limit` answers."""
        return self._workspace.ask(_given(query), self._with(settings)).finish()

    def _typing(self, term: Any, type: Any, options: Options) -> Answers:
        left, right = [_given("?" if side is None else side) for side in (term, type)]
        return self._workspace.ask_sides(left, ":", right, options)

    def subtype(
        self, sub: str | s.Type, super: str | s.Type, **settings: Unpack[Settings]
    ) -> Result:
        """Does `sub <: super` hold?"""
        options = self._with(settings)
        return self._workspace.ask_sides(_given(sub), "<:", _given(super), options).finish()

    def check(
        self, term: str | s.Term, type: str | s.Type | None = None, **settings: Unpack[Settings]
    ) -> Result:
        """Does the term have the type? With no type, its best one is the only answer."""
        options = (
            self._with(settings, limit=1, infers=True) if type is None else self._with(settings)
        )
        return self._typing(term, type, options).finish()

    def types(self, path: str | s.Term, **settings: Unpack[Settings]) -> Answers:
        """The types of a path, most precise first. There is no end to them."""
        return self._typing(path, None, self._with(settings, limit=ALL_ANSWERS))

    def given(self, type: str, **settings: Unpack[Settings]) -> Result:
        """The given that the compiler of Scala takes, as the only answer."""
        return self._workspace.given(_given(type), self._with(settings)).finish()

    def synth(self, type: str | s.Type, **settings: Unpack[Settings]) -> Answers:
        """The terms that inhabit a type, smallest first."""
        return self._typing(None, type, self._with(settings, limit=ALL_ANSWERS))

    def eval(
        self,
        term: str | s.Term,
        *,
        fuel: int = DEFAULT_FUEL,
        unchecked: bool = False,
        **settings: Unpack[Settings],
    ) -> Evaluation:
        """Reduce a term in this store. Raises DefinitionError if it does not check."""
        return self._workspace.evaluate(_given(term), self._with(settings), fuel, unchecked)

    def lookup(
        self, path: str | s.Term, *, fuel: int = DEFAULT_FUEL, **settings: Unpack[Settings]
    ) -> Evaluation:
        """Follow a path through this store."""
        return self._workspace.look_up(_given(path), self._with(settings), fuel)


def ask(
    query: str | s.Query,
    calculus: str | None = None,
    *,
    rules: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = (),
    **settings: Unpack[Settings],
) -> Result:
    """Answer one query, in an empty environment."""
    return Env(calculus=calculus, rules=rules).ask(query, **settings)
