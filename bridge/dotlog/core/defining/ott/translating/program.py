"""The clauses of some Ott files, as they are gathered: the rules, and the helpers that those
call."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from dotlog.core.defining.ott.meaning import coq, templates
from dotlog.core.defining.ott.meaning.homs import Meanings
from dotlog.core.defining.ott.meaning.templates import CLAIM, atom
from dotlog.core.defining.ott.meaning.types import PROP
from dotlog.core.defining.ott.meaning.vocabulary import Typed
from dotlog.core.defining.ott.source.productions import Production
from dotlog.core.defining.ott.source.scanning import Place
from dotlog.core.defining.ott.terms import trees
from dotlog.core.defining.ott.terms.parsing import NoParse, parses
from dotlog.core.defining.ott.terms.rules import Formula, Rule, Rules
from dotlog.core.defining.ott.translating.clauses import (
    CONTEXT,
    Clause,
    ClauseWriter,
    as_a_test,
    lacking,
)
from dotlog.core.defining.ott.translating.expanding import Expander, Unsupported
from dotlog_engine.trees import Struct, Tree, Var, variables

# The conclusion and the premises of a clause, from an expander of its own.
Formulas = Callable[[Expander], list[Tree]]
# A rule is tried as it is, and then with a gap for its premises.
ATTEMPTS = 2


def blanks(how_many: int) -> tuple[Var, ...]:
    return tuple([Var(f"value {number}") for number in range(how_many)])


class Program:
    """`refused` has, for the place of a rule, each reason why the engine could not run it.

    Each clause comes with its place. `gaps` describes what each gap lacks.
    """

    def __init__(
        self, meanings: Meanings, parsed: Rules, refused: Mapping[Place, list[str]]
    ) -> None:
        self.meanings, self.syntax, self.parsed = meanings, meanings.syntax, parsed
        self._refused, self.gaps = refused, dict(meanings.gaps)
        self.rules: dict[str, tuple[Clause, Place]] = {}
        self.helpers: list[tuple[Clause, Place]] = []
        self.conjectures: list[str] = []
        # The judgements that the files do not declare.
        self.judgements: dict[str, Production] = {}
        # The parsed rule of each name, and the premise that each of its goals comes from.
        self.sources: dict[str, Rule] = {}
        self.premises: dict[tuple[str, Tree], Formula] = {}
        # For a rule with several parses that differ in meaning: which one is taken.
        self.choices: dict[str, str] = {}
        # For the constructor of what an environment binds: the metavariable of its key.
        self.keys: dict[str, str] = {}
        # The subrules, and the rules that mention one.
        self.restricted = [
            sort
            for sort in self.syntax.sorts
            if meanings.types.of(sort).kind == "inductive"
            if any(self.syntax.top(inner) != inner for inner in self.syntax.reached(sort))
        ]

    def add_rule(self, name: str, formulas: Formulas, place: Place) -> None:
        self.rules[name] = self._clause(name, formulas, place, is_tested=False), place

    def add_helper(self, name: str, formulas: Formulas, place: Place) -> None:
        """Its premises become calls, since no derivation shows them."""
        self.helpers.append((self._clause(name, formulas, place, is_tested=True), place))

    def _clause(self, name: str, formulas: Formulas, place: Place, is_tested: bool) -> Clause:
        """A rule that cannot be run keeps as much of its conclusion as can be matched."""
        reasons = list(self._refused.get(place, ()))
        label = f"{name} as a test" if is_tested else name
        while len(reasons) < ATTEMPTS:
            try:
                found = formulas(expander := Expander(self.meanings))
                found = [found[0], self._gap(name, place, reasons[0])] if reasons else found
                writer = ClauseWriter(expander, found, label, is_tested)
                clause = writer.clause(self.restricted)
            except Unsupported as fault:
                reasons.append(fault.args[0])
                continue
            self.helpers += [(helper, place) for helper in writer.helpers]
            self._note_keys(found, expander)
            written = self.sources[name].premises if name in self.sources else ()
            for premise, goals in zip(written, writer.of_premises, strict=False):
                self.premises |= {(name, goal): premise for goal in goals}
            return clause
        head = _most_general(formulas(Expander(self.meanings, is_lenient=True))[0], is_tested)
        gaps = templates.names_under((templates.GAP,), self._gap(name, place, reasons[0]))
        return Clause(head, [lacking(gaps, [v for v in variables(head) if v != CONTEXT])])

    def _gap(self, name: str, place: Place, reason: str) -> Tree:
        self.gaps[atom(f"rule {name}")] = f"{name} ({place}) cannot run: {reason}"
        return templates.gap(f"rule {name}")

    def _note_keys(self, formulas: Sequence[Tree], expander: Expander) -> None:
        for tree in [tree for formula in formulas for tree in templates.subtrees(formula)]:
            match tree:
                case Struct(templates.PAIR, (Var() as key, Struct(constructor))):
                    if (sort := expander.symbols[key].sort) in self.meanings.types.names:
                        self.keys.setdefault(constructor, sort)

    def note_choices(self, name: str, rule: Rule) -> None:
        expander = Expander(self.meanings, is_lenient=True)
        for line, terms in (*rule.premises, rule.conclusion):
            if rivals := [t for t in terms[1:] if expander.term(t) != expander.term(terms[0])]:
                reading = f"it is read as {trees.told_apart(terms[0], rivals[0])[0]}"
                self.choices.setdefault(
                    name, f"{name} ({line.place}) has several parses; {reading}"
                )

    def expanded(self, expander: Expander, formula: Formula) -> Tree:
        if formula.parses:
            return expander.term(formula.parses[0])
        code, place = formula.line
        try:
            return self.meanings.of_code(code[2:-2], lambda t: self._quoted(expander, t), PROP)
        except coq.Unknown:
            self.gaps[atom(f"premise at {place}")] = f"`{code}` ({place}) has no meaning"
            return templates.gap(f"premise at {place}")

    def _quoted(self, expander: Expander, text: str) -> Typed:
        """A term in double brackets, in a premise of prover code, may have any sort."""
        found, types = set[Typed](), self.meanings.types
        for sort in [sort for sort in self.syntax.sorts if self.syntax.top(sort) == sort]:
            with suppress(NoParse):
                terms = [parse.term for parse in parses(self.parsed.language, text, sort)]
                found |= {Typed(expander.term(term), types.of(sort)) for term in terms}
        symbols = {typed for typed in found if isinstance(typed.tree, Var)}
        if len(found := symbols or found) != 1:
            raise coq.Unknown
        return found.pop()


def _most_general(conclusion: Tree, is_tested: bool) -> Struct:
    assert isinstance(conclusion, Struct)
    callee, *arguments = conclusion.args
    assert isinstance(callee, Struct)
    head = Struct(callee.name, blanks(len(callee.args) + len(arguments)))
    if conclusion.name != CLAIM:
        return head
    return replace(head, name=as_a_test(head.name)) if is_tested else Struct("|-", (CONTEXT, head))
