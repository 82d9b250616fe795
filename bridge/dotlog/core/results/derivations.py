"""Derivations, as the flat list of steps that results carry."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from dotlog.core import rendering
from dotlog.core.input.errors import cannot
from dotlog.core.rendering.outline import Layout
from dotlog_engine.terms import Term, elements


def premises(step: Term) -> list[Term]:
    return list(elements(step.args[3]))


class Derivation(Mapping[str, Any]):
    """A derivation that the kernel has accepted: a mapping with `contexts` and `steps`.

    Its root is `step(Rule, Context, Claim, Premises)`. A language says how that is written.
    """

    _layout = Layout()

    def __init__(self, root: Term, calculus: str) -> None:
        self._root, self._calculus = root, calculus
        self._texts: dict[str, dict[str, Any]] = {}

    def __getitem__(self, key: str) -> Any:
        return self.to_json()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(("contexts", "steps"))

    def __len__(self) -> int:
        return 2

    def __str__(self) -> str:
        return self.export("text")

    def __repr__(self) -> str:
        return f"<Derivation of {len(self._steps)} steps>"

    def _repr_html_(self) -> str:
        return rendering.export_derivation(self, "notebook", False)

    def to_json(self) -> dict[str, Any]:
        return self._written("saved")

    def export(
        self,
        format: str = "text",
        *,
        ascii: bool = True,
        fragment: bool = False,
        contexts: bool = False,
        fold: Iterable[str] = (),
    ) -> str:
        """The derivation as text, json, latex, html, svg or coq."""
        drawn = self._laid_out(Layout(fragment, contexts, rendering.rule_names(fold)))
        return rendering.export_derivation(drawn, format, ascii)

    def _laid_out(self, layout: Layout) -> "Derivation":
        drawn = copy.copy(self)
        drawn._layout = layout
        return drawn

    @cached_property
    def _steps(self) -> list[Term]:
        """Premises first."""
        order: dict[Term, None] = {}
        stack = [(self._root, False)]
        while stack:
            step, expanded = stack.pop()
            if expanded:
                order[step] = None
            elif step not in order:
                stack.append((step, True))
                for premise in reversed(premises(step)):
                    self._enter(step, premise)
                    stack.append((premise, False))
        return list(order)

    def _enter(self, step: Term, premise: Term) -> None:
        """Called on the way down, so that a step can name the variable that it binds."""

    def _written(self, manner: str, check: Callable[[], None] = lambda: None) -> dict[str, Any]:
        """`manner` is saved; or for a reader, ascii, unicode or, with `_tex_tokens`, typeset."""
        if manner not in self._texts:
            self._texts[manner] = self._write(manner, check)
        return self._texts[manner]

    def _write(self, manner: str, check: Callable[[], None]) -> dict[str, Any]:
        """For a reader, a step states its claim as `judgement`, and a context may be `shown`."""
        raise NotImplementedError

    def _tex_tokens(self) -> Mapping[str, str] | None:
        """If its calculus has a say in how it is typeset: each token, with its TeX or nothing."""
        return None

    def _tex_preamble(self) -> str:
        return ""

    def _for_coq(self, together: Sequence[Any]) -> str:
        raise cannot(self._calculus, "export to Coq")
