"""Checks that the claims of a rule keep to the grammar, and finds the sorts of its variables."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from dotlog.core.defining.reading.clauses import Clause, Goal, written_name
from dotlog.core.grammars.forms import CONTEXT, ENTRY, JUDGEMENT, NUMBER, WORDS
from dotlog.core.grammars.grammar import Grammar, Part, with_article
from dotlog.core.grammars.nodes import FURTHER_BINDER
from dotlog.core.input.errors import nearest
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import Struct, Tree, Var


def entry_test(sort: str) -> str:
    """The helper that holds of the entries which bind a name of this sort."""
    return f"entry for a {sort}"


class Sorts:
    """`of` has the sort of each variable that a claim or an entry holds."""

    def __init__(
        self, grammar: Grammar, clause: Clause, given: Iterable[tuple[Tree, Part]] = ()
    ) -> None:
        """`given` has what is known of other terms of the clause."""
        self.grammar, self.clause = grammar, clause
        self.of: dict[Var, str] = {}
        self._binders: dict[Var, str] = {}
        # The atoms that stand where only a label can, by their identity.
        self._labels: set[int] = set()
        self._outside_binders: dict[Var, None] = {}
        for goal in [clause.head, *clause.goals]:
            if goal.kind == "premise":
                claim, is_a_premise = (
                    Struct(goal.name, goal.parts, _line(goal.written)),
                    goal is not clause.head,
                )
                self._fit(goal.context, Part(CONTEXT), is_a_premise)
                self._fit(claim, Part(JUDGEMENT), is_a_premise)
            elif goal.kind == "extend":
                self._binding(goal, *goal.parts[:3])
                self._fit(goal.parts[3], Part(CONTEXT))
            elif goal.kind == "binds":
                self._binding(goal, goal.parts[0], goal.parts[2], goal.parts[1])
        for tree, part in given:
            self._fit(tree, part)
        for goal in [goal for goal in clause.goals if goal.kind == "open"] * 2:
            self._opening(*goal.parts)

    def unopened(self) -> list[Var]:
        """The parts of binders that stand in a premise where no name is bound."""
        return [variable for variable in self._outside_binders if variable in self._binders]

    def part_of(self, tree: Tree) -> Part | None:
        if isinstance(tree, Var) and tree in self.of:
            return Part(self.of[tree], self._binders.get(tree))
        return None

    def elaborated(self) -> Clause:
        """With what the sorts imply: a name has the right entry, a body may bind twice, an `open`
        knows the sort of its node, and a label is no constant."""
        goals: list[Goal] = []
        for goal in map(self._with_labels, self.clause.goals):
            goals.append(self._sorted_opening(goal) if goal.kind == "open" else goal)
            if goal.kind == "binds" and isinstance(goal.parts[2], Var):
                name = self.part_of(goal.parts[1])
                if name and len({sort for _, sort in self.grammar.entry_forms()}) > 1:
                    goals.append(Goal("call", entry_test(name.sort), goal.parts[2:], goal.written))
        closed = [(v, s) for v, s in self.of.items() if v not in self._binders and s != CONTEXT]
        head = self._with_labels(self.clause.head)
        clause = self.clause._replace(head=head, goals=tuple(goals), sorts=tuple(closed))
        return clause._replace(contexts=self.grammar.trailing_contexts(head.name))

    def _sorted_opening(self, goal: Goal) -> Goal:
        body, node, opened = goal.parts
        if part := self.part_of(body):
            binds_further = _binds_further(part.sort)
        else:
            bodies = [other.parts[0] for other in self.clause.goals if other.kind == "open"]
            binds_further = opened in bodies and any(map(_binds_further, self.grammar.sorts))
        if binds_further and _indicator(opened) != f"{FURTHER_BINDER}/1":
            opened = Struct(FURTHER_BINDER, (opened,))
        return goal._replace(name=part and part.binder or "", parts=(body, node, opened))

    def _with_labels(self, goal: Goal) -> Goal:
        def marked(tree: Tree) -> Tree:
            if not isinstance(tree, Struct):
                return tree
            if id(tree) in self._labels:
                return replace(tree, name=self.grammar.label(tree.name))
            return replace(tree, args=tuple(map(marked, tree.args)))

        return goal._replace(parts=tuple(map(marked, goal.parts)))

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
            inner = Part(self.of[body])
            if _binds_further(inner.sort) and _indicator(opened) != f"{FURTHER_BINDER}/1":
                inner = self.grammar.signatures(inner.sort)[0].parts[0]
            # A set may be put for a variable that is a member of sets.
            if not ((given := self.part_of(node)) and self._is_set(given.sort)):
                self._fit(node, Part(self._binders[body]))
            self._fit(opened, inner)
        elif isinstance(opened, Var) and opened in self.of and opened not in self._binders:
            self._fit(body, Part(self.of[opened]))

    def _is_set(self, sort: str) -> bool:
        return any(inner in self.grammar.sets for inner in self.grammar.within(sort))

    def _fit(self, tree: Tree, part: Part, is_in_a_premise: bool = False) -> None:
        if isinstance(tree, Var):
            known = self.of.setdefault(tree, part.sort)
            if part.binder:
                self._binders[tree] = part.binder
            elif is_in_a_premise:
                self._outside_binders[tree] = None
            if known != part.sort and (
                CONTEXT in (known, part.sort) or not self.grammar.overlap(known, part.sort)
            ):
                roles = f"{with_article(known)} and for {with_article(part.sort)}"
                raise self.clause.error(f"`{written_name(tree)}` stands for {roles}", tree)
        elif part.sort == CONTEXT:
            raise self.clause.error(
                "a context is a variable; `empty(G)` says that it is empty", tree
            )
        elif not self._is_word(tree, part.sort):
            self._fit_node(tree, part.sort, is_in_a_premise)
        elif isinstance(tree, Struct) and (tree.name, ()) not in self.grammar.signatures(part.sort):
            self._labels.add(id(tree))

    def _is_word(self, tree: Struct | int, sort: str) -> bool:
        words = [inner for inner in self.grammar.within(sort) if inner in WORDS]
        if isinstance(tree, int):
            return NUMBER in words
        return not tree.args and any(word != NUMBER for word in words)

    def _fit_node(self, tree: Struct | int, sort: str, is_in_a_premise: bool) -> None:
        if isinstance(tree, int):
            raise self.clause.error(f"{tree} is a number, where {with_article(sort)} belongs")
        errors = []
        for name, parts in self.grammar.signatures(sort):
            if (name, len(parts)) == (tree.name, len(tree.args)):
                before = dict(self.of)
                try:
                    for argument, part in zip(tree.args, parts, strict=True):
                        self._fit(argument, part, is_in_a_premise)
                    return
                except RuleError as error:
                    errors.append(error)
                    self.of = before
        raise errors[0] if errors else self.clause.error(self._misfit(tree, sort), tree)

    def _misfit(self, tree: Struct, sort: str) -> str:
        grammar, shown = self.grammar, "[...]" if tree.name[0] == "[" else tree.name
        namesakes = [
            (other, len(parts))
            for other in grammar.sorts
            for name, parts in grammar.signatures(other)
            if name == tree.name
        ]
        if fitting := [other for other, arity in namesakes if arity == len(tree.args)]:
            return f"`{shown}` is {with_article(fitting[0])}, where {with_article(sort)} belongs"
        if namesakes:
            count = namesakes[0][1]
            return (
                f"`{shown}` has {count} {'part' if count == 1 else 'parts'}, not {len(tree.args)}"
            )
        hint = nearest(tree.name, [name for name, _ in grammar.signatures(sort)])
        return f"no form declares `{shown}` as {with_article(sort)}{hint}"


def _binds_further(sort: str) -> bool:
    """Whether a part of this sort stands under a second single binder."""
    return sort.rfind(" under a ") > sort.rfind(" under names ")


def _indicator(tree: Tree) -> str:
    return tree.indicator if isinstance(tree, Struct) else ""


def _line(tree: Tree) -> int:
    return tree.args[1].line if isinstance(tree, Struct) and isinstance(tree.args[1], Struct) else 0
