"""Reads the scopes inside code: blocks, functions, cases and holes. Only the file that a place or
a hole is in needs them."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING

from dotlog.languages.scala.declarations import Record, Tree, standard
from dotlog.languages.scala.source.cursor import Unreadable
from dotlog.languages.scala.source.headers import names_in
from dotlog.languages.scala.source.outline import DEFINITIONS, Outline

if TYPE_CHECKING:
    from tree_sitter import Node

HOLE = "???"
INFERRED: Tree = ("gap", "an inferred type")
_BLOCKS = ("block", "indented_block")
_NAMES = ("identifier", "operator_identifier")


def _word(node: Node) -> str:
    return (node.text or b"").decode().strip("`")


def _binding(name: str, declared: Tree | None, at: int) -> Record:
    return {"kind": "val", "name": name, "at": at, "type": declared or INFERRED, "flags": ["bound"]}


def _is_tuple(pattern: Tree) -> bool:
    return pattern[0] == "instance" and isinstance(pattern[1], int)


def _with_named_wildcards(tested: Tree, at: int, scope: Record) -> Tree:
    """A wildcard of a pattern is a type variable: both sides of a `Refl[?]` are the same."""
    if tested[0] != "apply":
        return tested
    arguments = list(tested[2])
    for position, one in enumerate(arguments):
        if one[0] == "wild":
            name, bounds = f"?${at}{position}", {"lower": one[1], "upper": one[2]}
            scope["members"].append(
                {"kind": "parameter", "name": name, "at": at, "flags": ["nameless"], **bounds}
            )
            arguments[position] = ("name", name, at)
    return ("apply", tested[1], arguments)


class Bodies(Outline):
    def body(self, node: Node | None, owner: Record) -> list[Record]:
        return self.inside(node, owner.get("type")) if node else []

    def unread(self, node: Node, body: Node | None) -> list[Record]:
        found = [one for part in node.named_children if part != body for one in self.inside(part)]
        kept = [one for one in found if one["kind"] in ("hole", "block") or not one["name"]]
        return [one | {"flags": ["unread"]} for one in kept if one["kind"] != "skip"]

    def pattern_values(self, pattern: Node, body: Node | None, span: Record) -> list[Record]:
        scope: Record = {"members": [], "matches": []}
        self._pattern(pattern, self._type_of(body), scope)
        values = [one | {"line": span["line"]} for one in scope["members"]]
        untyped = [one | {"type": INFERRED} for one in values if one["kind"] == "val"]
        return untyped + (self.inside(body) if body else [])

    def inside(self, node: Node, expected: Tree | None = None) -> list[Record]:
        """`expected` is the type that the code around it wants, where that is written."""
        self.check()
        kind, parts, field = node.type, node.named_children, node.child_by_field_name
        if kind in _NAMES:
            return [self._hole(node, expected)] if _word(node) == HOLE else []
        if kind in DEFINITIONS:
            return self.statements([node])
        if kind in _BLOCKS:
            return [self._block(node, parts, expected)]
        if kind == "parenthesized_expression" and len(parts) == 1:
            return self.inside(parts[0], expected)
        if kind == "ascription_expression":
            return self.inside(parts[0], self._written(parts[-1]))
        if kind == "lambda_expression":
            return [self._lambda(node, expected)]
        if kind == "match_expression" and (cases := field("body")) and parts[0] != cases:
            subject = field("value") or parts[0]
            return self.inside(subject) + self._cases(cases, subject, expected)
        if kind in ("case_block", "indented_cases"):
            return self._cases(node, None, expected)
        if kind == "for_expression":
            return [self._for(node)]
        if kind == "instance_expression" and parts and parts[-1].type == "template_body":
            return [self._instance(node, parts[-1])]
        if kind == "instance_expression" and len(parents := self._parents(node, None)) > 1:
            mixed = {"kind": "class", "name": "", "flags": [], "parents": parents}
            inner = [one for part in parts for one in self.inside(part)]
            return [mixed | self.span(node) | {"end": self.offset(node.start_byte)}, *inner]
        wanted = self._expectations(node, expected)
        return [one for part in parts for one in self.inside(part, wanted.get(part.id))]

    def _expectations(self, node: Node, expected: Tree | None) -> dict[int, Tree | None]:
        field = node.child_by_field_name
        if node.type == "if_expression":
            branches = [field("consequence"), field("alternative")]
            wanted = {one.id: expected for one in branches if one and all(branches)}
            return wanted | {
                one.id: standard("scala.Boolean") for one in [field("condition")] if one
            }
        if node.type == "tuple_expression" and expected and expected[0] == "tuple":
            return {
                one.id: part for one, part in zip(node.named_children, expected[1], strict=False)
            }
        if node.type == "call_expression" and (given := field("arguments")):
            if given.type != "arguments":
                return {given.id: self._argument(node, 0, expected)}
            return {given.id: ("arguments", node.id, self._argument(node, 0, expected))}
        if node.type == "arguments" and expected and expected[0] == "arguments" and expected[2]:
            call = expected[2]
            return {one.id: (*call[:-1], n) for n, one in enumerate(node.named_children)}
        return {}

    def _argument(self, call: Node, position: int, expected: Tree | None) -> Tree | None:
        """("argument", the callee, the types of each list of arguments, the result, a position)."""
        lists: list[list[Tree]] = []
        callee: Node | None = call
        while callee is not None and callee.type == "call_expression":
            given = callee.child_by_field_name("arguments")
            nodes = given.named_children if given and given.type == "arguments" else [given]
            lists.insert(0, [self._type_of(one) for one in nodes])
            callee = callee.child_by_field_name("function")
        path = self._path(callee)
        return path and ("argument", path, lists, expected, position)

    def _hole(self, node: Node, expected: Tree | None) -> Record:
        parent, flags = node.parent, []
        is_bare = parent is not None and parent.type not in (
            *("ascription_expression", "infix_expression", "field_expression", "prefix_expression"),
        )
        flags += [] if is_bare else ["operand"]
        flags += ["broken"] if parent is not None and parent.type == "ERROR" else []
        return {"kind": "hole", "name": "", **self.span(node), "type": expected, "flags": flags}

    def _scope(self, node: Node, members: list[Record]) -> Record:
        return {"kind": "block", "name": "", **self.span(node), "members": members}

    def _block(self, node: Node, parts: list[Node], expected: Tree | None) -> Record:
        if parts and parts[-1].type not in DEFINITIONS:
            return self._scope(node, self.statements(parts[:-1]) + self.inside(parts[-1], expected))
        return self._scope(node, self.statements(parts))

    def _written(self, node: Node | None) -> Tree | None:
        try:
            return self.parser(node).parameter_type() if node else None
        except Unreadable:
            return None

    def _type_parameters(self, node: Node | None) -> list[Record]:
        try:
            return self.parser(node).type_parameters() if node else []
        except Unreadable:
            return []

    def _path(self, node: Node | None) -> Tree | None:
        if (
            node is None
            or node.type not in (*_NAMES, "field_expression", "stable_identifier")
            and ("type_identifier" not in node.type)
        ):
            return None
        parser = self.parser(node)
        try:
            path = parser.path()
        except Unreadable:
            return None
        return path if parser.token.kind == "end" and _word(node) != HOLE else None

    def _type_of(self, node: Node | None) -> Tree:
        """The type of an expression, where its form tells."""
        if node is None:
            return INFERRED
        parts = node.named_children
        if node.type == "parenthesized_expression" and len(parts) == 1:
            return self._type_of(parts[0])
        if node.type == "tuple_expression":
            return ("tuple", [self._type_of(one) for one in parts])
        if node.type == "ascription_expression" and "annotation" in parts[-1].type:
            return self._type_of(parts[0])
        if node.type == "ascription_expression":
            return self._written(parts[-1]) or INFERRED
        if node.type.endswith("_literal") or node.type == "string":
            written = self._written(node)
            return standard(written[1]) if written and written[0] == "literal" else INFERRED
        path = self._path(node)
        return ("typeof", path, self.offset(node.start_byte)) if path else INFERRED

    def _lambda(self, node: Node, expected: Tree | None) -> Record:
        given = node.children_by_field_name("parameters")
        bindings = [
            one
            for part in given
            for one in (part.named_children if part.type == "bindings" else [part])
        ]
        bindings = [one for one in bindings if one.type in ("binding", "identifier", "wildcard")]
        generic = node.child_by_field_name("type_parameters")
        members = self._type_parameters(generic)
        for position, one in enumerate(bindings):
            name = one.child_by_field_name("name") or one
            declared = self._written(one.child_by_field_name("type"))
            declared = declared or (expected and ("input", expected, len(bindings), position))
            members.append(_binding(_word(name), declared, self.offset(one.start_byte)))
        result = expected and ("output", expected, len(bindings))
        parts = [one for one in node.named_children if one not in (*given, generic)]
        return self._scope(node, members + self._block(node, parts, result)["members"])

    def _cases(self, node: Node, subject: Node | None, expected: Tree | None) -> list[Record]:
        scrutinee = self._type_of(subject)
        if subject is None and expected:
            scrutinee, expected = ("input", expected, 1, 0), ("output", expected, 1)
        clauses, found = [one for one in node.named_children if one.type == "case_clause"], []
        for clause in clauses:
            scope: Record = self._scope(clause, []) | {
                "matches": [],
                "subject": self._path(subject),
            }
            if pattern := clause.child_by_field_name("pattern"):
                self._pattern(pattern, scrutinee, scope)
                scope["names_whole"] = pattern.type in (*_NAMES, "typed_pattern", "capture_pattern")
            guards = [one for one in clause.named_children if one.type == "guard"]
            parts = [one for one in clause.children_by_field_name("body") if one.is_named]
            for guard in guards:
                scope["members"] += self.inside(guard.named_children[0], standard("scala.Boolean"))
            scope["members"].append(self._block(clause, parts, expected))
            found.append(scope)
        return found

    def _pattern(self, node: Node, subject: Tree, scope: Record) -> Tree:
        """Declares its variables in `scope`, and gives the type of what it matches."""
        at, kind, field = self.offset(node.start_byte), node.type, node.child_by_field_name
        parts = node.named_children
        if kind == "identifier" and ((node.text or b" ")[:1] == b"_" or _word(node)[0].islower()):
            if not (node.text or b"").startswith(b"`"):
                scope["members"].append(_binding(_word(node), subject, at))
            return subject
        if kind == "capture_pattern":
            own = self._pattern(parts[-1], subject, scope)
            scope["members"].append(_binding(_word(parts[0]), own, at) | {"whole": True})
            return own
        if kind == "typed_pattern":
            tested = self._written(field("type")) or INFERRED
            for form, name in set(names_in(tested)):
                if form == "name" and name[0].islower():
                    scope["members"].append(
                        {"kind": "parameter", "name": name, "at": at, "flags": ["pattern"]}
                    )
            tested = _with_named_wildcards(tested, at, scope)
            scope["matches"].append((subject, tested))
            return self._pattern(parts[0], ("and", tested, subject), scope)
        if kind == "tuple_pattern" and len(parts) == 1:
            return self._pattern(parts[0], subject, scope)
        if kind in ("tuple_pattern", "case_class_pattern", "infix_pattern"):
            named = field("operator" if kind == "infix_pattern" else "type")
            parts = [one for one in parts if one != named]
            own = ("instance", self._path(named) if named else len(parts), at)
            scope["matches"].append((subject, own))
            scope["members"].append(_binding(f"${at}${len(scope['members'])}", own, at))
            whole = ("term", scope["members"][-1]["name"], -1)
            for position, part in enumerate(parts):
                self._pattern(part, ("field", whole, own, position), scope)
            return ("and", own, subject)
        if path := self._path(node):
            scope["matches"].append((subject, ("single", path)))
        elif kind == "alternative_pattern":
            self._alternatives(node, subject, scope)
        else:
            for part in parts:
                self._pattern(part, INFERRED, scope)
        return subject

    def _alternatives(self, node: Node, subject: Tree, scope: Record) -> None:
        """A pattern inside one of them may or may not have matched."""
        anything, waiting, tested = standard("scala.Any"), [node], []
        while waiting:
            if (one := waiting.pop()).type == "alternative_pattern":
                waiting += one.named_children
                continue
            own: Record = {"members": scope["members"], "matches": []}
            self._pattern(one, subject, own)
            tested += [pattern for _, pattern in own["matches"][:1]]
            scope["matches"] += [(s, ("or", p, anything)) for s, p in own["matches"][1:]]
            tested += [] if own["matches"] else [anything]
        scope["matches"].append((subject, reduce(lambda a, b: ("or", a, b), tested)))

    def _for(self, node: Node) -> Record:
        scope: Record = self._scope(node, []) | {"matches": []}
        for part in node.named_children:
            if part.type != "enumerators":
                scope["members"] += self.inside(part)
                continue
            for one in [one.named_children for one in part.named_children]:
                if len(one) > 1:
                    self._pattern(one[0], INFERRED, scope)
                scope["members"] += [found for rest in one[-1:] for found in self.inside(rest)]
        refining = [one for one in scope["matches"] if not _is_tuple(one[1])]
        return scope | {"matches": refining}

    def _parents(self, node: Node, body: Node | None) -> list[Tree]:
        header = self.parser(node, body)
        header.take()
        try:
            # Without any, it extends the type that is expected.
            return header.parents() or [INFERRED]
        except Unreadable:
            return [INFERRED]

    def _instance(self, node: Node, body: Node) -> Record:
        parents = self._parents(node, body)
        record = {"kind": "class", "name": "", "flags": [], **self.span(body), "parents": parents}
        self.fill_template(record, body)
        record["members"] += self.unread(node, body)
        return record
