"""python -m bench [--install] [NAME...]"""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess

from bench import (
    assumptions,
    completeness,
    coq,
    deciding,
    editor,
    growth,
    processes,
    trusted,
)
from bench.defined import certificates, drawing, exporting, faults, guessing, premises, redex
from bench.defined import growth as defined_growth
from bench.measuring import ROOT, report, warm
from bench.scala import compiler, costs, programs
from bench.scala.expressions import adapting, givens, values
from bench.scala.filling import evaluation, examples, fixes, searches
from bench.scala.subtyping import reading, verdicts
from bench.scala.suite import measuring as suite
from bench.synthesis import inhabitation, libraries

_MEASURES = {
    "accuracy": deciding.accuracy,
    "verify": deciding.verifying,
    "trusted": trusted.measure,
    "hosts": deciding.hosts,
    "jobs": deciding.jobs,
    "start": processes.start,
    "modules": processes.modules,
    "long-batch": processes.long_batch,
    "environment": processes.one_environment,
    "irrelevant": inhabitation.irrelevant_bindings,
    "growth": growth.measure,
    "inhabitation": inhabitation.peers,
    "encodings": assumptions.encodings,
    "terms": assumptions.terms,
    "families": inhabitation.families,
    "library": libraries.synthesis,
    "solving": libraries.solving,
    "scala-hierarchies": verdicts.hierarchies,
    "scala-features": verdicts.features,
    "scala-match-types": verdicts.reductions,
    "scala-places": verdicts.at_places,
    "scala-libraries": verdicts.libraries,
    "scala-speed": costs.beside_scalac,
    "scala-growth": costs.growth,
    "scala-jars": costs.jars,
    "scala-programs": programs.measure,
    "scala-reading": reading.measure,
    "scala-values": values.measure,
    "scala-right-sides": values.right_sides,
    "scala-adapting": adapting.measure,
    "scala-suite": suite.measure,
    "scala-givens": givens.measure,
    "scala-evaluation": evaluation.measure,
    "scala-searches": searches.measure,
    "scala-myth": examples.myth,
    "scala-everyday": examples.everyday,
    "scala-unseen": examples.unseen,
    "scala-fixes": fixes.measure,
    "scala-fill": costs.filling,
    "scala-library": costs.library,
    "coq": coq.acceptance,
    "coq-speed": coq.speed,
    "coq-refutations": coq.refutations,
    "completeness": completeness.measure,
    "closure": completeness.rule_closure,
    "editor": editor.measure,
    "fuzz": processes.fuzzing,
    "fuzz-by-the-rules": drawing.measure,
    "defined-faults": redex.faults,
    "deep-faults": faults.deep,
    "premises": premises.measure,
    "defined-deciding": redex.deciding,
    "defined-certificates": certificates.measure,
    "defined-coq": exporting.acceptance,
    "defined-coq-changes": exporting.changed_rules,
    "defined-growth": defined_growth.measure,
    "defined-questions": guessing.questions,
    "defined-on-python": guessing.on_python,
    "defined-theorems": guessing.theorems,
    "deepening": deciding.deepening,
}
_PACKAGES = {"swipl": "swi-prolog-nox", "djinn": "djinn", "coqtop": "coq", "scalac": "scala"}
_PACKAGES["racket"] = "racket"
_PEERS = {
    "families": ["coqtop"],
    "modules": ["scalac"],
    "defined-faults": ["racket"],
    "defined-deciding": ["racket"],
    "defined-coq": ["coqtop"],
    "defined-coq-changes": ["coqtop"],
    "inhabitation": ["djinn", "coqtop"],
}


def _install(packages: list[str]) -> None:
    print(f"Installing {', '.join(packages)} with apt-get.", flush=True)
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    subprocess.run([*apt, "update"], check=True)
    subprocess.run([*apt, "install", "-y", "--no-install-recommends", *packages], check=True)


def main() -> None:
    parser = argparse.ArgumentParser("bench", description="Measure dotlog beside its peers.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(_MEASURES)}")
    parser.add_argument("--install", action="store_true", help="install the missing peers")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(_MEASURES):
        parser.error(f"there is no measure {', '.join(sorted(unknown))}")
    missing = [command for command in _PACKAGES if not shutil.which(command)]
    if missing and arguments.install:
        _install([_PACKAGES[command] for command in missing])
    warm()
    for name in arguments.names or _MEASURES:
        if absent := [c for c in ["swipl", *_PEERS.get(name, [])] if not shutil.which(c)]:
            report(name, f"not measured: it needs {', '.join(absent)}; give --install")
        elif name.startswith("coq") and not all(
            coq.coqc(calculus, ROOT) for calculus in coq.CALCULI
        ):
            report(name, "not measured: it needs the compiled developments, as bench/coq.py says")
        elif name.startswith("scala-") and not compiler.scala_home():
            report(name, "not measured: it needs Scala 3, which .ci/test installs")
        else:
            _MEASURES[name]()


if __name__ == "__main__":
    main()
