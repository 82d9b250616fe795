"""Fills holes inside terms and types.

Types go first, then terms, each with the others' fillings in place. Every round takes more
candidates for each hole than the last, so each combination is tried in the end.
"""

from collections.abc import Generator, Iterator, Mapping
from contextlib import closing
from itertools import count, islice
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Answer
from dotlog.languages.dot.deciding.explanation import explain
from dotlog.languages.dot.deciding.judging import judge
from dotlog.languages.dot.enumerating.base import Enumeration
from dotlog.languages.dot.enumerating.inhabitants import TermSearch
from dotlog.languages.dot.enumerating.terms.candidates import in_brackets
from dotlog.languages.dot.enumerating.terms.proposals import type_argument
from dotlog.languages.dot.enumerating.types import words_of
from dotlog.languages.dot.environments.core import PENDING, subterms
from dotlog.languages.dot.environments.lowering.types import Site
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import context_length, extended
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import fill
from dotlog.languages.dot.searching.solver import mode_of
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.terms import Term, Value, bottom_up, elements, make

Spellings = list[s.Node]
# For one place of a hole: the context there, the question, the local names and the site's number.
Demand = tuple[Value, Any, dict[Value, str], int]


def _is_extreme(tree: s.Node) -> bool:
    return isinstance(tree, s.Top | s.Bot)


def _local_names(hole: Term, site: Site) -> dict[Value, str]:
    names, seen = {}, hole.args[1]
    for word in site.visible:
        variable, seen = seen.args
        if variable.functor == "var":
            names[variable.args[0]] = word
    return names


def _is_definite(solution: Value) -> bool:
    return solution != PENDING and not any(PENDING in part.args for part in subterms(solution))


def _arguments(names: Names, tag: Value) -> Spellings:
    members: list[s.TypeDef] = []
    while isinstance(tag, Term):
        tag, member = tag.args if tag.functor == "and" else (None, tag)
        members.insert(0, s.TypeDef(member.args[0], names.tree(member.args[1])))
    return list(dict.fromkeys([type_argument(members, names, paths) for paths in (True, False)]))


