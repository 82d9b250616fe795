"""Gathers rule files into one program: clauses, declarations and named rules."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from dotlog_engine.errors import RuleError
from dotlog_engine.loading.grammar_rules import as_clause
from dotlog_engine.loading.modules import Namespace, is_module
from dotlog_engine.loading.named_rules import NamedRule, flattened, readings
from dotlog_engine.loading.primitives import OF_THE_BASE, PRIMITIVES
from dotlog_engine.loading.records import Declared, Records, declared_records
from dotlog_engine.reader import read_sentences
from dotlog_engine.sources import Source
from dotlog_engine.trees import (
    TRUE,
    Struct,
    Tree,
    conjunction,
    conjuncts,
    has_string,
    indicators,
    map_goals,
)

_RECORD = re.compile(r"\w\{")
_MEMO_KINDS = ("function", "first", "all")
_MEMO_ROLES = ("+", "-", "index", "proof")


@dataclass(frozen=True, slots=True)
class Clause:
    head: Struct
    body: Tree
    source: Source
    line: int
    # A reading of a named rule is left out of the modes in which it cannot run.
    optional: bool = False
    # A rule of an algorithmic judgement has one. The kernel knows nothing of such a rule.
    name: str | None = None


@dataclass(frozen=True, slots=True)
class Memo:
    kind: str
    roles: tuple[str, ...]


@dataclass(slots=True)
class Program:
    clauses: dict[str, list[Clause]] = field(default_factory=dict)
    rules: dict[str, NamedRule] = field(default_factory=dict)
    # Their bodies, in which each name is resolved.
    rule_bodies: dict[str, Tree] = field(default_factory=dict)
    # The algorithmic judgements, and which arguments of each are its inputs.
    judgements: dict[str, tuple[bool, ...]] = field(default_factory=dict)
    # The names of rules that are only tested.
    conjectures: set[str] = field(default_factory=set)
    memos: dict[str, Memo] = field(default_factory=dict)
    entries: dict[str, tuple[bool, ...]] = field(default_factory=dict)
    interned: set[str] = field(default_factory=set)
    # The files that ask for logic variables, their predicates, and how those call ground ones.
    logical: set[Source] = field(default_factory=set)
    relations: set[str] = field(default_factory=set)
    modes: dict[str, tuple[bool, ...]] = field(default_factory=dict)
    # The relations that cannot run long, so that their calls need not count as steps.
    uncounted: set[str] = field(default_factory=set)
    # Predicates that extensions may call; they may define none that the base has.
    public: set[str] = field(default_factory=set)
    reserved: set[str] = field(default_factory=set)
    # But for these, to which they may add clauses.
    extensible: set[str] = field(default_factory=set)

    def add(self, clause: Clause) -> None:
        self.clauses.setdefault(clause.head.indicator, []).append(clause)


# Programs share most of their files, so each step that needs little else is taken once.
@lru_cache(maxsize=256)
def _sentences(source: Source) -> Sequence[Tree]:
    """With no grammar rules left. Outside a module, `-->` gives a form of a user's grammar."""
    sentences = read_sentences(source.text, source.name)
    is_threaded = is_module(sentences) and not source.extension
    return [as_clause(sentence, source) for sentence in sentences] if is_threaded else sentences


@lru_cache(maxsize=256)
def _without_records(source: Source, declared: Declared) -> Sequence[Tree]:
    if not _RECORD.search(source.text):
        return _sentences(source)
    records = Records(declared)
    return [records.expanded(sentence, source) for sentence in _sentences(source)]


def load_program(sources: Sequence[Source]) -> Program:
    declared = declared_records({source: _sentences(source) for source in sources})
    files = {source: _without_records(source, declared) for source in sources}
    program, names = Program(), Namespace(files)
    for source in sources:
        has_header = is_module(files[source]) and not source.extension
        for sentence in files[source][1:] if has_header else files[source]:
            _add_sentence(program, names, sentence, source)
    program.clauses["has_rule/1"] = []
    for name, rule in program.rules.items():
        program.add(Clause(Struct("has_rule", (Struct(name),)), TRUE, rule.source, rule.line))
        program.rule_bodies[name] = names.resolved_body(rule.body, rule.source, rule.line)
        for head, body, optional in readings(replace(rule, body=program.rule_bodies[name])):
            program.add(Clause(head, body, rule.source, rule.line, optional))
    return program


