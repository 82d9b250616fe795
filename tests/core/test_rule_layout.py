"""The rules keep to the layout that docs/architecture.md describes."""

import re

import pytest

from dotlog_engine.reader import read_sentences
from dotlog_engine.trees import Struct
from support import ROOT

FILES = {
    str(path.relative_to(ROOT)): path.read_text("utf-8")
    for path in sorted((ROOT / "rules").rglob("*.pl"))
}
# These are read as a user's definitions are, so they call no other file, and none calls them.
AS_DATA = ("/grammar/", "/calculi/", "defining/helpers.pl")
CONTROL = {",/2", ";/2", "->/2", "\\+/1", "once/1", "quietly/1"}


def goals(body):
    if isinstance(body, Struct):
        yield body
        inner = body.args[1:2] if body.indicator == "findall/3" else ()
        for part in body.args if body.indicator in CONTROL else inner:
            yield from goals(part)


def clauses(name):
    for one in read_sentences(FILES[name], name):
        if one.indicator not in (":-/1", "-->/2"):
            yield one.args if one.indicator == ":-/2" else (one, None)


HEADS = {name: {head.indicator for head, _ in clauses(name)} for name in FILES}
CALLS = {name: {g.indicator for _, body in clauses(name) for g in goals(body)} for name in FILES}


def undocumented(name):
    """A predicate that several files define needs its line in one of them."""
    if any(part in name for part in AS_DATA):
        return []
    near = [one for one in FILES if not any(part in one for part in AS_DATA)]
    near = [one for one in near if {one.split("/")[1], name.split("/")[1]} - {"core"} != set()]
    near = [one for one in near if "core/" in name or one.split("/")[1] == name.split("/")[1]]
    called = {one for other in near if other != name for one in CALLS[other] - HEADS[other]}
    return [
        one
        for one in sorted(HEADS[name] & called)
        if not any(
            re.search(rf"(?m)^%! {one.partition('/')[0]}\b", FILES[other])
            for other in [name, *near]
            if one in HEADS[other]
        )
    ]


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_laid_out_for_a_stranger(name):
    text = FILES[name]
    assert "Example:" in text.partition("\n\n")[0]
    assert undocumented(name) == []
    for line in re.sub(r"%.*|'[^'\n]*'|\"[^\"\n]*\"|-->", "", text).splitlines():
        assert "->" not in line or line.lstrip().startswith("->  "), line
