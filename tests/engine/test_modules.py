"""Modules, records, grammar rules and algorithmic judgements, on both hosts."""

import os

import pytest

from dotlog_engine.errors import RuleError
from dotlog_engine.hosts import load_host
from dotlog_engine.loading.subset import portable_program
from dotlog_engine.planning.modes import plan_program
from dotlog_engine.runs import Budget, slices
from dotlog_engine.sources import Source, trim
from support import ROOT

LISTS = Source("lists.pl", (ROOT / "rules/core/lists.pl").read_text())
MAIN = """:- module(main, [ask/2]).
:- entry(ask(+, -)).
:- hook(colour/1).
:- record(env(context, depth, mode)).
:- judgement(typed(+, -, +, -)).
:- judgement(sign(+, -)).

ask(private, X) :- helper(X).
ask(exported, X) :- other(X).
ask(hook, X) :- colour(X).
ask(user, X) :- of_user(X).
ask(read, D) :- sample(env{depth: D}).
ask(update, New) :- sample(Old), New = env{depth: 2, mode: lax | Old}.
ask(threaded, T-Constraints) :- typed(pair(var, pair(1, var)), T, [], Constraints).
ask(backtracking, N) :- counted([a, b], 0, N).
ask(committed, S) :- member(X, [0, [a, b], 5, 7, none]), sign(X, S).
ask(steadfast, yes) :- sign(0, other).

helper(main).
colour(red).
sample(env{mode: strict, context: empty, depth: 1}).

'Var' @ typed(var, unknown(N)) --> !, state(Known), { length(Known, N) }, state(_, [N|Known]).
'Pair' @ typed(pair(A, B), S*T) --> !, typed(A, S), typed(B, T).
'Literal' @ typed(_, int) --> [].

'Zero' @ sign(0, zero) :- !.
'None' @ sign(none, _) :- !, 1 = f(_).
'List' @ sign(List, X-Y) :- member(X, List), !, member(Y, List).
'Late' @ sign(X, seven) :- \\+ X == 8, !, X = 7.
'Other' @ sign(_, other).

counted([]) --> [].
counted([X|Rest]) -->
    (   X == a
    ->  ( added(1) ; [] )
    ;   \\+ ( added(5), state(0) ), findall(N, ( added(9), state(N) ), [_]), once(added(10))
    ),
    counted(Rest).
"""
OTHER = """:- module(other, [other/1, added//1]).
:- memo(function, helper(-)).
other(X) :- helper(X).
helper(other).
colour(green).
added(N) --> state(Before), After is Before + N, state(_, After).
"""
USER = "of_user(X) :- helper(X) ; other(X).\nhelper(mine).\nother(too)."
ANSWERS = {
    "private": ["'main'"],
    "exported": ["'other'"],
    "hook": ["'red'", "'green'"],
    "user": ["'mine'", "'too'"],
    "read": ["1"],
    "update": ["env('empty', 2, 'lax')"],
    "threaded": ["-(*(unknown(0), *('int', unknown(1))), [|](1, [|](0, '[]')))"],
    "backtracking": ["11", "10"],
    "committed": ["'zero'", "-('a', 'a')", "-('a', 'b')", "'seven'"],
    "steadfast": [],
}


def test_a_program_of_modules(engine):
    files = [Source("main.pl", MAIN), Source("other.pl", OTHER), Source("user.pl", USER, True)]
    program = load_host(engine).compile([LISTS, *files])
    runs = {ask: slices(program.start("ask", [ask], {}), Budget(60, None)) for ask in ANSWERS}
    assert {ask: [repr(found[0]) for found in runs[ask] if found] for ask in runs} == ANSWERS


def test_two_texts_without_a_header_do_not_merge():
    with pytest.raises(RuleError, match=r"b\.pl:1: `p/1` is also defined at a\.pl:1"):
        portable_program([Source("a.pl", "p(1)."), Source("b.pl", "p(2).")])


def test_the_kernel_is_given_no_algorithmic_rule():
    text = ":- judgement(typed(+)).\n'Any' @ typed(_).\n'Top' @ G |- S <: top."
    program = portable_program([Source("a.pl", text)])
    assert [clause.head.args[0].name for clause in program.clauses["rule_allows/3"]] == ["Top"]


FIRST = ":- module(a, [p/1]).\n:- record(r(x, y)).\np(X) :- q(X).\nq(1)."


