"""Questions about the Ott files of specs/ott/. Each expectation is what Ott's Coq output means."""

import json
from functools import cache

import pytest

import dotlog
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.programs import definition_of
from dotlog.core.running.catalogue import read_rules
from support import SPECS

OTT = SPECS / "ott"
POLYMORPHIC, RECORDS = ("polymorphic",), ("core", "records")
GAPS, MEANINGS, CORNERS = ("gaps",), ("gaps", "gaps-meanings"), ("corners",)


@cache
def calculus(names, engine="auto"):
    first, *others = [OTT / f"{name}.ott" for name in names]
    return dotlog.Env(calculus=first, rules=others, engine=engine)


def assert_answered(env, query, expected):
    """`expected` is a verdict, or the first answer."""
    result = env.ask(query, limit=1)
    assert (result.answers[0].text if result.answers else result.verdict) == expected
    if result.verdict == "yes":
        assert dotlog.verify(json.dumps(result.to_json())).status == "accepted"


LOCALLY_NAMELESS = [
    (r"empty |- /\a <: Top. \x:a. x : all b <: Top. b -> b", "yes"),
    ("empty, a <: Top, b <: a |- a -> b <: b -> a", "yes"),
    ("empty, a <: Top, b <: a |- b -> a <: a -> b", "no"),
    ("empty |- a <: Top", "no"),
    ("empty, a <: Top, a <: Top ok", "no"),
    ("empty, x : Top |- x x : Top", "no"),
    ("(empty, a <: Top) ++ (empty, x : a) |- x : a", "yes"),
    ("empty, a <: Top |- ? : a -> a", r"\x : a . x"),
    ("? |- x : Top", "empty, x : Top"),
    (r"(\x:Top. \y:Top. x) (\x:Top. y) --> \z:Top. \x:Top. y", "yes"),
    (r"(\x:Top. \y:Top. x) (\x:Top. y) --> \y:Top. \x:Top. y", "no"),
    (r"(\x:Top. x) y --> ?", "no"),
    (r"(\x:Top. x) (\x:Top. x) (f x) --> ?", r"(\y : Top . y) (f x)"),
    (r"\x:Top. f x eta ?", "f"),
    (r"\x:Top. x x eta ?", "no"),
    (r"\x:Top. y is constant", "yes"),
    (r"\x:Top. x is constant", "no"),
    (r"(\x:Top. x) (\x:Top. x) is normal", "no"),
    (r"\x:Top. x is normal", "yes"),
]


@pytest.mark.parametrize(("query", "expected"), LOCALLY_NAMELESS)
def test_locally_nameless_rules(query, expected):
    assert_answered(calculus(POLYMORPHIC), query, expected)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (r"empty |- let r = {a = unit, b = \x:Unit. x} in (r.b) (r.a) : ?", "Unit"),
        ("empty |- {a = unit, a = unit} : ?", "no"),
        ("empty |- {a = unit}.b : ?", "no"),
        ("empty, x : Unit, x : Unit -> Unit |- x : Unit", "no"),
        ("empty |- {?} : {a : Unit}", "{a = unit}"),
        # Ott's substitution renames nothing, and its terms are not equal up to bound names.
        (r"(\x:Unit. \y:Unit. x) (\x:Unit. y) --> \y:Unit. \x:Unit. y", "yes"),
        (r"(\x:Unit. x) (\x:Unit. x) --> \y:Unit. y", "no"),
        (r"(\x:Unit. \x:Unit. x) unit --> \x:Unit. x", "yes"),
        (r"unit ((\x:Unit. x) unit) --> ?", "unit unit"),
        ("<unit, {}> # 2 --> ?", "{}"),
        ("<unit, {}> # 3 --> ?", "no"),
        ("split <unit, {}> as x; y in split y as x in <x, y> --> split {} as x in <x, {}>", "yes"),
        ("split <unit> as x; y in x --> ?", "no"),
        ("split z as x; y in <y, x> uses ?", "z"),
        ("split z as x; y in <y, x> uses y", "no"),
    ],
)
def test_concrete_names_and_list_forms_in_merged_files(query, expected):
    assert_answered(calculus(RECORDS), query, expected)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("S 0 doubles to ?", "S (S 0)"),
        ("fn x => fn y => x y ~~> ?", "lam x . lam y . x $ y"),
        ("(lam x . lam y . x) $ y --> lam z . y", "yes"),
        ("none ++ x : S 0 ++ y : S 0 counts ?", "S (S 0)"),
        ("x : 0 ++ ? : ? counts S 0", "x : 0 ++ x : S 0"),
        ("nothing, y covers fn x => y", "yes"),
        ("dom (x : 0) covers fn y => z", "no"),
        ("top ; S 0 grows to ?", "top; S 0; 0"),
        ("0 differs from S 0", "yes"),
        ("0 differs from 0", "no"),
    ],
)
def test_the_rarer_parts_of_the_language(query, expected):
    assert_answered(calculus(CORNERS), query, expected)


