"""Reads rule files into a definition. This is the slow part, so its result is cached."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from dotlog.core.defining.compiling import roles
from dotlog.core.defining.compiling.checking import checking_helpers, checking_rule
from dotlog.core.defining.compiling.grammar_facts import grammar_facts
from dotlog.core.defining.compiling.ground import GroundWriter, InventingWriter
from dotlog.core.defining.compiling.logic import LogicWriter
from dotlog.core.defining.compiling.scheduling import Key, Scheduler
from dotlog.core.defining.compiling.sentences import program_text, term
from dotlog.core.defining.definition import Auxiliary, Conjecture, Definition, Judgement
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.reading import warnings
from dotlog.core.defining.reading.clauses import Clause, Goal, Normaliser, Test, helper_name
from dotlog.core.defining.reading.files import RuleFiles, Written
from dotlog.core.defining.reading.freshness import with_freshness
from dotlog.core.defining.reading.helper_sorts import HelperSorts
from dotlog.core.defining.reading.notation import Notation
from dotlog.core.defining.reading.sorting import Sorts, entry_test
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog_engine.errors import RuleError
from dotlog_engine.sources import Source
from dotlog_engine.trees import Struct, Var, conjunction, conjuncts


def load(sources: Sequence[Source], dialect: Dialect) -> Definition:
    files = RuleFiles(sources, dialect)
    if not dialect.without:
        return definition_from(files)
    rule, number = dialect.without
    dropped = conjuncts(files.rules[rule].body)[number - 1]
    files.drop_premise(rule, number)
    if dialect.equating:
        equation = Struct("=", tuple(map(Var, dialect.equating)))
        body = conjunction([equation, *conjuncts(files.rules[rule].body)])
        files.rules[rule] = files.rules[rule]._replace(body=body)
    try:
        return definition_from(files)
    except RuleError:
        files.drop_what_needs(rule, dropped)
        return definition_from(files)


def definition_from(files: RuleFiles) -> Definition:
    sources, dialect, grammar = files.sources, files.dialect, files.grammar()
    notation = Notation(files, grammar)
    spelt = [
        (name, notation.spelt_out(variant))
        for name, rule in files.rules.items()
        for variant in files.variants(rule)
    ]
    normaliser = Normaliser(notation.helpers, dialect.opens_entries)
    named = [
        Sorts(grammar, with_freshness(_normalised(normaliser, *row), row[0] in files.conjectures))
        for row in spelt
    ]
    users = {source.name for source in sources if source.extension}
    roots = [_guarded(sorts, normaliser, sorts.clause.file in users) for sorts in named]
    helpers = _helpers(notation, normaliser, roots)
    inferred = HelperSorts(grammar, roots, [helper for helper in helpers if helper.file in users])
    helpers = [inferred.elaborated(h) if h.file in users or h.premises() else h for h in helpers]
    helpers += _entry_tests(grammar)
    used = _reached(helpers, roots, normaliser.tests)
    clauses = [rule for rule in roots if rule.rule not in files.conjectures]
    clauses += [helper for helper in helpers if helper.head.name in used]
    tests = {name: test for name, test in normaliser.tests.items() if name in used}
    stated = [("stated", sorts) for sorts in named if sorts.clause.rule in files.conjectures]
    stated += _comparison_conjectures(grammar, sources[-1].name, dialect.unasked)
    programs, judgements = _compiled(grammar, clauses, tests, [s for _, s in stated], dialect)
    slips = [*warnings.lone_variables(files.clauses()), *inferred.slips.values()]
    slips += warnings.idle_typesetting(files)
    slips += warnings.unopened_parts([sorts for sorts in named if sorts.clause.file in users])
    return Definition(
        grammar,
        tuple(clauses),
        tuple([Conjecture(n, kind, s.clause, s.of) for n, (kind, s) in enumerate(stated)]),
        {name: (rule.head, rule.body) for name, rule in files.rules.items()},
        programs,
        judgements,
        tuple([_warning(slip) for slip in sorted(slips, key=lambda slip: (slip.file, slip.line))]),
        dialect.has_positions,
        _auxiliary(files),
        tests,
        frozenset([_function_key(indicator) for indicator in files.equations]),
    )


def _guarded(sorts: Sorts, normaliser: Normaliser, is_the_users: bool) -> Clause:
    rule = sorts.elaborated()
    guards = map(normaliser.closedness, sorts.unopened() if is_the_users else ())
    return rule._replace(goals=(*guards, *rule.goals))


def _function_key(indicator: str) -> Key:
    """Its helper has the value as one more argument."""
    name, arity = indicator.rsplit("/", 1)
    return helper_name(name), int(arity) + 1


def _auxiliary(files: RuleFiles) -> Auxiliary:
    helpers, equations = [
        tuple([(c.head, c.body) for rows in group.values() for c in rows if c.source.extension])
        for group in (files.helpers, files.equations)
    ]
    return Auxiliary(helpers, equations, tuple([directive.head for directive in files.subgrammars]))


def _warning(slip: RuleError) -> str:
    return f"{slip.file}, line {slip.line}: {slip.message}"


def _normalised(normaliser: Normaliser, rule: str | None, written: Written) -> Clause:
    return normaliser.clause(rule, written.head, written.body, written.source.name, written.line)


def _helpers(notation: Notation, normaliser: Normaliser, roots: Sequence[Clause]) -> list[Clause]:
    """All of the user's, so that each mistake shows, and the built-in ones that are called."""
    found: list[Clause] = []
    waiting = dict(notation.helpers)
    while True:
        called = {g.key for clause in (*roots, *found, *normaliser.clauses) for g in clause.goals}
        wanted = [
            indicator
            for indicator, (*_, last) in waiting.items()
            if last.source.extension or (helper_name(last.head.name), len(last.head.args)) in called
        ]
        if not wanted:
            break
        for written in [clause for indicator in wanted for clause in waiting.pop(indicator)]:
            found.append(_normalised(normaliser, None, written))
    return [*map(with_freshness, [*found, *normaliser.clauses])]


