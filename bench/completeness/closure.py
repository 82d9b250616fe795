"""Instances of each rule whose premises the context makes true, by roundabout ways.

Wherever the premises get `yes`, the conclusion must not get `no`.
"""

from __future__ import annotations

import re
from collections import Counter
from random import Random
from typing import NamedTuple

import dotlog

_STEPS = 20_000

# S, T, U and V stand for types. A premise after `!` is not assumed, and one after `?` not asked.
_CORE = {
    "Var": ["x : S", "x : S"],
    "All-I": ["x : T", "fun(z: S) x : S -> T"],
    "All-E": ["x : S -> T", "y : S", "x y : T"],
    "Let": ["x : S", "S <: T", "let z = x in z : T"],
    "Sub": ["x : S", "S <: T", "x : T"],
    "Top": ["S <: Top"],
    "Bot": ["Bot <: S"],
    "Refl": ["S <: S"],
    "Trans": ["S <: T", "T <: U", "S <: U"],
    "Typ-<:-Typ": ["U <: S", "T <: V", "{A: S..T} <: {A: U..V}"],
    "<:-Sel": ["x : {A: S..T}", "S <: x.A"],
    "Sel-<:": ["x : {A: S..T}", "x.A <: T"],
    "All-<:-All": ["U <: S", "T <: V", "S -> T <: U -> V"],
}
_OBJECTS = {
    "{}-I": ["S <: T", "let o = new {A = S} in o : {A: S..T}"],
    "Fld-E": ["x : {a: S}", "x.a : S"],
    "Rec-I": ["x : {A: S..T} & {a: S}", "x : mu(s: {a: s.A})"],
    "Rec-E": ["x : mu(s: {A <: S} & {a: s.A})", "x : {a: x.A}"],
    "And-I": ["x : S", "x : T", "x : S & T"],
    "And1-<:": ["S & T <: S"],
    "And2-<:": ["S & T <: T"],
    "<:-And": ["S <: T", "S <: U", "S <: T & U"],
    "Fld-<:-Fld": ["S <: T", "{a: S} <: {a: T}"],
    "Def-Typ": ["new {A = S} : mu(s: {A = S})"],
    "AndDef-I": ["S <: U", "let o = new {A = S; B = T} in o : {A <: U} & {B = T}"],
}
_PATHS = {
    "Fld-I": ["x : {a: S}", "S <: T", "!x.a : T", "x : {a: T}"],
    "Sngl-Trans": ["y : S", "x : y.type", "x : S"],
    "Sngl-E": ["y : {a: S}", "x : y.type", "x.a : y.a.type"],
    "Sngl-pq-<:": ["y : S", "x : y.type", "x.A -> T <: y.A -> T"],
    "Sngl-qp-<:": ["y : S", "x : y.type", "{a: y.A} & T <: {a: x.A} & T"],
    "Def-All": ["x : T", "new {a: S -> T = fun(z: S) x} : mu(s: {a: S -> T})"],
    "Def-New": ["let o = new {a = new {A = S}} in o : {a: {A = S}}"],
    "Def-Path": ["x : S", "new {a = x} : mu(s: {a: x.type})"],
}
_CASES = {
    "Sngl-Self": ["x : S", "x : x.type"],
    "Case": ["x : S", "y : T", "case x of z: t.A => y else y : T"],
    "Fld-<:-Fld-Inv": ["{a: S} & {b: U} <: {a: T}", "S <: T"],
    "Typ-<:-Typ-Inv1": ["{A: S..T} <: {A: U..V}", "U <: S"],
    "Typ-<:-Typ-Inv2": ["{A: S..T} & {a: S} <: {A: U..V}", "T <: V"],
}
_RECORDS = {
    "T-Var": ["x : S", "x : S"],
    "T-Field": ["x : {val a: S}", "x.a : S"],
    "T-Sub": ["x : S", "?S <: T", "!x : e1.E", "!e1.E <: T", "x : T"],
    "T-Let": ["x : S", "y : T", "let z: S = x in y : T"],
    "T-New": ["x : S", "new {val a = x} : {val a: S}"],
    "Sub-Path": ["t.A <: t.A"],
    "Sub-Type-LU-L": ["x : {type A = S..T}", "!T <: T", "x.A <: T"],
    "Sub-Type-U": ["x : {type A <: T}", "!T <: T", "x.A <: T"],
    "Sub-Type-LU-R": ["x : {type A = S..T}", "!S <: S", "S <: x.A"],
    "Sub-Record": ["!S <: S", "{val a: S; val b: T} <: {val a: S}"],
}
SCHEMES = {
    "dsub": _CORE | {"Typ-I": ["{A = S} : {A: S..S}"]},
    "dot": _CORE | _OBJECTS | {"Def-Trm": ["x : S", "new {a: S = x} : mu(s: {a: S})"]},
    "pdot": _CORE | _OBJECTS | _PATHS,
    "cdot": _CORE | _OBJECTS | _PATHS | _CASES,
    "pidot": _RECORDS,
}

