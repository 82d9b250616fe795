"""Writes the file that states derivations as theorems, and proves them."""

from __future__ import annotations

from collections.abc import Mapping
from importlib.resources import files
from typing import NamedTuple

from dotlog.core.grammars import printing
from dotlog.core.grammars.nodes import Name, is_a
from dotlog.core.input.errors import InputError
from dotlog.core.results.derivations import premises
from dotlog.languages.defined.coq.formulas import Atom, Call
from dotlog.languages.defined.coq.identifiers import comment
from dotlog.languages.defined.coq.replaying.proving import Prover
from dotlog.languages.defined.coq.replaying.values import Reader, Values
from dotlog.languages.defined.coq.syntax import JUDGEMENT
from dotlog.languages.defined.coq.translating.theory import Theory
from dotlog.languages.defined.coq.writing.definitions import imports
from dotlog.languages.defined.coq.writing.propositions import Printer
from dotlog_engine.terms import Term, Value, bottom_up

_NEEDS = (
    "(* Needs the whole calculus as Definitions.v, which `dotlog rules --format coq` writes. *)"
)


class Claim(NamedTuple):
    """`step` is the last of a derivation. `names` has those of its variables, by their numbers.
    Writing its proof may take `timeout` seconds."""

    title: str
    step: Term
    names: Mapping[int, Name]
    timeout: float


class Document:
    def __init__(self, theory: Theory) -> None:
        self.theory, self.values = theory, Values(theory.syntax)
        self.prover = Prover(theory, self.values)
        self._theorems: dict[str, str] = {}
        self._names = 0

    def add(self, claim: Claim) -> None:
        """Raises InputError if it cannot be proved."""
        self.prover.solver.allow(claim.timeout)
        reader = Reader(self.values)
        # The variables of the theorem get the first numbers.
        conclusion = self._call(claim.step, reader)
        variables = dict(reader.atoms)
        steps = [term for term in bottom_up([claim.step]) if term.functor == "step"]
        calls = {step: self._call(step, reader) for step in steps}
        self._names = max(self._names, len(reader.atoms))
        for step in steps:
            lemma = self.prover.step(step.args[0], calls[step], [calls[p] for p in premises(step)])
        title = self.theory.identifiers.local(claim.title, self._theorems)
        self._theorems[title] = self._theorem(title, claim, conclusion, variables, lemma)

    def _call(self, step: Term, reader: Reader) -> Call:
        syntax = self.theory.syntax
        context, claim = (
            reader.node(step.args[1], syntax.context),
            reader.node(step.args[2], JUDGEMENT),
        )
        if context is None or not isinstance(claim, Term):
            raise InputError(f"a step by '{step.args[0]}' has a node that Coq's types lack")
        arguments = syntax.arranged(claim.functor, context, claim.args)
        return Call(self.theory.judgements[claim.functor], arguments)

    def _theorem(
        self,
        title: str,
        claim: Claim,
        conclusion: Call,
        variables: Mapping[Value, Atom],
        lemma: str,
    ) -> str:
        notation = printing.Printer(self.theory.syntax.grammar, claim.names)
        notation.declare(*claim.step.args[1:3])
        remarks = [comment(notation.query(*claim.step.args[1:3]))]
        if any(is_a("unknown", variable) for variable in variables if isinstance(variable, Term)):
            remarks.append("(* For each unknown there is a new variable, or else one node. *)")
        names: dict[Atom, str] = {}
        for variable, atom in variables.items():
            assert isinstance(variable, Term)
            if variable.functor == "unknown":
                wish = printing.unknown_name(variable.args[0])[1:]
            else:
                wish = notation.names.get(variable.args[0], Name("", "")).text or "x"
            names[atom] = self.theory.identifiers.local(wish, list(names.values()))
        distinct = f"NoDup [{'; '.join(names.values())}]" if names else "NoDup (@nil var)"
        quantifier = f" forall {' '.join(names.values())} : var," if names else ""
        statement = Printer(self.theory).given(names).goal(conclusion)
        start = f"intros {' '.join(names.values())}; " if names else ""
        if len(names) > 1:
            statement, start = f"{distinct} ->\n  {statement}", f"{start}intros H_0"
        else:
            start += f"assert (H_0 : {distinct}) by (repeat constructor; intros [])"
        proof = f"Proof. {start}. exact (Steps.{lemma} (Replay.initial _ H_0)). Qed."
        return "\n".join([*remarks, f"Theorem {title} :{quantifier}\n  {statement}.", proof])

    def text(self) -> str:
        has_sets = any(type.kind == "set" for type in self.theory.types)
        parts = ["replay.v", "replay_sets.v"] if has_sets else ["replay.v"]
        library = [(files(__package__) / part).read_text("utf-8").strip() for part in parts]
        count = f"Definition count := {max(self._names, self.prover.solver.names)}."
        steps = [
            "Local Coercion Replay.name : Replay.naming >-> Funclass.",
            *self.prover.lemmas.sentences,
        ]
        return "\n\n".join(
            [
                f"{_NEEDS}\n{imports(self.theory)}\nRequire Import Definitions.",
                *["Module Replay.", count, *library, "End Replay."],
                *["Module Steps.", "\n".join(steps), "End Steps."],
                *self._theorems.values(),
            ]
        )