def _entry_tests(grammar: Grammar) -> list[Clause]:
    return [
        Clause(None, Goal("call", entry_test(sort), (form.head,)), (), "", 0)
        for sort in grammar.sorts
        for form, name in grammar.entry_forms()
        if name in grammar.variable_sorts(sort)
    ]


def _reached(
    clauses: Sequence[Clause], roots: Sequence[Clause], tests: Mapping[str, Test]
) -> set[str]:
    names, waiting = set[str](), list(roots)
    while waiting:
        goals = list(waiting.pop().goals)
        goals += [call for g in goals if g.kind == "test" and (call := tests[g.name].call)]
        new = {goal.name for goal in goals if goal.kind in ("call", "test")} - names
        waiting += [clause for clause in clauses if clause.head.name in new]
        names |= new
    return names


def _comparison_conjectures(
    grammar: Grammar, file: str, unasked: Sequence[str]
) -> Iterator[tuple[str, Sorts]]:
    """For a comparison with another calculus: every judgement, and every one that is derived."""
    for name, parts in grammar.signatures(JUDGEMENT):
        if name in unasked:
            continue
        variables = tuple([Var(f"Part{number}") for number in range(1, len(parts) + 1)])
        written = Struct("|-", (Var("G"), Struct(name, variables)))
        goal = Goal("premise", name, variables, written, Var("G"))
        yield "any", Sorts(grammar, Clause(name, goal, (), file, 1))
        yield "derived", Sorts(grammar, Clause(name, goal, (goal,), file, 1))


def _compiled(
    grammar: Grammar,
    clauses: Sequence[Clause],
    tests: Mapping[str, Test],
    conjectures: Sequence[Sorts],
    dialect: Dialect,
) -> tuple[tuple[str, str], dict[Key, Judgement]]:
    plain = Scheduler(clauses, tests)
    _refuse_hidden_premises(plain)
    every = [*clauses, *checking_helpers(clauses, plain)]
    scheduler = Scheduler(every, tests)
    keys = [(name, len(parts)) for name, parts in grammar.signatures(JUDGEMENT)]
    exact = GroundWriter(scheduler, keys)
    ground = [*grammar_facts(grammar), *([term("has_positions")] if dialect.has_positions else [])]
    ground += [checking_rule(clause, exact) for clause in clauses if clause.rule]
    ground += exact.entries([*dict.fromkeys([*keys, *plain.clauses])])
    inventing = InventingWriter(exact, every)
    ground += [*inventing.sentences(), *exact.procedures()]
    writer = LogicWriter(grammar, scheduler, clauses)
    logical = list(writer.sentences(keys))
    for number, sorts in enumerate(conjectures):
        logical.append(writer.conjecture(number, sorts.elaborated(), list(sorts.of)))
    judgements = {}
    for key in keys:
        rules = plain.clauses.get(key, []) if key[1] else []
        subject = roles.subject_position(rules) if rules else 0
        judgements[key] = Judgement(
            subject,
            frozenset([roles.role_of(rule, subject).kind for rule in rules]),
            frozenset([mode for mode in scheduler.modes(key) if scheduler.works(key, mode)]),
            frozenset([mode for other, mode in inventing.modes if other == key]),
        )
    return (program_text(ground), program_text(logical)), judgements


def _refuse_hidden_premises(scheduler: Scheduler) -> None:
    """A derivation cannot show that a premise fails, nor that it holds in no other way."""
    for test in scheduler.tests.values():
        if test.call and scheduler.has_premises(test.call):
            message = "a premise cannot stand under `\\+`, `once`, `findall` or before `->`"
            raise scheduler.clauses[test.call.key][0].error(message, test.call.written)
