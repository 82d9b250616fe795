"""Writes the terms that synthesis finds (synthesis/questions/terms.pl) as a person would."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from dotlog.languages.dot.enumerating.terms.candidates import (
    OTHER_NAMES,
    FreshNames,
    is_written_path,
    with_lets,
)
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import walk
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, elements, make

_BINDERS = ("lam", "bind", "match", "object")


class Manner(NamedTuple):
    """Each of the first two makes a term longer, and easier to check."""

    names_objects: bool = False
    annotates: bool = False
    # Name a call that is made twice: a proof may be exponentially larger without.
    shares: bool = False


class Writer:
    """One term. Where several parameters fit a hypothesis, `choices` says which to take."""

    def __init__(
        self, names: Names, local: Mapping[Value, str], manner: Manner, budget: Budget
    ) -> None:
        self.scope: Scope = names.scope
        self.names, self.manner, self.budget = names, manner, budget
        self.local = local
        self.choices: list[int] = []
        self.ranges: list[int] = []
        self.opened: set[str] = set()
        self._fresh = FreshNames(names, local)
        self._hypotheses: dict[Value, list[str]] = {}
        self._shared: dict[Term, str] = {}

    def write(self, node: Term, choices: list[int]) -> s.Term:
        self.choices, self.ranges, self.opened = choices, [], set()
        self._fresh = FreshNames(self.names, self.local)
        return self._body(node)

    def _bound(self, variable: Any, name: str) -> str:
        if isinstance(variable, Term) and variable.functor == "var":
            self.names.name(variable.args[0], name, exactly=True)
        return name

    def _body(self, node: Term) -> s.Term:
        lets: list[tuple[str, s.Term]] = []
        repeated = _repeated_calls(node, self._shared) if self.manner.shares else []
        for call in repeated:
            lets.append((self._fresh.name("v"), self._node(call)))
            self._shared[call] = lets[-1][0]
        body = self._node(node)
        for call in repeated:
            del self._shared[call]
        return with_lets(lets, body)

    def _node(self, node: Term) -> s.Term:
        self.budget.check()
        if node in self._shared:
            return s.Var(self._shared[node])
        return self._shape(node.args[0], elements(node.args[1]))

    def _shape(self, shape: Any, parts: Iterator[Term]) -> s.Term:
        if shape == "slot":
            return self._node(next(parts))
        tree = self.names.tree
        match shape.functor, shape.args:
            case "path", (path,):
                term: s.Term = tree(path)
                return term
            case "hyp" | "own", (declared,):
                key = declared if shape.functor == "hyp" else shape
                return s.Var(self._choose(self._hypotheses[key][::-1]))
            case "pick", (owner, label):
                return s.Get(_bare(self._shape(owner, parts)), label)
            case "call", (function, argument):
                return s.App(
                    _bare(self._shape(function, parts)), _bare(self._shape(argument, parts))
                )
            case "named", (inner,):
                return self._named("v", self._shape(inner, parts))
            case "cast", (inner, declared):
                term = self._shape(inner, parts)
                return s.Ascribe(term, tree(declared)) if self.manner.annotates else term
            case "lam", (binder, function, _):
                return self._function(binder, function, next(parts))
            case "tag", (label, declared):
                return s.TypeDef(label, tree(declared))
            case "bind", (variable, bound, _):
                term = self._shape(bound, parts)
                self.opened.add(name := self._bound(variable, self._fresh.name("m")))
                return s.Let(name, None, term, self._body(next(parts)))
            case "match", (path, pattern, variable, _, _):
                otherwise, name = (
                    self._body(next(parts)),
                    self._bound(variable, self._fresh.name("y", OTHER_NAMES)),
                )
                return s.Case(tree(path), name, tree(pattern), self._body(next(parts)), otherwise)
            case "loop", (declared,):
                return self._loop(tree(declared))
            case "members", (entries,):
                return s.NewRecord(
                    tuple([self._member(entry, parts) for entry in elements(entries)])
                )
        variable, goal, entries = shape.args
        return self._object(variable, goal, entries, parts)

    def _choose(self, names: list[str]) -> str:
        place = len(self.ranges)
        self.ranges.append(len(names))
        return names[self.choices[place] if place < len(self.choices) else 0]

    def _named(self, wanted: str, term: s.Term) -> s.Term:
        return s.Let(name := self._fresh.name(wanted), None, term, s.Var(name))

    def _function(self, binder: Any, function: Term, body: Term) -> s.Term:
        parameter = self.names.tree(function.args[0])
        name = self._bound(binder, self._fresh.parameter(parameter, self.names.hint(function)))
        named = self._hypotheses.setdefault(function.args[0], [])
        named.append(name)
        term = s.Fun(name, parameter, self._body(body))
        self._fresh.release(named.pop())
        return term

    def _loop(self, declared: s.Type) -> s.Term:
        self_name, given = self._fresh.name("s"), self._fresh.name("x")
        again = s.Fun(given, s.Top(), s.App(s.Get(s.Var(self_name), "loop"), s.Var(given)))
        looping = s.New(
            self_name, None, None, (s.FieldDef("loop", s.All(None, s.Top(), declared), again),)
        )
        return s.Let(
            self_name, None, looping, s.App(s.Get(s.Var(self_name), "loop"), s.Var(self_name))
        )

    def _member(self, entry: Term, parts: Iterator[Term]) -> Any:
        if entry.functor == "declared":
            return self.names.tree(entry.args[0])
        return s.FieldDef(entry.args[0], None, self._shape(entry.args[2], parts))

    def _object(self, variable: Any, goal: Value, entries: Value, parts: Iterator[Term]) -> s.Term:
        self_name = (
            None
            if variable == "none"
            else self._bound(variable, self._fresh.name(self.names.hint(goal) or "s"))
        )
        record = _record_of(entries)
        self._hypotheses.setdefault(record, []).append(self_name or "")
        lets: list[tuple[str, s.Term]] = []
        definitions = tuple([self._definition(entry, parts, lets) for entry in elements(entries)])
        self._hypotheses[record].pop()
        used = any(
            isinstance(n, s.Var) and n.name == self_name for d in definitions for n in walk(d)
        )
        made = s.New(self_name if used else None, None, None, definitions)
        recursive = isinstance(goal, Term) and goal.functor == "mu"
        bare = goal == "top" or (recursive and not self.manner.names_objects)
        return with_lets(lets, made if bare else self._named("o", made))

    def _definition(
        self, entry: Term, parts: Iterator[Term], lets: list[tuple[str, s.Term]]
    ) -> s.TypeDef | s.FieldDef:
        label, declared, *shape = entry.args
        if entry.functor == "type":
            return s.TypeDef(label, self.names.tree(declared))
        term = self._body(next(parts)) if shape[0] == "slot" else self._shape(shape[0], parts)
        if "term-fields" in self.scope.calculus.syntax:
            annotation = self.names.tree(declared) if self.manner.annotates else None
            return s.FieldDef(label, annotation, term if annotation else _bare(term))
        # Here a field holds only a path or a value, so anything else is named before the object.
        while isinstance(term := _bare(term), s.Let):
            lets.append((term.name, term.bound))
            term = term.body
        if not (isinstance(term, s.Fun | s.New) or is_written_path(term)):
            lets.append((self._fresh.name("v"), term))
            term = s.Var(lets[-1][0])
        if not (isinstance(term, s.Fun) and self.manner.annotates):
            return s.FieldDef(label, None, term)
        annotation = self.names.tree(declared)
        return s.FieldDef(label, annotation if isinstance(annotation, s.All) else None, term)


def _record_of(entries: Value) -> Value:
    """The type by which an object's fields know the object, when loops are allowed."""
    record: Value = "top"
    for entry in elements(entries):
        if entry.functor == "field" and entry.args[2] == "slot":
            field = make("fld", *entry.args[:2])
            record = field if record == "top" else make("and", record, field)
    return make("own", record)


def _bare(term: s.Term) -> s.Term:
    """Without the name that it gets anyway as an operand."""
    return term.bound if isinstance(term, s.Let) and term.body == s.Var(term.name) else term


def _repeated_calls(root: Term, named: Mapping[Term, str]) -> list[Term]:
    """Inner ones first. What lies under a binder is left to that binder's body."""
    uses: Counter[Term] = Counter()
    order: list[Term] = []

    def visit(node: Term) -> None:
        uses[node] += 1
        shape = node.args[0]
        if uses[node] == 1 and node not in named and getattr(shape, "functor", "") not in _BINDERS:
            for part in elements(node.args[1]):
                visit(part)
            order.append(node)

    visit(root)
    return [n for n in order if uses[n] > 1 and getattr(n.args[0], "functor", "") == "call"]


def next_choices(choices: list[int], ranges: list[int]) -> list[int] | None:
    padded = choices + [0] * (len(ranges) - len(choices))
    for place in reversed(range(len(ranges))):
        if padded[place] + 1 < ranges[place]:
            return [*padded[:place], padded[place] + 1]
    return None
