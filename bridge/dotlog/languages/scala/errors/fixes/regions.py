"""Finds all the code of a definition whose typing an edit may change.

The compiler types each statement of a block alone, and each branch against the type that is
written. So what is outside the region types after the edit as it did before, but for the uses of a
member whose type is inferred.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from dotlog.languages.scala.errors.syntax import ancestors
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.source.bodies import BLOCKS, lambda_parameters
from dotlog.languages.scala.source.outline import DEFINITIONS, VALUES

if TYPE_CHECKING:
    from tree_sitter import Node

_TEMPLATES = ("template_body", "with_template_body", "enum_body", "compilation_unit")
_CASES = ("case_block", "indented_cases")
_NAMES = ("identifier", "operator_identifier")
_PARAMETERS = ("parameter", "class_parameter")


class Region(NamedTuple):
    """Statements in their order. With `has_result`, the last must have the type that its place
    expects."""

    statements: list[Node]
    has_result: bool = True


def defining_expression(definition: Node) -> Node | None:
    """The right side of a value or a method, or the default of a parameter; no class's body."""
    if definition.type in _PARAMETERS:
        return definition.child_by_field_name("default_value")
    if definition.type in VALUES:
        return definition.child_by_field_name("value")
    is_method = definition.type in ("function_definition", "given_definition")
    body = definition.child_by_field_name("body") if is_method else None
    return body if body and body.type not in _TEMPLATES else None


def _has_written_type(definition: Node) -> bool:
    return any(map(definition.child_by_field_name, ("type", "return_type")))


def _statements(holder: Node) -> list[Node]:
    if holder.type == "case_clause":
        nodes = holder.children_by_field_name("body")
    elif holder.type == "lambda_expression":
        nodes = [node for node in holder.named_children if node not in lambda_parameters(holder)[0]]
    else:
        nodes = holder.named_children if holder.type in BLOCKS else []
    return [n for n in nodes if n.is_named and n.type != "end_marker" and "comment" not in n.type]


def _is_result(node: Node, parent: Node) -> bool:
    """Whether it is expected to have the type that is expected of its parent."""
    if parent.type == "if_expression":
        return node != parent.child_by_field_name("condition")
    if parent.type in _CASES:
        return parent.parent is not None and parent.parent.type == "match_expression"
    if parent.type == "match_expression":
        return node == parent.child_by_field_name("body")
    return parent.type != "lambda_expression" and _statements(parent)[-1:] == [node]


def _is_typed_alone(node: Node) -> bool:
    """Whether its type matters to nothing around it, once it is what its place expects."""
    if (parent := node.parent) is None:
        return False
    if node == defining_expression(parent):
        return _has_written_type(parent)
    if parent.type in _TEMPLATES or node in _statements(parent)[:-1]:
        return True
    if parent.type == "guard" or node == parent.child_by_field_name("condition"):
        return True
    return _is_result(node, parent) and _is_typed_alone(parent)


def _bound_names(definition: Node) -> Iterator[str]:
    binder = definition.child_by_field_name("pattern") or definition.child_by_field_name("name")
    if binder:
        yield from re.findall(r"[\w$]+", word(binder)) or [word(binder)]


def _with_dependents(definition: Node, siblings: list[Node]) -> list[Node]:
    """The statements that use a definition whose type is inferred, or use one that does."""
    found = [definition]
    for used in found:
        if used == definition or (defining_expression(used) and not _has_written_type(used)):
            names = "|".join(map(re.escape, _bound_names(used)))
            mention = re.compile(rf"(?<![\w$])({names})(?![\w$])")
            is_implicit = re.match(r"(lazy )?implicit\b", word(used))
            later = siblings[0 if used.type == "function_definition" else siblings.index(used) :]
            found += [
                statement
                for statement in later
                if statement not in found and (is_implicit or mention.search(word(statement)))
            ]
    between = siblings[min(map(siblings.index, found)) : max(map(siblings.index, found)) + 1]
    return [node for node in between if node in found or node.type == "import_declaration"]


def member_inferred_from(region: Region) -> Node | None:
    """The member without a written type of which the region is the right side."""
    member = region.statements[0].parent
    if (
        member is None
        or member.parent is None
        or defining_expression(member) not in region.statements
    ):
        return None
    return member if member.parent.type in _TEMPLATES and not _has_written_type(member) else None


def dependent_regions(region: Region) -> list[Region]:
    """Those of the file that mention a member whose type is inferred from this one, or from one
    of them."""
    found = [region]
    for member in filter(None, map(member_inferred_from, found)):
        found += [using for using in regions_naming(member) if using not in found]
    return found[1:]


def regions_naming(definition: Node) -> list[Region]:
    """Those of its file outside it."""
    names, found = {*_bound_names(definition)}, list[Region]()
    for node in (waiting := [list(ancestors(definition))[-1]]):
        if node.type in _NAMES and word(node) in names and not _is_a_binder(node):
            if (using := region_around(node)) and using not in found:
                found.append(using)
        elif node != definition and any(name in word(node) for name in names):
            waiting += node.named_children
    return found


def _is_a_binder(name: Node) -> bool:
    parent = name.parent
    return parent is not None and name in map(parent.child_by_field_name, ("name", "pattern"))


def inferred_values_in(code: Node) -> Iterator[Node]:
    """The right sides of the local values without a written type that the code names."""
    names = {*re.findall(r"[\w$]+", word(code))}
    for block in ancestors(code):
        for statement in _statements(block):
            is_earlier = statement.type in VALUES and statement.end_byte <= code.start_byte
            if is_earlier and not _has_written_type(statement):
                body = defining_expression(statement)
                yield from [body] if body and names & {*_bound_names(statement)} else []


def region_around(node: Node) -> Region | None:
    """For a node in the header of a definition, that of its body. None if it has no body."""
    for inner, parent in zip([node, *ancestors(node)], ancestors(node), strict=False):
        if inner.type not in (*DEFINITIONS, *_CASES, "case_clause") and _is_typed_alone(inner):
            return Region([inner])
        if parent.type not in DEFINITIONS:
            continue
        if (body := defining_expression(parent)) is None:
            return None
        siblings = _statements(parent.parent) if parent.parent else []
        if parent not in siblings:
            return Region([body])
        statements = _with_dependents(parent, siblings)
        has_result = statements[-1] == siblings[-1] and siblings[-1].type not in DEFINITIONS
        if not has_result or _is_typed_alone(siblings[-1]):
            return Region(statements, has_result)
    return None
