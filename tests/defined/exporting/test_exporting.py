"""Defined calculi in Coq. Where coqc is missing, only the texts are tested."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

import dotlog
from dotlog.core.rendering import document
from dotlog.languages.defined import coq
from support import SPECS, cases

HERE = Path(__file__).parent
FSUB = SPECS / "cases/fsub.pl"
UNDER_BINDERS = "X <: Top, Y <: X |- (all Z <: X . Z -> Y) <: (all Z <: Y . Z -> X)"
CORNERS = [
    "[a = 1, b = 2] with a = {3, 'c} is ?",
    "x: 0, y: 0 |- [p = x, q = {y, x}] has ?",
    "z: 0 |- unused fun x . z {z, fun y . y z}",
    "100001 halves ?",
    "x: 0 |- x 'é == x 'é",
    "[] === []",
    "x: 0 |- <1, x> ends x",
    "<<[], [p = 1]>> ends ?",
    "x: 7 |- x declares ?",
    "x: 7 |- 3 declares ?",
    "x: 0, y: 0 |- (fun z . {z, x, {y, z}}) x ~> ?",
    "x: 0, y: 0 |- {x, 1} # {y, 1}",
    "x: 0, y: 0 |- x # y",
    "x: 0 |- {1, x, 2} lists <2, x, 1>",
    "x: 0 |- hides x x",
    "x: 0 |- fun y . 1 -| ?",
]
# A derivation shows that the definitions allow enough. These show that they do not allow more.
TRUE_OF_CORNERS = """
Goal forall G E, hides G E -> lc_nat' E. Proof. induction 1; constructor; assumption. Qed.
Goal forall G E, ~ anonymous G E. Proof. intros G E []; assumption. Qed.
Goal forall G, ~ apart G (nat'_fvar 0) (nat'_fvar 0). Proof. inversion 1; congruence. Qed.
"""
TRUE_OF_LAMBDA = """
Goal forall t x, uses t x -> In x (fv_tm t).
Proof. intros t x [u y _ Free]. exact (proj1 (in_set_of _ _) Free). Qed.
"""
SMALL = """\
:- calculus(small).
term(X) --> variable(X).
term(zero) --> "0".
term(fun(E)) --> "fun", binder(X, term), term(X^E).
term(row(Es)) --> "<", list(term, ",", Es), ">".
term(bag(S)) --> "{", set(term, ",", S), "}".
judgement(ok(E, F)) --> term(E), "ok", term(F).
"""
DOUBLE = """\
grammar
n :: n_ ::=
  | 0        ::   :: zero
  | s n      ::   :: next
  | double n :: M :: double
defns
J :: '' ::=
defn
n twice n' :: :: twice :: '' by

---- :: Twice
n twice double n

meanings

