"""python -m bench.scala.suite.drawing FOLDER...: draws a new untuned part.

It takes files whose names no part uses, since the two compilers share many tests. The cases of the
old part join those of suite-more.jsonl.

A line is taken if the compiler does there what the test expects, by its `// error` marks or its
check file, and any error of the line is in the expression, and not in what is defined. A mutant has
no mark, so it counts as compiling only when its file gets through erasure.
"""

from __future__ import annotations

import argparse
import json
import random
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from bench.measuring import ROOT, cases
from bench.scala.suite.judging import Error, errors_of
from bench.scala.suite.measuring import NEEDS_CHECKOUTS, PARTS, Case, has_checkouts, source
from bench.scala.suite.mutating import Mutator, joined
from bench.scala.suite.questions import asking_lines, question_in

_LONGEST_FILE, _MOST_OF_A_FILE = 10000, 4
_MUTATED_FILES = 200
# Each round drops the mutants that one phase has refused.
_ROUNDS = 3
# The options for warnings change no verdict.
_NEEDS_OPTIONS = re.compile(
    r"//> using(?! options( +-(W|Xlint|Xfatal|deprecation|feature|unchecked)\S*)+ *$)"
    r"|language\.experimental|scala\.quoted|^\s*import caps",
    re.M,
)
_NOT_FOUND, _NO_GIVEN = "E006", "E172"


def unused_files(folders: Sequence[str]) -> dict[str, str]:
    """The text of each, by its name in its checkout."""
    taken, texts = {Path(case["file"]).name for case in cases(*PARTS)}, {}
    for folder in folders:
        path = source(folder)
        assert path is not None
        for file in sorted(path.rglob("*.scala")):
            text = file.read_text("utf-8", errors="replace") if file.is_file() else ""
            is_plain = len(text) < _LONGEST_FILE and text.isascii()
            is_plain = is_plain and not _NEEDS_OPTIONS.search(text)
            if file.name not in taken and is_plain and asking_lines(text):
                taken.add(file.name)
                texts[f"{folder}/{file.relative_to(path).as_posix()}"] = text
    return texts


def _marked_lines(name: str, text: str) -> set[int]:
    rows = enumerate(text.split("\n"), 1)
    marked = {number for number, row in rows if re.search(r"// *error", row)}
    if (file := source(name)) and (check := file.with_suffix(".check")).is_file():
        expected = check.read_text("utf-8", errors="replace")
        marked.update(map(int, re.findall(r"\.scala:(\d+): error", expected)))
    return marked


def _is_unread(errors: Sequence[Error]) -> bool:
    return any(error.kind in ("Syntax", "Internal") for error in errors)


def written_cases(name: str, text: str, errors: Sequence[Error]) -> Iterator[Case]:
    rows, marked = text.split("\n"), _marked_lines(name, text)
    faulty = {error.line for error in errors}
    if _is_unread(errors) or not faulty <= marked:
        return
    for line in asking_lines(text):
        question = question_in(rows[line - 1])
        columns = [error.column for error in errors if error.line == line]
        is_about_it = question and (not columns or max(columns) >= question.column)
        if is_about_it and (line in faulty) == (line in marked):
            yield {"file": name, "line": line, "expect": "no" if columns else "yes"}


def some_of(found: Sequence[Case]) -> list[Case]:
    """Of the cases of one file."""
    chance = random.Random(found[0]["file"] if found else "")
    chosen = chance.sample(list(found), min(len(found), _MOST_OF_A_FILE))
    return sorted(chosen, key=lambda case: case["line"])


class _Placed(NamedTuple):
    """The columns of a mutant in its row, and those where an error is about its question."""

    case: Case
    columns: range
    asked: range
    is_summoning: bool


