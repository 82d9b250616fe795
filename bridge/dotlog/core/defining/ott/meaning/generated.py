"""The functions that Ott itself writes for a file, by the names that homs call them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dotlog.core.defining.ott.meaning.types import Types
from dotlog.core.defining.ott.source.symbols import Symbol


class Generated(NamedTuple):
    """`kind` is single, multiple, freevars, open, closed, subrule or context.

    In a term of `traversed_sort`, it is about the terms of `replacement_sort` that are just a
    `variable_sort`. For a context rule, those are the sorts of the whole, of its hole and of the
    context.
    """

    kind: str
    traversed_sort: str
    replacement_sort: str = ""
    variable_sort: str = ""

    @property
    def helper(self) -> str:
        kind, traversed, replacement, variable = self
        match kind:
            case "single" | "multiple":
                return f"substitution of {replacement} for {variable} in {traversed}"
            case "freevars":
                return f"free {variable} of {replacement} in {traversed}"
            case "context":
                return f"{variable} around {replacement}"
        return f"is {traversed}"


def generated_functions(types: Types) -> Iterator[tuple[str, Generated]]:
    syntax = types.syntax
    sorts = {
        s.name: s.coq_name for s in syntax.sorts.values() if types.of(s.name).kind == "inductive"
    }
    for keyword in ("substitutions", "freevars"):
        for (*kinds, first, second, name), place in syntax.directives[keyword]:
            if kinds and kinds[0] not in ("single", "multiple"):
                raise place.error("a substitution is `single` or `multiple`")
            term, name_sort = [
                syntax.top(syntax.sort_named(root, place)) for root in (first, second)
            ]
            kind = "".join(kinds) or keyword
            yield name, Generated(kind, term, term, name_sort)
            yield from [(f"{name}_{sorts[s]}", Generated(kind, s, term, name_sort)) for s in sorts]
    for roots, place in syntax.directives["contextrules"]:
        context, whole, hole = [syntax.sort_named(root, place) for root in roots]
        name = f"appctx_{sorts.get(context)}_{sorts.get(whole)}"
        yield name, Generated("context", whole, hole, context)
    for sort, name in sorts.items():
        yield f"lc_{name}", Generated("closed", sort)
        yield f"is_{name}_of_{sorts[syntax.top(sort)]}", Generated("subrule", sort)
        for variable, name_sort in types.variables.items():
            yield (
                f"open_{name}_wrt_{sorts[variable.sort]}",
                Generated("open", sort, variable.sort, name_sort),
            )


def is_only_a_term(types: Types, name: str, replacement: str, sort: str) -> bool:
    """Whether in this sort each free occurrence of the name is a term of the sort `replacement`,
    and so can be replaced."""
    for inner in types.syntax.reached(sort):
        for production in filter(types.is_constructor, types.syntax.sorts[inner].productions):
            binders = [p for positions in types.binders(production).values() for p in positions]
            free = [part for p, part in enumerate(production.parts) if p not in binders]
            symbols = [s for p in free for s in ([p] if isinstance(p, Symbol) else p.parts)]
            is_the_variable = production in types.variables and production.sort == replacement
            if any(symbol.sort == name for symbol in symbols) and not is_the_variable:
                return False
    return True
