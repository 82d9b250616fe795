"""Writes the part of the program that rules/core/defining/ leaves to a calculus.

Each rule has three readings: for the kernel, on ground values in each mode that allows it, and by
unification.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from dotlog.core.defining import clauses as c
from dotlog.core.defining.clauses import Clause, Goal, Test
from dotlog.core.defining.scheduling import (
    InventingScheduler,
    Key,
    Mode,
    Planned,
    Scheduler,
    modes_of,
)
from dotlog.core.grammars.forms import NUMBER, WORDS
from dotlog.core.grammars.grammar import Grammar
from dotlog_engine.trees import Struct, Tree, Var


def _atom(name: str) -> str:
    return name if name == "[]" else f"'{name}'"


def _list(parts: Iterable[object]) -> str:
    return f"[{', '.join(map(str, parts))}]"


def _call(name: str, parts: Sequence[str]) -> str:
    return f"{_atom(name)}({', '.join(parts)})" if parts else _atom(name)


def _sentence(head: str, goals: Sequence[str]) -> str:
    return f"{head} :- {', '.join(goals)}." if goals else f"{head}."


class _Names:
    """Writes the trees of one clause, as ground nodes or with logic variables."""

    def __init__(self, is_logical: bool = False) -> None:
        self.is_logical = is_logical
        self._numbers: dict[Var, int] = {}

    def __call__(self, tree: Tree) -> str:
        if isinstance(tree, Var):
            return f"V{self._numbers.setdefault(tree, len(self._numbers))}"
        if tree == c.EMPTY:
            return "c(empty, _, 0, _)" if self.is_logical else "empty"
        if isinstance(tree, int) or not tree.args:
            return str(tree) if isinstance(tree, int) else _atom(tree.name)
        return f"{'l(_, ' if self.is_logical else 'n('}{_atom(tree.name)}, {self.all(tree.args)})"

    def all(self, trees: Iterable[Tree]) -> str:
        return _list(map(self, trees))

    def claim(self, goal: Goal) -> str:
        return f"{self(goal.context)} |- {self(Struct(goal.name, goal.parts))}"


def grammar_facts(grammar: Grammar) -> Iterator[str]:
    bound = {}
    for sort in grammar.sorts:
        own = _atom(sort)
        for name, parts in grammar.signatures(sort):
            rows = [f"part({_atom(s)}, {_list([_atom(b)] if b else [])})" for s, b in parts]
            yield (
                f"form({own}, {_atom(name)}, {_list(rows)})."
                if parts
                else f"constant({own}, {_atom(name)})."
            )
            if any(part.binder for part in parts):
                bound[name, len(parts)] = [int(bool(part.binder)) for part in parts]
        for one in grammar.variable_sorts(sort):
            yield f"variables({own}, {_atom(one)})."
        for one in [one for one in grammar.within(sort) if one in WORDS]:
            yield f"primitive({own}, {'number' if one == NUMBER else _atom(one)})."
    for (name, arity), counts in bound.items():
        yield f"binders({_atom(name)}, {_list('_' * arity)}, {_list(counts)})."


class GroundWriter:
    # The goals that run for each answer of a rule.
    each_answer: tuple[str, ...] = ()

    def __init__(self, scheduler: Scheduler) -> None:
        self.scheduler = scheduler
        self.inventing: frozenset[tuple[Key, Mode]] = frozenset()
        self._wanted: dict[tuple[Key, Mode], None] = {}

    def sentences(self, judgements: Sequence[Key]) -> list[str]:
        found = [
            self._checking(one)
            for own in self.scheduler.clauses.values()
            for one in own
            if one.rule
        ]
        for key in dict.fromkeys([*judgements, *self.scheduler.clauses]):
            for mode in [mode for mode in modes_of(key[1]) if self.scheduler.works(key, mode)]:
                found += self._dispatch(key, mode, key in judgements)
        for name, test in self.scheduler.tests.items():
            found += self._test(name, test)
        found += (inventing := InventingWriter(self)).sentences(judgements)
        self.inventing = frozenset(inventing.modes)
        return found + self._procedures(judgements)

    def _procedures(self, judgements: Sequence[Key]) -> list[str]:
        found, done = list[str](), set[tuple[Key, Mode]]()
        while waiting := [one for one in self._wanted if one not in done]:
            for key, mode in waiting:
                found += self._procedure(key, mode, key in judgements)
            done |= set(waiting)
        return found

    def _name(self, key: Key, mode: Mode) -> str:
        self._wanted[key, mode] = None
        return f"{key[0]} as {''.join(['+' if one else '-' for one in mode])}"

    def _dispatch(self, key: Key, mode: Mode, is_judgement: bool, name: str = "") -> list[str]:
        parts = [f"A{n}" for n in range(key[1])]
        roles = _list(
            [f"in({one})" if known else "out" for one, known in zip(parts, mode, strict=True)]
        )
        outputs = _list([one for one, known in zip(parts, mode, strict=True) if not known])
        call = _call(
            name or self._name(key, mode), ["G", *parts, "Step"] if is_judgement else parts
        )
        head = (
            f"tabled({_atom(key[0])}, {roles}, G, {outputs}, {'Step' if is_judgement else 'side'})"
        )
        return [f"has_mode({_atom(key[0])}, {roles}).", _sentence(head, [call])]

    def _procedure(self, key: Key, mode: Mode, is_judgement: bool) -> Iterator[str]:
        name, own = self._name(key, mode), self.scheduler.clauses.get(key, [])
        if is_judgement:
            roles = ["+", *["+" if one else "-" for one in mode], "proof"]
            yield f":- memo({'first' if all(mode) else 'all'}, {_call(name, roles)})."
        if not own:
            unbuilt = ["none"] * (key[1] + 2 * is_judgement)
            yield _sentence(_call(name, unbuilt), ["1 == 0"])
        for clause in own:
            names = _Names()
            order = self.scheduler.plan(clause, mode) or []
            goals = [self._goal(one, names, clause) for one in order]
            if not is_judgement:
                counted = ["counts_a_step(0)"] * self.scheduler.leads_to(key, key)
                yield _sentence(_call(name, [*map(names, clause.head.parts)]), counted + goals)
                continue
            context, parts = names(clause.head.context), [f"A{n}" for n in range(key[1])]
            heads = [
                f"{a} = {names(tree)}" for a, tree in zip(parts, clause.head.parts, strict=True)
            ]
            sides = [
                [n for n in range(key[1]) if mode[n] == is_input] for is_input in (True, False)
            ]
            before, after = [
                [*[heads[n] for n in side], f"fits({context}, {_list([parts[n] for n in side])})"]
                for side in sides
            ]
            proofs = _list([f"P{n}" for n, one in enumerate(clause.goals) if one.kind == "premise"])
            ending = [
                _atom(clause.rule or ""),
                context,
                _atom(key[0]),
                _list(parts),
                proofs,
                "Step",
            ]
            after = [*self.each_answer, *after] * (not all(mode))
            body = [*before[: None if clause.premises() else -1], *goals, *after]
            yield _sentence(
                _call(name, [context, *parts, "Step"]), [*body, _call("concluded", ending)]
            )

    def _goal(self, planned: Planned, names: _Names, clause: Clause) -> str:
        goal, mode = planned
        parts = [*map(names, goal.parts)]
        match goal.kind, parts:
            case "premise", _:
                proof = f"P{next(n for n, one in enumerate(clause.goals) if one is goal)}"
                return _call(self._name(goal.key, mode), [names(goal.context), *parts, proof])
            case "call", _:
                return _call(self._name(goal.key, mode), parts)
            case "any", [node]:
                return _call("any_node", [_atom(goal.name), names(goal.context), node])
            case "same", [left, right]:
                return f"{left} = {right}"
            case "extend", [outer, entry, variable, inner] if not (mode[0] and mode[1]):
                return f"{inner} = bind({outer}, L{inner}, {entry}), {variable} = named(L{inner})"
            case "open", [body, node, opened]:
                ends = [body, "0", node, opened] if mode[0] else [opened, "0", node, body]
                return _call("open_at" if mode[0] else "close_at", ends)
        return _call(goal.name or goal.kind, parts)

    def _checking(self, clause: Clause) -> str:
        names, premises = _Names(), clause.premises()
        known = {one for goal in (clause.head, *premises) for one in goal.variables()}
        sides = [one for one in clause.goals if one.kind != "premise"]
        order = self.scheduler.settled(sides, known)
        for goal in [one for one in sides if one not in [planned.goal for planned in order]]:
            unknown = [c.written_name(one) for one in goal.variables() if one not in known]
            what = (
                f"nothing gives `{unknown[0]}` a value"
                if unknown
                else "it needs a value that nothing gives"
            )
            raise clause.error(f"this side condition cannot be checked: {what}", goal.written)
        stated = [
            _atom(clause.rule or ""),
            names.claim(clause.head),
            _list(map(names.claim, premises)),
        ]
        return _sentence(
            _call("rule_allows", stated), [self._goal(one, names, clause) for one in order]
        )

    def _test(self, name: str, test: Test) -> Iterator[str]:
        names, goals = _Names(), list[str]()
        parts = [*map(names, test.parts)]
        if test.kind == "variable":
            goals.append(f"{parts[0]} = named(_)")
        elif test.call is None:
            right = self._computed(test.operands[1], names, goals)
            if test.kind == "is":
                goals.append(f"{parts[-1]} = {right}")
            else:
                goals.append(
                    f"{self._computed(test.operands[0], names, goals)} {test.kind} {right}"
                )
        else:
            mode = tuple([n < test.inputs for n in range(len(test.call.parts))])
            if not self.scheduler.works(test.call.key, mode):
                return
            own = [*parts[: test.inputs], *[f"O{n}" for n in range(len(mode) - test.inputs)]]
            call = _call(self._name(test.call.key, mode), own)
            goals = {
                "not": [f"\\+ {call}"],
                "once": [f"once({call})", f"{_list(parts)} = {_list(own)}"],
                "findall": [
                    f"findall(O0, {call}, All)",
                    f"as_node(All, {parts[-1] if parts else ''})",
                ],
            }[test.kind]
        yield _sentence(_call(name, parts), goals)
        for mode in modes_of(len(parts) - test.inputs):
            yield from self._dispatch((name, len(parts)), (True,) * test.inputs + mode, False, name)

    def _computed(self, tree: Tree, names: _Names, goals: list[str]) -> str:
        if not isinstance(tree, Struct):
            goals.append(f"small_number({names(tree)})")
            return names(tree)
        sides = [self._computed(one, names, goals) for one in tree.args]
        goals.append(_call("computed", [c.OPERATORS[tree.name], *sides, f"N{len(goals)}"]))
        return f"N{len(goals) - 1}"


class InventingWriter(GroundWriter):
    """Adds the modes that work only if some nodes are invented."""

    # Its tables may be so large that joining two takes far longer than filling them.
    each_answer = ("counts_a_step(0)",)

    def __init__(self, exact: GroundWriter) -> None:
        clauses = [one for own in exact.scheduler.clauses.values() for one in own]
        super().__init__(InventingScheduler(clauses, exact.scheduler.tests))
        self.exact, self.modes = exact, list[tuple[Key, Mode]]()

    def sentences(self, judgements: Sequence[Key]) -> list[str]:
        self.modes = [
            (key, mode)
            for key in judgements
            for mode in modes_of(key[1])
            if any(mode) and not self.exact.scheduler.works(key, mode)
            if self.scheduler.works(key, mode)
        ]
        found = [self._dispatch(key, mode, True)[-1] for key, mode in self.modes]
        return found + self._procedures(judgements)

    def _name(self, key: Key, mode: Mode) -> str:
        if self.exact.scheduler.works(key, mode):
            return self.exact._name(key, mode)
        return super()._name(key, mode)


def _inside(tree: Tree) -> set[Tree]:
    parts = tree.args if isinstance(tree, Struct) else ()
    return {one for part in parts for one in (part, *_inside(part))}


class LogicWriter:
    def __init__(self, scheduler: Scheduler, clauses: Sequence[Clause]) -> None:
        self.scheduler, self.clauses = scheduler, clauses

    def sentences(self, grammar: Grammar, keys: Sequence[Key]) -> Iterator[str]:
        yield ":- logic_variables."
        for form, sort in grammar.entry_forms():
            yield from [f"entry_form({_atom(sort)}, {_Names(True)(form.head)})."] if sort else []
        for key in dict.fromkeys([*keys, *self.scheduler.clauses]):
            own = [(n, one) for n, one in enumerate(self.clauses) if one.head.key == key]
            own.sort(key=lambda pair: self._generality(pair[1]) > 0)
            checking = sorted(own, key=lambda pair: self._generality(pair[1]) != 1)
            orders = [_list([self._listed(*pair) for pair in pairs]) for pairs in (own, checking)]
            yield f"rules_for({_atom(key[0])}, {_list('_' * key[1])}, {', '.join(orders)})."
        for number, clause in enumerate(self.clauses):
            yield self._applying(number, clause)

    def _drivers(self, clause: Clause) -> list[int]:
        return [n for n, part in enumerate(clause.head.parts) if not isinstance(part, Var)]

    def _stalls(self, clause: Clause) -> list[Goal]:
        """The goals that lead back to the head, and are about no part of what it is about."""
        smaller = {one for part in clause.head.parts for one in _inside(part)}
        for goal in [one for one in clause.goals if one.kind in ("open", "call", "same")] * 2:
            is_circular = self.scheduler.leads_to(goal.key, clause.head.key)
            if not is_circular and smaller & set(goal.parts[: 1 if goal.kind == "open" else None]):
                smaller |= set(goal.variables()) - set(clause.head.parts)
        return [
            goal
            for goal in clause.goals
            if self.scheduler.leads_to(goal.key, clause.head.key) and not smaller & set(goal.parts)
        ]

    def _generality(self, clause: Clause) -> int:
        """1 for a rule like subsumption, and 2 for another that fits any goal and stalls."""
        if self._drivers(clause) or not (stalls := self._stalls(clause)):
            return 0
        return 1 if len(stalls) == 1 and len(clause.premises()) > 1 else 2

    def _listed(self, number: int, clause: Clause) -> str:
        branches = sum(self.scheduler.leads_to(one.key, one.key) for one in clause.goals)
        need = "sealed" if self._stalls(clause) else "shaped"
        is_variable = not branches and any(one.kind == "binds" for one in clause.goals)
        rule = f"rule({number}, {_list(self._drivers(clause) or [0])}, {need})"
        return f"{'variable' if is_variable else branches}-{rule}"

    def _applying(self, number: int, clause: Clause) -> str:
        names, seen, equal = _Names(True), set[Var](), list[str]()

        def linear(tree: Tree) -> Tree:
            """A second occurrence is compared apart, with the occurs check."""
            if isinstance(tree, Struct):
                return Struct(tree.name, tuple(map(linear, tree.args)))
            if isinstance(tree, Var) and tree in seen:
                equal.append(f"same({names(tree)}, {names(tree := Var(f'again {len(equal)}'))})")
            seen.update([tree] if isinstance(tree, Var) else [])
            return tree

        context, parts = (
            names(linear(clause.head.context)),
            names.all(map(linear, clause.head.parts)),
        )
        goals, proofs = self._pool(clause, names, equal, ("Down", "Stay"))
        own = (
            f"by({_atom(clause.rule or '')}, {context}, {_atom(clause.head.name)}, Parts, {proofs})"
        )
        head = [
            str(number),
            context,
            "Parts",
            "Down",
            "Stay",
            goals,
            own if clause.rule else "side",
        ]
        return _sentence(_call("applies", head), [f"Parts = {parts}", *equal])

    def _pool(
        self, clause: Clause, names: _Names, equal: list[str], trails: tuple[str, str]
    ) -> tuple[str, str]:
        goals, stalls = [], self._stalls(clause)
        for n, goal in enumerate(clause.goals):
            parts = [*map(names, goal.parts)]
            if goal.kind == "same":
                equal.append(_call("same", parts))
            elif goal.kind in ("premise", "call"):
                own = [names(goal.context), _atom(goal.name), _list(parts), f"P{n}"]
                goals.append(_call("goal", [*own, trails[goal in stalls]]))
            elif goal.kind == "open":
                kind = "fresh" if goal.is_fresh else "any"
                goals.append(_call("open", [parts[0], "0-0", *parts[1:], kind]))
            else:
                is_test = goal.kind == "test"
                goals.append(
                    _call(goal.kind, [_atom(goal.name), _list(parts)] if is_test else parts)
                )
        return _list(goals), _list(
            [f"P{n}" for n, g in enumerate(clause.goals) if g.kind == "premise"]
        )

    def conjecture(self, number: int, clause: Clause, variables: Sequence[Var]) -> str:
        names, equal, head = _Names(True), list[str](), clause.head
        made = [one.parts[3] for one in clause.goals if one.kind == "extend"]
        contexts = [one.context for one in (head, *clause.premises())]
        contexts += [one.parts[0] for one in clause.goals if one.kind in ("extend", "binds")]
        roots = [one for one in dict.fromkeys(contexts) if one not in made]
        goals, proofs = self._pool(clause, names, equal, ("trail(0, 0)",) * 2)
        own = f"by(claimed, {names(head.context)}, {_atom(head.name)}, {names.all(head.parts)}, [])"
        parts = [str(number), names.all(roots), names.all(variables), goals, proofs, own]
        return _sentence(_call("conjecture", parts), equal)
