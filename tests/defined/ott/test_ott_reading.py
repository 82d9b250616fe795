"""How Ott files are read: their errors, the parses of their rules, and the meanings of their
homs."""

import shutil
import subprocess

import pytest

import dotlog
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.ott.loading import load
from dotlog.core.defining.ott.terms.trees import shown
from dotlog.core.grammars.nodes import Context, constructor_and_parts
from dotlog.core.input.text import Text
from dotlog_engine.errors import RuleError
from dotlog_engine.sources import Source
from dotlog_engine.terms import make
from support import SPECS

OTT = SPECS / "ott"
SMALL = r"""metavar var, x, y ::= {{ repr-locally-nameless }}
metavar num, n ::= {{ coq nat }}
indexvar i, k ::=
grammar
t :: t_ ::=
  | x :: :: var
  | n :: :: num
  | \ x . t :: :: abs (+ bind x in t +)
  | t1 + t2 :: :: plus
  | t1 * t2 :: :: times
  | [ t1 , ... , tk ] :: :: list
  | ( t ) :: S :: paren {{ coq [[t]] }}
  | { t' / x } t :: M :: subst {{ coq TERM }}
G :: G_ ::= {{ coq list (atom * t) }}
  | empty :: :: empty {{ coq nil }}
formula :: formula_ ::=
  | judgement :: :: judgement
  | test x t G n :: :: test {{ coq FORMULA }}
SECTIONS
defns
J :: '' ::=
defn
ok t :: :: ok :: '' by

PREMISE
---- :: rule
CONCLUSION
"""
PARTS = {"TERM": "[[t]] [[x]]", "FORMULA": "True", "SECTIONS": "%", "PREMISE": "%"}


def filled(**parts):
    text = SMALL
    for name, part in (PARTS | {"CONCLUSION": "ok t"} | parts).items():
        text = text.replace(name, part)
    return text


def small(**parts):
    return load([Source("small.ott", filled(**parts))], Dialect())


@pytest.mark.parametrize(
    ("priority", "conclusion", "parse"),
    [
        ("t_plus left t_plus", "ok t1 + t2 + t3", "ok ((t1 + t2) + t3)"),
        ("t_plus right t_plus", "ok t1 + t2 + t3", "ok (t1 + (t2 + t3))"),
        ("t_plus <= t_times", "ok t1*t2+t3", "ok ((t1 * t2) + t3)"),
        ("t_plus right t_times", "ok t1 + t2 * t3", "ok (t1 + (t2 * t3))"),
        ("t_plus left t_times", "ok t1 * t2 + t3", "ok ((t1 * t2) + t3)"),
        ("t_plus non t_times", "ok t1 * t2 + t3", "ok ((t1 * t2) + t3)"),
        ("", "ok :t_times: t1 + t2 * t3", "ok ((t1 + t2) * t3)"),
        ("", "ok [t1+t', .., tk+t', x]", "ok ([ t1 + t' , .. , tk + t' , x ])"),
    ],
)
def test_priorities_and_annotations_leave_one_parse(priority, conclusion, parse):
    grammar = small(SECTIONS=f"parsing {priority}", CONCLUSION=conclusion).grammar
    assert [shown(term) for term in grammar.rules["rule"].conclusion.parses] == [parse]


@pytest.mark.parametrize(
    ("parts", "line", "message"),
    [
        ({"CONCLUSION": "ok t ?? t"}, 27, "`??` cannot come here"),
        ({"CONCLUSION": "ok []"}, 27, "the length of a list"),
        ({"PREMISE": "ok u"}, 25, "has no parse"),
        ({"CONCLUSION": "ok t\n\nok t\nok t"}, 29, "has no parse"),
        ({"CONCLUSION": "ok t\n---- :: next\nok t"}, 28, "a blank line"),
        ({"SECTIONS": "grammer"}, 20, "expected `::`"),
        ({"SECTIONS": "parsing t_plus left t_minus"}, 19, "no production is called `t_minus`"),
        ({"SECTIONS": "subrules v <:: t"}, 19, "`v` is not declared"),
        ({"SECTIONS": "v :: v_ ::= | new :: :: new subrules v <:: t"}, 19, "which lacks `new`"),
        ({"SECTIONS": "u :: u_ ::= | t1 .. t2 x :: :: a (+ bind y in t +)"}, 19, "is no element"),
        ({"SECTIONS": "u :: u_ ::= | t1 .. x1 :: :: a"}, 19, "sides of these dots"),
        ({"SECTIONS": "u, w :: u_ ::= s, w :: s_ ::="}, 19, "the root `w` is declared twice"),
        ({"SECTIONS": "embed {{ coq Definition"}, 19, "a hom reads"),
        ({"SECTIONS": "meanings\nt1 + t2 === t1"}, 20, "marked `M`"),
        ({"SECTIONS": "meanings\n--- :: more\nok t"}, 21, "no judgement"),
    ],
)
def test_an_error_has_its_file_and_line(parts, line, message):
    with pytest.raises(RuleError) as raised:
        small(**parts)
    assert (raised.value.file, raised.value.line) == ("small.ott", line)
    assert message in raised.value.message


