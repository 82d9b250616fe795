"""The module `Steps` as it grows: one lemma for each fact, and a notation for each long node."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dotlog.languages.defined.coq.formulas import Atom, Node, Type
from dotlog.languages.defined.coq.replaying.values import Values
from dotlog.languages.defined.coq.translating.theory import Theory
from dotlog.languages.defined.coq.writing.layout import applied, bare
from dotlog.languages.defined.coq.writing.propositions import Printer
from dotlog_engine.terms import CONS, Term

_LONGEST_NODE = 60


class Lemmas(Printer):
    """A name is the one that the naming `nm` has at its number."""

    def __init__(self, theory: Theory, values: Values) -> None:
        super().__init__(theory)
        self.values = values
        self.sentences: list[str] = []
        self._nodes: dict[Term, str] = {}
        self._facts: dict[str, str] = {}

    def term(self, node: Node) -> str:
        return f"(nm {node.number})" if isinstance(node, Atom) else super().term(node)

    def nil(self, element: Type) -> str:
        return self.typed_nil(element)

    def compound(self, node: Term) -> str:
        if node in self._nodes:
            return self._nodes[node]
        if node.functor == CONS:
            text = "({} :: {})".format(*[bare(self.term(part)) for part in node.args])
        else:
            text = super().compound(node)
        if self.values.is_ground(node):
            if len(text) > _LONGEST_NODE:
                name = applied(
                    f"node_{len(self.sentences)}", *["nm"][: len(self.values.atoms(node))]
                )
                self.sentences.append(f"Notation {bare(name)} := {text} (only parsing).")
                text = name
            self._nodes[node] = text
        return text

    def fact(self, statement: str, proof: Callable[[], Sequence[str]]) -> str:
        """A term that proves the statement. Its lemma is written once."""
        if statement not in self._facts:
            self._facts[statement] = self.lemma(statement, proof())
        return f"({self._facts[statement]} nm)"

    def lemma(self, statement: str, proof: Sequence[str]) -> str:
        name = f"fact_{len(self.sentences)}"
        script = (
            f" {proof[0]} " if len(proof) == 1 else "".join([f"\n  {row}" for row in proof]) + "\n"
        )
        self.sentences.append(
            f"Lemma {name} (nm : Replay.naming) : {statement}.\nProof.{script}Qed."
        )
        return name


def block(rows: Sequence[str]) -> list[str]:
    """The proof of the first goal."""
    marked = [f"{'  ' if number else '{ '}{row}" for number, row in enumerate(rows)]
    return [*marked[:-1], f"{marked[-1]} }}"]


def renaming(number: int, outer: str, name: str, fresh: str) -> str:
    """From here on `nm` has this name at that number."""
    return f"rename nm into {outer}; pose (nm := Replay.renamed {outer} {number} {name} {fresh})."
