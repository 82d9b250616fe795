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
        return [known.args[0] for known in self.known if known.args[1] == "parameter"]

    @property
    def givens(self) -> list[Value]:
        return [known.args[0] for known in self.known if known.args[2] == "given"]


def words(code: str) -> set[str]:
    return set(_WORD.findall(code))


def definition_of(scope: Declaration) -> Declaration | None:
    return next((outer for outer in scope.enclosing() if outer.kind in _CALLABLE), None)


def _known(path: Value, role: str, value: Declaration | None = None) -> Term:
    lists = value.owner.lists if value and value.owner else []
    is_given = value is not None and (
        "implicit" in value.flags
        or any(passing != "plain" and value in values for passing, values in lists)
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
                        (path, member)
                        for member in members
                        if (path := resolver.scopes.select(holder, key))
                    ]
        files = (
            resolver.sources.of_the_user.files
            if scope.kind == "package" and scope.origin.kind == "question"
            else []
        )
        for home in [scope] if scope.kind in ("package", "block") and not files else files:
            for member in home.members:
                if member.kind == "def" or (member.kind in _CALLABLE and home.kind == "package"):
                    yield resolver.scopes.reference(member), member


def _ambient(asker: Asker, vocabulary: Vocabulary, known: list[Term]) -> list[Value]:
    """Adds the givens to `known`, and gives the rest."""
    found: dict[Value, list[Declaration]] = {}
    for path, member in _in_scope(asker):
        found.setdefault(path, []).append(member)
    taken, functions = {value.args[0] for value in known}, []
    for path, overloads in found.items():
        is_generated = (
            "$" in overloads[0].name
            or overloads[0].name.endswith((":", "_="))
            or overloads[0].name == "this"
        )
        is_hidden = (
            not overloads[0].is_member
            and asker.resolver.scopes.lookup(overloads[0].key, asker.scope, asker.site.at) != path
        )
        if path in taken or is_generated or is_hidden or "enum" in overloads[0].flags:
            continue
        if all(map(vocabulary.may_use, overloads)):
            if "implicit" in overloads[0].flags and overloads[0].kind == "val":
                known.append(_known(path, "ambient", overloads[0]))
            else:
                functions.append(path)
    return functions[: strategy("components")]


def of_question(asker: Asker) -> Surroundings:
    """The values of a query's context are its parameters."""
    resolver = asker.resolver
    with resolver.asking(asker.scope):
        known = [
            _known(resolver.scopes.reference(value), "parameter")
            for value in asker.scope.members
            if value.kind == "val"
        ]
        known += _locals(asker, set(), None)
        vocabulary = Vocabulary(asker, lambda _: True)
        vocabulary.functions = set(functions := _ambient(asker, vocabulary, known))
    return Surroundings(known, functions, "none", vocabulary)


def of_fix(asker: Asker, subject: Value, text: str) -> Surroundings:
    """The expression `text` is the one parameter. The nearest values and the zeros may help."""
    with asker.resolver.asking(asker.scope):
        around = list(asker.scope.enclosing())
        vocabulary = Vocabulary(asker, lambda named: named.is_template or named not in around)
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
        declared = (
            scope.values if scope.kind == "def" else scope.members if scope.kind == "block" else []
        )
        is_wanted = wanted_by in scope.enclosing() if wanted_by else True
        for local in [
            value
            for value in declared
            if value.kind in ("val", "var") and not value.name.startswith("$")
        ]:
            path = resolver.scopes.reference(local)
            is_unfinished = local.at <= site.at < local.end
            if (
                local.name != "_"
                and not is_unfinished
                and resolver.scopes.lookup(local.key, site.scope, site.at) == path
            ):
                role = "pattern" if scope.record.matches is not None else "parameter"
                is_spare = not is_wanted or local.name in mentioned or "whole" in local.flags
                found.append(_known(path, "ambient" if is_spare else role, local))
    cases = [case for case in asker.scope.enclosing() if case.record.path and case.owner]
    split = {resolver.path(case.record.path, case.owner, case.at) for case in cases if case.owner}
    return [known for known in found if known.args[0] not in split]


