"""What is in scope at a hole, and which of it the answer ought to use."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.filling.vocabulary import Vocabulary, is_standard
from dotlog.languages.scala.naming.shapes import companion, fields
from dotlog.languages.scala.trees import has_word
from dotlog_engine.terms import Term, Value, make, make_list

_WORD = re.compile(r"[\w$]+|[^\w\s$()\[\]{}`'\".;,]+")
_CALLABLE = ("val", "var", "def")


class Surroundings(NamedTuple):
    """The inputs of `fill` in filling/proposing/holes.pl. `is_whole` if no code is around it."""

    known: list[Term]
    functions: list[Value]
    recursion: Value
    vocabulary: Vocabulary
    is_whole: bool = True

    @property
    def parameters(self) -> list[Value]:
        return [one.args[0] for one in self.known if one.args[1] == "parameter"]

    @property
    def givens(self) -> list[Value]:
        return [known.args[0] for known in self.known if known.args[2] == "given"]


def words(code: str) -> set[str]:
    return set(_WORD.findall(code))


def definition_of(scope: Declaration) -> Declaration | None:
    return next((one for one in scope.enclosing() if one.kind in _CALLABLE), None)


def _known(path: Value, role: str, one: Declaration | None = None) -> Term:
    lists = one.owner.lists if one and one.owner else []
    is_given = one is not None and (
        "implicit" in one.flags
        or any(passing != "plain" and one in ones for passing, ones in lists)
    )
    return make("known", path, role, "given" if is_given else "plain")


def _in_scope(asker: Asker) -> Iterator[tuple[Value, Declaration]]:
    """The values and methods of the classes, objects and files around, nearest first."""
    resolver = asker.resolver
    for scope in asker.scope.enclosing():
        holders: list[Value] = [resolver.scopes.this(scope)] if scope.is_template else []
        if scope.kind == "class" and (other := companion(scope)):
            holders.append(resolver.scopes.reference(other))
        holders += filter(None, map(resolver.scopes.imported_path, scope.imports))
        for holder in holders:
            is_package = isinstance(holder, Term) and holder.functor == "package"
            for key in [] if is_package else resolver.scopes.member_keys(holder):
                members = resolver.scopes.declarations(holder, key)
                if (
                    not key[0]
                    and members
                    and members[0].kind in _CALLABLE
                    and not is_standard(members[0])
                ):
                    yield from [
                        (path, one)
                        for one in members
                        if (path := resolver.scopes.select(holder, key))
                    ]
        files = (
            resolver.sources.own.files
            if scope.kind == "package" and scope.origin.kind == "question"
            else []
        )
        for own in [scope] if scope.kind in ("package", "block") and not files else files:
            for one in own.members:
                if one.kind == "def" or (one.kind in _CALLABLE and own.kind == "package"):
                    yield resolver.scopes.reference(one), one


def _ambient(asker: Asker, vocabulary: Vocabulary, known: list[Term]) -> list[Value]:
    """Adds the givens to `known`, and gives the rest."""
    found: dict[Value, list[Declaration]] = {}
    for path, one in _in_scope(asker):
        found.setdefault(path, []).append(one)
    taken, functions = {one.args[0] for one in known}, []
    for path, ones in found.items():
        is_generated = (
            "$" in ones[0].name or ones[0].name.endswith((":", "_=")) or ones[0].name == "this"
        )
        is_hidden = (
            not ones[0].is_member
            and asker.resolver.scopes.lookup(ones[0].key, asker.scope, asker.site.at) != path
        )
        if path in taken or is_generated or is_hidden or "enum" in ones[0].flags:
            continue
        if all(map(vocabulary.may_use, ones)):
            if "implicit" in ones[0].flags and ones[0].kind == "val":
                known.append(_known(path, "ambient", ones[0]))
            else:
                functions.append(path)
    return functions[: strategy("components")]


def of_question(asker: Asker) -> Surroundings:
    """The values of a query's context are its parameters."""
    resolver = asker.resolver
    with resolver.asking(asker.scope):
        known = [
            _known(resolver.scopes.reference(one), "parameter")
            for one in asker.scope.members
            if one.kind == "val"
        ]
        known += _locals(asker, set(), None)
        vocabulary = Vocabulary(asker, lambda one: True, ())
        vocabulary.functions = set(functions := _ambient(asker, vocabulary, known))
    return Surroundings(known, functions, "none", vocabulary)


def of_fix(asker: Asker, subject: Value, text: str) -> Surroundings:
    """The expression `text` is the one parameter. The nearest values and the zeros may help."""
    with asker.resolver.asking(asker.scope):
        around = list(asker.scope.enclosing())
        vocabulary = Vocabulary(asker, lambda named: named.is_template or named not in around, ())
        nearest = _locals(asker, set(), None)[::-1]
        others = [known.args for known in nearest if asker.show.path(known.args[0]) != text]
        known = [_known(subject, "parameter")]
        for path, _, passing in others[: strategy("values_of_a_fix")]:
            known.append(make("known", path, "ambient", passing))
        known += [_known(make("lit", *zero), "ambient") for zero in strategy("zeros").items()]
    return Surroundings(known, [], "none", vocabulary)


