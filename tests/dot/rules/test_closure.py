"""Where the premises of a rule get `yes`, its conclusion never gets `no`."""

import sys

import pytest
from bench.completeness.closure import SCHEMES, outcomes

import dotlog
from support import CALCULI, process

JOINED = "e: {A: {B >: {a: Bot; b: Top}} & {B >: {a: Bot; c: Top}}..{B >: {a: Top}}}"


@pytest.mark.slow
@pytest.mark.parametrize("calculus", CALCULI)
def test_every_rule_is_respected(calculus, cli):
    listed = cli("rules", calculus, "--json").json[calculus]
    assert set(SCHEMES[calculus]) == {rule["name"] for rule in listed}
    for rule in SCHEMES[calculus]:
        counts, refused = outcomes(calculus, rule, range(6))
        assert counts["yes"] and not refused, rule


def test_what_two_lower_bounds_give_is_inverted_again(engine):
    assert dotlog.verify(dotlog.ask(f"{JOINED} |- Top <: Bot", "cdot", engine=engine))


def test_pidot_subsumes_twice_through_assumed_bounds(engine):
    context = "p: {type A <: {}; type B <: {val g: {}}}, e: {type L = p.A..p.B}"
    env = dotlog.Env(f"{context}, v: p.A, r: {{val f: p.A}}", "pidot", engine=engine)
    for query in ("v : p.B", "r : {val f: p.B}", "v.g : {}"):
        assert dotlog.verify(env.ask(query)), query
    assert "lower bound" in env.ask("p : p.B").reason


@pytest.mark.parametrize(
    "query",
    [
        "x: {s => A = s.A -> Bot} |- ? : Bot",
        "|- ? : all(x: {s => A = s.B; B = {f: s.A -> Bot}}) Bot",
        "t: {A}, e: {B: (t.A -> Bot)..t.A; C: t.A..(t.A -> Bot)} |- ? : Bot",
    ],
)
def test_a_type_that_allows_self_application_is_never_called_empty(query):
    assert dotlog.ask(query).verdict != "no"


def test_a_type_that_recurs_only_in_results_still_decides():
    assert dotlog.ask("x: {s => A = {next: Top -> s.A}} |- ? : Bot").verdict == "no"


@pytest.mark.slow
def test_a_rule_that_doubles_its_terms_stays_within_the_memory_limit(tmp_path):
    resource = pytest.importorskip("resource")
    (rules := tmp_path / "or.pl").write_text(
        "'Or' @ G |- or(S, T) <: U :- G |- S <: U, G |- T <: U.\n"
        "'Or1' @ G |- S <: or(S, T).\n'Or2' @ G |- T <: or(S, T).\n"
    )
    # A question may take half of the usual memory, in an address space of 1 GB.
    script = "from dotlog_engine import memory; memory.MOST_GROWTH //= 2\n"
    script += "from dotlog.frontends.cli import main; raise SystemExit(main())"
    limit = (2**30, 2**30)
    ran = process(
        *("subtype", "Top", "Bot", "--rules", rules, "--timeout", 280),
        command=[sys.executable, "-c", script],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit),
    )
    assert ran.status == 3 and "memory ran out" in ran.out, ran.err
