"""What several test files use."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from bench.scala import compiler

ROOT = Path(__file__).parent.parent
SPECS = ROOT / "specs"
DOTLOG = [sys.executable, "-m", "dotlog"]
DOT_CALCULI = ["dsub", "dot", "pdot", "cdot"]
CALCULI = [*DOT_CALCULI, "pidot"]
SMALL = "x: {A <: Bot} |- x.A <: {a: Top}"
# Ghelli's query, on which the search never ends. cdot has no countermodels to stop it.
ENDLESS = (
    "x: {A <: all(y: {A}) all(n: {A <: all(z: {A <: y.A}) all(m: {A <: z.A}) m.A}) n.A}"
    " |- x.A <: all(z: {A <: x.A}) all(m: {A <: z.A}) m.A"
)
EVEN_OTT = """grammar
nat, n :: 'N_' ::=
  | Z   :: :: Zero
  | S n :: :: Successor

defns
Parity :: '' ::=

defn
n odd :: :: odd :: 'Odd_' by

--------- :: One
S Z odd

defn
nat even :: :: even :: 'Even_' by

--------- :: Zero
Z even

n even
--------- :: Step
S S n even

%? ask S S Z even
"""
# Seconds that no search of a test comes near.
PATIENCE = 60.0
_TIMED_COMMANDS = "ask subtype check types synth given run batch fill explain eval"
needs_scalac = pytest.mark.skipif(not shutil.which("scalac"), reason="scalac is not installed")
needs_scala_3 = pytest.mark.skipif(not compiler.scala_home(), reason="Scala 3 is not installed")


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


def process(*words, given="", command=DOTLOG, **options):
    is_timed = command is DOTLOG and words and words[0] in _TIMED_COMMANDS.split()
    if is_timed and "--timeout" not in words:
        words = (*words, "--timeout", PATIENCE)
    done = subprocess.run(
        [*command, *map(str, words)],
        input=given,
        text=True,
        capture_output=True,
        timeout=300,
        **options,
    )
    return Ran(done.returncode, done.stdout, done.stderr)


def compiled_here(*words):
    """By the resident Scala 3, as if it ran in the current folder with these files and options."""
    here = Path.cwd()
    placed = [here / word if str(word).endswith(".scala") else word for word in words]
    status, output = compiler.compiled("-d", here, *placed)
    return compiler.Compiled(status, output.replace(f"{here}/", ""))


def cases(name):
    lines = (SPECS / "cases" / f"{name}.jsonl").read_text("utf-8").splitlines()
    return [json.loads(line) for line in lines]


def texts(result):
    return [answer.text for answer in result.answers]


def pigeonhole(holes):
    """A synthesis that takes far longer than any test waits."""
    atoms = [f"P{i}" for i in range(2 * holes)]
    every = "{" + "; ".join(f"f{i}: t.{atom}" for i, atom in enumerate(atoms)) + "}"
    ring = zip(atoms, [*atoms[1:], atoms[0]], strict=True)
    given = [f"({{l: t.{a} -> t.{b}; r: t.{b} -> t.{a}}} -> {every})" for a, b in ring]
    # A bound keeps it from being propositional, which would be decided at once.
    context = f"t: {{{'; '.join(atoms)}}}, z: {{Z <: {{z: Top}}}}"
    return f"{context} |- ? : {' -> '.join(given)} -> {every}"
