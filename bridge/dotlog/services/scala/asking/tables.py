"""Answers a question about a saved table of declarations: the `encoding` of a result."""

from __future__ import annotations

from typing import Any

from dotlog.model.environments.calculi import Calculus
from dotlog.model.results.verdicts import Answers, Result
from dotlog.notation.text import Text
from dotlog.services.scala.asking.notation import TermReader
from dotlog.services.scala.asking.questions import Question, Stream, derivation
from dotlog.services.scala.asking.reasoner import Reasoner, stated
from dotlog.services.searching.options import Options
from dotlog_engine.terms import allow_deep_recursion


def ask_table(program: str, ask: str, calculus: Calculus, options: Options) -> Answers:
    allow_deep_recursion()
    facts = TermReader().program(Text(program, "program"))
    context, claim = TermReader().judgement(Text(ask))
    keys: dict[str, Any] = {"calculus": calculus.name, "ask": ask, "program": program}
    if calculus.extensions:
        keys["extensions"] = [{"name": one.name, "text": one.text} for one in calculus.extensions]
    question = Question(keys, calculus, options._replace(why=False))

    def stream() -> Stream:
        yield from ()
        found = Reasoner(calculus, stated(facts), question.options, question.budget).decide(
            context, claim
        )
        evidence = "exhausted" if found.verdict == "no" else None
        return Result(
            found.verdict, question.described, derivation(found, None), evidence, found.reason
        )

    return Answers(question.timed(stream()))
