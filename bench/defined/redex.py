"""Finding the nine faults, and deciding the same judgements, beside Redex."""

from __future__ import annotations

import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from uuid import uuid4

from bench.measuring import DOTLOG, ROOT, Timed, as_lines, batch, cases, report, timed
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.programs import definition_of
from dotlog.core.grammars.nodes import Context, constructor_and_parts, entries_of
from dotlog.core.grammars.parsing import Parser
from dotlog.core.grammars.reading import read
from dotlog.core.input.text import Text
from dotlog.core.running.catalogue import read_rules
from dotlog_engine.terms import Term, Value

CASES, MODELS = ROOT / "specs" / "cases", Path(__file__).parent
_SEEDS = range(11, 16)
_GENERATORS = ("grammar", "ordered", "enumerated", "derivations")
_APPLICATION = "(types G e_1 (-> t_1 t_2)) (types G e_2 t_1) ---"
_VARIABLE = "[(where t (find G x)) --- (types G x t)]"
# Those of lists-faults.jsonl, in its order.
_FAULTS = [
    (_APPLICATION, "(types G e_1 (-> t_1 t_2)) (types G e_2 t_2) ---"),
    (" ((cons v) v) (add v))", " (add v))"),
    (_APPLICATION, "(types G e_1 (-> t_2 t_1)) (types G e_2 t_1) ---"),
    ("(-> Int (-> List List))", "(-> Int (-> List Int))"),
    ("(in-hole E v_2))", "(in-hole E v_1))"),
    ("(head ((cons v_1) v_2))", "(head (cons v_1))"),
    (" (E e) (v E))", " (E e))"),
    (_VARIABLE, "[(where t (find G x)) --- (types G x Int)]"),
    (_VARIABLE, "[(where t_1 (find G x)) (among G t) --- (types G x t)]"),
]
_SPELLINGS = {"int": "Int", "ints": "List", "top": "Top", "arrow": "->", "app": "", "num": ""}


def compiled(folder: str, name: str, text: str) -> list[str]:
    Path(folder, name).write_text(text, "utf-8")
    subprocess.run(["raco", "make", name], cwd=folder, check=True)
    return ["racket", str(Path(folder, name))]


def changed(path: Path, old: str, new: str) -> str:
    assert old in (text := path.read_text("utf-8")), old
    return text.replace(old, new)


def new_file(folder: str, fault: dict[str, str]) -> str:
    """A rule has a name that the cache has never seen, so the calculus must be compiled."""
    text = changed(CASES / "lists.pl", fault["old"], fault["new"])
    (path := Path(folder, "lists.pl")).write_text(
        text.replace("'Nil'", f"'Nil-{uuid4().hex}'"), "utf-8"
    )
    return str(path)


def _refuting(runs: list[Timed]) -> str:
    return ", ".join([f"{run.cpu_seconds:.2f}" if run.status == 1 else "none" for run in runs])


def faults() -> None:
    """Whole processes in turn, in seconds of CPU. Only Redex's model is compiled beforehand."""
    rows = [*zip(cases("lists-faults"), _FAULTS, strict=True), ({"old": "", "new": ""}, ("", ""))]
    timed([*DOTLOG, "fuzz", "-c", "fsub", "--steps", "1"])
    for number, (fault, same) in enumerate(rows, 1):
        runs = defaultdict[str, list[Timed]](list)
        with tempfile.TemporaryDirectory() as folder:
            racket = compiled(folder, "lists.rkt", changed(MODELS / "lists.rkt", *same))
            for seed in map(str, _SEEDS):
                fuzz = [*DOTLOG, "fuzz", "-c", new_file(folder, fault), "--seed", seed]
                runs["dotlog"].append(timed(fuzz))
                for generator in _GENERATORS:
                    runs[f"Redex, {generator}"].append(timed([*racket, generator, seed], limit=20))
        title = f"fault {number}" if fault["old"] else "the sound calculus"
        report(title, "; ".join([f"{name}: {_refuting(found)}" for name, found in runs.items()]))


def _for_redex(value: Value, depth: int = 0) -> str:
    if isinstance(value, Term) and value.functor != "n":
        index = value.args[0]
        return f"x{index}" if value.functor == "named" else f"y{depth - 1 - index}"
    name, parts = constructor_and_parts(value)
    if name in ("fun", "all"):
        bound, body = _for_redex(parts[0], depth), _for_redex(parts[1], depth + 1)
        return f"({name} (y{depth} {bound}) {body})"
    words = [_SPELLINGS.get(str(name), str(name)), *[_for_redex(part, depth) for part in parts]]
    return f"({' '.join(words)})" if parts[1:] else "".join(words)


def _claim(rules: str, ask: str) -> str:
    grammar = definition_of(read_rules([CASES / rules]), Dialect()).grammar
    query, context = read(Parser(grammar, Text(ask), Context()), Parser.query), "empty"
    for level, entry in enumerate(entries_of(query.context.value), 1):
        context = f"(x{level} {_for_redex(constructor_and_parts(entry)[1][0])} {context})"
    return f"({context} {_for_redex(query.claim)})\n"


def _beside(title: str, rules: str, asks: list[str], racket: list[str]) -> None:
    lines = as_lines([{"ask": ask} for ask in asks], derivation=False, timeout=120)
    ours, results = min([batch(lines, "-c", str(CASES / rules)) for _ in range(3)])
    claims = "".join([_claim(rules, ask) for ask in asks])
    in_redex = min([timed([*racket, "decide"], claims, 120) for _ in range(3)])
    same = sum(a["verdict"] == b for a, b in zip(results, in_redex.output.split(), strict=False))
    figures = f"{ours.seconds:.2f} s, Redex {in_redex.seconds:.2f} s"
    report(title, f"{figures}: {in_redex.seconds / ours.seconds:.1f} times; {same} verdicts agree")


def deciding() -> None:
    from bench.defined.growth import FAMILIES

    for rules in ("fsub.pl", "lists.pl"):
        with tempfile.TemporaryDirectory() as folder:
            name = rules.replace(".pl", ".rkt")
            racket = compiled(folder, name, (MODELS / name).read_text("utf-8"))
            asks = [case["ask"] for case in cases("defined") if case["rules"] == rules]
            _beside(f"{len(asks)} questions of {rules}", rules, asks, racket)
            for family, entry in FAMILIES.items():
                if entry[0] == rules and entry[1] == "yes":
                    _beside(f"{family.__name__} at 100", rules, [family(100)], racket)
