"""Writes an expression of rules/scala/expressions.pl as Scala."""

import re
from collections.abc import Iterable
from functools import cached_property

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.filling.calls import Calls
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.vocabulary import is_standard
from dotlog.languages.scala.naming.printing import Printer
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog.languages.scala.naming.shapes import companion, fields
from dotlog.languages.scala.naming.table import is_within
from dotlog.languages.scala.source.tokens import KEYWORDS, written_name
from dotlog_engine.terms import Term, Value, bottom_up, elements, make

_LOOSE, _INFIX, _TIGHT = range(3)
_CONS = "scala.collection.immutable.::"
_USUAL_NAMES = {
    "Int": "n",
    "Long": "n",
    "String": "s",
    "Boolean": "flag",
    "Any": "x",
    "Double": "x",
}
Written = tuple[str, int]


class Unwritable(Exception):
    """The expression is well typed, but Scala would read its text as another one."""


def _class_name(term: Value) -> str:
    head = head_of(term)
    return str(head.args[1]) if isinstance(head, Term) and head.functor == "cls" else ""


class ExpressionWriter:
    def __init__(self, asker: Asker, style: Layout, givens: Iterable[Value] = ()) -> None:
        self.asker, self.resolver, self.style = asker, asker.resolver, style
        self.calls = Calls(asker, givens)
        self.names: dict[Value, str] = {}
        self._hidden: set[str] = set()

    def text(self, expression: Value) -> str:
        with self.resolver.asking(self.asker.scope):
            return self._operand(expression, _LOOSE)

    def open_text(self, expression: Value) -> str:
        """That of a part, whose variables are bound outside it."""
        with self.resolver.asking(self.asker.scope):
            for one in [part for part in bottom_up([expression]) if part.functor == "witness"]:
                self.names[one] = self._fresh(self._stem(one.args[2]))
            return self._operand(expression, _LOOSE)

    def _printer(self) -> Printer:
        show = Printer(self.resolver, self.asker.site, self.asker.scope)
        show.names, show.scala_2 = self.names, not self.style.scala_3
        return show

    def _type(self, term: Value) -> str:
        parts = bottom_up([term], self.names)
        if any(
            part.functor in ("fresh", "witness", "captured", "range", "gap", "typeof")
            for part in parts
        ):
            raise Unwritable
        return self._printer()(term)

    def _operand(self, expression: Value, above: int, expected: bool = True) -> str:
        text, level = self._written(expression, expected)
        return f"({text})" if level < above else text

    def _written(self, expression: Value, expected: bool) -> Written:
        before = dict(self.names), set(self._hidden)
        try:
            match expression:
                case Term("use", (path,)):
                    return self._path(path), _TIGHT
                case Term("fun", _):
                    parameters, body = self._function(expression)
                    return f"{parameters} =>{self._body(body)}", _LOOSE
                case Term("call", _):
                    return self._call(expression, expected)
                case Term("cases", _):
                    rows = self._statements(expression)
                    is_block = rows[0].startswith("val ")
                    return (
                        self._braced("", rows, self.style.braces) if is_block else rows[0]
                    ), _LOOSE
                case Term("instance", (declared, definitions)):
                    return self._instance(declared, definitions), _INFIX
            return "()", _TIGHT
        finally:
            self.names, self._hidden = before

    def _path(self, path: Value) -> str:
        if path in self.names:
            return self.names[path]
        if given := self._unnamed_givens.get(path):
            summon = "summon" if self.style.scala_3 else "implicitly"
            return f"{summon}[{self._type(self.resolver.declared(given, 'type'))}]"
        if isinstance(path, Term) and path.functor == "dot":
            holder, name = path.args
            is_local = any(
                part in self.names or part in self._unnamed_givens for part in bottom_up([holder])
            )
            if is_local or name in self._hidden or is_a(holder, "dot"):
                return f"{self._path(holder)}.{written_name(name)}"
        show = self._printer()
        text, named = show.path(path), is_a(path, "val") and self.resolver.scopes.declaration(path)
        # What is in no package has no longer name to turn to.
        if named and text == written_name(named.name) and not show.means(named.name, False, path):
            raise Unwritable
        if text.partition(".")[0] in self._hidden:
            if (
                text != "this"
                and not text.startswith("this.")
                or not (own := self.resolver.scopes.declaration(path))
            ):
                raise Unwritable
            return f"{own.name}.this"
        return text

    @cached_property
    def _unnamed_givens(self) -> dict[Value, Declaration]:
        """The context bounds and anonymous `using` parameters of the methods and classes around."""
        around = [one for scope in self.asker.scope.enclosing() for one in scope.values]
        return {
            self.resolver.scopes.reference(one): one for one in around if one.name.startswith("x$")
        }

    def _fresh(self, stem: str) -> str:
        """No name in scope is hidden, but one of a library."""
        for number in range(1, 10_000):
            name = stem if number == 1 else f"{stem.rstrip('0123456789')}{number}"
            found = self.resolver.scopes.lookup((False, name), self.asker.scope, self.asker.site.at)
            is_free = found is None or is_a(found, "package") or is_within(found, "scala.Predef")
            if (
                is_free
                and name not in KEYWORDS
                and name not in {*self.names.values(), *self._hidden}
            ):
                return name
        raise Unwritable

    def _stem(self, declared: Value) -> str:
        name = _class_name(declared).rpartition(".")[2].rpartition("#")[2]
        parts = arguments_of(declared)
        if name.startswith(("Function", "Tuple")) or is_a(declared, "depfun"):
            return "f" if not name.startswith("Tuple") else "pair" if len(parts) == 2 else "tuple"
        if name in ("List", "Seq", "Vector", "Set") and parts:
            return f"{self._stem(parts[0])}s"
        word = (
            re.sub(r"\W|\d", "", name or re.split(r"[.#]", self._printer()(head_of(declared)))[-1])
            or "x"
        )
        if not name and len(parts) == 1 and len(word) == 1:
            return word.lower() + self._stem(parts[0])
        return _USUAL_NAMES.get(word) or word[0].lower() + word[1:]

    def _bind(self, path: Term, stem: str, body: Value) -> str:
        if path not in bottom_up([body]):
            return "_"
        self.names[path] = self.names.get(path) or self._fresh(stem)
        return self.names[path]

    def _function(self, function: Term) -> tuple[str, Value]:
        variables, body = list(elements(function.args[0])), function.args[1]
        names = [self._bind(one, self._stem(one.args[2]), body) for one in variables]
        return (names[0] if len(names) == 1 else f"({', '.join(names)})"), body

    def _indented(self, rows: list[str]) -> str:
        return "".join([f"\n{self.style.indent}{line}" for row in rows for line in row.split("\n")])

    def _braced(self, opening: str, rows: list[str], braces: bool) -> str:
        return (
            f"{opening} {{{self._indented(rows)}\n}}".lstrip()
            if braces
            else opening + self._indented(rows)
        )

    def _body(self, body: Value, in_case: bool = False) -> str:
        """What follows an arrow or an equals sign."""
        rows = self._statements(body)
        if len(rows) == 1 and not (in_case and "\n" in rows[0]):
            return f" {rows[0]}"
        return (
            self._indented(rows)
            if in_case or not self.style.braces
            else f" {self._braced('', rows, True)}"
        )

    def _statements(self, expression: Value) -> list[str]:
        if not isinstance(expression, Term) or expression.functor != "cases":
            return [self._operand(expression, _LOOSE)]
        subject, declared, listed = expression.args
        arms = [arm.args for arm in elements(listed)]
        if len(arms) == 1 and not is_a(subject, "use") and arms[0][0].args[2] == declared:
            value, (whole, _, body) = self._operand(subject, _LOOSE, False), arms[0]
            is_tuple = _class_name(declared).startswith("scala.Tuple")
            bound = (
                self._pattern(whole, body, False)
                if is_tuple
                else self._bind(whole, self._stem(declared), body)
            )
            return [f"val {bound} = {value}", *self._statements(body)]
        if (
            is_a(arms[0][0].args[2], "lit")
            and len(arms) == 2
            and arms[0][0].args[2].args[1] == "true"
        ):
            if arms[0][2] == make("use", arms[0][0].args[2]):
                return [" || ".join([self._operand(e, _TIGHT) for e in (subject, arms[1][2])])]
            return [self._conditional(subject, arms[0][2], arms[1][2])]
        rows = []
        for whole, _, body in arms:
            before = dict(self.names)
            rows.append(
                f"case {self._pattern(whole, body, self._is_union(declared))} "
                f"=>{self._body(body, True)}"
            )
            self.names = before
        return [
            self._braced(f"{self._operand(subject, _TIGHT, False)} match", rows, self.style.braces)
        ]

    def _conditional(self, subject: Value, *branches: Value) -> str:
        test, braces, blocks = self._operand(subject, _LOOSE, False), self.style.braces, []
        opening = f"if ({test})" if braces else f"if {test} then"
        for one in branches:
            before = dict(self.names)
            blocks.append(self._statements(one))
            self.names = before
        if all(len(rows) == 1 and "\n" not in rows[0] for rows in blocks):
            return f"{opening} {self._operand(branches[0], _INFIX)} else {blocks[1][0]}"
        yes, no = self._braced(opening, blocks[0], braces), self._braced("else", blocks[1], braces)
        return f"{yes} {no}" if braces else f"{yes}\n{no}"

    def _is_union(self, declared: Value) -> bool:
        head = head_of(declared)
        one = self.resolver.scopes.declaration(head) if is_a(head, "ref") else None
        found = (
            [one]
            if one
            else self.resolver.scopes.declarations(declared.args[0], (True, declared.args[1]))
            if isinstance(declared, Term) and declared.functor == "sel"
            else []
        )
        return is_a(declared, "or") or any(
            isinstance(d, Declaration) and (d.record.type or ())[:1] == ("or",) for d in found
        )

    def _pattern(self, whole: Term, body: Value, tests_type: bool) -> str:
        pattern = whole.args[2]
        head = head_of(pattern)
        one = self.resolver.scopes.declaration(head) if is_a(head, "cls") else None
        if one is None or one.kind == "object":
            if is_a(pattern, "val", "dot", "lit") or one:
                text = self._printer()(pattern).removesuffix(".type")
                return f"`{text}`" if text.isidentifier() and text[0].islower() else text
        elif "case" in one.flags and (names := fields(one)) is not None and not tests_type:
            is_tuple, is_cons = one.full_name.startswith("scala.Tuple"), one.full_name == _CONS
            parts = arguments_of(pattern)
            stems = (
                [self._stem(part) for part in parts]
                if is_tuple
                else ["head", "tail"]
                if is_cons
                else names
            )
            bound = [
                self._bind(make("dot", whole, n), s if s[0].islower() else "x", body)
                for n, s in zip(names, stems, strict=True)
            ]
            if is_cons:
                meant = self.resolver.scopes.lookup(
                    (False, "::"), self.asker.scope, self.asker.site.at
                )
                is_hidden = meant is not None and not is_within(meant, "scala")
                return f"scala.::({', '.join(bound)})" if is_hidden else " :: ".join(bound)
            return f"{'' if is_tuple else self._maker(head, one)}({', '.join(bound)})"
        return f"{self._bind(whole, self._stem(pattern), body)}: {self._type(pattern)}"

    def _maker(self, head: Value, one: Declaration) -> str:
        """The companion of a case class."""
        assert isinstance(head, Term)
        other = companion(one)
        if head.args[0] == "none" and other:
            return self._path(self.resolver.scopes.reference(other))
        return self._path(make("dot", head.args[0], one.name))

    def _instance(self, declared: Value, definitions: Value) -> str:
        opening, rows = f"new {self._type(declared)}", []
        self._hidden |= {
            name for is_type, name in self.resolver.scopes.member_keys(declared) if not is_type
        } | {"this"}
        for name, shape, pairs, body in [one.args for one in elements(definitions)]:
            before = dict(self.names)
            parameters, lists, result = shape.args
            (_, itself), *bound = [pair.args for pair in elements(pairs)]
            self.names[make("dot", itself, name)] = written_name(name)
            for variable, own in bound:
                is_type = is_a(variable, "bv")
                self.names[own] = self.names[variable] = (
                    self._fresh_type(variable.args[0]) if is_type else self._fresh(variable.args[0])
                )
            show = self._printer()
            signature = show.parameters(parameters) if parameters != "[]" else ""
            for passing, arguments in [one.args for one in elements(lists)]:
                given = [
                    f"{self.names[one.args[0]]}: {self._type(one.args[1])}"
                    for one in elements(arguments)
                ]
                signature += f"({'' if passing == 'plain' else passing + ' '}{', '.join(given)})"
            rows.append(
                f"def {written_name(name)}{signature}: {self._type(result)} ={self._body(body)}"
            )
            self.names = before
        return self._braced(opening + ("" if self.style.braces else ":"), rows, self.style.braces)

    def _fresh_type(self, stem: str) -> str:
        names = (stem + (str(n) if n > 1 else "") for n in range(1, 10_000))
        return next(
            name
            for name in names
            if name not in self.names.values()
            and self.resolver.scopes.lookup((True, name), self.asker.scope, self.asker.site.at)
            is None
        )

    def _call(self, call: Term, expected: bool) -> Written:
        callee, types, listed, written = call.args
        lists = [list(elements(one.args[1])) for one in elements(listed) if one.args[0] == "plain"]
        declarations = self.calls.declarations(callee)
        is_overloaded = len(declarations) > len({one.owner for one in declarations})
        ascribes = is_overloaded and not is_standard(declarations[0])
        explicit = ""
        if types != "[]" and (written == "always" or written == "unless_expected" and not expected):
            explicit = f"[{', '.join([self._type(one) for one in elements(types)])}]"
        name = (
            declarations[0].name
            if declarations
            else callee.args[2]
            if callee.functor == "on"
            else ""
        )
        is_extension = bool(declarations and "extension" in declarations[0].flags and lists)
        if is_extension and self.calls.is_postfix(callee, name, lists[0]):
            receiver = self._operand(lists[0][0].args[0], _TIGHT, False)
            return f"{receiver}.{written_name(name)}" + "".join(
                [self._arguments(one, False, bool(explicit)) for one in lists[1:]]
            ), _TIGHT
        # Called by name, an extension has two lists of type arguments, and in its own group it
        # gets the group's receiver.
        if is_extension and (
            explicit or callee.functor == "named" and self.calls.is_in_group(declarations)
        ):
            raise Unwritable
        if callee.functor == "new":
            one = self.resolver.scopes.declaration(callee.args[0])
            assert one is not None
            if one.full_name == _CONS:
                head, tail = [argument.args[0] for argument in lists[0]]
                is_cons = is_a(tail, "call") and tail.args[0] == callee
                return (
                    (
                        f"{self._operand(head, _TIGHT)} :: "
                        f"{self._operand(tail, _INFIX if is_cons else _TIGHT, False)}"
                    ),
                    _INFIX,
                )
            if re.fullmatch(r"scala\.Tuple(?!1$)\d+", one.full_name):
                return self._arguments(lists[0], False, not expected), _TIGHT
            is_case = "case" in one.flags and "closed" not in one.flags
            function = (
                self._maker(callee.args[0], one) if is_case else f"new {self._type(callee.args[0])}"
            )
            explicit = "" if expected else explicit
        elif callee.functor == "named":
            path = callee.args[0]
            is_apply = (
                path.functor == "dot"
                and path.args[1] == "apply"
                and lists
                and not is_a(path.args[0], "this")
                and path not in self.names
            )
            function = self._path(path.args[0] if is_apply else path)
        else:
            receiver = self._operand(callee.args[0], _TIGHT, False)
            if not re.match(r"[\w$]", name) and [len(one) for one in lists] == [1] and not explicit:
                return f"{receiver} {name} {self._operand(lists[0][0].args[0], _TIGHT)}", _INFIX
            takes_givens = is_a(callee.args[0], "call") and any(
                one.args[0] == "implicit" for one in elements(callee.args[0].args[2])
            )
            function = (
                receiver
                if name == "apply"
                and lists
                and not takes_givens
                and not receiver.startswith("new ")
                else f"{receiver}.{written_name(name)}"
            )
        return function + explicit + "".join(
            [self._arguments(one, ascribes, False) for one in lists]
        ), _TIGHT

    def _arguments(self, arguments: list[Term], ascribes: bool, annotates: bool) -> str:
        rows = []
        for expression, declared in [one.args for one in arguments]:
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
            text = self._operand(expression, _LOOSE)
            is_ascribed = ascribes or (annotates and is_a(expression, "fun"))
            rows.append(
                f"({text}): {self._type(declared)}"
                if is_ascribed and " " in text
                else f"{text}: {self._type(declared)}"
                if is_ascribed
                else text
            )
        return f"({', '.join([f'({row})' if ascribes and '=>' in row else row for row in rows])})"
