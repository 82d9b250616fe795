"""The figure of a calculus that Ott files define, and which of its judgements run."""

from __future__ import annotations

from collections.abc import Iterator

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.ott.grammar import OttGrammar
from dotlog.core.defining.ott.meaning.templates import atom
from dotlog.core.defining.ott.showing.gaps import Gaps
from dotlog.core.defining.ott.source import productions
from dotlog.core.defining.ott.source.sections import FORMULA, JUDGEMENT
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.source.syntax import TERMINALS
from dotlog.core.defining.ott.terms.rules import Formula
from dotlog.core.defining.ott.terms.trees import Entry, Listed, Node, generic
from dotlog.core.defining.ott.tex import Tex
from dotlog.core.defining.showing.printers import token_texs
from dotlog.core.rendering.figures import Equation, Figure, Production
from dotlog.core.rendering.rules import Shown


class OttFigureMaker:
    def __init__(self, definition: Definition, is_typeset: bool) -> None:
        assert isinstance(definition.grammar, OttGrammar)
        self.definition, self.grammar, self._gaps = definition, definition.grammar, Gaps(definition)
        self.syntax = self.grammar.meanings.syntax
        self._tex = Tex(self.syntax) if is_typeset else None

    def figure(self, title: str) -> Figure:
        return Figure(
            title,
            dict(self._rules()),
            tuple(self._productions()),
            tuple(self._functions()),
            conjectures=tuple([stated.clause.rule or "" for stated in self.definition.stated()]),
            tokens=token_texs(self.grammar)
            | dict.fromkeys(
                self.grammar.language.terminals
                - self.grammar.tokens
                - set(self.grammar.typesetting.tokens),
                "",
            ),
            preamble=self.grammar.typesetting.preamble,
            remarks=tuple(self._remarks()),
            questions=tuple(self._questions()),
        )

    def _questions(self) -> Iterator[str]:
        terminals = self.grammar.language.terminals
        for production in filter(self.grammar.meanings.is_a_judgement, self.syntax.productions()):
            yield " ".join([word if word in terminals else "?" for word in str(production).split()])

    def _formula(self, formula: Formula) -> str:
        if self._tex and formula.parses:
            return self._tex.term(formula.parses[0])
        return " ".join(formula.line.text.split())

    def _form(self, production: productions.Production) -> str:
        if self._tex is None:
            return str(production)
        children = [
            Listed((Entry(child.children[0].children, ("1", "n")),))
            if isinstance(child, Listed)
            else child
            for child in generic(production).children
        ]
        return self._tex.term(Node(production, tuple(children)))

    def _rules(self) -> Iterator[tuple[str, Shown]]:
        believed = {stated.clause.rule: stated.clause for stated in self.definition.stated()}
        clauses = {clause.rule: clause for clause in self.definition.clauses} | believed
        for name, rule in self.grammar.rules.items():
            title = f"{name} (conjecture)" if name in believed else name
            premises, form = tuple(map(self._formula, rule.premises)), self._form(rule.production)
            shown = Shown(title, premises, self._formula(rule.conclusion), form, rule.written.place)
            yield name, shown._replace(lacks=tuple(self._gaps.of_rule(clauses[name])))

    def _productions(self) -> Iterator[Production]:
        for name, sort in self.syntax.sorts.items():
            if name not in (TERMINALS, FORMULA, JUDGEMENT):
                roots = [Symbol(root, (), name) for root in list(sort.roots)[1:] or sort.roots]
                letters = ", ".join(map(self._tex.term if self._tex else str, roots))
                other = "any number" if sort.kind == "indexvar" else "any name"
                forms = tuple(map(self._form, sort.productions))
                yield Production(name, letters, forms if sort.is_nonterminal else (other,))

    def _functions(self) -> Iterator[tuple[Equation, ...]]:
        found: dict[productions.Production, list[Equation]] = {}
        for rule in self.grammar.equations:
            written = [side.strip() for side in rule.conclusion.line.text.split("===", 1)]
            left, right = map(self._tex.term, rule.sides) if self._tex else written
            conditions = tuple(map(self._formula, rule.premises))
            found.setdefault(rule.production, []).append(Equation(left, right, conditions))
        return map(tuple, found.values())

    def _remarks(self) -> Iterator[str]:
        meanings = self.grammar.meanings
        for production in filter(meanings.is_a_judgement, self.syntax.productions()):
            key = atom(production.name), len(meanings.arguments(production))
            lacks = self._gaps.of_judgement(key)
            yield f"`{production}` ({production.name}) " + (
                "runs only in part:" if lacks else "runs"
            )
            yield from [f"  {gap}" for gap in lacks]
        yield from self.grammar.choices.values()
