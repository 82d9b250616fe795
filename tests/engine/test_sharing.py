"""Runs that share their tables."""

import pytest

from dotlog_engine.hosts import load_host
from dotlog_engine.runs import Budget, Sharing, slices
from dotlog_engine.sources import Source
from dotlog_engine.terms import make_list

RULES = """
:- entry(reaches(+, +)).
:- memo(first, leads(+, +)).
:- memo(all, next(+, -)).
:- memo(function, edges(+, -)).
reaches(A, B) :- leads(A, B).
leads(A, B) :- next(A, C), ( C == B ; leads(C, B) ).
next(A, B) :- edges(A, Bs), among(B, Bs).
edges(A, Bs) :- given(edges(A), Bs), ( A == u, doubt(unread) ; A \\== u ).
among(X, [X|_]).
among(X, [_|Xs]) :- among(X, Xs).
"""


class Graph:
    """The edges from a capital letter may change from run to run."""

    def __init__(self, engine, **edges):
        self.program = load_host(engine).compile([Source("graph.pl", RULES)])
        self.edges, self.asked = edges, ""
        self.sharing = Sharing(self.program.shared_tables(), lambda q: q.args[0].islower())

    def answer(self, question):
        self.asked += question.args[0]
        return make_list(self.edges.get(question.args[0], ""))

    def reaches(self, start, end):
        self.asked = ""
        run = self.program.start(
            "reaches", [start, end], {}, oracle=self.answer, sharing=self.sharing
        )
        found = any(solution is not None for solution in slices(run, Budget(60)))
        return found, self.asked, run.steps


def test_a_lasting_result_is_worked_out_once(engine):
    graph = Graph(engine, a="b", b="c", c="d")
    assert graph.reaches("a", "d") == (True, "abc", 6)
    assert graph.reaches("a", "d") == (True, "", 1)
    assert graph.reaches("a", "z")[:2] == (False, "d")


def test_what_rests_on_a_passing_answer_is_worked_out_again(engine):
    graph = Graph(engine, a="X", b="X", X="c", z="ab")
    # The way through `b` meets the result for `X` in the run's own table.
    assert graph.reaches("z", "d")[:2] == (False, "zaXcb")
    graph.edges["X"] = "d"
    assert [graph.reaches(start, "d")[:2] for start in "abz"] == [(True, "X")] * 3


def test_a_goal_that_failed_only_inside_a_cycle_is_not_shared(engine):
    graph = Graph(engine, a="bd", b="a", d="e")
    assert graph.reaches("a", "e")[0] and graph.reaches("b", "e")[:2] == (True, "")


def test_a_run_that_is_given_up_leaves_no_open_goal(engine):
    graph = Graph(engine, a="b", b=None)
    with pytest.raises(TypeError):
        graph.reaches("a", "c")
    graph.edges["b"] = "c"
    assert graph.reaches("a", "c")[:2] == (True, "b")


def test_each_run_hears_of_a_doubt_that_a_function_has_met(engine):
    graph = Graph(engine, a="u")
    for start in "auu":
        run = graph.program.start(
            "reaches", [start, "z"], {}, oracle=graph.answer, sharing=graph.sharing
        )
        assert not any(slices(run, Budget(60))) and run.doubts == {"unread"}
