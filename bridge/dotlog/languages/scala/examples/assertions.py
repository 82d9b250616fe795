"""Reads what an assertion of a test framework claims.

It goes by names and shapes alone, since the framework's jar is often absent.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from dotlog.languages.scala.expressions.operators import operands, word
from dotlog.languages.scala.naming.terms import standard_class
from dotlog.languages.scala.source.tokens import masked
from dotlog_engine.terms import Term, Value, elements, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

# A file without one of these words has no assertion.
MARKS = re.compile(r"assert|should|must|expect|==>")
_ASSERTING = re.compile(r"assert\w*|expect(?:Result)?|(?:should|must)(?:[A-Z_].*)?|==>")
_EQUAL = ("shouldBe", "shouldEqual", "mustBe", "mustEqual", "must_==", "must_===", "==>")
_MATCHERS = ("be", "equal", "===")
_COMPARISONS = {"==": True, "===": True, "!=": False, "!==": False, "=!=": False}
# What is inside these is not run, or is meant to fail.
_NOT_RUN = re.compile(
    r"ignore|intercept(?:Message)?(?:IO|SyncIO)?|assertThrows(?:Exactly)?|thrownBy"
    r"|pendingUntilFixed|xtest|xit|assertFails"
)
_IGNORING_OPTION = re.compile(r"\.(?:ignore|fail|pending)\b|\.tag\((?:munit\.)?(?:Ignore|Fail)\)")
_IGNORING = re.compile(r"@(?:[\w.]+\.)?(?:Ignore|Disabled|Test\s*\(.*\bexpected\b)")
_JUNIT_4 = re.compile(r"\borg\.junit\.(?!jupiter)|\bjunit\.framework\b")
CUSTOM_EQUALITY = re.compile(
    r"\b(?:given|implicit)\b[^=\n]*\b(?:Equality|Equivalence|Eq|Hash|(?:Partial)?Order)\["
)
_BRANCHING = ("if_expression", "match_expression", "try_expression", "while_expression")
_SIDES = ("obtained", "expected")
_CATCHING = ("Try", "catchNonFatal")
_TEXTS = ("string", "interpolated_string_expression")


def _truth(holds: bool) -> Value:
    return make("literal", make("lit", "scala.Boolean", str(holds).lower()))


class Claim(NamedTuple):
    """Two expressions, not yet typed, that are said to be equal or to differ."""

    left: Value
    right: Value
    are_equal: bool = True


class _Call(NamedTuple):
    """`f(a)(b)` or `receiver.f(a)`, with all its lists of arguments."""

    name: str
    receiver: Node | None
    lists: list[list[Node]]


def _call(node: Node) -> _Call | None:
    lists: list[list[Node]] = []
    while node.type in ("call_expression", "generic_function"):
        last = node.named_children[-1]
        if node.type == "call_expression":
            written = last.named_children if last.type == "arguments" else [last]
            lists.insert(0, [argument for argument in written if "comment" not in argument.type])
        node = node.named_children[0]
    if not lists:
        return None
    if node.type == "field_expression":
        return _Call(word(node.named_children[-1]), node.named_children[0], lists)
    return _Call(word(node), None, lists)


def _by_position(arguments: list[Node]) -> list[Node]:
    """Without the names of an equality's sides, whose order does not matter, or a named message."""
    unnamed = []
    for argument in arguments:
        name = word(argument.named_children[0]) if argument.type == "assignment_expression" else ""
        if name != "clue":
            unnamed.append(argument.named_children[-1] if name in _SIDES else argument)
    return unnamed


def _operators(node: Node) -> list[str]:
    return [word(sign) for sign in operands(node)[1]] if node.type == "infix_expression" else []


def _is_outermost(node: Node) -> bool:
    parent = node.parent
    if parent is None or parent.type != node.type:
        return True
    return node.type == "call_expression" and node != parent.named_children[0]


def is_assertion(node: Node) -> bool:
    """Whether it asserts something, in a form that is read or not."""
    if not _is_outermost(node):
        return False
    if call := _call(node):
        return bool(_ASSERTING.fullmatch(call.name))
    operators = _operators(node)
    # In `"A stack" should "pop" in { ... }` and `"A stack" should { ... }`, it names tests.
    is_a_heading = "in" in operators or (
        len(operators) == 1
        and node.named_children[0].type in _TEXTS
        and node.named_children[-1].type == "block"
    )
    return not is_a_heading and any(map(_ASSERTING.fullmatch, operators))


def _names_an_ignored_test(name: Node) -> bool:
    """As `"adds".ignore` does. What its string says does not count."""
    text = masked(word(name))
    return text.startswith(('"', 's"', "TestOptions(")) and bool(_IGNORING_OPTION.search(text))


def is_run(assertion: Node) -> bool:
    """Whether it is outside all ignored tests, and all code that is expected to throw."""
    around: Node | None = assertion
    while around is not None:
        marks = [part for part in around.named_children if part.type == "annotation"]
        names, call = _operators(around), _call(around)
        if call:
            names.append(call.name)
            if call.name == "test" and any(map(_names_an_ignored_test, call.lists[0])):
                return False
        is_aspect = "@@" in names and word(around.named_children[-1]).endswith("ignore")
        if is_aspect or any(map(_NOT_RUN.fullmatch, names)):
            return False
        if any(_IGNORING.match(word(mark)) for mark in marks):
            return False
        around = around.parent
    return True


