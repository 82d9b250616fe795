"""Writes a countermodel for Coq, and the proof that the rules hold in every finite model."""

from collections.abc import Sequence
from pathlib import Path

from dotlog.languages.dot.coq.notation import listed
from dotlog.languages.dot.coq.steps import Label
from dotlog.languages.dot.countermodels.model import Countermodel


def soundness(calculus: str) -> str:
    folder = Path(__file__).with_name("models")
    texts = [(folder / f"{name}.v").read_text("utf-8") for name in ("sets", calculus)]
    return "Module Models.\n" + "\n".join(texts) + "End Models."


def model_module(module: str, model: Countermodel, labels: Sequence[Label]) -> str:
    """A label's number is its place among those of its kind in `labels`, as in the theorem."""
    types, fields = [
        [name for is_type, name in labels if is_type == kind] for kind in (True, False)
    ]
    values = list(enumerate(model.values))
    universe = [f"v{number}" for number, _ in values]
    field_rows = [
        (f"v{owner}, {fields.index(label)}", f"v{found}")
        for owner, value in values
        for label, found in value["fields"].items()
    ]
    member_rows = [
        (f"v{owner}, {types.index(label)}", _values(found))
        for owner, value in values
        for label, found in value["members"].items()
    ]
    call_rows = [
        (f"v{owner}", listed([f"(v{given}, v{result})" for given, result in value["calls"]]))
        for owner, value in values
        if value["calls"] is not None
    ]
    calls = _cases("v", call_rows, "_" if len(call_rows) < len(values) else None)
    return "\n".join(
        [
            f"Module {module}.",
            f"Inductive value := {' | '.join(universe)}.",
            f"Definition field (v : value) (a : nat) : option value :={_cases('v, a', field_rows)}",
            "Definition member (v : value) (A : nat) : option (list value) :="
            + _cases("v, A", member_rows),
            f"Definition calls (v : value) : option (list (value * value)) :={calls}",
            f"Definition variables : list value := {_values(model._held)}.",
            f"Lemma listed v : List.In v {listed(universe)}. Proof. destruct v; cbn; tauto. Qed.",
            "Definition value_eq (v w : value) : sumbool (v = w) (v <> w).",
            "Proof. decide equality. Defined.",
            "Definition model := Models.model_of value _ listed value_eq field member calls.",
            f"End {module}.",
        ]
    )


def proof_by(module: str) -> str:
    return f"Proof. Models.refute {module}.model {module}.variables {module}.v0. Qed."


def _values(numbers: Sequence[int]) -> str:
    return listed([f"v{number}" for number in numbers])


def _cases(subject: str, rows: Sequence[tuple[str, str]], rest: str | None = "_, _") -> str:
    """Coq refuses a last case that nothing reaches, so `rest` may be None."""
    cases = [f"  | {pattern} => Some {found}" for pattern, found in rows]
    cases += [f"  | {rest} => None"] if rest else []
    return "\n".join(["", f"  match {subject} with", *cases, "  end."]) if rows else " None."
