"""The form that both hosts compile: clauses whose data flow is fixed.

Every value is ground, so unification has become matching, building and comparing. Only relations,
the predicates with logic variables, keep the form of their clauses.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeAlias

from dotlog_engine.loading.program import Memo


@dataclass(slots=True, eq=False, repr=False)
class Slot:
    """There is one for each number, so comparing and hashing cost nothing. Get it from `slot`."""

    number: int


slot = cache(Slot)


Operand: TypeAlias = Slot | str | int
Arithmetic: TypeAlias = "Operand | tuple[str, Arithmetic, Arithmetic]"


@dataclass(slots=True, eq=False, repr=False)
class Match:
    subject: Slot
    functor: str
    parts: tuple[Slot, ...]


@dataclass(slots=True, eq=False, repr=False)
class Build:
    target: Slot
    functor: str
    parts: tuple[Operand, ...]


@dataclass(slots=True, eq=False, repr=False)
class Assign:
    target: Slot
    value: Arithmetic


@dataclass(slots=True, eq=False, repr=False)
class Test:
    operator: str
    left: Arithmetic
    right: Arithmetic


@dataclass(slots=True, eq=False, repr=False)
class Call:
    procedure: Procedure
    inputs: tuple[Operand, ...]
    outputs: tuple[Slot, ...]
    index: Operand | None = None


@dataclass(slots=True, eq=False, repr=False)
class Primitive:
    name: str
    inputs: tuple[Operand, ...]
    outputs: tuple[Slot, ...] = ()


@dataclass(slots=True, eq=False, repr=False)
class Branch:
    """The first proof of `condition` and then `then`, or else `otherwise`."""

    condition: Steps
    then: Steps
    otherwise: Steps
    quiet: bool = False


@dataclass(slots=True, eq=False, repr=False)
class Choice:
    left: Steps
    right: Steps


@dataclass(slots=True, eq=False, repr=False)
class Collect:
    steps: Steps
    item: Operand
    target: Slot


Step: TypeAlias = Match | Build | Assign | Test | Call | Primitive | Branch | Choice | Collect
Steps: TypeAlias = tuple[Step, ...]
FAIL = Test("==", 0, 1)
# No other proof of the steps before it, and no later case, is tried. It is never inside a branch.
COMMIT = Primitive("!", ())


@dataclass(slots=True, eq=False, repr=False)
class Case:
    steps: Steps
    results: tuple[Operand, ...]

    @property
    def committed_steps(self) -> Steps:
        """Those that may give more than one answer."""
        return self.steps[self.steps.index(COMMIT) :] if COMMIT in self.steps else self.steps


@dataclass(slots=True, eq=False, repr=False)
class Procedure:
    """A predicate in one mode. Its inputs are the slots 0, 1, …"""

    name: str
    inputs: int
    outputs: int
    memo: Memo | None
    cases: list[Case] = field(default_factory=list)
    # At most one answer, so a host needs no choice point or generator.
    single: bool = True
    # In place of cases: the relation that answers, and which of its arguments are the inputs.
    relation: tuple[str, tuple[bool, ...]] | None = None

    @property
    def output_roles(self) -> list[str]:
        return [role for role in self.memo.roles if role != "+"] if self.memo else []


# A goal or a term of a relation, as plain data. A compound is a tuple that begins with its name,
# and a variable is a list that holds its number.
Code: TypeAlias = Any


@dataclass(slots=True, eq=False, repr=False)
class Relation:
    """Each clause is its head's arguments, its body, and how many variables it has."""

    name: str
    arity: int
    clauses: list[tuple[tuple[Code, ...], Code, int]] = field(default_factory=list)


@dataclass(slots=True)
class Plan:
    procedures: list[Procedure]
    relations: list[Relation]
    entries: dict[str, Procedure]
    interned: set[str]
    doubts: list[str]


def is_single(steps: Steps) -> bool:
    for step in steps:
        match step:
            case Call() if not step.procedure.single:
                return False
            case Choice():
                return False
            case Branch() if not (is_single(step.then) and is_single(step.otherwise)):
                return False
    return True


def written(steps: Steps) -> list[Slot]:
    """The slots that hold a value once `steps` have run."""
    slots: list[Slot] = []
    for step in steps:
        match step:
            case Match():
                slots += step.parts
            case Build() | Assign() | Collect():
                slots.append(step.target)
            case Call() | Primitive():
                slots += step.outputs
            case Branch():
                slots += _in_both(step.condition + step.then, step.otherwise)
            case Choice():
                slots += _in_both(step.left, step.right)
    return slots


def _in_both(left: Steps, right: Steps) -> list[Slot]:
    if FAIL in left or FAIL in right:
        return written(right if FAIL in left else left)
    other = set(written(right))
    return [common for common in written(left) if common in other]
