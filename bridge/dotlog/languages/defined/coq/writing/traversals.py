"""Writes opening, substitution, free variables, local closure and scoping, for each sort."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence

from dotlog.languages.defined.coq.formulas import VAR, Type
from dotlog.languages.defined.coq.syntax import Constructor
from dotlog.languages.defined.coq.translating.theory import Theory
from dotlog.languages.defined.coq.writing.layout import (
    applied,
    bare,
    binders,
    function,
    implication,
    mutual,
    words_in,
)
from dotlog.languages.defined.coq.writing.types import Types

# The right side of a function's case, for a constructor and the names of its parts.
_Case = Callable[[Constructor, Sequence[str]], str]


class Traversals:
    """`mentioned` has the sorts whose traversals some text has called."""

    def __init__(self, theory: Theory, types: Types) -> None:
        self.syntax, self.identifiers = theory.syntax, theory.identifiers
        self.closure, self.types = theory.closure, types
        self.mentioned: set[Type] = set()

    def _name(self, pattern: str, *sorts: str) -> str:
        self.mentioned.add(Type("sort", sorts[0]))
        wish = pattern.format(*map(self.syntax.identifier, sorts))
        return self.identifiers.of((pattern, sorts), wish)

    def _local(self, wish: str, *texts: str) -> str:
        return self.identifiers.local(wish, words_in(*texts))

    def kind(self, binder: str) -> str:
        return self._name("{} kind", binder)

    def variable(self, binder: str, name: str) -> str:
        """What is put for a binder's name to open it with a free variable."""
        wrappers = self.syntax.inclusions(self.syntax.replacement(binder))[VAR]
        return applied(wrappers[0].identifier, name) if wrappers else name

    def _mapped(
        self, type: Type, binder: str, node: str, depth: int, call: Callable[[str, int, str], str]
    ) -> str:
        """The node, with `call` applied to each part that is of a sort, under so many binders."""
        if binder not in self.syntax.variable_sorts(type):
            return node
        if type.kind == "sort":
            return call(type.name, depth, node)
        if type.kind == "body":
            return self._mapped(type.parts[0], binder, node, depth + 1, call)
        beside = node, call(binder, depth, node)
        names = [self._local(wish, *beside) for wish in "ab"]
        inner = [
            self._mapped(p, binder, n, depth, call) for p, n in zip(type.parts, names, strict=False)
        ]
        if type.kind == "pair":
            return (
                f"(let '({names[0]}, {names[1]}) := {node} in ({bare(inner[0])}, {bare(inner[1])}))"
            )
        listed = applied("map", function(names[0], bare(inner[0])), node)
        return applied("set_of", listed) if type.kind == "set" else listed

    def opened(self, type: Type, body: str, node: str) -> str:
        """For a body of this type, with the node for its outermost name."""

        def call(sort: str, depth: int, part: str) -> str:
            if depth == 0:
                return applied(self._name("open {} wrt {}", sort, type.name), part, node)
            return applied(
                self._name("open {} wrt {} rec", sort, type.name), str(depth), node, part
            )

        return self._mapped(type.parts[0], type.name, body, 0, call)

    def free(self, type: Type, node: str) -> str:
        """The list of its free variables."""
        type = type.opened
        if not self.syntax.holds(type, "var"):
            return "[]"
        if type.kind in ("var", "sort"):
            return f"[{node}]" if type == VAR else applied(self._name("fv {}", type.name), node)
        if type == self.syntax.context and self.syntax.has_contexts:
            return applied(self.identifiers.of("fv_context", "fv_context"), node)
        first, second = [self._local(wish, node) for wish in "ab"]
        if type.kind == "pair":
            both = self._all_free(type.parts, (first, second))
            return f"(let '({first}, {second}) := {node} in {both})"
        return applied("flat_map", function(first, bare(self.free(type.parts[0], first))), node)

    def _all_free(self, types: Sequence[Type], nodes: Sequence[str]) -> str:
        lists = [bare(self.free(type, node)) for type, node in zip(types, nodes, strict=True)]
        return " ++ ".join([names for names in lists if names != "[]"]) or "[]"

    def closed(self, type: Type, node: str, scope: str | None = None) -> str:
        """That it is locally closed; or that the scope declares its variables too."""
        if not self.closure.needs_lc(type):
            return "True"
        name = self._local("x" if type.kind == "body" else "a", node, scope or "")
        match type:
            case Type("sort", sort) if scope:
                return f"{self._name('scoped {}', sort)} {scope} {node}"
            case Type("sort", sort):
                return f"{self._name('lc {}', sort)} {node}"
            case Type("body", binder, (inner,)):
                opened = self.opened(type, node, self.variable(binder, name))
                wider = scope and f"(({name}, {self.kind(binder)}) :: {scope})"
                return f"(forall {name} : var, {self.closed(inner, opened, wider)})"
            case Type("pair", _, parts):
                sides = zip(parts, (f"(fst {node})", f"(snd {node})"), strict=True)
                both = [
                    self.closed(t, side, scope) for t, side in sides if self.closure.needs_lc(t)
                ]
                return "({} /\\ {})".format(*both) if both[1:] else both[0]
            case Type("list" | "set", _, (element,)):
                each = f"Forall {function(name, self.closed(element, name, scope))} {node}"
                keys = f" /\\ NoDup (map fst {node})" if type in self.syntax.maps else ""
                return each if type.kind == "list" else f"(is_set {node}{keys} /\\ {each})"
        return f"(0 <= {node})%Z"

    def _functions(
        self,
        wanted: Callable[[Type], object],
        name: Callable[[str], str],
        parameters: Sequence[tuple[str, str]],
        result: str | None,
        case: _Case,
    ) -> Iterator[str]:
        subject = self._local("a")
        for group, is_recursive in self.syntax.groups(wanted):
            functions = []
            for sort in group:
                rows, type = [], self.syntax.identifier(sort)
                for constructor in self.syntax.sorts[sort]:
                    parts = self._part_names(constructor)
                    pattern = " ".join([constructor.identifier, *parts])
                    rows.append(f"  | {pattern} => {case(constructor, parts)}\n")
                header = f"{name(sort)} {binders([*parameters, (subject, type)])}"
                header += f" {{struct {subject}}}" if is_recursive else ""
                functions.append(
                    f"{header} : {result or type} :=\n  match {subject} with\n{''.join(rows)}  end"
                )
            yield mutual("Fixpoint" if is_recursive else "Definition", functions)

    def _part_names(self, constructor: Constructor) -> list[str]:
        if constructor.kind in ("bound", "free"):
            return [self._local("n" if constructor.kind == "bound" else "y")]
        return [self._local(f"a{number}") for number in range(1, len(constructor.parts) + 1)]

    def _replacing(self, binder: str, sorts: Collection[str], kind: str) -> Iterator[str]:
        """The functions that put a node for a bound or for a free variable."""
        pattern = "open {} wrt {} rec" if kind == "bound" else "subst {1} in {0}"
        which, node = self._local("k" if kind == "bound" else "x"), self._local("u")
        replacement = self.syntax.replacement(binder)

        def call(sort: str, depth: int, part: str) -> str:
            position = f"({depth} + {which})" if depth and kind == "bound" else which
            return applied(self._name(pattern, sort, binder), position, node, part)

        def case(constructor: Constructor, parts: Sequence[str]) -> str:
            same = " ".join([constructor.identifier, *parts])
            if (constructor.kind, constructor.name) == (kind, binder):
                _, free, *_ = next(s for s in self.syntax.sorts.values() if constructor in s)
                put = f"{free.identifier} {node}" if replacement == VAR else node
                return f"if Nat.eqb {which} {parts[0]} then {put} else {same}"
            if constructor.kind in ("bound", "free"):
                return same
            pairs = zip(constructor.parts, parts, strict=True)
            mapped = [self._mapped(type, binder, part, 0, call) for type, part in pairs]
            return " ".join([constructor.identifier, *mapped])

        return self._functions(
            lambda type: type.name in sorts and binder in self.syntax.variable_sorts(type),
            lambda sort: self._name(pattern, sort, binder),
            [(which, "nat" if kind == "bound" else "var"), (node, self.types.text(replacement))],
            None,
            case,
        )

    def openings(self, sorts: Collection[str]) -> Iterator[str]:
        subject, node = self._local("a"), self._local("u")
        for binder in self.syntax.binders():
            yield from self._replacing(binder, sorts, "bound")
            if rows := [
                f"Definition {self._name('open {} wrt {}', sort, binder)} {subject} {node} := "
                f"{self._name('open {} wrt {} rec', sort, binder)} 0 {node} {subject}."
                for sort in sorts
                if binder in self.syntax.variable_sorts(Type("sort", sort))
            ]:
                yield "\n".join(rows)

    def substitutions(self, sorts: Collection[str]) -> Iterator[str]:
        for binder in self.syntax.binders():
            yield from self._replacing(binder, sorts, "free")
        yield from self._functions(
            lambda type: type.name in sorts and self.syntax.holds(type, "var"),
            lambda sort: self._name("fv {}", sort),
            [],
            "list var",
            lambda form, parts: self._all_free(form.parts, parts[: len(form.parts)]),
        )
        if self.syntax.has_contexts:
            x, entry, context = map(self._local, "xeG")
            names = f"fun '({x}, {entry}) => {x} :: {bare(self.free(self.syntax.entry, entry))}"
            name = self.identifiers.of("fv_context", "fv_context")
            header = f"Definition {name} ({context} : context) : list var"
            yield f"{header} :=\n  flat_map ({names}) {context}."

    def predicates(self, sorts: Collection[str], is_scoped: bool) -> Iterator[str]:
        """Local closure, or being well scoped."""
        word, scope = ("scoped", self._local("s")) if is_scoped else ("lc", None)
        for group, _ in self.syntax.groups(lambda t: t.name in sorts and self.closure.needs_lc(t)):
            inductives = []
            for sort in group:
                forms = [form for form in self.syntax.sorts[sort] if form.kind != "bound"]
                rows = ["\n" + self._closed_form(word, sort, form, scope) for form in forms]
                first = f"{self.identifiers.of('scope', 'scope')} -> " if scope else ""
                signature = f"{first}{self.syntax.identifier(sort)} -> Prop"
                inductives.append(
                    f"{self._name(word + ' {}', sort)} : {signature} :={''.join(rows)}"
                )
            yield mutual("Inductive", inductives)

    def _closed_form(self, word: str, sort: str, form: Constructor, scope: str | None) -> str:
        parts = self._part_names(form)
        pairs = list(zip(form.parts, parts, strict=True))
        premises = [self.closed(t, part, scope) for t, part in pairs if self.closure.needs_lc(t)]
        if scope and form.kind == "free":
            premises.append(f"In ({parts[0]}, {self.kind(form.name)}) {scope}")
        conclusion = self.closed(Type("sort", sort), applied(form.identifier, *parts), scope)
        name = self.identifiers.of((word, form), f"{word} {form.identifier}")
        quantified = " ".join([scope, *parts] if scope else parts)
        return implication(f"  | {name} :", quantified, [*premises, conclusion], "      ")
