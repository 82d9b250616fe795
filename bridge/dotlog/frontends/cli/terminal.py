"""What the commands print, and how."""

from __future__ import annotations

import argparse
import io
import json
import os
import sys
import time
from collections.abc import Callable, Generator, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from dotlog.core.input.errors import DefinitionError, DotlogError, InputError
from dotlog.core.rendering import rule_names
from dotlog.core.rendering.outline import Layout

if TYPE_CHECKING:
    from dotlog.core.results.reports import Finding
    from dotlog.core.results.verdicts import Answer, Answers, Result

_Item = TypeVar("_Item")
_End = TypeVar("_End")
_COLOURS = {"yes": 32, "no": 31, "error": 31, "unknown": 33}


def each(stream: Generator[_Item, None, _End], take: Callable[[_Item], None]) -> _End:
    """Hands on what the stream yields, and returns what it returns."""
    try:
        while True:
            take(next(stream))
    except StopIteration as stop:
        ending: _End = stop.value
        return ending


class Progress:
    """A bar on standard error, for work that has lasted a second."""

    def __init__(self, title: str, unit: str, ascii: bool) -> None:
        self._settings: Any = {"desc": title, "unit": f" {unit}", "ascii": ascii, "leave": False}
        self._started = 0.0
        self._bar: Any = None

    def __call__(self, done: int, total: int) -> None:
        self._started = self._started if done else time.monotonic()
        if self._bar is None and done < total and time.monotonic() > self._started + 1:
            from tqdm import tqdm

            self._bar = tqdm(total=total, initial=done, **self._settings)
        if self._bar is not None:
            self._bar.update(done - self._bar.n)
            if done == total:
                self._bar.close()
                self._bar = None


class Terminal:
    def __init__(self, arguments: argparse.Namespace) -> None:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        interactive = sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
        self.format: str = "json" if arguments.json else arguments.format or "text"
        # A document says that it is UTF-8, whatever the terminal is.
        if self.format in ("latex", "html", "svg", "coq") and isinstance(
            sys.stdout, io.TextIOWrapper
        ):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
        self.layout = Layout(arguments.fragment, arguments.contexts, rule_names(arguments.fold))
        is_laid_out = self.layout != Layout()
        self.why: bool = arguments.why or arguments.format == "text" or is_laid_out
        self.marks_basis = True
        self.colour = interactive and not os.environ.get("NO_COLOR")
        self.ascii = arguments.ascii or not (interactive and "utf" in sys.stdout.encoding.lower())

    def say(self, text: str, indent: str = "") -> None:
        if text:
            print(indent + text.replace("\n", "\n" + indent), flush=True)

    def json(self, value: Any) -> None:
        print(json.dumps(value), flush=True)

    def painted(self, verdict: str) -> str:
        return f"\x1b[1;{_COLOURS[verdict]}m{verdict}\x1b[0m" if self.colour else verdict

    def failure(self, error: DotlogError) -> None:
        if self.format == "json":
            if isinstance(error, DefinitionError) and error.result is not None:
                self.json(error.result.to_json() | {"error": error.to_json()})
            else:
                self.json(error.to_result())
        sys.stdout.flush()
        print(f"dotlog: {error}", file=sys.stderr)

    def _lay_out(self, holders: Iterable[Answer | Result]) -> None:
        for derivation in [holder.derivation for holder in holders if holder.derivation]:
            derivation._layout = self.layout

    def finding(self, finding: Finding) -> None:
        self._lay_out([finding.result] if finding.result is not None else [])
        if self.format == "json":
            self.json(finding.saved)
        elif self.format == "text" or finding.result is None:
            self.say(finding.text(self.ascii))
        else:
            self.result(finding.result)

    def answers(self, answers: Answers, indent: str = "") -> Result:
        """Print the answers as they come, and then how the search ended."""
        from dotlog.core.rendering.text import answer_text, ending_text, notes_text

        streamed, noted = False, 0
        try:
            for answer in answers if self.format == "text" else ():
                self._lay_out([answer])
                shown = answer if self.marks_basis else replace(answer, basis=None)
                self.say(notes_text(answers.notes[noted:]), indent)
                noted = len(answers.notes)
                self.say(answer_text(shown, self.why, self.ascii), indent)
                streamed = True
            result = answers.finish()
        finally:
            answers.close()
        if streamed:
            sys.stderr.write(f"{indent}{ending}\n" if (ending := ending_text(result)) else "")
        else:
            self.result(result, indent)
        return result

    def result(self, result: Result, indent: str = "") -> None:
        from dotlog.core.rendering import export_result
        from dotlog.core.rendering.text import result_text

        self._lay_out([result, *(result.answers or ())])
        if self.format == "text":
            text = result_text(result, self.why, self.ascii)
            self.say(text.replace(result.verdict, self.painted(result.verdict), 1), indent)
        elif self.format == "coq" and result.verdict == "no":
            self._refutation(result)
        elif (document := export_result(result, self.format)) is not None:
            self.say(document)
        else:
            print(result_text(result, self.why, self.ascii), file=sys.stderr)

    def _refutation(self, result: Result) -> None:
        """The verdict stands, and so does the exit status, whether or not Coq can state it."""
        from dotlog.core.rendering.text import result_text

        lack = "it has no countermodel, which only calculi of the DOT family give"
        try:
            if result.countermodel:
                self.say(result.countermodel.to_coq())
                return
        except InputError as error:
            lack = error.message
        print(result_text(result, self.why, self.ascii), file=sys.stderr)
        print(f"dotlog: no theorem: {lack}", file=sys.stderr)
