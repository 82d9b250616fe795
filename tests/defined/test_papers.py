"""Calculi of the literature, with rules that split contexts or guess."""

import pytest

import dotlog
from support import SPECS, cases, texts

CALCULI = SPECS / "cases/calculi"


def assert_as_expected(selected, **settings):
    results = dotlog.batch([case | {"limit": 1} for case in selected], **settings)
    for case, result in zip(selected, results, strict=True):
        assert result["verdict"] == case["expect"], case["ask"]
        assert "first" not in case or result["answers"][0]["text"] == case["first"]


@pytest.mark.parametrize("rules", ["linear.pl", "hm.pl", "logic.pl"])
def test_everyday_questions_are_answered(rules):
    selected = [case for case in cases("calculi/questions") if case["rules"] == rules]
    assert_as_expected(selected, calculus=CALCULI / rules)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["linear/1", "linear/2", "hm/11"])
def test_some_of_them_on_the_python_host(name):
    """It takes a hundred times as long to guess, so bench/ gives it the rest."""
    (case,) = [case for case in cases("calculi/questions") if case["id"] == name]
    assert_as_expected([case], calculus=CALCULI / case["rules"], engine="kanren")


@pytest.mark.slow
@pytest.mark.parametrize("calculus", ["capture", "damas-milner", "linear", "bidirectional", "fj"])
def test_the_shipped_calculi_answer_as_their_papers_do(calculus):
    assert_as_expected([case for case in cases("calculi/shipped") if case["calculus"] == calculus])


def test_a_principal_type_stands_for_its_instances(calculus_file):
    text = (CALCULI / "hm.pl").read_text("utf-8")
    simple = "\n".join(line for line in text.splitlines() if not line.startswith(("'Gen", "'Inst")))
    result = dotlog.ask("\\f. \\x. f x : ?", calculus=calculus_file(simple))
    assert texts(result) == ["(?a -> ?b) -> ?a -> ?b"] and result.complete
    assert dotlog.ask("\\x. x x : ?", calculus=calculus_file(simple)).verdict == "no"


@pytest.mark.parametrize(
    ("typed", "untyped"),
    [
        ("let f = \\x. x in <f 0, f true> : ?", "\\f. <f 0, f true> : ?"),
        ("\\x. let y = x in <y 0, y 0> : ?", "\\x. let y = x in <y 0, y true> : ?"),
    ],
)
def test_generalisation_goes_no_further_than_its_rule(typed, untyped):
    lines = [{"ask": ask, "limit": 1} for ask in (typed, untyped)]
    first, second = dotlog.batch(lines, calculus=CALCULI / "hm.pl", steps=5_000)
    assert first["verdict"] == "yes" and second["verdict"] in ("no", "unknown")
