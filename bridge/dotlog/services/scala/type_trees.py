"""Turns tree-sitter's nodes for types into plain tuples, which a cache can hold.

("name", words)  ("single", words)  ("apply", tree, trees)  ("with", trees)
("refined", tree, declarations)  ("wild", lower, upper, sign)  ("beyond", what, text)
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from tree_sitter import Node, Parser

Tree: TypeAlias = tuple[Any, ...]
ANY_TREE: Tree = ("name", ("_root_", "scala", "Any"))
NOTHING_TREE: Tree = ("name", ("_root_", "scala", "Nothing"))
_BEYOND = {
    "projected_type": "a projection",
    "match_type": "a match type",
    "type_lambda": "a type lambda",
    "existential_type": "an existential type",
    "literal_type": "a literal type",
}
_WRAPPERS = ("annotated_type", "lazy_parameter_type", "repeated_parameter_type")
_WILDCARD = re.compile(r"[_?]\s*($|[<>]:)")


@cache
def parser() -> Parser:
    import tree_sitter
    import tree_sitter_scala

    return tree_sitter.Parser(tree_sitter.Language(tree_sitter_scala.language()))


def text_of(node: Node) -> str:
    return (node.text or b"").decode(errors="replace")


def name_of(node: Node) -> str:
    return text_of(node).strip("`")


def parts_of(node: Node) -> list[Node]:
    return [part for part in node.named_children if not part.type.endswith("comment")]


def standard(name: str, arguments: list[Tree] | None = None) -> Tree:
    named = ("name", ("_root_", "scala", name))
    return ("apply", named, tuple(arguments)) if arguments else named


def outermost(text: str, pattern: str) -> Iterator[re.Match[str]]:
    """The matches that stand in no bracket."""
    depth = 0
    for found in re.finditer(rf"`[^`]*`|[][(){{}}]|(?P<sign>{pattern})", text):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if depth == 0 and found["sign"]:
            yield found


class TypeReader:
    """`declarations` reads the body of a refinement."""

    def __init__(self, declarations: Callable[[Node], list[Any]]) -> None:
        self.declarations = declarations

    def written(self, text: str) -> Tree | None:
        """None if the text is not one type."""
        root = parser().parse(f"type T = ({text}\n)".encode(errors="replace")).root_node
        found = parts_of(root)
        if root.has_error or len(found) != 1 or not (node := found[0].child_by_field_name("type")):
            return None
        return self.tree(node) if len(parts_of(node)) == 1 else None

    def tree(self, node: Node) -> Tree:
        parts = parts_of(node)
        if node.has_error:
            return "beyond", "a syntax error", text_of(node)
        match node.type:
            case "type_identifier" | "identifier" | "stable_type_identifier":
                return "name", _words(node)
            case "singleton_type":
                return "single", _words(parts[0]) if parts else ("this",)
            case "generic_type":
                arguments = tuple([self._argument(part) for part in parts_of(parts[1])])
                return "apply", self.tree(parts[0]), arguments
            case "tuple_type":
                trees = [self._argument(part) for part in parts]
                return trees[0] if len(trees) == 1 else standard(f"Tuple{len(trees)}", trees)
            case "function_type" if parts[0].type == "parameter_types":
                if any(child.type == "?=>" for child in node.children):
                    return "beyond", "an implicit parameter", text_of(node)
                if any(part.type in _WRAPPERS[1:] for part in parts_of(parts[0])):
                    return "beyond", "a by-name or repeated parameter", text_of(node)
                trees = [self._argument(part) for part in [*parts_of(parts[0]), parts[-1]]]
                return standard(f"Function{len(trees) - 1}", trees)
            case "compound_type" | "structural_type" | "refinement":
                return self._compound(node, parts)
            case "infix_type":
                return self._infix(node, parts)
            case kind if kind in _WRAPPERS:
                return self.tree(parts[0])
        return "beyond", _BEYOND.get(node.type, "a form of type that is not read"), text_of(node)

    def _argument(self, node: Node) -> Tree:
        """The grammar takes the bounds of a wildcard for operators, so they are read apart."""
        if not _WILDCARD.match(text := text_of(node)):
            return self.tree(node)
        bounds = {">:": NOTHING_TREE, "<:": ANY_TREE}
        signs = list(outermost(text, "[<>]:"))
        for sign, end in zip(signs, [*[one.start() for one in signs[1:]], None], strict=False):
            bound = self.written(text[sign.end() : end])
            bounds[sign[0]] = bound or ("beyond", "a syntax error", text)
        return "wild", bounds[">:"], bounds["<:"], text[0]

    def _compound(self, node: Node, parts: list[Node]) -> Tree:
        if node.type != "compound_type":
            return "refined", standard("AnyRef"), self.declarations(node)
        refined = parts[-1].type == "refinement"
        trees = tuple([self.tree(part) for part in parts[: len(parts) - refined]])
        base = trees[0] if len(trees) == 1 else ("with", trees)
        return ("refined", base, self.declarations(parts[-1])) if refined else base

    def _infix(self, node: Node, parts: list[Node]) -> Tree:
        sign, sides = text_of(parts[1]), (self.tree(parts[0]), self.tree(parts[2]))
        if sign == "|" or sides[0][:2] == ("beyond", "a union"):
            return "beyond", "a union", text_of(node)
        if sign == "&":
            return "with", sides
        if parts[0].type == "infix_type":
            return "beyond", "a chain of type operators", text_of(node)
        return "apply", ("name", (sign,)), sides


def _words(node: Node) -> tuple[str, ...]:
    parts = parts_of(node)
    return tuple([word for part in parts for word in _words(part)]) if parts else (name_of(node),)
