"""Derivations and countermodels as a file of Coq, for the Definitions.v of the developments."""

import os
import re
from collections.abc import Sequence

from dotlog.core.input.errors import cannot
from dotlog.languages.dot.coq.notation import FIELD_LABEL_AT, TYPE_LABEL_AT, listed, refusal
from dotlog.languages.dot.coq.refuting import model_module, proof_by, soundness
from dotlog.languages.dot.coq.replay import Label, Replay
from dotlog.languages.dot.coq.statements import Statements, quantified, spelled
from dotlog.languages.dot.coq.tagging import OWNER, tagged_steps
from dotlog.languages.dot.countermodels.model import Countermodel
from dotlog.languages.dot.environments.derivations import NamedDerivation
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import bindings_of
from dotlog_engine.terms import Term, Value, allow_deep_recursion, bottom_up

_DEVELOPMENTS = {
    "dot": ("src/simple-proof/proof of amaurremi/dot-calculus", ["variables"]),
    "pdot": ("src/extensions/paths of amaurremi/dot-calculus", ["paths", "pdot"]),
    "cdot": ("cdot of Linyxus/cdot-calculus", ["paths", "cdot"]),
}


def _calculus(derivations: Sequence[NamedDerivation], models: Sequence[Countermodel] = ()) -> str:
    """Raises for what no development can state."""
    names = {derivation._calculus for derivation in derivations}
    names |= {model._names.scope.calculus.name for model in models}
    if unknown := sorted(names - set(_DEVELOPMENTS)):
        raise cannot(unknown[0], "export to Coq; dot, pdot and cdot have developments")
    if len(names) > 1:
        raise refusal("two calculi in one file")
    for derivation in derivations:
        if derivation._root.args[2].functor == "layer":
            raise refusal(
                f"the proof layer {derivation._root.args[2].args[0]}, which no Definitions.v has"
            )
        used = {step.args[0] for step in derivation._steps}
        for extension in derivation._names.scope.calculus.extensions:
            is_known = extension.name == "all-inversion" and "cdot" in names
            for rule in (
                used & set(re.findall(r"'([^'\n]+)'\s*@", extension.text)) if not is_known else ()
            ):
                raise refusal(f"the rule {rule} of the extension {extension.name}")
    return names.pop()


def _labels(steps: Sequence[Term]) -> list[Label]:
    return _labels_in([part for step in steps for part in step.args[1:3]])


def _labels_in(roots: Sequence[Value]) -> list[Label]:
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
    for name in ["common", *_DEVELOPMENTS[calculus][1]]:
        with open(os.path.join(os.path.dirname(__file__), f"{name}.v"), encoding="utf-8") as file:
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


def check(derivation: NamedDerivation) -> None:
    """Raises InputError if its development cannot state it."""
    allow_deep_recursion()
    calculus, steps = _calculus([derivation]), tagged_steps(derivation)
    labels = {label: number for number, label in enumerate(_labels(steps))}
    replay = Replay(calculus, labels, lambda _, name: name)
    for step in steps:
        replay.step(step)


def document(
    derivations: Sequence[NamedDerivation],
    titles: Sequence[str] = (),
    countermodels: Sequence[tuple[str, Countermodel]] = (),
) -> str:
    """One theorem for each derivation, and a negation for each countermodel, which comes with its
    title. Derivations with titles share a section."""
    allow_deep_recursion()
    calculus = _calculus(derivations, [model for _, model in countermodels])
    steps = [tagged_steps(derivation) for derivation in derivations]
    has_top_tag = any(step.args[2].args[0] == OWNER for proof in steps for step in proof)
    statements = Statements(calculus, set(), has_top_tag)
    modules, theorems = _replayed(derivations, steps, titles, statements) if steps else ([], [])
    for number, (title, model) in enumerate(countermodels, 1):
        module = f"Countermodel'{number}" if countermodels[1:] else "Countermodel"
        labels = _labels_in([model._context, model._claim])
        name = spelled(title, statements.taken)
        negation = statements.negation(name, model._context, model._claim, model._names, labels)
        modules.append(model_module(module, model, labels))
        theorems.append(f"{negation}\n{proof_by(module)}")
    models = ["Require Definitions Coq.Lists.List.", soundness(calculus)] if countermodels else []
    parts = [
        f"(* Written by dotlog, for the Definitions.v in {_DEVELOPMENTS[calculus][0]}. *)",
        *models,
        (
            "Require Import Definitions.\nRequire Coq.Lists.List Coq.Arith.PeanoNat.\nLocal Open "
            "Scope list_scope."
        ),
        *modules,
        *statements.definitions,
        *theorems,
    ]
    return "\n\n".join(parts)


def _replayed(
    derivations: Sequence[NamedDerivation],
    proofs_steps: Sequence[Sequence[Term]],
    titles: Sequence[str],
    statements: Statements,
) -> tuple[list[str], list[str]]:
    """The parts of the module Replay, and the theorems."""
    calculus, taken = statements.calculus, statements.taken
    labels = _labels([step for proof_steps in proofs_steps for step in proof_steps])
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
