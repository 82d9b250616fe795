"""Writes the types of a calculus, and the codes by which its sets are ordered."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from dotlog.languages.defined.coq.formulas import Type
from dotlog.languages.defined.coq.syntax import Constructor
from dotlog.languages.defined.coq.translating.theory import Theory
from dotlog.languages.defined.coq.writing.layout import applied, bare, mutual


class Types:
    """`names` has the sorts that stand for some types."""

    def __init__(self, theory: Theory, names: Mapping[Type, str]) -> None:
        self.names = names
        self.syntax, self.identifiers = theory.syntax, theory.identifiers
        self._words = {"var": "var", "label": "string", "number": "nat"}
        self._words |= {"number": "Z"} if theory.has_integers else {}

    def text(self, type: Type) -> str:
        match type.opened:
            case Type("sort", name):
                return self.syntax.identifier(name)
            case alias if alias in self.names:
                return self.syntax.identifier(self.names[alias])
            case Type("pair", _, (first, second)):
                return f"({bare(self.text(first))} * {bare(self.text(second))})%type"
            case context if context == self.syntax.context and self.syntax.has_contexts:
                return "context"
            case Type("list" | "set" as kind, _, (element,)):
                return applied(kind, self.text(element))
        return self._words[type.opened.kind]

    def arrows(self, types: Collection[Type], result: str) -> str:
        return " -> ".join([*[bare(self.text(type)) for type in types], result])

    def declarations(self, sorts: Collection[str]) -> Iterator[str]:
        for group, _ in self.syntax.groups(lambda type: type.name in sorts):
            yield mutual("Inductive", [self._inductive(sort) for sort in group])

    def aliases(self) -> Iterator[str]:
        for sort, type in self.syntax.aliases.items():
            yield f"Definition {self.syntax.identifier(sort)} : Set := {bare(self.text(type))}."

    def _inductive(self, sort: str) -> str:
        name, rows = self.syntax.identifier(sort), []
        for identifier, kind, _, parts in self.syntax.sorts[sort]:
            signature = f"nat -> {name}" if kind == "bound" else self.arrows(parts, name)
            rows.append(f"\n  | {identifier} : {signature}")
        return f"{name} : Set :={''.join(rows)}"

    def codes(self, members: Collection[Type]) -> Iterator[str]:
        """An injection into the positive numbers, for each of these types."""
        inside = {inner for type in members for inner in self.syntax.contents(type)}
        for group, is_recursive in self.syntax.groups(inside.__contains__):
            keyword = "Fixpoint" if is_recursive else "Definition"
            yield mutual(keyword, [self._code_function(sort) for sort in group])
            yield self._injectivity(group, is_recursive)
        for number, type in enumerate({self.text(type): type for type in members}.values(), 1):
            name = self.identifiers.of(("coded", type), f"coded {number}")
            fields = f"code := {bare(self._code(type))}; code_injective := {self._injective(type)}"
            yield f"Global Instance {name} : Coded {self.text(type)} :=\n  {{| {fields} |}}."

    def _code(self, type: Type) -> str:
        match type.opened:
            case Type("sort", name):
                return self.identifiers.of(("code", name), f"code {self.syntax.identifier(name)}")
            case Type("list" | "set" | "pair" as kind, _, parts):
                return applied(
                    "code_pair" if kind == "pair" else "code_list", *map(self._code, parts)
                )
        return "code_nat" if type.opened.kind == "var" else f"code_{self.text(type)}"

    def _injective(self, type: Type) -> str:
        function, *_ = bare(self._code(type)).split()
        if type.opened.kind == "sort":
            return self.identifiers.of(("injective", function), f"{function} injective")
        parts = type.opened.parts
        return applied(
            f"{function}_injective", *map(self._code, parts), *map(self._injective, parts)
        )

    def _part_codes(self, constructor: Constructor) -> list[tuple[str, str]]:
        if constructor.kind == "bound":
            return [("code_nat", "code_nat_injective")]
        return [(self._code(part), self._injective(part)) for part in constructor.parts]

    def _code_function(self, sort: str) -> str:
        rows, subject = [], self.identifiers.local("a")
        for number, constructor in enumerate(self.syntax.sorts[sort], 1):
            codes = [code for code, _ in self._part_codes(constructor)]
            names = [self.identifiers.local(f"a{n}") for n in range(1, len(codes) + 1)]
            joined = "xH"
            for code, name in zip(codes[::-1], names[::-1], strict=True):
                joined = applied("code_join", applied(bare(code), name), joined)
            pattern = " ".join([constructor.identifier, *names])
            rows.append(f"  | {pattern} => code_join {number} {joined}\n")
        type = Type("sort", sort)
        header = f"{self._code(type)} ({subject} : {self.text(type)}) : positive"
        return f"{header} :=\n  match {subject} with\n{''.join(rows)}  end"

    def _injectivity(self, group: list[str], is_recursive: bool) -> str:
        statements, proofs = [], []
        for sort in group:
            type, (a, b) = Type("sort", sort), map(self.identifiers.local, "ab")
            header = f"{self._injective(type)} ({a} {b} : {self.text(type)})"
            header += f" {{struct {a}}}" if is_recursive else ""
            statements.append(
                f"{header} : {self._code(type)} {a} = {self._code(type)} {b} -> {a} = {b}"
            )
            lemmas = [lemma for c in self.syntax.sorts[sort] for _, lemma in self._part_codes(c)]
            tries = [f"apply {lemma}; assumption" for lemma in dict.fromkeys(lemmas)]
            proofs.append(
                f"  - destruct {a}, {b}; cbn [{self._code(type)}]; intros H_2;\n"
                "      apply code_join_injective in H_2 as [H_1 H_2]; try discriminate H_1;\n"
                "      repeat (simple apply code_join_injective in H_2; destruct H_2 as [? H_2]);\n"
                f"      f_equal; first [{' | '.join([*tries, 'reflexivity'])}].\n"
            )
        stated = mutual("Fixpoint" if is_recursive else "Lemma", statements)
        return f"{stated}\nProof.\n{''.join(proofs)}Qed."
