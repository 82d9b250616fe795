"""Holds the rules of evaluation against the JVM: on seeded expressions over the standard library,
and on the programs of programs.txt.

Both sides print each value in one notation, and the two texts must be equal.
"""

from __future__ import annotations

import os
import random
import re
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from bench.measuring import report, timed
from bench.scala import compiler
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.examples.evaluating import Evaluator
from dotlog.languages.scala.examples.trees import TypedHole
from dotlog.languages.scala.holes.filler import Filler
from dotlog.languages.scala.source.files import Inputs
from dotlog_engine.terms import Term, Value, elements

FORMS = Path(__file__).with_name("evaluation.txt")
_SHOW = r"""
def show(value: Any): String =
  def all(name: String, items: Seq[String]) = items.mkString(name + "(", ",", ")")
  value match
    case text: String => all("text", text.map(_.toInt.toString))
    case c: Char => s"char(${c.toInt})"
    case items: Map[?, ?] => all("map", items.toList.map(show).sorted)
    case items: Set[?] => all("set", items.toList.map(show).sorted)
    case items: Iterable[?] => all("", items.toList.map(show))
    case tuple: Tuple => all("tuple", tuple.productIterator.toList.map(show))
    case data: Product => all(data.productPrefix, data.productIterator.toList.map(show))
    case other => other.toString
def say(value: => Any) = println(try show(value) catch { case _: Throwable => "throws" })
"""


class Comparison(NamedTuple):
    """`verdict` is `agrees`, `differs`, or `no rule`."""

    verdict: str
    expression: str
    on_the_jvm: str
    by_the_rules: str


def forms() -> dict[str, list[str]]:
    """By type. The first ones of each have no `<Type>` to fill in."""
    found: dict[str, list[str]] = {}
    for paragraph in FORMS.read_text("utf-8").split("\n\n")[1:]:
        kind, *rows = paragraph.strip().splitlines()
        found[kind] = [form for row in rows for form in row.strip().split(" ¦ ")]
    return found


def programs() -> tuple[str, dict[str, bool]]:
    """The definitions, and each expression with whether the rules must give its value."""
    _, definitions, rows = FORMS.with_name("programs.txt").read_text("utf-8").split("\n\n")
    return definitions, {row[2:]: row[0] == "=" for row in rows.splitlines()}


def expressions(rounds: int, seed: int) -> Iterator[str]:
    """Each form in each round; after the first two, its parts are made of forms too."""
    chance, table = random.Random(seed), forms()
    part = re.compile(f"<({'|'.join(map(re.escape, table))})>")

    def filled(form: str, depth: int) -> str:
        def inner(found: re.Match[str]) -> str:
            is_deep = depth and chance.random() < 0.4
            choices = [other for other in table[found[1]] if is_deep or not part.search(other)]
            return f"({filled(chance.choice(choices), depth - 1)})"

        return part.sub(inner, form)

    for number in range(rounds):
        for form in [form for listed in table.values() for form in listed if part.search(form)]:
            yield filled(form, min(number // 2, 2))


def _on_the_jvm(definitions: str, texts: list[str]) -> list[str]:
    groups = [texts[n : n + 50] for n in range(0, len(texts), 50)]
    rows = [
        f"object G{n} {{ def run() = {{ {'; '.join([f'say({text})' for text in group])} }} }}"
        for n, group in enumerate(groups)
    ]
    calls = "; ".join([f"G{n}.run()" for n in range(len(groups))])
    with tempfile.TemporaryDirectory() as folder:
        source = "\n".join([definitions, _SHOW, *rows, f"@main def run() = {{ {calls} }}"])
        (file := Path(folder, "All.scala")).write_text(source, "utf-8")
        if compiler.compiled("-nowarn", "-encoding", "UTF-8", "-d", folder, file).status:
            raise RuntimeError("the expressions do not compile")
        classpath = os.pathsep.join([folder, *compiler.standard_jars()])
        return timed([compiler.java(), "-cp", classpath, "run"]).output.splitlines()


def _shown(value: Value) -> str:
    def listed(name: str, items: Iterable[str]) -> str:
        return f"{name}({','.join(items)})"

    match value:
        case Term("set" | "map" as name, (items,)):
            return listed(name, sorted(map(_shown, elements(items))))
        case Term("text", (codes,)):
            return listed("text", map(str, elements(codes)))
        case Term("data", (name, fields)):
            return listed(name.rpartition(".")[2].rstrip("$"), map(_shown, elements(fields)))
        case "[]" | Term("[|]", _):
            return listed("", map(_shown, elements(value)))
    return str(value)


def _evaluator(definitions: str) -> Evaluator:
    text, options = Text(f"{definitions}\ndef it: Int = ???"), Options(timeout=36000)
    filler = Filler(text, Inputs(libraries=tuple(compiler.standard_jars())), options)
    filler.offsets()
    declarations = filler.sources.files[text].descendants()
    hole = TypedHole(next(found for found in declarations if found.kind == "hole"), "any")
    question = Question({}, filler.calculus, options)
    return Evaluator(question, Asker(filler.resolver, hole.site, []), hole)


def comparisons(definitions: str, texts: list[str]) -> Iterator[Comparison]:
    evaluator = _evaluator(definitions)
    for text, real in zip(texts, _on_the_jvm(definitions, texts), strict=True):
        with evaluator.typing.working():
            tree = evaluator.trees.of_text(text, evaluator.hole.site)
        match outcome := evaluator.first("outcome", tree):
            case Term("halted", ("throws" as found,)):
                pass
            case Term("value", (value,)) if "bag(" not in str(value):
                found = _shown(value)
            case _:
                yield Comparison("no rule", text, real, str(outcome))
                continue
        yield Comparison("agrees" if found == real else "differs", text, real, found)


def measure() -> None:
    definitions, written = programs()
    found = list(comparisons(definitions, list(dict.fromkeys([*expressions(10, 2), *written]))))
    for row in [row for row in found if row.verdict == "differs"]:
        print(f"  {row.expression} is {row.on_the_jvm}, not {row.by_the_rules}")
    report("evaluation beside the JVM", str(dict(Counter([row.verdict for row in found]))))
