"""The memory of one process that is asked about many different small programs."""

from __future__ import annotations

import json
import os
import sys
from typing import Any

from bench.measuring import DOTLOG, as_lines, report, timed
from bench.scala import compiler

_COUNT = 1_300
_PROGRAM = """trait Show{n}[A]
object Show{n}:
  given Show{n}[Int] = ???
  given [A](using Show{n}[A]): Show{n}[List[A]] = ???
case class User{n}(name: String, age: Int)
object Main:
  val users = List(User{n}("Ann", {n}))
  def main(user: User{n}) =
    ???
"""
_QUESTIONS = (
    "given Show{n}[List[Int]]",
    "users.map(_.name) : Seq[String]",
    "given Show{n}[Int]",
    "Some(user.age + {n}) : Option[Int]",
    "List[User{n}] <: Seq[Product]",
)
_THROUGH_ENV = """
import json, sys
from dotlog import Env
for line in map(json.loads, sys.stdin):
    env = Env(scala=line["scala"], classpath=line.get("classpath"), engine=sys.argv[1])
    print(json.dumps({"verdict": env.at(line["at"]).ask(line["ask"]).verdict}))
"""


def small_program(number: int) -> dict[str, Any]:
    """A batch line whose verdict is `yes`."""
    ask = _QUESTIONS[number % len(_QUESTIONS)].format(n=number)
    return {"scala": _PROGRAM.format(n=number), "at": 9, "ask": ask}


def measure() -> None:
    lines = [small_program(number) for number in range(_COUNT)]
    jars = {"classpath": os.pathsep.join(compiler.standard_jars())}
    for engine in ("swi", "kanren"):
        commands = {
            "a batch": [*DOTLOG, "batch", "--engine", engine],
            "Env": [sys.executable, "-c", _THROUGH_ENV, engine],
        }
        for way, command in commands.items():
            for library, keys in {"the prelude": {}, "the library's jars": jars}.items():
                run = timed(command, as_lines(lines, **keys))
                verdicts = [json.loads(line)["verdict"] for line in run.output.splitlines()]
                report(
                    f"{_COUNT:,} programs through {way}, on {engine}, with {library}",
                    f"at most {run.megabytes:.0f} MB; {verdicts.count('yes'):,} answered",
                )
