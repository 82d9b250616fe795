"""Runs the text of the editor, and tells the page what comes of each item."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from dotlog.frontends.playground.picture import countermodel_svg
from dotlog.model.results.derivations import Derivation
from dotlog.model.results.verdicts import Answers
from dotlog.notation import items, parser
from dotlog.notation.errors import DotlogError, InputError
from dotlog.notation.printer import show
from dotlog.notation.text import Text
from dotlog.services.answering.evaluating import evaluate
from dotlog.services.answering.workspace import Workspace
from dotlog.services.rendering.html import derivation_html
from dotlog.services.rendering.text import answer_text, ending_text, result_text
from dotlog.services.searching.options import Options
from dotlog_engine.sources import Source

Event = dict[str, Any]
SCALA = "scala"
_ASK = re.compile(r"(?m)^[ \t]*ask[ \t]+(?![=(:.])(\S.*)")
_FUEL = 500
_MOST_DRAWN_STEPS = 3_000


def _tree(derivation: Derivation | None) -> str:
    if derivation and len(derivation._steps) > _MOST_DRAWN_STEPS:
        return f"<p>The derivation has {len(derivation._steps):,} steps, too many to draw.</p>"
    return derivation_html(derivation) if derivation else ""


def _failure(error: DotlogError, field: str) -> Event:
    return {"kind": "error", "field": field, **error.to_json()}


def _answered(answers: Answers, asked: str, in_scala: bool = False) -> Iterator[Event]:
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
        result_text(result, in_scala or result.verdict != "yes")
        .removeprefix(result.verdict)
        .lstrip(": \n")
    )
    yield event | (
        {"picture": countermodel_svg(result.countermodel)} if result.countermodel else {}
    )


def _reduced(workspace: Workspace, text: Text, options: Options) -> Event:
    ran = evaluate(workspace, parser.parse_term(text), text, options, _FUEL, unchecked=False)
    steps = [{"rule": "", "term": ran.to_json()["start"]}, *[step._asdict() for step in ran.trace]]
    return {
        "kind": "reduction",
        "text": text.content,
        "steps": steps,
        "outcome": ran.outcome,
        "end": str(ran),
    }


def _scala_events(content: str, options: Options) -> Iterator[Event]:
    """A line that begins with `ask` is a query, and each `???` is filled."""
    from dotlog.services.scala.filling.holes import Filler
    from dotlog.services.scala.program import ScalaProgram
    from dotlog.services.scala.source.files import Inputs
    from dotlog.services.scala.source.tokens import masked

    asks, declarations = list(_ASK.finditer(masked(content))), content
    for line in asks:
        blank = " " * len(line[0])
        declarations = declarations[: line.start()] + blank + declarations[line.end() :]
    source = Text(declarations, "the editor")
    program = ScalaProgram([Inputs((source,))])
    try:
        for one in program.read().sources.files[source].descendants():
            if one.kind == "skip":
                message = f"{one['what']}, so this declaration is skipped"
                yield _failure(source.error(message, one.at), "program")
    except DotlogError as error:
        yield _failure(error, "program")
        return
    for line in asks:
        # The query keeps its place, so that an error points into the editor.
        written = content[line.start(1) : line.start(1) + len(line[1].rstrip())]
        query = Text(re.sub(r"[^\n]", " ", content[: line.start(1)]) + written)
        try:
            yield from _answered(program.ask(query, options), written, in_scala=True)
        except DotlogError as error:
            yield _failure(error, "program")
    for filling in Filler(source, Inputs(), options._replace(limit=3)).fillings():
        yield {"kind": "ask", "text": f"??? in line {source.place(filling.offset)[0]}"}
        for answer in filling.answers:
            yield {"kind": "answer", "text": answer.text, "tree": _tree(answer.derivation)}
        verdict = "yes" if filling.answers else "unknown"
        is_guess = filling.answers and not filling.answers[0].sure
        note = "a guess: its type allows other answers" if is_guess else ""
        yield {"kind": "verdict", "verdict": verdict, "text": note or filling.reason or ""}


def events(
    request: Mapping[str, str], rules: tuple[Source, ...], options: Options
) -> Iterator[Event]:
    relevant = request["relevant"] == "on"
    options = options._replace(why=True, derivation=True, relevant=relevant, falls_back=True)
    options = options._replace(limit=options.limit * int(request.get("pages", 1)))
    if request["calculus"] == SCALA:
        yield from _scala_events(request["program"], options)
        return
    workspace, text = Workspace(request["calculus"], rules), Text(request["program"])
    workspace.chosen = False
    for item in parser.parse_items(text):
        try:
            if isinstance(item, InputError):
                raise item
            if isinstance(item, items.AskItem):
                query = item.query
                answers = workspace.ask(query.context, query.question, (text, text), options)
                yield from _answered(answers, show(query, workspace.style))
                continue
            workspace.add(item, text, options)
            if isinstance(item, items.DefItem):
                yield {"kind": "def", "text": f"{item.name}: {workspace.type_of(item.name)}"}
            elif isinstance(item, items.CalculusItem):
                yield {"kind": "calculus", "text": workspace.scope.calculus.name}
        except DotlogError as error:
            yield _failure(error, "program")
            workspace.stand_in(item, text)
    if request["term"].strip():
        try:
            yield _reduced(workspace, Text(request["term"]), options)
        except DotlogError as error:
            yield _failure(error, "term")
