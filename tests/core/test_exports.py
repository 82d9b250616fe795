"""Derivations as text, LaTeX, HTML and SVG."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import dotlog
from support import SMALL, SPECS, cases

ODD = "x_1': {Ω; a_b: Top}, 名: x_1'.type, é: 名.Ω |- é : x_1'.Ω"
LIST = next(case for case in cases("papers") if case["id"] == "pdot/list")["ask"]
WIDE = "new(" + "; ".join(f"val {label} = new()" for label in "abcdef") + ") : {}"


def test_the_context_is_stated_once():
    text = str(dotlog.ask("t: {A} |- fun(x: t.A) fun(y: Top) x : t.A -> Top -> Top").derivation)
    assert text.count("t: {A}") == 1 and text.count("x: t.A |-") == 1


def test_a_large_tree_is_cut_into_lemmas():
    derivation = dotlog.ask(LIST).derivation
    for format, word in (
        ("latex", "Lemma"),
        ("text", "lemma"),
        ("html", "lemma"),
        ("svg", "lemma"),
    ):
        numbers = re.findall(rf"{word} (\d+)", derivation.export(format))
        assert numbers and all(numbers.count(number) > 1 for number in numbers)


def test_markup_keeps_text_as_text(cli):
    picture = ElementTree.fromstring(cli("ask", SMALL, "--format", "svg").out)
    assert "x.A <: {a: ⊤}" in [node.text for node in picture]
    for page in (cli("ask", SMALL, "--format", "html").out, dotlog.ask(SMALL)._repr_html_()):
        assert "x.A &lt;: " in page and "<:" not in page and "<details open>" in page
    assert "no field" in dotlog.ask("Top <: {a: Top}", why=True)._repr_html_()


def test_a_no_leaves_the_document_empty(cli):
    ran = cli("ask", "Top <: Bot", "--format", "latex")
    assert (ran.status, ran.out) == (1, "") and "no" in ran.err


def test_latex_escapes_names(cli):
    source = cli("ask", ODD, "--format", "latex").out
    assert r"\_" in source and r"\Omega" in source and "名" not in source
    bare = re.sub(r"\\[{}]", "", source)
    assert bare.count("{") == bare.count("}")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")
@pytest.mark.parametrize(
    "words",
    [
        ["ask", ODD],
        ["ask", LIST],
        ["ask", "-c", "pidot", WIDE],
        ["rules", "cdot"],
        ["rules", "pidot", "--reduction"],
        ["rules", "--relation", "tight"],
        ["ask", "--bounds", "-f", SPECS / "programs/evidence.dot"],
    ],
)
def test_latex_compiles(cli, tmp_path, words):
    (tmp_path / "tree.tex").write_text(cli(*words, "--format", "latex").out, "utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "tree.tex"],
        cwd=tmp_path,
        capture_output=True,
        stdin=subprocess.DEVNULL,
    )
    assert done.returncode == 0, done.stdout[-600:]
