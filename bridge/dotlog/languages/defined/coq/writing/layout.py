"""Small pieces of Coq's concrete syntax. A term's text is an identifier, or is in brackets."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

WIDTH = 100


def applied(function: str, *arguments: str) -> str:
    return f"({' '.join([function, *arguments])})" if arguments else function


def bare(text: str) -> str:
    """Without the parentheses around an application."""
    depth, plain = 0, re.sub(r'"[^"]*"', lambda string: "_" * len(string[0]), text)
    if not re.match(r"\([\w@]", plain) or plain.startswith(("(fun ", "(let ", "(forall ")):
        return text
    for position, character in enumerate(plain):
        depth += {"(": 1, "[": 1, ")": -1, "]": -1}.get(character, 0)
        if depth == 1 and character in ",:+/=<":
            return text
        if depth == 0:
            return text[1:-1] if position == len(text) - 1 else text
    return text


def function(parameter: str, result: str) -> str:
    """Without the parameter, if the result only passes it on."""
    *start, last = result.split(" ")
    if start and last == parameter and parameter not in words_in(*start) and start[0][0].isalpha():
        return applied(*start)
    return f"(fun {parameter} => {result})"


def words_in(*texts: str) -> list[str]:
    return re.findall(r"[\w']+", " ".join(texts))


def binders(typed: Iterable[tuple[str, str]]) -> str:
    """Example: (S T : type) (E : term)."""
    groups = groupby(typed, key=lambda pair: pair[1])
    return " ".join([f"({' '.join([n for n, _ in group])} : {type})" for type, group in groups])


def mutual(keyword: str, definitions: Sequence[str]) -> str:
    return f"{keyword} " + "\nwith ".join(definitions) + "."


def implication(start: str, quantified: str, formulas: Sequence[str], indent: str) -> str:
    """On one line if it is short, and else with a line for each formula."""
    opening = f"{start} forall {quantified}," if quantified else start
    if len(line := f"{opening} {' -> '.join(formulas)}") <= WIDTH and len(formulas) < 3:
        return line
    if len(opening) > WIDTH:
        first, *groups = opening.split(") (")
        lines = [first]
        for group in groups:
            fits = len(lines[-1]) + len(group) + len(") ()") <= WIDTH
            lines[-1:] = (
                [f"{lines[-1]}) ({group}"] if fits else [f"{lines[-1]})", f"{indent}  ({group}"]
            )
        opening = "\n".join(lines)
    rows = [_folded(formula, indent) for formula in formulas]
    return f"{opening}\n{indent}" + f" ->\n{indent}".join(rows)


def _folded(formula: str, indent: str) -> str:
    """A long premise under a quantifier gets a line for each of its parts."""
    if (
        len(indent + formula) + len(" ->") <= WIDTH
        or not formula.startswith("(forall ")
        or '"' in formula
    ):
        return formula
    return re.sub(r" (->|/\\) (?!forall)", rf" \1\n{indent}   ", formula)
