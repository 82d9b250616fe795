"""Which syntax the rules know, for code that may not compile.

The grammar is laxer than Scala's, and the lowering looks only at the parts that it expects. So each
node and each token is held against a table: what is not there is not read, and the answer is
`unknown`. The conditions that need no types are checked on the way.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from dotlog.languages.scala.expressions.desugaring.literals import integer
from dotlog.languages.scala.expressions.desugaring.recursion import is_tail_recursive
from dotlog.languages.scala.expressions.desugaring.statements import is_a_pattern
from dotlog.languages.scala.expressions.desugaring.terms import has_token, illegal, is_placeholder
from dotlog.languages.scala.expressions.names import Names, unread
from dotlog.languages.scala.expressions.operators import has_mixed_associativity, operands, word
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import standard_class
from dotlog.languages.scala.source.bodies import BLOCKS, lambda_parameters
from dotlog.languages.scala.source.outline import DEFINITIONS
from dotlog.languages.scala.source.tokens import KEYWORDS
from dotlog_engine.terms import Value

if TYPE_CHECKING:
    from tree_sitter import Node

_PUNCTUATION = frozenset("()[]{},;")
# Each kind of node that is read, and the other tokens that it may have.
_EXPRESSIONS = {
    "field_expression": ".", "stable_identifier": ".", "prefix_expression": "+ - ! ~",
    "infix_expression": "", "postfix_expression": "", "generic_function": "", "arguments": "using",
    "call_expression": ":", "vararg": ": *", "colon_argument": ": =>", "tuple_expression": "",
    "parenthesized_expression": "", "ascription_expression": ": => ?=>",
    "assignment_expression": "=",
    "instance_expression": "new", "template_body": ":", "if_expression": "if then else",
    "while_expression": "while do", "throw_expression": "throw", "return_expression": "return",
    "match_expression": "match .", "try_expression": "try", "catch_clause": "catch case =>",
    "finally_clause": "finally", "case_block": "", "indented_cases": "", "case_clause": "case =>",
    "guard": "if", "block": "", "indented_block": "", "lambda_expression": "=> ?=> implicit",
    "bindings": "", "binding": ":", "for_expression": "for yield do", "enumerators": "",
    "enumerator": "case <- =", "method_value": "",
}  # fmt: skip
_DEFINITIONS = {
    "val_definition": "val : =", "var_definition": "var : =", "function_definition": "def : =",
    "given_definition": "given : =", "modifiers": "lazy implicit override final", "identifiers": "",
    "parameters": "using implicit", "parameter": ": =", "type_parameters": ":", "upper_bound": "<:",
    "lower_bound": ">:", "context_bound": ":",
}  # fmt: skip
_PATTERNS = {
    "alternative_pattern": "|", "capture_pattern": "@", "case_class_pattern": "",
    "given_pattern": "given", "infix_pattern": "", "repeat_pattern": "*", "tuple_pattern": "",
    "typed_pattern": ":",
}  # fmt: skip
_TYPES = {
    "type_arguments": "", "generic_type": "", "stable_type_identifier": ".", "tuple_type": "",
    "function_type": "=> ?=>", "parameter_types": "", "infix_type": "", "compound_type": "with",
    "singleton_type": ". type", "literal_type": "", "projected_type": "#", "annotated_type": "",
    "lazy_parameter_type": "=>", "repeated_parameter_type": "*", "type_lambda": "=>>",
    "applied_constructor_type": "",
}  # fmt: skip
_FORMS = _EXPRESSIONS | _DEFINITIONS | _PATTERNS | _TYPES
_SCALA_2_FORMS = {"do_while_expression": "do while"}
# What is inside these is read by other means.
_LEAVES = (
    "identifier", "operator_identifier", "type_identifier", "wildcard", "unit", "string",
    "integer_literal", "floating_point_literal", "boolean_literal", "character_literal",
    "null_literal", "interpolated_string_expression", "import_declaration", "annotation",
    "access_modifier", "end_marker", "refinement", "structural_type",
)  # fmt: skip
_DESCRIBED = {
    "inline_modifier": "`inline`",
    "quote_expression": "a quote",
    "splice_expression": "a splice",
}
# These ask nothing of what they annotate.
_HARMLESS_ANNOTATIONS = [
    standard_class(f"scala.{name}")
    for name in (
        "unchecked",
        "inline",
        "annotation.switch",
        "annotation.nowarn",
        "annotation.unused",
    )
]
_TAILREC = standard_class("scala.annotation.tailrec")


def objection(names: Names, root: Node) -> Value | None:
    """`unread` if some syntax is not known, or else `illegal` if some is against the rules."""
    found = list(_Admission(names).objections(root))
    return min(found, key=lambda term: is_a(term, "illegal"), default=None)


def _descendants(node: Node) -> Iterator[Node]:
    yield node
    for child in node.named_children:
        yield from _descendants(child)


def _first_token(node: Node) -> Node:
    return _first_token(node.children[0]) if node.children else node


def _repeated(names: Iterable[str]) -> Iterator[str]:
    seen = {"_"}
    for name in names:
        if name in seen and name != "_":
            yield name
        seen.add(name)


def _is_trailing(comma: Node) -> bool:
    """Only at the end of a line is such a comma allowed."""
    following = comma.next_sibling
    is_last = following is not None and following.type in ")]}"
    return is_last and following is not None and following.start_point[0] == comma.start_point[0]


def _mentions(node: Node | None, names: Iterable[str]) -> bool:
    words = {word(part) for part in _descendants(node) if not part.children} if node else set()
    return not words.isdisjoint(names)


class _Admission:
    """Each method `_KIND` gives what is to be said against a node of that kind."""

    def __init__(self, names: Names) -> None:
        self.names, self.code = names, names.code
        self.forms = _FORMS | _SCALA_2_FORMS if names.dialect.is_scala_2 else _FORMS

    def objections(self, root: Node) -> Iterator[Value]:
        for feature in self.names.dialect.unfollowed:
            yield unread(f"the language feature `{feature}`")
        waiting = [root]
        while waiting:
            node = waiting.pop()
            if node.type not in self.forms and node.type not in _LEAVES:
                yield unread(self._described(node))
                continue
            if node.type in self.forms:
                known = {*_PUNCTUATION, *self.forms[node.type].split()}
                for token in [t for t in node.children if not t.is_named and t.type not in known]:
                    yield unread(f"`{token.type}` in {self._described(node)}")
                if any(_is_trailing(token) for token in node.children if token.type == ","):
                    yield unread("a comma before a closing bracket")
                waiting += node.named_children[::-1]
            if "future" in self.names.dialect.features and self._is_phased_out(node):
                yield unread(f"whether `-source:future` allows `{self.code.text(node)}`")
            check: Callable[[Node], Iterator[Value]] | None = getattr(self, f"_{node.type}", None)
            yield from check(node) if check else ()

    def _is_phased_out(self, node: Node) -> bool:
        """Syntax of Scala 2, and plain arguments that may be for the givens of a context bound."""
        match node.type:
            case "method_value" | "compound_type":
                return True
            case "vararg":
                return has_token(node, ":")
            case "ascription_expression":
                return node.named_children[-1].type == "repeated_parameter_type"
            case "lambda_expression":
                return has_token(node, "implicit")
            case "import_declaration" | "type_arguments" | "access_modifier":
                return bool(re.search(r"(?<!\w)_(?!\w)|=>.*}|\[this]", self.code.text(node)))
            case "call_expression":
                called, arguments = node.named_children[0], node.named_children[-1]
                return called.type == node.type and not has_token(arguments, "using")
        return False

    def _described(self, node: Node) -> str:
        if (
            node.type in DEFINITIONS
            and node.type not in self.forms
            and "declaration" not in node.type
        ):
            return "a class, a type or an extension that an expression declares"
        kind = node.type.replace("_", " ").removesuffix(" expression")
        return _DESCRIBED.get(node.type, f"syntax of the form `{kind}`")

    def _identifier(self, node: Node) -> Iterator[Value]:
        if (text := self.code.text(node)) in KEYWORDS - {"this", "super"}:
            yield unread(f"`{text}`, which the parser took for a name")
        elif text == "super" and node.parent and node.parent.type != "field_expression":
            yield unread("`super` without a member")
        elif text in ("==", "!=") and "strictEquality" in self.names.dialect.features:
            yield unread("a CanEqual that the compiler may make")

    _operator_identifier = _identifier

    def _import_declaration(self, node: Node) -> Iterator[Value]:
        if _mentions(node, ["language"]):
            yield unread("a language import inside an expression")

    def _wildcard(self, node: Node) -> Iterator[Value]:
        while node.parent and is_placeholder(node.parent):
            node = node.parent
        is_pattern = node.parent and node == node.parent.child_by_field_name("pattern")
        if node.parent and node.parent.type in (*BLOCKS, *DEFINITIONS) and not is_pattern:
            yield unread("an underscore that no expression around it binds")

    def _postfix_expression(self, node: Node) -> Iterator[Value]:
        is_argument = node.parent is not None and node.parent.type == "arguments"
        is_allowed = self.names.dialect.is_scala_2 or "postfixOps" in self.names.dialect.features
        if not (is_allowed or is_argument and word(node.named_children[-1]) == "*"):
            yield unread("a postfix operator")

    def _call_expression(self, node: Node) -> Iterator[Value]:
        called, arguments = node.named_children[0], node.named_children[-1]
        is_apart = arguments.start_point[0] > called.end_point[0] and not has_token(node, ":")
        if is_apart and arguments.type != "colon_argument":
            yield unread("whether a bracket at the start of a line continues the line before")

    def _infix_expression(self, node: Node) -> Iterator[Value]:
        is_outermost = node.parent is None or node.parent.type != node.type
        if is_outermost and has_mixed_associativity(operands(node)[1]):
            yield illegal("operators of one precedence associate to the left and to the right")

    def _assignment_expression(self, node: Node) -> Iterator[Value]:
        if node.named_children[0].type not in ("identifier", "field_expression", "call_expression"):
            yield unread("an assignment to this form of expression")
        is_argument = node.parent is not None and node.parent.type == "arguments"
        if is_argument and is_placeholder(node.named_children[-1]):
            yield unread("a named argument that is an underscore")

    def _case_block(self, node: Node) -> Iterator[Value]:
        if not node.named_children:
            yield illegal("a match needs a case")

    def _end_marker(self, node: Node) -> Iterator[Value]:
        ended = [part for part in (node.parent, node.prev_named_sibling) if part]
        tags = {word(child) for part in ended for child in part.children if not child.children}
        if self.code.text(node).split()[-1] not in tags:
            yield unread("an end marker that may not match")

    def _annotation(self, node: Node) -> Iterator[Value]:
        name, *lists = node.named_children
        annotation, parent = self.names.type(name), node.parent
        if annotation == _TAILREC and parent and parent.type == "function_definition":
            if not is_tail_recursive(parent):
                yield unread("whether a method with `@tailrec` calls itself only in tail position")
        elif annotation not in _HARMLESS_ANNOTATIONS or lists:
            yield unread(f"the annotation `{self.code.text(node)}`")

    def _refinement(self, node: Node) -> Iterator[Value]:
        kinds = ("type_definition", "val_declaration", "function_declaration")
        if any(part.type not in kinds for part in node.named_children):
            yield unread("a refinement with this kind of member")

    _structural_type = _refinement

    def _access_modifier(self, node: Node) -> Iterator[Value]:
        if (text := self.code.text(node)) not in ("private", "private[this]", "protected"):
            yield unread(f"`{text}` inside an expression")

    def _modifiers(self, node: Node) -> Iterator[Value]:
        modifiers, definition = [child.type for child in node.children], node.parent
        is_member = definition and definition.parent and definition.parent.type == "template_body"
        for modifier in _repeated(modifiers):
            yield illegal(f"the modifier `{modifier}` is repeated")
        if "lazy" in modifiers and definition and definition.type != "val_definition":
            yield illegal("only a val is `lazy`")
        if not is_member and {"override", "final", "access_modifier"} & {*modifiers}:
            yield unread("a modifier of members on a local definition")

    def _lambda_expression(self, node: Node) -> Iterator[Value]:
        parameters = lambda_parameters(node)[1]
        names = [part.child_by_field_name("name") or _first_token(part) for part in parameters]
        for name in _repeated(map(word, names)):
            yield illegal(f"the parameter `{name}` is defined twice")
        generic = node.child_by_field_name("type_parameters")
        if generic and any(part.type != "identifier" for part in generic.named_children):
            yield unread("a polymorphic function whose type parameters have bounds")

    _colon_argument = _lambda_expression

    def _function_definition(self, node: Node) -> Iterator[Value]:
        lists = [part for part in node.named_children if part.type == "parameters"]
        names = [
            [word(p.child_by_field_name("name") or p) for p in ps.named_children] for ps in lists
        ]
        for name in _repeated(name for row in names for name in row):
            yield illegal(f"the parameter `{name}` is defined twice")
        if node.type == "function_definition" and not (
            has_token(node, "=") or self.names.dialect.is_scala_2
        ):
            yield unread("a method without `=`")
        if any(has_token(earlier, "implicit") for earlier in lists[:-1]):
            yield illegal("a list of `implicit` parameters is the last")
        for number, parameters in enumerate(lists):
            later = [name for row in names[number + 1 :] for name in row]
            for position, parameter in enumerate(parameters.named_children):
                field = parameter.child_by_field_name
                is_forward = _mentions(field("type"), [*names[number][position:], *later])
                if is_forward or _mentions(field("default_value"), [*names[number], *later]):
                    yield unread("a parameter that may refer to a later one")
        generic = [part for part in node.named_children if part.type == "type_parameters"]
        if generic[1:] or generic and lists and generic[0].start_byte > lists[0].start_byte:
            yield unread("type parameters after other parameters")
        if any(
            word(name) == "_" for part in generic for name in part.children_by_field_name("name")
        ):
            yield unread("a type parameter without a name")
        yield from self._kind_of_method(node, lists)

    _given_definition = _function_definition

    def _kind_of_method(self, node: Node, lists: list[Node]) -> Iterator[Value]:
        method = self.code.scope_at(self.code.start(node))
        if method.name == "this":
            yield unread("a constructor inside an expression")
        if "given" in method.flags and not all(has_token(part, "using") for part in lists):
            yield illegal("the parameters of a given are `using` parameters")
        if (
            "implicit" in method.flags
            and not method.record.type
            and not self.names.dialect.is_scala_2
        ):
            yield illegal("an implicit method states its result type")

    def _literal_type(self, node: Node) -> Iterator[Value]:
        numbers = [part for part in node.named_children if part.type == "integer_literal"]
        if not all(is_a(integer(word(number)), "literal") for number in numbers):
            yield illegal("a number is out of the range of its class")

    def _parameter(self, node: Node) -> Iterator[Value]:
        if any(part.type == "modifiers" for part in node.named_children):
            yield unread("a modifier of a parameter")

    def _repeated_parameter_type(self, node: Node) -> Iterator[Value]:
        parameter = node.parent
        parameters = parameter and parameter.parent
        if not parameter or parameter.type != "parameter" or not parameters:
            yield unread("a repeated type outside the parameters of a method")
        elif parameter.next_named_sibling or has_token(parameters, "using", "implicit"):
            yield illegal("only the last parameter of a plain list is repeated")

    def _type_parameters(self, node: Node) -> Iterator[Value]:
        names = node.children_by_field_name("name")
        for name in _repeated(map(word, names)):
            yield illegal(f"the type parameter `{name}` is defined twice")
        for bound in [part for part in node.named_children if part.type.endswith("er_bound")]:
            declared = [word(name) for name in names if name.start_byte < bound.start_byte][:-1]
            written = bound.named_children[0]
            head = written.named_children[0] if written.type == "generic_type" else written
            if _mentions(head, {*map(word, names)} - {*declared}):
                yield unread("a bound that may be cyclic")

    def _var_definition(self, node: Node) -> Iterator[Value]:
        if is_a_pattern(node):
            yield unread("a `var` with a pattern")

    def _case_clause(self, node: Node) -> Iterator[Value]:
        if pattern := node.child_by_field_name("pattern"):
            yield from self._linear([pattern])

    _catch_clause = _case_clause

    def _enumerators(self, node: Node) -> Iterator[Value]:
        """A generator and the definitions after it are one pattern."""
        patterns: list[Node] = []
        for enumerator in node.named_children:
            if (first := enumerator.named_children[0]).type != "guard":
                if self.code.text(first).startswith("`") and not has_token(enumerator, "case"):
                    yield unread("a generator of a name in backquotes")
                patterns = [*patterns, first] if has_token(enumerator, "=") else [first]
                yield from self._linear(patterns)

    def _linear(self, patterns: list[Node]) -> Iterator[Value]:
        variables = [variable for pattern in patterns for variable in self.code.binders_in(pattern)]
        for name in _repeated(variable.name for variable in variables):
            yield illegal(f"the variable `{name}` is bound twice in a pattern")

    def _alternative_pattern(self, node: Node) -> Iterator[Value]:
        if any(variable.name != "_" for variable in self.code.binders_in(node)):
            yield illegal("an alternative of a pattern binds no variable")

    def _typed_pattern(self, node: Node) -> Iterator[Value]:
        subject, written = node.named_children[0], node.named_children[-1]
        if subject.type != "wildcard" and not self.names.variable(subject):
            yield unread("a type after a pattern that is no variable")
        types = [word(part) for part in _descendants(written) if part.type == "type_identifier"]
        variables = [name for name in types if name[0].islower()]
        if any(_repeated(variables)) or variables and written.type == "type_identifier":
            yield unread("the type variables of this pattern")

    def _case_class_pattern(self, node: Node) -> Iterator[Value]:
        if node.child_by_field_name("type_arguments"):
            yield unread("type arguments in a pattern")

    def _repeat_pattern(self, node: Node) -> Iterator[Value]:
        if node.next_named_sibling or not node.parent or node.parent.type != "case_class_pattern":
            yield illegal("`*` stands only after the last argument of a pattern")
