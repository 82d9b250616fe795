"""Explains a compiler's type mismatch, by asking it where it stands."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text, read_text
from dotlog.core.rendering.text import result_text
from dotlog.core.results.reports import Finding
from dotlog.core.results.verdicts import Answers, Result
from dotlog.core.running.options import Options
from dotlog.languages.scala.asking import logged_files, printed_types
from dotlog.languages.scala.asking.explaining import Explainer
from dotlog.languages.scala.asking.messages import Message
from dotlog.languages.scala.asking.queries import Asker, Piece
from dotlog.languages.scala.asking.questions import Question, Stream
from dotlog.languages.scala.asking.reasoner import Decision
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.files import Inputs, read_scala
from dotlog.languages.scala.trees import Record, Resolved
from dotlog_engine.terms import Term, bottom_up

_CONFORMS = (
    "these types do conform, so the compiler's trouble was inference: "
    "write out the type arguments, or the type of a value"
)
# No option, annotation or version of the compiler changes what these rules allow.
_SETTLED_RULES = {"Refl", "Any", "Nothing", "Alias-L", "Alias-R", "Or-L", "Or-R", "And-R"}
_SETTLED_RULES |= {"And-L1", "And-L2", "Arguments", "Extends", "Path-L"}


class _Unsure(Exception):
    """The types that were read may not be the ones that the compiler meant."""


def with_files(program: ScalaProgram, messages: Sequence[Message]) -> ScalaProgram:
    """With the files that the messages name, entered; and if it had none, with those near them."""
    named = list(dict.fromkeys([one.file for one in messages]))
    missing = [one for one in named if not logged_files.among(one, program.sources.texts)]
    files = list(filter(None, map(logged_files.on_disk, missing)))
    if not program.sources.texts:
        files = [path for file in files for path in logged_files.surroundings(file)]
    texts: dict[Text, None] = {}
    for path in dict.fromkeys(files):
        try:
            texts |= dict.fromkeys(read_scala([path]).texts)
        except InputError:
            continue
    first, *others = program.sources.layers or [Inputs()]
    layers = [Inputs(tuple(texts)).then(first), *others]
    every = [text for layer in layers for text in layer.texts]
    entered = [text for one in named for text in logged_files.among(one, every)]
    return ScalaProgram(layers, program.contexts, None, program.calculus.extensions, entered)


def explained(
    messages: Sequence[Message], program: ScalaProgram, options: Options
) -> Iterator[Finding]:
    """`program` is one that `with_files` gave."""
    in_file: dict[str, ScalaProgram] = {}
    for message in messages:
        yield _explanation(message, program, in_file, options)


def _there(
    message: Message, program: ScalaProgram, in_file: dict[str, ScalaProgram]
) -> ScalaProgram:
    if message.file not in in_file:
        found = logged_files.among(message.file, program.sources.texts)
        if len(found) > 1:
            raise InputError(f"its file may be {found[0].name} or {found[1].name}")
        in_file[message.file] = program.moved(
            Place(found[0] if found else read_text(message.file), 1)
        )
    start = in_file[message.file]
    assert start.place is not None
    (place := Place(start.place.text, message.line)).offset()
    if message.quoted is not None and message.quoted.split() != place.row.split():
        raise _Unsure(f"line {message.line} of {place.text.name} is not the one that was compiled")
    if message.column is not None:
        before = place.row.encode("utf-16-le", "surrogatepass")[: 2 * (message.column - 1)]
        column = len(before.decode("utf-16-le", "replace")) + 1
        place = place._replace(column=column if column <= len(place.row) else None)
    return start.moved(place)


def _explanation(
    message: Message, program: ScalaProgram, in_file: dict[str, ScalaProgram], options: Options
) -> Finding:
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
        there = _there(message, program, in_file)
        result = Answers(
            question.timed(_asked(question, message, there, sides, innermost))
        ).finish()
    except InputError as error:
        reason = f"cannot read this message: {error.message}"
        result = Result("unknown", question.described, reason=reason)
    except _Unsure as doubt:
        result = Result("unknown", question.described, reason=str(doubt))
    if result.verdict == "yes":
        result = replace(result, explanation=(*result.explanation, _CONFORMS))
    rows = [f"{place}: found {message.found or '?'}, required {message.required or '?'}"]
    rows += [f"  {row}" for row in result_text(result).splitlines()[result.verdict == "no" :]]
    saved = result.to_json() | {"file": message.file, "line": message.line}
    saved |= {"column": message.column}
    saved.setdefault("explanation", [result.reason])
    saved |= {"innermost": innermost[0]} if innermost else {}
    return Finding(result.verdict, saved, lambda _: "\n".join(rows))


def _asked(
    question: Question,
    message: Message,
    there: ScalaProgram,
    sides: list[str],
    innermost: list[str],
) -> Stream:
    yield from ()
    resolver = there.read_for(question)
    known = _told_apart(there.asker(resolver), message)
    asker = there.asker(resolver, known=known)
    asker.scope.flags |= {"sees all"}
    _refuse_shadowed(asker, sides, {one.name for one in known})
    _refuse_named_tuple(there, message)
    sub, supertype = [asker.type(Piece(Text(one))) for one in sides]
    decision = question.decided(asker, sub, supertype, examines=False)
    if decision.verdict == "yes":
        _refuse_unsettled(decision)
    if decision.verdict == "no" and isinstance(decision.found, Term):
        is_elided = printed_types.ELIDED in (message.found or "")
        if is_elided and any(part.functor == "refined" for part in bottom_up([decision.found])):
            raise InputError("it leaves out the members of an anonymous class")
        explainer = Explainer(asker.show)
        innermost.append(explainer.goal(*explainer.innermost(decision.found)))
    return question.result([decision], asker.show)


def _refuse_shadowed(asker: Asker, sides: list[str], told_apart: set[str]) -> None:
    """The compiler prints the outer of two types with one name just like the inner."""
    for name in set(re.findall(r"(?<![\w$.#])[\w$]+(?![\w$.])", " ".join(sides))) - told_apart:
        owners = [
            one
            for one in asker.scope.enclosing()
            if (True, name) in one.declared or any(own.name == name for own in one.parameters)
        ]
        if len(owners) > 1 and any(own.name == name for one in owners for own in one.parameters):
            raise _Unsure(f"two types are called `{name}` here, and the message does not say which")


def _refuse_named_tuple(there: ScalaProgram, message: Message) -> None:
    """`(x : T)` is how both the value x and a named tuple of one field are printed."""
    assert there.place is not None
    for side in (message.found or "", message.required or ""):
        name = printed_types.value_and_type(side)[0]
        pattern = rf"[:=(,] *\({re.escape(name or '')}(?: = |: [^(),]*\)(?! *[=?]))"
        if name and name in there.place.text.content and re.search(pattern, there.place.row):
            raise _Unsure(f"`{side}` may be a named tuple, or the value `{name}`")


def _refuse_unsettled(decision: Decision) -> None:
    """The compiler said that they do not conform, so a `yes` needs the plainest of reasons."""
    parts = bottom_up([decision.found or ""])
    rules = {one.args[0] for one in parts if one.functor == "step"}
    if "Null" in rules:
        raise _Unsure("these types conform unless nulls are explicit; pass --explicit-nulls if so")
    is_plain = not any(one.functor in ("refined", "match", "matched", "depfun") for one in parts)
    if rules <= {"Refl", "Alias-L", "Alias-R"} or not (is_plain and rules <= _SETTLED_RULES):
        raise _Unsure(
            "as they are printed these types conform, so the compiler meant others, or has a "
            "reason that its message leaves out"
        )


def _told_apart(asker: Asker, message: Message) -> list[Record]:
    """An alias for each name whose owner the message gives."""
    found = []
    named = printed_types.owners([message.found or "", message.required or ""], message.where)
    for written, (name, owner) in named.items():
        around = [one for one in asker.scope.enclosing() if owner and one.name == owner]
        own = [
            d for one in around for d in (*one.parameters, *one.members) if d.key == (True, name)
        ]
        is_parameter = len(own) == 1 and own[0].kind == "parameter"
        own += asker.resolver.sources.find(owner, (True, name))
        own += [
            d
            for d in asker.resolver.sources.by_name.get((True, name), [])
            if d.owner and d.owner.name.endswith(owner)
        ]
        if own and (written != name or f"{name}$2" in named or is_parameter):
            meaning = Resolved(asker.resolver.scopes.reference(own[0]))
            found.append(Record("type", written, type=meaning))
    return found
