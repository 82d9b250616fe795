"""Shows the named rules of a calculus, read from the clauses that run."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dotlog.model.environments.calculi import SCALA, Calculus
from dotlog.notation.errors import InputError
from dotlog_engine.errors import RuleError
from dotlog_engine.named_rules import NamedRule
from dotlog_engine.reader import Struct, Tree, Var, conjuncts
from dotlog_engine.subset import portable_program

_ATOMS = {"top": "⊤", "bot": "⊥", "none": "", "untagged": "", "[]": "[]"}
# Every bound variable is shown as x. A form's arguments stand in order, unless numbered.
_FORMS = {
    "|-/2": "{} ⊢ {}",
    "<:/2": "{} <: {}",
    ":/2": "{} : {}",
    "~>/2": "{} ↝ {}",
    "~>*/2": "{} ↝* {}",
    "=/2": "{} = {}",
    "\\=/2": "{} is not {}",
    ",/2": "{} and {}",
    "\\+/1": "not ({})",
    "layer/2": "[{}] {}",
    "defines/3": "{1} : {2}, for the object {0}",
    "reduces/3": "{0} → {2}, with the store {1}",
    "evaluates/2": "{} ⇓ {}",
    "fld/2": "{{{}: {}}}",
    "typ/3": "{{{}: {}..{}}}",
    "upper/2": "{{{} <: {}}}",
    "and/2": "{} ∧ {}",
    "all/2": "∀(x: {}) {}",
    "mu/1": "μ(x: {})",
    "sel/2": "{}.{}",
    "get/2": "{}.{}",
    "single/1": "{}.type",
    "fun/2": "λ(x: {}) {}",
    "app/2": "{} {}",
    "let/2": "let x = {} in {}",
    "let_typed/3": "let x: {} = {} in {}",
    "new/3": "ν(x: {})[{}] {}",
    "tag/2": "{{{} = {}}}",
    "case/4": "case {} of x: {} ⇒ {} else ⇒ {}",
    "def_typ/2": "{{{} = {}}}",
    "def_fld/2": "{{{} = {}}}",
    "def_and/2": "{} ∧ {}",
    "record/1": "record({})",
    "new_record/1": "new({})",
    "entry/2": "{}; {}",
    "holding/2": "{0}",
    "binds/3": "{0}({1}) = {2}",
    "path/1": "{} is a path",
    "value/1": "{} is a value",
    "tight/1": "{} is tight",
    "one_class/2": "{} and {} are in one class",
    "replaces/4": "{3} is {2} with one {0} replaced by {1}",
    "unique_member/2": "{1} is a unique member of {0}",
    "conjunct/2": "{1} is a conjunct of {0}",
    "disjoint/2": "no label is in both {} and {}",
    "premises/1": "each of {}",
}
_SCALA_ATOMS = {"any": "Any", "nothing": "Nothing", "unit": "()", "none": "none"}
_SCALA_FORMS = {
    "\\==/2": "{} is not {}",
    "or/2": "{} | {}",
    "and/2": "{} & {}",
    "app/2": "{}[{}]",
    "cls/2": "{}#{}",
    "gap/1": "gap({})",
    "refined/3": "{} {{{}: {}}}",
    "rec/2": "{{{} ⇒ {}}}",
    "bounds/2": "{}..{}",
    "byname/1": "⇒ {}",
    "repeated/1": "{}*",
    "stable/1": "val {}",
    "nullary/1": "def {}",
    "method/3": "({1}): {2}",
    "poly/2": "[{}] {}",
    "match/3": "{0} match {{{2}}}",
    "case/3": "case {1} ⇒ {2}",
    "[|]/2": "{}; {}",
    "fun/2": "({}) ⇒ {}",
    "use/1": "{}",
    "base/3": "baseType({}, {}) = {}",
    "seen/4": "asSeenFrom({}, {}, {}) = {}",
    "inherited/3": "{} in the instance {} is {}",
    "has/4": "memberType({}, {}, {}) = {}",
    "implies/2": "{} <: {} is implied",
    "alias/3": "{1} is an alias of {2}",
    "bounded/4": "{1} has the bounds {2}..{3}",
    "class_type/3": "{} is the class {}, with the arguments {}",
    "is_path/1": "{} is a path",
    "is_top/1": "{} is Any or AnyKind",
    "base_type/4": "baseType({1}, {2}) = {3}",
    "offered/4": "{3} is an alternative of {1}",
    "disjoint/3": "{1} and {2} are disjoint",
    "substituted/3": "{2} is {1} with {0}",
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
_WIDTH = 96


class Shown(NamedTuple):
    name: str
    premises: tuple[str, ...]
    conclusion: str

    def ascii(self) -> Shown:
        table = str.maketrans(_ASCII)
        return Shown(
            self.name,
            tuple(p.translate(table) for p in self.premises),
            self.conclusion.translate(table),
        )

    def text(self) -> str:
        rows: list[str] = []
        for premise in self.premises:
            if rows and len(rows[-1]) + len(premise) < _WIDTH:
                rows[-1] += f"    {premise}"
            else:
                rows.append(premise)
        bar = "-" * max(map(len, [*rows, self.conclusion]))
        return "\n".join([*rows, f"{bar} {self.name}", self.conclusion])


class _Reading:
    """`extend` and `open` only bind and substitute, so they show where their results are used."""

    def __init__(self, rule: NamedRule, in_scala: bool) -> None:
        self.forms = _FORMS | (_SCALA_FORMS if in_scala else {})
        self.atoms = _ATOMS | (_SCALA_ATOMS if in_scala else {})
        self.meanings: dict[Tree, str] = (
            {rule.context: "Γ"} if isinstance(rule.context, Var) else {}
        )
        self._lower_field_labels(Struct(",", (rule.claim, rule.body)))
        conditions = [goal for goal in conjuncts(rule.body) if not self._explains(goal)]
        conclusion = self.text(Struct("|-", (rule.context, rule.claim)))
        self.shown = Shown(rule.name, tuple(map(self.text, conditions)), conclusion)

    def _lower_field_labels(self, tree: Tree) -> None:
        match tree:
            case Struct("fld" | "def_fld", (Var() as label, _)) | Struct(
                "get", (_, Var() as label)
            ):
                self.meanings[label] = label.name.lower()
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
        if tree.indicator in self.forms:
            text = self.forms[tree.indicator].format(*parts)
            return text.replace("[] ", " ").removesuffix("; ").replace("none#", "")
        return f"{tree.name}({', '.join(parts)})" if parts else self.atoms.get(tree.name, tree.name)


def rules_of(calculus: Calculus, part: str = "paper") -> dict[str, Shown]:
    """For another part than the paper rules, only those that it adds."""
    try:
        whole = "expressions" if part == "paper" and calculus.offers("expressions") else part
        rules = portable_program(calculus.sources(whole)).rules
    except RuleError as error:
        raise InputError(error.message, error.line, source=error.file) from None
    earlier = {} if part == "paper" else rules_of(calculus)
    return {
        name: _Reading(rule, calculus.name == SCALA).shown
        for name, rule in rules.items()
        if name not in earlier
    }


def difference(ours: dict[str, Shown], theirs: dict[str, Shown]) -> list[Shown]:
    return [rule for name, rule in ours.items() if theirs.get(name) != rule]


def as_text(sections: Sequence[tuple[str, list[Shown]]], ascii: bool) -> Iterator[str]:
    for title, rules in sections:
        yield f"// {title}" + ("" if rules else ": no rule")
        yield from [(rule.ascii() if ascii else rule).text() for rule in rules]


def as_latex(sections: Sequence[tuple[str, list[Shown]]]) -> str:
    from dotlog.services.rendering import latex

    parts = []
    for title, rules in sections:
        parts.append(rf"\subsection*{{{latex.mathematics(title)}}}")
        for rule in rules:
            above = r"\qquad ".join(map(latex.mathematics, rule.premises))
            tree = latex.inference(
                [rf"\AxiomC{{{above}}}"], rule.name, latex.mathematics(rule.conclusion)
            )
            parts.append(latex.displayed(tree))
    return latex.page(parts)
