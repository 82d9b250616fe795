"""The interface of a language. The front ends and the services know nothing else of it."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from dotlog.core.input.errors import DotlogError, InputError, cannot
from dotlog.core.input.items import ASK_HINT, has_open_bracket, item_spans
from dotlog.core.input.text import Text

if TYPE_CHECKING:
    from dotlog.core.rendering.figures import Figure
    from dotlog.core.rendering.rules import Shown
    from dotlog.core.results.evaluations import Evaluation
    from dotlog.core.results.reports import Fill, Finding, Report, Verification
    from dotlog.core.results.verdicts import Answers, Result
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


class Fuzzing(NamedTuple):
    """Without `seconds` or a limit on steps, the language chooses how long it takes."""

    seed: int = 0
    seconds: float | None = None
    jobs: int = 1
    # A calculus to compare it with.
    against: Workspace | None = None
    # The names of the conjectures to test, unless that is all of them.
    only: tuple[str, ...] = ()
    # Queries whose derivations the search starts from.
    examples: tuple[str, ...] = ()
    # Whether to drop each premise in turn, and see which conjecture notices.
    premises: bool = False
    # It is told the share of the work that is done, and how many instances each name has had.
    progress: Callable[[float, Mapping[str, int]], None] | None = None


class Asked(NamedTuple):
    """`at` is the offset of its item, where a language tells that."""

    text: str
    answers: Callable[[Options], Answers]
    at: int = 0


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
    # Whether it has `rules_for_coq` and `premises_for_coq`.
    exports_its_rules = False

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

    def figure(self, part: str = "paper", is_typeset: bool = False) -> Figure:
        """Its rules, with what else a paper would show. If it `is_typeset`, texts may hold TeX."""
        from dotlog.core.rendering.figures import Figure

        return Figure(self.calculus, self.rules(part))

    def listed_parts(self) -> list[str]:
        """Some calculi keep their reduction apart from their other rules."""
        with suppress(InputError):
            if self.rules("reduction"):
                return ["paper", "reduction"]
        return ["paper"]

    def ask_sides(self, left: Given, sign: str, right: Given, options: Options) -> Answers:
        return self.ask(Text(f"{text_of(left).content} {sign} {text_of(right).content}"), options)

    def decide(self, query: str, options: Options) -> Result:
        """A query that a search for counterexamples has written."""
        return self.ask(Text(query), options).finish()

    def ask_line(self, fields: Mapping[str, Any], options: Options) -> Answers:
        """The query of a batch line."""
        return self.ask(Text(fields["ask"]), options)

    def run(self, text: Text, options: Options, at_prompt: bool = False) -> Iterator[Event]:
        """An item begins with `ask` or `assume`. At a prompt `ask` may be left out."""
        workspace = self
        # At a prompt a query may begin with one of these words, but not with a name and `=` too.
        naming = [rf"{word}(?=\s+[\w']+\s*(?:\[.*?\])?\s*=\s)" for word in self.item_keywords()]
        keywords = re.compile(rf"(?:{'|'.join(['ask', 'assume', *naming])})\b")
        for start, end in item_spans(text.content):
            keyword = found[0] if (found := keywords.match(text.content, start, end)) else ""
            written = text.content[start + len(keyword) : end]
            # The item keeps its place, so that an error points into the whole text.
            row, column, _ = text.place(start + len(keyword))
            rest = Text("\n" * (row - 1) + " " * (column - 1) + written, text.name)
            try:
                if keyword == "assume":
                    yield (workspace := workspace.assume(rest, options))
                elif keyword not in ("", "ask"):
                    yield (workspace := workspace.abbreviate(keyword, rest))
                elif keyword or at_prompt:
                    yield Asked(" ".join(written.split()), partial(workspace.ask, rest), start)
                else:
                    others = "".join([f"`{word}`, " for word in self.item_keywords()])
                    message = f"an item begins with {others}`ask` or `assume`; {ASK_HINT}"
                    raise text.error(message, start)
            except DotlogError as error:
                yield error

    def item_keywords(self) -> Sequence[str]:
        """Those that begin an abbreviation."""
        return ()

    def abbreviate(self, keyword: str, text: Text) -> Workspace:
        raise cannot(self.calculus, "take abbreviations")

    def followed_rules(self) -> Sequence[str]:
        """Those that the explanation of a `no` can be asked to follow."""
        raise cannot(self.calculus, "use --why-not")

    def warnings(self) -> Sequence[str]:
        """What is most likely a slip in its rule files."""
        return ()

    def is_unfinished(self, entered: str) -> bool:
        """Whether a prompt should wait for another line."""
        return has_open_bracket(entered)

    def completions(self, owner: str, options: Options) -> Sequence[str]:
        """The words that may follow `owner` and a dot, or without an owner begin a word."""
        return ()

    def declared_names(self) -> Sequence[str]:
        """Those that its items have assumed or abbreviated."""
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

    def given(self, goal: Given, options: Options) -> Answers:
        raise cannot(self.calculus, "find a given")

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

    def rules_for_coq(self, name: str) -> str:
        """One rule; or without a name, the whole calculus."""
        raise cannot(self.calculus, "export its rules to Coq")

    def premises_for_coq(self, refuted: Sequence[Finding], options: Options) -> str:
        """A file with a theorem for each premise of these counterexamples."""
        raise cannot(self.calculus, "export a counterexample to Coq")

    def fuzz(self, wish: Fuzzing, options: Options) -> Iterator[Finding]:
        raise cannot(self.calculus, "look for counterexamples")

    def translate(self, paths: Sequence[str], source: str | None) -> str:
        raise cannot(self.calculus, "translate a file")

    def fill(
        self, data: bytes, text: Text, options: Options, only_sure: bool, confirm: bool = False
    ) -> Generator[Fill, None, bytes]:
        """Returns the bytes of the file, filled. With `confirm`, a compiler checks each fill."""
        raise cannot(self.calculus, "fill the holes of a file")

    def explain(
        self, log: bytes, options: Options, confirm: bool = False
    ) -> Generator[Finding, None, int]:
        """Returns the number of errors that it passed over. With `confirm`, a compiler checks the
        best fix of each."""
        raise cannot(self.calculus, "explain a compiler's errors")
