"""Writes the calls of an answer, without what the compiler infers again."""

import re
from collections.abc import Iterable
from typing import TypeGuard

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.expressions.imports import Import
from dotlog.languages.scala.expressions.writing import (
    INFIX,
    LOOSE,
    PREFIX,
    TIGHT,
    Written,
)
from dotlog.languages.scala.filling.style import Layout, is_operator
from dotlog.languages.scala.filling.vocabulary import is_standard
from dotlog.languages.scala.filling.writing.blocks import CONS, BlockWriter
from dotlog.languages.scala.filling.writing.callees import Callees
from dotlog.languages.scala.filling.writing.variables import Unwritable
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.source.tokens import written_name
from dotlog.languages.scala.source.types import precedence
from dotlog_engine.terms import Term, Value, bottom_up, elements


def _is_a_call(term: Value) -> TypeGuard[Term]:
    return is_a(term, "call")


def _arguments_of(listed: Term) -> list[Term]:
    """A default argument is not written."""
    return [arg for arg in elements(listed.args[1]) if not is_a(arg.args[0], "assumed", "default")]


class ExpressionWriter(BlockWriter):
    """`givens` are the values that the compiler passes unasked."""

    def __init__(self, asker: Asker, style: Layout, givens: Iterable[Value] = ()) -> None:
        super().__init__(asker, style)
        self.callees = Callees(asker, givens)
        # Those that the texts so far need.
        self.imports: list[Import] = []

    def text(self, expression: Value) -> str:
        with self.resolver.asking(self.asker.scope):
            return self.operand(expression, LOOSE)

    def block(self, expression: Value) -> str:
        """With the imports that it needs."""
        text = self.text(expression)
        return f"{{ {'; '.join([*map(str, self.imports), text])} }}" if self.imports else text

    def open_text(self, expression: Value) -> str:
        """That of a part, whose variables are bound outside it."""
        with self.resolver.asking(self.asker.scope):
            for variable in [part for part in bottom_up([expression]) if part.functor == "witness"]:
                self.names[variable] = self._fresh(self._stem(variable.args[2]))
            return self.operand(expression, LOOSE)

    def call(self, call: Term, expected: bool) -> Written:
        """A plain value that serves as a given is passed, or declared as one."""
        listed, written = list(elements(call.args[2])), call.args[3]
        if isinstance(written, Term) and isinstance(clause := written.args[0], Term):
            needed = Import(tuple(elements(clause.args[0])), clause.args[1])
            if needed.name == "*" and not self.style.scala_3:
                needed = needed._replace(name="_")
            self.imports += [] if needed in self.imports else [needed]
        lists = [_arguments_of(args) for args in listed if args.args[0] == "plain"]
        if is_a(written, "implied"):
            return self.written(lists[0][0].args[0], False)
        text, level = self._application(call, lists, expected)
        givens = [
            arg for args in listed if args.args[0] != "plain" for arg in elements(args.args[1])
        ]
        values = [arg.args for arg in givens if is_a(arg.args[0], "use")]
        plain = [pair for pair in values if pair[0].args[0] not in self.callees.givens]
        if not plain:
            return text, level
        if len(values) == len(givens) and level == TIGHT:
            passed = ", ".join([self.operand(pair[0], LOOSE) for pair in values])
            return f"{text}({'using ' if self.style.scala_3 else ''}{passed})", TIGHT
        rows = []
        for number, (value, declared) in enumerate(plain, 1):
            name = "given" if self.style.scala_3 else f"implicit val {self._fresh(f'ev{number}')}:"
            rows.append(f"{name} {self.type(declared)} = {self.operand(value, LOOSE)}")
        return f"{{ {'; '.join([*rows, text])} }}", TIGHT

    def _application(self, call: Term, lists: list[list[Term]], expected: bool) -> Written:
        callee, types, _, written = call.args
        declarations = self.callees.declarations(callee)
        is_overloaded = len(declarations) > len({method.owner for method in declarations})
        ascribes = is_overloaded and not is_standard(declarations[0]) and not self.style.concise
        explicit = ""
        if types != "[]" and (written == "always" or written == "unless_expected" and not expected):
            explicit = f"[{', '.join([self.type(argument) for argument in elements(types)])}]"
        name = declarations[0].name if declarations else ""
        name = callee.args[2] if callee.functor == "on" else name
        is_extension = bool(declarations and "extension" in declarations[0].flags and lists)
        if is_a(written, "postfix") or (
            is_extension and self.callees.is_postfix(callee, name, lists[0])
        ):
            receiver = self.operand(lists[0][0].args[0], TIGHT, False)
            later = [self._arguments(args, False, bool(explicit)) for args in lists[1:]]
            return f"{receiver}.{written_name(name)}{''.join(later)}", TIGHT
        # Called by name, an extension has two lists of type arguments, and in its own group it
        # gets the group's receiver.
        if is_extension and (
            explicit or callee.functor == "named" and self.callees.is_in_group(declarations)
        ):
            raise Unwritable
        if callee.functor == "new":
            made = self.resolver.scopes.declaration(callee.args[0])
            assert made is not None
            if made.full_name == CONS:
                return self._cons(callee, *[argument.args[0] for argument in lists[0]])
            if re.fullmatch(r"scala\.Tuple(?!1$)\d+", made.full_name):
                return self._arguments(lists[0], False, not expected), TIGHT
            if "case" in made.flags and "closed" not in made.flags:
                function = self._maker(callee.args[0], made)
            else:
                function = f"new {self.type(callee.args[0])}"
            explicit = "" if expected else explicit
        elif callee.functor == "named":
            function = self._function_name(callee.args[0], bool(lists))
        elif name.startswith("unary_") and not lists:
            operator = name.removeprefix("unary_")
            return operator + self.operand(callee.args[0], TIGHT, False), PREFIX
        elif is_operator(name) and [len(args) for args in lists] == [1] and not explicit:
            return self._infix(callee.args[0], name, lists[0][0].args[0])
        else:
            function = self._selection(callee.args[0], name, bool(lists))
            lists = [] if self.style.concise and name == "toString" and lists == [[]] else lists
        arguments = [self._arguments(args, ascribes, False) for args in lists]
        return function + explicit + "".join(arguments), TIGHT

    def _cons(self, callee: Term, head: Value, tail: Value) -> Written:
        is_cons = _is_a_call(tail) and tail.args[0] == callee
        rest = self.operand(tail, INFIX if is_cons else TIGHT, False)
        return f"{self.operand(head, TIGHT)} :: {rest}", INFIX + precedence("::")

    def _infix(self, receiver: Value, name: str, argument: Value) -> Written:
        """An operator that ends in a colon has its receiver on the right."""
        level = INFIX + precedence(name)
        above = level + 1 if self.style.concise else TIGHT
        repeats = _is_a_call(receiver) and receiver.args[0].args[2:] == (name,)
        near = self.operand(receiver, level if self.style.concise and repeats else above, False)
        far = self.operand(argument, above)
        return f"{far} {name} {near}" if name.endswith(":") else f"{near} {name} {far}", level

    def _function_name(self, path: Term, has_arguments: bool) -> str:
        is_apply = path.functor == "dot" and path.args[1] == "apply" and has_arguments
        if is_apply and not is_a(path.args[0], "this") and path not in self.names:
            return self.path(path.args[0])
        return self.path(path)

    def _selection(self, receiver: Value, name: str, has_arguments: bool) -> str:
        """`apply` is left out, unless the arguments would then go to the receiver itself."""
        text = self.operand(receiver, TIGHT, False)
        takes_givens = _is_a_call(receiver) and any(
            args.args[0] == "implicit" for args in elements(receiver.args[2])
        )
        if name == "apply" and has_arguments and not takes_givens and not text.startswith("new "):
            return text
        return f"{text}.{written_name(name)}"

    def _arguments(self, arguments: list[Term], ascribes: bool, annotates: bool) -> str:
        rows = []
        for expression, declared in [(arg.args[0], arg.args[-1]) for arg in arguments]:
            if (
                is_a(expression, "fun")
                and len(arguments) == 1
                and is_a(expression.args[1], "cases")
                and not ascribes
                and not annotates
            ):
                before = dict(self.names)
                parameters, body = self._function(expression)
                text = f" {{ {parameters} =>{self._indented(self._statements(body))}\n}}"
                self.names = before
                return text
            text = self.operand(expression, LOOSE)
            is_ascribed = ascribes or (annotates and is_a(expression, "fun"))
            rows.append(
                f"({text}): {self.type(declared)}"
                if is_ascribed and " " in text
                else f"{text}: {self.type(declared)}"
                if is_ascribed
                else text
            )
        return f"({', '.join([f'({row})' if ascribes and '=>' in row else row for row in rows])})"
