"""Puts the forms of a rule file into grammar.lark, each at the level of its precedence."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from lark import Token

from dotlog.core.grammars import forms
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.builder import Builder, Misplaced, as_term, as_type
from dotlog.languages.dot.notation.lexer import kind_of
from dotlog.languages.dot.notation.printer import APPLICATION, ARROW, INTERSECTION, SELECTION
from dotlog.languages.dot.notation.shapes import Added, Shape, family

_WORDS = {
    forms.LABEL: "any_label",
    forms.LOWER: "LOWER",
    forms.UPPER: "UPPER",
    forms.NUMBER: "NUMBER",
}
_OWN_OPERATORS = {
    ARROW: ["{above} ARROW {here} -> arrow"],
    INTERSECTION: ["{here} AND {above} -> both"],
    APPLICATION: ["{here} {above} -> apply"],
    SELECTION: [
        "{here} DOT (LOWER | UPPER) -> select",
        "{here} LSQB expr (COMMA expr)* RSQB -> instantiate",
    ],
}


class _Levels:
    def __init__(self, added: Added) -> None:
        self.added, self.lists = added, list[str]()
        self.sorts = list(
            dict.fromkeys(["term", *[family(shape.form.sort) for shape in added.shapes]])
        )

    def _precedences(self, sort: str) -> list[int]:
        operators = [
            shape
            for shape in self.added.shapes
            if shape.is_operator and family(shape.form.sort) == sort
        ]
        return sorted(
            {
                *[shape.precedence for shape in operators],
                *(_OWN_OPERATORS if sort == "term" else ()),
            }
        )

    def level(self, sort: str, least: int) -> str:
        if sort in _WORDS:
            return _WORDS[sort]
        found = [
            precedence for precedence in self._precedences(family(sort)) if precedence >= least
        ]
        return f"sort_{self.sorts.index(family(sort))}_{found[0] if found else 'atom'}"

    def expansion(self, shape: Shape) -> str:
        symbols = []
        for number, item in enumerate(shape.form.items):
            if item.kind == "list":
                part, comma = self.level(item.sort, 0 if item.text else SELECTION), item.text
                element = (
                    part.lower() if item.sort in _WORDS else self.sorts.index(family(item.sort))
                )
                name = f"list_{element}_{comma.encode().hex()}"
                self.lists.append(
                    f"{name}: ({part} ({kind_of(comma) if comma else ''} {part})*)? -> listed"
                )
                symbols.append(name)
            elif item.kind == "part":
                symbols.append(self.level(item.sort, shape.place(number)))
            else:
                symbols.append(kind_of(item.text) if item.kind == "token" else "LOWER")
        return " ".join(symbols)

    def rules(self, alternatives: dict[str, int]) -> list[str]:
        """`alternatives` has the first shape with each expansion."""
        found = []
        for sort in [sort for sort in self.sorts if sort != forms.JUDGEMENT]:
            productions = {
                self.added.shapes[n]: f"{text} -> form_{n}" for text, n in alternatives.items()
            }
            productions = {
                shape: text
                for shape, text in productions.items()
                if family(shape.form.sort) == sort
            }
            for precedence in self._precedences(sort):
                here, above = self.level(sort, precedence), self.level(sort, precedence + 1)
                rows = _OWN_OPERATORS.get(precedence, []) if sort == "term" else []
                rows = [above, *[row.format(here=here, above=above) for row in rows]]
                rows += [
                    t
                    for shape, t in productions.items()
                    if shape.is_operator and shape.precedence == precedence
                ]
                found.append(f"?{here}: {' | '.join(rows)}")
            grouped = f"LPAR {self.level(sort, 0)} RPAR -> grouped | HOLE -> hole"
            rows = ["atom | open_ended" if sort == "term" else grouped]
            rows += [text for shape, text in productions.items() if not shape.is_operator]
            found.append(f"?{self.level(sort, 10**9)}: {' | '.join(rows)}")
        return found


def _part(item: forms.Item, child: Any) -> s.Node:
    if isinstance(child, list):
        return s.Several(tuple([_part(item, element) for element in child]))
    if isinstance(child, Token):
        at = child.start_pos or 0
        if item.kind == "variable":
            return s.Var(child.value, at=at)
        return s.Word(int(child) if child.type == "NUMBER" else child.value, at=at)
    if item.sort == "type":
        return as_type(child)
    found: s.Node = as_term(child) if item.sort in ("term", "path") else child
    return found


def _built(shapes: Sequence[Shape], children: list[Any]) -> s.Node:
    """Forms that read alike differ in whether their parts are types or terms."""
    first = children[0]
    at = (first.start_pos or 0) if isinstance(first, Token) else getattr(first, "at", 0)
    errors = []
    for shape in shapes:
        try:
            pairs = zip(shape.form.items, children, strict=True)
            parts = tuple([_part(item, child) for item, child in pairs if item.kind != "token"])
        except Misplaced as error:
            errors.append(error)
        else:
            return s.Form(shape, parts, at=at)
    raise errors[0]


class _Builder(Builder):
    def listed(self, children: list[Any]) -> list[Any]:
        words = ("LOWER", "UPPER", "NUMBER")
        return [child for child in children if not isinstance(child, Token) or child.type in words]

    def any_label(self, children: list[Any]) -> Any:
        return children[0]


def extended_grammar(grammar: str, added: Added, prefers_members: bool) -> tuple[str, Builder]:
    priority = 2 if prefers_members else -2
    grammar = re.sub(r"(?m)^(_body|signature|\?entry):", rf"\1.{priority}:", grammar)
    levels, builder = _Levels(added), _Builder()
    alike: dict[str, list[int]] = {}
    for number, shape in enumerate(added.shapes):
        alike.setdefault(levels.expansion(shape), []).append(number)
    for numbers in alike.values():
        setattr(builder, f"form_{numbers[0]}", partial(_built, [added.shapes[n] for n in numbers]))
    first = {text: numbers[0] for text, numbers in alike.items()}
    questions = [
        f" | {t} -> form_{n}"
        for t, n in first.items()
        if added.shapes[n].form.sort == forms.JUDGEMENT
    ]
    grammar = re.sub(
        r"(?m)^\?(expr|intersection|application|selection):.*(\n +\|.*)*\n", "", grammar
    )
    grammar = re.sub(r"(?m)^\?question:.*", lambda line: line[0] + "".join(questions), grammar)
    kinds = sorted({kind for kind in map(kind_of, added.tokens) if kind.startswith("ADDED_")})
    rows = [f"?expr: {levels.level('term', 0)}", "any_label: LOWER | UPPER", *levels.rules(first)]
    rows += [*dict.fromkeys(levels.lists), f"%declare NUMBER {' '.join(kinds)}"]
    return "\n".join([grammar, *rows, ""]), builder
