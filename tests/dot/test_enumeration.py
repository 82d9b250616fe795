"""Synthesis, the types of a path, and holes, against enumerators that try everything."""

import re
from functools import cache
from itertools import islice, product, starmap, takewhile

import pytest

import dotlog
from dotlog import syntax as s
from dotlog.core.input.text import Text
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.notation.trees import children, rewrite, walk
from support import cases, pigeonhole, texts

PADDING = r"(Top|Bot) &|& (Top|Bot)|Bot ->|: Bot\) |(\S+) & \3"
PADDING += r"|mu\((\w+): (?!.*\4\.)|\{(\w+) => (?!.*\5\.)"


class NormalTerms:
    """All the normal terms of a context, by size, but for those with a part that has no type."""

    def __init__(self, env, variables, annotations, labels):
        self.env, self.variables, self.annotations = env, variables, annotations
        self.labels, self.parameter = labels, f"v{len(variables)}"
        self.neutral, self.under = cache(self._neutral), cache(self._under)
        self.functions = cache(self._functions)

    def _under(self, annotation):
        env = self.env.assume(self.parameter, str(annotation))
        return NormalTerms(env, [*self.variables, self.parameter], self.annotations, self.labels)

    def of_size(self, size):
        yield from self.neutral(size)
        for annotation in self.annotations if size > 1 else ():
            for body in self.under(annotation).of_size(size - 1):
                yield s.Fun(self.parameter, annotation, body)

    def _may_have(self, declared, terms):
        return [term for term in terms if self.env.check(term, declared).verdict != "no"]

    def _functions(self, size):
        return self._may_have(s.All(None, s.Bot(), s.Top()), self.neutral(size))

    def _neutral(self, size):
        if size == 1:
            return list(map(s.Var, self.variables))
        terms = [s.Get(owner, label) for owner in self.neutral(size - 1) for label in self.labels]
        for left in range(1, size - 1):
            terms += starmap(s.App, product(self.functions(left), self.of_size(size - 1 - left)))
        return self._may_have(s.Top(), terms)


def term_size(term):
    if isinstance(term, s.Fun):
        return 1 + term_size(term.body)
    return 1 + sum(map(term_size, children(term)))


def canonical(env, question):
    return Problem(env._workspace.environment.scope, question, (Text(), Text())).claim


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calculus", "context", "goal", "largest"),
    [
        ("dsub", "f: t.A -> t.A, x: t.A", "t.A -> t.A", 6),
        ("dsub", "f: (t.A -> t.B) -> t.A", "t.B -> t.B -> t.A", 6),
        ("dot", "p: {a: t.A; b: t.A -> t.B}, x: t.A", "t.A -> t.B", 5),
        ("pdot", "p: {a: t.A -> {a: t.A; b: t.B}}, q: p.type", "t.A -> t.B", 6),
        ("cdot", "x: t.A, e: {E: t.A..t.B}, f: t.B -> t.A", "t.B", 5),
    ],
)
def test_synthesis_misses_no_normal_inhabitant(calculus, context, goal, largest):
    env = dotlog.Env(f"t: {{A}}, u: {{A}}, {context.replace('t.B', 'u.A')}", calculus, timeout=60)
    goal = dotlog.parse_type(goal.replace("t.B", "u.A"))
    terms = NormalTerms(
        env,
        list(env._workspace.environment.scope)[2:],
        [dotlog.parse_type(f"{v}.A") for v in "tu"],
        "" if calculus == "dsub" else "ab",
    )
    every = [term for size in range(1, largest + 1) for term in terms.of_size(size)]
    wanted = {canonical(env, s.Typing(term, goal)) for term in every if env.check(term, goal)}
    answers = (dotlog.parse_term(answer.text) for answer in islice(env.synth(goal), 60))
    found = list(takewhile(lambda term: term_size(term) <= largest, answers))
    claims = [canonical(env, s.Typing(term, goal)) for term in found]
    assert len(wanted) > 1 and wanted <= set(claims) and len(set(claims)) == len(claims)
    assert [term_size(term) for term in found] == sorted(map(term_size, found))


