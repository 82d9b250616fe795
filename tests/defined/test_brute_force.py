"""Random substructural calculi, each written twice: as a rule file, and as a brute-force checker.

The checker shares nothing with the engine. A context is a tuple of names with their types.
"""

import itertools
import random
from functools import cache

import pytest

import dotlog

GRAMMAR = """:- calculus(random).
type(a)           --> "A".
type(b)           --> "B".
type(pair(S, T))  --> "[", type(S), "*", type(T), "]".
type(arrow(S, T)) --> "[", type(S), "->", type(T), "]".
term(X)           --> variable(X).
term(pair(E, F))  --> "<", term(E), ",", term(F), ">".
term(app(E, F))   --> "{", term(E), term(F), "}".
term(fun(T, E))   --> "fun", binder(X, term), ":", type(T), ".", term(X^E).
entry(has(T))     --> binder(_, term), ":", type(T).
judgement(E : T)  --> term(E), ":", type(T).

interleaved(G, G, G) :- empty(G).
interleaved(G, L, R) :- extend(G0, B, X, G), interleaved(G0, L0, R), extend(L0, B, X, L).
interleaved(G, L, R) :- extend(G0, B, X, G), interleaved(G0, L, R0), extend(R0, B, X, R).
covered(G, G, G) :- empty(G).
covered(G, L, R) :- extend(G0, B, X, G), covered(G0, L0, R), extend(L0, B, X, L).
covered(G, L, R) :- extend(G0, B, X, G), covered(G0, L, R0), extend(R0, B, X, R).
covered(G, L, R) :- extend(G0, B, X, G), covered(G0, L0, R0), extend(L0, B, X, L),
    extend(R0, B, X, R).
ordered(G, G, R) :- empty(R).
ordered(G, L, R) :- extend(G0, B, X, G), ordered(G0, L, R0), extend(R0, B, X, R).
reversed(G, L, R) :- ordered(G, R, L).
shared(G, G, G).
"""


def chosen(context, sides, letters):
    return tuple(entry for entry, side in zip(context, sides, strict=True) if side in letters)


def dealt(context, letters):
    every = itertools.product(letters, repeat=len(context))
    return [(chosen(context, sides, "lb"), chosen(context, sides, "rb")) for sides in every]


def cuts(context):
    return [(context[:at], context[at:]) for at in range(len(context) + 1)]


SPLITS = {
    "interleaved": lambda context: dealt(context, "lr"),
    "covered": lambda context: dealt(context, "lrb"),
    "ordered": cuts,
    "reversed": lambda context: [(right, left) for left, right in cuts(context)],
    "shared": lambda context: [(context, context)],
}
# The body of Var, and the entries that it can see.
LOOKUPS = {
    "empty(G0), extend(G0, has(T), X, G)": lambda context: context if len(context) == 1 else (),
    "extend(_, has(T), X, G)": lambda context: context[-1:],
    "empty(G0), around(G, G0, X, has(T), _)": lambda context: context[:1],
    "binds(G, X, has(T))": lambda context: context,
}
# How Fun makes G1, and the parts of G between which its variable may stand.
INSERTIONS = {
    "extend(G, has(S), X, G1)": lambda context: cuts(context)[-1:],
    "empty(G0), joined(G0, Rest, G), around(G1, G0, X, has(S), Rest)": lambda c: cuts(c)[:1],
    "joined(G0, Rest, G), around(G1, G0, X, has(S), Rest)": cuts,
}
# How a structural rule makes G1, and the same in Python.
STRUCTURAL = {
    "extend(G0, A, X, H), extend(H, B, Y, G), extend(G0, B, Y, H1), extend(H1, A, X, G1)": (
        lambda context: [context[:-2] + context[:-3:-1]]
    ),
    "around(G, G0, X, A, [Y-B|Rest]), around(G1, G0, Y, B, [X-A|Rest])": lambda context: [
        (*before, after[1], after[0], *after[2:]) for before, after in cuts(context)[:-2]
    ],
    "empty(G0), around(G, G0, X, A, Rest), joined(G0, Rest, H), extend(H, A, X, G1)": (
        lambda context: [context[1:] + context[:1]]
    ),
    "extend(G1, _, _, G)": lambda context: [context[:-1]],
    "around(G, G0, _, has(a), Rest), joined(G0, Rest, G1)": lambda context: [
        before + after[1:] for before, after in cuts(context)[:-1] if after[0][1] == "A"
    ],
}


