"""Writes clauses with Coq's constructors, and gathers them into relations."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from dotlog.core.grammars.nodes import word_text
from dotlog.languages.defined.coq.formulas import (
    OPENINGS,
    VAR,
    Body,
    Call,
    Condition,
    Goal,
    Nil,
    Node,
    Not,
    Place,
    Relation,
    Type,
    Variable,
    conditions,
    variables_in,
)
from dotlog.languages.defined.coq.syntax import JUDGEMENT, Syntax, wrapped
from dotlog.languages.defined.coq.translating.inference import NO_TYPE, Inference, under
from dotlog.languages.defined.coq.translating.lattice import Conflict, Unknown, final
from dotlog.languages.defined.coq.translating.lowering import Clause, Key, helper_title
from dotlog_engine.terms import NIL, Term, make

_Chosen = Mapping[Unknown, Type]


class Elaboration:
    """A helper that is used at several types becomes one relation for each. `clauses` has those of
    the helpers that have been called."""

    def __init__(self, syntax: Syntax, inference: Inference) -> None:
        self.syntax, self.inference = syntax, inference
        self.judgements: dict[str, Relation] = {}
        for identifier, _, name, parts in syntax.sorts[JUDGEMENT.name]:
            types = syntax.arranged(identifier, syntax.context, parts)
            self.judgements[identifier] = Relation(identifier, types, (name, len(parts)), True)
        self.clauses: dict[Relation, list[Clause]] = {}
        self._helpers: dict[tuple[Key, tuple[Type, ...]], Relation] = {}
        self.openings: list[Condition] = []
        # The binders of each type that has more than the bodies of one form with those binders.
        self.mixed_binders: list[list[str]] = []

    def check_openings(self) -> None:
        """Coq opens the outermost binder of a type, and dotlog that of the node at hand. A helper
        or a list may bring any node of the type to an `open`, so all clauses count."""
        for opening in self.openings:
            if len(binders := opening.types[0].binders) > 1 and binders in self.mixed_binders:
                raise opening.place.refusal("it may be given parts under different binders")

    def rule(self, clause: Clause) -> tuple[Relation, Clause]:
        """The judgement that a rule or a conjecture concludes, and the clause."""
        writer = _Writer(self, {}, clause.title or "")
        head = writer.claim(clause.head, clause.place, goals := list[Goal]())
        goals += writer.goals(clause.goals)
        return head.relation, clause._replace(head=head.arguments, goals=tuple(goals))

    def helper(self, key: Key, types: tuple[Type, ...], caller: str) -> Relation:
        if (key, types) not in self._helpers:
            chosen = dict(zip(self.inference.generic.get(key, ()), types, strict=True))
            parameters = tuple([final(type, chosen) for type in self.inference.parameters[key]])
            identifier = self.syntax.identifiers.of((key, types), *_candidates(key, types, caller))
            relation = self._helpers[key, types] = Relation(identifier, parameters, key, False)
            self.clauses[relation] = []
            for clause in self.inference.helpers[key]:
                writer = _Writer(self, chosen, identifier)
                head = writer.nodes(clause.head, parameters, clause.place, None)
                goals = writer.goals(clause.goals)
                self.clauses[relation].append(clause._replace(head=head, goals=tuple(goals)))
        return self._helpers[key, types]


def _candidates(key: Key, types: Sequence[Type], caller: str) -> list[str]:
    """A helper that the notation made is named after the rule that calls it."""
    title = helper_title(key)
    if made := re.fullmatch(r"(each|for a construct) \d+", title):
        word = "each" if made[1] == "each" else "branch"
        return [f"{caller} {word}", *[f"{caller} {word}{number}" for number in range(2, 10)]]
    words = [inner.name or inner.kind for type in types for inner in type.within()]
    return [title, " ".join([title, *words]), f"is {title}" if key[1] == 1 else f"{title} rel"]


class _Writer:
    """For one clause, at one choice of its helper's types."""

    def __init__(self, elaboration: Elaboration, chosen: _Chosen, owner: str) -> None:
        self.elaboration, self.chosen, self.owner = elaboration, chosen, owner
        self.syntax, self.inference = elaboration.syntax, elaboration.inference
        self._variables: dict[Variable, Variable] = {}
        # Those that stand for the part of a variable's type that one of its places takes.
        self._narrowed: list[Variable] = []
        # Those that a pattern takes from under a binder, and those that are given to an `open`.
        self._unopened: set[Variable] = set()
        self._openings: list[Condition] = []

    def variable(self, variable: Variable) -> Variable:
        if variable not in self._variables:
            type = final(self.inference.type_of(variable), self.chosen)
            self._variables[variable] = Variable(variable.hint, type)
        return self._variables[variable]

    def goals(self, goals: Sequence[Goal]) -> list[Goal]:
        found: list[Goal] = []
        for goal in goals:
            if isinstance(goal, Not):
                outer, self._narrowed = self._narrowed, []
                inner = self.goals(goal.body.goals)
                local = (*map(self.variable, goal.body.variables), *self._narrowed)
                found.append(Not(Body(local, tuple(inner)), goal.place))
                self._narrowed = outer
            elif isinstance(goal, Call):
                found.append(self._call(goal, found))
            elif isinstance(goal, Condition) and goal.name == "premise":
                found.append(self.claim(goal.arguments, goal.place, found))
            elif isinstance(goal, Condition):
                found.append(self._condition(goal, found))
        for opening in self._openings:
            if self._unopened.intersection(variables_in(opening.arguments[:2])):
                raise opening.place.refusal("it opens what a pattern takes from under a binder")
        return found

    def claim(self, parts: Sequence[Node], place: Place, goals: list[Goal]) -> Call:
        context, claim = self.nodes(parts, [self.syntax.context, JUDGEMENT], place, goals)
        assert isinstance(claim, Term)
        arguments = self.syntax.arranged(claim.functor, context, claim.args)
        return Call(self.elaboration.judgements[claim.functor], arguments, place)

    def _call(self, call: Call, goals: list[Goal]) -> Call:
        generic = self.inference.generic.get(call.relation, [])
        # A recursive call was read before its helper was found to be generic.
        given = self.inference.instances[id(call)] or generic
        types = tuple([final(unknown, self.chosen) for unknown in given])
        relation = self.elaboration.helper(call.relation, types, self.owner)
        # Only a helper that takes names alone is known to fail for the rest of a sort.
        arguments = [
            self._node(node, type, call.place, goals if declared is VAR else None)
            for node, type, declared in zip(
                call.arguments,
                relation.types,
                self.inference.parameters[call.relation],
                strict=True,
            )
        ]
        return Call(relation, tuple(arguments), call.place)

    def _condition(self, goal: Condition, goals: list[Goal]) -> Condition:
        types = tuple([final(type, self.chosen) for type in self.inference.types[id(goal)]])
        self._openings += conditions([goal], *OPENINGS)
        put = goal.arguments[1] if goal.name in OPENINGS else None
        if isinstance(put, Variable) and not self._is_included(self.variable(put).type, types[1]):
            raise goal.place.refusal(f"it puts more than a {types[0].name} for a name")
        arguments = self.nodes(goal.arguments, types, goal.place, goals)
        typed = goal._replace(arguments=arguments, types=types)
        self.elaboration.openings += conditions([typed], *OPENINGS)
        return typed

    def _is_included(self, inner: Type, outer: Type) -> bool:
        innermost = outer.binders[len(outer.binders) - len(inner.binders) :]
        return inner.binders == innermost and inner.opened in self.syntax.inclusions(outer.opened)

    def nodes(
        self, nodes: Sequence[Node], types: Sequence[Type], place: Place, goals: list[Goal] | None
    ) -> tuple[Node, ...]:
        return tuple([self._node(n, t, place, goals) for n, t in zip(nodes, types, strict=True)])

    def _node(self, node: Node, type: Type, place: Place, goals: list[Goal] | None) -> Node:
        """`goals` gets the equation that says so where a variable must be of a part of its type."""
        if isinstance(node, Variable):
            if self.variable(node).type.binders not in ([], type.binders):
                self.elaboration.mixed_binders.append(type.binders)
            return self._coerced(self.variable(node), type.opened, place, goals)
        if isinstance(node, Term) and (found := self.inference.readings(node, type.opened)):
            wrappers, inner, functor, parts = found[0]
            for variable in variables_in([node]) if type.binders else ():
                self._unopened.add(variable)
                self.elaboration.mixed_binders.append(self.variable(variable).type.binders)
            if functor == NIL:
                return wrapped(Nil(inner.parts[0]), wrappers)
            types = [final(under(type, part), {}) for part in parts]
            return wrapped(make(functor, *self.nodes(node.args, types, place, goals)), wrappers)
        word = word_text(node.functor) if isinstance(node, Term) else node
        way = self.syntax.word(type.opened, "label" if isinstance(word, str) else "number")
        if way is None or (isinstance(node, Term) and node.args):
            raise place.refusal(NO_TYPE)
        return wrapped(word, way)

    def _coerced(
        self, variable: Variable, type: Type, place: Place, goals: list[Goal] | None
    ) -> Node:
        declared = variable.type.opened
        if declared in (inclusions := self.syntax.inclusions(type)):
            return wrapped(variable, inclusions[declared])
        try:
            common = self.inference.lattice.meet(declared, type)
        except Conflict:
            raise place.refusal(NO_TYPE) from None
        if goals is None:
            raise place.refusal(NO_TYPE)
        self._narrowed.append(part := Variable("", common))
        whole = wrapped(part, self.syntax.inclusions(declared)[common])
        goals.append(Condition("=", (variable, whole), (declared, declared), place))
        return wrapped(part, inclusions[common])
