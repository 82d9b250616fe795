"""The search for givens, held against the compiler's: its verdict, and the instance that it takes.

DOTLOG_CATS has the jars of cats-core and cats-kernel, as a classpath.
"""

from __future__ import annotations

import os
import random
import re
import tempfile
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from bench.measuring import DOTLOG, as_lines, batch, cases, median_seconds, report, timed
from bench.scala import compiler

Case = dict[str, Any]
_MARK = "// ask"
_PROGRAMS, _GOALS = 12, 25
_PLAIN = ["Int", "String", "Shape", "Circle", "Coin"]
_HOLDERS = ["List[{}]", "Option[{}]", "Seq[{}]", "Box[{}]", "({}, {})"]
_STANDARD = ["Ordering", "Numeric", "scala.reflect.ClassTag", "Equiv", "Integral", "ValueOf"]
_OF_CATS = ["cats.Show", "cats.Eq", "cats.Order", "cats.Monoid", "cats.Semigroup", "cats.Hash"]
_OF_KINDS = ["cats.Functor", "cats.Monad", "cats.Traverse", "cats.Alternative", "cats.Comonad"]
_KINDS = ["List", "Option", "Vector", "Set", "cats.Eval", "cats.data.NonEmptyList", "Function0"]


def _type(
    chance: random.Random,
    plain: Sequence[str],
    holders: Sequence[str],
    depth: int,
    stopping: float = 0.4,
) -> str:
    if not depth or chance.random() < stopping:
        return chance.choice(plain)
    holder = chance.choice(holders)
    return holder.format(*[_type(chance, plain, holders, depth - 1, stopping) for _ in "ab"])


def _instance(chance: random.Random, name: str) -> str:
    subject = _type(chance, [*_PLAIN, "A", "A"], _HOLDERS, 1)
    is_generic, is_old = bool(re.search(r"\bA\b", subject)), chance.random() < 0.25
    needs = is_generic and subject != "A" and chance.random() < 0.7
    bound = "[A <: Shape]" if subject == "A" else "[A]" if is_generic else ""
    condition = f"({'implicit' if is_old else 'using'} a: Tc[A])" if needs else ""
    says = f'"{name}(" + a.says + ")"' if needs else f'"{name}"'
    keyword = "implicit def" if is_old else "given"
    return f"{keyword} {name}{bound}{condition}: Tc[{subject}] = Tc({says})"


def generated(seed: int) -> list[Case]:
    chance, names = random.Random(seed), (f"g{n}" for n in range(100))

    def some(count: int) -> str:
        return "; ".join([_instance(chance, next(names)) for _ in range(count)])

    rows = [
        f"class Tc[{chance.choice(['', '', '+', '-'])}A](val says: String)",
        f"trait Low {{ {some(2)} }}; object Tc extends Low {{ {some(5)} }}",
        f"trait Shape; object Shape {{ {some(1)} }}; class Circle extends Shape; class Coin",
        f"object Circle {{ {some(1)} }}; class Box[A]; object Box {{ {some(2)} }}",
        f"object Extra {{ {some(2)} }}",
        "def place(): Unit =",
        f"  import Extra.{chance.choice(['given', '*'])}",
        f"  {some(1)}",
        f"  () {_MARK}",
    ]
    goals = {f"Tc[{_type(chance, _PLAIN, _HOLDERS, 2)}]" for _ in range(_GOALS)}
    return [{"scala": "\n".join(rows), "at": len(rows), "ask": f"given {g}"} for g in sorted(goals)]


def _step(chance: random.Random, name: str, holder: str) -> str:
    """An instance for a holder, from those of its parts; a few ask for a larger type instead."""
    variables = ["A", "B"][: holder.count("{}")]
    needed = [chance.choice([*["{}"] * 12, "List[{}]", "Box[{}]"]).format(v) for v in variables]
    if "*:" in holder:
        needed[1] = "B"
    # What is passed by name may be the instance itself, so it is not asked what it says.
    passing = [chance.choice(["", "", "=> "]) for _ in needed]
    rows = list(zip("ab", passing, needed, strict=False))
    conditions = ", ".join([f"{x}: {way}Tc[{goal}]" for x, way, goal in rows])
    says = " + ".join([f'"{name}("', *[f"{x}.says" for x, way, _ in rows if not way], '")"'])
    parameters = "A, B <: Tuple" if "*:" in holder else ", ".join(variables)
    subject = holder.format(*variables)
    return f"given {name}[{parameters}](using {conditions}): Tc[{subject}] = Tc({says})"


