"""The declarations of a source file."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from dotlog.core.input.limits import MAX_NESTING
from dotlog.languages.scala.declarations import Record, standard
from dotlog.languages.scala.source.cursor import Unreadable
from dotlog.languages.scala.source.grammar import parsed
from dotlog.languages.scala.source.headers import HeaderParser, with_companions
from dotlog.languages.scala.source.repairing import PLACEHOLDER, repaired
from dotlog.languages.scala.source.tokens import masked

if TYPE_CHECKING:
    from tree_sitter import Node

SYNTAX_ERROR = "a syntax error"
TEMPLATES = ("class_definition", "trait_definition", "object_definition", "enum_definition")
VALUES = ("val_definition", "var_definition", "val_declaration", "var_declaration")
_MEMBERS = (*VALUES, "function_definition", "function_declaration", "type_definition")
DEFINITIONS = frozenset(
    [*TEMPLATES, *_MEMBERS, "package_object", "given_definition", "extension_definition"]
    + ["import_declaration", "export_declaration"]
)
_TEMPLATE_BODIES = ("template_body", "with_template_body", "enum_body")


def _nests_too_deep(code: str) -> int | None:
    depth = 0
    for found in re.finditer(r"[][(){}]", code) if len(code) > MAX_NESTING else ():
        depth = depth + 1 if found[0] in "([{" else max(depth - 1, 0)
        if depth > MAX_NESTING:
            return found.start()
    return None


class Outline:
    """Reads signatures alone. bodies.py has the reader that also enters the code."""

    def __init__(self, text: str, check: Callable[[], None]) -> None:
        self.text, self.code, self.check = text, masked(text), check
        self._line_starts = [0, *[found.end() for found in re.finditer(r"\r\n?|\n", text)]]
        self._wide_ends: list[int] = []
        self._surplus = [0]
        for found in re.finditer(r"[^\x00-\x7f]", self.code):
            self._surplus.append(self._surplus[-1] + len(found[0].encode(errors="replace")) - 1)
            self._wide_ends.append(found.end() + self._surplus[-1])

    def file(self) -> Record:
        whole = {"kind": "package", "name": "", "at": 0, "end": len(self.text)}
        if (at := _nests_too_deep(self.code)) is not None:
            raise Unreadable(f"this nests deeper than the limit of {MAX_NESTING:,}", at)
        root = parsed(source := self._for_the_grammar().encode(errors="replace"))
        if root.has_error:
            root = parsed(repaired(source, self.check))
        return whole | {"members": self.statements(root.named_children)}

    def _for_the_grammar(self) -> str:
        """A comment before a definition poses as an annotation, or the line would seem indented."""
        pieces, done = [], 0
        for found in re.finditer(r"(?m)^[ \t]*(/\*[^\n]*?\*/)(?= +[a-z])", self.text):
            start, end = found.span(1)
            if (
                not self.code[start:end].strip()
                and self.code[end : end + 200].split("\n")[0].strip()
            ):
                pieces += [self.code[done:start], "@".ljust(end - start, "a")]
                done = end
        return "".join([*pieces, self.code[done:]])

    def offset(self, byte: int) -> int:
        return byte - self._surplus[bisect_right(self._wide_ends, byte)]

    def span(self, node: Node) -> Record:
        at = self.offset(node.start_byte)
        return {"at": at, "end": self.offset(node.end_byte), "line": self.line(at)}

    def line(self, at: int) -> int:
        return bisect_right(self._line_starts, at)

    def parser(self, node: Node, before: Node | None = None) -> HeaderParser:
        end = self.offset(before.start_byte if before else node.end_byte)
        return HeaderParser(self.code, self.text, self.offset(node.start_byte), end)

    def skip(self, what: str, at: int) -> Record:
        line = self.line(at)
        column = at - self._line_starts[line - 1] + 1
        return {"kind": "skip", "name": "", "what": what, "at": at, "line": line, "column": column}

    def statements(self, nodes: list[Node], enum: Record | None = None) -> list[Record]:
        records: list[Record] = []
        for position, node in enumerate(nodes):
            self.check()
            if node.type == "package_clause":
                body = node.child_by_field_name("body")
                inner = body.named_children if body else nodes[position + 1 :]
                records.append(self._package(node, inner, body is None))
                if body is None:
                    break
                continue
            try:
                records += self._statement(node, enum)
            except Unreadable as error:
                records.append(self.skip(SYNTAX_ERROR, error.at))
        return with_companions(records)

    def _package(self, node: Node, inner: list[Node], to_the_end: bool) -> Record:
        name = node.child_by_field_name("name")
        written = re.sub(r"[\s`]", "", (name.text or b"").decode()) if name else ""
        span = self.span(node) | ({"end": len(self.text)} if to_the_end else {})
        return {"kind": "package", "name": written, **span, "members": self.statements(inner)}

    def _statement(self, node: Node, enum: Record | None) -> list[Record]:
        if node.type == "ERROR":
            kept = [one for one in node.named_children if one.type in DEFINITIONS]
            # What the parser saved from inside an open bracket belongs to something unknown.
            kept = [one for one in kept if one.start_point[1] <= node.start_point[1]]
            return [self.skip(SYNTAX_ERROR, self.offset(node.start_byte)), *self.statements(kept)]
        if node.type == "enum_case_definitions" and enum:
            cases = self.parser(node).template(enum)
            enum["cases"] += [one | {"line": self.line(one["at"])} for one in cases]
            return []
        return self.definition(node) if node.type in DEFINITIONS else self.inside(node)

    def definition(self, node: Node) -> list[Record]:
        span = self.span(node)
        if node.type in ("import_declaration", "export_declaration"):
            return [span | one for one in self.parser(node).imports()]
        if node.type == "extension_definition":
            return list(self._extension(node))
        if node.type in _MEMBERS:
            return self._member(node, span)
        body = next((one for one in node.named_children if one.type in _TEMPLATE_BODIES), None)
        header = self.parser(node, body)
        if node.type == "given_definition":
            return [self._given(node, header.given(body is not None) | span, body)]
        record = header.template()[0] | span
        self.fill_template(record, body)
        record["members"] += self.unread(node, body)
        if any(one.has_error for one in node.children if one != body):
            record["parents"].append(("gap", SYNTAX_ERROR))
            record["members"].append(self.skip(SYNTAX_ERROR, header.done))
        if node.type == "package_object":
            inner = record | {"name": "package"}
            return [{"kind": "package", "name": record["name"], **span, "members": [inner]}]
        return [record]

    def fill_template(self, record: Record, body: Node | None) -> None:
        nodes = body.named_children if body else []
        if nodes and nodes[0].type == "self_type":
            header = self.parser(nodes.pop(0))
            record["alias"] = header.take().text
            record["self"] = header.infix_type() if header.accept(":") else None
        is_enum = "enum" in record["flags"]
        record |= {"cases": []} if is_enum else {}
        record["members"] = self.statements(nodes, record if is_enum else None)
        if is_enum:
            selectors = [(one["name"], one["name"]) for one in record["cases"]]
            path = ("term", record["name"], -1)
            record["members"].append(
                {"kind": "import", "name": "", "path": path, "selectors": selectors}
            )

    def _given(self, node: Node, record: Record, body: Node | None) -> Record:
        if body is None:
            value = node.child_by_field_name("body")
            record["body"] = value and self.offset(value.start_byte)
            return record | {"members": self.body(value, record)}
        if record["kind"] == "object":
            self.fill_template(record, body)
            return record
        instance = {"kind": "class", "name": "", "flags": [], "parents": record.pop("parents")}
        self.fill_template(instance, body)
        # Its own members refine the type that it is declared with.
        if any(one["kind"] == "type" for one in instance["members"]):
            record["type"] = ("and", record["type"], ("gap", "the members of a given"))
        return record | {"members": [instance | self.span(body)]}

    def _member(self, node: Node, span: Record) -> list[Record]:
        body = node.child_by_field_name("value" if node.type in VALUES else "body")
        pattern = node.child_by_field_name("pattern")
        if pattern and pattern.type not in ("identifier", "identifiers", "operator_identifier"):
            return self.pattern_values(pattern, body, span)
        if pattern and pattern.text == PLACEHOLDER.encode():
            return [self.skip(SYNTAX_ERROR, span["at"]) | {"end": span["end"]}]
        header = self.parser(node, body)
        records = [one | span for one in header.member(header.modifiers())]
        first = records[0]
        if first["kind"] == "def" and "type" not in first and not header.sees("="):
            first["type"] = standard("scala.Unit")
        if body is None and first["kind"] != "type":
            first["flags"].append("abstract")
        first["body"] = body and self.offset(body.start_byte)
        if node.has_error:
            first["flags"].append("broken")
        first["members"] = self.body(body, first) + self.unread(node, body)
        # An error inside a body hides no member.
        error = self.skip(SYNTAX_ERROR, span["at"]) | {"flags": ["inner"]}
        return [*records, error] if node.has_error else records

    def pattern_values(self, pattern: Node, body: Node | None, span: Record) -> list[Record]:
        names = re.findall(r"(?<![\w.])([a-z_]\w*)(?![\w.(])", (pattern.text or b"").decode())
        values = [{"kind": "val", "name": name, **span, "end": span["at"]} for name in names]
        return values + (self.inside(body) if body else [])

    def _extension(self, node: Node) -> Iterator[Record]:
        bodies = [one for one in node.named_children if "parameters" not in one.type]
        header = self.parser(node, bodies[0] if bodies else None)
        header.take()
        shared = header.signature()
        for one in self.statements(bodies):
            if one["kind"] == "def":
                one["flags"].append("extension")
                one |= {key: shared[key] + one[key] for key in ("parameters", "lists")}
            yield one

    def body(self, node: Node | None, owner: Record) -> list[Record]:
        """What the right side of a definition declares."""
        return []

    def inside(self, node: Node) -> list[Record]:
        """What an expression declares."""
        return []

    def unread(self, node: Node, body: Node | None) -> list[Record]:
        """What a definition holds besides its signature and its body."""
        return []