def _locals(asker: Asker, mentioned: set[str], wanted_by: Declaration | None) -> list[Term]:
    """Only those that belong to the definition `wanted_by`, and are not used yet, ought to be."""
    resolver, site, found = asker.resolver, asker.site, []
    for scope in list(asker.scope.enclosing())[:0:-1]:
        own = (
            scope.values if scope.kind == "def" else scope.members if scope.kind == "block" else []
        )
        is_wanted = wanted_by in scope.enclosing() if wanted_by else True
        for one in [
            one for one in own if one.kind in ("val", "var") and not one.name.startswith("$")
        ]:
            path = resolver.scopes.reference(one)
            is_unfinished = one.at <= site.at < one.end
            if (
                one.name != "_"
                and not is_unfinished
                and resolver.scopes.lookup(one.key, site.scope, site.at) == path
            ):
                role = "pattern" if scope.record.matches is not None else "parameter"
                is_spare = not is_wanted or one.name in mentioned or "whole" in one.flags
                found.append(_known(path, "ambient" if is_spare else role, one))
    cases = [one for one in asker.scope.enclosing() if one.record.path and one.owner]
    split = {resolver.path(one.record.path, one.owner, one.at) for one in cases if one.owner}
    return [one for one in found if one.args[0] not in split]


def local_values(asker: Asker) -> list[tuple[str, Value, bool]]:
    """The name and the type of each, the nearest last, and whether it is a given."""
    resolver, found = asker.resolver, []
    for path, _, passing in [one.args for one in _locals(asker, set(), None)]:
        if (one := resolver.scopes.declaration(path)) and "$" not in one.name:
            found.append(
                (asker.show.path(path), resolver.declared(one, "type"), passing == "given")
            )
    return found


def _instances(asker: Asker, definition: Declaration | None, mentioned: set[str]) -> list[Term]:
    """While its fields are being set, an instance is not ready."""
    resolver, around, found = asker.resolver, list(asker.scope.enclosing()), []
    for position, one in enumerate(around):
        if (
            one.kind == "class"
            and one.name
            and any(inner.kind == "def" for inner in around[:position])
        ):
            is_own = definition is not None and definition.owner is one and "this" not in mentioned
            is_data = bool(one.parameters) and bool(fields(one)) or "sealed" in one.flags
            found.append(
                _known(resolver.scopes.this(one), "parameter" if is_own and is_data else "ambient")
            )
            for value in one.values if is_own and one.parameters and not fields(one) else ():
                found.append(_known(resolver.scopes.reference(value), "parameter", value))
    return found


def _mentioned(code: str, hole: Declaration, definition: Declaration) -> set[str]:
    """The words of the code around the hole, but for other cases, and for what only declares."""
    text = list(code[: definition.end])
    around = list(hole.enclosing())
    spans = [(0, definition.record.body or definition.at), (hole.at, hole.end)]
    for one in definition.descendants():
        if one.kind == "block" and one.record.matches is not None and one not in around:
            spans.append((one.at, one.end))
        elif one.kind in ("val", "var") and (at := code.find(one.name, one.at)) >= 0:
            spans.append((at, at + len(one.name)))
    for start, end in spans:
        text[start:end] = " " * len(text[start:end])
    return words("".join(text))


def _recursion(asker: Asker, method: Declaration | None) -> Value:
    resolver = asker.resolver
    if method is None or method.kind != "def" or not method.record.type or method.owner is None:
        return "none"
    own = resolver.scopes.reference(method)
    if (
        len(method.owner.declared.get(method.key, ())) != 1
        or resolver.scopes.lookup(method.key, asker.scope, asker.site.at) != own
    ):
        return "none"
    parameters = [resolver.scopes.reference(one) for one in method.values]
    wholes: dict[Value, Value] = {one: one for one in parameters}
    wholes |= (
        {(this := resolver.scopes.this(method.owner)): this} if method.owner.kind == "class" else {}
    )
    parts: dict[Value, Value] = {}
    for case in [one for one in asker.scope.enclosing() if one.record.path][::-1]:
        assert case.owner is not None
        whole = (wholes | parts).get(resolver.path(case.record.path, case.owner, case.at))
        if whole is not None and set(parts.values()) <= {whole}:
            inner = [
                one
                for one in case.members
                if one.kind == "val" and has_word(one.record.type, "field")
            ]
            parts |= {resolver.scopes.reference(one): whole for one in inner}
    return make(
        "recursion",
        own,
        make_list(parameters),
        make_list(make("-", *pair) for pair in parts.items()),
    )


def of_hole(
    asker: Asker, hole: Declaration, code: str, is_ready: Callable[[Declaration], bool]
) -> Surroundings:
    """`code` is the masked text of its file."""
    definition = definition_of(hole)
    mentioned = _mentioned(code, hole, definition) if definition else set()
    with asker.resolver.asking(asker.scope):
        vocabulary = Vocabulary(asker, is_ready, ())
        known = _instances(asker, definition, mentioned) + _locals(asker, mentioned, definition)
        known = [
            one
            for one in known
            if not (own := asker.resolver.scopes.declaration(one.args[0]))
            or own.kind != "val"
            or is_ready(own)
        ]
        vocabulary.functions = set(functions := _ambient(asker, vocabulary, known))
        return Surroundings(
            known, functions, _recursion(asker, definition), vocabulary, not mentioned
        )
