"""Rules, conjectures and helpers in one plain form: a head, and goals whose order does not matter.

A control construct becomes a helper of its own. What needs known inputs, such as a negation or
arithmetic, becomes a test, which waits for them.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from dotlog.core.input.errors import nearest
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import Struct, Tree, Var, conjunction, conjuncts, variables

# No rule file can spell this.
EMPTY = Struct("\\empty")
BINDING = ("extend/4", "binds/3", "open/3", "empty/1")
COMPARISONS = ("<", ">", "=<", ">=")
OPERATORS = {"+": "plus", "-": "minus", "*": "times", "//": "over", "min": "min", "max": "max"}
_TRUE = Struct("true")


class Goal(NamedTuple):
    """`kind` is premise, call, test, same, extend, binds, open or any, which tries every node of
    a sort. `written` is for messages."""

    kind: str
    name: str
    parts: tuple[Tree, ...]
    written: Tree = _TRUE
    context: Tree = EMPTY
    # Of an `open`: whether the node is a variable that the body cannot hold.
    is_fresh: bool = False

    @property
    def key(self) -> tuple[str, int]:
        return self.name, len(self.parts)

    def variables(self) -> list[Var]:
        return variables_in([self.context, *self.parts])


class Clause(NamedTuple):
    """`rule` is its name, which a helper lacks. `sorts` has those of the closed nodes in it."""

    rule: str | None
    head: Goal
    goals: tuple[Goal, ...]
    file: str
    line: int
    sorts: tuple[tuple[Var, str], ...] = ()

    def error(self, message: str, where: Tree = _TRUE) -> RuleError:
        return RuleError(message, self.file, getattr(where, "line", 0) or self.line)

    def premises(self) -> list[Goal]:
        return [one for one in self.goals if one.kind == "premise"]

    def variables(self) -> list[Var]:
        return variables_in([v for one in (self.head, *self.goals) for v in one.variables()])


class Test(NamedTuple):
    """`kind` is not, once, findall, variable, is or a comparison. It needs its first `inputs`."""

    kind: str
    parts: tuple[Tree, ...]
    inputs: int
    call: Goal | None = None
    operands: tuple[Tree, ...] = ()


def variables_in(trees: Iterable[Tree]) -> list[Var]:
    return list(dict.fromkeys([one for tree in trees for one in variables(tree)]))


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

    def clause(self, rule: str | None, head: Struct, body: Tree, file: str, line: int) -> Clause:
        outer, self._at = self._at, self._at._replace(rule=rule, file=file, line=line)
        own = self._premise(head) if rule else Goal("call", helper_name(head.name), head.args, head)
        written, goals = conjuncts(body), list[Goal]()
        for number, one in enumerate(written):
            earlier = variables_in([head, *written[:number]])
            goals += self._goals(one, earlier, variables_in(written[number + 1 :]))
        clause, self._at = self._at._replace(head=own, goals=tuple(goals)), outer
        return clause._replace(goals=tuple([_with_freshness(one, clause) for one in goals]))

    def _premise(self, written: Struct) -> Goal:
        context, claim = written.args
        if not isinstance(claim, Struct) or not isinstance(context, Var):
            raise self._at.error("a judgement reads `G |- Claim`, with a variable for G", written)
        return Goal("premise", claim.name, claim.args, written, context)

    def _goals(self, one: Tree, earlier: list[Var], later: list[Var]) -> list[Goal]:
        if not isinstance(one, Struct):
            raise self._at.error("a variable or a number cannot be a goal", one)
        own = variables_in([one])
        shared = [variable for variable in own if variable in earlier or variable in later]
        match one.name, one.args:
            case "|-", (_, _) if self._at.rule:
                return [self._premise(one)]
            case "|-", (_, _):
                message = "a premise cannot stand in a helper or a control construct; write a rule"
                raise self._at.error(message, one)
            case "=" | "==", (left, right):
                return [Goal("same", "", (left, right), one)]
            case "\\=" | "\\==", (_, _):
                return [self._negation(Struct("=", one.args), shared, one)]
            case "\\+", (inner,):
                return [self._negation(inner, shared, one)]
            case "fail" | "false", ():
                return [Goal("same", "", (0, 1), one)]
            case "once", (inner,):
                return [self._first(inner, shared, earlier, one)]
            case "findall", (template, inner, result):
                inputs = [v for v in variables_in([template, inner]) if v in earlier]
                call = self._helper([*inputs, template], [inner], one)
                return [self._test(Test("findall", (*inputs, result), len(inputs), call), one)]
            case (";" | "->", (_, _)):
                return [self._helper(shared, self._branches(one, earlier, later), one)]
            case (name, (left, right)) if name == "is" or name in COMPARISONS:
                sides = [right] if name == "is" else [left, right]
                inputs = variables_in(map(self._arithmetic, sides))
                parts = (*inputs, left) if name == "is" else tuple(inputs)
                return [self._test(Test(name, parts, len(inputs), None, (left, right)), one)]
        return self._call(one)

    def _call(self, one: Struct) -> list[Goal]:
        if one.indicator in self.helpers:
            return [Goal("call", helper_name(one.name), one.args, one)]
        match one.name, one.args:
            case "empty", (context,):
                return [Goal("same", "", (context, EMPTY), one)]
            case "variable", (node,):
                return [self._test(Test("variable", (node,), 1), one)]
            case "close", (node, variable, body):
                return [Goal("open", "", (body, variable, node), one, is_fresh=True)]
            case "binds", (context, variable, entry) if self.opens_entries:
                body = Var(f"entry {self._next()}")
                opening = Goal("open", "", (body, variable, entry), one, is_fresh=True)
                return [Goal("binds", "", (context, variable, body), one), opening]
        if one.indicator in BINDING:
            return [Goal(one.name, "", one.args, one)]
        if one.name == "!":
            raise self._at.error("the cut `!` is outside the portable subset", one)
        known = [name for name in [*self.helpers, *BINDING] if name[:2] == one.name[:2]]
        hint = "; a premise begins with `G |-`" if not one.name.isidentifier() else ""
        message = f"`{one.indicator}` is not defined{hint or nearest(one.indicator, known)}"
        raise self._at.error(message, one)

    def _arithmetic(self, tree: Tree) -> Tree:
        if isinstance(tree, Struct):
            if tree.name not in OPERATORS or len(tree.args) != 2:
                raise self._at.error(f"`{tree.indicator}` is outside the portable arithmetic", tree)
            for one in tree.args:
                self._arithmetic(one)
        return tree

    def _branches(self, one: Struct, earlier: list[Var], later: list[Var]) -> list[Tree]:
        first, other = one.args if one.name == ";" else (one, None)
        if not (isinstance(first, Struct) and first.indicator == "->/2"):
            return list(one.args)
        condition, then = first.args
        taken = conjunction([Struct("once", (condition,), one.line), then])
        if other is None:
            return [taken]
        # What the condition would have bound is local to the negation.
        local = {v: Var(f"local {v.name}") for v in variables(condition) if v not in earlier}
        refused = Struct("\\+", (substituted(condition, local),), one.line)
        return [taken, conjunction([refused, other])]

    def _first(self, inner: Tree, shared: list[Var], earlier: list[Var], written: Struct) -> Goal:
        inputs = [one for one in shared if one in earlier]
        parts = [*inputs, *[one for one in shared if one not in earlier]]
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

    def _helper(self, parts: Sequence[Tree], bodies: list[Tree], written: Struct) -> Goal:
        head, at = Struct(f"for a construct {self._next()}", tuple(parts)), self._at
        self.clauses += [self.clause(None, head, body, at.file, at.line) for body in bodies]
        return Goal("call", helper_name(head.name), head.args, written)

    def _test(self, test: Test, written: Struct) -> Goal:
        self.tests[name := f"test {self._next()}"] = test
        return Goal("test", name, test.parts, written)


def substituted(tree: Tree, values: dict[Var, Tree] | dict[Var, Var]) -> Tree:
    if isinstance(tree, Struct):
        return Struct(tree.name, tuple([substituted(one, values) for one in tree.args]), tree.line)
    return values.get(tree, tree) if isinstance(tree, Var) else tree


def _with_freshness(goal: Goal, clause: Clause) -> Goal:
    """A body cannot hold a fresh variable, unless it is only seen where that is in scope."""
    made = [one.parts[2] for one in clause.goals if one.kind == "extend"]
    if goal.kind != "open" or goal.parts[1] not in made:
        return goal
    inner = [one.parts[3] for one in clause.goals if one.kind == "extend"]
    claims = [one for one in (clause.head, *clause.premises()) if goal.parts[0] in one.variables()]
    is_fresh = not claims or any(one.context not in inner for one in claims)
    return goal._replace(is_fresh=goal.is_fresh or is_fresh)
