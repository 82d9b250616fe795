"""Judgements that hold by construction."""

import pytest
from bench import completeness

import dotlog


@pytest.mark.slow
@pytest.mark.parametrize("calculus", completeness.CALCULI)
def test_none_gets_a_no_or_an_error(calculus):
    counts, faults = completeness.tried(calculus, range(5000, 5012))
    assert faults == [] and counts["terms yes"] >= 30


@pytest.mark.slow
def test_a_fault_is_shrunk(monkeypatch):
    monkeypatch.setattr(completeness, "verdict", lambda _, query: "no" if "fun" in query else "yes")
    monkeypatch.setattr(completeness, "_SHRINKING_TRIES", 40)
    query = max(
        (judgement for _, judgement in completeness.judgements("dot", completeness.Choices(1))),
        key=len,
    )
    found = completeness.shrunk("dot", 1, query, "no")
    assert "fun" in found and len(found) < len(query)


def test_a_field_of_dot_may_have_any_type_above_its_object():
    term = "new {s => A = mu(t: {C = Top}); c = new {t => C = Top}}"
    result = dotlog.Env(calculus="dot").check(term, "mu(s: {A = mu(t: {C = Top})} & {c: s.A})")
    assert result and dotlog.verify(result)


def test_inversion_may_choose_bot_among_several_lower_bounds():
    context = "x: Top, y: Top, z: Top, u: mu(s: {C: {B: z.C..Top}..{B = Top}})"
    context += " & {C: {B: {B}..Top}..Top} & {C: y.type & x.A..Bot}"
    assert dotlog.verify(
        dotlog.ask(f"{context} |- {{b: {{b: z.c.B}}}} <: {{b: {{b: x.C}}}}", "cdot")
    )


def test_verify_allows_an_inserted_type_argument_only_for_brackets():
    program = "assume x: {a: Top}, other: all[A] A -> A, f: "
    saved = dotlog.Env().load(f"{program}all[A] A -> A").check("f x", "{a: Top}").to_json()
    assert dotlog.verify(saved)
    plain = saved | {"program": f"{program}all(t: {{T}}) t.T -> t.T"}
    assert "not in brackets" in dotlog.verify(plain).message
