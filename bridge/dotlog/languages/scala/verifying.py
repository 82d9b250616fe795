"""Checks a saved derivation by the rules of Scala, and its declarations against their source."""

import os
import re
from collections.abc import Mapping
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.input.json_lines import entry
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Refused
from dotlog.core.running.catalogue import RuleSet
from dotlog.core.running.options import Options
from dotlog.languages.scala.asking.derivations import SIDES
from dotlog.languages.scala.asking.givens import search
from dotlog.languages.scala.asking.notation import NOWHERE, TermReader, TermWriter
from dotlog.languages.scala.asking.queries import Asker, Piece, SplitQuery, split_query
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.asking.reasoner import Reasoner, stated
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import SCALA
from dotlog.languages.scala.expressions.writing import CoreWriter, is_core
from dotlog.languages.scala.naming.places import split_place
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import unplaced
from dotlog.languages.scala.program import ScalaProgram, digest, inline, pairs_of
from dotlog.languages.scala.source.files import SOURCE_ENDINGS, Inputs, read_classpath, read_scala
from dotlog.languages.scala.source.tokens import KEYWORDS
from dotlog_engine.runs import Budget
from dotlog_engine.terms import (
    CONS,
    Term,
    Value,
    allow_deep_recursion,
    bottom_up,
    elements,
    make,
    make_list,
)

_SECONDS = 120.0


def _steps(saved: Mapping[str, Any]) -> Term:
    read, made = TermReader().term, list[Term]()
    contexts = [
        read(Text(entry(written, "type", str))) for written in entry(saved, "contexts", list)
    ]
    for step in entry(saved, "steps", list):
        rule, numbers = entry(step, "rule", str), entry(step, "premises", list)
        form = next((form for form, keys in SIDES.items() if keys[1] in step), "<:")
        claim = make(form, *[read(Text(entry(step, key, str))) for key in SIDES[form]])
        context = step.get("context")
        if not all(type(n) is int and 0 <= n < len(made) for n in numbers) or not (
            context is None or (type(context) is int and 0 <= context < len(contexts))
        ):
            raise Refused(f"step {len(made)} cites what does not come before it")
        place = NOWHERE if context is None else contexts[context]
        made.append(make("step", rule, place, claim, make_list([made[n] for n in numbers])))
    if not made:
        raise Refused("the derivation has no step")
    return made[-1]


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d]\w*", text))


def _stated(answer: Value) -> Value | None:
    """A gap says nothing, and a later release may have closed it, or found one."""
    if not is_a(answer, CONS):
        return None if is_a(answer, "gap") else unplaced(answer)
    rows = [
        member
        for member in elements(answer)
        if not (is_a(member, "entry") and is_a(member.args[1], "gap"))
    ]
    return unplaced(make_list(rows)) if rows else None


def _names_agree(text: str, subject: Value) -> bool:
    """Without the sources, an answer's text is held only to the names in what was derived."""
    if is_core(subject):
        text = re.sub(r"\busing\b|\.Of\b|\b(?:rec|arg|x)\d*\b|import [^;]*;|\b_\b", "", text)
    parts = bottom_up([subject])
    said = {
        w
        for part in parts
        for argument in part.args
        if isinstance(argument, str)
        for w in _words(argument)
    }
    said |= {word.title() for word in (*said, str(subject))} | {"AnyRef", "AnyKind"}
    bound = re.findall(r"(?:case |val |def )[^=]*=|(?:\([^()]*\)|\w+) *=>", text)
    unbound = _words(text) - _words(" ".join(bound)) - KEYWORDS - {"summon", "implicitly"}
    called = [
        part.args[-1]
        if part.functor == "on"
        else re.split(r"[.#]", part.args[0].partition("@")[0])[-1]
        for part in parts
        if part.functor in ("on", "ref") and is_a(subject, "whole") == (part.functor == "on")
    ]
    is_complete = is_core(subject) or all(name in text or name == "apply" for name in called)
    return unbound <= said | {"ClassTag", "ValueOf", "NotGiven", "Mirror"} and is_complete


