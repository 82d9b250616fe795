"""The Python API, and the relations for miniKanren."""

from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest
from kanren import conde, eq, membero, run, var

import dotlog
from dotlog import syntax as s
from dotlog.relations import lookup, subtyping, typing
from support import cases

KEYS = dotlog.Env("k: {Key <: {hash: Top}}")


def test_an_environment_never_changes():
    longer = KEYS.assume("x", "k.Key").define("h", "x.hash")
    assert longer.check("h", "Top")
    with pytest.raises(dotlog.InputError):
        KEYS.check("x", "Top")
    with pytest.raises(dotlog.DefinitionError) as caught:
        longer.define("bad", "x.size")
    assert caught.value.result.verdict == "no"


def test_trees_do_for_text():
    result = KEYS.subtype(s.Select(s.Var("k"), "Key"), dotlog.parse_type("{hash: Top}"))
    assert result and dotlog.verify(result)
    with pytest.raises(dotlog.InputError):
        KEYS.subtype(s.Field("a'), halt, ('", s.Top()), "Top")


@pytest.mark.parametrize(
    "settings", [{"timeout": -1}, {"limit": "3"}, {"speed": 1}, {"engine": "x"}, {"relation": "x"}]
)
def test_bad_settings(settings):
    with pytest.raises(dotlog.InputError):
        KEYS.subtype("Top", "Top", **settings)


def test_lazy_answers_interleave(engine):
    first, second = KEYS.synth("Top", engine=engine), KEYS.synth("Top", engine=engine)
    pairs = [
        (answer.text, other.text) for answer, other in islice(zip(first, second, strict=True), 15)
    ]
    assert len(set(pairs)) == 15 and all(text == other for text, other in pairs)


@pytest.mark.slow
def test_threads_and_order_change_no_result(engine):
    def answer(case):
        result = dotlog.ask(case["ask"], case["calculus"], engine=engine, timeout=120)
        return result.verdict, result.steps, result.derivation and result.derivation.to_json()

    queries = cases("derivable")[::50] + cases("refuted")[::50]
    alone = [answer(case) for case in reversed(queries)][::-1]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(answer, queries)) == alone


def shown(found):
    return [str(tree) for tree in found]


def test_a_relation_filters_and_generates():
    q = var()
    candidates = tuple(map(dotlog.parse_type, ["Top", "Bot", "{hash: Top}", "{size: Top}"]))
    assert shown(run(0, q, membero(q, candidates), subtyping(KEYS, "k.Key", q))) == [
        "Top",
        "{hash: Top}",
    ]
    assert shown(run(2, q, subtyping(KEYS, "k.Key", q))) == ["k.Key", "{hash: Top}"]
    assert shown(
        run(1, q, typing(KEYS, s.Fun("x", dotlog.parse_type("k.Key"), q), "k.Key -> k.Key"))
    ) == ["x"]


def test_variables_stand_for_labels_and_paths_too():
    label, path, inner = var(), var(), var()
    ((found, owner, declared),) = run(
        1, (label, path, inner), subtyping(KEYS, s.Select(path, "Key"), s.Field(label, inner))
    )
    assert (found, str(owner), str(declared)) == ("hash", "k", "Top")


def test_an_endless_relation_starves_no_other_goal():
    q = var()
    assert "mine" in run(4, q, conde([subtyping(KEYS, "Bot", q)], [eq(q, "mine")]))


def test_trees_unify():
    q = var()
    assert shown(run(0, q, eq(s.Field("a", q), dotlog.parse_type("{a: Bot}")))) == ["Bot"]


def test_lookup_as_a_relation():
    env, q = dotlog.Env().load("def f = fun(x: Top) x def o = new {a = f}"), var()
    assert shown(run(0, q, lookup(env, "o.a", q))) == ["o.a", "f", "fun(x: Top) x"]
    assert sorted(shown(run(0, q, lookup(env, q, "f")))) == ["f", "o.a"]


def test_a_tree_with_a_logic_variable_prints_and_hashes():
    from kanren import var

    from dotlog.syntax import All, Field, New, Top

    x = var("x")
    for tree in (Field("a", x), Field(x, Top()), All(x, x, Top()), New(None, None, None, x)):
        assert "x" in repr(tree) and len({tree, type(tree)(*tree._values())}) == 1


@pytest.mark.parametrize(
    ("written", "name"), [("pDOT", "pdot"), ("D<:", "dsub"), ("πDOT", "pidot"), ("DOT", "dot")]
)
def test_a_calculus_is_named_as_in_its_paper(written, name):
    assert dotlog.Env(calculus=written).calculus == name
    assert dotlog.Env().load(f"calculus {written}").calculus == name
