"""Fills holes by examples, and has the JVM hold each fill against what was meant, on other inputs.

A task is a line of a Scala file: an object with a method `it`. Its examples are seeded inputs of
growing size, with the results that its own body gives.
"""

from __future__ import annotations

import json
import os
import random
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from bench.measuring import DOTLOG, report, timed
from bench.scala import compiler

_TASK = re.compile(r"object (\w+)([^{]*)\{ (def it(?:\[.*?\])?\((.*?)\): [^=]*) = .*")
_COLLECTION = re.compile(r"(?:List|Vector|Set|Map)\[(.*)\]")
_CHECKS = 60
# The cases of each type. The first has no part of its own type.
_CASES = {
    "Bool": ["T", "F"],
    "Boolean": ["true", "false"],
    "Nat": ["Z", "S(<Nat>)"],
    "Nats": ["Done", "Cons(<Nat>, <Nats>)"],
    "Bools": ["End", "More(<Bool>, <Bools>)"],
    "Rows": ["NoRow", "Row(<Nats>, <Rows>)"],
    "NatTree": ["Leaf", "Node(<NatTree>, <Nat>, <NatTree>)"],
    "BoolTree": ["Tip", "Fork(<BoolTree>, <Bool>, <BoolTree>)"],
    "Tree[Int]": ["Leaf", "Node(<Tree[Int]>, <Int>, <Tree[Int]>)"],
    "User": ["User(<String>, <Int>)"],
    "Item": ["Item(<String>, <Int>, <Boolean>)"],
    "Shape": ["Shape.Square(<Int>)", "Shape.Oblong(<Int>, <Int>)"],
    "Option[Int]": ["None", "Some(<Int>)", "Some(<Int>)"],
    "Either[String, Int]": ["Left(<String>)", "Right(<Int>)"],
    "String, Int": ["(<String>, <Int>)"],
    "Char": ["'a'", "'z'", "'B'", "'Q'", "'7'", "' '", "'-'"],
    "Int": [str(n) for n in range(8)],
    "String": ['""', '"a"', '"7"', '"bc"', '"De"', '"41"', '"fgh"'],
    "Nat => Bool": ["Passed.isEven", "Passed.isNonzero"],
    "Nat => Nat": ["Passed.half", "((n: Nat) => S(n))"],
    "(Nat, Nat) => Nat": ["Passed.add", "Passed.countOdd"],
}


class Task(NamedTuple):
    name: str
    parents: str
    signature: str
    types: list[str]


def _value(chance: random.Random, kind: str, size: int) -> str:
    if collection := _COLLECTION.fullmatch(kind):
        items = [_value(chance, collection[1], chance.randint(0, 3)) for _ in range(size)]
        return f"{kind}({', '.join(items)})"
    deeper = [case for case in _CASES[kind] if f"<{kind}>" in case]
    case = chance.choice(
        deeper if deeper and size else [c for c in _CASES[kind] if c not in deeper]
    )
    left = chance.randint(0, max(size - 1, 0))
    sizes = [size - 1] if case.count(f"<{kind}>") < 2 else [left, size - 1 - left]

    def part(found: re.Match[str]) -> str:
        return _value(chance, found[1], sizes.pop() if found[1] == kind else chance.randint(0, 2))

    return re.sub(r"<(.*?)>", part, case)


