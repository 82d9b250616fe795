"""The terms that unification proposes (rules/dot/proposing), the likeliest of each size first."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any, cast

from dotlog.languages.dot.enumerating.terms.candidates import (
    Candidate,
    FreshNames,
    is_written_path,
    with_lets,
)
from dotlog.languages.dot.environments.core import subterms
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import (
    type_parameter,
    with_type_argument,
    with_type_parameter,
)
from dotlog.languages.dot.searching.solver import Solver
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.terms import Term, Value, elements, make_list


class Proposals:
    def __init__(
        self,
        solver: Solver,
        names: Names,
        local: Mapping[Value, str],
        question: tuple[Value, Value, Sequence[Value]],
    ) -> None:
        self.solver, self.names, self.local = solver, names, local
        self.question = [question[0], question[1], make_list(question[2])]
        self._spellings = [(True, False), (False, False)]
        # Only a variable can be unfolded and folded again, at other type arguments.
        if any(part.functor == "mu" for part in subterms(question[1])):
            self._spellings.append((True, True))

    def have_polymorphism(self) -> bool:
        return self.solver.first("has_polymorphism", self.question, 1, "proposing") is not None

    def candidates(self, demanded: Term) -> Generator[Candidate | None, None, None]:
        """None marks a pause, at which the caller may turn to another search."""
        budget = self.solver.budget
        waiting: list[Term] = []
        empty: list[Term] = []
        since = last_proper = budget.steps
        sizes_with_only_empty = 0
        inputs = [*self.question, demanded, strategy("largest_proposal")]
        with closing(self.solver.work("proposal", inputs, 1, "proposing")) as run:
            for solution in run:
                found = solution and solution[1]
                if isinstance(found, Term) and found.args[0] == "proper":
                    since = since if waiting else budget.steps
                    waiting.append(found)
                elif isinstance(found, Term):
                    empty.append(found)
                elif found == "done" and empty and not waiting:
                    sizes_with_only_empty += 1
                has_enough = len(waiting) >= strategy("ranked_terms")
                has_waited = budget.steps > since + strategy("ranking_steps")
                expects_no_proper = sizes_with_only_empty >= strategy(
                    "sizes_before_empty"
                ) or budget.steps > last_proper + strategy("steps_before_empty")
                if waiting and (found == "done" or has_enough or has_waited):
                    waiting.sort(key=lambda proposal: proposal.args[1])
                    yield from map(self._candidate, waiting)
                    waiting, last_proper, sizes_with_only_empty = [], budget.steps, 0
                elif empty and not waiting and expects_no_proper:
                    break
                elif solution is None and not waiting:
                    yield None
        yield from map(self._candidate, empty)

    def _candidate(self, proposal: Term) -> Candidate:
        _, _, parameters, steps = proposal.args
        distinct: list[s.Term] = []
        for passes_paths, names_calls in self._spellings:
            writer = _Writer(self.names, self.local, passes_paths, names_calls)
            if (spelling := writer.function(parameters, steps)) not in distinct:
                distinct.append(spelling)
        return Candidate(distinct[0], distinct[0], iter(distinct), proposal)


class _Writer:
    """With `passes_paths`, a type argument `a.T` is passed as `a` itself.

    With `names_calls`, a call that is a result gets a name.
    """

    def __init__(
        self, names: Names, local: Mapping[Value, str], passes_paths: bool, names_calls: bool
    ) -> None:
        self.names, self.passes_paths, self.names_calls = names, passes_paths, names_calls
        self.fresh = FreshNames(names, local)
        self.locals: dict[int, str] = {}

    def function(self, parameters: Value, steps: Value) -> s.Term:
        bound: list[s.Member | s.Binding] = []
        for variable, function in (pair.args for pair in elements(parameters)):
            declared = self.names.tree(function.args[0])
            if letter := self.names.bracket_name(function):
                letter = self.names.name_type(variable.args[0], letter)
                bound.append(type_parameter(letter, declared))
                continue
            name = self.fresh.parameter(declared, self.names.hint(function))
            bound.append(s.Binding(self.names.name(variable.args[0], name, True), declared))
        term = self._result(steps)
        for parameter in reversed(bound):
            if isinstance(parameter, s.Binding):
                term = s.Fun(parameter.name, parameter.type, term)
            else:
                term = with_type_parameter(parameter, term)
        return term

    def _result(self, steps: Value) -> s.Term:
        term = self.term(steps)
        if not (self.names_calls and isinstance(term, s.App | s.TypeApp)):
            return term
        self.fresh.release(name := self.fresh.name("r"))
        return with_lets([(name, term)], s.Var(name))

    def term(self, steps: Value) -> s.Term:
        first, *later = reversed(list(elements(steps)))
        term = self._start(first)
        for step in later:
            match step:
                case Term("pick", (label,)):
                    term = s.Get(term, label)
                case Term("to", (argument,)):
                    term = s.App(term, self.term(argument))
                case Term("of", (function, members)):
                    types = cast(list[s.TypeDef], list(self._definitions(members, [])))
                    if self.names.bracket_name(function):
                        term = with_type_argument(term, types[0].type)
                    else:
                        term = s.App(term, type_argument(types, self.names, self.passes_paths))
        return term

    def _start(self, step: Any) -> s.Term:
        match step:
            case Term("from", (path,)):
                term: s.Term = self.names.tree(path)
                return term
            case Term("on", (receiver,)):
                return self.term(receiver)
            case Term("local", (number,)):
                return s.Var(self.locals[number])
            case Term("lambda", (number, parameter, body)):
                declared = self.names.tree(parameter)
                name = self.locals[number] = self.fresh.parameter(declared)
                term = s.Fun(name, declared, self._result(body))
                self.fresh.release(name)
                return term
            case Term("object", (members,)):
                lets: list[tuple[str, s.Term]] = []
                made = s.New(None, None, None, tuple(self._definitions(members, lets)))
                name = self.fresh.name("o")
                return with_lets([*lets, (name, made)], s.Var(name))
        name = self.fresh.parameter(s.Top())
        self.fresh.release(name)
        return s.Fun(name, s.Top(), s.Var(name))

    def _definitions(
        self, members: Value, lets: list[tuple[str, s.Term]]
    ) -> Iterator[s.TypeDef | s.FieldDef]:
        for member in elements(members):
            label, given = member.args
            if member.functor == "type":
                yield s.TypeDef(label, self.names.tree(given))
                continue
            if not is_written_path(term := self.term(given)):
                lets.append((self.fresh.name("v"), term))
                term = s.Var(lets[-1][0])
            yield s.FieldDef(label, None, term)


def type_argument(members: Sequence[s.TypeDef], names: Names, passes_paths: bool) -> s.Term:
    """A term that has these type members."""
    given = members[0].type
    if (
        passes_paths
        and isinstance(given, s.Select)
        and all(member.type == s.Select(given.path, member.label) for member in members)
    ):
        return given.path
    if "objects" not in names.scope.calculus.syntax:
        return members[0]
    return s.New(None, None, None, tuple(members))
