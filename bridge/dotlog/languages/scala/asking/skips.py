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
            for one in file.descendants():
                if one.kind == "skip":
                    lines.append(f"{one.place}:{text.place(one.at)[1]}: a syntax error")
                elif one.name and "private" not in one.flags and in_full:
                    lines += _gaps(resolver, one, text)
    return [*resolver.sources.unreadable(), *lines]


def _gaps(resolver: Resolver, one: Declaration, text: Text) -> Iterator[str]:
    parts: list[tuple[str, Value]] = []
    if one.is_template:
        parts = [(f"a parent of {one.name}", parent) for parent in resolver.parents(one)]
    elif one.kind != "package" and (one.key[0] or one.record.type):
        parts = [(one.name, resolver.bounds(one) if one.key[0] else resolver.signature(one))]
    for subject, term in parts:
        if gap := next((part for part in bottom_up([term]) if part.functor == "gap"), None):
            what = gap_text(gap).rpartition(" (")[0] or gap_text(gap)
            yield f"{one.place}:{text.place(one.at)[1]}: {subject}: {what}"
