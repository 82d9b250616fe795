"""Types the expressions of a source or a question, by the rules of rules/scala/typing/."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.facts import stated_fact
from dotlog.languages.scala.naming.table import Table
from dotlog.languages.scala.naming.terms import Resolver
from dotlog_engine.terms import Value

if TYPE_CHECKING:
    from dotlog.languages.scala.expressions.inferring import Typer


def typer_of(resolver: Resolver) -> Typer:
    """Most questions need none, so it is imported late."""
    from dotlog.languages.scala.expressions.inferring import Typer

    return resolver.attached(Typer)


def _infer(resolver: Resolver, definition: Declaration) -> Value | str:
    return typer_of(resolver).inferred(definition)


def new_resolver(table: Table) -> Resolver:
    return Resolver(table, stated_fact, _infer)