@pytest.mark.parametrize(
    ("second", "message"),
    [
        (":- module(b, [p/1]).\np(2).", "b.pl:2: `p/1` is also defined at a.pl:3"),
        (":- module(b, []).\np(2).", "b.pl:2: `p/1` is also defined at a.pl:3"),
        ("\np(2).", "b.pl:2: `p/1` is also defined at a.pl:3"),
        ("s :- \\+ q(2).", "b.pl:1: `q/1` is private to a.pl"),
        ("'R' @ G |- S <: T :-\n q(S).", "b.pl:2: `q/1` is private to a.pl"),
        (":- memo(first, q(-)).", "b.pl:1: `q/1` is private to a.pl"),
        (":- module(b, [s/1]).", "`s/1` is exported but not defined"),
        (":- public(q/1).", "a.pl:4: `q/1` is public but not exported"),
        (":- module(b, [s]).", "a header reads"),
        (":- module(b, []).\n:- entry(s(+)).\ns(1).", "b.pl:2: the entry `s/1` is not exported"),
        ("s.\n:- module(b, []).", "b.pl:2: the header of a module comes before all else"),
        (":- record(r(z)).", "also declared at a.pl:2"),
        (":- record(t(z, z)).", "with different fields"),
        ("s(t{x: 1}).", "no record `t` is declared"),
        ("s(r{z: 1}).", "at most once for each of x, y"),
        ("s(r{x: 1, x: 2}).", "at most once for each of x, y"),
        ("s(R, r{x: 1 | R}).", "an update is a goal of its own"),
        (":- entry(s(-)).\ns(r{x: 1}).", "b.pl:2: nothing gives `r{y}` a value"),
        ("'R' @ s(1).", "needs :- judgement"),
        (":- judgement(s(+)).\n'R' @ s(1).\n'R' @ s(2).", "b.pl:3: the rule 'R' is also stated"),
        (":- judgement(s(+)).\n'R' @ s(X) :- ( p(X), ! ; true ).", "the cut"),
        ("s :- !.", "the cut"),
        (":- module(b, []).\ns --> p(1).", "b.pl:2: `p/3` is not defined; to call `p/1` here"),
    ],
)
def test_a_fault_is_reported_with_its_place(second, message):
    with pytest.raises(RuleError) as raised:
        plan_program(portable_program([Source("a.pl", FIRST), Source("b.pl", second)]))
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p(2).", "`p/1` cannot be redefined"),
        ("q(2).", "`q/1` cannot be redefined"),
        ("s :- member(1, []).\nmember(_, _).", "`member/2` cannot be redefined"),
        ("s :- q(2).", "`q/1` is outside the portable subset"),
        ("s :- '1:q'(2).", "outside the portable subset"),
        ("'1:q'(2).", "cannot be redefined"),
    ],
)
def test_an_extension_cannot_reach_into_a_module(text, message):
    with pytest.raises(RuleError, match=message):
        portable_program([LISTS, Source("a.pl", FIRST), Source("user.pl", text, True)])


@pytest.mark.slow
def test_a_users_helper_is_not_merged_with_one_of_dot(cli, tmp_path):
    rule = "'R' @ G |- top <: T :- loose_member(T).\nloose_member(fld(_, _))."
    (file := tmp_path / "mine.pl").write_text(rule)
    assert cli("subtype", "Top", "{a: Bot}", "--rules", file).status == 0
    assert cli("subtype", "Top", "{A: Bot..Top}", "--rules", file).status != 0
    file.write_text(f":- calculus(mine, pdot).\n{rule}")
    assert "line 3" in cli("subtype", "Top", "Top", "-c", file).err


LIBRARY = """:- module(library, [route/2, swapped/2]).
:- entry(route(+, -)).
:- hook(edge/2).
route(From, To) :- edge(From, Next), ( To = Next ; edge(Next, To) ).
swapped(A-B, B-A).
"""


def test_programs_that_share_a_library_keep_their_own_hooks(engine):
    """The second calls the library in a mode that its entries do not."""
    texts = ["edge(a, b). edge(b, c).", "edge(a, To) :- swapped(To-_, other-new)."]
    host, library = load_host(engine), [Source("library.pl", LIBRARY)]
    programs = [host.compile([Source("edges", text)], library) for text in texts]
    runs = [slices(program.start("route", ["a"], {}), Budget(60)) for program in programs]
    assert [[found[0] for found in run if found] for run in runs] == [["b", "c"], ["new"]]


def test_a_recursion_through_a_hook_takes_steps(engine):
    text = """:- module(library, [walk/1]).
:- entry(walk(+)).
:- hook(inner/1).
walk(N) :- ( N == 0 -> true ; M is N - 1, inner(M), inner(M) ).
"""
    hook, library = Source("hook", "inner(M) :- walk(M)."), Source("library.pl", text)
    run = load_host(engine).compile([hook], [library]).start("walk", [12], {})
    assert any(found is not None for found in slices(run, Budget(60))) and run.steps > 100


def test_the_cache_forgets_old_programs(tmp_path):
    names = [f"m{'0' * 24}.swi", f"{'0' * 24}.kanren", "notes.txt"]
    for name in names:
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (0, 0))
    trim(str(tmp_path))
    assert os.listdir(tmp_path) == ["notes.txt"]