def nested(seed: int) -> list[Case]:
    """Goals up to five deep, under an import with selectors of each kind."""
    chance = random.Random(seed)
    holders = ["List[{}]", "Option[{}]", "Box[{}]", "Either[{}, {}]", "{} *: {}"]
    steps = [_step(chance, f"s{n}", holder) for n, holder in enumerate(holders)]
    selectors = [
        *chance.sample(["coin", "shape as _", "shape as other", "text"], chance.randrange(2)),
        *chance.sample(["*", "given", "given Tc[Coin]", "given Tc[? <: Shape]"], 2),
    ]
    rows = [
        f"class Tc[{chance.choice(['', '', '+', '-'])}A](val says: String)",
        "trait Shape; class Coin; class Box[A]",
        f'object Tc {{ given int: Tc[Int] = Tc("int"); {"; ".join(steps)}',
        '  given end: Tc[EmptyTuple] = Tc("end") }',
        'object Extra { given coin: Tc[Coin] = Tc("coin"); implicit val shape: Tc[Shape] = Tc("s")',
        '  implicit def text: Tc[String] = Tc("text") }',
        "def place(): Unit =",
        f"  import Extra.{{{', '.join(selectors)}}}",
        f"  () {_MARK}",
    ]
    plain = [*["Int"] * 8, "Coin", "Shape", "String"]
    shapes = [*holders[:3] * 2, holders[3], "({}, {})", "(Int, {}, {})"]
    goals = {f"Tc[{_type(chance, plain, shapes, 5, 0.2)}]" for _ in range(_GOALS)}
    return [{"scala": "\n".join(rows), "at": len(rows), "ask": f"given {g}"} for g in sorted(goals)]


def of_libraries(classes: Sequence[str], count: int) -> list[Case]:
    chance, source = random.Random(0), f"class Coin\ndef place(): Unit =\n  () {_MARK}"
    plain = ["Int", "String", "Double", "Boolean", "Unit", "BigInt", "Coin"]
    holders = ["List[{}]", "Option[{}]", "Set[{}]", "Map[{}, {}]", "({}, {})", "Either[{}, {}]"]
    goals = {f"{chance.choice(classes)}[{_type(chance, plain, holders, 4)}]" for _ in range(count)}
    goals |= {
        f"{type_class}[{kind}]"
        for type_class in _OF_KINDS
        for kind in _KINDS
        if classes == _OF_CATS
    }
    return [{"scala": source, "at": 3, "ask": f"given {goal}"} for goal in sorted(goals)]


def _with_lines(asked: Sequence[Case], added: Sequence[str]) -> tuple[list[str], list[int]]:
    """The source with a statement before the place of each case, and where each stands."""
    rows, places = list[str](), [0] * len(asked)
    for number, row in enumerate(asked[0]["scala"].split("\n"), 1):
        for n in [n for n, case in enumerate(asked) if case["at"] == number]:
            places[n] = len(rows)
            rows.append(row[: len(row) - len(row.lstrip())] + added[n])
        rows.append(row)
    return rows, places


def _summoning(asked: Sequence[Case]) -> list[str]:
    return [f"val _ = summon[{case['ask'].removeprefix('given ')}]" for case in asked]


