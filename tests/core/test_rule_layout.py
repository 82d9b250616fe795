"""The rules keep to the layout that docs/architecture.md describes."""

import re

import pytest

from dotlog.core.running.catalogue import shipped
from support import ROOT

FILES = {
    str(path.relative_to(ROOT)): path.read_text("utf-8")
    for path in sorted((ROOT / "rules").rglob("*.pl"))
}
# These are read as a user's files are.
AS_A_USER_WRITES = ("/grammar/", "/calculi/", "dot/extensions/", "defined/helpers.pl")
MODULES = [name for name in FILES if not any(part in name for part in AS_A_USER_WRITES)]
HEADER = re.compile(r"(?:%.*\n)+\n:- module\((\w+), \[([^\]]*)\]\)\.\n")


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_laid_out_for_a_stranger(name):
    text = FILES[name]
    assert "Example:" in text.partition("\n\n")[0]
    for line in re.sub(r"%.*|'[^'\n]*'|\"[^\"\n]*\"|-->", "", text).splitlines():
        assert "->" not in line or line.lstrip().startswith("->  "), line


@pytest.mark.parametrize("name", [name for name in MODULES if HEADER.match(FILES[name])])
def test_a_module_says_what_each_export_and_hook_decides(name):
    text = FILES[name]
    header = HEADER.match(text)
    assert header and name.endswith(f"/{header[1]}.pl")
    hooks = re.findall(r"(?m)^:- hook\(([^)]*)\)", text)
    offered = re.findall(r"(\w+)//?\d", " ".join([header[2], *hooks]))
    described = re.findall(r"(?m)^%! (\w+).*\n(?=(?:%!.*\n)*%  +\S)", text)
    assert [predicate for predicate in offered if predicate not in described] == []


@pytest.mark.parametrize("language", ["dot"])
def test_each_limit_that_the_rules_ask_for_is_stated_once(language):
    """A misspelt one would fail in silence."""
    rules = " ".join(text for name, text in FILES.items() if name.startswith(f"rules/{language}/"))
    asked = set(re.findall(r"\blimit\(([a-z]\w*),", rules))
    (limits,) = shipped(language, (f"{language}/strategy",))
    assert asked and {name for name in asked if limits.text.count(f"'{name}'") != 1} == set()
