"""The Python API."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar, Unpack

from dotlog.model.environments.calculi import SCALA, find_calculus
from dotlog.model.results.verdicts import Answers, Result
from dotlog.notation import items, parser
from dotlog.notation import syntax as s
from dotlog.notation.errors import InputError
from dotlog.notation.text import Text
from dotlog.services.answering.workspace import Workspace
from dotlog.services.searching.options import ALL_ANSWERS, Options
from dotlog_engine.sources import Source

if TYPE_CHECKING:
    from dotlog.model.results.evaluations import Evaluation
    from dotlog.services.scala.program import ScalaProgram

_Tree = TypeVar("_Tree")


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


def _read(given: Any, parse: Callable[[Text], _Tree]) -> tuple[_Tree, Text]:
    if isinstance(given, str):
        given = Text(given)
    if isinstance(given, Text):
        return parse(given), given
    if not isinstance(given, s.Node):
        raise InputError(f"expected text or a syntax tree, not {type(given).__name__}")
    tree: Any = given
    return tree, Text()


def _scala_text(given: Any) -> Text:
    if not isinstance(given, str):
        raise InputError("in Scala every argument is text")
    return Text(given)


def _scala_program(
    given: Any, classpath: Any, explicit_nulls: bool, rules: Sequence[Source]
) -> ScalaProgram:
    from dotlog.services.scala.program import ScalaProgram, inline
    from dotlog.services.scala.source.files import Inputs, read_classpath, read_scala

    layers = [Inputs(explicit_nulls=explicit_nulls)]
    for one in given if isinstance(given, list | tuple) else [given] if given is not None else []:
        is_jar = isinstance(one, str) and one.endswith(".jar") and "\n" not in one
        if isinstance(one, os.PathLike) or is_jar:
            layers[-1] = layers[-1].then(read_scala([os.fspath(one)]))
        else:
            layers += [inline(_scala_text(one).content), Inputs()]
    for one in classpath if isinstance(classpath, list | tuple) else [classpath or ""]:
        if not isinstance(one, str | os.PathLike):
            raise InputError("`classpath` is a list of paths, or their text")
        layers[-1] = layers[-1].then(read_classpath(os.fspath(one)))
    return ScalaProgram(layers, rules=rules)


def parse_type(text: str) -> s.Type:
    return _read(text, parser.parse_type)[0]


def parse_term(text: str) -> s.Term:
    return _read(text, parser.parse_term)[0]


def parse_query(text: str) -> s.Query:
    return _read(text, parser.parse_query)[0]


class Env:
    """A context, with its abbreviations and its store. It never changes."""

    __slots__ = ("_options", "_scala", "_workspace")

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
        self._scala: ScalaProgram | None = None
        if (
            scala is not None
            or classpath is not None
            or explicit_nulls
            or find_calculus(calculus or "pdot").name == SCALA
        ):
            from dotlog.services.scala.program import check_calculus

            check_calculus(calculus)
            self._scala = _scala_program(
                scala, classpath, explicit_nulls, find_calculus(SCALA, files).extensions
            )
        self._workspace = Workspace() if self._scala else Workspace(calculus, files)
        self._assume(context)

    def __repr__(self) -> str:
        return f"<Env {self.calculus}: {', '.join(self._workspace.scope)}>"

    @property
    def calculus(self) -> str:
        return SCALA if self._scala else self._workspace.scope.calculus.name

    def _with(self, settings: Settings, **defaults: Any) -> Options:
        for name in settings:
            if name not in Settings.__annotations__:
                raise InputError(f"there is no option `{name}`")
        return self._options._replace(**{**defaults, **settings}).checked()

    def _copy(self) -> Env:
        other = Env.__new__(Env)
        other._workspace, other._options = self._workspace.copy(), self._options
        other._scala = self._scala
        return other

    def _require_dot(self) -> None:
        if self._scala:
            raise InputError("of Scala only signatures are read, so no term is defined or run")

    def _assume(self, context: Any, text: Text | None = None) -> None:
        if self._scala:
            self._scala = self._scala.assuming(_scala_text(context))
            return
        if isinstance(context, str | Text):
            context, text = _read(context, parser.parse_context)
        bindings = tuple(context) if isinstance(context, list | tuple) else (context,)
        if not all(isinstance(binding, s.Binding) for binding in bindings):
            raise InputError("a context is text, or a list of bindings")
        if bindings:
            item = items.AssumeItem(bindings, -1, arguments=True)
            self._workspace.add(item, text or Text(), self._options)

    def assume(self, context: str | Sequence[s.Binding], type: str | s.Type | None = None) -> Env:
        """With more bindings: `assume("x: T, y: U")` or `assume("x", "T")`."""
        other = self._copy()
        if type is None or self._scala:
            other._assume(context if type is None else f"{context}: {type}")
        else:
            declared, text = _read(type, parser.parse_type)
            other._assume(s.Binding(str(context), declared), text)
        return other

    def at(
        self,
        place: int | str | os.PathLike[str],
        line: int | None = None,
        column: int | None = None,
    ) -> Env:
        """Asks where some Scala stands: `at("Shop.scala:16")`, `at(path, 16, 9)` or `at(16)`."""
        from dotlog.services.scala.naming.places import split_place

        if not self._scala:
            raise InputError("a place is a line of Scala; give `scala=`")
        words = [os.fspath(place) if isinstance(place, os.PathLike) else place, line, column]
        other = self._copy()
        other._scala = self._scala.at(
            *split_place(":".join([str(w) for w in words if w is not None]))
        )
        return other

    def define(self, name: str, term: str | s.Term | None = None) -> Env:
        """With `name` bound to a term, or `define("name = term")`. Raises DefinitionError."""
        self._require_dot()
        if term is None:
            return self.load(f"def {name}")
        tree, text = _read(term, parser.parse_term)
        other = self._copy()
        other._workspace.add(items.DefItem(str(name), tree, None, -1), text, self._options)
        return other

    def load(self, program: str) -> Env:
        """With the `calculus`, `type`, `assume` and `def` items in the text of a file."""
        other = self._copy()
        if not isinstance(program, str | Text):
            raise InputError("a program is text")
        text = Text(program) if isinstance(program, str) else program
        if self._scala:
            from dotlog.services.scala.program import inline

            other._scala = self._scala.declaring(inline(text.content))
        else:
            other._workspace.load(text, self._options)
        return other

    def answers(self, query: str | s.Query, **settings: Unpack[Settings]) -> Answers:
        """The answers to a query with `?`, found lazily."""
        return self._query(query, self._with(settings, limit=ALL_ANSWERS))

    def ask(self, query: str | s.Query, **settings: Unpack[Settings]) -> Result:
        """Any query; one with `?` is followed up to `limit` answers."""
        return self._query(query, self._with(settings)).finish()

    def _query(self, query: Any, options: Options) -> Answers:
        if self._scala:
            return self._scala.ask(_scala_text(query), options)
        tree, text = _read(query, parser.parse_query)
        if isinstance(tree, s.Subtyping | s.Typing):
            tree = s.Query((), tree)
        if not isinstance(tree, s.Query):
            raise InputError("expected a query")
        written = text.content or None
        return self._workspace.ask(tree.context, tree.question, (text, text), options, written)

    def _subtyping(self, sub: Any, supertype: Any, options: Options) -> Answers:
        if self._scala:
            return self._scala.sides(_scala_text(sub), "<:", _scala_text(supertype), options)
        (left, first), (right, second) = [
            _read(side, parser.parse_type) for side in (sub, supertype)
        ]
        return self._workspace.ask((), s.Subtyping(left, right), (first, second), options)

    def _typing(self, term: Any, type: Any, options: Options) -> Answers:
        if self._scala:
            left, right = [_scala_text("?" if side is None else side) for side in (term, type)]
            return self._scala.sides(left, ":", right, options)
        subject, first = _read(s.Hole() if term is None else term, parser.parse_term)
        declared, second = _read(s.Hole() if type is None else type, parser.parse_type)
        return self._workspace.ask((), s.Typing(subject, declared), (first, second), options)

    def subtype(
        self, sub: str | s.Type, super: str | s.Type, **settings: Unpack[Settings]
    ) -> Result:
        """Does `sub <: super` hold?"""
        return self._subtyping(sub, super, self._with(settings)).finish()

    def check(
        self, term: str | s.Term, type: str | s.Type | None = None, **settings: Unpack[Settings]
    ) -> Result:
        """Does the term have the type? With no type, its best one is the only answer."""
        options = self._with(settings, limit=1) if type is None else self._with(settings)
        return self._typing(term, type, options).finish()

    def types(self, path: str | s.Term, **settings: Unpack[Settings]) -> Answers:
        """The types of a path, most precise first. There is no end to them."""
        return self._typing(path, None, self._with(settings, limit=ALL_ANSWERS))

    def synth(self, type: str | s.Type, **settings: Unpack[Settings]) -> Answers:
        """The terms that inhabit a type, smallest first."""
        return self._typing(None, type, self._with(settings, limit=ALL_ANSWERS))

    def eval(
        self,
        term: str | s.Term,
        *,
        fuel: int = 10_000,
        unchecked: bool = False,
        **settings: Unpack[Settings],
    ) -> Evaluation:
        """Reduce a term in this store. Raises DefinitionError if it does not check."""
        from dotlog.services.answering.evaluating import evaluate

        self._require_dot()
        tree, text = _read(term, parser.parse_term)
        return evaluate(self._workspace, tree, text, self._with(settings), fuel, unchecked)

    def lookup(
        self, path: str | s.Term, *, fuel: int = 10_000, **settings: Unpack[Settings]
    ) -> Evaluation:
        """Follow a path through this store."""
        from dotlog.services.answering.evaluating import look_up

        self._require_dot()
        tree, text = _read(path, parser.parse_term)
        return look_up(self._workspace, tree, text, self._with(settings), fuel)


def ask(
    query: str | s.Query,
    calculus: str | None = None,
    *,
    rules: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = (),
    **settings: Unpack[Settings],
) -> Result:
    """Answer one query, in an empty environment."""
    return Env(calculus=calculus, rules=rules).ask(query, **settings)
