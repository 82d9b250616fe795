"""Follows the values through one clause, given which of its arguments are known."""

from __future__ import annotations

from itertools import count, islice
from typing import Protocol, TypeAlias

from dotlog_engine.loading.named_rules import SOLVER
from dotlog_engine.loading.primitives import PRIMITIVES
from dotlog_engine.loading.program import Clause, Program
from dotlog_engine.planning import plan
from dotlog_engine.planning.plan import FAIL, Operand, Slot, Step, Steps
from dotlog_engine.trees import TRUE, Struct, Tree, Var, conjuncts

ARITHMETIC = {"+/2", "-/2", "*/2", "///2", "max/2", "min/2"}
_BUILT_IN = PRIMITIVES | {"!/0"}
_FALSE = Struct("fail")
# By the name of each variable.
Values: TypeAlias = dict[str, Operand]


class ModeError(Exception):
    def __init__(self, message: str, clause: Clause, line: int) -> None:
        super().__init__(message)
        self.message, self.file, self.line = message, clause.source.name, line


class Callees(Protocol):
    program: Program

    def procedure(self, indicator: str, given: tuple[bool, ...]) -> plan.Procedure: ...
    def relation(self, indicator: str) -> plan.Relation: ...

    def doubt_bit(self, kind: str) -> int: ...


