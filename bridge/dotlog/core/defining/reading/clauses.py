"""Rules, conjectures and helpers in one plain form: a head, and goals whose order does not matter.

A control construct becomes a helper of its own. What needs known inputs, such as a negation or
arithmetic, becomes a test, which waits for them.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from dotlog.core.grammars.nodes import EMPTY_CONTEXT
from dotlog.core.input.errors import nearest
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import Struct, Tree, Var, conjunction, conjuncts, variables

EMPTY = Struct(EMPTY_CONTEXT)
BINDING = ("extend/4", "binds/3", "open/3", "empty/1")
# As `open`, for a name that the body cannot hold.
OPENS = "opened by name"
# It lists what a rule needs and has no meaning, and the values that depend on that. It never holds.
LACKS = "has no meaning"
# How the names of the helpers begin that `each` is spelt out as.
EACH = "each "
# The side conditions of rules/core/defining/trusted/sets.pl, with the parts that each needs.
PRIMITIVES = {
    "element/2": ("element", "-+"),
    "in set/2": ("element", "-+"),
    "elements/2": ("permutation_of_set", "+-", "-+"),
    "elements in order/2": ("elements", "+-", "-+"),
    "set of/2": ("set_of", "+-"),
    "union/3": ("union", "++-", "--+"),
    "intersection/3": ("intersection", "++-"),
    "difference/3": ("difference", "++-"),
    "subset/2": ("subset", "-+"),
    "domain/2": ("domain", "+-"),
    "updated/4": ("updated", "+++-"),
    "free_variables/2": ("free_variables", "+-"),
    f"{LACKS}/2": ("has_no_meaning", "+-"),
}
COMPARISONS = ("<", ">", "=<", ">=")
OPERATORS = {"+": "plus", "-": "minus", "*": "times", "//": "over", "min": "min", "max": "max"}
_TRUE = Struct("true")


class Goal(NamedTuple):
    """`kind` is premise, call, test, same, extend, fresh, binds, open or any, which tries every
    node of a sort. `written` is for messages."""

    kind: str
    name: str
    parts: tuple[Tree, ...]
    written: Tree = _TRUE
    context: Tree = EMPTY
    # Of an `open`: whether the node is a variable that the body cannot hold.
    is_fresh: bool = False
    # Of an `extend` or a `fresh`: whether nothing else in its clause fixes the variable.
    introduces: bool = False

    @property
    def key(self) -> tuple[str, int]:
        return self.name, len(self.parts)

    @property
    def is_a_gap(self) -> bool:
        return self.kind == "test" and getattr(self.written, "name", "") == LACKS

    @property
    def is_each(self) -> bool:
        return self.kind == "call" and self.name.startswith(helper_name(EACH))

    @property
    def new_name(self) -> Tree | None:
        """The variable that it makes, unless something else has fixed that."""
        position = {"extend": 2, "fresh": 0}.get(self.kind)
        return None if position is None else self.parts[position]

    def variables(self) -> list[Var]:
        return variables_in([self.context, *self.parts])


class Clause(NamedTuple):
    """`rule` is its name, which a helper lacks. `sorts` has those of the closed nodes in it.

    The last `contexts` parts of its judgement are contexts, as those of an Ott file are.
    """

    rule: str | None
    head: Goal
    goals: tuple[Goal, ...]
    file: str
    line: int
    sorts: tuple[tuple[Var, str], ...] = ()
    contexts: int = 0

    def error(self, message: str, where: Tree = _TRUE) -> RuleError:
        return RuleError(message, self.file, getattr(where, "line", 0) or self.line)

    def premises(self) -> list[Goal]:
        return [goal for goal in self.goals if goal.kind == "premise"]

    def pooled(self) -> list[Goal]:
        """The goals that the search takes one by one, and knows by their positions."""
        return [goal for goal in self.goals if goal.kind != "same"]

    def variables(self) -> list[Var]:
        return variables_in([v for goal in (self.head, *self.goals) for v in goal.variables()])


class Test(NamedTuple):
    """`kind` is not, once, findall, is, a comparison, or primitive. It needs its first `inputs`.

    A primitive has the name of its `predicate`, and `needs` the parts marked + in one of those.
    """

    kind: str
    parts: tuple[Tree, ...]
    inputs: int
    call: Goal | None = None
    operands: tuple[Tree, ...] = ()
    predicate: str = ""
    needs: tuple[str, ...] = ()

    def admits(self, known: Sequence[bool]) -> bool:
        missing = {position for position, is_known in enumerate(known) if not is_known}
        needs = self.needs or ("+" * self.inputs + "-" * (len(known) - self.inputs),)
        return any(all(roles[position] == "-" for position in missing) for roles in needs)


def variables_in(trees: Iterable[Tree]) -> list[Var]:
    return list(dict.fromkeys([variable for tree in trees for variable in variables(tree)]))


def written_name(variable: Var) -> str:
    return "_" if variable.name[1:].isdigit() and variable.name[0] == "_" else variable.name


def helper_name(name: str) -> str:
    return f"helper {name}"


class Normaliser:
    """`helpers` are the indicators that may be called. It gathers `clauses` and `tests`."""

    def __init__(self, helpers: Collection[str], opens_entries: bool) -> None:
        self.helpers, self.opens_entries = helpers, opens_entries
        self.clauses: list[Clause] = []
        self.tests: dict[str, Test] = {}
        self._count = 0
        self._at = Clause(None, Goal("call", "", ()), (), "", 0)

    def clause(
        self,
        rule: str | None,
        head: Struct,
        body: Tree,
        file: str,
        line: int,
        outputs: Sequence[Var] = (),
    ) -> Clause:
        """`outputs` are the variables of the head that have no value before the body."""
        outer, self._at = self._at, self._at._replace(rule=rule, file=file, line=line)
        call = Goal("call", helper_name(head.name), head.args, head)
        conclusion = self._premise(head) if rule else call
        written, goals = conjuncts(body), list[Goal]()
        inputs = [variable for variable in variables_in([head]) if variable not in outputs]
        for number, goal in enumerate(written):
            earlier = variables_in([*inputs, *written[:number]])
            goals += self._goals(goal, earlier, variables_in([*written[number + 1 :], *outputs]))
        clause, self._at = self._at._replace(head=conclusion, goals=tuple(goals)), outer
        return clause

    def _premise(self, written: Struct) -> Goal:
        context, claim = written.args
        if not isinstance(claim, Struct) or not isinstance(context, Var):
            raise self._at.error("a judgement reads `G |- Claim`, with a variable for G", written)
        return Goal("premise", claim.name, claim.args, written, context)

    def _goals(self, goal: Tree, earlier: list[Var], later: list[Var]) -> list[Goal]:
        if not isinstance(goal, Struct):
            raise self._at.error("a variable or a number cannot be a goal", goal)
        shared = [v for v in variables_in([goal]) if v in earlier or v in later]
        match goal.name, goal.args:
            case "|-", (_, _):
                return [self._premise(goal)]
            case "=" | "==", (left, right):
                return [Goal("same", "", (left, right), goal)]
            case "\\=" | "\\==", (_, _):
                return [self._negation(Struct("=", goal.args), shared, goal)]
            case "\\+", (inner,):
                return [self._negation(inner, shared, goal)]
            case "fail" | "false", ():
                return [Goal("same", "", (0, 1), goal)]
            case "once", (inner,):
                return [self._first(inner, shared, earlier, goal)]
            case "findall", (template, inner, result):
                inputs = [v for v in variables_in([template, inner]) if v in earlier]
                call = self._helper([*inputs, template], [inner], goal)
                return [self._test(Test("findall", (*inputs, result), len(inputs), call), goal)]
            case (";" | "->", (_, _)):
                outputs = [variable for variable in shared if variable not in earlier]
                return [self._helper(shared, self._branches(goal, earlier, later), goal, outputs)]
            case (name, (left, right)) if name == "is" or name in COMPARISONS:
                sides = [right] if name == "is" else [left, right]
                inputs = variables_in(map(self._arithmetic, sides))
                parts = (*inputs, left) if name == "is" else tuple(inputs)
                return [self._test(Test(name, parts, len(inputs), None, (left, right)), goal)]
        return self._call(goal)

    def _call(self, goal: Struct) -> list[Goal]:
        if goal.indicator in self.helpers:
            return [Goal("call", helper_name(goal.name), goal.args, goal)]
        match goal.name, goal.args:
            case "empty", (context,):
                return [Goal("same", "", (context, EMPTY), goal)]
            case "variable", (node,):
                return [self._primitive(goal, (node,), "is_variable", "+")]
            case "close", (node, variable, body):
                opening = Goal("open", "", (body, variable, node), goal, is_fresh=True)
                return [self._primitive(goal, (variable,), "is_closable", "+"), opening]
            case "fresh", (_, _):
                return [Goal("fresh", "", goal.args, goal)]
            case name, (_, _, _) if name == OPENS:
                return [Goal("open", "", goal.args, goal, is_fresh=True)]
            case "binds", (context, variable, entry) if self.opens_entries:
                body = Var(f"entry {self._next()}")
                opening = Goal("open", "", (body, variable, entry), goal, is_fresh=True)
                return [Goal("binds", "", (context, variable, body), goal), opening]
        if goal.indicator in BINDING:
            return [Goal(goal.name, "", goal.args, goal)]
        if goal.indicator in PRIMITIVES:
            return [self._primitive(goal, goal.args, *PRIMITIVES[goal.indicator])]
        if goal.name == "!":
            raise self._at.error("the cut `!` is outside the portable subset", goal)
        known = [
            name
            for name in [*self.helpers, *BINDING, *PRIMITIVES]
            if name[:2] == goal.name[:2] and " " not in name
        ]
        hint = "; a premise begins with `G |-`" if not goal.name.isidentifier() else ""
        if goal.name == "each":
            hint = "; it reads each(Element, List, Goal), with an element for each list"
        message = f"`{goal.indicator}` is not defined{hint or nearest(goal.indicator, known)}"
        raise self._at.error(message, goal)

    def closedness(self, body: Var) -> Goal:
        """The test that a binder's part does not use the bound name."""
        return self._primitive(Struct("closed", (body,)), (body,), "needs_no_opening", "+")

    def _primitive(
        self, written: Struct, parts: tuple[Tree, ...], predicate: str, *needs: str
    ) -> Goal:
        return self._test(Test("primitive", parts, 0, predicate=predicate, needs=needs), written)

    def _arithmetic(self, tree: Tree) -> Tree:
        if isinstance(tree, Struct):
            if tree.name not in OPERATORS or len(tree.args) != 2:
                raise self._at.error(f"`{tree.indicator}` is outside the portable arithmetic", tree)
            for operand in tree.args:
                self._arithmetic(operand)
        return tree

    def _branches(self, goal: Struct, earlier: list[Var], later: list[Var]) -> list[Tree]:
        first, other = goal.args if goal.name == ";" else (goal, None)
        if not (isinstance(first, Struct) and first.indicator == "->/2"):
            return list(goal.args)
        condition, then = first.args
        taken = conjunction([Struct("once", (condition,), goal.line), then])
        if other is None:
            return [taken]
        # What the condition would have bound is local to the negation.
        local = {v: Var(f"local {v.name}") for v in variables(condition) if v not in earlier}
        refused = Struct("\\+", (substituted(condition, local),), goal.line)
        return [taken, conjunction([refused, other])]

    def _first(self, inner: Tree, shared: list[Var], earlier: list[Var], written: Struct) -> Goal:
        inputs = [variable for variable in shared if variable in earlier]
        parts = [*inputs, *[variable for variable in shared if variable not in earlier]]
        call = self._helper(parts, [inner], written)
        if len(inputs) == len(parts):
            return call
        return self._test(Test("once", tuple(parts), len(inputs), call), written)

    def _negation(self, inner: Tree, shared: list[Var], written: Struct) -> Goal:
        call = self._helper(shared, [inner], written)
        return self._test(Test("not", tuple(shared), len(shared), call), written)

    def _next(self) -> int:
        self._count += 1
        return self._count

    def _helper(
        self,
        parts: Sequence[Tree],
        bodies: list[Tree],
        written: Struct,
        outputs: Sequence[Var] = (),
    ) -> Goal:
        head, at = Struct(f"for a construct {self._next()}", tuple(parts)), self._at
        self.clauses += [self.clause(None, head, b, at.file, at.line, outputs) for b in bodies]
        return Goal("call", helper_name(head.name), head.args, written)

    def _test(self, test: Test, written: Struct) -> Goal:
        self.tests[name := f"test {self._next()}"] = test
        return Goal("test", name, test.parts, written)


def substituted(tree: Tree, values: dict[Var, Tree] | dict[Var, Var]) -> Tree:
    if isinstance(tree, Struct):
        return Struct(tree.name, tuple([substituted(arg, values) for arg in tree.args]), tree.line)
    return values.get(tree, tree) if isinstance(tree, Var) else tree
