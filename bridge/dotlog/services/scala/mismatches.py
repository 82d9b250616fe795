"""Explains a compiler's type mismatch, by asking it where it stands."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from dotlog.model.results.verdicts import Answers, Result
from dotlog.notation.errors import InputError
from dotlog.notation.text import Text
from dotlog.services.rendering.text import result_text
from dotlog.services.scala.asking import printed_types
from dotlog.services.scala.asking.explaining import Explainer
from dotlog.services.scala.asking.messages import Message, messages
from dotlog.services.scala.asking.queries import Asker, Piece
from dotlog.services.scala.asking.questions import Question, Stream
from dotlog.services.scala.declarations import Record
from dotlog.services.scala.program import ScalaProgram
from dotlog.services.scala.source.files import SOURCE_ENDINGS, Inputs, read_scala
from dotlog.services.searching.options import Options
from dotlog_engine.terms import Term, bottom_up

_CONFORMS = (
    "these types do conform, so the compiler's trouble was inference: "
    "write out the type arguments, or the type of a value"
)


class Explained(NamedTuple):
    result: dict[str, Any]
    text: str


def _surroundings(file: str) -> list[str]:
    """The `src` folder that the file is in, or else the files beside it."""
    folder = outer = os.path.dirname(file) or "."
    while os.path.basename(os.path.abspath(outer)) not in ("src", ""):
        outer = os.path.normpath(os.path.join(outer, ".."))
    if os.path.basename(os.path.abspath(outer)):
        return [outer]
    names = sorted(name for name in os.listdir(folder) if name.endswith(SOURCE_ENDINGS))
    return [path for name in names if os.path.isfile(path := os.path.join(folder, name))]


def _with_files(program: ScalaProgram, found: list[Message]) -> ScalaProgram:
    if program.sources.texts:
        return program
    files = [one.file for one in found if os.path.isfile(one.file)]
    inputs = Inputs()
    for path in dict.fromkeys([path for file in files for path in _surroundings(file)]):
        try:
            inputs = inputs.then(read_scala([path]))
        except InputError:
            continue
    return program.declaring(inputs)


def explained(output: str, program: ScalaProgram, options: Options) -> Iterator[Explained]:
    found = list(messages(output))
    program = _with_files(program, found)
    for message in found:
        yield explanation(message, program, options)


def explanation(message: Message, program: ScalaProgram, options: Options) -> Explained:
    place = ":".join(map(str, filter(None, message[:3])))
    innermost: list[str] = []
    left = printed_types.found_type(message.found or "", message.required or "")
    sides = [printed_types.plain(one) for one in (left, message.required or "")]
    question = program.question(" <: ".join(sides), options)
    question.keys["at"] = place
    try:
        if not (message.found and message.required):
            raise InputError("it does not say both what was found and what is required")
        if names := printed_types.being_inferred(message.where, sides):
            raise InputError(
                f"the compiler was still inferring `{names[0]}`; write that type argument"
            )
        result = Answers(
            question.timed(_asked(question, message, program, sides, innermost))
        ).finish()
    except InputError as error:
        result = Result(
            "unknown", question.described, reason=f"cannot read this message: {error.message}"
        )
    if result.verdict == "yes":
        result = replace(result, explanation=(*result.explanation, _CONFORMS))
    rows = [f"{place}: found {message.found or '?'}, required {message.required or '?'}"]
    rows += [f"  {row}" for row in result_text(result).splitlines()[result.verdict == "no" :]]
    saved = result.to_json() | {
        "file": message.file,
        "line": message.line,
        "column": message.column,
    }
    saved.setdefault("explanation", [result.reason])
    return Explained(saved | ({"innermost": innermost[0]} if innermost else {}), "\n".join(rows))


def _asked(
    question: Question,
    message: Message,
    program: ScalaProgram,
    sides: list[str],
    innermost: list[str],
) -> Stream:
    yield from ()
    try:
        there = program.at(message.file, message.line, message.column)
    except InputError:
        there = program.at(message.file, message.line)
    resolver = there.read(question.budget.check)
    asker = there.asker(resolver, known=_told_apart(there.asker(resolver), message))
    asker.scope.flags |= {"sees all"}
    sub, supertype = [asker.type(Piece(Text(one))) for one in sides]
    decision = question.decided(asker, sub, supertype, examines=False)
    if decision.verdict == "no" and isinstance(decision.found, Term):
        is_elided = printed_types.ELIDED in (message.found or "")
        if is_elided and any(part.functor == "refined" for part in bottom_up([decision.found])):
            raise InputError("it leaves out the members of an anonymous class")
        explainer = Explainer(asker.show)
        innermost.append(explainer.goal(*explainer.innermost(decision.found)))
    return question.result([decision], asker.show)


def _told_apart(asker: Asker, message: Message) -> list[Record]:
    """An alias for each name that the message says is not the nearest of its spelling."""
    found = []
    named = printed_types.owners([message.found or "", message.required or ""], message.where)
    for written, (name, owner) in named.items():
        around = [one for one in asker.scope.enclosing() if owner and one.name == owner]
        own = [
            d for one in around for d in (*one.parameters, *one.members) if d.key == (True, name)
        ]
        own += asker.resolver.sources.find(owner, (True, name))
        own += [
            d
            for d in asker.resolver.sources.by_name.get((True, name), [])
            if d.owner and d.owner.name.endswith(owner)
        ]
        if own and (written != name or f"{name}$2" in named):
            found.append(
                {
                    "kind": "type",
                    "name": written,
                    "type": ("term of the rules", asker.resolver.reference(own[0])),
                }
            )
    return found
