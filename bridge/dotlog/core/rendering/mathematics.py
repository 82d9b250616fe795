r"""Writes a judgement in TeX's mathematics, as a person would.

Example: `all X <: S1 . T` is `\mathsf{all}\;X <: S_1.\;T`.
"""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Iterator, Mapping


def _commands(pairs: str) -> dict[str, str]:
    words = pairs.split()
    return {sign: f"\\{name}" for sign, name in zip(words[::2], words[1::2], strict=True)}


# TeX puts space around these by itself.
_OPERATORS = _commands(
    "→ to -> to ⇒ Rightarrow => Rightarrow ⇐ Leftarrow <= Leftarrow ← leftarrow <- leftarrow "
    "⟶ longrightarrow --> longrightarrow ⟹ Longrightarrow ==> Longrightarrow ↦ mapsto |-> mapsto "
    "↝ leadsto ~> leadsto ⇓ Downarrow ⇑ Uparrow ⊢ vdash |- vdash ⊣ dashv -| dashv ⊨ models "
    "|= models ∈ in ∉ notin ≠ neq ≤ leq ≥ geq ≡ equiv ~ sim ⊆ subseteq ⊑ sqsubseteq ⊸ multimap "
    "∧ wedge /\\ wedge ∨ vee \\/ vee × times ∘ circ ∪ cup ∩ cap ∖ setminus ⊗ otimes ⊕ oplus "
    "÷ div ▷ triangleright |> triangleright ◁ triangleleft ⊔ sqcup ⊓ sqcap ≺ prec ≻ succ "
    "⪯ preceq ⪰ succeq ≼ preccurlyeq ⊂ subset ⊃ supset ⊇ supseteq ⊒ sqsupseteq ⊏ sqsubset ⊎ uplus "
    "≈ approx ≃ simeq ≅ cong ∼ sim ≜ triangleq ↔ leftrightarrow ⇔ Leftrightarrow ⇝ leadsto "
    "↪ hookrightarrow ↠ twoheadrightarrow ↓ downarrow ↑ uparrow ⊩ Vdash ∋ ni ⊙ odot"
) | {"<:": "<:", ">:": ">:"}
_SIGNS = _OPERATORS | _commands(
    "⊤ top ⊥ bot ∀ forall ∃ exists ¬ neg ∅ emptyset □ Box ⟨ langle ⟩ rangle · cdot • bullet "
    "⋆ star ◇ Diamond ∞ infty ℓ ell † dagger ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil "
    "… ldots \\ backslash { { } } _ _ & & % % # # $ $"
)
_SIGNS |= {"..": "..", "^": r"{}^\wedge", "'": "{}'", '"': r"\mbox{\tt\char34}", "`": r"\mbox{`}"}
_SIGNS |= {"++": r"\mathbin{+\!\!+}", "⟦": r"[\![", "⟧": r"]\!]", "ℕ": r"\mathbb{N}"}
_SIGNS |= _commands("ϕ phi ϵ epsilon ϑ vartheta ϱ varrho")
_SUBSCRIPT_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_NO_GLYPH = re.compile(r"\\mathtt\{U([0-9A-F]{4,6})\}")
_GREEK = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "pi",
    "rho",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "chi",
    "psi",
    "omega",
    "Gamma",
    "Delta",
    "Theta",
    "Lambda",
    "Xi",
    "Pi",
    "Sigma",
    "Upsilon",
    "Phi",
    "Psi",
    "Omega",
]
KEYWORDS = dict.fromkeys(
    [
        "let",
        "in",
        "case",
        "of",
        "else",
        "type",
        "val",
        "new",
        "with",
        "def",
        "if",
        "then",
        "match",
        "while",
        "do",
        "try",
        "catch",
        "finally",
        "throw",
        "return",
        "lazy",
    ],
    "",
)
_COMMANDS = "|".join([re.escape(name) for name in _OPERATORS.values() if name[0] == "\\"])
_SPACED = rf"(?:{_COMMANDS}|\\mid)(?![A-Za-z])|[-+*<>=:]"
_SPACED_BY_HAND = r"\\math(?:rel|bin)\{(?:[^{}]|\{[^{}]*\})*\}"
_NO_SPACE_BEFORE = re.compile(rf"\s*(?:{_SPACED}|\\math(?:rel|bin)|[.,;)\]]|\\}}|\\rangle)")
_NO_SPACE_AFTER = re.compile(
    rf"(?:{_SPACED}|{_SPACED_BY_HAND}|[,;(\[]|\\[{{,;]|\\(?:langle|forall|exists|neg|[lL]ambda))\s*$"
)
_BEGIN_TEX, _END_TEX = "\x02", "\x03"
_TEX = f"{_BEGIN_TEX}([^{_END_TEX}]*){_END_TEX}"
_NAME = r"[^\W\d][\w']*"
_WORD = r"[a-z]{2,}(?![\w'(])"
# Words in a row, as in `P is a path`.
_PHRASE = rf"{_WORD}(?: (?:a )?{_WORD})*"