class Fillings(Enumeration):
    def answers(self) -> Generator[Answer, None, None]:
        sorts = self.problem.lowering.holes
        self._order = sorted(self.hole_names, key=lambda name: sorts[name] == "term")
        self._refuted: Term | None = None
        self._term_doubts: set[str] = set()
        if self._is_refuted():
            return
        self._tried: set[Any] = set()
        self._round = 0
        for solved in self._solved():
            yield from self._answers_with(solved)
        for self._round in count():
            self._cut_short = False
            yield from self._answers_with({})
            if not self._cut_short:
                break
        self._term_doubts |= {"type_arguments"} if self.problem.scope.has_brackets else set()
        forced = len(self.problem.lowering.sites) == 1 and self._first(
            "forced_demand", self.problem.claim
        )
        self.doubts |= self._term_doubts if forced else {"holes"}

    def _answers_with(self, given: dict[str, Spellings]) -> Iterator[Answer]:
        self._cut_short = False
        for chosen in self._combinations(given):
            posed = self.posed({name: spellings[0] for name, spellings in chosen.items()})
            if posed and posed.claim not in self._tried:
                self._tried.add(posed.claim)
                if answer := self._accepted(chosen):
                    yield answer

    def _solved(self) -> Iterator[dict[str, Spellings]]:
        """The holes that are type arguments, or inside them, as rules/dot/unknowns solves them."""
        problem = self.problem
        if problem.claim.functor != ":" or not problem.scope.calculus.offers("unknowns"):
            return
        if not any(part.functor == "app" for part in subterms(problem.claim)):
            return
        sites = problem.lowering.sites
        for notes in self._notes(problem):
            solved: dict[str, Spellings] = {}
            for note in notes:
                site = sites[note.args[0]]
                names = self._names(problem, _local_names(note, site))
                if note.functor == "passed":
                    solved.setdefault(site.name, _arguments(names, note.args[2]))
                elif note.functor == "written" and problem.lowering.holes[site.name] == "type":
                    solved.setdefault(site.name, [names.tree(note.args[2])])
            if solved:
                yield solved

    def _first(self, entry: str, claim: Term) -> Any:
        inputs = [claim] if entry == "weakest" else [self.solver.scope.context, claim]
        return self.solver.first(entry, inputs, 1, "synthesis")

    def _accepted(self, chosen: Mapping[str, Spellings]) -> Answer | None:
        for effort in range(max(map(len, chosen.values()))):
            fillings = {name: ways[min(effort, len(ways) - 1)] for name, ways in chosen.items()}
            if not self.is_wanted(fillings):
                return None
            if answer := self.checked(fillings):
                return answer
        self._term_doubts.add("candidates")
        return None

    def _is_refuted(self) -> bool:
        """Whether the judgement fails even with each type hole at its weakest."""
        if self.problem.is_partial or not (found := self._first("weakest", self.problem.claim)):
            return False
        if judge(self.solver, found[0], self.problem.names).verdict == "no":
            self._refuted = found[0]
        return self._refuted is not None

    def explanation(self) -> list[str]:
        return explain(self.solver, self._refuted, self.problem.names) if self._refuted else []

    def _combinations(self, chosen: dict[str, Spellings]) -> Iterator[dict[str, Spellings]]:
        if len(chosen) == len(self._order):
            yield chosen
            return
        name = next(name for name in self._order if name not in chosen)
        question = fill(self.problem.question, {other: ways[0] for other, ways in chosen.items()})
        try:
            problem = Problem(self.solver.scope, question, (Text(), Text()), holes=True)
        except InputError:
            return
        width = strategy("first_fillings") * 2 ** max(self._round - 1, 0)
        is_term = self.problem.lowering.holes[name] == "term"
        with closing(
            self._terms(problem, name) if is_term else self._types(problem, name)
        ) as stream:
            candidates = list(islice(stream, width + 1))
        self._cut_short |= len(candidates) > width or not is_term
        if self._round == 0:
            candidates = [ways for ways in candidates if not _is_extreme(ways[0])] or candidates
        for ways in candidates[:width]:
            yield from self._combinations(chosen | {name: ways})

    def _demands(self, problem: Problem, name: str) -> list[Demand]:
        demands = list(self._argument_demands(problem, name))
        for claim in problem.directions:
            inputs = [mode_of(1), self.solver.scope.context, claim]
            for hole, context, question in self.solver.solutions("demand", inputs, 1, "synthesis"):
                site = problem.lowering.sites[hole.args[0]]
                if site.name == name and not any(p.functor == "hole" for p in subterms(question)):
                    demands.append((context, question, _local_names(hole, site), hole.args[0]))
        return demands

    def _notes(self, problem: Problem) -> Iterator[list[Term]]:
        """For each reading of the term, what it says of the holes."""
        count = len(problem.lowering.sites)
        for reading, level in strategy("holes"):
            inputs = [mode_of(level), problem.scope.marked, *problem.marked.args, reading, count]
            ((_, notes),) = self.solver.solutions("solve_arguments", inputs, level, "unknowns")
            found = elements(problem.scope.erased(notes))
            yield [
                subgoal
                for subgoal in found
                if subgoal.functor != "fault" and _is_definite(subgoal.args[2])
            ]

    def _argument_demands(self, problem: Problem, name: str) -> Iterator[Demand]:
        """A call asks nothing of its argument until its type arguments are solved."""
        if not problem.scope.has_brackets or problem.claim.functor != ":":
            return
        for note in next(self._notes(problem)):
            site = problem.lowering.sites[note.args[0]]
            if note.functor == "needed" and site.name == name:
                local = _local_names(note, site)
                context = max([problem.scope.context, *local], key=context_length)
                if not any(part.functor == "hole" for part in bottom_up([context])):
                    yield context, make("terms", note.args[2]), local, note.args[0]

    def _names(self, problem: Problem, local: Mapping[Value, str]) -> Names:
        names = Names(problem.scope, problem.hints)
        for binding, word in local.items():
            names.name(binding, word, exactly=True)
        return names

    def _terms(self, problem: Problem, name: str) -> Generator[Spellings, None, None]:
        demands = [
            demand for demand in self._demands(problem, name) if demand[1].functor == "terms"
        ]
        pointed = [demand for demand in demands if demand[1].args[0] != "top"]
        for context, question, local, number in pointed or demands:
            selves = (
                () if self.solver.options.allow_loops else problem.lowering.sites[number].selves
            )
            search = TermSearch(
                self.solver, self._names(problem, local), context, question.args[0], local, selves
            )
            with closing(search.candidates()) as candidates:
                for candidate in candidates:
                    search.note_answer()
                    yield [in_brackets(spelling, problem.scope) for spelling in candidate.spellings]
            self._term_doubts |= search.exact.doubts

    def _types(self, problem: Problem, name: str) -> Generator[Spellings, None, None]:
        suggested: dict[str, s.Node] = {}
        demands = self._demands(problem, name)
        for context, question, local, _ in demands:
            names = self._names(problem, local)
            for core, *_ in self.solver.solutions(
                "suggestion", [context, question], 1, "synthesis"
            ):
                suggested.setdefault(str(tree := names.tree(core)), tree)
        yield from [[tree] for tree in sorted(suggested.values(), key=_is_extreme)]
        if self._round == 0 and suggested:
            return
        for size in range(1, self._round + 3):
            for tree in self._of_size(problem, name, demands, size):
                if suggested.setdefault(str(tree), tree) is tree:
                    yield [tree]

    def _of_size(
        self, problem: Problem, name: str, demands: list[Demand], size: int
    ) -> Iterator[s.Node]:
        """Those that meet one of the demands, or with none, all."""
        scope = self.solver.scope
        context = scope.context
        local: dict[Value, str] = {}
        for word in next(site for site in problem.lowering.sites if site.name == name).visible:
            local[context := extended(context, "top")] = word
        for place, question, named, _ in demands or [(context, None, local, 0)]:
            names = self._names(problem, named)
            words = words_of(scope, problem.claim, [make("var", binding) for binding in named])
            entry, inputs = (
                ("sized_type", [mode_of(1), place, question]) if question else ("any_type", [])
            )
            for core, *_ in self.solver.solutions(entry, [*inputs, words, size], 1, "synthesis"):
                yield names.tree(core)