def all_types(size, variables, calculus):
    if size == 1:
        yield from [s.Top(), s.Bot(), *[s.Select(s.Var(v), "A") for v in variables]]
        yield from [s.Singleton(s.Var(v)) for v in variables if calculus == "pdot"]
        return
    name = f"v{len(variables)}"
    if calculus != "dsub":
        yield from [s.Field("a", inner) for inner in all_types(size - 1, variables, calculus)]
        yield from [
            s.Mu(name, inner) for inner in all_types(size - 1, [*variables, name], calculus)
        ]
    for left in range(1, size - 1):
        for part in all_types(left, variables, calculus):
            for other in all_types(size - 1 - left, variables, calculus):
                yield s.Member("A", part, other)
                if calculus != "dsub":
                    yield s.And(part, other)
            yield from [
                s.All(name, part, body)
                for body in all_types(size - 1 - left, [*variables, name], calculus)
            ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calculus", "context", "query"),
    [
        ("dsub", "y: {A >: {A}}, x: {A: y.A..y.A}", "x : ?"),
        ("dot", "x: {s => A >: {a: Top}; a: s.A}", "x : ?"),
        ("pdot", "y: {A; a: Top}, x: y.type", "x : ?"),
        ("pdot", "x: {A: {a: Bot}..{a: Top}}", "x.A <: ?"),
        ("dot", "x: {A: {a: Bot}..{a: Top}}", "? <: x.A"),
    ],
)
def test_every_derivable_type_comes(calculus, context, query):
    env, question = dotlog.Env(context, calculus, timeout=60), dotlog.parse_query(query).question

    def filled(tree):
        return rewrite(question, lambda part: tree if isinstance(part, s.Hole) else None)

    every = [
        filled(tree)
        for size in (1, 2, 3)
        for tree in all_types(size, list(env._workspace.environment.scope), calculus)
    ]
    missing = {canonical(env, candidate) for candidate in every if env.ask(candidate)}
    if isinstance(question, s.Typing):
        missing -= {
            canonical(env, candidate) for candidate in every if re.search(PADDING, str(candidate))
        }
    assert len(missing) > 2
    seen = set()
    for answer in islice(env.answers(query), 600):
        seen.add(claim := canonical(env, filled(dotlog.parse_type(answer.text))))
        missing.discard(claim)
        if not missing:
            break
    assert not missing


@pytest.mark.slow
@pytest.mark.parametrize(
    "case", [c for c in cases("inhabit-dependent") if c["expect"] == "yes"], ids=lambda c: c["id"]
)
def test_answers_check_as_printed(case):
    query = dotlog.parse_query(case["ask"])
    env = dotlog.Env(calculus=case["calculus"]).load(case.get("program", "")).assume(query.context)
    answers = texts(env.ask(query.question, limit=4))
    assert answers and len(set(answers)) == len(answers)
    assert all(env.check(answer, query.question.type) for answer in answers)


def test_the_basis_comes_first_and_is_marked():
    answers = dotlog.ask("k: {K <: {h: Top}}, x: k.K & {A} |- x : ?", limit=8).answers
    assert (
        [a.text for a in answers if a.basis]
        == ["k.K & {A}", "k.K", "{A}", "{h: Top}"]
        == [a.text for a in answers[:4]]
    )
    assert len({a.text for a in answers}) == 8


def test_complete_only_when_nothing_is_left():
    env = dotlog.Env("t: {A}")
    assert [env.ask("? : t.A -> t.A -> t.A", limit=n).complete for n in (1, 2, 3)] == [
        False,
        True,
        True,
    ]
    cut = env.ask("f: t.A -> t.A, x: t.A |- ? : t.A", limit=1000, steps=600)
    assert cut.verdict == "yes" and not cut.complete and "--steps" in cut.reason


