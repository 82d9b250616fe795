"""Does what the page asks for, and tells it what comes of that."""

import re
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.items import ASK_HINT
from dotlog.core.input.text import Text
from dotlog.core.rendering.html import derivation_html
from dotlog.core.rendering.outline import Layout
from dotlog.core.rendering.text import answer_text, ending_text
from dotlog.core.results.derivations import Derivation
from dotlog.core.results.reports import Finding
from dotlog.core.results.verdicts import Answers
from dotlog.core.running.options import Options
from dotlog.core.workspace import Asked, Fuzzing, Setting, Workspace
from dotlog.frontends.playground.figures import exported_rule
from dotlog.frontends.playground.picture import countermodel_svg
from dotlog.frontends.playground.wording import for_the_page, told_on_the_page
from dotlog.languages import open_workspace

Event = dict[str, Any]
_FUEL = 500
_MOST_DRAWN_STEPS = 3_000
_SECONDS_BETWEEN_REPORTS = 0.2
_EVAL = re.compile(r"eval\s")
_BARE_QUESTION = re.compile(r"(?!(ask|assume|def|type|calculus)\b)\S.*( <: | : |\|-|⊢)")


def _tree(derivation: Derivation | None, layout: Layout) -> str:
    if derivation and len(derivation._steps) > _MOST_DRAWN_STEPS:
        return f"<p>The derivation has {len(derivation._steps):,} steps, too many to draw.</p>"
    return derivation_html(derivation._laid_out(layout)) if derivation else ""


def notice(error: DotlogError) -> Event:
    """Of an error that is in none of the page's texts."""
    return {"kind": "error", "message": for_the_page(str(error))}


def _answered(answers: Answers, limit: int, layout: Layout) -> Iterator[Event]:
    count = 0
    for count, answer in enumerate(answers, 1):
        for note in answers.notes if count == 1 else ():
            yield {"kind": "note", "text": for_the_page(note)}
        text = answer_text(answer, False, True)
        yield {"kind": "answer", "text": text, "tree": _tree(answer.derivation, layout)}
    result = answers.finish()
    event: Event = {"kind": "verdict", "verdict": result.verdict}
    if count:
        has_more = count >= limit and not result.complete
        yield event | {"text": for_the_page(ending_text(result)), "more": has_more}
        return
    trees = [result.derivation, *[answer.derivation for answer in result.answers or ()]]
    text = told_on_the_page(result, bool(result.explanation) or result.verdict != "yes")
    event["tree"] = "".join([_tree(tree, layout) for tree in trees])
    event["text"] = text.removeprefix(result.verdict).lstrip(": \n")
    yield event | (
        {"picture": countermodel_svg(result.countermodel)} if result.countermodel else {}
    )


def _finding(finding: Finding) -> Event:
    """A counterexample or a suspect comes with the queries that show it."""
    saved = finding.saved
    shown = [saved["counterexample"]] if saved.get("counterexample") else saved.get("suspects", [])
    rows = []
    for instance in [instance for instance in shown[:1] if "ask" in instance]:
        if premises := [f"ask {premise}" for premise in instance.get("premises", ())]:
            rows += [f"// The premises of {saved['name']} hold,", *premises, ""]
        ending = "does not" if finding.verdict == "no" else "is not decided"
        rows += [f"// but its conclusion {ending}.", f"ask {instance['ask']}", ""]
    # A counterexample is in the user's notation, and comes with no advice.
    text = finding.text(True) if finding.verdict == "no" else for_the_page(finding.text(True))
    event = {"kind": "finding", "verdict": finding.verdict, "name": saved.get("name", "")}
    return event | {"text": text, "queries": "\n".join(rows)}


