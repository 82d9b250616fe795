"""The derivation or the countermodel that a result of DOT holds."""

from collections.abc import Sequence
from typing import Any

from dotlog.languages.dot.countermodels.model import Countermodel
from dotlog.languages.dot.environments.derivations import NamedDerivation


class DotDerivation(NamedDerivation):
    """It can be exported to Coq, which may need a search, and so lies above `deciding`."""

    def _for_coq(self, together: Sequence[Any]) -> str:
        from dotlog.languages.dot import coq

        return coq.document(together)


class DotCountermodel(Countermodel):
    """One that the evaluator has accepted, and that can be exported too."""

    def __init__(self, accepted: Countermodel) -> None:
        vars(self).update(vars(accepted))

    def to_coq(self) -> str:
        from dotlog.languages.dot import coq

        return coq.document([], countermodels=[("refutation", self)])
