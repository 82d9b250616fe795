"""What is said of each message: its cause, and its fixes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import read_text
from dotlog.core.rendering.text import result_text
from dotlog.core.results.reports import Finding, Fix
from dotlog.core.results.verdicts import Answers, Result
from dotlog.core.running.options import Options
from dotlog.languages.scala.asking.questions import Question, Stream
from dotlog.languages.scala.errors.fixes import choosing
from dotlog.languages.scala.errors.fixes.proposals import Proposal
from dotlog.languages.scala.errors.logs import files
from dotlog.languages.scala.errors.logs.messages import Message
from dotlog.languages.scala.errors.mismatches import Mismatch, Unsure
from dotlog.languages.scala.errors.scenes import Scene, column_in
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.files import Inputs
from dotlog.languages.scala.source.projects import merged, project_of, read_leniently, surroundings
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term

_FAULTS = {"member": "no_member", "given": "no_given", "name": "no_value"}


def with_files(program: ScalaProgram, messages: Sequence[Message]) -> ScalaProgram:
    """With the files that the messages name, entered; and if it had none, with those near them."""
    named = list(dict.fromkeys([one.file for one in messages]))
    missing = [one for one in named if not files.among(one, program.sources.texts)]
    paths = list(filter(None, map(files.on_disk, missing)))
    first, *others = program.sources.layers or [Inputs()]
    # The project around the current folder was read already, if there is one.
    if paths and not program.sources.texts and (project := project_of(paths[0])):
        first = merged(first, project)
    elif not program.sources.texts:
        paths = [path for file in paths for path in surroundings(file)]
    layers = [merged(first, read_leniently(paths)._replace(libraries=())), *others]
    every = [text for layer in layers for text in layer.texts]
    entered = [text for one in named for text in files.among(one, every)]
    return ScalaProgram(layers, program.contexts, None, program.calculus.extensions, entered)


class _Inquiry:
    """Into one message. `in_file` has the program at each file that earlier ones named."""

    def __init__(
        self,
        message: Message,
        program: ScalaProgram,
        in_file: dict[str, ScalaProgram],
        options: Options,
    ) -> None:
        self.message, self.program, self.in_file = message, program, in_file
        self.mismatch = Mismatch(message) if message.kind == "mismatch" else None
        asked = " <: ".join(self.mismatch.sides) if self.mismatch else message.said
        self.question: Question = program.question(asked, options)
        self.question.keys["at"] = message.place
        self.there: ScalaProgram | None = None
        self.fault: Term | None = None

    def _located(self) -> ScalaProgram:
        message, program = self.message, self.program
        if message.file not in self.in_file:
            found = files.among(message.file, program.sources.texts)
            if len(found) > 1:
                raise InputError(f"its file may be {found[0].name} or {found[1].name}")
            text = found[0] if found else read_text(message.file)
            self.in_file[message.file] = program.moved(Place(text, 1))
        start = self.in_file[message.file]
        assert start.place is not None
        (place := Place(start.place.text, message.line)).offset()
        if message.quoted is not None and message.quoted.split() != place.row.split():
            raise Unsure(
                f"line {message.line} of {place.text.name} is not the one that was compiled"
            )
        if message.column is not None:
            column = column_in(place.row, message.column)
            is_inside = column <= len(place.row) + (message.kind == "given")
            place = place._replace(column=column if is_inside else None)
        return start.moved(place)

    def _scene(self, there: ScalaProgram) -> Scene:
        return Scene(self.question, there, there.read_for(self.question))

    def _reproduced(self, there: ScalaProgram) -> Stream:
        """The rules type the expression again, and must meet the same fault."""
        yield from ()
        scene, question = self._scene(there), self.question
        spot = scene.spot(scene.focus(self.message))
        question.keys["ask"] = f"{' '.join(scene.code.text(spot.node).split())} : ?"
        outcome = scene.outcome(spot)
        faults = [one.args[0] for one in outcome.complaints]
        self.fault = next((one for one in faults if is_a(one, _FAULTS[self.message.kind])), None)
        is_same = self.fault and (self.message.name or self.fault.args[0]) in self.fault.args
        if (
            self.fault
            and is_same
            and (spot.typing.sure_fault(outcome) or self.message.kind == "name")
        ):
            told = spot.typing.told(question.keys["ask"], self.fault)
            question.keys |= {"failure": self.fault.args[0]} if self.message.kind == "given" else {}
            return Result("no", question.described, None, "exhausted", explanation=told)
        reason = "dotlog finds no fault here, so the compiler has read other sources or libraries"
        reason = reason if outcome.found else spot.typing.reason(outcome)
        if self.fault and not there.sources.has_scala_library:
            told = spot.typing.told("", self.fault)[1:]
            reason = f"as far as is known without Scala's jars on --classpath, {told[-1]}"
        return Result("unknown", question.described, reason=reason)

    def result(self) -> Result:
        question = self.question
        try:
            self.there = there = self._located()
            stream = (
                self.mismatch.asked(question, there) if self.mismatch else self._reproduced(there)
            )
            return Answers(question.timed(stream)).finish()
        except InputError as error:
            reason = f"cannot read this message: {error.message}"
        except Unsure as doubt:
            reason = str(doubt)
        return Result("unknown", question.described, reason=reason)

    def _proposals(self, scene: Scene) -> list[Iterable[Proposal]]:
        node, kind = scene.focus(self.message), self.message.kind
        if self.mismatch:
            asker = self.mismatch.asker or scene.typing_at(node).asker
            return choosing.for_a_mismatch(scene, node, asker, *self.mismatch.types)
        if kind == "given":
            return choosing.for_a_given(scene, node, self.fault) if self.fault else []
        proposing = choosing.for_a_member if kind == "member" else choosing.for_a_name
        return proposing(scene, node, self.message.name)

    def fixes(self) -> list[Fix]:
        there = self.there
        if not there or not there.place or not there.place.column:
            return []
        with suppress(OutOfBudget, InputError):
            scene = self._scene(there)
            with scene.typing_at(scene.focus(self.message)).working():
                return choosing.chosen(
                    scene, self._proposals(scene), self.mismatch.sides if self.mismatch else None
                )
        return []

    def finding(self) -> Finding:
        message, result = self.message, self.result()
        fixes = self.fixes()
        said = message.said or f"found {message.found or '?'}, required {message.required or '?'}"
        rows = result_text(result).splitlines()[result.verdict == "no" :]
        rows += [f"{'or ' if n else 'fix'}: {one.title}" for n, one in enumerate(fixes)]
        saved = result.to_json()
        saved |= {"file": message.file, "line": message.line, "column": message.column}
        saved.setdefault("explanation", [result.reason])
        saved |= (
            {"innermost": self.mismatch.innermost}
            if self.mismatch and self.mismatch.innermost
            else {}
        )
        saved["mends"] = [one.to_json() for one in fixes]
        text = "\n  ".join([f"{message.place}: {said}", *rows])
        return Finding(result.verdict, saved, lambda _: text, fixes=fixes)


def explained(
    messages: Sequence[Message], program: ScalaProgram, options: Options
) -> Iterator[Finding | None]:
    """`program` is one that `with_files` gave. Of a name that is not found there is nothing to say
    but its fixes, so without any it gives None."""
    in_file: dict[str, ScalaProgram] = {}
    for message in messages:
        found = _Inquiry(message, program, in_file, options).finding()
        yield found if found.fixes or message.kind != "name" else None
