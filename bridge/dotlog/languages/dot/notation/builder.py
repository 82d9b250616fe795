"""Builds syntax trees while the parser runs: one method for each rule of grammar.lark."""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple, cast, get_args

from lark import Token, Transformer

from dotlog.languages.dot.notation import items
from dotlog.languages.dot.notation import syntax as s

_TYPES = frozenset(get_args(s.Type))
_TERMS = frozenset(get_args(s.Term))
_CONSTANTS = {"Top": s.Top, "Any": s.Top, "⊤": s.Top, "Bot": s.Bot, "Nothing": s.Bot, "⊥": s.Bot}
_CONSTANTS["⟂"] = s.Bot


class Misplaced(Exception):
    """Raised with a message and an offset."""


class Members(NamedTuple):
    """Braces, which only their place shows to be a type, definitions or a type tag."""

    name: str | None
    entries: list[Any]
    in_record_notation: bool
    at: int


class _Arguments(NamedTuple):
    """`(x, y)`, which is no term until it follows a function. `suffixes` go on the whole call."""

    terms: list[s.Term]
    suffixes: tuple[Callable[[Any], Any], ...]
    at: int


class _Signature(NamedTuple):
    """What may follow the name of a `def` or a member: `[A](x: A)(y: U): V`."""

    types: tuple[s.Member, ...]
    values: list[s.Binding]
    result: s.Type | None

    def type(self) -> s.Type | None:
        if (declared := self.result) is None:
            return None
        for value in reversed(self.values):
            declared = s.All(value.name, value.type, declared, at=value.at)
        return s.Generic(self.types, declared, at=self.types[0].at) if self.types else declared

    def term(self, body: s.Term) -> s.Term:
        for value in reversed(self.values):
            body = s.Fun(value.name, value.type, body, at=value.at)
        return s.TypeFun(self.types, body, at=self.types[0].at) if self.types else body


class _InRecord(NamedTuple):
    entry: Any


def is_a_term(node: Any) -> bool:
    return node.__class__ in _TERMS or (node.__class__ is s.Form and node.shape.form.sort == "term")


def as_type(node: Any) -> s.Type:
    if node.__class__ in _TYPES or (node.__class__ is s.Form and node.shape.form.sort == "type"):
        return cast(s.Type, node)
    if isinstance(node, _Arguments):
        raise Misplaced("there are no tuples; write a record such as `{a: S; b: T}`", node.at)
    if not isinstance(node, Members):
        advice = f"; write `{node}.type` or `{node}.A`" if isinstance(node, s.Var | s.Get) else ""
        raise Misplaced(f"expected a type, but this is a term{advice}", node.at)
    declarations = [_declaration(entry) for entry in node.entries]
    if node.in_record_notation:
        return s.Record(tuple(declarations), at=node.at)
    body: Any = declarations[0] if declarations else s.Top(at=node.at)
    body = reduce(lambda left, right: s.And(left, right, at=right.at), declarations[1:], body)
    return s.Mu(node.name, body, at=node.at) if node.name else cast(s.Type, body)


def _declaration(entry: Any) -> s.Field | s.Member:
    if isinstance(entry, s.TypeDef):
        return s.Member(entry.label, entry.type, entry.type, at=entry.at)
    if isinstance(entry, s.FieldDef):
        raise Misplaced(f"a type gives a field no value; write `{entry.label}: T`", entry.at)
    return cast(s.Field | s.Member, entry)


def as_term(node: Any) -> s.Term:
    if is_a_term(node):
        return cast(s.Term, node)
    match node:
        case Members(None, [s.TypeDef() as tag]):
            return tag
        case Members(_, entries) if any(isinstance(entry, s.FieldDef) for entry in entries):
            raise Misplaced("an object begins with `new`", node.at)
        case _Arguments():
            raise Misplaced("arguments in parentheses follow a function: `f(x, y)`", node.at)
    raise Misplaced("expected a term, but this is a type", node.at)


def as_definitions(groups: list[Members]) -> tuple[s.TypeDef | s.FieldDef, ...]:
    entries = [entry for group in groups for entry in group.entries]
    for entry in entries:
        if not isinstance(entry, s.TypeDef | s.FieldDef):
            raise Misplaced(f"`{entry.label}` needs a definition: `{entry.label} = ...`", entry.at)
    if not entries:
        raise Misplaced("an object needs at least one definition", groups[0].at)
    return tuple(entries)


def _suffixed(arguments: _Arguments, suffix: Callable[[Any], Any]) -> _Arguments:
    return arguments._replace(suffixes=(*arguments.suffixes, suffix))


def _at(token: Token) -> int:
    return token.start_pos or 0


def _trees(children: list[Any]) -> list[Any]:
    return [child for child in children if child is not None and not isinstance(child, Token)]


