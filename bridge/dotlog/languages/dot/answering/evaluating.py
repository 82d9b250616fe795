"""Reduces terms and looks paths up, in the store that `def` items build (rules/dot/reduction)."""

from collections.abc import Container
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.evaluations import Evaluation, Step
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.deciding.completing import complete
from dotlog.languages.dot.deciding.judging import judge
from dotlog.languages.dot.environments.core import functor_of, is_path, replaced, subterms
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import EMPTY, Scope, bindings_of, extended, unused_name
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.searching.solver import Solver
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, elements, make

COMPUTES = "holds a term that is neither a path nor a value"
_CAUSES = {
    "unknown": "`{}` is assumed, and has no value",
    "no_field": "`{}` has no field `{}`",
    "no_function": "`{}` is not a function",
    "computes": "`{}` " + COMPUTES,
}


def _is_about(entry: Value, bindings: Container[Value]) -> bool:
    first = entry.args[0] if isinstance(entry, Term) and len(entry.args) > 1 else None
    return isinstance(first, Term) and first.functor == "var" and first.args[0] in bindings


class Machine:
    """A store, filled with those definitions of a scope that a term needs."""

    def __init__(self, solver: Solver, problem: Problem, fuel: int) -> None:
        if isinstance(fuel, bool) or not isinstance(fuel, int) or fuel < 1:
            raise InputError("`fuel` must be a whole number, 1 or more")
        self.solver, self.fuel = solver, min(fuel, 2**55)
        self.store: Value = EMPTY
        self.names = Names(Scope(solver.scope.calculus), [*problem.hints, *solver.scope.hints])
        self._places: dict[Value, Value] = {}
        self._taken = set(solver.scope.names.values())
        self._named: set[Value] = set()

    def _needed(self, term: Value) -> list[Term]:
        scope = self.solver.scope
        wanted = {part.args[0] for part in subterms(term) if part.functor == "var"}
        for binding in reversed(bindings := bindings_of(scope.context)):
            if binding in wanted and binding in scope.definitions:
                wanted |= {
                    p.args[0] for p in subterms(scope.definitions[binding]) if p.functor == "var"
                }
        return [binding for binding in bindings if binding in wanted]

    def load(self, term: Value) -> Term | None:
        """The end of the first definition that gives no value, if there is one."""
        scope = self.solver.scope
        for binding in self._needed(term):
            value: Value = "assumed"
            if binding in scope.definitions:
                ending = self.ending("reduce", self.placed(scope.definitions[binding]))
                if ending.args[0] != "value":
                    return ending
                _, self.store, value, _ = ending.args
            if not is_path(value):
                self.store = extended(self.store, value)
                self.names.name(self.store, scope.names[binding], exactly=True)
                self._named.add(self.store)
                value = make("var", self.store)
            elif (
                isinstance(value, Term)
                and value.functor == "var"
                and value.args[0] not in self._named
            ):
                self.names.name(value.args[0], scope.names[binding], exactly=True)
                self._named.add(value.args[0])
            self._places[make("var", binding)] = value
        return None

    def placed(self, term: Value) -> Value:
        return replaced(term, self._places)

    def events(self, entry: str, term: Value, trace: bool) -> list[Term]:
        inputs = [
            self.store,
            term,
            self.fuel,
            *(["trace" if trace else "quiet"] if entry == "reduce" else []),
        ]
        return [event for (event,) in self.solver.solutions(entry, inputs, part="reduction")]

    def ending(self, entry: str, term: Value) -> Term:
        try:
            return self.events(entry, term, trace=False)[-1]
        except OutOfBudget as stop:
            return make("end", make("budget", stop.resource), self.store, term, 0)

    def name_store(self, store: Value) -> None:
        for binding in bindings_of(store):
            if binding not in self._named:
                value = binding.args[2]
                wanted = self.names.hint(make("value", value)) or (
                    "f" if functor_of(value) == "fun" else "o"
                )
                name = unused_name(wanted, self._taken, len(self._taken))
                self._taken.add(self.names.name(binding, name, exactly=True))
                self._named.add(binding)

    def reachable(self, term: Value, store: Value) -> dict[str, str]:
        """The part of the store that the term leads to, newest first."""
        found: dict[Term, None] = {}
        pending = [term]
        while pending:
            for part in subterms(pending.pop()):
                if part.functor == "var" and part.args[0] not in found:
                    found[part.args[0]] = None
                    pending.append(part.args[0].args[2])
        # A rule file may note in the store what became of a value, as an assignment does.
        notes = bindings_of(store) if self.solver.scope.calculus.added else []
        found |= {note: None for note in notes if _is_about(note.args[2], found)}
        stored = sorted((b for b in found if b.args[2] != "assumed"), key=lambda b: -b.args[1])
        return {self.names.of(binding): self.names.text(binding.args[2]) for binding in stored}

    def steps(self, entry: str, term: Value) -> list[Step]:
        self.solver = Solver(self.solver.scope, self.solver.options)
        text, steps = self.names.text, []
        try:
            events = self.events(entry, term, trace=True)[:-1]
        except OutOfBudget:
            return []
        for event in events:
            *within, rule = elements(event.args[0])
            if event.functor == "step":
                steps.append(Step(rule, text(event.args[2]), tuple(within)))
            else:
                result = event.args[2]
                shown = "stuck" if result.functor == "stuck" else text(result)
                steps.append(Step(rule, f"{text(event.args[1])} gives {shown}"))
        return steps

    def cause(self, outcome: Any) -> tuple[str, str | None, str | None]:
        text = self.names.text
        match outcome:
            case "out_of_fuel":
                return "out-of-fuel", f"{self.fuel} steps were not enough; raise --fuel", None
            case Term("budget", (resource,)):
                return "out-of-fuel", budget_reason(resource, self.solver.options), None
            case Term("cycle", (path,)):
                return "cycle", f"looking up `{text(path)}` needs `{text(path)}` again", None
            case Term("stuck", (where, Term(kind, (subject, *label)))):
                return "stuck", _CAUSES[kind].format(text(subject), *label), text(where)
            case Term("stuck", (where, _)):
                return "stuck", "no rule applies", text(where)
        return "value", None, None

    def run(self, entry: str, term: Value, described: dict[str, Any]) -> Evaluation:
        failure = self.load(term)
        start = failure.args[2] if failure else self.placed(term)
        outcome, store, final, count = (failure or self.ending(entry, start)).args
        self.name_store(store)
        kind, reason, where = self.cause(outcome)
        described = described | {"start": self.names.text(start)}

        def trace() -> list[Step]:
            return [] if failure else self.steps(entry, start)

        stored = self.reachable(final, store)
        return Evaluation(
            kind, self.names.text(final), stored, count, reason, where, described, trace
        )


