"""Lookup and reduction, with progress and preservation on generated programs."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dotlog
from dotlog import syntax as s
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.evaluating import Machine
from dotlog.languages.dot.deciding.completing import complete
from dotlog.languages.dot.environments.calculi import find_calculus
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.environments.scope import bindings_of
from dotlog.languages.dot.fuzzing.generation import Grower
from dotlog.languages.dot.searching.solver import Solver
from support import CALCULI, SPECS

STORE = dotlog.Env().load(
    "def id = fun(x: Top) x "
    "def o = new {s => a = s.b; b = s.a; c = new {t => d = id; e = t.d}; k = s.c}"
)


def test_lookup(engine):
    found = STORE.lookup("o.k.e", engine=engine)
    assert [step.term for step in found.trace] == ["o.c.e", "o.c.d", "id", "fun(x: Top) x"]
    assert found.trace[0].within == ("Lookup-Step-Path", "Lookup-Step-Val")
    assert [STORE.lookup(path, engine=engine).outcome for path in ("o.a", "o.a.z", "o.z")] == [
        "cycle",
        "cycle",
        "stuck",
    ]
    assert STORE.lookup("o.k.e", fuel=2, engine=engine).outcome == "out-of-fuel"


def test_a_path_that_grows_for_ever_is_a_cycle():
    grows = "let x = new(s: Top) {a = s.a.b; k = s.a.c} in x.k x"
    assert [
        dotlog.Env(calculus=c).eval(grows, unchecked=True).outcome for c in ("pdot", "cdot")
    ] == ["cycle"] * 2


@pytest.mark.parametrize(
    ("calculus", "term", "rules"),
    [
        ("dsub", "let t = {A = Top} in (fun(x: Top) x) t", "Let-Value Let-Value Apply"),
        ("dot", "let o = new {s => a: Top = s} in let y = o.a in y", "Let-Value Project Let-Var"),
        (
            "pdot",
            "let o = new {f = fun(x: Top) x} in let g = o.f in g g",
            "Let-Value Let-Path Apply",
        ),
        (
            "cdot",
            "let c = new {A = Top} in let o = new[c.A] {a = c} in "
            "case o of y: c.A => o.a else => o",
            "Let-Value Let-Value Case-Then Resolve",
        ),
        ("cdot", "let c = new {A = Top} in case c of y: c.A => y else => c", "Let-Value Case-Else"),
        (
            "cdot",
            "let f = fun(x: Top) x in case f of y: f.A => y else => f",
            "Let-Value Case-Lambda",
        ),
        ("pidot", "let x: {} = new() in x", "TE-New-Empty TE-Var TE-Let"),
    ],
)
def test_each_step_names_its_rule(engine, calculus, term, rules):
    ran = dotlog.Env(calculus=calculus, engine=engine).eval(term)
    assert ran.outcome == "value" and [step.rule for step in ran.trace] == rules.split()


def test_outcomes_and_exit_status(cli):
    omega, stuck = "let w = fun(x: Top) x x in w w", "let o = new {A = Top} in o o"
    assert cli("eval", stuck).status == 1 and "does not check" in cli("eval", stuck).err
    ran = cli("eval", stuck, "--unchecked", "--json")
    assert (ran.status, ran.json["outcome"], ran.json["reason"]) == (
        1,
        "stuck",
        "`o` is not a function",
    )
    ran = cli("eval", omega, "--unchecked", "--fuel", 50, "--json")
    assert (ran.status, ran.json["outcome"], ran.json["term"]) == (3, "out-of-fuel", "w w")
    assert "assumed" in cli("eval", "f f", "-e", "f: Top -> Top").out
    assert "no field `g`" in cli("eval", "-c", "pidot", "--unchecked", "new(val f = new().g)").out


def test_the_papers_programs_give_the_right_values():
    def result(name, term):
        return (
            dotlog.Env()
            .load((SPECS / "programs" / f"{name}.dot").read_text("utf-8"))
            .eval(term)
            .term
        )

    assert result("booleans", "main.if (new {A = Top}) bool not") == "not"
    assert result("expressions", "main") == "int.zero"
    assert result("expressions", "eval (new {T = int.Int}) (new {A = int.Int}) one") == "one"
    assert result("evidence", "main") == result("dependent-sums", "main") == "id"


def test_why_shows_the_partition(cli):
    ran = cli("ask", "-f", SPECS / "programs/domains.dot", "elem : pair.domL.E", "--why")
    assert "partition: {dom, pair.domL} {pair} {elem, main}" in ran.out


@pytest.mark.slow
@pytest.mark.parametrize("calculus", CALCULI)
@settings(max_examples=25)
@given(st.integers(0, 2**32))
def test_progress_and_preservation(calculus, seed):
    program = Grower(find_calculus(calculus), Random(seed), "auto").program()
    env = dotlog.Env(calculus=calculus, steps=200_000)
    typed = env.check(program)
    assert typed, str(program)
    ran = env.eval(program, fuel=200)
    assert ran.outcome != "stuck", str(program)
    if calculus == "pidot":
        assert has_fields(dotlog.parse_term(ran.term), dotlog.parse_type(typed.answers[0].text))
        return
    for state in states(env, program)[::4]:
        assert env.check(state, typed.answers[0].text).verdict != "no", f"{program}\n{state}"


def has_fields(value, declared):
    """Values of pidot keep no type members."""
    fields = {member.label: member.term for member in value.members}
    wanted = [member for member in getattr(declared, "members", ()) if isinstance(member, s.Field)]
    return all(
        field.label in fields and has_fields(fields[field.label], field.type) for field in wanted
    )


def states(env, program):
    """Each state of the machine as one closed term, with its store as lets."""
    problem = Problem(
        env._workspace.environment.scope, s.Typing(program, s.Top()), (Text(), Text())
    )
    solver = Solver(env._workspace.environment.scope, Options())
    machine, found = Machine(solver, problem, 40), []
    complete(solver, problem)
    for event in machine.events("reduce", problem.claim.args[0], trace=True):
        machine.name_store(event.args[1])
        term = machine.names.tree(event.args[2])
        for binding in reversed(bindings_of(event.args[1])):
            term = s.Let(machine.names.of(binding), None, machine.names.tree(binding.args[2]), term)
        found.append(term)
    return found
