"""The grammar of an Ott file. Its texts are read as Ott reads them, and its variables are not
declared: a name says its sort."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, islice

from dotlog.core.defining.ott.forms import FormWriter, sort_name
from dotlog.core.defining.ott.meaning import templates
from dotlog.core.defining.ott.meaning.homs import Meanings
from dotlog.core.defining.ott.queries import OttParser
from dotlog.core.defining.ott.source.productions import Production
from dotlog.core.defining.ott.terms.language import Language, QuerySorts
from dotlog.core.defining.ott.terms.rules import Formula, Rule
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars.forms import JUDGEMENT, LABEL, SEQUENCES, Form, Item
from dotlog.core.grammars.grammar import Grammar, Spare
from dotlog.core.grammars.nodes import Context, constructor_and_parts, is_a, variables_of
from dotlog.core.grammars.parsing import Parser
from dotlog.core.input.text import Text
from dotlog_engine.terms import Term, Value, elements, make
from dotlog_engine.trees import Tree


class OttGrammar(Grammar):
    """`judgements` are those that the files do not declare as such. `keys` has, for the constructor
    of what an environment binds, the metavariable that the rules give it."""

    has_free_variables = True
    hugging = frozenset(["\\"])

    def __init__(
        self, meanings: Meanings, judgements: Mapping[str, Production], keys: Mapping[str, str]
    ) -> None:
        writer = FormWriter(meanings, judgements.values())
        super().__init__(writer.forms, writer.nodes)
        self.meanings, self.judgements, types = meanings, dict(judgements), meanings.types
        # The parsed rule of each name, and for one with several parses, which is taken.
        self.rules: dict[str, Rule] = {}
        self.choices: dict[str, str] = {}
        self.equations: list[Rule] = []
        # The premise that each goal of each rule comes from.
        self.premises: dict[tuple[str, Tree], Formula] = {}
        self.typesetting = writer.tex.typesetting()
        self._productions = dict(zip(writer.forms, writer.productions, strict=True))
        self._context_counts = {
            templates.atom(production.name): sum(marks)
            for production in filter(meanings.is_a_judgement, meanings.syntax.productions())
            if not all(
                marks := [meanings.looks_like_an_environment(part) for part in production.parts]
            )
        }
        self._keys = {key: sort_name(types.home(name)) for key, name in keys.items()}
        sorts = meanings.syntax.sorts
        # The metavariable of each sort of names and of labels.
        self._metavariables = {
            sort_name(n): n for n in sorts if types.of(n).sort == n and not sorts[n].is_nonterminal
        }
        self._metavariables |= {
            sort_name(h): name for name in types.names for h in types.homes(name)
        }
        # A name has one sort, whichever of its terms it is.
        self._name_sorts = {
            sort_name(home): sort_name(types.home(name))
            for name in types.names
            for home in types.homes(name)
        }
        self._bindable = {
            sort_name(production.symbol_at(names.reference).sort)
            for production in meanings.syntax.productions()
            for some in production.binders.values()
            for names in some
        } & self._metavariables.keys()
        self.abstract = [
            n for n in sorts if types.of(n).kind == "abstract" and sort_name(n) in writer.nodes
        ]
        self._terms = {writer.sort(name) for name, sort in sorts.items() if sort.is_nonterminal}
        queries = QuerySorts(
            [name for name in sorts if types.has_numerals(name)],
            self.abstract,
            {name: writer.atoms("") for name in sorts if types.of(name).kind == "atoms"},
            [p.name for p in meanings.syntax.productions() if _joins(meanings, p)],
        )
        self.language = Language(meanings.syntax, queries)

    def own_parser(self, text: Text, context: Context) -> Parser:
        return OttParser(self, text, context)

    def overlap(self, sort: str, other: str) -> bool:
        names = [{self._name_sorts[k] for k in self.variable_sorts(s)} for s in (sort, other)]
        return bool(names[0] & names[1]) or super().overlap(sort, other)

    def trailing_contexts(self, judgement: str) -> int:
        return self._context_counts.get(judgement, 0)

    def letters(self, sort: str) -> Sequence[str]:
        if sort not in self._metavariables:
            return super().letters(sort)
        roots = self.meanings.syntax.sorts[self._metavariables[sort]].roots
        return [root for root in roots if len(root) == min(map(len, roots))]

    def variable_uses(self, value: Value, sort: str) -> dict[int, str]:
        """A variable that is only a key of an environment has the sort that suits what it binds."""
        certain, likely = dict[int, str](), dict[int, str]()
        for leaf, its_sort, beside in self._leaves(value, sort, set()):
            if isinstance(leaf, Term) and leaf.functor == "named":
                kinds = [self._name_sorts[kind] for kind in self.variable_sorts(its_sort)]
                hint = self._keys.get(str(constructor_and_parts(beside)[0]), "")
                if kinds:
                    found = likely if kinds[1:] else certain
                    found.setdefault(leaf.args[0], hint if hint in kinds else kinds[0])
        return {
            number: certain.get(number) or likely[number] for number in sorted({*likely, *certain})
        }

    def _leaves(
        self, value: Value, sort: str, seen: set[tuple[Value, str]], beside: Value = ""
    ) -> Iterator[tuple[Value, str, Value]]:
        """Each with its sort, and the last part of the node that it is in."""
        constructor, parts = constructor_and_parts(value)
        if isinstance(value, Term) and value.functor == "set":
            inner = [self.sets[s].sort for s in self.within(sort) if s in self.sets]
            yield from [(member, "".join(inner[:1]), "") for member in elements(value.args[0])]
        elif not parts:
            yield value, sort, beside
        elif (value, sort) not in seen:
            seen.add((value, sort))
            rows = (row for s in (sort, *self.sorts) for row in self.signatures(s))
            shape = next(
                (row.parts for row in rows if (row[0], len(row[1])) == (constructor, len(parts))),
                (),
            )
            for inner_value, part in zip(parts, shape, strict=False):
                yield from self._leaves(inner_value, part.sort, seen, parts[-1])

    def bindable_labels(self, claim: Value) -> list[Value]:
        """Its names of the metavariables that some production binds, and that are not locally
        nameless."""
        leaves = self._leaves(claim, JUDGEMENT, set())
        return [
            leaf for leaf, sort, _ in leaves if sort in self._bindable and isinstance(leaf, str)
        ]

    def spare(self, values: Sequence[Value]) -> Spare:
        leaves = [row for value in values for row in self._leaves(value, "", set())]
        uses = {n: sort for value in values for n, sort in self.variable_uses(value, "").items()}
        newest, wanted = max(variables_of(*values), default=0), strategy("spare_names")
        new = range(newest + 1, newest + wanted + 1)
        variables = {
            kind: [make("named", n) for n in (*[n for n in uses if uses[n] == name_sort], *new)]
            for kind, name_sort in self._name_sorts.items()
        }
        labels = {
            sort: self._words(sort, leaves) for sort in self.sorts if LABEL in self.within(sort)
        }
        return Spare(variables, labels, new[-1] if variables else 0)

    def _words(self, sort: str, leaves: Iterable[tuple[Value, str, Value]]) -> list[Value]:
        inner, wanted = self.within(sort), strategy("spare_names")
        found = [
            leaf for leaf, its_sort, _ in leaves if its_sort in inner and not is_a("hole", leaf)
        ]
        found = [leaf for leaf in found if isinstance(leaf, str) or is_a("unknown", leaf)]
        for name in [name for name in self.abstract if sort_name(name) in inner]:
            found.append(
                make(
                    "unknown", min(self.meanings.syntax.sorts[name].roots, key=len), sort_name(name)
                )
            )
        for labels in [s for s in inner if s in self._metavariables and LABEL in self.within(s)]:
            names = (f"{root}{n or ''}" for n in count() for root in self.letters(labels))
            if any(isinstance(leaf, str) and leaf.isdecimal() for leaf in found):
                names = (str(number) for number in count())
            found += list(islice((name for name in names if name not in found), wanted))
        return list(dict.fromkeys(found))

    def encloses(self, outer: Form, position: int, inner: Form) -> bool:
        """Parentheses are left out only where the priorities or the tokens around a part tell."""
        first, last = inner.items[0], inner.items[-1]
        if len(inner.items) == 1 or not (self._is_a_term(first) or self._is_a_term(last)):
            return False
        parent, child = [
            getattr(self._productions.get(form), "name", "") for form in (outer, inner)
        ]
        is_first, is_last = position == 0, position == len(outer.items) - 1
        forbidden = self.meanings.syntax.forbidden

        def forbids(above: str, side: str, below: str) -> bool:
            return (above, side, below) in forbidden or (above, "any", below) in forbidden

        if forbids(parent, "first" if is_first else "last" if is_last else "any", child):
            return True
        if outer.sort == inner.sort and is_first and self._is_a_term(last):
            return last.sort == outer.sort and not forbids(child, "last", parent)
        neighbours = [
            *outer.items[max(position - 1, 0) : position],
            *outer.items[position + 1 :][:1],
        ]
        if any(map(self._is_a_term, neighbours)):
            return inner.is_operator or last.sort == inner.sort
        if outer.sort == JUDGEMENT or not is_last or outer.items[position].sort != outer.sort:
            return False
        if outer.is_operator:
            return inner.is_operator and not forbids(child, "first", parent)
        # As in `succ (succ 0)`.
        return len(outer.items) == 2

    def _is_a_term(self, item: Item) -> bool:
        return item.kind in SEQUENCES or (item.kind == "part" and item.sort in self._terms)


def _joins(meanings: Meanings, production: Production) -> bool:
    helpers = templates.names_under((templates.COMPUTED,), meanings[production])
    parts = [getattr(part, "sort", "") for part in production.parts]
    return helpers in (["append"], ["union"]) and parts == [production.sort] * 2
