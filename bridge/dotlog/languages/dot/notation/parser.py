"""Reads types, terms, contexts, queries and files."""

from __future__ import annotations

import io
import os
import pickle
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import takewhile
from typing import TYPE_CHECKING, Any, cast

import lark
from lark import Lark, Token, UnexpectedToken
from lark.lexer import Lexer

from dotlog.core.input.errors import InputError
from dotlog.core.input.limits import MAX_NESTING
from dotlog.core.input.text import Text
from dotlog.languages.dot.notation import syntax
from dotlog.languages.dot.notation.builder import (
    Builder,
    Members,
    Misplaced,
    as_definitions,
    as_term,
    as_type,
)
from dotlog.languages.dot.notation.items import Item
from dotlog.languages.dot.notation.lexer import ITEM_KEYWORDS, SPELLINGS, spelling_of, tokenize
from dotlog_engine.sources import cached, fingerprint

if TYPE_CHECKING:
    from dotlog.languages.dot.notation.shapes import Added

_STARTS = ["expression", "query", "context", "item"]
_ITEM_TOKENS = frozenset(ITEM_KEYWORDS.values())
_GRAPHVIZ = re.compile(
    r"(?is)(\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*+(strict\s+)?(di)?graph\b[^{]{0,200}\{"
)
_CLOSING = {"LPAR": "RPAR", "LBRACE": "RBRACE", "LSQB": "RSQB"}


class _Tokens(Lexer):
    def __init__(self, _: Any) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Token]:  # type: ignore[override]
        return iter(cast(list[Token], tokens))


class _TablesOnly(pickle.Unpickler):
    """Lark stores its tables as a pickle, which could otherwise call anything."""

    def find_class(self, module: str, name: str) -> Any:
        if name not in (allowed := {"_Tokens": _Tokens, "Token": Token}):
            raise pickle.UnpicklingError(f"the parser's tables do not hold {module}.{name}")
        return allowed[name]


@cache
def _parser(added: Added | None, prefers_members: bool = True) -> Lark:
    with open(os.path.join(os.path.dirname(__file__), "grammar.lark"), encoding="utf-8") as file:
        grammar = file.read()
    builder: Any = Builder()
    if added:
        from dotlog.languages.dot.notation.extending import extended_grammar

        grammar, builder = extended_grammar(grammar, added, prefers_members)

    def build() -> bytes:
        try:
            Lark(grammar, parser="lalr", start=_STARTS, lexer=_Tokens).save(tables := io.BytesIO())
        except lark.GrammarError as error:
            assert added is not None
            numbers = [int(digits) for digits in re.findall(r"form_(\d+)", str(error))] or [0]
            message = "this form cannot be told from another; give it a token of its own"
            raise InputError(
                message, added.shapes[max(numbers)].form.line, source=added.file
            ) from None
        return tables.getvalue()

    stored = cached(f"{fingerprint(grammar, lark.__version__, __name__)}.lark", build)
    try:
        saved = _TablesOnly(io.BytesIO(stored)).load()
    except pickle.UnpicklingError:
        return Lark(grammar, parser="lalr", start=_STARTS, lexer=_Tokens, transformer=builder)
    saved["data"]["options"]["transformer"] = builder
    return Lark.load(saved)


def _parsed(tokens: list[Token], start: str, added: Added | None) -> Any:
    """Braces hold members, unless they can only be those of an added form."""
    try:
        return _parser(added).parse(cast(str, tokens), start=start)
    except (UnexpectedToken, Misplaced):
        if added and "{" in added.tokens:
            with suppress(UnexpectedToken, Misplaced):
                return _parser(added, False).parse(cast(str, tokens), start=start)
        raise


def _parse(
    text: Text, tokens: list[Token], start: str, added: Added | None, finish: Callable[[Any], Any]
) -> Any:
    if len(tokens) > MAX_NESTING:
        _check_nesting(text, tokens)
    try:
        return finish(_parsed(tokens, start, added))
    except Misplaced as error:
        raise text.error(*error.args) from None
    except UnexpectedToken as error:
        raise _syntax_error(text, tokens, error, start) from None


def _check_nesting(text: Text, tokens: list[Token]) -> None:
    depth = 0
    for token in tokens:
        if token.type in _CLOSING:
            depth += 1
        elif token.type in _CLOSING.values():
            depth -= 1
        if depth > MAX_NESTING:
            raise text.error(f"nesting is over the limit of {MAX_NESTING:,}", token.start_pos or 0)


