"""A position among the tokens of a text."""

from dotlog.core.input.limits import MAX_NESTING
from dotlog.languages.scala.source.tokens import Token, token_at

_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Unreadable(Exception):
    def __init__(self, message: str, at: int) -> None:
        super().__init__(message)
        self.message, self.at = message, at


class Cursor:
    def __init__(self, code: str, original: str, start: int = 0, end: int | None = None) -> None:
        self.code, self.original = code, original
        self.end = len(code) if end is None else end
        self.depth = 0
        # Where the last token that was taken ends.
        self.done = start
        self.token, self._after = token_at(code, original, start, self.end)

    def take(self) -> Token:
        taken, self.done = self.token, self._after
        self.token, self._after = token_at(self.code, self.original, self._after, self.end)
        return taken

    def peek(self, ahead: int = 1) -> Token:
        token, after = self.token, self._after
        for _ in range(ahead):
            token, after = token_at(self.code, self.original, after, self.end)
        return token

    def sees(self, *texts: str) -> bool:
        return self.token.reads(*texts)

    def sees_inline(self, *texts: str) -> bool:
        return not self.token.starts_line and self.sees(*texts)

    def accept(self, *texts: str) -> bool:
        if found := self.sees(*texts):
            self.take()
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(f"`{text}`")

    def name(self) -> Token:
        if self.token.kind != "name":
            raise self.unexpected("a name")
        return self.take()

    def unexpected(self, wanted: str) -> Unreadable:
        return Unreadable(f"{wanted} is expected here", self.token.at)

    def deeper(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise Unreadable(f"this nests deeper than the limit of {MAX_NESTING:,}", self.token.at)

    def skip_brackets(self) -> None:
        depth = 0
        while True:
            if self.token.kind == "end":
                raise self.unexpected("a closing bracket")
            if (token := self.take()).kind == "mark":
                depth += 1 if token.text in _CLOSING else 0
                depth -= 1 if token.text in _CLOSING.values() else 0
            if not depth:
                return

    def skip_until(self, *texts: str) -> None:
        while self.token.kind != "end" and not self.sees(*texts):
            if self.sees(*_CLOSING):
                self.skip_brackets()
            else:
                self.take()

    def column(self) -> int:
        return self.token.at - self.code.rfind("\n", 0, self.token.at) - 1
