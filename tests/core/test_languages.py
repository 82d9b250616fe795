"""A new language needs nothing but a workspace and a row in the table."""

import io
import json
import sys

import pytest

import dotlog
from dotlog import languages
from dotlog.core.results.verdicts import Answers, Result
from dotlog.core.workspace import Workspace
from support import SMALL, process


class Prefixes(Workspace):
    """A word is below each of its prefixes."""

    calculus = "toy"

    def ask(self, query, options):
        sub, sign, supertype = map(str.strip, query.content.partition("<:"))
        if not sign:
            raise query.error("a query reads `S <: T`", 0)
        verdict = "yes" if sub.startswith(supertype) else "no"
        return Answers.of(Result(verdict, lambda: {"calculus": "toy", "ask": query.content}))


@pytest.fixture(autouse=True)
def toy(monkeypatch):
    row = languages.Language("toy", f"{__name__}:Prefixes", ["toy"])
    monkeypatch.setattr(languages, "LANGUAGES", [*languages.LANGUAGES, row])


def test_it_works_from_every_front_end(cli, tmp_path, monkeypatch):
    assert [cli("subtype", "cats", word, "-c", "toy").status for word in ("cat", "dog")] == [0, 1]
    assert dotlog.Env(calculus="toy").subtype("cats", "cat") and not dotlog.ask("a <: b", "toy")
    lines = [{"calculus": "toy", "ask": "ab <: a"}, {"calculus": "toy", "ask": "a"}, {"ask": SMALL}]
    (file := tmp_path / "lines").write_text("\n".join(map(json.dumps, lines)))
    assert [result["verdict"] for result in cli("batch", file).lines] == ["yes", "error", "yes"]
    typed = io.StringIO("ab <: a\n:eval a\n")
    monkeypatch.setattr("dotlog.frontends.repl.prompt.open_lines", lambda _: typed)
    assert cli("repl", "-c", "toy").out == "yes\nerror: the calculus toy cannot reduce a term\n"


@pytest.mark.parametrize("calculus", ["toy", "scala"])
def test_what_a_language_cannot_do_is_refused_in_the_same_words(cli, calculus):
    assert (
        cli("eval", "x", "-c", calculus).err
        == f"dotlog: the calculus {calculus} cannot reduce a term\n"
    )


@pytest.mark.slow
@pytest.mark.parametrize(("calculus", "other"), [("pdot", "scala"), ("scala", "dot")])
def test_a_query_imports_only_its_own_language(calculus, other):
    words = ["-X", "importtime", "-m", "dotlog", "subtype", "{}", "{}", "-c", calculus]
    ran = process(*words, command=[sys.executable])
    assert "dotlog.core" in ran.err and f"dotlog.languages.{other}" not in ran.err
