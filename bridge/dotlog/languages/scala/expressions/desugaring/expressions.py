"""The term of each form of expression."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.desugaring import literals
from dotlog.languages.scala.expressions.desugaring.admission import objection
from dotlog.languages.scala.expressions.desugaring.comprehensions import Comprehension
from dotlog.languages.scala.expressions.desugaring.patterns import Patterns
from dotlog.languages.scala.expressions.desugaring.statements import Statements
from dotlog.languages.scala.expressions.desugaring.terms import (
    applied,
    assumed,
    case,
    has_token,
    illegal,
    is_placeholder,
    method_call,
    must_be_typed,
    to_be_typed_if,
    tuple_of,
    without_end_marker,
)
from dotlog.languages.scala.expressions.names import Names, unread
from dotlog.languages.scala.expressions.operators import grouped, is_assignment, operands, word
from dotlog.languages.scala.naming.scopes import head_of, is_a
from dotlog.languages.scala.naming.terms import Site, standard_class
from dotlog.languages.scala.source.bodies import BLOCKS, case_clauses, lambda_parameters
from dotlog.languages.scala.source.cursor import Unreadable
from dotlog.languages.scala.source.outline import DEFINITIONS
from dotlog.languages.scala.source.tokens import splices_in
from dotlog.languages.scala.trees import Record, Resolved, Tree
from dotlog_engine.terms import Term, Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

_NAMES = ("identifier", "operator_identifier", "type_identifier")
_CREATING = ("instance_expression", "parenthesized_expression")
_APPLYING = ("call_expression", "generic_function", "case_class_pattern")


class Lowering:
    """If it `is_strict`, the statements of a block are there too. The parts around the offset
    `probe` are marked. `stand_ins` has a term for some nodes, by their ids."""

    def __init__(
        self,
        names: Names,
        site_term: Callable[[Site], Value],
        is_strict: bool = False,
        probe: int | None = None,
        stand_ins: Mapping[int, Value] | None = None,
    ) -> None:
        self.names, self.code, self.site_term = names, names.code, site_term
        self.is_strict, self.probe, self.stand_ins = is_strict, probe, stand_ins or {}
        # The parameters that the underscores so far stand for.
        self._placeholders: list[Value] = []

    def checked(self, node: Node) -> Value:
        """An expression that may not compile, so its syntax is held against what the rules know."""
        return objection(self.names, node) or self.whole(node)

    def holds_probe(self, node: Node | None) -> bool:
        if self.probe is None or node is None:
            return False
        return self.code.start(node) <= self.probe < self.code.end(node)

    def whole(self, node: Node | None) -> Value:
        """An expression that binds the underscores inside it."""
        if node is None:
            return "unit"
        if is_placeholder(node):
            return self.part(node)
        outer, self._placeholders = self._placeholders, []
        found = self.part(node)
        parameters, self._placeholders = self._placeholders, outer
        if parameters:
            found = make("function", "plain", make_list(parameters), found)
        return to_be_typed_if(self.holds_probe(node), found)

    def within(self, node: Node) -> Value:
        """With the place whose givens it sees."""
        return make("within", self.site_term(self.names.site(node)), self.whole(node))

    def part(self, node: Node) -> Value:
        found = self._maybe_package(node)
        is_applied = node.parent is not None and node.parent.type in _APPLYING
        if is_a(found, "package") and is_applied:
            found = unread(f"the `apply` of the package `{self.code.text(node)}`")
        elif is_a(found, "package"):
            found = illegal(f"the package `{self.code.text(node)}` is no value")
        elif is_a(found, "new") and node.type not in _CREATING and not is_applied:
            found = unread(f"the class `{self.code.text(node)}` as a value")
        return to_be_typed_if(self.holds_probe(node), found)

    def pattern(self, node: Node) -> Value:
        return Patterns(self.names, self.part).of(node)

    def variables(self, pattern: Node) -> list[Value]:
        return list(map(self.names.scopes.reference, self.code.binders_in(pattern)))

    def _maybe_package(self, node: Node) -> Value:
        if node.id in self.stand_ins:
            return self.stand_ins[node.id]
        if node.has_error and not node.named_children or node.type == "ERROR":
            return unread("a syntax error")
        if node.type in _NAMES:
            return self.names.extension_call(node, self.names.named(node, word(node)))
        lower: Callable[[Node], Value] | None = getattr(self, f"_of_{node.type}", None)
        kind = node.type.replace("_", " ").removesuffix(" expression")
        return lower(node) if lower else unread(f"an expression of the form `{kind}`")

    def _of_integer_literal(self, node: Node) -> Value:
        return literals.integer(self.code.text(node))

    def _of_floating_point_literal(self, node: Node) -> Value:
        return literals.floating(self.code.text(node))

    def _of_string(self, node: Node) -> Value:
        return literals.quoted(self.code.text(node))

    _of_character_literal = _of_string

    def _of_boolean_literal(self, node: Node) -> Value:
        return make("literal", make("lit", "scala.Boolean", word(node)))

    def _of_null_literal(self, node: Node) -> Value:
        return "null"

    def _of_unit(self, node: Node) -> Value:
        return "unit"

    def _of_interpolated_string_expression(self, node: Node) -> Value:
        name = word(node.named_children[0])
        if name not in ("s", "f", "raw"):
            context = assumed(standard_class("scala.StringContext"))
            return method_call(context, name, *self._splices(node))
        if not self.is_strict:
            return literals.interpolated(name, [""], [])
        text = self.code.text(node)[len(name) :]
        quotes = 3 if text.startswith('"""') else 1
        text = text[quotes:-quotes]
        extents = list(splices_in(text, 0, len(text)))
        starts, ends = [0, *[end for _, end in extents]], [start - 1 for start, _ in extents]
        pieces = [text[start:end] for start, end in zip(starts, [*ends, len(text)], strict=True)]
        return literals.interpolated(name, pieces, self._splices(node))

    def _splices(self, string: Node) -> list[Value]:
        found = []
        for code, node in self.code.splices(string):
            inner = Lowering(Names(self.names.resolver, code), self.site_term, self.is_strict)
            node = None if node and is_placeholder(node) else node
            lower = inner.checked if self.is_strict else inner.whole
            found.append(
                lower(node) if node else unread("code inside a string that declares names")
            )
        return found

    def _of_wildcard(self, node: Node, written: Tree | None = None) -> Value:
        site = self.names.site(node)
        record = Record("val", "_", ("bound",), written, at=site.at)
        parameter = site.scope.child(Record("block", at=site.at)).child(record)
        variable = self.names.scopes.reference(self.code.binders.setdefault(site.at, parameter))
        declared = self.names.resolved(written, node) if written else "open"
        self._placeholders.append(make("-", variable, declared))
        return make("name", variable)

    def _of_field_expression(self, node: Node) -> Value:
        holder, name = node.named_children[0], node.named_children[-1]
        return self.names.selected(self._maybe_package(holder), name, holder)

    _of_stable_identifier = _of_stable_type_identifier = _of_field_expression
    _of_postfix_expression = _of_field_expression

    def _of_prefix_expression(self, node: Node) -> Value:
        operator, operand = node.children[0].type, node.named_children[0]
        if operator == "-" and operand.type == "integer_literal" and word(operand)[0] != "-":
            return literals.integer(f"-{word(operand)}")
        return make("select", self.part(operand), f"unary_{operator}")

    def _of_method_value(self, node: Node) -> Value:
        return make("method_value", self.part(node.named_children[0]))

    def _of_generic_function(self, node: Node) -> Value:
        function, given = node.named_children[0], node.named_children[-1].named_children
        if function.text == b"super":
            return unread("`super` with a class")
        return make("typed", self.part(function), make_list(map(self.names.type, given)))

    def _of_call_expression(self, node: Node) -> Value:
        if self.names.is_a_constructor(function := node.named_children[0]):
            return unread("a call of another constructor")
        return self._with_arguments(self.part(function), node.named_children[-1])

    def _with_arguments(self, function: Value, given: Node) -> Value:
        if given.type != "arguments":
            return applied(function, self.whole(given))
        is_using = has_token(given, "using")
        arguments = map(self._argument, given.named_children)
        return applied(function, *arguments, passing="using" if is_using else "plain")

    def _argument(self, node: Node) -> Value:
        parts = node.named_children
        if node.type == "assignment_expression" and parts[0].type == "identifier":
            return make("named", word(parts[0]), self.whole(parts[-1]))
        is_spread = node.type == "postfix_expression" and word(parts[-1]) == "*"
        is_spread |= node.type == "ascription_expression" and word(parts[-1]).endswith("*")
        is_spread |= node.type == "vararg"
        return make("spread", self.whole(parts[0])) if is_spread else self.whole(node)

    def _of_infix_expression(self, node: Node) -> Value:
        def single(operand: Node) -> list[Value]:
            """The operand, and the arguments that it is on the right of an operator."""
            if operand.type == "tuple_expression":
                parts = [self._argument(part) for part in operand.named_children]
                return [to_be_typed_if(self.holds_probe(operand), tuple_of(parts)), *parts]
            return [self.part(operand)] * 2

        def joined(left: list[Value], operator: Node, right: list[Value]) -> list[Value]:
            if (name := word(operator)).endswith(":"):
                found = method_call(right[0], name, left[0])
            elif is_assignment(name) and len(right) == 2:
                found = make("updating", left[0], name, name[:-1], right[0])
            else:
                found = method_call(left[0], name, *right[1:])
            return [to_be_typed_if(must_be_typed(left[0], right[0]), found)] * 2

        return grouped(*operands(node), single, joined)[0]

    def _of_tuple_expression(self, node: Node) -> Value:
        return tuple_of([self._argument(part) for part in node.named_children])

    def _of_parenthesized_expression(self, node: Node) -> Value:
        return self.whole(node.named_children[0])

    def _of_ascription_expression(self, node: Node) -> Value:
        inner, declared = node.named_children[0], node.named_children[-1]
        if "annotation" in declared.type:
            return self.part(inner)
        if (written := self.code.reader.ascribed(node)) is None:
            return unread("a syntax error")
        if inner.type == "wildcard":
            return self._of_wildcard(inner, written)
        return make("ascribed", self.part(inner), self.names.resolved(written, declared))

    def _of_assignment_expression(self, node: Node) -> Value:
        return self._assigned(node.named_children[0], self.whole(node.named_children[-1]))

    def _assigned(self, target: Node, value: Value) -> Value:
        if target.type != "call_expression":
            return make("assign", self.part(target), value)
        last = target.named_children[-1]
        given = map(self._argument, last.named_children if last.type == "arguments" else [last])
        return method_call(self.part(target.named_children[0]), "update", *given, value)

    def _of_instance_expression(self, node: Node) -> Value:
        parts = without_end_marker(node.named_children)
        body = parts[-1] if parts[-1].type == "template_body" else None
        (header := self.code.reader.parser(node, body)).take()
        try:
            written = header.parents()
        except Unreadable:
            return unread("a syntax error")
        if body and not written:
            implied = self.code.scope_at(self.code.start(body)).record.parents
            written = [parent for parent in implied if isinstance(parent, Resolved)]
        parents = [self.names.resolved(tree, node) for tree in written]
        members = body.named_children if body else []
        if (self.is_strict or not parents) and any(m.type == "type_definition" for m in members):
            return unread("an anonymous class with type members")
        is_applied = parts[0].type == "applied_constructor_type"
        lists = parts[0].named_children[1:] if is_applied else parts[1:]
        lists = [given for given in lists if given != body]
        if not body and len(parents) == 1:
            return self._constructor_call(parents[0], lists)
        if not self.is_strict:
            return make("instance", make_list(parents), make("trusted", self._class_of(body)))
        if not parents or "(" in self.code.text(parts[0]) and len(parents) > 1:
            return unread("an anonymous class with these parents")
        if body:
            template = self.code.scope_at(self.code.start(body))
        else:
            scope, at, _ = self.names.site(node)
            template = scope.child(Record("class", "", at=at, parents=written))
        return self._anonymous_class(parents, lists, template, members)

    def _constructor_call(self, made: Value, lists: Sequence[Node]) -> Value:
        found: Value = make("new", made)
        for given in lists:
            found = self._with_arguments(found, given)
        return found

    def _anonymous_class(
        self, parents: list[Value], lists: list[Node], template: Declaration, members: list[Node]
    ) -> Value:
        first = self.names.scopes.declaration(head_of(parents[0]))
        statements = Statements(self, template, without_end_marker(members)).terms()
        if first is None or first.kind != "class" or template.kind != "class" or template.name:
            return unread("an anonymous class whose parent may be no class")
        if not {"abstract", "trait"} & first.flags:
            statements.insert(0, self._constructor_call(parents[0], lists))
        elif any(given.named_children for given in lists):
            return unread("the arguments of an abstract parent")
        identity = self.names.resolver.table.class_identity(template)
        parts = make("body", identity, make_list(statements))
        return make("instance", make_list(parents), parts)

    def _class_of(self, body: Node | None) -> Value:
        template = self.code.scope_at(self.code.start(body)) if body else None
        is_anonymous = template and template.kind == "class" and not template.name
        return (
            self.names.resolver.table.class_identity(template)
            if template and is_anonymous
            else "none"
        )

    def _of_if_expression(self, node: Node) -> Value:
        parts = list(map(node.child_by_field_name, ("condition", "consequence", "alternative")))
        if self.holds_probe(parts[0]):
            return make("if", self.whole(parts[0]), "unit")
        if parts[2] and (inner := [part for part in parts if self.holds_probe(part)]):
            return self.whole(inner[0])
        return make("if", *map(self.whole, parts if parts[2] else parts[:2]))

    def _of_while_expression(self, node: Node) -> Value:
        field = node.child_by_field_name
        return make("while", self.whole(field("condition")), self.whole(field("body")))

    _of_do_while_expression = _of_while_expression

    def _of_throw_expression(self, node: Node) -> Value:
        return make("throw", self.whole(node.named_children[0]))

    def _of_return_expression(self, node: Node) -> Value:
        value = self.whole(node.named_children[0] if node.named_children else None)
        around = self.names.site(node).scope.enclosing()
        method = next((s for s in around if s.kind == "def" or s.is_template), None)
        if method and method.kind == "def" and method.record.type:
            declared = self.names.resolver.declared(method, "type")
            is_plain = not {"inline", "given"} & method.flags and method.name != "this"
            is_here = method.origin == self.code.scope.origin
            is_plain &= not is_here or (method.record.body or 0) <= self.code.start(node)
            if is_plain and not self.names.is_context_function(declared):
                return make("return", value, declared)
        elif self.is_strict:
            return illegal("`return` stands only in a method whose result type is written")
        if self.is_strict:
            return unread("`return` from this kind of method")
        return value if must_be_typed(value) else assumed("nothing")

    def _of_match_expression(self, node: Node) -> Value:
        subject, cases = node.child_by_field_name("value"), node.child_by_field_name("body")
        if subject is None or cases is None or node.children[0].type.startswith("inline"):
            return unread("an inline match")
        if subject.type != "assignment_expression":
            return make("match", self.part(subject), self._cases(cases))
        # The grammar takes `a = b match ...` for a match on the assignment.
        whole = make("match", self.part(subject.named_children[-1]), self._cases(cases))
        return self._assigned(
            subject.named_children[0], to_be_typed_if(self.holds_probe(node), whole)
        )

    def _of_try_expression(self, node: Node) -> Value:
        cases: Value = "[]"
        last: Value = "unit"
        for part in without_end_marker(node.named_children)[1:]:
            if part.type == "finally_clause":
                last = self.whole(part.named_children[0])
            elif clauses := case_clauses(part) or case_clauses(part.named_children[0]):
                cases = self._clauses(clauses)
            else:
                cases = make_list([self._handler(part.named_children[0])])
        return make("try", self.whole(node.named_children[0]), cases, last)

    def _handler(self, node: Node) -> Value:
        """The case that applies a function to what was thrown."""
        while node.type in BLOCKS and len(node.named_children) == 1:
            node = node.named_children[0]
        match node.type == "lambda_expression" and self._of_lambda_expression(node):
            case Term("function", (_, Term(_, (Term(_, (variable, "open")), "[]")), body)):
                return case(make("bind", variable, "wild"), body, [variable])
        throwable = standard_class("java.lang.Throwable")
        call = applied(handler := self.whole(node), assumed(throwable))
        if self.is_strict:
            # A value that only has an `apply` is no handler.
            function = make(
                "ascribed", handler, standard_class("scala.Function1", throwable, "any")
            )
            call = make("block", make_list([function]), call, "[]")
        return case("wild", call, [])

    def _of_case_block(self, node: Node) -> Value:
        return make("partial", self._cases(node))

    _of_indented_cases = _of_case_block

    def _cases(self, node: Node) -> Value:
        return self._clauses(case_clauses(node))

    def _clauses(self, clauses: Sequence[Node]) -> Value:
        found = []
        for clause in [clause for clause in clauses if self.holds_probe(clause)] or clauses:
            pattern = clause.child_by_field_name("pattern") or clause
            guards = [part for part in clause.named_children if part.type == "guard"]
            guard = self.within(guards[0].named_children[0]) if guards else "none"
            nodes = [part for part in clause.children_by_field_name("body") if part.is_named]
            body = self._sequence(nodes, clause)
            found.append(case(self.pattern(pattern), body, self.variables(pattern), guard))
        return make_list(found)

    def _of_block(self, node: Node) -> Value:
        return self._sequence(node.named_children, node)

    _of_indented_block = _of_block

    def _sequence(self, nodes: Sequence[Node], around: Node) -> Value:
        nodes = without_end_marker(nodes)
        last = nodes[-1] if nodes and nodes[-1].type not in DEFINITIONS else None
        found = self.within(last) if last else "unit"
        if steps := nodes[:-1] if last else nodes:
            definitions = [step for step in steps if step.type in DEFINITIONS]
            scopes = self.code.scope_at(self.code.start((definitions or steps)[0])).enclosing()
            scope = next(s for s in scopes if s.kind in ("block", "package") or s.is_template)
            statements = Statements(self, scope, steps).terms() if self.is_strict else []
            declared = self.names.locals_of(scope) if definitions and scope.kind == "block" else []
            found = make("block", make_list(statements), found, make_list(declared))
        return to_be_typed_if(self.holds_probe(around), found)

    def _of_colon_argument(self, node: Node) -> Value:
        if node.child_by_field_name("lambda_start"):
            return self._of_lambda_expression(node)
        return self.whole(node.named_children[-1])

    def _of_lambda_expression(self, node: Node) -> Value:
        header, parameters = lambda_parameters(node)
        if generic := node.child_by_field_name("type_parameters"):
            header = [*header, generic]
        rows = []
        for parameter in parameters:
            declared = parameter.child_by_field_name("type")
            variable = self.names.variable(parameter) or "none"
            rows.append(make("-", variable, self.names.type(declared) if declared else "open"))
        body = self._sequence([part for part in node.named_children if part not in header], node)
        passing = "using" if has_token(node, "?=>") else "plain"
        function = make("function", passing, make_list(rows), body)
        if generic is None:
            return function
        members = self.code.scope_at(self.code.end(generic)).members
        variables = [self.names.scopes.reference(m) for m in members if m.kind == "parameter"]
        return make("polymorphic", make_list(variables), function)

    def _of_for_expression(self, node: Node) -> Value:
        return Comprehension(self, node).term()