class ScalaCheck:
    def __init__(self, saved: Mapping[str, Any], calculus: RuleSet, engine: str) -> None:
        allow_deep_recursion()
        self.saved, self.options = saved, Options(_SECONDS, engine=engine)
        self.calculus = calculus
        self._silent: set[Term] = set()

    def message(self) -> str:
        """Raises Refused."""
        saved = self.saved
        if saved["verdict"] != "yes":
            raise Refused("the rules of scala have no countermodels")
        if saved.get("language") != SCALA:
            self._judgement(saved, saved)
            return "the derivation follows the rules of scala"
        answers = entry(saved, "answers", list) if "answers" in saved else []
        claims = [(answer, entry(answer, "text", str)) for answer in answers] or [
            (saved, entry(saved, "ask", str))
        ]
        proved = []
        for holder, text in claims:
            if not isinstance(encoding := holder.get("encoding"), Mapping):
                raise Refused("this yes carries no derivation")
            if encoding.get("of") != text:
                raise Refused("the encoding is that of another question")
            proved.append((text, *self._judgement(holder, encoding)))
        if (inputs := self._sources()) is None:
            lists_types = str(saved.get("ask")).rstrip().endswith("?")
            sides = [
                (text, claim.args[1 if lists_types or claim.functor == "<:" else 0])
                for text, _, claim, _ in proved
            ]
            is_listed = answers and "=:=" not in str(saved.get("ask"))
            if is_listed and not all(_names_agree(*pair) for pair in sides):
                raise Refused("an answer's text is not what was derived")
            said = "the derivation follows the rules of scala, from the declarations as saved"
            if is_listed:
                said += "; without its sources, only the names in an answer's text were compared"
            return said
        try:
            self._against_source(inputs, proved)
        except InputError as error:
            raise Refused(
                f"the question does not fit its source: {error.message}", self._doubt()
            ) from None
        return "the derivation follows the rules of scala, from the declarations of its source"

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
        part = "filling" if is_a(claim.args[0], "whole") else "typing"
        part = "search" if claim.functor == "<:" else part
        outcome = reasoner.first("verify", [root], part, depth=2**12)
        self._silent |= {
            fact
            for fact in reasoner.facts
            if fact.functor in ("setting", "origin") and fact not in facts
        }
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

    def _sources(self) -> Inputs | None:
        """None unless they are in the result, or are files that have not changed."""
        saved = self.saved
        if "scala" in saved:
            inputs = inline(entry(saved, "scala", str))
        elif "files" in saved:
            names = [str(name) for name in entry(saved, "files", list)]
            if not all(name.endswith(SOURCE_ENDINGS) and os.path.isfile(name) for name in names):
                return None
            inputs = read_scala(names)
            if digest(inputs.texts) != saved.get("digest"):
                return None
        else:
            return None
        classpath = entry(saved, "classpath", str) if "classpath" in saved else ""
        nulls = Inputs(explicit_nulls=bool(saved.get("explicit_nulls")))
        return inputs.then(read_classpath(classpath)).then(nulls)

    def _against_source(
        self, inputs: Inputs, proved: list[tuple[str, Value, Term, dict[Value, Value]]]
    ) -> None:
        saved = self.saved
        program = ScalaProgram([inputs], [Text(entry({"context": "", **saved}, "context", str))])
        program = program.at(*split_place(str(saved["at"]))) if "at" in saved else program
        if "ask" in saved:
            query = split_query(Text(entry(saved, "ask", str)))
            asker = program.asker(program.read(self.options), query.context)
            is_stated = _states(Question({}, self.calculus, self.options), asker, query, proved)
        else:
            from dotlog.languages.scala.holes.filler import Filler

            if program.place is None:
                raise Refused("this fill does not say where its hole is")
            text = program.place.text
            others = inputs._replace(
                texts=tuple([other for other in inputs.texts if other != text])
            )
            filler = Filler(text, others, self.options, self.calculus.extensions)
            offset = program.place.offset()
            is_stated = all(filler.is_stated(offset, *answer[:3]) for answer in proved)
            asker = Asker(filler.resolver, None, [])
        if not is_stated:
            raise Refused("the derivation is that of another question, or of another answer")
        pending = {question: answer for *_, facts in proved for question, answer in facts.items()}
        # Leaving one of these out of the table would allow more than stating it.
        pending |= {
            fact: "none" for fact in self._silent if asker.fact(fact) in ("yes", "declared")
        }
        for question, answer in pending.items():
            if (stated := _stated(answer)) is not None and (
                not isinstance(question, Term) or _stated(asker.fact(question)) != stated
            ):
                asked = TermWriter()(question)
                of_the_jdk = asked.partition("(")[2].startswith('"java.')
                raise Refused(
                    f"the source does not say what is saved for {asked}",
                    "unchecked" if of_the_jdk else self._doubt(),
                )


def _is_elaborated(typing: Typing, query: SplitQuery, text: str, claim: Term) -> bool:
    """Whether inference, which is run again, writes out the expression as the claim has it."""
    asker, (core, declared), lists_types = (
        typing.asker,
        claim.args,
        query.right.content.strip() == "?",
    )
    wanted = "open" if lists_types else asker.type(query.right)
    if lists_types and asker.show(declared) != text or not lists_types and declared != wanted:
        return False
    if query.sign == "given":
        found = search(typing, wanted)[0]
        return bool(found and found.args[0] == core and CoreWriter(asker.show)(core) == text)
    written = text if query.left.content.strip() == "?" else query.left.content
    return typing.writes_out(written, wanted, core)


def _states(
    question: Question,
    asker: Asker,
    query: SplitQuery,
    proved: list[tuple[str, Value, Term, dict[Value, Value]]],
) -> bool:
    for text, context, claim, _ in [answer for answer in proved if is_core(answer[2].args[0])]:
        is_here = unplaced(context) == unplaced(asker.context)
        if not is_here or not _is_elaborated(Typing(question, asker), query, text, claim):
            return False
    if not (proved := [answer for answer in proved if not is_core(answer[2].args[0])]):
        return True
    if query.sign == "given":
        return False
    claims = [claim for _, _, claim, _ in proved]
    if query.sign == ":" and query.left.content.strip() == "?":
        from dotlog.languages.scala.filling.search import writes
        from dotlog.languages.scala.filling.style import Layout
        from dotlog.languages.scala.filling.surroundings import of_question

        goal, around = asker.type(query.right), of_question(asker)
        return all(
            writes(asker, goal, around, Layout(), *answer[1:3]) == answer[0] for answer in proved
        )
    if any(unplaced(context) != unplaced(asker.context) for _, context, _, _ in proved):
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
    return list(map(unplaced, claims)) == [
        unplaced(make("<:", *pair)) for pair in pairs_of(asker, query)
    ]
