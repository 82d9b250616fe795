"""The judgements that a query needs, and no rule: the value of a production that is computed, such
as a substitution, and whether a term belongs to a subrule. They are a calculus of their own."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from dotlog.core.defining.ott.meaning import templates
from dotlog.core.defining.ott.meaning.templates import CLAIM, position_of
from dotlog.core.defining.ott.meaning.types import PROP
from dotlog.core.defining.ott.queries import (
    membership_judgement,
    needs_a_search,
    operands,
    value_judgement,
)
from dotlog.core.defining.ott.source.productions import Names, Production, Reference
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.terms.trees import Parsed, generic
from dotlog.core.defining.ott.translating.expanding import Expander
from dotlog.core.defining.ott.translating.program import Program
from dotlog_engine.trees import Struct, Tree, Var, variables


def add_value_judgements(program: Program) -> None:
    """They take the place of the program's rules."""
    meanings, syntax, found = program.meanings, program.syntax, program.judgements
    program.rules, program.conjectures = {}, []
    found.clear()
    for production in [p for p in syntax.productions() if syntax.promoted(p) is p]:
        if meanings.types.of(production.sort) != PROP and needs_a_search(meanings[production]):
            name, parts = value_judgement(production), operands(production, meanings[production])
            result = Symbol("result", (), production.sort)
            elements = (*production.elements, "===", result)
            binders = {
                position_of(body): [Names(Reference(position_of(x))) for x in names]
                for *names, body in map(_variables, parts)
                if names
            }
            found[name] = replace(production, name=name, elements=elements, binders=binders)
            term = generic(production)
            formulas = partial(_claim, name, [*parts, meanings[production]], term.children)
            program.add_rule(name, formulas, production.place)
    for sort in [sort for sort in syntax.sorts if syntax.top(sort) != sort]:
        name, member = membership_judgement(sort), Symbol(sort, (), sort)
        found[name] = Production(name, sort, (name, member), False, {}, syntax.start, (), {}, {})
        program.add_rule(name, partial(_claim, name, [templates.part(0)], (member,)), syntax.start)


def _variables(tree: Tree) -> list[Var]:
    return list(variables(tree))


def _claim(
    name: str, parts: list[Tree], children: tuple[Parsed, ...], expander: Expander
) -> list[Tree]:
    return [
        Struct(CLAIM, (Struct(name, tuple([expander.filled(part, children) for part in parts])),))
    ]