class _Request:
    """With an `item`, it is about that query alone; the first has the number 1."""

    def __init__(self, fields: Mapping[str, str], setting: Setting, options: Options) -> None:
        self.fields, self.program = fields, Text(fields["program"])
        self.layout = Layout(contexts=fields.get("contexts") == "on")
        self.rule_files = {source.name for source in setting.rules}
        self.options = options._replace(
            why=True,
            derivation=True,
            relevant=fields["relevant"] == "on",
            falls_back=True,
            limit=options.limit * int(fields["pages"]),
        )
        self.workspace = open_workspace(setting._replace(keys=(("menu", True),)), self.options)

    def _failure(self, error: DotlogError, field: str) -> Event:
        if error.source in self.rule_files:
            return notice(error)
        event = {"kind": "error", "field": field, **error.to_json()}
        message = for_the_page(event["message"])
        if field == "program" and error.column == 1 and _EVAL.match(error.excerpt or ""):
            return event | {"message": "to reduce a term, write it in the box Reduce"}
        is_bare = field == "program" and _BARE_QUESTION.match(error.excerpt or "")
        is_hinted = is_bare and error.column == 1 and ASK_HINT not in message
        return event | {"message": f"{message}\n({ASK_HINT})" if is_hinted else message}

    def _items(self) -> Iterator[Asked | Event]:
        try:
            for event in self.workspace.run(self.program, self.options):
                if isinstance(event, DotlogError):
                    yield self._failure(event, "program")
                elif isinstance(event, Workspace):
                    if event.calculus != self.workspace.calculus:
                        yield {"kind": "calculus", "text": event.calculus}
                    self.workspace = event
                else:
                    yield event if isinstance(event, Asked) else {"kind": "def", "text": event}
        except DotlogError as error:
            yield self._failure(error, "program")

    def _wanted(self) -> Answers:
        queries = (item for item in self._items() if isinstance(item, Asked))
        for number, asked in enumerate(queries, 1):
            if str(number) == self.fields["item"]:
                return asked.answers(self.options)
        raise InputError("this query is gone; run again")

    def run(self) -> Iterator[Event]:
        if self.fields["item"]:
            yield from _answered(self._wanted(), self.options.limit, self.layout)
            return
        number = 0
        for warning in self.workspace.warnings():
            yield {"kind": "warning", "text": for_the_page(warning)}
        for item in self._items():
            if not isinstance(item, Asked):
                yield item
                continue
            number += 1
            try:
                answers = item.answers(self.options)
                yield {"kind": "ask", "text": item.text, "item": number}
                yield from _answered(answers, self.options.limit, self.layout)
            except DotlogError as error:
                yield self._failure(error, "program")
        if self.fields["term"].strip():
            try:
                yield self._reduced(Text(self.fields["term"]))
            except DotlogError as error:
                yield self._failure(error, "term")

    def _reduced(self, term: Text) -> Event:
        ran = self.workspace.evaluate(term, self.options, _FUEL, unchecked=False)
        start = {"rule": "", "term": ran.to_json()["start"]}
        return {
            "kind": "reduction",
            "text": term.content,
            "steps": [start, *[step._asdict() for step in ran.trace]],
            "outcome": ran.outcome,
            "end": str(ran).replace(ran.reason or "", for_the_page(ran.reason or ""), 1),
        }

    def export(self) -> Iterator[Event]:
        """A derivation is found again, since few are ever copied."""
        format = self.fields["format"]
        if self.fields["item"]:
            contexts, is_latex = self.layout.contexts, format == "latex"
            text = self._derivation().export(format, fragment=is_latex, contexts=contexts)
        else:
            text = exported_rule(self.workspace, self.fields["rule"], format)
        yield {"kind": "export", "text": text}

    def _derivation(self) -> Derivation:
        answers, wanted = self._wanted(), self.fields["answer"]
        for answer in answers:
            if answer.derivation and wanted in ("", answer_text(answer, False, True)):
                answers.close()
                return answer.derivation
        if derivation := answers.finish().derivation:
            return derivation
        raise InputError("this derivation was not found again; raise the time limit")

    def conjectures(self, tell: Callable[[Event], None]) -> Iterator[Event]:
        due = 0.0

        def progress(share: float, tried: Mapping[str, int]) -> None:
            nonlocal due
            if time.monotonic() >= due:
                due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
                rows = [f"{name}: {count:,} tried" for name, count in tried.items()]
                tell({"kind": "progress", "share": share, "text": "\n".join(rows)})

        options = Options(self.options.timeout, engine=self.options.engine)
        wish = Fuzzing(seconds=options.timeout, progress=progress)
        return map(_finding, self.workspace.fuzz(wish, options))


def serve_job(
    action: str,
    fields: Mapping[str, str],
    setting: Setting,
    options: Options,
    tell: Callable[[Event], None],
) -> None:
    try:
        request = _Request(fields, setting, options)
        actions = {"run": request.run, "export": request.export}
        for event in actions[action]() if action in actions else request.conjectures(tell):
            tell(event)
    except DotlogError as error:
        tell(notice(error))
