"""Finding the faults that need a store, beside Redex."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path

from bench.defined.redex import CASES, MODELS, changed, compiled
from bench.measuring import DOTLOG, cases, report, timed

_SEEDS, _SECONDS, _SECONDS_OF_A_GENERATOR = range(5), "60", "20"
# The same fault in stores.rkt, a witness that shows that the model has it, and Redex's generators.
_IN_REDEX = {
    "refs.pl": (
        ("(below t_1 t_2) (below t_2 t_1) --- (below (Ref", "(below t_1 t_2) --- (below (Ref"),
        "(let a (ref zero) (let b ((fun c (Ref Top) (:= c unit)) a) (succ (! a))))",
        ("grammar", "ordered", "enumerated", "derivations"),
    ),
    "ml.pl": (
        ("(if (redex-match? Run v bound) general '())", "general"),
        "(let a (ref (fun c c)) (let b (:= a (fun c (succ c))) ((! a) unit)))",
        ("grammar", "ordered", "enumerated"),
    ),
}


def deep() -> None:
    """Whole processes, with one job."""
    for fault in cases("calculi/faults"):
        sound = CASES / "calculi" / fault["rules"]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, fault["rules"])
            path.write_text(changed(sound, fault["old"], fault["new"]), "utf-8")
            fuzz = [*DOTLOG, "fuzz", "--seconds", _SECONDS, "-c"]
            runs = [timed([*fuzz, str(path), "--seed", str(seed)]) for seed in _SEEDS]
        seconds = ", ".join([f"{run.seconds:.0f}" for run in runs if run.status == 1])
        status = timed([*fuzz, str(sound)]).status
        report(fault["rules"], f"refuted in {seconds} s; the sound calculus exits with {status}")
        if fault["rules"] in _IN_REDEX and shutil.which("racket"):
            _in_redex(fault["rules"])


def _in_redex(rules: str) -> None:
    same, witness, generators = _IN_REDEX[rules]
    with tempfile.TemporaryDirectory() as folder:
        model = compiled(folder, "stores.rkt", changed(MODELS / "stores.rkt", *same))
        racket = [*model, rules.removesuffix(".pl")]
        assert timed([*racket, "given", "0"], witness).output, "the model lacks the fault"
        runs = {
            name: timed([*racket, name, _SECONDS_OF_A_GENERATOR], limit=90) for name in generators
        }
    found = [f"{name} {run.seconds:.0f} s" for name, run in runs.items() if run.output]
    report(f"{rules} in Redex", ", ".join(found) or "not refuted")
