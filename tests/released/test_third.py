"""What the third release saved, and a program written against it."""

import json
import sys
from pathlib import Path

import dotlog
from support import process

SAVED = Path(__file__).parent / "third"


def test_its_results_verify():
    results = [json.loads(line) for line in (SAVED / "results.jsonl").read_text().splitlines()]
    proved = [result for result in results if result["verdict"] == "yes"]
    assert len(proved) == 13 and all(dotlog.verify(result) for result in proved)


def test_its_spec_its_translation_and_its_rule_file_run(cli):
    assert cli("run", SAVED / "scala.yaml").status == 0
    assert cli("subtype", "Bot", "Top", "-f", SAVED / "shop.dot").status == 0
    assert cli("subtype", "Bot", "Top", "--rules", SAVED / "rule.pl").status == 0


def test_its_program_prints_the_same():
    ran = process(SAVED / "program.py", command=[sys.executable])
    assert ran.out == (SAVED / "program.out").read_text(), ran.err
