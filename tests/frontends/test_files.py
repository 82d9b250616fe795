"""Files as people save them, and the limits on input."""

import json
import os
import resource
import subprocess
import sys

import pytest

from support import DOTLOG, SMALL, pigeonhole, process

FILES = {
    "a.dot": "// first\nassume x: {first: Top}\n  ask x : {first: Top}\n",
    "a.yaml": 'cases:\n  - ask: "x: {first: Top} |- x.first : Top"\n    expect: yes\n',
    "a.jsonl": '{"id": 1, "ask": "x: {first: Top} |- x.first : Top"}\n{"ask": "Top <: Bot"}\n',
}
SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace("  ", "\t").replace(": ", ":\t").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "no last line break": lambda text: text.rstrip().encode(),
    "pasted": lambda text: (
        text.replace(" ", "\u00a0").replace("fi", "ﬁ").replace("x:", "𝑥:").encode()
    ),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("saving", SAVINGS)
def test_a_file_reads_the_same(cli, tmp_path, name, saving):
    def verdicts(content):
        (tmp_path / name).write_bytes(content)
        ran = cli("batch" if name.endswith("jsonl") else "run", tmp_path / name, "--json")
        return ran.status, [result["verdict"] for result in ran.lines]

    assert verdicts(SAVINGS[saving](FILES[name])) == verdicts(FILES[name].encode())


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("g.dot", b"// a graph\ndigraph G { a -> b }", "Graphviz"),
        ("l.dot", "ask Top <: Top // é\nask é : Top".encode("cp1252"), "`é` is not bound"),
        ("s.yaml", b'- {ask: "\\U00110000", expect: yes}', "line 1, column 10"),
        ("s.yaml", b"- &a {<<: *a, ask: 'Top <: Top'}", "merged into itself"),
        ("s.yaml", f"- ask: {SMALL}\n  expect: yes".encode(), "put it in quotes"),
        ("s.yaml", b"- ask: {a: Top} <: Top\n  expect: yes", "put it in quotes"),
        ("s.yaml", b"- ask: {a: Top}\n  expect: yes", "put it in quotes"),
        ("s.yaml", b"- {ask: 'Top <: Top', expect: maybe}", "must be yes, no"),
        ("s.yaml", b"format: 2\ncases: []", "format 1"),
    ],
)
def test_a_wrong_file_is_told_what_it_is(cli, tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    ran = cli("run", tmp_path / name)
    assert ran.status == 2 and words in ran.err


def doubling(line, count):
    return "\n".join(line.format(n + 1, n) for n in range(count))


TOO_LARGE = {
    "long.dot": "ask " + "Top & " * 400_000 + "Top <: Top",
    "nested.dot": f"ask {'(' * 30_000}Top{')' * 30_000} <: Top",
    "arrows.dot": f"ask {'Top -> ' * 30_000}Top <: Top",
    "doubling.dot": "type T0 = Top\n"
    + doubling("type T{0} = T{1} & T{1}", 60)
    + "\nask T60 <: Top",
    "aliases.yaml": "a0: &a0 [x]\n"
    + doubling("a{0}: &a{0} [*a{1}, *a{1}, *a{1}]", 40)
    + "\ncases: *a40",
    "nested.yaml": "[" * 100_000,
}


# The command, with 24 MB more than it takes to start and keeps spare.
WITH_LITTLE_ROOM = """import resource, dotlog
from dotlog.frontends.cli import main
from dotlog_engine import memory
dotlog.ask("? : Top", limit=1)
limit = memory._usage()[0] + memory._SPARE_ADDRESS_SPACE + 24 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
raise SystemExit(main())"""


def confined(megabytes=1024):
    resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20,) * 2)


@pytest.mark.slow
@pytest.mark.parametrize("name", TOO_LARGE)
def test_past_a_limit_the_refusal_is_clear(tmp_path, name):
    (tmp_path / name).write_text(TOO_LARGE[name])
    ran = process("run", tmp_path / name, preexec_fn=confined)
    assert ran.status == 2 and "limit" in ran.err and "Traceback" not in ran.err


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["{{a: {}}}", "{{A <: {}}}", "Top -> {}", "Top & ({})"])
def test_just_within_the_limit_on_nesting(shape):
    before, after = shape.format("@").split("@")
    line = {"ask": f"x: {before * 19_000}Bot{after * 19_000} |- x : Top", "timeout": 200}
    ran = process("batch", given=json.dumps(line))
    assert ran.status == 0 and ran.json["verdict"] == "yes"


def test_a_small_query_runs_in_little_address_space(engine):
    assert process("ask", SMALL, "--why", "--engine", engine, preexec_fn=confined).status == 0


@pytest.mark.slow
def test_a_search_stops_before_memory_runs_out(engine):
    """With one arena the address space grows with the tables, and not in steps of 64 MB."""
    words = ["ask", pigeonhole(30), "--timeout", 280, "--engine", engine, "--json"]
    if engine == "swi":
        settings = {**os.environ, "MALLOC_ARENA_MAX": "1"}
        ran = process(*words, command=[sys.executable, "-c", WITH_LITTLE_ROOM], env=settings)
    else:
        ran = process(*words, preexec_fn=lambda: confined(720))
    assert ran.status == 3 and "memory ran out" in ran.json["reason"]
    assert engine != "swi" or ran.json["stats"]["steps"] > 10_000


def test_windows_1252_reads_like_a_clean_file(cli, tmp_path):
    text = "// “café” – 5 €\nassume é: {Clé}\nask é.Clé\u00a0<: Top\n"
    (tmp_path / "a.dot").write_bytes(text.encode("cp1252"))
    (tmp_path / "b.dot").write_bytes(text.encode())
    assert cli("run", tmp_path / "a.dot") == cli("run", tmp_path / "b.dot")
    assert "é.Clé <: Top\n  yes" in cli("run", tmp_path / "a.dot").out


def test_yaml_merges_and_nulls(cli, tmp_path):
    (spec := tmp_path / "s.yaml").write_text(
        """
        program: ~
        cases:
          - &base {ask: "x: {A} |- x : x.type", calculus: cdot, expect: yes, limit: null}
          - &second {<<: *base, id: two}
          - {<<: *second, id: three, answers: ~}
          - &plain {ask: "Top <: Bot", calculus: pdot, expect: no}
          - {<<: [{calculus: pdot, expect: no}, *second]}
          - {<<: [*plain, *base], program: null}
        """
    )
    ran = cli("run", spec)
    assert (ran.status, ran.out) == (0, "6 of 6 cases pass\n"), ran.err


@pytest.mark.slow
@pytest.mark.parametrize("format", ["svg", "html", "latex"])
def test_a_document_is_utf_8_on_any_terminal(format):
    def printed(chosen):
        command = [*DOTLOG, "ask", "é: {A} |- é.A <: Top", "--format", format]
        settings = {**os.environ, "PYTHONIOENCODING": chosen}
        return subprocess.run(command, env=settings, capture_output=True, check=True).stdout

    assert "é".encode() in (expected := printed("utf-8"))
    for encoding in ("ascii", "cp1252", "utf-16"):
        assert printed(encoding) == expected, encoding
