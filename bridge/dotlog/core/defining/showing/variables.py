"""How the variables of a clause are typeset, which may depend on their sorts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from dotlog.core.defining.reading.clauses import written_name
from dotlog.core.grammars.forms import CONTEXT, ENTRY
from dotlog.core.grammars.grammar import Grammar, Part
from dotlog.core.grammars.typesetting import Typesetting
from dotlog.core.rendering.mathematics import split_name, stem_tex
from dotlog_engine.trees import Struct, Tree, Var

# A sort passes through this many helpers.
_ROUNDS = 3
_SAME_SORT = ("=/2", "\\=/2", "==/2", "\\==/2")
_POLYMORPHIC = ("member", "append", "length", "each", "fresh", "[|]", "-", ",", ";", "->")


def variable_tex(typesetting: Typesetting, variable: Var, sort: str) -> str:
    """By default `S1` has an index, `G` is a Gamma, and `Ts` is a `T` with a line over it."""
    stem, suffix = split_name(written_name(variable))
    sort = re.sub(r"^(list of|variable of a) | under .*", "", sort)
    for key in (f"{stem} : {sort}", stem):
        if tex := typesetting.variables.get(key):
            return f"{{{tex}}}{suffix}" if suffix and re.search(r"[_^']", tex) else tex + suffix
    if re.fullmatch("[A-Z]s", stem):
        return rf"\overline{{{variable_tex(typesetting, Var(stem[0]), sort)}}}{suffix}"
    if stem == "G" and sort in ("", CONTEXT):
        return r"\Gamma" + suffix
    return stem_tex(stem.lower() if sort in typesetting.lower else stem) + suffix


class SortFinder:
    """Lenient, where loading is strict: it also follows a sort into helpers and functions."""

    def __init__(self, grammar: Grammar, clauses: Sequence[tuple[Tree, Tree]]) -> None:
        self.grammar = grammar
        self._parts: dict[tuple[str, int], Part] = {}
        for sort in reversed(grammar.sorts):
            for name, parts in grammar.signatures(sort):
                self._parts |= {(f"{name}/{len(parts)}", n): part for n, part in enumerate(parts)}
        self._nodes = {indicator for indicator, _ in self._parts}
        # What each node or function gives.
        self._results = {
            form.head.indicator: Part(form.sort)
            for forms in grammar.forms.values()
            for form in forms
            if isinstance(form.head, Struct) and form.sort != ENTRY
        }
        for clause in [*clauses] * _ROUNDS:
            self.sorts(clause)

    def sorts(self, trees: Iterable[Tree]) -> dict[Var, Part]:
        found: dict[Var, Part] = {}
        for tree in [*trees] * 2:
            self._visit(tree, None, found)
        return found

    def _visit(self, tree: Tree, part: Part | None, found: dict[Var, Part]) -> Part | None:
        """Returns the sort of the tree, if that is known."""
        if isinstance(tree, Var):
            return found.setdefault(tree, part) if part else found.get(tree)
        if isinstance(tree, int):
            return None
        match tree.name, tree.args:
            case "^", (name, inner):
                self._visit(
                    name, part and Part(part.binder or part.sort.rpartition(" a ")[2]), found
                )
                self._visit(inner, part and Part(part.sort), found)
                return None
            case "open", (body, node, opened) if known := self._visit(body, None, found):
                self._visit(node, Part(known.binder) if known.binder else None, found)
                self._visit(opened, Part(known.sort), found)
                return None
            case "binds", (_, name, entry):
                self._name(name, entry, found)
            case "extend", (_, entry, name, _):
                self._name(name, entry, found)
            case "each", (*pairs, _):
                for element, listed in zip(pairs[::2], pairs[1::2], strict=False):
                    if known := self._visit(listed, None, found):
                        self._visit(element, Part(known.sort.removeprefix("list of ")), found)
            case _, (left, right) if tree.indicator in _SAME_SORT:
                self._visit(left, self._visit(right, self._visit(left, None, found), found), found)
                return None
            case "set", (members,):
                for item in list(self.grammar.sets.values())[:1]:
                    self._visit(members, Part(f"list of {item.sort}"), found)
            case "[|]", (first, rest) if part and part.sort.startswith("list of "):
                self._visit(first, Part(part.sort.removeprefix("list of ")), found)
                return self._visit(rest, part, found)
        return self._arguments(tree, part, found)

    def _arguments(self, tree: Struct, part: Part | None, found: dict[Var, Part]) -> Part | None:
        is_sorted = tree.name not in (*_POLYMORPHIC, "binds", "extend", "open", "|-")
        for number, argument in enumerate(tree.args):
            expected = self._parts.get((tree.indicator, number)) if is_sorted else None
            if (given := self._visit(argument, expected, found)) and is_sorted:
                self._parts.setdefault((tree.indicator, number), given)
        if part and is_sorted:
            self._results.setdefault(tree.indicator, part)
        return self._results.get(tree.indicator)

    def _name(self, name: Tree, entry: Tree, found: dict[Var, Part]) -> None:
        for form, sort in self.grammar.entry_forms():
            is_its_form = getattr(form.head, "name", "") == getattr(entry, "name", None)
            if sort and is_its_form and isinstance(name, Var):
                found[name] = Part(sort)
