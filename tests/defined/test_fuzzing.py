"""The test of conjectures. Steps limit each search, so the clock decides nothing."""

import pytest

import dotlog
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.programs import definition_of
from dotlog.core.defining.testing.commands import premises
from dotlog.core.defining.testing.commands.definitions import defined_variable
from dotlog.core.running.catalogue import read_rules
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing, Setting
from dotlog.languages import open_workspace, with_its_file
from dotlog.languages.defined.testing import DefinedJudge
from dotlog_engine.reader import read_sentences
from dotlog_engine.trees import conjuncts
from support import SPECS, cases, process

CASES = SPECS / "cases"
CONDITION = "if if if true then true else true then true else true then true else true"
CHOICE = """:- calculus(choice).
type(nat) --> "Nat".
type(bool) --> "Bool".
term(zero) --> "0".
term(true) --> "true".
term(false) --> "false".
term(if(A, B, C)) --> "if", term(A), "then", term(B), "else", term(C).
judgement(E : T) --> term(E), ":", type(T).
judgement(step(E, F)) --> term(E), "~>", term(F).
judgement(same(E, F)) --> term(E), "==", term(F).
'Zero' @ G |- zero : nat.
'True' @ G |- true : bool.
'False' @ G |- false : bool.
'If' @ G |- if(A, B, C) : T :- G |- A : bool, G |- B : T, G |- C : T.
'E-True' @ G |- step(if(true, B, _), B).
'E-False' @ G |- step(if(false, _, C), C).
'Never' @ G |- step(zero, zero) :- G |- zero : bool.
'Equal' @ G |- same(E, F) :- G |- E : _, F = E.
'Through' @ G |- same(E, F) :- G |- same(if(E, E, E), F).
:- conjecture('Preservation').
'Preservation' @ G |- F : T :- G |- E : T, G |- step(E, F).
:- conjecture('Empty').
'Empty' @ G |- E : bool :- G |- step(E, F), G |- zero : bool, G |- F : nat.
:- conjecture('Undecided').
'Undecided' @ G |- same(E, zero) :- G |- E : bool.
:- conjecture('Shallow').
'Shallow' @ G |- B : nat :- G |- if(if(if(if(_, _, _), _, _), _, _), B, _) : _.
"""
TUPLES = """:- calculus(tuples).
type(nat) --> "Nat".
type(bool) --> "Bool".
type(many) --> "Tuple".
term(X) --> variable(X).
term(zero) --> "0".
term(true) --> "true".
term(tuple(Es)) --> "<", list(term, ",", Es), ">".
entry(has(T)) --> binder(_, term), ":", type(T).
judgement(E : T) --> term(E), ":", type(T).
judgement(plain(Es)) --> "plain", "<", list(term, ",", Es), ">".
'Var' @ G |- X : T :- binds(G, X, has(T)).
'Zero' @ G |- zero : nat.
'True' @ G |- true : bool.
'Tuple' @ G |- tuple(Es) : many :- each(E, Es, G |- E : _).
clashes(Es) :- member(X, Es), variable(X), member(true, Es).
'Plain' @ G |- plain(Es) :- \\+ clashes(Es).
:- conjecture('Tuples-are-plain').
'Tuples-are-plain' @ G |- plain(Es) :- G |- tuple(Es) : _.
"""


@pytest.fixture(scope="module")
def choice(tmp_path_factory):
    (path := tmp_path_factory.mktemp("fuzzing") / "choice.pl").write_text(CHOICE, "utf-8")
    return path


def with_fault(folder, path, fault):
    assert fault["old"] in (text := path.read_text("utf-8"))
    (changed := folder / path.name).write_text(text.replace(fault["old"], fault["new"]), "utf-8")
    return changed


