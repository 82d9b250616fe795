"""Splits text into tokens, in every spelling, as typed or as pasted from a PDF."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from lark import Token

from dotlog.core.input.limits import MAX_CHARACTERS
from dotlog.core.input.text import Text

if TYPE_CHECKING:
    from dotlog.languages.dot.notation.shapes import Added

SPELLINGS = {
    "LPAR": ["("],
    "RPAR": [")"],
    "LBRACE": ["{"],
    "RBRACE": ["}"],
    "LSQB": ["["],
    "RSQB": ["]"],
    "COMMA": [","],
    "SEMICOLON": [";"],
    "COLON": [":", "∶"],
    "DOT": ["."],
    "DOTS": ["..", "‥"],
    "EQUALS": ["="],
    "AND": ["&", "∧"],
    "ARROW": ["->", "→", "−>", "–>", "⟶"],
    "FAT_ARROW": ["=>", "⇒", "⟹"],
    "BELOW": ["<:", "<∶"],
    "ABOVE": [">:", ">∶"],
    "BOTH_WAYS": ["=:="],
    "TURNSTILE": ["|-", "⊢", "|−", "|–"],
    "ALL": ["∀"],
    "TOP": ["⊤"],
    "BOT": ["⊥", "⟂"],
}
KEYWORDS = {
    "all": "ALL",
    "forall": "ALL",
    "mu": "MU",
    "fun": "FUN",
    "lambda": "FUN",
    "new": "NEW",
    "let": "LET",
    "in": "IN",
    "case": "CASE",
    "of": "OF",
    "else": "ELSE",
}
ITEM_KEYWORDS = {word: word.upper() for word in ("calculus", "type", "assume", "def", "ask")}
_GREEK = {"λ": "FUN", "μ": "MU", "ν": "NEW"}
_RECORD_KEYWORDS = {"type": "TYPE_MEMBER", "val": "VAL"}
_SYMBOLS = {spelling: kind for kind, spellings in SPELLINGS.items() for spelling in spellings}
_CONTEXTUAL = {*KEYWORDS, *ITEM_KEYWORDS, *_GREEK, *_RECORD_KEYWORDS}

_INVISIBLE = "\u00ad\u200b\u2060\ufeff"
# Beside letters and digits: primes, and the marks that many scripts write letters with.
_WORD = r"[^\W\d][\w'′’\u00ad\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u0eff\u3099\u309a]*"
_PLAIN = str.maketrans({"′": "'", "’": "'", "\u00ad": None})


def kind_of(token: str) -> str:
    """Of a token that a rule file's form has."""
    return _SYMBOLS.get(token) or KEYWORDS.get(token) or f"ADDED_{token.encode().hex().upper()}"


def spelling_of(kind: str) -> str:
    if kind.startswith("ADDED_"):
        return bytes.fromhex(kind.removeprefix("ADDED_")).decode()
    return SPELLINGS.get(kind, [kind.lower()])[0]


@cache
def _pattern(added: Iterable[str]) -> re.Pattern[str]:
    signs = sorted({*_SYMBOLS, *added}, key=len, reverse=True)
    return re.compile(
        rf"(?:[\s\x1a{_INVISIBLE}]+|//[^\r\n]*|/\*.*?\*/)*+"
        rf"(?:({_WORD})|({'|'.join(map(re.escape, signs))})|(\?(?:{_WORD})?)|(\d{{1,11}}|.)|\Z)",
        re.DOTALL,
    )


def _normal(word: str) -> str:
    return word if word.isascii() else unicodedata.normalize("NFKC", word.translate(_PLAIN))


def is_type_label(word: str) -> bool:
    return word[0].isupper() or word[0].istitle()


def is_name(word: str) -> bool:
    return re.fullmatch(_WORD, word) is not None and word == _normal(word)


def tokenize(text: Text, items: bool = False, added: Added | None = None) -> list[Token]:
    """With `items`, the words that lead a file's items are keywords. A stray sign is "STRAY"."""
    if len(text.content) > MAX_CHARACTERS:
        raise text.error(f"the input is over the limit of {MAX_CHARACTERS:,} characters", 0)
    tokens: list[Token] = []
    contextual: list[int] = []
    added_tokens = added.tokens if added else frozenset()
    for found in _pattern(added_tokens).finditer(text.content):
        group = found.lastindex
        if group is None:
            break
        value = found[group]
        if group == 1:
            value = _normal(value)
            kind = "UPPER" if is_type_label(value) else "LOWER"
            if value in _CONTEXTUAL:
                contextual.append(len(tokens))
            elif value in added_tokens and not (
                tokens and tokens[-1].type == "DOT" and "." not in added_tokens
            ):
                kind = kind_of(value)
        elif group == 4:
            is_number = added and value.isdecimal()
            kind, value = ("NUMBER", value) if is_number else ("STRAY", value[0])
        else:
            kind = kind_of(value) if group == 2 else "HOLE"
            value = _normal(value) if group == 3 else value
        tokens.append(Token(kind, value, found.start(group)))
    for index in contextual:
        tokens[index].type = _keyword(tokens, index, items) or "LOWER"
    return tokens


def _keyword(tokens: list[Token], index: int, items: bool) -> str | None:
    """A keyword is an ordinary label wherever only a label can stand."""
    word = tokens[index].value
    earlier, before, after, later = [
        tokens[index + offset].type if 0 <= index + offset < len(tokens) else ""
        for offset in (-2, -1, 1, 2)
    ]
    if before == "DOT":
        # Unless the dot is the one that may precede the body of a function.
        opens = after in ("LPAR", "LBRACE", "LSQB") or (
            word in ("let", "case") and after == "LOWER"
        )
        if not (earlier == "RPAR" and opens and word != "type"):
            return None
    if after in ("COLON", "EQUALS"):
        return None
    if word in _RECORD_KEYWORDS and before in ("LBRACE", "LPAR", "SEMICOLON", "COMMA"):
        declares = after in ("UPPER", "LOWER") and later in ("COLON", "EQUALS", "BELOW")
        if declares:
            return _RECORD_KEYWORDS[word]
    if word in _GREEK:
        return _GREEK[word] if after in ("LPAR", "LBRACE", "LSQB") else None
    return KEYWORDS.get(word) or (ITEM_KEYWORDS.get(word) if items else None)