def said(asked: Sequence[Case], texts: Sequence[str]) -> dict[int, list[str]]:
    """What the compiler's instance says when it runs, and what the one that is written does."""
    goals = [case["ask"].removeprefix("given ") for case in asked]
    added = [
        f'println("{n}|" + summon[{goal}].says + "|" + (({text}): {goal}).says)'
        for n, (goal, text) in enumerate(zip(goals, texts, strict=True))
    ]
    rows = _with_lines(asked, added)[0]
    calls = [f"{name}()" for name in re.findall(r"(?m)^def (\w+)\(.*\): Unit =$", "\n".join(rows))]
    with tempfile.TemporaryDirectory() as folder:
        rows.append(f"@main def run(): Unit = {{ {'; '.join(calls)} }}")
        (file := Path(folder, "All.scala")).write_text("\n".join(rows))
        compiler.compiled("-nowarn", "-d", folder, file)
        classpath = os.pathsep.join([folder, *compiler.standard_jars()])
        lines = timed([compiler.java(), "-cp", classpath, "run"]).output.splitlines()
    return {int(row.partition("|")[0]): row.split("|")[1:] for row in lines}


def compared(asked: Sequence[Case], jars: Sequence[str] = (), runs: bool = False) -> Counter[str]:
    """The cases share one source."""
    classpath = os.pathsep.join([*compiler.standard_jars(), *jars])
    results = batch(as_lines(asked), "--classpath", classpath)[1]
    texts = [
        result["answers"][0]["text"] if result["verdict"] == "yes" else "()" for result in results
    ]
    rows, places = _with_lines(
        [*asked, *asked], [*_summoning(asked), *[f"val _ = {t}" for t in texts]]
    )
    errors, counts = compiler.errors(rows, "typer", jars), Counter[str]()
    if not {*errors} <= {*places}:
        raise RuntimeError(f"the declarations do not compile: {errors}")
    agreed = []
    for n, result in enumerate(results):
        is_found = places[n] not in errors and places[len(asked) + n] not in errors
        is_same = is_found if result["verdict"] == "yes" else places[n] in errors
        kind = (
            "unknown"
            if result["verdict"] not in ("yes", "no")
            else "agreed"
            if is_same
            else "against"
        )
        counts[kind] += 1
        if kind == "agreed" and is_found:
            agreed.append(n)
        if kind == "against":
            print(f"{asked[n]['scala']}\n{asked[n]['ask']}: {result['verdict']} {texts[n]}")
    words = said([asked[n] for n in agreed], [texts[n] for n in agreed]) if runs and agreed else {}
    for number, n in enumerate(agreed if runs else ()):
        if len({*words.get(number, ["did not", "run"])}) > 1:
            print(f"{asked[n]['scala']}\n{asked[n]['ask']}: {texts[n]} {words.get(number)}")
            counts += Counter({"another instance": 1})
    return counts


def _told(name: str, counts: Counter[str]) -> None:
    report(f"givens, {name}", ", ".join([f"{count} {kind}" for kind, count in counts.items()]))


def _cost(asked: Sequence[Case]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "All.scala")).write_text(
            "\n".join(_with_lines(asked, _summoning(asked))[0])
        )
        theirs = [
            word for word in compiler.scalac("-d", folder, file) if not word.startswith("-XX")
        ]
        mine = [*DOTLOG, "batch", "--classpath", os.pathsep.join(compiler.standard_jars())]
        ours, other = median_seconds([mine, theirs], 7, as_lines(asked))
    return f"{ours / other:.2f} ({ours:.1f} s, {other:.1f} s)"


def measure() -> None:
    shared = cases("givens")
    for _, group in groupby(shared, lambda case: case["scala"]):
        _told("the shared cases", compared(list(group), runs=True))
    report("givens, the shared cases over scalac", _cost(shared))
    programs = [compared(generated(seed), runs=True) for seed in range(_PROGRAMS)]
    _told("generated", sum(programs, Counter()))
    programs = [compared(nested(seed), runs=True) for seed in range(_PROGRAMS)]
    _told("generated and deeply nested", sum(programs, Counter()))
    _told("the standard library", compared(of_libraries(_STANDARD, 200)))
    if cats := os.environ.get("DOTLOG_CATS"):
        _told("cats", compared(of_libraries(_OF_CATS, 200), cats.split(os.pathsep)))
    else:
        report(
            "givens, cats",
            "not measured: it needs DOTLOG_CATS, as bench/scala/expressions/givens.py says",
        )
