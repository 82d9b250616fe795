"""Programs as people write them: without annotations, with brackets, and with mistakes."""

import json
from random import Random

import pytest

import dotlog
from dotlog import syntax as s
from dotlog.languages.dot.notation.trees import rewrite
from support import cases, texts

LIBRARY = """
assume lib: {List; Animal; Name; Ord}, z: {Cat <: lib.Animal; Dog <: lib.Animal}
type List[E] = lib.List & {E <: E}
assume nil: all[A] List[A], cons: all[A] A -> List[A] -> List[A]
assume map: all[A, B] (A -> B) -> List[A] -> List[B], name: all[A <: lib.Animal] A -> lib.Name
assume cat: z.Cat, dog: z.Dog, n: lib.Name, plain: all(a: {T}) a.T -> a.T
def id[A](x: A): A = x
def single[A](x: A) = cons(x, nil)
"""


@pytest.fixture(scope="module")
def env():
    return dotlog.Env(timeout=60).load(LIBRARY)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["programs", "library-calls", "library-holes"])
def test_every_case_holds_and_verifies(name):
    for result in dotlog.batch(cases(name), timeout=60):
        assert dotlog.verify(result), result["id"]


@pytest.mark.slow
def test_terms_without_self_types():
    verdicts = [r["verdict"] for r in dotlog.batch(cases("terms-bare"), steps=300_000, timeout=60)]
    assert "no" not in verdicts and verdicts.count("yes") >= 0.97 * len(verdicts)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_erasing_annotations_never_gives_no(seed):
    random, lines = Random(seed), []

    def erase(node):
        if isinstance(node, s.New) and node.self_type and random.random() < 0.8:
            definitions = tuple(rewrite(definition, erase) for definition in node.definitions)
            return s.New(node.name, None, node.tag, definitions)
        if isinstance(node, s.Let) and node.annotation:
            return s.Let(node.name, None, rewrite(node.bound, erase), rewrite(node.body, erase))
        return None

    for case in random.sample([case for case in cases("terms") if "new(" in case["ask"]], 60):
        lines.append(case | {"ask": str(rewrite(dotlog.parse_query(case["ask"]), erase))})
    results = list(dotlog.batch(lines, steps=50_000, timeout=60))
    assert not [r["ask"] for r in results if r["verdict"] in ("no", "error")]
    assert sum(result["verdict"] == "yes" for result in results) > 45


def test_a_choice_is_named_and_a_hopeless_term_is_no():
    result = dotlog.ask("let o = new {f = fun(x: Top) x} in o : {f: Top -> Bot}")
    assert result.verdict == "unknown" and "member `f` (line 1, column 14)" in result.reason
    assert dotlog.ask("let o = new {f = fun(x: Top) x} in o : {g: Top}").verdict == "no"
    assert dotlog.ask("new {f = fun(x: Top) x.a} : Top").verdict == "no"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("term", "inferred"),
    [
        ("cons(cat, cons(dog, nil))", "List[lib.Animal]"),
        ("map name (single cat)", "List[lib.Name]"),
        ("map single (single cat)", "List[List[z.Cat]]"),
        ("id id cat", "z.Cat"),
        ("let pick = fun[A] fun(x: A) fun(y: A) x in pick single single cat", "List[z.Cat]"),
        ("cons[lib.Animal] cat", "List[lib.Animal] -> List[lib.Animal]"),
        ("fun[X <: z.Cat] fun(x: X) name x", "all[X <: z.Cat] X -> lib.Name"),
        (
            "let o = new {two[A](x: A, y: A): List[A] = cons(x, single y)} in o.two(cat, cat)",
            "List[z.Cat]",
        ),
        (
            "let m = fun[A <: lib.Ord & {E >: A}] fun(x: A) x in m",
            "all[A <: lib.Ord & {E >: A}] A -> A",
        ),
    ],
)
def test_type_arguments_are_solved(env, term, inferred):
    assert texts(env.check(term)) == [inferred]
    assert dotlog.verify(json.dumps(env.check(term, inferred).to_json()))


def test_brackets_in_dsub_and_in_a_run():
    env = dotlog.Env(calculus="dsub").load("def id[A](x: A) = x\ndef k = fun(x: Top) x")
    assert env.check("id k", "Top -> Top") and env.check("id[Top] k", "Top")
    assert env.eval("id k").term == "k"