@pytest.mark.slow
def test_both_hosts_agree(engine):
    for query, expected in [("1 + 2 --> ?", "3"), ("x waits", "unknown"), ("1 --> ?", "no")]:
        assert_answered(calculus(GAPS, engine), query, expected)


@pytest.mark.parametrize(
    ("query", "lacking", "verdict_with_meanings"),
    [
        (r"(\x. x) 1 --> 1", "formula_is_value", "yes"),
        (r"(\x. x) y --> y", "formula_is_value", "no"),
        ("x waits", "formula_is_value", "yes"),
        ("1 waits", "formula_is_value", "no"),
        ("is_value 1", "formula_is_value", "yes"),
        (r"\x. box low x erases to \y. y", "e_erase", "yes"),
        ("high sees box low 1", "formula_flows", "yes"),
        ("low sees box high 1", "q_high", "no"),
        ("1 + 1 erases to 1 + 1", "e_erase", "unknown"),
        ("n1 + 2 --> 3", "n1", "unknown"),
    ],
)
def test_what_has_no_meaning_is_named_until_it_is_given_one(query, lacking, verdict_with_meanings):
    result = calculus(GAPS).ask(query)
    assert result.verdict == "unknown" and lacking in result.reason
    assert calculus(MEANINGS).ask(query).verdict == verdict_with_meanings


@pytest.mark.parametrize(
    ("query", "expected"), [("(1 + 1) 2 --> ?", "2 2"), ("low sees 1", "yes"), ("1 --> ?", "no")]
)
def test_a_verdict_that_needs_no_missing_meaning_stands(query, expected):
    assert_answered(calculus(GAPS), query, expected)


@pytest.mark.slow
def test_a_query_may_leave_a_part_to_be_computed():
    query = r"(\y:Top. (x y)[x := \z:Top. y]) (\f:Top. f) --> ?"
    assert_answered(calculus(POLYMORPHIC), query, r"(\x : Top . \f : Top . f) (\f : Top . f)")


def test_a_rule_with_two_parses_says_which_was_taken():
    result = calculus(CORNERS).ask("(x * y) * z --> ?")
    assert [answer.text for answer in result.answers] == ["z * x"]
    assert len(result.notes) == 1 and "(t1 * t2) * t3" in result.notes[0]
    assert calculus(CORNERS).ask("(lam x . x) $ y --> y").notes == ()
    assert calculus(CORNERS).ask("x * (y * z) --> ?").notes == result.notes


def test_a_side_condition_that_fails_is_told_as_its_rule_writes_it():
    result = calculus(POLYMORPHIC).ask("empty, a <: Top, a <: Top ok", why=True)
    assert result.explanation[-1] == "G_Type needs a notin dom empty, a <: Top"


@pytest.mark.slow
def test_a_program_is_reduced_to_a_value_of_the_subrule():
    program = r"let r = {a = (\x:Unit. x) unit, b = \x:Unit. x} in (r.b) (r.a)"
    reduced = calculus(RECORDS).eval(program).to_json()
    assert (reduced["outcome"], reduced["term"]) == ("value", "unit")
    assert calculus(RECORDS).eval("unit unit").to_json()["outcome"] == "stuck"


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("empty |- e : Top", "`e` stands for any tm"),
        ("empty |- x : ", "the text ends too soon"),
        ("empty |- foo : Top", "`foo` cannot come here"),
        (r"empty |- \? : Top. x : Top", "a bound name is no `?`"),
        ("x : Top in empty", "this is a side condition"),
        ("? ++ ? ok", "cannot stand in a part that is computed"),
    ],
)
def test_a_bad_query_has_its_place(query, message):
    with pytest.raises(dotlog.InputError) as raised:
        calculus(POLYMORPHIC).ask(query)
    assert message in raised.value.message and raised.value.column


