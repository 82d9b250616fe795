"""Grows closed, well-typed programs.

A program is a chain of bindings. Each is proposed at random, near the types that are there
already, and kept only if the rules give it a type. So whatever a changed rule lets through stays
in scope for later bindings to use. Nothing here knows which proposals should check.
"""

from functools import reduce
from random import Random
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.defining import define
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.items import DefItem
from dotlog.languages.dot.notation.trees import children, rewrite, walk

_FIELDS, _MEMBERS = "ab", "AB"
_PROPOSALS = 24
_CHECK_STEPS = 2_500
_TYPE_NODES = (s.Top, s.Bot, s.Field, s.Member, s.And, s.All, s.Mu, s.Select, s.Singleton, s.Record)


def types_in(node: s.Node) -> list[s.Node]:
    return [part for part in walk(node) if isinstance(part, _TYPE_NODES)]


def declarations(declared: s.Node) -> list[s.Node]:
    if isinstance(declared, s.And | s.Mu | s.Record):
        return [part for child in children(declared) for part in declarations(child)]
    return [declared]


class Grower:
    def __init__(self, calculus: Calculus, random: Random, engine: str) -> None:
        self.scope, self.random = Scope(calculus), random
        self.has = calculus.syntax.__contains__
        self.options = Options(steps=_CHECK_STEPS, engine=engine, derivation=False, near=False)
        self.known: list[tuple[s.Term, s.Type]] = []
        self.count = 0

    def program(self) -> s.Term | None:
        bindings: list[DefItem] = []
        for _ in range(_PROPOSALS):
            item = DefItem(f"x{len(bindings) + 1}", *self._proposal(), -1)
            try:
                checks = define(self.scope, item, Text(), self.options)
            except InputError:
                continue
            if checks:
                bindings.append(item)
                self.note(item.name, self.scope)
        term: s.Term | None = s.Var(bindings[-1].name) if bindings else None
        for item, (_, inferred) in reversed(list(zip(bindings, self.known, strict=True))):
            annotation = item.annotation or (inferred if self.has("records") else None)
            term = term and s.Let(item.name, annotation, item.term, term)
        return term

    def note(self, name: str, scope: Scope) -> None:
        """Later proposals may use this variable of the scope."""
        declared = scope.variables[name].args[0].args[2]
        self.known.append((s.Var(name), Names(scope).tree(declared)))

    def stored_value(self) -> s.Term:
        """With `case`, often an object that is its own class, and that holds itself."""
        value = self._value(2)
        if not (isinstance(value, s.New) and self.has("cases") and self.random.random() < 0.6):
            return value
        itself = s.Var(value.name or "")
        added = s.TypeDef("C", s.Top()), s.FieldDef("c", None, itself)
        return s.New(value.name, None, s.Select(itself, "C"), (*value.definitions, *added))

    def _name(self, stem: str) -> str:
        self.count += 1
        return f"{stem}{self.count}"

    def _recent(self) -> tuple[s.Term, s.Type]:
        return self.known[-1 - min(int(self.random.expovariate(0.5)), len(self.known) - 1)]

    def _proposal(self) -> tuple[s.Term, s.Type | None]:
        kind = (
            self.random.choices(("value", "cast", "use"), (3, 3, 4))[0] if self.known else "value"
        )
        if kind == "value":
            return self._value(2), None
        term, declared = self._recent()
        if kind == "use":
            return self._use(term, declared, 2), None
        return term, self._mutated(declared) if self.random.random() < 0.6 else self._type(2)

    def _type(self, depth: int) -> Any:
        pick = self.random.choice
        forms = ["top", "top", "bot", "select"]
        if self.has("singletons"):
            forms.append("single")
        if depth:
            forms += ["member"] * 2
            if self.has("functions"):
                forms += ["function"] * 3
            if self.has("objects") or self.has("records"):
                forms += ["field", "field", "both"]
        made: Any
        match pick(forms):
            case "bot" if not self.has("records"):
                return s.Bot()
            case "select" if projections := self._projections():
                return pick(projections)
            case "single" if self.known:
                return s.Singleton(self._recent()[0])
            case "function":
                return s.All(None, self._type(depth - 1), self._type(depth - 1))
            case "both" if self.has("objects"):
                return s.And(self._type(depth - 1), self._type(depth))
            case "member":
                made = s.Member(pick(_MEMBERS), self._type(depth - 1), self._type(depth - 1))
            case "field":
                made = s.Field(pick(_FIELDS), self._type(depth - 1))
            case _:
                return s.Top()
        return s.Record((made,)) if self.has("records") else made

    def _projections(self) -> list[s.Type]:
        found: list[s.Type] = []
        pending = list(self.known)
        for path, declared in pending:
            for part in declarations(declared):
                if isinstance(part, s.Member):
                    found.append(s.Select(path, part.label))
                elif isinstance(part, s.Field) and self.has("paths"):
                    pending.append((s.Get(path, part.label), part.type))
        return found

    def _mutated(self, declared: s.Type) -> Any:
        """One part replaced by another type, or the whole by one of its declarations."""
        declared = _unshared(declared)
        if self.random.random() < 0.2 and not self.has("records"):
            return self.random.choice(declarations(declared))
        entries = s.Field | s.Member if self.has("records") else ()
        target = self.random.choice([t for t in types_in(declared) if not isinstance(t, entries)])
        replacement = self._type(self.random.randrange(2))
        return rewrite(declared, lambda part: replacement if part is target else None)

    def _use(self, term: s.Term, declared: s.Node, depth: int) -> s.Term:
        """Take the term apart as its type allows, or now and then as it does not."""
        parts = [part for part in declarations(declared) if isinstance(part, s.Field | s.All)]
        if not parts or self.random.random() < 0.1:
            parts = [self._type(1)]
        match self.random.choice(parts):
            case s.Field(label, inner):
                term = s.Get(term, label)
            case s.All(_, _, inner):
                term = s.App(term, self._operand(1))
            case _ if self.has("cases") and (projections := self._projections()):
                return self._match(term, self.random.choice(projections))
            case _:
                return term
        return self._use(term, inner, depth - 1) if depth and self.random.random() < 0.6 else term

    def _match(self, term: s.Term, pattern: s.Type) -> s.Term:
        otherwise, name = self._operand(0), self._name("y")
        return s.Case(term, name, pattern, self._under(name, pattern, 1), otherwise)

    def _operand(self, depth: int) -> s.Term:
        if self.known and (not depth or self.random.random() < 0.7):
            return self.random.choice(self.known)[0]
        return self._value(max(depth - 1, 0))

    def _under(self, name: str, declared: s.Type, depth: int) -> s.Term:
        self.known.append((s.Var(name), declared))
        body = (
            self._use(s.Var(name), declared, 1)
            if self.random.random() < 0.7
            else self._operand(depth)
        )
        self.known.pop()
        return body

    def _value(self, depth: int) -> s.Term:
        if self.has("records"):
            return self._record(depth)
        if self.random.random() < 0.5:
            name, parameter = self._name("z"), self._type(2)
            return s.Fun(name, parameter, self._under(name, parameter, depth))
        if self.has("objects"):
            return self._object(depth)
        return s.TypeDef(self.random.choice(_MEMBERS), self._type(1))

    def _labels(self) -> list[str]:
        return self.random.sample(_FIELDS + _MEMBERS, self.random.randint(1, 2))

    def _record(self, depth: int) -> s.Term:
        members: list[s.Member | s.FieldDef] = []
        for label in self._labels():
            if label in _MEMBERS:
                members.append(s.Member(label, self._type(1), self._type(1)))
            elif depth or self.known:
                members.append(s.FieldDef(label, None, self._operand(depth)))
        return s.NewRecord(tuple(members))

    def _object(self, depth: int) -> s.Term:
        name, chance = self._name("s"), self.random.random
        definitions: list[s.TypeDef | s.FieldDef] = []
        declared_as: list[s.Type] = []
        for label in self._labels():
            if label in _MEMBERS:
                definitions.append(s.TypeDef(label, defined := self._type(1)))
                declared_as.append(s.Member(label, defined, defined))
                continue
            of_self = s.Get(s.Var(name), self.random.choice([label, *_FIELDS]))
            held = of_self if chance() < 0.4 or not (depth or self.known) else self._operand(depth)
            definitions.append(s.FieldDef(label, None, held))
            declared_as.append(s.Field(label, self._type(2)))
        projections = self._projections() if self.has("cases") and chance() < 0.3 else []
        tag = self.random.choice(projections) if projections else None
        if chance() < 0.4:
            return s.New(name, None, tag, tuple(definitions))
        declared = [self._declared_otherwise(d) if chance() < 0.5 else d for d in declared_as]
        return s.New(name, reduce(s.And, declared), tag, tuple(definitions))

    def _declared_otherwise(self, declaration: s.Type) -> s.Type:
        if isinstance(declaration, s.Member):
            return s.Member(declaration.label, self._type(1), self._type(1))
        return declaration


def _unshared(node: Any) -> Any:
    if isinstance(node, tuple):
        return tuple(map(_unshared, node))
    if isinstance(node, s.Node):
        return type(node)(*_unshared(node._values()))
    return node
