"""Synthesis from a polymorphic library, and the time limit."""

import re
from random import Random

import pytest

import dotlog
from dotlog import syntax as s
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting
from dotlog.frontends.repl.dialogue import Dialogue
from dotlog.languages import open_workspace
from dotlog.languages.dot.notation.trees import rewrite
from dotlog_engine import runs
from support import DOT_CALCULI, SPECS, cases, process, texts


def bare(text):
    """Without type arguments and modules."""

    def change(node):
        match node:
            case s.App(function, s.New() | s.TypeDef() | s.Var("a" | "b" | "c")):
                return rewrite(function, change)
            case s.TypeApp(function, _):
                return rewrite(function, change)
            case s.Get(s.Var(module), label) if re.fullmatch(r"m\d?", module):
                return s.Var(label)

    return str(rewrite(dotlog.parse_term(text), change))


@pytest.mark.slow
def test_the_intended_terms_come_early():
    """The measure `library` asks all 32."""
    queries = [case | {"limit": 10, "timeout": 120} for case in cases("library")[::5]]
    early = 0
    for query, result in zip(queries, dotlog.batch(queries), strict=True):
        found = [bare(answer["text"]) for answer in result["answers"]]
        assert len(set(found)) == 10 and dotlog.verify(result | {"answers": result["answers"][:1]})
        early += query["intended"] in found
    assert early >= len(queries) - 1


@pytest.mark.slow
def test_both_hosts_solve_for_type_arguments(engine):
    queries = [*cases("library")[1::9], *cases("library-holes")[::4], *cases("library-calls")[::3]]
    for result in dotlog.batch([q | {"limit": 1, "timeout": 120} for q in queries], engine=engine):
        assert dotlog.verify(result), result["id"]


BASE = "assume lib: {Box; Pair; Animal; Name}, z: {Cat <: lib.Animal}\n"
ENCODINGS = {
    "several members": (
        "assume swap: all(t: {L; R})\n"
        "  lib.Pair & {L = t.L; R = t.R} -> lib.Pair & {L = t.R; R = t.L}",
        "x: lib.Pair & {L = z.Cat; R = lib.Name} |- ? : lib.Pair & {L = lib.Name; R = z.Cat}",
        "swap x",
    ),
    "bounds": (
        "assume name: all(t: {T <: lib.Animal}) lib.Box & {E <: t.T} -> lib.Name",
        "x: lib.Box & {E <: z.Cat} |- ? : lib.Name",
        "name x",
    ),
    "contravariant": (
        "assume feed: all(t: {T}) lib.Box & {E >: t.T} -> t.T -> lib.Name",
        "x: lib.Box & {E >: lib.Animal}, y: z.Cat |- ? : lib.Name",
        "feed x y",
    ),
    "records": (
        "assume dup: all(t: {T}) t.T -> {l: t.T; r: lib.Box & {E <: t.T}}",
        "x: z.Cat |- ? : lib.Box & {E <: lib.Animal}",
        "(dup x).r",
    ),
    "recursive types": (
        "type Cell[E] = {s => V = E; get: s.V}\nassume cell: all[A] A -> Cell[A]\n"
        "assume read: all[A] Cell[A] -> lib.Box & {E <: A}",
        "x: Cell[z.Cat] |- ? : lib.Box & {E <: z.Cat}",
        "read x",
    ),
    "a module in dot": (
        "calculus dot\n" + BASE + "assume m: {box: all(t: {T}) t.T -> lib.Box & {E = t.T}}",
        "x: z.Cat |- ? : lib.Box & {E = lib.Box & {E = z.Cat}}",
        "box (box x)",
    ),
    "a function to write": (
        "assume map: all[A, B] (A -> B) -> lib.Box & {E <: A} -> lib.Box & {E <: B}",
        "x: lib.Box & {E <: {n: lib.Name}} |- ? : lib.Box & {E <: lib.Name}",
        "map (fun(y: {n: lib.Name}) y.n) x",
    ),
}


@pytest.mark.parametrize("name", ENCODINGS)
def test_other_encodings(name):
    program, query, intended = ENCODINGS[name]
    env = dotlog.Env(timeout=60).load(program if "calculus" in program else BASE + program)
    result = env.ask(query, relevant=True, limit=1)
    assert [bare(text) for text in texts(result)] == [intended] and dotlog.verify(result)


MODULES = """
assume col: {Vec; Opt; Dict; Fut}
type Vec[X] = col.Vec & {Item <: X}
type Opt[X] = col.Opt & {Val <: X}
type Dict[K, V] = col.Dict & {Key = K; Out <: V}
type Fut[X] = col.Fut & {Res = X}
assume v: {each: all[X, Y] (X -> Y) -> Vec[X] -> Vec[Y];
  keep: all[X, Y] (X -> Opt[Y]) -> Vec[X] -> Vec[Y]}
assume d: {get: all[K, V] Dict[K, V] -> K -> Opt[V]}, seq: all[X] Vec[Fut[X]] -> Fut[Vec[X]]
"""


