"""The declarations of a source file."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from dotlog.core.input.limits import MAX_NESTING
from dotlog.languages.scala.source.cursor import Unreadable
from dotlog.languages.scala.source.grammar import parsed
from dotlog.languages.scala.source.headers import HeaderParser, with_companions
from dotlog.languages.scala.source.repairing import (
    PLACEHOLDER,
    lost_declarations,
    repaired,
    with_semicolons,
)
from dotlog.languages.scala.source.tokens import masked
from dotlog.languages.scala.trees import Apply, Gap, Name, ParameterList, Record, Standard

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

    def root(self) -> Node:
        if (at := _nests_too_deep(self.code)) is not None:
            raise Unreadable(f"this nests deeper than the limit of {MAX_NESTING:,}", at)
        root = parsed(source := self._for_the_grammar().encode(errors="replace"))
        if root.has_error and (ended := with_semicolons(source)) != source:
            root = parsed(source := ended)
        return parsed(repaired(source, self.check)) if root.has_error else root

    def file(self) -> Record:
        members = self.statements(self.root().named_children)
        return Record("package", end=len(self.text), members=members)

    def byte(self, offset: int) -> int:
        return len(self.code[:offset].encode(errors="replace")) if self._wide_ends else offset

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

    def placed(self, record: Record, node: Node) -> Record:
        record.at, record.end = self.offset(node.start_byte), self.offset(node.end_byte)
        record.line = self.line(record.at)
        return record

    def line(self, at: int) -> int:
        return bisect_right(self._line_starts, at)

    def parser(self, node: Node, before: Node | None = None) -> HeaderParser:
        end = self.offset(before.start_byte if before else node.end_byte)
        return HeaderParser(self.code, self.text, self.offset(node.start_byte), end)

    def skip(self, at: int, *flags: str) -> Record:
        """Stands where a syntax error is."""
        return Record("skip", "", flags, at=at, line=self.line(at))

    def dropped(self, node: Node, at: int | None = None) -> Record:
        """A skip in place of declarations, with the names that they may have had."""
        start = self.offset(node.start_byte)
        names, has_implicits = lost_declarations(self.code, start, self.offset(node.end_byte))
        skip = self.skip(start if at is None else at, *(["implicit"] if has_implicits else []))
        return replace(skip, selectors=names)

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
                records.append(self.dropped(node, error.at))
        return with_companions(records)

    def _package(self, node: Node, inner: list[Node], to_the_end: bool) -> Record:
        name = node.child_by_field_name("name")
        written = re.sub(r"[\s`]", "", (name.text or b"").decode()) if name else ""
        record = self.placed(Record("package", written, members=self.statements(inner)), node)
        return replace(record, end=len(self.text)) if to_the_end else record

    def _statement(self, node: Node, enum: Record | None) -> list[Record]:
        if node.type == "ERROR":
            kept = [child for child in node.named_children if child.type in DEFINITIONS]
            # What the parser saved from inside an open bracket belongs to something unknown.
            kept = [child for child in kept if child.start_point[1] <= node.start_point[1]]
            return [self.dropped(node), *self.statements(kept)]
        if node.type == "enum_case_definitions" and enum:
            cases = self.parser(node).template(enum)
            enum.cases = *enum.cases, *[replace(case, line=self.line(case.at)) for case in cases]
            return self.unread(node, None)
        return self.definition(node) if node.type in DEFINITIONS else self.inside(node)

    def definition(self, node: Node) -> list[Record]:
        if node.type in ("import_declaration", "export_declaration"):
            return [
                replace(clause, line=self.line(clause.at)) for clause in self.parser(node).imports()
            ]
        if node.type == "extension_definition":
            return list(self._extension(node))
        if node.type in _MEMBERS:
            return self._member(node)
        body = next(
            (child for child in node.named_children if child.type in _TEMPLATE_BODIES), None
        )
        header = self.parser(node, body)
        if node.type == "given_definition":
            return self._given(node, self.placed(header.given(body is not None), node), body)
        record = self.fill_template(self.placed(header.template()[0], node), body)
        record.members = members = [*record.members, *self.unread(node, body)]
        if any(child.has_error for child in node.children if child != body):
            record.parents = *record.parents, Gap(SYNTAX_ERROR)
            members.append(self.skip(header.done))
        if node.type == "package_object":
            inner = replace(record, name="package")
            return [self.placed(Record("package", record.name, members=[inner]), node)]
        return [record]

    def fill_template(self, record: Record, body: Node | None) -> Record:
        nodes = body.named_children if body else []
        if nodes and nodes[0].type == "self_type":
            header = self.parser(nodes.pop(0))
            record.self_name = header.take().text
            record.self_type = header.infix_type() if header.accept(":") else None
        is_enum = "enum" in record.flags
        record.members = members = self.statements(nodes, record if is_enum else None)
        if is_enum:
            selectors = [(case.name, case.name) for case in record.cases if "case" in case.flags]
            members.append(Record("import", path=Name(record.name, False), selectors=selectors))
        return record

    def _given(self, node: Node, record: Record, body: Node | None) -> list[Record]:
        if body is None:
            value = node.child_by_field_name("body")
            record.body = self.offset(value.start_byte) if value else None
            return [replace(record, members=self.body(value, record), parents=())]
        if record.kind == "object":
            return [self.fill_template(record, body)]
        # With parameters it is a class, and a method of the same name that makes it.
        made = self.fill_template(replace(record, kind="class", type=None, flags=("given",)), body)
        name, arguments = (
            Name(record.name),
            [Name(parameter.name) for parameter in record.parameters],
        )
        return [
            made,
            replace(record, type=Apply(name, arguments) if arguments else name, parents=()),
        ]

    def _member(self, node: Node) -> list[Record]:
        body = node.child_by_field_name("value" if node.type in VALUES else "body")
        pattern, at = node.child_by_field_name("pattern"), self.offset(node.start_byte)
        if pattern and pattern.type not in ("identifier", "identifiers", "operator_identifier"):
            values = self.pattern_values(pattern, at)
            if "implicit" in self.parser(node, body).modifiers():
                for value in values:
                    value.flags += ("implicit",)
            return values + (self.inside(body) if body else [])
        if pattern and pattern.text == PLACEHOLDER.encode():
            return [self.placed(self.dropped(node), node)]
        header = self.parser(node, body)
        records = [self.placed(member, node) for member in header.member(header.modifiers())]
        first = records[0]
        if first.kind == "def" and not first.type and not header.sees("="):
            first.type = Standard("scala.Unit")
        for record in records:
            record.flags += ("abstract",) if body is None and record.kind != "type" else ()
            record.flags += ("broken",) if node.has_error else ()
        first.body = self.offset(body.start_byte) if body else None
        first.members = self.body(body, first) + self.unread(node, body)
        # An error inside a body hides no member.
        return [*records, self.skip(at, "inner")] if node.has_error else records

    def pattern_values(self, pattern: Node, at: int) -> list[Record]:
        start, end = self.offset(pattern.start_byte), self.offset(pattern.end_byte)
        names = re.compile(r"(?<![\w.])(?!_\b)[a-z_]\w*(?![\w.(])").finditer(self.code, start, end)
        return [
            Record("val", name[0], ("bound",), at=name.start(), line=self.line(at))
            for name in names
        ]

    def _extension(self, node: Node) -> Iterator[Record]:
        bodies = [child for child in node.named_children if "parameters" not in child.type]
        header = self.parser(node, bodies[0] if bodies else None)
        header.take()
        shared = header.signature(Record("def"))
        for method in self.statements(bodies):
            if method.kind == "def":
                method.flags += ("extension", f"leading {len(shared.parameters)}")
                method.parameters = *shared.parameters, *method.parameters
                method.lists = _extension_lists(method.name, shared.lists, method.lists)
            yield method

    def body(self, node: Node | None, owner: Record) -> list[Record]:
        """What the right side of a definition declares."""
        return []

    def inside(self, node: Node) -> list[Record]:
        """What an expression declares."""
        return []

    def unread(self, node: Node, body: Node | None) -> list[Record]:
        """What a definition holds besides its signature and its body."""
        return []


def _extension_lists(
    name: str, shared: Sequence[ParameterList], declared: Sequence[ParameterList]
) -> list[ParameterList]:
    """A right-associative operator takes its right operand before the extended value."""
    receiver = next((n for n, (passing, _) in enumerate(shared) if passing == "plain"), None)
    is_operator = name.endswith(":") and declared and declared[0][0] == "plain"
    if receiver is None or not is_operator:
        return [*shared, *declared]
    return [*shared[:receiver], declared[0], *shared[receiver:], *declared[1:]]
