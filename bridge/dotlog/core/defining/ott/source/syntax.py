"""The syntax that some Ott files declare together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from dotlog.core.defining.ott.source.productions import Production, Repeated, read_production
from dotlog.core.defining.ott.source.scanning import Homs, Place
from dotlog.core.defining.ott.source.sections import (
    FORMULA,
    JUDGEMENT,
    Declaration,
    Sections,
    WrittenProduction,
)
from dotlog.core.defining.ott.source.symbols import Roots, Symbol
from dotlog.core.input.errors import nearest

TERMINALS = "terminals"


@dataclass(eq=False)
class Sort:
    """`kind` is metavar, indexvar or grammar. `roots` has the homs of each root."""

    name: str
    kind: str
    roots: dict[str, Homs]
    homs: Homs
    productions: list[Production] = field(default_factory=list)

    @property
    def is_nonterminal(self) -> bool:
        return self.kind == "grammar"

    @property
    def coq_name(self) -> str:
        return self.roots[self.name].get("coq", self.name)


class Syntax:
    def __init__(self, sections: Sections, start: Place) -> None:
        declarations = _quotiented(_with_judgements(sections, start))
        self.sorts = {n: Sort(n, d.kind, d.roots, d.homs) for n, d in declarations.items()}
        self.roots = _roots(declarations)
        for result, function, _ in sections.functions:
            declarations[self.sort_named(result, function.place)].productions[function.name] = (
                function
            )
        _add_late_homs(sections, declarations)
        for name, declared in declarations.items():
            written = declared.productions.values()
            self.sorts[name].productions = [read_production(p, name, self.roots) for p in written]
        self.named = {production.name: production for production in self.productions()}
        self.embeds, self.start = sections.embeds, start
        self.directives = sections.directives
        # The sorts right above each by `subrules`.
        self._above: dict[str, list[str]] = {}
        for words, place in sections.directives["subrules"]:
            lower, upper = [self.sort_named(word, place) for word in words]
            if lower in self.above(upper):
                raise place.error(f"`{lower}` would be a subrule of itself")
            self._above.setdefault(lower, []).append(upper)
        self._promoted = dict(self._promotions())
        self.forbidden = set(self._priorities(sections))

    def sort_named(self, root: str, place: Place) -> str:
        if root not in self.roots.sorts:
            raise place.error(f"`{root}` is not declared{nearest(root, self.roots.sorts)}")
        return self.roots.sorts[root]

    def productions(self) -> Iterator[Production]:
        for sort in self.sorts.values():
            yield from sort.productions if sort.name != TERMINALS else ()

    def above(self, sort: str) -> list[str]:
        """The sort, and those that it is a subrule of."""
        found = [sort]
        for lower in found:
            found += [upper for upper in self._above.get(lower, ()) if upper not in found]
        return found

    def top(self, sort: str) -> str:
        return next(upper for upper in self.above(sort) if upper not in self._above)

    def promoted(self, production: Production) -> Production:
        """The production of the uppermost rule that one of a subrule stands for."""
        return self._promoted.get(production, production)

    def reached(self, sort: str) -> list[str]:
        """The sort, and those that its terms may hold."""
        found = [sort]
        for outer in found:
            is_free = "coq" not in self.sorts[outer].homs
            productions = [p for p in self.sorts[outer].productions if not (p.is_meta and is_free)]
            inner = [symbol.sort for production in productions for symbol in production.symbols]
            found += [new for new in dict.fromkeys([self.top(outer), *inner]) if new not in found]
        return found

    def _promotions(self) -> Iterator[tuple[Production, Production]]:
        for sort in self._above:
            uppers = self.sorts[self.top(sort)].productions
            for lower in self.sorts[sort].productions:
                fitting = [upper for upper in uppers if self._fit(lower.elements, upper.elements)]
                if not lower.is_meta and not fitting:
                    message = f"`{sort}` is a subrule of `{self.top(sort)}`, which lacks `{lower}`"
                    raise lower.place.error(message)
                if fitting and not (lower.is_meta and "coq" in lower.homs):
                    yield lower, fitting[0]

    def _fit(self, lower: tuple[object, ...], upper: tuple[object, ...]) -> bool:
        def fits(element: object, other: object) -> bool:
            if isinstance(element, Symbol) and isinstance(other, Symbol):
                return other.sort in self.above(element.sort)
            if isinstance(element, Repeated) and isinstance(other, Repeated):
                return self._fit(element.elements, other.elements)
            return element == other

        return len(lower) == len(upper) and all(map(fits, lower, upper))

    def _priorities(self, sections: Sections) -> Iterator[tuple[str, str, str]]:
        """A parent, the side on which it must not have a child, and that child.

        Ott takes the first name for the child in all three, though its manual has `left` reversed.
        """
        for (first, kind, second), place in sections.directives["parsing"]:
            for name in [name for name in (first, second) if name not in self.named]:
                raise place.error(f"no production is called `{name}`{nearest(name, self.named)}")
            if kind == "<=":
                yield second, "any", first
            if kind in ("left", "non"):
                yield second, "last", first
            if kind in ("right", "non"):
                yield second, "first", first


def _with_judgements(sections: Sections, start: Place) -> dict[str, Declaration]:
    """And with the formulas that Ott adds."""
    found = dict(sections.declarations)
    found[JUDGEMENT] = Declaration("grammar", {JUDGEMENT: {}}, {}, start, sections.judgements)
    formulas = found.setdefault(FORMULA, Declaration("grammar", {FORMULA: {}}, {}, start))
    if all(production.words != [JUDGEMENT] for production in formulas.productions.values()):
        name = f"{FORMULA}_{JUDGEMENT}"
        formulas.productions[name] = WrittenProduction([JUDGEMENT], [], name, start, {})
    return found


def _quotiented(declarations: dict[str, Declaration]) -> dict[str, Declaration]:
    """A rule with the hom `quotient-with` is only there for a parser, and joins the other."""
    for declared in declarations.values():
        written = declared.productions.items()
        declared.productions = {n: p for n, p in written if "quotient-remove" not in p.homs}
    for name, declared in list(declarations.items()):
        root = declared.homs.get("quotient-with")
        for target in [d for d in declarations.values() if root in d.roots and d is not declared]:
            target.roots |= declared.roots
            target.productions |= declarations.pop(name).productions
    return declarations


def _roots(declarations: dict[str, Declaration]) -> Roots:
    of_rules: dict[str, str] = {}
    for name, declared in declarations.items():
        # One fragment may give a rule a further root, of which another makes a rule of its own.
        for root in [root for root in declared.roots if root != name and root in declarations]:
            if declarations[root].kind == declared.kind:
                del declared.roots[root]
        for root in declared.roots:
            if not root:
                raise declared.place.error("a root cannot be empty")
            if declared.kind == "grammar" and of_rules.setdefault(root, name) != name:
                raise declared.place.error(f"the root `{root}` is declared twice")
    rows = [(root, name) for name, declared in declarations.items() for root in declared.roots]
    return Roots(rows, [name for name, d in declarations.items() if d.kind == "indexvar"])


def _add_late_homs(sections: Sections, declarations: dict[str, Declaration]) -> None:
    named = {n: p for declared in declarations.values() for n, p in declared.productions.items()}
    for item in sections.late_homs:
        if item.name not in named:
            raise item.place.error(f"no production is called `{item.name}`")
        named[item.name].homs |= item.homs
        named[item.name].bindspecs += item.bindspecs
