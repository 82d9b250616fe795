"""The files in format-1/ were saved with commit 47f17e2, and must not be written again."""

import sys
from pathlib import Path

import pytest

from support import process

SAVED = Path(__file__).parent / "format-1"


def test_results_verify(cli, engine):
    ran = cli("verify", SAVED / "results.jsonl", "--engine", engine)
    assert ran.status == 0 and ran.out.count(": accepted: ") == 14, ran.out


@pytest.mark.parametrize(
    "path", sorted(SAVED.glob("*.dot")) + sorted(SAVED.glob("*.yaml")), ids=str
)
def test_programs_and_specs_run(cli, path):
    ran = cli("run", path, "-n", 10 if path.suffix == ".yaml" else 1, "--timeout", 60)
    assert ran.status == 0 and ran.out, ran.out + ran.err


def test_a_rule_file_loads(cli, engine):
    question = "{s => a: Top; b: Top}", "{s => a: Top}"
    assert (
        cli("subtype", *question, "--rules", SAVED / "rule.pl", "--engine", engine).out == "yes\n"
    )


def test_a_program_prints_the_same():
    ran = process(SAVED / "program.py", command=[sys.executable])
    assert ran.out == (SAVED / "program.out").read_text(), ran.err
