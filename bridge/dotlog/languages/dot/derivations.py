"""The derivation that a result of DOT holds."""

from collections.abc import Sequence
from typing import Any

from dotlog.languages.dot.environments.derivations import NamedDerivation


class DotDerivation(NamedDerivation):
    """It can be exported to Coq, which may need a search, and so lies above `deciding`."""

    def _for_coq(self, together: Sequence[Any]) -> str:
        from dotlog.languages.dot import coq

        return coq.document(together)