def assert_refutes(found, calculus):
    assert dotlog.ask(found["ask"], calculus=calculus).verdict == "no"
    assert all(dotlog.ask(premise, calculus=calculus) for premise in found["premises"])


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 5, 8])
def test_a_shallow_fault_is_refuted_by_a_small_instance(cli, tmp_path, number):
    path = with_fault(tmp_path, CASES / "lists.pl", cases("lists-faults")[number])
    ran = cli("fuzz", "-c", path, "--json", "--steps", 400_000)
    assert ran.status == 1 and len(ran.lines[0]["counterexample"]["premises"][0]) < 80
    assert_refutes(ran.lines[0]["counterexample"], path)


@pytest.mark.slow
def test_covariant_references_go_wrong(cli, tmp_path):
    """The example does not go wrong, and spares most of the search. bench/ does without one."""
    fault = next(fault for fault in cases("calculi/faults") if fault["rules"] == "refs.pl")
    path = with_fault(tmp_path, CASES / "calculi" / "refs.pl", fault)
    example = "<> ; let r = ref zero in let u = r := unit in let n = !r in unit : Unit"
    words = ["--only", "Safety", "--example", example, "--steps", 2_000_000]
    ran = cli("fuzz", "-c", path, "--json", *words)
    assert ran.status == 1 and ":=" in ran.lines[0]["counterexample"]["premises"][0]
    assert dotlog.ask(ran.lines[0]["counterexample"]["ask"], calculus=path).verdict == "no"


@pytest.mark.slow
def test_a_wrong_rule_of_subtyping_shows_in_a_redex(cli, tmp_path):
    fault = {"old": "subset(F1,F2)", "new": "subset(F2,F1)"}
    path = with_fault(tmp_path, CASES / "exceptions.pl", fault)
    ran = cli("fuzz", "-c", path, "--only", "Preservation", "--json", "--steps", 60_000)
    assert ran.status == 1 and ran.json["counterexample"]["premises"][0].count("(fun") == 1
    assert_refutes(ran.json["counterexample"], path)


@pytest.mark.slow
@pytest.mark.parametrize("calculus", [CASES / "lists.pl", "fsub", "fj"])
def test_a_sound_calculus_is_not_refuted(cli, calculus):
    # So few steps give no class with a method, which the lemmas of fj need.
    only = ["--only", "Transitivity,Preservation,Progress"] if calculus == "fj" else []
    ran = cli("fuzz", "-c", calculus, *only, "--json", "--steps", 12_000)
    assert ran.status == 0 and {result["verdict"] for result in ran.lines} == {"unknown"}
    assert max(result["tried"] for result in ran.lines) >= 20


@pytest.mark.slow
def test_depth_abstraction_refutes_no_step_of_a_sound_calculus(cli):
    ran = cli("fuzz", "-c", "capture", "--only", "Preservation", "--json", "--steps", 60_000)
    assert ran.status == 0 and ran.json["tried"] >= 10


@pytest.mark.slow
def test_a_wrong_result_is_taken_apart_in_a_normal_form():
    judge = DefinedJudge(open_workspace(with_its_file(Setting("capture")), Options()))
    premise = premises.Premise("Fun", 3, "")
    found = premises.tested_without(judge, ["Safety"], Options(steps=200_000), premise, Fuzzing())
    assert found.verdict == "noticed" and found.rows[1].count("let") <= 3


@pytest.mark.slow
def test_a_list_and_a_context_are_shrunk(cli, tmp_path):
    (path := tmp_path / "tuples.pl").write_text(TUPLES, "utf-8")
    example = "x : Nat, y : Bool, z : Nat |- <0, 0, y, 0, true, 0> : ?"
    ran = cli("fuzz", "-c", path, "--example", example, "--steps", 1, "--json")
    (premise,) = ran.json["counterexample"]["premises"]
    context, term = premise.split("|-")
    assert context.count(":") == 1 and term.count(",") == 1


