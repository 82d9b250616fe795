"""What the editor is told about a .dot file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lsprotocol import types

from dotlog.core.editing.jobs import off_thread
from dotlog.core.editing.positions import as_markdown
from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.text import Text
from dotlog.languages.dot.answering.reports import members
from dotlog.languages.dot.editor import names
from dotlog.languages.dot.editor.checking import end_of
from dotlog.languages.dot.editor.documents import CheckedDocument
from dotlog.languages.dot.notation import items
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.parser import parse_item
from dotlog.languages.dot.notation.trees import holes, name_holes

if TYPE_CHECKING:
    from lark import Token

_PUNCTUATION = (
    "LPAR",
    "RPAR",
    "LBRACE",
    "RBRACE",
    "LSQB",
    "RSQB",
    "COMMA",
    "SEMICOLON",
    "DOT",
    "STRAY",
)
_COMMENT = re.compile(r"//[^\r\n]*|/\*.*?\*/", re.DOTALL)
# How long a request waits for what is above it to be checked, and how long it may search.
_SECONDS_TO_WAIT, _SECONDS_TO_SEARCH = 5.0, 3.0
_MOST_TYPES = 4


def _item(document: CheckedDocument, number: int) -> items.Item | None:
    try:
        return parse_item(document.text, document.groups[number], document.added)
    except InputError:
        return None


async def hover(document: CheckedDocument, offset: int) -> types.Hover | None:
    if (number := document.number_at(offset)) is None:
        return None
    tokens, lines, text = document.groups[number], document.lines, document.text
    if offset > lines.end_of_line(end_of(tokens[-1])):
        return None
    item, index = _item(document, number), names.token_at(tokens, offset)
    path = (
        names.path_to(tokens, index) if index is not None and tokens[index].type == "LOWER" else []
    )
    binders = names.binders_at(item, path[0].start_pos or 0) if path else None
    is_defined = isinstance(item, items.DefItem) and index == 1
    items_in_scope = number + 1 if is_defined else number
    await document.until(lambda: len(document.entries) >= items_in_scope, _SECONDS_TO_WAIT)
    if path and (binders is not None or is_defined or item is None):
        before = document.environment_before(items_in_scope)
        options = document.options._replace(
            timeout=_SECONDS_TO_SEARCH, limit=_MOST_TYPES, derivation=False
        )

        def listed() -> list[str]:
            environment = names.with_binders(before, binders or [], text, options)
            try:
                found = environment.ask(
                    (), s.Typing(names.as_path(path), s.Hole()), (Text(), Text()), options
                )
                return [answer.text for answer in found.finish().answers or ()]
            except DotlogError:
                return []

        name, found = ".".join(path), await off_thread(listed, is_urgent=True)
        of_any_path = {"Top", f"{name}.type", "mu(s: s.type)"}
        telling = [type_text for type_text in found if set(type_text.split(" & ")) - of_any_path]
        if rows := [f"{name} : {type_text}" for type_text in telling or found[:1]]:
            return types.Hover(
                as_markdown("\n".join(rows)), lines.range(path[0].start_pos or 0, end_of(path[-1]))
            )
    if not isinstance(item, items.AskItem):
        return None

    def is_known() -> bool:
        return any(
            not entry.waits or entry.is_slow for entry in document.entries[number : number + 1]
        )

    await document.until(is_known, _SECONDS_TO_WAIT)
    entries = [entry for entry in document.entries[number : number + 1] if not entry.error]
    return types.Hover(as_markdown(entries[0].report())) if entries else None


def inlay_hints(document: CheckedDocument, wanted: types.Range) -> list[types.InlayHint]:
    found = []
    for entry in document.entries:
        position = document.lines.position(document.lines.end_of_line(entry.end))
        if (hint := entry.hint()) and wanted.start.line <= position.line <= wanted.end.line:
            found.append(types.InlayHint(position, hint, padding_left=True))
    return found


async def completions(document: CheckedDocument, offset: int) -> list[types.CompletionItem]:
    if (number := document.number_at(offset)) is None:
        return []
    tokens, text = document.groups[number], document.text
    dot = max([n for n, token in enumerate(tokens) if (token.start_pos or 0) < offset], default=0)
    is_touching = end_of(tokens[dot]) >= offset
    dot -= tokens[dot].type != "DOT"
    if not is_touching or dot < 1 or tokens[dot].type != "DOT" or tokens[dot - 1].type != "LOWER":
        return []
    path = names.path_to(tokens, dot - 1)
    await document.until(lambda: len(document.entries) >= number, _SECONDS_TO_WAIT)
    before, options = (
        document.environment_before(number),
        document.options._replace(timeout=_SECONDS_TO_SEARCH),
    )

    def listed() -> list[list[str]]:
        readings = (
            names.binders_at(reading, path[0].start_pos or 0)
            for reading in names.completed(text, tokens, dot)
        )
        environment = names.with_binders(
            before,
            next((reading for reading in readings if reading is not None), []),
            text,
            options,
        )
        try:
            report = members(environment, names.as_path(path), Text(), options)
        except DotlogError:
            return []
        return [[*row.split(None, 2), ""] for row in report.rows]

    kinds = {
        "type": types.CompletionItemKind.TypeParameter,
        "field": types.CompletionItemKind.Field,
    }
    found = await off_thread(listed, is_urgent=True)
    rows = [row for row in found if row[0] in kinds and row[1] != "(any)"]
    return [types.CompletionItem(row[1], kind=kinds[row[0]], detail=row[2] or None) for row in rows]


def _binder_of(document: CheckedDocument, number: int, token: Token) -> tuple[int, Token] | None:
    """The item that brings a variable or an abbreviation, and its name there."""
    binders = names.binders_at(_item(document, number), token.start_pos or 0) or []
    for binder in [binder for binder in reversed(binders) if binder.name == token]:
        if found := names.named_after(document.groups[number], binder.name, binder.at):
            return number, found
    # An abbreviation may name a variable that comes later.
    for other in [*reversed(range(number)), *range(number, len(document.groups))]:
        tokens = document.groups[other]
        if tokens[0].type in ("DEF", "TYPE") and tokens[1:2] == [token]:
            return other, tokens[1]
        item = _item(document, other) if tokens[0].type == "ASSUME" and token in tokens else None
        for binding in item.bindings if isinstance(item, items.AssumeItem) else ():
            if binding.name == token and (
                found := names.named_after(tokens, binding.name, binding.at)
            ):
                return other, found
    return None


def definition(document: CheckedDocument, offset: int) -> types.Range | None:
    number = document.number_at(offset)
    index = None if number is None else names.token_at(document.groups[number], offset)
    if (
        number is None
        or index is None
        or document.groups[number][index].type not in ("LOWER", "UPPER")
    ):
        return None
    path = names.path_to(document.groups[number], index)
    home, found = _binder_of(document, number, path[0]) or (number, None)
    if path[1:]:
        start = (found.start_pos or 0) if found else 0
        groups = [
            [later for later in document.groups[home] if (later.start_pos or 0) >= start],
            *document.groups[number::-1],
        ]
        found = next(filter(None, (names.declaring(tokens, path[-1]) for tokens in groups)), None)
    return document.lines.range(found.start_pos or 0, end_of(found)) if found else None


async def fillings(
    document: CheckedDocument, start: int, end: int
) -> list[tuple[str, list[types.TextEdit]]]:
    """For the item with a `?` on these lines: a title and the edits of each answer."""
    lines, text = document.lines, document.text
    start, end = lines.starts[lines.position(start).line], lines.end_of_line(end)
    marks = [
        (n, token)
        for n, tokens in enumerate(document.groups)
        for token in tokens
        if token.type == "HOLE"
    ]
    number = next((n for n, mark in marks if start <= (mark.start_pos or 0) < end), None)
    item = None if number is None else _item(document, number)
    if number is None or not isinstance(item, items.AskItem | items.DefItem):
        return []
    query = (
        item.query
        if isinstance(item, items.AskItem)
        else s.Query((), s.Typing(item.term, item.annotation or s.Top()))
    )
    await document.until(lambda: len(document.entries) >= number, _SECONDS_TO_WAIT)
    before, options = (
        document.environment_before(number),
        document.options._replace(timeout=_SECONDS_TO_SEARCH, derivation=False),
    )
    question = name_holes(query.question)
    places = dict(
        zip(
            sorted(hole.at for hole in holes(query.question)),
            [mark for n, mark in marks if n == number],
            strict=False,
        )
    )
    named = [
        (places[old.at], new.name or "")
        for old, new in zip(holes(query.question), holes(question), strict=True)
    ]
    sides = (
        [question.term, question.type]
        if isinstance(question, s.Typing)
        else [question.sub, question.super]
    )
    whole = {side.name for side in sides if isinstance(side, s.Hole)}

    def listed() -> list[dict[str, str]]:
        try:
            found = (
                before.ask(query.context, question, (text, text), options).finish().answers or ()
            )
        except DotlogError:
            return []
        return [
            {name: answer.fillings.get(name, answer.text) for _, name in named} for answer in found
        ]

    def edit(token: Token, name: str, written: str) -> types.TextEdit:
        is_tight = name in whole or " " not in written or re.fullmatch(r"\{[^{}]*\}", written)
        return types.TextEdit(
            lines.range(token.start_pos or 0, end_of(token)),
            written if is_tight else f"({written})",
        )

    return [
        (
            f"Fill with {', '.join(filling.values())}",
            [edit(token, name, filling[name]) for token, name in named],
        )
        for filling in await off_thread(listed)
    ]


def _coloured(document: CheckedDocument) -> Iterator[tuple[int, int, str]]:
    content, done = document.text.content, 0
    tokens = [token for group in document.groups for token in group]
    for before, token in zip([None, *tokens], [*tokens, None], strict=True):
        start = len(content) if token is None else token.start_pos or 0
        for comment in _COMMENT.finditer(content, done, start):
            for row in re.compile(r"[^\r\n]+").finditer(content, *comment.span()):
                yield *row.span(), "comment"
        if token is None or token.type in _PUNCTUATION:
            done = start + 1
            continue
        is_label = before is not None and before.type in ("DOT", "LBRACE", "SEMICOLON", "VAL")
        kinds = {
            "LOWER": "property" if is_label else "variable",
            "UPPER": "type",
            "TOP": "type",
            "BOT": "type",
            "HOLE": "macro",
        }
        done = end_of(token)
        yield start, done, kinds.get(token.type, "keyword" if token.isalpha() else "operator")


async def semantic_tokens(document: CheckedDocument) -> list[int]:
    return document.encoded(_coloured(document) if document.groups or not document.refusal else ())
