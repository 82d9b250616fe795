"""Reads a suite of tests whose framework is not on the classpath.

A parent that is not read may declare anything, so little in its subclass can be typed for sure.
For the examples alone, the framework is taken to declare nothing that they use.
"""

from __future__ import annotations

from collections.abc import Iterator

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.assertions import MARKS
from dotlog.languages.scala.expressions import typer_of
from dotlog.languages.scala.naming.facts import stated_fact
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import Resolver
from dotlog_engine.terms import Value


class _WithoutFrameworks(Resolver):
    def __init__(self, original: Resolver) -> None:
        super().__init__(
            original.table, stated_fact, lambda resolver, value: typer_of(resolver).inferred(value)
        )

    def parents(self, template: Declaration) -> list[Value]:
        found = super().parents(template)
        is_assumed = any(is_a(parent, "gap") for parent in found) and _is_of_a_suite(self, template)
        return [parent for parent in found if not is_a(parent, "gap")] if is_assumed else found


def _is_of_a_suite(resolver: Resolver, template: Declaration) -> bool:
    """Whether it has assertions, or is a parent that the user wrote for such classes."""
    file = list(template.enclosing())[-1]
    text = next((text for text, read in resolver.sources.files.items() if read is file), None)
    if text is None:
        return False
    is_a_base = bool({"abstract", "trait"} & template.flags) and not template.members
    return is_a_base or bool(MARKS.search(text.content, template.at, template.end))


def _suites(resolver: Resolver, method: Declaration) -> Iterator[Declaration]:
    for text, file in resolver.sources.files.items():
        if method.name in text.content and MARKS.search(text.content):
            yield from [found for found in file.descendants() if found.is_template]


def for_the_tests(resolver: Resolver, method: Declaration) -> Resolver:
    """The resolver to type the examples of a method with."""
    notes = typer_of(resolver).notes
    lacks_a_parent = any(map(notes.gaps_among_parents, _suites(resolver, method)))
    return resolver.attached(_WithoutFrameworks) if lacks_a_parent else resolver
