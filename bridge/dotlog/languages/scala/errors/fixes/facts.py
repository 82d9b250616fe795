"""Answers what rules/scala/filling/fixing/ asks about the code of one error."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

from dotlog.core.input.text import Text
from dotlog.languages.scala.asking.queries import Piece
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.components.behaviour import is_standard
from dotlog.languages.scala.errors.fixes import likeness
from dotlog.languages.scala.errors.fixes.checking import Checker
from dotlog.languages.scala.errors.fixes.parts import Parts
from dotlog.languages.scala.errors.fixes.proposals import Proposal
from dotlog.languages.scala.errors.syntax import ancestors, is_a_generators_pattern, source_of
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.filling.fixes import Conversion, Fixes, Method
from dotlog.languages.scala.filling.surroundings import local_values
from dotlog_engine.terms import Term, Value, elements, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

# What may be declared before the code, by its kind. Each is worked out only if it is asked for.
Declarations = Mapping[str, Callable[[], Iterable[Proposal]]]

_LIMITS = strategy("proposals_of_a_fix")
_OF_ANY_OBJECT = ("scala.Any", "java.lang.Object")


def _yes(holds: bool) -> str:
    return "yes" if holds else "no"


def _has_such_a_name(names: Term, name: str) -> bool:
    kinship, old = names.args
    if kinship == "among":
        return name in elements(old)
    if kinship == "near":
        return likeness.is_near(old, name)
    is_kindred = likeness.are_kindred(old, name)
    return is_kindred if kinship == "kindred" else not is_kindred


def _method_term(method: Method, old: Value) -> Term:
    holds = {
        "partial": method.is_partial,
        "of_any_object": method.owner in _OF_ANY_OBJECT,
        "unlisted": not is_standard(method.owner),
        "same_family": isinstance(old, str) and likeness.are_of_one_family(old, method.name),
    }
    marks: list[Value] = [
        make("letters", len(method.name)),
        *[mark for mark in holds if holds[mark]],
    ]
    return make("method", method.name, make_list(method.counts), make_list(marks))


def _flaws(conversion: Conversion) -> Value:
    summoned = ["summoned_given"] if conversion.summons else []
    return make_list([make("priced", conversion.cost), *summoned])


class Facts:
    """Its methods are called while the typing at the error is working."""

    def __init__(self, checker: Checker, parts: Parts, declarations: Declarations) -> None:
        self.checker, self.scene, self.parts = checker, checker.scene, parts
        self.typing, self._declarations = self.scene.typing_at(checker.node), declarations
        self._searches: dict[tuple[Value, ...], Iterator[list[Conversion]]] = {}

    def answer(self, question: Term) -> Value | None:
        found = self._of_names(question)
        return self._of_the_code(question) if found is None else found

    def _of_names(self, question: Term) -> Value | None:
        asker = self.typing.asker
        match question:
            case Term("is_capitalised", (name,)):
                return _yes(name[:1].isupper())
            case Term("names_a_conversion", (name,)):
                return _yes(name.startswith(("to", "as")))
            case Term("unlikeness", (old, new)):
                return likeness.unlikeness(old, new)
            case Term("is_close", (old, new)):
                return _yes(likeness.is_close(old, new))
            case Term("members_near", (holder, old)):
                return make_list(likeness.near_names(old, asker.members(holder, False)))
            case Term("types_near", (prefix, old)):
                path = Piece(Text(word(self.parts.nodes[prefix]))).parser().path()
                holder = asker.resolver.type(path, asker.site)
                return make_list(likeness.near_names(old, asker.members(holder, True)))
            case Term("visible_near", (old,)):
                is_a_type = self.checker.node.type == "type_identifier"
                return make_list(likeness.near_names(old, asker.visible(is_a_type)))
        return None

    def _of_the_code(self, question: Term) -> Value | None:
        scene, nodes, faulty = self.scene, self.parts.nodes, self.checker.node
        match question:
            case Term("type_of", (key,)):
                return scene.type_of(nodes[key]) or "none"
            case Term("expected_of", (key,)):
                spot = scene.spot(nodes[key])
                return spot.wanted if spot.node == nodes[key] else "open"
            case Term("is_at_fault", (key,)):
                around = [nodes[key], *ancestors(nodes[key])]
                return _yes(faulty in around or nodes[key] in ancestors(faulty))
            case Term("checks_with_a_hole", _):
                is_a_value = not is_a_generators_pattern(faulty)
                return _yes(is_a_value and self.checker.checks_with_a_hole())
            case Term("values_around", (key,)):
                return make_list(self._values(nodes[key]))
            case Term("comprehension_around", (key,)):
                return self._comprehension(nodes[key])
            case Term("methods_of", (key, declared, names, reach, wanted)):
                found = self._methods(nodes[key], declared, names, reach, wanted)
                return make_list([_method_term(method, names.args[1]) for method in sorted(found)])
            case Term("conversions_of", (key, found, wanted, _)):
                search = self._rounds(nodes[key], found, wanted)
                return self._listed(next(self._searches.setdefault(question.args[:3], search), []))
            case Term("forms_having", (key, declared, name)):
                forms = self._fixes(nodes[key], declared).having(name)
                return self._listed(forms[: _LIMITS["proposals_of_a_kind"]])
            case Term("declarations", (kind,)):
                start = len(declared := self.parts.declarations)
                declared += self._declarations[kind]() if kind in self._declarations else ()
                return make_list(range(start, len(declared)))
        return None

    def _fixes(self, node: Node, found: Value) -> Fixes:
        return Fixes(self.scene.typing_at(node), self.parts.text(node), found, self.scene.scala_3)

    def _values(self, node: Node) -> Iterator[Value]:
        nearest = local_values(self.typing.asker)[::-1][: strategy("values_of_a_fix")]
        for text, declared, is_given in nearest:
            if text != self.parts.text(node):
                yield make("value", text, declared, "given" if is_given else "plain")

    def _comprehension(self, node: Node) -> Value:
        """The expected type and the generators of the `for`, if the node is among those."""
        around = (outer for outer in (node, *ancestors(node)) if outer.type == "for_expression")
        whole = next(around, None)
        if whole is None or node.start_byte >= whole.named_children[0].end_byte:
            return "none"
        sources = filter(None, map(source_of, whole.named_children[0].named_children))
        return make("for", self.scene.spot(whole).wanted, make_list(map(self.parts.term, sources)))

    def _methods(
        self, receiver: Node, declared: Value, names: Term, reach: str, wanted: Value
    ) -> list[Method]:
        fixes, fits = self._fixes(receiver, declared), partial(_has_such_a_name, names)
        if reach != "added":
            return fixes.methods(fits, wanted, "in_scope" if reach == "all" else "standard")
        members = {*self.typing.asker.members(declared, False)}
        return fixes.methods(lambda name: name not in members and fits(name), wanted)

    def _rounds(self, node: Node, found: Value, wanted: Value) -> Iterator[list[Conversion]]:
        """Each ends with a level of the search that keeps the value. If one of its best has a type
        and still was no fix, a deeper one will not be either."""
        most, lossy = _LIMITS["proposals_of_a_kind"], list[Conversion]()
        rounds_left = _LIMITS["rounds_of_conversions"]
        for level in self._fixes(node, found).conversions(wanted):
            lossy += [conversion for conversion in level if not conversion.keeps_value]
            lossy.sort(key=lambda conversion: conversion.cost)
            if kept := [conversion for conversion in level if conversion.keeps_value]:
                yield [*kept[:most], *lossy[:most]]
                lossy, rounds_left = [], rounds_left - 1
                best = kept[: _LIMITS["checked_conversions"]]
                if not rounds_left or any(self._has_a_type(node, form) for form in best):
                    return
        yield lossy[:most]

    def _has_a_type(self, node: Node, conversion: Conversion) -> bool:
        code, (key,) = self.parts.term(node), self._keys([conversion])
        change = make("replace", code, make("conversion", key))
        proposal = self.parts.proposal(make("edit", code, make_list([change])))
        return self.scene.checks(node, proposal.edits, proposal.preamble)

    def _keys(self, conversions: list[Conversion]) -> range:
        start = len(self.parts.conversions)
        self.parts.conversions += conversions
        return range(start, start + len(conversions))

    def _listed(self, conversions: list[Conversion]) -> Value:
        return make_list(
            make("conversion", key, _flaws(found), "kept" if found.keeps_value else "changed")
            for key, found in zip(self._keys(conversions), conversions, strict=True)
        )
