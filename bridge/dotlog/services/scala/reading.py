"""Reads the signatures of a Scala file into plain dictionaries, which a cache can hold.

Each has a `kind`, a `name`, a `line`, a `column` and `at`, its offset in bytes. As they apply it
has `flags`, `parameters` for types, `lists` of values, `type`, `lower`, `upper`, `parents`, `self`
and `members`.
"""

from __future__ import annotations

import marshal
import os
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

from dotlog.services.scala.repairing import PLACEHOLDER, repaired
from dotlog.services.scala.type_trees import (
    ANY_TREE,
    NOTHING_TREE,
    Tree,
    TypeReader,
    name_of,
    parser,
    parts_of,
    standard,
    text_of,
)
from dotlog_engine.sources import cached, fingerprint, folder_stamp

if TYPE_CHECKING:
    from tree_sitter import Node

Declaration: TypeAlias = dict[str, Any]

_PRELUDE_MARKS = ("inferred", "referenceIn3")
# What a cache holds is passed over once this package has changed.
LAYOUT = folder_stamp(os.path.dirname(__file__))
_TEMPLATES = {"class_definition": "class", "trait_definition": "trait"}
_TEMPLATES |= {"object_definition": "object", "enum_definition": "class"}
_SKIPPED = {
    "given_definition": "an implicit",
    "extension_definition": "an extension method",
    "export_declaration": "an export",
}
_FLAGS = {"case", "abstract", "implicit", "using", "opaque", "val", "var", "private", "protected"}
_VARIANCES = {"covariant_type_parameter": "+", "contravariant_type_parameter": "-"}
_PASSING = {"lazy_parameter_type": "=> {}", "repeated_parameter_type": "{}*"}


def parsed(content: str) -> tuple[Node, bytes, bytes]:
    """The tree, the source, and the source without the declarations that have syntax errors."""
    lines = content.replace("\r\n", " \n").replace("\r", "\n").replace("\u00a0", " ")
    source = mended = lines.encode(errors="replace")
    if (root := parser().parse(source).root_node).has_error:
        other = parser().parse(mended := repaired(source)).root_node
        root = root if mended == source else other
    return root, source, mended


def read_declarations(content: str) -> list[Declaration]:
    def read() -> bytes:
        return marshal.dumps(Reader().members(parsed(content)[0]))

    return list(marshal.loads(cached(f"{fingerprint(LAYOUT, content)}.scala", read)))


def declaration(kind: str, name: str, node: Node, **more: Any) -> Declaration:
    row, column = node.start_point
    place = {"line": row + 1, "column": column + 1, "at": node.start_byte}
    return {"kind": kind, "name": name, **place, **more}


def _flags(node: Node) -> list[str]:
    words = []
    for child in node.children:
        if child.type == "modifiers":
            words += (
                re.sub(r"\[(?!this])", " qualified [", text_of(child)).replace("[", " ").split()
            )
        elif child.type == "annotation":
            words += [mark for mark in _PRELUDE_MARKS if text_of(child) == f"@{mark}"]
        elif not child.is_named or child.type == "opaque_modifier":
            words.append(text_of(child))
    return [word for word in words if word in _FLAGS or word in (*_PRELUDE_MARKS, "qualified")]


