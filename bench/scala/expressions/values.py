"""Inference in projects that compile: the compiler judges the types of `val`s without an
annotation, and no right side may be refused."""

from __future__ import annotations

import os
import random
import re
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tree_sitter import Node

from bench.measuring import DOTLOG, TRIVIAL, median_seconds, report
from bench.scala.projects import projects, typed
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Result
from dotlog.core.running.options import Options
from dotlog.languages.scala.asking.queries import split_query
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.bodies import BLOCKS, Bodies
from dotlog.languages.scala.source.files import read_classpath, read_scala
from dotlog.languages.scala.source.outline import DEFINITIONS, VALUES

_JUDGE = "package judging\nclass Is[A]\ndef exactly[A](a: A): Is[A] = ???\n"
_ERROR = re.compile(r"Error: (\S+\.scala):(\d+):\d+ -*\n((?:[ \d]*\|.*\n)+)")
_TIMED, _ASKED, _LONGEST_ASKED = 15, 400, 400


class Value(NamedTuple):
    """The check goes at `end`, after `margin`."""

    text: Text
    name: str
    start: int
    end: int
    margin: str

    @property
    def place(self) -> Place:
        return Place(self.text, *self.text.place(self.start)[:2])


def values_in(text: Text) -> Iterator[Value]:
    reader, content = Bodies(text.content, lambda: None), text.content
    waiting = [reader.root()]
    for node in waiting:
        waiting += node.named_children
        name, field = node.child_by_field_name("pattern"), node.child_by_field_name
        if node.type == "val_definition" and name and name.type == "identifier":
            start = reader.offset(node.start_byte)
            end = start + len(content[start : reader.offset(node.end_byte)].rstrip())
            before = content[:start].rpartition("\n")[2]
            after = content[end:].partition("\n")[0].partition("//")[0]
            margin = "; " if before.strip() or after.strip() else f"\n{before}"
            if not field("type") and not node.has_error:
                yield Value(text, (name.text or b"").decode(), start, end, margin)


def _program(sources: Sequence[str], jars: Sequence[str], flags: Sequence[str]) -> ScalaProgram:
    inputs = read_scala(sources).then(read_classpath(os.pathsep.join(jars)))
    inputs = inputs._replace(explicit_nulls="-Yexplicit-nulls" in flags)
    return ScalaProgram([inputs], entered=inputs.texts)


def _asked(program: ScalaProgram, ask: str) -> Result:
    options = Options(limit=1, derivation=False)
    return program.answer(split_query(Text(ask)), options, ask).finish()


def answers(
    sources: Sequence[str], jars: Sequence[str], flags: Sequence[str] = ()
) -> dict[Value, tuple[bool, str]]:
    """Whether each has a type; and that type, or else the reason."""
    program, found = _program(sources, jars, flags), {}
    for text in program.sources.texts:
        for value in values_in(text):
            program = program.moved(value.place)
            try:
                result = _asked(program, f"{value.name} : ?")
            except InputError as error:
                found[value] = False, error.message
            else:
                answers = result.answers
                found[value] = (True, answers[0].text) if answers else (False, str(result.reason))
    return found


def _right_sides(text: Text) -> Iterator[tuple[Place, str]]:
    """The result of each definition as a question, with the type that is written for it."""
    reader = Bodies(text.content, lambda: None)
    waiting = [reader.root()]

    def source(node: Node) -> str:
        return text.content[reader.offset(node.start_byte) : reader.offset(node.end_byte)].strip()

    for node in waiting:
        waiting += node.named_children
        field, is_method = node.child_by_field_name, node.type == "function_definition"
        body = field("body") if is_method else field("value") if node.type in VALUES else None
        while body and body.type in BLOCKS and body.named_children:
            body = body.named_children[-1]
        if not body or body.type in (*DEFINITIONS, "end_marker") or body.type.endswith("literal"):
            continue
        place = Place(text, *text.place(reader.offset(body.start_byte))[:2])
        margin, written = re.sub(r"\S.*", "", place.row), field("return_type") or field("type")
        if len(code_text := source(body)) < _LONGEST_ASKED and not node.has_error:
            yield place, f"{{\n{margin}{code_text}\n}} : {source(written) if written else '?'}"


def verdicts(
    sources: Sequence[str], jars: Sequence[str], flags: Sequence[str] = ()
) -> Iterator[tuple[Place, str]]:
    """Of a sample of the right sides. An input error counts as `refused`."""
    program = _program(sources, jars, flags)
    rows = [row for text in program.sources.texts for row in _right_sides(text)]
    for number in sorted(random.Random(0).sample(range(len(rows)), min(_ASKED, len(rows)))):
        place, ask = rows[number]
        program = program.moved(place)
        try:
            yield place, _asked(program, ask).verdict
        except InputError:
            yield place, "refused"


def objections(
    texts: Sequence[Text], types: dict[Value, str], jars: Sequence[str], flags: Sequence[str] = ()
) -> dict[Value, str]:
    """The compiler's message, where that is not the type."""
    lines: dict[tuple[str, int], list[Value]] = {}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Judge.scala").write_text(_JUDGE)
        for number, text in enumerate(texts):
            (file := Path(folder, str(number), Path(text.name or "").name)).parent.mkdir()
            written, done = "", 0
            for value in sorted(
                [v for v in types if v.text == text], key=lambda v: (v.end, -v.start)
            ):
                written += f"{text.content[done : value.end]}{value.margin}"
                lines.setdefault((str(file), written.count("\n") + 1), []).append(value)
                written += f"def judged{number}_{value.start}: Unit = {{ val got = "
                written += f"_root_.judging.exactly({value.name}); "
                written += f"val _ : _root_.judging.Is[{types[value]}] = got }}"
                done = value.end
            file.write_text(written + text.content[done:])
        status, output = typed(folder, jars, flags)
    errors = {(file, int(line)): said for file, line, said in _ERROR.findall(f"{output}\n")}
    if strays := [errors[place] for place in errors if place not in lines] or (
        [output] if status and not errors else []
    ):
        raise RuntimeError(f"the project does not compile:\n{strays[0]}")
    return {value: said for place, said in errors.items() for value in lines[place]}


def _cost(found: Sequence[Value], sources: Sequence[str], jars: Sequence[str]) -> float:
    given = [*[f"--file={source}" for source in sources], "--classpath", os.pathsep.join(jars)]
    places = {
        f"{value.text.name}:{value.place.line}:{value.place.column}": value.name
        for value in random.Random(0).sample(found, min(_TIMED, len(found)))
    }
    asked = [[*DOTLOG, "types", name, "--at", at, *given] for at, name in places.items()]
    trivial, *others = median_seconds([TRIVIAL, *asked], 3)
    return median(others) / trivial


def measure() -> None:
    for sources, jars, flags in projects("values"):
        found = answers(sources, jars, flags)
        types = {value: text for value, (is_typed, text) in found.items() if is_typed}
        wrong = objections(read_scala(sources).texts, types, jars, flags)
        counts = Counter(
            "another" if value in wrong else "exact" if value in types else "unknown"
            for value in found
        )
        shares = [f"{name} {count / len(found):.1%}" for name, count in counts.most_common()]
        cost = _cost(list(found), sources, jars)
        report(sources[0], f"{len(found)} vals: {', '.join(shares)}; {cost:.1f} trivial queries")


def right_sides() -> None:
    for project in projects("right sides"):
        counts = Counter(verdict for _, verdict in verdicts(*project))
        report(
            project.sources[0],
            ", ".join([f"{count} {outcome}" for outcome, count in counts.items()]),
        )
