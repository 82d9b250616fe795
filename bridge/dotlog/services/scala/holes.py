"""Reads a Scala file with its bodies, as far as they have holes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from dotlog.services.scala.reading import Declaration, Reader, declaration, parsed
from dotlog.services.scala.type_trees import Tree, parts_of

if TYPE_CHECKING:
    from tree_sitter import Node

_BLOCKS = ("block", "indented_block")
_BINDERS = ("pattern", "parameters", "enumerators", "lambda_start")


def read_with_holes(content: str) -> list[Declaration]:
    root, source, mended = parsed(content)
    found = (reader := _HoleReader()).members(root)
    for hole in re.finditer(rb"\?\?\?", source):
        at, node = hole.start(), root.descendant_for_byte_range(*hole.span())
        is_term = node and node.type == "operator_identifier" and node.text == b"???"
        if mended[at] != source[at] or (is_term and at not in reader.holes):
            flag = "broken" if mended[at] != source[at] else "unread"
            found.append({"kind": "hole", "name": "", "at": at, "flags": [flag]})
    return found


class _HoleReader(Reader):
    def __init__(self) -> None:
        super().__init__()
        self.holes: set[int] = set()

    def _with_body(self, made: Declaration, body: Node | None) -> Declaration:
        if body is not None:
            made["members"] = list(self._nested(body, made.get("type")))
        return made

    def _nested(self, node: Node, expected: Tree | None = None) -> Iterator[Declaration]:
        """The holes of an expression, in the blocks that they can see. `expected` is its type."""
        if b"???" not in (node.text or b""):
            return
        parts = parts_of(node)
        if node.text == b"???":
            self.holes.add(node.start_byte)
            yield declaration("hole", "", node, **({"type": expected} if expected else {}))
        elif node.type == "ascription_expression":
            yield from self._nested(parts[0], self.types.tree(parts[-1]))
        elif node.type in _BLOCKS and parts:
            members = [one for part in parts[:-1] for one in self._declarations(part)]
            defines = parts[-1].type.endswith(("definition", "declaration"))
            members += (
                self._declarations(parts[-1]) if defines else self._nested(parts[-1], expected)
            )
            yield declaration("block", "", node, members=members)
        else:
            branches = [node.child_by_field_name(name) for name in ("consequence", "alternative")]
            branches += parts[-1:] if node.type in ("match_expression", "case_clause") else []
            branches += parts if node.type in ("case_block", "indented_cases") else []
            branches += parts if node.type == "parenthesized_expression" else []
            binders = [part for name in _BINDERS for part in node.children_by_field_name(name)]
            members = [one for part in binders for one in self._bound_names(part)]
            for part in parts:
                if part.type.endswith(("definition", "declaration")):
                    members += self._declarations(part)
                else:
                    members += self._nested(part, expected if part in branches else None)
            yield declaration(
                "block", "", node, members=members, has_this=node.type == "template_body"
            )
