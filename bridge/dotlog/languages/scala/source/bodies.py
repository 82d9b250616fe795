"""Reads the scopes inside code: blocks, functions, cases and holes. Only the file that a place or
a hole is in needs them."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from dotlog.languages.scala import trees
from dotlog.languages.scala.source.cursor import Unreadable
from dotlog.languages.scala.source.headers import HeaderParser
from dotlog.languages.scala.source.outline import DEFINITIONS, Outline
from dotlog.languages.scala.trees import Apply, Extractor, Name, Position, Record, Tree

if TYPE_CHECKING:
    from tree_sitter import Node

HOLE = "???"
INFERRED = trees.Gap("an inferred type")
_QUOTED = trees.Gap("a type that a quoted pattern binds")
BLOCKS = ("block", "indented_block")
_NAMES = ("identifier", "operator_identifier")
_PATHS = (*_NAMES, "field_expression", "stable_identifier")
_OPERATIONS = ("ascription_expression", "infix_expression", "field_expression", "prefix_expression")
_SPLICED_PATTERN = re.compile(r"\$(?:\$|\w+|\{[^}]*\})")
_VARIABLE = re.compile(r"(?<![\w.])[a-z]\w*")
_STRING = trees.Standard("java.lang.String")


def _word(node: Node) -> str:
    return (node.text or b"").decode().strip("`")


def lambda_parameters(node: Node) -> tuple[list[Node], list[Node]]:
    """The nodes before its arrow, and each parameter among them."""
    given = node.children_by_field_name("parameters") + node.children_by_field_name("lambda_start")
    nodes = [part.named_children if part.type == "bindings" else [part] for part in given]
    kinds = ("binding", "identifier", "wildcard")
    return given, [parameter for group in nodes for parameter in group if parameter.type in kinds]


def case_clauses(node: Node) -> list[Node]:
    """`catch case e => ...` is a clause itself."""
    if node.child_by_field_name("pattern"):
        return [node]
    return [child for child in node.named_children if child.type == "case_clause"]


def _at(form: str, *parts: Tree | int | None) -> Position:
    return Position(form, parts)


class _Bindings:
    """What the patterns of one scope declare, and what they test."""

    def __init__(self) -> None:
        self.members: list[Record] = []
        self.matches: list[tuple[Tree, Tree]] = []

    def bind(self, name: str, position: Tree, at: int, *flags: str) -> None:
        self.members.append(Record("val", name, ("bound", *flags), position, at=at))

    def with_variables(self, tested: Tree, at: int) -> Tree:
        """A wildcard of a pattern is a type variable too: both sides of `Refl[?]` are the same."""
        names = [name for name in trees.type_names(tested) if name[0].islower()]
        self.members += [Record("parameter", name, ("pattern",), at=at) for name in names]
        if not isinstance(tested, Apply):
            return tested
        arguments = list(tested.arguments)
        for number, argument in enumerate(arguments):
            if isinstance(argument, trees.Wild):
                arguments[number] = Name(name := f"?${at}{number}", at=at)
                self.members.append(
                    Record("parameter", name, ("nameless",), None, *argument[:2], at=at)
                )
        return Apply(tested.head, arguments)


class Bodies(Outline):
    def body(self, node: Node | None, owner: Record) -> list[Record]:
        return self.inside(node, owner.type) if node else []

    def unread(self, node: Node, body: Node | None) -> list[Record]:
        found = [
            record for part in node.named_children if part != body for record in self.inside(part)
        ]
        return [
            replace(record, flags=("unread",))
            for record in found
            if not record.name and record.kind != "skip"
        ]

    def pattern_values(self, pattern: Node, at: int) -> list[Record]:
        self._pattern(pattern, INFERRED, bindings := _Bindings())
        values = [member for member in bindings.members if member.kind == "val"]
        return [
            replace(
                value, type=value.type if value.type is _STRING else INFERRED, line=self.line(at)
            )
            for value in values
        ]

    def inside(self, node: Node, outer: Tree | None = None) -> list[Record]:
        """`outer` is the position of the node, or the type that is written for it."""
        if node.type in ("refinement", "structural_type"):
            # Its declarations belong to a type, and to no scope of the code.
            return []
        self.check()
        kind, parts, field = node.type, node.named_children, node.child_by_field_name
        if kind in _NAMES:
            return [self._hole(node, outer)] if _word(node) == HOLE else []
        if kind in DEFINITIONS:
            return self.statements([node])
        if kind in BLOCKS:
            return [self._block(node, parts, outer)]
        if kind == "parenthesized_expression" and len(parts) == 1:
            return self.inside(parts[0], outer)
        if kind == "ascription_expression":
            return self.inside(parts[0], self.ascribed(node))
        if kind == "lambda_expression" or node.child_by_field_name("lambda_start"):
            return [self._lambda(node, outer)]
        if kind == "match_expression" and (cases := field("body")) and parts[0] != cases:
            subject = field("value") or parts[0]
            return self.inside(subject) + self._cases(cases, subject, outer)
        if kind in ("case_block", "indented_cases") or (
            kind == "catch_clause" and field("pattern")
        ):
            return self._cases(node, None, outer)
        if kind == "for_expression":
            return [self._for(node)]
        if kind == "instance_expression" and parts and parts[-1].type == "template_body":
            parents = self._parents(node, parts[-1]) or [outer or INFERRED]
            anonymous = self.placed(Record("class", parents=parents), parts[-1])
            self.fill_template(anonymous, parts[-1])
            return [replace(anonymous, members=[*anonymous.members, *self.unread(node, parts[-1])])]
        if kind == "call_expression" and (called := field("function")):
            given = enumerate(self._arguments(node))
            inner = [self.inside(argument, self._argument(node, outer, n)) for n, argument in given]
            return self.inside(called) + [record for records in inner for record in records]
        mixed = []
        if kind == "instance_expression" and len(parents := self._parents(node, None)) > 1:
            at = self.offset(node.start_byte)
            mixed = [Record("class", parents=parents, at=at, end=at, line=self.line(at))]
        positions = self._positions(node, outer)
        return mixed + [
            record for part in parts for record in self.inside(part, positions.get(part))
        ]

    def _positions(self, node: Node, outer: Tree | None) -> dict[Node | None, Tree]:
        field = node.child_by_field_name
        if node.type == "if_expression":
            branch = _at("branch" if field("alternative") else "only_branch", outer)
            branches = dict.fromkeys([field("consequence"), field("alternative")], branch)
            return {**branches, field("condition"): _at("condition")}
        parts = node.named_children if node.type == "tuple_expression" else []
        return {
            component: _at("component", outer, len(parts), n) for n, component in enumerate(parts)
        }

    def _arguments(self, call: Node) -> list[Node]:
        given = call.child_by_field_name("arguments")
        return [] if not given else given.named_children if given.type == "arguments" else [given]

    def _argument(self, call: Node, outer: Tree | None, number: int) -> Tree | None:
        lists: list[Tree] = []
        callee: Node | None = call
        while callee is not None and callee.type == "call_expression":
            lists.insert(0, _at("list", *map(self._value, self._arguments(callee))))
            callee = callee.child_by_field_name("function")
        path = self._path(callee)
        return path and _at("argument", path, _at("list", *lists), outer, number)

    def _hole(self, node: Node, outer: Tree | None) -> Record:
        around = node.parent.type if node.parent else ""
        flags = ("operand",) if around in _OPERATIONS else ("broken",) if around == "ERROR" else ()
        return self.placed(Record("hole", "", flags, outer), node)

    def _block(self, node: Node, parts: list[Node], outer: Tree | None) -> Record:
        has_result = bool(parts) and parts[-1].type not in DEFINITIONS
        members = self.statements(parts[:-1] if has_result else parts)
        members += self.inside(parts[-1], outer) if has_result else []
        return self.placed(Record("block", members=members), node)

    def written(self, node: Node | None) -> Tree | None:
        try:
            return self.parser(node).parameter_type() if node else None
        except Unreadable:
            return None

    def ascribed(self, ascription: Node) -> Tree | None:
        """The grammar gives the `A => B` of `e: A => B` as two nodes."""
        start = self.offset(ascription.named_children[1].start_byte)
        parser = HeaderParser(self.code, self.text, start, self.offset(ascription.end_byte))
        try:
            return parser.parameter_type()
        except Unreadable:
            return None

    def _path(self, node: Node | None) -> Tree | None:
        if node is None or (node.type not in _PATHS and "type_identifier" not in node.type):
            return None
        try:
            path = (parser := self.parser(node)).path()
        except Unreadable:
            return None
        return path if parser.token.kind == "end" and _word(node) != HOLE else None

    def _value(self, node: Node | None) -> Tree:
        """An expression, as far as it is read."""
        if node is None:
            return INFERRED
        parts, is_ascribed = node.named_children, node.type == "ascription_expression"
        is_bracketed = node.type == "parenthesized_expression" and len(parts) == 1
        if is_bracketed or (is_ascribed and "annotation" in parts[-1].type):
            return self._value(parts[0])
        if node.type == "tuple_expression":
            return trees.Compound("tuple", [self._value(part) for part in parts])
        if is_ascribed:
            return self.ascribed(node) or INFERRED
        if node.type.endswith("_literal") or node.type == "string":
            return _at("literal", self.written(node))
        return _at("path", self._path(node), self.offset(node.start_byte))

    def _lambda(self, node: Node, outer: Tree | None) -> Record:
        (given, parameters), bindings = lambda_parameters(node), _Bindings()
        if generic := node.child_by_field_name("type_parameters"):
            with suppress(Unreadable):
                bindings.members += self.parser(generic).type_parameters()
        for number, parameter in enumerate(parameters):
            written = self.written(parameter.child_by_field_name("type"))
            position = written or _at("parameter", outer, len(parameters), number)
            name = _word(parameter.child_by_field_name("name") or parameter)
            marks = {word.type for word in node.children} & {"implicit", "?=>"}
            flags = ["implicit"] if marks else []
            bindings.bind(name, position, self.offset(parameter.start_byte), *flags)
        parts = [child for child in node.named_children if child not in (*given, generic)]
        block = self._block(node, parts, _at("result", outer, len(parameters)))
        return replace(block, flags=("function",), members=[*bindings.members, *block.members])

    def _cases(self, node: Node, subject: Node | None, outer: Tree | None) -> list[Record]:
        scrutinee = self._value(subject) if subject else _at("parameter", outer, 1, 0)
        position, found = _at("branch", outer) if subject else _at("result", outer, 1), []
        for clause in case_clauses(node):
            bindings = _Bindings()
            if pattern := clause.child_by_field_name("pattern"):
                self._pattern(pattern, scrutinee, bindings)
            for guard in [child for child in clause.named_children if child.type == "guard"]:
                bindings.members += self.inside(guard.named_children[0], _at("condition"))
            parts = [child for child in clause.children_by_field_name("body") if child.is_named]
            bindings.members.append(self._block(clause, parts, position))
            case = Record(
                "block",
                members=bindings.members,
                matches=bindings.matches,
                path=self._path(subject),
            )
            is_function = subject is None and node.type != "catch_clause"
            case.flags = ("function",) if is_function else ()
            found.append(self.placed(case, clause))
        return found

    def _pattern(self, node: Node, subject: Tree, bindings: _Bindings) -> Tree:
        """Declares its variables, and gives the position of a value that has matched it."""
        at, kind, field = self.offset(node.start_byte), node.type, node.child_by_field_name
        parts = node.named_children
        if kind == "identifier" and ((node.text or b" ")[:1] == b"_" or _word(node)[0].islower()):
            if not (node.text or b"").startswith(b"`"):
                bindings.bind(_word(node), subject, at)
        elif kind == "capture_pattern":
            bindings.bind(
                _word(parts[0]), subject := self._pattern(parts[-1], subject, bindings), at, "whole"
            )
        elif kind == "typed_pattern":
            tested = bindings.with_variables(self.written(field("type")) or INFERRED, at)
            bindings.matches.append((subject, tested))
            return self._pattern(parts[0], _at("tested", tested, subject), bindings)
        elif kind == "given_pattern":
            bindings.bind(f"given${at}", self.written(field("type")) or INFERRED, at, "implicit")
        elif kind == "tuple_pattern" and len(parts) == 1:
            return self._pattern(parts[0], subject, bindings)
        elif kind in ("tuple_pattern", "case_class_pattern", "infix_pattern"):
            named = field("operator" if kind == "infix_pattern" else "type")
            parts = [part for part in parts if part != named]
            extractor = Extractor(self._path(named) if named else len(parts), at)
            bindings.matches.append((subject, extractor))
            bindings.bind(whole := f"${at}${len(bindings.members)}", extractor, at)
            for number, part in enumerate(parts):
                inner = _at("field", Name(whole, False), extractor, number)
                self._pattern(
                    part, subject if subject is INFERRED and not named else inner, bindings
                )
            return _at("tested", extractor, subject)
        elif kind == "interpolated_string_expression":
            self._spliced(node, bindings)
        elif kind == "quote_expression":
            self._quoted(node, bindings)
        elif path := self._path(node):
            bindings.matches.append((subject, trees.Single(path)))
        elif kind == "alternative_pattern":
            self._alternatives(node, subject, bindings)
        else:
            for part in parts:
                self._pattern(part, INFERRED, bindings)
        return subject

    def _spliced(self, node: Node, bindings: _Bindings) -> None:
        """The variables of `s"..."` are texts. Another interpolator may give anything."""
        start, end = self.offset(node.start_byte), self.offset(node.end_byte)
        for found in _SPLICED_PATTERN.finditer(self.text, start, end):
            for name in _VARIABLE.finditer(self.text, found.start() + 1, found.end()):
                is_text = _word(node.named_children[0]) == "s" and name[0] == found[0].strip("${}")
                bindings.bind(name[0], _STRING if is_text else INFERRED, name.start())

    def _quoted(self, node: Node, bindings: _Bindings) -> None:
        """What the variables of a quoted pattern stand for is not known."""
        waiting = [node]
        for pending in waiting:
            waiting += pending.named_children
            at, name = self.offset(pending.start_byte), _word(pending)
            is_spliced = pending.parent is not None and pending.parent.type == "splice_expression"
            if pending.type == "identifier" and (is_spliced or name.startswith("$")):
                bindings.bind(name.removeprefix("$"), INFERRED, at)
            elif pending.type == "type_identifier" and name[:1].islower():
                bindings.members.append(Record("type", name, type=_QUOTED, at=at))

    def _alternatives(self, node: Node, subject: Tree, bindings: _Bindings) -> None:
        waiting, tested = [node], []
        while waiting:
            if (alternative := waiting.pop()).type == "alternative_pattern":
                waiting += alternative.named_children
                continue
            (inner := _Bindings()).members = bindings.members
            self._pattern(alternative, subject, inner)
            tested.append(inner.matches[0][1] if inner.matches else _at("wildcard"))
            bindings.matches += [
                (part, _at("perhaps", pattern)) for part, pattern in inner.matches[1:]
            ]
        bindings.matches.append((subject, _at("alternatives", _at("list", *tested))))

    def _for(self, node: Node) -> Record:
        """The variables of an enumerator are seen from the end of its right side on."""
        whole = inner = self.placed(Record("block", members=[], matches=[]), node)
        for part in node.named_children:
            rows = [child.named_children for child in part.named_children]
            for row in rows if part.type == "enumerators" else [[part]]:
                if len(row) > 1 and row[0].type != "guard":
                    bindings = _Bindings()
                    # Any plain name is a variable here, unless `case` stands before it.
                    is_plain = (
                        row[0].prev_sibling is None
                        and self.text[self.offset(row[0].start_byte)] != "`"
                    )
                    if row[0].type == "identifier" and is_plain:
                        bindings.bind(_word(row[0]), INFERRED, self.offset(row[0].start_byte))
                    else:
                        self._pattern(row[0], INFERRED, bindings)
                    refining = [
                        (subject, pattern)
                        for subject, pattern in bindings.matches
                        if not (isinstance(pattern, Extractor) and isinstance(pattern.named, int))
                    ]
                    rest = Record(
                        "block", members=bindings.members, matches=refining, end=whole.end
                    )
                    rest.flags = ("function",)
                    rest.at, rest.line = self.offset(row[1].end_byte), self.line(whole.at)
                    inner.members = [*inner.members, *self.inside(row[1]), rest]
                    inner, row = rest, row[2:]
                inner.members = [
                    *inner.members,
                    *[record for child in row for record in self.inside(child)],
                ]
        return whole

    def _parents(self, node: Node, body: Node | None) -> list[Tree]:
        """Without any, it extends the type that is expected."""
        (header := self.parser(node, body)).take()
        try:
            return header.parents()
        except Unreadable:
            return [INFERRED]
