"""Makes other questions of a line, out of the text of its file.

A mutant is a list of pieces of the file, by their offsets, so that a case holds none of its text.
"""

from __future__ import annotations

import random
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

from bench.scala.suite.questions import asking_lines, question_in
from dotlog.languages.scala.source.tokens import masked

Span = tuple[int, int]

_KEYWORDS = """abstract case catch class def do else enum export extends extension final finally for
    given if implicit import inline lazy match new object opaque override package private protected
    return sealed then throw trait try type using val var while with yield summon implicitly"""
_WORD = re.compile(r"\b(?:[A-Za-z]\w*|\d+)\b")
_SIMPLE = r"(?:[^,()\[\]{}\n]|\[[^\[\]\n]*\]|\([^()\n]*\))+"
_NEIGHBOURS = re.compile(rf"(?=[(\[,] ?({_SIMPLE}), ?({_SIMPLE})[,)\]])")
_PARAMETER_TYPE = re.compile(rf"\w: ({_SIMPLE})[,)]")
# A word from further away is seldom in scope.
_ROWS_AROUND = 4


def joined(text: str, pieces: Sequence[Span]) -> str:
    return "".join(text[start:end] for start, end in pieces)


class Mutator:
    def __init__(self, text: str) -> None:
        self.text, self.code = text, masked(text)
        self.rows = text.split("\n")
        self.starts = [0, *accumulate(len(row) + 1 for row in self.rows)]
        self.declared_types = [self._parts(line)[0] for line in asking_lines(text)]

    def mutants(self, line: int, chance: random.Random) -> Iterator[list[Span]]:
        """One with another declared type, two with another word, and one with other arguments."""
        start, end = self.starts[line - 1], self.starts[line] - 1
        seen = {self.rows[line - 1]}
        for changes, count in (
            (list(self._other_types(line)), 1),
            (list(self._other_words(line)), 2),
            (list(self._other_arguments(line)), 1),
        ):
            for (first, last), replacement in chance.sample(changes, min(count, len(changes))):
                pieces = [(start, first), *replacement, (last, end)]
                if (row := joined(self.text, pieces)) not in seen and question_in(row):
                    seen.add(row)
                    yield pieces

    def _parts(self, line: int) -> list[Span]:
        """Where the type and the expression of the line are."""
        question, offset = question_in(self.rows[line - 1]), self.starts[line - 1]
        parts = (question.written, question.expression) if question else ()
        return [(offset + part.start, offset + part.stop) for part in parts]

    def _near(self, pattern: re.Pattern[str], line: int) -> list[re.Match[str]]:
        first, last = max(line - 1 - _ROWS_AROUND, 0), min(line + _ROWS_AROUND, len(self.rows))
        return list(pattern.finditer(self.code, self.starts[first], self.starts[last]))

    def _other_types(self, line: int) -> Iterator[tuple[Span, list[Span]]]:
        of_parameters = [found.span(1) for found in self._near(_PARAMETER_TYPE, line)]
        for other in [*self.declared_types, *of_parameters]:
            yield self._parts(line)[0], [other]

    def _other_words(self, line: int) -> Iterator[tuple[Span, list[Span]]]:
        keywords = _KEYWORDS.split()
        others = {word[0]: word.span() for word in self._near(_WORD, line)}
        for part in self._parts(line):
            for word in _WORD.finditer(self.code, *part):
                for other, span in others.items():
                    is_alike = other != word[0] and other[0].isupper() == word[0][0].isupper()
                    if is_alike and other not in keywords and word[0] not in keywords:
                        yield word.span(), [span]

    def _other_arguments(self, line: int) -> Iterator[tuple[Span, list[Span]]]:
        """Two neighbours change places, or one of them is left out."""
        for part in self._parts(line):
            for found in _NEIGHBOURS.finditer(self.code, *part):
                first, second = found.span(1), found.span(2)
                both, comma = (first[0], second[1]), (first[1], second[0])
                yield from [(both, [second, comma, first])] * 2
                yield from [(both, [first]), (both, [second])]
