"""Reading and printing, and what bad input is told."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dotlog
from dotlog import syntax as s
from dotlog.languages.dot.notation.printer import Style, show

names = st.sampled_from(["x", "y'", "halt", "é", "_z"])
labels, members = st.sampled_from(["a", "if", "let", "b1"]), st.sampled_from(["A", "Key", "Ω"])
paths = st.recursive(
    st.builds(s.Var, names), lambda inner: st.builds(s.Get, inner, labels), max_leaves=2
)
projections = st.builds(s.Select, paths, members)
types = st.recursive(
    st.one_of(st.just(s.Top()), st.just(s.Bot()), projections, st.builds(s.Singleton, paths)),
    lambda inner: st.one_of(
        st.builds(s.Field, labels, inner),
        st.builds(s.Member, members, inner, inner),
        st.builds(s.And, inner, inner),
        st.builds(s.All, st.none() | names, inner, inner),
        st.builds(s.Mu, names, inner),
    ),
    max_leaves=8,
)


def compound_terms(inner):
    field = st.builds(s.FieldDef, labels, st.none() | types, inner)
    definitions = st.lists(
        field | st.builds(s.TypeDef, members, types), min_size=1, max_size=2
    ).map(tuple)
    return st.one_of(
        st.builds(s.Fun, names, types, inner),
        st.builds(s.App, inner, inner),
        st.builds(s.Get, inner, labels),
        st.builds(s.Let, names, st.none() | types, inner, inner),
        st.builds(s.New, names, st.none() | types, st.none() | projections, definitions),
        st.builds(s.Case, inner, names, projections, inner, inner),
        st.builds(s.Ascribe, inner, types),
    )


terms = st.recursive(paths | st.builds(s.TypeDef, members, types), compound_terms, max_leaves=6)
styles = st.builds(Style, st.booleans(), st.booleans(), st.just(False))
SIGNS = "( ) { } [ ] : ; , . .. = & -> => <: >: |- =:= ?"
WORDS = "x A Top all mu fun new let in case of else type val λ"
TOKENS = f"{SIGNS} {WORDS}".split()


@settings(max_examples=300)
@given(types, styles)
def test_types_round_trip(tree, style):
    assert dotlog.parse_type(show(tree, style)) == tree


@pytest.mark.slow
@settings(max_examples=300)
@given(terms, styles)
def test_terms_round_trip(tree, style):
    assert dotlog.parse_term(show(tree, style)) == tree


@pytest.mark.slow
@settings(max_examples=1500)
@given(
    st.lists(st.sampled_from(TOKENS), max_size=12).map(" ".join) | st.text(max_size=20),
    st.booleans(),
)
def test_any_text_gets_a_verdict_or_a_placed_error(text, as_file):
    env = dotlog.Env("x: {A}", steps=200, limit=1)
    try:
        assert (env.load(text) if as_file else env.ask(text)) is not None
    except dotlog.InputError as error:
        assert error.line or not text


@pytest.mark.slow
@settings(max_examples=300)
@given(terms, types, st.sampled_from(["dsub", "dot", "pdot", "cdot", "pidot"]))
def test_any_tree_gets_a_verdict_or_an_input_error(term, declared, calculus):
    env = dotlog.Env(
        ", ".join(f"{name}: {{}}" for name in ["x", "y'", "halt", "é", "_z"]), calculus
    )
    try:
        result = env.check(term, declared, steps=2000, why=True)
    except dotlog.InputError as error:
        assert error.message
    else:
        assert result.verdict != "yes" or dotlog.verify(result)


@pytest.mark.parametrize(
    ("plain", "other"),
    [
        ("all(x: Top) Bot -> x.A & Top", "∀(x: ⊤) ⊥ → x.A ∧ Any"),
        ("{A: Bot..Top} & {B: Bot..Bot} & {a: Top}", "{A, B <: Nothing; a: {};}"),
        ("mu(s: {first: s.A})", "{𝑠 ⇒\u00a0ﬁrst: 𝑠.𝐴} // pasted"),
    ],
)
def test_spellings(plain, other):
    assert dotlog.parse_type(plain) == dotlog.parse_type(other)


@pytest.mark.parametrize(
    ("calculus", "query", "line", "column", "words"),
    [
        ("pdot", "{a: Top <: Top", 1, 9, "or `}`"),
        ("pdot", "keys: {K}\n|- kyes.K <: Top", 2, 4, "did you mean `keys`"),
        ("dot", "x: Top |- x.type <: Top", 1, 11, "use the calculus pdot"),
        ("pdot", "x: {A} |- case x of y: x.A => x else => x : Top", 1, 11, "cdot"),
        ("pdot", "new {A = Top; A = Bot} : Top", 1, 15, "repeated"),
        ("pdot", "Top <: $", 1, 8, "unexpected character"),
    ],
)
def test_errors_have_a_place(calculus, query, line, column, words):
    with pytest.raises(dotlog.InputError) as caught:
        dotlog.ask(query, calculus)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert words in caught.value.message
    assert str(caught.value).endswith(" " * (column + 1) + "^")
