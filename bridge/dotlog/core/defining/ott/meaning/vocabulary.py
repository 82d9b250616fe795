"""The functions, predicates and notations of Coq's library and of Metalib that homs commonly use.

Each is known only at the types that it has there, so that a near miss has no meaning.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dotlog.core.defining.ott.meaning import coq
from dotlog.core.defining.ott.meaning.templates import (
    COMPUTED,
    FALSE,
    PAIR,
    TRUE,
    computed,
    holds,
    negation,
)
from dotlog.core.defining.ott.meaning.types import (
    ANY,
    ATOM,
    ATOMS,
    BOOL,
    NAT,
    PROP,
    Type,
    Types,
    list_of,
    pair_of,
)
from dotlog_engine.terms import CONS, NIL
from dotlog_engine.trees import Struct, Tree, list_items, list_tree

# In the type of a polymorphic function.
_A, _B = Type("variable", "A"), Type("variable", "B")
_NEGATIONS = {"has_key": "lacks_key", "has_member": "lacks_member"}
_LIST, _ENVIRONMENT = list_of(_A), list_of(pair_of(_A, _B))


class Typed(NamedTuple):
    tree: Tree
    type: Type


class _Function(NamedTuple):
    """`names` are separated by spaces. One in brackets, such as `[map_fst]`, is no word of Coq."""

    names: str
    arguments: tuple[Type, ...]
    result: Type
    meaning: Callable[..., Tree]


def _node(name: str) -> Callable[..., Tree]:
    return lambda *arguments: Struct(name, arguments)


def _function(helper: str) -> Callable[..., Tree]:
    return lambda *arguments: computed(helper, *arguments)


def _predicate(helper: str) -> Callable[..., Tree]:
    return lambda *arguments: holds(helper, *arguments)


def _list_first_predicate(helper: str) -> Callable[..., Tree]:
    return lambda *arguments: holds(helper, arguments[-1], *arguments[:-1])


def appended(first: Tree, second: Tree) -> Tree:
    """As a pattern, where the first list is written out."""
    if first == list_tree(members := list_items(first)):
        return list_tree(members, second)
    return first if second == Struct(NIL) else computed("append", first, second)


def _set_of(members: Tree) -> Tree:
    return computed("set of", members)


def _is_in(name: Tree, names: Tree) -> Tree:
    match names:
        case Struct(kind, (Struct("domain_of"), bindings)) if kind == COMPUTED:
            return holds("has_key", bindings, name)
    return holds("in set", name, names)


def negated(formula: Tree) -> Tree:
    """Some negations go along a list, and so need not wait for all of it."""
    match formula:
        case Struct(_, (Struct(helper, ()), *arguments)) if helper in _NEGATIONS:
            return holds(_NEGATIONS[helper], *arguments)
    return negation(formula)


def _implication(premise: Tree, conclusion: Tree) -> Tree:
    return Struct(";", (negated(premise), conclusion))


def _equivalence(left: Tree, right: Tree) -> Tree:
    return Struct(";", (Struct(",", (left, right)), Struct(",", (negated(left), negated(right)))))


_FUNCTIONS = [
    _Function("True", (), PROP, lambda: TRUE),
    _Function("False", (), PROP, lambda: FALSE),
    _Function("not", (PROP,), PROP, negated),
    _Function("/\\ and", (PROP, PROP), PROP, _node(",")),
    _Function("\\/ or", (PROP, PROP), PROP, _node(";")),
    _Function("->", (PROP, PROP), PROP, _implication),
    _Function("<-> iff", (PROP, PROP), PROP, _equivalence),
    _Function("= eq", (_A, _A), PROP, _node("=")),
    _Function("<>", (_A, _A), PROP, lambda *sides: negation(Struct("=", sides))),
    _Function("true", (), BOOL, _node("true")),
    _Function("false", (), BOOL, _node("false")),
    _Function("Is_true", (BOOL,), PROP, lambda value: Struct("=", (value, Struct("true")))),
    _Function("None", (), Type("option", parts=(ANY,)), _node("None")),
    _Function("Some", (_A,), Type("option", parts=(_A,)), _node("Some")),
    _Function(", pair", (_A, _B), pair_of(_A, _B), _node(PAIR)),
    _Function("fst", (pair_of(_A, _B),), _A, _function("first_of")),
    _Function("snd", (pair_of(_A, _B),), _B, _function("second_of")),
    # Numbers.
    _Function("O", (), NAT, lambda: 0),
    _Function("S", (NAT,), NAT, lambda number: computed("sum_of", number, 1)),
    _Function("pred", (NAT,), NAT, lambda number: computed("difference_of", number, 1)),
    _Function("+ plus add", (NAT, NAT), NAT, _function("sum_of")),
    _Function("- minus sub", (NAT, NAT), NAT, _function("difference_of")),
    _Function("* mult mul", (NAT, NAT), NAT, _function("product_of")),
    _Function("max", (NAT, NAT), NAT, _function("maximum_of")),
    _Function("min", (NAT, NAT), NAT, _function("minimum_of")),
    _Function("< lt", (NAT, NAT), PROP, _predicate("<")),
    _Function("<= le", (NAT, NAT), PROP, _predicate("=<")),
    _Function("> gt", (NAT, NAT), PROP, _predicate(">")),
    _Function(">= ge", (NAT, NAT), PROP, _predicate(">=")),
    # Lists.
    _Function("nil", (), list_of(ANY), _node(NIL)),
    _Function(":: cons", (_A, _LIST), _LIST, _node(CONS)),
    _Function("++ app", (_LIST, _LIST), _LIST, appended),
    _Function("one", (_A,), _LIST, lambda member: list_tree([member])),
    _Function("rev", (_LIST,), _LIST, _function("reversed")),
    _Function("concat", (list_of(_LIST),), _LIST, _function("concatenated")),
    _Function("length", (_LIST,), NAT, _function("length")),
    _Function("In", (_A, _LIST), PROP, _list_first_predicate("has_member")),
    _Function("last", (_LIST, _A), _A, _function("last_or_else")),
    _Function("incl", (_LIST, _LIST), PROP, _predicate("is_included")),
    _Function("NoDup", (_LIST,), PROP, _predicate("has_no_duplicates")),
    _Function("Permutation", (_LIST, _LIST), PROP, _predicate("is_permutation")),
    _Function("[map_fst]", (_ENVIRONMENT,), _LIST, _function("keys_of")),
    # Metalib's environments, and its sets of atoms.
    _Function("~", (_A, _B), _ENVIRONMENT, lambda *binding: list_tree([Struct(PAIR, binding)])),
    _Function("binds", (_A, _B, _ENVIRONMENT), PROP, _list_first_predicate("has_binding")),
    _Function(
        "[first_binding]", (_A, _B, _ENVIRONMENT), PROP, _list_first_predicate("has_first_binding")
    ),
    _Function("uniq", (_ENVIRONMENT,), PROP, _predicate("has_unique_keys")),
    _Function("dom", (list_of(pair_of(ATOM, _B)),), ATOMS, _function("domain_of")),
    _Function(
        "disjoint", (_ENVIRONMENT, list_of(pair_of(_A, ANY))), PROP, _predicate("shares_no_key")
    ),
    _Function("empty", (), ATOMS, lambda: _set_of(Struct(NIL))),
    _Function("singleton", (ATOM,), ATOMS, lambda name: _set_of(list_tree([name]))),
    _Function(
        "add", (ATOM, ATOMS), ATOMS, lambda x, s: computed("union", _set_of(list_tree([x])), s)
    ),
    _Function(
        "remove",
        (ATOM, ATOMS),
        ATOMS,
        lambda x, s: computed("difference", s, _set_of(list_tree([x]))),
    ),
    _Function("\\u `union` union", (ATOMS, ATOMS), ATOMS, _function("union")),
    _Function("inter", (ATOMS, ATOMS), ATOMS, _function("intersection")),
    _Function("diff", (ATOMS, ATOMS), ATOMS, _function("difference")),
    _Function("\\in `in` In", (ATOM, ATOMS), PROP, _is_in),
    _Function("\\notin `notin`", (ATOM, ATOMS), PROP, lambda *sides: negated(_is_in(*sides))),
    _Function("[<=] Subset", (ATOMS, ATOMS), PROP, _predicate("subset")),
    _Function("[=] Equal", (ATOMS, ATOMS), PROP, _node("=")),
]


def is_known(name: str) -> bool:
    return any(name in function.names.split() for function in _FUNCTIONS)


def applied(name: str, arguments: Sequence[Typed], types: Types) -> Typed:
    """Raises Unknown."""
    match arguments:
        case (Typed(_, Type("name", sought)), Typed(names, Type("atoms", sort))) if sought == sort:
            if name in ("\\in", "`in`", "In", "\\notin", "`notin`"):
                arguments = [arguments[0], Typed(names, ATOMS)]
    for function in _FUNCTIONS:
        if name in function.names.split() and len(arguments) == len(function.arguments):
            chosen: dict[Type, Type] = {}
            pairs = zip(function.arguments, arguments, strict=True)
            if all(_matches(wanted, given.type, chosen, types) for wanted, given in pairs):
                tree = function.meaning(*[argument.tree for argument in arguments])
                return Typed(tree, _instance(function.result, chosen))
    raise coq.Unknown


def _matches(wanted: Type, given: Type, chosen: dict[Type, Type], types: Types) -> bool:
    if wanted.kind == "variable":
        earlier = chosen.get(wanted, ANY)
        chosen[wanted] = given if ANY in (earlier, *earlier.parts) else earlier
        return given.kind not in ("Prop", "body") and types.agree(earlier, given)
    if wanted.parts and wanted.kind == given.kind:
        pairs = zip(wanted.parts, given.parts, strict=True)
        return all(_matches(inner, part, chosen, types) for inner, part in pairs)
    return types.agree(wanted, given)


def _instance(type: Type, chosen: dict[Type, Type]) -> Type:
    if type.kind == "variable":
        return chosen.get(type, ANY)
    return type._replace(parts=tuple([_instance(part, chosen) for part in type.parts]))
