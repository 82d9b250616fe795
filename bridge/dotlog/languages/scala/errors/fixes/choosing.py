"""Chooses the fixes of one error: the proposals that the rules accept, the least change first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, tee
from typing import TYPE_CHECKING

from dotlog.core.input.text import Text
from dotlog.core.results.reports import Fix
from dotlog.languages.scala.asking.givens import class_names
from dotlog.languages.scala.asking.queries import Asker, Piece
from dotlog.languages.scala.asking.stories import Teller, missing_goals
from dotlog.languages.scala.errors.fixes import declaring
from dotlog.languages.scala.errors.fixes.checking import Checker
from dotlog.languages.scala.errors.fixes.proposals import Change, Proposal
from dotlog.languages.scala.errors.fixes.rewriting import Rewriter, near_names
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.errors.syntax import applied, calls_around, is_type, receiver_lacking
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value

if TYPE_CHECKING:
    from tree_sitter import Node

_MOST_CALLS_AROUND = 2
_LONGEST_TITLE = 80


def for_a_mismatch(
    scene: Scene, node: Node, asker: Asker, found: Value | None, required: Value | None
) -> list[Iterable[Proposal]]:
    """A type is None if that of the message could not be read."""
    bounds = declaring.bounding(scene, node, asker, found, required) if found and required else ()
    if is_type(node):
        return [bounds]
    if required:
        scene.expecting(node, required)
    rewriter, spot = Rewriter(scene, node), scene.spot(node)
    around = list(islice(calls_around(node), _MOST_CALLS_AROUND))
    found = found or scene.type_of(node)
    required = required or (spot.wanted if spot.is_known and spot.node == node else None)
    return [
        *map(rewriter.reordered, around[:1]),
        *map(rewriter.other_methods, [node, *around]),
        *map(rewriter.unwrapped, [node, *around[:1]]),
        rewriter.conversions(found, required) if found and required else (),
        bounds,
    ]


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


def for_a_member(scene: Scene, node: Node, name: str) -> list[Iterable[Proposal]]:
    if is_type(node):
        return [_near_types(scene, node, name)]
    rewriter, receiver = Rewriter(scene, node), receiver_lacking(node, name)
    if receiver is None:
        return []
    imports = rewriter.typing.imports().for_member(name, scene.scala_3)
    bounds = declaring.with_the_member(scene, node, receiver, name, imports)
    if receiver not in node.named_children:
        return [declaring.importing(node, imports), bounds]
    exchanged = rewriter.reordered(node) if node.type == "infix_expression" else ()
    return [declaring.importing(node, imports), exchanged, rewriter.members(name), bounds]


def for_a_name(scene: Scene, node: Node, name: str) -> list[Iterable[Proposal]]:
    rewriter = Rewriter(scene, node)
    imports = declaring.importing(node, rewriter.typing.imports().for_name(name))
    # A short name is more likely misspelt than another library's.
    change = Change.NOTHING if name[:1].isupper() else Change.FORM
    return [rewriter.names(name), (proposal._replace(change=change) for proposal in imports)]


def for_a_given(scene: Scene, node: Node, fault: Term) -> list[Iterable[Proposal]]:
    rewriter, (why, story) = Rewriter(scene, node), fault.args
    typing, goals = rewriter.typing, list(missing_goals(story))
    named = rewriter.passing(node, Teller(typing.asker.show).tied(story))
    if why == "ambiguous":
        return [named]
    imports = declaring.importing(node, typing.imports().for_given(class_names(story)))
    last = node.named_children[-1] if node.type == "call_expression" else None
    arguments = last.named_children if last and last.type == "arguments" else []
    asking = declaring.asking_for(scene, node, typing.asker, goals)
    return [imports, named, *map(rewriter.unwrapped, arguments), asking]


def _of_change(change: Change, copies: list[tuple[Iterator[Proposal], ...]]) -> Iterator[Proposal]:
    for copy in copies:
        yield from (proposal for proposal in copy[change] if proposal.change == change)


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


def chosen(checker: Checker, sources: list[Iterable[Proposal]]) -> list[Fix]:
    """Once a value can be kept whole, nothing that changes its meaning is offered."""
    scene, fixes = checker.scene, dict[Fix, Change]()
    copies, limit = [tee(source, len(Change)) for source in sources], scene.question.options.limit
    with suppress(OutOfBudget):
        for change in Change:
            if any(change > max(earlier, Change.FORM) for earlier in fixes.values()):
                break
            for proposal in _of_change(change, copies):
                with scene.resolver.asking(None):
                    if checker.accepts(proposal):
                        fixes[_fix(scene, proposal)] = change
                if len(fixes) >= limit:
                    return list(fixes)
    return list(fixes)
