"""The encodings of F<: and of GADTs."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dotlog
from dotlog.core.input.text import Text
from dotlog.languages.dot.translating import translate
from support import SPECS

ENCODINGS = sorted((SPECS / "encodings").iterdir())


def related(random, bounds, depth):
    """A subtype and a supertype, by the rules of F<:."""
    name = random.choice(list(bounds))
    if depth == 0:
        return name, random.choice([name, bounds[name], bounds.get(bounds[name], "Top"), "Top"])
    narrow, wide = related(random, bounds, depth - 1)
    if random.random() < 0.5:
        low, high = related(random, bounds, random.randrange(depth))
        return f"({wide} -> {low})", f"({narrow} -> {high})"
    bound = f"V{len(bounds)}"
    low, high = related(random, bounds | {bound: narrow}, depth - 1)
    return f"(all {bound} <: {wide}. {low})", f"(all {bound} <: {narrow}. {high})"


def verdict(source):
    *program, ask = translate(Text(source)).splitlines()
    return dotlog.Env().load("\n".join(program)).ask(ask.removeprefix("ask ")).verdict


@pytest.mark.slow
@settings(max_examples=60)
@given(st.integers(0, 2**32).map(Random))
def test_judgements_of_fsub_stay_derivable(random):
    sub, supertype = related(random, {"X": "Top", "Y": "X", "Z": "(X -> Y)"}, 2)
    context = "assume X, Y <: X, Z <: X -> Y"
    assert verdict(f"{context} ask {sub} <: {supertype}") == "yes"
    term = f"(fun[W <: {supertype}] fun(w: W) w) [{sub}] x"
    assert verdict(f"{context} ask x: {sub} |- {term} : {supertype}") == "yes"


def test_what_fsub_refuses():
    assert verdict("X, Y <: X |- X <: Y") == "no"
    assert verdict("X, X <: X -> X, new: X |- new new : Top") == "no"


@pytest.mark.slow
@pytest.mark.parametrize("path", ENCODINGS, ids=lambda path: path.name)
def test_an_example_checks_and_runs(cli, tmp_path, engine, path):
    (encoded := tmp_path / "encoded.dot").write_text(cli("translate", path).out)
    assert cli("run", encoded, "--engine", engine).status == 0
    ran = cli("eval", "-f", encoded, "main", "--json", "--engine", engine).json
    assert ran["outcome"] == "value" and (path.suffix == ".fsub" or ran["term"] == "lib.unit")


def test_a_vector_of_the_wrong_length_does_not_check():
    source = (SPECS / "encodings/vectors.gadt").read_text() + "def two: Vec[Unit, Zero] = one"
    with pytest.raises(dotlog.DefinitionError, match="`two`"):
        dotlog.Env().load(translate(Text(source)))


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("ask X <: Top", "`X` is not bound"),
        ("def f = fun(x: Top", "ends too soon"),
        (
            "data T = a: Unit -> T | b: Unit -> T def f = match a () return Unit with a u => u end",
            "one branch for each",
        ),
        ("data T[A] = a: Unit -> T", "takes 1 type arguments"),
    ],
)
def test_bad_source(source, words):
    with pytest.raises(dotlog.InputError, match=words) as caught:
        translate(Text(source))
    assert caught.value.line == 1
