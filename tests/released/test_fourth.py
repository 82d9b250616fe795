"""What the fourth release saved, and a program written against it."""

import json
import sys
from pathlib import Path

import pytest

import dotlog
from support import process

SAVED = Path(__file__).parent / "fourth"
RESULTS = [json.loads(line) for line in (SAVED / "results.jsonl").read_text().splitlines()]


def test_its_results_verify():
    proved = [result for result in RESULTS if result["verdict"] == "yes"]
    assert len(proved) == 21
    assert [result["ask"] for result in proved if not dotlog.verify(result)] == []


@pytest.mark.parametrize(
    "name", ["simple", "lists", "records", "fsub", "fj", "boxes", "references"]
)
def test_its_calculus_files_give_the_same_verdicts(name):
    saved = [result for result in RESULTS if result["calculus"] == name]
    again = [dotlog.ask(result["ask"], calculus=SAVED / f"{name}.pl", limit=1) for result in saved]
    assert saved and [result.verdict for result in again] == [result["verdict"] for result in saved]


def test_its_project_file_is_read_and_its_error_gets_the_same_fix(cli, monkeypatch):
    monkeypatch.chdir(SAVED / "shop")
    assert cli("subtype", "Null", "Item", "-c", "scala").status == 1
    saved = json.loads((SAVED / "explained.jsonl").read_text())
    assert cli("explain", "output.txt", "--json", "-n", 1).json["mends"] == saved["mends"]


def test_its_program_prints_the_same():
    ran = process(SAVED / "program.py", command=[sys.executable])
    assert ran.out == (SAVED / "program.out").read_text(), ran.err