def _add_sentence(program: Program, names: Namespace, sentence: Tree, source: Source) -> None:
    if not isinstance(sentence, Struct):
        raise RuleError("a clause cannot be a variable or a number", source.name, 1)
    line = sentence.line
    if sentence.indicator == "-->/2":
        return  # A form of a grammar, which is the caller's concern.
    if sentence.indicator == ":-/1" and getattr(sentence.args[0], "name", "") == "typeset":
        return  # So is the way that a form is typeset.
    if '"' in source.text and has_string(sentence):
        raise RuleError("a text in quotes is not portable syntax outside a form", source.name, line)
    if sentence.indicator == ":-/1":
        _declare(program, names, sentence.args[0], source, line)
        return
    head, body = sentence.args if sentence.indicator == ":-/2" else (sentence, TRUE)
    match head:
        case Struct("@", (Struct(name, ()), Struct("|-", (context, Struct() as claim)))):
            if name in program.conjectures:
                return
            if name in program.rules:
                message = f"the rule '{name}' exists; take it out first with :- remove('{name}')."
                raise RuleError(message, source.name, line)
            program.rules[name] = NamedRule(name, context, claim, body, source, line)
        case Struct("@", (Struct(name, ()), Struct() as conclusion)) if not source.extension:
            _add_clause(program, names, Clause(conclusion, body, source, line, name=name))
        case Struct("@", _):
            raise RuleError("a rule's head reads 'Name' @ G |- Judgement", source.name, line)
        case Struct():
            _add_clause(program, names, Clause(head, body, source, line))
        case _:
            raise RuleError("a clause's head must be an atom or a compound", source.name, line)


def _add_clause(program: Program, names: Namespace, written: Clause) -> None:
    source, line = written.source, written.line
    resolved = names.resolved(written.head, source, line)
    indicator = resolved.indicator
    is_free = source.extension and indicator in OF_THE_BASE
    is_taken = source.extension and indicator in program.reserved - program.extensible
    if is_taken or (written.head.indicator in PRIMITIVES and not is_free):
        raise RuleError(f"`{written.head.indicator}` cannot be redefined", source.name, line)
    head = flattened(resolved)
    body = map_goals(lambda goal: flattened(names.resolved(goal, source, line)), written.body)
    program.add(Clause(head, body, source, line, name=written.name))
    if source in program.logical:
        program.relations.add(head.indicator)
    if not source.extension:
        program.reserved.add(head.indicator)


def _roles(pattern: Struct) -> tuple[str, ...]:
    return tuple(role.name if isinstance(role, Struct) else "" for role in pattern.args)


def _inputs(pattern: Struct) -> tuple[bool, ...]:
    return tuple(role == "+" for role in _roles(pattern))


def _declare(
    program: Program, names: Namespace, directive: Tree, source: Source, line: int
) -> None:
    def predicate(pattern: Struct) -> str:
        return names.resolved(pattern, source, line).indicator

    base = not source.extension
    match directive:
        case Struct("remove", (Struct(name, ()),)):
            if program.rules.pop(name, None) is None:
                raise RuleError(f"there is no rule '{name}' to remove", source.name, line)
        case Struct("remove", (Struct(name, ()), int(number))):
            rule = program.rules.get(name)
            goals = conjuncts(rule.body) if rule and rule.source.extension else []
            if rule is None or not 0 < number <= len(goals):
                raise RuleError(f"no added rule '{name}' has a premise {number}", source.name, line)
            program.rules[name] = replace(
                rule, body=conjunction(goals[: number - 1] + goals[number:])
            )
        case Struct("admit", (Struct(_, ()),)) | Struct("calculus"):
            pass  # It names syntax, which is the caller's concern.
        case Struct("conjecture", (Struct(name, ()),)):
            program.conjectures.add(name)
            program.rules.pop(name, None)
        case Struct("logic_variables", ()):
            program.logical.add(source)
        case Struct("mode", (Struct() as pattern,)):
            program.modes[predicate(pattern)] = _inputs(pattern)
        case Struct("judgement", (Struct() as pattern,)) if base:
            program.judgements[predicate(pattern)] = _inputs(pattern)
        case Struct("record", (Struct(),)) if base:
            pass  # Its uses are expanded already.
        case Struct("module") if base:
            raise RuleError("the header of a module comes before all else", source.name, line)
        case Struct("interned", listed) if base:
            program.interned.update(indicators(listed))
        case Struct("uncounted", listed) if base:
            for name, _, arity in [indicator.rpartition("/") for indicator in indicators(listed)]:
                program.uncounted.add(predicate(Struct(name, (0,) * int(arity))))
        case Struct("public", listed) if base:
            program.public.update(indicators(listed))
        case Struct("extensible", listed) if base:
            program.extensible.update(indicators(listed))
        case Struct("hook", listed) if base:
            for indicator in indicators(listed):
                program.clauses.setdefault(indicator, [])
                program.reserved.add(indicator)
        case Struct("entry", (Struct() as pattern,)) if base:
            if predicate(pattern) != pattern.indicator:
                raise RuleError(
                    f"the entry `{pattern.indicator}` is not exported", source.name, line
                )
            program.entries[pattern.name] = _inputs(pattern)
        case Struct("memo", (Struct(kind), Struct() as pattern)) if (
            base and kind in _MEMO_KINDS and set(_roles(pattern)) <= set(_MEMO_ROLES)
        ):
            program.memos[predicate(pattern)] = Memo(kind, _roles(pattern))
        case _:
            name = directive.indicator if isinstance(directive, Struct) else "?"
            message = f"the directive `{name}` is outside the portable subset"
            raise RuleError(message, source.name, line)
