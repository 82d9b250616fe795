"""Parsed terms. A leaf may also be a Symbol."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from dotlog.core.defining.ott.source.productions import Element, Production, Repeated
from dotlog.core.defining.ott.source.sections import FORMULA, JUDGEMENT
from dotlog.core.defining.ott.source.symbols import Bounds, Symbol, generalised


@dataclass(frozen=True, slots=True)
class Node:
    """It has a child for each part of its production."""

    production: Production
    children: tuple[Parsed, ...]


@dataclass(frozen=True, slots=True)
class Word:
    """A numeral, or a name that a `lex` hom allows."""

    text: str
    sort: str


@dataclass(frozen=True, slots=True)
class Hole:
    text: str
    at: int


@dataclass(frozen=True, slots=True)
class Entry:
    """One entry of a list; or with `bounds`, a list form that stands for any number of them."""

    children: tuple[Parsed, ...]
    bounds: Bounds | None = None
    # The index variable of a comprehension.
    index: str = ""


@dataclass(frozen=True, slots=True)
class Listed:
    children: tuple[Entry, ...]


@dataclass(frozen=True, slots=True)
class Members:
    """A set in braces, for a sort of sets whose productions cannot write them all."""

    children: tuple[Parsed, ...]


Parsed: TypeAlias = Node | Word | Hole | Entry | Listed | Members | Symbol


def subterms(term: Parsed) -> Iterator[Parsed]:
    waiting = [term]
    while waiting:
        yield (inner := waiting.pop())
        waiting += getattr(inner, "children", ())[::-1]


def symbols_in(term: Parsed) -> list[Symbol]:
    return [inner for inner in subterms(term) if isinstance(inner, Symbol)]


def with_symbols(term: Parsed, change: Callable[[Symbol], Parsed]) -> Parsed:
    if isinstance(term, Symbol):
        return change(term)
    if isinstance(term, Word | Hole):
        return term
    children = tuple([with_symbols(child, change) for child in term.children])
    return replace(term, children=children)  # type: ignore[arg-type]


def dot_form(first: Entry, last: Entry) -> Entry | None:
    """None unless its two ends differ in one index, and in nothing else."""
    blank = Word("", "")
    if with_symbols(first, lambda _: blank) != with_symbols(last, lambda _: blank):
        return None
    found = generalised(symbols_in(first), symbols_in(last))
    if found is None or found[1] is None:
        return None
    symbols = iter(found[0])
    children = [with_symbols(child, lambda _: next(symbols)) for child in first.children]
    return Entry(tuple(children), found[1])


def generic(production: Production) -> Node:
    """The production itself, as a term."""
    children = [
        Listed((Entry(tuple(part.parts), ("1", f"n{position}")),))
        if isinstance(part, Repeated)
        else part
        for position, part in enumerate(production.parts)
    ]
    return Node(production, tuple(children))


def words_of(term: Parsed, brackets_all: bool = False) -> list[str]:
    """With `brackets_all`, the text shows how it was parsed."""
    match term:
        case Node(production, children):
            return _filled(production.elements, children, brackets_all)
        case Members(children):
            return ["{", ", ".join([" ".join(words_of(child)) for child in children]), "}"]
        case Word(text) | Hole(text):
            return [text]
    return [str(term)]


def _filled(elements: Sequence[Element], children: Sequence[Parsed], brackets: bool) -> list[str]:
    found, rest = list[str](), iter(children)
    for element in elements:
        child = element if isinstance(element, str) else next(rest)
        if isinstance(child, str):
            found.append(child)
        elif isinstance(element, Repeated) and isinstance(child, Listed):
            entries = [_entry(element, entry, brackets) for entry in child.children]
            found += [f" {element.separator} ".join(entries)] if entries else []
        else:
            words = words_of(child, brackets)
            is_open = isinstance(child, Node) and not child.production.is_parenthesis
            is_compound = is_open and len(words) > 1 and len(elements) > 1
            found += [f"({' '.join(words)})"] if brackets and is_compound else words
    return found


def _entry(element: Repeated, entry: Entry, brackets: bool) -> str:
    def at(index: str) -> str:
        children = [with_symbols(child, lambda s: s.at(index)) for child in entry.children]
        return " ".join(_filled(element.elements, children, brackets))

    if entry.bounds is None:
        return " ".join(_filled(element.elements, entry.children, brackets))
    if entry.index:
        return f"</ {at(entry.index)} // {entry.index} />"
    dots = " ".join(filter(None, [element.separator, "..", element.separator]))
    return f"{at(entry.bounds[0])} {dots} {at(entry.bounds[1])}"


def shown(term: Parsed) -> str:
    """With brackets that say how it was parsed."""
    if isinstance(term, Entry):
        return " === ".join(map(shown, term.children))
    return " ".join(words_of(unwrapped(term), brackets_all=True))


def told_apart(term: Parsed, other: Parsed) -> tuple[str, ...]:
    """Both readings, and how to choose one."""
    if shown(term) != shown(other):
        return shown(term), shown(other), "put parentheses around the one that you mean"
    names = [
        [t.production.name for t in subterms(side) if isinstance(t, Node)] for side in (term, other)
    ]
    first, second = next(
        ((a, b) for a, b in zip(*names, strict=False) if a != b), ("a name", "another")
    )
    advice = f"name the production before its term, as in `:{first}: ...`"
    return f"{shown(term)}, with {first}", f"{shown(other)}, with {second}", advice


def with_parts(formula: Parsed, parts: Iterator[Parsed]) -> Parsed:
    """With these for the children that it has when it is `flattened`."""
    outer = unwrapped(formula)
    assert isinstance(outer, Node)
    children = [
        with_parts(child, parts) if getattr(element, "sort", "") == FORMULA else next(parts)
        for element, child in zip(outer.production.parts, outer.children, strict=True)
    ]
    return Node(outer.production, tuple(children))


def unwrapped(term: Parsed) -> Parsed:
    """Without the parentheses around it, and a judgement without the formula that it is."""
    while isinstance(term, Node) and is_a_wrapper(term.production):
        term = term.children[0]
    return term


def is_a_wrapper(production: Production) -> bool:
    is_sugar = production.is_meta or production.sort == FORMULA
    return production.words == (JUDGEMENT,) or (production.is_parenthesis and is_sugar)


def flattened(formula: Parsed) -> Node:
    """A formula that is built of others, as one production that has all their parts."""
    outer = unwrapped(formula)
    assert isinstance(outer, Node)
    names, elements, children = [outer.production.name], list[Element](), list[Parsed]()
    rest = iter(outer.children)
    for element in outer.production.elements:
        child = None if isinstance(element, str) else next(rest)
        if child and getattr(element, "sort", "") == FORMULA and isinstance(unwrapped(child), Node):
            inner = flattened(child)
            names.append(inner.production.name)
            elements += ["(", *inner.production.elements, ")"]
            children += inner.children
        else:
            elements.append(element)
            children += [child] if child else []
    production = replace(outer.production, name=" ".join(names), elements=tuple(elements))
    return Node(replace(production, sort=JUDGEMENT, binders={}, homs={}), tuple(children))