# Types that make L <: R true, and types whose member E is below L.
_BOUNDS = {
    "dsub": ["{E: L..R}", "{E: L..R}"],
    "dot": ["{E >: L} & {E <: R}", "{s => E: L..s.F; F <: R}"],
    "pdot": ["{a: {E: L..R}}"],
    "cdot": [
        "{E: {a: L}..{a: R}}",
        "{E: {B >: R}..{B >: L}}",
        "{E: {a: L} & {a: {c: Top}}..{a: R}}",
        "{E: {B >: R & {c: Top}} & {B >: R & {d: Top}}..{B >: L}}",
        "{E: {B >: {a: R; c: Top}} & {B >: {a: R; d: Top}}..{B >: {a: L}}}",
    ],
    "pidot": ["{type E = L..R}"],
}
_HOLDERS = {"dsub": ["{E <: L}"], "dot": ["{E <: L} & {F}"], "pidot": ["{type E <: L}"]}
_FORMS = {
    "dsub": ["Top", "Bot", "t.A", "u.A", "{A: X..Y}", "{A <: X}", "X -> Y"],
    "dot": ["{a: X}", "{b: X}", "X & Y", "{A >: X}", "mu(s: {a: X})"],
    "pdot": ["t.type"],
    "pidot": ["{}", "t.A", "u.A", "{val a: X}", "{val b: X}", "{type A <: X}", "{type A = X..Y}"],
}


class Instance(NamedTuple):
    context: str
    premises: list[str]
    conclusion: str


def _offered(table: dict[str, list[str]], calculus: str) -> list[str]:
    order = ["dsub", "dot", "pdot", "cdot"]
    within = order[: order.index(calculus) + 1] if calculus in order else [calculus]
    return [entry for name in within for entry in table.get(name, [])]


def _put(scheme: str, types: dict[str, str]) -> str:
    return re.sub(rf"\b[{''.join(types)}]\b", lambda found: f"({types[found[0]]})", scheme)


def _type(random: Random, calculus: str, depth: int) -> str:
    forms = [form for form in _offered(_FORMS, calculus) if depth or "X" not in form]
    form = random.choice(forms)
    return _put(form, {n: _type(random, calculus, depth - 1) for n in "XY"}) if depth else form


def instance(random: Random, calculus: str, rule: str) -> Instance:
    types = {name: _type(random, calculus, random.randrange(3)) for name in "STUV"}
    *premises, conclusion = SCHEMES[calculus][rule]
    abstract = "{type A <: {}}" if calculus == "pidot" else "{A}"
    context = [f"t: {abstract}", f"u: {abstract}"]
    held: dict[str, str] = {}
    assumed = [premise for premise in premises if not premise.startswith("!")]
    for number, premise in enumerate(assumed):
        if premise[:4] in ("x : ", "y : "):
            earlier = f"{held[premise[0]]} & " if premise[0] in held else ""
            held[premise[0]] = f"{earlier}({_put(premise[4:], types)})"
        else:
            lower, upper = (_put(side, types) for side in premise.lstrip("?").split(" <: "))
            way = random.choice(_offered(_BOUNDS, calculus))
            context.append(f"e{number}: {_put(way, {'L': lower, 'R': upper})}")
    for name, declared in held.items():
        if random.random() < 0.5:
            way = random.choice(_offered(_HOLDERS, calculus))
            context.append(f"w{name}: {_put(way, {'L': declared})}")
            declared = f"w{name}.E"
        context.append(f"{name}: {declared}")
    stated = [
        _put(premise.lstrip("!"), types) for premise in premises if not premise.startswith("?")
    ]
    return Instance(", ".join(context), stated, _put(conclusion, types))


def outcomes(calculus: str, rule: str, seeds: range) -> tuple[Counter[str], list[Instance]]:
    """The verdicts of the conclusions whose premises got `yes`, and the instances refused."""
    counts: Counter[str] = Counter()
    refused = []
    for seed in seeds:
        case = instance(Random(f"{rule} {seed}"), calculus, rule)
        env = dotlog.Env(case.context, calculus, steps=_STEPS, timeout=600)
        if all(env.ask(premise).verdict == "yes" for premise in case.premises):
            counts[verdict := env.ask(case.conclusion).verdict] += 1
            refused += [case] if verdict == "no" else []
    return counts, refused
