"""A derivation by the rules of Scala: saved as terms, and shown in Scala's notation."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

from dotlog.model.results.derivations import Derivation
from dotlog.notation.printer import PLAIN, Style
from dotlog.services.scala.asking.notation import NOWHERE, TermWriter
from dotlog.services.scala.asking.reasoner import premises
from dotlog_engine.terms import Term, Value

SIDES = {"<:": ("sub", "super"), ":": ("term", "type"), "~>": ("sub", "reduct")}


class ScalaDerivation(Derivation):
    def __init__(self, root: Term, show: Callable[[Value], str] | None = None) -> None:
        self._root, self._show, self._texts = root, show, {}

    @property
    def _style(self) -> Style:
        return PLAIN

    @cached_property
    def _steps(self) -> list[Term]:
        order: dict[Term, None] = {}
        stack = [(self._root, False)]
        while stack:
            step, expanded = stack.pop()
            if expanded:
                order[step] = None
            elif step not in order:
                stack += [(step, True), *[(one, False) for one in reversed(premises(step))]]
        return list(order)

    def _write(self, style: Style, check: Callable[[], None]) -> dict[str, Any]:
        write = self._show if style.inline and self._show else TermWriter()
        around = [] if style.inline else [step.args[1] for step in self._steps]
        numbers = {one: n for n, one in enumerate(dict.fromkeys(g for g in around if g != NOWHERE))}
        contexts = [{"parent": None, "name": "place", "type": write(one)} for one in numbers]
        positions = {step: position for position, step in enumerate(self._steps)}
        steps = []
        for step in self._steps:
            check()
            rule, context, claim, _ = step.args
            entry = {"rule": rule, "context": numbers.get(context)}
            entry |= dict(zip(SIDES[claim.functor], map(write, claim.args), strict=True))
            steps.append(entry | {"premises": [positions[one] for one in premises(step)]})
        return {"contexts": contexts, "steps": steps}
