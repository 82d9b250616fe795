"""Decides whether an edit removes its error, with the other edits of the patch applied."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Edit, moved, overlap
from dotlog.languages.scala.asking.queries import Piece
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.errors.fixes.declaring import import_edits
from dotlog.languages.scala.errors.fixes.proposals import Proposal
from dotlog.languages.scala.errors.fixes.regions import (
    Region,
    defining_expression,
    dependent_regions,
    inferred_values_in,
    member_inferred_from,
    region_around,
    regions_naming,
)
from dotlog.languages.scala.errors.scenes import Evidence, Scene, Spot, member_around, with_edits
from dotlog.languages.scala.errors.syntax import (
    ancestors,
    applied,
    chain_around,
    is_type,
    whole_type,
)
from dotlog.languages.scala.expressions.desugaring.statements import is_eager
from dotlog.languages.scala.expressions.inferring import Outcome
from dotlog.languages.scala.expressions.operators import is_assignment, word
from dotlog.languages.scala.program import ScalaProgram
from dotlog_engine.terms import Term, Value, bottom_up

if TYPE_CHECKING:
    from tree_sitter import Node

_NAME = re.compile(r"[\w$]+")


Span = tuple[int, int]


class Patch:
    """The first fixes of one file so far. `faulty` has the spans of the code of all its errors."""

    def __init__(self, program: ScalaProgram, faulty: Sequence[Span]) -> None:
        self.faulty, self.edits = faulty, list[Edit]()
        # Reading a file anew takes long. These spare that for an edit that only adds a given, or
        # that can affect only a span of the code.
        self.evidence: dict[Edit, Evidence] = {}
        self._reaches: dict[Edit, Span] = {}
        # The fixes that only edit an expression, each with the code that it can affect.
        self.rewritings: dict[Proposal, Region] = {}
        self._programs = {frozenset[Edit](): program}

    def program_after(self, edits: Collection[Edit]) -> ScalaProgram:
        if (key := frozenset(edits)) not in self._programs:
            self._programs[key] = with_edits(self._programs[frozenset()], key)
        return self._programs[key]

    def add(self, edits: Collection[Edit], reach: Span | None) -> None:
        """`reach` is all the code that those of the edits inside it can affect."""
        if not any(overlap(edit, earlier) for edit in edits for earlier in self.edits):
            self.edits += [edit for edit in edits if edit not in self.edits]
            self._reaches |= {edit: reach for edit in edits if reach and _is_within(edit, reach)}

    def may_affect(self, edit: Edit, span: Span) -> bool:
        start, end = self._reaches.get(edit, span)
        return start <= span[1] and span[0] <= end


def _is_within(span: Sequence[int | str], outer: Span) -> bool:
    return outer[0] <= int(span[0]) and int(span[1]) <= outer[1]


class Checker:
    """For the error at one node. `claim` has the sides of a bound that failed."""

    def __init__(
        self, scene: Scene, node: Node, patch: Patch, claim: tuple[str, str] | None = None
    ) -> None:
        self.scene, self.node, self.patch, self.claim = scene, node, patch, claim
        self.member = member_around(scene.code.scope_at(scene.code.start(node)))
        self._scenes = {frozenset[Edit](): scene}

    def _scene_after(self, edits: Collection[Edit]) -> Scene:
        if (key := frozenset(edits)) not in self._scenes:
            question = self.scene.question
            self._scenes[key] = Scene(question, self.patch.program_after(key))
        return self._scenes[key]

    def _counterpart(self, node: Node, edits: Collection[Edit]) -> tuple[Scene, Node]:
        """The node in the file that these edits leave. One of them may be inside it."""
        if not edits:
            return self.scene, node
        after, (start, end) = self._scene_after(edits), self.scene.span(node)
        before = [edit for edit in edits if edit.end <= start]
        ends = map(after.code.reader.byte, (moved(start, before), moved(end, edits)))
        return after, after.code.root.named_descendant_for_byte_range(*ends) or after.code.root

    def _with_earlier(self, edits: Collection[Edit], with_imports: bool) -> list[Edit]:
        """With the earlier fixes in the same definition, and perhaps with their imports."""
        span = self.member.at, self.member.end
        earlier = [
            edit
            for edit in self.patch.edits
            if (_is_within(edit, span) or (with_imports and edit.end <= self.scene.import_offset))
            and not any(overlap(edit, new) for new in edits)
        ]
        return list(dict.fromkeys([*edits, *earlier]))

    def _masks(self, edits: Collection[Edit]) -> list[Edit]:
        """A `???` for the code of each other error that no edit has touched. An edit of what may
        have caused them all has to remove them all."""
        causes = list(map(self.scene.span, self.shared_causes))
        if any(
            _is_within(edit, span) for edit in {*edits} - {*self.patch.edits} for span in causes
        ):
            return []
        taken, masks = [*edits, Edit(*self.scene.span(self.node), "")], list[Edit]()
        for start, end in self.patch.faulty:
            if not any(overlap(Edit(start, end, "???"), edit) for edit in [*taken, *masks]):
                masks += {Edit(start, end, "???")} - {*masks}
        return masks

    @cached_property
    def shared_causes(self) -> list[Node]:
        """The right sides of the values whose inferred types this error and another rest on."""
        code = chain_around(applied(self.node))
        faulty = Edit(*self.scene.span(code), "")
        others = [span for span in self.patch.faulty if not overlap(Edit(*span, ""), faulty)]
        causes = []
        for body in inferred_values_in(code) if others else ():
            region = region_around(body)
            uses = list(map(self.scene.span, region.statements[1:])) if region else []
            if any(_is_within(span, use) for use in uses for span in others):
                causes.append(body)
        return causes

    def _span(self, region: Region) -> Span:
        return self.scene.span(region.statements[0])[0], self.scene.span(region.statements[-1])[1]

    def _assumable(self, region: Region, outer: Collection[Edit]) -> list[Evidence] | None:
        """The givens that the edits add around the region, if that is all that it sees of them."""
        start, end = self._span(region)
        names = {*_NAME.findall(self.scene.file.content[start:end])}
        added = [self.patch.evidence[edit] for edit in outer if edit in self.patch.evidence]
        is_all = len(added) == len(outer) and all(
            owner.at <= start < owner.end and owner.name not in names for owner, _ in added
        )
        return added if is_all else None

    def _spot(self, region: Region, outer: Collection[Edit]) -> tuple[Scene, Spot] | None:
        """None if the type that the region must have is not known."""
        evidence = self._assumable(region, outer)
        in_the_text = outer if evidence is None else ()
        scene, first = self._counterpart(region.statements[0], in_the_text)
        if (typing := scene.typing_with(first, evidence or ())) is None:
            return None
        if not region.has_result:
            return scene, Spot(first, typing)
        wanted = _expected(scene, self._counterpart(region.statements[-1], in_the_text)[1])
        return (scene, Spot(first, typing, wanted)) if wanted is not None else None

    def _typed(
        self, region: Region, edits: Collection[Edit], preamble: str = ""
    ) -> tuple[Spot, Outcome] | None:
        scene, spans = self.scene, list(map(self.scene.span, region.statements))
        outer = [
            edit
            for edit in edits
            if self.patch.may_affect(edit, self._span(region))
            and not any(_is_within(edit, span) for span in spans)
        ]
        if (found := self._spot(region, outer)) is None:
            return None
        inner, margin = [*edits, *self._masks(edits)], scene.margin(region.statements[0])
        rows = [margin + scene.written(node, inner).lstrip() for node in region.statements]
        rows = [margin + preamble, *rows] if preamble else rows
        return found[1], found[0].typed(found[1], "\n".join(rows))

    @cached_property
    def unedited(self) -> tuple[Spot, Outcome] | None:
        """What the rules make of the region of the error as it stands."""
        region = region_around(self.node)
        return self._typed(region, ()) if region else None

    def _edits_of(self, proposal: Proposal) -> list[Edit]:
        return [*import_edits(self.scene, proposal.imports), *proposal.header, *proposal.edits]

    def add_to_the_patch(self, proposal: Proposal) -> None:
        region, reach = region_around(proposal.node), None
        if region and not is_type(proposal.node) and not member_inferred_from(region):
            reach = self._span(region)
        self.patch.add(self._edits_of(proposal), reach)
        is_added = {*proposal.edits} <= {*self.patch.edits}
        if region and reach and is_added and not (proposal.header or proposal.imports):
            self.patch.rewritings[proposal] = region

    def earlier_fix(self) -> Proposal | None:
        """That of another error, if it removes this one too."""
        faulty = self.scene.span(self.node)
        for proposal, region in self.patch.rewritings.items():
            # A statement between those of the region is not typed with them.
            is_typed = any(_is_within(faulty, self.scene.span(node)) for node in region.statements)
            if is_typed and self.sees_the_error() and self._holds(proposal, region, proposal.edits):
                return proposal
        return None

    def sees_the_error(self) -> bool:
        return is_type(self.node) or (self.unedited is not None and not self.unedited[1].found)

    def checks_with_a_hole(self) -> bool:
        """Whether the region checks with `???` for the faulty expression. If not, no other value
        in its place can, unless it is a receiver or has a `_` of a function around it."""
        node, region = self.node, region_around(self.node)
        if region is None or region.statements == [node] or chain_around(applied(node)) != node:
            return region is not None
        edits = self._with_earlier([self.scene.replacing(node, "???")], False)
        typed = self._typed(region, edits)
        return typed is not None and typed[1].found is not None

    def accepts(self, proposal: Proposal) -> bool:
        """An editor applies a fix alone, so it must hold with the other imports and without."""
        edits = self._edits_of(proposal)
        if proposal.evidence and self._is_a_second_implicit_list(proposal.header[0]):
            return False
        if proposal.evidence:
            self.patch.evidence[proposal.header[0]] = proposal.evidence
        alone, in_the_patch = self._with_earlier(edits, False), self._with_earlier(edits, True)
        region = self._region(proposal)
        if is_type(proposal.node):
            is_plausible = self._is_well_formed(proposal, alone)
            if not is_plausible or region is None:
                return is_plausible
        if region is None or _loses_an_assignment(self.scene, proposal):
            return False
        # Code that is left as it is must have failed without the import or the bound.
        if not proposal.edits and not self.sees_the_error():
            return False
        # Reading the edited file takes longer, so an import is first tried in the code itself.
        if proposal.imports and not is_type(proposal.node):
            trial = self._typed(region, alone[len(proposal.imports) :], proposal.preamble)
            if trial is None or trial[1].found is None:
                return False
        return self._holds(proposal, region, alone) and (
            len(alone) == len(in_the_patch) or self._holds(proposal, region, in_the_patch)
        )

    def _is_a_second_implicit_list(self, header: Edit) -> bool:
        """A method of Scala 2 may have only one."""
        earlier = [edit for edit in self.patch.edits if edit in self.patch.evidence]
        is_taken = any(edit.start == header.start and edit != header for edit in earlier)
        return is_taken and not self.scene.scala_3

    def _region(self, proposal: Proposal) -> Region | None:
        """A new given in a method's header may make a search anywhere in its body ambiguous."""
        for outer in ancestors(proposal.node) if proposal.header else ():
            if _is_within(proposal.header[0], self.scene.span(outer)):
                body = defining_expression(outer)
                return Region([body]) if body else region_around(proposal.node)
        return region_around(proposal.node)

    def _holds(self, proposal: Proposal, region: Region, edits: Collection[Edit]) -> bool:
        if (typed := self._typed(region, edits)) is None or typed[1].found is None:
            return False
        spot, outcome = typed
        called = self._newly_named(proposal, spot, outcome)
        if any(_is_a_forward_reference(local, spot.typing.asker.site.at) for local in called):
            return False
        if not proposal.respells and self._calls_a_faulty_method(called):
            return False
        is_proved = spot.typing.proved(outcome, spot.wanted) is not None
        return is_proved and not self._breaks_a_use(proposal, region, edits)

    def _breaks_a_use(self, proposal: Proposal, region: Region, edits: Collection[Edit]) -> bool:
        """Whether the rules refuse code that uses the type which the region gives to a member, or
        the definition that gets an upper bound."""
        uses = dependent_regions(region)
        if proposal.header and not proposal.evidence:
            code = self.scene.code
            bounded = code.definition(code.scope_at(proposal.header[0].start))
            uses += regions_naming(bounded) if bounded else []
        for using in uses[: strategy("proposals_of_a_fix")["uses"]]:
            typed = self._typed(using, edits)
            complaints = typed[1].complaints if typed and not typed[1].found else []
            if any(complaint.functor == "wrong" for complaint in complaints):
                return True
        return False

    def _is_well_formed(self, proposal: Proposal, edits: Collection[Edit]) -> bool:
        whole = whole_type(proposal.node)
        outer = [edit for edit in edits if not _is_within(edit, self.scene.span(whole))]
        scene, node = self._counterpart(whole, outer)
        try:
            if self.claim:
                return scene.conforms(node, *self.claim)
            asker = scene.typing_at(node).asker
            asker.type(Piece(Text(self.scene.written(whole, edits).strip())))
            scene.question.examine(asker)
        except InputError:
            return False
        return True

    def _newly_named(self, proposal: Proposal, spot: Spot, outcome: Outcome) -> list[Declaration]:
        content = self.scene.file.content
        names = {name for edit in proposal.edits for name in _NAME.findall(edit.text)}
        names -= {name for a, b, _ in proposal.edits for name in _NAME.findall(content[a:b])}
        with spot.typing.working():
            return list(_callees(spot, outcome.found or "", names))

    def _calls_a_faulty_method(self, called: Sequence[Declaration]) -> bool:
        """Whether one is a method that has an error itself, or that calls this one. Such a call has
        the right type and computes nothing."""
        if not (called := [method for method in called if method.origin.kind == "source"]):
            return False
        content = self.scene.file.content
        members = {m for m in self.scene.code.scope.descendants() if m.kind == "def"}
        reached = [m for m in members if (m.name, m.place) in {(c.name, c.place) for c in called}]
        if any(_is_within(span, (m.at, m.end)) for m in reached for span in self.patch.faulty):
            return True
        for method in reached:
            mentioned = {*_NAME.findall(content[method.at : method.end])} - {method.name}
            reached += [
                m
                for m in members
                if m.name in mentioned and m.owner is method.owner and m not in reached
            ]
        return self.member in reached