def test_loops_and_using():
    env = dotlog.Env("t: {A; B}, x: t.A, y: t.A, f: t.A -> t.A")
    assert env.ask("? : t.B").verdict == "no"
    assert dotlog.verify(env.ask("? : t.B", allow_loops=True, limit=1))
    assert texts(env.ask("? : t.A", using=["x", "f"], limit=2)) == ["f x", "f (f x)"]


def test_a_match_uses_what_it_reconstructs():
    classes = "g: {g => Expr <: {E}; Lit <: g.Expr & {E = t.A; value: t.A}}"
    found = dotlog.ask(
        f"t: {{A; B}}, {classes}, e: g.Expr & {{E = t.B}}, z: t.B |- ? : t.B", "cdot", limit=4
    )
    assert "case e of y: g.Lit => y.value else => z" in texts(found)


def test_a_proof_that_is_exponential_as_a_tree_shares_its_calls():
    steps = ", ".join(f"f{i}: t.P{i + 1} -> t.P{i + 1} -> t.P{i}" for i in range(40))
    atoms = "; ".join(f"P{i}" for i in range(41))
    assert dotlog.verify(
        dotlog.ask(f"t: {{{atoms}}}, x: t.P40, {steps} |- ? : t.P0", limit=1, timeout=120)
    )
    assert dotlog.ask(pigeonhole(2), limit=1, timeout=120).verdict == "no"


def test_holes(engine):
    env = dotlog.Env(
        "t: {A; B}, x: {A: t.A..t.B}, f: t.A -> t.A -> t.B, a: t.A, b: t.A", engine=engine
    )
    bounds = env.ask("x : {A: ?lo..?hi}", limit=6)
    assert bounds.answers[0].fillings == {"lo": "t.A", "hi": "t.B"} and dotlog.verify(bounds)
    alike = env.ask("f ?v ?v : t.B", limit=3)
    assert {"f a a", "f b b"} <= set(texts(alike)) and dotlog.verify(alike)
    assert env.ask("fun(y: ?T) ?body : t.B -> t.B", limit=1).answers[0].fillings == {
        "T": "t.B",
        "body": "y",
    }
    assert dotlog.verify(env.ask("? =:= t.A", limit=2))


def test_a_hole_in_an_object_does_not_loop():
    query = "t: {A}, x: t.A |- new(s: {a: t.A}) {a = ?} : Top"
    for answer in dotlog.ask(query, "dot").answers:
        assert s.Var("s") not in walk(dotlog.parse_term(answer.fillings["1"]))
    assert "s.a" in [
        answer.fillings["1"] for answer in dotlog.ask(query, "dot", allow_loops=True).answers
    ]


def test_members(cli):
    context = "k: {K}, y: {s => A <: k.K; A <: Top; A >: k.K & k.type; a: s.A}, x: y.type"
    rows = [
        row.split(None, 2) for row in cli("types", "x", "--members", "-e", context).out.splitlines()
    ]
    assert rows == [
        ["type", "A", ">: k.K & k.type  <: k.K"],
        ["field", "a", ": y.A"],
        ["alias", "y"],
    ]
    assert dotlog.verify(cli("types", "x", "--members", "-e", context, "--json").json)


def test_bounds(cli):
    context = "t: {S; T; U}, y: {A: {a: t.S}..{a: t.T}}"
    assert "t.S <: t.T" in cli("ask", "--bounds", "-c", "cdot", context).out
    assert "t.S <: t.T" not in cli("ask", "--bounds", context).out
    assert dotlog.verify(cli("ask", "--bounds", "-c", "cdot", "--json", f"{context} |-").json)


def test_types_that_tell_nothing_come_last():
    found = texts(dotlog.ask("x: {A <: {a: Top}; a: Top} |- x : ?", limit=30, timeout=60))
    padded = [bool(re.search(PADDING, text)) for text in found]
    assert padded == sorted(padded) and 4 < padded.count(False) < 30
    assert "Top & Top" in texts(dotlog.ask("x: Top |- x : ?", limit=10))
