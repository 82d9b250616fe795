"""A production, with its elements told apart and its binding specification read."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from dotlog.core.defining.ott.source.scanning import Homs, Place, unquoted
from dotlog.core.defining.ott.source.sections import WrittenProduction
from dotlog.core.defining.ott.source.symbols import Roots, Symbol, generalised

DOTS = ("..", "...", "....")
_LIST_FORM = r"</.*?/>|[\w'-]+\s*\.{2,4}\s*[\w'-]+|[\w']+"
_NAMES = rf"\{{\s*\}}|(?:(\w+)\s*\(\s*({_LIST_FORM})\s*\)|({_LIST_FORM}))"
_UNION = rf"(?:{_NAMES})(?:\s*\bunion\b\s*(?:{_NAMES}))*"
_BINDSPEC = re.compile(
    rf"\s*(?:(?:distinct)?names\s*\(.*?\)\)?(?:\s*[=#]\s*names\s*\(.*?\)\)?)?"
    rf"|bind\s+(?P<bound>{_UNION})\s*\bin\s+(?P<scope>[\w']+)"
    rf"|(?P<function>\w+)\s*=\s*(?P<value>{_UNION}))\s*",
    re.DOTALL,
)


@dataclass(frozen=True, slots=True)
class Repeated:
    """A list form. A list that is written out has at least `least` entries."""

    elements: tuple[str | Symbol, ...]
    separator: str
    least: int = 0

    @property
    def parts(self) -> list[Symbol]:
        return [element for element in self.elements if isinstance(element, Symbol)]


# A terminal is its text.
Element: TypeAlias = str | Symbol | Repeated


class Reference(NamedTuple):
    """A part of a production; or of a list form, these `columns` of each entry."""

    position: int
    columns: tuple[int, ...] = ()


class Names(NamedTuple):
    """The metavariables there, or with a `function`, those that it collects from there."""

    reference: Reference
    function: str = ""


@dataclass(eq=False, repr=False)
class Production:
    name: str
    sort: str
    elements: tuple[Element, ...]
    is_meta: bool
    homs: Homs
    place: Place
    # Its elements as they are written.
    words: tuple[str, ...]
    # The names that are bound in the part at each position, and the value of each auxiliary
    # function.
    binders: dict[int, list[Names]]
    collected: dict[str, list[Names]]

    def __repr__(self) -> str:
        return self.name

    def __str__(self) -> str:
        return " ".join(self.words)

    @property
    def parts(self) -> list[Symbol | Repeated]:
        return [element for element in self.elements if not isinstance(element, str)]

    @property
    def symbols(self) -> list[Symbol]:
        return [s for p in self.parts for s in (p.parts if isinstance(p, Repeated) else [p])]

    @property
    def is_parenthesis(self) -> bool:
        match self.elements:
            case ("(", Symbol(sort=sort), ")"):
                return sort == self.sort
        return False

    def symbol_at(self, reference: Reference) -> Symbol:
        part = self.parts[reference.position]
        return part.parts[reference.columns[0]] if isinstance(part, Repeated) else part

    def reference(self, text: str, roots: Roots) -> Reference | None:
        """What a hom or a binding specification means by `t1`, `l1 t1 .. ln tn` or a
        comprehension."""
        first, *rest = re.split(r"\.{2,4}|//", text.replace("</", " "))
        symbols = [symbol for word in first.split() if (symbol := roots.symbol(word))]
        for position, part in enumerate(self.parts):
            if not rest and [part] == symbols:
                return Reference(position)
            if rest and symbols and isinstance(part, Repeated):
                columns = [
                    next((n for n, family in enumerate(part.parts) if s.is_of_family(family)), -1)
                    for s in symbols
                ]
                if -1 not in columns:
                    return Reference(position, tuple(columns))
        return None


def read_production(written: WrittenProduction, sort: str, roots: Roots) -> Production:
    elements = _elements(written.words, roots, written.place)
    is_meta = bool({"M", "S"} & set(written.flags))
    words, homs = tuple(map(unquoted, written.words)), written.homs
    found = Production(written.name, sort, elements, is_meta, homs, written.place, words, {}, {})
    for text in written.bindspecs:
        _add_bindspecs(found, text.strip(), roots)
    return found


def _elements(words: Sequence[str], roots: Roots, place: Place) -> tuple[Element, ...]:
    found: list[Element | int] = []
    rest = list(words)
    while rest:
        word = rest.pop(0)
        if word == "</" and "/>" in rest:
            inside, rest = rest[: rest.index("/>")], rest[rest.index("/>") + 1 :]
            found.append(_comprehension(inside, roots, place))
        else:
            found.append(DOTS.index(word) if word in DOTS else _element(word, roots))
    while dots := [n for n, element in enumerate(found) if isinstance(element, int)]:
        if (folded := _with_dot_form(found, dots[0])) is None:
            message = "the sides of these dots must differ in just one `indexvar`"
            raise place.error(message)
        found = folded
    return tuple([element for element in found if not isinstance(element, int)])


def _element(word: str, roots: Roots) -> str | Symbol:
    return roots.symbol(unquoted(word)) or unquoted(word)


def _comprehension(words: Sequence[str], roots: Roots, place: Place) -> Repeated:
    body, *middle = " ".join(words).split(" // ")
    if len(middle) not in (1, 2) or (index := middle[-1].split()[0]) not in roots.indices:
        raise place.error("a comprehension reads `</ elements // separator // index />`")
    elements = [_element(word, roots) for word in body.split()]
    indexed = [e.indexed(index) if isinstance(e, Symbol) else e for e in elements]
    return Repeated(tuple(indexed), unquoted(middle[0]) if middle[1:] else "")


def _with_dot_form(elements: list[Element | int], at: int) -> list[Element | int] | None:
    """The longest runs on either side of the dots that are alike become one list form."""
    before, least, after = elements[:at], elements[at], elements[at + 1 :]
    assert isinstance(least, int)
    ways = [("", before, after)]
    if before and isinstance(separator := before[-1], str) and after[:1] == [separator]:
        ways.insert(0, (separator, before[:-1], after[1:]))
    for separator, left, right in ways:
        for length in range(min(len(left), len(right)), 0, -1):
            if entry := _entry(left[-length:], right[:length]):
                return [*left[:-length], Repeated(entry, separator, least), *right[length:]]
    return None


def _entry(
    first: Sequence[Element | int], last: Sequence[Element | int]
) -> tuple[str | Symbol, ...]:
    pairs = list(zip(first, last, strict=True))
    symbols = [(a, b) for a, b in pairs if isinstance(a, Symbol) and isinstance(b, Symbol)]
    terminals = [a for a, b in pairs if isinstance(a, str) and a == b]
    found = generalised([a for a, _ in symbols], [b for _, b in symbols])
    if len(symbols) + len(terminals) < len(pairs) or found is None or found[1] is None:
        return ()
    merged = iter(found[0])
    return tuple([element if isinstance(element, str) else next(merged) for element in first])


def _add_bindspecs(production: Production, text: str, roots: Roots) -> None:
    def reference(written: str) -> Reference:
        if (found := production.reference(written, roots)) is None:
            raise production.place.error(f"`{written}` is no element of this production")
        return found

    def names(union: str) -> list[Names]:
        found = [re.fullmatch(_NAMES, part.strip()) for part in re.split(r"\bunion\b", union)]
        return [Names(reference(m[2] or m[3]), m[1] or "") for m in found if m and m.lastindex]

    while text:
        if (spec := _BINDSPEC.match(text)) is None:
            raise production.place.error("a binding specification reads `(+ bind x in e +)`")
        if spec["bound"]:
            scope = reference(spec["scope"]).position
            production.binders.setdefault(scope, []).extend(names(spec["bound"]))
        elif spec["function"]:
            production.collected[spec["function"]] = names(spec["value"])
        text = text[spec.end() :]
