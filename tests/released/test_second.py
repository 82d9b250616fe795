"""What the second release saved, and a program written against it."""

import json
import sys
from pathlib import Path

import dotlog
from support import process

SAVED = Path(__file__).parent / "second"


def test_its_results_verify_and_their_encodings_are_batch_lines():
    results = [json.loads(line) for line in (SAVED / "results.jsonl").read_text().splitlines()]
    proved = [result for result in results if result["verdict"] == "yes" and "ask" in result]
    assert len(proved) > 2 and all(dotlog.verify(result) for result in proved)
    encodings = [result["encoding"] for result in proved if "encoding" in result]
    assert {result["verdict"] for result in dotlog.batch(encodings)} == {"yes"}


def test_its_spec_and_its_translation_run(cli):
    assert cli("run", SAVED / "scala.yaml").status == 0
    assert cli("subtype", "Cat", "Animal", "-f", SAVED / "zoo.dot").status == 0


def test_its_program_prints_the_same():
    ran = process(SAVED / "program.py", command=[sys.executable])
    assert ran.out == (SAVED / "program.out").read_text(), ran.err
