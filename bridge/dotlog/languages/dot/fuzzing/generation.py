"""Grows closed, well-typed programs.

A program is a chain of bindings. Each is proposed at random, near the types that are there
already, and kept only if the rules give it a type. So whatever a changed rule lets through stays
in scope for later bindings to use. Nothing here knows which proposals should check.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import count
from random import Random
from typing import Any

from dotlog.core.defining.testing.campaigns import FOREVER
from dotlog.core.grammars import forms as grammar
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.derivations import Derivation
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.defining import define
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.fuzzing.added_forms import runnable_forms
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.items import DefItem
from dotlog.languages.dot.notation.shapes import Shape
from dotlog.languages.dot.notation.trees import children, rewrite, walk
from dotlog.languages.dot.searching.strategy import strategy

_FIELDS, _MEMBERS = "ab", "AB"
_LIMITS = strategy("fuzzing")
_TYPE_NODES = (s.Top, s.Bot, s.Field, s.Member, s.And, s.All, s.Mu, s.Select, s.Singleton, s.Record)


def types_in(node: s.Node) -> list[s.Node]:
    return [part for part in walk(node) if isinstance(part, _TYPE_NODES) or _is_added_type(part)]


def _is_added_type(node: s.Node) -> bool:
    return isinstance(node, s.Form) and node.shape.form.sort == "type"


def rules_in(derivation: Derivation) -> frozenset[str]:
    return frozenset([step.args[0] for step in derivation._steps])


def declarations(declared: s.Node) -> list[s.Node]:
    if isinstance(declared, s.And | s.Mu | s.Record):
        return [part for child in children(declared) for part in declarations(child)]
    return [declared]


class Grower:
    def __init__(self, calculus: Calculus, random: Random, engine: str) -> None:
        self.scope, self.random = Scope(calculus), random
        self.has = calculus.syntax.__contains__
        self.options = Options(
            FOREVER, _LIMITS["steps_of_a_proposal"], engine=engine, near=False, keeps_proofs=True
        )
        self.forms = runnable_forms(calculus)
        self.known: list[tuple[s.Term, s.Type]] = []
        self.count = 0

    def _items(self, example: s.Term | None) -> Iterator[DefItem]:
        """Some of the example's bindings, from the first, and then proposals."""
        while example and self.random.random() < _LIMITS["kept_of_an_example"]:
            if isinstance(example, s.Let):
                yield DefItem(example.name, example.bound, example.annotation, -1)
            else:
                yield DefItem(self._next_variable(), example, None, -1)
            example = example.body if isinstance(example, s.Let) else None
        for _ in range(_LIMITS["proposals"]):
            yield DefItem(self._next_variable(), *self._proposal(), -1)

    def _next_variable(self) -> str:
        names = (f"x{number}" for number in count(len(self.known) + 1))
        return next(name for name in names if name not in self.scope.variables)

    def program(self, example: s.Term | None = None) -> s.Term | None:
        bindings: list[DefItem] = []
        for item in self._items(example):
            if item.name in self.scope.variables:
                continue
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

    def rules_used(self) -> frozenset[str]:
        return frozenset[str]().union(*map(rules_in, self.scope.proofs.values()))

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

    def _takes_a_form(self, sort: str, share: float = _LIMITS["added_forms"]) -> bool:
        return sort in self.forms and self.random.random() < share

    def _form(self, sort: str, depth: int, subject: tuple[s.Term, s.Type] | None = None) -> Any:
        """One that a rule file adds. `subject` is its first operand, and suggests its types."""
        shape: Shape = self.random.choice(self.forms[sort])
        items = [item for item in shape.form.items if item.kind != "token"]
        first = next(
            (item for item in items if item.sort in ("path", "term") and not item.bound), None
        )
        names = {item.variable: self._name("y") for item in items if item.kind == "binder"}
        parts: list[s.Node] = []
        for item in items:
            if item.kind == "binder":
                parts.append(s.Word(names[item.variable]))
            elif subject and item is first and item.kind == "part" and not item.binders:
                parts.append(subject[0])
            elif item.kind == "list":
                length = self.random.randrange(4)
                parts.append(
                    s.Several(tuple([self._part(item, depth, subject) for _ in range(length)]))
                )
            else:
                bound = [(s.Var(names[binder]), self._type(1)) for binder in item.binders]
                self.known += bound
                parts.append(self._part(item, depth, subject))
                del self.known[len(self.known) - len(bound) :]
        return s.Form(shape, tuple(parts))

    def _part(self, item: grammar.Item, depth: int, subject: tuple[s.Term, s.Type] | None) -> Any:
        if item.sort == grammar.NUMBER:
            return s.Word(self.random.randrange(3))
        if item.sort in grammar.WORDS:
            return s.Word(self.random.choice(_MEMBERS if item.sort == grammar.UPPER else _FIELDS))
        if item.sort == "type":
            return subject[1] if subject and self.random.random() < 0.5 else self._type(depth)
        if item.sort == "term" and item.binders:
            return self._use(*self.known[-1], 1)
        if item.sort in self.forms and item.sort != "term" and depth >= 0:
            return self._form(item.sort, depth - 1, subject)
        return self._operand(0)

    def _proposal(self) -> tuple[s.Term, s.Type | None]:
        if self._takes_a_form("term"):
            added = [row for row in self.known if any(map(_is_added_type, declarations(row[1])))]
            subject = self._recent() if self.known else None
            subject = self.random.choice(added) if added and self.random.random() < 0.7 else subject
            return self._form("term", self.random.randint(1, 2), subject), None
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
        if depth > 0 and self._takes_a_form("type", _LIMITS["added_forms"] / 2):
            return self._form("type", depth - 1)
        pick = self.random.choice
        forms = ["top", "top", "bot", "select"]
        if self.has("singletons"):
            forms.append("single")
        if depth > 0:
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
