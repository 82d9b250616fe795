"""How a file is written, so that what goes into it reads like the rest."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

_OF_SCALA_3 = re.compile(
    r"\b(?:enum \w|given |using |extension ?[(\[]|opaque type|then\b|derives )"
    r"|\.\*\s*$|=>>|\w \| \w",
    re.M,
)
_WITHOUT_BRACES = re.compile(
    r"\bmatch *\n|^\s*(?:\w+ )*(?:class|trait|object|enum) [^{\n]*: *\n", re.M
)
_BRACKETED = re.compile(r'"(?:[^"\\\n]|\\.)*"|\([^()]*\)|\[[^\[\]]*\]| ?\{[^{}]*\}')


def operand(text: str) -> str:
    """In brackets, unless a selection may follow it."""
    outer = text
    while (shorter := _BRACKETED.sub("a", outer)) != outer:
        outer = shorter
    return text if re.fullmatch(r"[\w$`]+(\s*\.[\w$`]+)*", outer) else f"({text})"


def is_operator(name: str) -> bool:
    return not re.match(r"[\w$]", name)


class Layout(NamedTuple):
    """What shows no sign of Scala 3 gets code that both versions read. A `concise` text leaves
    more to inference, as `_.name` does, so it has to be typed again."""

    indent: str = "  "
    braces: bool = True
    scala_3: bool = True
    concise: bool = False

    @staticmethod
    def of(code: str) -> Layout:
        """`code` is masked."""
        code = code.replace("\r", "")
        margins = [row[: len(row) - len(row.lstrip())] for row in code.split("\n") if row.strip()]
        pairs = zip(margins, margins[1:], strict=False)
        steps = Counter(b[len(a) :] for a, b in pairs if len(b) > len(a) and b.startswith(a))
        indents = len(_WITHOUT_BRACES.findall(code))
        braces = indents <= len(
            re.findall(r"\bmatch *\{|^\s*(?:\w+ )*(?:class|trait|object|enum) .*\{ *\n", code, re.M)
        )
        indent = next((step for step, _ in steps.most_common() if len(step) <= 8), "  ")
        return Layout(indent, braces, bool(indents or _OF_SCALA_3.search(code)))
