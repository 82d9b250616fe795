"""Asks clingo for a small countermodel, in universes of one value, then two, and so on."""

import time
from typing import Any

from dotlog.core.input.errors import InputError, InternalError
from dotlog.core.input.resources import read_data
from dotlog.languages.dot.countermodels.model import Countermodel
from dotlog.languages.dot.environments.core import subterms
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import bindings_of
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value

_LARGEST = strategy("largest_instance")
_BINDS = {"all": 1, "mu": 0}


class _TooLarge(Exception):
    pass


class _Instance:
    """The facts for rules/dot/models/semantics.lp: each type, under each choice of bound values."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.facts = [f"value(0..{size - 1})."]
        self.labels: dict[str, int] = {}
        self._numbers: dict[tuple[Value, tuple[int, ...]], int] = {}
        self._dangling: dict[Value, tuple[int, ...]] = {}
        self._weight = 0

    def add(self, core: Value, self_variable: int | None = None) -> int:
        for part in subterms(core):
            if part not in self._dangling:
                self._dangling[part] = self._indices(part)
        return self._number(core, () if self_variable is None else (-self_variable,))

    def _indices(self, part: Term) -> tuple[int, ...]:
        if part.functor == "bound":
            return part.args
        found: set[int] = set()
        for position, child in enumerate(part.args):
            shift = int(_BINDS.get(part.functor) == position)
            found |= {index - shift for index in self._dangling.get(child, ()) if index >= shift}
        return tuple(sorted(found))

    def _number(self, core: Value, values: tuple[int, ...]) -> int:
        """`values` are for the binders, innermost first; a negative one is a variable."""
        key = core, tuple([values[index] for index in self._dangling.get(core, ())])
        if key not in self._numbers:
            number = self._numbers[key] = len(self._numbers)
            self._weight += self.size ** (
                3 if isinstance(core, Term) and core.functor == "all" else 2
            )
            if self._weight > _LARGEST["ground_rules"] or len(self.facts) > _LARGEST["facts"]:
                raise _TooLarge
            self.facts.append(self._fact(number, core, values))
        return self._numbers[key]

    def _fact(self, number: int, core: Value, values: tuple[int, ...]) -> str:
        match core:
            case Term("var", (binding,)):
                return f"path({number},variable({binding.args[1]}))."
            case Term("bound", (index,)):
                value = values[index]
                return (
                    f"path({number},{f'variable({-value})' if value < 0 else f'value({value})'})."
                )
            case Term("all" | "mu" as functor, (*parameter, body)):
                for value in range(self.size):
                    self.facts.append(
                        f"body({number},{value},{self._number(body, (value, *values))})."
                    )
                form = f"all({self._number(parameter[0], values)})" if parameter else functor
                return f"type({number},{form})."
            case Term(functor, arguments):
                label = {"fld": 0, "typ": 0, "sel": 1, "get": 1}.get(functor)
                parts = [
                    self.labels.setdefault(part, len(self.labels))
                    if position == label
                    else self._number(part, values)
                    for position, part in enumerate(arguments)
                ]
                sort = "path" if functor == "get" else "type"
                return f"{sort}({number},{functor}({','.join(map(str, parts))}))."
        return f"type({number},{core})."


def find_countermodel(
    names: Names, claim: Term, sizes: range, seconds: float, engine: str
) -> Countermodel | None:
    deadline = time.monotonic() + seconds
    bindings = bindings_of(names.scope.context)
    for size in sizes if len(bindings) <= _LARGEST["variables"] else ():
        instance = _Instance(size)
        try:
            for number, binding in enumerate(bindings, 1):
                declared = instance.add(binding.args[2], number)
                instance.facts.append(f"variable({number}). declared({number},{declared}).")
            left, right = [instance.add(side) for side in claim.args]
        except _TooLarge:
            return None
        instance.facts.append(f"{'sub' if claim.functor == '<:' else 'typing'}({left},{right}).")
        if (atoms := _solve(instance.facts, deadline)) is not None:
            written = _written(atoms, instance, [names.of(binding) for binding in bindings])
            try:
                budget = Budget(max(deadline - time.monotonic(), strategy("grace_seconds")))
                return Countermodel(written, names, claim, engine, budget)
            except OutOfBudget:
                return None
            except InputError as error:
                raise InternalError(f"the evaluator rejected a countermodel: {error}") from error
        if time.monotonic() > deadline:
            break
    return None


def _solve(facts: list[str], deadline: float) -> list[tuple[Any, ...]] | None:
    import clingo

    control = clingo.Control(["--heuristic=Domain"], logger=lambda _code, _message: None)
    control.add("base", [], read_data("rules", "dot", "models", "semantics.lp") + "\n".join(facts))
    control.ground([("base", [])])
    with control.solve(yield_=True, async_=True) as handle:
        handle.resume()
        # Waiting in short turns lets Ctrl-C through.
        while not handle.wait(0.02):
            if time.monotonic() > deadline:
                return None
        if (model := handle.model()) is None:
            return None
        symbols = model.symbols(shown=True)
        return sorted((atom.name, *[part.number for part in atom.arguments]) for atom in symbols)


def _written(
    atoms: list[tuple[Any, ...]], instance: _Instance, variables: list[str]
) -> dict[str, Any]:
    labels = list(instance.labels)
    values: list[dict[str, Any]] = [
        {"fields": {}, "members": {}, "calls": None} for _ in range(instance.size)
    ]
    held: dict[str, int] = {}
    for atom in atoms:
        match atom:
            case ("holds", variable, value):
                held[variables[variable - 1]] = value
            case ("field", owner, label, value):
                values[owner]["fields"][labels[label]] = value
            case ("defines", owner, label):
                values[owner]["members"][labels[label]] = []
            case ("element", owner, label, value):
                values[owner]["members"][labels[label]].append(value)
            case ("function", owner):
                values[owner]["calls"] = []
            case ("returns", owner, argument, result):
                values[owner]["calls"].append([argument, result])
    return {"values": values, "variables": held}
