"""Writes a proposed term (rules/proposing/proposals.pl) as Scala."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

from dotlog.model.environments.readback import Names
from dotlog.services.scala.components import Component
from dotlog.services.scala.functions import FunctionEncoder
from dotlog.services.scala.symbols import PRELUDE, Symbol
from dotlog.services.scala.types import Named, Type, arity, is_operator, parts, substituted
from dotlog.services.scala.viewpoint import Viewpoint
from dotlog_engine.terms import Term, Value, elements


class Unwritable(Exception):
    """The term has no counterpart in Scala, cannot return, or takes apart what it just made."""


class Expression(NamedTuple):
    text: str
    type: Type
    # Whether it needs parentheses to be an operand or a receiver.
    loose: bool = False
    # Whether it is a standard value that was only just made, such as `Nil` or `(a, b)`.
    literal: bool = False

    @property
    def operand(self) -> str:
        return f"({self.text})" if self.loose else self.text


class _Call:
    """The steps of one term. Where its arguments run out, it becomes a function of the rest."""

    def __init__(self, steps: Value, further: Sequence[Expression]) -> None:
        self.items: deque[Any] = deque([*reversed(list(elements(steps))), *further])
        self.missing: list[Expression] = []


class Writer:
    def __init__(
        self,
        viewpoint: Viewpoint,
        encoder: FunctionEncoder,
        components: Mapping[str, Component],
        names: Names,
    ) -> None:
        self.viewpoint, self.show, self.resolver = viewpoint, viewpoint.show, viewpoint.resolver
        self.encoder, self.components, self.names = encoder, components, names
        self._locals: dict[Value, Expression] = {}
        self._taken: set[str] = set()

    def expression(self, proposal: Any, goal: Type) -> str:
        kind, _, parameters, steps = proposal.args
        if kind == "empty":
            raise Unwritable
        bound = []
        for pair in elements(parameters):
            declared, goal = self._function_type(goal, 1)
            bound.append(self._locals.setdefault(pair.args[0], self._fresh(declared)))
        return self._curried(bound, self._term(steps, goal)).text

    def _type(self, core: Value) -> Type:
        return self.encoder.decoded(self.names.tree(core))

    def _function_type(self, one: Type, parameters: int) -> tuple[Type, ...]:
        for base in self.resolver.holders(one):
            if isinstance(base, Named) and arity(base, "Function") == parameters:
                return base.arguments
        raise Unwritable

    def _fresh(self, declared: Type) -> Expression:
        for name in chain("abcdeuvw", (f"a{number}" for number in count(1))):
            if name not in self._taken and not self.resolver.lookup(
                (False, name), self.viewpoint.user
            ):
                self._taken.add(name)
                return Expression(name, declared)
        raise AssertionError

    def _function(self, parameters: Sequence[Expression], body: Expression) -> Expression:
        written = ", ".join([f"{one.text}: {self.show(one.type)}" for one in parameters])
        types = [one.type for one in (*parameters, body)]
        made = self.resolver.standard(f"Function{len(parameters)}", *types)
        return Expression(f"({written}) => {body.text}", made, True)

    def _curried(self, parameters: Sequence[Expression], body: Expression) -> Expression:
        for parameter in reversed(parameters):
            body = self._function([parameter], body)
        return body

    def _argument(self, call: _Call, wanted: Type) -> Expression:
        if not call.items:
            call.missing.append(self._fresh(wanted))
            return call.missing[-1]
        if isinstance(item := call.items.popleft(), Expression):
            return item
        if item.functor != "to":
            raise Unwritable
        return self._term(item.args[0], wanted)

    def _term(self, steps: Value, wanted: Type, further: Sequence[Expression] = ()) -> Expression:
        call = _Call(steps, further)
        made = self._start(call, wanted)
        while call.items:
            picks = getattr(call.items[0], "functor", "") == "pick"
            number = self.encoder.labels.meanings.get(call.items.popleft().args[0]) if picks else 1
            if not isinstance(number, int):
                raise Unwritable
            *parameters, result = self._function_type(made.type, number)
            given = ", ".join([self._argument(call, one).text for one in parameters])
            made = Expression(f"{made.operand}({given})", result)
        return self._curried(call.missing, made)

    def _start(self, call: _Call, wanted: Type) -> Expression:
        match call.items.popleft():
            case "anything":
                return Expression("()", self.resolver.standard("Unit"))
            case Term("from", (variable,)) if variable in self._locals:
                return self._locals[variable]
            case Term("from", (Term("get", (variable, label)),)):
                call.items.extendleft([_Step("pick", (label,))])
                if variable in self._locals:
                    return self._locals[variable]
                return self._used(self.components[self.names.text(variable)], call)
            case Term("from", (variable,)):
                return self._used(self.components[self.names.text(variable)], call)
            case Term("local", (number,)):
                return self._locals[number]
            case Term("on", (steps,)):
                return self._term(steps, self.resolver.any)
            case Term("lambda", (number, declared, body)):
                if call.items:
                    self._locals[number] = call.items.popleft()
                    further, call.items = list(call.items), deque()
                    return self._term(body, wanted, further)
                own = self._locals[number] = self._fresh(self._type(declared))
                return self._function([own], self._term(body, self._function_type(wanted, 1)[1]))
            case Term("object", (members,)):
                label, body = next(elements(members)).args
                if isinstance(number := self.encoder.labels.meanings.get(label), int):
                    *types, result = self._function_type(wanted, number)
                    parameters = [self._fresh(one) for one in types]
                    return self._function(parameters, self._term(body, result, parameters))
        raise Unwritable

    def _ascribed(self, given: Expression, wanted: Type) -> Expression:
        """An argument of a narrower type might make Scala choose another overload."""
        if given.type == wanted:
            return given
        return Expression(f"{given.operand}: {self.show(wanted)}", wanted, True)

    def _used(self, component: Component, call: _Call) -> Expression:
        bindings: dict[Symbol, Type] = {}
        for parameter in component.parameters:
            (given,) = elements(call.items.popleft().args[1])
            bindings[parameter.symbol] = self._type(given.args[1])
        receiver = component.receiver and self._argument(
            call, substituted(component.receiver, bindings)
        )
        if receiver and receiver.literal and not component.name.endswith(":"):
            raise Unwritable
        wanted = [[substituted(one, bindings) for one in values] for values in component.lists]
        lists = [[self._argument(call, one) for one in values] for values in wanted]
        if component.symbol.is_overloaded:
            lists[0] = [*map(self._ascribed, lists[0], wanted[0])]
        own = [one for one in bindings if one.owner is component.symbol]
        brackets = ""
        if own and component.name and "inferred" not in component.symbol.flags:
            exact = [[given.type for given in values] for values in lists]
            if not _are_inferred(
                own, component, [a == b for a, b in zip(wanted, exact, strict=True)]
            ):
                brackets = f"[{', '.join([self.show(bindings[one]) for one in own])}]"
        result = substituted(component.result, bindings)
        if bindings and result == self.resolver.nothing:
            raise Unwritable
        if receiver and is_operator(component.name) and [*map(len, lists)] == [1]:
            sides = [receiver.operand, lists[0][0].operand][
                :: -1 if component.name[-1] == ":" else 1
            ]
            return Expression(f" {component.name} ".join(sides), result, True)
        given = "".join([f"({', '.join([one.text for one in values])})" for values in lists])
        head = f"{receiver.operand}.{component.name}" if receiver else component.name
        head = receiver.operand if receiver and component.name == "apply" and lists else head
        literal = not receiver and component.symbol.file.name == PRELUDE
        loose = head.startswith("new ") and not given
        return Expression(head + brackets + given, result, loose, literal)


class _Step(NamedTuple):
    functor: str
    args: tuple[Any, ...]


def _are_inferred(parameters: list[Symbol], component: Component, exact: list[bool]) -> bool:
    """Scala fixes a type parameter by the first list that mentions it, which so must be exact."""
    unfixed = set(parameters)
    for values, is_exact in zip(component.lists, exact, strict=True):
        mentioned = {
            part.symbol for one in values for part in parts(one) if isinstance(part, Named)
        }
        if unfixed & mentioned and not is_exact:
            return False
        unfixed -= mentioned
    return not unfixed
