"""tree-sitter's grammar of Scala, which finds where each definition begins and ends."""

from __future__ import annotations

import importlib.util
import os
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tree_sitter import Language, Node


@cache
def _language() -> Language:
    import tree_sitter_scala
    from tree_sitter import Language

    return Language(tree_sitter_scala.language())


def parsed(source: bytes) -> Node:
    from tree_sitter import Parser

    return Parser(_language()).parse(source).root_node


@cache
def grammar_folder() -> str:
    """Where it is installed. A cache must not outlive a change there."""
    found = importlib.util.find_spec("tree_sitter_scala")
    return os.path.dirname(found.origin or "") if found else ""
