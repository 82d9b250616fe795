"""The path at a place in a .dot file: what is in scope there, and where each name is from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from typing import TYPE_CHECKING, Any, NamedTuple

from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.editor.checking import end_of
from dotlog.languages.dot.notation import items
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.parser import parse_item, split_items
from dotlog.languages.dot.notation.trees import children

if TYPE_CHECKING:
    from lark import Token

_CLOSING = {"LPAR": " )", "LBRACE": " }", "LSQB": " ]", "LET": " in x", "CASE": " else x"}
_CLOSERS = ("RPAR", "RBRACE", "RSQB", "IN", "ELSE")


class Binder(NamedTuple):
    """`items` put the name into a environment."""

    name: str
    at: int
    items: tuple[items.Item, ...]


def token_at(tokens: Sequence[Token], offset: int) -> int | None:
    inside = [
        n for n, token in enumerate(tokens) if (token.start_pos or 0) <= offset <= end_of(token)
    ]
    return next(
        (n for n in reversed(inside) if tokens[n].type in ("LOWER", "UPPER", "HOLE")),
        inside[-1] if inside else None,
    )


def path_to(tokens: Sequence[Token], last: int) -> list[Token]:
    """The names of `x.a.b`, up to this one."""
    first = last
    while first >= 2 and tokens[first - 1].type == "DOT" and tokens[first - 2].type == "LOWER":
        first -= 2
    return list(tokens[first : last + 1 : 2])


def as_path(names: Sequence[Token]) -> s.Term:
    root: s.Term = s.Var(str(names[0]))
    return reduce(lambda owner, name: s.Get(owner, str(name)), names[1:], root)


def _assumed(name: str, declared: Any, at: int) -> Binder:
    return Binder(name, at, (items.AssumeItem((s.Binding(name, declared),), -1),))


def _type_parameter(parameter: s.Member) -> Binder:
    name, carrier = parameter.label, f"of{parameter.label}"
    bounds = _assumed(carrier, s.Member("A", parameter.lower, parameter.upper), -1).items
    return Binder(
        name, parameter.at, (*bounds, items.TypeItem(name, s.Select(s.Var(carrier), "A"), -1))
    )


def _self(node: s.New, name: str) -> Binder:
    """Its whole type if it checks, or else as much as is written."""
    written: list[Any] = [
        s.Member(definition.label, definition.type, definition.type)
        if isinstance(definition, s.TypeDef)
        else s.Field(definition.label, definition.annotation or s.Top())
        for definition in node.definitions
    ]
    known = _assumed(
        name, s.Mu(name, node.self_type or reduce(s.And, written or [s.Top()])), node.at
    )
    return (
        known
        if node.self_type
        else known._replace(items=(*known.items, items.DefItem(name, node, None, -1)))
    )


def _brought(node: s.Node, child: s.Node) -> list[Binder]:
    match node:
        case s.Fun(name, declared, body) | s.All(str(name), declared, body) if child is body:
            return [_assumed(name, declared, node.at)]
        case s.Mu(name, _):
            return [_assumed(name, node, node.at)]
        case s.Let(name, annotation, bound, body) if child is body:
            return [Binder(name, node.at, (items.DefItem(name, bound, annotation, -1),))]
        case s.New(str(name), _, _, _):
            return [_self(node, name)]
        case s.Case(subject, name, pattern, then, _) if child is then:
            return [_assumed(name, s.And(s.Singleton(subject), pattern), node.at)]
        case s.TypeFun(parameters, _) | s.Generic(parameters, _):
            return [_type_parameter(parameter) for parameter in parameters]
        case s.Binding(name, declared):
            return [_assumed(name, declared, node.at)]
    return []


def _around(nodes: Sequence[s.Node], at: int, outer: list[Binder]) -> list[Binder] | None:
    """Each binding among `nodes` is in scope in those after it."""
    for node in nodes:
        if isinstance(node, s.Var | s.Abbreviation) and node.at == at:
            return outer
        inner = outer
        for child in children(node):
            if (found := _around([child], at, inner + _brought(node, child))) is not None:
                return found
            inner = inner + _brought(child, child) if isinstance(child, s.Binding) else inner
        if isinstance(node, s.Binding):
            outer = outer + _brought(node, node)
            if node.at == at:
                return outer
    return None


def binders_at(item: items.Item | None, at: int) -> list[Binder] | None:
    """None if no variable or abbreviation is used there."""
    parts = [
        child for field in item or () for child in (field if isinstance(field, tuple) else [field])
    ]
    parameters = (
        [Binder(name, item.at, ()) for name in item.parameters]
        if isinstance(item, items.TypeItem)
        else []
    )
    return _around([part for part in parts if isinstance(part, s.Node)], at, parameters)


def with_binders(
    environment: Environment, binders: Sequence[Binder], text: Text, options: Options
) -> Environment:
    inner = environment.copy()
    for item in [item for binder in binders for item in binder.items]:
        with suppress(DotlogError):
            inner.add(item, text, options)
    return inner


def completed(text: Text, tokens: Sequence[Token], dot: int) -> Iterator[items.Item]:
    """The readings of a half-typed item, with some label after this dot."""
    cut, unclosed = end_of(tokens[dot]), list[str]()
    for token in tokens[:dot]:
        if token.type in _CLOSING:
            unclosed.append(_CLOSING[token.type])
        elif token.type in _CLOSERS:
            del unclosed[-1:]
    start, closing = tokens[0].start_pos or 0, "".join(reversed(unclosed))
    before = " " * start + text.content[start:cut]
    labelled = (
        tokens[dot + 1 :]
        and tokens[dot + 1].start_pos == cut
        and tokens[dot + 1].type in ("LOWER", "UPPER")
    )
    rest = text.content[end_of(tokens[dot + 1]) if labelled else cut : end_of(tokens[-1])]
    for ending in (
        rest,
        *[
            closing + tail
            for tail in ("", " <: Top", " : Top", " x", " Top", " = x", " |- x : Top")
        ],
    ):
        for label in "aA":
            with suppress(InputError):
                whole = Text(before + label + ending)
                yield parse_item(whole, split_items(whole)[0])


def named_after(tokens: Sequence[Token], name: str, start: int) -> Token | None:
    return next(
        (token for token in tokens if token == name and (token.start_pos or 0) >= start), None
    )


def declaring(tokens: Sequence[Token], label: str) -> Token | None:
    """Where a label is declared or defined, rather than selected."""
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        opens = before.type in ("LBRACE", "SEMICOLON", "FAT_ARROW", "VAL", "TYPE_MEMBER", "COMMA")
        if (
            token == label
            and opens
            and after.type in ("COLON", "EQUALS", "BELOW", "ABOVE", "SEMICOLON", "RBRACE")
        ):
            return token
    return None
