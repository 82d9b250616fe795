"""What of some Scala sources was not read, or is beyond the rules."""

from collections.abc import Iterator

from dotlog.core.input.text import Text
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.printing import gap_text
from dotlog.languages.scala.naming.terms import Resolver
from dotlog_engine.terms import Value, bottom_up


def skips(resolver: Resolver, in_full: bool) -> list[str]:
    """A line for each, with its place. `in_full` resolves every signature, to find its gaps."""
    lines = []
    with resolver.asking(None):
        for text, file in resolver.sources.files.items():
            for declaration in file.descendants():
                if declaration.kind == "skip":
                    lines.append(
                        f"{declaration.place}:{text.place(declaration.at)[1]}: a syntax error"
                    )
                elif declaration.name and "private" not in declaration.flags and in_full:
                    lines += _gaps(resolver, declaration, text)
    return [*resolver.sources.unreadable(), *lines]


def _gaps(resolver: Resolver, declaration: Declaration, text: Text) -> Iterator[str]:
    parts: list[tuple[str, Value]] = []
    if declaration.is_template:
        parts = [
            (f"a parent of {declaration.name}", parent) for parent in resolver.parents(declaration)
        ]
    elif declaration.kind != "package" and (declaration.key[0] or declaration.record.type):
        parts = [
            (
                declaration.name,
                resolver.bounds(declaration)
                if declaration.key[0]
                else resolver.signature(declaration),
            )
        ]
    for subject, term in parts:
        if gap := next((part for part in bottom_up([term]) if part.functor == "gap"), None):
            what = gap_text(gap).rpartition(" (")[0] or gap_text(gap)
            yield f"{declaration.place}:{text.place(declaration.at)[1]}: {subject}: {what}"
