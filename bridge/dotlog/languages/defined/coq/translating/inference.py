"""Infers a type for each variable of a clause, and for each argument of a helper.

The grammar gives most variables their sort, and one that stands in two places has what both have
in common. An argument of a helper has the least type that covers all that stands there. If no sort
does, as with evaluation contexts, it gets an inductive type of its own.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dotlog.languages.defined.coq.formulas import (
    NUMBER,
    OPENINGS,
    PAIR,
    VAR,
    Call,
    Condition,
    Goal,
    Node,
    Not,
    Place,
    Type,
    Variable,
    calls_in,
    list_of,
    pair_of,
    set_of,
)
from dotlog.languages.defined.coq.graphs import mutual_groups
from dotlog.languages.defined.coq.syntax import JUDGEMENT, Reading, Syntax
from dotlog.languages.defined.coq.translating.inventing import GrammarParts, InventedTypes
from dotlog.languages.defined.coq.translating.lattice import (
    Conflict,
    Lattice,
    TypeOrUnknown,
    Unknown,
    current,
    instance,
    unknowns_in,
)
from dotlog.languages.defined.coq.translating.lowering import Clause, Key, helper_title
from dotlog.languages.defined.coq.translating.signatures import name_arguments, signature
from dotlog.languages.defined.coq.translating.simplifying import own_variables
from dotlog_engine.terms import CONS, NIL, Term

NO_TYPE = "no one type has all that stands in one of its places"


class _Need(NamedTuple):
    """The node has this type. That narrows only the variables of `scope`, since in a negation the
    others may well be something else. `owner` names a type that is made for it."""

    node: Node
    type: TypeOrUnknown
    scope: frozenset[Variable]
    place: Place
    owner: str


class Inference:
    """`types` has those of the arguments of each goal, by the goal's identity."""

    def __init__(
        self, syntax: Syntax, helpers: Mapping[Key, Sequence[Clause]], rules: Sequence[Clause]
    ) -> None:
        self.syntax, self.helpers, self.lattice = syntax, helpers, Lattice(syntax)
        self.types: dict[int, list[TypeOrUnknown]] = {}
        # For a helper that works at any type: its unknowns, and what each call puts for them.
        self.generic: dict[Key, list[Unknown]] = {}
        self.instances: dict[int, list[Unknown]] = {}
        self._declared: dict[Variable, Type] = {}
        self._linked: dict[Variable, Unknown] = {}
        self._nodes: list[_Need] = []
        self._variables: list[_Need] = []
        self._waiting: list[tuple[Condition, _Need]] = []
        self._invented = InventedTypes(syntax)
        names = name_arguments(helpers)
        self.parameters: dict[Key, list[TypeOrUnknown]] = {
            key: [VAR if (key, n) in names else Unknown() for n in range(key[1])] for key in helpers
        }
        for group in mutual_groups(helpers, self._callees):
            self._add_helpers(group)
        for rule in rules:
            self._add(rule, [syntax.context, JUDGEMENT], rule.title or "")
        while self._settle() or self._decide():
            pass
        if unmet := [*self._nodes, *[need for _, need in self._waiting]]:
            raise unmet[0].place.refusal(NO_TYPE)
        self._invented.declare()

    def type_of(self, variable: Variable) -> TypeOrUnknown:
        return self._declared.get(variable) or self._linked.setdefault(variable, Unknown())

    def _callees(self, key: Key) -> list[Key]:
        return [call.relation for clause in self.helpers[key] for call in calls_in(clause.goals)]

    def _add_helpers(self, group: Sequence[Key]) -> None:
        """One whose clauses settle by themselves may be used at several types, as `nth` is."""
        earlier = self._nodes, self._variables, self._waiting
        self._nodes, self._variables, self._waiting = [], [], []
        for key in group:
            for clause in self.helpers[key]:
                self._add(clause, self.parameters[key], helper_title(key))
        if all(c in self.generic or c in group for key in group for c in self._callees(key)):
            while self._settle():
                pass
            if not self._nodes and not self._waiting:
                types = [type for key in group for type in self.parameters[key]]
                free = [unknown for type in types for unknown in unknowns_in(type)]
                self.generic |= dict.fromkeys(group, list(dict.fromkeys(free)))
        self._nodes += earlier[0]
        self._variables += earlier[1]
        self._waiting += earlier[2]

    def _add(self, clause: Clause, types: Sequence[TypeOrUnknown], owner: str) -> None:
        scope = frozenset(own_variables(clause))
        for node, type in zip(clause.head, types, strict=True):
            self._nodes.append(_Need(node, type, scope, clause.place, owner))
        self._add_goals(clause.goals, scope, owner)

    def _add_goals(self, goals: Sequence[Goal], scope: frozenset[Variable], owner: str) -> None:
        for goal in goals:
            if isinstance(goal, Not):
                self._add_goals(goal.body.goals, frozenset(goal.body.variables), owner)
            elif isinstance(goal, Call | Condition):
                self.types[id(goal)] = types = self._signature(goal)
                for node, type in zip(goal.arguments, types, strict=True):
                    self._nodes.append(_Need(node, type, scope, goal.place, owner))
                if isinstance(goal, Condition) and goal.name in (*OPENINGS, "domain"):
                    self._waiting.append((goal, self._nodes[-1]))

    def _signature(self, goal: Call | Condition) -> list[TypeOrUnknown]:
        if isinstance(goal, Call):
            copies = {unknown: Unknown() for unknown in self.generic.get(goal.relation, ())}
            self.instances[id(goal)] = list(copies.values())
            return [instance(type, copies) for type in self.parameters[goal.relation]]
        return signature(goal, self.syntax)

    def _settle(self) -> bool:
        """Draws what follows without a choice. The surest steps come first."""
        for step in (self._take_apart, self._flow, self._resume, self._link, self._guess_shapes):
            before = self.lattice.changes
            step()
            if self.lattice.changes != before:
                return True
        return False

    def _take_apart(self) -> None:
        waiting, self._nodes = self._nodes, []
        for need in waiting:
            if isinstance(need.node, Variable):
                self._bound(need, need.node)
            elif (parts := self._parts(need)) is None:
                self._nodes.append(need)
                continue
            else:
                waiting += [need._replace(node=node, type=type) for node, type in parts]
            self.lattice.changes += 1

    def _bound(self, need: _Need, variable: Variable) -> None:
        if isinstance(need.type, Unknown) or variable not in need.scope:
            self._variables.append(need)
            return
        try:
            known = self._declared.get(variable, need.type)
            self._declared[variable] = self.lattice.meet(known, need.type)
        except Conflict:
            raise need.place.refusal(NO_TYPE) from None

    def _parts(self, need: _Need) -> list[tuple[Node, TypeOrUnknown]] | None:
        """None while the type does not say which form this is."""
        if (type := current(need.type)) is None:
            return None
        if not isinstance(node := need.node, Term):
            return None if self.syntax.word(type.opened, "number") is None else []
        if type.kind == "sort" and type in self._invented:
            parts = self._invented.parts(type, node.functor, self._evidence(node))
            return None if parts is None else list(zip(node.args, parts, strict=True))
        found = self.readings(node, type.opened)
        if not (found or node.args) and self.syntax.word(type.opened, "label") is not None:
            return []
        if len(found) != 1:
            return None
        return [(n, under(type, part)) for n, part in zip(node.args, found[0].parts, strict=True)]

    def _evidence(self, node: Term) -> GrammarParts:
        def is_of_the_grammar(part: Node) -> bool | None:
            if isinstance(part, Variable):
                return (
                    None
                    if (type := current(self.type_of(part))) is None
                    else type not in self._invented
                )
            if not isinstance(part, Term) or not part.args or part.functor in (CONS, PAIR):
                return None
            is_form = (part.functor, len(part.args)) in self.syntax.grammar.constructors()
            return is_form and False not in self._evidence(part)

        return tuple(map(is_of_the_grammar, node.args))

    def readings(self, node: Term, type: Type) -> list[Reading]:
        """Of the forms with one constructor, those that the node's parts may belong to."""
        found = self.syntax.readings(type, node.functor, len(node.args))
        if len(found) > 1:
            return [r for r in found if all(map(self._may_fit, node.args, r.parts))]
        return found

    def _may_fit(self, node: Node, expected: TypeOrUnknown) -> bool:
        if (known := current(expected)) is None:
            return True
        type = known.opened
        if isinstance(node, Variable):
            declared = current(self.type_of(node))
            if declared is None or declared.opened.parts or type.parts:
                return declared is None or declared.opened.kind == type.kind
            inside = self.syntax.inclusions(declared.opened).keys() - {VAR}
            included = self.syntax.inclusions(type)
            return declared.opened in included or bool(inside & included.keys())
        if not isinstance(node, Term):
            return self.syntax.word(type, "number") is not None
        is_label = not node.args and self.syntax.word(type, "label") is not None
        return is_label or bool(self.readings(node, type))

    def _flow(self) -> None:
        for need in self._variables:
            assert isinstance(need.node, Variable)
            if declared := self._declared.get(need.node):
                try:
                    if isinstance(need.type, Unknown):
                        self.lattice.widen(need.type, declared)
                    else:
                        self.lattice.includes(need.type.opened, declared.opened)
                except Conflict:
                    raise need.place.refusal(NO_TYPE) from None

    def _link(self) -> None:
        """A variable that the grammar says nothing of has the type of its places."""
        for need in self._variables:
            assert isinstance(need.node, Variable)
            if isinstance(linked := self.type_of(need.node), Unknown):
                try:
                    if isinstance(need.type, Unknown):
                        self.lattice.unify(linked, need.type)
                    else:
                        self.lattice.widen(linked, need.type)
                except Conflict:
                    raise need.place.refusal(NO_TYPE) from None

    def _resume(self, is_last_chance: bool = False) -> None:
        """`open` and `domain` take their types from their first argument."""
        for goal, need in list(self._waiting):
            types = self.types[id(goal)]
            whole = current(types[0])
            if goal.name == "domain":
                whole = whole or (self.syntax.context if is_last_chance else None)
                if whole is not None:
                    self._domain(whole, types, need)
            else:
                whole = self._body(whole, types) if is_last_chance else whole
                if whole is None or whole.kind != "body":
                    continue
                types[:] = whole, self.syntax.replacement(whole.name), whole.parts[0]
                # What is put for a name is never narrowed, since dotlog would put anything.
                scopes = need.scope, frozenset[Variable](), need.scope
                for node, type, scope in zip(goal.arguments, types, scopes, strict=True):
                    self._nodes.append(need._replace(node=node, type=type, scope=scope))
            if whole is not None:
                self._waiting.remove((goal, need))
                self.lattice.changes += 1

    def _domain(self, whole: Type, types: list[TypeOrUnknown], need: _Need) -> None:
        assert isinstance(types[0], Unknown) and isinstance(types[1], Type)
        key = types[1].parts[0]
        try:
            if whole.kind == "list":
                self.lattice.unify(types[0], self.syntax.context)
                self.lattice.widen(key, VAR)
            else:
                self.lattice.unify(types[0], set_of(pair_of(key, Unknown())))
        except Conflict:
            raise need.place.refusal(NO_TYPE) from None

    def _body(self, whole: Type | None, types: Sequence[TypeOrUnknown]) -> Type | None:
        """For a part that no form puts under a binder: the binder is that of the node."""
        node, opened = current(types[1]), whole or current(types[2])
        if opened is None or (whole and whole.kind == "body"):
            return whole
        binders = self.syntax.variable_sorts(opened)
        fitting = [binder for binder in binders if node in (VAR, None, Type("sort", binder))]
        is_clear = len(fitting) == 1 or (whole and fitting)
        return Type("body", fitting[0], (opened,)) if is_clear else None

    def _guess_shapes(self) -> None:
        for need in self._nodes:
            if isinstance(need.type, Unknown) and current(need.type) is None:
                match need.node:
                    case Term(functor) if functor in (NIL, CONS):
                        self.lattice.widen(need.type, list_of(Unknown()))
                    case Term(functor, (_, _)) if functor == PAIR and not self._has_own_pairs():
                        self.lattice.widen(need.type, pair_of(Unknown(), Unknown()))
                    case int():
                        self.lattice.widen(need.type, NUMBER)

    def _has_own_pairs(self) -> bool:
        return any(constructor.name == PAIR for constructor in self.syntax.constructors.values())

    def _decide(self) -> bool:
        """Gives one unknown the sort that has all its constructors, or else a new one."""
        classes: dict[Unknown, list[_Need]] = {}
        for need in self._nodes:
            if isinstance(need.type, Unknown) and not need.type.root.is_fixed:
                classes.setdefault(need.type.root, []).append(need)
        options = {unknown: self._covers(unknown, needs) for unknown, needs in classes.items()}
        for unknown in sorted(options, key=lambda u: (len(options[u]) != 1, bool(options[u]))):
            needs, before = classes[unknown], self.lattice.changes
            if options[unknown]:
                self.lattice.widen(unknown, options[unknown][0])
            elif unknown.type is None:
                self._invent(unknown, needs)
            if self.lattice.changes != before:
                return True
        before = self.lattice.changes
        self._resume(is_last_chance=True)
        return self.lattice.changes != before

    def _covers(self, unknown: Unknown, needs: Sequence[_Need]) -> list[Type]:
        def has(sort: Type, node: Node) -> bool:
            if not isinstance(node, Term):
                return self.syntax.word(sort, "number") is not None
            is_label = not node.args and self.syntax.word(sort, "label") is not None
            return bool(self.readings(node, sort)) or (is_label and unknown.type is not None)

        sorts = [sort for sort in self.lattice.sorts() if sort not in self._invented]
        if unknown.type:
            sorts = [sort for sort in sorts if unknown.type.opened in self.syntax.inclusions(sort)]
        return self.lattice.least([s for s in sorts if all(has(s, need.node) for need in needs)])

    def _invent(self, unknown: Unknown, needs: Sequence[_Need]) -> None:
        nodes = [need.node for need in needs if isinstance(need.node, Term)]
        shapes = {(node.functor, len(node.args)) for node in nodes}
        if shapes == {(PAIR, 2)}:
            self.lattice.widen(unknown, pair_of(Unknown(), Unknown()))
            return
        owners = [need.owner for need in needs]
        word = "context" if ("hole", 0) in shapes else "part"
        self.lattice.widen(
            unknown, type := self._invented.new(f"{max(owners, key=owners.count)} {word}")
        )
        # The forms come from the nodes that show most, so that the others can be held against all.
        for node in sorted(nodes, key=lambda node: self._evidence(node).count(None)):
            self._invented.parts(type, node.functor, self._evidence(node))


def under(outer: Type, part: TypeOrUnknown) -> TypeOrUnknown:
    """The type of a part of a node that stands under the binders of `outer`."""
    for binder in reversed(outer.binders):
        part = Type("body", binder, (part,)) if isinstance(part, Type) else part
    return part
