"""A derivation by the rules of Scala: saved as terms, and shown in Scala's notation."""

from collections.abc import Callable
from typing import Any

from dotlog.core.results.derivations import Derivation, premises
from dotlog.languages.scala.asking.notation import NOWHERE, TermWriter
from dotlog_engine.terms import Term, Value

SIDES = {"<:": ("sub", "super"), ":": ("term", "type"), "~>": ("sub", "reduct")}


class ScalaDerivation(Derivation):
    def __init__(self, root: Term, show: Callable[[Value], str] | None = None) -> None:
        super().__init__(root, "scala")
        self._show = show

    def _write(self, manner: str, check: Callable[[], None]) -> dict[str, Any]:
        is_read = manner != "saved"
        write = self._show if is_read and self._show else TermWriter()
        around = [] if is_read else [step.args[1] for step in self._steps]
        numbers = {
            context: n for n, context in enumerate(dict.fromkeys(g for g in around if g != NOWHERE))
        }
        contexts = [
            {"parent": None, "name": "place", "type": write(context)} for context in numbers
        ]
        positions = {step: position for position, step in enumerate(self._steps)}
        steps = []
        for step in self._steps:
            check()
            rule, context, claim, _ = step.args
            entry = {"rule": rule, "context": numbers.get(context)}
            sides = dict(zip(SIDES[claim.functor], map(write, claim.args), strict=True))
            entry |= {"judgement": f" {claim.functor} ".join(sides.values())} if is_read else sides
            steps.append(entry | {"premises": [positions[premise] for premise in premises(step)]})
        return {"contexts": contexts, "steps": steps}
