"""Shows a premise or a side condition in the notation of its calculus."""

from __future__ import annotations

import re
from collections.abc import Mapping

from dotlog.core.defining.reading.clauses import OPENS, OPERATORS, written_name
from dotlog.core.grammars.forms import ENTRY, JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import node
from dotlog.core.grammars.printing import Printer
from dotlog_engine.terms import Value, make
from dotlog_engine.trees import Struct, Tree, Var, conjuncts, list_items

_RELATIONS = {"=": "=", "==": "=", "\\=": "≠", "\\==": "≠", "is": "=", "=<": "≤", ">=": "≥"}
_RELATIONS |= {"<": "<", ">": ">", "member": "∈", "element": "∈", "in set": "∈"}
_RELATIONS |= {"subset": "⊆", "fresh": "#"}
_SET_OPERATORS = {"union": "∪", "intersection": "∩", "difference": "∖"}
_BRACKETS = r"\x02[^\x03]*\x03|\([^()]*\)|\[[^][]*\]|\{[^{}]*\}"


def _outermost(text: str) -> str:
    """Without what stands in brackets."""
    while (shorter := re.sub(_BRACKETS, "_", text)) != text:
        text = shorter
    return text


def bracketed(text: str, around: str = " ") -> str:
    """In parentheses, if `around` occurs in it outside any."""
    return f"({text})" if re.search(around, _outermost(text)) else text


class GoalReading:
    def __init__(self, grammar: Grammar, values: Mapping[Var, Value], printer: Printer) -> None:
        self.grammar, self.meanings, self.printer = grammar, dict(values), printer
        # The names that are bound in what a variable stands for.
        self.binders_of: dict[Tree, list[str]] = {}
        self._hints = dict(printer.hints)
        printer.hints = self._hints

    def name(self, variable: Var) -> str:
        return written_name(variable)

    def value(self, tree: Tree) -> Value:
        if isinstance(tree, Var):
            return self.meanings.get(tree, make("meta", self.name(tree)))
        if isinstance(tree, int):
            return tree
        is_a_node = (tree.name, len(tree.args)) in self.grammar.constructors()
        if not is_a_node and (text := self._operation(tree)) is not None:
            return make("meta", text)
        names, parts = list[str](), list[Value]()
        for part in tree.args:
            names += self.binders_of.get(part, [])
            while isinstance(part, Struct) and part.indicator == "^/2":
                names, part = [*names, self.part(part.args[0])], part.args[1]
            if is_a_node and getattr(part, "name", "") in _SET_OPERATORS and self.grammar.sets:
                parts.append(make("meta", bracketed(self.part(part), " [∪∩∖] ")))
            else:
                parts.append(self.value(part))
        found = node(tree.name, parts)
        if names:
            self._hints[found] = list(dict.fromkeys(names))
        return found

    def _operation(self, tree: Struct) -> str | None:
        match tree:
            case Struct("-", (left, right)):
                return f"({self.part(left)}, {self.part(right)})"
            case Struct("^", (inner,)):
                return self.part(inner)
            case Struct("set", (members,)) if self.grammar.sets:
                return f"{{{', '.join(map(self.part, list_items(members)))}}}"
            case Struct(name, (_, _)) if name in _SET_OPERATORS and self.grammar.sets:
                sides = [bracketed(self.part(side), " [∪∩∖] ") for side in tree.args]
                return f" {_SET_OPERATORS[name]} ".join(sides)
        return None

    def part(self, tree: Tree, sort: str = "") -> str:
        return self.printer.unchecked(self.value(tree), sort)

    def entry(self, entry: Tree, variable: Tree) -> str:
        if isinstance(entry, Var) and entry not in self.meanings:
            return f"{self.part(variable)}: {self.part(entry)}"
        value, name = self.value(entry), self.part(variable)
        return self.printer.entry(value, name)

    def goal(self, tree: Tree) -> str:
        match tree:
            case Struct("|-", (context, claim)):
                return f"{self.part(context)} ⊢ {self.part(claim, JUDGEMENT)}"
            case Struct("binds", (context, variable, entry)) if ENTRY in self.grammar.forms:
                return f"{self.entry(entry, variable)} ∈ {self.part(context)}"
            case Struct("extend", (outer, entry, variable, inner)):
                return f"{self.part(inner)} = {self.part(outer)}, {self.entry(entry, variable)}"
            case Struct("each", (*pairs, inner)) if pairs and len(pairs) % 2 == 0:
                lists = zip(pairs[::2], pairs[1::2], strict=True)
                ranges = ", ".join([f"{self.part(x)} ∈ {self.part(xs)}" for x, xs in lists])
                return f"for each {ranges}" + (f": {self.goal(inner)}" if conjuncts(inner) else "")
            case Struct("open" | "close" as name, (first, variable, last)):
                body, opened = (first, last) if name == "open" else (last, first)
                return f"{self.part(opened)} = {self.part(body)}[{self.part(variable)}]"
            case Struct(name, parts) if name == OPENS:
                return self.goal(Struct("open", parts))
            case Struct("empty", (context,)):
                return f"{self.part(context)} is empty"
            case Struct("\\+", (Struct("member" | "element", (element, collection)),)):
                return f"{self.part(element)} ∉ {self.part(collection)}"
            case Struct("\\+" | "once" as word, (inner,)):
                return f"not ({self.goal(inner)})" if word != "once" else self.goal(inner)
            case Struct(",", _):
                return " and ".join(
                    [bracketed(self.goal(g), " or | then ") for g in conjuncts(tree)]
                )
            case Struct(";", (Struct("->", (_, _)) as first, other)):
                return f"{self.goal(first)} else {self.goal(other)}"
            case Struct(";", (first, other)):
                return f"{self.goal(first)} or {self.goal(other)}"
            case Struct("->", (condition, then)):
                return f"if {self.goal(condition)} then {self.goal(then)}"
            case Struct(name, (left, right)) if name in _RELATIONS:
                write = self._sum if name in ("is", "<", ">", "=<", ">=") else self.part
                return f"{write(left)} {_RELATIONS[name]} {write(right)}"
            case Struct():
                return self.call(tree)
        return self.part(tree)

    def call(self, tree: Struct) -> str:
        """Of a helper, whose name may also be that of a node."""
        arguments = [bracketed(self.part(argument), ", ") for argument in tree.args]
        return f"{tree.name}({', '.join(arguments)})" if arguments else tree.name

    def _sum(self, tree: Tree) -> str:
        if not (isinstance(tree, Struct) and tree.name in OPERATORS and len(tree.args) == 2):
            return self.part(tree)
        if tree.name.isalpha():
            return f"{tree.name}({', '.join(map(self._sum, tree.args))})"
        return f" {tree.name} ".join([bracketed(self._sum(side)) for side in tree.args])
