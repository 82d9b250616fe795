"""Checks a saved derivation by the rules of Scala, and its declarations against their source."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from dotlog.model.environments.calculi import SCALA, find_calculus
from dotlog.notation.errors import InputError
from dotlog.notation.text import Text
from dotlog.services.scala.asking.derivations import SIDES
from dotlog.services.scala.asking.notation import NOWHERE, TermReader, TermWriter
from dotlog.services.scala.asking.queries import Asker, Piece, Query, split_query
from dotlog.services.scala.asking.reasoner import Reasoner, stated
from dotlog.services.scala.naming.places import split_place
from dotlog.services.scala.naming.terms import replaced
from dotlog.services.scala.program import ScalaProgram, inline, pairs_of
from dotlog.services.scala.source.files import read_classpath
from dotlog.services.searching.options import Options
from dotlog.services.verifying.certificates import entry
from dotlog_engine.runs import Budget
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term, Value, allow_deep_recursion, bottom_up, make, make_list

_SECONDS = 120.0


class Refused(Exception):
    """`status` is rejected, or unchecked where this machine has other libraries."""

    def __init__(self, message: str, status: str = "rejected") -> None:
        super().__init__(message)
        self.status = status


def _steps(saved: Mapping[str, Any]) -> Term:
    read, made = TermReader().term, list[Term]()
    contexts = [read(Text(entry(one, "type", str))) for one in entry(saved, "contexts", list)]
    for step in entry(saved, "steps", list):
        rule, numbers = entry(step, "rule", str), entry(step, "premises", list)
        form = next((form for form, keys in SIDES.items() if keys[1] in step), "<:")
        claim = make(form, *[read(Text(entry(step, key, str))) for key in SIDES[form]])
        context = step.get("context")
        if not all(type(n) is int and 0 <= n < len(made) for n in numbers) or not (
            context is None or (type(context) is int and 0 <= context < len(contexts))
        ):
            raise Refused(f"step {len(made)} cites what does not come before it")
        own = NOWHERE if context is None else contexts[context]
        made.append(make("step", rule, own, claim, make_list([made[n] for n in numbers])))
    if not made:
        raise Refused("the derivation has no step")
    return made[-1]


def _unplaced(term: Value) -> Value:
    """The names of files are no part of what a declaration says."""
    marked = [part for part in bottom_up([term]) if part.functor in ("gap", "file")]
    return replaced(term, {part: part.functor for part in marked})


class ScalaCheck:
    def __init__(self, saved: Mapping[str, Any], engine: str) -> None:
        allow_deep_recursion()
        self.saved, self.options = saved, Options(_SECONDS, engine=engine)
        given = entry(saved, "extensions", list) if "extensions" in saved else []
        rules = [Source(entry(one, "name", str), entry(one, "text", str), True) for one in given]
        self.calculus = find_calculus(SCALA, rules)

    def message(self) -> str:
        """Raises Refused."""
        saved = self.saved
        if saved.get("language") != SCALA:
            self._judgement(saved, saved)
            return self._accepted("the derivation follows the rules of scala")
        answers = entry(saved, "answers", list) if "answers" in saved else []
        claims = [(one, entry(one, "text", str)) for one in answers] or [
            (saved, entry(saved, "ask", str))
        ]
        proved = []
        for holder, text in claims:
            if not isinstance(encoding := holder.get("encoding"), Mapping):
                raise Refused("this yes carries no derivation")
            if encoding.get("of") != text:
                raise Refused("the encoding is that of another question")
            proved.append((text, *self._judgement(holder, encoding)))
        if "scala" not in saved:
            return self._accepted(
                "the derivation follows the rules of scala, from the declarations as saved"
            )
        try:
            self._against_source(proved)
        except InputError as error:
            raise Refused(
                f"the question does not fit its source: {error.message}", self._doubt()
            ) from None
        return self._accepted(
            "the derivation follows the rules of scala, from the declarations of its source"
        )

    def _accepted(self, message: str) -> str:
        names = ", ".join([one.name for one in self.calculus.extensions])
        return f"{message}, with the extensions {names}" if names else message

    def _judgement(
        self, holder: Mapping[str, Any], table: Mapping[str, Any]
    ) -> tuple[Value, Term, dict[Value, Value]]:
        if not isinstance(holder.get("derivation"), Mapping):
            raise Refused("this yes carries no derivation")
        try:
            facts = TermReader().program(Text(entry(table, "program", str)))
            context, claim = TermReader().judgement(Text(entry(table, "ask", str)))
            root = _steps(holder["derivation"])
        except InputError as error:
            raise Refused(f"a term of the derivation is unreadable: {error.message}") from None
        if root.args[1:3] != (context, claim):
            raise Refused("the derivation is that of another judgement")
        reasoner = Reasoner(self.calculus, stated(facts), self.options, Budget(_SECONDS))
        part = "search" if claim.functor == "<:" else "filling"
        outcome = reasoner.first("verify", [root], part, depth=2**12)
        if outcome != "accepted":
            rule = outcome.args[0].args[0] if isinstance(outcome, Term) else "its rule"
            raise Refused(f"a step does not follow by {rule}")
        return context, claim, facts

    def _doubt(self) -> str:
        lacks = (
            "classpath" in self.saved
            and read_classpath(entry(self.saved, "classpath", str)).skipped
        )
        return "unchecked" if lacks else "rejected"

    def _against_source(self, proved: list[tuple[str, Value, Term, dict[Value, Value]]]) -> None:
        saved = self.saved
        optional = {
            key: entry(saved, key, str) if key in saved else "" for key in ("context", "classpath")
        }
        inputs = inline(entry(saved, "scala", str)).then(read_classpath(optional["classpath"]))
        program = ScalaProgram([inputs], [Text(optional["context"])])
        program = program.at(*split_place(str(saved["at"]))) if "at" in saved else program
        query = split_query(Text(entry(saved, "ask", str)))
        asker = program.asker(program.read(), query.context)
        if not _states(asker, query, proved):
            raise Refused("the derivation is that of another question")
        pending = {question: answer for *_, facts in proved for question, answer in facts.items()}
        for question, answer in pending.items():
            if not isinstance(question, Term) or _unplaced(asker.fact(question)) != _unplaced(
                answer
            ):
                text = TermWriter()(question)
                of_the_jdk = text.partition("(")[2].startswith('"java.')
                raise Refused(
                    f"the source does not say what is saved for {text}",
                    "unchecked" if of_the_jdk else self._doubt(),
                )


def _states(
    asker: Asker, query: Query, proved: list[tuple[str, Value, Term, dict[Value, Value]]]
) -> bool:
    claims = [claim for _, _, claim, _ in proved]
    if query.sign == ":" and query.left.content.strip() == "?":
        from dotlog.services.scala.filling.synthesis import states

        goal = asker.type(query.right)
        return all(states(asker, goal, text, context, claim) for text, context, claim, _ in proved)
    if any(_unplaced(context) != _unplaced(asker.context) for _, context, _, _ in proved):
        return False
    if query.sign == ":" and query.right.content.strip() == "?":
        path = asker.path(query.left)
        return all(
            claim.functor == "<:"
            and claim.args[0] == path
            and (
                asker.show(claim.args[1]) == text or asker.type(Piece(Text(text))) == claim.args[1]
            )
            for text, _, claim, _ in proved
        )
    return list(map(_unplaced, claims)) == [
        _unplaced(make("<:", *pair)) for pair in pairs_of(asker, query)
    ]