def _syntax_error(
    text: Text, tokens: list[Token], error: UnexpectedToken, start: str
) -> InputError:
    token = error.token
    ended = token.type == "$END"
    offset = token.start_pos or 0
    if ended and tokens:
        offset = (tokens[-1].start_pos or 0) + len(tokens[-1])
    if token.type == "STRAY":
        if text.content.startswith("/*", offset):
            return text.error("this comment is never closed", offset)
        shown = f"`{token}`" if token.isprintable() else f"U+{ord(token):04X}"
        return text.error(f"unexpected character {shown}", offset)
    found = "the input ends here" if ended else f"unexpected `{token}`"
    return text.error(found + _expectation(tokens, offset, error.expected, start), offset)


def _unclosed(tokens: list[Token], offset: int) -> list[str]:
    unclosed: list[str] = []
    for token in tokens:
        if (token.start_pos or 0) >= offset:
            break
        if token.type in _CLOSING or token.type == "LET":
            unclosed.append(_CLOSING.get(token.type, "IN"))
        elif unclosed and token.type == unclosed[-1]:
            unclosed.pop()
    return unclosed


def _expectation(tokens: list[Token], offset: int, expected: set[str], start: str) -> str:
    if "CALCULUS" in expected:
        return "; an item begins with calculus, type, assume, def or ask"
    if (
        "HOLE" in expected
        and "DOT" not in expected
        and "$END" not in expected
        or ("HOLE" in expected and "ARROW" not in expected)
    ):
        return "; expected a type or a term"
    unclosed = _unclosed(tokens, offset)
    # The parser's tables merge states, and so expect brackets that were never opened.
    expected = expected - (set(_CLOSING.values()) - set(unclosed[-1:]))
    if "HOLE" not in expected and 0 < len(expected) <= 6:
        names = {"LOWER": "a lower-case name", "UPPER": "an upper-case name", "$END": "the end"}
        names |= {"VAL": "`val`", "TYPE_MEMBER": "`type`"}
        words = [names.get(kind) or f"`{spelling_of(kind)}`" for kind in expected]
        return f"; expected {' or '.join(sorted(words))}"
    if unclosed:
        return f"; expected `{SPELLINGS.get(unclosed[-1], ['in'])[0]}`"
    return (
        "; a query reads `x: T, ... |- S <: T` or `x: T, ... |- t : T`" if start == "query" else ""
    )


def parse_type(text: Text, added: Added | None = None) -> syntax.Type:
    return cast(
        syntax.Type, _parse(text, tokenize(text, added=added), "expression", added, as_type)
    )


def parse_term(text: Text, added: Added | None = None) -> syntax.Term:
    return cast(
        syntax.Term, _parse(text, tokenize(text, added=added), "expression", added, as_term)
    )


def parse_definitions(
    text: Text, added: Added | None = None
) -> tuple[syntax.TypeDef | syntax.FieldDef, ...]:
    def finish(node: Any) -> Any:
        if not isinstance(node, Members) or node.name:
            raise Misplaced("expected definitions in braces", 0)
        return as_definitions([node])

    return tuple(_parse(text, tokenize(text, added=added), "expression", added, finish))


def parse_context(text: Text, added: Added | None = None) -> tuple[syntax.Binding, ...]:
    return tuple(_parse(text, tokenize(text, added=added), "context", added, tuple))


def parse_leading_context(text: Text, added: Added | None = None) -> tuple[syntax.Binding, ...]:
    """A context, whether or not a turnstile and a question follow it."""
    tokens = list(takewhile(lambda token: token.type != "TURNSTILE", tokenize(text, added=added)))
    return tuple(_parse(text, tokens, "context", added, tuple))


def parse_query(text: Text, added: Added | None = None) -> syntax.Query:
    return cast(
        syntax.Query, _parse(text, tokenize(text, added=added), "query", added, lambda query: query)
    )


def parse_claim(text: Text, added: Added | None = None) -> syntax.Node:
    return parse_query(text, added).question


def is_graphviz(text: Text) -> bool:
    return bool(_GRAPHVIZ.match(text.content))


def split_items(text: Text, added: Added | None = None) -> list[list[Token]]:
    """The tokens of each item."""
    tokens = tokenize(text, True, added)
    starts = [n for n, token in enumerate(tokens) if n == 0 or token.type in _ITEM_TOKENS]
    return [tokens[a:b] for a, b in zip(starts, [*starts[1:], len(tokens)], strict=False)]


def parse_item(text: Text, tokens: list[Token], added: Added | None = None) -> Item:
    return cast(Item, _parse(text, tokens, "item", added, lambda item: item))


def parse_items(text: Text, added: Added | None = None) -> Iterator[Item | InputError]:
    """Each item, or the error in it: one bad item hides no other."""
    if is_graphviz(text):
        yield text.error("this is a Graphviz graph, not a dotlog file; both end in .dot", 0)
        return
    for tokens in split_items(text, added):
        try:
            yield parse_item(text, tokens, added)
        except InputError as error:
            yield error
