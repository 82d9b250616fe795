"""Adds to a program the functions that equations or embedded definitions give, and those that Ott
generates."""

from __future__ import annotations

from functools import partial

from dotlog.core.defining.ott.meaning import templates
from dotlog.core.defining.ott.meaning.generated import Generated
from dotlog.core.defining.ott.meaning.templates import PARTIAL, atom, holds, negation
from dotlog.core.defining.ott.meaning.types import PROP
from dotlog.core.defining.ott.source.productions import Production
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.terms.parsing import NoParse, parses
from dotlog.core.defining.ott.terms.rules import Rule
from dotlog.core.defining.ott.terms.trees import Parsed, generic, unwrapped
from dotlog.core.defining.ott.translating.clauses import Clause, lacking
from dotlog.core.defining.ott.translating.expanding import Expander
from dotlog.core.defining.ott.translating.program import Program, blanks
from dotlog.core.defining.ott.translating.traversals import Traversals
from dotlog.core.defining.reading.clauses import variables_in
from dotlog_engine.trees import Struct, Tree, Var

_HOLE = "__"


def add_functions(program: Program) -> None:
    meanings, called = program.meanings, program.meanings.called.values()
    for function in [p for p in meanings.defined if meanings.types.of(p.sort) != PROP]:
        _add_equations(program, function)
    for embedded in meanings.embedded.functions.values():
        for number, clause in enumerate(embedded.clauses, 1):
            name = f"case {number} of {embedded.helper}"
            program.add_helper(name, partial(_declared, clause), program.syntax.start)
    _add_traversals(program, [f for f in called if f.kind in ("single", "multiple", "freevars")])
    for sort in program.restricted:
        _add_subrule(program, sort)
    for context in [function for function in called if function.kind == "context"]:
        for production in _constructors(program, context.variable_sort):
            _add_context(program, context, production)


def _declared(formulas: list[Tree], expander: Expander) -> list[Tree]:
    for variable in variables_in(formulas):
        expander.variable(expander.meanings.embedded.symbols[variable])
    return formulas


def _add_equations(program: Program, function: Production) -> None:
    """The first equation that fits is meant. If none does, the value is not known."""
    equations = [rule for rule in program.parsed.meanings if rule.is_an_equation]
    equations = [r for r in equations if program.syntax.promoted(r.production) is function]
    calls = [Expander(program.meanings, is_lenient=True).term(r.sides[0]) for r in equations]
    patterns = [Struct("arguments", getattr(call, "args", ())) for call in calls]
    name = atom(function.name)
    for number, rule in enumerate(equations):
        earlier = [n for n in range(number) if _may_overlap(patterns[number], patterns[n])]
        _add_equation(program, name, number, rule, earlier)
    *arguments, result = blanks(len(program.meanings.arguments(function)) + 1)
    goals = [negation(Struct(_fits(name, n), tuple(arguments))) for n in range(len(equations))]
    program.gaps[PARTIAL + name] = f"no equation for `{function}` ({function.name}) fits"
    last = Clause(Struct(name, (*arguments, result)), [*goals, lacking([PARTIAL + name], [result])])
    program.helpers.append((last, function.place))


def _fits(function: str, equation: int) -> str:
    return f"{function} fits {equation}"


def _add_equation(program: Program, name: str, number: int, rule: Rule, earlier: list[int]) -> None:
    (left, right), label = rule.sides, f"equation {number + 1} of {name}"

    def arguments(expander: Expander) -> tuple[Tree, ...]:
        call = expander.term(unwrapped(left))
        assert isinstance(call, Struct)
        return call.args[1:]

    def conditions(expander: Expander) -> list[Tree]:
        return [program.expanded(expander, premise) for premise in rule.premises]

    def equation(expander: Expander) -> list[Tree]:
        head = holds(name, *arguments(expander), expander.term(right))
        guards = [negation(holds(_fits(name, n), *arguments(expander))) for n in earlier]
        return [head, *guards, *conditions(expander)]

    def fitting(expander: Expander) -> list[Tree]:
        return [holds(_fits(name, number), *arguments(expander)), *conditions(expander)]

    program.note_choices(label, rule)
    program.add_helper(label, equation, rule.written.place)
    program.add_helper(f"the left side of {label}", fitting, rule.written.place)


def _may_overlap(pattern: Tree, other: Tree) -> bool:
    if isinstance(pattern, int) and isinstance(other, int):
        return pattern == other
    if not (isinstance(pattern, Struct) and isinstance(other, Struct)):
        return True
    if pattern.indicator == other.indicator and pattern.name != templates.COMPUTED:
        return all(map(_may_overlap, pattern.args, other.args))
    # Only the names of constructors have no space.
    return any(" " in name and name != templates.VARIABLE for name in (pattern.name, other.name))


def _add_traversals(program: Program, functions: list[Generated]) -> None:
    traversals, clauses = Traversals(program.meanings), list[Clause]()
    for function in functions:
        done = {clause.head.name for clause in clauses}
        clauses += [
            clause for clause in traversals.clauses(function) if clause.head.name not in done
        ]
    clauses += traversals.collecting() if clauses else ()
    program.helpers += [(clause, program.syntax.start) for clause in clauses]


def _constructors(program: Program, sort: str) -> list[Production]:
    return [p for p in program.syntax.sorts[sort].productions if not p.is_meta]


def _calls(helper: str, rows: list[tuple[Parsed, ...]], expander: Expander) -> list[Tree]:
    return [holds(helper, *map(expander.term, row)) for row in rows]


def _add_subrule(program: Program, sort: str) -> None:
    """The parts of each production are tested as the symbols of any rule are."""
    helper, productions = Generated("subrule", sort).helper, _constructors(program, sort)
    for production in productions:
        formulas = partial(_calls, helper, [(generic(production),)])
        program.add_helper(atom(production.name), formulas, production.place)
    never = Clause(Struct(atom(helper), (Var("_"),)), [templates.FALSE])
    program.helpers += [] if productions else [(never, program.syntax.start)]


def _add_context(program: Program, function: Generated, production: Production) -> None:
    """Its text is read twice: as a context, and with a term for its hole."""
    _, whole_sort, hole_sort, context_sort = function
    filling = Symbol(hole_sort, ("_",) * 3, hole_sort)
    inner = Symbol(whole_sort, ("_",) * 4, whole_sort)
    symbols = [program.syntax.roots.symbol(word) for word in production.words]
    nested = [symbol for symbol in symbols if symbol and symbol.sort == context_sort]
    placeholders = {_HOLE: str(filling)} | {str(symbol): str(inner) for symbol in nested}
    filled = " ".join([placeholders.get(word, word) for word in production.words])
    language = program.parsed.language
    try:
        context = parses(language, f":{production.name}: {production}", context_sort)[0].term
        whole = parses(language, filled, whole_sort)[0].term
    except NoParse:
        raise production.place.error(f"`{production}` is no context for `{whole_sort}`") from None
    rows: list[tuple[Parsed, ...]] = [(context, filling, whole)]
    rows += [(symbol, filling, inner) for symbol in nested]
    formulas = partial(_calls, function.helper, rows)
    program.add_helper(f"{atom(production.name)} as a context", formulas, production.place)
