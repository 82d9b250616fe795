"""Reads the clauses of a definition as formulas without sorts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.ott.meaning.templates import PARTIAL
from dotlog.core.defining.reading import clauses
from dotlog.core.grammars.nodes import FURTHER_BINDER
from dotlog.languages.defined.coq.formulas import (
    FUNCTIONS,
    PAIR,
    Body,
    Call,
    Condition,
    Goal,
    Node,
    Not,
    Place,
    Variable,
    conditions,
    free_in,
    listed,
    variables_in,
)
from dotlog_engine.terms import CONS, NIL, make
from dotlog_engine.trees import Struct, Tree, Var, list_items

Key = tuple[str, int]
# The helpers of dotlog's own files that the standard library has.
_LIBRARY = {
    "helpers": ("member", "append", "length"),
    "ott": ("has_binding", "has_member", "lacks_key", "lacks_member"),
}
_CONSTRUCT = clauses.helper_name("for a construct ")
# A variable that the file names, perhaps with a remark of the reader's.
_NAMED = re.compile(r"(?:local |inner )*_?([^\W\d_][\w']*)(?: under its binders?)?")
_FIRST_ANSWER = "which answer comes first depends on the order of dotlog's search"


class Clause(NamedTuple):
    """The head of a rule or a conjecture is its context and its claim."""

    title: str | None
    head: tuple[Node, ...]
    goals: tuple[Goal, ...]
    place: Place


def helper_title(key: Key) -> str:
    return key[0].removeprefix(clauses.helper_name(""))


def _gaps(goal: clauses.Goal) -> list[str]:
    gaps = list_items(goal.parts[0]) if goal.is_a_gap else []
    return [gap.name for gap in gaps if isinstance(gap, Struct)]


def _is_for_no_equation(clause: clauses.Clause) -> bool:
    """Where no equation of an Ott function fits, its relation in Coq has no value."""
    return any(gap.startswith(PARTIAL) for goal in clause.goals for gap in _gaps(goal))


class Lowering:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.written: dict[Key, list[clauses.Clause]] = {}
        for clause in definition.clauses:
            if clause.rule is None and not _is_for_no_equation(clause):
                self.written.setdefault(clause.head.key, []).append(clause)
        self._is_function: dict[Key, bool] = {}

    def clause(self, clause: clauses.Clause) -> Clause:
        reader, head = _Reader(self, clause, {}), clause.head
        if clause.rule is None:
            parts = tuple(map(reader.node, head.parts))
        else:
            parts = reader.node(head.context), reader.node(Struct(head.name, head.parts))
        title = f"the rule '{clause.rule}'" if clause.rule else f"`{helper_title(head.key)}`"
        return Clause(clause.rule, parts, reader.goals(), Place(title, clause.file, clause.line))

    def helper(self, key: Key) -> list[Clause]:
        return [self.clause(clause) for clause in self.written.get(key, ())]

    def is_function(self, key: Key) -> bool:
        """Whether equations define the helper, and each has at most one value."""
        if key not in self._is_function:
            self._is_function[key] = key in self.definition.functions
            self._is_function[key] = self._is_function[key] and all(
                self.determined(goals, variables_in(head[:-1])) >= set(variables_in(head[-1:]))
                for _, head, goals, _ in self.helper(key)
            )
        return self._is_function[key]

    def determined(self, goals: Sequence[Goal], given: Iterable[Variable]) -> set[Variable]:
        """The variables that have at most one value, up to the choice of fresh names."""
        known, before = set(given), -1
        while before != (before := len(known)):
            for goal in goals:
                for inputs, outputs in self._directions(goal):
                    if known >= set(variables_in(inputs)):
                        known |= set(variables_in(outputs))
        return known

    def _directions(self, goal: Goal) -> list[tuple[Sequence[Node], Sequence[Node]]]:
        match goal:
            case Condition("=", (left, right)):
                return [([left], [right]), ([right], [left])]
            case Condition("binds", (name, entry, context)):
                return [([name, context], [entry])]
            case Condition("made", (name, *_)):
                return [([], [name])]
            case Condition("open by name", (body, name, opened)):
                return [([body, name], [opened]), ([name, opened], [body])]
            case Condition(name, arguments) if name in FUNCTIONS:
                return [(arguments[:-1], arguments[-1:])]
            case Call(key, arguments) if self.is_function(key):
                return [(arguments[:-1], arguments[-1:])]
        return []


class _Reader:
    """For one use of one clause. `variables` has those that its caller gives it."""

    def __init__(
        self, lowering: Lowering, clause: clauses.Clause, variables: dict[Tree, Node]
    ) -> None:
        self.lowering, self.clause, self.variables = lowering, clause, variables

    def node(self, tree: Tree) -> Node:
        if isinstance(tree, Var):
            named = _NAMED.fullmatch(tree.name)
            return self.variables.setdefault(tree, Variable(named[1] if named else ""))
        if isinstance(tree, int):
            return tree
        if tree.indicator == f"{FURTHER_BINDER}/1":
            return self.node(tree.args[0])
        return make(tree.name, *map(self.node, tree.args))

    def goals(self) -> tuple[Goal, ...]:
        goals = [lowered for goal in self.clause.goals for lowered in self._goal(goal)]
        # That a written set has each of its members is said only to help the search.
        sets = [goal.arguments for goal in conditions(goals, "set_of")]
        members = [(member, whole) for written, whole in sets for member in listed(written)[0]]
        implied = [goal for goal in conditions(goals, "element") if goal.arguments in members]
        return tuple([goal for goal in goals if goal not in implied])

    def _goal(self, goal: clauses.Goal) -> list[Goal]:
        written = goal.written if isinstance(goal.written, Struct) else Struct("true")
        line = written.line or self.clause.line
        place = Place(f"`{written.indicator}`", self.clause.file, line)
        parts = tuple(map(self.node, goal.parts))
        if goal.is_a_gap:
            lacks = [self.lowering.definition.gaps.get(gap) for gap in _gaps(goal)]
            text = f"the rule '{self.clause.rule}'" if self.clause.rule else "a clause"
            raise place._replace(text=text).refusal("; ".join(filter(None, lacks)))

        def condition(name: str, *arguments: Node) -> Condition:
            return Condition(name, arguments, (), place)

        match goal.kind, parts:
            case "premise", _:
                return [condition("premise", self.node(goal.context), make(goal.name, *parts))]
            case "same", (left, right):
                is_context = written.indicator == "empty/1"
                return [condition("=", left, make(NIL) if is_context else right)]
            case "binds", (context, name, entry):
                return [condition("binds", name, entry, context)]
            case "extend", (context, entry, name, longer):
                made = [condition("made", name, entry)] if goal.introduces else []
                extended = make(CONS, make(PAIR, name, entry), context)
                return [
                    *made,
                    condition("undeclared", name, context),
                    condition("=", longer, extended),
                ]
            case "fresh", (name, node):
                avoided = [condition("absent", name, part) for part in variables_in([node])]
                return [condition("made" if goal.introduces else "variable", name), *avoided]
            case "open", (body, node, _):
                if not goal.is_fresh:
                    return [condition("open", *parts)]
                avoided = [condition("absent", node, part) for part in variables_in([body])]
                return [condition("variable", node), *avoided, condition("open by name", *parts)]
            case "call", _:
                return self._call(goal, place)
            case "test", _:
                return self._test(self.lowering.definition.tests[goal.name], parts, place)
        raise place.refusal("it is no formula")

    def _call(self, goal: clauses.Goal, place: Place) -> list[Goal]:
        written, parts = self.lowering.written.get(goal.key, []), tuple(map(self.node, goal.parts))
        if written and (name := helper_title(goal.key)) in _LIBRARY.get(written[0].file, ()):
            if name == "has_binding":
                return [Condition("member", (make(PAIR, *parts[1:]), parts[0]), (), place)]
            if name == "lacks_key":
                return [Condition("is_no_key", parts[::-1], (), place)]
            if name in ("has_member", "lacks_member"):
                member = Condition("member", parts[::-1], (), place)
                return [member if name == "has_member" else Not(Body((), (member,)), place)]
            return [Condition(name, parts, (), place)]
        if goal.name.startswith(_CONSTRUCT) and len(written) == 1:
            given = dict(zip(written[0].head.parts, parts, strict=True))
            return list(_Reader(self.lowering, written[0], given).goals())
        return [Call(goal.key, parts, place)]

    def _test(self, test: clauses.Test, parts: tuple[Node, ...], place: Place) -> list[Goal]:
        match test.kind, test.call:
            case "findall", _:
                raise place.refusal("the order of its list is that of dotlog's search")
            case "not", clauses.Goal() as call:
                inner = self._call(call, place)
                local = [variable for variable in free_in(inner) if variable not in parts]
                return [Not(Body(tuple(local), tuple(inner)), place)]
            case "once", clauses.Goal() as call:
                inner = self._call(call, place)
                known = self.lowering.determined(inner, variables_in(parts[: test.inputs]))
                if not known >= set(variables_in(parts)):
                    raise place._replace(text="`once/1`, or `->`,").refusal(_FIRST_ANSWER)
                return inner
            case "primitive", _:
                # This follows from local closure.
                if test.predicate == "needs_no_opening":
                    return []
                if test.predicate == "elements":
                    place = place._replace(text="`elements/1`")
                is_name = test.predicate in ("is_variable", "is_closable")
                return [Condition("variable" if is_name else test.predicate, parts, (), place)]
        goals: list[Goal] = []
        left, right = [self._computed(operand, goals, place) for operand in test.operands]
        if test.kind == "is":
            goals.append(Condition("number", (right,), (), place))
        return [
            *goals,
            Condition("=" if test.kind == "is" else test.kind, (left, right), (), place),
        ]

    def _computed(self, tree: Tree, goals: list[Goal], place: Place) -> Node:
        if not isinstance(tree, Struct) or len(tree.args) != 2:
            return self.node(tree)
        left, right = [self._computed(operand, goals, place) for operand in tree.args]
        if tree.name == "//":
            goals.append(Not(Body((), (Condition("=", (right, 0), (), place),)), place))
        goals.append(Condition(tree.name, (left, right, result := Variable()), (), place))
        return result
