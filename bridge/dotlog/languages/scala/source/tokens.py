"""The words of Scala. Comments and the insides of strings are blanked first, so that nothing
that reads the text afterwards can take them for code. No character moves."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dotlog.core.input.text import ODD_SPACES

_CHARACTER = r"'(?:\\u[0-9a-fA-F]{4}|\\.|[^\\'\n])'"
_OPENING = re.compile(rf"""//|/\*|"|`[^`\n]+`|{_CHARACTER}""")
_BLANK_CHARACTERS = {len(literal): literal for literal in ("'c'", r"'\n'", r"'\u0063'")}
_COMMENT_MARK = re.compile(r"/\*|\*/")
_IN_STRING = re.compile(r'\\.|\$[$"]|\$\{|"+|\n', re.DOTALL)
_SPLICE = re.compile(r'\$(?:[$"{]|[^\W\d]\w*)')
_IN_SPLICE = re.compile(r"""[{}"]|'(?:\\.|[^\\'\n])'""")
_SIGN = r"[^\w\s$()\[\]{}`'\".;,]"
_TOKEN = re.compile(
    rf"""(\s*)(?:
      (?P<number>0[xX][\da-fA-F_]+[lL]?|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][-+]?\d+)?[lLfFdD]?)
    | (?P<string>\"\"\"[^"]*\"\"\"|"[^"\n]*"|{_CHARACTER})
    | `(?P<quoted>[^`\n]+)`
    | (?P<word>[\w$]+(?:(?<=[\w$]_){_SIGN}+)?)
    | (?P<sign>{_SIGN}+)
    | (?P<mark>\S))""",
    re.VERBOSE,
)
KEYWORDS = frozenset(
    re.findall(
        r"\S+",
        "abstract case catch class def do else enum export extends false final finally for forSome"
        " given if implicit import lazy match new null object override package private protected"
        " return sealed super then this throw trait true try type val var while with yield"
        " _ : = <- => <: >: # @ =>> ?=> <%",
    )
)


class Token(NamedTuple):
    """`kind` is name, keyword, number, string, mark or end."""

    kind: str
    text: str
    at: int
    starts_line: bool = False
    is_sign: bool = False
    is_quoted: bool = False

    def reads(self, *texts: str) -> bool:
        """In backquotes, any word is only a name."""
        return self.text in texts and not self.is_quoted


def masked(text: str) -> str:
    pieces, done = [], 0
    while found := _OPENING.search(text, done):
        start = found.start()
        pieces.append(text[done:start])
        if found[0] == '"':
            done, closed = _string_end(text, start)
            pieces.append(_blank_string(text[start:done], closed))
        elif found[0] in ("//", "/*"):
            done = _comment_end(text, start)
            pieces.append(re.sub(r"[^\n\r]", " ", text[start:done]))
        else:
            done = found.end()
            pieces.append(found[0] if found[0][0] == "`" else _BLANK_CHARACTERS[done - start])
    plain = "".join([*pieces, text[done:]]).translate(ODD_SPACES)
    return re.sub(r"\r(?!\n)", "\n", plain)


def _blank_string(whole: str, closed: bool) -> str:
    quotes = '"""' if whole.startswith('"""') else '"'
    if not closed:
        return '"'.ljust(len(whole))
    return quotes + " " * (len(whole) - 2 * len(quotes)) + quotes


def _comment_end(text: str, start: int) -> int:
    if text.startswith("//", start):
        found = re.compile(r"[\r\n]").search(text, start)
        return found.start() if found else len(text)
    depth = 0
    for mark in _COMMENT_MARK.finditer(text, start):
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            return mark.end()
    return len(text)


def _string_end(text: str, start: int) -> tuple[int, bool]:
    long = text.startswith('"""', start)
    interpolated = start > 0 and (text[start - 1].isalnum() or text[start - 1] == "_")
    at = start + (3 if long else 1)
    while found := _IN_STRING.search(text, at):
        mark, at = found[0], found.end()
        if (mark[0] == "\\" and long) or (mark[0] == "$" and not interpolated):
            at = found.start() + 1
        elif mark == "${":
            at = _splice_end(text, at)
        elif mark[0] == '"' and (not long or len(mark) >= 3):
            return (at if long else found.start() + 1), True
        elif mark == "\n" and not long:
            return found.start(), False
    return len(text), False


def splices_in(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """The extent of each name or block that follows a `$` in an interpolated string."""
    while found := _SPLICE.search(text, start, end):
        start = _splice_end(text, found.end()) if found[0] == "${" else found.end()
        if found[0] not in ("$$", '$"'):
            yield found.start() + 1, start


def _splice_end(text: str, start: int) -> int:
    depth, at = 1, start
    while found := _IN_SPLICE.search(text, at):
        at = _string_end(text, found.start())[0] if found[0] == '"' else found.end()
        depth += {"{": 1, "}": -1}.get(found[0], 0)
        if not depth:
            return at
    return start


def token_at(code: str, original: str, start: int, end: int) -> tuple[Token, int]:
    """The next token of the masked `code`, and where it ends."""
    if not (found := _TOKEN.match(code, start, end)):
        return Token("end", "", end, True), end
    kind, at, stop = found.lastgroup or "", found.end(1), found.end()
    text, starts_line = found[kind], "\n" in found[1]
    if kind == "string":
        return Token(kind, original[at:stop], at, starts_line), stop
    if kind in ("word", "sign"):
        text = {"⇒": "=>", "←": "<-"}.get(text, text)
        name = "keyword" if text in KEYWORDS else "name"
        return Token(name, text, at, starts_line, kind == "sign"), stop
    if kind == "quoted":
        return Token("name", text, at, starts_line, is_quoted=True), stop
    return Token(kind, text, at, starts_line), stop


def written_name(name: str) -> str:
    """With backquotes, if it needs them."""
    token, end = token_at(name, name, 0, len(name)) if "'" not in name else (Token("", "", 0), 0)
    return name if token.kind == "name" and end == len(name) else f"`{name}`"
