"""Answers `given T`."""

from __future__ import annotations

from collections.abc import Iterator

from dotlog.core.input.errors import InternalError
from dotlog.core.results.verdicts import Answer, Result
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question, derivation, encoding
from dotlog.languages.scala.asking.traces import TraceExplainer, missing_goals
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.expressions.imports import Import
from dotlog.languages.scala.expressions.inferring import UNKNOWN_CONTEXT
from dotlog.languages.scala.expressions.writing import CoreWriter
from dotlog.languages.scala.naming.scopes import head_of, is_a
from dotlog.languages.scala.naming.terms import Site
from dotlog_engine.terms import Term, Value, make, make_list


def class_names(trace: Term) -> set[str]:
    heads = [head_of(goal) for goal in missing_goals(trace)]
    names = [
        head.args[1] for head in heads if isinstance(head, Term) and head.functor in ("cls", "sel")
    ]
    return {name.replace("#", ".").rpartition(".")[2] for name in names}


def _cures(typing: Typing, around: Value, goal: Value, trace: Term) -> Iterator[Import]:
    for clause in typing.imports().for_given(class_names(trace)):
        found = typing.find_given(around, goal, typing.importing(clause)).found
        if isinstance(found, Term) and found.functor == "found":
            yield clause


def _is_in_a_header(site: Site) -> bool:
    """There the rules would see later parameters, and the members of the class."""
    return any("unread" in scope.flags for scope in site.scope.enclosing())


def search(typing: Typing, goal: Value) -> tuple[Term | None, Value, str]:
    """Its outcome; or else why that is not known. Also the givens of the functions around."""
    if _is_in_a_header(typing.asker.site):
        return (
            None,
            "[]",
            "this needs the givens that a default argument or a parent's argument sees",
        )
    around = typing.contextual_givens() or make_list([UNKNOWN_CONTEXT])
    outcome = typing.find_given(around, goal)
    found = outcome.found if isinstance(outcome.found, Term) else None
    if found and found.functor == "ill_formed":
        raise typing.asker.fault(found.args[0])
    if is_a(found, "failed") and any(is_a(said, "unsure") for said in outcome.complaints):
        found = None
    return found, around, "" if found else typing.reason(outcome)


def given(question: Question, asker: Asker, goal: Value) -> Result:
    typing, options = Typing(question, asker), question.options
    found, around, reason = search(typing, goal)
    if found is None:
        return Result("unknown", question.described, reason=reason)
    if found.functor == "failed":
        failure, trace = found.args
        chain = (explainer := TraceExplainer(asker.show)).failure(trace)
        if failure != "ambiguous" and (options.why or options.cause):
            question.notes += [
                f"`{clause}` would give it" for clause in _cures(typing, around, goal, trace)
            ]
        question.notes += explainer.other_attempts(trace) if options.why else ()
        question.keys["failure"] = failure
        return Result("no", question.described, None, "exhausted", explanation=tuple(chain))
    core, trace, solved = found.args
    decision = question.reasoner(asker).decide(asker.context, make(":", core, goal))
    if decision.verdict == "no":
        raise InternalError("the kernel refused a derivation of the search")
    if decision.verdict != "yes":
        return Result("unknown", question.described, reason=decision.reason)
    writer, explainer = CoreWriter(asker.show), TraceExplainer(asker.show, solved)
    text, proof = writer(core), derivation(decision, writer.side)
    question.notes += explainer.later_choices(trace)
    explanation = tuple(explainer.success(trace)) if options.why else ()
    answer = Answer(
        text, proof, encoding=encoding(decision, text) if proof else None, explanation=explanation
    )
    return Result("yes", question.described, answers=(answer,))