def _callees(spot: Spot, core: Value, names: Collection[str]) -> Iterator[Declaration]:
    scopes = spot.typing.asker.resolver.scopes
    for part in bottom_up([core]) if names else ():
        match part:
            case Term("on", (_, holder, name)) | Term("dot", (holder, name)) if name in names:
                yield from scopes.declarations(holder, (False, name))
            case Term("val", _) if (local := scopes.declaration(part)) and local.name in names:
                yield local


def _is_a_forward_reference(local: Declaration, at: int) -> bool:
    """Whether naming it there extends over the definition of a value. Within the region, the
    typing rules see that."""
    if local.origin.kind != "source" or local.owner is None or local.owner.kind != "block":
        return False
    return any(
        is_eager(value) for value in local.owner.members if at < value.end and value.at <= local.at
    )


def _expected(scene: Scene, node: Node) -> Value | None:
    parent, typing = node.parent, scene.typing_at(node)
    if parent and node == defining_expression(parent) and parent.type.endswith("parameter"):
        return typing.asker.type(Piece(Text(word(parent.child_by_field_name("type") or node))))
    if parent and node == defining_expression(parent) and not scene.code.has_written_type(parent):
        # A member without a type has that of the one that it overrides.
        with typing.working():
            inherited = typing.typer.inferred(scene.code.scope_at(scene.code.start(parent)))
        return inherited if isinstance(inherited, Term) else "open"
    spot = scene.spot(node)
    return spot.wanted if spot.is_known else None


def _loses_an_assignment(scene: Scene, proposal: Proposal) -> bool:
    """The value of a statement is dropped, so `n + 1` would check in place of `n += 1`."""
    node = proposal.node
    if node.type != "infix_expression" or not is_assignment(word(node.named_children[1])):
        return False
    operator = scene.span(node.named_children[1])
    touching = [edit for edit in proposal.edits if overlap(edit, Edit(*operator, ""))]
    return any(edit[:2] != operator or not is_assignment(edit.text) for edit in touching)
