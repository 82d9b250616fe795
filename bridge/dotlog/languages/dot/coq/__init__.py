"""Derivations and countermodels as a file of Coq, for the Definitions.v of the developments."""

import re
from collections.abc import Sequence

from dotlog.core.input.errors import cannot
from dotlog.languages.dot.coq.assembling import labels_in, labels_of_steps, replay_module
from dotlog.languages.dot.coq.constructors import CONSTRUCTORS
from dotlog.languages.dot.coq.notation import FIELD_LABEL_AT as FIELD_LABEL_AT
from dotlog.languages.dot.coq.notation import TYPE_LABEL_AT as TYPE_LABEL_AT
from dotlog.languages.dot.coq.notation import listed as listed
from dotlog.languages.dot.coq.notation import refusal
from dotlog.languages.dot.coq.refuting import model_module, proof_by, soundness
from dotlog.languages.dot.coq.replay import Replay
from dotlog.languages.dot.coq.statements import Statements, spelled
from dotlog.languages.dot.coq.statements import quantified as quantified
from dotlog.languages.dot.coq.steps import Label as Label
from dotlog.languages.dot.coq.tagging import OWNER, tagged_steps
from dotlog.languages.dot.countermodels.model import Countermodel
from dotlog.languages.dot.environments.derivations import NamedDerivation
from dotlog.languages.dot.environments.readback import Names as Names
from dotlog.languages.dot.environments.scope import bindings_of as bindings_of
from dotlog_engine.terms import Term as Term
from dotlog_engine.terms import Value as Value
from dotlog_engine.terms import allow_deep_recursion
from dotlog_engine.terms import bottom_up as bottom_up

_DEVELOPMENTS = {
    "dot": "src/simple-proof/proof of amaurremi/dot-calculus",
    "pdot": "src/extensions/paths of amaurremi/dot-calculus",
    "cdot": "cdot of Linyxus/cdot-calculus",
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


def references(calculus: str, rules: Sequence[str]) -> str:
    """The developments state the rules already, so this has Coq print their constructors."""
    if calculus not in _DEVELOPMENTS:
        raise cannot(calculus, "export to Coq; dot, pdot and cdot have developments")
    for rule in [rule for rule in rules if rule not in CONSTRUCTORS]:
        raise refusal(f"the rule {rule}, which is no typing rule of {calculus}")
    checks = [f"Check {CONSTRUCTORS[rule]}. (* {rule} *)" for rule in rules]
    heading = f"(* For the Definitions.v in {_DEVELOPMENTS[calculus]}. *)"
    return "\n".join([heading, "Require Import Definitions.", *checks])


def check(derivation: NamedDerivation) -> None:
    """Raises InputError if its development cannot state it."""
    allow_deep_recursion()
    calculus, steps = _calculus([derivation]), tagged_steps(derivation)
    labels = {label: number for number, label in enumerate(labels_of_steps(steps))}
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
    modules, theorems = replay_module(derivations, steps, titles, statements) if steps else ([], [])
    for number, (title, model) in enumerate(countermodels, 1):
        module = f"Countermodel'{number}" if countermodels[1:] else "Countermodel"
        labels = labels_in([model._context, model._claim])
        name = spelled(title, statements.taken)
        negation = statements.negation(name, model._context, model._claim, model._names, labels)
        modules.append(model_module(module, model, labels))
        theorems.append(f"{negation}\n{proof_by(module)}")
    models = ["Require Definitions Coq.Lists.List.", soundness(calculus)] if countermodels else []
    parts = [
        f"(* Written by dotlog, for the Definitions.v in {_DEVELOPMENTS[calculus]}. *)",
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
