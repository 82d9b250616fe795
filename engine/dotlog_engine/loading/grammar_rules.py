"""Grammar rules, `Head --> Body`, which thread a state through their goals.

As in any Prolog, the head and each goal gain two last arguments, the state before and after, and
`{ Goal }` leaves the state alone. So does a primitive, which needs no braces. `state(S)` reads the
state, and `state(Old, New)` replaces it.
"""

from __future__ import annotations

from itertools import count

from dotlog_engine.errors import RuleError
from dotlog_engine.loading.primitives import LOGIC_PRIMITIVES, PRIMITIVES
from dotlog_engine.sources import Source
from dotlog_engine.trees import BRACES, Struct, Tree, Var, conjunction, conjuncts

# No rule file can spell a variable that begins so.
_STATE = "state "
_STATELESS = PRIMITIVES | LOGIC_PRIMITIVES | {"!/0"}


def as_clause(sentence: Tree, source: Source) -> Tree:
    if not isinstance(sentence, Struct) or sentence.indicator != "-->/2":
        return sentence
    head, body = sentence.args
    threading, line = _Threading(), sentence.line
    before = threading.new_state()
    body, after = threading.body(body, before)
    match head:
        case Struct("@", (name, Struct() as conclusion)):
            head = Struct("@", (name, _extended(conclusion, before, after)), line)
        case Struct():
            head = _extended(head, before, after)
        case _:
            raise RuleError("a clause's head must be an atom or a compound", source.name, line)
    return Struct(":-", (head, body), line)


def is_state(tree: Tree) -> bool:
    return isinstance(tree, Var) and tree.name.startswith(_STATE)


def _extended(goal: Struct, before: Tree, after: Tree) -> Struct:
    return Struct(goal.name, (*goal.args, before, after), goal.line)


class _Threading:
    def __init__(self) -> None:
        self._numbers = count()

    def new_state(self) -> Var:
        return Var(f"{_STATE}{next(self._numbers)}")

    def body(self, body: Tree, state: Var) -> tuple[Tree, Var]:
        """The plain goal, and the variable that holds the state after it."""
        if not isinstance(body, Struct):
            return body, state
        line = body.line
        match body.name, body.args:
            case "[]", ():
                return Struct("true"), state
            case name, (Struct("->", (_, _)) as goal,) if name == BRACES:
                # Else it would take a disjunction around the braces for its else.
                return Struct(",", (goal, Struct("true")), line), state
            case name, (goal,) if name == BRACES:
                return goal, state
            case "state", (current,):
                return Struct("=", (state, current), line), state
            case "state", (old, new):
                after = self.new_state()
                goals = Struct("=", (state, old), line), Struct("=", (after, new), line)
                return Struct(",", goals, line), after
            case "," | "->", (first, second):
                first, between = self.body(first, state)
                second, after = self.body(second, between)
                return Struct(body.name, (first, second), line), after
            case ";", (left, right):
                return self._either(left, right, state)
            case "once" | "quietly", (goal,):
                goal, after = self.body(goal, state)
                return Struct(body.name, (goal,), line), after
            case "\\+", (goal,):
                return Struct(body.name, (self.body(goal, state)[0],), line), state
            case "findall", (template, goal, found):
                return Struct(body.name, (template, self.body(goal, state)[0], found), line), state
        if body.indicator in _STATELESS:
            return body, state
        after = self.new_state()
        return _extended(body, state, after), after

    def _either(self, left: Tree, right: Tree, state: Var) -> tuple[Tree, Var]:
        arms = [self.body(left, state), self.body(right, state)]
        if all(after == state for _, after in arms):
            return Struct(";", tuple(goal for goal, _ in arms)), state
        joined = self.new_state()
        ended = [_ended(goal, Struct("=", (joined, after))) for goal, after in arms]
        return Struct(";", tuple(ended)), joined


def _ended(goal: Tree, last: Tree) -> Tree:
    """An arm of a disjunction with one more goal. An if-then-else stays one."""
    match goal:
        case Struct("->", (condition, then)):
            return Struct("->", (condition, _ended(then, last)), goal.line)
    return conjunction([*conjuncts(goal), last])
