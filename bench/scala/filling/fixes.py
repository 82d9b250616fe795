"""Makes ordinary mistakes in a project, and has the compiler judge the first fix of each.

DOTLOG_SEED chooses other mistakes.
"""

from __future__ import annotations

import json
import os
import random
import re
import resource
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from tree_sitter import Node

from bench.measuring import DOTLOG, report, timed
from bench.scala.projects import Project, projects, typed
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Edit, edited
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.source.bodies import Bodies
from dotlog.languages.scala.source.files import read_scala

_COUNT = 30
_WRAPPERS = r"Some|Right|Success|List|Vector|Future\.successful|\w+\.(liftF|pure|one|valid|later)"
_CONVERSIONS = r"(to|as)[A-Z]\w+|value|some|widen|pure|void|valid(Nel)?"
_NEIGHBOURS = {"flatMap": "map", "map": "flatMap", "getOrElse": "orElse", "foldLeft": "foldRight"}
_APPLIED = ("call_expression", "generic_function")
_ERROR = re.compile(r"(?m)^-- .*Error: (.*\.scala):(\d+):")
_Found = TypeVar("_Found")


class Mistake(NamedTuple):
    """`lines` are those of its method."""

    kind: str
    text: Text
    edit: Edit
    lines: range


class Trial(NamedTuple):
    """`fix` is the title of the first one, and `edits` are those of the faulty file."""

    mistake: Mistake
    fix: str | None
    edits: list[Edit]


def _slips(node: Node, text_of: Callable[[Node], str]) -> Iterator[tuple[str, Node, str]]:
    """The kind, the node that changes, and what is written there."""
    words = list(map(text_of, node.named_children))
    if node.type == "field_expression" and node.parent:
        name, is_called = words[-1], node.parent.type in _APPLIED
        if re.fullmatch(_CONVERSIONS, name) and node.parent.type != "call_expression":
            yield "no conversion", node.parent if is_called else node, words[0]
        if name in ("leftMap", "run") and node.parent.type == "call_expression":
            yield "no conversion", node.parent, words[0]
        if name in _NEIGHBOURS:
            yield "another method", node.named_children[-1], _NEIGHBOURS[name]
        if len(name) > 4 and name[2] != name[3]:
            yield "a misspelling", node.named_children[-1], name[:2] + name[3] + name[2] + name[4:]
    if node.type == "call_expression" and node.named_children[-1].type == "arguments":
        given = list(map(text_of, node.named_children[-1].named_children))
        if len(given) == 1 and re.fullmatch(_WRAPPERS, words[0]):
            yield "no wrapper", node, given[0]
        if len(given) == 1 and given[0].isidentifier():
            yield "a wrapper too many", node.named_children[-1], f"(Some({given[0]}))"
        if len(given) == 2:
            yield "exchanged arguments", node.named_children[-1], f"({given[1]}, {given[0]})"


def _mistakes(text: Text) -> Iterator[Mistake]:
    """Each on one line of a method that declares its result, so that its error stays there."""
    reader = Bodies(text.content, lambda: None)
    waiting: list[tuple[Node, range | None]] = [(reader.root(), None)]

    def text_of(node: Node) -> str:
        return text.content[reader.offset(node.start_byte) : reader.offset(node.end_byte)]

    for node, lines in waiting:
        if node.type == "function_definition" and node.child_by_field_name("return_type"):
            lines = lines or range(node.start_point[0] + 1, node.end_point[0] + 2)
        waiting += [(child, lines) for child in node.named_children]
        if lines and node.type == "context_bound":
            start = text.content.rindex(":", 0, reader.offset(node.start_byte) + 1)
            yield Mistake(
                "no context bound", text, Edit(start, reader.offset(node.end_byte), ""), lines
            )
        for kind, old, new in _slips(node, text_of) if lines else ():
            if lines and old.start_point[0] == old.end_point[0]:
                edit = Edit(reader.offset(old.start_byte), reader.offset(old.end_byte), new)
                yield Mistake(kind, text, edit, lines)


def chosen(texts: Sequence[Text], seed: int) -> list[Mistake]:
    """The kinds take turns, and no method has two. Some are no errors, so there are spare ones."""
    every = [mistake for text in texts for mistake in _mistakes(text)]
    by_kind, by_method = defaultdict(list), dict[object, Mistake]()
    for mistake in random.Random(seed).sample(every, len(every)):
        by_kind[mistake.kind].append(mistake)
    for row in zip_longest(*by_kind.values()):
        for mistake in filter(None, row):
            by_method.setdefault((mistake.text, mistake.lines), mistake)
    return list(by_method.values())[: 2 * _COUNT]


def written(texts: Sequence[Text], mistakes: Sequence[Mistake], folder: str) -> dict[Text, Text]:
    """The copy of each file, with its mistakes."""
    copies = {}
    for number, text in enumerate(texts):
        file = Path(folder, str(number), Path(text.name or "").name)
        file.parent.mkdir(parents=True, exist_ok=True)
        edits = [mistake.edit for mistake in mistakes if mistake.text == text]
        file.write_text(content := edited(text.content, edits))
        copies[text] = Text(content, str(file))
    return copies


