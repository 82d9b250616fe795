"""Writes terms and goals."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import Self

from dotlog.core.defining.reading.clauses import COMPARISONS
from dotlog.languages.defined.coq.formulas import (
    FUNCTIONS,
    OPENINGS,
    PAIR,
    SET,
    VAR,
    Atom,
    Body,
    Call,
    Cofinite,
    Condition,
    Goal,
    Index,
    Nil,
    Node,
    Not,
    Type,
    Variable,
    listed,
)
from dotlog.languages.defined.coq.translating.theory import Theory
from dotlog.languages.defined.coq.writing.layout import applied, bare, binders
from dotlog.languages.defined.coq.writing.traversals import Traversals
from dotlog.languages.defined.coq.writing.types import Types
from dotlog_engine.terms import CONS, Term

_INTEGER_FUNCTIONS = {"//": "Z.quot", "min": "Z.min", "max": "Z.max"}
_INITIALS = {"var": "X", "label": "Label", "number": "N", "set": "C", "pair": "P"}


class Printer:
    """`texts` has what stands for each variable in scope, and for each free one of a derivation."""

    def __init__(self, theory: Theory) -> None:
        self.theory, self.identifiers = theory, theory.identifiers
        aliases = theory.syntax.aliases.items()
        self.types = Types(theory, {type: sort for sort, type in aliases if type.parts})
        self.traversals = Traversals(theory, self.types)
        self.texts: Mapping[Variable | Atom, str] = {}
        self._taken: frozenset[str] = frozenset()

    def given(self, texts: Mapping[Variable, str] | Mapping[Atom, str]) -> Self:
        other = copy.copy(self)
        other.texts = {**self.texts, **texts}  # type: ignore[dict-item]
        return other

    def binding(self, variables: Iterable[Variable]) -> Self:
        """With a name for each. Those that the file names come first."""
        taken, names = set(self._taken), {}
        for variable in sorted(variables, key=lambda variable: not variable.hint):
            wish = variable.hint
            if not wish:
                initial = self._initial(variable.type)
                wish = next(w for n in count() if (w := f"{initial}{n or ''}") not in taken)
            taken.add(name := self.identifiers.local(wish, taken))
            names[variable] = name
        other = self.given(names)
        other._taken = frozenset(taken)
        return other

    def _initial(self, type: Type) -> str:
        if type.kind == "body":
            return "Body"
        if type == self.theory.syntax.context:
            return "G"
        if type.kind == "list":
            return f"{self._initial(type.parts[0])}s"
        return _INITIALS.get(type.kind) or self.types.text(type)[0].upper()

    def defining(self, definitions: Iterable[Condition]) -> Self:
        """With each of their results written as the call."""
        printer = self
        for definition in definitions:
            assert isinstance(result := definition.arguments[-1], Variable)
            printer = printer.given({result: printer.call(definition)})
        return printer

    def typed(self, variables: Iterable[Variable]) -> str:
        return binders([(self.texts[v], bare(self.types.text(v.type))) for v in variables])

    def term(self, node: Node) -> str:
        match node:
            case Variable() | Atom():
                return self.texts[node]
            case Index(number):
                return str(number)
            case Nil(element):
                return self.nil(element)
            case int():
                return f"({node})%Z" if self.theory.has_integers else str(node)
            case str():
                return '"{}"%string'.format(node.replace('"', '""'))
        return self.compound(node)

    def nil(self, element: Type) -> str:
        return "[]"

    def typed_nil(self, element: Type) -> str:
        """For a place where nothing else says which list is the empty one."""
        return f"(@nil {self.types.text(element)})"

    def compound(self, node: Term) -> str:
        if node.functor == CONS:
            members, rest = listed(node)
            texts = [bare(self.term(member)) for member in members]
            if isinstance(rest, Nil):
                return f"[{'; '.join(texts)}]"
            return f"({' :: '.join([*texts, bare(self.term(rest))])})"
        parts = [self.term(part) for part in node.args]
        if node.functor == PAIR:
            return f"({bare(parts[0])}, {bare(parts[1])})"
        return applied("set_of" if node.functor == SET else node.functor, *parts)

    def call(self, function: Condition) -> str:
        """The term for its last argument."""
        name, types = function.name, function.types
        inputs = [self.term(argument) for argument in function.arguments[:-1]]
        if name != "append" and isinstance(empty := function.arguments[0], Nil):
            inputs[0] = self.typed_nil(empty.element)
        if name in OPENINGS:
            return self.traversals.opened(types[0], *inputs)
        if name == "append":
            return f"({bare(inputs[0])} ++ {bare(inputs[1])})"
        if name == "length":
            length = applied("length", *inputs)
            return applied("Z.of_nat", length) if self.theory.has_integers else length
        if name == "domain" and types[0].kind == "set":
            return f"(set_of (map fst {inputs[0]}))"
        if name in ("domain", "free_variables"):
            is_free = name == "free_variables"
            names = (
                self.traversals.free(types[0], inputs[0]) if is_free else applied("dom", *inputs)
            )
            for wrapper in self.theory.syntax.inclusions(types[1].parts[0])[VAR]:
                names = applied("map", wrapper.identifier, names)
            return applied("set_of", names)
        if name in ("+", "-", "*"):
            return f"({inputs[0]} {name} {inputs[1]})%Z"
        return applied(_INTEGER_FUNCTIONS.get(name, name), *inputs)

    def goal(self, goal: Goal) -> str:
        """It may stand on either side of `->` and of `/\\`."""
        match goal:
            case Call(relation, arguments):
                return " ".join([relation.identifier, *map(self.term, arguments)])
            case Not(body=Body((), (Condition("=", (left, right)),))):
                return f"{bare(self.term(left))} <> {bare(self.term(right))}"
            case Not(body=Body((), (Call() as call,))):
                return f"~ {self.goal(call)}"
            case Not(body=body):
                return f"~ ({self.body(body)})"
            case Cofinite(names, avoided, body):
                inner, fresh, others = self.binding(names), [], self.term(avoided)
                for name in map(inner.term, names):
                    fresh.append(f"forall {name}, ~ In {name} {others} -> ")
                    others = f"({name} :: {others})"
                return f"({''.join(fresh)}{inner.body(body)})"
        return self._condition(goal)

    def body(self, body: Body) -> str:
        inner = self.binding(body.quantified()).defining(body.definitions)
        goals = " /\\ ".join(map(inner.goal, body.goals))
        return f"exists {inner.typed(body.quantified())}, {goals}" if body.quantified() else goals

    def _condition(self, goal: Condition) -> str:
        texts = [self.term(argument) for argument in goal.arguments]
        if goal.name in FUNCTIONS:
            return f"{bare(texts[-1])} = {bare(self.call(goal))}"
        if goal.name in COMPARISONS:
            return f"({texts[0]} {goal.name.replace('=<', '<=')} {texts[1]})%Z"
        match goal.name, texts:
            case "=", [left, right]:
                return f"{bare(left)} = {bare(right)}"
            case "absent", [name, node]:
                return f"~ In {name} {self.traversals.free(goal.types[1], node)}"
            case "undeclared", [name, context]:
                return f"~ In {name} (dom {context})"
            case "is_no_key", [key, bindings]:
                return f"~ In {key} (map fst {bindings})"
            case "elements" | "permutation_of_set", [whole, members]:
                return f"({bare(whole)} = set_of {members} /\\ NoDup {members})"
            case "lc", [node]:
                return self.traversals.closed(goal.types[0], node)
            case "scoped", [node, *contexts]:
                return self.traversals.closed(goal.types[0], node, self._scope(contexts))
            case "wf_context", _:
                return " ".join([self.identifiers.of("wf", "wf_context"), *texts])
        words = {
            "member": "In",
            "element": "In",
            "subset": "incl",
            "binds": "binds",
            "false": "False",
        }
        return " ".join([words[goal.name], *texts])

    def _scope(self, contexts: Sequence[str]) -> str:
        function = self.identifiers.of("scope_of", "scope_of")
        scopes = [f"{function} {context}" for context in dict.fromkeys(contexts) if context != "[]"]
        return f"({' ++ '.join(scopes)})" if scopes else "[]"
