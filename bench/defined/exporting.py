"""Has Coq check the exports of defined calculi. DOTLOG_OTT_FSUB may name lngen's Fsub.ott."""

from __future__ import annotations

import os
import random
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import dotlog
from bench.measuring import ROOT, cases, report, timed
from dotlog.core.rendering import document
from dotlog.core.results.derivations import Derivation

CASES = ROOT / "specs/cases"
_CLASSES = (
    "class A extends Object {; A same(A x) { return x; } }, "
    "class B extends A {A f; A same(A y) { return this.f; } }"
)
# Their answers are the derivations that nobody chose.
OPEN_QUESTIONS = {
    "bidirectional": [
        "? => ? -| ?",
        "? : forall a. a -> a",
        "? <: ?",
        "a, x: a -> a |- ? : a -> a",
    ],
    "capture": [
        "io: {cap} Top, f: {io} all (x : Top) {io} Top |- ? : ?",
        "a: {cap} Top, b: {a} Top |- ? <: {a} Top",
        "f = fun (x : Top) x |- ? ~> ?",
    ],
    "damas-milner": ["? : ?", "a type, f: forall b. b -> b, x: a |- ? : a", "? ~> ?"],
    "fj": [f"{_CLASSES}, b: B |- ? : A", f"{_CLASSES} |- ? ~> ?", f"{_CLASSES} |- ? OK"],
    "fsub": ["X <: Top, f: X -> X |- ? : ?", "X <: Top, Y <: X |- ? <: ?", "? ~> ?"],
    "linear": ["x: lin Bool, y: un Bool |- ? : ?", "x: lin Bool |- ? checks ?", "? ~> ?"],
}
ASKED_OF_OTT = [
    "empty, X <: top, Y <: X |- (\\Z <: X. (Z + X) -> Y) <: (\\Z <: Y. (Z + Y) -> X)",
    "empty |- ((\\X <: top. \\x : X. x) [top -> top]) : ((top -> top) -> top)",
    "empty, x : (top + (top -> top)) |- (case x of inl y -> y | inr z -> z z) : top",
    "empty, X <: top, x : X |- (let y = inl x in inr y) : (top + (X + top))",
    "((\\X <: top. \\x : X. x) [top]) (\\y : top. y) --> ?",
    "(\\x : top. x) (inl (inr ((\\y : top. y) (\\y : top. y)))) --> ?",
    "let x = (let y = (\\z : top. z) in y) in x --> ?",
    "case (case inl (\\z : top. z) of inl x -> x | inr y -> y) of inl x -> x | inr y -> y --> ?",
    "(case inr (\\z : top. z) of inl x -> x | inr y -> y y) [top] --> ?",
]
OPEN_QUESTIONS_OF_OTT = ["empty, X <: top, x : X |- ? : ?", "empty, X <: top |- ? <: ?", "? --> ?"]


def complaint(folder: Path, name: str, text: str) -> str | None:
    """What Coq says against the file, if anything."""
    (folder / name).write_text(text, encoding="utf-8")
    run = timed(["sh", "-c", 'cd "$1" && coqc "$2" 2>&1', "sh", str(folder), name])
    return run.output[-600:] if run.status else None


def _derivations(env: dotlog.Env, ask: str, limit: int = 1) -> list[Derivation]:
    result = env.ask(ask, limit=limit, steps=100_000, timeout=120)
    found = [result.derivation, *[answer.derivation for answer in result.answers or ()]]
    return [derivation for derivation in found if derivation]


def _asked(calculus: str) -> list[str]:
    listed = cases("calculi/shipped", "calculi/exported", "calculi/questions", "defined")
    of_calculus = [case for case in listed if calculus in (case.get("calculus"), case.get("rules"))]
    asked = [case["ask"] for case in of_calculus if case["expect"] == "yes"]
    return ASKED_OF_OTT if calculus == "Fsub.ott" else asked


def _samples(
    each: int, seed: int, only: Sequence[str]
) -> Iterator[tuple[str, dotlog.Env, list[Derivation]]]:
    calculi = {name: (name, questions) for name, questions in OPEN_QUESTIONS.items()}
    if ott := os.environ.get("DOTLOG_OTT_FSUB"):
        calculi["Fsub.ott"] = ott, OPEN_QUESTIONS_OF_OTT
    for path in [CASES / "fsub.pl", CASES / "lists.pl", *sorted(CASES.glob("calculi/*.pl"))]:
        calculi |= {path.name: (str(path), [])} if _asked(path.name) else {}
    for name in only or calculi:
        calculus, questions = calculi[name]
        env, draw = dotlog.Env(calculus=calculus), random.Random(seed)
        asked = _asked(name)
        found = [
            d for ask in draw.sample(asked, min(each, len(asked))) for d in _derivations(env, ask)
        ]
        listed = [d for ask in questions for d in _derivations(env, ask, each)]
        yield name, env, found + draw.sample(listed, min(each, len(listed)))


def acceptance(each: int = 50, seed: int = 0, only: Sequence[str] = ()) -> None:
    total = 0
    for name, env, derivations in _samples(each, seed, only):
        with tempfile.TemporaryDirectory() as folder:
            fault = complaint(Path(folder), "Definitions.v", env.coq_definitions())
            started = time.perf_counter()
            fault = fault or complaint(Path(folder), "Theorems.v", document(derivations, "coq"))
        used = {step["rule"] for derivation in derivations for step in derivation["steps"]}
        unused = ", ".join(sorted(set(env._workspace.followed_rules()) - used)) or "none"
        seconds = (time.perf_counter() - started) / len(derivations)
        accepted = f"{len(derivations)} accepted, {seconds:.2f} s each; unused rules: {unused}"
        report(name, f"refused: {fault}" if fault else accepted)
        total += 0 if fault else len(derivations)
    report("derivations that Coq accepts", str(total))


def _uses(derivation: Derivation, rules: Sequence[str]) -> bool:
    return any(step["rule"] in rules for step in derivation["steps"])


def changed_rules() -> None:
    """Each fault of lists.pl changes or removes a rule. Coq must refuse a derivation that uses it,
    and accept the others."""
    text = (CASES / "lists.pl").read_text("utf-8")
    env = dotlog.Env(calculus=str(CASES / "lists.pl"))
    derivations = [d for ask in _asked("lists.pl") for d in _derivations(env, ask)]
    for ask in ("head ? ~> ?", "tail ? ~> ?", "add ? ? ~> ?", "? ~> ?", "value cons ? ?", "? : ?"):
        derivations += _derivations(env, ask, 40)
    rules = {rule: env._workspace.rules_for_coq(rule) for rule in env._workspace.followed_rules()}
    for fault in cases("lists-faults"):
        with tempfile.TemporaryDirectory() as name:
            (file := (folder := Path(name)) / "lists.pl").write_text(
                text.replace(fault["old"], fault["new"]), "utf-8"
            )
            faulty = dotlog.Env(calculus=str(file))
            definitions = faulty.coq_definitions()
            changed = [rule for rule, written in rules.items() if written not in definitions]
            users = [derivation for derivation in derivations if _uses(derivation, changed)][:2]
            others = [derivation for derivation in derivations if not _uses(derivation, changed)]
            assert complaint(folder, "Definitions.v", definitions) is None
            refused = [d for d in users if complaint(folder, "Changed.v", document([d], "coq"))]
            kept = complaint(folder, "Kept.v", document(others[:20], "coq")) is None
        verdict = "accepted" if kept else "REFUSED"
        report(", ".join(changed), f"{len(refused)} of {len(users)} refused; 20 others {verdict}")
