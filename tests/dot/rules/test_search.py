"""Properties of the search, on judgements that are built without it."""

from collections import Counter
from random import Random

import pytest
from bench.completeness.forward import Forward

import dotlog
from dotlog import syntax as s
from dotlog.core.input.text import Text
from dotlog.languages.dot.countermodels.search import find_countermodel
from dotlog.languages.dot.environments.problem import Problem
from support import DOT_CALCULI, ENDLESS, PATIENCE


@pytest.mark.slow
@pytest.mark.parametrize("calculus", DOT_CALCULI)
def test_what_the_rules_derive_is_never_refused(calculus):
    verdicts = Counter()
    for seed in range(120):
        query = Forward(Random(seed), calculus).query(typing=seed % 2 == 0)
        verdicts[dotlog.ask(query, calculus, steps=50_000).verdict] += 1
        assert not verdicts["no"], str(query)
    assert verdicts["yes"] >= 110


@pytest.mark.slow
@pytest.mark.parametrize("calculus", DOT_CALCULI[:3])
def test_nothing_has_both_a_derivation_and_a_countermodel(calculus):
    """Every other judgement is derivable, and the rest are near one that is."""
    refuted = 0
    for seed in range(60):
        forward = Forward(Random(seed), calculus)
        question = forward.query(typing=False).question
        question = s.Subtyping(question.sub, forward.type(1)) if seed % 2 else question
        env = dotlog.Env(forward.context, calculus)
        problem = Problem(env._workspace.environment.scope, question, (Text(), Text()))
        if find_countermodel(problem.names, problem.claim, range(1, 4), PATIENCE, "auto"):
            refuted += 1
            assert seed % 2 and not env.ask(question, steps=50_000), str(question)
    assert refuted >= 8


def test_ghellis_query_has_a_countermodel_where_there_are_any(engine):
    refuted = dotlog.ask(ENDLESS, "dsub", engine=engine)
    assert (refuted.verdict, refuted.evidence) == ("no", "countermodel")
    assert dotlog.verify(refuted)
    stopped = dotlog.ask(ENDLESS, "cdot", engine=engine, steps=3000)
    assert stopped.verdict == "unknown" and "--steps" in stopped.reason
    assert stopped.steps <= 3001


def test_why_names_the_deepest_subgoal_in_the_users_words():
    result = dotlog.ask("all(key: {K}) {get: key.K} <: all(key: {K}) {get: {hash: Top}}", why=True)
    assert result.explanation[-2:] == ("key.K <: {hash: Top}", "key.K has no field `hash`")
    assert "has no field `hash`" in str(result.countermodel)


def test_nested_invariant_members_take_linear_steps(engine):
    sub, supertype = "Top & Top", "Top"
    for _ in range(200):
        sub, supertype = f"{{A = {sub}}}", f"{{A = {supertype}}}"
    assert dotlog.Env(engine=engine, steps=2000).subtype(sub, supertype)


def test_diamonds_take_linear_steps(engine, counting_clock):
    rungs = [f"x{i + 1}: {{s => L <: x{i}.A; R <: x{i}.A; A <: s.L & s.R}}" for i in range(100)]
    env = dotlog.Env(", ".join(["x0: {A}", *rungs]), engine=engine, steps=20_000)
    assert env.subtype("x100.A", "{a: Top}").evidence == "exhausted"


def test_a_large_context_is_surveyed_once_and_gives_its_own_terms_back(engine):
    context = ", ".join(f"x{i}: {{A <: {{f{i}: Top}}}}" for i in range(300))
    env = dotlog.Env(f"{context}, bad: {{B: x0.A..x1.A}}", engine=engine)
    for _ in range(2):
        result = env.subtype("x0.A", "{f1: Top}")
        assert dotlog.verify(result) and result.steps < 100
    assert (
        env.define("y: x0.A -> x1.A & Top = fun(z: x0.A) z").check("y").answers[0].text
        == "x0.A -> x1.A & Top"
    )
