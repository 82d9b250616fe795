"""Adds the rules of the judgements to a program, and its conjectures."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import chain

from dotlog.core.defining.ott.meaning import templates
from dotlog.core.defining.ott.meaning.templates import CLAIM, atom
from dotlog.core.defining.ott.source.scanning import Place
from dotlog.core.defining.ott.source.sections import FORMULA, JUDGEMENT
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.terms import trees
from dotlog.core.defining.ott.terms.rules import Rule
from dotlog.core.defining.ott.terms.trees import Node, Parsed
from dotlog.core.defining.ott.translating.clauses import IS_EMPTY, Clause, ClauseWriter, as_a_test
from dotlog.core.defining.ott.translating.expanding import Expander, Unsupported
from dotlog.core.defining.ott.translating.program import Program, blanks
from dotlog_engine.trees import Struct, Tree, conjunction


def add_rules(program: Program, without: tuple[str, int] | None) -> None:
    """`without` is a rule, and the number of a premise that is left out of it, from 1."""
    parsed = program.parsed
    for rule in [*parsed.rules, *[rule for rule in parsed.meanings if not rule.is_an_equation]]:
        name = _named(program, rule)
        kept = [p for number, p in enumerate(rule.premises, 1) if (name, number) != without]
        program.sources[name] = rule._replace(premises=tuple(kept))
        formulas = partial(_formulas, program, program.sources[name])
        program.add_rule(name, formulas, rule.written.place)
    for rule in parsed.conjectures:
        _add_conjecture(program, rule)


def add_tests(program: Program) -> None:
    """The helper of each judgement that is negated, and of each that it rests on."""
    judgements = filter(program.meanings.is_a_judgement, program.syntax.productions())
    waiting = {as_a_test(atom(judgement.name)): judgement for judgement in judgements}
    rules = {
        name: rule for name, rule in program.sources.items() if name not in program.conjectures
    }
    # The helpers that are added meanwhile are gone through too.
    for clause, place in chain(program.rules.values(), program.helpers):
        for goal in templates.subtrees(conjunction(clause.goals)):
            if isinstance(goal, Struct) and (judgement := waiting.pop(goal.name, None)):
                its_rules = {name: r for name, r in rules.items() if r.production is judgement}
                for name, rule in its_rules.items():
                    program.add_helper(name, partial(_formulas, program, rule), rule.written.place)
                never = Clause(Struct(goal.name, blanks(len(goal.args))), [templates.FALSE])
                program.helpers += [] if its_rules else [(never, place)]


def _formulas(program: Program, rule: Rule, expander: Expander) -> list[Tree]:
    return [program.expanded(expander, formula) for formula in (rule.conclusion, *rule.premises)]


def _named(program: Program, rule: Rule) -> str:
    name = atom(rule.written.name)
    name = name if name not in program.sources else f"{name} at line {rule.written.place.line}"
    program.sources[name] = rule
    program.note_choices(name, rule)
    return name


def _add_conjecture(program: Program, rule: Rule) -> None:
    name, place, expander = _named(program, rule), rule.written.place, Expander(program.meanings)
    if name in program.choices:
        raise place.error(f"{program.choices[name]}; say which is meant, with parentheses")
    try:
        claim, *premises = _formulas(program, rule, expander)
        if getattr(claim, "name", "") != CLAIM:
            claim = _as_a_judgement(program, expander, rule.conclusion.parses[0], place)
        writer = ClauseWriter(expander, [claim, *premises], name)
        head, goals = writer.clause(program.restricted)
    except Unsupported as fault:
        raise place.error(f"this conjecture cannot be tested: {fault.args[0]}") from None
    program.rules[name] = Clause(head, [IS_EMPTY, *goals]), place
    program.helpers += [(helper, place) for helper in writer.helpers]
    program.conjectures.append(name)


def _as_a_judgement(program: Program, expander: Expander, formula: Parsed, place: Place) -> Tree:
    """Only a judgement can be asked, so the formula becomes one, with itself for a premise."""
    if not isinstance(trees.unwrapped(formula), Node):
        raise Unsupported("its conclusion is only a symbol")
    flat = trees.flattened(formula)
    if any(symbol.sort in (FORMULA, JUDGEMENT) for symbol in flat.production.symbols):
        raise Unsupported("its conclusion is a list of formulas")
    name = atom(flat.production.name)

    def numbered(number: int, symbol: Symbol) -> Symbol:
        suffix = (*symbol.suffix, "_", str(number))
        return Symbol(symbol.root, suffix, program.syntax.top(symbol.sort))

    def claim(its_expander: Expander, children: Sequence[Parsed]) -> Tree:
        return Struct(CLAIM, (Struct(name, tuple(map(its_expander.term, children))),))

    if name not in program.judgements:
        program.judgements[name] = flat.production
        children = enumerate(trees.generic(flat.production).children)
        parts = [trees.with_symbols(child, partial(numbered, n)) for n, child in children]
        general = trees.with_parts(formula, iter(parts))
        program.add_rule(name, lambda new: [claim(new, parts), new.term(general)], place)
    return claim(expander, flat.children)
