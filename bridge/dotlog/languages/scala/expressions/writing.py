"""The printer of the terms of rules/scala/expressions.pl. It writes out all that was inferred;
filling/writing/ extends it to leave out what the compiler infers again."""

from __future__ import annotations

from typing import TypeAlias

from dotlog.languages.scala.naming.printing import Printer
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import standard_class
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.terms import Term, Value, bottom_up, elements, make

# How tightly a text binds. An operator adds its precedence to INFIX.
LOOSE, INFIX, PREFIX, TIGHT = 0, 2, 100, 101
Written: TypeAlias = tuple[str, int]

_CORES = {"use", "call", "assumed", "default", "ascribed", "lambda", "fun", "block", "defines"}
_CORES |= {"if", "matching", "try", "throw", "assign", "several", "spread", "made", "recursive"}
_CORES |= {"declares", "interpolated", "while", "return"}
_NAMELESS = ("fresh", "witness", "captured", "range", "gap", "typeof", "bv", "tv")
_MADE = {"class_tag": "scala.reflect.ClassTag", "value_of": "scala.ValueOf"}
_MADE["not_given"] = "scala.util.NotGiven"


def is_core(term: Value) -> bool:
    is_clause = isinstance(term, Term) and term.functor == "case" and len(term.args) == 4
    return is_clause or is_a(term, *_CORES) or term in ("unit", "null")


def _is_a_default(argument: Term) -> bool:
    value = argument.args[0]
    return is_a(value, "ascribed") and is_a(value.args[0], "assumed", "default")


class CoreWriter:
    def __init__(self, show: Printer) -> None:
        self.show, self.scopes = show.for_code(), show.resolver.scopes

    def __call__(self, core: Value) -> str:
        return self.operand(core, LOOSE)

    def side(self, term: Value) -> str:
        """Of a step of a derivation."""
        return self(term) if is_core(term) else self.show.operand(term)

    def operand(self, core: Value, above: int, expected: bool = True) -> str:
        """In brackets, if it binds less tightly than `above`. `expected` says whether its place
        expects a type of it."""
        text, level = self.written(core, expected)
        return f"({text})" if level < above else text

    def type(self, term: Value) -> str:
        return self.show(term)

    def summoned(self, declared: Value, ending: str = "") -> str:
        return f"summon[{self.type(declared)}{ending}]"

    def _all(self, cores: Value, separator: str = ", ") -> str:
        return separator.join(map(self, elements(cores)))

    def written(self, core: Value, expected: bool) -> Written:
        match core:
            case Term("use", (path,)):
                return self.path(path), TIGHT
            case Term("call", _):
                return self.call(core, expected)
            case Term("passed" | "ascribed", (inner, *_)) | Term(
                "defines" | "declares", (_, inner)
            ):
                return self.written(inner, expected)
            case Term("case", (_, steps, _, body)):
                return self.written(make("block", steps, body), expected)
            case Term("block", ("[]", last)):
                return self.written(last, expected)
            case Term("block", (steps, last)):
                return f"{{ {self._all(steps, '; ')}; {self(last)} }}", TIGHT
            case Term("interpolated", (name, parts)):
                return f"{name}({self._all(parts)})", TIGHT
            case Term("assumed" | "default", (declared,)):
                return f"(_: {self.type(declared)})", TIGHT
            case Term("made", ("mirror", subject)):
                mirror = standard_class("scala.deriving.Mirror")
                return self.summoned(mirror, f".Of[{self.type(subject)}]"), TIGHT
            case Term("made", (kind, subject)):
                return self.summoned(standard_class(_MADE[kind], subject)), TIGHT
            case Term("recursive", (variable, body)):
                name, declared = self.path(variable), self.type(variable.args[2])
                return f"{{ lazy val {name}: {declared} = {self(body)}; {name} }}", TIGHT
            case Term():
                return self._loose(core), LOOSE
        return "()" if core == "unit" else str(core), TIGHT

    def _loose(self, core: Term) -> str:
        match core:
            case Term("lambda", (_, variables, body)) | Term("fun", (variables, body)):
                names = ["_" if path == "none" else self.path(path) for path in elements(variables)]
                return f"({', '.join(names)}) => {self(body)}"
            case Term("if", (test, yes, no)):
                return f"if {self(test)} then {self(yes)} else {self(no)}"
            case Term("while", (test, body)):
                return f"while {self(test)} do {self(body)}"
            case Term("matching", (subject, _, clauses)):
                bodies = self._all(clauses, "; case ... => ")
                return f"{self(subject)} match {{ case ... => {bodies} }}"
            case Term("try" | "throw" | "return" as word, (inner, *_)):
                return f"{word} {self(inner)}"
            case Term("assign", (variable, _, value)):
                return f"{self(variable)} = {self(value)}"
            case Term("several", (parts,)):
                return self._all(parts)
            case Term("spread", (inner, _)):
                return f"{self(inner)}*"
        return str(core)

    def path(self, path: Value) -> str:
        if isinstance(path, Term) and path.functor == "witness":
            if path.args[1] == "given":
                return self.summoned(path.args[2])
            stem = "rec" if path.args[1] == "again" else "arg"
            return self.show.names.setdefault(path, f"{stem}{len(self.show.names) + 1}")
        if is_a(path, "lit"):
            return self.show(path)
        text = self.show.path(path)
        name = text.rpartition(".")[2].strip("`")
        if not name.startswith(("x$", "given$", "evidence$")):
            return text
        with self.show.resolver.asking(self.show.question):
            holder = path.args[0] if isinstance(path, Term) and path.functor == "dot" else None
            found = self.scopes.declarations(holder, (False, name)) if holder else []
            given = found[0] if found else self.scopes.declaration(path)
            return self.summoned(self.show.resolver.declared(given, "type")) if given else text

    def call(self, call: Term, expected: bool) -> Written:
        callee, types = call.args[0], list(elements(call.args[1]))
        match callee:
            case Term("on", (receiver, _, name)):
                text = f"{self.operand(receiver, TIGHT)}.{written_name(name)}"
            case Term("new", (made,)):
                text = f"new {self.type(made)}"
            case _:
                text = self.path(callee.args[0])
        if types and not any(part.functor in _NAMELESS for part in bottom_up(types)):
            text += f"[{', '.join(map(self.type, types))}]"
        for passing, given in [listed.args for listed in elements(call.args[2])]:
            if passing == "plain":
                text += f"({self._all(given)})"
            elif not any(map(_is_a_default, elements(given))):
                text += f"(using {self._all(given)})"
        return text, TIGHT
