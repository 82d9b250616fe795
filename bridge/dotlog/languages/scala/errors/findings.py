"""What is said of each message: its cause, and its fixes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import copy
from functools import cached_property
from typing import NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text, read_text
from dotlog.core.rendering.text import result_text
from dotlog.core.results.reports import Finding, Fix, Refusal
from dotlog.core.results.verdicts import Answers, Result
from dotlog.core.running.options import Options
from dotlog.languages.scala.errors.faults import Fault
from dotlog.languages.scala.errors.fixes import errors
from dotlog.languages.scala.errors.fixes.checking import Checker, Patch
from dotlog.languages.scala.errors.fixes.choosing import as_a_fix, chosen
from dotlog.languages.scala.errors.fixes.parts import Parts
from dotlog.languages.scala.errors.logs import files
from dotlog.languages.scala.errors.logs.messages import Message
from dotlog.languages.scala.errors.mismatches import Mismatch, Unsure
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.errors.syntax import applied, chain_around, column_in, focus, is_type
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.files import Inputs
from dotlog.languages.scala.source.projects import merged, project_of, read_leniently, surroundings
from dotlog_engine.errors import OutOfBudget


class Diagnosis(NamedTuple):
    """`place` is None if the code was not found. Unless it `adds_a_cause`, the result only
    restates the message, and a reader is spared it."""

    message: Message
    place: Place | None
    result: Result
    adds_a_cause: bool
    innermost: str
    fixes: Sequence[Fix]
    refused: Sequence[Refusal] = ()

    def finding(self) -> Finding:
        message, result = self.message, self.result
        said = message.said or f"found {message.found or '?'}, required {message.required or '?'}"
        rows = result_text(result).splitlines() if self.adds_a_cause else []
        rows = rows[1:] if result.verdict == "no" else rows
        for number, fix in enumerate(self.fixes):
            confirmed = f" ({fix.confirmation.value})" if fix.confirmation else ""
            rows.append(f"{'or ' if number else 'fix'}: {fix.title}{confirmed}")
        rows += [f"dropped: {title}; {reason}" for title, reason in self.refused]
        saved = result.to_json()
        saved |= {"file": message.file, "line": message.line, "column": message.column}
        saved.setdefault("explanation", [result.reason])
        if self.innermost:
            saved["innermost"] = self.innermost
        saved["mends"] = [fix.to_json() for fix in self.fixes]
        if self.refused:
            saved["refused"] = [refusal._asdict() for refusal in self.refused]
        text = "\n  ".join([f"{message.place}: {said}", *rows])
        return Finding(result.verdict, saved, lambda _: text, None, self.fixes, self.refused)


def with_files(program: ScalaProgram, messages: Sequence[Message]) -> ScalaProgram:
    """With the files that the messages name, entered; and if it had none, with those near them."""
    named = list(dict.fromkeys([message.file for message in messages]))
    missing = [file for file in named if not files.among(file, program.sources.texts)]
    paths = list(filter(None, map(files.on_disk, missing)))
    first, *others = program.sources.layers or [Inputs()]
    # The project around the current folder was read already, if there is one.
    if paths and not program.sources.texts and (project := project_of(paths[0])):
        first = merged(first, project)
    elif not program.sources.texts:
        paths = [path for file in paths for path in surroundings(file)]
    layers = [merged(first, read_leniently(paths)._replace(libraries=())), *others]
    every = [text for layer in layers for text in layer.texts]
    entered = [text for file in named for text in files.among(file, every)]
    program = ScalaProgram(layers, program.contexts, None, program.calculus.extensions, entered)
    program.sources.typing_part = "filling"
    return program


def _place(text: Text, message: Message) -> Place:
    (place := Place(text, message.line)).offset()
    if message.quoted is not None and message.quoted.split() != place.row.split():
        raise Unsure(f"line {message.line} of {text.name} is not the one that was compiled")
    if message.column is None:
        return place
    # A missing given is reported behind the call.
    last = len(place.row) + 1 if message.kind == "given" else len(place.row)
    column = column_in(place.row, message.column)
    return place._replace(column=column if column <= last else None)


class _File:
    """What the messages about one file share."""

    def __init__(self, name: str, program: ScalaProgram, messages: Sequence[Message]) -> None:
        found = files.among(name, program.sources.texts)
        if len(found) > 1:
            raise InputError(f"its file may be {found[0].name} or {found[1].name}")
        self.text = found[0] if found else read_text(name)
        self.program = program.moved(Place(self.text, 1))
        self._messages = [message for message in messages if message.file == name]
        self._patch: Patch | None = None

    def patch(self, scene: Scene) -> Patch:
        self._patch = self._patch or Patch(self.program, list(self._faulty_spans(scene)))
        return self._patch

    def _faulty_spans(self, scene: Scene) -> Iterator[tuple[int, int]]:
        for message in self._messages:
            with suppress(InputError, Unsure):
                place = _place(self.text, message)
                if place.column and not is_type(node := focus(scene.code, place, message)):
                    yield scene.span(chain_around(applied(node)))


class _Inquiry:
    """Into one message, whose file was found."""

    def __init__(self, message: Message, file: _File, options: Options) -> None:
        self.message, self.file, self.place = message, file, _place(file.text, message)
        self.there = file.program.moved(self.place)
        self.cause = Mismatch(message) if message.kind == "mismatch" else Fault(message)
        self.question = self.there.question(self.cause.asked, options)
        self.question.keys["at"] = message.place

    @cached_property
    def checker(self) -> Checker:
        # No derivation of a typing is saved, so its check can share what it works out.
        question = copy(self.question)
        question.options = question.options._replace(derivation=False, why=False)
        scene = Scene(question, self.there)
        claim = self.cause.sides if isinstance(self.cause, Mismatch) else None
        node = focus(scene.code, self.place, self.message)
        return Checker(scene, node, self.file.patch(scene), claim)

    def result(self) -> Result:
        question, cause = self.question, self.cause
        try:
            if isinstance(cause, Mismatch):
                return Answers(question.timed(cause.explained(question, self.there))).finish()
            return Answers(question.timed(cause.explained(self.checker))).finish()
        except (InputError, Unsure) as error:
            return Result("unknown", question.described, reason=_reason(error))

    def _error(self, parts: Parts) -> errors.Error | None:
        cause, kind, node = self.cause, self.message.kind, self.checker.node
        if isinstance(cause, Mismatch):
            asker = cause.asker or parts.scene.typing_at(node).asker
            return errors.mismatch(parts, node, asker, *cause.types)
        if kind == "given":
            return errors.missing_given(parts, node, cause.fault) if cause.fault else None
        if kind == "member":
            return errors.missing_member(parts, node, self.message.name, cause.fault)
        return errors.missing_name(parts, node, self.message.name)

    def fixes(self, is_refuted: bool) -> list[Fix]:
        """Unless the rules see the error, they cannot tell whether an edit removes it."""
        with suppress(OutOfBudget, InputError):
            checker, parts = self.checker, Parts(self.checker.scene)
            with checker.scene.typing_at(checker.node).working():
                error = self._error(parts)
                if error and self.message.kind in ("mismatch", "member"):
                    error = errors.with_shared_causes(error, parts, checker.shared_causes)
                if error and (is_refuted or checker.sees_the_error()):
                    proposals = chosen(checker, parts, error)
                    for best in proposals[:1]:
                        checker.add_to_the_patch(best)
                    return list(dict.fromkeys([as_a_fix(checker.scene, p) for p in proposals]))
        return []

    def diagnosis(self) -> Diagnosis:
        result, cause = self.result(), self.cause
        fixes = self.fixes(result.verdict == "no") if self.place.column else []
        innermost = cause.innermost if isinstance(cause, Mismatch) else ""
        return Diagnosis(self.message, self.place, result, not cause.restates, innermost, fixes)


def _reason(error: InputError | Unsure) -> str:
    return str(error) if isinstance(error, Unsure) else f"cannot read this message: {error.message}"


def diagnosed(
    messages: Sequence[Message], program: ScalaProgram, options: Options
) -> Iterator[Diagnosis]:
    """`program` is one that `with_files` gave. Of a name that is not found there is nothing to say
    but its fixes, so one without any is left out."""
    by_name: dict[str, _File] = {}
    for message in messages:
        try:
            if message.file not in by_name:
                by_name[message.file] = _File(message.file, program, messages)
            diagnosis = _Inquiry(message, by_name[message.file], options).diagnosis()
        except (InputError, Unsure) as error:
            asked = Mismatch(message).asked if message.kind == "mismatch" else message.said
            keys = program.question(asked, options).keys | {"at": message.place}
            result = Result("unknown", keys.copy, reason=_reason(error))
            diagnosis = Diagnosis(message, None, result, True, "", ())
        if diagnosis.fixes or message.kind != "name":
            yield diagnosis
