"""Prints the classes and values of some Scala sources in pDOT. It is for reading and for questions
by hand: dotlog answers questions about Scala by the rules of Scala, not by this.

A class is an abstract member of `lib`. A type is the intersection of the classes that it extends,
each with a member for each argument. What pDOT cannot say becomes Top.
"""

import re
from contextlib import closing

from dotlog.core.running.options import Options
from dotlog.languages.scala.calculus import strategy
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
_DEEPEST_WITH_PARENTS: int = strategy("depths_in_pdot")["with_parents"]
_DEEPEST: int = strategy("depths_in_pdot")["without"]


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
                return " & ".join([self.type(part, depth) for part in parts])
            case Term("refined", (parent, key, info)) if member := self.member(
                key, info, depth + 1
            ):
                return f"{self.type(parent, depth)} & {{{member}}}"
            case Term("refined", (parent, _, _)) | Term("rec", (_, parent)):
                return self.type(parent, depth)
            case Term("sel", (holder, name)) | Term("cls", (Term() as holder, name)) if (
                holder in self.variables
            ):
                simple_name = name.rpartition("#")[2]
                label = self.label(("member", simple_name), simple_name, True)
                return f"{self.variables[holder]}.{label}"
            case Term("val" | "dot", _) if term in self.variables:
                return f"{self.variables[term]}.type"
            case Term("app", (Term("cls", (_, "scala.Function1")), arguments)):
                argument, result = [
                    self.type(argument, depth + 1) for argument in elements(arguments)
                ]
                return f"(({argument}) => {result})"
        return " & ".join(self.instances(term, depth)) or "Top"

    def instances(self, term: Value, depth: int) -> list[str]:
        if term not in self._bases:
            self._bases[term] = [wider for (wider,) in self.solutions("types_of", term)]
        bases = [base for base in dict.fromkeys(self._bases[term]) if self._class(base)]
        bases = bases if depth <= _DEEPEST_WITH_PARENTS else bases[:1]
        return [
            self._instance(base, depth if base == bases[0] else depth + 1)
            for base in sorted(bases, key=lambda base: base == OBJECT)
        ]

    def _class(self, term: Value) -> Declaration | None:
        head = term.args[0] if isinstance(term, Term) and term.functor == "app" else term
        declaration = self.resolver.scopes.declaration(head) if is_a(head, "cls") else None
        is_own = declaration is not None and (
            declaration.origin.kind == "source"
            or not declaration.full_name.startswith("java.lang.constant")
        )
        return (
            declaration
            if declaration and is_own and declaration.full_name not in _UNWRITTEN
            else None
        )

    def _instance(self, term: Value, depth: int) -> str:
        declaration = self._class(term)
        assert declaration is not None and isinstance(term, Term)
        name = self.classes.setdefault(
            declaration,
            self.label(
                ("class", declaration), "AnyRef" if term == OBJECT else declaration.name, True
            ),
        )
        parts = [f"lib.{name}"]
        for parameter, argument in zip(declaration.parameters, arguments_of(term), strict=False):
            label = self.label(parameter, f"{name}_{parameter.name}", True)
            if isinstance(argument, Term) and argument.functor in ("wild", "some"):
                parts.append(f"{{{label}: {self._bounds(argument, depth + 1)}}}")
            else:
                sign = _SIGNS[parameter.record.variance]
                parts.append(f"{{{label} {sign} {self.type(argument, depth + 1)}}}")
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
            case Term("bounds", (Term("cls", (holder, _)) as inner_class, same)) if (
                inner_class == same and holder in self.variables
            ):
                if (declaration := self._class(inner_class)) and declaration.name == key.args[0]:
                    return (
                        f"{label} <: {' & '.join(self.instances(inner_class, depth)[1:]) or 'Top'}"
                    )
                return f"{label} = {self.type(inner_class, depth)}"
            case Term("bounds", (_, upper)) if not is_a(upper, "lam"):
                return f"{label}: {self._bounds(info, depth)}"
            case Term("stable", (declared,)):
                return f"{label}: {self.type(declared, depth)}"
        return None

    def value(self, declaration: Declaration) -> str:
        path, name = (
            self.resolver.scopes.reference(declaration),
            self.label(declaration, declaration.name, False),
        )
        self.variables[path] = name
        keys = make_list(map(key_term, self.resolver.scopes.member_keys(path)))
        rows = [
            self.member(key, info, 1)
            for key, info in self.solutions("entries_of", path, keys)
            if isinstance(key, Term)
        ]
        declared = " & ".join(self.instances(make("typeof", path), 0)) or "Top"
        same = self.resolver.declared(declaration, "type") if declaration.kind == "val" else None
        if is_a(same, "val") and same in self.variables:
            return f"assume {name}: {self.variables[same]}.type"
        members = "; ".join(dict.fromkeys(filter(None, rows)))
        return f"assume {name}: {declared}" + (f" & {{{name} => {members}}}" if members else "")

    def abbreviation(self, declaration: Declaration) -> str:
        names = [
            self.label(("own", parameter.name), parameter.name, True)
            for parameter in declaration.parameters
        ]
        parameters = [
            self.resolver.scopes.reference(parameter) for parameter in declaration.parameters
        ]
        self.variables |= dict(zip(parameters, names, strict=True))
        head = self.resolver.scopes.reference(declaration)
        meaning = (
            self.type(make("app", head, make_list(parameters)) if parameters else head)
            if declaration.kind == "class" or parameters
            else self.type(
                self.resolver.declared(declaration, "type" if declaration.record.type else "upper")
            )
        )
        label = self.label(("class", declaration), declaration.name, True)
        return (
            f"type {label}[{', '.join(names)}] = {meaning}"
            if names
            else f"type {label} = {meaning}"
        )


def translate_scala(inputs: Inputs) -> str:
    """Each global class and alias is an abbreviation, and each global value a variable."""
    printer = _Printer(inputs)
    every = [
        declaration
        for file in printer.resolver.sources.of_the_user.files
        for declaration in file.descendants()
    ]
    top_level = [
        declaration
        for declaration in every
        if declaration.name and declaration.owner and declaration.owner.kind == "package"
    ]
    for declaration in [declaration for declaration in top_level if declaration.key[0]]:
        printer.label(("class", declaration), declaration.name, True)
    values = [
        printer.value(declaration)
        for declaration in top_level
        if declaration.kind in ("val", "object")
    ]
    types = [printer.abbreviation(declaration) for declaration in top_level if declaration.key[0]]
    library = "; ".join(printer.classes.values()) or "AnyRef"
    return "\n".join(["calculus pdot", f"assume lib: {{lib => {library}}}", *values, *types])
