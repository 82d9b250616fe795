"""The Coq type of each sort, as far as the common homs go."""

from __future__ import annotations

import re
from typing import NamedTuple

from dotlog.core.defining.ott.meaning import coq
from dotlog.core.defining.ott.source.productions import Production, Repeated
from dotlog.core.defining.ott.source.sections import FORMULA, JUDGEMENT
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.source.syntax import Sort, Syntax

LONGEST_NUMERAL = 11
_ARITHMETIC = r"(?<![\w'])(?:\d+|S|length|plus|mult)(?![\w'])|(?<![+<-])[-+*<>](?![+>])"


class Type(NamedTuple):
    """`kind` is inductive, name, label or abstract, with a `sort`; or list, pair, option or body,
    with `parts`; or that of one of the constants below."""

    kind: str
    sort: str = ""
    parts: tuple[Type, ...] = ()


NAT, BOOL, ATOM, ATOMS, PROP, ANY = map(Type, ["nat", "bool", "atom", "atoms", "Prop", "any"])
# The Coq types that have as many values as a question can need.
_ROOMY = {"atom", "var", "nat", "N", "Z", "positive", "string", "ascii"}
_NAMED = {"nat": NAT, "bool": BOOL, "atom": ATOM, "var": ATOM, "atoms": ATOMS, "vars": ATOMS}


def list_of(element: Type) -> Type:
    return Type("list", parts=(element,))


def pair_of(first: Type, *others: Type) -> Type:
    """Coq's tuples nest to the left."""
    return pair_of(Type("pair", parts=(first, others[0])), *others[1:]) if others else first