@pytest.mark.slow
def test_the_instances_are_counted_for_each_rule(cli, choice):
    found = cli("fuzz", "-c", choice, "--only", "Preservation", "--json", "--steps", 5000).json
    assert found["rules"]["If"] == found["tried"] > found["rules"]["E-True"] > 0
    assert found["unused"] == ["Never"]


def test_an_empty_test_is_no_pass(cli, choice):
    ran = cli("fuzz", "-c", choice, "--only", "Empty", "--steps", 2000)
    assert ran.status == 3 and "`G |- 0 : Bool`" in ran.out


@pytest.mark.slow
def test_the_smallest_suspects_are_printed(cli, choice):
    found = cli("fuzz", "-c", choice, "--only", "Undecided", "--json", "--steps", 12_000).json
    assert found["verdict"] == "unknown"
    asks = [suspect["ask"] for suspect in found["suspects"]]
    assert len(asks) == 3 and len(asks[0].split()) == min(len(ask.split()) for ask in asks)
    assert dotlog.ask(asks[0], calculus=choice, steps=5000).verdict == "unknown"


def test_an_example_is_the_first_instance(cli, choice):
    example = f"if {CONDITION} then false else false : ?"
    ran = cli("fuzz", "-c", choice, "--only", "Shallow", "--example", example, "--steps", 1)
    assert ran.status == 1 and ran.out.startswith("Shallow: no, after 1 instance")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--only", "Preservaton"], "'Preservaton'"),
        (["--example", "0 : Bool"], "no derivation was found"),
        (["--example", "0 == 0"], "no conjecture has a premise"),
        (["--premises", "--only", "Zero"], "has a premise to drop"),
    ],
)
def test_a_wish_that_cannot_be_met_is_an_error(cli, choice, words, message):
    ran = cli("fuzz", "-c", choice, *words)
    assert ran.status == 2 and message in ran.err


@pytest.mark.slow
def test_a_seed_and_steps_fix_the_result_whatever_the_jobs_are(cli, choice):
    words = ["fuzz", "-c", choice, "--only", "Preservation", "--steps", 8000, "--json", "--seed"]
    assert cli(*words, 1).json == process(*words, 1, "--jobs", 2).json != cli(*words, 2).json


def test_progress_is_told(choice):
    told = []
    wish = Fuzzing(only=("Preservation",), progress=lambda *news: told.append(news))
    workspace = open_workspace(with_its_file(Setting(str(choice))), Options())
    (finding,) = workspace.fuzz(wish, Options(steps=3000))
    assert told[0][0] < 1 and told[-1] == (1, {"Preservation": finding.saved["tried"]})


@pytest.mark.slow
def test_each_premise_is_dropped_in_turn(cli, choice):
    only = ["--only", "Preservation,If,Equal"]
    ran = cli("fuzz", "-c", choice, "--premises", *only, "--steps", 5000, "--json")
    verdicts = [(line["rule"], line["number"], line["verdict"]) for line in ran.lines]
    assert verdicts == [
        ("If", 1, "unknown"),
        ("If", 2, "no"),
        ("If", 3, "no"),
        ("Equal", 1, "unknown"),
        ("Equal", 2, "unknown"),
    ]
    assert ran.status == 0 and "no conjecture can notice" in ran.lines[-1]["reason"]
    typing = ran.lines[1]["counterexample"]["premises"][0]
    assert dotlog.ask(typing, calculus=choice).verdict == "no"