def evaluate(
    environment: Environment, tree: s.Term, text: Text, options: Options, fuel: int, unchecked: bool
) -> Evaluation:
    problem = Problem(environment.scope, s.Typing(tree, s.Top()), (text, text))
    solver = Solver(environment.scope, options._replace(derivation=False, relation=None))
    try:
        proof = complete(solver, problem)
        checks = unchecked or proof or judge(solver, problem.claim, problem.names).verdict == "yes"
    except OutOfBudget:
        checks = unchecked
    if not checks:
        raise environment.failure("the term", s.Typing(tree, s.Top()), text, options, 0)
    machine = Machine(Solver(environment.scope, options), problem, fuel)
    term = problem.claim.args[0]
    # A name that `def` gave to a computation stands for it, so that its steps can be traced.
    defined = environment.scope.definitions.get(term.args[0]) if functor_of(term) == "var" else None
    if isinstance(defined, Term) and defined.functor in ("let", "let_typed", "app", "case"):
        term = defined
    return machine.run("reduce", term, environment.description(options))


def look_up(
    environment: Environment, tree: s.Term, text: Text, options: Options, fuel: int
) -> Evaluation:
    labels: list[str] = []
    while isinstance(tree, s.Get):
        labels.append(tree.label)
        tree = tree.owner
    if not isinstance(tree, s.Var):
        raise text.error("only a path can be looked up; `eval` takes any term", max(tree.at, 0))
    problem = Problem(environment.scope, s.Typing(tree, s.Top()), (text, text))
    path = problem.claim.args[0]
    for label in reversed(labels):
        path = make("get", path, label)
    machine = Machine(Solver(environment.scope, options), problem, fuel)
    return machine.run("look_up", path, environment.description(options))
