"""Derivations and results for a terminal."""

from __future__ import annotations

from dotlog.derivations import Derivation
from dotlog.exports.outline import Outline
from dotlog.results import Answer, Result

_DEEPEST = 24
_BRANCHES = {True: ("+- ", "`- ", "|  "), False: ("├─ ", "└─ ", "│  ")}


def derivation_text(derivation: Derivation, ascii: bool = True) -> str:
    outline = Outline(derivation, unicode=not ascii)
    lemmas = outline.lemmas(lambda line: 0, 2**62, _DEEPEST)
    middle, last, onward = _BRANCHES[ascii]
    rows = [f"given {binding}" for binding in outline.context]

    def draw(step: int, lead: str, indent: str, stated: bool = False) -> None:
        line = outline.lines[step]
        if step in lemmas and not stated:
            rows.append(f"{lead}{line.judgement}   [lemma {lemmas[step]}]")
            return
        rows.append(f"{lead}{line.judgement}   [{line.rule}]")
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
    line = f"{answer.text}   // {'; '.join(notes)}" if notes else answer.text
    shown = [
        derivation for derivation in (answer.derivation, answer.converse) if why and derivation
    ]
    return "\n".join([line, *[_indented(derivation_text(one, ascii)) for one in shown]])


def ending_text(result: Result) -> str:
    if result.complete:
        return "// there is no other answer"
    return f"// not complete: {result.reason}" if result.reason else ""


def _partition_text(result: Result) -> str:
    classes = ["{" + ", ".join(paths) + "}" for paths in result.partition or ()]
    return f"partition: {' '.join(classes)}" if classes else ""


def result_text(result: Result, why: bool = True, ascii: bool = True) -> str:
    if result.verdict == "unknown":
        return f"unknown: {result.reason}"
    if result.verdict == "yes":
        rows = ["yes", *[answer_text(answer, why, ascii) for answer in result.answers or ()]]
        rows += [derivation_text(result.derivation, ascii)] if why and result.derivation else []
        return "\n".join(filter(None, [*rows, _partition_text(result), ending_text(result)]))
    rows = ["no: there is a countermodel" if result.countermodel else "no: every alternative fails"]
    if why and result.explanation:
        first, *deeper = result.explanation
        rows += [f"  {first}", *[f"  needs {goal}" for goal in deeper[:-1]]]
        rows += [f"  but {cause}" for cause in deeper[-1:]]
    rows += [str(result.countermodel)] if why and result.countermodel else []
    return "\n".join(filter(None, [*rows, _partition_text(result)]))