def is_unconditional(node: Node) -> bool:
    """Whether its test fails whenever the assertion does not hold. It may not, if the assertion
    stands in a branch, or where its failure is caught."""
    while (parent := node.parent) and "definition" not in parent.type:
        call = _call(parent)
        if parent.type in _BRANCHING or (call and call.name in _CATCHING):
            return False
        node = parent
    return True


def _operation(term: Value) -> tuple[Value, str, Value] | None:
    """The operands and the operator. In `a == (b, c)` the arguments are a tuple."""
    match term:
        case Term("apply", (Term("select", (left, name)), "plain", listed)) if listed != "[]":
            first, *others = arguments = list(elements(listed))
            maker = make("new", standard_class(f"scala.Tuple{len(arguments)}"))
            return left, name, make("apply", maker, "plain", listed) if others else first
    return None


def _bare(term: Value) -> Value:
    match term:
        case Term("block", ("[]", inner, _)) | Term("within", (_, inner)):
            return _bare(inner)
    return term


class AssertionReader:
    """For one file. `lower` gives the term of an expression in it. With `may_be_coarser`, some
    source has an equality of its own, which may hold of values that differ."""

    def __init__(self, text: str, lower: Callable[[Node], Value], may_be_coarser: bool) -> None:
        self.lower, self.may_be_coarser = lower, may_be_coarser
        self.is_junit_4 = bool(_JUNIT_4.search(text))
        self.has_custom_equality = bool(CUSTOM_EQUALITY.search(text))

    def claims(self, node: Node) -> list[Claim]:
        """There are none if the assertion is not understood."""
        if call := _call(node):
            return self._of_a_call(call)
        words = [name for name in _operators(node) if name[0].isalpha() or name == "==>"]
        if len(words) != 1 or not (operation := _operation(self.lower(node))):
            return []
        left, name, right = operation
        if name in _EQUAL:
            return self._compared(left, name, right)
        return self._matched(left, name, operands(node)[0][-1])

    def _compared(self, left: Value, name: str, right: Value, holds: bool = True) -> list[Claim]:
        are_equal = _COMPARISONS.get(name, True) == holds
        is_doubtful = self.has_custom_equality or (self.may_be_coarser and not are_equal)
        takes_a_given = name not in ("==", "!=", "shouldBe", "be", "==>")
        return [] if is_doubtful and takes_a_given else [Claim(left, right, are_equal)]

    def _matched(self, left: Value, verb: str, matcher: Node) -> list[Claim]:
        """As in `left should be (right)`."""
        match _call(matcher):
            case _Call(name, None, [parts]) if verb in ("should", "must") and name in _MATCHERS:
                return self._compared(left, name, self._tupled(parts)) if parts else []
        return []

    def _tupled(self, parts: Sequence[Node]) -> Value:
        if len(parts) == 1:
            return self.lower(parts[0])
        maker = make("new", standard_class(f"scala.Tuple{len(parts)}"))
        return make("apply", maker, "plain", make_list(map(self.lower, parts)))

    def _of_a_call(self, call: _Call) -> list[Claim]:
        match call.name, list(map(_by_position, call.lists)):
            case "assertResult" | "expectResult", [[expected, *_], [actual]]:
                return [Claim(self.lower(actual), self.lower(expected))]
            case "assertEquals" | "assertNotEquals", [arguments]:
                sides = [self.lower(side) for side in self._without_message(arguments)]
                return [Claim(sides[0], sides[1], call.name == "assertEquals")] if sides else []
            case "assert" | "expect", [[test, *_]]:
                return self._of_a_test(self.lower(test), True)
            case "assertTrue" | "assertFalse", [arguments]:
                return self._of_tests(arguments, call.name == "assertTrue")
            case name, [[argument]] if call.receiver and name in _EQUAL:
                return self._compared(self.lower(call.receiver), name, self.lower(argument))
            case name, [[matcher]] if call.receiver:
                return self._matched(self.lower(call.receiver), name, matcher)
        return []

    def _without_message(self, arguments: Sequence[Node]) -> Sequence[Node]:
        """JUnit 4 has the message first, munit and JUnit 5 have it last, and a number in that place
        is a tolerance."""
        if len(arguments) != 3:
            return arguments if len(arguments) == 2 else []
        first, _, last = arguments
        if first.type in _TEXTS and (self.is_junit_4 or last.type not in _TEXTS):
            return arguments[1:]
        is_tolerance = last.type in ("integer_literal", "floating_point_literal")
        return [] if self.is_junit_4 or is_tolerance else arguments[:2]

    def _of_tests(self, arguments: Sequence[Node], holds: bool) -> list[Claim]:
        """JUnit takes a message beside the condition, and ZIO Test takes several conditions."""
        tests = arguments[-1:] if self.is_junit_4 else arguments
        each = [self._of_a_test(self.lower(t), holds) for t in tests if t.type not in _TEXTS]
        return [claim for claims in each for claim in claims] if all(each) else []

    def _of_a_test(self, term: Value, holds: bool) -> list[Claim]:
        match test := _bare(term), _operation(test):
            case Term("select", (denied, "unary_!")), _:
                return self._of_a_test(denied, not holds)
            case _, (left, "&&", right) if holds:
                both = self._of_a_test(left, True), self._of_a_test(right, True)
                return [*both[0], *both[1]] if all(both) else []
            case _, (left, name, right) if name in _COMPARISONS:
                return self._compared(left, name, right, holds)
        return [Claim(test, _truth(holds))]