class Reader:
    def __init__(self) -> None:
        self.types = TypeReader(self.members)

    def members(self, node: Node) -> list[Declaration]:
        found: list[Declaration] = []
        into = found
        for part in parts_of(node):
            into += self._declarations(part)
            # A package clause without a body holds the rest of the file.
            if part.type == "package_clause" and not part.child_by_field_name("body"):
                into = into[-1]["members"]
        return found

    def _declarations(self, node: Node) -> Iterator[Declaration]:
        kind, name = node.type, node.child_by_field_name("name")
        if kind == "ERROR":
            yield declaration("skip", "", node, what="a syntax error")
            yield from self.members(node)
        elif kind in _SKIPPED:
            yield declaration("skip", name_of(name) if name else "", node, what=_SKIPPED[kind])
        elif kind == "import_declaration":
            yield from self._imports(node)
        elif kind.startswith(("val_de", "var_de")):
            yield from self._values(node)
        elif name is None:
            yield from self._nested(node)
        elif kind in ("package_clause", "package_object"):
            body = node.child_by_field_name("body")
            words = [name_of(part) for part in parts_of(name) or [name]]
            yield declaration(
                "package", "", node, words=words, members=self.members(body) if body else []
            )
        elif kind in _TEMPLATES:
            yield from self._template(node, name)
        elif kind == "type_definition":
            yield self._signed("type", name, node) | self._bounds(node.children)
        elif kind.startswith("function_de") and name.text != b"this":
            yield self._method(node, name)

    def _imports(self, node: Node) -> Iterator[Declaration]:
        groups: list[list[Node]] = [[]]
        for child in node.children[1:]:
            if child.type == ",":
                groups.append([])
            elif child.is_named and not child.type.endswith("comment"):
                groups[-1].append(child)
        for *words, last in filter(None, groups):
            names: dict[str, str] = {}
            for one in parts_of(last) if last.type == "namespace_selectors" else [last]:
                old, *new = parts_of(one) if one.type.endswith("renamed_identifier") else [one]
                if one.type == "namespace_wildcard":
                    names |= {"_": "_"} if one.text != b"given" else {}
                else:
                    names[name_of(old)] = name_of(new[0] if new else old)
            yield declaration(
                "import", "", node, words=[name_of(word) for word in words], names=names
            )

    def _signed(self, kind: str, name: Node, node: Node) -> Declaration:
        made = declaration(kind, name_of(name), name, flags=_flags(node))
        after = node.next_named_sibling
        if after and after.type == "ERROR" and after.start_point[0] == node.start_point[0]:
            made["flags"] += ["broken"] * (after.start_byte <= node.end_byte + 1)
        for part in parts_of(node):
            if part.type == "type_parameters":
                made["parameters"] = self._type_parameters(part)
            elif part.type in ("parameters", "class_parameters"):
                made.setdefault("lists", []).append(values := self._values_of(part))
                for word in {"implicit", "using"} & {*_flags(part)}:
                    made["flags"].append("needs implicits")
                    for first in values[:1]:
                        first["opening"] = f"{word} "
            elif part.type == "ERROR":
                made["flags"].append("broken")
            elif part.type == "access_modifier":
                made["flags"].append("hidden constructor")
        if declared := node.child_by_field_name("return_type") or node.child_by_field_name("type"):
            made["type"] = self.types.tree(declared)
        return made

    def _bounds(self, nodes: list[Node]) -> Declaration:
        bounds: Declaration = {}
        for node in nodes:
            if node.type in ("lower_bound", "upper_bound"):
                bounds[node.type[:5]] = self.types.tree(parts_of(node)[0])
            elif node.type in ("context_bound", "view_bound"):
                bounds["flags"] = ["needs implicits"]
        return bounds

    def _type_parameters(self, node: Node) -> list[Declaration]:
        groups: list[tuple[str, list[Node]]] = []
        for part in parts_of(node):
            if part.type in _VARIANCES:
                groups.append((_VARIANCES[part.type], parts_of(part)))
            elif part.type in ("identifier", "wildcard", "operator_identifier"):
                groups.append(("", [part]))
            elif groups:
                groups[-1][1].append(part)
        return [
            declaration("parameter", name_of(parts[0]), parts[0], variance=variance)
            | {"higher": any(part.type == "type_parameters" for part in parts)}
            | self._bounds(parts)
            for variance, parts in groups
            if parts
        ]

    def _values_of(self, node: Node) -> list[Declaration]:
        named = [(part, part.child_by_field_name("name")) for part in parts_of(node)]
        nameless = node.children_by_field_name("type")
        return [self._parameter(name, part) for part, name in named if name] + [
            declaration("val", "", part, type=self.types.tree(part), flags=[]) for part in nameless
        ]

    def _parameter(self, name: Node, node: Node) -> Declaration:
        """A repeated one is a sequence to its owner, and an `element` to a caller."""
        made, declared = self._signed("val", name, node), node.child_by_field_name("type")
        if declared and declared.type in _PASSING:
            made["passing"] = _PASSING[declared.type]
        if declared and declared.type == "repeated_parameter_type":
            made |= {"element": made["type"], "type": standard("Seq", [made["type"]])}
        return made

    def _values(self, node: Node) -> Iterator[Declaration]:
        pattern = node.child_by_field_name("pattern")
        names = node.children_by_field_name("name") or ([pattern] if pattern else [])
        if pattern and pattern.type == "identifiers":
            names = parts_of(pattern)
        value = node.child_by_field_name("value")
        for name in names:
            if name_of(name) == PLACEHOLDER and value and value.text == b"0":
                yield declaration("skip", "", node, what="a syntax error")
            elif name.type in ("identifier", "operator_identifier"):
                made = self._signed(node.type[:3], name, node) | {"concrete": value is not None}
                yield self._with_body(made, value if name is names[0] else None)
            elif name.is_named:
                yield from self._bound_names(name)

    def _method(self, node: Node, name: Node) -> Declaration:
        made, body = self._signed("def", name, node), node.child_by_field_name("body")
        if "type" not in made and not any(child.type == "=" for child in node.children):
            made["type"] = standard("Unit")
        return self._with_body(made | {"concrete": body is not None}, body)

    def _template(self, node: Node, name: Node) -> Iterator[Declaration]:
        made = self._signed(_TEMPLATES[node.type], name, node)
        made["parents"] = self._parents(node)
        body = node.child_by_field_name("body")
        made["members"] = self.members(body) if body else []
        for part in parts_of(body) if body else ():
            if part.type == "self_type" and (words := parts_of(part)):
                made["alias"] = name_of(words[0])
                made |= {"self": self.types.tree(words[1])} if words[1:] else {}
        if "case" in made["flags"]:
            made["parents"] += [standard("Product"), standard("Serializable")]
        yield made
        if node.type == "enum_definition" and body:
            made["flags"].append("abstract")
            made["parents"] += [standard("Product"), standard("Serializable")]
            made["members"].insert(
                0, declaration("import", "", name, words=[made["name"]], names={"_": "_"})
            )
            groups = [part for part in parts_of(body) if part.type == "enum_case_definitions"]
            cases = [self._case(one, made) for group in groups for one in parts_of(group)]
            yield declaration(
                "object", made["name"], name, members=[case for case in cases if case]
            )

    def _parents(self, node: Node) -> list[Tree]:
        clause = node.child_by_field_name("extend")
        parts = [part for part in parts_of(clause) if part.type != "arguments"] if clause else []
        trees = [self.types.tree(part) for part in parts]
        return [one for tree in trees for one in (tree[1] if tree[0] == "with" else [tree])]

    def _case(self, node: Node, enum: Declaration) -> Declaration | None:
        if (name := node.child_by_field_name("name")) is None:
            return None
        made = self._signed("object" if node.type == "simple_enum_case" else "class", name, node)
        made["flags"].append("case")
        parameters, parents = enum.get("parameters", []), self._parents(node)
        if made["kind"] == "class":
            # With a parent of its own, it takes the enum's parameters only if it names one.
            words = set(re.findall(r"\w+", text_of(node)))
            if not parents or any(one["name"] in words for one in parameters):
                made.setdefault("parameters", parameters)
            arguments = [("name", (one["name"],)) for one in parameters]
        else:
            arguments = [ANY_TREE if one["variance"] == "-" else NOTHING_TREE for one in parameters]
        named = ("name", (enum["name"],))
        return made | {"parents": parents or [("apply", named, arguments) if arguments else named]}

    def _with_body(self, made: Declaration, body: Node | None) -> Declaration:
        return made

    def _nested(self, node: Node, expected: Tree | None = None) -> Iterator[Declaration]:
        """An expression has no signatures. holes.py reads what else it has."""
        return iter(())

    def _bound_names(self, pattern: Node) -> Iterator[Declaration]:
        """Their types are not read, but they hide other names."""
        if pattern.type == "identifier" and not text_of(pattern)[:1].isupper():
            yield declaration("val", name_of(pattern), pattern)
        for part in parts_of(pattern):
            yield from self._bound_names(part)