def local_values(asker: Asker) -> list[tuple[str, Value, bool]]:
    """The name and the type of each, the nearest last, and whether it is a given."""
    resolver, found = asker.resolver, []
    for path, _, passing in [known.args for known in _locals(asker, set(), None)]:
        if (local := resolver.scopes.declaration(path)) and "$" not in local.name:
            found.append(
                (asker.show.path(path), resolver.declared(local, "type"), passing == "given")
            )
    return found


def _instances(asker: Asker, definition: Declaration | None, mentioned: set[str]) -> list[Term]:
    """While its fields are being set, an instance is not ready."""
    resolver, around, found = asker.resolver, list(asker.scope.enclosing()), []
    for position, outer in enumerate(around):
        if (
            outer.kind == "class"
            and outer.name
            and any(inner.kind == "def" for inner in around[:position])
        ):
            is_its_method = (
                definition is not None and definition.owner is outer and "this" not in mentioned
            )
            is_data = bool(outer.parameters) and bool(fields(outer)) or "sealed" in outer.flags
            found.append(
                _known(
                    resolver.scopes.this(outer),
                    "parameter" if is_its_method and is_data else "ambient",
                )
            )
            for value in (
                outer.values if is_its_method and outer.parameters and not fields(outer) else ()
            ):
                found.append(_known(resolver.scopes.reference(value), "parameter", value))
    return found


def _mentioned(code: str, hole: Declaration, definition: Declaration) -> set[str]:
    """The words of the code around the hole, but for other cases, and for what only declares."""
    text = list(code[: definition.end])
    around = list(hole.enclosing())
    spans = [(0, definition.record.body or definition.at), (hole.at, hole.end)]
    for inner in definition.descendants():
        if inner.kind == "block" and inner.record.matches is not None and inner not in around:
            spans.append((inner.at, inner.end))
        elif inner.kind in ("val", "var") and (at := code.find(inner.name, inner.at)) >= 0:
            spans.append((at, at + len(inner.name)))
    for start, end in spans:
        text[start:end] = " " * len(text[start:end])
    return words("".join(text))


def _recursion(asker: Asker, method: Declaration | None) -> Value:
    resolver = asker.resolver
    if method is None or method.kind != "def" or not method.record.type or method.owner is None:
        return "none"
    itself = resolver.scopes.reference(method)
    if (
        len(method.owner.declared.get(method.key, ())) != 1
        or resolver.scopes.lookup(method.key, asker.scope, asker.site.at) != itself
    ):
        return "none"
    parameters = [resolver.scopes.reference(value) for value in method.values]
    wholes: dict[Value, Value] = {path: path for path in parameters}
    wholes |= (
        {(this := resolver.scopes.this(method.owner)): this} if method.owner.kind == "class" else {}
    )
    parts: dict[Value, Value] = {}
    for case in [outer for outer in asker.scope.enclosing() if outer.record.path][::-1]:
        assert case.owner is not None
        whole = (wholes | parts).get(resolver.path(case.record.path, case.owner, case.at))
        if whole is not None and set(parts.values()) <= {whole}:
            inner = [
                field
                for field in case.members
                if field.kind == "val" and has_word(field.record.type, "field")
            ]
            parts |= {resolver.scopes.reference(field): whole for field in inner}
    return make(
        "recursion",
        itself,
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
        vocabulary = Vocabulary(asker, is_ready)
        known = _instances(asker, definition, mentioned) + _locals(asker, mentioned, definition)
        known = [
            entry
            for entry in known
            if not (value := asker.resolver.scopes.declaration(entry.args[0]))
            or value.kind != "val"
            or is_ready(value)
        ]
        vocabulary.functions = set(functions := _ambient(asker, vocabulary, known))
        return Surroundings(
            known, functions, _recursion(asker, definition), vocabulary, not mentioned
        )