def test_a_query_with_two_readings_shows_both():
    with pytest.raises(dotlog.InputError, match="two readings") as raised:
        calculus(CORNERS).ask("x y z ~~> ?")
    assert set(raised.value.details[:2]) == {"((x y) z) ~~> ?", "(x (y z)) ~~> ?"}


def test_an_altered_derivation_is_refused():
    saved = calculus(POLYMORPHIC).ask("empty, a <: Top |- a <: Top").to_json()
    altered = json.dumps(saved).replace("empty, a <: Top |- a", "empty |- a")
    assert dotlog.verify(altered).status == "rejected"


def test_the_front_ends_take_an_ott_file(cli):
    file = OTT / "polymorphic.ott"
    line = json.dumps({"ask": "empty |- Top <: Top"})
    assert cli("batch", "-c", file, given=line).lines[0]["verdict"] == "yes"
    typed = "def id = \\x:Top. x\nid id --> ?\nassume x : Top\n"
    ran = cli("repl", "-c", file, given=typed)
    assert r"\x : Top . x" in ran.out and "nothing can be assumed" in ran.out + ran.err


@pytest.mark.slow
def test_conjectures_are_tested(cli):
    files = ["-c", OTT / "polymorphic.ott", "--rules", OTT / "polymorphic-theorems.ott"]
    found = {line["name"]: line for line in cli("fuzz", *files, "--steps", 5000, "--json").lines}
    assert found["determinism"]["verdict"] == "unknown" and found["determinism"]["tried"] > 0
    refuted = found["symmetry"]["counterexample"]["ask"]
    assert cli("ask", *files, refuted, "--json").json["verdict"] == "no"
    assert cli("ask", *files, r"(\x:Top. x) = (\y:Top. y)", "--json").json["verdict"] == "yes"


@pytest.mark.parametrize(("number", "left"), [(1, ["type"]), (3, ["ok", "type"])])
def test_a_premise_is_dropped_as_the_file_writes_it(number, left):
    sources = read_rules([OTT / "polymorphic.ott"])
    weaker = definition_of(sources, Dialect(without=("G_Type", number)))
    [rule] = [clause for clause in weaker.clauses if clause.rule == "G_Type"]
    assert [goal.name for goal in rule.premises()] == left
    assert (len(rule.goals) > len(left)) == (number != 3)


def answers(names, query, limit):
    return [answer.text for answer in calculus(names).ask(query, limit=limit, steps=40_000).answers]


@pytest.mark.parametrize("query", ["? |- x : Top", "? |- a type"])
def test_each_context_that_is_found_can_be_asked_again(query):
    contexts = answers(POLYMORPHIC, query, 4)
    assert len(set(contexts)) == 4
    assert all(calculus(POLYMORPHIC).ask(query.replace("?", context)) for context in contexts)


def test_no_answer_is_an_earlier_one_with_other_names():
    assert len(set(answers(POLYMORPHIC, r"? --> \x:Top. x", 4))) == 4
    functions = answers(RECORDS, "empty |- ? : Unit -> Unit", 2)
    assert sorted(functions) == [r"\x : Unit . unit", r"\x : Unit . x"]


def test_a_record_of_several_fields_is_found():
    query = "empty |- ? : {a : Unit, b : Unit, c : Unit}"
    assert answers(RECORDS, query, 1) == ["{a = unit, b = unit, c = unit}"]


@pytest.mark.parametrize(
    ("query", "line"),
    [
        ("empty |- {a = unit, b = unit unit} : ?", "empty |- unit unit : ? (for T_Record)"),
        ("empty |- {a = unit}.b : Unit", "T_Field needs b to be in [a]"),
    ],
)
def test_a_list_form_that_fails_is_explained(query, line):
    assert line in calculus(RECORDS).ask(query, why=True).explanation


def test_an_arrow_groups_to_the_right_without_a_priority():
    assert calculus(RECORDS).ask(r"empty |- \x:Unit. \y:Unit. x : Unit -> Unit -> Unit")


def test_a_name_with_no_root_is_told_the_roots():
    with pytest.raises(dotlog.InputError, match="`g` cannot come here.*begins with .*x, y, z, f"):
        calculus(POLYMORPHIC).ask(r"empty |- \g:Top. g : ?")


def test_a_part_of_a_query_is_computed_within_the_limits_of_its_question():
    result = calculus(RECORDS).ask("[x |-> unit] (x (x (x x))) --> ?", steps=1)
    assert result.verdict == "unknown" and "--steps" in result.reason and not result.steps
