"""Reads the text of a rule file into Prolog syntax trees, by the priorities of its operators.

A parser generator takes ten times as long, which would be most of a first run.
"""

from __future__ import annotations

import re
from itertools import accumulate, count

from dotlog_engine.errors import RuleError
from dotlog_engine.terms import NIL, allow_deep_recursion
from dotlog_engine.trees import BRACES, RECORD, STRING, Struct, Tree, Var, list_tree

# Layout, and then a token. That is empty at the end, and at a character that begins none.
_TOKEN = re.compile(
    r"""((?: \s+ | %[^\n]* | /\*.*?\*/ )*+)
        (?: ( [A-Za-z_]\w* | [0-9]+ | '[^'\\\n]*' | "(?:[^"\\\n]|\\["\\])*" | \.(?=\s|%|\Z)
            | --> | -> | :- | \|- | \\\+ | \\==? | =[:\\]= | =\.\. | =[=<] | >= | <: | ~>\*? | //
            | [-+*/^=<>:@;,!|()\[\]{}] )
        | . | \Z )""",
    re.VERBOSE | re.DOTALL,
)
_BODY, _ARGUMENT = 1100, 900
_RELATIONS = r"= \= == \== =:= =\= =.. < > =< >= is <: : ~> ~>*".split()  # noqa: SIM905
# As in Prolog, a higher priority binds less tightly. Each operator has its own, and the highest
# that its left and its right operand may have.
_INFIX = {
    ";": (1100, 1099, 1100),
    "->": (1050, 1049, 1050),
    ",": (1000, 999, 1000),
    "|-": (800, 799, 799),
    **dict.fromkeys(_RELATIONS, (700, 699, 699)),
    **dict.fromkeys(("+", "-"), (500, 500, 499)),
    **dict.fromkeys(("*", "/", "//"), (400, 400, 399)),
    "^": (200, 199, 200),
}

_anonymous = count()


def read_sentences(text: str, file: str) -> tuple[Tree, ...]:
    allow_deep_recursion()
    return _Reader(text, file).sentences()


def _infix(left: Tree, operator: str, right: Tree, line: int) -> Struct:
    return Struct(operator, (left, right), line if isinstance(left, int) else left.line or line)


class _Reader:
    def __init__(self, text: str, file: str) -> None:
        self._text, self._file = text, file
        found: list[tuple[str, str]] = _TOKEN.findall(text)
        self._layout = [layout for layout, _ in found]
        self._tokens = [token for _, token in found]
        self._lines = list(accumulate([gap.count("\n") for gap in self._layout], initial=1))[1:]
        self._at = 0

    def sentences(self) -> tuple[Tree, ...]:
        sentences = []
        try:
            while self._tokens[self._at] or self._rest():
                sentences.append(self._sentence())
                if not self._takes("."):
                    raise self._missing_stop() or self._error()
        except RecursionError:
            raise RuleError("this nests too deeply", self._file, self._lines[self._at]) from None
        return tuple(sentences)

    def _sentence(self) -> Tree:
        if self._takes(":-"):
            line = self._lines[self._at - 1]
            return Struct(":-", (self._term(_BODY),), line)
        sentence = self._term(_ARGUMENT)
        for operators, highest in ((("@",), _ARGUMENT), ((":-", "-->"), _BODY)):
            operator, line = self._tokens[self._at], self._lines[self._at]
            if operator in operators:
                self._at += 1
                sentence = _infix(sentence, operator, self._term(highest), line)
        return sentence

    def _term(self, highest: int) -> Tree:
        left: Tree
        if self._tokens[self._at] == "\\+" and highest >= _ARGUMENT:
            line = self._lines[self._at]
            self._at += 1
            left, priority = Struct("\\+", (self._term(_ARGUMENT),), line), _ARGUMENT
        else:
            left, priority = self._primary(), 0
        while (operator := self._tokens[self._at]) in _INFIX:
            of_operator, highest_left, highest_right = _INFIX[operator]
            if of_operator > highest or priority > highest_left:
                break
            line = self._lines[self._at]
            self._at += 1
            left, priority = _infix(left, operator, self._term(highest_right), line), of_operator
        return left

    def _primary(self) -> Tree:
        token, line = self._tokens[self._at], self._lines[self._at]
        first = token[:1]
        self._at += 1
        if first.isupper() or first == "_":
            return Var(f"_{next(_anonymous)}" if token == "_" else token, line)
        if first.islower() or first == "'":
            return self._named(token, line)
        if first.isdigit():
            return int(token)
        if first == '"':
            return Struct(STRING, (Struct(re.sub(r"\\(.)", r"\1", token[1:-1])),), line)
        if token in ("+", "-", "!"):
            return Struct(token, (), line)
        if token == "[":
            return Struct(NIL) if self._takes("]") else list_tree(*self._items_and_tail("]"))
        if token in ("(", "{"):
            body = self._term(_BODY)
            self._expect(")" if token == "(" else "}")
            return body if token == "(" else Struct(BRACES, (body,))
        self._at -= 1
        raise self._error()

    def _named(self, token: str, line: int) -> Struct:
        """An atom, a compound term or a record."""
        name = token.strip("'")
        bracket = "" if self._layout[self._at] else self._tokens[self._at]
        if bracket == "(":
            self._at += 1
            arguments = self._items()
            self._expect(")")
            return Struct(name, tuple(arguments), line)
        if bracket == "{" and name == token:
            self._at += 1
            fields, old = self._items_and_tail("}")
            parts = Struct(name, (), line), list_tree(fields)
            return Struct(RECORD, parts if old is None else (*parts, old), line)
        return Struct(name, (), line)

    def _items(self) -> list[Tree]:
        items = [self._term(_ARGUMENT)]
        while self._tokens[self._at] == ",":
            self._at += 1
            items.append(self._term(_ARGUMENT))
        return items

    def _items_and_tail(self, closing: str) -> tuple[list[Tree], Tree | None]:
        items = self._items()
        tail = self._term(_ARGUMENT) if self._takes("|") else None
        self._expect(closing)
        return items, tail

    def _takes(self, token: str) -> bool:
        if self._tokens[self._at] != token:
            return False
        self._at += 1
        return True

    def _expect(self, token: str) -> None:
        if not self._takes(token):
            raise self._error()

    def _rest(self) -> str:
        """The text from the token at hand on."""
        read = [*self._layout[: self._at + 1], *self._tokens[: self._at]]
        return self._text[sum(map(len, read)) :]

    def _missing_stop(self) -> RuleError | None:
        """Where a clause could have ended, and the file ends or a line begins with a new one."""
        begins_a_line = self._tokens[self._at] and self._layout[self._at].endswith("\n")
        if not begins_a_line and self._rest():
            return None
        message = "this clause does not end with a full stop"
        return RuleError(message, self._file, self._lines[self._at - 1])

    def _error(self) -> RuleError:
        if not (found := re.match(r"\S{1,30}", rest := self._rest())):
            return RuleError("a clause has no end", self._file, self._lines[self._at - 1])
        message = f"`{found[0]}` is not portable syntax here"
        if re.match(r'"[^"\n]*\\', rest):
            message += "; between quotes a backslash is written twice"
        return RuleError(message, self._file, self._lines[self._at])
