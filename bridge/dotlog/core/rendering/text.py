"""Derivations and results for a terminal."""

from __future__ import annotations

import math
import shutil
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

from dotlog.core.rendering.outline import Outline

if TYPE_CHECKING:
    from dotlog.core.results.derivations import Derivation
    from dotlog.core.results.verdicts import Answer, Result

# Where there is no terminal, and the least that is worth drawing in.
_WIDTH, _NARROWEST = 100, 40
WHY_NOT_ADVICE = "; --why-not RULE follows one"
_BRANCHES = {True: ("+- ", "`- ", "|  "), False: ("├─ ", "└─ ", "│  ")}


def terminal_width() -> int:
    return max(shutil.get_terminal_size((_WIDTH, 0)).columns, _NARROWEST)


def wrapped(text: str, lead: str, indent: str, margin: int = 0) -> list[str]:
    """The rows of a text that begins after `lead`, and goes on after `indent`."""
    if len(lead) + len(text) <= (width := terminal_width() - margin):
        return [lead + text]
    return textwrap.wrap(
        text, width, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False
    )


def derivation_text(derivation: Derivation, ascii: bool = True, margin: int = 0) -> str:
    """`margin` is how far the caller will indent it."""
    outline = Outline(derivation, unicode=not ascii)
    # The branches take at most half of a row.
    lemmas = outline.lemmas(lambda line: 0, math.inf, terminal_width() // 6)
    middle, last, onward = _BRANCHES[ascii]
    rows = [row for entry in outline.context for row in wrapped(entry, "given ", " " * 8, margin)]

    def draw(step: int, lead: str, indent: str, stated: bool = False) -> None:
        line = outline.lines[step]
        if step in lemmas and not stated:
            cited = f"{line.judgement}   [lemma {lemmas[step]}]"
            rows.extend(wrapped(cited, lead, indent + "    ", margin))
            return
        hanging = indent + (onward if line.premises else "   ") + " "
        rows.extend(wrapped(f"{line.judgement}   [{line.label}]", lead, hanging, margin))
        for position, premise in enumerate(line.premises, 1):
            final = position == len(line.premises)
            draw(
                premise, indent + (last if final else middle), indent + ("   " if final else onward)
            )

    draw(len(outline.lines) - 1, "", "")
    for step, number in reversed(lemmas.items()):
        rows.append(f"lemma {number}:")
        draw(step, "", "", stated=True)
    return "\n".join(rows)


def _indented(text: str) -> str:
    return "  " + text.replace("\n", "\n  ")


def answer_text(answer: Answer, why: bool, ascii: bool) -> str:
    """What follows `//` is a comment, so the line can be pasted back as it is."""
    notes = [f"?{name} = {text}" for name, text in answer.fillings.items() if text != answer.text]
    notes += ["basis"] if answer.basis else []
    notes += [answer.caution] if answer.caution else []
    line = f"{answer.text}   // {'; '.join(notes)}" if notes else answer.text
    if answer.explanation:
        return "\n".join([line, *[f"  {step}" for step in answer.explanation if why]])
    shown = [
        derivation for derivation in (answer.derivation, answer.converse) if why and derivation
    ]
    return "\n".join(
        [line, *[_indented(derivation_text(derivation, ascii, 4)) for derivation in shown]]
    )


def ending_text(result: Result) -> str:
    if result.complete:
        return "// there is no other answer"
    return f"// not complete: {result.reason}" if result.reason else ""


def _partition_text(result: Result) -> str:
    classes = ["{" + ", ".join(paths) + "}" for paths in result.partition or ()]
    return f"partition: {' '.join(classes)}" if classes else ""


def notes_text(notes: Sequence[str]) -> str:
    return "\n".join([f"// {note}" for note in notes])


def result_text(result: Result, why: bool = True, ascii: bool = True) -> str:
    return "\n".join(filter(None, [_verdict_text(result, why, ascii), notes_text(result.notes)]))


def _verdict_text(result: Result, why: bool, ascii: bool) -> str:
    if result.verdict == "unknown":
        return f"unknown: {result.reason}"
    if result.verdict == "yes":
        rows = ["yes", *[answer_text(answer, why, ascii) for answer in result.answers or ()]]
        if result.explanation:
            rows += [f"  {step}" for step in result.explanation if why]
        elif why and result.derivation:
            rows.append(derivation_text(result.derivation, ascii, 2))
        return "\n".join(filter(None, [*rows, _partition_text(result), ending_text(result)]))
    rows = ["no: there is a countermodel" if result.countermodel else "no: every alternative fails"]
    if result.explanation and not why:
        _, *needs, cause = result.explanation
        told = f"it needs {needs[-1]}, but {cause}" if needs else cause
        rows = wrapped(told, "no: ", "    ", 2)
    elif result.explanation:
        first, *deeper = result.explanation
        lines = [first, *[f"needs {goal}" for goal in deeper[:-1]]]
        lines += [f"but {cause}" for cause in deeper[-1:]]
        rows += [row for line in lines for row in wrapped(line, "  ", "      ", 2)]
    if why and result.alternatives:
        rows.append(f"other rules that match{WHY_NOT_ADVICE}:")
        rows += [row for line in result.alternatives for row in wrapped(line, "  ", "      ", 2)]
    rows += [str(result.countermodel)] if why and result.countermodel else []
    return "\n".join(filter(None, [*rows, _partition_text(result)]))