@pytest.mark.parametrize(
    ("rule", "defined"),
    [
        ("ok(T) :- G |- a(T), G |- a(U), T = U", [None, None, None]),
        ("ok(T) :- G |- a(S), S = bool", [None, None]),
        ("ok(T) :- G |- a(T), T = bool", [None, None]),
        ("ok(N) :- G |- a(N), G |- a(M), N is M + 1", [None, None, None]),
        ("ok(N) :- G |- a(M), N is M + 1", [None, "N"]),
        ("ok(T) :- T = pair(A, _), G |- a(A), G |- a(T)", ["A", None, None]),
        ("ok(S, T) :- S = T", [None]),
        ("ok(as(E, _)) :- E = zero", [None]),
        ("ok(T, T) :- T = U, G |- a(U)", [None, None]),
        ("ok(B) :- extend(G, e, X, H), open(B, X, T), H |- a(T)", ["H", "T", None]),
        ("ok(B, T) :- open(B, zero, T), G |- a(T)", [None, None]),
        ("ok(X) :- extend(_, e, X, G)", [None]),
        ("ok(A) :- split(G, H, _), H |- a(A)", ["H", None]),
        ("ok(A) :- G |- a(A, H), H |- a(A, _)", [None, None]),
    ],
)
def test_only_a_goal_that_defines_a_variable_is_kept(rule, defined):
    head, body = read_sentences(f"G |- {rule}.", "rule.pl")[0].args
    assert [defined_variable(goal, head, body) for goal in conjuncts(body)] == defined


def test_a_kept_premise_and_an_empty_conjecture_are_reported(cli, choice, tmp_path):
    text = choice.read_text().replace("F = E", "F = if(_, E, E)")
    (path := tmp_path / "kept.pl").write_text(text)
    ran = cli("fuzz", "-c", path, "--premises", "--only", "Empty,Equal", "--steps", 2000)
    assert ran.status == 3 and ran.out.startswith("Empty: not tested")
    assert "Equal keeps `F = if _ then E else E`: it is what defines `F`" in ran.out
    assert ran.out.endswith("premises whose loss is noticed: 0 of 1\n")
    ran = cli("fuzz", "-c", path, "--premises", "--only", "Empty,Equal", "--steps", 200, "--json")
    assert ran.lines[-1]["skipped"]


@pytest.mark.slow
@pytest.mark.parametrize("number", [2, 3])
def test_a_type_application_needs_its_premises(cli, tmp_path, number):
    """Without the second, nothing speaks of the body. The third shows only if that is used."""
    (path := tmp_path / "less.pl").write_text(f":- remove('T-TApp', {number}).", "utf-8")
    ran = cli("fuzz", "-c", "fsub", "--rules", path, "--only", "Preservation", "--steps", 10**6)
    assert ran.status == 1 and "[" in ran.out.splitlines()[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calculus", "rule", "number", "conjecture"),
    [("bidirectional", "InstLSolve", 1, "Soundness"), ("fj", "T-Method", 6, "Method-bodies")],
)
def test_a_premise_is_noticed_where_contexts_must_be_built(calculus, rule, number, conjecture):
    """One conclusion is in a context that a premise gives back. The other needs a class with a
    method, before any instance can use the rule."""
    judge = DefinedJudge(open_workspace(with_its_file(Setting(calculus)), Options()))
    premise = premises.Premise(rule, number, "")
    found = premises.tested_without(judge, [conjecture], Options(steps=200_000), premise, Fuzzing())
    assert found.verdict == "noticed"


def test_the_openings_of_a_body_go_with_the_premise_that_gave_it():
    weaker = definition_of(read_rules(["fj"]), Dialect(without=("R-Invk", 3)))
    assert "open" not in str(weaker.written["R-Invk"])


def test_a_side_condition_goes_with_the_premise_that_it_needs():
    weaker = definition_of(read_rules(["linear"]), Dialect(without=("Checks", 1)))
    assert [clause.goals for clause in weaker.clauses if clause.rule == "Checks"] == [()]


@pytest.mark.slow
def test_a_conjecture_that_is_false_anyway_notices_nothing(cli, choice):
    only = ["--only", "Shallow,If", "--example", f"if {CONDITION} then false else false : ?"]
    ran = cli("fuzz", "-c", choice, "--premises", *only, "--steps", 2000, "--json")
    assert ran.status == 1 and ran.json["false_anyway"] and "rule" not in ran.json
