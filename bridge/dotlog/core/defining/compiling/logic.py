"""The reading of the rules that runs by unification: each gives the goals that it needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dotlog.core.defining.compiling import roles
from dotlog.core.defining.compiling.scheduling import Key, Scheduler
from dotlog.core.defining.compiling.sentences import (
    ANY,
    Given,
    directive,
    logical,
    numbered,
    sentence,
    term,
)
from dotlog.core.defining.reading.clauses import Clause, Goal
from dotlog.core.grammars.grammar import Grammar
from dotlog_engine.trees import Struct, Tree, Var

_PARTS, _SUPPLY = Var("the parts"), Var("the supply")
_DOWN, _STAY = Var("the trail of a smaller goal"), Var("the trail of a stall")


def _inside(tree: Tree) -> set[Tree]:
    parts = tree.args if isinstance(tree, Struct) else ()
    return {inner for part in parts for inner in (part, *_inside(part))}


class LogicWriter:
    def __init__(self, grammar: Grammar, scheduler: Scheduler, clauses: Sequence[Clause]) -> None:
        self.grammar, self.scheduler, self.clauses = grammar, scheduler, clauses

    def sentences(self, judgements: Sequence[Key]) -> Iterator[Struct]:
        yield directive("logic_variables")
        for form, sort in self.grammar.entry_forms():
            yield from [term("entry_form", sort, logical(form.head))] if sort else []
        for key in dict.fromkeys([*judgements, *[clause.head.key for clause in self.clauses]]):
            rules = [(n, clause) for n, clause in enumerate(self.clauses) if clause.head.key == key]
            inferring = sorted(rules, key=lambda rule: self._generality(rule[1]) > 0)
            checking = sorted(inferring, key=lambda rule: self._generality(rule[1]) != 1)
            orders = [[self._listed(*rule) for rule in order] for order in (inferring, checking)]
            yield term("rules_for", key[0], [ANY] * key[1], *orders)
            if rules and rules[0][1].head.is_each:
                parts, positions = numbered("part", key[1]), self._drivers(rules[0][1])
                yield term("goes_through", key[0], parts, [parts[n] for n in positions])
            contexts = rules[0][1].contexts if rules else 0
            if contexts:
                parts, proper = numbered("part", key[1]), key[1] - contexts
                yield term("with_contexts", key[0], parts, parts[:proper], parts[proper:])
            if key in judgements and key[1] - contexts > 1 and rules:
                yield from self._focus(key, rules)
        for number, clause in enumerate(self.clauses):
            yield self._applying(number, clause)

    def _focus(self, key: Key, rules: Sequence[tuple[int, Clause]]) -> Iterator[Struct]:
        clauses, parts = [clause for _, clause in rules], numbered("part", key[1])
        position = roles.subject_position(clauses)
        listed = []
        for number, clause in rules:
            kind, premise = roles.role_of(clause, position)
            at = next((n for n, goal in enumerate(clause.pooled()) if goal is premise), 0)
            listed.append(term("role", kind, number, at))
        contexts = "growing" if roles.contexts_only_grow(clauses) else "split"
        proper = key[1] - clauses[0].contexts
        blanks = numbered("blank", proper) + parts[proper:]
        blanks[position] = parts[position]
        classifier = parts[:position] + parts[position + 1 : proper]
        yield term("focus", key[0], parts, parts[position], classifier, blanks)
        yield term("roles", key[0], [ANY] * key[1], contexts, listed)

    def _drivers(self, clause: Clause) -> list[int]:
        return [n for n, part in enumerate(clause.head.parts) if not isinstance(part, Var)]

    def _stalls(self, clause: Clause) -> list[Goal]:
        """The goals that lead back to the head, and are about no part of what it is about."""
        smaller = {inner for part in clause.head.parts for inner in _inside(part)}
        for goal in [goal for goal in clause.goals if goal.kind in ("open", "call", "same")] * 2:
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

    def _listed(self, number: int, clause: Clause) -> Struct:
        branches = len([g for g in clause.goals if self.scheduler.leads_to(g.key, g.key)])
        need = "ground" if self._stalls(clause) else "shaped"
        is_variable = not branches and any(goal.kind == "binds" for goal in clause.goals)
        rule = term("rule", number, self._drivers(clause) or [0], need)
        return term("-", "variable" if is_variable else branches, rule)

    def _applying(self, number: int, clause: Clause) -> Struct:
        seen, equations = set[Var](), list[Struct]()

        def linear(tree: Tree) -> Tree:
            """A second occurrence is compared apart, with the occurs check."""
            if isinstance(tree, Struct):
                return Struct(tree.name, tuple(map(linear, tree.args)))
            if isinstance(tree, Var) and tree in seen:
                equations.append(term("same", tree, again := Var(f"again #{len(equations)}")))
                return again
            seen.update([tree] if isinstance(tree, Var) else [])
            return tree

        head = clause.head
        context = logical(linear(head.context))
        matching = term("=", _PARTS, [logical(linear(part)) for part in head.parts])
        goals, proofs = self._pool(clause, equations, _SUPPLY, (_DOWN, _STAY))
        proof: Given = term("by", clause.rule or "", context, head.name, _PARTS, proofs)
        if not clause.rule:
            proof = term("several", proofs) if self.scheduler.has_premises(head) else "side"
        instance = term("instance", context, _PARTS, goals, proof)
        applies = term("applies", number, instance, term("below", _DOWN, _STAY, _SUPPLY))
        return sentence(applies, [matching, *equations])

    def _pool(
        self, clause: Clause, equations: list[Struct], supply: Tree, trails: tuple[Tree, Tree]
    ) -> tuple[list[Struct], list[Var]]:
        """The goals, and the proofs of those that are premises. What can be settled at once is
        added to `equations`."""
        supplies = self._supplies(clause, supply, equations)
        goals, proofs, stalls = [], [], self._stalls(clause)
        for position, goal in enumerate(clause.goals):
            parts, proof = [*map(logical, goal.parts)], Var(f"proof #{position}")
            choice = "fresh" if goal.introduces or goal.is_fresh else "any"
            if goal.kind == "same":
                equations.append(term("same", *parts))
            elif goal.kind in ("premise", "call"):
                trail = trails[1] if goal in stalls else trails[0]
                goals.append(
                    term("goal", goal.context, goal.name, parts, proof, trail, supplies[-1])
                )
                proofs += (
                    [proof] if goal.kind == "premise" or self.scheduler.has_premises(goal) else []
                )
            elif goal.is_a_gap:
                # The last clause of a function is meant only if no equation fits.
                guards = [g for g in clause.goals if g.kind == "test" and not g.is_a_gap]
                guarded = [] if clause.rule else [v for guard in guards for v in guard.variables()]
                goals.append(term("gap", parts[0], guarded))
            elif goal.kind == "test" and self.scheduler.tests[goal.name].predicate == "is_variable":
                goals.append(term("variable", *parts))
            elif goal.kind == "open":
                goals.append(term("open", parts[0], term("-", 0, 0), *parts[1:], choice))
            elif goal.kind in ("extend", "fresh"):
                goals.append(term(goal.kind, *parts, term("-", choice, supplies[position])))
            else:
                goals.append(
                    term("test", goal.name, parts) if goal.kind == "test" else term("binds", *parts)
                )
        return goals, proofs

    def _supplies(self, clause: Clause, supply: Tree, equations: list[Struct]) -> list[Tree]:
        """For each goal, and last for the premises: the number that its new names must exceed.

        A name that only a premise's own context declares needs no room, since that context tells.
        """
        is_plain = not self.grammar.has_context_parts and all(
            goal.kind not in ("fresh", "call") for goal in clause.goals
        )
        found = [supply]
        for position, goal in enumerate(clause.goals):
            found.append(found[-1])
            if goal.new_name is not None and not is_plain:
                found[-1] = Var(f"supply #{position}")
                equations.append(term("is", found[-1], term("+", found[-2], 1)))
        return found

    def conjecture(self, number: int, clause: Clause, variables: Sequence[Var]) -> Struct:
        equations, head = list[Struct](), clause.head
        made = [goal.parts[3] for goal in clause.goals if goal.kind == "extend"]
        made += _given_back(clause)
        contexts = [goal.context for goal in (head, *clause.premises())]
        contexts += [goal.parts[0] for goal in clause.goals if goal.kind in ("extend", "binds")]
        roots = [logical(context) for context in dict.fromkeys(contexts) if context not in made]
        start = term("trail", 0, 0, [])
        goals, proofs = self._pool(clause, equations, _SUPPLY, (start, start))
        claimed = term("by", "claimed", head.context, head.name, [*map(logical, head.parts)], [])
        stated = term("conjecture", number, roots, variables, _SUPPLY, goals, proofs, claimed)
        return sentence(stated, equations)


def _given_back(conjecture: Clause) -> list[Tree]:
    """The last parts that goals compute. A context among them must not be drawn beforehand."""
    given, found = list[Tree](), list[Tree]()
    for goal in conjecture.goals:
        given.append(goal.context)
        if goal.kind == "premise" or getattr(goal.written, "name", "") == "extend_all":
            found += [part for part in goal.parts[-1:] if part not in given]
    return found
