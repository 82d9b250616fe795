"""Runs the examples of the README and the manual. In an expected output, ... matches anything."""

import doctest
import os
import re
import subprocess
import sys
import tomllib

import pytest

import dotlog
from dotlog.frontends.cli.arguments import parse_arguments
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_console(block, folder):
    settings = {
        **os.environ,
        "PATH": os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"],
    }
    for example in re.split(r"(?m)^\$ ", block)[1:]:
        command, _, expected = example.partition("\n")
        done = subprocess.run(
            f"exec 2>&1; {command}",
            shell=True,
            cwd=folder,
            env=settings,
            capture_output=True,
            text=True,
        )
        output = re.sub(r"(?m)^dotlog: .*miniKanren runs the rules.*\n", "", done.stdout)
        assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), (
            f"{command}\n{output}"
        )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, tmp_path):
    text, names = page.read_text("utf-8"), {}
    for kind, file, block in BLOCK.findall(text):
        if file:
            (tmp_path / file).write_text(block, "utf-8")
        elif kind == "console":
            run_console(block, tmp_path)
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
    for target, heading in re.findall(r"\]\(([\w./]+)(?:#([\w-]+))?\)", BLOCK.sub("", text)):
        linked = (page.parent / target).read_bytes().lower()
        assert not heading or f"# {heading.replace('-', ' ')}\n".encode() in linked


@pytest.mark.parametrize(
    ("section", "parse"),
    [("Types", dotlog.parse_type), ("Terms", dotlog.parse_term), ("Queries", dotlog.parse_query)],
)
def test_the_forms_of_the_language_parse(section, parse):
    table = (
        (ROOT / "docs/language.md").read_text("utf-8").split(f"## {section}")[1].split("\n## ")[0]
    )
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
        assert options and all(option in manual for option in options)
