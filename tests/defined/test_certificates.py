"""A `no` that rests on finished tables carries them, and `verify` checks them."""

import json

import pytest

import dotlog
from support import SPECS, cases

CASES = SPECS / "cases"
LISTS, FSUB = [str(CASES / f"{name}.pl") for name in ("lists", "fsub")]
ILL_TYPED = "f: List -> Int |- fun (x : List) add (f x) x : List -> Int"
# Its tables need each other, and one goal holds.
GRAPH = """:- calculus(graph).
node(N) --> number(N).
judgement(to(A, B)) --> node(A), "to", node(B).
judgement(meet(A, B)) --> node(A), "meets", node(B).
edge(1, 2). edge(2, 1). edge(2, 3). edge(4, 3). edge(5, 6).
'Edge' @ G |- to(A, B) :- edge(A, B).
'Trans' @ G |- to(A, C) :- G |- to(A, B), G |- to(B, C).
'Meet' @ G |- meet(A, B) :- G |- to(A, A), G |- to(A, C), G |- to(B, C).
'Sym' @ G |- meet(A, B) :- G |- meet(B, A).
"""


def refusal(calculus, ask, engine="auto"):
    saved = dotlog.Env(calculus=calculus, engine=engine).ask(ask, why=True).to_json()
    assert saved["verdict"] == "no"
    return json.loads(json.dumps(saved))


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    (path := tmp_path_factory.mktemp("rules") / "graph.pl").write_text(GRAPH)
    return str(path)


def test_the_command_line_gives_the_goals_and_their_answers(cli, tmp_path):
    words = "ask", "-c", LISTS, "head nil : List", "--json"
    assert "certificate" not in cli(*words).json
    saved = cli(*words, "--why").json
    assert saved["certificate"]["goals"] == [
        {"context": None, "judgement": "head nil : List", "answers": []},
        {
            "context": None,
            "judgement": "head : ?",
            "answers": [{"judgement": "head : List -> Int"}],
        },
    ]
    for change, status in [({}, 0), ({"ask": "head nil : Int"}, 1)]:
        (path := tmp_path / "saved.json").write_text(json.dumps(saved | change))
        assert cli("verify", path).status == status


def test_both_hosts_check_tables_that_need_each_other(graph, engine):
    saved = refusal(graph, "1 meets 5", engine)
    answers = {goal["judgement"]: len(goal["answers"]) for goal in saved["certificate"]["goals"]}
    assert answers.items() >= {"1 to 1": 1, "1 to ?": 3, "5 meets 1": 0}.items()
    assert dotlog.verify(saved, engine=engine)


@pytest.mark.slow
def test_the_generated_questions_have_certificates():
    for case in [case for case in cases("defined") if case["expect"] == "no"][::10]:
        assert dotlog.verify(refusal(str(CASES / case["rules"]), case["ask"])), case["id"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calculus", "ask"),
    [
        (LISTS, "head add : ?"),
        (LISTS, "cons 1 : ? -> Int"),
        ("linear", "x: lin Bool, y: lin Bool |- lin <x, x> : ?"),
        ("capture", "io: {cap} Top, f: {io} Top |- {io} <: {f}"),
        ("bidirectional", "\\f. f f => ? -| ?"),
    ],
)
def test_holes_sets_and_contexts_as_parts(calculus, ask):
    assert dotlog.verify(refusal(calculus, ask))


def alterations(goals):
    for at, goal in enumerate(goals):
        before, after = goals[:at], goals[at + 1 :]
        yield [*before, *after]
        yield [*goals, goal]
        for n, answer in enumerate(answers := goal["answers"]):
            yield [*before, goal | {"answers": answers[:n] + answers[n + 1 :]}, *after]
            yield [*before, goal | {"answers": [*answers, answer]}, *after]
        if not answers and "?" not in goal["judgement"]:
            yield [*before, goal | {"answers": [goal]}, *after]


def test_each_alteration_is_rejected(graph):
    for saved in (refusal(LISTS, ILL_TYPED), refusal(graph, "1 meets 5")):
        certificate = saved["certificate"]
        for goals in alterations(certificate["goals"]):
            altered = saved | {"certificate": certificate | {"goals": goals}}
            assert dotlog.verify(altered).status == "rejected", goals


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('ment": "f : List -> Int', 'ment": "f : Int -> Int', "an answer that the rules do not"),
        ('ment": "f : List -> Int', 'ment": "x : List -> Int', "does not fit its goal"),
        ('ment": "f : List -> Int', 'ment": "f : ->', "unreadable"),
        ('"entry": "f : List -> Int"', '"entry": "f : Int"', "another question"),
        ('"entry": "x : List"', '"entry": "x : Int"', "which the certificate lacks"),
        ("add : arrow(int, arrow(int,", "add : arrow(int, arrow(ints,", "certificate lacks"),
        ('x : List -> Int", "verdict', 'x : Int -> Int", "verdict', "another question"),
    ],
)
def test_a_rejection_says_why(old, new, message):
    text = json.dumps(refusal(LISTS, ILL_TYPED))
    assert old in text
    found = dotlog.verify(text.replace(old, new))
    assert found.status == "rejected" and message in found.message


def test_a_goal_that_nothing_needs_is_rejected():
    saved = refusal(LISTS, ILL_TYPED)
    saved["certificate"]["goals"].append({"context": None, "judgement": "1 : List", "answers": []})
    assert "no earlier goal" in dotlog.verify(saved).message


@pytest.mark.parametrize("ask", ["cons 1 : ?", "cons 1 : ? -> List"])
def test_true_tables_refute_no_question_that_they_answer(ask):
    saved = refusal(LISTS, "cons 1 : ? -> Int") | {"ask": ask}
    assert dotlog.verify(saved).message == "the certificate lists an answer to the question"


@pytest.mark.parametrize("ask", ["nil : List", "head nil : Int", "nil : ?"])
def test_an_empty_table_does_not_refute_what_holds(ask):
    goals = [{"context": None, "judgement": ask, "answers": []}]
    saved = refusal(LISTS, "nil : Int") | {"ask": ask}
    assert (
        dotlog.verify(saved | {"certificate": {"contexts": [], "goals": goals}}).status
        == "rejected"
    )


def test_a_no_by_unification_has_none_and_takes_none():
    saved = refusal(FSUB, "x: Top |- x : Top -> Top")
    assert "certificate" not in saved and dotlog.verify(saved).status == "unchecked"
    holding = "fun (y: Top) y : Top"
    goals = [{"context": None, "judgement": holding, "answers": []}]
    forged = saved | {"ask": holding, "certificate": {"contexts": [], "goals": goals}}
    assert dotlog.verify(forged).status == "rejected"


@pytest.mark.parametrize("malformed", [None, [], {}, {"contexts": [], "goals": [{}]}])
def test_a_malformed_certificate_is_bad_input(malformed):
    saved = refusal(LISTS, "nil : Int") | {"certificate": malformed}
    with pytest.raises(dotlog.InputError):
        dotlog.verify(saved)
