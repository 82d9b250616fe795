"""The terms of the Scala rules as text, in which results save them. docs/formats.md has the form.

A large term is written once, as `#1=term`, and is `#1` from there on.
"""

import json
import re
from collections.abc import Mapping
from functools import lru_cache

from dotlog.core.input.limits import MAX_NESTING
from dotlog.core.input.text import Text
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.terms import CONS, NIL, Term, Value, elements, make, make_list

HEADING = "calculus scala"
NOWHERE = make("at", NIL, NIL)
_LONGEST_REPEATED: int = strategy("shown")["letters_of_a_repeated_term"]
_BARE = re.compile(r"[a-z]\w*", re.ASCII)
_TOKEN = re.compile(
    r'\s*(#\d+=?|-?\d{1,11}|[a-z]\w*\(?|"(?:[^"\\\n]|\\.)*"|\|-|<:|[][(),:=]|$)', re.ASCII
)


@lru_cache(maxsize=2**14)
def _atom(name: str) -> str:
    return name if name == NIL or _BARE.fullmatch(name) else json.dumps(name)


class TermWriter:
    def __init__(self) -> None:
        self._texts: dict[Value, str] = {}
        self._numbered = 0

    def __call__(self, term: Value) -> str:
        if not isinstance(term, Term):
            return _atom(term) if isinstance(term, str) else str(term)
        if term in self._texts:
            return self._texts[term]
        if term.functor == CONS:
            text = f"[{', '.join([self(element) for element in elements(term)])}]"
        else:
            text = f"{term.functor}({', '.join([self(argument) for argument in term.args])})"
        if len(text) <= _LONGEST_REPEATED:
            self._texts[term] = text
            return text
        self._numbered += 1
        self._texts[term] = f"#{self._numbered}"
        return f"#{self._numbered}={text}"


@lru_cache(maxsize=2**12)
def _fact_text(question: Term, answer: Value) -> str:
    write = TermWriter()
    return f"{write(question)} = {write(answer)}"


def program_text(facts: Mapping[Term, Value]) -> str:
    return "\n".join([HEADING, *[_fact_text(*fact) for fact in facts.items()]])


def judgement_text(context: Value, claim: Term) -> str:
    write = TermWriter()
    given = "" if context == NOWHERE else f"{write(context)} |- "
    return f"{given}{write(claim.args[0])} {claim.functor} {write(claim.args[1])}"


class TermReader:
    def __init__(self) -> None:
        self._shared: dict[str, Value] = {}
        self._text, self._at, self._token, self._start = Text(), 0, "", 0

    def _begin(self, text: Text, at: int = 0) -> None:
        self._text, self._at = text, at
        self._take()

    def _take(self) -> str:
        taken = self._token
        if not (found := _TOKEN.match(self._text.content, self._at)):
            raise self._text.error("this is no term of the Scala rules", self._at)
        self._token, self._start, self._at = found[1], found.start(1), found.end()
        return taken

    def _expect(self, *tokens: str) -> str:
        if self._token not in tokens:
            wanted = " or ".join([f"`{token}`" if token else "the end" for token in tokens])
            raise self._text.error(f"{wanted} is expected here", self._start)
        return self._take()

    def _listed(self, closing: str, depth: int) -> list[Value]:
        found = []
        while self._token != closing:
            found.append(self._term(depth + 1))
            if self._token != closing:
                self._expect(",", closing)
        self._take()
        return found

    def _term(self, depth: int = 0) -> Value:
        at, token = self._start, self._take()
        if depth > 3 * MAX_NESTING:
            raise self._text.error("this nests too deep", at)
        if token == "[":
            return make_list(self._listed("]", depth))
        if token.startswith("#") and token.endswith("="):
            self._shared[token[:-1]] = self._term(depth + 1)
            return self._shared[token[:-1]]
        if token in self._shared:
            return self._shared[token]
        if token[:1].isalpha():
            is_compound = token.endswith("(") and self._token != ")"
            return make(token[:-1], *self._listed(")", depth)) if is_compound else token
        try:
            found: Value = json.loads(token)
        except ValueError:
            raise self._text.error("a term is expected here", at) from None
        return found

    def term(self, text: Text) -> Value:
        self._begin(text)
        found = self._term()
        self._expect("")
        return found

    def judgement(self, text: Text) -> tuple[Value, Term]:
        self._begin(text)
        context: Value = NOWHERE
        left = self._term()
        if (sign := self._expect("|-", "<:", ":")) == "|-":
            context, left, sign = left, self._term(), self._expect("<:", ":")
        claim = make(sign, left, self._term())
        self._expect("")
        return context, claim

    def program(self, text: Text) -> dict[Value, Value]:
        if not text.content.lstrip().startswith(HEADING):
            raise text.error(f"a table of declarations begins with `{HEADING}`", 0)
        self._begin(text, text.content.index(HEADING) + len(HEADING))
        facts = {}
        while self._token:
            question = self._term()
            self._expect("=")
            answer = self._term()
            facts[question] = _as_taken(answer) if is_a(question, "constructor") else answer
        return facts


def _as_taken(info: Value) -> Value:
    """The third release saved a constructor as a method."""
    if not is_a(info, "poly", "method"):
        return info
    parameters, lists = "[]", []
    while isinstance(info, Term) and info.functor in ("poly", "method"):
        parameters = info.args[0] if info.functor == "poly" else parameters
        lists += [make("args", *info.args[:2])] if info.functor == "method" else []
        info = info.args[-1]
    return make(
        "takes", parameters, make_list([] if lists == [make("args", "plain", "[]")] else lists)
    )
