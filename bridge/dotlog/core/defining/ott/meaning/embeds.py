"""What the embedded Coq code of a file says about the names in its homs. None of it is run."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from dotlog.core.defining.ott.meaning import coq

_DEFINED = (
    r"\b(?:Definition|Fixpoint|Inductive|Notation|Parameter|Axiom|Variable|Function)\s+([\w']+)"
)
_ABBREVIATION = r"(?s)\bNotation\s+([\w']+)\s*:=(.*?)\.(?:\s|$)"
# The lookup in a context that Ott's own examples define, without spaces, brackets or `List.`.
_LOOKUP = re.compile(
    r"Definition (\w+) (\w+) (\w+) (\w+) := exists (\w+) , exists (\w+) , "
    r"\4 = (?:\5 \+\+ \2 , \3 :: \6|app \5 cons \2 , \3 \6) (?:% list )?/\\ "
    r"~ In \2 map (?:@ fst \w+ \w+|fst) \5 \."
)


class Embeds:
    def __init__(self, embeds: Sequence[tuple[str, str]]) -> None:
        code = "\n".join([text for target, text in embeds if target.startswith("coq")])
        code = re.sub(r"(?s)\(\*.*?\*\)", " ", code)
        # A file that defines a common name gives it a meaning of its own.
        self.defined = set(re.findall(_DEFINED, code))
        words = re.findall(r"[\w']+|:=|::|\+\+|/\\|[^\s()]", code.replace("List.", ""))
        self.lookups = {found[1] for found in _LOOKUP.finditer(" ".join(words))}
        self.abbreviations: dict[str, coq.Term] = {}
        for name, body in re.findall(_ABBREVIATION, code):
            with suppress(coq.Unknown):
                if name not in re.findall(r"[\w']+", body):
                    self.abbreviations[name] = coq.parsed(body)