class Builder(Transformer[Token, Any]):
    def expression(self, children: list[Any]) -> Any:
        return children[0]

    def query(self, children: list[Any]) -> s.Query:
        return s.Query(children[0] or (), children[2], at=children[2].at)

    def bare_query(self, children: list[Any]) -> s.Query:
        return s.Query((), children[0], at=children[0].at)

    def context(self, children: list[Any]) -> Any:
        return children[0] or ()

    def bindings(self, children: list[Any]) -> tuple[s.Binding, ...]:
        typings = _trees(children)
        for typing in typings:
            if not isinstance(typing.term, s.Var):
                raise Misplaced("a context binds variables: `x: T`", typing.at)
        return tuple([s.Binding(typing.term.name, typing.type, at=typing.at) for typing in typings])

    def calculus_item(self, children: list[Any]) -> items.Item:
        return items.CalculusItem("".join(children[1:]), _at(children[1]))

    def type_item(self, children: list[Any]) -> items.Item:
        if children[1].value in _CONSTANTS:
            raise Misplaced(f"`{children[1]}` is built in", _at(children[1]))
        _, name, parameters, _, defined = children
        for parameter in parameters or ():
            if parameter != s.Member(parameter.label, s.Bot(), s.Top()):
                raise Misplaced("the parameter of an abbreviation has no bounds", parameter.at)
        names = tuple([parameter.label for parameter in parameters or ()])
        return items.TypeItem(name.value, as_type(defined), _at(name), names)

    def assume_item(self, children: list[Any]) -> items.Item:
        return items.AssumeItem(children[1], _at(children[0]))

    def def_item(self, children: list[Any]) -> items.Item:
        _, name, signature, _, term = children
        return items.DefItem(name.value, signature.term(as_term(term)), signature.type(), _at(name))

    def signature(self, children: list[Any]) -> _Signature:
        types, *groups, result = children
        return _Signature(types or (), [value for group in groups for value in group], result)

    def parameters(self, children: list[Any]) -> list[s.Binding]:
        pairs = zip(children[1::4], children[3::4], strict=True)
        return [s.Binding(name.value, as_type(declared), at=_at(name)) for name, declared in pairs]

    def type_parameters(self, children: list[Any]) -> tuple[s.Member, ...]:
        parameters = _trees(children)
        for number, parameter in enumerate(parameters):
            if parameter.label in _CONSTANTS:
                raise Misplaced(f"`{parameter.label}` is built in", parameter.at)
            if parameter.label in [earlier.label for earlier in parameters[:number]]:
                raise Misplaced(f"the parameter `{parameter.label}` is repeated", parameter.at)
        return tuple(parameters)

    def generic(self, children: list[Any]) -> s.Generic:
        return s.Generic(children[1], as_type(children[-1]), at=_at(children[0]))

    def type_fun(self, children: list[Any]) -> s.TypeFun:
        return s.TypeFun(children[1], as_term(children[-1]), at=_at(children[0]))

    def instantiate(self, children: list[Any]) -> Any:
        function, *arguments = _trees(children)
        if isinstance(function, _Arguments):
            return _suffixed(function, lambda call: self.instantiate([call, *arguments]))
        types = tuple([as_type(argument) for argument in arguments])
        if isinstance(function, s.Abbreviation) and not function.arguments:
            return s.Abbreviation(function.name, types, at=function.at)
        if not is_a_term(function):
            raise Misplaced("this type takes no arguments", _at(children[1]))
        return s.TypeApp(function, types, at=function.at)

    def arguments(self, children: list[Any]) -> _Arguments:
        return _Arguments([as_term(term) for term in _trees(children)], (), _at(children[0]))

    def ask_item(self, children: list[Any]) -> items.Item:
        return items.AskItem(children[1], _at(children[0]))

    def subtyping(self, children: list[Any]) -> s.Subtyping:
        left, relation, right = children
        return s.Subtyping(as_type(left), as_type(right), relation.type == "BOTH_WAYS", at=left.at)

    def typing(self, children: list[Any]) -> s.Typing:
        return s.Typing(as_term(children[0]), as_type(children[2]), at=children[0].at)

    def arrow(self, children: list[Any]) -> s.All:
        return s.All(None, as_type(children[0]), as_type(children[2]), at=children[0].at)

    def both(self, children: list[Any]) -> s.And:
        return s.And(as_type(children[0]), as_type(children[2]), at=_at(children[1]))

    def apply(self, children: list[Any]) -> Any:
        function, argument = children
        if not is_a_term(function) and not isinstance(function, Members):
            raise Misplaced("this cannot follow a type; is a `,` or an `&` missing?", argument.at)
        if isinstance(argument, _Arguments):
            call = reduce(lambda f, x: s.App(f, x, at=f.at), argument.terms, as_term(function))
            return reduce(lambda term, suffix: suffix(term), argument.suffixes, call)
        return s.App(as_term(function), as_term(argument), at=function.at)

    def all(self, children: list[Any]) -> s.All:
        name, parameter = children[1]
        return s.All(name, parameter, as_type(children[-1]), at=_at(children[0]))

    def fun(self, children: list[Any]) -> s.Fun:
        name, parameter = children[1]
        return s.Fun(name, parameter, as_term(children[-1]), at=_at(children[0]))

    def mu(self, children: list[Any]) -> s.Mu:
        return s.Mu(*children[1], at=_at(children[0]))

    def let(self, children: list[Any]) -> s.Let:
        keyword, name, annotation, _, bound, _, body = children
        return s.Let(name.value, annotation, as_term(bound), as_term(body), at=_at(keyword))

    def case(self, children: list[Any]) -> s.Case:
        scrutinee, pattern, then, otherwise = _trees(children)
        branches = as_term(then), as_term(otherwise)
        name, at = children[3].value, _at(children[0])
        return s.Case(as_term(scrutinee), name, as_type(pattern), *branches, at=at)

    def select(self, children: list[Any]) -> Any:
        if isinstance(children[0], _Arguments):
            return _suffixed(children[0], lambda call: self.select([call, *children[1:]]))
        owner, label = as_term(children[0]), children[2]
        if label.type == "UPPER":
            return s.Select(owner, label.value, at=owner.at)
        if label.value == "type":
            return s.Singleton(owner, at=owner.at)
        return s.Get(owner, label.value, at=owner.at)

    def variable(self, children: list[Any]) -> s.Var:
        return s.Var(children[0].value, at=_at(children[0]))

    def named(self, children: list[Any]) -> s.Node:
        name, at = children[0].value, _at(children[0])
        return _CONSTANTS[name](at=at) if name in _CONSTANTS else s.Abbreviation(name, at=at)

    def hole(self, children: list[Any]) -> s.Hole:
        return s.Hole(children[0].value[1:] or None, at=_at(children[0]))

    def grouped(self, children: list[Any]) -> Any:
        return children[1]

    def ascribe(self, children: list[Any]) -> s.Ascribe:
        return s.Ascribe(as_term(children[1]), as_type(children[3]), at=_at(children[0]))

    def new_inferred(self, children: list[Any]) -> s.Node:
        keyword, tag, body = children
        if body.in_record_notation or not (body.entries or body.name or tag):
            for entry in body.entries:
                if isinstance(entry, s.Field) or getattr(entry, "annotation", None):
                    raise Misplaced(f"write `val {entry.label} = ...`", entry.at)
            return s.NewRecord(tuple(body.entries), at=_at(keyword))
        return s.New(body.name, None, tag, as_definitions([body]), at=_at(keyword))

    def new_typed(self, children: list[Any]) -> s.New:
        keyword, binder, tag, *rest = children
        groups = _trees(rest)
        if any(group.name for group in groups):
            raise Misplaced("this object has named its self variable already", groups[0].at)
        match binder:
            case Members(None, [s.Field(name, self_type)]):
                return s.New(name, self_type, tag, as_definitions(groups), at=_at(keyword))
        raise Misplaced("expected the object's self variable and type: `(x: T)`", binder.at)

    def binder(self, children: list[Any]) -> tuple[str, s.Type]:
        return children[1].value, as_type(children[3])

    def annotation(self, children: list[Any]) -> s.Type:
        return as_type(children[1])

    tag = lower = upper = annotation

    def value(self, children: list[Any]) -> s.Term:
        return as_term(children[1])

    def self(self, children: list[Any]) -> str:
        return str(children[0].value)

    def members(self, children: list[Any]) -> Members:
        entries = _trees(children)
        name = entries.pop(0) if entries and isinstance(entries[0], str) else None
        records = [entry.entry for entry in entries if isinstance(entry, _InRecord)]
        if records and (name or len(records) < len(entries)):
            raise Misplaced("with `type` and `val`, every member needs one", _at(children[0]))
        return Members(name, records or entries, bool(records), _at(children[0]))

    def member(self, children: list[Any]) -> s.Node:
        label, signature, term = children
        return self.field([label, signature.type(), term and signature.term(term)])

    def field(self, children: list[Any]) -> s.Node:
        label, annotation, term = children
        if term is not None:
            return s.FieldDef(label.value, annotation, term, at=_at(label))
        if annotation is None:
            raise Misplaced(f"the field `{label}` needs a type: `{label}: T`", _at(label))
        return s.Field(label.value, annotation, at=_at(label))

    def bounded(self, children: list[Any]) -> s.Member:
        label, _, lower, _, upper = children
        return s.Member(label.value, as_type(lower), as_type(upper), at=_at(label))

    def equal(self, children: list[Any]) -> s.TypeDef:
        return s.TypeDef(children[0].value, as_type(children[2]), at=_at(children[0]))

    def half_bounded(self, children: list[Any]) -> s.Member:
        label, lower, upper = children
        return s.Member(label.value, lower or s.Bot(), upper or s.Top(), at=_at(label))

    def record_field(self, children: list[Any]) -> _InRecord:
        return _InRecord(self.field(children[1:]))

    def record_bounded(self, children: list[Any]) -> _InRecord:
        return _InRecord(self.bounded(children[1:]))

    def record_upper(self, children: list[Any]) -> _InRecord:
        return _InRecord(s.Member(children[1].value, None, children[2], at=_at(children[1])))
