"""The rule language means the same on both hosts, with ground values and with logic variables."""

import shutil
from random import Random

import pytest

from dotlog_engine.errors import OutOfBudget, RuleError
from dotlog_engine.hosts import load_host
from dotlog_engine.runs import Budget, slices
from dotlog_engine.sources import Source
from dotlog_engine.terms import make, make_list
from support import ROOT

LISTS = Source("lists.pl", (ROOT / "rules/core/lists.pl").read_text())
CALLER = Source("caller.pl", ":- entry(ask(+, +, +, -)).\nask(N, X, Y, Z) :- goal(N, X, Y, Z).")


def solutions(engine, text, *inputs, steps=None):
    program = load_host(engine).compile([LISTS, CALLER, Source("mine.pl", text, extension=True)])
    run = program.start("ask", [*inputs, 0, 0, 0][:3], {}, steps)
    return [found[0] for found in slices(run, Budget(60, steps)) if found]


def test_a_relation_runs_in_any_direction(engine):
    text = """:- logic_variables.
        goal(0, L, _, Front-Back) :- append(Front, Back, L).
        goal(1, _, _, T) :- typed(app(lam(x, v(x)), lam(y, v(y))), [], T).
        goal(2, _, _, T) :- typed(lam(x, app(v(x), v(x))), [], T).
        typed(v(X), G, T) :- member(X-S, G), unify_with_occurs_check(S, T).
        typed(lam(X, B), G, to(S, T)) :- typed(B, [X-S|G], T).
        typed(app(F, A), G, T) :- typed(F, G, to(S, T)), typed(A, G, S).
    """
    assert len(solutions(engine, text, 0, make_list("abc"))) == 4
    assert solutions(engine, text, 1) == [make("to", make("free", 0), make("free", 0))]
    assert solutions(engine, text, 2) == []


def test_relations_are_minikanren_goals(monkeypatch):
    from dotlog_engine.kanren import goals

    text = ":- logic_variables.\ngoal(_, X, _, Z) :- f(Y, Y) = f(X, Z)."
    assert solutions("kanren", text, 0, "a") == ["a"]
    monkeypatch.setattr(goals, "eq", lambda *_: goals.fail)
    assert solutions("kanren", text, 0, "a") == []


def test_a_findall_in_a_findall_sees_the_whole_clause(engine):
    text = """goal(_, Xs, Ys, Rows) :- Mark = m(Ys),
        findall(Row, ( member(X, Xs), findall(Mark-X-Y, member(Y, Ys), Row) ), Rows)."""
    ys = make_list("c")
    rows = [make_list([make("-", make("-", make("m", ys), x), "c")]) for x in "ab"]
    assert solutions(engine, text, 0, make_list("ab"), ys) == [make_list(rows)]


def test_an_endless_relation_is_stopped(engine):
    with pytest.raises(OutOfBudget):
        solutions(engine, ":- logic_variables.\ngoal(N, X, Y, Z) :- goal(N, Y, X, Z).", steps=3000)


def test_logic_primitives_need_logic_variables(engine):
    with pytest.raises(RuleError, match="var/1"):
        solutions(engine, "goal(_, X, _, X) :- var(X).")


def test_a_walk_over_shared_parts_counts_as_steps(engine):
    text = ":- entry(walk(+, -)).\nwalk(f(X, Y), Z) :- ( walk(X, Z) ; walk(Y, Z) )."
    shared = "leaf"
    for _ in range(60):
        shared = make("f", shared, shared)
    program = load_host(engine).compile([Source("walk.pl", ":- interned(f/2).\n" + text)])
    with pytest.raises(OutOfBudget, match="steps"):
        list(slices(program.start("walk", [shared], {}, 2000), Budget(60, 2000)))


@pytest.mark.parametrize("count", [21, 150])
def test_a_long_conjunction(engine, count):
    goals = ", ".join(f"member(X{n + 1}, [X{n}])" for n in range(count))
    assert solutions(engine, f"goal(_, X0, _, X{count}) :- {goals}.", 0, "a") == ["a"]


GOALS = [
    *[f"Z is X {operator} Y" for operator in ("+", "-", "*", "//")],
    *[f"Z is {function}(X, Y)" for function in ("min", "max")],
    "Z is X",
    *[f"X {test} Y, Z = yes" for test in ("<", ">", "=<", ">=", "=", "\\=", "==", "\\==")],
    "member(Z, X)",
    "append(X, [Y], Z)",
    "length(X, Z)",
    "once(member(Z, [X, Y]))",
    "\\+ member(X, Y), Z = yes",
    "findall(E, member(E, X), Z)",
    "( X = f(Z) ; Z = Y )",
    "( X < Y -> Z = X ; Z = Y )",
]
LOGIC_GOALS = [
    "copy_term(g(X, V, V), Z)",
    "( var(V), V = X, nonvar(V) -> Z = V ; Z = no )",
    "unify_with_occurs_check(g(V, Y), g(f(Z), V))",
    "\\+ unify_with_occurs_check(V, f(V)), Z = X",
]
VALUES = [0, 1, -1, 2, -7, 7, 2**38, "a", "zebra", "[]", make("f", "a"), make("+", 1, 2)]
VALUES += [make_list(["a", 1]), make_list([2, 2, "zebra"])]


@pytest.mark.skipif(not shutil.which("swipl"), reason="SWI-Prolog is not installed")
@pytest.mark.parametrize("logical", [False, True], ids=["ground", "logic variables"])
def test_every_primitive_agrees_on_both_hosts(logical):
    goals = GOALS + LOGIC_GOALS if logical else GOALS
    text = ":- logic_variables.\n" if logical else ""
    text += "\n".join(f"goal({n}, X, Y, Z) :- {goal}." for n, goal in enumerate(goals))
    random = Random(0)
    for number, goal in enumerate(goals):
        for _ in range(40):
            given = number, random.choice(VALUES), random.choice(VALUES)
            assert solutions("swi", text, *given) == solutions("kanren", text, *given), (
                goal,
                given,
            )
    assert solutions("kanren", text, 3, -7, 2) == [-3]
    assert solutions("swi", text, 7, "a", "zebra") == solutions("swi", text, 7, "zebra", "a") == []
