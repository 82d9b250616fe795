"""Reads a query in the notation of an Ott file, and gives the value that its Coq output would
have."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from dotlog.core.defining.ott.forms import sort_name
from dotlog.core.defining.ott.meaning import templates
from dotlog.core.defining.ott.meaning.templates import PAIR, atom, position_of
from dotlog.core.defining.ott.meaning.types import LONGEST_NUMERAL, NAT
from dotlog.core.defining.ott.source.productions import Production
from dotlog.core.defining.ott.source.sections import FORMULA
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.terms import trees
from dotlog.core.defining.ott.terms.parsing import NoParse, parses
from dotlog.core.defining.ott.terms.trees import Hole, Listed, Members, Node, Parsed, Word
from dotlog.core.grammars import nodes
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.names import Variables
from dotlog.core.grammars.nodes import Context, Name, constructor_and_parts, is_a, node
from dotlog.core.grammars.parsing import Parser, Query
from dotlog.core.input.errors import InputError
from dotlog.core.input.limits import MAX_CHARACTERS
from dotlog.core.input.text import ODD_SPACES, Text
from dotlog_engine.terms import CONS, NIL, Term, Value, bottom_up, elements, make
from dotlog_engine.trees import Struct, Tree, Var

if TYPE_CHECKING:
    from dotlog.core.defining.ott.grammar import OttGrammar

# The functions that need no search.
_PLAIN = {"append", "set of", "union", "domain_of"}
_Scope = tuple[Name, ...]


class Meaningless(InputError):
    """A query cannot be stated, for want of a meaning."""


def needs_a_search(template: Tree) -> bool:
    return not set(templates.names_under((templates.COMPUTED,), template)) <= _PLAIN


def value_judgement(production: Production) -> str:
    """It relates the parts of such a production to its value."""
    return atom(f"value of {production.name}")


def membership_judgement(sort: str) -> str:
    """It holds of the terms of a subrule."""
    return atom(f"member of {sort}")


def operands(production: Production, template: Tree) -> list[Tree]:
    """Its parts, with each name that the template binds in one of them taken into that."""
    found = {position: templates.part(position) for position in range(len(production.parts))}
    bodies: dict[int, Tree] = {}
    for tree in templates.subtrees(template):
        if (
            isinstance(tree, Struct)
            and tree.name == templates.BINDS
            and isinstance(tree.args[0], Var)
        ):
            *names, body = [position_of(v) for v in templates.subtrees(tree) if isinstance(v, Var)]
            bodies.setdefault(body, tree)
            found = {position: part for position, part in found.items() if position not in names}
    return [bodies.get(position, part) for position, part in found.items()]


class OttParser(Parser):
    """A term without a meaning is an unknown that is named by its text, and `gaps` says why.

    `computed` gives the last part of a judgement from the others.
    """

    grammar: OttGrammar
    computed: Callable[[str, Sequence[Value]], Value] | None = None

    def __init__(self, grammar: OttGrammar, text: Text, context: Context) -> None:
        self.grammar, self.text, self.meanings = grammar, text, grammar.meanings
        self.value, self.variables = context.value, Variables(context.names)
        self.binders, self.unknowns, self._hole_names = {}, {}, []
        self.gaps: list[str] = []
        self._holes = {}

    def query(self) -> Query:
        claim = self.whole(JUDGEMENT)
        return Query(self.context(), claim, tuple(self._hole_names), self.binders)

    def assumptions(self) -> Context:
        if self.text.content.strip():
            raise self._error(
                "nothing can be assumed: an Ott file's contexts are written in its judgements"
            )
        return self.context()

    def entry(self) -> tuple[Value, Name]:
        raise self._error("an Ott file's contexts are written in its judgements")

    def _error(self, message: str, at: int | None = None) -> InputError:
        content = self.text.content
        return self.text.error(message, len(content) - len(content.lstrip()) if at is None else at)

    def whole(self, sort: str, start: int = 0) -> Value:
        terms, before = self._likeliest(sort), self.context()
        values = []
        for term in terms[::-1]:
            self.variables, self.binders, self.gaps = Variables(before.names), {}, []
            self._number_holes(term)
            values.append(
                self._claim(term, sort) if sort == JUDGEMENT else self._term(term, sort, ())
            )
        if rivals := [
            term for term, value in zip(terms, values[::-1], strict=True) if value != values[-1]
        ]:
            error = self._error("this has two readings")
            error.details = trees.told_apart(terms[0], rivals[0])
            raise error
        return values[-1]

    def _likeliest(self, sort: str) -> list[Parsed]:
        content, language = self.text.content.translate(ODD_SPACES), self.grammar.language
        if len(content) > MAX_CHARACTERS:
            raise self._error(f"the text is over the limit of {MAX_CHARACTERS:,} characters", -1)
        if not any("//" in terminal for terminal in language.terminals):
            content = re.sub(r"//.*", lambda comment: " " * len(comment[0]), content)
        start = {sort_name(name): name for name in language.syntax.sorts} | {JUDGEMENT: FORMULA}
        try:
            found = parses(language, content.rstrip(), start.get(sort, sort))
        except NoParse as failure:
            raise self._error(*failure.args) from None
        if sort == JUDGEMENT:
            found = [parse for parse in found if self._judgement(parse.term)] or found
        return [parse.term for parse in found if parse.cost[:2] == found[0].cost[:2]]

    def _number_holes(self, term: Parsed) -> None:
        self._holes, self._hole_names = {}, []
        for hole in [inner for inner in trees.subterms(term) if isinstance(inner, Hole)]:
            if hole.text not in self.unknowns:
                if hole.text == "?" or hole.text not in self._hole_names:
                    self._hole_names.append(hole.text)
                self._holes[hole.at] = len(self._hole_names) - self._hole_names[::-1].index(
                    hole.text
                )

    def _judgement(self, formula: Parsed) -> tuple[Tree, Node] | None:
        """The template of its node, and the term whose children fill that."""
        if not isinstance(term := trees.unwrapped(formula), Node):
            return None
        template = self.meanings[term.production]
        if isinstance(template, Struct) and template.name == templates.CLAIM:
            return template.args[0], term
        if (
            name := atom((flat := trees.flattened(term)).production.name)
        ) in self.grammar.judgements:
            return Struct(name, tuple(map(templates.part, range(len(flat.children))))), flat
        return None

    def _claim(self, formula: Parsed, sort: str) -> Value:
        if found := self._judgement(formula):
            return self._filled(*found, ())
        term = trees.unwrapped(formula)
        if isinstance(term, Node) and atom(term.production.name) in self.meanings.gaps:
            raise Meaningless(self.meanings.gaps[atom(term.production.name)])
        raise self._error(
            "this is a side condition; a query is a judgement, or a formula that a rule concludes"
        )

    def _term(self, term: Parsed, sort: str, scope: _Scope) -> Value:
        match term:
            case Hole(text, at):
                return self.unknowns.get(text) or make("hole", self._holes[at])
            case Symbol(sort=its_sort) | Word(sort=its_sort):
                return self._leaf(trees.shown(term), its_sort, scope)
            case Members(members):
                return self._set([self._term(member, sort, scope) for member in members])
            case Listed():
                return self._list(term, (), scope)
        assert isinstance(term, Node)
        template = self.meanings[term.production]
        if isinstance(template, Struct) and template.name in (templates.GAP, templates.CLAIM):
            why = self.meanings.gaps.get(atom(term.production.name), "a formula is no term")
            return self._opaque(term, why, scope)
        if needs_a_search(template):
            return self._computed(term, template, scope)
        return self._filled(template, term, scope)

    def _name(self, text: str, sort: str) -> Name:
        return Name(text, sort_name(self.meanings.types.home(sort)))

    def _leaf(self, text: str, sort: str, scope: _Scope) -> Value:
        type = self.meanings.types.of(sort)
        text = text.lstrip("0") or "0" if text.isdecimal() else text
        if type.kind == "name":
            if (name := self._name(text, type.sort)) in scope:
                return make("bound", scope[::-1].index(name))
            return make("named", self.variables.number(name))
        if type.kind == "label":
            return text
        if type == NAT and text.isdecimal():
            if len(text) > LONGEST_NUMERAL:
                raise self._error(f"a number has at most {LONGEST_NUMERAL} digits")
            return int(text)
        self.gaps.append(f"it depends on what `{text}` stands for")
        return make("unknown", text, sort_name(self.meanings.syntax.top(sort)))

    def _opaque(self, term: Node, why: str, scope: _Scope) -> Value:
        """Whatever it means, it is equal to itself."""
        names = {
            self._name(trees.shown(t), t.sort)
            for t in trees.subterms(term)
            if isinstance(t, Symbol | Word)
        }
        if names & set(scope) or any(isinstance(inner, Hole) for inner in trees.subterms(term)):
            raise Meaningless(why)
        self.gaps.append(why)
        text = " ".join(words := trees.words_of(term, brackets_all=True))
        sort = sort_name(self.meanings.syntax.top(term.production.sort))
        return make("unknown", f"({text})" if words[1:] else text, sort)

    def _filled(self, template: Tree, term: Node, scope: _Scope) -> Value:
        match template:
            case int():
                return template
            case Var():
                return self._term(term.children[position_of(template)], "", scope)
            case Struct(templates.VARIABLE, (name,)):
                return self._filled(name, term, scope)
            case Struct(templates.BINDS, (name, body)):
                inner = self._filled(body, term, (*scope, self._binder(name, term)))
                binds_further = isinstance(body, Struct) and body.name == templates.BINDS
                return node(nodes.FURTHER_BINDER, [inner]) if binds_further else inner
            case Struct(templates.COLUMNS, (Var() as listed, *columns)):
                chosen = [column for column in columns if isinstance(column, int)]
                return self._list(term.children[position_of(listed)], chosen, scope)
            case Struct(templates.COMPUTED, (Struct(function), *arguments)):
                return self._applied(function, [self._filled(a, term, scope) for a in arguments])
        assert isinstance(template, Struct)
        value = node(template.name, [self._filled(part, term, scope) for part in template.args])
        bodies = [
            t
            for a in template.args
            for t in templates.subtrees(a)
            if getattr(t, "name", "") == templates.BINDS
        ]
        if names := sorted(
            {t.args[0] for t in bodies if isinstance(t, Struct) and isinstance(t.args[0], Var)},
            key=position_of,
        ):
            self.binders.setdefault(value, [self._binder(name, term).text for name in names])
        return value

    def _binder(self, name: Tree, term: Node) -> Name:
        if not isinstance(name, Var):
            return nodes.NAMELESS
        if isinstance(written := term.children[position_of(name)], Symbol | Word):
            return self._name(trees.shown(written), written.sort)
        raise self._error(
            "a bound name is no `?`: any name will do there", getattr(written, "at", None)
        )

    def _list(self, listed: Parsed, columns: Sequence[int], scope: _Scope) -> Value:
        if not isinstance(listed, Listed):
            return self._term(listed, "", scope)
        entries = []
        for entry in listed.children:
            first, *others = [
                self._term(child, "", scope)
                for child in [entry.children[c] for c in columns] or entry.children
            ]
            for other in others:
                first = node(PAIR, [first, other])
            entries.append(first)
        return nodes.list_node(entries)

    def _members(self, value: Value) -> list[Value]:
        if isinstance(value, Term) and value.functor == "set":
            return list(elements(value.args[0]))
        members, rest = nodes.listed(value)
        if rest != NIL:
            self._refuse_holes_in([rest])
            raise Meaningless(self.gaps[-1] if self.gaps else "a list of the query is not known")
        return members

    def _refuse_holes_in(self, values: Sequence[Value]) -> None:
        if any(term.functor == "hole" for term in bottom_up(values)):
            raise self._error(
                "a `?` cannot stand in a part that is computed; ask for all of that",
                min(self._holes),
            )

    def _set(self, members: Sequence[Value]) -> Value:
        self._refuse_holes_in(members)
        return nodes.set_node(members)

    def _applied(self, function: str, arguments: list[Value]) -> Value:
        members = self._members(arguments[0])
        if function == "append":
            found = arguments[1]
            for member in reversed(members):
                found = node(CONS, [member, found])
            return found
        if function == "domain_of":
            self._refuse_holes_in([member for member in members if is_a("hole", member)])
            return self._set([constructor_and_parts(member)[1][0] for member in members])
        return self._set([member for argument in arguments for member in self._members(argument)])

    def _computed(self, term: Node, template: Tree, scope: _Scope) -> Value:
        """The search takes no dangling names, so those of the binders around it are free
        meanwhile."""
        production = self.meanings.syntax.promoted(term.production)
        outer, visible = self.variables, Variables(self.variables.names)
        numbers = [visible.declare(name) for name in scope]
        self.variables = visible
        parts = [self._filled(operand, term, ()) for operand in operands(production, template)]
        self.variables = outer
        renumbered = {
            n: outer.number(name)
            for n, name in visible.names.items()
            if n not in (*numbers, *outer.names)
        }
        self._refuse_holes_in(parts)
        if self.computed is None:
            raise self._error(f"`{production}` must be written out here")
        value = self.computed(value_judgement(production), parts)
        return self._rebound(
            value, {n: len(scope) - 1 - at for at, n in enumerate(numbers)}, renumbered, 0
        )

    def _rebound(
        self, value: Value, indices: dict[int, int], numbers: dict[int, int], depth: int
    ) -> Value:
        if isinstance(value, Term) and value.functor == "named":
            number = value.args[0]
            return (
                make("bound", indices[number] + depth)
                if number in indices
                else make("named", numbers.get(number, number))
            )
        if isinstance(value, Term) and value.functor == "set":
            return nodes.set_node(
                [
                    self._rebound(member, indices, numbers, depth)
                    for member in elements(value.args[0])
                ]
            )
        constructor, parts = constructor_and_parts(value)
        counts = self.grammar.binder_counts().get((str(constructor), len(parts)), [0] * len(parts))
        inner = [
            self._rebound(part, indices, numbers, depth + count)
            for part, count in zip(parts, counts, strict=True)
        ]
        return node(str(constructor), inner) if parts else value
