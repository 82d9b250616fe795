"""The functions that Ott itself writes for a file, by the names that homs call them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dotlog.core.defining.ott.meaning.types import Types
from dotlog.core.defining.ott.source.symbols import Symbol


class Generated(NamedTuple):
    """`kind` is single, multiple, freevars, open, closed, subrule or context.

    It goes over the sort `over`. It is about the terms of the sort `this` that are just a `that`;
    or it puts a `this` into the context `that`.
    """

    kind: str
    over: str
    this: str = ""
    that: str = ""

    @property
    def helper(self) -> str:
        match self.kind:
            case "single" | "multiple":
                return f"substitution of {self.this} for {self.that} in {self.over}"
            case "freevars":
                return f"free {self.that} of {self.this} in {self.over}"
            case "context":
                return f"{self.that} around {self.this}"
        return f"is {self.over}"


def generated_functions(types: Types) -> Iterator[tuple[str, Generated]]:
    syntax = types.syntax
    sorts = {
        s.name: s.coq_name for s in syntax.sorts.values() if types.of(s.name).kind == "inductive"
    }
    for keyword in ("substitutions", "freevars"):
        for (*kinds, first, second, name), place in syntax.directives[keyword]:
            if kinds and kinds[0] not in ("single", "multiple"):
                raise place.error("a substitution is `single` or `multiple`")
            this, that = [syntax.top(syntax.sort_named(root, place)) for root in (first, second)]
            kind = "".join(kinds) or keyword
            yield name, Generated(kind, this, this, that)
            yield from [(f"{name}_{sorts[s]}", Generated(kind, s, this, that)) for s in sorts]
    for (context, whole, hole), place in syntax.directives["contextrules"]:
        that, over, this = [syntax.sort_named(root, place) for root in (context, whole, hole)]
        yield f"appctx_{sorts.get(that)}_{sorts.get(over)}", Generated("context", over, this, that)
    for sort, name in sorts.items():
        yield f"lc_{name}", Generated("closed", sort)
        yield f"is_{name}_of_{sorts[syntax.top(sort)]}", Generated("subrule", sort)
        for variable, that in types.variables.items():
            yield (
                f"open_{name}_wrt_{sorts[variable.sort]}",
                Generated("open", sort, variable.sort, that),
            )


def is_only_a_term(types: Types, name: str, this: str, sort: str) -> bool:
    """Whether in this sort each free occurrence of the name is a term of the sort `this`, and so
    can be replaced."""
    for inner in types.syntax.reached(sort):
        for production in filter(types.is_constructor, types.syntax.sorts[inner].productions):
            binders = [p for positions in types.binders(production).values() for p in positions]
            free = [part for p, part in enumerate(production.parts) if p not in binders]
            symbols = [s for p in free for s in ([p] if isinstance(p, Symbol) else p.parts)]
            is_the_variable = production in types.variables and production.sort == this
            if any(symbol.sort == name for symbol in symbols) and not is_the_variable:
                return False
    return True
