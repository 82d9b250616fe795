"""The syntax trees of a rule file."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from dotlog_engine.terms import CONS, NIL

# The functor of a text in double quotes, whose one argument is an atom.
STRING = '"'
# That of `name{field: Value | Old}`, with the name, the list of fields and, in an update, `Old`.
RECORD = "{|}"
# That of `{ Goal }` in a grammar rule.
BRACES = "{}"
# The control constructs, and which of their arguments are goals.
GOAL_ARGUMENTS: dict[str, tuple[int, ...]] = {
    ",/2": (0, 1),
    ";/2": (0, 1),
    "->/2": (0, 1),
    "findall/3": (1,),
}
GOAL_ARGUMENTS |= dict.fromkeys(("\\+/1", "once/1", "quietly/1"), (0,))
_CONTROL_NAMES = {indicator.partition("/")[0] for indicator in GOAL_ARGUMENTS}


# Nothing changes a tree, but a frozen class takes three times as long to build.
@dataclass(slots=True, unsafe_hash=True)
class Var:
    name: str
    line: int = field(default=0, compare=False)

    def __reduce__(self) -> tuple[type[Var], tuple[str, int]]:
        return Var, (self.name, self.line)


@dataclass(slots=True, unsafe_hash=True)
class Struct:
    """A compound term or, with no arguments, an atom."""

    name: str
    args: tuple[Tree, ...] = ()
    line: int = field(default=0, compare=False)

    def __reduce__(self) -> tuple[type[Struct], tuple[str, tuple[Tree, ...], int]]:
        """Several times faster to unpickle than a dataclass's own state."""
        return Struct, (self.name, self.args, self.line)

    @property
    def indicator(self) -> str:
        return f"{self.name}/{len(self.args)}"


Tree: TypeAlias = Var | Struct | int
TRUE = Struct("true")


def list_tree(heads: list[Tree], tail: Tree | None = None) -> Tree:
    result = Struct(NIL) if tail is None else tail
    for head in reversed(heads):
        result = Struct(CONS, (head, result))
    return result


def list_items(tree: Tree) -> list[Tree]:
    items = []
    while isinstance(tree, Struct) and tree.indicator == f"{CONS}/2":
        first, tree = tree.args
        items.append(first)
    return items


def indicators(trees: Sequence[Tree]) -> list[str]:
    """Of those that read `name/2`, or `name//0` for a grammar rule, which has two more."""
    found = []
    for tree in trees:
        match tree:
            case Struct("/", (Struct(name, ()), int(arity))):
                found.append(f"{name}/{arity}")
            case Struct("//", (Struct(name, ()), int(arity))):
                found.append(f"{name}/{arity + 2}")
    return found


def goals_in(body: Tree) -> Iterator[Tree]:
    """What a body calls, inside its control constructs too."""
    pending = [body]
    while pending:
        goal = pending.pop()
        if not isinstance(goal, Struct) or goal.name not in _CONTROL_NAMES:
            yield goal
        elif positions := GOAL_ARGUMENTS.get(goal.indicator):
            pending += [goal.args[position] for position in reversed(positions)]
        else:
            yield goal


def map_goals(change: Callable[[Struct], Tree], body: Tree) -> Tree:
    if not isinstance(body, Struct):
        return body
    if body.name not in _CONTROL_NAMES or not (positions := GOAL_ARGUMENTS.get(body.indicator)):
        return change(body)
    arguments = list(body.args)
    for position in positions:
        arguments[position] = map_goals(change, arguments[position])
    return Struct(body.name, tuple(arguments), body.line)


def conjuncts(body: Tree) -> list[Tree]:
    if isinstance(body, Struct) and body.name == "," and len(body.args) == 2:
        return conjuncts(body.args[0]) + conjuncts(body.args[1])
    return [] if isinstance(body, Struct) and body.name == "true" and not body.args else [body]


def conjunction(goals: list[Tree]) -> Tree:
    if len(goals) < 2:
        return goals[0] if goals else TRUE
    return Struct(",", (goals[0], conjunction(goals[1:])))


def variables(tree: Tree) -> Iterator[Var]:
    if isinstance(tree, Var):
        yield tree
    elif isinstance(tree, Struct):
        for argument in tree.args:
            yield from variables(argument)


def has_string(tree: Tree) -> bool:
    return isinstance(tree, Struct) and (tree.name == STRING or any(map(has_string, tree.args)))
