"""Re-checks a saved result: its derivations with the kernel, a countermodel with the evaluator."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from dotlog.model.environments.calculi import DEFAULT_CALCULUS
from dotlog.model.environments.problem import Problem, answer_tree
from dotlog.model.environments.scope import Scope, bindings_of, context_length
from dotlog.model.results.verdicts import Result
from dotlog.notation import parser
from dotlog.notation import syntax as s
from dotlog.notation.errors import FORMAT, DefinitionError, InputError
from dotlog.notation.json_lines import parse_json
from dotlog.notation.text import Text
from dotlog.notation.trees import fill, holes, name_holes
from dotlog.services.answering.workspace import Workspace, bind_all
from dotlog.services.deciding.completing import inserts_only_in_brackets
from dotlog.services.searching.hosts import program_for
from dotlog.services.searching.options import Options
from dotlog.services.verifying.certificates import Certificate, entry
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget, slices
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term, elements, make

_SECONDS = 120.0


@dataclass(frozen=True, slots=True)
class Verification:
    """`status` is accepted, rejected, or unchecked if there was nothing to check."""

    status: str
    message: str

    def __bool__(self) -> bool:
        return self.status == "accepted"


class _Rejected(Exception):
    pass


class _OtherJudgement(_Rejected):
    pass


def verify(result: Result | Mapping[str, Any] | str, *, engine: str = "auto") -> Verification:
    """Check a result, or its JSON. Raises InputError if it is malformed."""
    saved: Any = result.to_json() if isinstance(result, Result) else result
    saved = parse_json(saved) if isinstance(saved, str) else saved
    verdict = entry(saved, "verdict", str)
    if saved.get("format", FORMAT) != FORMAT:
        raise InputError(f"this release reads results of format {FORMAT}")
    if verdict not in ("yes", "no", "unknown", "error"):
        raise InputError(f"`{verdict}` is no verdict")
    modelled = "countermodel" in saved or saved.get("evidence") == "countermodel"
    if verdict != "yes" and (saved.get("derivation") or saved.get("answers")):
        return Verification("rejected", f"a derivation does not go with the verdict {verdict}")
    if "inert" in saved or ("bounds" in saved and not saved.get("answers")):
        return Verification("unchecked", "this report carries nothing to check")
    if verdict != "yes" and not (verdict == "no" and modelled):
        return Verification("unchecked", f"this {verdict} carries nothing to check")
    is_a_fill = saved.get("language") == "scala" and "ask" not in saved
    if saved.get("calculus") == "scala" or is_a_fill:
        return _verify_scala(saved, engine)
    if saved.get("language") == "scala":
        return _verify_encodings(saved, engine)
    try:
        try:
            check = _Check(saved, engine)
            message = check.derivations() if verdict == "yes" else check.countermodel()
        except (_OtherJudgement, DefinitionError):
            if verdict != "yes":
                raise
            check = _Check(saved, engine, as_stated=True)
            message = check.derivations()
    except (_Rejected, DefinitionError) as error:
        return Verification("rejected", getattr(error, "message", str(error)))
    except OutOfBudget:
        return Verification("rejected", "the check did not end within its budget")
    names = ", ".join(extension.name for extension in check.scope.calculus.extensions)
    return Verification("accepted", f"{message}, with the extensions {names}" if names else message)


def _verify_scala(saved: Mapping[str, Any], engine: str) -> Verification:
    from dotlog.services.verifying.scala import Refused, ScalaCheck

    try:
        if saved["verdict"] != "yes":
            raise Refused("the rules of scala have no countermodels")
        return Verification("accepted", ScalaCheck(saved, engine).message())
    except Refused as error:
        return Verification(error.status, str(error))
    except OutOfBudget:
        return Verification("rejected", "the check did not end within its budget")


def _verify_encodings(saved: Mapping[str, Any], engine: str) -> Verification:
    """The second release saved derivations about an encoding in pdot, which is taken as it is."""
    answers = entry(saved, "answers", list) if "answers" in saved else []
    claims = [(one, entry(one, "text", str)) for one in answers] or [
        (saved, entry(saved, "ask", str))
    ]
    for holder, stated in claims:
        if not isinstance(encoding := holder.get("encoding"), Mapping):
            return Verification("rejected", "this yes carries no derivation")
        if encoding.get("of") != stated:
            return Verification("rejected", "the encoding is that of another question")
        asked = {key: entry(encoding, key, str) for key in ("program", "ask")}
        encoded = {"calculus": "pdot", "verdict": "yes", "derivation": holder.get("derivation")}
        if not (found := verify(asked | encoded, engine=engine)):
            return found
    return Verification("accepted", "the encoding of this Scala follows the rules of pdot")


class _Check:
    """`as_stated` reads a result of an earlier release, whose added lets nested and whose inference
    differed: each `def` is checked against the type that the derivation gives it."""

    def __init__(self, saved: Mapping[str, Any], engine: str, as_stated: bool = False) -> None:
        self.saved, self.engine = saved, engine
        optional = {"calculus": DEFAULT_CALCULUS, "extensions": [], "program": "", "relation": ""}
        given = optional | dict(saved)
        rules = [
            Source(entry(extension, "name", str), entry(extension, "text", str), extension=True)
            for extension in entry(given, "extensions", list)
        ]
        workspace = Workspace(entry(given, "calculus", str), rules)
        if as_stated:
            holders = [saved, *(saved.get("answers") or [])]
            first = next(one for one in holders if one.get("derivation"))
            root = Certificate(first["derivation"], workspace.scope.calculus).steps[-1]
            workspace.stated, workspace.scope.nests_lets = bindings_of(root.args[1]), True
        if program := entry(given, "program", str):
            workspace.load(Text(program), Options(engine=engine))
        self.relation = entry(given, "relation", str)
        self.scope: Scope = workspace.scope
        text = Text(entry(saved, "ask", str))
        query = parser.parse_query(text)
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
                raise _Rejected("a yes needs an answer")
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
                raise _Rejected("`=:=` needs two answers")
            yield question, answers[0]
            yield s.Subtyping(question.super, question.sub), answers[1]
        else:
            yield question, self.saved

    def filled(self, answer: Any) -> s.Subtyping | s.Typing:
        text = entry(answer, "text", str)
        sorts = Problem(self.scope, self.question, (Text(), Text()), holes=True).lowering.holes
        written = answer.get("fillings", dict.fromkeys(sorts, text))
        fillings = {
            name: getattr(parser, f"parse_{sort}")(Text(entry(written, name, str)))
            for name, sort in sorts.items()
        }
        filled = fill(self.question, fillings)
        shown = answer_tree(self.question, filled)
        if isinstance(shown, s.Subtyping | s.Typing):
            stated: s.Node = parser.parse_query(Text(text)).question
        else:
            is_term = isinstance(filled, s.Typing) and shown is filled.term
            stated = (parser.parse_term if is_term else parser.parse_type)(Text(text))
        if stated != shown:
            raise _Rejected(f"the answer `{text}` is not what its fillings make")
        return filled

    def derivations(self) -> str:
        steps = 0
        for question, holder in self.obligations():
            if isinstance(holder, Mapping) and holder.get("derivation") is None:
                raise _Rejected("this yes carries no derivation")
            certificate = Certificate(entry(holder, "derivation", Mapping), self.scope.calculus)
            self.compare(certificate.steps[-1], self.problem(question))
            self.run_kernel(certificate.steps)
            steps += len(certificate.steps)
        return f"{steps} steps follow the rules of {self.scope.calculus.name}"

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
        used = {premise for step in steps for premise in _premises(step)}
        program = program_for(
            self.scope.calculus, "layers" if self.relation else "paper", self.engine
        )
        for root in [step for step in steps if step not in used]:
            with closing(program.start("verify", [root], {})) as run:
                (outcome,) = next(filter(None, slices(run, Budget(_SECONDS))))
            if outcome != "accepted":
                wrong = outcome.args[0]
                raise _Rejected(f"step {steps.index(wrong)} is no instance of {wrong.args[0]}")

    def countermodel(self) -> str:
        from dotlog.services.countermodels.model import Countermodel

        problem = self.problem(self.question)
        if not self.scope.calculus.admits_countermodel(problem.claim):
            raise _Rejected("a countermodel proves nothing of this judgement in this calculus")
        objection = ""
        for claim in problem.directions:
            try:
                model = Countermodel(
                    self.saved.get("countermodel"), problem.names, claim, self.engine
                )
                return f"the countermodel refutes {model.refutes}"
            except InputError as error:
                objection = error.message
        raise _Rejected(objection)


def _premises(step: Term) -> list[Term]:
    return list(elements(step.args[3]))
