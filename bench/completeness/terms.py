"""Builds well-typed terms forward from the paper rules, with all their annotations."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any

from bench.completeness.forward import Forward, Pair, substituted
from dotlog import syntax as s
from dotlog.languages.dot.notation.trees import rewrite, walk


def without_self_types(tree: Any) -> Any:
    def bare(part: Any) -> Any:
        if not isinstance(part, s.New):
            return None
        definitions = tuple([without_self_types(definition) for definition in part.definitions])
        return s.New(part.name, None, part.tag, definitions)

    return rewrite(tree, bare)


class Terms(Forward):
    def term_query(self) -> s.Query:
        return s.Query(tuple(self.context), s.Typing(*self.term(self.random.randint(1, 3))))

    @contextmanager
    def binding(self, path: Any, declared: Any) -> Iterator[None]:
        """What is derived inside is forgotten after."""
        before = list(self.typings), list(self.subtypings), list(self.paths)
        self.paths.append(path)
        self.typings += [(path, declared)] * (len(self.typings) // 2)
        self.derive(6)
        yield
        self.typings, self.subtypings, self.paths = before

    def wider(self, declared: Any) -> Any:
        found = [declared] * 4 + [upper for lower, upper in self.subtypings if lower == declared][
            :6
        ]
        match declared:
            case s.And(left, right):
                found += [left, right, s.And(self.wider(right), self.wider(left))]
            case s.Field(label, inner):
                found += [s.Field(label, self.wider(inner))] * 2
            case s.Member(label, lower, upper):
                found += [
                    s.Member(label, s.Bot(), upper),
                    s.Member(label, lower, self.wider(upper)),
                ]
            case s.All(name, parameter, result):
                found += [s.All(name, parameter, self.wider(result))] * 2
        return self.random.choice(found)

    def term(self, depth: int) -> Pair:
        forms = ["path"]
        if depth > 0:
            forms += ["call", "function", "let", "let", "value", "value", "value"]
        if depth > 0 and self.calculus == "cdot":
            forms.append("match")
        if self.calculus == "dot":
            forms.append("field")
        term, declared = getattr(self, self.random.choice(forms))(depth - 1)
        return term, self.wider(declared)

    def path(self, _: int) -> Pair:
        return self.random.choice(self.typings[len(self.typings) // 2 :])

    def field(self, depth: int) -> Pair:
        found = [(s.Get(p, t.label), t.type) for p, t in self.typings if isinstance(t, s.Field)]
        return self.random.choice(found) if found else self.path(depth)

    def call(self, depth: int) -> Pair:
        found = [
            (s.App(function, argument), substituted(t.result, s.Var(t.name or ""), argument))
            for function, t in self.typings
            if isinstance(t, s.All)
            for argument, given in self.typings[-40:]
            if t.parameter in (given, s.Top())
        ]
        return self.random.choice(found) if found else self.function(depth)

    def function(self, depth: int) -> Pair:
        name, parameter = self.fresh(), self.type(1)
        with self.binding(s.Var(name), parameter):
            body, result = self.term(depth)
        return s.Fun(name, parameter, body), s.All(name, parameter, result)

    def _avoiding(self, name: str, declared: Any, depth: int) -> Pair:
        with self.binding(s.Var(name), declared):
            for _ in range(4):
                body, result = self.term(depth)
                if s.Var(name) not in list(walk(result)):
                    return body, result
        return body, s.Top()

    def let(self, depth: int) -> Pair:
        name, (bound, declared) = (
            self.fresh(),
            self.term(depth + 1 if self.random.random() < 0.3 else depth),
        )
        body, result = self._avoiding(name, declared, depth)
        return s.Let(name, None, bound, body), result

    def match(self, depth: int) -> Pair:
        (subject, _), (owner, _), name = self.path(0), self.path(0), self.fresh()
        pattern = s.Select(owner, self.random.choice("AB"))
        then, result = self._avoiding(name, s.And(s.Singleton(subject), pattern), depth)
        others = [path for path, declared in self.typings if declared == result]
        otherwise = self.random.choice(others) if others else subject
        return s.Case(subject, name, pattern, then, otherwise), result if others else s.Top()

    def value(self, depth: int) -> Pair:
        if not self.objects:
            return s.TypeDef("A", held_type := self.type(1)), s.Member("A", held_type, held_type)
        name = self.fresh()
        definitions: list[Any] = [
            s.TypeDef(label, self.under(name, lambda: self.type(1)))
            for label in "AB"
            if self.random.random() < 0.4
        ]
        tag = None
        if self.calculus == "cdot" and self.random.random() < 0.7:
            definitions, tag = [*definitions, s.TypeDef("K", s.Top())], s.Select(s.Var(name), "K")
        declared: list[Any] = [
            s.Member(definition.label, definition.type, definition.type)
            for definition in definitions
        ]
        for label in "ab"[: self.random.randint(not definitions, 2)]:
            with self.binding(s.Var(name), reduce(s.And, declared) if declared else s.Top()):
                term, held_type = self._held(max(depth, 0))
            if not self.long and self.random.random() < 0.4:
                alias = label.upper() * 2
                definitions, declared = (
                    [*definitions, s.TypeDef(alias, held_type)],
                    [*declared, s.Member(alias, held_type, held_type)],
                )
                held_type = s.Select(s.Var(name), alias)
            definitions, declared = (
                [*definitions, s.FieldDef(label, None, term)],
                [*declared, s.Field(label, held_type)],
            )
        whole = reduce(s.And, declared)
        return s.New(name, whole, tag, tuple(definitions)), s.Mu(name, whole)

    def _held(self, depth: int) -> Pair:
        if not self.long:
            return self.term(depth)
        if (roll := self.random.random()) < 0.3:
            return (path := self.path(0)[0]), s.Singleton(path)
        if roll < 0.55 and depth:
            return self.value(depth - 1)
        function, declared = self.function(depth - 1)
        return function, wider if isinstance(wider := self.wider(declared), s.All) else declared
