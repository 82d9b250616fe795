"""Re-checks a saved result: its derivations with the kernel, a countermodel with the evaluator."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any

from dotlog.core.input.errors import DefinitionError, InputError
from dotlog.core.input.json_lines import entry
from dotlog.core.input.text import Text
from dotlog.core.results.derivations import premises
from dotlog.core.results.reports import Refused, Verification
from dotlog.core.running.catalogue import declared_calculus
from dotlog.core.running.hosts import program_for
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.environment import Environment, bind_all
from dotlog.languages.dot.deciding.completing import inserts_only_in_brackets
from dotlog.languages.dot.environments.calculi import DEFAULT_CALCULUS
from dotlog.languages.dot.environments.problem import Problem, answer_tree
from dotlog.languages.dot.environments.scope import Scope, bindings_of, context_length
from dotlog.languages.dot.notation import parser
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.builder import is_a_term
from dotlog.languages.dot.notation.trees import fill, holes, name_holes
from dotlog.languages.dot.searching.strategy import strategy
from dotlog.languages.dot.verifying.certificates import Certificate
from dotlog_engine.runs import Budget, slices
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term, make


class _OtherJudgement(Refused):
    pass


def verify(saved: Mapping[str, Any], rules: Sequence[Source], engine: str) -> Verification:
    """Of a `yes`, or of a `no` with a countermodel. Raises Refused."""
    verdict = saved["verdict"]
    try:
        try:
            check = _Check(saved, rules, engine)
            message = check.derivations() if verdict == "yes" else check.countermodel()
        except (_OtherJudgement, DefinitionError):
            if verdict != "yes":
                raise
            check = _Check(saved, rules, engine, as_stated=True)
            message = check.derivations()
    except DefinitionError as error:
        raise Refused(error.message) from None
    return Verification("accepted", message)


class _Check:
    """`as_stated` reads a result of an earlier release, whose added lets nested and whose inference
    differed: each `def` is checked against the type that the derivation gives it."""

    def __init__(
        self,
        saved: Mapping[str, Any],
        rules: Sequence[Source],
        engine: str,
        as_stated: bool = False,
    ) -> None:
        self.saved, self.engine = saved, engine
        optional = {"calculus": DEFAULT_CALCULUS, "program": "", "relation": ""}
        given, base = optional | dict(saved), getattr(declared_calculus(tuple(rules)), "base", None)
        environment = Environment(base or entry(given, "calculus", str), rules)
        if as_stated:
            holders = [saved, *(saved.get("answers") or [])]
            first = next(holder for holder in holders if holder.get("derivation"))
            root = Certificate(first["derivation"], environment.scope.calculus).steps[-1]
            environment.stated, environment.scope.nests_lets = bindings_of(root.args[1]), True
        if program := entry(given, "program", str):
            environment.load(Text(program), Options(engine=engine))
        self.relation = entry(given, "relation", str)
        self.scope: Scope = environment.scope
        text = Text(entry(saved, "ask", str))
        query = parser.parse_query(text, self.scope.calculus.added)
        bind_all(self.scope, query.context, text)
        self.question = name_holes(query.question) if "?" in text.content else query.question

    def problem(self, question: s.Subtyping | s.Typing) -> Problem:
        return Problem(self.scope, question, (Text(), Text()))

    def obligations(self) -> Iterator[tuple[s.Subtyping | s.Typing, Any]]:
        """Each judgement that the result claims, with what should carry its derivation."""
        question = self.question
        both_ways = isinstance(question, s.Subtyping) and question.both_ways
        if "?" in self.saved["ask"] and holes(question):
            if not entry(self.saved, "answers", list):
                raise Refused("a yes needs an answer")
            for answer in self.saved["answers"]:
                filled = self.filled(answer)
                yield filled, answer
                if both_ways and isinstance(filled, s.Subtyping):
                    yield (
                        s.Subtyping(filled.super, filled.sub),
                        {"derivation": answer.get("converse")},
                    )
        elif both_ways and isinstance(question, s.Subtyping):
            if len(answers := entry(self.saved, "answers", list)) != 2:
                raise Refused("`=:=` needs two answers")
            yield question, answers[0]
            yield s.Subtyping(question.super, question.sub), answers[1]
        else:
            yield question, self.saved

    def filled(self, answer: Any) -> s.Subtyping | s.Typing:
        text, added = entry(answer, "text", str), self.scope.calculus.added
        sorts = Problem(self.scope, self.question, (Text(), Text()), holes=True).lowering.holes
        written = answer.get("fillings", dict.fromkeys(sorts, text))
        fillings = {
            name: getattr(parser, f"parse_{sort}")(Text(entry(written, name, str)), added)
            for name, sort in sorts.items()
        }
        filled = fill(self.question, fillings)
        shown = answer_tree(self.question, filled)
        if shown is filled:
            stated: s.Node = parser.parse_query(Text(text), added).question
        else:
            is_term = is_a_term(shown)
            stated = (parser.parse_term if is_term else parser.parse_type)(Text(text), added)
        if stated != shown:
            raise Refused(f"the answer `{text}` is not what its fillings make")
        return filled

    def derivations(self) -> str:
        steps = 0
        for question, holder in self.obligations():
            if isinstance(holder, Mapping) and holder.get("derivation") is None:
                raise Refused("this yes carries no derivation")
            certificate = Certificate(entry(holder, "derivation", Mapping), self.scope.calculus)
            self.compare(certificate.steps[-1], self.problem(question))
            self.run_kernel(certificate.steps)
            steps += len(certificate.steps)
        return f"{steps} steps follow the rules of {self.scope.calculus.title}"

    def compare(self, root: Term, problem: Problem) -> None:
        _, stated, concluded, _ = root.args
        context: Any = self.scope.context
        for _ in range(context_length(context) - context_length(stated)):
            context = context.args[0]
        if context != stated:
            raise _OtherJudgement("the derivation assumes another context than the query")
        if self.relation not in ("", "general"):
            layered = concluded.functor == "layer" and concluded.args[0] == self.relation
            concluded = concluded.args[1] if layered else make("none")
        claim = problem.claim
        if concluded is not claim and not (
            problem.is_partial
            and (concluded.functor, concluded.args[1:]) == (":", claim.args[1:])
            and problem.alignment(concluded.args[0])
        ):
            raise _OtherJudgement("the last step concludes another judgement than was asked")
        if concluded is not claim and not inserts_only_in_brackets(
            problem, concluded.args[0], self.engine
        ):
            raise _OtherJudgement(
                "a type argument was inserted for a parameter that is not in brackets"
            )

    def run_kernel(self, steps: list[Term]) -> None:
        used = {premise for step in steps for premise in premises(step)}
        program = program_for(
            self.scope.calculus, "layers" if self.relation else "paper", self.engine
        )
        for root in [step for step in steps if step not in used]:
            with closing(program.start("verify", [root], {})) as run:
                budget = Budget(strategy("checking_seconds"))
                (outcome,) = next(filter(None, slices(run, budget)))
            if outcome != "accepted":
                wrong = outcome.args[0]
                raise Refused(f"step {steps.index(wrong)} is no instance of {wrong.args[0]}")

    def countermodel(self) -> str:
        from dotlog.languages.dot.countermodels.model import Countermodel

        problem = self.problem(self.question)
        if not self.scope.calculus.admits_countermodel(problem.claim):
            raise Refused("a countermodel proves nothing of this judgement in this calculus")
        objection = ""
        for claim in problem.directions:
            try:
                model = Countermodel(
                    self.saved.get("countermodel"), problem.names, claim, self.engine
                )
                return f"the countermodel refutes {model.refutes}"
            except InputError as error:
                objection = error.message
        raise Refused(objection)