def refused(mistakes: Sequence[Mistake], copies: dict[Text, Text], log: str) -> list[Mistake]:
    errors = _ERROR.findall(log)
    return [
        mistake
        for mistake in mistakes
        if any(f == copies[mistake.text].name and int(n) in mistake.lines for f, n in errors)
    ]


def _edits(file: Text, fix: dict[str, Any]) -> Iterator[Edit]:
    for edit in fix["edits"]:
        start = Place(file, edit["line"], edit["column"]).offset()
        yield Edit(start, Place(file, edit["end_line"], edit["end_column"]).offset(), edit["text"])


def trial(mistake: Mistake, faulty: Text, findings: Sequence[dict[str, Any]]) -> Trial:
    """A mistake may cause several errors; the first that has a fix counts."""
    for finding in findings:
        if finding["file"] == faulty.name and finding["line"] in mistake.lines and finding["mends"]:
            fix = finding["mends"][0]
            return Trial(mistake, fix["text"], list(_edits(faulty, fix)))
    return Trial(mistake, None, [])


def _method(content: str, lines: range) -> str:
    return "".join("".join(content.split("\n")[lines.start - 1 : lines.stop - 1]).split())


def _on_the_same_lines(edits: Sequence[Edit]) -> set[Edit]:
    """An import shares the line that follows it, so that each method keeps its lines."""
    return {edit._replace(text=re.sub(r"^(import .*)\n", r"\1; ", edit.text)) for edit in edits}


def is_the_original(tried: Trial, faulty: Text) -> bool:
    fixed, lines = edited(faulty.content, _on_the_same_lines(tried.edits)), tried.mistake.lines
    return _method(fixed, lines) == _method(tried.mistake.text.content, lines)


def write_fixed(trials: Sequence[Trial], copies: dict[Text, Text]) -> None:
    for text, faulty in copies.items():
        edits = [edit for tried in trials if tried.mistake.text == text for edit in tried.edits]
        Path(faulty.name or "").write_text(edited(faulty.content, _on_the_same_lines(edits)))


def _with_cpu_seconds(work: Callable[[], _Found]) -> tuple[_Found, float]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    found = work()
    return found, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


class Times(NamedTuple):
    """In seconds of CPU. `cold` is that of `explain` with an empty cache."""

    compiling: float
    cold: float
    warm: float

    def __str__(self) -> str:
        return (
            f"explain takes {self.warm:.1f} s of CPU, or {self.cold:.1f} s with an empty cache; "
            f"the compilation {self.compiling:.1f} s"
        )


def _explained(project: Project, folder: str) -> tuple[str, Times]:
    """What `explain` says of the errors in the folder."""
    (_, log), compiling = _with_cpu_seconds(lambda: typed(folder, project.jars, project.flags))
    sources = ["-f", folder, "--classpath", os.pathsep.join(project.jars)]
    with tempfile.TemporaryDirectory() as cache:
        command = ["env", f"DOTLOG_CACHE={cache}", *DOTLOG, "explain", "--json", *sources]
        _, cold = _with_cpu_seconds(lambda: timed(command, log))
        run, warm = _with_cpu_seconds(lambda: timed(command, log))
    return run.output, Times(compiling, cold, warm)


def _measure(project: Project, seed: int, folder: str) -> None:
    def compiled() -> str:
        return typed(folder, project.jars, project.flags)[1]

    texts = read_scala(project.sources).texts
    mistakes = chosen(texts, seed)
    mistakes = refused(mistakes, written(texts, mistakes, folder), compiled())[:_COUNT]
    written(texts, mistakes[:1], folder)
    _, for_the_first = _explained(project, folder)
    copies = written(texts, mistakes, folder)
    output, for_all = _explained(project, folder)
    findings = [json.loads(row) for row in output.splitlines()]
    trials = [trial(mistake, copies[mistake.text], findings) for mistake in mistakes]
    write_fixed(trials, copies)
    failing = refused([tried.mistake for tried in trials if tried.fix], copies, compiled())
    misses = [tried for tried in trials if not is_the_original(tried, copies[tried.mistake.text])]
    for mistake, fix, _ in misses:
        line, _, row = mistake.text.place(mistake.edit.start)
        print(f"  {mistake.kind} in {Path(mistake.text.name or '').name}:{line}: {row.strip()}")
        print(f"    {'does not compile: ' if mistake in failing else ''}{fix or 'no fix'}")
    name, count = project.sources[0], len(trials)
    report(name, f"{sum(tried.fix is not None for tried in trials)} of {count} mistakes get a fix")
    report(name, f"{len(failing)} first fixes leave an error in their method")
    report(name, f"the first fix is the original for {count - len(misses)} of {count}")
    report(name, f"with all the mistakes, {for_all}")
    report(name, f"with the first alone, {for_the_first}")


def measure() -> None:
    for project in projects("fixes"):
        with tempfile.TemporaryDirectory() as folder:
            _measure(project, int(os.environ.get("DOTLOG_SEED", "0")), folder)
