"""Reads the sections of Ott files as they are written, and merges those with the same heading."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dotlog.core.defining.ott.source.scanning import Homs, Line, Place, Scanner
from dotlog_engine.sources import Source

JUDGEMENT, FORMULA = "judgement", "formula"
_KEYWORDS = (
    *("metavar", "indexvar", "grammar", "defns", "funs", "subrules", "contextrules", "embed"),
    *("substitutions", "freevars", "parsing", "homs", "meanings", "conjectures"),
    *("begincoqsection", "endcoqsection", "coqvariable"),
)
_OURS = ("meanings", "conjectures")
_OTTS = "|".join([keyword for keyword in _KEYWORDS if keyword not in _OURS])
_AFTER_RULES = re.compile(
    rf"(?:{_OTTS}|defn)(?=\s|\{{\{{|\Z)|(?:meanings|conjectures)[ \t]*(?:\n|\Z)"
)
_AFTER_EQUATIONS = re.compile(rf"{_AFTER_RULES.pattern}|fun(?=\s)(?!.*===)")
_BAR = re.compile(r"---+[\w\s]*(?:::\s*'?([^\s{]*?)'?\s*(?:\{\{.*|%.*)?)?")


@dataclass
class WrittenProduction:
    words: list[str]
    flags: list[str]
    name: str
    place: Place
    homs: Homs
    bindspecs: list[str] = field(default_factory=list)


@dataclass
class Declaration:
    """`kind` is metavar, indexvar or grammar. `roots` has the homs of each root."""

    kind: str
    roots: dict[str, Homs]
    homs: Homs
    place: Place
    productions: dict[str, WrittenProduction] = field(default_factory=dict)


class WrittenRule(NamedTuple):
    """An equation without a line above it has no name."""

    name: str
    premises: tuple[Line, ...]
    conclusion: Line
    place: Place


class Directive(NamedTuple):
    """A line of `subrules`, `contextrules`, `substitutions`, `freevars` or `parsing`."""

    words: tuple[str, ...]
    place: Place


class Sections:
    def __init__(self, sources: Sequence[Source]) -> None:
        self.declarations: dict[str, Declaration] = {}
        self.judgements: dict[str, WrittenProduction] = {}
        # The rules of each judgement, and the equations of each function with the root of its
        # result.
        self.rules: dict[str, list[WrittenRule]] = {}
        self.functions: list[tuple[str, WrittenProduction, list[WrittenRule]]] = []
        self.meanings: list[WrittenRule] = []
        self.conjectures: list[WrittenRule] = []
        self.directives: dict[str, list[Directive]] = {keyword: [] for keyword in _KEYWORDS}
        self.embeds: list[tuple[str, str]] = []
        # The items of `homs` sections, which may come before their productions.
        self.late_homs: list[WrittenProduction] = []
        for source in sources:
            _Reader(self, Scanner(source)).file()


class _Reader:
    def __init__(self, sections: Sections, scanner: Scanner) -> None:
        self.sections, self.scanner = sections, scanner

    def file(self) -> None:
        scanner, sections = self.scanner, self.sections
        while keyword := scanner.ahead():
            if keyword not in _KEYWORDS:
                raise scanner.unexpected("a section, such as `grammar` or `defns`")
            scanner.name()
            match keyword:
                case "metavar" | "indexvar":
                    self._declaration(keyword)
                case "grammar":
                    for _ in self._items():
                        self._declaration(keyword)
                case "defns":
                    self._definitions()
                case "funs":
                    self._functions()
                case "embed":
                    sections.embeds += scanner.hom_list()
                case "homs":
                    self._late_homs()
                case "meanings":
                    sections.meanings += self._rules("", _AFTER_RULES, has_equations=True)
                case "conjectures":
                    sections.conjectures += self._rules("", _AFTER_RULES)
                case "begincoqsection" | "endcoqsection" | "coqvariable":
                    scanner.name()
                case _:
                    sections.directives[keyword] += [
                        self._directive(keyword) for _ in self._items()
                    ]

    def _items(self) -> Iterator[None]:
        while self.scanner.ahead() not in ("", *_KEYWORDS):
            yield None

    def _declaration(self, kind: str) -> None:
        scanner, roots, prefix = self.scanner, dict[str, Homs](), ""
        scanner.ahead()
        place = scanner.place
        while not roots or scanner.takes(","):
            name = scanner.name()
            roots[name] = scanner.homs()
        if kind == "grammar":
            scanner.expect("::")
            prefix = scanner.name()
        scanner.expect("::=")
        new = Declaration(kind, {}, {}, place)
        declared = self.sections.declarations.setdefault(next(iter(roots)), new)
        if declared.kind != kind:
            raise place.error(f"`{next(iter(roots))}` is declared already, at {declared.place}")
        for root, homs in roots.items():
            declared.roots[root] = homs | declared.roots.get(root, {})
        declared.homs = scanner.homs() | declared.homs
        while kind == "grammar" and scanner.takes("|"):
            production = self._production(prefix)
            self._annotate(production)
            _merge(declared.productions, production)

    def _production(self, prefix: str) -> WrittenProduction:
        scanner = self.scanner
        place, words, flags = scanner.place, scanner.elements(), []
        while not scanner.takes("::"):
            flags.append(self._name_or("a production reads `| elements :: flags :: name`", place))
        return WrittenProduction(words, flags, prefix + scanner.name(), place, {})

    def _name_or(self, message: str, place: Place) -> str:
        if not re.match(r"[\w']", self.scanner.ahead()):
            raise place.error(message)
        return self.scanner.name()

    def _annotate(self, production: WrittenProduction) -> None:
        production.bindspecs += self.scanner.bindspecs()
        production.homs |= self.scanner.homs()
        production.bindspecs += self.scanner.bindspecs()

    def _definitions(self) -> None:
        scanner = self.scanner
        scanner.name()
        scanner.expect("::")
        prefix = scanner.name()
        scanner.expect("::=")
        scanner.homs()
        while self._begins("defn"):
            judgement = self._production(prefix)
            scanner.expect("::")
            rule_prefix, judgement.homs = prefix + scanner.name(), scanner.homs()
            scanner.expect("by")
            _merge(self.sections.judgements, judgement)
            rules = self.sections.rules.setdefault(judgement.name, [])
            earlier = {_wording(rule) for rule in rules}
            new = self._rules(rule_prefix, _AFTER_RULES)
            rules += [rule for rule in new if _wording(rule) not in earlier]

    def _begins(self, keyword: str) -> bool:
        if found := self.scanner.ahead() == keyword:
            self.scanner.name()
            self.scanner.match(r"(?:\s*\n[ \t]*%.*)*\s*")
        return found

    def _functions(self) -> None:
        scanner = self.scanner
        scanner.name()
        scanner.expect("::=")
        scanner.homs()
        while self._begins("fun"):
            place, words, result = scanner.place, scanner.elements(), scanner.name()
            scanner.expect("::")
            function = WrittenProduction(words, ["M"], scanner.name(), place, scanner.homs())
            scanner.expect("by")
            equations = self._rules("", _AFTER_EQUATIONS, has_equations=True)
            self.sections.functions.append((result, function, equations))

    def _rules(
        self, prefix: str, ending: re.Pattern[str], has_equations: bool = False
    ) -> list[WrittenRule]:
        found = []
        for lines in self.scanner.paragraphs(ending):
            bars = [(n, bar) for n, line in enumerate(lines) if (bar := _BAR.fullmatch(line.text))]
            if not bars and has_equations:
                found += [WrittenRule("", (), line, line.place) for line in lines]
                continue
            if not bars:
                # Ott takes it for an axiom, and makes up a name.
                place, text = lines[0].place, " ".join([line.text for line in lines])
                found.append(
                    WrittenRule(f"{prefix}line_{place.line}", (), Line(text, place), place)
                )
                continue
            (number, bar), *others = bars
            place, below = lines[number].place, lines[number + 1 :]
            if others:
                raise lines[others[0][0]].place.error("a blank line must come before each rule")
            if not bar[1] or not below:
                raise place.error("a rule has a line `---- :: name`, and its conclusion below")
            conclusion = Line(" ".join([line.text for line in below]), below[0].place)
            found.append(WrittenRule(prefix + bar[1], tuple(lines[:number]), conclusion, place))
        return found

    def _late_homs(self) -> None:
        prefix = self.scanner.name()
        while self.scanner.takes("::"):
            place = self.scanner.place
            item = WrittenProduction([], [], prefix + self.scanner.name(), place, {})
            self._annotate(item)
            self.sections.late_homs.append(item)

    def _directive(self, keyword: str) -> Directive:
        scanner, place = self.scanner, self.scanner.place
        name: Callable[[], str] = scanner.name
        layouts: dict[str, Sequence[str | Callable[[], str]]] = {
            "subrules": (name, "<::", name),
            "contextrules": (name, "_::", name, "::", name),
            "substitutions": (name, name, name, "::", name),
            "freevars": (name, name, "::", name),
            "parsing": (name, self._priority, name),
        }
        words = []
        for part in layouts[keyword]:
            if isinstance(part, str):
                scanner.expect(part)
            else:
                words.append(part())
        scanner.homs()
        return Directive(tuple(words), place)

    def _priority(self) -> str:
        for kind in ("<=", "left", "right", "non"):
            if self.scanner.takes(kind):
                return kind
        raise self.scanner.unexpected("`<=`, `left`, `right` or `non`")


def _wording(rule: WrittenRule) -> tuple[str, ...]:
    return rule.name, *["".join(line.text.split()) for line in (*rule.premises, rule.conclusion)]


def _merge(productions: dict[str, WrittenProduction], new: WrittenProduction) -> None:
    old = productions.setdefault(new.name, new)
    if len(old.words) != len(new.words):
        raise new.place.error(f"`{new.name}` is declared otherwise at {old.place}")
    if old.words == new.words:
        old.homs, old.bindspecs = new.homs | old.homs, old.bindspecs or new.bindspecs