double 0 === 0
double s n === s s double n
"""
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="needs coqc")


@pytest.fixture
def coqc(tmp_path):
    """Compiles a text, and gives what Coq says against it."""

    def run(name, text):
        assert not re.search(r"\b(Axiom|Parameter|Admitted|admit)\b", text)
        (tmp_path / name).write_text(text, "utf-8")
        done = subprocess.run(["coqc", name], cwd=tmp_path, capture_output=True, text=True)
        said = (done.stdout + done.stderr).strip()
        assert done.returncode == (1 if "Error" in said else 0)
        return said

    return run


def derivations(env, asks):
    results = [env.ask(ask, limit=1, timeout=600) for ask in asks]
    assert [result.verdict for result in results] == ["yes"] * len(asks)
    return [result.derivation or result.answers[0].derivation for result in results]


def assert_accepted(coqc, calculus, asks, facts="", rules=()):
    env = dotlog.Env(calculus=calculus, rules=rules)
    assert coqc("Definitions.v", env.coq_definitions()) == ""
    text = document(derivations(env, asks), "coq")
    last = re.findall(r"(?m)^Theorem (\w+)", text)[len(asks) - 1]
    checked = coqc("Theorems.v", f"{text}{facts}\nPrint Assumptions {last}.")
    assert checked == "Closed under the global context"


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["bidirectional", "capture", "damas-milner", "fj", "fsub", "linear"]
)
def test_coq_accepts_a_shipped_calculus_and_its_derivations(name, coqc):
    asks = [case["ask"] for case in cases("calculi/exported") if case["calculus"] == name]
    # Their negations make these two slow. The measure `defined-coq` takes all.
    assert_accepted(coqc, name, asks[::4] if name in ("bidirectional", "fj") else asks)


@needs_coq
@pytest.mark.slow
def test_coq_accepts_unusual_side_conditions_and_names(coqc):
    assert_accepted(coqc, HERE / "corners.pl", CORNERS, TRUE_OF_CORNERS)


@needs_coq
@pytest.mark.slow
def test_coq_accepts_an_ott_file_and_its_derivations(coqc):
    asks = ["none, y : unit |- let x = (\\x1. x1) in (x y) : unit", "(\\x. \\y. x) y ~> ?"]
    asks += ["\\x. (y x) ~> y", "(\\x. y) uses y"]
    assert_accepted(coqc, HERE / "lambda.ott", asks, TRUE_OF_LAMBDA)


@needs_coq
@pytest.mark.slow
def test_a_conjecture_is_proved_by_induction_under_a_binder(coqc):
    assert coqc("Definitions.v", dotlog.Env(calculus=FSUB).coq_definitions()) == ""
    assert coqc("Reflexivity.v", (SPECS / "coq/Reflexivity.v").read_text("utf-8")) == ""


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "is_used"),
    [
        ("extend(G, below(T1), X, G1), open(Left", "extend(G, below(S1), X, G1), open(Left", True),
        ("G |- T1 <: S1,\n    G |- S2", "G |- S1 <: T1,\n    G |- S2", False),
    ],
)
def test_coq_refuses_a_derivation_once_a_rule_of_it_changes(old, new, is_used, coqc, calculus_file):
    ask = "X <: Top, Y <: X |- (all Z <: X . Z) <: (all Z <: Y . Y)"
    theorem = dotlog.ask(ask, calculus=FSUB).derivation.export("coq")
    assert old in (text := FSUB.read_text("utf-8"))
    changed = dotlog.Env(calculus=calculus_file(text.replace(old, new)))
    assert coqc("Definitions.v", changed.coq_definitions()) == ""
    said = coqc("Theorem.v", theorem)
    assert "while it is expected to have type" in " ".join(said.split()) if is_used else said == ""


@needs_coq
@pytest.mark.slow
def test_the_premises_of_a_counterexample_are_theorems(cli, coqc, calculus_file):
    text = (SPECS / "cases/lists.pl").read_text("utf-8")
    file = calculus_file(text.replace("G |- F : S.", "G |- F : _."))
    ran = cli("fuzz", "-c", file, "--only", "Preservation", "--steps", 300_000, "--format", "coq")
    assert ran.status == 1 and "Preservation: no, after" in ran.err
    names = re.findall(r"(?m)^Theorem (\w+)", ran.out)
    assert names == ["Preservation_premise_1", "Preservation_premise_2"]
    assert coqc("Definitions.v", dotlog.Env(calculus=file).coq_definitions()) == ""
    assert coqc("Premises.v", ran.out) == ""


def test_a_rule_is_one_constructor_with_a_cofinite_premise(cli):
    ran = cli("rules", "-c", FSUB, "--format", "coq")
    text = " ".join(ran.out.split())
    assert ran.status == 0
    assert (
        "| T_Fun : forall (L : list var) (G : context) (S : type) (Body : term) (T : type), "
        "lc_type S -> (forall X, ~ In X L -> "
        "typing ((X, entry_has S) :: G) (open_term_wrt_term Body (term_fvar X)) T) -> "
        "typing G (term_fun S Body) (type_arrow S T)"
    ) in text
    assert "Definition Transitivity : Prop := forall" in text


def in_coq(name):
    return " ".join(dotlog.Env(calculus=HERE / "corners.pl")._workspace.rules_for_coq(name).split())


def test_a_name_that_may_be_given_back_is_new_to_the_conclusion():
    assert "~ In X (fv_context G) -> ~ (~ In X (dom D) /\\ ~ (~ In X (fv_" in in_coq("Keep")


def test_a_conjecture_assumes_that_each_context_is_well_formed():
    assert "wf_context G -> wf_context D ->" in in_coq("Leaves")


def test_equations_under_meanings_are_a_relation(tmp_path):
    (file := tmp_path / "double.ott").write_text(DOUBLE, "utf-8")
    assert "| n_double_1 : n_double n_zero n_zero" in dotlog.Env(calculus=file).coq_definitions()


def test_writing_a_proof_ends_at_the_timeout_of_its_question():
    derivation = dotlog.ask(UNDER_BINDERS, calculus=FSUB, timeout=600).derivation
    assert (claim := derivation.claim("judgement")).timeout == 600
    with pytest.raises(dotlog.InputError, match="reached the timeout of 0 s"):
        coq.theorems(derivation._definition, [claim._replace(timeout=0)])


def test_one_rule_or_conjecture_is_written_as_in_the_whole():
    env = dotlog.Env(calculus=FSUB)
    for name, start in [("S-All", "  | S_All : "), ("Reflexivity", "Definition Reflexivity ")]:
        text = env._workspace.rules_for_coq(name)
        assert text.startswith(start) and text in env.coq_definitions()


def test_a_yes_ends_with_a_theorem_for_any_distinct_variables(cli):
    ran = cli("ask", "-c", FSUB, UNDER_BINDERS, "--format", "coq")
    *_, theorem = ran.out.split("\n\n")
    assert ran.status == 0 and "Require Import Definitions." in ran.out
    assert "Theorem judgement : forall X Y : var,\n  NoDup [X; Y] ->\n  sub [(Y, " in theorem


def test_a_file_gives_a_theorem_for_each_yes(cli, tmp_path):
    (file := tmp_path / "asks.dot").write_text(f"ask Top <: Top -> Top\nask {UNDER_BINDERS}\n")
    ran = cli("run", file, "-c", FSUB, "--format", "coq")
    assert re.findall(r"(?m)^Theorem (\w+)", ran.out) == ["ask_2"]
    assert "Top <: Top -> Top: no, so no theorem" in ran.err


@pytest.mark.parametrize(
    ("rules", "named"),
    [
        ("'R' @ G |- ok(E, row(Fs)) :- findall(F, member(F, [E]), Fs).", "`findall/3`"),
        ("'R' @ G |- ok(row(Es), F) :- once(member(E, Es)), F = fun(E).", "`once/1`"),
        ("'R' @ G |- ok(bag(S), row(elements(S))).", "`elements/1`"),
        ("'R' @ G |- ok(fun(fun(B)), fun(F)) :- open(B, zero, F).", "`open/3`"),
        (
            "put(B, F) :- open(B, zero, F).\n'R' @ G |- ok(fun(fun(B)), fun(F)) :- put(B, F).",
            "`open/3`",
        ),
        ("'R' @ G |- ok(fun(fun(B)), fun(F)) :- member(C, [B]), open(C, zero, F).", "`open/3`"),
        ("odd(row([E])) :- \\+ odd(E).\n'R' @ G |- ok(E, E) :- odd(E).", "`odd` is defined by"),
    ],
)
def test_what_has_no_faithful_reading_is_refused_by_name(rules, named, cli, calculus_file):
    ran = cli("rules", "-c", calculus_file(SMALL + rules), "--format", "coq")
    assert (ran.status, ran.out) == (2, "")
    assert named in ran.err and "line 8" in ran.err and "no faithful reading in Coq" in ran.err


@needs_coq
@pytest.mark.slow
def test_coq_accepts_ott_list_forms_and_names_that_are_labels(coqc):
    asks = ["empty |- {a = unit, b = \\x:Unit. x} : ?"]
    assert_accepted(coqc, SPECS / "ott/core.ott", asks, rules=SPECS / "ott/records.ott")


def test_a_production_without_a_meaning_is_refused_by_name(cli, tmp_path):
    text = (HERE / "lambda.ott").read_text("utf-8").replace("coq uniq", "coq tidy")
    (file := tmp_path / "lambda.ott").write_text(text, "utf-8")
    ran = cli("rules", "-c", file, "--format", "coq")
    assert (ran.status, ran.out) == (2, "") and "typing_var" in ran.err and "uniq" in ran.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["fsub", "fj"], "all the rules of one"),
        (["-c", "fsub", "--only", "S-Top"], "all the rules of one"),
    ],
)
def test_only_a_whole_defined_calculus_is_written(words, message, cli):
    ran = cli("rules", *words, "--format", "coq")
    assert (ran.status, ran.out) == (2, "") and message in ran.err