def test_only_a_parameter_in_brackets_may_be_left_out(env):
    assert env.check("plain cat", "z.Cat").verdict == "no"
    assert env.check("plain[z.Cat] cat", "z.Cat") and env.check("id (new {T = z.Cat}) cat", "z.Cat")
    assert not env.check("id (id[Bot] cat)", "Top")
    assert env.check("cons(dog, nil)", "List[z.Cat]").verdict == "unknown"


def test_a_derivation_for_another_call_is_rejected(env):
    saved = env.check("single cat", "List[lib.Animal]").to_json()
    assert not dotlog.verify(saved | {"ask": "single dog : List[lib.Animal]"})


@pytest.mark.parametrize(
    ("term", "column", "words"),
    [
        ("name[lib.Name] n", 6, "outside its bounds, <: lib.Animal"),
        ("map[z.Cat] name", 5, "too few"),
        ("id[z.Cat, z.Dog] cat", 11, "too many"),
        ("(nil : List[z.Cat, z.Dog])", 8, "takes 1 type argument, and is given 2"),
        ("(nil : List)", 8, "is given none"),
        ("(cat, dog)", 1, "follow a function"),
    ],
)
def test_a_wrong_type_argument_has_its_place(env, term, column, words):
    with pytest.raises(dotlog.InputError, match=words) as caught:
        env.check(term, "Top")
    assert caught.value.column == column


def test_the_reader_sees_the_users_words_and_json_the_core(env, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    result = env.check("single (id cat)", "List[lib.Animal]")
    text = str(result)
    assert "single[z.Cat] (id[z.Cat] cat) : List[lib.Animal]" in text
    assert "let" not in text and "given dog" not in text and "given cat" in text
    assert max(map(len, text.splitlines())) <= 60
    assert (
        "[" not in result.derivation["steps"][-1]["term"] + result.derivation["steps"][-1]["type"]
    )


def test_a_def_is_blamed_at_its_innermost_term(env):
    program = "def k = new {s => a(x: List[z.Cat]): Top = x;\n  b(y: List[z.Dog]): Top = s.a y}"
    with pytest.raises(dotlog.DefinitionError) as caught:
        env.load(program)
    assert str(caught.value).splitlines()[:6] == [
        "line 2, column 32: `k` does not check",
        "    b(y: List[z.Dog]): Top = s.a y}",
        "                                 ^",
        "  expected: List[z.Cat]",
        "  found:    List[z.Dog]",
        "  in the upper bound of `E`, z.Dog is not below z.Cat",
    ]


def run(cli, tmp_path, program, *options):
    (path := tmp_path / "program.dot").write_text(program)
    return cli("run", path, *options)


def test_a_failed_def_marks_what_leans_on_it(cli, tmp_path):
    program = "def bad: Bot = fun(x: Top) x\ndef next: {A} = bad\nask Top <: Bot\nask Bot <: Top"
    ran = run(cli, tmp_path, program, "--json")
    assert ran.status == 1 and "`bad`" in ran.lines[1]["notes"][0] and "notes" not in ran.lines[2]
    assert run(cli, tmp_path, program).out.count("assumes `bad`") == 2


def test_a_def_keeps_its_type_or_says_that_it_did_not(cli, tmp_path):
    program = """calculus cdot
        assume t: {A; B}, p: {Q <: t.A & {v: t.B}}, d: t.B
        def useful = fun(x: t.A) case x of y: p.Q => fun(u: Top) y.v else => fun(u: Top) d
        def lost = fun(x: t.A) case x of y: p.Q => d else => x"""
    useful, lost = run(cli, tmp_path, program).out.splitlines()
    assert useful == "def useful: t.A -> Top -> t.B" and "write one" in lost


def test_a_no_says_what_would_hold():
    result = dotlog.ask("n: {A} |- new {a = n} : {a: {A}}", why=True)
    assert "until a `let` names it" in result.explanation[-1] and "`def`" in result.notes[0]
    assert "cdot" in dotlog.ask("x: {A} |- x : x.type", why=True).notes[0]
    assert not dotlog.ask("Top <: Bot", why=True).notes
