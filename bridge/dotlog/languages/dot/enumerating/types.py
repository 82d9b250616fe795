"""The types of a term, and those below and above a type (synthesis/questions/types.pl)."""

from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import count

from dotlog.core.results.verdicts import Answer
from dotlog.languages.dot.deciding.completing import complete
from dotlog.languages.dot.deciding.explanation import explain
from dotlog.languages.dot.enumerating.base import Enumeration
from dotlog.languages.dot.environments.core import is_path, subterms
from dotlog.languages.dot.environments.scope import Scope, bindings_of
from dotlog.languages.dot.searching.solver import mode_of
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.runs import Solution
from dotlog_engine.terms import Term, Value, make, make_list

_LABEL_PLACES = {"fld": (0, 0), "def_fld": (0, 0), "get": (0, 1), "sel": (1, 1)}
_LABEL_PLACES |= dict.fromkeys(("typ", "upper", "def_typ", "tag"), (1, 0))


def words_of(scope: Scope, claim: Value, more: list[Value] | None = None) -> Term:
    """The field labels, the type labels and the variables that types are made of."""
    bindings = bindings_of(scope.context)[::-1]
    labels: tuple[dict[str, None], dict[str, None]] = {}, {}
    for part in subterms(make("all of", claim, *[binding.args[2] for binding in bindings])):
        if part.functor in _LABEL_PLACES:
            sort, place = _LABEL_PLACES[part.functor]
            labels[sort][part.args[place]] = None
    nameable = [v for b in bindings if (v := make("var", b)) is scope.variables.get(scope.names[b])]
    return make(
        "words", make_list(labels[0]), make_list(labels[1]), make_list([*(more or []), *nameable])
    )


class Types(Enumeration):
    def answers(self) -> Generator[Answer, None, None]:
        solver, problem = self.solver, self.problem
        complete(solver, problem)
        claim = problem.claim
        left, right = claim.args
        if claim.functor == ":":
            self._question = make("types", left)
        elif isinstance(left, Term) and left.functor == "hole":
            self._question = make("subtypes", right)
        else:
            self._question = make("supertypes", left)
        (name,) = problem.lowering.holes
        has_basis = claim.functor == "<:" or is_path(left)
        seen: set[Value] = set()
        with closing(self._found(claim)) as found:
            for kind, core, reply in found:
                if core not in seen:
                    seen.add(core)
                    tree = problem.names.tree(core)
                    if solver.options.relation and kind != "eliminated":
                        yield from filter(None, [self.checked({name: tree})])
                    else:
                        basis = kind == "basis" if has_basis else None
                        yield self.answer({name: tree}, self.derivation(reply), basis)

    def _solutions(self, entry: str, level: int, *inputs: Value) -> Iterator[Solution]:
        given = [mode_of(level), self.solver.scope.context, self._question, *inputs]
        return self.solver.solutions(entry, given, level, "synthesis")

    def _found(self, claim: Term) -> Generator[Solution, None, None]:
        solver, term = self.solver, claim.args[0]
        if (relation := solver.options.relation) and is_path(term):
            inputs = [solver.scope.context, relation, term]
            for solution in solver.solutions("eliminated_type", inputs, 2, "layers"):
                yield "eliminated", *solution
            if solver.first("only_eliminates", [relation], part="layers") is not None:
                return
        if claim.functor == ":":
            if (best := solver.deepened("infer", [term])) is None:
                self.doubts |= solver.doubts | self.problem.doubts
                return
            if not is_path(term):
                yield "basis", *best
        # What declarations give comes before what assumptions add, and costs far less.
        for solution in self._solutions("leading_type", 0):
            if solution[0] != "basis":
                break
            yield solution
        yield from self._solutions("leading_type", 1)
        words, budget = words_of(solver.scope, claim), solver.budget
        # Types such as `Top & Top` wait until no other has come for a long while.
        if claim.functor == ":" and "functions" in solver.scope.calculus.syntax:
            overdue = budget.steps + strategy("steps_before_padding")
            with closing(self._by_size(make("telling", words))) as telling:
                for found in telling:
                    if found is not None:
                        overdue = budget.steps + strategy("steps_before_padding")
                        yield found
                    elif budget.steps > overdue:
                        break
        yield from filter(None, self._by_size(words))

    def _by_size(self, words: Term) -> Generator[Solution | None, None, None]:
        for size in count(1):
            level = 1 + size // strategy("sizes_per_level")
            inputs = [mode_of(level), self.solver.scope.context, self._question, words, size]
            for solution in self.solver.work("sized_type", inputs, level, "synthesis"):
                yield solution and ("sized", *solution)

    def explanation(self) -> list[str]:
        greatest = make("record", "none") if self.problem.names.style.records else "top"
        return explain(
            self.solver, make(":", self.problem.claim.args[0], greatest), self.problem.names
        )