@pytest.mark.parametrize(
    ("hom", "is_known"),
    [
        ("binds [[x]] [[t]] [[G]]", True),
        ("List.In ([[x]], [[t]]) [[G]] /\\ uniq [[G]]", True),
        ("[[x]] `notin` dom [[G]] \\u fv_t [[t]]", True),
        ("~ ([[n]] < length [[G]] + 1) \\/ [[t]] = t_num [[n]]", True),
        ("ok (t_abs [[t]]) -> lc_t [[t]]", True),
        ("binds [[t]] [[x]] [[G]]", False),
        ("binds [[x]] [[G]]", False),
        ("binds_first [[x]] [[t]] [[G]]", False),
        ("[[t]] <= [[t]]", False),
        ("[[t]] = 0", False),
        ("[[t]] = t_plus [[t]]", False),
        ("[[x]] \\notin fv_relevant [[t]]", False),
        ("forall y, binds y [[t]] [[G]]", False),
        ("NoDup [[G]]", False),
        ("(uniq [[G]]", False),
        ("first_binding [[x]] [[t]] [[G]]", False),
    ],
)
def test_a_near_miss_has_no_meaning(hom, is_known):
    embed = "freevars t x :: fv embed {{ coq Definition NoDup (g : G) := True. }}"
    assert ("formula_test" not in small(FORMULA=hom, SECTIONS=embed).gaps) == is_known


@pytest.mark.parametrize(
    ("hom", "is_known"),
    [
        ("open_t_wrt_t [[x t]] [[t']]", True),
        ("subst_t [[t']] [[x]] [[t]]", True),
        ("open_t_wrt_t [[t]] [[t']]", False),
        ("open_t_wrt_t [[t']] [[x t]]", False),
        ("t_abs [[t]]", False),
    ],
)
def test_a_substitution_is_known_only_as_ott_writes_it(hom, is_known):
    gaps = small(TERM=hom, SECTIONS="substitutions single t x :: subst").gaps
    assert ("t_subst" not in gaps) == is_known


@pytest.mark.parametrize(
    ("parts", "reason"),
    [
        ({"CONCLUSION": r"ok (\x. t) + (\y. t)"}, "binders of different names"),
        ({"CONCLUSION": r"ok (\x. t) + x"}, "free in its conclusion"),
        ({"PREMISE": "{{ [[t]] <> [[t']] }}"}, "only a negation mentions `t'`"),
        (
            {"PREMISE": "{{ [[t]] < [[n]] }}"},
            "[[t]] < [[n]] }}` (small.ott, line 25) has no meaning",
        ),
    ],
)
def test_a_rule_that_cannot_run_loads_and_says_why(parts, reason):
    assert any(reason in gap for gap in small(**parts).gaps.values())


def test_a_hole_stands_for_a_whole_term_where_others_have_nothing_but_a_name():
    grammar = small(SECTIONS="grammar t :: t_ ::= | n t1 .. tk :: :: call").grammar
    query = grammar.own_parser(Text("ok ?"), Context()).query()
    assert constructor_and_parts(query.claim) == ("ok", [make("hole", 1)])


def test_a_root_may_be_an_index_and_a_metavariable():
    written = small(SECTIONS="indexvar index, y ::=", CONCLUSION="ok [y1, .., yk]").written
    assert list(written) == ["rule"]


def test_a_conclusion_is_one_of_its_own_judgement():
    twin = "defns K :: '' ::= defn ok G :: :: fine :: '' by\n\n---- :: nothing\nok empty\n"
    both = "grammar t :: t_ ::= | empty :: :: nil " + twin
    written = small(SECTIONS=both, CONCLUSION="ok empty").written
    assert [head.args[1].name for head, _ in written.values()] == ["fine", "ok"]
    with pytest.raises(RuleError, match="not of the form `ok t`"):
        small(SECTIONS=twin, CONCLUSION="ok empty")


