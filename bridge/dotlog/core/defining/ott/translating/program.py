"""All the clauses of some Ott files: the rules, and the helpers that those call."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from dotlog.core.defining.ott.meaning import coq, templates
from dotlog.core.defining.ott.meaning.generated import Generated
from dotlog.core.defining.ott.meaning.homs import Meanings
from dotlog.core.defining.ott.meaning.templates import CLAIM, PARTIAL, atom, holds, negation
from dotlog.core.defining.ott.meaning.types import PROP
from dotlog.core.defining.ott.meaning.vocabulary import Typed
from dotlog.core.defining.ott.source.productions import Production
from dotlog.core.defining.ott.source.scanning import Place
from dotlog.core.defining.ott.source.sections import FORMULA, JUDGEMENT
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.terms import trees
from dotlog.core.defining.ott.terms.parsing import NoParse, parses
from dotlog.core.defining.ott.terms.rules import Formula, Rule, Rules
from dotlog.core.defining.ott.terms.trees import Entry, Node, Parsed, generic, unwrapped
from dotlog.core.defining.ott.translating.clauses import (
    CONTEXT,
    IS_EMPTY,
    Clause,
    ClauseWriter,
    as_a_test,
    lacking,
)
from dotlog.core.defining.ott.translating.expanding import Expander, Unsupported
from dotlog.core.defining.ott.translating.traversals import Traversals
from dotlog_engine.trees import Struct, Tree, Var, conjunction

# The conclusion and the premises of a clause, from an expander of its own.
_Formulas = Callable[[Expander], list[Tree]]
_HOLE = "__"


class Program:
    """`refused` has, for the place of a rule, each reason why the engine could not run it.

    Each clause comes with its place. `gaps` describes what each gap lacks.
    """

    def __init__(
        self, meanings: Meanings, rules: Rules, refused: Mapping[Place, list[str]]
    ) -> None:
        self.meanings, self.syntax, self._parsed = meanings, meanings.syntax, rules
        self._refused, self.gaps = refused, dict(meanings.gaps)
        self.rules: dict[str, tuple[Clause, Place]] = {}
        self.helpers: list[tuple[Clause, Place]] = []
        # The parsed rule of each name, and the judgements that stand for formulas of conjectures.
        self.sources: dict[str, Rule] = {}
        self.premises: dict[tuple[str, Tree], Formula] = {}
        self.conjectures: list[str] = []
        self.wrappers: dict[str, Production] = {}
        # For a rule with several parses that differ in meaning: which one is taken.
        self.choices: dict[str, str] = {}
        # For the constructor of what an environment binds: the metavariable of its key.
        self.keys: dict[str, str] = {}
        self._restricted = self._restricted_sorts()
        judgements = [atom(p.name) for p in self.syntax.productions() if meanings.is_a_judgement(p)]
        self._untested = {as_a_test(name): name for name in judgements}
        # The formulas of the rules of each judgement, for the helper that a negation calls.
        self._of_judgement: dict[str, list[tuple[str, _Formulas, Place]]] = {}
        for rule in [*rules.rules, *[r for r in rules.meanings if not r.is_an_equation]]:
            self._add_rule(rule)
        for rule in rules.conjectures:
            self._add_conjecture(rule)
        for function in [p for p in meanings.defined if meanings.types.of(p.sort) != PROP]:
            self._add_function(function)
        self._add_generated()
        self.add_tests()

    def add_judgement(self, name: str, formulas: _Formulas, place: Place) -> None:
        """With one rule, of the same name."""
        self.rules[name] = self._clause(name, formulas, place), place

    def _restricted_sorts(self) -> list[str]:
        """The subrules, and the rules that mention one."""
        types, top = self.meanings.types, self.syntax.top
        inductive = [sort for sort in self.syntax.sorts if types.of(sort).kind == "inductive"]
        return [
            s for s in inductive if any(top(inner) != inner for inner in self.syntax.reached(s))
        ]

    def _clause(
        self, name: str, formulas: _Formulas, place: Place, is_tested: bool = False
    ) -> Clause:
        """A rule that cannot be run keeps as much of its conclusion as can be matched."""
        reasons = list(self._refused.get(place, ()))
        for attempt in range(len(reasons), 2):
            try:
                found = formulas(expander := Expander(self.meanings))
                found = [found[0], self._gap(name, place, reasons[0])] if attempt else found
                label = f"{name} as a test" if is_tested else name
                clause = (writer := ClauseWriter(expander, found, label, is_tested)).clause(
                    self._restricted
                )
            except Unsupported as fault:
                reasons.append(fault.args[0])
            else:
                self.helpers += [(helper, place) for helper in writer.helpers]
                self._note_keys(found, expander)
                written = self.sources[name].premises if name in self.sources else ()
                for premise, goals in zip(written, writer.of_premises, strict=False):
                    self.premises |= {(name, goal): premise for goal in goals}
                return clause
        conclusion = formulas(Expander(self.meanings, is_lenient=True))[0]
        assert isinstance(conclusion, Struct) and isinstance(callee := conclusion.args[0], Struct)
        blanks = [Var(f"value {n}") for n in range(len(callee.args) + len(conclusion.args) - 1)]
        head = Struct(callee.name, tuple(blanks))
        if conclusion.name == CLAIM:
            head = (
                replace(head, name=as_a_test(head.name))
                if is_tested
                else Struct("|-", (CONTEXT, head))
            )
        gap = templates.names_under((templates.GAP,), self._gap(name, place, reasons[0]))
        return Clause(head, [lacking(gap, blanks)])

    def _note_keys(self, formulas: Sequence[Tree], expander: Expander) -> None:
        for tree in [tree for formula in formulas for tree in templates.subtrees(formula)]:
            match tree:
                case Struct(templates.PAIR, (Var() as key, Struct(constructor))):
                    if (sort := expander.symbols[key].sort) in self.meanings.types.names:
                        self.keys.setdefault(constructor, sort)

    def _gap(self, name: str, place: Place, reason: str) -> Tree:
        self.gaps[atom(f"rule {name}")] = f"{name} ({place}) cannot run: {reason}"
        return templates.gap(f"rule {name}")

    def _formula(self, expander: Expander, formula: Formula) -> Tree:
        if formula.parses:
            return expander.term(formula.parses[0])
        try:
            return self.meanings.of_code(
                formula.line.text[2:-2], lambda text: self._quoted(expander, text), PROP
            )
        except coq.Unknown:
            name = f"premise at {formula.line.place}"
            self.gaps[atom(name)] = f"`{formula.line.text}` ({formula.line.place}) has no meaning"
            return templates.gap(name)

    def _quoted(self, expander: Expander, text: str) -> Typed:
        """A term in double brackets, in a premise of prover code, may have any sort."""
        found = set[Typed]()
        for sort in [sort for sort in self.syntax.sorts if self.syntax.top(sort) == sort]:
            with suppress(NoParse):
                terms = [parse.term for parse in parses(self._parsed.language, text, sort)]
                found |= {
                    Typed(expander.term(term), self.meanings.types.of(sort)) for term in terms
                }
        symbols = {typed for typed in found if isinstance(typed.tree, Var)}
        if len(found := symbols or found) != 1:
            raise coq.Unknown
        return found.pop()

    def _named(self, rule: Rule) -> str:
        name = atom(rule.written.name)
        name = name if name not in self.sources else f"{name} at line {rule.written.place.line}"
        self.sources[name] = rule
        self._note_choices(name, rule)
        return name

    def _note_choices(self, name: str, rule: Rule) -> None:
        for line, (taken, *others) in [
            f for f in (*rule.premises, rule.conclusion) if f.parses[1:]
        ]:
            expander = Expander(self.meanings, is_lenient=True)
            if any(expander.term(other) != expander.term(taken) for other in others):
                reading = f"it is read as `{trees.shown(taken)}`"
                self.choices.setdefault(
                    name,
                    f"{name} ({line.place}) has several parses; {reading}",
                )

    def _add_rule(self, rule: Rule) -> None:
        def formulas(expander: Expander) -> list[Tree]:
            return [self._formula(expander, f) for f in (rule.conclusion, *rule.premises)]

        self.add_judgement(name := self._named(rule), formulas, rule.written.place)
        of_judgement = self._of_judgement.setdefault(atom(rule.production.name), [])
        of_judgement.append((name, formulas, rule.written.place))

    def _add_conjecture(self, rule: Rule) -> None:
        name, place, conclusion = self._named(rule), rule.written.place, rule.conclusion.parses[0]
        expander = Expander(self.meanings)
        try:
            claim = expander.term(conclusion)
            if getattr(claim, "name", "") != CLAIM:
                claim = self._wrapped(expander, conclusion, place)
            premises = [self._formula(expander, premise) for premise in rule.premises]
            writer = ClauseWriter(expander, [claim, *premises], name)
            head, goals = writer.clause(self._restricted)
        except Unsupported as fault:
            raise place.error(f"this conjecture cannot be tested: {fault.args[0]}") from None
        self.rules[name] = Clause(head, [IS_EMPTY, *goals]), place
        self.helpers += [(helper, place) for helper in writer.helpers]
        self.conjectures.append(name)

    def _wrapped(self, expander: Expander, formula: Parsed, place: Place) -> Tree:
        """Only a judgement can be asked, so the formula becomes one, whose rule has it as a
        premise."""
        if not isinstance(unwrapped(formula), Node):
            raise Unsupported("its conclusion is only a symbol")
        flat = trees.flattened(formula)
        if any(symbol.sort in (FORMULA, JUDGEMENT) for symbol in flat.production.symbols):
            raise Unsupported("its conclusion is a list of formulas")
        name = atom(flat.production.name)

        def numbered(number: int, symbol: Symbol) -> Symbol:
            suffix = (*symbol.suffix, "_", str(number))
            return Symbol(symbol.root, suffix, self.syntax.top(symbol.sort))

        children = enumerate(generic(flat.production).children)
        parts = [trees.with_symbols(child, partial(numbered, n)) for n, child in children]

        def claim(its_expander: Expander, children: Sequence[Parsed]) -> Tree:
            return Struct(CLAIM, (Struct(name, tuple(map(its_expander.term, children))),))

        if name not in self.wrappers:
            self.wrappers[name] = flat.production
            general = trees.with_parts(formula, iter(parts))
            self.add_judgement(name, lambda new: [claim(new, parts), new.term(general)], place)
        return claim(expander, flat.children)

    def _add_function(self, function: Production) -> None:
        """The first equation that fits is meant. If none does, the value is not known."""
        equations = [r for r in self._parsed.meanings if r.is_an_equation]
        equations = [r for r in equations if self.syntax.promoted(r.production) is function]
        name, patterns = atom(function.name), list[Tree]()
        for number, rule in enumerate(equations):
            assert isinstance(sides := rule.conclusion.parses[0], Entry)
            pattern = Expander(self.meanings, is_lenient=True).term(sides.children[0])
            earlier = [n for n, other in enumerate(patterns) if _may_overlap(pattern, other)]
            patterns.append(pattern)
            self._add_equation(name, number, rule, earlier)
        blanks = [Var(f"value {n}") for n in range(len(self.meanings.arguments(function)) + 1)]
        guards = [
            negation(Struct(f"{name} fits {n}", tuple(blanks[:-1]))) for n in range(len(equations))
        ]
        self.gaps[partial := PARTIAL + name] = (
            f"no equation for `{function}` ({function.name}) fits"
        )
        last = Clause(Struct(name, tuple(blanks)), [*guards, lacking([partial], blanks[-1:])])
        self.helpers.append((last, function.place))

    def _add_equation(self, name: str, number: int, rule: Rule, earlier: list[int]) -> None:
        assert isinstance(sides := rule.conclusion.parses[0], Entry)
        label, place = f"equation {number + 1} of {name}", rule.written.place
        self._note_choices(label, rule)

        def arguments(expander: Expander) -> tuple[Tree, ...]:
            assert isinstance(call := expander.term(unwrapped(sides.children[0])), Struct)
            return call.args[1:]

        def conditions(expander: Expander) -> list[Tree]:
            return [self._formula(expander, premise) for premise in rule.premises]

        def equation(expander: Expander) -> list[Tree]:
            head = holds(name, *arguments(expander), expander.term(sides.children[1]))
            guards = [negation(holds(f"{name} fits {n}", *arguments(expander))) for n in earlier]
            return [head, *guards, *conditions(expander)]

        def fits(expander: Expander) -> list[Tree]:
            return [holds(f"{name} fits {number}", *arguments(expander)), *conditions(expander)]

        self.helpers.append((self._clause(label, equation, place, is_tested=True), place))
        self.helpers.append((self._clause(f"{label} fits", fits, place, is_tested=True), place))

    def _add_generated(self) -> None:
        traversals, called = Traversals(self.meanings), self.meanings.called.values()
        start, clauses = self.syntax.start, list[Clause]()
        done = set[str]()
        for function in [f for f in called if f.kind in ("single", "multiple", "freevars")]:
            new = [c for c in traversals.clauses(function) if c.head.name not in done]
            done |= {clause.head.name for clause in new}
            clauses += new
        clauses += traversals.collecting() if clauses else ()
        self.helpers += [(clause, start) for clause in clauses]
        for sort in self._restricted:
            self._add_subrule(sort)
        for function in [f for f in called if f.kind == "context"]:
            for production in self._written(function.that):
                self._add_context(function, production)

    def _written(self, sort: str) -> list[Production]:
        return [p for p in self.syntax.sorts[sort].productions if not p.is_meta]

    def _add_subrule(self, sort: str) -> None:
        helper = Generated("subrule", sort).helper

        def member(term: Node, expander: Expander) -> list[Tree]:
            return [holds(helper, expander.term(term))]

        for production in self._written(sort):
            formulas = partial(member, generic(production))
            clause = self._clause(production.name, formulas, production.place)
            self.helpers.append((clause, production.place))
        if not self._written(sort):
            self.helpers.append(
                (Clause(Struct(atom(helper), (Var("_"),)), [templates.FALSE]), self.syntax.start)
            )

    def _add_context(self, function: Generated, production: Production) -> None:
        """Its text is read twice: as a context, and with a term for its hole."""
        roots, language = self.syntax.roots, self._parsed.language
        filling, inner = [
            Symbol(function.this, ("_",) * 3, function.this),
            Symbol(function.over, ("_",) * 4, function.over),
        ]
        nested = [
            s for word in production.words if (s := roots.symbol(word)) and s.sort == function.that
        ]
        placeholders = {_HOLE: str(filling)} | {str(symbol): str(inner) for symbol in nested}
        filled = " ".join([placeholders.get(word, word) for word in production.words])
        try:
            context = parses(language, f":{production.name}: {production}", function.that)[0].term
            whole = parses(language, filled, function.over)[0].term
        except NoParse:
            raise production.place.error(
                f"`{production}` is no context for a `{function.over}`"
            ) from None

        def formulas(expander: Expander) -> list[Tree]:
            rows = [(context, filling, whole), *[(symbol, filling, inner) for symbol in nested]]
            return [holds(function.helper, *map(expander.term, row)) for row in rows]

        self.helpers.append(
            (self._clause(production.name, formulas, production.place), production.place)
        )

    def add_tests(self) -> None:
        """For each judgement that is negated, and each that it rests on."""
        waiting = self._untested
        for clause, place in self._all_clauses():
            for goal in templates.subtrees(conjunction(clause.goals)):
                if isinstance(goal, Struct) and (judgement := waiting.pop(goal.name, None)):
                    rules = self._of_judgement.get(judgement, [])
                    self.helpers += [
                        (self._clause(*rule, is_tested=True), rule[2]) for rule in rules
                    ]
                    blanks = tuple([Var(f"value {n}") for n in range(len(goal.args))])
                    never = Clause(replace(goal, args=blanks), [templates.FALSE])
                    self.helpers += [] if rules else [(never, place)]

    def _all_clauses(self) -> Iterator[tuple[Clause, Place]]:
        """With the helpers that are added meanwhile."""
        yield from self.rules.values()
        yield from self.helpers


def _may_overlap(pattern: Tree, other: Tree) -> bool:
    if not (isinstance(pattern, Struct) and isinstance(other, Struct)):
        return (
            isinstance(pattern, Var)
            or isinstance(other, Var)
            or not isinstance(pattern, type(other))
            or pattern == other
        )
    if pattern.indicator == other.indicator and pattern.name != templates.COMPUTED:
        return all(map(_may_overlap, pattern.args, other.args))
    # Only the names of constructors have no space.
    return any(" " in name and name != templates.VARIABLE for name in (pattern.name, other.name))
