"""Plans the clauses of files that ask for logic variables.

Such a predicate is a relation: it runs by unification, in any direction. What it calls is a
relation too, unless that is memoised or has a declared mode, and so stays on the ground path.
"""

from __future__ import annotations

from dotlog_engine.loading.program import Clause
from dotlog_engine.planning.dataflow import ARITHMETIC, Callees, ModeError
from dotlog_engine.planning.plan import Code, Relation
from dotlog_engine.trees import Struct, Tree, Var

_TRUE, _FAIL = ("true",), ("fail",)
_TESTS = {"=/2", "==/2", "var/1", "copy_term/2", "unify_with_occurs_check/2"}
_OPPOSITES = {"\\=/2": "=", "\\==/2": "==", "nonvar/1": "var"}


def plan_relation(callees: Callees, relation: Relation, clauses: list[Clause]) -> None:
    for clause in clauses:
        reading = _Reading(callees, clause)
        head = tuple([reading.term(argument) for argument in clause.head.args])
        body = reading.goal(clause.body)
        # A clause that makes one call can only go down its arguments; more may branch without end.
        is_counted = clause.head.indicator not in callees.program.uncounted
        if clause.source.extension or (reading.calls > 1 and is_counted):
            body = ("and", ("tick" if clause.source.extension else "pulse",), body)
        relation.clauses.append((head, body, len(reading.numbers)))


class _Reading:
    def __init__(self, callees: Callees, clause: Clause) -> None:
        self.callees, self.clause = callees, clause
        self.numbers: dict[str, int] = {}
        self.calls = 0

    def error(self, message: str) -> ModeError:
        return ModeError(message, self.clause, self.clause.line)

    def term(self, tree: Tree) -> Code:
        if isinstance(tree, Var):
            return [self.numbers.setdefault(tree.name, len(self.numbers))]
        if isinstance(tree, int):
            return tree
        if tree.indicator in self.callees.program.interned:
            raise self.error(f"`{tree.indicator}` is interned, so it is a constant to unification")
        return (tree.name, *map(self.term, tree.args)) if tree.args else tree.name

    def arithmetic(self, tree: Tree) -> Code:
        if not isinstance(tree, Struct):
            return self.term(tree)
        if tree.indicator not in ARITHMETIC:
            raise self.error(f"`{tree.indicator}` is outside the portable arithmetic")
        return (tree.name, *map(self.arithmetic, tree.args))

    def goal(self, goal: Tree) -> Code:
        assert isinstance(goal, Struct)
        read = self.goal
        match goal.name, goal.args:
            case "true" | "fail", ():
                return (goal.name,)
            case ",", (first, second):
                return "and", read(first), read(second)
            case ";", (Struct("->", (condition, then)), otherwise):
                return "if", read(condition), read(then), read(otherwise)
            case ";", (left, right):
                return "or", read(left), read(right)
            case "->", (condition, then):
                return "if", read(condition), read(then), _FAIL
            case "\\+", (condition,):
                return "if", read(condition), _FAIL, _TRUE
            case "once", (condition,):
                return "if", read(condition), _TRUE, _FAIL
            case "findall", (template, generator, result):
                return "findall", self.term(template), read(generator), self.term(result)
            case "is", (result, expression):
                return "is", self.term(result), self.arithmetic(expression)
            case "<" | ">" | "=<" | ">=", (left, right):
                return "compare", goal.name, self.arithmetic(left), self.arithmetic(right)
        arguments = tuple(map(self.term, goal.args))
        if goal.indicator in _TESTS:
            return goal.name, *arguments
        if goal.indicator in _OPPOSITES:
            return "if", (_OPPOSITES[goal.indicator], *arguments), _FAIL, _TRUE
        return self.call(goal, arguments)

    def call(self, goal: Struct, arguments: tuple[Code, ...]) -> Code:
        program = self.callees.program
        if goal.indicator not in program.clauses:
            raise self.error(f"`{goal.indicator}` cannot be called with logic variables")
        memo = program.memos.get(goal.indicator)
        modes = program.modes.get(goal.indicator)
        if (given := tuple(role == "+" for role in memo.roles) if memo else modes) is None:
            self.calls += 1
            return "call", self.callees.relation(goal.indicator).name, arguments
        sides = [
            tuple(part for part, known in zip(arguments, given, strict=True) if known == wanted)
            for wanted in (True, False)
        ]
        return "ground", self.callees.procedure(goal.indicator, given).name, *sides
