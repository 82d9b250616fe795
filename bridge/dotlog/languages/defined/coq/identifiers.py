"""Turns the names of a rule file into identifiers that Coq accepts, each used once."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from importlib.resources import files

_KEYWORDS = """_ Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp Set Theorem
    Type Variable Admitted admit as at by cofix else end exists exists2 fix for forall fun if in let
    match mod return then using where with"""
# What the exports mention of the standard library, and what they define for every calculus.
_MENTIONED = """False Forall In NoDup True Z binds conj context dom eq_ind eq_ind_r eq_refl eq_sym
    eq_trans flat_map fst incl length list map nat nil nm positive proj1 set snd string var xH"""
_GENERATED = re.compile(r"(fact_|node_|outer_|v_|H_)\d+")
_SPELLINGS = {
    "<:": "sub", ":>": "super", "->": "arrow", "=>": "infer", "<=": "check", "~>": "step",
    "^+": "more", "^0": "last", "[]": "nil", "[|]": "cons", ":": "typing", "=": "eq", "<": "lt",
    ">": "gt", "+": "plus", "*": "times", "/": "slash", "\\": "lambda", "&": "and", "|": "or",
    "^": "hat", "!": "bang", "?": "query", "@": "at", "#": "hash", "~": "tilde", "$": "dollar",
}  # fmt: skip
_PIECE = re.compile("|".join([*map(re.escape, _SPELLINGS), r"[A-Za-z0-9_']+", r"[^\x00-\x7f]"]))


def spelt(name: str) -> str:
    """Example: `<:Var` is sub_Var, and `S-Top` is S_Top."""
    words = [
        _SPELLINGS.get(piece, piece)
        if piece.isascii()
        else unicodedata.name(piece, "sign").split()[-1].lower().replace("-", "_")
        for piece in _PIECE.findall(name)
    ]
    joined = "_".join(words) or ("minus" if name == "-" else "unnamed")
    return joined if joined[0].isalpha() else f"r_{joined}"


def comment(text: str) -> str:
    """Coq reads strings and nested comments inside a comment."""
    plain = " ".join(text.split()).replace('"', "''").replace("(*", "( *").replace("*)", "* )")
    return f"(* {plain} *)"


class Identifiers:
    def __init__(self) -> None:
        library = (files(__package__) / "writing" / "sets.v").read_text("utf-8")
        defined = re.findall(
            r"(?m)^ *(?:Definition|Fixpoint|Lemma|Class|\S+ Instance) (\w+)", library
        )
        self._taken = {*_KEYWORDS.split(), *_MENTIONED.split(), *defined, "code", "code_injective"}
        self._given: dict[object, str] = {}

    def of(self, thing: object, *candidates: str) -> str:
        """The global name of a thing: the first wish that is free, or else the last with primes."""
        if thing not in self._given:
            free = [wish for wish in map(spelt, candidates) if self._is_free(wish, ())]
            self._given[thing] = free[0] if free else self.local(candidates[-1])
            self._taken.add(self._given[thing])
        return self._given[thing]

    def local(self, wish: str, beside: Collection[str] = ()) -> str:
        """A name that hides no global one."""
        name = spelt(wish)
        while not self._is_free(name, beside):
            name += "'"
        return name

    def _is_free(self, name: str, beside: Collection[str]) -> bool:
        return not (name in self._taken or name in beside or _GENERATED.fullmatch(name))
