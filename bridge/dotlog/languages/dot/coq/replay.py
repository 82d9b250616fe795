"""States each step of a derivation as a definition, by the lemmas of derived_rules/.

A step is a function of `e`, which lists the variables of its context, newest first. So it is
proved once, wherever it is used, and a type that is used again is written once too.
"""

from collections.abc import Callable, Mapping
from functools import cache

from dotlog.languages.dot.coq.notation import Notation, listed, refusal
from dotlog.languages.dot.coq.tagging import DECLARED, Bindings
from dotlog.languages.dot.environments.core import dangling, is_path, with_depths
from dotlog.languages.dot.environments.scope import bindings_of, context_length
from dotlog_engine.terms import Term, Value, bottom_up, elements, make

Label = tuple[bool, str]
_LONGEST_INLINE = 48


def opened(core: Value, path: Term, depth: int = 0) -> Value:
    if not isinstance(core, Term) or core.functor == "var" or dangling(core) <= depth:
        return core
    if core.functor == "bound":
        return path
    arguments = [opened(part, path, inner) for part, inner in with_depths(core, depth)]
    return make(core.functor, *arguments)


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


class Replay:
    """`labels` numbers the labels, types first. `lines` are the definitions so far."""

    def __init__(
        self,
        calculus: str,
        labels: Mapping[Label, int],
        label: Callable[[bool, str], str],
        has_top_tag: bool = False,
    ) -> None:
        self.has_top_tag = has_top_tag
        self.calculus, self.labels, self.label = calculus, labels, label
        self.lines: list[str] = []
        self._names: dict[object, str] = {}
        self._homes: dict[Value, int] = {}
        self.notation = cache(self._notation)

    def _notation(self, length: int) -> Notation:
        """For a context of this length."""

        def variable(binding: Value) -> str:
            return f"(e {length - context_length(binding)})"

        def shared(sort: str, core: Term, write: Callable[[Term], str]) -> str:
            home = self._home(core)
            is_open = bool(home) or self.has_top_tag
            if (sort, core) not in self._names:
                at_home = self.notation(home)
                text = getattr(at_home, write.__name__)(core)
                is_long = len(text) > _LONGEST_INLINE
                self._names[sort, core] = self._define("t", sort, text, is_open) if is_long else ""
            if not (name := self._names[sort, core]):
                return write(core)
            return f"({name} {_shorter(length - home)})" if is_open else name

        return Notation(self.calculus, variable, self.label, shared)

    def _home(self, core: Term) -> int:
        """The length of the shortest context that has its variables."""
        for part in bottom_up([core], self._homes, Bindings()):
            length = context_length(part.args[0]) if part.functor == "var" else 0
            self._homes[part] = max(
                [length, *[self._homes.get(argument, 0) for argument in part.args]]
            )
        return self._homes[core]

    def _define(self, stem: str, declared: str, text: str, takes_names: bool = True) -> str:
        name = f"{stem}'{len(self.lines)}"
        self.lines.append(
            f"Definition {name}{' (e : names)' if takes_names else ''} : {declared} :=\n  {text}."
        )
        return name

    def bindings(self, context: Value, length: int | None = None) -> str:
        if not isinstance(context, Term):
            if not self.has_top_tag:
                return "nil"
            return f"(cons (e {length or 0}, {self.notation(length or 0).type(DECLARED)}) nil)"
        for binding in bindings_of(context) if context not in self._names else ():
            if binding not in self._names:
                binding_length = context_length(binding)
                declared = self.notation(binding_length).type(
                    opened(binding.args[2], make("var", binding))
                )
                self._names[binding] = self._define(
                    "g",
                    "bindings",
                    f"cons (e 0, {declared}) {self.bindings(binding.args[0], binding_length)}",
                )
        return (
            f"({self._names[context]} "
            f"{_shorter((length or context_length(context)) - context_length(context))})"
        )

    def step(self, step: Term) -> str:
        """Its name. Its premises have theirs already."""
        if step not in self._names:
            text = _Step(self, step)
            proof = text.proof()
            self._names[step] = self._define("s", text.judgement(), proof)
        return self._names[step]


def _shorter(by: int) -> str:
    return f"(up {by} e)" if by else "e"


class _Step:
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
        names = "(push z e)" if binds and not missing else _shorter(missing - bound)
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
