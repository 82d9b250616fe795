"""Gives each production its template: its constructor, what its Coq hom says, or a gap."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

from dotlog.core.defining.ott.meaning import coq, templates, vocabulary
from dotlog.core.defining.ott.meaning.definitions import Definitions
from dotlog.core.defining.ott.meaning.embeds import Embeds
from dotlog.core.defining.ott.meaning.generated import (
    Generated,
    generated_functions,
    is_only_a_term,
)
from dotlog.core.defining.ott.meaning.templates import (
    ANONYMOUS,
    BINDS,
    CLAIM,
    PAIR,
    VARIABLE,
    atom,
    computed,
    part,
)
from dotlog.core.defining.ott.meaning.types import (
    ATOMS,
    LONGEST_NUMERAL,
    NAT,
    PROP,
    Type,
    Types,
    list_of,
    pair_of,
)
from dotlog.core.defining.ott.meaning.vocabulary import Typed
from dotlog.core.defining.ott.source.productions import Production, Repeated
from dotlog.core.defining.ott.source.sections import FORMULA, JUDGEMENT
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.source.syntax import Syntax
from dotlog_engine.trees import Struct, Tree, list_tree, variables

# Ott's output may have lists of its own, with these to convert them.
_CONVERSION = re.compile(r"(?:un)?make_list['_][\w']*")
_Resolver = Callable[[str], Typed]


class Meanings:
    """`defined` are the productions that rules or equations define, and `constants` those that
    stand for themselves. `gaps` says of each production without a meaning why it has none."""

    def __init__(
        self, types: Types, defined: Collection[Production], constants: Collection[Production]
    ) -> None:
        self.types, self.defined, self.constants = types, list(defined), list(constants)
        self.syntax: Syntax = types.syntax
        self._embeds, self._generated = Embeds(self.syntax.embeds), dict(generated_functions(types))
        # A hom may come before the definition that hides a common name, and so mean either.
        self.embedded = Definitions(
            self,
            {
                name: definition
                for name, definition in self._embeds.definitions.items()
                if not (vocabulary.is_known(name) or _CONVERSION.fullmatch(name))
            },
        )
        # The functions of Ott that some hom calls.
        self.called: dict[str, Generated] = {}
        self.gaps: dict[str, str] = {}
        self._templates = {
            production: self._template(production)
            for production in self.syntax.productions()
            if self.syntax.promoted(production) is production
        }

    def __getitem__(self, production: Production) -> Tree:
        return self._templates[self.syntax.promoted(production)]

    def arguments(self, production: Production) -> dict[int, Tree]:
        """Of its node, by position. A locally nameless binder is none, and binds in another."""
        binders = self.types.binders(production)
        unwritten = {position for positions in binders.values() for position in positions}
        positions = [p for p in range(len(production.parts)) if p not in unwritten]
        if self.types.of(production.sort) == PROP:
            # The search takes the first part for the one that a judgement is about.
            positions.sort(
                key=lambda position: self.looks_like_an_environment(production.parts[position])
            )
        return {p: _under(binders.get(p, []), part(p)) for p in positions}

    def is_a_judgement(self, production: Production) -> bool:
        """A formula that rules define is one too."""
        return production.sort == JUDGEMENT or (
            production.sort == FORMULA and production in self.defined
        )

    def looks_like_an_environment(self, element: Symbol | Repeated) -> bool:
        """Whether its sort is one of lists or sets, or is written as a context is."""
        if not isinstance(element, Symbol):
            return False
        if (type := self.types.of(element.sort)).kind != "inductive":
            return type.kind in ("list", "atoms")
        shapes = [
            [getattr(inner, "sort", "") == element.sort for inner in production.parts]
            for production in self.syntax.sorts[element.sort].productions
            if not production.is_meta and not production.is_parenthesis
        ]
        extends = [shape for shape in shapes if shape[1:] and shape[0] and not any(shape[1:])]
        return shapes.count([]) == 1 and bool(extends) and not any(any(s[1:]) for s in shapes)

    def _template(self, production: Production) -> Tree:
        type, hom = self.types.of(production.sort), production.homs.get("coq")
        node = Struct(atom(production.name), tuple(self.arguments(production).values()))
        if self.is_a_judgement(production):
            return Struct(CLAIM, (node,))
        if production in self.defined:
            return computed(production.name, *node.args)
        if production in self.types.variables:
            return Struct(VARIABLE, node.args)
        if self.types.is_constructor(production) or production in self.constants:
            return node
        if production.words == (JUDGEMENT,) or (hom is None and production.is_parenthesis):
            return part(0)
        match production.elements:
            case (Repeated((Symbol(sort=sort),)),) if type == PROP and sort == FORMULA and not hom:
                return Struct(templates.ALL, (part(0),))
        try:
            return self._by_its_hom(production, hom or "", type)
        except coq.Unknown:
            shown = " ".join((hom or "").split())
            why = f"its coq hom `{shown}` is not a known one" if hom else "it has no coq hom"
            self.gaps[atom(production.name)] = (
                f"`{production}` ({production.name}) has no meaning: {why}"
            )
            return templates.gap(production.name)

    def _by_its_hom(self, production: Production, hom: str, type: Type) -> Tree:
        found = self.of_code(hom, lambda text: self._reference(production, text), type)
        # A hom that drops a name probably binds it, so it gets no meaning.
        parts = enumerate(production.parts)
        names = [part(p) for p, e in parts if getattr(e, "sort", "") in self.types.names]
        if type != PROP and not set(names) <= set(variables(found)):
            raise coq.Unknown
        return found

    def of_code(self, code: str, resolve: _Resolver, wanted: Type) -> Tree:
        """`resolve` gives the meaning of a text in double brackets. Raises Unknown."""
        tree, type = self.of_term(coq.parsed(code), resolve)
        if not self.types.agree(type, wanted):
            raise coq.Unknown
        return tree

    def _reference(self, production: Production, text: str) -> Typed:
        """`[[x e]]` is the body in which `x` is bound."""
        roots, words = self.syntax.roots, [text] if re.search(r"\.\.|//", text) else text.split()
        references = [found for word in words if (found := production.reference(word, roots))]
        if not references or len(references) < len(words):
            raise coq.Unknown
        *names, (position, columns) = references
        element = production.parts[position]
        if isinstance(element, Repeated):
            entry = pair_of(*[self.types.of(element.parts[column].sort) for column in columns])
            return Typed(Struct(templates.COLUMNS, (part(position), *columns)), list_of(entry))
        binders = [name.position for name in names] or self.types.binders(production).get(
            position, []
        )
        sorts = [getattr(production.parts[binder], "sort", "") for binder in binders]
        if not set(sorts) <= set(self.types.names):
            raise coq.Unknown
        return Typed(_under(binders, part(position)), _body(sorts, self.types.of(element.sort)))

    def of_term(self, term: coq.Term, resolve: _Resolver) -> Typed:
        if term.head == coq.PART:
            return resolve(term.text)
        if term.head.isdecimal() and not term.arguments and len(term.head) <= LONGEST_NUMERAL:
            return Typed(int(term.head), NAT)
        term = self.plain(term)
        return self.applied(term.head, [self.of_term(inner, resolve) for inner in term.arguments])

    def applied(self, name: str, arguments: list[Typed]) -> Typed:
        if name in self._embeds.lookups:
            return vocabulary.applied("[first_binding]", arguments, self.types)
        if name in self.embedded.written:
            return self.embedded.call(name, arguments)
        if name in self._embeds.defined:
            raise coq.Unknown
        if _CONVERSION.fullmatch(name) and [a.type.kind for a in arguments] == ["list"]:
            return arguments[0]
        if production := self._applicable(name):
            return self._applied(production, arguments)
        if name in self._generated:
            return self._call(self._generated[name], arguments)
        return vocabulary.applied(name, arguments, self.types)

    def plain(self, term: coq.Term) -> coq.Term:
        """With an idiom, which is more than a function and its values, as the one that it stands
        for."""
        match term:
            case coq.Term(name, ()) if name in self._embeds.abbreviations:
                return self._embeds.abbreviations[name]
            case coq.Term(coq.LIST, (first, *rest)):
                return coq.Term("cons", (first, coq.Term(coq.LIST, tuple(rest))))
            case coq.Term(coq.LIST, ()):
                return coq.Term("nil")
            case coq.Term(name, parts) if name.startswith(("Nil_list_", "Cons_list_")):
                is_plain = name not in self._embeds.defined and name not in self.syntax.named
                return coq.Term(name.split("_")[0].lower(), parts) if is_plain else term
            case coq.Term("map", (coq.Term("fst", ()), pairs)):
                return coq.Term("[map_fst]", (pairs,))
            case coq.Term("Is_true", (coq.Term("all_distinct", (coq.Term(equality, ()), listed)),)):
                return coq.Term("NoDup", (listed,)) if equality.startswith("eq_") else term
            case coq.Term("Is_true", (coq.Term(name) as test,)) if name in self._generated:
                return test
        return term

    def decides_equality(self, name: str) -> bool:
        """Metalib's test does, and that which Ott writes for a sort with `coq-equality`."""
        sorts = self.syntax.sorts.values()
        tests = [f"eq_{sort.coq_name}" for sort in sorts if "coq-equality" in sort.homs]
        return name in ("==", *tests) and name not in self._embeds.defined

    def constructors_of(self, type: Type) -> dict[str, list[Type]]:
        """By their names in Coq, with the types of their arguments."""
        match type.kind:
            case "list":
                return {"nil": [], "cons": [type.parts[0], type]}
            case "pair":
                return {",": list(type.parts)}
            case "option":
                return {"None": [], "Some": list(type.parts)}
            case "bool":
                return {"true": [], "false": []}
        productions = self.syntax.sorts[type.sort].productions if type.kind == "inductive" else []
        return {
            p.name + ("_f" if p in self.types.variables else ""): self._argument_types(p)
            for p in filter(self.types.is_constructor, productions)
        }

    def _argument_types(self, production: Production) -> list[Type]:
        binders, parts = self.types.binders(production), production.parts
        return [
            _body(
                [getattr(parts[binder], "sort", "") for binder in binders.get(position, [])],
                self.types.of_part(parts[position]),
            )
            for position in sorted(self.arguments(production))
        ]

    def _applicable(self, name: str) -> Production | None:
        """The constructor, the judgement or the function of `funs` that has this name in Coq."""
        variables = {f"{variable.name}_f": variable for variable in self.types.variables}
        production = variables.get(name) or self.syntax.named.get(name)
        if production is None or "order" in production.homs:
            return None
        is_function = (
            production in self.defined and production.is_meta and "coq" not in production.homs
        )
        is_named = self.types.is_constructor(production) or production.sort == JUDGEMENT
        return production if is_named or is_function else None

    def _applied(self, production: Production, given: list[Typed]) -> Typed:
        positions, binders = sorted(self.arguments(production)), self.types.binders(production)
        if len(given) != len(positions):
            raise coq.Unknown
        values = {}
        for position, (tree, type) in zip(positions, given, strict=True):
            sorts = [getattr(production.parts[p], "sort", "") for p in binders.get(position, [])]
            if type.kind != "body":
                for _ in sorts:
                    tree = Struct(BINDS, (ANONYMOUS, tree))
                type = _body(sorts, type)
            wanted = _body(sorts, self.types.of_part(production.parts[position]))
            if not self.types.agree(type, wanted) or (sorts and type.sort != wanted.sort):
                raise coq.Unknown
            values[position] = tree
        arguments = tuple([values[position] for position in self.arguments(production)])
        node: Tree = Struct(atom(production.name), arguments)
        if production in self.types.variables:
            node = Struct(VARIABLE, arguments)
        elif self.types.of(production.sort) == PROP:
            node = Struct(CLAIM, (node,))
        elif production in self.defined:
            node = computed(production.name, *arguments)
        return Typed(node, self.types.of(production.sort))

    def _call(self, function: Generated, given: list[Typed]) -> Typed:
        kind, types, trees = function.kind, self.types, [argument.tree for argument in given]
        if kind in ("single", "multiple") and function.variable_sort in types.demoted:
            # It would capture, which the file does not mean.
            raise coq.Unknown
        traversed, replacement, variable = [
            types.of(sort or function.traversed_sort) for sort in function[1:]
        ]
        wanted = {
            "single": [replacement, variable, traversed],
            "multiple": [list_of(pair_of(variable, replacement)), traversed],
            "open": [_body([function.variable_sort], traversed), replacement],
            "context": [variable, replacement],
        }.get(kind, [traversed])
        actual = [argument.type for argument in given]
        if len(given) != len(wanted) or not all(map(types.agree, actual, wanted)):
            raise coq.Unknown
        if kind == "closed":
            return Typed(templates.TRUE, PROP)
        if variable.kind == "name":
            if kind == "open" and actual[0].sort != function.variable_sort:
                raise coq.Unknown
            return self._on_names(function, trees, traversed)
        self.called[function.helper] = function
        if kind == "subrule":
            return Typed(templates.holds(function.helper, *trees), PROP)
        if kind == "single":
            trees = [list_tree([Struct(PAIR, (trees[1], trees[0]))]), trees[2]]
        # The term that is gone through comes first.
        trees = trees if kind == "context" else trees[::-1]
        return Typed(
            computed(function.helper, *trees),
            list_of(variable) if kind == "freevars" else traversed,
        )

    def _on_names(self, function: Generated, trees: list[Tree], traversed: Type) -> Typed:
        kind, sort, replacement, name = function
        if replacement not in self.types.homes(name) or not is_only_a_term(
            self.types, name, replacement, sort
        ):
            raise coq.Unknown
        if kind == "freevars":
            return Typed(
                computed("free_variables", *trees),
                ATOMS._replace(sort=self._only_good_for(name, sort)),
            )
        if kind == "multiple":
            raise coq.Unknown
        return Typed(computed("open" if kind == "open" else "substituted", *trees), traversed)

    def _only_good_for(self, name: str, sort: str) -> str:
        """The engine gathers the variables of all sorts. If there are others, such a set serves
        only to look for this name."""
        others = set(self.syntax.reached(sort)) & set(self.types.names) - {name}
        return name if others else ""


def _under(binders: list[int], tree: Tree) -> Tree:
    for binder in reversed(binders):
        tree = Struct(BINDS, (part(binder), tree))
    return tree


def _body(sorts: list[str], type: Type) -> Type:
    return Type("body", " ".join(sorts), (type,)) if sorts else type