def _with_mutants(text: str, mutants: Sequence[Case]) -> tuple[str, list[_Placed]]:
    """Each is a local value, so that no other line sees a change."""
    rows, placed = text.split("\n"), []
    for line in sorted({mutant["line"] for mutant in mutants}):
        original = question_in(rows[line - 1])
        assert original is not None
        is_summoning = original.ask.startswith("given ")
        opening = "scala.Predef.locally { " if is_summoning else "{ "
        row = rows[line - 1][: original.column - 1] + opening
        for mutant in [mutant for mutant in mutants if mutant["line"] == line]:
            question = question_in(changed := joined(text, mutant["pieces"]))
            assert question is not None
            written, start = changed[question.written], len(row) + 1
            if is_summoning:
                head, body = "{ ", f"{changed[question.column - 1 : question.written.stop]}]"
            else:
                head, body = f"{{ val mutant: {written} = ", changed[question.expression]
            row += f"{head}{body} }}; "
            end = len(row) + 1
            columns, asked = range(start, end), range(start + len(head), end)
            placed.append(_Placed(mutant, columns, asked, is_summoning))
        rows[line - 1] = row + ("() }" if is_summoning else "scala.Predef.??? }")
    return "\n".join(rows), placed


def _is_refusal(error: Error, mutant: _Placed) -> bool:
    if mutant.is_summoning:
        return error.code == _NO_GIVEN
    return error.column in mutant.asked and error.code != _NOT_FOUND and error.kind != "Syntax"


def mutant_cases(texts: Mapping[str, str]) -> dict[str, list[Case]]:
    """Of files that compile."""
    pending: dict[str, list[Case]] = {}
    for name, text in texts.items():
        mutator, chance, lines = Mutator(text), random.Random(name), asking_lines(text)
        pending[name] = [
            {"file": name, "line": line, "pieces": pieces}
            for line in chance.sample(lines, min(len(lines), _MOST_OF_A_FILE))
            for pieces in mutator.mutants(line, chance)
        ]
    judged: dict[str, list[Case]] = {name: [] for name in texts}
    for _ in range(_ROUNDS):
        files = {name: _with_mutants(texts[name], left) for name, left in pending.items() if left}
        pending = {}
        changed = {name: text for name, (text, _) in files.items()}
        for name, errors in errors_of(changed, "erasure").items():
            placed, left = files[name][1], []
            for mutant in placed:
                inside = [
                    error
                    for error in errors
                    if error.line == mutant.case["line"] and error.column in mutant.columns
                ]
                if not inside:
                    left.append(mutant.case)
                elif all(_is_refusal(error, mutant) for error in inside):
                    judged[name].append(mutant.case | {"expect": "no"})
            if not errors:
                judged[name] += [case | {"expect": "yes"} for case in left]
            elif len(left) < len(placed):
                pending[name] = left
    return judged


def drawn_from(texts: Mapping[str, str]) -> list[Case]:
    errors = errors_of(texts, "typer")
    written = [list(written_cases(name, text, errors[name])) for name, text in texts.items()]
    compiling = {
        name: text
        for name, text in texts.items()
        if not errors[name] and not _marked_lines(name, text)
    }
    mutated = random.Random(0).sample(sorted(compiling), min(len(compiling), _MUTATED_FILES))
    by_file = [*written, *mutant_cases({name: texts[name] for name in mutated}).values()]
    return [case for found in by_file for case in some_of(found)]


def save(part: str, found: Sequence[Case]) -> None:
    lines = [json.dumps(case) + "\n" for case in found]
    (ROOT / "specs" / "cases" / f"{part}.jsonl").write_text("".join(lines))


def main() -> None:
    parser = argparse.ArgumentParser("bench.scala.suite.drawing", description="Draw a new part.")
    parser.add_argument("folders", nargs="+", metavar="FOLDER", help="as tests/neg, test/files/pos")
    arguments = parser.parse_args()
    if not has_checkouts():
        parser.error(NEEDS_CHECKOUTS)
    drawn = drawn_from(unused_files(arguments.folders))
    save("suite-more", cases(*PARTS[1:]))
    save("suite-untuned", drawn)


if __name__ == "__main__":
    main()
