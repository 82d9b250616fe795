"""The typeset figure of a calculus."""

import re
import shutil
import subprocess

import pytest

from dotlog.core.rendering.mathematics import Mathematics
from dotlog.core.running.catalogue import shipped_calculi

PLAIN = r"""
:- calculus(plain).
type(X)           --> variable(X).
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
type(all(T))      --> "all", binder(X, type), ".", type(X^T).
type(odd(Ts))     --> "%$", "{", list(type, "&", Ts), "}", "#_~".
entry(free)       --> binder(_, type).
judgement(S <: T) --> type(S), "<:", type(T).
flip(arrow(S, T)) = arrow(T, S) :- S \= T.
flip(T) = T.
'A_&%#' @ G |- odd(Ts) <: _.
'Arrow' @ G |- arrow(arrow(S1, S12), S2) <: flip(T) :- G |- T <: S1.
'All'   @ G |- all(X^S) <: all(X^T) :- extend(G, free, X, G1), G1 |- S <: T.
"""
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")


@pytest.fixture
def typeset(cli, tmp_path):
    def run(text, *words):
        (path := tmp_path / "plain.pl").write_text(text)
        return cli("rules", path, "--format", "latex", *words)

    return run


def test_the_defaults_are_what_a_person_would_write(typeset):
    source = typeset(PLAIN).out
    assert r"{X \;\mid\; S \to T \;\mid\; \mathsf{all}\;X.\;T" in source
    assert r"\mathrm{flip}(S \to T) & = & T \to S & \mbox{if } S \neq T" in source
    assert r"\judgementform{\Gamma \vdash S <: T}" in source
    assert r"{\Gamma \vdash (S_1 \to S_{12}) \to S_2 <: \mathrm{flip}(T)}" in source
    assert r"{\Gamma, X \vdash S <: T}" in source and r"\overline{T}" in source
    assert "allowbreak" not in source and "mathit" not in source


def test_a_body_under_two_binders_keeps_both_names(cli, tmp_path):
    (path := tmp_path / "two.pl").write_text(
        PLAIN
        + """
        type(two(T)) --> "<", binder(X, type), binder(Y, type), ".", type(X^Y^T), ">".
        'Under' @ G |- two(B) <: U :-
            extend(G, free, P, G1), extend(G1, free, Q, G2),
            open(B, P, C), open(C, Q, T), G2 |- T <: U.
        'Given' @ G |- two(B) <: T :- open(B, U, C), open(C, V, T), G |- U <: V."""
    )
    *_, under, given = cli("rules", path, "--json").json["plain"]
    assert (under["premises"], under["conclusion"]) == (
        ["G, P, Q |- T <: U"],
        "G |- < P Q . T > <: U",
    )
    assert given["conclusion"] == "G |- < X Y . B > <: B[U/X][V/Y]"
    assert cli("rules", path).out.rstrip().endswith("B[U/X][V/Y]")
    assert r"\langle P\;Q.\;T \rangle" in cli("rules", path, "--fragment").out


def test_a_file_says_how_a_thing_is_typeset(typeset):
    text = PLAIN.replace("right(20)", r'right(20), typeset("[[T]]^{[[S]]}")')
    text += r"""
        :- typeset("all", "\\every"). :- typeset(preamble, "\\let\\every\\forall").
        :- typeset(S : type, "\\sigma"). :- typeset(type, lower).
        :- typeset(flip(T), "\\widetilde{[[T]]}").
    """
    source = typeset(text).out
    assert r"\sigma_2^{(\sigma_{12}^{\sigma_1})} <: \widetilde{t}" in source
    assert (
        source.index(r"\let\every") < source.index(r"\begin{document}") < source.rindex(r"\every")
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (r':- typeset("al", "x").', "there is no token `al`; did you mean `all`?"),
        (r":- typeset(typ, lower).", "there is no sort `typ`"),
        (r':- typeset(flip(T), "[[S]]").', "`[[S]]` names no part"),
        (r':- typeset(T, "\\hat{").', "the braces of this TeX do not match"),
        (r':- typeset(T, "\tau").', "a backslash is written twice"),
        (r":- typeset(T).", "this directive reads"),
        (r'type(top) --> typeset("x"), "Top".', "the TeX comes last"),
    ],
)
def test_a_mistake_has_its_line(typeset, line, message):
    ran = typeset(PLAIN + line)
    assert ran.status == 2 and message in ran.err and "line 14" in ran.err


def test_signs_calls_and_bars_are_set_as_in_a_paper(typeset):
    source = typeset(
        PLAIN
        + """type(join(A, B₁)) --> "[", type(A), "⊔", type(B₁), "☃", "]".
        type(option(C)) --> "Option", "[", type(C), "]".
        type(case(S, T)) --> "case", type(S), "|", type(T), "end"."""
    ).out
    assert r"[A \sqcup B_1" in source and r"\mathsf{Option}[C]" in source
    assert re.findall("% U.*", source) == [
        '% U2603 is ☃, with no glyph. For a token, write :- typeset("☃", "TeX").'
    ]
    assert r"\production{type}{A, B, C, S, T}" in source
    assert re.search(r"\\mid & \\mathsf{case}[^\n]*\\mathsf{end}}\n", source)


@pytest.mark.parametrize(
    ("name", "hint"), [("S1", "; write `S`, for any index"), ("Typo : type", "")]
)
def test_the_tex_of_no_variable_is_a_slip(cli, tmp_path, name, hint):
    (path := tmp_path / "plain.pl").write_text(PLAIN + f':- typeset({name}, "x").')
    warning = (
        f"line 14: this typesets nothing, as `{name.split()[0]}` is no variable's stem{hint}\n"
    )
    assert warning in cli("rules", "-c", path).err


def test_a_calculus_on_top_of_dot_has_its_forms_in_the_grammar(typeset):
    text = """:- calculus(boxes, pdot). :- typeset("Box", "\\\\Box").
        type(box(T)) --> "Box", "[", type(T), "]".
        'Wrap' @ G |- P : box(T) :- G |- P : T."""
    source = typeset(text).out
    assert r"\mid\; \Box[T]}" in source and r"{\Gamma \vdash p : \Box[T]}" in source
    assert r"{\Gamma \vdash t : T \qquad \Gamma, x: T \vdash u : U}" in source


def test_a_query_cannot_bring_its_own_tex(cli):
    ran = cli("ask", "-c", "fsub", "Top <: \x02\\input{x}\x03", "--format", "latex")
    assert ran.status == 2 and "no form has the sign" in ran.err and not ran.out
    assert "\\input" not in Mathematics()("\x02\\input{x}\x03")


@needs_tex
@pytest.mark.slow
def test_every_figure_compiles_and_fits_the_page(cli, typeset, tmp_path):
    parts = [cli("rules", name, "--fragment").out for name in shipped_calculi()]
    parts += [typeset(PLAIN, "--fragment").out]
    parts += [cli("ask", "-c", "bidirectional", r"(\x. x) () => ? -| ?", "--fragment", "-n", 1).out]
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{amssymb,bussproofs,graphicx}\begin{document}"
        + "\n".join(["", *parts[:-1], r"\hsize=200cm", parts[-1], r"\end{document}"]),
        "utf-8",
    )
    words = ["pdflatex", "-halt-on-error", "paper"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, input=b"")
    assert all(parts) and done.returncode == 0, done.stdout[-600:]
    assert not re.findall(rb"Overfull \\hbox.*", done.stdout)