def _inputs(task: Task, count: int, most: int, seed: int) -> list[str]:
    chance, found = random.Random(f"{task.name} {seed}"), dict[str, None]()
    for number in range(4 * count):
        size = min(most, (len(found) * (most + 1) + number) // count)
        sizes = [size, *[chance.randint(0, max(size, 1)) for _ in task.types]]
        order = chance.sample(sizes[: len(task.types)], len(task.types))
        given = [_value(chance, kind, share) for kind, share in zip(task.types, order, strict=True)]
        found |= {", ".join(given): None} if len(found) < count else {}
    return list(found)


def read_tasks(file: Path) -> tuple[str, list[Task]]:
    """The declarations, with what is meant in an object that no fill may call; and the tasks."""
    rows, tasks = file.read_text().splitlines(), list[Task]()
    for found in filter(None, map(_TASK.fullmatch, rows)):
        types = re.split(r"(?:^|, )\w+: ", re.sub(r"\bA\b", "Int", found[4]))[1:]
        tasks.append(Task(found[1], found[2], found[3], types))
    meant = [f"  {row}" for row in rows if _TASK.fullmatch(row)]
    shared = [row for row in rows if not _TASK.fullmatch(row)]
    return "\n".join([*shared, "@deprecated object Meant {", *meant, "}"]), tasks


def with_a_hole(task: Task, count: int) -> str:
    inputs = _inputs(task, count, 4, 0)
    rows = [f"    assert(it({given}) == Meant.{task.name}.it({given}))" for given in inputs]
    head = [f"object {task.name}{task.parents}{{", f"  {task.signature} = ???"]
    return "\n".join([*head, "  def test(): Unit = {", *rows, "  }", "}"])


def _failing(source: str, tasks: list[Task]) -> set[str]:
    """Those that fail an example, or differ from what is meant on another input."""
    rows = [
        "def check(name: String)(holds: => Boolean) =",
        "  if !(try holds catch { case _: Throwable => false }) then println(name)",
    ]
    for task in tasks:
        checks = [
            f"{task.name}.it({given}) == Meant.{task.name}.it({given})"
            for given in _inputs(task, _CHECKS, 6, 1)
        ]
        holds = f"{task.name}.test(); List({', '.join(checks)}).forall(x => x)"
        rows.append(f'def check_{task.name}() = check("{task.name}") {{ {holds} }}')
    rows.append(f"@main def run() = {{ {'; '.join([f'check_{task.name}()' for task in tasks])} }}")
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "All.scala")).write_text("\n".join([source, *rows]))
        if compiler.compiled("-nowarn", "-d", folder, file).status:
            raise RuntimeError("the fills do not compile")
        classpath = os.pathsep.join([folder, *compiler.standard_jars()])
        return set(timed([compiler.java(), "-cp", classpath, "run"]).output.split())


def outcomes(file: Path, count: int, seconds: int) -> Iterator[tuple[str, bool, float, str]]:
    """For each task: whether it is solved, the time of a whole run, and the fill."""
    shared, tasks = read_tasks(file)
    options = [
        "--json",
        f"--timeout={seconds}",
        "--classpath",
        os.pathsep.join(compiler.standard_jars()),
    ]
    found = []
    for task in tasks:
        run = timed([*DOTLOG, "fill", "-", *options], f"{shared}\n{with_a_hole(task, count)}")
        answers = json.loads(run.output)["answers"]
        found.append((task, run.seconds, answers[0]["text"] if answers else "???"))
    filled = [
        with_a_hole(task, count).replace("???", text.replace("\n", "\n  "))
        for task, _, text in found
    ]
    failing = _failing("\n".join([shared, *filled]), tasks)
    yield from [(task.name, task.name not in failing, time, text) for task, time, text in found]


def _measured(name: str, count: int, seconds: int) -> None:
    found = list(outcomes(Path(__file__).with_name(f"{name}.scala"), count, seconds))
    for task, is_solved, _, text in found:
        if not is_solved:
            print(f"  {task}: {' '.join(text.split())}")
    times = sorted([time for _, is_solved, time, _ in found if is_solved])
    figures = f"median {times[len(times) // 2]:.1f} s, most {times[-1]:.1f} s"
    report(f"{name}, {count} examples each", f"{len(times)} of {len(found)} solved; {figures}")


def myth() -> None:
    _measured("Myth", 20, 120)


def everyday() -> None:
    _measured("Everyday", 6, 10)


def unseen() -> None:
    _measured("Unseen", 6, 10)
