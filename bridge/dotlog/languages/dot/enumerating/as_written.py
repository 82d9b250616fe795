"""Fills the holes in or for a form that a rule file adds, by the rules as they are written."""

from collections.abc import Generator, Iterator
from contextlib import closing

from dotlog.core.results.verdicts import Answer
from dotlog.languages.dot.deciding.as_written import AsWritten, as_node
from dotlog.languages.dot.enumerating.base import Enumeration
from dotlog.languages.dot.environments.core import dangling
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import holes


class WrittenRules(Enumeration):
    def answers(self) -> Generator[Answer, None, None]:
        problem, as_written = self.problem, AsWritten(self.solver)
        sites = problem.lowering.sites
        yield from self._variables()
        claim = as_node(problem.claim, [self.hole_names.index(site.name) + 1 for site in sites])
        with closing(as_written.answers(claim, len(self.hole_names))) as found:
            for values, steps in found:
                # Under a binder, the names of the user and those of the search may differ.
                if not any(map(dangling, values)):
                    trees = [problem.names.tree(value) for value in values]
                    fillings = dict(zip(self.hole_names, trees, strict=True))
                    if self.posed(fillings) and self.is_wanted(fillings):
                        yield self.answer(fillings, self.derivation(steps))
                else:
                    as_written.is_whole = False
        self.doubts = set(as_written.search.doubts) if as_written.is_whole else self.doubts

    def _variables(self) -> Iterator[Answer]:
        """The search of DOT checks these far sooner than the rules as written find them."""
        question = self.problem.question
        if isinstance(question, s.Typing) and holes(question) == holes(question.term):
            for name in self.solver.scope if isinstance(question.term, s.Hole) else ():
                yield from filter(None, [self.checked({self.hole_names[0]: s.Var(name)})])
