"""Depth abstraction refutes what subsumption and transitivity leave open, and nothing true."""

from contextlib import closing

import pytest

import dotlog
from dotlog.core.defining.rounds import Abstractions, Manner, Problem
from dotlog.core.defining.solving import Solver
from dotlog.core.grammars.nodes import constructor_and_parts, node
from dotlog.core.input.text import Text
from dotlog.core.results.derivations import premises
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting
from dotlog.languages import open_workspace, with_its_file
from dotlog.languages.defined.testing import DefinedJudge
from dotlog_engine.runs import Budget
from dotlog_engine.terms import make
from support import SPECS

DECLARATIVE = SPECS / "cases" / "subtyping.pl"
# The table of `even` reads that of `odd`, which reads the first before it is full. The last rule
# keeps both from running on ground values.
CYCLE = """:- calculus(cycle).
type(zero) --> "0".
type(next(T)) --> "S", type(T).
type(start) --> "start".
type(top) --> "Top".
judgement(even(S, T)) --> type(S), "even", type(T).
judgement(odd(S, T)) --> type(S), "odd", type(T).
judgement(equal(S, T)) --> type(S), "=", type(T).
judgement(reaches(S, T)) --> type(S), "reaches", type(T).
'Even' @ G |- even(S, next(T)) :- G |- odd(S, T).
'Zero' @ G |- even(start, zero).
'Odd' @ G |- odd(S, next(T)) :- G |- even(S, T).
'Equal' @ G |- equal(T, T).
'Reaches' @ G |- reaches(S, U) :- G |- even(S, T), G |- equal(T, U).
'Free' @ G |- odd(top, _).
"""
# The last four rules get the variable of an `extend` from a goal that is cut off, or comes later.
GIVEN_NAMES = """:- calculus(given).
type(top) --> "Top".
type(nat) --> "Nat".
type(box(T)) --> "Box", type(T).
type(own(X)) --> "own", term(X).
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
term(X) --> variable(X).
term(fun(E)) --> "fun", binder(X, term), ".", term(X^E).
term(wrap(E)) --> "wrap", term(E).
term(last(E)) --> "last", term(E).
term(both(E)) --> "both", term(E).
term(with(E, F)) --> "with", term(E), "do", term(F).
term(via(E, F)) --> "via", term(E), "do", term(F).
entry(has(T)) --> binder(_, term), ":", type(T).
judgement(E : T) --> term(E), ":", type(T).
copied(G, G).
'Var' @ G |- X : T :- binds(G, X, has(T)).
'Fun' @ G |- fun(X^E) : arrow(S, T) :- extend(G, has(S), X, G1), G1 |- E : T.
'Wrap' @ G |- wrap(E) : box(T) :- G |- E : T.
'Last' @ G |- last(E) : T :- copied(G, D), empty(G0), extend(G0, _, _, D), D |- E : T.
'Both' @ G |- both(E) : T :-
    copied(G, D), empty(G0), extend(G0, _, _, G1), extend(G1, _, _, D), D |- E : T.
'With' @ G |- with(E, F) : T :- G |- E : S, element(X, free_variables(S)),
    empty(G0), extend(G0, has(nat), X, G1), G1 |- F : T.
'Via' @ G |- via(E, F) : T :- empty(G0), extend(G0, has(nat), X, G1),
    G |- E : S, S = box(box(own(X))), G1 |- F : T.
"""


@pytest.mark.parametrize(
    ("calculus", "ask"),
    [
        (DECLARATIVE, "(fun (x: Top) x) 0 : Nat"),
        (DECLARATIVE, "(fun (f: Top -> Top) f 0) <0, 0> : ?"),
        (DECLARATIVE, "Top -> Nat <: Top -> Bool"),
        ("capture", "let f = fun (x : Top) x in {} unbox f : ?"),
        ("capture", "let f = fun (x : Box Top) {} unbox x in f f : Top"),
    ],
)
def test_a_claim_with_endless_types_in_between_is_refuted(calculus, ask):
    assert dotlog.ask(ask, calculus=calculus, steps=30_000).verdict == "no"


def test_the_cause_is_a_goal_that_fails_at_any_size(cli):
    ran = cli("ask", "-c", "capture", "fun (x : Top) x : Box Top")
    assert ran.out.startswith("no: it needs all (y : ?) ? <:: Box Top")


def test_the_cause_shows_the_type_that_needs_no_subsumption():
    result = dotlog.ask("(fun (f: Top -> Top) f 0) <0, 0> : ?", calculus=DECLARATIVE, why=True)
    assert "Nat * Nat <: ? -> ? (for Sub)" in result.explanation


def steps_in(step):
    return [step, *[inner for premise in premises(step) for inner in steps_in(premise)]]


def is_refuted(definition, context, claim, holes):
    solver = Solver(definition, "auto", Budget(1e9))
    problem = Problem(definition, context, claim, holes)
    search = Abstractions(problem, Manner("used", is_abstract=True), solver.start, solver.budget)
    with closing(search.turns) as turns:
        list(turns)
    return not search.doubts


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calculus", "ask"),
    [
        (DECLARATIVE, "(fun (f: Top -> Nat) <f true, 0>.1) (fun (x: Top) 0) : Top"),
        ("capture", "io: {cap} Top |- let id = fun (x : {cap} Top) x in id io : {io} Top"),
        ("capture", "X <: Top |- fun [Y <: X] fun (y : Y) y : all [Y <: X] all (y : Y) X"),
        ("damas-milner", "let k = \\x. x in k k : forall a. a -> a"),
    ],
)
def test_no_step_of_a_derivation_is_refuted(calculus, ask):
    judge = DefinedJudge(open_workspace(with_its_file(Setting(str(calculus))), Options()))
    root = judge.derivation(Text(ask), Options(timeout=1e9))
    for context, claim in dict.fromkeys([step.args[1:3] for step in steps_in(root)]):
        name, parts = constructor_and_parts(claim)
        assert not is_refuted(judge.definition, context, claim, 0)
        holed = node(name, [*parts[:-1], make("hole", 1)])
        assert not is_refuted(judge.definition, context, holed, 1)


def test_tables_that_read_each_other_are_filled_to_the_end(calculus_file):
    workspace = open_workspace(with_its_file(Setting(str(calculus_file(CYCLE)))), Options())
    for ask, is_false in [("start reaches S S 0", False), ("start reaches S 0", True)]:
        query = workspace._query(Text(ask))
        assert is_refuted(workspace.definition, query.context.value, query.claim, 0) == is_false


def test_a_variable_that_another_goal_gives_is_not_made_new(calculus_file):
    workspace = open_workspace(with_its_file(Setting(str(calculus_file(GIVEN_NAMES)))), Options())
    for ask, is_false in [
        ("fun x. last x : ?", False),
        ("fun x. fun y. both x : ?", False),
        ("x: Top, y: own x |- with wrap wrap y do x : Nat", False),
        ("x: Top, y: own x |- via wrap wrap y do x : Nat", False),
        ("fun x. x : Nat -> Top", True),
    ]:
        query = workspace._query(Text(ask))
        problem = query.context.value, query.claim, len(query.holes)
        assert is_refuted(workspace.definition, *problem) == is_false, ask
