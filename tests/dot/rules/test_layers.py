"""The proof layers, and the papers' theorems about them."""

from functools import cache
from random import Random

import pytest
from bench.completeness.forward import Forward

import dotlog
from dotlog import syntax as s
from support import texts

PDOT = ["elim-1", "elim-2", "elim-3", "intro-pq", "intro-qp", "tight", "general"]


@cache
def inert_derivations(calculus):
    return [Forward(Random(seed), calculus, inert=True) for seed in range(80)]


def form_of(declared):
    return type(declared), getattr(declared, "label", None)


@pytest.mark.slow
@pytest.mark.parametrize("calculus", ["dot", "pdot"])
def test_in_an_inert_context_general_gives_tight_and_tight_invertible(calculus):
    for number, forward in enumerate(inert_derivations(calculus)):
        query = forward.query(typing=number % 2 == 0)
        for relation in ["tight", "invertible"] if number % 2 == 0 else ["tight"]:
            result = dotlog.ask(query, calculus, relation=relation)
            assert dotlog.verify(result), f"{relation}: {query}"


@pytest.mark.slow
@pytest.mark.parametrize("calculus", ["dot", "pdot"])
def test_canonical_forms(calculus):
    """A path of a function, field or member type has a precise type of that form."""
    tried = 0
    for forward in inert_derivations(calculus)[:60]:
        env = dotlog.Env(forward.context, calculus)
        for path, known in forward.typings[::6]:
            assert not isinstance(known, s.Bot)
            if isinstance(known, s.All | s.Field | s.Member):
                answers = env.types(path, relation="precise")
                precise = [dotlog.parse_type(answer.text) for answer in answers]
                assert form_of(known) in map(form_of, precise), str(path)
                tried += 1
    assert tried >= 150


@pytest.mark.parametrize(
    ("judgement", "first"),
    list(
        zip(
            [
                "y.b : x.type",
                "y.b.a : x.a.type",
                "y.b : {A = Top}",
                "y.b : {A}",
                "y.b : y.b.A",
                "y.b.a y : Top",
            ],
            PDOT,
            strict=False,
        )
    ),
)
def test_each_relation_of_pdot_adds_something(engine, judgement, first):
    env = dotlog.Env("x: {s => A = Top; a: Top -> Top}, y: {s => b: x.type}", engine=engine)
    held = [relation for relation in PDOT if env.ask(judgement, relation=relation)]
    assert held == PDOT[PDOT.index(first) :]


def test_tight_typing_ignores_bad_bounds():
    query = "x: {A: Top..Bot} |- Top <: Bot"
    assert dotlog.ask(query) and dotlog.ask(query, relation="tight").verdict == "no"
    assert dotlog.ask("x: {A = Top; A = Bot} |- Top <: Bot", relation="tight").verdict != "no"
    assert not dotlog.verify(dotlog.ask(query).to_json() | {"relation": "tight"})


def test_values_and_precise_types():
    env = dotlog.Env("x: {s => A = Top; a: s.A}", "dot")
    assert env.check("fun(y: Top) y", "Bot -> x.A", relation="invertible")
    assert not env.check("fun(y: Top) y", "Bot -> Top", relation="precise")
    result = env.ask("x : ?", relation="precise")
    assert result.complete and texts(result)[-2:] == ["{A = Top}", "{a: x.A}"]


@pytest.mark.parametrize(
    ("calculus", "context", "shown"),
    [
        ("dot", "f: Top -> Bot, x: {s => A = Top; a: {B: Top..Bot}}", "yes"),
        ("pdot", "f: Top -> Bot, x: {s => a: {t => B: Top..Bot}}", "no: `x` spoils it: the bounds"),
        ("dot", "x: {s => A = Top; A = Bot}", "declared twice"),
        ("pdot", "x: {a: Top}, y: Bot", "no: `x` spoils it"),
    ],
)
def test_inertness(cli, calculus, context, shown):
    ran = cli("ask", "--inert", "-c", calculus, context)
    assert shown in ran.out and ran.status == (shown != "yes")
