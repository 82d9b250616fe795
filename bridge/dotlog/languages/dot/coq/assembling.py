"""Assembles the module Replay: the derived rules that the steps use, and then the steps."""

import os
import re
from collections.abc import Sequence

from dotlog.languages.dot.coq.notation import FIELD_LABEL_AT, TYPE_LABEL_AT, listed
from dotlog.languages.dot.coq.replay import Replay
from dotlog.languages.dot.coq.statements import Statements, quantified, spelled
from dotlog.languages.dot.coq.steps import Label
from dotlog.languages.dot.environments.derivations import NamedDerivation
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import bindings_of
from dotlog_engine.terms import Term, Value, bottom_up

_LEMMA_FILES = {"dot": ["variables"], "pdot": ["paths", "pdot"], "cdot": ["paths", "cdot"]}


def labels_of_steps(steps: Sequence[Term]) -> list[Label]:
    return labels_in([part for step in steps for part in step.args[1:3]])


def labels_in(roots: Sequence[Value]) -> list[Label]:
    """Types first."""
    found = {
        (is_type, part.args[places[part.functor]])
        for part in bottom_up(roots)
        for is_type, places in ((True, TYPE_LABEL_AT), (False, FIELD_LABEL_AT))
        if part.functor in places
    }
    return sorted(found, key=lambda label: (not label[0], label[1]))


def _derived_rules(calculus: str, proofs: str) -> str:
    """Only those that are used, since each costs Coq a moment."""
    sentences: list[str] = []
    for name in ["common", *_LEMMA_FILES[calculus]]:
        path = os.path.join(os.path.dirname(__file__), "derived_rules", f"{name}.v")
        with open(path, encoding="utf-8") as file:
            rows = [row for row in file if not re.search(rf"\(\*(?!{calculus})\wdot\*\)", row)]
        text = re.sub(r" \(\*\wdot\*\)", "", "".join(rows))
        sentences += re.split(r"(?m)^(?=Lemma |Definition |Fixpoint |Ltac |Local |\(\* )", text)
    wanted, kept = set(re.findall(r"\w+", proofs)), []
    for sentence in reversed(sentences):
        defined = set(
            re.findall(
                r"(?m)^(?:Lemma|Definition|Fixpoint|Ltac|with|Local Notation) (\w+)", sentence
            )
        )
        if defined & wanted:
            wanted |= set(re.findall(r"\w+", sentence))
            kept.append(sentence.rstrip() + "\n")
    return "".join(reversed(kept))


def replay_module(
    derivations: Sequence[NamedDerivation],
    proofs_steps: Sequence[Sequence[Term]],
    titles: Sequence[str],
    statements: Statements,
) -> tuple[list[str], list[str]]:
    """The parts of the module Replay, and the theorems."""
    calculus, taken = statements.calculus, statements.taken
    labels = labels_of_steps([step for proof_steps in proofs_steps for step in proof_steps])
    inner = {
        label: f"l'{spelled(label[1], set())}".replace("''", "'_") + f"'{n}"
        for n, label in enumerate(labels)
    }
    numbers = {label: number for number, label in enumerate(labels)}
    replay = Replay(calculus, numbers, lambda *label: inner[label], statements.has_top_tag)
    for derivation in derivations:
        for binding in bindings_of(derivation._root.args[1]):
            statements.variable(derivation._names.of(binding))
    statements.labels |= {label: spelled(label[1], taken) for label in labels}
    numbered = [f"answer_{n + 1}" for n in range(len(derivations))]
    stated: list[tuple[str, str, Term, Names]] = []
    for title, proof_steps, derivation in zip(
        titles or (numbered if numbered[1:] else ["judgement"]),
        proofs_steps,
        derivations,
        strict=True,
    ):
        *_, root = [replay.step(step) for step in proof_steps]
        bindings, lemma = replay.bindings(derivation._root.args[1]), f"whole'{len(stated) + 1}"
        proof = f"fun e H => {root} e _ (holds_context {bindings} H)"
        replay.lines.append(f"Definition {lemma} :=\n  let _ := differ in {proof}.")
        stated.append((spelled(title, taken), lemma, proof_steps[-1], derivation._names))
    theorems = (
        [statements.section(stated)]
        if titles
        else [statements.theorem(*statement) for statement in stated]
    )
    types, fields = [
        [inner[label] for label in labels if label[0] == kind] for kind in (True, False)
    ]
    context = [
        quantified([(types, "typ_label"), (fields, "trm_label")]),
        f"(types_differ : @List.NoDup typ_label {listed(types)})",
        f"(fields_differ : @List.NoDup trm_label {listed(fields)})",
    ]
    proofs = "\n".join(
        [
            "Section Steps.",
            f"Context {' '.join(filter(None, context))}.",
            "Definition differ := labels_differ _ _ types_differ fields_differ.",
            *replay.lines,
            "End Steps.",
        ]
    )
    module = [
        (
            "Module Replay.\n(* The rules of the development, in a form that Coq checks by "
            f"computing. *)\n{_derived_rules(calculus, proofs + ' nobody push')}"
        ),
        f"(* The steps, premises first. *)\n{proofs}\nEnd Replay.",
    ]
    return module, theorems
