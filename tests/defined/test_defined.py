"""Calculi that a rule file defines from nothing."""

import json

import pytest
from bench.defined import growth

import dotlog
from support import SPECS, cases, texts

CASES = SPECS / "cases"
LISTS, FSUB, DECLARATIVE = [str(CASES / f"{name}.pl") for name in ("lists", "fsub", "subtyping")]
TINY = """:- calculus(tiny).
type(int) --> "Int".
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
judgement(ok(T)) --> type(T), "ok".
'Int' @ G |- ok(int).
"""
REFLEXIVITY = ":- conjecture('Reflexivity').\n'Reflexivity' @ G |- T <: T.\n"
CLASSES = (
    "class A extends Object {; }, class B extends A {; }, "
    "class P extends Object {A a; A get() { return this.a; }}"
)


def written(tmp_path, text):
    (path := tmp_path / "own.pl").write_text(text, "utf-8")
    return path


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["fsub.pl", "lists.pl"])
def test_the_generated_questions_are_decided(rules, engine):
    selected = [case for case in cases("defined") if case["rules"] == rules]
    results = dotlog.batch(selected, calculus=CASES / rules, engine=engine)
    assert [result["verdict"] for result in results] == [case["expect"] for case in selected]


@pytest.mark.parametrize("family", growth.FAMILIES, ids=lambda family: family.__name__)
def test_steps_grow_linearly(family):
    rules, expected = growth.FAMILIES[family]
    lines = [{"ask": family(n), "derivation": False} for n in (20, 200)]
    small, large = dotlog.batch(lines, calculus=CASES / rules)
    assert large["verdict"] == expected and large["stats"]["steps"] < 15 * small["stats"]["steps"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calculus", "ask", "first"),
    [
        (LISTS, "cons 1 : ?", ["List -> List"]),
        (LISTS, "? : List -> Int", ["head"]),
        (LISTS, "head (cons 1 nil) ~> ?", ["1"]),
        (LISTS, "fun (x : ?) tail x : List -> List", ["fun (x : List) tail x"]),
        (FSUB, "X <: Top -> Top |- ? <: Top -> Top", ["X", "Top -> Top"]),
        (DECLARATIVE, "(fun (x: Nat) <x, true>) 3 : ?", ["Top", "Nat * Bool"]),
        ("fsub", "(fun [X <: Top] fun (x : X) x)[Top] => ?", ["Top -> Top"]),
        ("fj", f"{CLASSES} |- new P(new B()).get() : ?", ["A"]),
    ],
)
def test_a_hole_may_stand_anywhere(calculus, ask, first, engine):
    assert texts(dotlog.ask(ask, calculus=calculus, limit=len(first), engine=engine)) == first


@pytest.mark.parametrize(
    ("ask", "verdict"),
    [
        ("Top -> Nat <: Nat -> Top", "yes"),
        ("(fun (f: Top -> Nat) f true) (fun (x: Top) 0) : Top", "yes"),
        ("Nat <: Bool", "no"),
        ("succ(true) : Nat", "no"),
        ("((fun (x: Top) <<<<<x, 0>, 0>, 0>, 0>, 0>) 0).1.1.1.1.1 : Nat", "unknown"),
    ],
)
def test_declarative_rules_are_searched_fairly(ask, verdict):
    assert dotlog.ask(ask, calculus=DECLARATIVE, steps=30_000).verdict == verdict


def test_tables_that_grow_without_end_leave_the_other_searches_their_turns():
    ask = "(fun (r: {a: Bool}) r.a) <b = false, a = true> : Bool"
    assert dotlog.ask(ask, calculus=CASES / "records.pl", steps=30_000, timeout=60).verdict == "yes"


@pytest.mark.slow
def test_a_binder_whose_body_is_part_of_its_own_opening_stops_no_search(cli, tmp_path):
    text = (CASES / "fsub.pl").read_text("utf-8").replace("    G |- U <: T.", "    U = T.")
    ran = cli("fuzz", "-c", written(tmp_path, text.replace(REFLEXIVITY, "")), "--seconds", 60)
    assert ran.status == 1 and ran.out.startswith("Transitivity: no")


def test_a_no_shows_the_premise_that_fails(cli):
    ran = cli("ask", "-c", LISTS, "cons nil nil : List", "--why")
    assert ran.status == 1 and "nil : Int (for App)" in ran.out


def test_a_side_condition_that_fails_shows_its_numbers(cli, tmp_path):
    more = "judgement(big(N)) --> \"big\", number(N).\n'Big' @ G |- big(N) :- member(N, [7])."
    assert "needs 0 in [7]" in cli("ask", "-c", written(tmp_path, TINY + more), "big 0").out


def test_eval_uses_the_step_judgement(cli):
    assert cli("eval", "-c", LISTS, "add 1 (head (cons 2 nil))").out == "3\n"
    assert cli("eval", "-c", "fj", "-e", CLASSES, "new P(new B()).get()").out == "new B()\n"


def test_verify_rechecks_by_the_saved_rules(cli, tmp_path):
    saved = cli("ask", "-c", LISTS, "cons 1 nil : List", "--json").json
    for change, status in [({}, 0), ({"ask": "cons 1 nil : Int"}, 1)]:
        (path := tmp_path / "saved.json").write_text(json.dumps(saved | change))
        assert cli("verify", path).status == status
    saved["derivation"]["steps"][0]["rule"] = "Nil"
    path.write_text(json.dumps(saved))
    assert cli("verify", path).status == 1


def test_a_batch_line_and_a_file_cannot_load_rules(cli, tmp_path):
    assert next(dotlog.batch([{"calculus": LISTS, "ask": "0 : Int"}]))["verdict"] == "error"
    (path := tmp_path / "a.dot").write_text("calculus lists\nask 0 : Int")
    assert cli("run", path).status == 2
    assert cli("run", path, "-c", LISTS).status == 0


@pytest.mark.parametrize(
    ("added", "message"),
    [
        ("'A' @ G |- ok(arow(S, T)).", "no form declares `arow`"),
        ("'A' @ G |- ok(arrow(S)).", "`arrow` has 2 parts"),
        ("'A' @ G |- ok(ok(int)).", "`ok` is a judgement, where a type belongs"),
        ("'A' @ G |- ok(T) :- small(T).", "`small/1` is not defined"),
        ("'Int' @ G |- ok(int).", "exists"),
        (":- conjecture('Nothing').", "no rule is called"),
        ('type(list(T)) --> "List", tipe(T).', "tipe"),
        ("'A' @ G |- ok(T) :- shell(T).", "`shell/1` is not defined"),
    ],
)
def test_a_mistake_is_an_error_with_its_line(cli, tmp_path, added, message):
    ran = cli("ask", "-c", written(tmp_path, TINY + added), "Int ok")
    assert ran.status == 2 and "line 6" in ran.err and message in ran.err


def test_two_readings_are_both_shown(cli, tmp_path):
    more = 'type(list(T)) --> "List", type(T).\ntype(lazy(T)) --> "List", type(T).\n'
    ran = cli("ask", "-c", written(tmp_path, TINY + more), "List Int ok")
    assert ran.status == 2 and "list(int)" in ran.err and "lazy(int)" in ran.err