def test_a_conclusion_without_a_line_is_an_axiom():
    assert list(small(CONCLUSION="ok t\n\nok x").written) == ["rule", "line_29"]


def test_a_file_as_windows_saves_it_reads_alike(cli, tmp_path):
    text = (OTT / "corners.ott").read_text().replace("  ", "\t").replace("\n", " \r\n")
    (saved := tmp_path / "corners.ott").write_bytes(text.encode("utf-8-sig"))
    assert (
        cli("rules", saved).out.split("//")[1]
        == cli("rules", OTT / "corners.ott").out.split("//")[1]
    )


def test_files_of_two_kinds_are_not_mixed(cli):
    calculus, rules = SPECS / "cases/fsub.pl", OTT / "core.ott"
    for first, second in [(calculus, rules), (rules, calculus)]:
        ran = cli("rules", first, "--rules", second)
        assert ran.status == 2 and "another Ott file" in ran.err


def test_rules_says_which_judgements_run(cli):
    remarks = cli("rules", OTT / "gaps.ott").out.split("\n\n")[-1].splitlines()
    assert "// `e is a number` (number) runs" in remarks
    position = remarks.index("// `e waits` (waits) runs only in part:")
    assert "`is_value e` (formula_is_value) has no meaning" in remarks[position + 1]
    assert "in part" not in cli("rules", OTT / "gaps.ott", "--rules", OTT / "gaps-meanings.ott").out


