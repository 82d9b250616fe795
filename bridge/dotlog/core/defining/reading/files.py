"""Sorts the sentences of rule files into forms, rules, helpers, equations and conjectures."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.reading.clauses import BINDING, substituted, variables_in
from dotlog.core.grammars import forms
from dotlog.core.grammars.grammar import Grammar, with_article
from dotlog.core.input.errors import nearest
from dotlog.core.input.resources import read_data
from dotlog_engine.errors import RuleError
from dotlog_engine.reader import read_sentences
from dotlog_engine.sources import Source
from dotlog_engine.trees import Struct, Tree, Var, conjunction, conjuncts, has_string, variables

_CONTROL = {",/2", ";/2", "->/2", "\\+/1", "once/1", "findall/3", "=/2", "|-/2", "is/2"}
_ENGINE_DIRECTIVES = ("module", "interned", "memo", "public", "hook", "entry", "extensible")
_DIRECTIVES = "calculus, conjecture, remove, subgrammar, contexts and typeset"
_RULE_HEAD = "a rule's head reads 'Name' @ G |- Judgement"


class Written(NamedTuple):
    head: Struct
    body: Tree
    source: Source
    line: int

    def error(self, message: str) -> RuleError:
        return RuleError(message, self.source.name, self.line)


class RuleFiles:
    """Of the built-in files, a helper of a grammar stands in for that of the paper rules."""

    def __init__(self, sources: Sequence[Source], dialect: Dialect) -> None:
        self.sources, self.dialect = sources, dialect
        self.forms: list[tuple[Struct, Source]] = []
        self.rules: dict[str, Written] = {}
        self.helpers: dict[str, list[Written]] = {}
        # The head of an equation is `Call = Value`. They are filed by the call's indicator.
        self.equations: dict[str, list[Written]] = {}
        # The directives `subgrammar` and `contexts`.
        self.subgrammars: list[Written] = []
        self.typesetting: list[Written] = []
        self.conjectures: dict[str, tuple[Source, int]] = {}
        for source in sources:
            for sentence in read_sentences(source.text, source.name):
                self._add(sentence, source)
        for name, (source, line) in self.conjectures.items():
            if name not in self.rules:
                message = f"no rule is called '{name}'{nearest(name, self.rules)}"
                raise RuleError(message, source.name, line)

    def clauses(self) -> list[Written]:
        """The rules, the helpers and the equations, as they are written."""
        groups = [self.rules.values(), *self.helpers.values(), *self.equations.values()]
        return [clause for group in groups for clause in group]

    def library(self) -> dict[str, list[Written]]:
        """The helpers that every calculus may call, unless it has its own of that name."""
        return helpers_in("helpers")

    def _add(self, sentence: Tree, source: Source) -> None:
        if not isinstance(sentence, Struct):
            line = getattr(sentence, "line", 1)
            raise RuleError("a clause cannot be a variable or a number", source.name, line)
        (head, body), line = _head_and_body(sentence), sentence.line
        if forms.is_form(sentence):
            self.forms.append((sentence, source))
        elif sentence.indicator == ":-/1":
            self._declare(sentence.args[0], source, line)
        elif has_string(sentence):
            raise RuleError("a text in quotes belongs to a form, after `-->`", source.name, line)
        elif not isinstance(head, Struct) or head.indicator == "|-/2":
            raise RuleError(_RULE_HEAD, source.name, line)
        elif head.name == "@":
            self._rule(head, body, source)
        elif head.indicator == "=/2" and isinstance(call := head.args[0], Struct) and call.args:
            self.equations.setdefault(call.indicator, []).append(Written(head, body, source, line))
        elif head.indicator in (*BINDING, *_CONTROL):
            raise RuleError(f"`{head.indicator}` cannot be redefined", source.name, line)
        else:
            earlier = self.helpers.setdefault(head.indicator, [])
            has_stand_in = earlier and "/grammar/" in earlier[0].source.name
            is_built_in = earlier and not has_stand_in and not earlier[0].source.extension
            if source.extension and is_built_in and head.indicator != "value/1":
                raise RuleError(f"`{head.indicator}` cannot be redefined", source.name, line)
            if source.extension or "/grammar/" in source.name or not has_stand_in:
                earlier.append(Written(head, body, source, line))

    def _rule(self, head: Struct, body: Tree, source: Source) -> None:
        match head.args:
            case (_, Struct("|-", (_, Struct(judgement)))) if judgement in self.dialect.left_out:
                pass
            case (Struct(name, ()), Struct("|-", (_, _))) if name in self.rules:
                message = f"the rule '{name}' exists; take it out first with :- remove('{name}')."
                raise RuleError(message, source.name, head.line)
            case (Struct(name, ()), Struct("|-", (_, _)) as claim):
                self.rules[name] = Written(claim, body, source, head.line)
            case _:
                raise RuleError(_RULE_HEAD, source.name, head.line)

    def _declare(self, directive: Tree, source: Source, line: int) -> None:
        match directive:
            case Struct("remove", (Struct(name, ()),)):
                if self.rules.pop(name, None) is None and not self.dialect.left_out:
                    hint = nearest(name, self.rules)
                    raise RuleError(f"there is no rule '{name}' to remove{hint}", source.name, line)
            case Struct("remove", (Struct(name, ()), int(number))):
                if not self.drop_premise(name, number) and not self.dialect.left_out:
                    message = f"there is no rule '{name}' with a premise {number}"
                    raise RuleError(message, source.name, line)
            case Struct("conjecture", (Struct(name, ()),)):
                self.conjectures[name] = source, line
            case Struct("subgrammar" | "contexts"):
                self.subgrammars.append(Written(directive, Struct("true"), source, line))
            case Struct("typeset"):
                self.typesetting.append(Written(directive, Struct("true"), source, line))
            case Struct("calculus", (Struct(_, ()),) | (Struct(_, ()), Struct(_, ()))):
                pass
            case Struct("admit" | "logic_variables" | "mode"):
                pass
            case Struct(name) if name in _ENGINE_DIRECTIVES and not source.extension:
                pass
            case _:
                name = directive.indicator if isinstance(directive, Struct) else "?"
                message = f"`{name}` is no directive; there are {_DIRECTIVES}"
                raise RuleError(message, source.name, line)

    def variants(self, rule: Written) -> Iterator[Written]:
        """Where a helper lists further premises, there is one for each clause of that helper."""
        goals = conjuncts(rule.body)
        match goals[-2:]:
            case [Struct() as call, Struct("premises", (listed,))] if call.args[-1:] == (listed,):
                for helper in self.helpers.get(call.indicator, []):
                    yield rule._replace(body=conjunction([*goals[:-2], *_unfolded(call, helper)]))
            case _:
                yield rule

    def drop_premise(self, rule: str, number: int) -> bool:
        """Whether it has one of that number, which counts the goals of its body from 1."""
        goals = conjuncts(self.rules[rule].body) if rule in self.rules else []
        if not 0 < number <= len(goals):
            return False
        body = conjunction(goals[: number - 1] + goals[number:])
        self.rules[rule] = self.rules[rule]._replace(body=body)
        self.drop_idle_openings(rule)
        return True

    def drop_what_needs(self, name: str, dropped: Tree) -> None:
        """The side conditions that are left with a variable which only that goal gave a value."""
        rule = self.rules[name]
        lone = _lone_variables(rule).intersection(variables(dropped))
        for number, goal in enumerate(conjuncts(rule.body), 1):
            if getattr(goal, "name", "") != "|-" and lone.intersection(variables(goal)):
                self.drop_premise(name, number)
                self.drop_what_needs(name, Struct(",", (dropped, goal)))
                return

    def drop_idle_openings(self, name: str) -> None:
        """Any node is the opening of some body, so that says nothing once nothing has the body."""
        rule = self.rules[name]
        lone = _lone_variables(rule)
        goals = [goal for goal in conjuncts(rule.body) if not _opens_one_of(lone, goal)]
        self.rules[name] = rule._replace(body=conjunction(goals))
        if any(_opens_one_of(lone, goal) for goal in conjuncts(rule.body)):
            self.drop_idle_openings(name)

    def grammar(self) -> Grammar:
        sorts = {forms.sort_of(sentence) for sentence, _ in self.forms}
        read = [(forms.read_form(form, sorts, file.name), file.name) for form, file in self.forms]
        found = Grammar([form for form, _ in read])
        if forms.JUDGEMENT not in found.forms:
            message = 'no form is a `judgement`, such as judgement(ok(T)) --> type(T), "ok".'
            raise RuleError(message, self.sources[0].name, 1)
        for form, file in read:
            for item in form.items:
                if fault := _fault_of(found, item):
                    raise RuleError(fault, file, form.line)
        for name, sort in found.clashing_constructors():
            places = [(f.line, file) for f, file in read if getattr(f.head, "name", "") == name]
            line, file = [(1, self.sources[0].name), *places][-1]
            message = f"`{name}` binds a name, but not as {with_article(sort)}; rename one of them"
            raise RuleError(message, file, line)
        helpers = [*self.helpers, *self.equations]
        helpers += [
            f"{getattr(d.head.args[0], 'name', '')}/1" for d in self.subgrammars if d.head.args
        ]
        for directive, _, source, _ in self.typesetting:
            found.typesetting.declare(directive, source.name, found.tokens, sorts, helpers)
        return found


@cache
def helpers_in(name: str) -> dict[str, list[Written]]:
    """Those of a file in rules/defined/."""
    source = Source(name, read_data("rules", "defined", f"{name}.pl"))
    found: dict[str, list[Written]] = {}
    for sentence in read_sentences(source.text, source.name):
        assert isinstance(sentence, Struct)
        head, body = _head_and_body(sentence)
        assert isinstance(head, Struct)
        found.setdefault(head.indicator, []).append(Written(head, body, source, sentence.line))
    return found


def _lone_variables(rule: Written) -> set[Var]:
    mentions = Counter([*variables(rule.head), *variables(rule.body)])
    return {variable for variable, count in mentions.items() if count == 1}


def _opens_one_of(bodies: set[Var], goal: Tree) -> bool:
    openings = "open/3", "open_all/3"
    return isinstance(goal, Struct) and goal.indicator in openings and goal.args[0] in bodies


def _head_and_body(sentence: Struct) -> tuple[Tree, ...]:
    return sentence.args if sentence.indicator == ":-/2" else (sentence, Struct("true"))


def _unfolded(call: Struct, helper: Written) -> Iterator[Tree]:
    """The goals of the helper's clause, and then the premises that its last argument lists."""
    apart = {old: Var(f"inner {old.name}") for old in variables_in([helper.head, helper.body])}
    for argument, parameter in zip(call.args[:-1], helper.head.args, strict=False):
        yield Struct("=", (argument, substituted(parameter, apart)))
    yield from conjuncts(substituted(helper.body, apart))
    rest = substituted(helper.head.args[-1], apart)
    while isinstance(rest, Struct) and rest.args:
        yield rest.args[0]
        rest = rest.args[1]


def _fault_of(grammar: Grammar, item: forms.Item) -> str | None:
    sort = item.sort
    if item.kind == "binder" and all(sort not in grammar.variable_sorts(s) for s in grammar.sorts):
        return f"this name can never be used; add {sort}(X) --> variable(X)."
    if item.kind == "binders" and grammar.declared_sort(sort) is None:
        return f"each form of `{sort}` must bind a name of one sort, with binder(_, SORT)"
    pairs = [(name, len(parts)) == ("-", 2) for name, parts in grammar.signatures(sort)]
    if item.kind == "map" and not (pairs and all(pairs)):
        return f"a map holds pairs, so the node of `{sort}` must be Key - Value"
    return None
