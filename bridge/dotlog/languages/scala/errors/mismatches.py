"""Explains a compiler's type mismatch, by asking it where it stands."""

import re
from dataclasses import replace

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.languages.scala.asking.explaining import Explainer
from dotlog.languages.scala.asking.queries import Asker, Piece
from dotlog.languages.scala.asking.questions import Question, Stream
from dotlog.languages.scala.asking.reasoner import Decision
from dotlog.languages.scala.errors.logs import printed_types
from dotlog.languages.scala.errors.logs.messages import Message
from dotlog.languages.scala.naming.scopes import head_of, is_a
from dotlog.languages.scala.naming.terms import replaced
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.trees import Record, Resolved
from dotlog_engine.terms import Term, Value, bottom_up

_CONFORMS = (
    "these types do conform, so the compiler's trouble was inference: "
    "write out the type arguments, or the type of a value"
)
# No option, annotation or version of the compiler changes what these rules allow.
_SETTLED_RULES = {"Refl", "Any", "Nothing", "Alias-L", "Alias-R", "Or-L", "Or-R", "And-R"}
_SETTLED_RULES |= {"And-L1", "And-L2", "Arguments", "Extends", "Path-L"}


class Unsure(Exception):
    """The types that were read may not be the ones that the compiler meant."""


class Mismatch:
    def __init__(self, message: Message) -> None:
        self.message = message
        left = printed_types.found_type(message.found or "", message.required or "")
        self.sides = printed_types.plain(left), printed_types.plain(message.required or "")
        self.asked = " <: ".join(self.sides)
        # What explaining it has shown.
        self.asker: Asker | None = None
        self.types: list[Value | None] = [None, None]
        self.innermost, self.restates = "", False

    def _read(self, question: Question, there: ScalaProgram) -> tuple[Asker, Value, Value]:
        message, sides = self.message, list(self.sides)
        if not (message.found and message.required):
            raise InputError("it does not say both what was found and what is required")
        if names := printed_types.being_inferred(message.where, sides):
            raise InputError(
                f"the compiler was still inferring `{names[0]}`; write that type argument"
            )
        resolver = there.read_for(question)
        known = _told_apart(there.asker(resolver), message)
        asker = there.asker(resolver, known=known)
        asker.scope.flags |= {"sees all"}
        _refuse_shadowed(asker, sides, {alias.name for alias in known})
        _refuse_named_tuple(there, message)
        sub, supertype = [asker.type(Piece(Text(side))) for side in sides]
        meanings = {
            resolver.scopes.reference(alias): alias.record.type.term
            for alias in asker.scope.members
            if isinstance(alias.record.type, Resolved)
        }
        self.asker, self.types = asker, [replaced(side, meanings) for side in (sub, supertype)]
        return asker, sub, supertype

    def explained(self, question: Question, there: ScalaProgram) -> Stream:
        yield from ()
        asker, sub, supertype = self._read(question, there)
        decision = question.decided(asker, sub, supertype, examines=False)
        if decision.verdict == "yes":
            _refuse_unsettled(decision)
        if decision.verdict == "no" and isinstance(decision.found, Term):
            is_elided = printed_types.ELIDED in (self.message.found or "")
            if is_elided and any(part.functor == "refined" for part in bottom_up([decision.found])):
                raise InputError("it leaves out the members of an anonymous class")
            explainer = Explainer(asker.show)
            innermost = explainer.innermost(decision.found)
            self.innermost = explainer.goal(*innermost)
            # That one class does not extend another is all that the compiler has said.
            are_classes = all(is_a(head_of(side), "cls") for side in innermost)
            self.restates = are_classes and self.innermost == explainer.goal(sub, supertype)
            # Nor does it help to say that an abstract type is below Any, which extends nothing.
            self.restates |= self.innermost == explainer.goal("any", supertype)
        result = question.result([decision], asker.show)
        return replace(result, explanation=(*result.explanation, _CONFORMS)) if result else result


def _refuse_shadowed(asker: Asker, sides: list[str], told_apart: set[str]) -> None:
    """The compiler prints the outer of two types with one name just like the inner."""
    for name in set(re.findall(r"(?<![\w$.#])[\w$]+(?![\w$.])", " ".join(sides))) - told_apart:
        owners = [
            scope
            for scope in asker.scope.enclosing()
            if (True, name) in scope.declared
            or any(parameter.name == name for parameter in scope.parameters)
        ]
        if len(owners) > 1 and any(
            parameter.name == name for scope in owners for parameter in scope.parameters
        ):
            raise Unsure(f"two types are called `{name}` here, and the message does not say which")


def _refuse_named_tuple(there: ScalaProgram, message: Message) -> None:
    """`(x : T)` is how both the value x and a named tuple of one field are printed."""
    assert there.place is not None
    for side in (message.found or "", message.required or ""):
        name = printed_types.value_and_type(side)[0]
        pattern = rf"[:=(,] *\({re.escape(name or '')}(?: = |: [^(),]*\)(?! *[=?]))"
        if name and name in there.place.text.content and re.search(pattern, there.place.row):
            raise Unsure(f"`{side}` may be a named tuple, or the value `{name}`")


def _refuse_unsettled(decision: Decision) -> None:
    """The compiler said that they do not conform, so a `yes` needs the plainest of reasons."""
    parts = bottom_up([decision.found or ""])
    rules = {part.args[0] for part in parts if part.functor == "step"}
    if "Null" in rules:
        raise Unsure("these types conform unless nulls are explicit; pass --explicit-nulls if so")
    is_plain = not any(part.functor in ("refined", "match", "matched", "depfun") for part in parts)
    if rules <= {"Refl", "Alias-L", "Alias-R"} or not (is_plain and rules <= _SETTLED_RULES):
        raise Unsure(
            "as they are printed these types conform, so the compiler meant others, or has a "
            "reason that its message leaves out"
        )


def _told_apart(asker: Asker, message: Message) -> list[Record]:
    """An alias for each name whose owner the message gives."""
    aliases, sources = [], asker.resolver.sources
    named = printed_types.owners([message.found or "", message.required or ""], message.where)
    for written, (name, owner) in named.items():
        key = True, name
        candidates = [
            declared
            for scope in asker.scope.enclosing()
            if owner and scope.name == owner
            for declared in (*scope.parameters, *scope.members)
            if declared.key == key
        ]
        is_parameter = len(candidates) == 1 and candidates[0].kind == "parameter"
        candidates += sources.find(owner, key)
        candidates += [
            declared
            for declared in sources.by_name.get(key, [])
            if declared.owner and declared.owner.name.endswith(owner)
        ]
        if candidates and (written != name or f"{name}$2" in named or is_parameter):
            meaning = Resolved(asker.resolver.scopes.reference(candidates[0]))
            aliases.append(Record("type", written, type=meaning))
    return aliases