def test_latex_follows_the_tex_homs(cli):
    file = OTT / "polymorphic.ott"
    figure = cli("rules", file, "--only", "S_All", "--fragment").out
    assert r"\Gamma \Vdash (\forall\alpha<:U.\,S)".replace(" ", "") in figure.replace(
        " ", ""
    ).replace(r"\;", "")
    tree = cli("ask", "-c", file, "empty |- (all a <: Top. a) <: Top", "--fragment").out
    assert all(tex in tree for tex in (r"\varnothing", r"\Vdash", r"\forall", r"\alpha", r"\top"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")
def test_the_figure_of_list_forms_compiles(cli, tmp_path):
    ran = cli("rules", OTT / "core.ott", "--rules", OTT / "records.ott", "--format", "latex")
    (tmp_path / "figure.tex").write_text(ran.out)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "figure.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


@pytest.mark.skipif(not shutil.which("ott"), reason="Ott is not installed")
@pytest.mark.parametrize("names", ["polymorphic", "core records", "gaps"])
def test_ott_itself_accepts_the_files_of_these_tests(names):
    files = [word for name in names.split() for word in ("-i", OTT / f"{name}.ott")]
    command = ["ott", "-merge", "true", "-signal_parse_errors", "true", "-show_defns", "true"]
    assert subprocess.run([*command, *files], capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("code", "hom"),
    [
        ("Require Import LibLN.", "binds [[x]] [[t]] [[G]]"),
        ("Definition make_list_back (g : G) := rev g.", "uniq (make_list_back [[G]])"),
        ('Notation "a <= b" := (ge a b).', "[[n]] <= 1"),
        ('Infix "+" := mult.', "[[n]] + 1 = 2"),
        ("Parameters other uniq : G -> Prop.", "uniq [[G]]"),
        ("Fixpoint size (g : G) := 0 with length (g : G) := 1.", "length [[G]] = 1"),
        ("Notation a := (S b). Notation b := (S a).", "[[n]] = b"),
    ],
)
def test_an_embed_can_take_the_meaning_of_a_hom_away(code, hom):
    assert "formula_test" in small(FORMULA=hom, SECTIONS=f"embed {{{{ coq {code} }}}}").gaps


def test_a_name_that_cannot_be_locally_nameless_is_not_substituted_for():
    sections = """grammar t :: t_ ::= | fun x1 .. xk . t :: :: fun (+ bind x1 .. xk in t +)
    substitutions single t x :: subst"""
    definition = small(TERM="subst_t [[t']] [[x]] [[t]]", SECTIONS=sections)
    assert "t_subst" in definition.gaps
    assert "not locally nameless" in definition.grammar.choices["metavar var"]


def test_a_conjecture_with_two_parses_is_refused():
    with pytest.raises(RuleError, match="several parses"):
        small(CONCLUSION="ok t\n\nconjectures\n\n---- :: sums\nok t1 + t2 + t3")


def opened(tmp_path, **parts):
    (path := tmp_path / "small.ott").write_text(filled(**parts))
    return dotlog.Env(calculus=path)


def test_a_rule_with_two_parses_is_noted_behind_a_negation(tmp_path):
    rules = "ok n\n\ndefn\nsum t :: :: sum :: '' by\n\n---- :: sums\nsum t1 + t2 + t3"
    env = opened(tmp_path, PREMISE="{{ ~ sum (t_num [[n]]) }}", CONCLUSION=rules)
    result = env.ask("ok 1")
    assert result.verdict == "yes"
    assert any("sums" in note for note in result.notes)


def test_a_finite_metavariable_has_no_labels(tmp_path):
    sections = "metavar flag, b ::= {{ coq bool }} grammar t :: t_ ::= | b differs b' :: :: two"
    parts = {"PREMISE": "{{ [[b]] <> [[b']] }}", "CONCLUSION": "ok b differs b'"}
    env = opened(tmp_path, SECTIONS=sections, **parts)
    assert env.ask("ok b1 differs b2").verdict == "unknown"


def test_a_last_term_is_a_value_with_a_note_if_the_file_does_not_say_what_one_is(tmp_path):
    rules = "ok t\n\ndefn\nt --> t' :: :: step :: '' by\n\n---- :: first\nt1 + t2 --> t1"
    evaluation = opened(tmp_path, CONCLUSION=rules).eval("1 + 2")
    assert (evaluation.outcome, evaluation.term) == ("value", "1")
    assert "what a value is" in evaluation.to_json()["notes"][0]


def test_a_rule_with_two_parses_is_noted_by_eval_and_by_fuzz(cli, tmp_path):
    rules = "ok t\n\ndefn\nt --> t' :: :: step :: '' by\n\n---- :: sums\nt1 + t2 + t3 --> t1"
    claims = "\n\nconjectures\n\nt --> t'\n---- :: kept\nok t'"
    assert "note: sums (" in str(opened(tmp_path, CONCLUSION=rules + claims).eval("(1 + 2) + 3"))
    found = cli("fuzz", "-c", tmp_path / "small.ott", "--steps", 500, "--json").json
    assert found["notes"][0].startswith("sums (")


X, Y = "(singleton [[x]])", "(singleton [[y]])"
BOTH = f"(add [[x]] {Y})"


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("False <-> False", "False <-> True"),
        ("False -> True", "True -> False"),
        ("3 - 1 = 2", "1 - 3 = 2"),
        ("min 2 3 * max 2 3 = 6", "min 2 3 = 3"),
        ("3 >= 3 /\\ 3 > 2", "2 >= 3 \\/ 3 > 3"),
        ("rev [1; 2] = [2; 1]", "rev [1; 2] = [1; 2]"),
        ("concat [ [1; 2]; [3] ] = [1; 2; 3]", "length [1; 2] = 1"),
        (
            "fst (1, 2) = pred 2 /\\ snd (1, 2) = last [1; 2] 3 /\\ last nil 3 = 3",
            "pred 0 <> 0 \\/ last [1; 2] 3 = 1",
        ),
        ("incl [1; 1] [2; 1]", "incl [1; 2] [1]"),
        ("NoDup [1; 2]", "NoDup [1; 2; 1]"),
        ("Permutation [1; 2] [2; 1]", "Permutation [1; 2; 2] [2; 1; 1]"),
        (f"diff {BOTH} {X} [=] {Y}", f"diff {X} {BOTH} [=] {Y}"),
        (f"inter {BOTH} {X} [=] {X}", f"inter {X} {Y} [=] {X}"),
        (f"remove [[x]] {BOTH} [=] {Y}", f"[[x]] \\in remove [[x]] {BOTH}"),
        (f"{X} [<=] {BOTH}", f"{BOTH} [<=] {X}"),
        ("disjoint ([[x]] ~ 1) ([[y]] ~ 1)", "disjoint ([[x]] ~ 1) ([[x]] ~ 2)"),
    ],
)
def test_the_vocabulary_means_what_it_does_in_coq(tmp_path, true, false):
    second = f"ok x + y\n\n{{{{ {false} }}}}\n---- :: other\nok x * y"
    env = opened(tmp_path, PREMISE=f"{{{{ {true} }}}}", CONCLUSION=second)
    assert [env.ask(f"ok x {sign} y").verdict for sign in "+*"] == ["yes", "no"]


def test_beside_a_numeral_the_search_makes_up_numerals(tmp_path):
    env = opened(tmp_path, PREMISE="{{ [[n]] <> [[n']] }}", CONCLUSION="ok n + n'")
    assert [answer.text for answer in env.ask("ok 1 + ?", limit=2).answers] == ["1 + 0", "1 + 2"]
