"""Turns an expression into a term of rules/scala/typing/terms.pl, with its sugar taken off."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from dotlog.languages.scala.expressions.names import Names, unread
from dotlog.languages.scala.expressions.operators import grouped, is_assignment, operands, word
from dotlog.languages.scala.expressions.patterns import Patterns
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import Site, standard_class
from dotlog.languages.scala.source.bodies import BLOCKS, case_clauses, lambda_parameters
from dotlog.languages.scala.source.cursor import Unreadable
from dotlog.languages.scala.source.literals import literal
from dotlog.languages.scala.source.outline import DEFINITIONS, VALUES
from dotlog.languages.scala.trees import Constant, Record
from dotlog_engine.terms import Term, Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

_NAMES = ("identifier", "operator_identifier", "type_identifier")
_PLAIN_NAMES = ("identifier", "identifiers", "operator_identifier")
_STRING, _THROWABLE = standard_class("java.lang.String"), standard_class("java.lang.Throwable")


def applied(function: Value, *arguments: Value, passing: str = "plain") -> Value:
    return make("apply", function, passing, make_list(arguments))


def method_call(receiver: Value, name: str, *arguments: Value) -> Value:
    return applied(make("select", receiver, name), *arguments)


def _is_probed(*terms: Value) -> bool:
    return any(is_a(one, "probed") for one in terms)


def _probed_if(is_probed: bool, term: Value) -> Value:
    return make("probed", term) if is_probed and not is_a(term, "probed", "package") else term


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
        self.patterns = Patterns(self.part, names.type, names.variable)
        # The parameters that the underscores so far stand for.
        self._blanks: list[Value] = []

    def _holds_probe(self, node: Node | None) -> bool:
        if self.probe is None or node is None:
            return False
        return self.code.start(node) <= self.probe < self.code.end(node)

    def whole(self, node: Node | None) -> Value:
        """An expression that binds the underscores inside it."""
        if node is None:
            return "unit"
        if _is_blank(node):
            return self.part(node)
        outer, self._blanks = self._blanks, []
        found = self.part(node)
        own, self._blanks = self._blanks, outer
        if own:
            found = make("function", "plain", make_list(own), found)
        return _probed_if(self._holds_probe(node), found)

    def part(self, node: Node) -> Value:
        found = self._maybe_package(node)
        found = unread("a package as a value") if is_a(found, "package") else found
        return _probed_if(self._holds_probe(node), found)

    def _maybe_package(self, node: Node) -> Value:
        if node.id in self.stand_ins:
            return self.stand_ins[node.id]
        if node.has_error and not node.named_children or node.type == "ERROR":
            return unread("a syntax error")
        if node.type in _NAMES:
            return self.names.extension_call(node, self.names.named(node, word(node)))
        if node.type.endswith("_literal") or node.type == "string":
            return self._literal(node)
        lower: Callable[[Node], Value] | None = getattr(self, f"_of_{node.type}", None)
        kind = node.type.replace("_", " ").removesuffix(" expression")
        return lower(node) if lower else unread(f"an expression of the form `{kind}`")

    def _literal(self, node: Node) -> Value:
        if node.type == "null_literal":
            return "null"
        tree = literal(self.code.text(node))
        if not isinstance(tree, Constant):
            return unread("a number out of range")
        return make("literal", make("lit", *tree))

    def _of_unit(self, node: Node) -> Value:
        return "unit"

    def _of_interpolated_string_expression(self, node: Node) -> Value:
        if (name := word(node.named_children[0])) in ("s", "f", "raw"):
            steps = make_list(self._spliced(node) if self.is_strict else ())
            return make("block", steps, make("known", make("assumed", _STRING), _STRING), "[]")
        context = standard_class("scala.StringContext")
        receiver = make("known", make("assumed", context), context)
        return method_call(receiver, name, *self._spliced(node))

    def _spliced(self, string: Node) -> Iterator[Value]:
        for code, node in self.code.splices(string):
            inner = Lowering(Names(self.names.resolver, code), self.site_term, self.is_strict)
            yield inner.whole(node) if node else unread("code inside a string that declares names")

    def _of_wildcard(self, node: Node, declared: Value = "open") -> Value:
        if declared != "open":
            self._blanks.append(make("-", "none", declared))
            return make("known", make("assumed", declared), declared)
        site = self.names.site(node)
        record = Record("val", "_", ("bound",), at=site.at)
        one = self.code.binders.setdefault(site.at, site.scope.child(Record("block")).child(record))
        self._blanks.append(make("-", variable := self.names.scopes.reference(one), declared))
        return make("name", variable)

    def _of_field_expression(self, node: Node) -> Value:
        holder, name = node.named_children[0], node.named_children[-1]
        return self.names.selected(self._maybe_package(holder), name, holder)

    _of_stable_identifier = _of_stable_type_identifier = _of_field_expression
    _of_postfix_expression = _of_field_expression

    def _of_prefix_expression(self, node: Node) -> Value:
        return make("select", self.part(node.named_children[0]), f"unary_{node.children[0].type}")

    def _of_method_value(self, node: Node) -> Value:
        return self.part(node.named_children[0])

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
        is_using = any(one.type == "using" for one in given.children)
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
        def single(one: Node) -> list[Value]:
            """The operand, and the arguments that it is on the right of an operator."""
            if one.type == "tuple_expression":
                own = [self._argument(part) for part in one.named_children]
                return [_probed_if(self._holds_probe(one), _tuple(own)), *own]
            return [self.part(one)] * 2

        def joined(left: list[Value], operator: Node, right: list[Value]) -> list[Value]:
            if (name := word(operator)).endswith(":"):
                found = method_call(right[0], name, left[0])
            elif is_assignment(name) and len(right) == 2:
                found = make("updating", left[0], name, name[:-1], right[0])
            else:
                found = method_call(left[0], name, *right[1:])
            return [_probed_if(_is_probed(left[0], right[0]), found)] * 2

        return grouped(*operands(node), single, joined)[0]

    def _of_tuple_expression(self, node: Node) -> Value:
        return _tuple([self._argument(one) for one in node.named_children])

    def _of_parenthesized_expression(self, node: Node) -> Value:
        return self.whole(node.named_children[0])

    def _of_ascription_expression(self, node: Node) -> Value:
        inner, declared = node.named_children[0], node.named_children[-1]
        if "annotation" in declared.type:
            return self.part(inner)
        if inner.type == "wildcard":
            return self._of_wildcard(inner, self.names.type(declared))
        return make("ascribed", self.part(inner), self.names.type(declared))

    def _of_assignment_expression(self, node: Node) -> Value:
        return self._assigned(node.named_children[0], self.whole(node.named_children[-1]))

    def _assigned(self, target: Node, value: Value) -> Value:
        if target.type != "call_expression":
            return make("assign", self.part(target), value)
        given = map(self._argument, target.named_children[-1].named_children)
        return method_call(self.part(target.named_children[0]), "update", *given, value)

    def _of_instance_expression(self, node: Node) -> Value:
        parts = _without_end_marker(node.named_children)
        body = parts[-1] if parts[-1].type == "template_body" else None
        (header := self.code.reader.parser(node, body)).take()
        try:
            parents = [self.names.resolved(one, node) for one in header.parents()]
        except Unreadable:
            return unread("a syntax error")
        if body and any(one.type == "type_definition" for one in body.named_children):
            return unread("an anonymous class with type members")
        if body or len(parents) != 1:
            return make("instance", make_list(parents))
        found: Value = make("new", parents[0])
        is_applied = parts[0].type == "applied_constructor_type"
        for given in parts[0].named_children[1:] if is_applied else parts[1:]:
            found = self._with_arguments(found, given)
        return found

    def _of_if_expression(self, node: Node) -> Value:
        parts = [
            node.child_by_field_name(one) for one in ("condition", "consequence", "alternative")
        ]
        if self._holds_probe(parts[0]):
            return make("if", self.whole(parts[0]), "unit", "unit")
        if parts[2] and (inner := [one for one in parts if self._holds_probe(one)]):
            return self.whole(inner[0])
        return make("if", *map(self.whole, parts))

    def _of_while_expression(self, node: Node) -> Value:
        field = node.child_by_field_name
        return make("while", self.whole(field("condition")), self.whole(field("body")))

    _of_do_while_expression = _of_while_expression

    def _of_throw_expression(self, node: Node) -> Value:
        return make("throw", self.whole(node.named_children[0]))

    def _of_return_expression(self, node: Node) -> Value:
        inner = [one for one in node.named_children if self._holds_probe(one)]
        return self.whole(inner[0]) if inner else "return"

    def _of_match_expression(self, node: Node) -> Value:
        subject, cases = node.child_by_field_name("value"), node.child_by_field_name("body")
        if subject is None or cases is None or node.children[0].type.startswith("inline"):
            return unread("an inline match")
        if subject.type != "assignment_expression":
            return make("match", self.part(subject), self._cases(cases))
        # The grammar takes `a = b match ...` for a match on the assignment.
        whole = make("match", self.part(subject.named_children[-1]), self._cases(cases))
        return self._assigned(subject.named_children[0], _probed_if(self._holds_probe(node), whole))

    def _of_try_expression(self, node: Node) -> Value:
        cases: Value = "[]"
        last: Value = "unit"
        for one in _without_end_marker(node.named_children)[1:]:
            if one.type == "finally_clause":
                last = self.whole(one.named_children[0])
            elif own := case_clauses(one) or case_clauses(one.named_children[0]):
                cases = self._clauses(own)
            else:
                cases = make_list([self._handler(one.named_children[0])])
        return make("try", self.whole(node.named_children[0]), cases, last)

    def _handler(self, node: Node) -> Value:
        """The case that applies a function to what was thrown."""
        while node.type in BLOCKS and len(node.named_children) == 1:
            node = node.named_children[0]
        match node.type == "lambda_expression" and self._of_lambda_expression(node):
            case Term("function", (_, Term(_, (Term(_, (variable, "open")), "[]")), body)):
                pattern = make("bind", variable, "wild")
                return make("case", pattern, "none", body, make_list([variable]))
        thrown = make("known", make("assumed", _THROWABLE), _THROWABLE)
        return make("case", "wild", "none", applied(self.whole(node), thrown), "[]")

    def _of_case_block(self, node: Node) -> Value:
        return make("partial", self._cases(node))

    _of_indented_cases = _of_case_block

    def _cases(self, node: Node) -> Value:
        return self._clauses(case_clauses(node))

    def _clauses(self, clauses: Sequence[Node]) -> Value:
        found = []
        for one in [one for one in clauses if self._holds_probe(one)] or clauses:
            pattern = one.child_by_field_name("pattern") or one
            guards = [own.named_children[0] for own in one.named_children if own.type == "guard"]
            body = [own for own in one.children_by_field_name("body") if own.is_named]
            guard = self.whole(guards[0]) if guards else "none"
            found.append(self._case(pattern, guard, self._sequence(body, one)))
        return make_list(found)

    def _case(self, pattern: Node, guard: Value, body: Value) -> Value:
        start, end = self.code.start(pattern), self.code.end(pattern)
        own = [one for at, one in self.code.binders.items() if start <= at < end]
        variables = make_list(map(self.names.scopes.reference, own))
        return make("case", self.patterns.of(pattern), guard, body, variables)

    def _of_block(self, node: Node) -> Value:
        return self._sequence(node.named_children, node)

    _of_indented_block = _of_block

    def _sequence(self, nodes: Sequence[Node], around: Node) -> Value:
        nodes = _without_end_marker(nodes)
        last = nodes[-1] if nodes and nodes[-1].type not in DEFINITIONS else None
        steps = nodes[: len(nodes) - bool(last)]
        own = [one for node in steps for one in self.statement(node)] if self.is_strict else []
        declared = []
        if definitions := [one for one in steps if one.type in DEFINITIONS]:
            scope = self.code.scope_at(self.code.start(definitions[0]))
            declared = self.names.locals_of(next(s for s in scope.enclosing() if s.kind == "block"))
        result = self.within(last) if last else "unit"
        found = make("block", make_list(own), result, make_list(declared)) if steps else result
        return _probed_if(self._holds_probe(around), found)

    def within(self, node: Node) -> Value:
        """With the place whose givens it sees."""
        return make("within", self.site_term(self.names.site(node)), self.whole(node))

    def statement(self, node: Node) -> list[Value]:
        """The expressions that have to check for it to."""
        if node.type not in DEFINITIONS:
            return [self.within(node)]
        if node.type == "import_declaration":
            return []
        body = node.child_by_field_name("value" if node.type in VALUES else "body")
        if body is None or node.type not in (*VALUES, "function_definition", "given_definition"):
            return [unread("a class or a type that an expression declares")]
        value, pattern = self.within(body), node.child_by_field_name("pattern")
        if pattern and pattern.type not in _PLAIN_NAMES:
            if declared := node.child_by_field_name("type"):
                value = make("ascribed", value, self.names.type(declared))
            return [make("match", value, make_list([self._case(pattern, "none", "unit")]))]
        one = self.code.scope_at(self.code.start(node))
        if self._holds_probe(node) and not one.record.type:
            return [value]
        return [make("ascribed", value, self.names.resolver.declared(one, "type"))]

    def _of_colon_argument(self, node: Node) -> Value:
        if node.child_by_field_name("lambda_start"):
            return self._of_lambda_expression(node)
        return self.whole(node.named_children[-1])

    def _of_lambda_expression(self, node: Node) -> Value:
        if node.child_by_field_name("type_parameters"):
            return unread("a polymorphic function")
        given, own = lambda_parameters(node)
        rows = []
        for one in own:
            declared = one.child_by_field_name("type")
            variable = self.names.variable(one) or "none"
            rows.append(make("-", variable, self.names.type(declared) if declared else "open"))
        body = self._sequence([one for one in node.named_children if one not in given], node)
        passing = "using" if any(one.type == "?=>" for one in node.children) else "plain"
        return make("function", passing, make_list(rows), body)

    def _of_for_expression(self, node: Node) -> Value:
        listed, *_, body = _without_end_marker(node.named_children)
        steps: list[tuple[str, Sequence[Node]]] = []
        for one in listed.named_children:
            own = [part for part in one.named_children if part.type != "guard"]
            marks = {part.type for part in one.children}
            steps += [("=" if "=" in marks else "case" if "case" in marks else "<-", own)] * bool(
                own
            )
            steps += [("if", part.named_children) for part in one.named_children if part not in own]
        yields = any(one.type == "yield" for one in node.children)
        return self._generated(steps, body, yields)

    def _generated(
        self, steps: Sequence[tuple[str, Sequence[Node]]], body: Node, yields: bool
    ) -> Value:
        (kind, (pattern, source)), later = steps[0], steps[1:]
        count = next((n for n, one in enumerate(later) if one[0] in ("<-", "case")), len(later))
        found, definitions = self.whole(source), list[Sequence["Node"]]()

        def function(result: Value) -> Value:
            for own, value in reversed(definitions):
                cases = make_list([self._case(own, "none", result)])
                is_probed = _is_probed(result) or self._holds_probe(own.parent)
                result = _probed_if(is_probed, make("match", self.whole(value), cases))
            whole = make("partial", make_list([self._case(pattern, "none", result)]))
            return _probed_if(_is_probed(result) or self._holds_probe(pattern), whole)

        def called(name: str, result: Value) -> Value:
            argument = function(result)
            return _probed_if(_is_probed(found, argument), method_call(found, name, argument))

        if kind == "case":
            found = called("withFilter", make("literal", make("lit", "scala.Boolean", "true")))
        for step, nodes in later[:count]:
            if step == "if":
                found = called("withFilter", self.whole(nodes[0]))
            else:
                definitions.append(nodes)
        if later[count:]:
            inner = self._generated(later[count:], body, yields)
            return called("flatMap" if yields else "foreach", inner)
        result = self.within(body)
        return called("map" if yields else "foreach", _probed_if(self._holds_probe(body), result))


def _without_end_marker(nodes: Sequence[Node]) -> list[Node]:
    return [one for one in nodes if one.type != "end_marker"]


def _is_blank(node: Node) -> bool:
    is_ascribed = node.type == "ascription_expression"
    return node.type == "wildcard" or (is_ascribed and node.named_children[0].type == "wildcard")


def _tuple(parts: Sequence[Value]) -> Value:
    if any(isinstance(one, Term) and one.functor == "named" for one in parts):
        return unread("a named tuple")
    return applied(make("new", standard_class(f"scala.Tuple{len(parts)}")), *parts)
