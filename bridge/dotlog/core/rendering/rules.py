"""Shows the named rules of a calculus, read from the clauses that run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dotlog.core.input.errors import InputError
from dotlog_engine.errors import RuleError
from dotlog_engine.loading.named_rules import NamedRule
from dotlog_engine.sources import Source
from dotlog_engine.subset import portable_program
from dotlog_engine.trees import Struct, Tree, Var, conjuncts

_FORMS = {
    "|-/2": "{} ⊢ {}",
    "<:/2": "{} <: {}",
    ":/2": "{} : {}",
    "~>/2": "{} ↝ {}",
    "=/2": "{} = {}",
    "\\=/2": "{} is not {}",
    ",/2": "{} and {}",
    "\\+/1": "not ({})",
    "binds/3": "{0}({1}) = {2}",
    "member/2": "{} ∈ {}",
    "premises/1": "each of {}",
    "\\==/2": "{} is not {}",
}
_ASCII = {
    "⊤": "Top",
    "⊥": "Bot",
    "⊢": "|-",
    "↝": "~>",
    "→": "->",
    "⇓": "gives",
    "∧": "&",
    "⇒": "=>",
}
_ASCII |= {"∀": "all", "μ": "mu", "λ": "fun", "ν": "new", "Γ": "G"}
ASCII = str.maketrans(_ASCII | {"∈": "in", "≠": "is not", "≤": "<=", "≥": ">="})
_WIDTH = 96


class Shown(NamedTuple):
    name: str
    premises: tuple[str, ...]
    conclusion: str

    def ascii(self) -> Shown:
        premises = tuple([premise.translate(ASCII) for premise in self.premises])
        return Shown(self.name, premises, self.conclusion.translate(ASCII))

    def text(self) -> str:
        rows: list[str] = []
        for premise in self.premises:
            if rows and len(rows[-1]) + len(premise) < _WIDTH:
                rows[-1] += f"    {premise}"
            else:
                rows.append(premise)
        bar = "-" * max(map(len, [*rows, self.conclusion]))
        return "\n".join([*rows, f"{bar} {self.name}", self.conclusion])


class Notation(NamedTuple):
    """A text for each atom, and a template for each `name/arity`. Field labels go in lower case."""

    forms: Mapping[str, str]
    with_field_label: Mapping[str, int] = {}


class _Reading:
    """`extend` and `open` only bind and substitute, so they show where their results are used."""

    def __init__(self, rule: NamedRule, notation: Notation) -> None:
        self.forms, self.with_field_label = {**_FORMS, **notation.forms}, notation.with_field_label
        self.meanings: dict[Tree, str] = (
            {rule.context: "Γ"} if isinstance(rule.context, Var) else {}
        )
        self._lower_field_labels(Struct(",", (rule.claim, rule.body)))
        conditions = [goal for goal in conjuncts(rule.body) if not self._explains(goal)]
        conclusion = self.text(Struct("|-", (rule.context, rule.claim)))
        self.shown = Shown(rule.name, tuple(map(self.text, conditions)), conclusion)

    def _lower_field_labels(self, tree: Tree) -> None:
        if isinstance(tree, Struct) and tree.indicator in self.with_field_label:
            label = tree.args[self.with_field_label[tree.indicator]]
            self.meanings |= {label: label.name.lower()} if isinstance(label, Var) else {}
        for argument in tree.args if isinstance(tree, Struct) else ():
            self._lower_field_labels(argument)

    def _explains(self, goal: Tree) -> bool:
        match goal:
            case Struct("extend", (outer, declared, Var() as variable, Var() as inner)):
                self.meanings |= {
                    variable: "x",
                    inner: f"{self.text(outer)}, x: {self.text(declared)}",
                }
            case Struct("open", (body, path, Var() as opened)) if opened not in self.meanings:
                given = self.text(path)
                self.meanings[opened] = self.text(body) + ("" if given == "x" else f"[{given}/x]")
            case _:
                return False
        return True

    def text(self, tree: Tree) -> str:
        if isinstance(tree, Var):
            return self.meanings.get(tree) or ("_" if tree.name.startswith("_") else tree.name)
        if isinstance(tree, int):
            return str(tree)
        parts = [self.text(argument) for argument in tree.args]
        if tree.indicator == "[|]/2" and tree.indicator not in self.forms:
            return parts[0] if tree.args[1] == Struct("[]") else ", ".join(parts)
        if tree.indicator in self.forms:
            text = self.forms[tree.indicator].format(*parts)
            return (
                text.replace("[] ", " ")
                .removesuffix("; ")
                .replace("none#", "")
                .replace("{[]}", "{}")
            )
        return f"{tree.name}({', '.join(parts)})" if parts else self.forms.get(tree.name, tree.name)


def shown_rules(sources: Sequence[Source], notation: Notation) -> dict[str, Shown]:
    try:
        rules = portable_program(sources).rules
    except RuleError as error:
        raise InputError(error.message, error.line, source=error.file) from None
    return {name: _Reading(rule, notation).shown for name, rule in rules.items()}


def difference(ours: dict[str, Shown], theirs: dict[str, Shown]) -> list[Shown]:
    return [rule for name, rule in ours.items() if theirs.get(name) != rule]


def as_text(sections: Sequence[tuple[str, list[Shown]]], ascii: bool) -> Iterator[str]:
    for title, rules in sections:
        yield f"// {title}" + ("" if rules else ": no rule")
        yield from [(rule.ascii() if ascii else rule).text() for rule in rules]


def as_latex(sections: Sequence[tuple[str, list[Shown]]], is_fragment: bool) -> str:
    from dotlog.core.rendering import latex

    parts = []
    for title, rules in sections:
        if len(sections) > 1 or not is_fragment:
            parts.append(latex.heading(latex.mathematics(title), is_fragment))
        for rule in rules:
            above = r"\qquad ".join(map(latex.mathematics, rule.premises))
            tree = latex.inference(
                [rf"\AxiomC{{{above}}}"], rule.name, latex.mathematics(rule.conclusion)
            )
            parts.append(latex.displayed(tree, is_fragment))
    return latex.page(parts, is_fragment)
