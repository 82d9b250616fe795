"""The definitions of an `embed`. Each expectation is what the function gives in Coq."""

from functools import cache

import pytest

import dotlog
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.ott.loading import load
from dotlog_engine.sources import Source
from support import SPECS

EMBEDDED = SPECS / "ott/embedded.ott"


@cache
def calculus():
    return dotlog.Env(calculus=EMBEDDED)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("left faces ?", ["right"]),
        ("? faces left", ["right"]),
        ("left faces left", "no"),
        ("Top with Int is ?", ["Int"]),
        ("Int with Top is ?", ["Int"]),
        ("Int with Int is ?", ["Int & Int"]),
        ("Top with Int is Top & Int", "no"),
        (r"\x : Int. \y : Top. (x as Top) (y z) runs as fn x. fn y. x (y z)", "yes"),
        (r"\x : Int. \y : Top. x runs as fn x. fn y. y", "no"),
        (r"\x : Int. y runs as fn y. y", "no"),
        ("x y is inert", "yes"),
        ("fn x. x is inert", "no"),
        ("none, l1 : Int, l2 : Int, l1 : Top has l1 : ?", ["Top"]),
        ("none, l1 : Int, l2 : Top has l1 : Int", "yes"),
        ("none, l1 : Int has l2 : Int", "no"),
    ],
)
def test_a_definition_means_what_it_does_in_coq(query, expected):
    result = calculus().ask(query)
    assert ([answer.text for answer in result.answers or ()] or result.verdict) == expected


@pytest.mark.parametrize(
    ("old", "new", "production"),
    [
        ("  | tm_as inner _ => strip inner\n", "", "tm_erase"),
        ("tm_var_b n => tm_var_b n", "tm_var_b n => tm_var_b (S n)", "tm_erase"),
        ("tm_var_f x => tm_var_f x", "tm_var_f x => tm_app e e", "tm_erase"),
        ("_ => strip inner", "_ => tm_fn (strip inner)", "tm_erase"),
        ("tm_fn (strip body)", "strip body", "tm_erase"),
        ("_ => strip inner", "T => if T == ty_top then inner else e", "tm_erase"),
        ("Fixpoint strip", "Definition strip", "tm_erase"),
        ("tm_abs _ _ | tm_fn _ =>", "tm_fn (tm_app _ _) =>", "formula_function"),
        ("if eq_label k l", "if leb k l", "formula_gives"),
        ("(k, U) :: older =>", "(O, U) :: _ => True | (k, U) :: older =>", "formula_gives"),
        ("ty_both T U\n", "simplified T U\n", "ty_meet"),
        ("Definition meet", "Definition meet T U := T. Definition meet", "ty_meet"),
        ("Definition meet", "Section Types. Definition meet", "ty_meet"),
    ],
)
def test_a_definition_that_is_not_plain_has_no_meaning(old, new, production):
    text = EMBEDDED.read_text()
    assert old in text
    assert production in load([Source("changed.ott", text.replace(old, new))], Dialect()).gaps


def test_all_of_the_file_has_a_meaning():
    assert not load([Source("embedded.ott", EMBEDDED.read_text())], Dialect()).gaps
