"""Holds the rules of evaluation against the JVM, on seeded expressions over the standard library.

The JVM prints the value of each expression as code, and the rules must find the two equal.
"""

from __future__ import annotations

import os
import random
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from bench.measuring import report, timed
from bench.scala import compiler
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.examples.meanings import Evaluator
from dotlog.languages.scala.holes.filler import Filler
from dotlog.languages.scala.naming.terms import Site
from dotlog.languages.scala.source.files import Inputs
from dotlog_engine.terms import Term, make

FORMS = Path(__file__).with_name("evaluation.txt")
_SHOW = r"""
def show(value: Any): String =
  def all(name: String, items: Iterable[Any]) = items.map(show).mkString(name + "(", ", ", ")")
  def escaped(text: String) = text.flatMap(c => if c < ' ' then "\\t" else c.toString)
  value match
    case text: String => "\"" + escaped(text) + "\""
    case c: Char => s"${c.toInt}.toChar"
    case items: Map[?, ?] => all("Map", items.toList)
    case items: Set[?] => all("Set", items.toList)
    case items: Iterable[?] => all("List", items)
    case one: Tuple => all("", one.productIterator.toList)
    case one: Product if one.productArity > 0 => all(one.productPrefix, one.productIterator.toList)
    case other => other.toString
def say(value: => Any) = println(try show(value) catch { case _: Exception => "throws" })
"""


def forms() -> dict[str, list[str]]:
    """By type. The first ones of each have no `<Type>` to fill in."""
    found: dict[str, list[str]] = {}
    for paragraph in FORMS.read_text("utf-8").split("\n\n")[1:]:
        kind, *rows = paragraph.strip().splitlines()
        found[kind] = [one for row in rows for one in row.strip().split(" ¦ ")]
    return found


def expressions(rounds: int, seed: int) -> Iterator[str]:
    """Each form in each round; after the first two, its parts are made of forms too."""
    chance, table = random.Random(seed), forms()
    part = re.compile(f"<({'|'.join(map(re.escape, table))})>")

    def filled(form: str, depth: int) -> str:
        def inner(found: re.Match[str]) -> str:
            is_deep = depth and chance.random() < 0.4
            own = chance.choice([one for one in table[found[1]] if is_deep or not part.search(one)])
            return f"({filled(own, depth - 1)})"

        return part.sub(inner, form)

    for number in range(rounds):
        for form in [one for own in table.values() for one in own if part.search(one)]:
            yield filled(form, min(number // 2, 2))


def _on_the_jvm(texts: list[str]) -> list[str]:
    groups = [texts[n : n + 50] for n in range(0, len(texts), 50)]
    rows = [
        f"object G{n} {{ def run() = {{ {'; '.join([f'say({one})' for one in own])} }} }}"
        for n, own in enumerate(groups)
    ]
    calls = "; ".join([f"G{n}.run()" for n in range(len(groups))])
    with tempfile.TemporaryDirectory() as folder:
        source = "\n".join([_SHOW, *rows, f"@main def run() = {{ {calls} }}"])
        (file := Path(folder, "All.scala")).write_text(source, "utf-8")
        if timed(compiler.scalac("-nowarn", "-d", folder, file)).status:
            raise RuntimeError("the expressions do not compile")
        classpath = os.pathsep.join([folder, *compiler.standard_jars()])
        java = [compiler.java(), "-Dfile.encoding=UTF-8", "-cp", classpath, "run"]
        return timed(java).output.splitlines()


def outcomes(texts: list[str]) -> Iterator[tuple[str, str, str]]:
    """For each expression, with what the JVM gives: `agrees`, `differs`, or has `no rule`."""
    text, options = Text("def it: Int = ???"), Options(timeout=3600)
    filler = Filler(text, Inputs(), options)
    filler.offsets()
    hole = next(one for one in filler.sources.files[text].descendants() if one.kind == "hole")
    assert hole.owner
    asker = Asker(filler.resolver, Site(hole.owner, hole.at), [])
    evaluator = Evaluator(Question({}, filler.calculus, options), asker, hole, {})
    for written, value in zip(texts, _on_the_jvm(texts), strict=True):
        with filler.resolver.asking(asker.scope):
            terms = [evaluator.read(one, hole.owner, hole.at) for one in (written, value)]
        own, meant = [evaluator.first("value_of", one) for one in terms]
        meant = make("halted", "throws") if value == "throws" else meant
        is_beyond = isinstance(own, Term) and str(own).startswith(("halted(beyond", "value(bag"))
        yield "no rule" if is_beyond else "agrees" if own == meant else "differs", written, value


def measure() -> None:
    found = list(outcomes(list(dict.fromkeys(expressions(40, 2)))))
    for _, written, value in [one for one in found if one[0] == "differs"]:
        print(f"  {written} is {value}")
    report("evaluation beside the JVM", str(dict(Counter([one[0] for one in found]))))
