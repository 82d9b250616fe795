"""Proposes other expressions, made of the parts of one that does not check."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from functools import cached_property
from itertools import combinations, permutations
from typing import TYPE_CHECKING

from dotlog.languages.scala.compiled.sketches import BLANK, Sketch
from dotlog.languages.scala.components.behaviour import PARTIAL, caution, is_listed
from dotlog.languages.scala.components.calls import Offer, Part, sought_givens
from dotlog.languages.scala.components.chains import Chains
from dotlog.languages.scala.components.writing import Writer, operand
from dotlog.languages.scala.errors.fixes.proposals import Change, Proposal
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.errors.syntax import chain_around
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.filling.surroundings import local_values
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.terms import Value

if TYPE_CHECKING:
    from tree_sitter import Node

_MOST_TRIED, _MOST_VALUES, _MOST_PERMUTED = 6, 8, 4
_NEAR = 0.6
_CASTS = {"asInstanceOf"}
_ZEROS = {"scala.Int": "0", "scala.Long": "0L", "scala.Double": "0.0", "scala.Boolean": "false"}
_ZEROS |= {"java.lang.String": '""'}


def likeness(name: str, other: str) -> float:
    """Letters that are only out of order count a little more."""
    own, others = name.lower(), other.lower()
    if min(len(own), len(others)) > 2 and (own in others or others in own):
        return max(SequenceMatcher(None, own, others).ratio(), _NEAR)
    return SequenceMatcher(None, own, others).ratio() + 0.2 * (sorted(own) == sorted(others))


def near_names(name: str, names: Iterable[str]) -> list[str]:
    own = sorted({*names} - {name}, key=lambda one: (-likeness(name, one), one))
    return [one for one in own[:_MOST_TRIED] if likeness(name, one) >= _NEAR]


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


def _takes(offer: Offer, counts: list[int]) -> bool:
    return [n for n in map(len, offer.member.lists) if n] == [n for n in counts if n]


def _is_conversion(part: Part, is_last: bool = True) -> bool:
    """It keeps the value whole: a wrapper, a method such as `toList`, or a `map` of one."""
    if (member := part.member) is None:
        return all(one.member and _is_conversion(one) for one in part.arguments)
    if part.receiver is None:
        is_own = member.name == "new" or f"{part.sketch[0]}$" in member.holders
        is_kept = is_own and is_last and len(part.arguments) == 1
    elif member.name == "toString":
        is_kept = is_last and part.receiver.sketch[0] in _ZEROS and not part.receiver.member
    else:
        listed = [is_listed(one, member.owner, member.name) for one in ("converting", "narrowing")]
        is_kept = listed == [True, False]
    inner = filter(None, (part.receiver, *part.arguments))
    return is_kept and all(_is_conversion(one, False) for one in inner)


class Rewriter:
    def __init__(self, scene: Scene, node: Node) -> None:
        self.scene, self.node, self.typing = scene, node, scene.typing_at(node)
        self.text = scene.code.text(node).rstrip()

    @cached_property
    def writer(self) -> Writer:
        asker = self.typing.asker
        return self.scene.question.unclocked(lambda: Writer(asker, self.scene.scala_3))

    def sketch(self, declared: Value | None) -> Sketch:
        return (
            BLANK if declared in (None, "open") else self.writer.catalogue.of_term(declared or "")
        )

    def _chains(self, subject: Part, goal: Sketch, others: Iterable[Part] = ()) -> Chains:
        around, budget = list(self.typing.asker.scope.enclosing()), self.scene.question.budget
        chains = Chains(
            self.writer,
            [subject, *others],
            [],
            lambda one: one.is_template or one not in around,
            budget,
        )
        self.scene.question.unclocked(lambda: chains.prepare(goal))
        return chains

    def _instead(self, change: Change, node: Node, old: Node, text: str) -> Proposal:
        return Proposal(change, node, (self.scene.replacing(old, text),))

    def _values(self) -> list[Part]:
        own = local_values(self.typing.asker)[::-1][:_MOST_VALUES]
        return [
            Part(self.sketch(declared), text, 2 << n, declared=declared, is_given=is_given)
            for n, (text, declared, is_given) in enumerate(own)
            if text != self.text
        ]

    def _defaults(self, chains: Chains, goal: Sketch) -> list[Part]:
        zeros = [(one, _ZEROS.get(chains.fitter.plain(one)[0])) for one in (goal, *goal[1:2])]
        if zeros[0][1] or len(goal) > 2:
            return [Part(one, zero) for one, zero in zeros if zero]
        own = [one for one in chains.statics(goal) if one.member.name == "empty"]
        return [
            Part(goal, self.writer.text(p)) for o in own[:1] for p in chains.caller.calls(o, goal)
        ]

    def conversions(self, found: Value, required: Value) -> Iterator[Proposal]:
        """The expression is the one value that a chain of calls must use."""
        subject, goal = Part(self.sketch(found), self.text, 1), self.sketch(required)
        if BLANK in (subject.sketch, goal):
            return
        values = self._values()
        chains = self._chains(
            subject, goal, values + self._defaults(self._chains(subject, goal), goal)
        )

        def order(part: Part) -> tuple[object, ...]:
            others = sum(one.text != "" for one in part.parts())
            is_a_case = part.member is not None and "synthetic" in part.member.flags
            return (
                len(self.writer.imports(part)),
                part.size,
                others,
                sought_givens(part),
                not is_a_case,
                part.member is not None and part.member.name == "toString",
                len(self.writer.text(part)),
            )

        lossy: list[Part] = []
        for size in (0, 1):
            own = [one for one in chains.ending(goal, size, 1) if one.uses & 1 and not one.caution]
            own = sorted([one for one in own if _begins_with(one, subject)], key=order)
            lossy += [one for one in own if not _is_conversion(one) and one.size == 1]
            kept = [self._chained(Change.FORM, one) for one in own if _is_conversion(one)]
            yield from kept[:_MOST_TRIED]
            if any(self.scene.checks(one.node, one.edits, one.preamble) for one in kept[:2]):
                break
        yield from [self._chained(Change.MEANING, one) for one in lossy[:_MOST_TRIED]]
        for one in values:
            if (
                chains.fitter.below(one.sketch, goal, {}) is not None
                and self.node.type == "identifier"
            ):
                yield self._instead(Change.MEANING, self.node, self.node, one.text)

    def _chained(self, change: Change, part: Part) -> Proposal:
        text = self.writer.whole(part, with_imports=False)
        text = text if chain_around(self.node) == self.node else operand(text)
        imports = tuple(self.writer.imports(part))
        return self._instead(change, self.node, self.node, text)._replace(imports=imports)

    def reordered(self, call: Node) -> Iterator[Proposal]:
        """The fewest moved first."""
        listed = call if call.type == "tuple_expression" else call.named_children[-1]
        given = listed.named_children if listed.type in ("arguments", "tuple_expression") else []
        given = call.named_children[::2] if call.type == "infix_expression" else given
        numbers = list(range(len(given := [one for one in given if "comment" not in one.type])))
        moves = [{a: b, b: a} for a, b in combinations(numbers, 2)]
        if len(given) <= _MOST_PERMUTED:
            own = [{a: b for a, b in enumerate(row) if a != b} for row in permutations(numbers)]
            moves += [one for one in own if len(one) > 2]
        at = self.scene.code.start(self.node)
        for move in moves:
            spans = [self.scene.span(given[n]) for n in move]
            if call == self.node or any(start <= at < end for start, end in spans):
                texts = {a: self.scene.code.text(given[b]).rstrip() for a, b in move.items()}
                edits = [self.scene.replacing(given[n], text) for n, text in texts.items()]
                yield Proposal(Change.NOTHING, call, tuple(edits))

    def unwrapped(self, call: Node) -> Iterator[Proposal]:
        text, selection = self.scene.code.text, _selection(call)
        if selection and not selection[2]:
            is_plain = word(selection[1]).startswith(("to", "as"))
            change = Change.SPELLING if is_plain else Change.MEANING
            yield self._instead(change, call, call, text(selection[0]))
        given = call.named_children[-1] if call.type == "call_expression" else None
        if given and given.type == "arguments" and given.named_child_count == 1:
            change = Change.SPELLING if text(call)[0].isupper() else Change.MEANING
            inner = text(given.named_children[0])
            yield self._instead(
                change, call, call, inner if chain_around(call) == call else operand(inner)
            )

    def _offers(self, receiver: Node) -> tuple[Chains, list[Offer]]:
        subject = Part(self.sketch(self.scene.type_of(receiver)), self.scene.code.text(receiver), 1)
        chains = self._chains(subject, BLANK)
        return chains, list(chains.offers(subject)) if subject.sketch != BLANK else []

    def _partial(self, chains: Chains, offers: list[Offer], counts: list[int]) -> set[str]:
        """Of an overloaded name, those count that take these numbers of arguments."""
        classes = list(chains.fitter.bases(chains.values[0].sketch))
        fitting = {one.member.name for one in offers if _takes(one, counts)}
        own = [one for one in offers if _takes(one, counts) or one.member.name not in fitting]
        return {one.member.name for one in own if caution(one.member, classes) == PARTIAL}

    def other_methods(self, call: Node) -> Iterator[Proposal]:
        """With the same receiver and arguments."""
        if (selection := _selection(call)) is None:
            return
        (receiver, name, counts), spot = selection, self.scene.spot(call)
        chains, offers = self._offers(receiver)
        goal = self.sketch(spot.wanted) if spot.node == call else BLANK
        names = {
            one.member.name
            for one in offers
            if _takes(one, counts)
            and not (one.view and not self.writer.is_in_scope(one.view))
            and chains.fitter.below(one.member.result, goal, {}) is not None
        }
        old = word(name)
        names -= {old, *self._partial(chains, offers, counts)}
        kin = {one for one in names if old.lower() in one.lower() or one.lower() in old.lower()}
        kin |= {one for one in names if old[:2] == one[:2] == "to"}
        kin = {one for one in kin if not is_listed("narrowing", "", one)}
        for change, own in ((Change.SPELLING, kin), (Change.MEANING, names - kin)):
            for one in sorted(own, key=lambda one: (len(one), one))[: 2 * _MOST_TRIED]:
                yield self._instead(change, call, name, written_name(one))

    def members(self, missing: str) -> Iterator[Proposal]:
        """For a member that the receiver lacks: a near name, or a way to a value that has it."""
        node = self.node
        if (selection := _selection(node)) is None:
            return
        receiver, name, _ = selection
        counts = (_selection(self.scene.spot(node).node) or selection)[2]
        chains, offers = self._offers(receiver)
        seen = [one for one in offers if not one.view or self.writer.is_in_scope(one.view)]
        declared = self.scene.type_of(receiver)
        names = {one.member.name for one in seen}
        names |= {*self.typing.asker.members(declared, False)} if declared else set()
        for one in near_names(missing, names - self._partial(chains, offers, counts) - _CASTS):
            yield self._instead(Change.SPELLING, node, name, written_name(one))
        yield from self._through(chains, seen, receiver, missing)

    def _through(
        self, chains: Chains, offers: list[Offer], receiver: Node, missing: str
    ) -> Iterator[Proposal]:
        def has_it(sketch: Sketch) -> bool:
            own = chains.fitter.members(chains.fitter.plain(sketch)[0])
            return any(one.name == missing for one in own)

        call, code = self.node, self.scene.code
        while call.parent and call.parent.type == "call_expression" and chain_around(call) != call:
            call = call.parent
        rest = code.text(call).rstrip()[len(code.text(receiver)) :]
        for one in sorted([one.member for one in offers], key=lambda one: len(one.name)):
            taken = one.lists[0][0] if list(map(len, one.lists)) == [1] else BLANK
            if "map" in one.name.lower() and taken[0] == "scala.Function1" and has_it(taken[1]):
                text = f"{code.text(receiver)}.{one.name}(_{rest})"
                yield self._instead(Change.FORM, call, call, text)
        steps = [one for one in chains.steps(1) if not one.caution and _is_conversion(one, False)]
        steps = [one for one in steps if one.receiver and has_it(one.sketch)]
        for step in sorted(steps, key=lambda one: len(self.writer.text(one)))[:_MOST_TRIED]:
            found = self._instead(Change.FORM, self.node, receiver, operand(self.writer.text(step)))
            yield found._replace(imports=tuple(self.writer.imports(step)))

    def names(self, missing: str) -> Iterator[Proposal]:
        is_type = self.node.type == "type_identifier"
        for one in near_names(missing, self.typing.asker.visible(is_type)):
            yield self._instead(Change.SPELLING, self.node, self.node, written_name(one))

    def passing(self, call: Node, givens: Iterable[str]) -> Iterator[Proposal]:
        """With a given that is named."""
        text = self.scene.code.text(call).rstrip()
        for one in [*givens, *[value.text for value in self._values() if not value.is_given]]:
            new = f"{operand(text)}({'using ' * self.scene.scala_3}{one})"
            yield self._instead(Change.FORM, call, call, new)


def _begins_with(part: Part, subject: Part) -> bool:
    """Whether the subject is what the calls work on, and no mere argument of another's method."""
    while part.member:
        part = part.receiver or (
            part.arguments[0] if part.arguments else part._replace(member=None)
        )
    return part is subject
