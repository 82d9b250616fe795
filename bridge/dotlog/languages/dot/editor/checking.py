"""Checks the items of a .dot file, from the first changed one on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

from dotlog.core.editing.documents import verdict_hint
from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.text import Text
from dotlog.core.rendering.text import result_text
from dotlog.core.results.verdicts import Result
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.notation import items
from dotlog.languages.dot.notation.lexer import ITEM_KEYWORDS
from dotlog.languages.dot.notation.parser import parse_item, split_items
from dotlog.languages.dot.notation.shapes import Added

if TYPE_CHECKING:
    from lark import Token


def end_of(token: Token) -> int:
    return (token.start_pos or 0) + len(token)


@dataclass(eq=False)
class Entry:
    """An item, with the environment before and after it. `result` is that of an `ask`."""

    start: int
    source: str
    before: Environment
    after: Environment
    item: items.Item | None = None
    error: DotlogError | None = None
    result: Result | None = None
    # Whether more time would change nothing, and whether a first, short try was not enough.
    is_final: bool = False
    is_slow: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.source)

    @property
    def waits(self) -> bool:
        return isinstance(self.item, items.AskItem) and not self.error and not self.is_final

    def hint(self) -> str | None:
        return None if self.result is None else verdict_hint(self.result, "?" in self.source)

    def report(self) -> str:
        return (
            result_text(self.result, True, False) if self.result is not None else "still searching"
        )


def token_groups(text: Text, added: Added | None) -> list[list[Token]]:
    """Those of each item. A keyword after a dot is a label, but not after a half-typed line."""
    groups = split_items(text, added)
    for position, tokens in enumerate(groups):
        for number, (dot, word) in enumerate(pairwise(tokens), 1):
            starts_line = dot.type == "DOT" and text.content[(word.start_pos or 0) - 1] in "\r\n"
            if starts_line and word in ITEM_KEYWORDS and not _parses(text, tokens, added):
                word.type = ITEM_KEYWORDS[word]
                groups[position : position + 1] = tokens[:number], tokens[number:]
                break
    return groups


def _parses(text: Text, tokens: list[Token], added: Added | None) -> bool:
    try:
        return bool(parse_item(text, tokens, added))
    except InputError:
        return False


def span_of(text: Text, tokens: Sequence[Token]) -> tuple[int, str]:
    start = tokens[0].start_pos or 0
    return start, text.content[start : end_of(tokens[-1])]


def unchanged(
    entries: Sequence[Entry], text: Text, groups: Sequence[Sequence[Token]]
) -> list[Entry]:
    """The entries before the first item whose text or place differs."""
    kept = []
    for entry, tokens in zip(entries, groups, strict=False):
        if (entry.start, entry.source) != span_of(text, tokens):
            break
        if entry.error and text.place(entry.start)[0] > (entry.error.line or 0):
            break
        kept.append(entry)
    return kept


def checked(before: Environment, text: Text, tokens: list[Token], options: Options) -> Entry:
    """An `ask` is only posed here, so that no search keeps an error from showing."""
    entry = Entry(*span_of(text, tokens), before, before)
    try:
        entry.item = item = parse_item(text, tokens, before.scope.calculus.added)
        if isinstance(item, items.AskItem):
            before.ask(item.query.context, item.query.question, (text, text), options).close()
        else:
            entry.after = before.copy()
            entry.after.add(item, text, options)
    except DotlogError as error:
        entry.error, entry.after = error.with_traceback(None), before.copy()
        entry.after.stand_in(entry.item or InputError(""), text)
    return entry


def answer(entry: Entry, text: Text, options: Options) -> Result | DotlogError:
    assert isinstance(entry.item, items.AskItem)
    query = entry.item.query
    try:
        return entry.before.ask(query.context, query.question, (text, text), options).finish()
    except DotlogError as error:
        return error.with_traceback(None)
