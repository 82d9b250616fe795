"""Proposes other expressions, made of the parts of one that does not check."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from difflib import SequenceMatcher
from functools import partial
from itertools import combinations, permutations
from typing import TYPE_CHECKING

from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.components.behaviour import is_listed, is_standard
from dotlog.languages.scala.errors.fixes.proposals import Change, Proposal
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.errors.syntax import applied, chain_around
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.filling.fixes import Conversion, Fixes, Method
from dotlog.languages.scala.filling.style import operand
from dotlog.languages.scala.filling.surroundings import local_values
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.terms import Value

if TYPE_CHECKING:
    from tree_sitter import Node

_LIMITS = strategy("proposals_of_a_fix")
_MOST_TRIED = _LIMITS["names"]
_NEAR: float = strategy("likeness_of_names")["near"]
_NOT_VALUES = ("assignment_expression", "wildcard")
_MAPPING = ("map", "flatMap")
_TRAVERSING = {*_MAPPING, "traverse"}
_OF_ANY_OBJECT = ("scala.Any", "java.lang.Object")


def _likeness(name: str, other: str) -> float:
    """Letters that are only out of order count a little more."""
    written, meant = name.lower(), other.lower()
    ratio = SequenceMatcher(None, written, meant).ratio()
    if min(len(written), len(meant)) > 2 and (written in meant or meant in written):
        return max(ratio, _NEAR)
    if sorted(written) == sorted(meant):
        ratio += strategy("likeness_of_names")["for_an_anagram"]
    return ratio


def _is_near(name: str, other: str) -> bool:
    return _likeness(name, other) >= _NEAR


def _are_kindred(old: str, new: str) -> bool:
    """As `map` and `flatMap` are, or `toList` and `toSet`."""
    is_alike = (
        old.lower() in new.lower() or new.lower() in old.lower() or old[:2] == new[:2] == "to"
    )
    is_alike = is_alike or {old, new} <= _TRAVERSING
    return is_alike and not is_listed("narrowing", "", new)


def near_names(name: str, names: Iterable[str]) -> list[str]:
    ranked = sorted([(-_likeness(name, other), other) for other in {*names} - {name}])
    return [other for unlikeness, other in ranked[:_MOST_TRIED] if -unlikeness >= _NEAR]


def _selection(call: Node) -> tuple[Node, Node, list[int]] | None:
    """The receiver, the name, and how many arguments each list has."""
    counts: list[int] = []
    if call.type == "infix_expression" and not word(call.named_children[1]).endswith(":"):
        return call.named_children[0], call.named_children[1], [1]
    while call.type in ("call_expression", "generic_function"):
        given = call.named_children[-1]
        if call.type == "call_expression":
            counts.insert(0, given.named_child_count if given.type == "arguments" else 1)
        call = call.named_children[0]
    parts = call.named_children
    return (parts[0], parts[-1], counts) if call.type == "field_expression" else None


def _takes(method: Method, counts: list[int]) -> bool:
    return [n for n in method.counts if n] == [n for n in counts if n]


def _partial(methods: list[Method], counts: list[int]) -> set[str]:
    """Of an overloaded name, those count that take these numbers of arguments."""
    fitting = {method.name for method in methods if _takes(method, counts)}
    meant = [method for method in methods if _takes(method, counts) or method.name not in fitting]
    return {method.name for method in meant if method.is_partial}


class Rewriter:
    def __init__(self, scene: Scene, node: Node) -> None:
        self.scene, self.node, self.typing = scene, node, scene.typing_at(node)
        self.text = scene.code.text(node).rstrip()

    def _fixes(self, node: Node, found: Value) -> Fixes:
        return Fixes(self.typing, self.scene.code.text(node).rstrip(), found, self.scene.scala_3)

    def _instead(self, change: Change, node: Node, old: Node, text: str) -> Proposal:
        return Proposal(change, node, (self.scene.replacing(old, text),))

    def _values(self) -> list[tuple[str, Value, bool]]:
        nearest = local_values(self.typing.asker)[::-1][: strategy("values_of_a_fix")]
        return [value for value in nearest if value[0] != self.text]

    def conversions(self, found: Value, required: Value) -> Iterator[Proposal]:
        """The expression is the one value that the search must use."""
        lossy, refused_levels = list[Conversion](), 0
        for level in self._fixes(self.node, found).conversions(required):
            lossy += [each for each in level if not each.keeps_value]
            kept = [self._converted(Change.FORM, each) for each in level if each.keeps_value]
            yield from kept[:_MOST_TRIED]
            best = kept[: _LIMITS["checked_conversions"]]
            refused_levels += 1 if kept else 0
            is_found = any(self.scene.checks(each.node, each.edits, each.preamble) for each in best)
            if is_found or refused_levels == _LIMITS["refused_levels"]:
                break
        lossy.sort(key=lambda conversion: conversion.cost)
        yield from [self._converted(Change.MEANING, each) for each in lossy[:_MOST_TRIED]]
        question, asker = self.scene.question, self.typing.asker
        for name, declared, _ in self._values() if self.node.type == "identifier" else ():
            if question.decided(asker, declared, required, examines=False).verdict == "yes":
                yield self._instead(Change.MEANING, self.node, self.node, name)

    def _converted(self, change: Change, conversion: Conversion) -> Proposal:
        text = conversion.text
        text = text if chain_around(self.node) == self.node else operand(text)
        proposal = self._instead(change, self.node, self.node, text)
        return proposal._replace(imports=conversion.imports)

    def reordered(self, call: Node) -> Iterator[Proposal]:
        """The fewest moved first."""
        listed = call if call.type == "tuple_expression" else call.named_children[-1]
        given = listed.named_children if listed.type in ("arguments", "tuple_expression") else []
        given = call.named_children[::2] if call.type == "infix_expression" else given
        numbers = list(range(len(given := [n for n in given if "comment" not in n.type])))
        moves = [{a: b, b: a} for a, b in combinations(numbers, 2)]
        if len(given) <= _LIMITS["permuted_arguments"]:
            orders = [{a: b for a, b in enumerate(row) if a != b} for row in permutations(numbers)]
            moves += [order for order in orders if len(order) > 2]
        at = self.scene.code.start(self.node)
        for move in moves:
            spans = [self.scene.span(given[n]) for n in move]
            if call == self.node or any(start <= at < end for start, end in spans):
                texts = {a: self.scene.code.text(given[b]).rstrip() for a, b in move.items()}
                edits = [self.scene.replacing(given[n], text) for n, text in texts.items()]
                yield Proposal(Change.IMPORT_OR_ORDER, call, tuple(edits))

    def unwrapped(self, call: Node) -> Iterator[Proposal]:
        text, selection = self.scene.code.text, _selection(call)
        if selection and not selection[2]:
            is_plain = word(selection[1]).startswith(("to", "as"))
            change = Change.SPELLING if is_plain else Change.MEANING
            yield self._instead(change, call, call, text(selection[0]))
        given = call.named_children[-1] if call.type == "call_expression" else None
        kinds = [argument.type for argument in given.named_children] if given else []
        if given and given.type == "arguments" and len(kinds) == 1 and kinds[0] not in _NOT_VALUES:
            change = Change.SPELLING if text(call)[0].isupper() else Change.MEANING
            inner = text(given.named_children[0])
            yield self._instead(
                change, call, call, inner if chain_around(call) == call else operand(inner)
            )

    def _renamed(
        self, call: Node, change: Change, fits: Callable[[str, str], bool], is_added: bool
    ) -> Iterator[Proposal]:
        """With the same receiver and arguments, and a name that `fits` the old one."""
        selection = _selection(call)
        if selection and (declared := self.scene.type_of(selection[0])):
            (receiver, name, counts), spot = selection, self.scene.spot(call)
            old, wanted = word(name), spot.wanted if spot.node == call else "open"
            methods = self._methods(receiver, declared, partial(fits, old), is_added, wanted)
            specific = [m for m in methods if m.owner not in _OF_ANY_OBJECT or m.name == "toString"]
            names = {method.name for method in specific if _takes(method, counts)}
            names -= {old, *_partial(methods, counts)}
            # Another method of the user's may do anything, as `delete` in place of `find` does.
            unknown = {method.name for method in specific if not is_standard(method.owner)}
            ranked = sorted(names, key=lambda new: (not {old, new} <= _TRAVERSING, len(new), new))
            for new in ranked[:_MOST_TRIED]:
                is_unknown = change == Change.METHOD and new in unknown
                kind = Change.MEANING if is_unknown else change
                yield self._instead(kind, call, name, written_name(new))

    def _methods(
        self,
        receiver: Node,
        declared: Value,
        fits: Callable[[str], bool],
        is_added: bool,
        wanted: Value = "open",
    ) -> list[Method]:
        """Its members with those of the standard conversions; or else what any conversion adds,
        which takes far longer to find."""
        fixes = self._fixes(receiver, declared)
        if not is_added:
            return fixes.methods(fits, wanted, "standard")
        members = {*self.typing.asker.members(declared, False)}
        return fixes.methods(lambda name: name not in members and fits(name), wanted)

    def kindred_methods(self, call: Node, is_added: bool) -> Iterator[Proposal]:
        selection = _selection(call)
        # The type of a `_` is known only in its function, so its members cannot be listed.
        if selection and selection[0].type == "wildcard" and not is_added:
            name = selection[1]
            for other in {*_MAPPING} - {word(name)} if word(name) in _MAPPING else ():
                yield self._instead(Change.SPELLING, call, name, other)
        yield from self._renamed(call, Change.SPELLING, _are_kindred, is_added)

    def other_methods(self, call: Node) -> Iterator[Proposal]:
        return self._renamed(call, Change.METHOD, lambda *names: not _are_kindred(*names), False)

    def near_members(self, missing: str, only_the_closest: bool) -> Iterator[Proposal]:
        selection = _selection(self.node)
        if not selection or not (declared := self.scene.type_of(selection[0])):
            return
        counts = (_selection(applied(self.node)) or selection)[2]
        find = partial(self._methods, selection[0], declared, partial(_is_near, missing))
        methods = find(False) if only_the_closest else [*find(False), *find(True)]
        names = {*[m.name for m in methods], *self.typing.asker.members(declared, False)}
        near = near_names(missing, names - _partial(methods, counts) - {"asInstanceOf"})
        if only_the_closest and near:
            least = max(_likeness(missing, near[0]), strategy("likeness_of_names")["close"])
            near = [name for name in near if _likeness(missing, name) >= least]
        for new in near:
            yield self._instead(Change.SPELLING, self.node, selection[1], written_name(new))

    def reaching(self, receiver: Node, missing: str) -> Iterator[Proposal]:
        """The ways from a receiver that lacks a member to a value that has it."""
        if declared := self.scene.type_of(receiver):
            yield from self._mapped(
                self._fixes(receiver, declared).methods(_MAPPING.__contains__), receiver
            )
            yield from self._with_the_member(receiver, declared, missing)

    def _mapped(self, methods: list[Method], receiver: Node) -> Iterator[Proposal]:
        """The member may be one of what the receiver holds."""
        call, code = self.node, self.scene.code
        while call.parent and call.parent.type == "call_expression" and chain_around(call) != call:
            call = call.parent
        rest = code.text(call).rstrip()[len(code.text(receiver)) :]
        for name in _MAPPING:
            if any(method.name == name for method in methods):
                text = f"{code.text(receiver)}.{name}(_{rest})"
                yield self._instead(Change.FORM, call, call, text)

    def _with_the_member(self, receiver: Node, declared: Value, missing: str) -> Iterator[Proposal]:
        """The receiver in another form, which has the member."""
        for found in self._fixes(receiver, declared).having(missing)[:_MOST_TRIED]:
            proposal = self._instead(Change.FORM, self.node, receiver, operand(found.text))
            yield proposal._replace(imports=found.imports)

    def names(self, missing: str) -> Iterator[Proposal]:
        is_type = self.node.type == "type_identifier"
        for near in near_names(missing, self.typing.asker.visible(is_type)):
            yield self._instead(Change.SPELLING, self.node, self.node, written_name(near))

    def passing(self, call: Node, tied: Iterable[str], goal: Value) -> Iterator[Proposal]:
        """With a given that is named: one of those that were tied, or a value of its type."""
        text = self.scene.code.text(call).rstrip()
        question, asker = self.scene.question, self.typing.asker
        values = [
            name
            for name, declared, is_given in self._values()
            if not is_given and question.decided(asker, declared, goal, False).verdict == "yes"
        ]
        for given in [*tied, *values]:
            new = f"{operand(text)}({'using ' if self.scene.scala_3 else ''}{given})"
            yield self._instead(Change.FORM, call, call, new)
