"""The items of a file."""

from typing import NamedTuple, TypeAlias

from dotlog.languages.dot.notation import syntax
from dotlog.languages.dot.notation.printer import Style, show


class CalculusItem(NamedTuple):
    name: str
    at: int


class TypeItem(NamedTuple):
    name: str
    type: syntax.Type
    at: int
    parameters: tuple[str, ...] = ()


class AssumeItem(NamedTuple):
    bindings: tuple[syntax.Binding, ...]
    at: int
    # The query's own context, which a relevant term must use, as against a file's library.
    arguments: bool = False


class DefItem(NamedTuple):
    name: str
    term: syntax.Term
    annotation: syntax.Type | None
    at: int


class AskItem(NamedTuple):
    query: syntax.Query
    at: int


Item: TypeAlias = CalculusItem | TypeItem | AssumeItem | DefItem | AskItem


def item_text(item: Item, style: Style) -> str:
    match item:
        case CalculusItem(name):
            return f"calculus {name}"
        case TypeItem(name, defined, _, parameters):
            brackets = f"[{', '.join(parameters)}]" if parameters else ""
            return f"type {name}{brackets} = {show(defined, style)}"
        case AssumeItem(bindings):
            return "\n".join([f"assume {show(binding, style)}" for binding in bindings])
        case DefItem(name, term, annotation):
            declared = f": {show(annotation, style)}" if annotation else ""
            return f"def {name}{declared} = {show(term, style)}"
    return f"ask {show(item.query, style)}"
