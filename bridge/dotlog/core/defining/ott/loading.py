"""Reads Ott files into the grammar and the rules that a rule file gives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dotlog.core.defining.definition import Auxiliary, Definition
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.loading import definition_from
from dotlog.core.defining.ott.grammar import OttGrammar
from dotlog.core.defining.ott.meaning.homs import Meanings
from dotlog.core.defining.ott.meaning.types import Types
from dotlog.core.defining.ott.source.productions import Production
from dotlog.core.defining.ott.source.scanning import Place
from dotlog.core.defining.ott.source.sections import Sections
from dotlog.core.defining.ott.source.syntax import Syntax
from dotlog.core.defining.ott.terms.language import Language
from dotlog.core.defining.ott.terms.rules import Rules
from dotlog.core.defining.ott.terms.trees import Node, subterms
from dotlog.core.defining.ott.translating.clauses import CONTEXT, IS_EMPTY, Clause
from dotlog.core.defining.ott.translating.functions import add_functions
from dotlog.core.defining.ott.translating.judgements import add_rules, add_tests
from dotlog.core.defining.ott.translating.program import ATTEMPTS, Program
from dotlog.core.defining.ott.values import add_value_judgements
from dotlog.core.defining.reading.files import RuleFiles, Written, helpers_in
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.running.catalogue import is_ott
from dotlog_engine.errors import RuleError
from dotlog_engine.sources import Source
from dotlog_engine.trees import conjunction, variables


class _OttFiles(RuleFiles):
    def __init__(self, program: Program, grammar: OttGrammar, dialect: Dialect) -> None:
        super().__init__([Source(program.syntax.start.file, "")], dialect)
        self._grammar = grammar
        self.rules = {name: _written(*placed) for name, placed in program.rules.items()}
        for clause, place in program.helpers:
            has_premises = any(CONTEXT in variables(goal) for goal in clause.goals)
            clause = clause._replace(goals=[IS_EMPTY, *clause.goals]) if has_premises else clause
            self.helpers.setdefault(clause.head.indicator, []).append(_written(clause, place))
        for name in program.conjectures:
            self.conjectures[name] = self.rules[name].source, self.rules[name].line
        if dialect.without and dialect.without[0] in self.rules:
            self.drop_idle_openings(dialect.without[0])

    def grammar(self) -> OttGrammar:
        return self._grammar

    def library(self) -> dict[str, list[Written]]:
        return super().library() | helpers_in("ott")


def _written(clause: Clause, place: Place) -> Written:
    return Written(clause.head, conjunction(clause.goals), Source(place.file, ""), place.line)


def load(sources: Sequence[Source], dialect: Dialect) -> Definition:
    for other in [source for source in sources if not is_ott(source.name)]:
        raise RuleError("only another Ott file can be added to an Ott file", other.name, 1)
    sections = Sections(sources)
    syntax = Syntax(sections, Place(sources[0].name, 1))
    rules, types = Rules(Language(syntax), sections), Types(syntax)
    defined = [syntax.named[function.name] for _, function, _ in sections.functions]
    defined = list(
        dict.fromkeys([*defined, *[syntax.promoted(rule.production) for rule in rules.meanings]])
    )
    meanings = Meanings(types, defined, list(_constants(types, rules, defined)))
    refused: dict[Place, list[str]] = {}
    while True:
        program = Program(meanings, rules, refused)
        add_rules(program, dialect.without)
        add_functions(program)
        add_tests(program)
        if dialect.has_values:
            add_value_judgements(program)
        grammar = OttGrammar(meanings, program.judgements, program.keys)
        grammar.forms.setdefault(JUDGEMENT, [])
        try:
            definition = definition_from(_OttFiles(program, grammar, dialect))
        except RuleError as error:
            # Whatever Ott accepts is loaded. A rule that the engine cannot run becomes a gap.
            reasons = refused.setdefault(Place(error.file, error.line), [])
            if len(reasons) == ATTEMPTS:
                raise
            reasons.append(error.message)
        else:
            grammar.rules, grammar.choices = program.sources, program.choices
            for name in types.demoted:
                grammar.choices[f"metavar {name}"] = (
                    f"`{name}` is bound in a list or a pattern, and so is not locally nameless: "
                    "bound names matter, and its substitutions have no meaning"
                )
            grammar.equations = [rule for rule in rules.meanings if rule.is_an_equation]
            grammar.premises = program.premises
            return replace(definition, gaps=program.gaps, auxiliary=Auxiliary())


def _constants(types: Types, rules: Rules, defined: list[Production]) -> Iterator[Production]:
    """In a sort that only Coq knows, those that `meanings` mention and do not define."""
    formulas = [f for rule in rules.meanings for f in (rule.conclusion, *rule.premises) if f.parses]
    nodes = [
        term
        for formula in formulas
        for term in subterms(formula.parses[0])
        if isinstance(term, Node)
    ]
    for production in dict.fromkeys([node.production for node in nodes]):
        is_abstract = types.of(production.sort).kind == "abstract"
        if is_abstract and not production.parts and production not in defined:
            yield production
