"""Reads a query in Scala's notation."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple, TypeVar

from dotlog.core.input.errors import InputError, nearest
from dotlog.core.input.limits import MAX_CHARACTERS
from dotlog.core.input.text import Text
from dotlog.languages.scala.asking.skips import skip_that_may_declare
from dotlog.languages.scala.declarations import Declaration, Origin
from dotlog.languages.scala.naming.places import context_at
from dotlog.languages.scala.naming.printing import Printer
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.table import QUESTION
from dotlog.languages.scala.naming.terms import Missing, Resolver, Site
from dotlog.languages.scala.source.cursor import Cursor, Unreadable
from dotlog.languages.scala.source.tokens import Token, masked
from dotlog.languages.scala.source.types import TypeParser
from dotlog.languages.scala.trees import Placeholder, Record, Side, Wild
from dotlog_engine.terms import Term, Value, bottom_up

_Parsed = TypeVar("_Parsed")
_SIDES: tuple[Side, ...] = ("type", "lower", "upper")
_ASKED = Origin("the question", QUESTION)
_PASS_THE_JARS = "a library has it, pass the jars with --classpath"


class Piece(NamedTuple):
    """A part of a text."""

    text: Text
    start: int = 0
    end: int | None = None

    @property
    def content(self) -> str:
        return self.text.content[self.start : self.end]

    @property
    def at(self) -> int:
        return self.start + len(self.content) - len(self.content.lstrip())

    def parser(self) -> TypeParser:
        if len(content := self.text.content) > MAX_CHARACTERS:
            raise self.text.error(
                f"the text is over the limit of {MAX_CHARACTERS:,} characters", -1
            )
        return TypeParser(masked(content), content, self.start, self.end)

    def outermost(self) -> Iterator[Token]:
        cursor: Cursor = self.parser()
        depth = 0
        while (token := cursor.take()).kind != "end":
            if token.kind == "mark" and token.text in "([{":
                depth += 1
            elif token.kind == "mark" and token.text in ")]}":
                depth -= 1
            if not depth:
                yield token

    def split(self, *signs: str, at_last: bool = False) -> list[Piece]:
        """At the first of these signs that no bracket is around, or at the last."""
        tokens = self.outermost() if any(sign in self.content for sign in signs) else ()
        if not (found := [token for token in tokens if token.reads(*signs)]):
            return [self]
        token = found[-1 if at_last else 0]
        return [self._replace(end=token.at), self._replace(start=token.at + len(token.text))]


class SplitQuery(NamedTuple):
    """`sign` is <:, =:=, : or given."""

    context: list[Piece]
    left: Piece
    sign: str
    right: Piece


def split_query(text: Text) -> SplitQuery:
    *context, question = Piece(text).split("|-", "⊢")
    if found := re.match(r"\s*given\b(?!\s*:)", question.content):
        goal = question._replace(start=question.start + found.end())
        return SplitQuery(context, goal, "given", goal)
    for written, sign in ((":", ":"), ("<:", "<:"), ("=:=", "=:="), ("<:<", "<:")):
        # An expression may have a colon outside all brackets, and a type has none.
        if len(sides := question.split(written, at_last=sign == ":")) == 2:
            return SplitQuery(context, sides[0], sign, sides[1])
    if found := re.match(r"\s*\?(:)|.*(:)\?\s*$", question.content, re.DOTALL):
        at = question.start + found.start(found.lastindex or 0)
        return SplitQuery(context, question._replace(end=at), ":", question._replace(start=at + 1))
    message = (
        "a query in Scala reads `S <: T`, `S =:= T`, `EXPR : T`, `EXPR : ?`, `? : T` or `given T`"
    )
    raise text.error(message, question.at)


def _parsed(piece: Piece, parse: Callable[[TypeParser], _Parsed], problem: str) -> _Parsed:
    parser = piece.parser()
    try:
        found = parse(parser)
        if parser.token.kind != "end":
            raise parser.unexpected("the end")
    except Unreadable as error:
        raise piece.text.error(f"{problem}: {error.message}", error.at) from None
    return found


def _bindings(parser: TypeParser) -> list[Record]:
    found = []
    while parser.token.kind != "end":
        parser.accept("type", "val")
        name = parser.name().text
        if parser.accept(":"):
            found.append(Record("val", name, type=parser.type()))
        else:
            found.append(parser.type_definition(Record("parameter", name)))
        if parser.token.kind != "end":
            parser.expect(",")
    return found


class Asker:
    """The scope of a query: its context, inside the place that is asked about or outside all."""

    def __init__(
        self,
        resolver: Resolver,
        place: Site | None,
        contexts: Sequence[Piece],
        known: Sequence[Record] = (),
    ) -> None:
        self.resolver = resolver
        problem = "a context has values, `x: T`, and types, `A <: T`"
        rows = [
            (binding, piece) for piece in contexts for binding in _parsed(piece, _bindings, problem)
        ]
        outer = place.scope if place else Declaration(Record("package"), None, _ASKED)
        members = [*known, *[binding for binding, _ in rows]]
        record = Record("block", at=place.at if place else 0, members=members)
        self.scope = Declaration(record, outer, _ASKED)
        self.site = Site(self.scope, self.scope.at)
        self.show = Printer(resolver, self.site, self.scope)
        # The types that were written, and where each of their parts stands.
        self.written: list[Value] = []
        self._places: dict[Value, tuple[Text, int]] = {}
        with resolver.asking(self.scope):
            self.context = context_at(resolver, outer)
        for declaration, (_, piece) in zip(self.scope.members[len(known) :], rows, strict=True):
            for side in filter(declaration.record.side, _SIDES):
                self._resolved(piece, partial(resolver.side, declaration, side, ()))

    def fact(self, question: Term) -> Value:
        with self.resolver.asking(self.scope):
            return self.resolver.fact(question)

    @contextmanager
    def refusing(self, piece: Piece, shift: int) -> Iterator[None]:
        """Raises for a type in an expression that means nothing."""
        with self.resolver.asking(self.scope) as (missing, _):
            yield
            if missing:
                raise self._refusal(missing[0]._replace(at=missing[0].at - shift), piece)

    def no_value(self, name: str, piece: Piece) -> InputError:
        found = re.search(rf"(?<![\w$]){re.escape(name)}", piece.content)
        at = piece.start + found.start() if found else piece.at
        with self.resolver.asking(self.scope):
            return self._refusal(Missing(name, False, at, None), piece)

    def _resolved(self, piece: Piece, resolve: Callable[[], Value]) -> Value:
        with self.resolver.asking(self.scope) as (missing, offsets):
            found = resolve()
            if missing:
                raise self._refusal(missing[0], piece)
        for term, at in {found: piece.at, **offsets}.items():
            self._places.setdefault(term, (piece.text, at))
        self.written.append(found)
        return found

    def type(self, piece: Piece) -> Value:
        if piece.content.strip() == "?":
            raise piece.text.error("in Scala a `?` stands only in `EXPR : ?` and `? : T`", piece.at)
        tree = _parsed(piece, TypeParser.type, "this is no type of Scala")
        if isinstance(tree, Wild | Placeholder):
            raise piece.text.error("a wildcard stands only for a type argument", piece.at)
        return self._resolved(piece, lambda: self.resolver.type(tree, self.site))

    def path(self, piece: Piece) -> Value:
        problem = "this must be a path, such as `a.b`"
        first = piece.parser().token
        if first.kind != "name" and first.text != "this":
            raise piece.text.error(problem, piece.at)
        tree = _parsed(piece, TypeParser.path, problem)
        found = self._resolved(piece, lambda: self.resolver.type(tree, self.site))
        if is_a(found, "package"):
            raise piece.text.error(f"`{piece.content.strip()}` is a package", piece.at)
        return found

    def lazy_prefix(self, piece: Piece) -> str | None:
        """A lazy val from which the type selects a type. The compiler allows that only if the val
        is realizable, and the rules do not check it."""
        written, scopes = self.type(piece), self.resolver.scopes
        self.written.pop()
        prefixes = [part.args[0] for part in bottom_up([written]) if part.functor == "sel"]
        with self.resolver.asking(self.scope):
            for step in bottom_up(prefixes):
                if step.functor == "dot":
                    values = scopes.declarations(step.args[0], (False, step.args[1]))[:1]
                else:
                    values = [named] if (named := scopes.declaration(step)) else []
                for value in values:
                    if value.kind == "val" and "lazy" in value.flags:
                        return value.name
        return None

    def visible(self, is_type: bool) -> list[str]:
        sources = self.resolver.sources
        keys = [key for scope in self.scope.enclosing() for key in scope.declared]
        keys += [
            parameter.key
            for scope in self.scope.enclosing()
            for parameter in scope.parameters + scope.values
        ]
        keys += [*sources.by_name, *sources.names("scala")]
        return [name for kind, name in keys if kind == is_type and "$" not in name]

    def _refusal(self, missing: Missing, piece: Piece) -> InputError:
        name, is_type, at, holder = missing
        key, scopes = (is_type, name), self.resolver.scopes
        twins = [] if holder else scopes.candidates(key, True) or scopes.candidates(key, False)
        if len(twins) > 1:
            choices = " or ".join([f"`{twin.full_name}`" for twin in twins[:4]])
            return piece.text.error(f"`{name}` may be {choices}", at)
        outer = f"{holder.args[0]}." if isinstance(holder, Term) else ""
        hint = nearest(name, self.members(holder, is_type) if holder else self.visible(is_type))
        if twins:
            hint = f"; it is `{twins[0].full_name}`, which is not in scope here"
        elif skipped := skip_that_may_declare(scopes.sources, name):
            hint = f"{hint} Or {skipped}" if hint else f"; {skipped}"
        elif not scopes.sources.has_scala_library:
            hint = f"{hint} If {_PASS_THE_JARS}" if hint else f"; if {_PASS_THE_JARS}"
        kind = "type" if is_type else "value"
        return piece.text.error(f"no {kind} is called `{outer}{name}`{hint}", at)

    def members(self, holder: Value, is_type: bool) -> list[str]:
        with self.resolver.asking(self.scope):
            return [n for kind, n in self.resolver.scopes.member_keys(holder) if kind == is_type]

    def fault(self, fault: Term) -> InputError:
        """The error for a fault that rules/scala/search/faults.pl found."""
        show, culprit = self.show, fault.args[1 if fault.functor in ("outside", "kind") else 0]
        match fault:
            case Term("missing", (Term(form, (holder, name)),)):
                kind, written = "type" if form == "sel" else "value", show(culprit)
                skipped = skip_that_may_declare(self.resolver.sources, name)
                hint = nearest(name, self.members(holder, form == "sel"))
                hint = hint or (f"; {skipped}" if skipped else "")
                message = f"no {kind} is called `{written.removesuffix('.type')}`{hint}"
            case Term("unstable", (Term(_, (_, name)),)):
                message = f"`{name}` is a def or a var, and a path has only vals and objects"
            case Term("unstable", _):
                name = show.path(culprit)
                message = f"`{name}` is evaluated at each use, and a path has only vals and objects"
            case Term("outside", (whole, _, lower, upper)):
                message = (
                    f"`{show(culprit)}` is outside the bounds of its parameter in `{show(whole)}`: "
                    f"{show.operand(lower)} <: {show.operand(upper)} does not hold"
                )
            case Term("kind", (whole, _, _)):
                message = (
                    f"`{show(culprit)}` is of the wrong kind for its parameter in `{show(whole)}`"
                )
            case _:
                message = f"`{show(culprit)}` has a wrong number of type arguments"
        while culprit not in self._places and is_a(culprit, "app"):
            culprit = culprit.args[0]
        text, at = self._places.get(culprit) or next(iter(self._places.values()))
        return text.error(message, at)