@pytest.mark.parametrize(
    ("goal", "body"),
    [
        ("(A -> Fut[B]) -> Vec[A] -> Fut[Vec[B]]", "seq[B] (v.each[A, Fut[B]] f x)"),
        ("(A -> B) -> Vec[Vec[A]] -> Vec[Vec[B]]", "v.each[Vec[A], Vec[B]] (v.each[A, B] f) x"),
        ("Dict[A, B] -> Vec[A] -> Vec[B]", "v.keep[A, B] (d.get[A, B] x) y"),
    ],
)
def test_a_function_is_passed_under_many_lets(goal, body):
    query = {"program": MODULES, "ask": f"? : all[A, B] {goal}", "relevant": True, "limit": 1}
    (result,) = dotlog.batch([query | {"timeout": 120}])
    assert result["answers"][0]["text"].endswith(body)


CLASSES = """
assume lib: {l => List <: {E};
  map: all[A, B] (A -> B) -> l.List & {E <: A} -> l.List & {E <: B}}
type List[X] = lib.List & {E <: X}
type Seq[X] = mu(s: {E <: X; head: Top -> s.E})
assume nil: all[A] Seq[A], cons: all[A] A -> Seq[A] -> Seq[A]
"""


@pytest.mark.parametrize(
    ("goal", "first"),
    [
        ("(A -> Seq[A]) -> List[List[A]] -> List[List[Seq[A]]]", "(lib.map[A, Seq[A]] f) x"),
        ("A -> Seq[A]", "let r = cons[A] x nil[A] in r"),
    ],
)
def test_classes_with_bounds_and_recursive_types(goal, first):
    query = {"program": CLASSES, "ask": f"? : all[A] {goal}", "relevant": True, "limit": 2}
    (result,) = dotlog.batch([query | {"timeout": 120}])
    best, second = [answer["text"] for answer in result["answers"]]
    assert best.endswith(first) and best.startswith("fun[A] ") and second.startswith("fun[A] ")


def test_a_call_with_a_recursive_result_is_told_to_take_a_name():
    library = "nil: all(a: {T}) mu(s: {E <: a.T; head: s.E})"
    result = dotlog.ask(f"{library} |- nil (new {{T = Top}}) : mu(s: {{E; head: s.E}})", why=True)
    assert "`let r = ... in r`" in result.explanation[-1] and "has a name" in result.notes[0]


def test_an_object_with_any_member_is_an_empty_type():
    library = """assume lib: {Tag; Key}, head: all[A] {tag: lib.Tag; E <: A} -> A
        assume make: lib.Tag -> lib.Tag -> lib.Tag -> lib.Key"""
    query = {"program": library, "ask": "k: lib.Tag |- ? : lib.Key", "relevant": True}
    (result,) = dotlog.batch([query | {"limit": 1, "timeout": 120}])
    assert result["answers"][0]["text"] == "make k k k"


def test_a_hole_may_be_a_type_argument_or_a_value():
    def first(term):
        ask = f"a: {{T}}, x: Vec[Fut[a.T]] |- {term} : Fut[Vec[a.T]]"
        (result,) = dotlog.batch([{"program": MODULES, "ask": ask, "limit": 1, "timeout": 120}])
        assert dotlog.verify(result)
        return result["answers"][0]["text"]

    assert [first("seq ? x"), first("seq[?] x"), first("seq ?")] == [
        "seq a x",
        "seq[a.T] x",
        "seq x",
    ]


def test_an_inferred_type_keeps_the_names_of_its_parameters(cli, tmp_path):
    program = "def two[P, Q](p: P, q: Q): P = p\ndef wait[A](xs: Vec[Fut[A]]) = seq(xs)"
    (file := tmp_path / "names.dot").write_text(MODULES + program)
    assert "def wait: all[A] Vec[Fut[A]] -> Fut[Vec[A]]" in cli("run", str(file)).out


def test_a_hole_inside_a_type_argument():
    program = BASE + "assume id: all(t: {T}) t.T -> t.T"
    query = "x: lib.Box & {E = z.Cat} |- id (new {T = lib.Box & {E = ?}}) x : lib.Box"
    assert dotlog.Env().load(program).ask(query, limit=1).answers[0].fillings == {"1": "z.Cat"}


def test_what_is_no_use():
    env = dotlog.Env(steps=20_000).load("assume t: {A; B}, drop: Top -> t.B")
    assert env.ask("x: t.A |- ? : t.B") and not env.ask("x: t.A |- ? : t.B", relevant=True)
    env = dotlog.Env(steps=20_000).load("assume t: {A; B}, make: all(k: {K}) t.B")
    assert not env.ask("x: {K; v: t.A} |- ? : t.B", relevant=True)
    assert env.ask("x: {K} |- ? : t.B", relevant=True)


