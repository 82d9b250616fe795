"""Has Coq check the exported proofs. DOTLOG_COQ_DOT, DOTLOG_COQ_PDOT and DOTLOG_COQ_CDOT name the
folders of the compiled developments, and DOTLOG_COQ_TLC that of TLC, unless it is installed."""

from __future__ import annotations

import os
import random
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

import dotlog
from bench.completeness import Choices, judgements
from bench.measuring import DOTLOG, ROOT, cases, median_seconds, report, timed
from dotlog.core.running.options import Options
from dotlog.languages.dot import coq
from dotlog.languages.dot.derivations import DotCountermodel, DotDerivation

CALCULI = ("dot", "pdot", "cdot")
ALIASED_FIELD = "x: {a: Top}, y: x.type |- y.a : x.a.type"
_TOGETHER = 50


def coqc(calculus: str, file: Path) -> list[str] | None:
    if not (folder := os.environ.get(f"DOTLOG_COQ_{calculus.upper()}")):
        return None
    library = ["-R", tlc, "TLC"] if (tlc := os.environ.get("DOTLOG_COQ_TLC")) else []
    return ["coqc", "-w", "none", *library, "-Q", folder, "", str(file)]


def complaint(calculus: str, text: str) -> str | None:
    """What Coq says against the file, if anything."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "Exported.v")).write_text(text, encoding="utf-8")
        run = timed(["sh", "-c", 'exec "$@" 2>&1', "sh", *(coqc(calculus, file) or ["false"])])
    return run.output if run.status else None


def _refused(calculus: str, group: Sequence[tuple[str, DotDerivation]]) -> list[str]:
    """Many theorems share a file, which is halved until each fault is found."""
    if (said := complaint(calculus, coq.document([derivation for _, derivation in group]))) is None:
        return []
    if len(group) == 1:
        return [f"{group[0][0]}\n{said[-600:]}"]
    return _refused(calculus, group[: len(group) // 2]) or _refused(
        calculus, group[len(group) // 2 :]
    )


def _queries(sample: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """The objects of the cases in cdot have no tags, so generated terms come after them."""
    for name in ("papers", "derivable", "terms"):
        found = [
            case for case in cases(name) if case["expect"] == "yes" and case["calculus"] in CALCULI
        ]
        chosen = (
            found if name == "papers" else random.Random(0).sample(found, min(sample, len(found)))
        )
        yield from [(name, case) for case in chosen]
    for case in cases("papers"):
        if (case["calculus"], case["expect"]) == ("pdot", "yes"):
            yield "papers of pdot, in cdot", case | {"calculus": "cdot"}
    for calculus, seed in product(CALCULI, range(sample // 20)):
        for _, ask in judgements(calculus, Choices(seed)):
            yield "generated", {"calculus": calculus, "ask": ask}


def pdot_proof_in_cdot(query: str) -> DotDerivation:
    """The search of cdot takes Sngl-Self where that of pdot takes Sngl-E, which cdot has too."""
    found, in_cdot = (dotlog.ask(query, calculus).derivation for calculus in ("pdot", "cdot"))
    assert found is not None and isinstance(in_cdot, DotDerivation)
    return DotDerivation(found._root, in_cdot._names)


def acceptance(sample: int = 500) -> None:
    counts, used = Counter({"refused by Coq": 0}), {name: set[str]() for name in CALCULI}
    proofs: dict[str, list[tuple[str, DotDerivation]]] = {name: [] for name in CALCULI}
    for name, query in _queries(sample):
        env = dotlog.Env(calculus=query["calculus"], timeout=60, limit=1)
        result = env.load(query.get("program", "")).ask(query["ask"])
        for derivation in filter(
            None, [result.derivation, *[a.derivation for a in result.answers or ()]]
        ):
            assert isinstance(derivation, DotDerivation)
            try:
                coq.check(derivation)
            except dotlog.InputError as error:
                counts[f"{name}: {error.message}"] += 1
                continue
            counts[f"{name}: exported"] += 1
            proofs[query["calculus"]].append((query["ask"], derivation))
            used[query["calculus"]] |= {step["rule"] for step in derivation["steps"]}
    proofs["cdot"].append((ALIASED_FIELD, borrowed := pdot_proof_in_cdot(ALIASED_FIELD)))
    used["cdot"] |= {step["rule"] for step in borrowed["steps"]}
    groups = [
        (name, exported[n : n + _TOGETHER])
        for name, exported in proofs.items()
        for n in range(0, len(exported), _TOGETHER)
    ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for faults in pool.map(lambda group: _refused(*group), groups):
            counts["refused by Coq"] += len(faults)
            for fault in faults:
                report("refused", fault)
    report("exports", str(dict(counts)))
    for name in CALCULI:
        missing = set(dotlog.Env(calculus=name)._workspace.rules()) - used[name]
        report(f"rules of {name} that no export used", ", ".join(sorted(missing)) or "none")


def speed() -> None:
    exported = timed(
        [*DOTLOG, "run", str(ROOT / "specs/programs/list.dot"), "--format", "coq"]
    ).output
    with tempfile.TemporaryDirectory() as folder:
        (whole := Path(folder, "Lists.v")).write_text(exported, encoding="utf-8")
        (bare := Path(folder, "Bare.v")).write_text("Require Import Definitions.")
        commands = [coqc("pdot", file) or [] for file in (whole, bare)]
        if timed(commands[0]).status:
            raise SystemExit("Coq refuses the list library")
        ours, theirs = median_seconds(commands, 3)
    figure = f"{ours / theirs:.1f} ({ours:.1f} s, {exported.count('Theorem ')} theorems)"
    report("the list library in Coq, over importing the development", figure)


def _countermodel(case: dict[str, Any]) -> DotCountermodel | None:
    workspace = dotlog.Env(calculus=case["calculus"])._workspace
    model = workspace.ask(case["ask"], Options(needs_countermodel=True)).finish().countermodel
    return model if isinstance(model, DotCountermodel) else None


def _over_a_yes(calculus: str, models: Sequence[DotCountermodel]) -> list[float]:
    """The time to compile each refutation alone, over that of the least derivation."""
    derivation = dotlog.ask("Bot <: Top", calculus).derivation
    assert derivation is not None
    texts = [derivation.export("coq"), *[model.to_coq() for model in models]]
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"Exported{number}.v") for number in range(len(texts))]
        for file, text in zip(files, texts, strict=True):
            file.write_text(text, encoding="utf-8")
        least, *times = median_seconds([coqc(calculus, file) or [] for file in files], 3)
    return [seconds / least for seconds in times]


def refutations(sample: int = 300, largest: int = 3) -> None:
    lines = [case for case in cases("refuted") if case["calculus"] in ("dot", "pdot")]
    chosen = random.Random(0).sample(lines, sample)
    for calculus in ("dot", "pdot"):
        asked = [case for case in chosen if case["calculus"] == calculus]
        models = [*filter(None, map(_countermodel, asked))]
        accepted = 0
        for start in range(0, len(models), _TOGETHER):
            group = models[start : start + _TOGETHER]
            titled = [(f"refutation_{number}", model) for number, model in enumerate(group)]
            if said := complaint(calculus, coq.document([], countermodels=titled)):
                report("refused", said[-600:])
            else:
                accepted += len(group)
        figure = f"{len(asked)} asked, {len(models)} exported, {accepted} accepted"
        report(f"refutations in {calculus}", figure)
        models.sort(key=lambda model: len(model.to_coq()))
        ratio = max(_over_a_yes(calculus, models[-largest:]))
        report(f"the slowest of the {largest} largest, over the export of a yes", f"{ratio:.1f}")
