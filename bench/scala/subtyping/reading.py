"""Reads every class of some libraries, and resolves each of its signatures."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from bench.measuring import report
from bench.scala import compiler
from dotlog.core.running.options import Options
from dotlog.languages.scala.compiled.archives import Image, Jar
from dotlog.languages.scala.compiled.binary import decoded
from dotlog.languages.scala.compiled.jdk import find_jdk
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.printing import gap_text
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.files import Inputs
from dotlog_engine.terms import bottom_up


def _classes(jars: Sequence[str], with_jdk: bool) -> Iterator[tuple[str, str]]:
    paths = [
        f"{folder}/{name}"
        for jar in jars
        for folder, names in Jar(jar).folders.items()
        for name in names
    ]
    if with_jdk:
        paths += [
            path.removeprefix("/java.base/")
            for path in Image(find_jdk() or "").paths
            if path.startswith("/java.base/")
        ]
    for stem in sorted(
        {decoded(path[:-6]) for path in paths if path.endswith((".class", ".tasty"))}
    ):
        folder, _, name = stem.rpartition("/")
        if "$" not in name.removesuffix("$package") and "-" not in name:
            yield folder.replace("/", "."), name


def top_level(program: ScalaProgram, jars: Sequence[str], with_jdk: bool) -> Iterator[Declaration]:
    for package, name in _classes(jars, with_jdk):
        for is_type in (True, False):
            yield from program.sources.find(package, (is_type, name))


def read_all(jars: Sequence[str], with_jdk: bool, others: Sequence[str] = ()) -> Counter[str]:
    """How many classes and signatures there are, and how many have each kind of gap."""
    program, counts = ScalaProgram([Inputs((), (*jars, *others))]), Counter[str]()
    resolver = program.read(Options())
    for top in top_level(program, jars, with_jdk):
        counts["classes"] += 1
        for declaration in [
            declaration
            for declaration in [top, *top.descendants()]
            if "private" not in declaration.flags
        ]:
            counts["signatures"] += 1
            infos = (
                []
                if declaration.is_template
                else [
                    resolver.bounds(declaration)
                    if declaration.key[0]
                    else resolver.signature(declaration)
                ]
            )
            for part in bottom_up(
                infos or [*resolver.parents(declaration), resolver.parameters(declaration, ())]
            ):
                if part.functor == "gap":
                    counts[re.sub(r" \(.*\)$", "", gap_text(part))] += 1
    counts.update(program.sources.unreadable())
    return counts


def measure() -> None:
    counts = read_all(
        compiler.jars(
            "scala3-library", "scala-library", "scala3-compiler", "tasty-core", "scala-asm"
        ),
        True,
        compiler.jars(),
    )
    report("Scala 3.4, its compiler and java.base", str(dict(counts)))
