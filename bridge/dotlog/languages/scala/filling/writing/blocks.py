"""Writes the parts of an answer that bind variables: functions, matches, blocks and instances."""

import re

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.writing import (
    INFIX,
    LOOSE,
    TIGHT,
    Written,
)
from dotlog.languages.scala.filling.writing.variables import VariableWriter, class_name
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog.languages.scala.naming.shapes import companion, fields
from dotlog.languages.scala.naming.table import is_within
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.terms import Term, Value, elements, make

CONS = "scala.collection.immutable.::"


class BlockWriter(VariableWriter):
    def written(self, core: Value, expected: bool) -> Written:
        match core:
            case Term("if", (test, yes, no)):
                return self._conditional(test, yes, no), LOOSE
            case Term("block", _):
                return self._braced("", self._statements(core), True), LOOSE
            case Term("fun", _) if text := self._with_a_placeholder(core):
                return text, LOOSE
            case Term("fun", _):
                parameters, body = self._function(core)
                return f"{parameters} =>{self._body(body)}", LOOSE
            case Term("cases", _):
                rows = self._statements(core)
                is_block = rows[0].startswith("val ")
                return self._braced("", rows, self.style.braces) if is_block else rows[0], LOOSE
            case Term("instance", (declared, definitions)):
                return self._instance(declared, definitions), INFIX
        return super().written(core, expected)

    def _function(self, function: Term) -> tuple[str, Value]:
        variables, body = list(elements(function.args[0])), function.args[1]
        names = [self._bind(variable, self._stem(variable.args[2]), body) for variable in variables]
        return (names[0] if len(names) == 1 else f"({', '.join(names)})"), body

    def _with_a_placeholder(self, function: Term) -> str | None:
        """As `_.name` or `_ + 1`, where its one parameter only begins a chain or an operation."""
        variables, body = list(elements(function.args[0])), function.args[1]
        if not self.style.concise or len(variables) != 1 or not is_a(body, "call", "use"):
            return None
        name = self._bind(variables[0], self._stem(variables[0].args[2]), body)
        text = self.operand(body, LOOSE)
        is_first = re.match(rf"{re.escape(name)}[. ]", text) and "\n" not in text
        if is_first and len(re.findall(rf"(?<![\w.]){re.escape(name)}\b", text)) == 1:
            return f"_{text.removeprefix(name)}"
        return None

    def _local_method(self, variable: Term, function: Term) -> str:
        name = self.names[variable] = self._fresh(self.stems.get(variable, "go"))
        before, parameters = dict(self.names), []
        for parameter in elements(function.args[0]):
            declared = parameter.args[2]
            self.names[parameter] = self._fresh(self.stems.get(parameter) or self._stem(declared))
            parameters.append(f"{self.names[parameter]}: {self.type(declared)}")
        result, body = self.type(arguments_of(variable.args[2])[-1]), self._body(function.args[1])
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
            methods = [self._local_method(*step.args) for step in elements(expression.args[0])]
            return [*methods, *self._statements(expression.args[1])]
        if not isinstance(expression, Term) or expression.functor != "cases":
            return [self.operand(expression, LOOSE)]
        subject, declared, listed = expression.args
        arms = [arm.args for arm in elements(listed)]
        if len(arms) == 1 and not is_a(subject, "use") and arms[0][0].args[2] == declared:
            value, (whole, _, body) = self.operand(subject, LOOSE, False), arms[0]
            is_tuple = class_name(declared).startswith("scala.Tuple")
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
                return [" || ".join([self.operand(e, TIGHT) for e in (subject, arms[1][2])])]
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
            self._braced(f"{self.operand(subject, TIGHT, False)} match", rows, self.style.braces)
        ]

    def _conditional(self, subject: Value, *branches: Value) -> str:
        test, braces, blocks = self.operand(subject, LOOSE, False), self.style.braces, []
        opening = f"if ({test})" if braces else f"if {test} then"
        for branch in branches:
            before = dict(self.names)
            blocks.append(self._statements(branch))
            self.names = before
        if all(len(rows) == 1 and "\n" not in rows[0] for rows in blocks):
            return f"{opening} {self.operand(branches[0], INFIX)} else {blocks[1][0]}"
        yes, no = self._braced(opening, blocks[0], braces), self._braced("else", blocks[1], braces)
        return f"{yes} {no}" if braces else f"{yes}\n{no}"

    def _is_union(self, declared: Value) -> bool:
        head = head_of(declared)
        alias = self.resolver.scopes.declaration(head) if is_a(head, "ref") else None
        found = (
            [alias]
            if alias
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
        template = self.resolver.scopes.declaration(head) if is_a(head, "cls") else None
        if template is None or template.kind == "object":
            if is_a(pattern, "val", "dot", "lit") or template:
                text = self._printer()(pattern).removesuffix(".type")
                return f"`{text}`" if text.isidentifier() and text[0].islower() else text
        elif (
            "case" in template.flags and (names := fields(template)) is not None and not tests_type
        ):
            is_tuple, is_cons = (
                template.full_name.startswith("scala.Tuple"),
                template.full_name == CONS,
            )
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
            return f"{'' if is_tuple else self._maker(head, template)}({', '.join(bound)})"
        return f"{self._bind(whole, self._stem(pattern), body)}: {self.type(pattern)}"

    def _maker(self, head: Value, template: Declaration) -> str:
        """The companion of a case class."""
        assert isinstance(head, Term)
        other = companion(template)
        if head.args[0] == "none" and other:
            return self.path(self.resolver.scopes.reference(other))
        return self.path(make("dot", head.args[0], template.name))

    def _instance(self, declared: Value, definitions: Value) -> str:
        opening, rows = f"new {self.type(declared)}", []
        self._hidden |= {
            name for is_type, name in self.resolver.scopes.member_keys(declared) if not is_type
        } | {"this"}
        for name, shape, pairs, body in [method.args for method in elements(definitions)]:
            before = dict(self.names)
            parameters, lists, result = shape.args
            (_, itself), *bound = [pair.args for pair in elements(pairs)]
            self.names[make("dot", itself, name)] = written_name(name)
            for variable, witness in bound:
                is_type = is_a(variable, "bv")
                self.names[witness] = self.names[variable] = (
                    self._fresh_type(variable.args[0]) if is_type else self._fresh(variable.args[0])
                )
            show = self._printer()
            signature = show.parameters(parameters) if parameters != "[]" else ""
            for passing, arguments in [args.args for args in elements(lists)]:
                given = [
                    f"{self.names[arg.args[0]]}: {self.type(arg.args[1])}"
                    for arg in elements(arguments)
                ]
                signature += f"({'' if passing == 'plain' else passing + ' '}{', '.join(given)})"
            rows.append(
                f"def {written_name(name)}{signature}: {self.type(result)} ={self._body(body)}"
            )
            self.names = before
        return self._braced(opening + ("" if self.style.braces else ":"), rows, self.style.braces)
