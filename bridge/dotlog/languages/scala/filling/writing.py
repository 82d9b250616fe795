"""Writes an expression of rules/scala/expressions.pl as Scala."""

import re
from collections.abc import Iterable
from functools import cached_property

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.imports import Import
from dotlog.languages.scala.filling.calls import Calls
from dotlog.languages.scala.filling.style import Layout, is_operator, operand
from dotlog.languages.scala.filling.vocabulary import is_standard
from dotlog.languages.scala.naming.printing import Printer
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog.languages.scala.naming.shapes import companion, fields
from dotlog.languages.scala.naming.table import is_within
from dotlog.languages.scala.source.tokens import KEYWORDS, written_name
from dotlog.languages.scala.source.types import precedence
from dotlog_engine.terms import Term, Value, bottom_up, elements, make

# How tightly a text binds. An operator adds its precedence to _INFIX.
_LOOSE, _INFIX, _PREFIX, _TIGHT = 0, 2, 100, 101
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


def _arguments_of(listed: Term) -> list[Term]:
    """A default argument is not written."""
    return [one for one in elements(listed.args[1]) if not is_a(one.args[0], "assumed", "default")]


class ExpressionWriter:
    """`givens` are the values that the compiler passes unasked."""

    def __init__(self, asker: Asker, style: Layout, givens: Iterable[Value] = ()) -> None:
        self.asker, self.resolver, self.style = asker, asker.resolver, style
        self.calls = Calls(asker, givens)
        self.names: dict[Value, str] = {}
        # What to name a variable after, in place of its type.
        self.stems: dict[Value, str] = {}
        # Those that the texts so far need.
        self.imports: list[Import] = []
        self._hidden: set[str] = set()

    def text(self, expression: Value) -> str:
        with self.resolver.asking(self.asker.scope):
            return self._operand(expression, _LOOSE)

    def block(self, expression: Value) -> str:
        """With the imports that it needs."""
        text = self.text(expression)
        return f"{{ {'; '.join([*map(str, self.imports), text])} }}" if self.imports else text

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
                    text = self._path(path)
                    is_tight = path not in self.names or operand(text) == text
                    return text, _PREFIX if text[0] == "-" else _TIGHT if is_tight else _LOOSE
                case Term("ascribed", (inner, declared)):
                    return f"{self._operand(inner, _INFIX)}: {self._type(declared)}", _LOOSE
                case Term("several", (items,)):
                    return ", ".join([self._operand(e, _LOOSE) for e in elements(items)]), _LOOSE
                case Term("if", (test, yes, no)):
                    return self._conditional(test, yes, no), _LOOSE
                case Term("block", _):
                    return self._braced("", self._statements(expression), True), _LOOSE
                case Term("fun", _) if text := self._with_a_placeholder(expression):
                    return text, _LOOSE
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
        self.names[path] = self.names.get(path) or self._fresh(self.stems.get(path, stem))
        return self.names[path]

    def _function(self, function: Term) -> tuple[str, Value]:
        variables, body = list(elements(function.args[0])), function.args[1]
        names = [self._bind(one, self._stem(one.args[2]), body) for one in variables]
        return (names[0] if len(names) == 1 else f"({', '.join(names)})"), body

    def _with_a_placeholder(self, function: Term) -> str | None:
        """As `_.name` or `_ + 1`, where its one parameter only begins a chain or an operation."""
        variables, body = list(elements(function.args[0])), function.args[1]
        if not self.style.concise or len(variables) != 1 or not is_a(body, "call", "use"):
            return None
        name = self._bind(variables[0], self._stem(variables[0].args[2]), body)
        text = self._operand(body, _LOOSE)
        is_first = re.match(rf"{re.escape(name)}[. ]", text) and "\n" not in text
        if is_first and len(re.findall(rf"(?<![\w.]){re.escape(name)}\b", text)) == 1:
            return f"_{text.removeprefix(name)}"
        return None

    def _local_method(self, variable: Term, function: Term) -> str:
        name = self.names[variable] = self._fresh(self.stems.get(variable, "go"))
        before, parameters = dict(self.names), []
        for one in elements(function.args[0]):
            self.names[one] = self._fresh(self.stems.get(one) or self._stem(one.args[2]))
            parameters.append(f"{self.names[one]}: {self._type(one.args[2])}")
        result, body = self._type(arguments_of(variable.args[2])[-1]), self._body(function.args[1])
        self.names = before
        return f"def {name}({', '.join(parameters)}): {result} ={body}"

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
        if isinstance(expression, Term) and expression.functor == "block":
            methods = [self._local_method(*one.args) for one in elements(expression.args[0])]
            return [*methods, *self._statements(expression.args[1])]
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
        """A plain value that serves as a given is passed, or declared as one."""
        listed, written = list(elements(call.args[2])), call.args[3]
        if isinstance(written, Term) and isinstance(clause := written.args[0], Term):
            needed = Import(tuple(elements(clause.args[0])), clause.args[1])
            if needed.name == "*" and not self.style.scala_3:
                needed = needed._replace(name="_")
            self.imports += [] if needed in self.imports else [needed]
        lists = [_arguments_of(one) for one in listed if one.args[0] == "plain"]
        if is_a(written, "implied"):
            return self._written(lists[0][0].args[0], False)
        text, level = self._application(call, lists, expected)
        givens = [arg for one in listed if one.args[0] != "plain" for arg in elements(one.args[1])]
        values = [one.args for one in givens if is_a(one.args[0], "use")]
        plain = [one for one in values if one[0].args[0] not in self.calls.givens]
        if not plain:
            return text, level
        if len(values) == len(givens) and level == _TIGHT:
            passed = ", ".join([self._operand(one[0], _LOOSE) for one in values])
            return f"{text}({'using ' if self.style.scala_3 else ''}{passed})", _TIGHT
        rows = []
        for number, (value, declared) in enumerate(plain, 1):
            name = "given" if self.style.scala_3 else f"implicit val {self._fresh(f'ev{number}')}:"
            rows.append(f"{name} {self._type(declared)} = {self._operand(value, _LOOSE)}")
        return f"{{ {'; '.join([*rows, text])} }}", _TIGHT

    def _application(self, call: Term, lists: list[list[Term]], expected: bool) -> Written:
        callee, types, _, written = call.args
        declarations = self.calls.declarations(callee)
        is_overloaded = len(declarations) > len({one.owner for one in declarations})
        ascribes = is_overloaded and not is_standard(declarations[0]) and not self.style.concise
        explicit = ""
        if types != "[]" and (written == "always" or written == "unless_expected" and not expected):
            explicit = f"[{', '.join([self._type(one) for one in elements(types)])}]"
        name = declarations[0].name if declarations else ""
        name = callee.args[2] if callee.functor == "on" else name
        is_extension = bool(declarations and "extension" in declarations[0].flags and lists)
        if is_a(written, "postfix") or (
            is_extension and self.calls.is_postfix(callee, name, lists[0])
        ):
            receiver = self._operand(lists[0][0].args[0], _TIGHT, False)
            later = [self._arguments(one, False, bool(explicit)) for one in lists[1:]]
            return f"{receiver}.{written_name(name)}{''.join(later)}", _TIGHT
        # Called by name, an extension has two lists of type arguments, and in its own group it
        # gets the group's receiver.
        if is_extension and (
            explicit or callee.functor == "named" and self.calls.is_in_group(declarations)
        ):
            raise Unwritable
        if callee.functor == "new":
            made = self.resolver.scopes.declaration(callee.args[0])
            assert made is not None
            if made.full_name == _CONS:
                return self._cons(callee, *[argument.args[0] for argument in lists[0]])
            if re.fullmatch(r"scala\.Tuple(?!1$)\d+", made.full_name):
                return self._arguments(lists[0], False, not expected), _TIGHT
            if "case" in made.flags and "closed" not in made.flags:
                function = self._maker(callee.args[0], made)
            else:
                function = f"new {self._type(callee.args[0])}"
            explicit = "" if expected else explicit
        elif callee.functor == "named":
            function = self._function_name(callee.args[0], bool(lists))
        elif name.startswith("unary_") and not lists:
            operator = name.removeprefix("unary_")
            return operator + self._operand(callee.args[0], _TIGHT, False), _PREFIX
        elif is_operator(name) and [len(one) for one in lists] == [1] and not explicit:
            return self._infix(callee.args[0], name, lists[0][0].args[0])
        else:
            function = self._selection(callee.args[0], name, bool(lists))
            lists = [] if self.style.concise and name == "toString" and lists == [[]] else lists
        arguments = [self._arguments(one, ascribes, False) for one in lists]
        return function + explicit + "".join(arguments), _TIGHT

    def _cons(self, callee: Term, head: Value, tail: Value) -> Written:
        is_cons = isinstance(tail, Term) and tail.functor == "call" and tail.args[0] == callee
        rest = self._operand(tail, _INFIX if is_cons else _TIGHT, False)
        return f"{self._operand(head, _TIGHT)} :: {rest}", _INFIX + precedence("::")

    def _infix(self, receiver: Value, name: str, argument: Value) -> Written:
        """An operator that ends in a colon has its receiver on the right."""
        level = _INFIX + precedence(name)
        above = level + 1 if self.style.concise else _TIGHT
        repeats = is_a(receiver, "call") and receiver.args[0].args[2:] == (name,)
        near = self._operand(receiver, level if self.style.concise and repeats else above, False)
        far = self._operand(argument, above)
        return f"{far} {name} {near}" if name.endswith(":") else f"{near} {name} {far}", level

    def _function_name(self, path: Term, has_arguments: bool) -> str:
        is_apply = path.functor == "dot" and path.args[1] == "apply" and has_arguments
        if is_apply and not is_a(path.args[0], "this") and path not in self.names:
            return self._path(path.args[0])
        return self._path(path)

    def _selection(self, receiver: Value, name: str, has_arguments: bool) -> str:
        """`apply` is left out, unless the arguments would then go to the receiver itself."""
        text = self._operand(receiver, _TIGHT, False)
        takes_givens = is_a(receiver, "call") and any(
            one.args[0] == "implicit" for one in elements(receiver.args[2])
        )
        if name == "apply" and has_arguments and not takes_givens and not text.startswith("new "):
            return text
        return f"{text}.{written_name(name)}"

    def _arguments(self, arguments: list[Term], ascribes: bool, annotates: bool) -> str:
        rows = []
        for expression, declared in [(one.args[0], one.args[-1]) for one in arguments]:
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
