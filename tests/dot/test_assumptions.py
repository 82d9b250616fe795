"""Assumptions are filed, and hard propositions are decided by clauses."""

from random import Random

import pytest
from bench.growth import chain_of_assumptions, diamonds, failing_assumptions
from bench.synthesis import formulas

import dotlog
from dotlog.core.input.text import Text
from dotlog.core.running.catalogue import stated
from dotlog.core.running.options import Options
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.searching.solver import Solver
from dotlog_engine.terms import make, make_list
from support import SPECS, cases


@pytest.mark.slow
@pytest.mark.parametrize("path", ["cases/leibniz.gadt", "encodings/nested.gadt"])
def test_a_match_takes_few_steps(cli, tmp_path, engine, path):
    (encoded := tmp_path / "encoded.dot").write_text(cli("translate", SPECS / path).out)
    ran = cli("run", encoded, "--steps", 60_000, "--timeout", 300, "--engine", engine)
    assert ran.status == 0, ran.err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "verdict"), [(chain_of_assumptions, "yes"), (failing_assumptions, "no")]
)
# A chain of 20 is too small for the near world, so only the second pair compares like with like.
@pytest.mark.parametrize("sizes", [(20, 200), (100, 1000)])
def test_a_chain_of_assumptions_takes_linear_steps(family, verdict, sizes):
    short, long = [dotlog.ask(family(n), "cdot", timeout=120) for n in sizes]
    assert short.verdict == long.verdict == verdict and long.steps < 12 * short.steps


def test_the_near_world_costs_little_without_assumptions(monkeypatch):
    near = dotlog.ask(diamonds(60), timeout=120)
    monkeypatch.setitem(stated("dot", "strategy"), "near_entries", {"value": []})
    direct = dotlog.ask(diamonds(60), timeout=120)
    assert near.verdict == direct.verdict == "no" and near.steps < 1.2 * direct.steps


@pytest.mark.parametrize("calculus", ["pdot", "cdot"])
@pytest.mark.parametrize(
    "query",
    [
        "t: {A}, e: {E: {a: Top}..t.A} |- fun(u: t.type) fun(x: {a: Top}) x"
        " : all(u: t.type) {a: Top} -> u.A",
        "t: {A}, u: t.type, e: {E: t.A & {b: Top}..{a: Top}}, x: u.A & {b: Top} |- x.a : Top",
        "t: {A >: {b: Top}}, e: {E: t.A & {c: Top}..{a: Top}}, x: {b: Top; c: Top} |- x.a : Top",
        "t: {A}, e: {E: {b: Top}..Bot} |- {b: Top} <: t.A",
    ],
)
def test_an_assumption_is_found_under_another_name(monkeypatch, calculus, query):
    monkeypatch.setitem(stated("dot", "strategy"), "near_entries", {"value": []})
    assert dotlog.ask(query, calculus)


def written(formula):
    if isinstance(formula, str):
        return f"t.{formula}"
    form = "({} -> {})" if formula[0] == "->" else "{{fst: {}; snd: {}}}"
    return form.format(*map(written, formula[1:]))


@pytest.fixture
def by_clauses(monkeypatch):
    monkeypatch.setitem(stated("dot", "strategy"), "smallest_term_steps", {"value": 0})


@pytest.mark.slow
@pytest.mark.parametrize("provable", [True, False])
@pytest.mark.parametrize("family", formulas.FAMILIES, ids=lambda family: family.__name__)
@pytest.mark.parametrize("calculus", ["dot", "pdot"])
def test_the_families(by_clauses, calculus, family, provable):
    goal = written(family({"pigeonhole": 3, "equivalences": 8}.get(family.__name__, 7), provable))
    atoms = sorted(
        {word.strip(";})") for word in goal.replace("(", " ").split() if word.startswith("t.")}
    )
    line = {"calculus": calculus, "ask": f"t: {{{'; '.join(a[2:] for a in atoms)}}} |- ? : {goal}"}
    (result,) = dotlog.batch([line | {"limit": 1, "derivation": False}], timeout=120, steps=150_000)
    assert result["verdict"] == ("yes" if provable else "no")


@pytest.mark.slow
def test_clauses_agree_with_the_cases():
    from dotlog.languages.dot.enumerating.terms.exact import ExactSearch

    for case in Random(0).sample(cases("inhabit-logic"), 120):
        query = dotlog.parse_query(case["ask"])
        scope = (env := dotlog.Env(query.context))._workspace.environment.scope
        problem = Problem(
            scope,
            dotlog.syntax.Subtyping(query.question.type, dotlog.syntax.Top()),
            (Text(), Text()),
        )
        question = scope.context, problem.claim.args[0], []
        search = ExactSearch(
            Solver(scope, Options(60)), problem.names, {}, question
        )._as_proposition()
        try:
            assert env.check(next(search).plain, query.question.type) and case["expect"] == "yes"
        except StopIteration as stop:
            assert stop.value and case["expect"] == "no"


def test_a_wrong_model_is_refused(engine):
    scope = dotlog.Env("t: {A; B}")._workspace.environment.scope
    question = dotlog.parse_query("((t.A -> t.B) -> t.A) -> t.A <: t.A").question
    peirce, atom = Problem(scope, question, (Text(), Text())).claim.args

    def refutes(now, later):
        world = make(
            "kripke",
            make_list(now),
            make_list([make("kripke", make_list(atoms), "[]") for atoms in later]),
        )
        solver = Solver(scope, Options(60, engine=engine))
        return (
            solver.first("kripke_refutes", [scope.context, peirce, world], 0, "synthesis")
            is not None
        )

    assert refutes([], [[atom]]) and not refutes([], []) and not refutes([atom], [[]])
