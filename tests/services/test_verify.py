"""The kernel accepts what the rules derive, and nothing else."""

import copy
import json
from functools import cache, reduce

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dotlog
from dotlog.core.running.hosts import program_for
from dotlog.languages.dot.environments.calculi import find_calculus
from dotlog_engine.terms import make, make_list
from support import SMALL, cases

FOREIGN = "{Zz: Top..Bot}"


@cache
def derived():
    queries = [
        case for case in cases("papers") + cases("derivable")[::40] if case["expect"] == "yes"
    ]
    return [result for result in dotlog.batch(queries) if "derivation" in result]


def passes(result):
    try:
        return bool(dotlog.verify(result))
    except dotlog.InputError:
        return False


def forged(ask, steps, contexts=(), calculus="pdot"):
    derivation = {
        "contexts": list(contexts),
        "steps": [{"context": None, "premises": []} | step for step in steps],
    }
    return {
        "format": 1,
        "calculus": calculus,
        "ask": ask,
        "verdict": "yes",
        "derivation": derivation,
    }


@pytest.mark.slow
@settings(max_examples=300)
@given(st.data())
def test_one_corrupted_step_is_rejected(data):
    result = copy.deepcopy(derived()[data.draw(st.integers(0, len(derived()) - 1))])
    steps = result["derivation"]["steps"]
    step = steps[data.draw(st.integers(0, len(steps) - 1))]
    foreign = "{val zz: {}}" if result["calculus"] == "pidot" else FOREIGN
    changes = [{key: foreign} for key in ("sub", "super", "type") if key in step]
    changes += [
        {"premises": [*step["premises"], 0]},
        {"rule": "Var" if step["premises"] else "Trans"},
    ]
    changes += [{"premises": step["premises"][1:]}] if step["premises"] else []
    step.update(data.draw(st.sampled_from(changes)))
    assert not passes(result)


json_values = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 5)
    | st.sampled_from(["", "x", "Top", "Var", "yes", "?"]),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["steps", "text"]), inner)
    ),
    max_leaves=4,
)


def places(value):
    keys = (
        value.keys()
        if isinstance(value, dict)
        else range(len(value))
        if isinstance(value, list)
        else ()
    )
    for key in keys:
        yield value, key
        yield from places(value[key])


@cache
def false_results():
    """Sound in every part, but for another question."""
    pairs = [
        (SMALL, "x: {A} |- x.A <: {a: Top}"),
        ("? : Top -> Top", "? : Top -> Bot"),
        ("Top =:= {}", "Top =:= Bot"),
    ]
    pairs += [("x: {A} |- x.A <: {a: Top}", SMALL)]
    return [dotlog.ask(ask, why=True, limit=1).to_json() | {"ask": other} for ask, other in pairs]


@pytest.mark.slow
@settings(max_examples=700)
@given(st.data())
def test_a_mangled_forgery_neither_passes_nor_crashes(data):
    result = json.loads(json.dumps(data.draw(st.sampled_from(false_results()))))
    holder, key = data.draw(st.sampled_from(list(places(result))))
    if data.draw(st.booleans()):
        del holder[key]
    else:
        holder[key] = data.draw(json_values)
    assert not passes(result)


def test_the_interfaces_own_example(engine):
    steps = [
        {"rule": "Var", "context": 0, "term": "x", "type": "{A: Bot..Bot}"},
        {"rule": "Sel-<:", "context": 0, "sub": "x.A", "super": "Bot", "premises": [0]},
        {"rule": "Bot", "context": None, "sub": "Bot", "super": "{a: Top}"},
        {"rule": "Trans", "context": 0, "sub": "x.A", "super": "{a: Top}", "premises": [1, 2]},
    ]
    contexts = [{"parent": None, "name": "x", "type": "{A: Bot..Bot}"}]
    assert dotlog.verify(forged(SMALL, steps, contexts), engine=engine)


