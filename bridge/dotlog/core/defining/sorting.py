"""Checks that the claims of a rule keep to the grammar, and finds the sorts of its variables."""

from __future__ import annotations

from dotlog.core.defining.clauses import Clause, Goal, written_name
from dotlog.core.grammars.forms import ENTRY, JUDGEMENT, NUMBER, WORDS
from dotlog.core.grammars.grammar import Grammar, Part
from dotlog.core.grammars.nodes import FURTHER_BINDER
from dotlog.core.input.errors import nearest
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import Struct, Tree, Var

CONTEXT = "context of entries"


def entry_test(sort: str) -> str:
    """The helper that holds of the entries which bind a name of this sort."""
    return f"entry for a {sort}"


class Sorts:
    """`of` has the sort of each variable that a claim or an entry holds."""

    def __init__(self, grammar: Grammar, clause: Clause) -> None:
        self.grammar, self.clause = grammar, clause
        self.of: dict[Var, str] = {}
        self._binders: dict[Var, str] = {}
        for goal in [clause.head, *clause.goals]:
            if goal.kind == "premise":
                self._fit(goal.context, Part(CONTEXT))
                self._fit(Struct(goal.name, goal.parts, _line(goal.written)), Part(JUDGEMENT))
            elif goal.kind == "extend":
                self._binding(goal, *goal.parts[:3])
                self._fit(goal.parts[3], Part(CONTEXT))
            elif goal.kind == "binds":
                self._binding(goal, goal.parts[0], goal.parts[2], goal.parts[1])
        for goal in [one for one in clause.goals if one.kind == "open"] * 2:
            self._opening(*goal.parts)

    def elaborated(self) -> Clause:
        """With what the sorts imply: a name has the right entry, and a body may bind twice."""
        goals: list[Goal] = []
        for goal in self.clause.goals:
            if goal.kind == "open" and " under a " in self.of.get(goal.parts[0], ""):  # type: ignore[arg-type]
                inner = Struct(FURTHER_BINDER, goal.parts[2:])
                goal = goal._replace(parts=(*goal.parts[:2], inner))
            goals.append(goal)
            if goal.kind == "binds" and isinstance(goal.parts[2], Var):
                sort = self.of.get(goal.parts[1]) if isinstance(goal.parts[1], Var) else None
                if sort and len({own for _, own in self.grammar.entry_forms()}) > 1:
                    goals.append(Goal("call", entry_test(sort), goal.parts[2:], goal.written))
        closed = [
            row for row in self.of.items() if row[0] not in self._binders and row[1] != CONTEXT
        ]
        return self.clause._replace(goals=tuple(goals), sorts=tuple(closed))

    def _binding(self, goal: Goal, context: Tree, entry: Tree, variable: Tree) -> None:
        self._fit(context, Part(CONTEXT))
        if ENTRY not in self.grammar.forms:
            raise self.clause.error("no form says what an `entry` of a context is", goal.written)
        forms = list(self.grammar.entry_forms())
        if not any(isinstance(form.head, Var) for form, _ in forms) or isinstance(entry, Struct):
            self._fit(entry, Part(ENTRY))
        for form, sort in forms:
            is_node = isinstance(form.head, Struct) and isinstance(entry, Struct)
            if sort and is_node and _indicator(form.head) == _indicator(entry):
                self._fit(variable, Part(sort))

    def _opening(self, body: Tree, node: Tree, opened: Tree) -> None:
        if isinstance(body, Var) and body in self._binders:
            sort = self.of[body]
            is_further = " under a " in sort
            inner = self.grammar.signatures(sort)[0].parts[0] if is_further else Part(sort)
            self._fit(node, Part(self._binders[body]))
            self._fit(opened, inner)
        elif isinstance(opened, Var) and opened in self.of and opened not in self._binders:
            self._fit(body, Part(self.of[opened]))

    def _fit(self, tree: Tree, part: Part) -> None:
        if isinstance(tree, Var):
            known = self.of.setdefault(tree, part.sort)
            self._binders |= {tree: part.binder} if part.binder else {}
            if known != part.sort and (
                CONTEXT in (known, part.sort) or not self.grammar.overlap(known, part.sort)
            ):
                roles = f"{_a(known)} and for {_a(part.sort)}"
                raise self.clause.error(f"`{written_name(tree)}` stands for {roles}", tree)
        elif part.sort == CONTEXT:
            raise self.clause.error(
                "a context is a variable; `empty(G)` says that it is empty", tree
            )
        elif not self._is_word(tree, part.sort):
            self._fit_node(tree, part.sort)

    def _is_word(self, tree: Struct | int, sort: str) -> bool:
        words = [one for one in self.grammar.within(sort) if one in WORDS]
        if isinstance(tree, int):
            return NUMBER in words
        return not tree.args and any(one != NUMBER for one in words)

    def _fit_node(self, tree: Struct | int, sort: str) -> None:
        if isinstance(tree, int):
            raise self.clause.error(f"{tree} is a number, where {_a(sort)} belongs")
        errors = []
        for name, parts in self.grammar.signatures(sort):
            if (name, len(parts)) == (tree.name, len(tree.args)):
                before = dict(self.of)
                try:
                    for argument, part in zip(tree.args, parts, strict=True):
                        self._fit(argument, part)
                    return
                except RuleError as error:
                    errors.append(error)
                    self.of = before
        raise errors[0] if errors else self.clause.error(self._misfit(tree, sort), tree)

    def _misfit(self, tree: Struct, sort: str) -> str:
        grammar, shown = self.grammar, "[...]" if tree.name[0] == "[" else tree.name
        own = [
            (s, one) for s in grammar.sorts for one in grammar.signatures(s) if one[0] == tree.name
        ]
        if fitting := [s for s, one in own if len(one.parts) == len(tree.args)]:
            return f"`{shown}` is {_a(fitting[0])}, where {_a(sort)} belongs"
        if own:
            count = len(own[0][1].parts)
            return f"`{shown}` has {count} part{'s' * (count != 1)}, not {len(tree.args)}"
        hint = nearest(tree.name, [one.constructor for one in grammar.signatures(sort)])
        return f"no form declares `{shown}` as {_a(sort)}{hint}"


def _indicator(tree: Tree) -> str:
    return tree.indicator if isinstance(tree, Struct) else ""


def _line(tree: Tree) -> int:
    return tree.args[1].line if isinstance(tree, Struct) and isinstance(tree.args[1], Struct) else 0


def _a(sort: str) -> str:
    name = "context" if sort == CONTEXT else sort.removeprefix("any ")
    return f"a{'n' * (name[0] in 'aeiou')} {name}"
