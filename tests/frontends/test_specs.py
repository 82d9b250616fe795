"""Everything in specs/, on both hosts."""

import shutil

import pytest

import dotlog
from support import SPECS, cases, process

PROGRAMS = sorted((SPECS / "programs").glob("*.dot"))
ASKED = {
    "bad-bounds": "yes no no",
    "booleans": "yes no",
    "chaining": "yes",
    "compiler": "yes",
    "dependent-sums": "no",
    "domains": "no no",
    "evidence": "yes",
    "expressions": "no",
    "keys": "yes no",
    "list": "yes yes yes",
    "list-dot": "yes",
}


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", sorted((SPECS / "judgements").glob("*.yaml")), ids=lambda p: p.stem
)
def test_yaml_spec(cli, engine, path):
    ran = cli("run", path, "--engine", engine, "--timeout", 60)
    assert ran.status == 0, ran.out + ran.err


@pytest.mark.slow
@pytest.mark.parametrize("path", PROGRAMS, ids=lambda p: p.stem)
def test_program_checks_and_runs(cli, engine, path):
    ran = cli("run", path, "--json", "-n", 2, "--engine", engine)
    assert ran.status == 0, ran.err
    assert [result["verdict"] for result in ran.lines] == ASKED[path.stem].split()
    assert all(
        dotlog.verify(result, engine=engine) for result in ran.lines if result["verdict"] == "yes"
    )
    assert cli("eval", "-f", path, "main", "--json", "--engine", engine).json["outcome"] == "value"


def needless_steps(result):
    """The uses of Trans and Sub that have a subtyping of a type with itself."""
    steps = result.get("derivation", {}).get("steps", [])
    for step in [step for step in steps if step["rule"] in ("Trans", "Sub")]:
        parts = [step, *[steps[premise] for premise in step["premises"]]]
        if any("sub" in part and part["sub"] == part["super"] for part in parts):
            yield step


def check_cases(queries, engine, verifier):
    lines = [query | {"limit": 1, "timeout": 120} for query in queries]
    for query, result in zip(queries, dotlog.batch(lines, engine=engine), strict=True):
        assert result["verdict"] == query["expect"], query["id"]
        assert list(needless_steps(result)) == [], query["id"]
        if result["verdict"] == "yes" or "countermodel" in result:
            assert dotlog.verify(result, engine=verifier), query["id"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["papers", "reports", "inhabit-dependent"])
def test_each_host_decides_and_the_other_verifies(engine, name):
    check_cases(cases(name), engine, "kanren" if engine == "swi" else "auto")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["derivable", "refuted", "inhabit-logic"])
def test_generated_cases(engine, name):
    """Each host takes its own fifth. The measure `accuracy` runs them all."""
    first = 1 if engine == "kanren" else 0
    check_cases(cases(name)[first::5], engine, engine)


def test_a_missed_expectation_fails_the_run(tmp_path):
    spec = tmp_path / "spec.yaml"
    spec.write_text(
        '- {ask: "Top <: Bot", expect: yes}\n- {ask: "? : Top", expect: yes, answers: [x]}'
    )
    ran = process("run", spec)
    assert ran.status == 1
    assert "line 1: expected yes, got no" in ran.out and "`x` is not among the answers" in ran.out


@pytest.mark.skipif(not shutil.which("swipl"), reason="SWI-Prolog is not installed")
def test_the_hosts_take_the_same_steps():
    queries = cases("papers") + cases("inhabit-logic")[::20]
    swi, kanren = [
        [
            (result["stats"]["steps"], result.get("derivation"))
            for result in dotlog.batch(queries, engine=name, timeout=600)
        ]
        for name in ("swi", "kanren")
    ]
    assert swi == kanren
