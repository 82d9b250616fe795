"""Shows the rules of a defined calculus in its own notation."""

from __future__ import annotations

from collections.abc import Mapping

from dotlog.core.defining.clauses import OPERATORS, written_name
from dotlog.core.grammars.forms import ENTRY, JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import node
from dotlog.core.grammars.printing import Printer
from dotlog.core.rendering.rules import Shown
from dotlog_engine.terms import Value, make
from dotlog_engine.trees import Struct, Tree, Var, conjuncts

_INFIX = {"=": "=", "==": "=", "\\=": "≠", "\\==": "≠", "is": "=", "=<": "≤", ">=": "≥", "<": "<"}
_INFIX |= {">": ">", ",": "and", ";": "or", "->": "then", "member": "∈"}


class RuleReading:
    """`extend` and `open` only bind and substitute, so they show where their results are used."""

    def __init__(
        self, grammar: Grammar, values: Mapping[Var, Value], printer: Printer | None = None
    ) -> None:
        self.grammar, self.meanings = grammar, dict(values)
        self._hints: dict[Value, list[str]] = {}
        self._binder_of: dict[Tree, str] = {}
        self.printer = printer or Printer(grammar, ())
        self.printer.hints = self._hints

    def value(self, tree: Tree) -> Value:
        if isinstance(tree, Var):
            return self.meanings.get(tree, make("meta", written_name(tree)))
        if isinstance(tree, int):
            return tree
        found = node(tree.name, [self.value(one) for one in tree.args])
        if names := [self._binder_of[one] for one in tree.args if one in self._binder_of]:
            self._hints[found] = list(dict.fromkeys(names))
        return found

    def part(self, tree: Tree, sort: str = "") -> str:
        return self.printer.unchecked(self.value(tree), sort)

    def _entry(self, entry: Tree, variable: Tree) -> str:
        own = Printer(self.grammar, self.printer.names, self._hints)
        if isinstance(entry, Var) and entry not in self.meanings:
            return f"{self.part(variable)}: {self.part(entry)}"
        return own.entry(self.value(entry), self.part(variable))

    def goal(self, tree: Tree) -> str:
        match tree:
            case Struct("|-", (context, claim)):
                return f"{self.part(context)} ⊢ {self.part(claim, JUDGEMENT)}"
            case Struct("binds", (context, variable, entry)) if ENTRY in self.grammar.forms:
                return f"{self._entry(entry, variable)} ∈ {self.part(context)}"
            case Struct("extend", (outer, entry, variable, inner)):
                return f"{self.part(inner)} = {self.part(outer)}, {self._entry(entry, variable)}"
            case Struct("empty", (context,)):
                return f"{self.part(context)} is empty"
            case Struct("\\+" | "once" as word, (inner,)):
                return f"not ({self.goal(inner)})" if word != "once" else self.goal(inner)
            case Struct(name, (left, right)) if name in _INFIX:
                return f"{self.goal(left)} {_INFIX[name]} {self.goal(right)}"
            case Struct("+" | "-" | "*" | "//" as name, sides) if len(sides) == 2:
                nested = [isinstance(one, Struct) and one.name in OPERATORS for one in sides]
                texts = [
                    f"({self.goal(s)})" if n else self.goal(s)
                    for s, n in zip(sides, nested, strict=True)
                ]
                return f" {name} ".join(texts)
        return self.part(tree)

    def shown(self, name: str, head: Struct, body: Tree) -> Shown:
        goals = conjuncts(body)
        self.meanings[Var(getattr(head.args[0], "name", ""))] = make("meta", "Γ")
        made = [
            one.args[2] for one in goals if isinstance(one, Struct) and one.indicator == "extend/4"
        ]
        openings = [one for one in goals if isinstance(one, Struct) and one.indicator == "open/3"]
        kept = [one for one in goals if one not in openings]
        for one in sorted(openings, key=lambda one: one.args[1] not in made):
            kept += [] if self._explains(one, made) else [one]
        for goal in list(kept):
            match goal:
                case Struct("extend", (outer, entry, variable, Var() as inner)) if (
                    inner not in self.meanings
                ):
                    text = f"{self.part(outer)}, {self._entry(entry, variable)}"
                    self.meanings[inner] = make("meta", text)
                    kept.remove(goal)
        return Shown(name, tuple(map(self.goal, kept)), self.goal(head))

    def _explains(self, opening: Struct, made: list[Tree]) -> bool:
        body, given, opened = opening.args
        if not isinstance(body, Var):
            return False
        if given in made and body not in self.meanings:
            self.meanings[body], self._binder_of[body] = self.value(opened), self.part(given)
            return True
        if not isinstance(opened, Var) or opened in self.meanings:
            return False
        name = self._binder_of.setdefault(body, "x")
        self.meanings[opened] = make("meta", f"{self.part(body)}[{self.part(given)}/{name}]")
        return True