def test_terms_from_an_empty_type_come_last():
    program = "assume t: {A; L}, nil: all[E] t.L & {E <: E}, head: all[E] t.L & {E <: E} -> E"
    env = dotlog.Env(timeout=60).load(program + ", f: t.A -> t.A -> t.A")
    found = [bare(text) for text in texts(env.ask("x: t.A |- ? : t.A", relevant=True, limit=4))]
    assert found[:2] == ["x", "f x x"] and not [text for text in found if "head" in text]
    assert bare(texts(env.ask("? : t.A", relevant=True, limit=1))[0]) == "head nil"


def test_relevant_and_using_everywhere(cli, tmp_path):
    query = "t: {A}, x: t.A, y: t.A, f: t.A -> t.A |- ? : t.A"
    lines = [{"ask": query, "limit": 1, "using": ["y", "f"]}, {"ask": query, "relevant": "yes"}]
    used, bad = dotlog.batch(lines)
    assert used["answers"][0]["text"] == "f y" and bad["verdict"] == "error"
    context = "t: {A}, x: t.A, f: t.A -> t.A"
    assert cli("synth", "t.A", "-e", context, "--relevant", "-n", 1).out == "f x\n"
    line = '{"ask": "? : t.A", "relevant": true, "limit": 1}'
    assert process("batch", "-e", context, given=line).json["answers"][0]["text"] == "f x"
    (spec := tmp_path / "s.yaml").write_text(
        f"- {{ask: '{context} |- ? : t.A', relevant: true, limit: 1, expect: yes, answers: [f x]}}"
    )
    assert cli("run", spec).status == 0


def test_the_prompt_falls_back_and_says_so():
    said = []
    dialogue = Dialogue(open_workspace(Setting(), Options()), Options(), said.append, True)
    for line in (
        "t: {A; B}, x: t.A |- ? : t.B -> t.A",
        ":relevant off",
        "t: {A} |- ? : t.A -> t.A",
    ):
        dialogue.take(line)
    said = [line for line in said if line]
    assert "plain list" in said[0] and said[1] == "fun(y: t.B) x"
    assert said[-3:-1] == ["relevant is off", "fun(x: t.A) x"]


def test_answers_use_what_was_asked_and_differ():
    env = dotlog.Env(timeout=60).load((SPECS / "programs/list.dot").read_text())
    found = texts(env.ask("t: {A}, x: t.A |- ? : sci.List & {A <: t.A}", using="x", limit=5))
    assert len(set(found)) == 5 and all("cons t x" in text for text in found)


def generated_goal(random, calculus):
    def made(depth):
        forms = ["s.A", "s.A", "Top", "Bot"]
        compound = [
            "({} -> {})",
            "{{A: {}..{}}}",
            "(all(t: {{A}}) t.A)",
        ]
        if calculus != "dsub":
            compound += ["{{a: {}}}", "({} & {})"]
        form = random.choice(forms + compound if depth else forms)
        return form.format(*[made(depth - 1) for _ in range(form.count("{}"))])

    question = random.choice(["? : {}"] * 4 + ["f ? : {}", "? <: {}", "f : ?", "s.A <: {}"])
    return f"s: {{A}}, f: {made(2)}, g: {made(2)} |- {question.format(made(2))}"


@pytest.mark.slow
@pytest.mark.parametrize("calculus", DOT_CALCULI)
def test_the_deadline_is_looked_at_often_and_texts_differ(monkeypatch, engine, calculus):
    """The clock moves only when it is read, so a phase that never looks would run on and on."""
    looks, gaps, last = [0], [], {}
    check = runs.Budget.check
    # The hosts take the same steps, so the later phases are the same code on both.
    most_looks = 150 if engine == "swi" else 50

    def counted(budget):
        looks[0] += 1
        gaps.append(budget.steps - last.get(budget, budget.steps))
        last[budget] = budget.steps
        if looks[0] > most_looks:
            budget.deadline = 0
        check(budget)

    monkeypatch.setattr(runs.Budget, "check", counted)
    random = Random(calculus)
    goals = [generated_goal(random, calculus) for _ in range(12 if engine == "swi" else 3)]
    for goal in [*goals, "s: {A}, f: all(t: {A}) t.A |- ? : s.A -> Bot"]:
        looks[0] = 0
        result = dotlog.ask(goal, calculus, engine=engine, timeout=600, limit=10**6)
        assert looks[0] <= most_looks + 5, goal
        assert len(set(found := texts(result) if result.answers else [])) == len(found), goal
    assert found and "time limit" in result.reason
    assert max(gaps) <= runs.SLICE_STEPS


def test_writing_a_derivation_counts_as_time(counting_clock):
    doubled = "\n".join(f"type T{n + 1} = {{A = T{n}}}" for n in range(17))
    line = {"program": f"type T0 = Top\n{doubled}", "ask": "T17 & Top <: T17", "timeout": 2}
    written, unwritten = dotlog.batch([line, line | {"derivation": False}])
    assert "too long to write" in written["reason"] and unwritten["verdict"] == "yes"
