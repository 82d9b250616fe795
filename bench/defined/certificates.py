"""Counts the `no`s of defined calculi that have a certificate which `verify` accepts."""

import json
from collections import Counter

import dotlog
from bench.measuring import ROOT, cases, report

_FOLDERS = {"defined": "", "calculi/questions": "calculi", "calculi/shipped": ""}


def measure() -> None:
    for name, folder in _FOLDERS.items():
        counts, goals = Counter[str](), [0]
        for case in [case for case in cases(name) if case["expect"] == "no"]:
            calculus = case.get("calculus") or str(ROOT / "specs/cases" / folder / case["rules"])
            saved = dotlog.Env(calculus=calculus).ask(case["ask"], why=True).to_json()
            counts[f"{saved['verdict']}, {dotlog.verify(json.dumps(saved)).status}"] += 1
            goals.append(len(saved.get("certificate", {}).get("goals", ())))
        report(f"the `no`s of {name}", f"{dict(counts)}, with at most {max(goals)} goals")
