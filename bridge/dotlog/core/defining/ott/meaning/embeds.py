"""What the embedded Coq code of a file says about the names in its homs. None of it is run."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from dotlog.core.defining.ott.meaning import coq

_DEFINED = (
    r"\b(?:Definition|(?:Co)?Fixpoint|(?:Co)?Inductive|Notation|Function|Let|with)\s+([\w']+)"
)
_ASSUMED = r"\b(?:Parameter|Axiom|Variable)s?\s+([^:]*)"
_NOTATION = r'\b(?:Notation|Infix)\s+"([^"]*)"'
# These libraries have a `binds` that is not Metalib's.
_OTHER_ENVIRONMENTS = r"\b(?:TLC|LibEnv|LibLN)\b"
_ABBREVIATION = r"(?s)\bNotation\s+([\w']+)\s*:=(.*?)\.(?:\s|$)"
_SENTENCE = r"(?s)\b((?:Definition|Fixpoint)\s.*?)\.(?:\s|$)"
# These change the parameters of a definition, or its name.
_SCOPES = r"\b(?:Section\s|Arguments\s|Module\s+[\w']+\s*\.)"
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
        # The `with` of a `match` defines nothing.
        code = re.sub(r"(?s)\bwith\b(?!\s*\|)(?=(?:(?!:=).)*?=>)", "with |", code)
        # A file that defines a common name gives it a meaning of its own.
        self.defined = set(re.findall(_DEFINED, code))
        for names in re.findall(_ASSUMED, code):
            self.defined.update(re.findall(r"[\w']+", names))
        for notation in re.findall(_NOTATION, code):
            # Its other words are its variables.
            self.defined.update(w.strip("'") for w in notation.split() if not w.isidentifier())
        if re.search(_OTHER_ENVIRONMENTS, code):
            self.defined.add("binds")
        words = re.findall(r"[\w']+|:=|::|\+\+|/\\|[^\s()]", code.replace("List.", ""))
        self.lookups = {found[1] for found in _LOOKUP.finditer(" ".join(words))}
        # Those that can be parsed, and whose name is defined only once.
        self.definitions: dict[str, coq.Definition] = {}
        counts = Counter(re.findall(_DEFINED, code))
        for sentence in [] if re.search(_SCOPES, code) else re.findall(_SENTENCE, code):
            with suppress(coq.Unknown):
                found = coq.definitions(sentence)
                self.definitions |= {d.name: d for d in found if counts[d.name] == 1}
        self.abbreviations: dict[str, coq.Term] = {}
        written = re.findall(_ABBREVIATION, code)
        for index, (name, body) in enumerate(written):
            # One that mentions itself or a later one could be unfolded for ever.
            later = {other for other, _ in written[index:]}
            with suppress(coq.Unknown):
                if later.isdisjoint(re.findall(r"[\w']+", body)):
                    self.abbreviations[name] = coq.parsed(body)
