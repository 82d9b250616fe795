"""Runs the examples of the README and the manual. In an expected output, ... matches anything."""

import doctest
import os
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from unittest import mock

import pytest
from bench import trusted

import dotlog
from dotlog.frontends.cli import main
from dotlog.frontends.cli.arguments import parse_arguments
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
# The examples keep their own time limits, of which other processes must use up nothing.
ON_CPU_TIME = (
    "import runpy, time; time.monotonic = time.process_time; "
    "runpy.run_module('dotlog', run_name='__main__')"
)
# A function of the shell, which hands its call to the test. $0 is a folder.
CALLING_BACK = r"""exec 3>&1 4<&0
dotlog() {
  local call status streams
  call=$(mktemp -d "$0/XXXXXX")
  printf '%s\0' "$@" >"$call/words"
  cat >"$call/in"
  [ /dev/fd/1 -ef /dev/fd/2 ] && streams=shared
  echo "${call##*/} $streams" >&3
  read -r status <&4
  [ -n "$streams" ] || cat "$call/err" >&2
  cat "$call/out"
  return "$status"
}"""
TRUSTED = "The trusted part"


def section(page, heading):
    return (ROOT / page).read_text("utf-8").split(f"## {heading}")[1].split("\n## ")[0]


@pytest.fixture
def command_on_the_path(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("bin")
    (folder / "dotlog").write_text(f'#!/bin/sh\nexec "{sys.executable}" -c "{ON_CPU_TIME}" "$@"\n')
    (folder / "dotlog").chmod(0o755)
    path = [str(folder), os.path.dirname(sys.executable), os.environ["PATH"]]
    monkeypatch.setenv("PATH", os.pathsep.join(path))


def as_processes(command):
    done = subprocess.run(f"exec 2>&1; {command}", shell=True, capture_output=True, text=True)
    return done.stdout


def serve_call(folder, shares_a_stream):
    """Runs dotlog on the words and the input that the shell has put in the folder."""
    with (
        open(folder / "in", encoding="utf-8") as given,
        open(folder / "out", "a", encoding="utf-8") as out,
        open(folder / ("out" if shares_a_stream else "err"), "a", 1, "utf-8") as err,
        mock.patch.multiple(sys, stdin=given, stdout=out, stderr=err),
    ):
        try:
            return main((folder / "words").read_text("utf-8").split("\0")[:-1])
        except SystemExit as stop:
            return stop.code


def in_this_process(command):
    """The shell runs all but dotlog, which spares each call the start and the loading of rules."""
    with tempfile.TemporaryDirectory() as folder:
        words = [
            "bash",
            "-c",
            f"{CALLING_BACK}\n{{ {command}\n}} </dev/null >$0/printed 2>&1",
            folder,
        ]
        with subprocess.Popen(
            words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as shell:
            for call in shell.stdout:
                status = serve_call(Path(folder, call.split()[0]), call.split()[1:] == ["shared"])
                print(status, file=shell.stdin, flush=True)
        return Path(folder, "printed").read_text("utf-8")


def run_console(block, run):
    for example in re.split(r"(?m)^\$ ", block)[1:]:
        command, _, expected = example.partition("\n")
        output = re.sub(r"(?m)^dotlog: .*miniKanren runs the rules.*\n", "", run(command))
        assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), (
            f"{command}\n{output}"
        )


@pytest.mark.parametrize(
    "page",
    [PAGES[0], *[pytest.param(page, marks=pytest.mark.slow) for page in PAGES[1:]]],
    ids=lambda page: page.name,
)
def test_examples(page, tmp_path, command_on_the_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(time, "monotonic", time.process_time)
    names = {}
    for kind, file, block in BLOCK.findall(page.read_text("utf-8")):
        if file:
            (tmp_path / file).write_text(block, "utf-8")
        elif kind == "console":
            run_console(block, as_processes if page == PAGES[0] else in_this_process)
        elif kind == "pycon":
            examples = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(examples, clear_globs=False).failed == 0
            names = examples.globs
        elif page.name == "editor.md":
            # frontends/test_lsp.py runs the first; the page says that the others were not tried.
            assert kind in ("lua", "elisp") or tomllib.loads(block)["language-server"]["dotlog"]
        else:
            # These are what runs the tests; .ci/run calls both.
            assert [line.split()[0] for line in block.splitlines()] == [".ci/start", ".ci/test"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = BLOCK.sub("", page.read_text("utf-8"))
    for target, heading in re.findall(r"\]\(([\w./]+)(?:#([\w-]+))?\)", prose):
        linked = (page.parent / target).read_bytes().lower()
        assert not heading or f"# {heading.replace('-', ' ')}\n".encode() in linked


@pytest.mark.parametrize(
    ("heading", "parse"),
    [("Types", dotlog.parse_type), ("Terms", dotlog.parse_term), ("Queries", dotlog.parse_query)],
)
def test_the_forms_of_the_language_parse(heading, parse):
    table = section("docs/language.md", heading)
    cells = [
        cell
        for row in re.findall(r"(?m)^\| (.*) \|.*\|$", table)
        for cell in re.findall("`(.*?)`", row)
    ]
    assert len(cells) > 5 and all(parse(cell) is not None for cell in cells)


def test_every_option_is_in_the_manual(capsys):
    manual = (ROOT / "docs/commands.md").read_text("utf-8")
    for command in re.findall(r"(?m)^\| `([a-z]+)\b", manual):
        with pytest.raises(SystemExit):
            parse_arguments([command, "--help"])
        options = set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) - {"--help"}
        assert options and [option for option in options if option not in manual] == []


def test_the_readme_lists_every_page():
    listed = re.findall(r"\(docs/(\S+\.md)\)", section("README.md", "Manual"))
    assert sorted(listed) == [page.name for page in PAGES[1:]]


def test_the_size_of_the_trusted_part_is_stated_truly():
    """`python -m bench trusted` prints the figures."""
    counts = trusted.counts()
    table = re.findall(r"(?m)^\| ([\w ]+) \| ([\d,]+) \|", section("docs/performance.md", TRUSTED))
    stated = {part: int(lines.replace(",", "")) for part, lines in table}
    assert stated == pytest.approx(counts, rel=0.1)
    repeated = re.findall(r"([\d,]+) (?:lines|for)", section("README.md", "What is trusted"))
    assert len(repeated) >= 4 and set(repeated) <= {lines for _, lines in table}