class ClauseFlow:
    def __init__(self, callees: Callees, clause: Clause) -> None:
        self.callees = callees
        self.clause = clause
        self.line = clause.line
        self.values: Values = {}
        self.steps: list[Step] = []
        self.slots = map(plan.slot, count())

    def case(self, given: tuple[bool, ...]) -> plan.Case | None:
        """The clause as steps, or None if it can have no effect."""
        arguments = list(zip(self.clause.head.args, given, strict=True))
        for pattern, slot in [(tree, next(self.slots)) for tree, known in arguments if known]:
            self.match(pattern, slot)
        self.goal(self.clause.body)
        if FAIL in self.steps:
            # A clause that is written to fail is there for the doubts that it records on its way.
            meant = conjuncts(self.clause.body)[-1:] == [_FALSE] or plan.COMMIT in self.steps
            return plan.Case(tuple(self.steps), (0,) * given.count(False)) if meant else None
        self.line = self.clause.line
        results = tuple(self.build(tree) for tree, known in arguments if not known)
        return plan.Case(tuple(self.steps), results)

    def error(self, message: str) -> ModeError:
        return ModeError(message, self.clause, self.line)

    def known(self, tree: Tree) -> bool:
        if isinstance(tree, Var):
            return tree.name in self.values
        return isinstance(tree, int) or all(map(self.known, tree.args))

    def match(self, pattern: Tree, subject: Operand) -> None:
        if isinstance(pattern, Var) and pattern.name not in self.values:
            self.values[pattern.name] = subject
        elif not (isinstance(pattern, Struct) and pattern.args):
            self.steps.append(plan.Test("==", subject, self.build(pattern)))
        elif isinstance(subject, Slot):
            parts = tuple(islice(self.slots, len(pattern.args)))
            self.steps.append(plan.Match(subject, pattern.name, parts))
            for argument, part in zip(pattern.args, parts, strict=True):
                self.match(argument, part)
        else:
            self.steps.append(FAIL)

    def build(self, tree: Tree) -> Operand:
        if isinstance(tree, Var):
            if tree.name not in self.values:
                name = "_" if tree.name[1:].isdigit() and tree.name[0] == "_" else tree.name
                name = name.partition("} ")[0] + "}" if "{" in name else name
                raise self.error(f"nothing gives `{name}` a value before it is needed")
            return self.values[tree.name]
        if isinstance(tree, int):
            return tree
        if not tree.args:
            return tree.name
        parts = tuple([self.build(argument) for argument in tree.args])
        target = next(self.slots)
        self.steps.append(plan.Build(target, tree.name, parts))
        return target

    def arithmetic(self, tree: Tree) -> plan.Arithmetic:
        value: plan.Arithmetic
        if not isinstance(tree, Struct):
            value = self.build(tree)
        elif tree.indicator not in ARITHMETIC:
            raise self.error(f"`{tree.indicator}` is outside the portable arithmetic")
        else:
            value = (tree.name, self.arithmetic(tree.args[0]), self.arithmetic(tree.args[1]))
        if not self.clause.source.extension:
            return value
        # An extension may compute with anything, and must then fail alike on both hosts.
        if isinstance(value, tuple):
            self.steps += [plan.Test("\\==", value[2], 0)] if value[0] == "//" else []
            self.steps.append(plan.Assign(result := next(self.slots), value))
            value = result
        self.steps.append(plan.Primitive("small_number", (value,)))
        return value

    def goal(self, goal: Tree) -> None:
        if FAIL in self.steps:
            return
        if not isinstance(goal, Struct):
            raise self.error("calling a variable or a number is outside the portable subset")
        self.line = goal.line or self.line
        is_done = goal.indicator in _BUILT_IN and (
            self.control(goal) or self.comparison(goal) or self.primitive(goal)
        )
        if not is_done:
            self.call(goal)

    def control(self, goal: Struct) -> bool:
        match goal.name, goal.args:
            case ",", (first, second):
                self.goal(first)
                self.goal(second)
            case ";", (Struct("->", (condition, then)), otherwise):
                self.branch(condition, then, otherwise)
            case "->", (condition, then):
                self.branch(condition, then, _FALSE)
            case "\\+", (condition,):
                self.branch(condition, _FALSE, TRUE)
            case "once" | "quietly", (condition,):
                self.branch(condition, TRUE, _FALSE, quiet=goal.name == "quietly")
            case ";", (left, right):
                self.fork(plan.Choice(*self.join(self.aside(left), self.aside(right))))
            case "!", ():
                self.steps.append(plan.COMMIT)
            case "findall", (template, generator, result):
                self.collect(template, generator, result)
            case _:
                return False
        return True

    def comparison(self, goal: Struct) -> bool:
        match goal.name, goal.args:
            case "=", (left, right):
                pattern, value = (right, left) if self.is_value(left, right) else (left, right)
                self.match(pattern, self.build(value))
            case "\\=", (left, right):
                self.branch(Struct("=", (left, right)), _FALSE, TRUE)
            case "==" | "\\==", (left, right):
                self.steps.append(plan.Test(goal.name, self.build(left), self.build(right)))
            case "<" | ">" | "=<" | ">=", (left, right):
                sides = self.arithmetic(left), self.arithmetic(right)
                self.steps.append(plan.Test(goal.name, *sides))
            case "is", (result, expression):
                target = next(self.slots)
                self.steps.append(plan.Assign(target, self.arithmetic(expression)))
                self.match(result, target)
            case _:
                return False
        return True

    def is_value(self, left: Tree, right: Tree) -> bool:
        return self.known(left) and (isinstance(left, Var) or not self.known(right))

    def constant(self, goal: Tree) -> bool | None:
        """The truth of a goal that is settled before the program runs."""
        match goal:
            case Struct("true" | "fail", ()):
                return goal.name == "true"
            case Struct("known", (tree,)):
                return self.known(tree)
            case Struct("has_rule", (Struct(name, ()),)):
                return name in self.callees.program.rules
        return None

    def primitive(self, goal: Struct) -> bool:
        if (truth := self.constant(goal)) is not None:
            self.steps += [] if truth else [FAIL]
            return True
        match goal.name, goal.args:
            case "within", (Struct(kind, ()), amount):
                inputs = (self.callees.doubt_bit(kind), kind, self.build(amount))
                self.steps.append(plan.Primitive("within", inputs))
            case "doubt" | "doubted", (Struct(kind, ()),):
                self.steps.append(plan.Primitive(goal.name, (self.callees.doubt_bit(kind),)))
            case "rank", (kind, value, number):
                target = next(self.slots)
                self.steps.append(
                    plan.Primitive("rank", (self.build(kind), self.build(value)), (target,))
                )
                self.match(number, target)
            case "given" | "noted", (question, answer) if not self.clause.source.extension:
                target = next(self.slots)
                self.steps.append(plan.Primitive(goal.name, (self.build(question),), (target,)))
                self.match(answer, target)
            case ("note", (_, _)) | ("small_number", (_,)) if not self.clause.source.extension:
                self.steps.append(plan.Primitive(goal.name, tuple(map(self.build, goal.args))))
            case _:
                return False
        return True

    def call(self, goal: Struct) -> None:
        program = self.callees.program
        if goal.indicator not in program.clauses and " " not in goal.name:
            raise self.error(f"`{goal.indicator}` is neither defined nor a portable primitive")
        if self.clause.source.extension:
            # Nothing says that an extension ends, so each of its calls is a step.
            self.steps.append(plan.Primitive("tick", ()))
        if self.clause.optional and self.clause.source.extension:
            self.guess_parts(goal)
        memo = program.memos.get(goal.indicator)
        given = program.judgements.get(goal.indicator) or map(self.known, goal.args)
        roles = memo.roles if memo else ["+" if is_input else "-" for is_input in given]
        arguments = list(zip(goal.args, roles, strict=True))
        inputs = tuple(self.build(tree) for tree, role in arguments if role == "+")
        keys = [tree for tree, role in arguments if role == "index" and self.known(tree)]
        index = self.build(keys[0]) if keys else None
        procedure = self.callees.procedure(goal.indicator, tuple(role == "+" for role in roles))
        patterns = [tree for tree, role in arguments if role != "+"]
        outputs = tuple(islice(self.slots, len(patterns)))
        self.steps.append(plan.Call(procedure, inputs, outputs, index))
        for pattern, output in zip(patterns, outputs, strict=True):
            if pattern not in keys:
                self.match(pattern, output)

    def guess_parts(self, goal: Struct) -> None:
        """Where a premise has no known side, ask `guess/5` for the parts of its last one."""
        sides = goal.args[2:-1]
        if not goal.name.startswith("premise ") or any(map(self.known, sides)):
            return
        side = sides[-1]
        if isinstance(side, Struct) and any(map(self.known, side.args)):
            for position, part in enumerate(side.args, 1):
                if not self.known(part):
                    self.call(Struct("guess", (SOLVER, Struct(side.name), position, part)))

    def aside(self, *goals: Tree) -> tuple[list[list[Step]], Values]:
        """Follow `goals` without keeping their effect: the steps of each, and the values."""
        outer = self.steps, self.values
        self.values = dict(self.values)
        parts: list[list[Step]] = []
        for goal in goals:
            self.steps = [FAIL] if parts and FAIL in parts[-1] else []
            self.goal(goal)
            parts.append(self.steps)
        values = self.values
        self.steps, self.values = outer
        return parts, values

    def join(self, *arms: tuple[list[list[Step]], Values]) -> list[Steps]:
        """End each arm by putting what all of them bind into common slots."""
        live = [(parts[-1], values) for parts, values in arms if FAIL not in parts[-1]]
        for variable in list(live[0][1]) if live else []:
            if variable not in self.values and all(variable in values for _, values in live):
                self.values[variable] = common = next(self.slots)
                for steps, values in live:
                    steps.append(plan.Assign(common, values[variable]))
        return [tuple(steps) for parts, _ in arms for steps in parts]

    def fork(self, step: plan.Choice | plan.Branch) -> None:
        arms = (
            (step.left, step.right)
            if isinstance(step, plan.Choice)
            else (step.then, step.otherwise)
        )
        self.steps += [step, FAIL] if all(FAIL in arm for arm in arms) else [step]

    def branch(self, condition: Tree, then: Tree, otherwise: Tree, quiet: bool = False) -> None:
        if (truth := self.constant(condition)) is not None:
            self.goal(then if truth else otherwise)
            return
        tested, taken, other = self.join(self.aside(condition, then), self.aside(otherwise))
        self.fork(plan.Branch(tested, taken, other, quiet))

    def collect(self, template: Tree, generator: Tree, result: Tree) -> None:
        item = Var(f"item {next(self.slots).number}")
        (steps,), values = self.aside(Struct(",", (generator, Struct("=", (item, template)))))
        target = next(self.slots)
        self.steps.append(plan.Collect(tuple(steps), values.get(item.name, 0), target))
        self.match(result, target)
