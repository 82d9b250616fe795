"""Chooses the fixes of one error: the proposals that the rules accept, the least change first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from dotlog.core.input.text import Text
from dotlog.core.results.reports import Fix
from dotlog.languages.scala.asking.queries import Asker, Piece
from dotlog.languages.scala.asking.stories import Teller, missing_goals
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.errors.fixes import declaring, generators
from dotlog.languages.scala.errors.fixes.checking import Checker
from dotlog.languages.scala.errors.fixes.proposals import Change, Proposal
from dotlog.languages.scala.errors.fixes.rewriting import Rewriter, near_names
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.errors.syntax import (
    applied,
    calls_around,
    is_a_generators_pattern,
    is_type,
    receiver_lacking,
)
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.naming.scopes import head_of, is_a
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value

if TYPE_CHECKING:
    from tree_sitter import Node

# Each source is filed under the least change that it may propose.
Proposals = dict[Change, Sequence[Iterable[Proposal]]]

_LONGEST_TITLE = 80


def for_a_mismatch(
    checker: Checker, asker: Asker, found: Value | None, required: Value | None
) -> Proposals:
    """A type is None if that of the message could not be read."""
    scene, node = checker.scene, checker.node
    bounds = declaring.bounding(scene, node, asker, found, required) if found and required else ()
    if is_type(node):
        return {Change.SIGNATURE: [bounds]}
    if required:
        scene.expecting(node, required)
    rewriter = Rewriter(scene, node)
    around = list(islice(calls_around(node), strategy("proposals_of_a_fix")["calls_around"]))
    nearest = around[:1]
    return {
        Change.IMPORT_OR_ORDER: [*map(rewriter.reordered, nearest)],
        Change.SPELLING: [
            rewriter.unwrapped(node),
            *[rewriter.kindred_methods(call, is_added=False) for call in (node, *around)],
            *map(rewriter.unwrapped, nearest),
            *[rewriter.unwrapped(other) for call in nearest for other in _earlier_arguments(call)],
            *[rewriter.kindred_methods(call, is_added=True) for call in (node, *nearest)],
        ],
        Change.FORM: [_conversions(checker, found, required), generators.converted(scene, node)],
        Change.SIGNATURE: [bounds],
        Change.METHOD: [*map(rewriter.other_methods, [node, *nearest])],
    }


def _earlier_arguments(call: Node) -> list[Node]:
    """Those of the list before its last. They have fixed the type arguments for that one."""
    callee = call.named_children[0]
    listed = callee.named_children[-1] if callee.type == "call_expression" else None
    arguments = listed.named_children if listed and listed.type == "arguments" else []
    return [argument for argument in arguments if argument.type == "call_expression"]


def _conversions(
    checker: Checker, found: Value | None, required: Value | None
) -> Iterator[Proposal]:
    scene, node = checker.scene, checker.node
    if required is None and (spot := scene.spot(node)).is_known and spot.node == node:
        required = spot.wanted
    is_hopeful = required and not is_a_generators_pattern(node) and checker.checks_with_a_hole()
    if required and is_hopeful and (found := found or scene.type_of(node)):
        yield from Rewriter(scene, node).conversions(found, required)


def _near_types(scene: Scene, node: Node, name: str) -> Iterator[Proposal]:
    """The members of the same prefix."""
    selection = node if node.type == "stable_type_identifier" else node.parent
    if selection and selection.type == "stable_type_identifier":
        prefix, last = selection.named_children
        typing = scene.typing_at(node)
        with typing.working():
            holder = typing.asker.resolver.type(
                Piece(Text(word(prefix))).parser().path(), typing.asker.site
            )
        for near in near_names(name, typing.asker.members(holder, True)):
            yield Proposal(Change.SPELLING, selection, (scene.replacing(last, written_name(near)),))


def _lineage(typing: Typing, found: Value) -> set[str]:
    """The simple names of the classes of a type; none for an abstract type, which may have more."""
    classes = typing.asker.resolver.scopes.holders(found)
    ancestors = [typing.typer.notes.ancestors(c) for c in classes if isinstance(c, Declaration)]
    names = {ancestor.name for listed in ancestors for ancestor in listed}
    is_exact = is_a(head_of(found), "cls", "val", "dot") and names
    return names | {"Any", "AnyRef"} if is_exact else set()


def for_a_member(scene: Scene, node: Node, name: str, fault: Term | None) -> Proposals:
    """`fault` is no_member(Type, Name), if the rules have met the error."""
    if is_type(node):
        return {Change.SPELLING: [_near_types(scene, node, name)]}
    rewriter, receiver = Rewriter(scene, node), receiver_lacking(node, name)
    if receiver is None:
        return {}
    typing = rewriter.typing
    in_scope = typing.typer.sites.implicit_names(typing.asker.site)
    lineage = _lineage(typing, fault.args[0]) if fault else set()
    imports = typing.imports().for_member(name, scene.scala_3, in_scope, lineage)
    if fault:
        scene.assuming(receiver, fault.args[0])
    importing = declaring.importing(node, imports)
    bounding = partial(declaring.with_the_member, scene, node, receiver, name)
    bounds = [bounding(()), bounding(imports)] if imports else [bounding(())]
    if receiver not in node.named_children:
        converted = generators.converted(scene, node)
        return {
            Change.IMPORT_OR_ORDER: [importing],
            Change.FORM: [converted],
            Change.SIGNATURE: bounds,
        }
    exchanged = rewriter.reordered(node) if node.type == "infix_expression" else ()
    return {
        Change.IMPORT_OR_ORDER: [importing, exchanged],
        Change.SPELLING: [
            rewriter.near_members(name, only_the_closest=True),
            rewriter.near_members(name, only_the_closest=False),
        ],
        Change.FORM: [rewriter.reaching(receiver, name)],
        Change.SIGNATURE: bounds,
    }


def for_a_name(scene: Scene, node: Node, name: str) -> Proposals:
    rewriter = Rewriter(scene, node)
    imports = declaring.importing(node, rewriter.typing.imports().for_name(name))
    # A short name is more likely misspelt than another library's.
    change = Change.IMPORT_OR_ORDER if name[:1].isupper() else Change.FORM
    importing = (proposal._replace(change=change) for proposal in imports)
    return {Change.SPELLING: [rewriter.names(name)], change: [importing]}


def for_a_given(scene: Scene, node: Node, fault: Term) -> Proposals:
    rewriter, (why, story) = Rewriter(scene, node), fault.args
    typing, goals = rewriter.typing, list(missing_goals(story))
    named = rewriter.passing(node, Teller(typing.asker.show).tied(story), goals[-1])
    if why == "ambiguous":
        return {Change.FORM: [named]}
    last = node.named_children[-1] if node.type == "call_expression" else None
    arguments = last.named_children if last and last.type == "arguments" else []
    return {
        Change.IMPORT_OR_ORDER: [declaring.with_the_given(node, typing, story)],
        Change.SPELLING: [*map(rewriter.unwrapped, arguments)],
        Change.FORM: [named],
        Change.SIGNATURE: [declaring.asking_for(scene, node, typing.asker, goals)],
    }


def _short(code: str) -> str:
    text, half = " ".join(code.split()), _LONGEST_TITLE // 4
    return text if len(text) <= 3 * half else f"{text[:half]} ... {text[-half:]}"


def _fix(scene: Scene, proposal: Proposal) -> Fix:
    node, edits, content = proposal.node, proposal.edits, scene.file.content
    written = " ".join(scene.written(node if is_type(node) else applied(node), edits).split())
    steps = [f"add `{clause}`" for clause in proposal.imports]
    if proposal.title:
        steps.append(proposal.title)
    elif edits and len(written) <= _LONGEST_TITLE:
        steps.append(f"write `{written}`")
    else:
        steps += [f"write `{_short(new)}` for `{_short(content[a:b])}`" for a, b, new in edits]
    imports = declaring.import_edits(scene, proposal.imports)
    return Fix(", and ".join(steps), scene.file, (*imports, *proposal.header, *edits))


def _accepted(checker: Checker, proposals: Iterable[Proposal]) -> Iterator[Proposal]:
    """The first that the rules accept, and those among the few after it."""
    trials_left, has_found = checker.scene.question.options.limit, False
    for proposal in proposals:
        with checker.scene.resolver.asking(None):
            is_accepted = checker.accepts(proposal)
        if is_accepted:
            has_found = True
            yield proposal
        # Nearly any method changes the meaning in some way, so only the likeliest is offered.
        if has_found and (
            proposal.change == Change.MEANING or not (trials_left := trials_left - 1)
        ):
            return


def chosen(checker: Checker, sources: Proposals) -> list[Fix]:
    """Those of the first source that has any. A search for a greater change starts only if no
    lesser one is a fix."""
    fixes, postponed = list[Fix](), {change: list[Proposal]() for change in Change}

    def up_to(change: Change, source: Iterable[Proposal]) -> Iterator[Proposal]:
        for proposal in source:
            if proposal.change <= change:
                yield proposal
            elif fixes:
                return
            else:
                postponed[proposal.change].append(proposal)

    with suppress(OutOfBudget):
        for change in Change:
            for source in (postponed[change], *sources.get(change, ())):
                for proposal in _accepted(checker, up_to(change, source)):
                    fixes.append(_fix(checker.scene, proposal))
                if fixes:
                    return list(dict.fromkeys(fixes))
    return list(dict.fromkeys(fixes))