def verbatim(tex: str) -> str:
    """A piece of a text that is TeX already."""
    return f"{_BEGIN_TEX}{tex}{_END_TEX}"


def printed_width(text: str) -> int:
    """Roughly, in characters."""
    return len(
        re.sub(r"\\[A-Za-z]+(?={)|[{}_^\x02\x03]", "", re.sub(r"\\[A-Za-z]+\b(?!{)", "x", text))
    )


def _character(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    if character.isascii() and character.isprintable():
        return character
    script, *words = unicodedata.name(character, "?").replace("LAMDA", "LAMBDA").split()
    letter = "".join(words[-1:]).title() if character.isupper() else "".join(words[-1:]).lower()
    if script == "GREEK" and letter in _GREEK:
        return f"\\{letter}"
    if "À" <= character <= "ÿ" and character.isalpha() and character not in "ÐðÞþ":
        return rf"\textit{{{character}}}"
    # pdfLaTeX has no glyph for it.
    return rf"\mathtt{{U{ord(character):04X}}}"


def missing_glyphs(tex: str) -> list[str]:
    """A comment for each sign that stands in this TeX as its number."""
    return [
        f'% U{number} is {sign}, with no glyph. For a token, write :- typeset("{sign}", "TeX").'
        for number in dict.fromkeys(_NO_GLYPH.findall(tex))
        if (sign := chr(min(int(number, 16), sys.maxunicode))).isprintable()
    ]


def _joined(pieces: Iterator[str] | list[str]) -> str:
    """A letter must not run into the command before it."""
    text = ""
    for piece in pieces:
        runs_on = piece[:1].isalnum() and re.search(r"\\[A-Za-z]+$", text[-30:])
        text += f" {piece}" if runs_on else piece
    return text


def _in_font(font: str, word: str) -> str:
    letters = _joined(list(map(_character, word)))
    return rf"\{font}{{{letters}}}"


def split_name(name: str) -> tuple[str, str]:
    """Its stem, and the TeX of the index and the primes after that."""
    name = name.translate(_SUBSCRIPT_DIGITS)
    found = re.fullmatch(r"(.+?)(?:_?([0-9]+)|(?<=^[A-Z])([ij]))?('*)", name, re.DOTALL)
    assert found
    index = found[2] or found[3] or ""
    subscript = f"_{{{index}}}" if index[1:] else f"_{index}" if index else ""
    return found[1], subscript + found[4]


def stem_tex(stem: str) -> str:
    """Of a rule's variable. `Gamma` and `Tau` are Greek letters."""
    if greek := [letter for letter in (stem, stem.lower()) if letter in _GREEK]:
        return f"\\{greek[0]}"
    return _in_font("mathit", stem) if stem[1:] else _character(stem)


def _token(token: str, is_between_spaces: bool) -> str:
    is_spaced_by_tex = token in _OPERATORS or token == "++" or not token.strip("<>=:")
    if is_spaced_by_tex:
        return _SIGNS.get(token, token)
    is_a_keyword = re.fullmatch(_NAME, token) and (token[1:] or token.isascii())
    if is_a_keyword:
        return _in_font("mathsf", token)
    signs = [_SIGNS[token]] if token in _SIGNS else list(map(_character, token))
    is_a_sign = token.isascii() and not re.search(r"[\w()\[\]{},;.\\]", token)
    is_an_infix = is_between_spaces and is_a_sign and token not in ("+", "-", "*")
    if is_an_infix:
        kind = "mathrel" if token[1:] else "mathbin"
        return (
            rf"\{kind}{{{''.join([f'{{{sign}}}' if sign in '+-*' else sign for sign in signs])}}}"
        )
    return _joined(signs)


class Mathematics:
    """`tokens` are those of a grammar, each with its TeX or "". With them a text may hold
    `verbatim` pieces. In a rule, words in lower case are prose or name a function."""

    def __init__(self, tokens: Mapping[str, str] | None = None, is_rule: bool = False) -> None:
        self.tokens, self.is_rule = KEYWORDS if tokens is None else tokens, is_rule
        signs = [sign for sign in {*self.tokens, *_SIGNS} if not re.fullmatch(_NAME, sign)]
        patterns = [
            re.escape(sign) + (r"(?![\w'])" if re.search(r"\w$", sign) else "")
            for sign in sorted(signs, key=len, reverse=True)
        ]
        tex, phrase = "(?!)()" if tokens is None else _TEX, _PHRASE if is_rule else "(?!)"
        self._lexer = re.compile(
            rf"(\s*)(?:{tex}|({phrase})|({'|'.join(patterns)}|{_NAME}|[0-9]+|\S))"
        )

    def __call__(self, text: str) -> str:
        pieces, last = list[str](), ""
        for is_after_a_space, tex in self._pieces(text.strip()):
            if is_after_a_space and last:
                is_prose = any(piece.startswith(r"\mbox{") for piece in (last, tex))
                if is_prose or not (_NO_SPACE_AFTER.search(last) or _NO_SPACE_BEFORE.match(tex)):
                    pieces.append(r"\;")
                elif tex not in (".", ",", ";"):
                    pieces.append(" ")
            pieces.append(last := tex)
        return _joined(pieces)

    def _pieces(self, text: str) -> Iterator[tuple[bool, str]]:
        for found in self._lexer.finditer(text):
            is_spaced, following = bool(found[1]), text[found.end() : found.end() + 1]
            if found[3]:
                for number, tex in enumerate(self._phrase(found[3].split())):
                    yield is_spaced or number > 0, tex
            elif found[4]:
                yield is_spaced, self._word(found[4], is_spaced and following == " ", following)
            else:
                yield is_spaced, found[2]

    def _phrase(self, words: list[str]) -> list[str]:
        """Keywords that stand inside prose, or end it as `of` does, are prose too."""
        prose = [number for number, word in enumerate(words) if word not in self.tokens]
        texs = [self._word(word, False, "") for word in words]
        if prose:
            start, end = prose[0], prose[-1] + 1
            end += words[end : end + 1] in (["of"], ["in"], ["with"])
            texs[start:end] = [rf"\mbox{{{' '.join(words[start:end])}}}"]
        return texs

    def _word(self, word: str, is_between_spaces: bool, following: str) -> str:
        if word in self.tokens or not re.fullmatch(_NAME, word):
            return self.tokens.get(word) or _token(word, is_between_spaces)
        stem, suffix = split_name(word)
        if self.is_rule and following == "(" and word[0].islower() and word[1:]:
            return _in_font("mathrm", word)
        if self.is_rule or not stem[1:] and not suffix[1:2].isalpha():
            return stem_tex(stem) + suffix
        if word != word.translate(_SUBSCRIPT_DIGITS):
            return _in_font("mathit", stem) + suffix
        return _in_font("mathit", word.rstrip("'")) + word[len(word.rstrip("'")) :]


def running_text(name: str) -> str:
    """A rule's name or a title, outside mathematics."""
    pieces = re.findall(r"[-=~]>|[<>]:|[A-Za-z0-9 ()+,]+|.", name, re.DOTALL)
    return "".join(
        [
            piece
            if re.match(r"[A-Za-z0-9 ()+,./:]|-$", piece) and piece.isascii()
            else rf"\{piece}"
            if piece in "_&%#$"
            else f"${{{_SIGNS.get(piece) or _character(piece)}}}$"
            for piece in pieces
        ]
    )
