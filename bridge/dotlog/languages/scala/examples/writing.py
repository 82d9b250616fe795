"""Writes a program of rules/scala/filling/by_examples/ as Scala."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from itertools import count

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.tasks import Task
from dotlog.languages.scala.expressions.writing import CoreWriter
from dotlog.languages.scala.filling.style import Layout, is_operator
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.shapes import companion
from dotlog.languages.scala.source.tokens import KEYWORDS, written_name
from dotlog.languages.scala.source.types import precedence
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_LOOSE, _PREFIX, _TIGHT = -2, 100, 101
_MIRRORED = {"<": ">", "<=": ">="}
_STEMS = {"int": "n", "bool": "flag", "text": "s", "char": "c", "tuple": "pair", "seq": "xs"}
_NAMES = {"int": "Int", "bool": "Boolean", "text": "String", "char": "Char", "option": "Option"}
_NAMES |= {"either": "Either", "set": "Set", "map": "Map"}
# The text, and how tightly it binds.
Written = tuple[str, int]


def _form(term: Value) -> str:
    return term.functor if isinstance(term, Term) else str(term)


def _string(codes: Value) -> str:
    data = b"".join([int(str(code)).to_bytes(2, "big") for code in elements(codes)])
    return json.dumps(data.decode("utf-16-be", "surrogatepass"), ensure_ascii=False)


class ProgramWriter:
    """Its methods are called while the resolver is asked a question."""

    def __init__(self, task: Task, method: Declaration, style: Layout) -> None:
        self.task, self.method, self.style = task, method, style
        self.asker, self.classes = task.evaluator.asker, task.evaluator.classes
        self.paths, self.show = CoreWriter(self.asker.show), self.asker.show.for_code()
        self.names: dict[Value, str] = {}
        # A number's predecessor is written as a difference: the number, and how much less it is.
        self.offsets: dict[Value, tuple[Value, int]] = {}
        self.helper: list[Value] = []

    def type(self, simple: Value) -> str:
        match simple:
            case Term("seq", (name, part)):
                return f"{name}[{self.type(part)}]"
            case Term("tuple", (parts,)):
                return f"({', '.join(map(self.type, elements(parts)))})"
            case Term("fn", (parts, result)):
                return f"({', '.join(map(self.type, elements(parts)))}) => {self.type(result)}"
            case Term("own" | "other" | "abstract", (name, *parts)):
                one = self.task.catalogue.declared.get(name)
                head = self.show(self.task.scopes.reference(one)) if one else name
                given = [self.type(part) for own in parts for part in elements(own)]
                return head + f"[{', '.join(given)}]" * bool(given)
            case Term(form, parts):
                return f"{_NAMES[form]}[{', '.join(map(self.type, parts))}]"
        return _NAMES[str(simple)]

    def _maker(self, name: Value) -> str:
        if (one := self.classes.get(name)) is None:
            return "" if name == "tuple" else str(name).rpartition(".")[2].removesuffix("$")
        own = companion(one) or one if one.kind == "class" else one
        path = self.task.scopes.reference(own)
        return self.show(path) if own.kind == "class" else self.show.path(path)

    def value(self, value: Value, simple: Value = "none") -> str:
        def listed(items: Value) -> str:
            return ", ".join([self.value(one) for one in elements(items)])

        kind = simple.args[0] if isinstance(simple, Term) and simple.functor == "seq" else "List"
        match value:
            case Term("text", (codes,)):
                return _string(codes)
            case Term("char", (code,)):
                return "'" + _string(make_list([code]))[1:-1].replace("'", "\\'") + "'"
            case Term("set" | "map" as form, (items,)):
                return _NAMES[form] + (f"({listed(items)})" if items != "[]" else ".empty")
            case Term("data", (name, fields)):
                is_a_class = name in self.classes and self.classes[name].kind == "class"
                return self._maker(name) + f"({listed(fields)})" * (fields != "[]" or is_a_class)
            case Term():
                return f"{kind}({listed(value)})"
        return ("Nil" if kind == "List" else f"{kind}.empty") if value == "[]" else str(value)

    def _fresh(self, stem: str) -> str:
        scope, at, _ = self.asker.site

        def is_free(name: str) -> bool:
            found = self.task.scopes.lookup((False, name), scope, at, is_code=True)
            is_taken = name in KEYWORDS or name in self.names.values()
            return not is_taken and (found is None or is_a(found, "package"))

        return next(filter(is_free, (f"{stem}{n if n > 1 else ''}" for n in count(1))))

    def _stem(self, simple: Value) -> str:
        is_named = _form(simple) in ("own", "other", "abstract")
        name = re.sub(r"\[.*", "", self.type(simple)).rpartition(".")[2] if is_named else ""
        return name[:1].lower() + name[1:] or _STEMS.get(_form(simple), "x")

    def _bind(self, key: Value, stem: str, body: Value) -> str:
        if make("name", key) not in bottom_up([body]):
            return "_"
        self.offsets.pop(key, None)
        self.names[key] = self._fresh(stem if re.match("[a-z]", stem) else "x")
        return self.names[key]

    def operand(self, term: Value, above: int = _LOOSE) -> str:
        names, offsets = dict(self.names), dict(self.offsets)
        text, level = self._written(term)
        self.names, self.offsets = names, offsets
        return f"({text})" if level < above else text

    def _written(self, term: Value) -> Written:
        match term:
            case Term("name", (key,)) if key in self.offsets:
                whole, less = self.offsets[key]
                return f"{self.operand(whole, precedence('-'))} - {less}", precedence("-")
            case Term("name", (key,)):
                return self.names.get(key) or self.paths.path(key), _TIGHT
            case Term("constant", (value, simple)):
                return self.value(value, simple), _PREFIX if str(value)[0] == "-" else _TIGHT
            case Term("op", (how, parts)):
                return self._operation(how, list(elements(parts)))
            case Term("recur", (parts,)):
                return self._recursion(list(elements(parts))), _TIGHT
            case Term("fn", (keys, types, body)):
                return self._function(list(elements(keys)), list(elements(types)), body), _LOOSE
            case Term("if", (test, yes, no)):
                return self._conditional(
                    self.operand(test), self.operand(yes, _LOOSE + 1), self.operand(no)
                ), _LOOSE
            case Term("split", (subject, simple, arms)):
                return self._match(subject, simple, [one.args for one in elements(arms)]), _LOOSE
        assert isinstance(term, Term)
        return self._with_a_helper(*term.args), _LOOSE

    def _conditional(self, test: str, yes: str, no: str) -> str:
        opening = f"if ({test})" if self.style.braces else f"if {test} then"
        return f"{opening} {yes}{chr(10) if chr(10) in yes + no else ' '}else {no}"

    def _block(self, opening: str, rows: Sequence[str], braces: bool) -> str:
        lines = "".join(
            [f"\n{self.style.indent}{line}" for row in rows for line in row.split("\n")]
        )
        return f"{opening} {{{lines}\n}}".lstrip() if braces else opening + lines

    def _match(self, subject: Value, simple: Value, arms: list[tuple[Value, ...]]) -> str:
        if simple == "int":
            (_, _, none), (_, keys, more) = arms
            key = subject.args[0] if isinstance(subject, Term) else subject
            whole, less = self.offsets.get(key, (subject, 0))
            test, first = f"{self.operand(whole)} <= {less}", self.operand(none, _LOOSE + 1)
            self.offsets[next(elements(keys))] = whole, less + 1
            return self._conditional(test, first, self.operand(more))
        rows, opening = [], f"{self.operand(subject, _TIGHT)} match"
        is_a_list = isinstance(simple, Term) and simple.args[0] == "List"
        for name, keys, body in arms[::-1] if _form(simple) == "seq" and not is_a_list else arms:
            before, one = dict(self.names), self.classes.get(name)
            stems = (
                ["head", "tail"]
                if name == "cons"
                else [v.name for v in one.values]
                if one
                else ["x", "y", "z"] * 8
            )
            bound = [self._bind(*pair, body) for pair in zip(elements(keys), stems, strict=False)]
            pattern = f"{self._maker(name)}({', '.join(bound)})"
            pattern = self.value(make("data", name, "[]")) if not bound else pattern
            if _form(simple) == "seq":
                pattern = (" :: " if is_a_list else " +: ").join(bound) or (
                    "Nil" if is_a_list else "_"
                )
            text = self.operand(body)
            rows.append(
                self._block(f"case {pattern} =>", [text], False)
                if "\n" in text
                else f"case {pattern} => {text}"
            )
            self.names = before
        return self._block(opening, rows, self.style.braces)

    def _function(self, keys: list[Value], types: list[Value], body: Value) -> str:
        names = [
            self._bind(key, self._stem(one), body) for key, one in zip(keys, types, strict=True)
        ]
        text = self.operand(body)
        is_direct = isinstance(body, Term) and body.functor == "op" and len(keys) == 1
        if (
            is_direct
            and len(re.findall(rf"\b{names[0]}\b", text)) == 1
            and re.match(rf"{names[0]}[. ]", text)
        ):
            return f"_{text.removeprefix(names[0])}"
        return f"{names[0] if len(names) == 1 else '(' + ', '.join(names) + ')'} => {text}"

    def _lists(self, counts: Sequence[Value], parts: Sequence[Value]) -> str:
        """A seed of a fold is ascribed, since Scala infers the result from it alone."""
        rest, found = list(parts), ""
        for number, size in enumerate([int(str(one)) for one in counts]):
            is_a_seed = any(is_a(one, "fn") for one in rest[size:]) and number < len(counts) - 1
            found += f"({', '.join(map(self._typed if is_a_seed else self.operand, rest[:size]))})"
            del rest[:size]
        return found

    def _typed(self, term: Value) -> str:
        match term:
            case Term("constant", (_, Term("seq" | "set" | "map" | "option", _) as simple)):
                name, _, arguments = self.type(simple).partition("[")
                return f"{name}.empty[{arguments}"
            case Term("constant", (_, Term() as simple)):
                return f"{self.operand(term)}: {self.type(simple)}"
        return self.operand(term)

    def _operation(self, how: Value, parts: list[Value]) -> Written:
        match how:
            case Term("make", ("cons",)):
                return self._infix("::" if self._are_lists() else "+:", *parts)
            case Term("make" | "list" as form, (name,)):
                maker = self._maker(name) if form == "make" else name
                return maker + self._lists([len(parts)], parts), _TIGHT
            case Term("user", (path, counts)):
                return self.paths.path(path) + self._lists(list(elements(counts)), parts), _TIGHT
            case Term("parity", (name,)):
                return f"{self.operand(parts[0], precedence('%'))} % 2 {name} 0", precedence(name)
            case Term("then", (first, name)):
                text, level = self._operation(first, parts)
                return f"{text if level == _TIGHT else f'({text})'}.{name}", _TIGHT
            case Term("send", (name, counts)):
                return self._sent(name, list(elements(counts)), parts)
            case "pairwise":
                zipped, _ = self._sent("zip", [1], parts[:2])
                if not is_a(parts[2], "fn"):
                    return f"{zipped}.map({self.operand(parts[2], _TIGHT)}.tupled)", _TIGHT
                return f"{zipped}.map {{ case {self.operand(parts[2])} }}", _TIGHT
        return self.operand(parts[0], _TIGHT) + self._lists([len(parts) - 1], parts[1:]), _TIGHT

    def _are_lists(self) -> bool:
        return all(
            one.args[0] == "List"
            for one in self.task.sketches
            if isinstance(one, Term) and one.functor == "seq"
        )

    def _sent(self, name: str, counts: list[Value], parts: list[Value]) -> Written:
        if name.startswith("unary_"):
            return name.removeprefix("unary_") + self.operand(parts[0], _TIGHT), _PREFIX
        if (is_operator(name) or name in ("to", "until")) and counts == [1]:
            is_inner = [
                isinstance(one, Term) and one.functor == "name" and one.args[0] in self.names
                for one in parts
            ]
            is_mirrored = name in _MIRRORED and (
                is_a(parts[0], "constant") or is_inner == [False, True]
            )
            return (
                self._infix(_MIRRORED[name], *parts[::-1])
                if is_mirrored
                else self._infix(name, *parts)
            )
        selection = f"{self.operand(parts[0], _TIGHT)}.{written_name(name)}"
        return selection + self._lists(counts, parts[1:]), _TIGHT

    def _infix(self, name: str, left: Value, right: Value) -> Written:
        """Of one level, only the same operator follows without brackets, and on its own side."""
        level, sides = precedence(name), list[str]()
        for one, leans in ((left, not name.endswith(":")), (right, name.endswith(":"))):
            how = one.args[0] if isinstance(one, Term) and one.functor == "op" else None
            is_same = how in (
                make("send", name, make_list([1])),
                make("make", "cons") if name.endswith(":") else "",
            )
            sides.append(self.operand(one, level + (not (leans and is_same))))
        return f"{sides[0]} {name} {sides[1]}", level

    def _recursion(self, parts: list[Value]) -> str:
        if self.helper:
            return self.names["helper"] + self._lists(
                [len(self.helper)], [parts[int(str(n))] for n in self.helper]
            )
        counts = [len(values) for passing, values in self.method.lists if passing == "plain"]
        receiver = [f"{self.operand(one, _TIGHT)}." for one in parts[: len(parts) - sum(counts)]]
        return "".join(
            [*receiver, written_name(self.method.name), self._lists(counts, parts[len(receiver) :])]
        )

    def _with_a_helper(self, parameters: Value, start: Value, body: Value) -> str:
        """It takes the parameters that change."""
        rows = [one.args for one in elements(parameters)]
        calls = [list(elements(one.args[0])) for one in bottom_up([body]) if one.functor == "recur"]
        own = [
            n
            for n, (key, _) in enumerate(rows)
            if any(c[n] != make("name", key) for c in calls) or key == "accumulator"
        ]
        first = [
            self.operand(start if rows[n][0] == "accumulator" else make("name", rows[n][0]))
            for n in own
        ]
        self.helper, self.names["helper"] = list(own), self._fresh("go")
        for n in own:
            self.names[rows[n][0]] = self._fresh("acc" if rows[n][0] == "accumulator" else "rest")
        signature = ", ".join([f"{self.names[rows[n][0]]}: {self.type(rows[n][1])}" for n in own])
        name, text = self.names["helper"], self.operand(body)
        self.helper = []
        definition = f"def {name}({signature}): {self.type(rows[-1][1])} = {text}"
        return self._block("", [definition, f"{name}({', '.join(first)})"], True)
