"""Finds the examples of a method: in assertions, and in its doc comment."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.input.text import Text
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.assertions import (
    CUSTOM_EQUALITY,
    MARKS,
    AssertionReader,
    Claim,
    is_assertion,
    is_run,
    is_unconditional,
)
from dotlog.languages.scala.examples.quoting import call
from dotlog.languages.scala.examples.trees import TypedTrees, beyond, text_value
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.naming.terms import Site
from dotlog.languages.scala.source.bodies import BLOCKS
from dotlog.languages.scala.source.tokens import masked
from dotlog_engine.terms import Value, make

if TYPE_CHECKING:
    from tree_sitter import Node

_DOCTEST = re.compile(
    r"(?m)^[ \t/*]*(?:>>>|scala>) *(?P<call>.+?)[ \t\r]*\n"
    r"[ \t*]*(?!>>>|scala>|\}\}\}|/)(?:(?:val )?res\d*: .*? = )?"
    r"(?P<result>[^\s*].*?)[ \t\r]*(?:\*/)?$"
)
_HOLDING_STATEMENTS = (*BLOCKS, "template_body", "compilation_unit", "function_definition")
_NOT_UNDERSTOOD = make("example", beyond("a form of assertion that is not read"), "unit")
_CONDITIONAL = make("example", beyond("the branch or the handler around it"), "unit")


class Example(NamedTuple):
    """`term` is an example of rules/scala/evaluation/examples.pl."""

    place: str
    term: Value


def _assertions_fed_by(use: Node) -> Iterator[Node]:
    """Those of the same statement, as in `f(1).foreach(n => assert(n > 0))`."""
    while (parent := use.parent) and parent.type not in _HOLDING_STATEMENTS:
        use = parent
    waiting = [use] if "definition" not in use.type else []
    for node in waiting:
        if is_assertion(node):
            yield node
        else:
            waiting += node.named_children


class _Assertions:
    """Those of one file that depend on a method, directly or through a `val`."""

    def __init__(self, trees: TypedTrees, text: Text, code: Code) -> None:
        self.trees, self.text, self.code, self.scopes = trees, text, code, trees.resolver.scopes
        self._masked = masked(text.content)

    def _may_name(self, node: Node, definition: Declaration) -> bool:
        """A member that is selected from a value is known only once the example is evaluated."""
        parent, scope = node.parent, self.code.scope_at(at := self.code.start(node))
        if parent is None or parent.type == "import_declaration":
            return False
        if parent.type == "infix_expression" and node == parent.child_by_field_name("operator"):
            return definition.is_member or "extension" in definition.flags
        if parent.type != "field_expression" or node == parent.named_children[0]:
            found = self.scopes.lookup(definition.key, scope, at)
            named = self.trees.declarations(found) if found else []
            return not named or definition in named or "abstract" in named[0].flags
        qualifier = self.scopes.lookup((False, word(parent.named_children[0])), scope, at)
        holder = self.scopes.declaration(qualifier) if qualifier else None
        if qualifier is None or holder is None or holder.kind != "object":
            return True
        members = self.scopes.declarations(qualifier, definition.key)
        return definition in members or (not members and "extension" in definition.flags)

    def _uses(self, definition: Declaration) -> Iterator[Node]:
        for found in re.finditer(rf"(?<![\w$]){re.escape(definition.name)}(?![\w$])", self._masked):
            node = self.code.node_at(found.start())
            if word(node) == definition.name and self._may_name(node, definition):
                yield node

    def _bound_by(self, node: Node) -> list[Declaration]:
        """The variables of a `val`."""
        pattern = node.child_by_field_name("pattern") or node
        start, end = self.code.start(node), self.code.end(pattern)
        values = [value for value in self.code.scope.descendants() if value.kind in ("val", "var")]
        return [value for value in values if start <= value.at < end and value.name]

    def nodes(self, method: Declaration) -> list[Node]:
        found, sources = dict[int, "Node"](), [method]
        for source in sources:
            for use in self._uses(source):
                node = use
                while node.parent and not is_assertion(node) and "definition" not in node.type:
                    node = node.parent
                if node.type in ("val_definition", "var_definition"):
                    sources += [value for value in self._bound_by(node) if value not in sources]
                elif is_assertion(node):
                    found[node.start_byte] = node
                else:
                    found |= {fed.start_byte: fed for fed in _assertions_fed_by(use)}
        return [found[start] for start in sorted(found) if is_run(found[start])]

    def examples(self, method: Declaration) -> Iterator[Example]:
        texts = self.trees.resolver.sources.files
        may_be_coarser = any(CUSTOM_EQUALITY.search(text.content) for text in texts)
        lower = self.trees.lowering(self.code).whole
        reader = AssertionReader(self.text.content, lower, may_be_coarser)
        for node in self.nodes(method):
            site = Site(self.code.scope_at(at := self.code.start(node)), at)
            terms = [self._typed(claim, site) for claim in reader.claims(node)]
            terms = terms if is_unconditional(node) else [_CONDITIONAL]
            place = f"{self.text.name}:{self.text.place(at)[0]}"
            yield from [Example(place, term) for term in terms or [_NOT_UNDERSTOOD]]

    def _typed(self, claim: Claim, site: Site) -> Value:
        left, right = self.trees.of_term(claim.left, site), self.trees.of_term(claim.right, site)
        if claim.are_equal:
            return make("example", left, right)
        differs = call(make("on", left, "any", "!="), [right])
        return make("example", differs, make("value", "true"))


def _documented(trees: TypedTrees, text: Text, method: Declaration) -> Iterator[Example]:
    before = re.sub(r"\r(?!\n)", "\n", text.content[: method.at])
    site = Site(method.owner or method, method.at)
    for found in _DOCTEST.finditer(before, len(masked(before).rstrip())):
        if method.name in found["call"]:
            tree, result = trees.of_text(found["call"], site), found["result"]
            is_printed = not result.startswith('"') and trees.is_a_string(found["call"], site)
            wanted = (
                make("value", text_value(result)) if is_printed else trees.of_text(result, site)
            )
            place = f"{text.name}:{text.place(found.start('call'))[0]}"
            yield Example(place, make("example", tree, wanted))


def examples_of(trees: TypedTrees, method: Declaration, home: Text) -> list[Example]:
    """`home` is the text that defines the method."""
    found = list(_documented(trees, home, method))
    for text, file in trees.resolver.sources.files.items():
        may_have = method.name in text.content and MARKS.search(text.content)
        if may_have and (code := trees.typer.code_of(file)):
            found += _Assertions(trees, text, code).examples(method)
    return found
