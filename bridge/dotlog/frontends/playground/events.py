"""Runs the text of the editor, and tells the page what comes of each item."""

from collections.abc import Iterator, Mapping
from typing import Any

from dotlog.core.input.errors import DotlogError
from dotlog.core.input.text import Text
from dotlog.core.rendering.html import derivation_html
from dotlog.core.rendering.text import answer_text, ending_text, result_text
from dotlog.core.results.derivations import Derivation
from dotlog.core.results.verdicts import Answers
from dotlog.core.running.options import Options
from dotlog.core.workspace import Asked, Setting, Workspace
from dotlog.frontends.playground.picture import countermodel_svg
from dotlog.languages import open_workspace
from dotlog_engine.sources import Source

Event = dict[str, Any]
_FUEL = 500
_MOST_DRAWN_STEPS = 3_000


def _tree(derivation: Derivation | None) -> str:
    if derivation and len(derivation._steps) > _MOST_DRAWN_STEPS:
        return f"<p>The derivation has {len(derivation._steps):,} steps, too many to draw.</p>"
    return derivation_html(derivation) if derivation else ""


def _failure(error: DotlogError, field: str) -> Event:
    return {"kind": "error", "field": field, **error.to_json()}


def _answered(answers: Answers, asked: str) -> Iterator[Event]:
    yield {"kind": "ask", "text": asked}
    streamed = False
    for answer in answers:
        yield from [{"kind": "note", "text": note} for note in answers.notes if not streamed]
        streamed = True
        yield {
            "kind": "answer",
            "text": answer_text(answer, False, True),
            "tree": _tree(answer.derivation),
        }
    result = answers.finish()
    event: Event = {"kind": "verdict", "verdict": result.verdict}
    if streamed:
        has_more = not result.complete and not result.reason
        yield event | {"text": ending_text(result), "more": has_more}
        return
    trees = [result.derivation, *[answer.derivation for answer in result.answers or ()]]
    event["tree"] = "".join(map(_tree, trees))
    event["text"] = (
        result_text(result, bool(result.explanation) or result.verdict != "yes")
        .removeprefix(result.verdict)
        .lstrip(": \n")
    )
    yield event | (
        {"picture": countermodel_svg(result.countermodel)} if result.countermodel else {}
    )


def _reduced(workspace: Workspace, text: Text, options: Options) -> Event:
    ran = workspace.evaluate(text, options, _FUEL, unchecked=False)
    steps = [{"rule": "", "term": ran.to_json()["start"]}, *[step._asdict() for step in ran.trace]]
    return {
        "kind": "reduction",
        "text": text.content,
        "steps": steps,
        "outcome": ran.outcome,
        "end": str(ran),
    }


def events(
    request: Mapping[str, str], rules: tuple[Source, ...], options: Options
) -> Iterator[Event]:
    relevant = request["relevant"] == "on"
    options = options._replace(why=True, derivation=True, relevant=relevant, falls_back=True)
    options = options._replace(limit=options.limit * int(request.get("pages", 1)))
    workspace = open_workspace(Setting(request["calculus"], rules, keys=(("menu", True),)), options)
    try:
        for event in workspace.run(Text(request["program"]), options):
            try:
                if isinstance(event, DotlogError):
                    raise event
                if isinstance(event, Asked):
                    yield from _answered(event.answers(options), event.text)
                elif isinstance(event, Workspace):
                    is_changed, workspace = event.calculus != workspace.calculus, event
                    yield from [{"kind": "calculus", "text": event.calculus}] if is_changed else []
                else:
                    yield {"kind": "def", "text": event}
            except DotlogError as error:
                yield _failure(error, "program")
    except DotlogError as error:
        yield _failure(error, "program")
    if request["term"].strip():
        try:
            yield _reduced(workspace, Text(request["term"]), options)
        except DotlogError as error:
            yield _failure(error, "term")
