"""Chooses the fixes of one error: the proposals that the rules accept, the least change first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice, tee
from typing import TYPE_CHECKING

from dotlog.core.results.reports import Fix, edited
from dotlog.languages.scala.asking.givens import class_names
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.stories import Teller, missing_goals
from dotlog.languages.scala.errors.fixes import declaring
from dotlog.languages.scala.errors.fixes.proposals import Change, Proposal
from dotlog.languages.scala.errors.fixes.rewriting import Rewriter
from dotlog.languages.scala.errors.scenes import Scene
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value

if TYPE_CHECKING:
    from tree_sitter import Node

_MOST_CALLS_AROUND = 2
_LONGEST_TITLE = 80
_TYPES = ("type_identifier", "generic_type", "stable_type_identifier", "type_arguments")


def for_a_mismatch(
    scene: Scene, node: Node, asker: Asker, found: Value | None, required: Value | None
) -> list[Iterable[Proposal]]:
    """A type is None if that of the message could not be read."""
    bounds = declaring.bounding(scene, node, asker, found, required) if found and required else ()
    if node.type in _TYPES:
        return [bounds]
    scene.expecting(node, required or "nothing")
    rewriter, spot = Rewriter(scene, node), scene.spot(node)
    around = list(islice(scene.calls_around(node), _MOST_CALLS_AROUND))
    found = found or scene.type_of(node)
    required = required or (spot.wanted if spot.is_known and spot.node == node else None)
    return [
        *map(rewriter.reordered, around[:1]),
        *map(rewriter.other_methods, [node, *around]),
        *map(rewriter.unwrapped, [node, *around[:1]]),
        rewriter.conversions(found, required) if found and required else (),
        bounds,
    ]


def for_a_member(scene: Scene, node: Node, name: str) -> list[Iterable[Proposal]]:
    rewriter = Rewriter(scene, node)
    imports = rewriter.typing.imports().for_member(name, scene.scala_3)
    bounds = declaring.with_the_member(scene, node, rewriter.typing, name)
    exchanged = rewriter.reordered(node) if node.type == "infix_expression" else ()
    return [declaring.importing(node, imports), exchanged, rewriter.members(name), bounds]


def for_a_name(scene: Scene, node: Node, name: str) -> list[Iterable[Proposal]]:
    rewriter = Rewriter(scene, node)
    imports = declaring.importing(node, rewriter.typing.imports().for_name(name))
    # A short name is more likely misspelt than another library's.
    change = Change.NOTHING if name[:1].isupper() else Change.FORM
    return [rewriter.names(name), (one._replace(change=change) for one in imports)]


def for_a_given(scene: Scene, node: Node, fault: Term) -> list[Iterable[Proposal]]:
    rewriter, (why, story) = Rewriter(scene, node), fault.args
    typing, goals = rewriter.typing, list(missing_goals(story))
    named = rewriter.passing(node, Teller(typing.asker.show).tied(story))
    if why == "ambiguous":
        return [named]
    imports = declaring.importing(node, typing.imports().for_given(class_names(story)))
    last = node.named_children[-1] if node.type == "call_expression" else None
    given = last.named_children if last and last.type == "arguments" else []
    asking = declaring.asking_for(scene, node, typing.asker, goals)
    return [imports, named, *map(rewriter.unwrapped, given), asking]


def _in_order(sources: list[Iterable[Proposal]]) -> Iterator[Proposal]:
    copies = [tee(one, len(Change)) for one in sources]
    for change in Change:
        for own in copies:
            yield from (one for one in own[change] if one.change == change)


def _holds(scene: Scene, one: Proposal, claim: tuple[str, str] | None) -> bool:
    is_a_type = one.node.type in _TYPES
    if not one.header and not is_a_type:
        return scene.checks(one.node, one.edits, one.preamble)
    if one.edits:
        return scene.is_a_type(one.edits[0].text)
    after, node = scene.after([*declaring.import_edits(scene, one.imports), *one.header], one.node)
    if is_a_type:
        return after.conforms(*claim) if claim else after.is_a_type(after.code.text(node))
    return after.checks(node, ())


def _short(code: str) -> str:
    text, half = " ".join(code.split()), _LONGEST_TITLE // 4
    return text if len(text) <= 3 * half else f"{text[:half]} ... {text[-half:]}"


def _fix(scene: Scene, one: Proposal) -> Fix:
    whole = one.node if one.node.type in _TYPES else scene.spot(one.node).node
    written = " ".join(edited(scene.code.text(whole), one.edits, scene.span(whole)[0]).split())
    steps = [f"add `{own}`" for own in one.imports]
    if len(written) <= _LONGEST_TITLE:
        steps += [f"write `{written}`"] * bool(one.edits)
    else:
        content = scene.file.content
        steps += [f"write `{_short(new)}` for `{_short(content[a:b])}`" for a, b, new in one.edits]
    edits = (*declaring.import_edits(scene, one.imports), *one.header, *one.edits)
    return Fix(one.title or ", and ".join(steps), scene.file, edits)


def chosen(
    scene: Scene, sources: list[Iterable[Proposal]], claim: tuple[str, str] | None = None
) -> list[Fix]:
    """`claim` has the sides of a bound that failed. Once a value can be kept whole, nothing that
    changes its meaning is offered. One that leaves an error in the call around it comes last."""
    whole: dict[Fix, Change] = {}
    partial: dict[Fix, Change] = {}
    limit = scene.question.options.limit
    try:
        for one in _in_order(sources):
            if len(whole) >= limit or any(one.change > max(c, Change.FORM) for c in whole.values()):
                break
            with scene.resolver.asking(None):
                if _holds(scene, one, claim):
                    is_alone = one.header or one.node.type in _TYPES
                    if is_alone or not scene.leaves_an_error(one.node, one.edits, one.preamble):
                        whole[_fix(scene, one)] = one.change
                    elif one.change < Change.MEANING:
                        partial[_fix(scene, one)] = one.change
    except OutOfBudget:
        pass
    return list(whole or partial)[:limit]
