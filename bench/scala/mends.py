"""Makes ordinary mistakes in a project, and counts how often the first mend is the original."""

from __future__ import annotations

import json
import os
import random
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from tree_sitter import Node

from bench.measuring import DOTLOG, report, timed
from bench.scala.projects import Project, projects, typed
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Edit, edited
from dotlog.languages.scala.source.bodies import Bodies
from dotlog.languages.scala.source.files import read_scala

_COUNT = 30
_WRAPPERS = ("Some", "Right", "Success", "List", "Vector", "Future.successful")
_NEIGHBOURS = {"flatMap": "map", "map": "flatMap", "getOrElse": "orElse", "foldLeft": "foldRight"}


class Mistake(NamedTuple):
    kind: str
    text: Text
    edit: Edit
    lines: range


def _slips(node: Node, text_of: Callable[[Node], str]) -> Iterator[tuple[str, Node, str]]:
    """The kind, the node that changes, and what is written there."""
    words = list(map(text_of, node.named_children))
    if node.type == "field_expression" and node.parent:
        name, is_called = words[-1], node.parent.type in ("call_expression", "generic_function")
        if re.fullmatch(r"(to|as)[A-Z]\w+", name) and not is_called:
            yield "no conversion", node, words[0]
        if name in _NEIGHBOURS:
            yield "another method", node.named_children[-1], _NEIGHBOURS[name]
        if len(name) > 4 and name[2] != name[3]:
            yield "a misspelling", node.named_children[-1], name[:2] + name[3] + name[2] + name[4:]
    if node.type == "call_expression" and node.named_children[-1].type == "arguments":
        given = list(map(text_of, node.named_children[-1].named_children))
        if len(given) == 1 and words[0] in _WRAPPERS:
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
        waiting += [(one, lines) for one in node.named_children]
        if lines and node.type == "context_bound":
            start = text.content.rindex(":", 0, reader.offset(node.start_byte) + 1)
            yield Mistake(
                "no context bound", text, Edit(start, reader.offset(node.end_byte), ""), lines
            )
        for kind, old, new in _slips(node, text_of) if lines else ():
            if lines and old.start_point[0] == old.end_point[0]:
                edit = Edit(reader.offset(old.start_byte), reader.offset(old.end_byte), new)
                yield Mistake(kind, text, edit, lines)


def _chosen(texts: tuple[Text, ...]) -> list[Mistake]:
    """The kinds take turns, and no method has two."""
    by_kind, taken = defaultdict(list), dict[object, Mistake]()
    for one in random.Random(0).sample(
        every := [m for t in texts for m in _mistakes(t)], len(every)
    ):
        by_kind[one.kind].append(one)
    for row in zip_longest(*by_kind.values()):
        for own in filter(None, row):
            taken.setdefault((own.text, own.lines), own)
    return list(taken.values())[: 2 * _COUNT]


def _mended(text: Text, mend: dict[str, Any], lines: range) -> str:
    rows = text.content.split("\n")
    for one in sorted(mend["edits"], key=lambda one: (one["line"], one["column"]), reverse=True):
        if one["line"] in lines and one["line"] == one["end_line"]:
            row = rows[one["line"] - 1]
            rows[one["line"] - 1] = (
                row[: one["column"] - 1] + one["text"] + row[one["end_column"] - 1 :]
            )
    return "".join(rows[lines.start - 1 : lines.stop - 1])


def outcomes(project: Project) -> Iterator[tuple[Mistake, bool, str]]:
    """Of those that the compiler refuses: whether the first mend is the original, and its text."""
    texts = read_scala(project.sources).texts
    mistakes, files = _chosen(texts), {}
    with tempfile.TemporaryDirectory() as folder:
        for number, text in enumerate(texts):
            (file := Path(folder, str(number), Path(text.name or "").name)).parent.mkdir()
            own = edited(text.content, [one.edit for one in mistakes if one.text == text])
            file.write_text(own)
            files[text] = Text(own, str(file))
        (log := Path(folder, "log")).write_text(typed(folder, project.jars, project.flags)[1])
        classpath = os.pathsep.join(project.jars)
        run = timed(
            [*DOTLOG, "explain", str(log), "--json", "-n1", "-f", folder, "--classpath", classpath]
        )
    findings = [json.loads(row) for row in run.output.splitlines()]
    for one in mistakes:
        faulty, nothing = files[one.text], dict[str, Any](edits=[], text="none")
        if said := [f for f in findings if f["file"] == faulty.name and f["line"] in one.lines]:
            mend = next((f["mends"][0] for f in said if f["mends"]), nothing)
            sides = _mended(faulty, mend, one.lines), _mended(one.text, nothing, one.lines)
            yield one, len({"".join(side.split()) for side in sides}) == 1, mend["text"]


def measure() -> None:
    for project in projects("mends"):
        found = list(outcomes(project))[:_COUNT]
        for one, _, text in [row for row in found if not row[1]]:
            line, _, row = one.text.place(one.edit.start)
            print(f"  {one.kind} in {Path(one.text.name or '').name}:{line}: {row.strip()}")
            print(f"    {text}")
        same = sum(is_same for _, is_same, _ in found)
        report(project.sources[0], f"the first mend is the original for {same} of {len(found)}")
