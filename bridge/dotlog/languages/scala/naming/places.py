"""A place in a file: the scope there, and what the code around it has established."""

import re
from functools import lru_cache
from typing import NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.terms import Resolver, Site
from dotlog.languages.scala.source.tokens import masked
from dotlog_engine.terms import Term, Value, make, make_list

_SCOPES = ("package", "class", "object", "def", "val", "var", "type", "block")
_NARROWING = re.compile(r"([!=]=|\b(eq|ne|case))\s*null\b|\bnull\s*([!=]=|eq|ne)|\bvar\b.*Null")


@lru_cache(maxsize=8)
def _line_starts(content: str) -> list[int]:
    return [0, *[found.end() for found in re.finditer(r"\r\n|\r|\n", content)], len(content)]


class Place(NamedTuple):
    text: Text
    line: int
    column: int | None = None

    @property
    def row(self) -> str:
        starts = _line_starts(self.text.content)
        return self.text.content[starts[self.line - 1] : starts[self.line]].rstrip("\r\n")

    def offset(self) -> int:
        """Without a column, that of the first word of the line."""
        starts = _line_starts(self.text.content)
        if not 1 <= self.line < len(starts):
            message = f"there is no line {self.line}; the last is {len(starts) - 1}"
            raise InputError(message, source=self.text.name)
        row = self.row
        if self.column is None:
            return starts[self.line - 1] + len(row) - len(row.lstrip())
        if not 1 <= self.column <= len(row) + 1:
            message = f"line {self.line} has no column {self.column}"
            raise InputError(message, source=self.text.name)
        return starts[self.line - 1] + self.column - 1


def split_place(written: str) -> tuple[str, int, int | None]:
    """The file, the line and the column of `FILE:LINE[:COLUMN]`. The file may be empty."""
    if not (found := re.fullmatch(r"(?:(.*?\D.*?|):)??(\d{1,9})(?::(\d{1,9}))?", written.strip())):
        raise InputError(f"`{written}` is no place; write FILE:LINE or FILE:LINE:COLUMN")
    return found[1] or "", int(found[2]), int(found[3]) if found[3] else None


def _end_of(scope: Declaration) -> int:
    """The end of a file is still inside its package."""
    return scope.end + 1 if scope.kind == "package" else scope.end


def scope_at(file: Declaration, offset: int) -> Declaration:
    scope = file
    while inner := [
        member
        for member in scope.members
        if member.kind in _SCOPES and member.at <= offset < _end_of(member)
    ]:
        scope = inner[0]
    return scope


def null_tests(resolver: Resolver, site: Site, asked: str) -> list[Term]:
    """A gap, if with explicit nulls the code before the place may have narrowed a value."""
    if not resolver.sources.explicit_nulls:
        return []
    around = [scope for scope in site.scope.enclosing() if scope.origin.kind == "source"]
    inside = [scope for scope in around if scope.kind != "package" and not scope.is_template]
    text = resolver.sources.enter(around[-1]) if inside else None
    code = masked(f"{text.content[inside[-1].at : site.at]} {asked}" if text else asked)
    return [make("gap", "what a test against null tells")] if _NARROWING.search(code) else []


def context_at(resolver: Resolver, scope: Declaration, with_cases: bool = True) -> Term:
    """The context of the rules, as rules/scala/types/table.pl describes it."""
    homes: list[Value] = []
    cases: list[Value] = []
    around = list(scope.enclosing())
    in_method = False
    for inner, outer in zip([None, *around], around, strict=False):
        # While it infers a method's result, the compiler refines no parameter of a class.
        in_method = bool(outer.record.type) if outer.kind == "def" else in_method
        if in_method and outer.is_template:
            homes += [resolver.scopes.reference(parameter) for parameter in outer.parameters]
        # At the top of a file, the only class or object that sees through an opaque type is the
        # companion of one.
        opaque = [(False, member.name) for member in outer.members if "opaque" in member.flags]
        is_shut_out = (
            outer.kind == "package" and inner and inner.is_template and inner.key not in opaque
        )
        if opaque and not is_shut_out:
            homes.append(resolver.home(outer))
        site = Site(outer, outer.end or outer.at)
        for subject, pattern in reversed(outer.record.matches or ()) if with_cases else ():
            cases.append(
                make("matched", resolver.type(subject, site), resolver.type(pattern, site))
            )
    return make("at", make_list(homes), make_list(cases))
