"""Reads rule files into a definition. This is the slow part, so its result is cached."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dotlog.core.defining import clauses as c
from dotlog.core.defining import compiling, sorting
from dotlog.core.defining.clauses import Clause, Goal
from dotlog.core.defining.definition import Conjecture, Definition, Dialect
from dotlog.core.defining.scheduling import Scheduler
from dotlog.core.grammars import forms
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.input.errors import nearest
from dotlog.core.input.resources import read_data
from dotlog_engine.errors import RuleError
from dotlog_engine.reader import read_sentences
from dotlog_engine.sources import Source
from dotlog_engine.trees import Struct, Tree, Var, conjunction, conjuncts, has_string

_CONTROL = {",/2", ";/2", "->/2", "\\+/1", "once/1", "findall/3", "=/2", "|-/2", "is/2"}
_ENGINE_DIRECTIVES = ("module", "interned", "memo", "public", "hook", "entry")


class _Written(NamedTuple):
    head: Struct
    body: Tree
    source: Source
    line: int


class _Files:
    """Of the built-in files, a helper of a grammar stands in for that of the paper rules."""

    def __init__(self, sources: Sequence[Source], dialect: Dialect) -> None:
        self.dialect = dialect
        self.forms: list[tuple[Struct, Source]] = []
        self.rules: dict[str, _Written] = {}
        self.helpers: dict[str, list[_Written]] = {}
        self.conjectures: dict[str, tuple[Source, int]] = {}
        self._first = sources[0]
        for source in sources:
            for sentence in read_sentences(source.text, source.name):
                self._add(sentence, source)
        library = Source("helpers", read_data("rules", "core", "defining", "helpers.pl"))
        own = set(self.helpers)
        for sentence in read_sentences(library.text, library.name):
            assert isinstance(sentence, Struct)
            head = sentence.args[0] if sentence.name == ":-" else sentence
            if isinstance(head, Struct) and head.indicator not in own:
                self._add(sentence, library)

    def _add(self, sentence: Tree, source: Source) -> None:
        if not isinstance(sentence, Struct):
            line = getattr(sentence, "line", 1)
            raise RuleError("a clause cannot be a variable or a number", source.name, line)
        head, body = sentence.args if sentence.indicator == ":-/2" else (sentence, Struct("true"))
        line = sentence.line
        if forms.is_form(sentence):
            self.forms.append((sentence, source))
        elif sentence.indicator == ":-/1":
            self._declare(sentence.args[0], source, line)
        elif has_string(sentence):
            raise RuleError("a text in quotes belongs to a form, after `-->`", source.name, line)
        elif isinstance(head, Struct) and head.name == "@":
            self._rule(head, body, source)
        elif not isinstance(head, Struct) or head.indicator == "|-/2":
            raise RuleError("a rule's head reads 'Name' @ G |- Judgement", source.name, line)
        elif head.indicator in (*c.BINDING, *_CONTROL):
            raise RuleError(f"`{head.indicator}` cannot be redefined", source.name, line)
        else:
            own = self.helpers.setdefault(head.indicator, [])
            has_stand_in = own and "/grammar/" in own[0].source.name
            if source.extension or "/grammar/" in source.name or not has_stand_in:
                own.append(_Written(head, body, source, line))

    def _rule(self, head: Struct, body: Tree, source: Source) -> None:
        match head.args:
            case (_, Struct("|-", (_, Struct(judgement)))) if judgement in self.dialect.left_out:
                pass
            case (Struct(name, ()), Struct("|-", (_, _)) as claim):
                if name in self.rules:
                    message = (
                        f"the rule '{name}' exists; take it out first with :- remove('{name}')."
                    )
                    raise RuleError(message, source.name, head.line)
                self.rules[name] = _Written(claim, body, source, head.line)
            case _:
                raise RuleError(
                    "a rule's head reads 'Name' @ G |- Judgement", source.name, head.line
                )

    def _declare(self, directive: Tree, source: Source, line: int) -> None:
        match directive:
            case Struct("remove", (Struct(name, ()),)):
                if self.rules.pop(name, None) is None and not self.dialect.left_out:
                    hint = nearest(name, self.rules)
                    raise RuleError(f"there is no rule '{name}' to remove{hint}", source.name, line)
            case Struct("conjecture", (Struct(name, ()),)):
                self.conjectures[name] = source, line
            case Struct("calculus", (Struct(_, ()),) | (Struct(_, ()), Struct(_, ()))):
                pass
            case Struct("admit" | "logic_variables" | "mode"):
                pass
            case Struct(name) if name in _ENGINE_DIRECTIVES and not source.extension:
                pass
            case _:
                name = directive.indicator if isinstance(directive, Struct) else "?"
                known = "calculus(Name), conjecture('Name') and remove('Name')"
                raise RuleError(f"`{name}` is no directive; there are {known}", source.name, line)

    def variants(self, rule: _Written) -> Iterator[_Written]:
        """Where a helper lists further premises, there is one for each clause of that helper."""
        goals = conjuncts(rule.body)
        match goals[-2:]:
            case [Struct() as call, Struct("premises", (listed,))] if call.args[-1:] == (listed,):
                for head, body, *_ in self.helpers.get(call.indicator, []):
                    own = {one: Var(f"own {one.name}") for one in c.variables_in([head, body])}
                    pairs = zip(call.args[:-1], head.args, strict=False)
                    added: list[Tree] = [Struct("=", (a, c.substituted(b, own))) for a, b in pairs]
                    added += conjuncts(c.substituted(body, own))
                    rest = c.substituted(head.args[-1], own)
                    while isinstance(rest, Struct) and rest.args:
                        added, rest = [*added, rest.args[0]], rest.args[1]
                    yield rule._replace(body=conjunction([*goals[:-2], *added]))
            case _:
                yield rule

    def grammar(self) -> Grammar:
        sorts = {forms.sort_of(one) for one, _ in self.forms}
        found = Grammar([forms.read_form(one, sorts, source.name) for one, source in self.forms])
        if forms.JUDGEMENT not in found.forms:
            message = 'no form is a `judgement`, such as judgement(ok(T)) --> type(T), "ok".'
            raise RuleError(message, self._first.name, 1)
        for one, source in self.forms:
            for item in forms.read_form(one, sorts, source.name).items:
                if item.kind == "binder" and not any(
                    item.sort in found.variable_sorts(sort) for sort in found.sorts
                ):
                    message = f"this name can never be used; add {item.sort}(X) --> variable(X)."
                    raise RuleError(message, source.name, one.line)
        return found


def _reached(
    clauses: Sequence[Clause], roots: Sequence[Clause], tests: dict[str, c.Test]
) -> set[str]:
    names, waiting = set[str](), list(roots)
    while waiting:
        goals = list(waiting.pop().goals)
        goals += [call for one in goals if one.kind == "test" and (call := tests[one.name].call)]
        new = {one.name for one in goals if one.kind in ("call", "test")} - names
        waiting += [one for one in clauses if one.head.name in new]
        names |= new
    return names


def _about_any(grammar: Grammar, file: str, unasked: Sequence[str]) -> Iterator[tuple[str, Clause]]:
    """For a comparison with another calculus: every judgement, and every one that is derived."""
    for name, parts in grammar.signatures(forms.JUDGEMENT):
        if name in unasked:
            continue
        own = tuple([Var(f"Part{number}") for number in range(1, len(parts) + 1)])
        written = Struct("|-", (Var("G"), Struct(name, own)))
        goal = Goal("premise", name, own, written, Var("G"))
        yield "any", Clause(name, goal, (), file, 1)
        yield "derived", Clause(name, goal, (goal,), file, 1)


def load(sources: Sequence[Source], dialect: Dialect) -> Definition:
    files = _Files(sources, dialect)
    grammar = files.grammar()
    for name, (source, line) in files.conjectures.items():
        if name not in files.rules:
            raise RuleError(
                f"no rule is called '{name}'{nearest(name, files.rules)}", source.name, line
            )
    normaliser = c.Normaliser(files.helpers, dialect.opens_entries)
    rules = [
        normaliser.clause(name, one.head, one.body, one.source.name, one.line)
        for name, rule in files.rules.items()
        for one in files.variants(rule)
    ]
    sorts = [sorting.Sorts(grammar, one) for one in rules]
    stated = [one for one in sorts if one.clause.rule in files.conjectures]
    rules = [one.elaborated() for one in sorts if one.clause.rule not in files.conjectures]
    helpers = _helpers(files, normaliser, roots := [one.elaborated() for one in sorts])
    for sort in grammar.sorts:
        for form in [f for f, own in grammar.entry_forms() if own in grammar.variable_sorts(sort)]:
            helpers.append(
                Clause(None, Goal("call", sorting.entry_test(sort), (form.head,)), (), "", 0)
            )
    used = _reached(helpers, roots, normaliser.tests)
    clauses = [*rules, *[one for one in helpers if one.head.name in used]]
    scheduler = Scheduler(
        clauses, {name: one for name, one in normaliser.tests.items() if name in used}
    )
    judgements = [(name, len(parts)) for name, parts in grammar.signatures(forms.JUDGEMENT)]
    tabling = compiling.GroundWriter(scheduler)
    ground = [*compiling.grammar_facts(grammar), *tabling.sentences(judgements)]
    writer, conjectures = compiling.LogicWriter(scheduler, clauses), list[Conjecture]()
    logical = list(writer.sentences(grammar, judgements))
    general = [
        (kind, sorting.Sorts(grammar, one))
        for kind, one in _about_any(grammar, sources[-1].name, dialect.unasked)
    ]
    for number, (kind, own) in enumerate([*[("stated", one) for one in stated], *general]):
        logical.append(writer.conjecture(number, own.elaborated(), list(own.of)))
        conjectures.append(Conjecture(number, kind, own.clause, own.of))
    written = {name: (one.head, one.body) for name, one in files.rules.items()}
    programs = "\n".join(ground), "\n".join(logical)
    own_parts = tuple(clauses), tuple(conjectures), written, programs, tabling.inventing
    return Definition(grammar, *own_parts)


def _helpers(files: _Files, normaliser: c.Normaliser, roots: Sequence[Clause]) -> list[Clause]:
    """All of the user's, so that each mistake shows, and the built-in ones that are called."""
    found: list[Clause] = []
    done: set[str] = set()
    while True:
        every = [*roots, *found, *normaliser.clauses]
        called = {(one.name, len(one.parts)) for clause in every for one in clause.goals}
        waiting = [
            key
            for key, own in files.helpers.items()
            if key not in done
            and (
                own[-1].source.extension
                or (c.helper_name(own[0].head.name), len(own[0].head.args)) in called
            )
        ]
        if not waiting:
            return [*found, *normaliser.clauses]
        for head, body, source, line in [one for key in waiting for one in files.helpers[key]]:
            found.append(normaliser.clause(None, head, body, source.name, line))
        done |= set(waiting)
