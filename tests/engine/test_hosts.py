"""Choosing a host, the portable subset, and the installed package."""

import os
import shutil
import sys
import zipfile

import pytest

import dotlog
from dotlog_engine.hosts import load_host
from dotlog_engine.runs import Budget, slices
from dotlog_engine.sources import Source
from dotlog_engine.swi import installation
from support import ROOT, SMALL, cases, process


def path_with(tmp_path, script):
    if script:
        (tmp_path / "swipl").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "swipl").chmod(0o755)
        (library := tmp_path / "libswipl.so").write_text("no library")
        broken = {"LIBSWIPL_PATH": str(library), "SWI_HOME_DIR": str(tmp_path)}
        return {**os.environ, "PATH": str(tmp_path), **broken}
    return {**os.environ, "PATH": str(tmp_path)}


@pytest.mark.slow
@pytest.mark.parametrize("script", [None, "exit 1"], ids=["missing", "broken"])
def test_without_a_working_swi_prolog(tmp_path, script):
    settings = path_with(tmp_path, script)
    ran = process("ask", SMALL, env=settings)
    assert (ran.status, ran.out) == (0, "yes\n")
    assert len(ran.err.splitlines()) == 1 and "swi-prolog-nox" in ran.err
    refused = process("ask", SMALL, "--engine", "swi", env=settings)
    assert refused.status == 2 and "--engine kanren" in refused.err


@pytest.mark.skipif(not shutil.which("swipl"), reason="SWI-Prolog is not installed")
def test_an_old_swi_prolog_is_passed_over(monkeypatch):
    monkeypatch.setattr(installation, "OLDEST_VERSION", 10**9)
    with pytest.raises(installation.HostUnavailable, match="older"):
        installation._probe()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "construct"),
    [
        ("'R' @ G |- S <: T :- G |- T <: S, !.", "the cut"),
        ("helper :- assertz(fact).", "assertz/1"),
        (":- shell('echo').", "shell/1"),
        ("helper(Goal) :- Goal.", "calling a variable"),
        ("sound(_).", "cannot be redefined"),
        ('helper(X) :- X = "text".', "not portable syntax"),
    ],
)
def test_a_rule_file_keeps_to_the_subset(cli, engine, tmp_path, text, construct):
    file = tmp_path / "mine.pl"
    file.write_text(f"% A comment.\n{text}\n")
    ran = cli("ask", SMALL, "--rules", file, "--engine", engine)
    assert ran.status == 2 and "mine.pl, line 2" in ran.err and construct in ran.err


def test_memoising_ends_left_recursion_and_keeps_late_answers(engine):
    program = """
        :- memo(all, reaches(+, -)).
        :- entry(from(+, -)).
        edge(a, b). edge(b, c). edge(c, a). edge(c, d).
        reaches(X, Y) :- edge(X, Y).
        reaches(X, Z) :- reaches(X, Y), reaches(Y, Z).
        from(X, Y) :- reaches(a, _), reaches(X, Y), X == b.
    """
    run = load_host(engine).compile([Source("graph.pl", program)]).start("from", ["b"], {})
    assert {found[0] for found in slices(run, Budget(60)) if found} == set("abcd")


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["{{a: {}}}", "Top -> {}", "({})", "mu(s: {})"])
def test_a_deep_type(engine, shape):
    before, after = shape.format("@").split("@")
    deep = f"{before * 3000}Bot{after * 3000}"
    result = dotlog.Env(engine=engine, timeout=120).subtype(deep, f"Top & ({deep})")
    assert result and dotlog.verify(result, engine=engine)


@pytest.mark.slow
def test_the_wheel_works_outside_the_checkout_without_swi_prolog(tmp_path):
    built = process(
        "-m",
        "hatchling",
        "build",
        "-t",
        "wheel",
        "-d",
        tmp_path,
        command=[sys.executable],
        cwd=ROOT,
    )
    assert built.status == 0, built.err
    site = tmp_path / "site"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    assert {entry.name for entry in site.iterdir() if "-info" not in entry.name} == {
        "dotlog",
        "dotlog_engine",
    }
    assert (site / "dotlog/frontends/playground/static/page.js").exists() and (
        site / "dotlog/data/specs/programs/list.dot"
    ).exists()
    settings = {**path_with(tmp_path, None), "PYTHONPATH": str(site)}
    where = process(
        "-c", "import dotlog; print(dotlog.__file__)", command=[sys.executable], env=settings
    )
    assert where.out.startswith(str(site))
    ran = process("batch", ROOT / "specs/cases/papers.jsonl", env=settings, cwd=tmp_path)
    assert [result["verdict"] for result in ran.lines] == [
        case["expect"] for case in cases("papers")
    ]


@pytest.mark.parametrize("body", ["doubt(guess), fail", "( doubt(guess), fail ; fail ), fail"])
def test_a_clause_that_fails_still_records_its_doubt(engine, body):
    program = f":- entry(ask(+, -)).\nask(_, _) :- {body}.\n"
    run = load_host(engine).compile([Source("doubt.pl", program)]).start("ask", ["a"], {})
    assert not any(slices(run, Budget(60))) and run.doubts == {"guess"}
