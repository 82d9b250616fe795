"""Answers a question about a saved table of declarations: the `encoding` of a result."""

from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Answers, Result
from dotlog.core.running.catalogue import RuleSet
from dotlog.core.running.options import Options
from dotlog.languages.scala.asking.notation import TermReader
from dotlog.languages.scala.asking.questions import Question, Stream, derivation
from dotlog.languages.scala.asking.reasoner import Reasoner, stated
from dotlog_engine.terms import allow_deep_recursion


def ask_table(program: str, ask: str, calculus: RuleSet, options: Options) -> Answers:
    allow_deep_recursion()
    facts = TermReader().program(Text(program, "program"))
    context, claim = TermReader().judgement(Text(ask))
    keys = calculus.described() | {"ask": ask, "program": program}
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
