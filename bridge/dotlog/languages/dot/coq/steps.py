"""Proves one step of a derivation: which lemma of derived_rules/ it is, and with what arguments."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dotlog.languages.dot.coq.notation import listed, refusal
from dotlog.languages.dot.environments.core import is_path
from dotlog.languages.dot.environments.scope import context_length
from dotlog_engine.terms import Term, elements, make

if TYPE_CHECKING:
    from dotlog.languages.dot.coq.replay import Replay

Label = tuple[bool, str]


def _fields(path: Term) -> tuple[Term, list[str]]:
    """Its root, and its fields, last first."""
    names = []
    while path.functor == "get":
        path, name = path.args
        names.append(name)
    return path, names


def _labels(core: Term) -> list[Label]:
    """Of a record from left to right, and of definitions from right to left."""
    if core.functor in ("and", "def_and"):
        left, right = map(_labels, core.args)
        return left + right if core.functor == "and" else right + left
    return [] if core.functor == "mu" else [(core.functor.endswith("typ"), core.args[0])]


def _route_to_change(before: Term, after: Term) -> tuple[list[bool], Term]:
    route = []
    while before.functor not in ("sel", "single"):
        pairs = list(zip(before.args, after.args, strict=True))
        if before.functor in ("fld", "typ"):
            del pairs[0]  # The labels.
        position = next(n for n, (old, new) in enumerate(pairs) if old != new)
        route.append(position == 0)
        before, after = pairs[position]
    return route, before.args[0]


def _conjuncts(core: Term, route: tuple[bool, ...] = ()) -> list[tuple[tuple[bool, ...], Term]]:
    if core.functor != "and":
        return [(route, core)]
    return _conjuncts(core.args[0], (*route, True)) + _conjuncts(core.args[1], (*route, False))


def _booleans(route: list[bool] | tuple[bool, ...]) -> str:
    return listed([str(turn).lower() for turn in route])


def older_names(by: int) -> str:
    """Those of a context that is shorter by so many."""
    return f"(up {by} e)" if by else "e"


class Step:
    def __init__(self, replay: Replay, step: Term) -> None:
        self.replay, (self.rule, self.context, self.claim, listed_premises) = replay, step.args
        self.premises = list(elements(listed_premises))
        self.claims = [premise.args[2].args for premise in self.premises]
        self.length = context_length(self.context)
        self.write = replay.notation(self.length)
        self.bindings = replay.bindings(self.context)

    def judgement(self) -> str:
        write, sides = self.write, self.claim.args
        if self.claim.functor == "<:":
            return f"Sub {self.bindings} {write.type(sides[0])} {write.type(sides[1])}"
        if self.claim.functor == ":":
            return f"Typ {self.bindings} {write.term(sides[0])} {write.type(sides[1])}"
        if sides[1].functor == "def_and":
            return f"Defs {self._owner()} {write.definitions(sides[1])} {write.type(sides[2])}"
        return f"Def {self._owner()} {write.definition(sides[1])} {write.declaration(sides[2])}"

    def _owner(self) -> str:
        """The bindings, and in a calculus with paths that of the object being defined."""
        if not self.write.has_paths:
            return self.bindings
        root, names = _fields(self.claim.args[0])
        return f"{self.bindings} {self.write.variable(root.args[0])} {self._field_list(names)}"

    def _field_list(self, names: list[str]) -> str:
        return listed([self.write.label(False, name) for name in names])

    def _subject(self, path: Term) -> str:
        return self.write.path(path) if self.write.has_paths else self.write.variable(path.args[0])

    def _premise(self, number: int, binds: str | None = None, as_list: bool = False) -> str:
        """`binds` is the type of the variable `z` that the rule puts around it."""
        premise = self.premises[number]
        claim, bound = premise.args[2], 1 if binds else 0
        missing = self.length + bound - context_length(premise.args[1])
        names = "(push z e)" if binds and not missing else older_names(missing - bound)
        text = f"({self.replay.step(premise)} {names})"
        owner = " _ _" if self.write.has_paths and claim.functor == "defines" else ""
        is_list = claim.functor == "defines" and claim.args[1].functor == "def_and"
        if missing:
            kind = {"<:": "sub", ":": "typ"}.get(claim.functor, "defs" if is_list else "def")
            bindings = f"(cons (z, {binds}) {self.bindings})" if binds else self.bindings
            text = f"({kind}_weaken {missing} {bindings}{owner} _ _ {text})"
        text = f"(r_one _{owner} _ _ {text})" if as_list and not is_list else text
        return f"(fun z => {text})" if binds else text

    def _distinct(self, core: Term, of: str) -> str:
        numbers = listed([str(self.replay.labels[label]) for label in _labels(core)])
        return f"(picked _ differ {numbers} {of} eq_refl eq_refl)"

    def proof(self) -> str:
        form = self.claim.functor
        parts = {"<:": self._subtyping, ":": self._typing, "defines": self._defining}[form]()
        if parts is None:
            raise refusal(
                f"the rule {self.rule}, which the development of {self.replay.calculus} lacks"
            )
        name, *arguments = parts
        return " ".join([name, self._owner() if form == "defines" else self.bindings, *arguments])

    def _all(self) -> list[str]:
        return [self._premise(number) for number in range(len(self.premises))]

    def _subtyping(self) -> list[str] | None:
        (left, right), write, claims, t = self.claim.args, self.write, self.claims, self.write.type
        match self.rule:
            case "Top" | "Refl":
                return [f"r_{self.rule.lower()}", t(left)]
            case "Bot":
                return ["r_bot", t(right)]
            case "Trans":
                return ["r_trans", t(left), t(claims[0][1]), t(right), *self._all()]
            case "And1-<:" | "And2-<:":
                return [f"r_and{self.rule[3]}", *map(t, left.args)]
            case "<:-And":
                return ["r_and", t(left), *map(t, right.args), *self._all()]
            case "Fld-<:-Fld" | "Typ-<:-Typ":
                label = write.label(left.functor == "typ", left.args[0])
                return [
                    f"r_{left.functor}",
                    label,
                    *map(t, left.args[1:] + right.args[1:]),
                    *self._all(),
                ]
            case "<:-Sel" | "Sel-<:":
                path, (name, *sides) = claims[0][0], claims[0][1].args
                rule = "r_sel_lower" if self.rule == "<:-Sel" else "r_sel_upper"
                return [
                    rule,
                    self._subject(path),
                    write.label(True, name),
                    *map(t, sides),
                    *self._all(),
                ]
            case "All-<:-All":
                return [
                    "r_all",
                    *map(t, left.args + right.args),
                    self._premise(0),
                    self._premise(1, t(right.args[0])),
                ]
            case "Sngl-pq-<:" | "Sngl-qp-<:":
                return self._replacement()
            case "All-<:-All-Inv" if self.replay.calculus == "cdot":
                return ["r_all_inv", *map(t, claims[0][0].args + claims[0][1].args), *self._all()]
            case "Fld-<:-Fld-Inv" | "Typ-<:-Typ-Inv1" | "Typ-<:-Typ-Inv2":
                record, wanted = claims[0]
                route, member = next(
                    conjunct
                    for conjunct in _conjuncts(record)
                    if _labels(conjunct[1]) == _labels(wanted)
                )
                rule = f"r_{wanted.functor}_inv{self.rule[-1].strip('v')}"
                label, sides = (
                    write.label(wanted.functor == "typ", wanted.args[0]),
                    member.args[1:] + wanted.args[1:],
                )
                distinct = self._distinct(record, f"(record_labels {t(record)})")
                return [
                    rule,
                    t(record),
                    _booleans(route),
                    label,
                    *map(t, sides),
                    "eq_refl",
                    distinct,
                    "eq_refl",
                    *self._all(),
                ]
        return None

    def _replacement(self) -> list[str]:
        (left, right), write = self.claim.args, self.write
        if left == right:
            return ["r_refl", write.type(left)]
        paths = self.claims[0][0], self.claims[1][0]
        route, changed = _route_to_change(left, right)
        prefix = paths[1] if self.rule == "Sngl-qp-<:" else paths[0]
        suffix, prefix_fields = _fields(changed)[1], _fields(prefix)[1]
        fields = self._field_list(suffix[: len(suffix) - len(prefix_fields)])
        given = [*map(write.path, paths), write.type(self.claims[1][1]), _booleans(route), fields]
        return [f"r_sngl_{self.rule[5:7]}", *given, write.type(left), *self._all()]

    def _typing(self) -> list[str] | None:
        (term, declared), write, claims, t = (
            self.claim.args,
            self.write,
            self.claims,
            self.write.type,
        )
        subject = (
            self._subject(term)
            if is_path(term) and (write.has_paths or term.functor == "var")
            else ""
        )
        match self.rule:
            case "Var":
                index = self.length - context_length(term.args[0])
                return ["r_var", str(index), write.variable(term.args[0]), t(declared), "eq_refl"]
            case "Sub":
                return ["r_sub", write.term(term), t(claims[0][1]), t(declared), *self._all()]
            case "All-I":
                return [
                    "r_all_i",
                    t(term.args[0]),
                    write.term(term.args[1]),
                    t(declared.args[1]),
                    self._premise(0, t(term.args[0])),
                ]
            case "All-E":
                return [
                    "r_all_e",
                    *map(self._subject, term.args),
                    *map(t, claims[0][1].args),
                    *self._all(),
                ]
            case "Let":
                bound = t(claims[0][1])
                return [
                    "r_let",
                    *map(write.term, term.args),
                    bound,
                    t(declared),
                    self._premise(0),
                    self._premise(1, bound),
                ]
            case "{}-I":
                return self._object(term)
            case "Fld-E":
                return [
                    "r_fld_e",
                    self._subject(term.args[0]),
                    write.label(False, term.args[1]),
                    t(declared),
                    *self._all(),
                ]
            case "Fld-I":
                return [
                    "r_fld_i",
                    subject,
                    write.label(False, declared.args[0]),
                    t(declared.args[1]),
                    *self._all(),
                ]
            case "Rec-I" | "Rec-E":
                body = (declared if self.rule == "Rec-I" else claims[0][1]).args[0]
                return [f"r_rec_{self.rule[-1].lower()}", subject, t(body), *self._all()]
            case "And-I":
                return ["r_and_i", subject, *map(t, declared.args), *self._all()]
            case "Sngl-Trans":
                return [
                    "r_sngl_trans",
                    subject,
                    write.path(claims[1][0]),
                    t(declared),
                    *self._all(),
                ]
            case "Sngl-E":
                paths = map(write.path, (term.args[0], claims[0][1].args[0]))
                return [
                    "r_sngl_e",
                    *paths,
                    write.label(False, term.args[1]),
                    t(claims[1][1]),
                    *self._all(),
                ]
            case "Sngl-Self":
                return ["r_sngl_self", subject, t(claims[0][1]), *self._all()]
            case "Case":
                path, pattern, *branches = term.args
                given = [
                    write.path(path),
                    write.tag(pattern),
                    *map(write.term, branches),
                    t(claims[0][1]),
                    t(claims[1][1]),
                    t(declared),
                ]
                matched = t(make("and", make("single", path), pattern))
                return [
                    "r_case",
                    *given,
                    self._premise(0),
                    self._premise(1),
                    self._premise(2, matched),
                    self._premise(3),
                ]
        return None

    def _parts_of(self, new: Term) -> list[str]:
        tag = [self.write.tag(new.args[1])] if self.replay.calculus == "cdot" else []
        return [*tag, self.write.type(new.args[0]), self.write.definitions(new.args[2])]

    def _object(self, new: Term) -> list[str]:
        *_, self_type, body = parts = self._parts_of(new)
        z = "(pvar z)" if self.write.has_paths else "z"
        distinct = self._distinct(new.args[2], f"(labels_of (o_defs 0 {z} {body}))")
        premises = [
            self._premise(n, f"o_typ 0 {z} {self_type}", n == 0) for n in range(len(self.premises))
        ]
        return ["r_new", *parts, f"(fun z => {distinct})", *premises]

    def _defining(self) -> list[str] | None:
        (path, definition, declared), write, t = self.claim.args, self.write, self.write.type
        if self.rule == "AndDef-I":
            earlier = write.definitions(definition.args[0]), t(declared.args[0])
            last = write.definition(definition.args[1]), write.declaration(declared.args[1])
            return ["r_more", *earlier, *last, self._premise(0, as_list=True), self._premise(1)]
        name, value = (
            write.label(definition.functor == "def_typ", definition.args[0]),
            definition.args[1],
        )
        match self.rule:
            case "Def-Typ":
                return ["r_def_typ", name, t(value)]
            case "Def-Trm":
                return ["r_def_trm", name, write.term(value), t(declared.args[1]), *self._all()]
            case "Def-All":
                return [
                    "r_def_all",
                    name,
                    t(value.args[0]),
                    write.term(value.args[1]),
                    *map(t, declared.args[1].args),
                    *self._all(),
                ]
            case "Def-Path":
                return ["r_def_path", name, write.path(value), t(self.claims[0][1]), *self._all()]
            case "Def-New":
                parts, inner = (
                    self._parts_of(value),
                    write.path(make("get", path, definition.args[0])),
                )
                distinct = self._distinct(
                    value.args[2], f"(labels_of (o_defs 0 {inner} {parts[-1]}))"
                )
                premises = [self._premise(n, as_list=n == 0) for n in range(len(self.premises))]
                return ["r_def_new", name, *parts, "ltac:(repeat split)", distinct, *premises]
        return None
