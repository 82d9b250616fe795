"""Gathers rule files into one program: clauses, declarations and named rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from dotlog_engine.errors import RuleError
from dotlog_engine.named_rules import NamedRule, flatten_judgements, readings
from dotlog_engine.reader import read_sentences
from dotlog_engine.sources import Source
from dotlog_engine.trees import Struct, Tree, has_string

# To an extension these are names like any other.
_OF_THE_BASE = {"note/2", "noted/2", "small_number/1"}
PRIMITIVES = frozenset(
    {"true/0", "fail/0", ",/2", ";/2", "->/2", "\\+/1", "once/1", "findall/3", "quietly/1"}
    | {"=/2", "\\=/2", "==/2", "\\==/2", "is/2", "</2", ">/2", "=</2", ">=/2"}
    | {"known/1", "within/2", "doubt/1", "doubted/1", "rank/3", "has_rule/1", "|-/2"}
    | {"given/2", *_OF_THE_BASE}
)
# These have a meaning only where a value may be unbound.
LOGIC_PRIMITIVES = frozenset({"var/1", "nonvar/1", "copy_term/2", "unify_with_occurs_check/2"})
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


@dataclass(frozen=True, slots=True)
class Memo:
    kind: str
    roles: tuple[str, ...]


@dataclass(slots=True)
class Program:
    clauses: dict[str, list[Clause]] = field(default_factory=dict)
    rules: dict[str, NamedRule] = field(default_factory=dict)
    # The names of rules that are only tested.
    conjectures: set[str] = field(default_factory=set)
    memos: dict[str, Memo] = field(default_factory=dict)
    entries: dict[str, tuple[bool, ...]] = field(default_factory=dict)
    interned: set[str] = field(default_factory=set)
    # The files that ask for logic variables, their predicates, and how those call ground ones.
    logical: set[Source] = field(default_factory=set)
    relations: set[str] = field(default_factory=set)
    modes: dict[str, tuple[bool, ...]] = field(default_factory=dict)
    # Predicates that extensions may call; they may define none that the base has.
    public: set[str] = field(default_factory=set)
    reserved: set[str] = field(default_factory=set)
    # But for these, to which they may add clauses.
    extensible: set[str] = field(default_factory=set)

    def add(self, clause: Clause) -> None:
        self.clauses.setdefault(clause.head.indicator, []).append(clause)


def load_program(sources: Sequence[Source]) -> Program:
    program = Program()
    for source in sources:
        for sentence in read_sentences(source.text, source.name):
            _add_sentence(program, sentence, source)
    program.clauses["has_rule/1"] = []
    for rule in program.rules.values():
        fact = Struct("has_rule", (Struct(rule.name),))
        program.add(Clause(fact, Struct("true"), rule.source, rule.line))
        for head, body, optional in readings(rule):
            program.add(Clause(head, body, rule.source, rule.line, optional))
    return program


def _add_sentence(program: Program, sentence: Tree, source: Source) -> None:
    if not isinstance(sentence, Struct):
        raise RuleError("a clause cannot be a variable or a number", source.name, 1)
    line = sentence.line
    if sentence.indicator == "-->/2":
        return  # A form of a grammar, which is the caller's concern.
    if has_string(sentence):
        raise RuleError("a text in quotes is not portable syntax outside a form", source.name, line)
    if sentence.indicator == ":-/1":
        _declare(program, sentence.args[0], source, line)
        return
    head, body = sentence.args if sentence.indicator == ":-/2" else (sentence, Struct("true"))
    match head:
        case Struct("@", (Struct(name, ()), Struct("|-", (context, Struct() as claim)))):
            if name in program.conjectures:
                return
            if name in program.rules:
                message = f"the rule '{name}' exists; take it out first with :- remove('{name}')."
                raise RuleError(message, source.name, line)
            program.rules[name] = NamedRule(name, context, claim, body, source, line)
        case Struct("@", _):
            raise RuleError("a rule's head reads 'Name' @ G |- Judgement", source.name, line)
        case Struct() if head.indicator in PRIMITIVES - (
            _OF_THE_BASE if source.extension else set()
        ) or (source.extension and head.indicator in program.reserved - program.extensible):
            raise RuleError(f"`{head.indicator}` cannot be redefined", source.name, line)
        case Struct():
            flat = flatten_judgements(head)
            assert isinstance(flat, Struct)
            program.add(Clause(flat, flatten_judgements(body), source, line))
            if source in program.logical:
                program.relations.add(flat.indicator)
            if not source.extension:
                program.reserved.add(flat.indicator)
        case _:
            raise RuleError("a clause's head must be an atom or a compound", source.name, line)


def _indicators(trees: Sequence[Tree]) -> list[str]:
    return [
        f"{tree.args[0].name}/{tree.args[1]}"
        for tree in trees
        if isinstance(tree, Struct) and tree.name == "/" and isinstance(tree.args[0], Struct)
    ]


def _roles(pattern: Struct) -> tuple[str, ...]:
    return tuple(role.name if isinstance(role, Struct) else "" for role in pattern.args)


def _declare(program: Program, directive: Tree, source: Source, line: int) -> None:
    base = not source.extension
    match directive:
        case Struct("remove", (Struct(name, ()),)):
            if program.rules.pop(name, None) is None:
                raise RuleError(f"there is no rule '{name}' to remove", source.name, line)
        case Struct("admit", (Struct(_, ()),)) | Struct("calculus"):
            pass  # It names syntax, which is the caller's concern.
        case Struct("conjecture", (Struct(name, ()),)):
            program.conjectures.add(name)
            program.rules.pop(name, None)
        case Struct("logic_variables", ()):
            program.logical.add(source)
        case Struct("mode", (Struct() as pattern,)):
            program.modes[pattern.indicator] = tuple(role == "+" for role in _roles(pattern))
        case Struct("interned", names) if base:
            program.interned.update(_indicators(names))
        case Struct("public", names) if base:
            program.public.update(_indicators(names))
        case Struct("extensible", names) if base:
            program.extensible.update(_indicators(names))
        case Struct("hook", names) if base:
            for indicator in _indicators(names):
                program.clauses.setdefault(indicator, [])
                program.reserved.add(indicator)
        case Struct("entry", (Struct() as pattern,)) if base:
            program.entries[pattern.name] = tuple(role == "+" for role in _roles(pattern))
        case Struct("memo", (Struct(kind), Struct() as pattern)) if (
            base and kind in _MEMO_KINDS and set(_roles(pattern)) <= set(_MEMO_ROLES)
        ):
            program.memos[pattern.indicator] = Memo(kind, _roles(pattern))
        case _:
            name = directive.indicator if isinstance(directive, Struct) else "?"
            message = f"the directive `{name}` is outside the portable subset"
            raise RuleError(message, source.name, line)
