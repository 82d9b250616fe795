"""Reads the notation of F<: and of λ2,Gμ, which share one grammar."""

import unicodedata
from functools import cache
from typing import Any

from lark import Lark, Tree, UnexpectedInput

from dotlog.core.input.limits import MAX_CHARACTERS
from dotlog.core.input.text import ODD_SPACES, Text

_GRAMMAR = r"""
start: item* | query
?item: "type" UPPER "=" type -> abbreviation
     | "assume" binding ("," binding)* -> assume
     | "def" LOWER [":" type] "=" term -> definition
     | "ask" query
     | "data" UPPER [names] ["=" "|"? constructor ("|" constructor)*] -> data
query: [context] _TURNSTILE question | question
context: binding ("," binding)*
?question: type "<:" type -> subtyping | term ":" type -> typing
binding: UPPER ["<:" type] -> type_binding | LOWER ":" type -> term_binding
constructor: LOWER [names] ":" type
names: "[" UPPER ("," UPPER)* "]"
types: "[" type ("," type)* "]"

?type: factors | factors _ARROW type -> arrow
     | _ALL UPPER ["<:" factors] "." type -> universal
     | _ALL "(" UPPER ["<:" type] ")" "."? type -> universal
?factors: simple | simple ("*" | "×") factors -> product
?simple: UPPER [types] -> named | "⊤" -> top | "(" type ")"

?term: application
     | _FUN "(" LOWER ":" type ")" "."? term -> function
     | (_FUN | "Λ") "[" UPPER ["<:" type] "]" "."? term -> type_function
     | (_FUN | "Λ") "(" UPPER ["<:" type] ")" "."? term -> type_function
     | "fix" "(" LOWER ":" type ")" term -> fix
     | "let" LOWER "=" term "in" term -> let
?application: atom | application atom -> apply | application types -> instantiate
?atom: LOWER -> variable | "(" term ")" | "(" ")" -> unit
     | "(" term ":" type "," term ":" type ")" -> pair
     | "match" term "return" type "with" "|"? branch ("|" branch)* "end" -> match
branch: LOWER [names] LOWER _FAT_ARROW term

_TURNSTILE.2: "|-" | "⊢"
_ARROW: "->" | "→"
_FAT_ARROW.2: "=>" | "⇒"
_ALL.2: /(all|forall)\b/ | "∀"
_FUN.2: /fun\b/ | "λ"
UPPER: /[A-Z][A-Za-z0-9_']*/
LOWER: /[a-z_][A-Za-z0-9_']*/
%ignore /\s+/
%ignore /\/\/[^\r\n]*/
"""


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="earley", lexer="basic", propagate_positions=True)


def normalised(text: Text) -> Text:
    return Text(unicodedata.normalize("NFKC", text.content.translate(ODD_SPACES)), text.name)


def read_items(text: Text) -> list[Tree[Any]]:
    text = normalised(text)
    if len(text.content) > MAX_CHARACTERS:
        raise text.error(f"the input is over the limit of {MAX_CHARACTERS:,} characters", 0)
    try:
        return [item for item in _parser().parse(text.content).children if isinstance(item, Tree)]
    except UnexpectedInput as error:
        at = error.pos_in_stream
        if at is None or at < 0:
            raise text.error("the input ends too soon", len(text.content.rstrip())) from None
        raise text.error(f"unexpected `{text.content[at:].split()[0][:20]}`", at) from None
