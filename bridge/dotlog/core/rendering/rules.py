"""Shows the named rules of a calculus, read from the clauses that run."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from dotlog.core.input.errors import InputError
from dotlog_engine.errors import RuleError
from dotlog_engine.loading.named_rules import NamedRule
from dotlog_engine.loading.subset import portable_program
from dotlog_engine.sources import Source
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
ASCII = str.maketrans(
    _ASCII | {"∈": "in", "∉": "not in", "≠": "is not", "≤": "<=", "≥": ">=", "∖": "\\"}
)
_WIDTH = 96


class Shown(NamedTuple):
    """`form` is that of the judgement which it concludes, and `place` is its file and line."""

    name: str
    premises: tuple[str, ...]
    conclusion: str
    form: str = ""
    place: tuple[str, int] | None = None
    # What it needs that has no meaning.
    lacks: tuple[str, ...] = ()

    def to_json(self) -> dict[str, object]:
        found = {"name": self.name, "premises": self.premises, "conclusion": self.conclusion}
        return {**found, **({"lacks": self.lacks} if self.lacks else {})}

    def ascii(self) -> Shown:
        premises = tuple([premise.translate(ASCII) for premise in self.premises])
        return self._replace(premises=premises, conclusion=self.conclusion.translate(ASCII))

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
    """A text for each atom, and a template for each `name/arity`. Field labels go in lower case.

    `judgements` has a letter for each part of a judgement, for the heading of its rules.
    """

    forms: Mapping[str, str]
    with_field_label: Mapping[str, int] = {}
    judgements: Mapping[str, str] = {}
    # Gives other names to some variables of a rule.
    renamed: Callable[[Tree], dict[Tree, str]] = lambda rule: {}

    def text(self, tree: Tree, meanings: Mapping[Tree, str]) -> str:
        if isinstance(tree, Var):
            return meanings.get(tree) or ("_" if tree.name.startswith("_") else tree.name)
        if isinstance(tree, int):
            return str(tree)
        parts = [self.text(argument, meanings) for argument in tree.args]
        if template := self.forms.get(tree.indicator) or _FORMS.get(tree.indicator):
            text = template.format(*parts)
            return (
                text.replace("[] ", " ")
                .removesuffix("; ")
                .replace("none#", "")
                .replace("{[]}", "{}")
            )
        if tree.indicator == "[|]/2":
            return parts[0] if tree.args[1] == Struct("[]") else ", ".join(parts)
        return f"{tree.name}({', '.join(parts)})" if parts else self.forms.get(tree.name, tree.name)

    def heading(self, claim: Struct) -> str:
        letters = self.judgements.get(claim.indicator) or "ABCDEFGHIJ"[: len(claim.args)]
        return f"Γ ⊢ {self.text(Struct(claim.name, tuple(map(Var, letters))), {})}"


class _Reading:
    """`extend` and `open` only bind and substitute, so they show where their results are used."""

    def __init__(self, rule: NamedRule, notation: Notation) -> None:
        self.notation, self.with_field_label = notation, notation.with_field_label
        self.meanings: dict[Tree, str] = (
            {rule.context: "Γ"} if isinstance(rule.context, Var) else {}
        )
        self._lower_field_labels(whole := Struct(",", (rule.claim, rule.body)))
        self.names = notation.renamed(whole)
        conditions = [goal for goal in conjuncts(rule.body) if not self._explains(goal)]
        conclusion = self.text(Struct("|-", (rule.context, rule.claim)))
        premises, place = tuple(map(self.text, conditions)), (rule.source.name, rule.line)
        self.shown = Shown(rule.name, premises, conclusion, notation.heading(rule.claim), place)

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
        return self.notation.text(tree, self.names | self.meanings)


def shown_rules(sources: Sequence[Source], notation: Notation) -> dict[str, Shown]:
    try:
        rules = portable_program(sources).rules
    except RuleError as error:
        raise InputError(error.message, error.line, source=error.file) from None
    return {name: _Reading(rule, notation).shown for name, rule in rules.items()}


def difference(ours: Mapping[str, Shown], theirs: Mapping[str, Shown]) -> list[str]:
    """The names of our rules that they lack, or state otherwise."""
    return [
        name
        for name, rule in ours.items()
        if name not in theirs or theirs[name].to_json() != rule.to_json()
    ]
