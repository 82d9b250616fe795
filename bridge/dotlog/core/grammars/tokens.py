"""Splits a text into the tokens of a grammar, and expands its abbreviations."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

from dotlog.core.grammars.grammar import A_HOLE, A_NAME, A_NUMBER, THE_END, Grammar
from dotlog.core.grammars.nodes import Name
from dotlog.core.input.limits import MAX_CHARACTERS
from dotlog.core.input.text import ODD_SPACES, Text

_LARGEST_NUMBER = 10**11
_STRAY_SIGN = "a stray sign"
_IN_ASCII = {
    "→": ("->", "-->", "~>"),
    "⟶": ("-->", "->", "~>"),
    "↝": ("~>",),
    "⇒": ("=>",),
    "⇐": ("<=",),
    "⊣": ("-|",),
    "×": ("*",),
    "∧": ("&", "/\\"),
    "∨": ("|", "\\/"),
    "∀": ("all", "forall"),
    "⊤": ("Top",),
    "⊥": ("Bot",),
}
_OPENING, _CLOSING = "([{", ")]}"


class Token(NamedTuple):
    kind: str
    text: str
    at: int
    # A name from an abbreviation has the number of that use, so that no binder outside takes it,
    # and the variables that were declared where the abbreviation was.
    use: int = 0
    home: Mapping[Name, int] | None = None


class Abbreviation(NamedTuple):
    parameters: tuple[str, ...]
    body: tuple[Token, ...]
    home: Mapping[Name, int]


def tokens_of(
    grammar: Grammar, text: Text, abbreviations: Mapping[str, Abbreviation]
) -> list[Token]:
    """The last is THE_END."""
    content = text.content.translate(ODD_SPACES)
    if len(content) > MAX_CHARACTERS:
        raise text.error(f"the text is over the limit of {MAX_CHARACTERS:,} characters", -1)
    found = [_token(grammar, text, m) for m in grammar.lexer.finditer(content) if m.lastindex]
    if abbreviations:
        found = _Expander(text, abbreviations).expanded(found)
    for stray in [token for token in found if token.kind == _STRAY_SIGN]:
        spelt = [sign for sign in _IN_ASCII.get(stray.text, ()) if sign in grammar.tokens]
        hint = f"; write `{spelt[0]}`" if spelt else ""
        raise text.error(f"no form has the sign `{stray.text}`{hint}", stray.at)
    return [*found, Token(THE_END, "", len(content.rstrip()))]


def _token(grammar: Grammar, text: Text, match: re.Match[str]) -> Token:
    written, group = match[0], match.lastindex or 0
    if group == 3 and (len(written) > 20 or int(written) > _LARGEST_NUMBER):
        raise text.error(f"this number is over the limit of {_LARGEST_NUMBER:,}", match.start())
    itself = "|-" if written == "⊢" and written not in grammar.tokens else written
    return Token((itself, A_NAME, A_NUMBER, A_HOLE, _STRAY_SIGN)[group - 1], written, match.start())


class _Expander:
    def __init__(self, text: Text, abbreviations: Mapping[str, Abbreviation]) -> None:
        self.text, self.abbreviations, self._uses = text, abbreviations, count(1)

    def expanded(self, tokens: Sequence[Token]) -> list[Token]:
        found: list[Token] = []
        position = 0
        while position < len(tokens):
            token, position = tokens[position], position + 1
            if token.kind != A_NAME or token.text not in self.abbreviations:
                found.append(token)
                continue
            abbreviation, arguments = self.abbreviations[token.text], list[list[Token]]()
            if abbreviation.parameters:
                arguments, position = _arguments(tokens, position)
            if len(arguments) != len(abbreviation.parameters) or not all(arguments):
                wanted = f"{token.text}[{', '.join(abbreviation.parameters)}]"
                raise self.text.error(f"this abbreviation is used as {wanted}", token.at)
            found += self._instance(abbreviation, [*map(self.expanded, arguments)], token.at)
            if len(found) > MAX_CHARACTERS:
                message = f"this stands for more than the limit of {MAX_CHARACTERS:,} tokens"
                raise self.text.error(message, token.at)
        return found

    def _instance(
        self, abbreviation: Abbreviation, arguments: Sequence[list[Token]], at: int
    ) -> list[Token]:
        given = dict(zip(abbreviation.parameters, arguments, strict=True))
        uses: dict[int, int] = {}
        found: list[Token] = []
        for token in abbreviation.body:
            if token.kind == A_NAME and not token.use and token.text in given:
                found += _bracketed(given[token.text], at)
            else:
                use = uses.get(token.use) or uses.setdefault(token.use, next(self._uses))
                home = token.home if token.use else abbreviation.home
                found.append(token._replace(at=at, use=use, home=home))
        return _bracketed(found, at)


def _bracketed(tokens: list[Token], at: int) -> list[Token]:
    return [Token("(", "(", at), *tokens, Token(")", ")", at)] if tokens[1:] else tokens


def _arguments(tokens: Sequence[Token], start: int) -> tuple[list[list[Token]], int]:
    """Those between the square brackets that open at `start`, and the position after them."""
    if start == len(tokens) or tokens[start].text != "[":
        return [], start
    found: list[list[Token]] = [[]]
    depth = 0
    for position, token in enumerate(tokens[start + 1 :], start + 2):
        if depth == 0 and token.text == "]":
            return found, position
        if depth == 0 and token.text == ",":
            found.append([])
            continue
        found[-1].append(token)
        depth += sum(map(token.text.count, _OPENING)) - sum(map(token.text.count, _CLOSING))
    return [], start
