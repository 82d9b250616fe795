"""Writes terms by the `tex` homs of their file: "Generating LaTeX" in Ott's manual."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from dotlog.core.defining.ott.source.productions import Element, Production, Repeated
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.source.syntax import TERMINALS, Syntax
from dotlog.core.defining.ott.terms.trees import Entry, Listed, Node, Parsed, with_symbols
from dotlog.core.grammars.typesetting import Typesetting
from dotlog.core.rendering.mathematics import Mathematics, verbatim

_QUOTED = re.compile(r"\[\[(.*?)\]\]", re.DOTALL)
# The styles that a hom or a preamble may use, or define anew.
_STYLES = {
    "ottnt": r"[1]{\mathit{#1}}",
    "ottmv": r"[1]{\mathit{#1}}",
    "ottkw": r"[1]{\mathsf{#1}}",
    "ottsym": r"[1]{#1}",
    "ottcom": r"[1]{\mbox{#1}}",
}


class Tex:
    """Its texts are those of a figure: plain tokens, with `verbatim` pieces of TeX."""

    def __init__(self, syntax: Syntax) -> None:
        self.syntax = syntax
        declared = syntax.sorts[TERMINALS].productions if TERMINALS in syntax.sorts else []
        self.tokens = {
            p.words[0]: _line(p.homs["tex"]) for p in declared if p.words and p.homs.get("tex")
        }
        self._plain = Mathematics({"\\": r"\lambda"})

    def typesetting(self) -> Typesetting:
        """For the terms of a query, in which a name may have a hom as a token does."""
        sorts = [sort for sort in self.syntax.sorts.values() if not sort.is_nonterminal]
        roots = [(root, sort.name) for sort in sorts for root in sort.roots if self.root(root)]
        suffixes = [(), *[(mark,) for mark in "'0123456789"]]
        names = [Symbol(root, suffix, sort) for root, sort in roots for suffix in suffixes]
        tokens = {str(name): self.symbol(name) for name in names} | self.tokens
        return Typesetting(tokens, preamble=self._preamble())

    def _preamble(self) -> str:
        embeds = [text for target, text in self.syntax.embeds if target == "tex-preamble"]
        embedded = "\n".join(embeds).replace("[[TEX_NAME_PREFIX]]", "ott")
        homs = [
            homs.get("tex", "")
            for sort in self.syntax.sorts.values()
            for homs in (sort.homs, *sort.roots.values(), *[p.homs for p in sort.productions])
        ]
        used = dict.fromkeys(re.findall(r"\\(ott[A-Za-z]+)", " ".join([embedded, *homs])))
        defined = re.findall(r"\\newcommand\*?\s*\{?\\(ott[A-Za-z]+)", embedded)
        styles = [
            rf"\providecommand{{\{name}}}{_STYLES.get(name, '{}')}"
            for name in used
            if name not in defined
        ]
        blocks = dict.fromkeys(re.findall(r"\\renewenvironment\s*\{(ott\w+)\}", embedded))
        return "\n".join(
            [*styles, *[rf"\newenvironment{{{name}}}{{}}{{}}" for name in blocks], embedded]
        ).strip()

    def root(self, root: str) -> str:
        """Its TeX, if a hom gives it one."""
        sort = self.syntax.sorts[self.syntax.roots.sorts[root]]
        plain = root.replace("_", r"\_")
        hom = sort.roots[root].get("tex") or sort.homs.get("tex", "")
        return _line(_QUOTED.sub(lambda _: plain, hom))

    def symbol(self, symbol: Symbol) -> str:
        stem = self.root(symbol.root) or self._plain(symbol.root)
        index = " ".join([item for item in symbol.suffix if item not in "_'"])
        marks = "'" * symbol.suffix.count("'") + (f"_{{{index}}}" if index else "")
        return f"{{{stem}}}{marks}" if marks and re.search(r"[_^']", stem) else stem + marks

    def hom(
        self, production: Production, part: Callable[[int], str], piece: Callable[[str], str]
    ) -> str:
        """Its hom, with each part by its position, and each other `piece` of TeX."""
        found = []
        for number, text in enumerate(_QUOTED.split(_line(production.homs.get("tex", "")))):
            if number % 2 == 0:
                found.append(text and piece(text))
            elif reference := production.reference(text.strip(), self.syntax.roots):
                found.append(part(reference.position))
            else:
                found.append(piece(f" {self._word(text.strip())} "))
        return "".join(found)

    def _word(self, text: str) -> str:
        symbol = self.syntax.roots.symbol(text)
        return self.symbol(symbol) if symbol else self.tokens.get(text) or self._plain(text)

    def term(self, term: Parsed) -> str:
        if isinstance(term, Symbol):
            return verbatim(self.symbol(term))
        if isinstance(term, Entry):
            return " ≡ ".join(map(self.term, term.children))
        if not isinstance(term, Node):
            return getattr(term, "text", "")
        production, children = term.production, term.children
        if not production.homs.get("tex"):
            return self._elements(production.elements, children)
        return self.hom(
            production, lambda n: self._part(production.parts[n], children[n]), verbatim
        )

    def _elements(self, elements: Sequence[Element], children: Sequence[Parsed]) -> str:
        rest = iter(children)
        return " ".join([e if isinstance(e, str) else self._part(e, next(rest)) for e in elements])

    def _part(self, element: Symbol | Repeated, child: Parsed) -> str:
        if not (isinstance(element, Repeated) and isinstance(child, Listed)):
            return self.term(child)
        separator = element.separator or verbatim(r"\;")
        return f" {separator} ".join(
            [self._entry(element, entry, separator) for entry in child.children]
        )

    def _entry(self, element: Repeated, entry: Entry, separator: str) -> str:
        def at(index: str) -> str:
            return self._elements(
                element.elements, [with_symbols(c, lambda s: s.at(index)) for c in entry.children]
            )

        if entry.bounds is None:
            return self._elements(element.elements, entry.children)
        low, high = entry.bounds
        if not entry.index:
            return f"{at(low)} {separator} … {separator} {at(high)}"
        bounds = rf"{entry.index} \in {low}..{high}" if low else entry.index
        return verbatim(r"\overline{") + at(entry.index) + verbatim(rf"}}^{{\,{bounds}}}")


def _line(tex: str) -> str:
    """On one line, and so without its comments."""
    return " ".join(re.sub(r"(?<!\\)%.*", "", tex).splitlines())
