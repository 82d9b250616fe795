"""Finds expressions for the `???` of a Scala file, and puts them in."""

from __future__ import annotations

import codecs
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import NamedTuple

from dotlog.model.results.verdicts import Answer
from dotlog.notation.text import Text, encoding_of
from dotlog.services.scala.resolving import Resolver
from dotlog.services.scala.symbols import Sources, Symbol
from dotlog.services.scala.synthesis import Synthesis
from dotlog.services.scala.types import Gap, parts
from dotlog.services.scala.viewpoint import Viewpoint
from dotlog.services.searching.options import Options
from dotlog.services.searching.reasons import budget_reason
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import allow_deep_recursion

HOLE = "???"


class Filling(NamedTuple):
    """`offset` is that of the hole. `reason` says why it has no answers, or no relevant one."""

    offset: int
    answers: list[Answer]
    reason: str | None = None


def fillings(text: Text, others: Sequence[Text], options: Options) -> Iterator[Filling]:
    allow_deep_recursion()
    sources = Sources([text, *others], holed=text)
    resolver = Resolver(sources)
    holes = [one for one in sources.files[0].descendants() if one.kind == "hole"]
    # A method that is still a hole would only pass the failure on, or call this one back.
    unfilled = {_definition(hole) for hole in holes}
    encoded = text.content.replace("\u00a0", " ").encode(errors="replace")
    for hole in sorted(holes, key=lambda one: one.at):
        offset = len(encoded[: hole.at].decode())
        answers, reason = _answers(hole, resolver, options, unfilled)
        unfilled -= (
            {_definition(hole)}
            if answers and _definition(hole) not in map(_definition, holes[holes.index(hole) + 1 :])
            else set()
        )
        yield Filling(offset, answers, reason)


def _definition(hole: Symbol) -> Symbol | None:
    return next((one for one in hole.enclosing() if one.kind in ("def", "val", "var")), None)


def _answers(
    hole: Symbol, resolver: Resolver, options: Options, unfilled: set[Symbol | None]
) -> tuple[list[Answer], str | None]:
    if "broken" in hole.flags:
        return [], "its declaration has a syntax error"
    if "unread" in hole.flags:
        return [], "it is in a part of a declaration that is not read"
    if hole["type"] is None:
        return [], "its type is not declared; write `(??? : T)`"
    goal = resolver.declared(hole)
    if gaps := [part for part in parts(goal) if isinstance(part, Gap)]:
        return [], f"its type has {gaps[0]}"
    around = list(hole.enclosing())

    def is_usable(symbol: Symbol) -> bool:
        if symbol in around and symbol.kind in ("class", "trait"):
            # While its fields are being set, an instance is not ready, and a new one would loop.
            return any(one.kind == "def" for one in around[: around.index(symbol)])
        # A local value is not there yet, and a field is not yet set while another is.
        in_order = symbol.owner is not None and (
            symbol.owner.kind == "block" or all(one.kind != "def" for one in around)
        )
        too_late = (
            in_order
            and symbol.kind in ("val", "var")
            and symbol.owner in around
            and symbol.at > hole.at
        )
        return symbol not in unfilled and symbol not in around and not too_late

    method = next((one for one in around if one.kind == "def"), None)
    # The value of a local `val` need not use all that its method takes.
    arguments = (
        [v for values in method.lists for v in values if v.name]
        if method and method is _definition(hole)
        else []
    )
    options = options._replace(relevant=True, falls_back=True)
    found: list[Answer] = []
    notes: list[str] = []
    reason = "no expression of its type was found"
    try:
        budget = Budget(options.timeout, options.steps)
        synthesis = Synthesis(
            Viewpoint(resolver, hole), goal, arguments, options, budget, is_usable
        )
        with closing(synthesis.answers(notes)) as answers:
            for answer in islice(answers, options.limit):
                found.append(answer)
    except OutOfBudget as stop:
        reason += f": {budget_reason(stop.resource, options)}"
    if found:
        return found, "no term was found that uses every parameter" if notes else None
    return [], reason


def filled(data: bytes, text: Text, found: Sequence[Filling]) -> bytes:
    """The file's own bytes, with the first answer in place of each hole that has one."""
    encoding = encoding_of(data)
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
    mark = "?".encode(encoding := encoding.removesuffix("-sig"))
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        encoding = "cp1252"
    # Whatever was decoded, its question marks are those of the file, one for one.
    places = [n for n in range(0, len(data), len(mark)) if data.startswith(mark, n)]
    for filling in reversed([one for one in found if one.answers]):
        start, written = places[text.content.count("?", 0, filling.offset)], filling.answers[0].text
        if "=>" in written and text.content[filling.offset + len(HOLE) :].lstrip(" ").startswith(
            ":"
        ):
            written = f"({written})"
        data = (
            data[:start]
            + written.encode(encoding, "replace")
            + data[start + len(HOLE) * len(mark) :]
        )
    return data