def test_an_assumption_cannot_be_smuggled_in():
    contexts = [{"parent": None, "name": "x", "type": "{A: Top..Bot}"}]
    steps = [
        {"rule": "Var", "context": 0, "term": "x", "type": "{A: Top..Bot}"},
        {"rule": "<:-Sel", "context": 0, "sub": "Top", "super": "x.A", "premises": [0]},
        {"rule": "Sel-<:", "context": 0, "sub": "x.A", "super": "Bot", "premises": [0]},
        {"rule": "Trans", "context": 0, "sub": "Top", "super": "Bot", "premises": [1, 2]},
    ]
    assert passes(forged("x: {A: Top..Bot} |- Top <: Bot", steps, contexts))
    assert not passes(forged("Top <: Bot", steps, contexts))
    assert not passes(forged("Top <: Bot", [*steps[:3], steps[3] | {"context": None}], contexts))


def test_a_step_cannot_rest_on_itself():
    assert not passes(
        forged("Top <: Bot", [{"rule": "Trans", "sub": "Top", "super": "Bot", "premises": [0, 0]}])
    )


def test_a_rule_of_another_calculus_is_rejected():
    result = dotlog.ask("x: Top |- x : x.type", "cdot").to_json()
    assert passes(result) and not passes(result | {"calculus": "pdot"})


def test_a_countermodel_proves_nothing_in_cdot():
    result = dotlog.ask("Top <: Bot", why=True).to_json()
    assert passes(result) and not passes(result | {"calculus": "cdot"})


def test_an_answer_must_be_the_one_that_was_derived():
    result = dotlog.ask("x: Top, y: Bot |- ? : Bot", limit=1).to_json()
    assert passes(result)
    result["answers"][0]["text"] = "x"
    assert not passes(result)


def test_a_proof_that_the_kernel_refuses_is_no_verdict(monkeypatch):
    from dotlog.core.running import hosts
    from dotlog.languages.dot.environments import calculi

    broken = {
        "rules/dot/search/subtyping/subtyping.pl": (
            "by('Top', S <: T, [])",
            "by('Bot', S <: T, [])",
        )
    }
    sources = calculi.Calculus.sources

    def with_a_fault(calculus, part):
        return tuple(
            s._replace(text=s.text.replace(*broken.get(s.name, ("", ""))))
            for s in sources(calculus, part)
        )

    monkeypatch.setattr(calculi.Calculus, "sources", with_a_fault)
    hosts.program_for.cache_clear()
    try:
        with pytest.raises(dotlog.InternalError):
            dotlog.ask("{a: Top} <: Top")
    finally:
        hosts.program_for.cache_clear()


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({}, 0),
        ({"ask": "Top <: Bot"}, 1),
        ({"derivation": 3}, 2),
        ({"format": 2}, 2),
        ({"verdict": "no", "derivation": None}, 3),
    ],
)
def test_exit_status(cli, tmp_path, change, status):
    saved = tmp_path / "result.json"
    saved.write_text(json.dumps(dotlog.ask(SMALL).to_json() | change, indent=2), "utf-16")
    assert cli("verify", saved).status == status


@pytest.mark.parametrize(("labels", "sound"), [("ABC", True), ("ABA", False), ("ABB", False)])
def test_the_kernel_refuses_a_label_that_is_defined_twice(engine, labels, sound):
    """The notation refuses it too, so the steps are built as terms."""
    path = make("var", context := make("bind", "empty", 1, "top"))

    def step(rule, definitions, declared, *premises):
        claim = make("defines", path, definitions, declared)
        return make("step", rule, context, claim, make_list(premises))

    def joined(left, right):
        (_, d1, t1), (_, d2, t2) = left.args[2].args, right.args[2].args
        return step("AndDef-I", make("def_and", d1, d2), make("and", t1, t2), left, right)

    leaves = [
        step("Def-Typ", make("def_typ", a, "top"), make("typ", a, "top", "top")) for a in labels
    ]
    run = program_for(find_calculus("dot"), "paper", engine).start(
        "verify", [reduce(joined, leaves)], {}
    )
    assert (run.advance() == ("accepted",)) == sound