class Types:
    """A `name` is locally nameless. Any other metavariable is a `label`, as Ott's output has it: a
    binder holds its name, and two terms that differ in a bound one are different."""

    def __init__(self, syntax: Syntax) -> None:
        self.syntax, self._types = syntax, dict[str, Type]()
        self._by_coq_name = {sort.coq_name: sort.name for sort in syntax.sorts.values()}
        nameless = [s.name for s in syntax.sorts.values() if "repr-locally-nameless" in s.homs]
        self.names = [name for name in nameless if not self._is_collected(name)]
        # Those that ask to be locally nameless, and cannot be.
        self.demoted = [name for name in nameless if name not in self.names]
        # The productions that make a term of a name. Such a term is the variable, with no node.
        self.variables: dict[Production, str] = {}
        for production in syntax.productions():
            match production.elements:
                case (Symbol(sort=name),) if name in self.names and self.is_constructor(production):
                    if all(production.sort != other.sort for other in self.variables):
                        self.variables[production] = name

    def _is_collected(self, name: str) -> bool:
        """Whether it is bound in lists or patterns, which Ott cannot make locally nameless."""
        return any(
            production.symbol_at(names.reference).sort == name
            for production in self.syntax.productions()
            for names in [
                *[names for some in production.collected.values() for names in some],
                *[n for some in production.binders.values() for n in some if n.reference.columns],
            ]
        )

    def is_constructor(self, production: Production) -> bool:
        is_inductive = self.of(production.sort) == Type("inductive", production.sort)
        return is_inductive and not production.is_meta

    def homes(self, name: str) -> list[str]:
        """The sorts of the terms that may be put for it. A source and a target may share names."""
        return [variable.sort for variable, other in self.variables.items() if other == name] or [
            name
        ]

    def home(self, name: str, within: str = "") -> str:
        homes, reached = self.homes(name), self.syntax.reached(within) if within else []
        return next((sort for sort in reached if sort in homes), homes[0])

    def binders(self, production: Production) -> dict[int, list[int]]:
        """The positions of the locally nameless binders of each part that has some."""
        found = {
            scope: [
                n.reference.position
                for n in some
                if self._is_a_name(production, n.reference.position)
            ]
            for scope, some in production.binders.items()
        }
        return {scope: sorted(set(positions)) for scope, positions in found.items() if positions}

    def _is_a_name(self, production: Production, position: int) -> bool:
        return getattr(production.parts[position], "sort", "") in self.names

    def of_part(self, part: Symbol | Repeated) -> Type:
        if isinstance(part, Symbol):
            return self.of(part.sort)
        return list_of(pair_of(*[self.of(symbol.sort) for symbol in part.parts]))

    def of(self, name: str) -> Type:
        if name not in self._types:
            # A type that mentions itself is not known.
            self._types[name] = Type("abstract", name)
            self._types[name] = self._read(self.syntax.sorts[self.syntax.top(name)])
        return self._types[name]

    def _read(self, sort: Sort) -> Type:
        if sort.name in (FORMULA, JUDGEMENT):
            return PROP
        if sort.name in self.names:
            return Type("name", sort.name)
        if not sort.is_nonterminal:
            if sort.homs.get("coq", "atom").split(".")[-1] not in _ROOMY:
                return Type("abstract", sort.name)
            return NAT if self._is_numeric(sort) else Type("label", sort.name)
        if "coq" not in sort.homs:
            return Type("inductive", sort.name)
        try:
            return self._written(coq.parsed(sort.homs["coq"]), sort.name)
        except coq.Unknown:
            return Type("abstract", sort.name)

    def written(self, term: coq.Term) -> Type:
        """The type that an embedded definition names. Raises Unknown."""
        if term.head.startswith("list_") and term.head not in self._by_coq_name:
            # Ott's output may have lists of its own.
            return list_of(self.written(coq.Term(term.head.removeprefix("list_"))))
        return PROP if term == coq.Term("Prop") else self._written(term, "")

    def _written(self, term: coq.Term, within: str) -> Type:
        parts = tuple([self._written(argument, within) for argument in term.arguments])
        match term.head, parts:
            case ("list" | "option", (_,)):
                return Type(term.head, parts=parts)
            case "*", (_, _):
                return Type("pair", parts=parts)
            case coq.PART, () if symbol := self.syntax.roots.symbol(term.text):
                return self.of(symbol.sort)
            case name, () if self._by_coq_name.get(name, within) != within:
                return self.of(self._by_coq_name[name])
            case name, () if name in _NAMED:
                return _NAMED[name]
        raise coq.Unknown

    def has_numerals(self, name: str) -> bool:
        sort = self.syntax.sorts[name]
        return self.of(name) == NAT or sort.homs.get("coq") in ("nat", "N", "Z")

    def _is_numeric(self, sort: Sort) -> bool:
        """Most metavariables that are numbers in Coq are only ever compared, as names are."""
        if sort.kind == "indexvar" or sort.homs.get("coq") != "nat":
            return sort.kind == "indexvar"
        for production in self.syntax.productions():
            hom = production.homs.get("coq", "")
            parts = [
                self.syntax.roots.symbol(word) for word in re.findall(r"\[\[\s*(\S+?)\s*\]\]", hom)
            ]
            computes = re.search(_ARITHMETIC, re.sub(r"\[\[.*?\]\]", " ", hom))
            is_a_number = self.syntax.sorts[production.sort].homs.get("coq") == "nat"
            if (computes or is_a_number) and any(part and part.sort == sort.name for part in parts):
                return True
        return sort.homs.get("lex") == "numeral"

    def is_an_atom(self, name: str) -> bool:
        sort = self.syntax.sorts[name]
        is_declared = (
            sort.homs.get("coq") in ("atom", "var") or "repr-locally-nameless" in sort.homs
        )
        return is_declared and not sort.is_nonterminal

    def agree(self, first: Type, second: Type) -> bool:
        if first == second or ANY in (first, second):
            return True
        if first.kind == second.kind and first.parts:
            return all(map(self.agree, first.parts, second.parts))
        return self._representation(first) == self._representation(second)

    def _representation(self, type: Type) -> object:
        if type.kind not in ("name", "label"):
            return type
        return (
            ATOM
            if self.is_an_atom(type.sort)
            else self.syntax.sorts[type.sort].homs.get("coq", type)
        )
