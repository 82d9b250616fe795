"""Extensions, the listing of rules, and the fuzzer."""

import pytest

import dotlog
from support import CALCULI, SMALL, process

UNSOUND = ["loose-definitions", "naive-paths", "covariant-parameter", "inversion"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rules", "calculus", "query"),
    [
        ("mu-subtyping", "dot", "{s => A; a: s.A; b: Top} <: {s => a: s.A}"),
        ("mu-subtyping", "pdot", "x: {f: Top -> {s => a: Bot}} |- x.f : Top -> {s => a: Top}"),
        ("distribute-fields", "dot", "t: {A; B} |- {a: t.A; b: Top; a: t.B} <: {a: t.B & t.A}"),
        ("all-inversion", "cdot", "s: {S; T}, y: {A: (s.S -> Top)..(s.T -> Top)} |- s.T <: s.S"),
        ("unsound-loose-definitions", "dot", "new(s: {A: Top..Bot}) {A = Top} : Top"),
        ("unsound-naive-paths", "pdot", "new(s: {a: {A: Top..Bot}}) {a = s.a} : Top"),
        ("unsound-covariant-parameter", "dsub", "Bot -> Top <: Top -> Top"),
        ("unsound-inversion", "cdot", "Top <: Bot"),
    ],
)
def test_a_shipped_extension_derives_more(engine, rules, calculus, query):
    assert dotlog.ask(query, calculus, engine=engine).verdict == "no"
    result = dotlog.ask(query, calculus, rules=rules, engine=engine).to_json()
    assert [extension["name"] for extension in result["extensions"]] == [rules]
    assert rules in dotlog.verify(result, engine=engine).message and dotlog.verify(result)
    assert dotlog.verify(result | {"extensions": []}).status != "accepted"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "calculus", "query"),
    [
        (
            "G |- single(P) <: T :- G |- P : T",
            "pdot",
            "x: {a: Top} |- {b: x.type} <: {b: {a: Top}}",
        ),
        (
            "G |- P : single(P) :- G |- P : _, path(P)",
            "pdot",
            "x: Top, f: x.type -> Bot |- f x : Bot",
        ),
        ("G |- all(S, T) <: fld(apply, all(S, T))", "pdot", "f: Top -> Bot |- f.apply f : Bot"),
        ("G |- record(none) <: sel(P, L)", "pidot", "x: {type L <: {}} |- {} <: x.L"),
    ],
)
def test_a_users_rule_joins_the_search(tmp_path, rule, calculus, query):
    (file := tmp_path / "mine.pl").write_text(f"'Mine' @ {rule}.", "utf-8-sig")
    assert dotlog.ask(query, calculus).verdict == "no"
    result = dotlog.ask(query, calculus, rules=file)
    assert dotlog.verify(result) and "[Mine]" in str(result)


def test_without_a_rule_only_what_was_refuted_with_it_is_no(tmp_path):
    (file := tmp_path / "less.pl").write_text(":- remove('Bot').")
    asked = [dotlog.ask(query, rules=file, why=True) for query in (SMALL, "Top <: Bot", "? : Bot")]
    assert [result.verdict for result in asked] == ["unknown", "no", "no"]


def test_a_rule_that_loops_keeps_to_the_budget(engine, tmp_path):
    (file := tmp_path / "loop.pl").write_text(
        "'Loop' @ G |- S <: T :- spin(S).\nspin(X) :- spin(X)."
    )
    assert dotlog.ask("Top <: Bot", rules=file, steps=5000, engine=engine).verdict == "unknown"


@pytest.mark.parametrize(
    ("calculus", "count"), list(zip(CALCULI, [14, 25, 32, 37, 10], strict=True))
)
def test_the_rules_are_listed(cli, calculus, count):
    assert len(cli("rules", calculus, "--json").json[calculus]) == count


def test_the_difference_of_two_calculi(cli):
    found = cli("rules", "--diff", "pdot", "--rules", "distribute-fields", "--json").json
    (rule,) = found["only in pdot + distribute-fields"]
    assert (
        rule["conclusion"] == "G |- {a: S} & {a: T} <: {a: S & T}" and found["only in pdot"] == []
    )
    assert "Sngl-Self" in cli("rules", "pdot", "cdot").out


@pytest.mark.slow
@pytest.mark.parametrize("name", UNSOUND)
def test_the_fuzzer_finds_a_small_stuck_program(cli, name):
    ran = cli("fuzz", "--rules", f"unsound-{name}", "--json", "--steps", 10**7)
    assert ran.status == 1 and len(ran.json["term"]) < 250
    assert dotlog.verify(ran.json) and ran.json["evaluation"]["outcome"] == "stuck"
    assert not dotlog.Env().check(ran.json["term"], "Top")


@pytest.mark.slow
def test_the_fuzzer_runs_an_example_first(cli):
    words = ["fuzz", "--rules", "unsound-loose-definitions", "--steps", 1, "--example"]
    program = "let x = new(s: {A: Top..Bot}) {A = Top} in x x"
    ran = cli(*words, f"{program} : Top", "--json")
    assert ran.status == 1 and ran.json["programs"] == 1
    assert "closed program" in cli(*words, "x: Top |- x : Top").err


@pytest.mark.slow
@pytest.mark.parametrize("calculus", CALCULI)
def test_the_fuzzer_finds_none_in_the_calculi(cli, calculus):
    ran = cli("fuzz", "-c", calculus, "--steps", 66_000, "--json")
    assert ran.status == 0 and ran.json["programs"] >= 15 and any(ran.json["rules"].values())


@pytest.mark.slow
def test_jobs_change_no_finding(cli):
    words = ["fuzz", "--rules", "unsound-covariant-parameter", "--seed", 3, "--json"]
    words += ["--steps", 10**7]
    assert cli(*words).json["term"] == process(*words, "--jobs", 2).json["term"]