class Calculus:
    def __init__(self, draw):
        self.lookup, self.insertion = draw.choice([*LOOKUPS]), draw.choice([*INSERTIONS])
        self.pair_split, self.app_split = draw.choices([*SPLITS], k=2)
        self.structural = draw.sample([*STRUCTURAL], draw.randrange(3))
        self.types, self.reached = cache(self._types), cache(self._reached)
        self.by_syntax = cache(lambda context, term: set(self._by_syntax(context, term)))

    def text(self):
        rules = [
            f"'Var' @ G |- X : T :- {self.lookup}.",
            f"'Pair' @ G |- pair(E, F) : pair(S, T) :- {self.pair_split}(G, L, R),"
            " L |- E : S, R |- F : T.",
            f"'App' @ G |- app(E, F) : T :- {self.app_split}(G, L, R),"
            " L |- E : arrow(S, T), R |- F : S.",
            f"'Fun' @ G |- fun(S, X^E) : arrow(S, T) :- {self.insertion}, G1 |- E : T.",
        ]
        for number, body in enumerate(self.structural):
            rules.append(f"'Structural-{number}' @ G |- E : T :- {body}, G1 |- E : T.")
        return GRAMMAR + "\n".join(rules)

    def _reached(self, context):
        reached = [context]
        for known in reached:
            nearby = [other for rule in self.structural for other in STRUCTURAL[rule](known)]
            reached += [other for other in dict.fromkeys(nearby) if other not in reached]
        return reached

    def _types(self, context, term):
        return {found for known in self.reached(context) for found in self.by_syntax(known, term)}

    def _by_syntax(self, context, term):
        match term:
            case ("fun", name, taken, body):
                for before, after in INSERTIONS[self.insertion](context):
                    inner = (*before, (name, taken), *after)
                    yield from [("->", taken, result) for result in self.types(inner, body)]
            case ("pair", first, second):
                for pair in self._both(self.pair_split, context, first, second):
                    yield ("*", *pair)
            case ("app", function, argument):
                for arrow, given in self._both(self.app_split, context, function, argument):
                    if arrow[:2] == ("->", given):
                        yield arrow[2]
            case _:
                yield from [found for name, found in LOOKUPS[self.lookup](context) if name == term]

    def _both(self, split, context, first, second):
        for left, right in SPLITS[split](context):
            yield from itertools.product(self.types(left, first), self.types(right, second))


def written(node):
    match node:
        case ("fun", name, taken, body):
            return f"(fun {name} : {written(taken)} . {written(body)})"
        case ("pair", first, second):
            return f"<{written(first)}, {written(second)}>"
        case ("app", function, argument):
            return f"{{{written(function)} {written(argument)}}}"
        case (sign, left, right):
            return f"[{written(left)} {sign} {written(right)}]"
    return node


TYPES = ["A", "B", ("->", "A", "B")]


def terms(names, size):
    """All those with this many nodes."""
    if size == 1:
        yield from names
        return
    bound = f"v{len(names)}"
    for body in terms((*names, bound), size - 1):
        yield from [("fun", bound, taken, body) for taken in TYPES[::2]]
    for first in range(1, size - 1):
        for parts in itertools.product(terms(names, first), terms(names, size - 1 - first)):
            yield from [("pair", *parts), ("app", *parts)]


def is_shallow(term):
    """Each binder multiplies the contexts that the structural rules reach."""
    return str(term).count("fun") < 2


def questions(calculus, draw):
    """Batch lines, each with the texts of the answers that it has, or whether it holds."""
    for length in (1, 2, 2, 3):
        context = tuple((name, draw.choice(TYPES)) for name in "xyz"[:length])
        opening = ", ".join(f"{name}: {written(found)}" for name, found in context) + " |- "
        names = tuple("xyz"[:length])
        small = [term for size in (1, 2, 3) for term in terms(names, size)]
        larger = [term for size in (4, 5) for term in terms(names, size) if is_shallow(term)]
        tried = [*small, *draw.sample(larger, min(60, len(larger)))]
        typed = [term for term in tried if calculus.types(context, term)]
        for term in [*draw.sample(typed, min(3, len(typed))), *draw.choices(small, k=3)]:
            types = calculus.types(context, term)
            yield f"{opening}{written(term)} : ?", {written(found) for found in types}
            asked = min(types or TYPES, key=str)
            yield f"{opening}{written(term)} : {written(asked)}", bool(types)
        for term in typed[:1]:
            yield f"{opening}? : {written(min(calculus.types(context, term), key=str))}", True


@pytest.mark.parametrize(
    "seed", [0, *[pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3, 4)]]
)
def test_brute_force_contradicts_no_verdict(seed, tmp_path):
    calculus = Calculus(draw := random.Random(seed))
    (path := tmp_path / "random.pl").write_text(calculus.text())
    asked = list(questions(calculus, draw))
    lines = [{"ask": ask, "limit": 2 if ask.endswith("?") else 1} for ask, _ in asked]
    results = dotlog.batch(lines, calculus=path, steps=20_000)
    decided = 0
    for (ask, expected), result in zip(asked, results, strict=True):
        if result["verdict"] != "unknown":
            decided += 1
            assert result["verdict"] == ("yes" if expected else "no"), (ask, calculus.text())
        if isinstance(expected, set):
            found = {answer["text"].replace(" ", "") for answer in result.get("answers", [])}
            wanted = {text.replace(" ", "") for text in expected}
            assert found == wanted if result.get("complete") else found <= wanted, ask
    assert decided >= max(20, 0.9 * len(asked))
