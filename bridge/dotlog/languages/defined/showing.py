"""Shows the rules of a defined calculus in its own notation."""

from __future__ import annotations

import re
from collections.abc import Mapping

from dotlog.core.defining.reading.clauses import OPENS, OPERATORS, written_name
from dotlog.core.grammars.forms import ENTRY, JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import node
from dotlog.core.grammars.printing import Printer
from dotlog.core.rendering.rules import Shown
from dotlog_engine.terms import Value, make
from dotlog_engine.trees import Struct, Tree, Var, conjuncts, list_items

_INFIX = {"=": "=", "==": "=", "\\=": "≠", "\\==": "≠", "is": "=", "=<": "≤", ">=": "≥", "<": "<"}
_INFIX |= {">": ">", ",": "and", ";": "or", "->": "then", "member": "∈"}
_INFIX |= {"element": "∈", "in set": "∈", "subset": "⊆", "fresh": "#"}
_SET_OPERATORS = {"union": "∪", "intersection": "∩", "difference": "\\"}


class RuleReading:
    """`extend` and `open` only bind and substitute, so they show where their results are used."""

    def __init__(
        self, grammar: Grammar, values: Mapping[Var, Value], printer: Printer | None = None
    ) -> None:
        self.grammar, self.meanings = grammar, dict(values)
        self._hints: dict[Value, list[str]] = {}
        self._binder_of: dict[Tree, str] = {}
        self.printer = printer or Printer(grammar)
        self.printer.hints = self._hints = dict(self.printer.hints)

    def value(self, tree: Tree) -> Value:
        if isinstance(tree, Var):
            return self.meanings.get(tree, make("meta", written_name(tree)))
        if isinstance(tree, int):
            return tree
        if (text := self._set_expression(tree)) is not None:
            return make("meta", text)
        names, parts = list[str](), list[Value]()
        for part in tree.args:
            names += [self._binder_of[part]] if part in self._binder_of else []
            while isinstance(part, Struct) and part.indicator == "^/2":
                names, part = [*names, self.part(part.args[0])], part.args[1]
            parts.append(self.value(part))
        found = node(tree.name, parts)
        if names:
            self._hints[found] = list(dict.fromkeys(names))
        return found

    def _set_expression(self, tree: Struct) -> str | None:
        if not self.grammar.sets or (tree.name, len(tree.args)) in self.grammar.constructors():
            return None
        match tree:
            case Struct("set", (members,)):
                return f"{{{', '.join(map(self.part, list_items(members)))}}}"
            case Struct(name, (left, right)) if name in _SET_OPERATORS:
                sides = [self.part(left), self.part(right)]
                bracketed = [
                    f"({side})" if re.search(r" [∪∩\\] ", side) else side for side in sides
                ]
                return f" {_SET_OPERATORS[name]} ".join(bracketed)
        return None

    def part(self, tree: Tree, sort: str = "") -> str:
        return self.printer.unchecked(self.value(tree), sort)

    def _entry(self, entry: Tree, variable: Tree) -> str:
        if isinstance(entry, Var) and entry not in self.meanings:
            return f"{self.part(variable)}: {self.part(entry)}"
        value, name = self.value(entry), self.part(variable)
        return self.printer.entry(value, name)

    def goal(self, tree: Tree) -> str:
        match tree:
            case Struct("|-", (context, claim)):
                return f"{self.part(context)} ⊢ {self.part(claim, JUDGEMENT)}"
            case Struct("binds", (context, variable, entry)) if ENTRY in self.grammar.forms:
                return f"{self._entry(entry, variable)} ∈ {self.part(context)}"
            case Struct("extend", (outer, entry, variable, inner)):
                return f"{self.part(inner)} = {self.part(outer)}, {self._entry(entry, variable)}"
            case Struct("each", (*pairs, inner)) if pairs and len(pairs) % 2 == 0:
                lists = zip(pairs[::2], pairs[1::2], strict=True)
                ranges = ", ".join([f"{self.part(x)} ∈ {self.part(xs)}" for x, xs in lists])
                return f"for each {ranges}: {self.goal(inner)}"
            case Struct("open" | "close" as name, (first, variable, last)):
                body, opened = (first, last) if name == "open" else (last, first)
                return f"{self.part(opened)} = {self.part(body)}[{self.part(variable)}]"
            case Struct(name, parts) if name == OPENS:
                return self.goal(Struct("open", parts))
            case Struct("empty", (context,)):
                return f"{self.part(context)} is empty"
            case Struct("\\+" | "once" as word, (inner,)):
                return f"not ({self.goal(inner)})" if word != "once" else self.goal(inner)
            case Struct(name, (left, right)) if name in _INFIX:
                return f"{self.goal(left)} {_INFIX[name]} {self.goal(right)}"
            case Struct("+" | "-" | "*" | "//" as name, sides) if len(sides) == 2:
                texts = [
                    f"({self.goal(side)})"
                    if getattr(side, "name", "") in OPERATORS
                    else self.goal(side)
                    for side in sides
                ]
                return f" {name} ".join(texts)
        return self.part(tree)

    def shown(self, name: str, head: Struct, body: Tree) -> Shown:
        goals = conjuncts(body)
        self.meanings[Var(getattr(head.args[0], "name", ""))] = make("meta", "Γ")
        calls = [goal for goal in goals if isinstance(goal, Struct)]
        made = [call.args[2] for call in calls if call.indicator == "extend/4"]
        openings = [call for call in calls if call.indicator == "open/3"]
        kept = [goal for goal in goals if goal not in openings]
        for opening in sorted(openings, key=lambda opening: opening.args[1] not in made):
            kept += [] if self._explains(opening, made) else [opening]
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
