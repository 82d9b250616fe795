"""The one door to a language. The front ends and the services know nothing else of it."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from dotlog.core.input.errors import DotlogError, InputError, cannot
from dotlog.core.input.text import Text

if TYPE_CHECKING:
    from dotlog.core.rendering.rules import Shown
    from dotlog.core.results.evaluations import Evaluation
    from dotlog.core.results.reports import Fill, Finding, Report, Verification
    from dotlog.core.results.verdicts import Answers
    from dotlog.core.running.options import Options
    from dotlog_engine.sources import Source

# A part of a query: text, or from Python a syntax tree of the language.
Given: TypeAlias = Text | Any


class Setting(NamedTuple):
    """What chooses a language and opens its workspace. `keys` are options that only some have."""

    calculus: str | None = None
    rules: tuple[Source, ...] = ()
    files: tuple[str, ...] = ()
    keys: tuple[tuple[str, Any], ...] = ()
    language: str | None = None


class Asked(NamedTuple):
    text: str
    answers: Callable[[Options], Answers]


# What running a text gives: a query, the type of a definition, the workspace so far, or an error.
Event: TypeAlias = "Asked | str | Workspace | DotlogError"


def text_of(given: Given) -> Text:
    if not isinstance(given, Text):
        raise InputError(f"expected text, not {type(given).__name__}")
    return given


class Workspace:
    """Declarations and assumptions, which never change. A language overrides what it can do."""

    # The name that a prompt and a result show.
    calculus: str

    def __init__(self, setting: Setting, options: Options) -> None:
        self.setting = setting

    def __str__(self) -> str:
        return self.calculus

    def packed(self) -> Setting:
        """What opens the same workspace again, in a process that has none of the user's files."""
        return self.setting

    def declare(self, text: Text, options: Options) -> Workspace:
        raise cannot(self.calculus, "take declarations")

    def assume(self, context: Given, options: Options, declared: Given = None) -> Workspace:
        """With `declared`, the context is the one name that has that type."""
        raise cannot(self.calculus, "take assumptions")

    def at(self, place: str) -> Workspace:
        raise cannot(self.calculus, "ask at a place in a file")

    def ask(self, query: Given, options: Options) -> Answers:
        """Raises at once for bad input."""
        raise cannot(self.calculus, "answer a query")

    def verify(self, saved: Mapping[str, Any], engine: str) -> Verification:
        raise cannot(self.calculus, "verify a result")

    def rules(self, part: str = "paper") -> dict[str, Shown]:
        """`part` may also be `reduction`, or the name of a proof layer."""
        raise cannot(self.calculus, "list its rules")

    # The rest follows from the methods above, unless a language knows better.

    def ask_sides(self, left: Given, sign: str, right: Given, options: Options) -> Answers:
        return self.ask(Text(f"{text_of(left).content} {sign} {text_of(right).content}"), options)

    def ask_line(self, fields: Mapping[str, Any], options: Options) -> Answers:
        """The query of a batch line."""
        return self.ask(Text(fields["ask"]), options)

    def run(self, text: Text, options: Options, at_prompt: bool = False) -> Iterator[Event]:
        """Each line begins with `ask` or `assume`; at a prompt `ask` may be left out."""
        workspace = self
        for line in re.finditer(r"(?m)^[ \t]*(?!//)(?:(ask|assume)\b)?(.*\S)", text.content):
            # The line keeps its place, so that an error points into the whole text.
            rest = Text(re.sub(r"[^\n]", " ", text.content[: line.start(2)]) + line[2], text.name)
            try:
                if line[1] == "assume":
                    yield (workspace := workspace.assume(rest, options))
                elif line[1] or at_prompt:
                    yield Asked(line[2].strip(), partial(workspace.ask, rest))
                elif line[2].strip()[:2] != "//":
                    yield (workspace := workspace.declare(rest, options))
            except DotlogError as error:
                yield error

    def is_unfinished(self, entered: str) -> bool:
        """Whether a prompt should wait for another line."""
        return sum(map(entered.count, "([{")) > sum(map(entered.count, ")]}"))

    def completions(self, owner: str, options: Options) -> Sequence[str]:
        """The words that may follow `owner` and a dot, or without an owner begin a word."""
        return ()

    def remarks(self, in_full: bool, options: Options) -> list[str]:
        """What was skipped of its files."""
        if in_full:
            raise cannot(self.calculus, "use --skips, since it skips nothing")
        return []

    # Only some languages have these.

    def text(self) -> str:
        """A file with its declarations."""
        raise cannot(self.calculus, "write its declarations out")

    def include(self, path: str, options: Options) -> Iterator[Event]:
        """A file, at a prompt."""
        from dotlog.core.input.text import read_text

        return self.run(read_text(path), options, at_prompt=True)

    def define(self, name: str, term: Given, options: Options) -> Workspace:
        raise cannot(self.calculus, "define a term")

    def report(self, kind: str, query: Text, options: Options) -> Report:
        """`kind` is members, bounds or inert."""
        raise cannot(self.calculus, f"answer --{kind}")

    def evaluate(self, term: Given, options: Options, fuel: int, unchecked: bool) -> Evaluation:
        raise cannot(self.calculus, "reduce a term")

    def look_up(self, path: Given, options: Options, fuel: int) -> Evaluation:
        raise cannot(self.calculus, "follow a path through a store")

    def theorems(self, text: Text, options: Options) -> Generator[DotlogError | str, None, str]:
        """Returns a file for Coq. Yields errors, and remarks on what has no theorem."""
        raise cannot(self.calculus, "export to Coq")

    def fuzz(self, seed: int, seconds: float, jobs: int, options: Options) -> Iterator[Finding]:
        raise cannot(self.calculus, "look for counterexamples")

    def translate(self, paths: Sequence[str], source: str | None) -> str:
        raise cannot(self.calculus, "translate a file")

    def fill(
        self, data: bytes, text: Text, options: Options, only_sure: bool
    ) -> Generator[Fill, None, bytes]:
        """Returns the bytes of the file, filled."""
        raise cannot(self.calculus, "fill the holes of a file")

    def explain(self, log: bytes, options: Options) -> Generator[Finding, None, int]:
        """Returns the number of errors that it passed over."""
        raise cannot(self.calculus, "explain a compiler's errors")
