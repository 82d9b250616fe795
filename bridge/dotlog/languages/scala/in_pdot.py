"""Prints the classes and values of some Scala sources in pDOT. It is for reading and for questions
by hand: dotlog answers questions about Scala by the rules of Scala, not by this.

A class is an abstract member of `lib`. A type is the intersection of the classes that it extends,
each with a member for each argument. What pDOT cannot say becomes Top.
"""

import re
from contextlib import closing

from dotlog.core.running.options import Options
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import arguments_of, is_a, key_term
from dotlog.languages.scala.naming.terms import OBJECT
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.files import Inputs
from dotlog_engine.terms import Term, Value, elements, make, make_list

_RESERVED = (
    "Top Bot Any Nothing lib all mu fun new let in case of else type def ask assume calculus"
)
_SIGNS = {"co": "<:", "contra": ">:", None: "="}
_UNWRITTEN = ("scala.Matchable", "scala.Any")
# The arguments of an argument go without their parents, or a library's would fill any memory.
_DEEPEST_WITH_PARENTS, _DEEPEST = 1, 6


class _Printer:
    def __init__(self, inputs: Inputs) -> None:
        program = ScalaProgram([inputs])
        self.resolver = program.read(Options())
        self.asker = program.asker(self.resolver)
        self.reasoner = program.question("", Options(timeout=1e9)).reasoner(self.asker)
        self.labels: dict[object, str] = {word: word for word in _RESERVED.split()}
        self.classes: dict[Declaration, str] = {}
        self.variables: dict[Value, str] = {}
        self._bases: dict[Value, list[Value]] = {}

    def label(self, key: object, name: str, is_type: bool) -> str:
        if key not in self.labels:
            word = re.sub(r"[^A-Za-z0-9_]", "", name).lstrip("0123456789_") or "op"
            word = (word[0].upper() if is_type else word[0].lower()) + word[1:]
            taken = set(self.labels.values())
            self.labels[key] = next(
                w for n in range(1, 10**6) if (w := f"{word}{n if n > 1 else ''}") not in taken
            )
        return self.labels[key]

    def solutions(self, entry: str, *inputs: Value) -> list[tuple[Value, ...]]:
        with closing(self.reasoner.solutions(entry, [self.asker.context, *inputs])) as found:
            return list(found)

    def type(self, term: Value, depth: int = 0) -> str:
        if term in self.variables and not is_a(term, "val", "dot"):
            return self.variables[term]
        if term == "nothing" or not isinstance(term, Term) or depth > _DEEPEST:
            return "Bot" if term == "nothing" else "Top"
        match term:
            case Term("and", parts):
                return " & ".join([self.type(one, depth) for one in parts])
            case Term("refined", (parent, key, info)) if member := self.member(
                key, info, depth + 1
            ):
                return f"{self.type(parent, depth)} & {{{member}}}"
            case Term("refined", (parent, _, _)) | Term("rec", (_, parent)):
                return self.type(parent, depth)
            case Term("sel", (holder, name)) | Term("cls", (Term() as holder, name)) if (
                holder in self.variables
            ):
                own = name.rpartition("#")[2]
                return f"{self.variables[holder]}.{self.label(('member', own), own, True)}"
            case Term("val" | "dot", _) if term in self.variables:
                return f"{self.variables[term]}.type"
            case Term("app", (Term("cls", (_, "scala.Function1")), arguments)):
                argument, result = [self.type(one, depth + 1) for one in elements(arguments)]
                return f"(({argument}) => {result})"
        return " & ".join(self.instances(term, depth)) or "Top"

    def instances(self, term: Value, depth: int) -> list[str]:
        if term not in self._bases:
            self._bases[term] = [one for (one,) in self.solutions("types_of", term)]
        bases = [one for one in dict.fromkeys(self._bases[term]) if self._class(one)]
        bases = bases if depth <= _DEEPEST_WITH_PARENTS else bases[:1]
        return [
            self._instance(one, depth + (one != bases[0]))
            for one in sorted(bases, key=lambda one: one == OBJECT)
        ]

    def _class(self, term: Value) -> Declaration | None:
        head = term.args[0] if isinstance(term, Term) and term.functor == "app" else term
        one = self.resolver.scopes.declaration(head) if is_a(head, "cls") else None
        is_own = one is not None and (
            one.origin.kind == "source" or not one.full_name.startswith("java.lang.constant")
        )
        return one if one and is_own and one.full_name not in _UNWRITTEN else None

    def _instance(self, term: Value, depth: int) -> str:
        one = self._class(term)
        assert one is not None and isinstance(term, Term)
        name = self.classes.setdefault(
            one, self.label(("class", one), "AnyRef" if term == OBJECT else one.name, True)
        )
        parts = [f"lib.{name}"]
        for own, argument in zip(one.parameters, arguments_of(term), strict=False):
            label = self.label(own, f"{name}_{own.name}", True)
            if isinstance(argument, Term) and argument.functor in ("wild", "some"):
                parts.append(f"{{{label}: {self._bounds(argument, depth + 1)}}}")
            else:
                parts.append(
                    f"{{{label} {_SIGNS[own.record.variance]} {self.type(argument, depth + 1)}}}"
                )
        return " & ".join(parts)

    def _bounds(self, info: Term, depth: int) -> str:
        return "..".join([self.type(side, depth) for side in info.args])

    def member(self, key: Term, info: Value, depth: int) -> str | None:
        label = self.label(
            ("member" if key.functor == "type" else "field", key.args[0]),
            key.args[0],
            key.functor == "type",
        )
        match info:
            case Term("bounds", (Term("cls", (holder, _)) as own, same)) if (
                own == same and holder in self.variables
            ):
                if (one := self._class(own)) and one.name == key.args[0]:
                    return f"{label} <: {' & '.join(self.instances(own, depth)[1:]) or 'Top'}"
                return f"{label} = {self.type(own, depth)}"
            case Term("bounds", (_, upper)) if not is_a(upper, "lam"):
                return f"{label}: {self._bounds(info, depth)}"
            case Term("stable", (declared,)):
                return f"{label}: {self.type(declared, depth)}"
        return None

    def value(self, one: Declaration) -> str:
        path, name = self.resolver.scopes.reference(one), self.label(one, one.name, False)
        self.variables[path] = name
        keys = make_list(map(key_term, self.resolver.scopes.member_keys(path)))
        rows = [
            self.member(key, info, 1)
            for key, info in self.solutions("entries_of", path, keys)
            if isinstance(key, Term)
        ]
        declared = " & ".join(self.instances(make("typeof", path), 0)) or "Top"
        same = self.resolver.declared(one, "type") if one.kind == "val" else None
        if is_a(same, "val") and same in self.variables:
            return f"assume {name}: {self.variables[same]}.type"
        members = "; ".join(dict.fromkeys(filter(None, rows)))
        return f"assume {name}: {declared}" + (f" & {{{name} => {members}}}" if members else "")

    def abbreviation(self, one: Declaration) -> str:
        names = [self.label(("own", own.name), own.name, True) for own in one.parameters]
        own = [self.resolver.scopes.reference(parameter) for parameter in one.parameters]
        self.variables |= dict(zip(own, names, strict=True))
        head = self.resolver.scopes.reference(one)
        meaning = (
            self.type(make("app", head, make_list(own)) if own else head)
            if one.kind == "class" or own
            else self.type(self.resolver.declared(one, "type" if one.record.type else "upper"))
        )
        label = self.label(("class", one), one.name, True)
        return (
            f"type {label}[{', '.join(names)}] = {meaning}"
            if names
            else f"type {label} = {meaning}"
        )


def translate_scala(inputs: Inputs) -> str:
    """Each global class and alias is an abbreviation, and each global value a variable."""
    printer = _Printer(inputs)
    every = [one for file in printer.resolver.sources.own.files for one in file.descendants()]
    own = [one for one in every if one.name and one.owner and one.owner.kind == "package"]
    for one in [one for one in own if one.key[0]]:
        printer.label(("class", one), one.name, True)
    values = [printer.value(one) for one in own if one.kind in ("val", "object")]
    types = [printer.abbreviation(one) for one in own if one.key[0]]
    library = "; ".join(printer.classes.values()) or "AnyRef"
    return "\n".join(["calculus pdot", f"assume lib: {{lib => {library}}}", *values, *types])
