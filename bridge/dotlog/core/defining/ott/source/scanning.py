"""The tokens of an Ott file. Which ones there are depends on the section, so its reader asks."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import NamedTuple

from dotlog.core.input.text import ODD_SPACES
from dotlog_engine.errors import RuleError
from dotlog_engine.sources import Source

_BLOCK_COMMENT = re.compile(r"(?ms)^>>.*?(?:^<<|\Z)")
_SPACE = re.compile(r"(?:\s+|%.*)*")
_SPACE_AMONG_ELEMENTS = re.compile(r"(?:\n[ \t]*%.*|\s)*")
_NAME = re.compile(r"'([^\s]*?)'(?![\w'])|(\w[\w'.-]*)")
_IN_A_HOM = re.compile(r"\[\[.*?\]\]|\}\}", re.DOTALL)
# These name the hom of several provers at once, by their initials.
_ALSO_FOR_COQ = ("ic", "ch", "ich", "icho", "ichl", "ichlo")

Homs = dict[str, str]


class Place(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"

    def error(self, message: str) -> RuleError:
        return RuleError(message, self.file, self.line)


class Line(NamedTuple):
    text: str
    place: Place


def unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 2 and word[0] == word[-1] == "'" else word


class Scanner:
    def __init__(self, source: Source) -> None:
        text = re.sub(r"\r\n?", "\n", source.text).translate(ODD_SPACES)
        self.text = _BLOCK_COMMENT.sub(lambda comment: re.sub(r"(?m)^.*", "%", comment[0]), text)
        self.file, self.at = source.name, 0
        self._breaks = [found.end() for found in re.finditer("\n", self.text)]

    @property
    def place(self) -> Place:
        return Place(self.file, bisect_right(self._breaks, self.at) + 1)

    def match(self, pattern: re.Pattern[str] | str) -> re.Match[str] | None:
        """Takes it, if it comes right here."""
        if found := re.compile(pattern).match(self.text, self.at):
            self.at = found.end()
        return found

    def ahead(self) -> str:
        """The next word, or else the next sign. At the end it is empty."""
        self.match(_SPACE)
        found = _NAME.match(self.text, self.at)
        return found[0] if found else self.text[self.at : self.at + 1]

    def takes(self, sign: str) -> bool:
        self.match(_SPACE)
        return bool(self.match(re.escape(sign)))

    def expect(self, sign: str) -> None:
        if not self.takes(sign):
            raise self.unexpected(f"`{sign}`")

    def unexpected(self, wanted: str) -> RuleError:
        found = f"found `{self.ahead()}`" if self.ahead() else "the file ends"
        return self.place.error(f"expected {wanted}, but {found}")

    def name(self) -> str:
        self.match(_SPACE)
        if (found := self.match(_NAME)) is None:
            raise self.unexpected("a name")
        return found[2] or found[1]

    def elements(self) -> list[str]:
        """The words of a production, and the `::` after them."""
        words: list[str] = []
        start = self.place
        while self.match(_SPACE_AMONG_ELEMENTS) and not self.match(r"::(?=\s|\w*::)"):
            if (word := self.match(r"\S+")) is None or word[0] in ("::=", "{{"):
                raise start.error("a production reads `| elements :: flags :: name`")
            words.append(word[0])
        return words

    def hom_list(self) -> list[tuple[str, str]]:
        found = []
        while self.takes("{{"):
            start, name = self.place, self.match(r"\s*([\w-]*)")
            ends = (m for m in _IN_A_HOM.finditer(self.text, self.at) if m[0] == "}}")
            if (end := next(ends, None)) is None or not name or not name[1]:
                raise start.error("a hom reads `{{ name text }}`")
            target = "coq" if name[1] in _ALSO_FOR_COQ else name[1]
            found.append((target, self.text[self.at : end.start()].strip()))
            self.at = end.end()
        return found

    def homs(self) -> Homs:
        return dict(self.hom_list())

    def bindspecs(self) -> list[str]:
        found = []
        while self.takes("(+"):
            if (text := self.match(r"(?s)((?:(?!::).)*?)\+\)")) is None:
                raise self.place.error("this `(+` has no `+)`")
            found.append(text[1])
        return found

    def paragraphs(self, ending: re.Pattern[str]) -> list[list[Line]]:
        """The runs of lines between blank ones, up to a line that begins with `ending`."""
        found: list[list[Line]] = [[]]
        while self.match(r"[ \t\f]*") and self.at < len(self.text):
            if ending.match(self.text, self.at):
                break
            if re.match(r"\{\{\s*(com|tex)\s", self.text[self.at : self.at + 20]):
                self.match(r"(?s).*?\}\}[ \t]*$|.*?\}\}(?=[ \t]*\n)")
            place, line = self.place, self.match(r".*\n?")
            if not (text := line[0].strip() if line else ""):
                found.append([])
            elif not text.startswith("%"):
                found[-1].append(Line(text, place))
        return [lines for lines in found if lines]
