"""The types of `val`s without an annotation, in projects that compile, judged by the compiler."""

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

from bench.measuring import DOTLOG, TRIVIAL, median_seconds, report
from bench.scala.projects import projects, typed
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.scala.asking.queries import split_query
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.bodies import Bodies
from dotlog.languages.scala.source.files import read_classpath, read_scala

_JUDGE = "package judging\nclass Is[A]\ndef exactly[A](a: A): Is[A] = ???\n"
_ERROR = re.compile(r"Error: (\S+\.scala):(\d+):\d+ -*\n((?:[ \d]*\|.*\n)+)")
_TIMED = 15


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


def answers(
    sources: Sequence[str], jars: Sequence[str], flags: Sequence[str] = ()
) -> dict[Value, tuple[bool, str]]:
    """Whether each has a type; and that type, or else the reason."""
    inputs = read_scala(sources).then(read_classpath(os.pathsep.join(jars)))
    inputs = inputs._replace(explicit_nulls="-Yexplicit-nulls" in flags)
    program, found = ScalaProgram([inputs], entered=inputs.texts), {}
    for text in inputs.texts:
        for one in values_in(text):
            program = program.moved(one.place)
            query = split_query(Text(ask := f"{one.name} : ?"))
            try:
                result = program.answer(query, Options(limit=1, derivation=False), ask).finish()
            except InputError as error:
                found[one] = False, error.message
            else:
                own = result.answers
                found[one] = (True, own[0].text) if own else (False, str(result.reason))
    return found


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
            for one in sorted(
                [v for v in types if v.text == text], key=lambda v: (v.end, -v.start)
            ):
                written += f"{text.content[done : one.end]}{one.margin}"
                lines.setdefault((str(file), written.count("\n") + 1), []).append(one)
                written += f"def judged{number}_{one.start}: Unit = {{ val got = "
                written += f"_root_.judging.exactly({one.name}); "
                written += f"val _ : _root_.judging.Is[{types[one]}] = got }}"
                done = one.end
            file.write_text(written + text.content[done:])
        status, output = typed(folder, jars, flags)
    errors = {(file, int(line)): said for file, line, said in _ERROR.findall(f"{output}\n")}
    if strays := [errors[one] for one in errors if one not in lines] or (
        [output] if status and not errors else []
    ):
        raise RuntimeError(f"the project does not compile:\n{strays[0]}")
    return {one: said for place, said in errors.items() for one in lines[place]}


def _cost(found: Sequence[Value], sources: Sequence[str], jars: Sequence[str]) -> float:
    given = [*[f"--file={one}" for one in sources], "--classpath", os.pathsep.join(jars)]
    places = {
        f"{one.text.name}:{one.place.line}:{one.place.column}": one.name
        for one in random.Random(0).sample(found, min(_TIMED, len(found)))
    }
    asked = [[*DOTLOG, "types", name, "--at", at, *given] for at, name in places.items()]
    trivial, *others = median_seconds([TRIVIAL, *asked], 3)
    return median(others) / trivial


def measure() -> None:
    for sources, jars, flags in projects("values"):
        found = answers(sources, jars, flags)
        types = {one: text for one, (is_typed, text) in found.items() if is_typed}
        wrong = objections(read_scala(sources).texts, types, jars, flags)
        counts = Counter(
            "another" if one in wrong else "exact" if one in types else "unknown" for one in found
        )
        shares = [f"{name} {count / len(found):.1%}" for name, count in counts.most_common()]
        cost = _cost(list(found), sources, jars)
        report(sources[0], f"{len(found)} vals: {', '.join(shares)}; {cost:.1f} trivial queries")
