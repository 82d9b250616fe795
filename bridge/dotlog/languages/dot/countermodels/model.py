"""A countermodel that the evaluator (rules/dot/models/evaluator.pl) has accepted."""

import time
from contextlib import closing
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.running.hosts import program_for
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import bindings_of
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget, slices
from dotlog_engine.terms import Term, Value, elements, make, make_list

_SENTENCES = {
    "empty": "v{} is not in Bot, which is empty",
    "field": "v{}.{} = v{}",
    "no_field": "v{} has no field `{}`",
    "no_member": "v{} has no type member `{}`",
    "missing": "v{}.{} lacks v{}, which is in the lower bound",
    "surplus": "v{}.{} holds v{}, which is outside the upper bound",
    "no_function": "v{} is no function",
    "call": "v{} applied to v{} gives v{}",
    "not_in": "v{} is not in v{}.{}",
    "differs": "v{} is not v{}",
    "no_path": "v{} is not in a type whose path leads nowhere",
}


class Countermodel:
    """Values v0, v1, ... with fields, member sets and calls. Raises InputError if it is none."""

    def __init__(
        self, written: Any, names: Names, claim: Term, engine: str, budget: Budget | None = None
    ) -> None:
        model = _model_term(written, names)
        self.values: list[dict[str, Any]] = written["values"]
        self.variables: dict[str, int] = written["variables"]
        # The later items of a file add to its scope, and rename the variables that they shadow.
        self._names, self._context, self._claim = names, names.scope.context, claim
        self._held = [self.variables[names.of(binding)] for binding in bindings_of(self._context)]
        started = time.monotonic()
        program = program_for(names.scope.calculus, "models", engine)
        if budget:
            budget.deadline += time.monotonic() - started
        with closing(program.start("refutes", [model, names.scope.context, claim], {})) as run:
            try:
                budget = budget or Budget(strategy("checking_seconds"))
                (finding,) = next(filter(None, slices(run, budget)))
            except OutOfBudget:
                if budget:
                    raise
                raise InputError("the model is too large to check") from None
        self.refutes = names.text(claim)
        self.reasons = _reasons(finding, claim, names)

    def to_json(self) -> dict[str, Any]:
        return {
            "refutes": self.refutes,
            "values": self.values,
            "variables": self.variables,
            "reasons": self.reasons,
        }

    def __str__(self) -> str:
        lines = [f"countermodel, with the values {_set(range(len(self.values)))}:"]
        for number, value in enumerate(self.values):
            variables = [name for name, held in self.variables.items() if held == number]
            owners = variables or [f"v{number}"]
            facts = [" = ".join([*variables, f"v{number}"])] if variables else []
            facts += [f"{owners[0]}.{label} = v{held}" for label, held in value["fields"].items()]
            facts += [
                f"{owners[0]}.{label} = {_set(held)}" for label, held in value["members"].items()
            ]
            if value["calls"] is not None:
                calls = ", ".join(f"v{given} to v{result}" for given, result in value["calls"])
                facts.append(f"v{number} is a function" + (f" from {calls}" if calls else ""))
            lines += ["  " + "; ".join(facts)] if facts else []
        return "\n".join([*lines, "  " + "; ".join(self.reasons)])


def _set(values: Any) -> str:
    return "{" + ", ".join(f"v{value}" for value in values) + "}"


def _reasons(finding: Value, claim: Term, names: Names) -> list[str]:
    left, right = [names.text(side) for side in claim.args]
    match finding:
        case "undefined":
            return [f"{left} leads to no value"]
        case Term("outside", (value, why)):
            start = (
                f"v{value} is in {left} but" if claim.functor == "<:" else f"{left} = v{value} is"
            )
            causes = [_SENTENCES[cause.functor].format(*cause.args) for cause in elements(why)]
            return [f"{start} not in {right}", *causes]
        case Term("unsatisfied", (variable,)):
            raise InputError(f"in the model `{names.text(variable)}` does not have its type")
    raise InputError("the judgement holds in the model")


def _model_term(written: Any, names: Names) -> Term:
    try:
        size = len(written["values"])

        def value(number: Any) -> int:
            if type(number) is not int or not 0 <= number < size:
                raise ValueError(number)
            return number

        facts = [
            make("is", make("var", binding), value(written["variables"][names.of(binding)]))
            for binding in bindings_of(names.scope.context)
        ]
        for owner, entry in enumerate(written["values"]):
            facts += [make("has", owner, a, value(held)) for a, held in entry["fields"].items()]
            for label, held in entry["members"].items():
                facts.append(make("set", owner, label, make_list([value(v) for v in held])))
            if entry["calls"] is not None:
                pairs = [make("-", value(given), value(result)) for given, result in entry["calls"]]
                facts.append(make("calls", owner, make_list(pairs)))
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError("the countermodel is malformed") from None
    return make("model", make_list(range(size)), make_list(facts))
