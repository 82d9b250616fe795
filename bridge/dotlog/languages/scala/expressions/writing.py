"""Writes a core expression of rules/scala/expressions.pl with all that was inferred for it."""

from __future__ import annotations

from dotlog.languages.scala.naming.printing import Printer
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import standard_class
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.terms import Term, Value, bottom_up, elements, make

_CORES = {
    "use",
    "call",
    "assumed",
    "default",
    "ascribed",
    "lambda",
    "fun",
    "block",
    "defines",
    "if",
}
_CORES |= {"matching", "try", "throw", "assign", "several", "spread", "made", "recursive"}
_CORES |= {"declares", "interpolated", "while", "return"}
_NAMELESS = ("fresh", "witness", "captured", "range", "gap", "typeof", "bv", "tv")
_MADE = {"class_tag": "scala.reflect.ClassTag", "value_of": "scala.ValueOf"}
_MADE["not_given"] = "scala.util.NotGiven"


def is_core(term: Value) -> bool:
    is_clause = isinstance(term, Term) and term.functor == "case" and len(term.args) == 4
    return is_clause or is_a(term, *_CORES) or term in ("unit", "null")


class CoreWriter:
    def __init__(self, show: Printer) -> None:
        self.show, self.scopes = show.for_code(), show.resolver.scopes

    def side(self, term: Value) -> str:
        """Of a step of a derivation."""
        return self(term) if is_core(term) else self.show.operand(term)

    def _all(self, cores: Value, separator: str = ", ") -> str:
        return separator.join([self(one) for one in elements(cores)])

    def __call__(self, core: Value) -> str:
        show = self.show
        match core:
            case Term("use", (path,)):
                return self.path(path)
            case Term("call", (callee, types, lists, _)):
                return self._call(callee, list(elements(types)), list(elements(lists)))
            case Term("passed" | "ascribed" | "defines" | "declares" as form, parts):
                return self(parts[form in ("defines", "declares")])
            case Term("case", (_, steps, _, body)):
                return self(make("block", steps, body))
            case Term("interpolated", (name, parts)):
                return f"{name}({self._all(parts)})"
            case Term("while", (test, body)):
                return f"while {self(test)} do {self(body)}"
            case Term("assumed" | "default", (declared,)):
                return f"(_: {show(declared)})"
            case Term("lambda", (_, variables, body)) | Term("fun", (variables, body)):
                names = ["_" if one == "none" else self.path(one) for one in elements(variables)]
                return f"({', '.join(names)}) => {self(body)}"
            case Term("block", (steps, last)):
                return (
                    self(last) if steps == "[]" else f"{{ {self._all(steps, '; ')}; {self(last)} }}"
                )
            case Term("if", (test, yes, no)):
                return f"if {self(test)} then {self(yes)} else {self(no)}"
            case Term("matching", (subject, _, clauses)):
                own = self._all(clauses, "; case ... => ")
                return f"{self(subject)} match {{ case ... => {own} }}"
            case Term("try" | "throw" | "return" as word, (inner, *_)):
                return f"{word} {self(inner)}"
            case Term("assign", (variable, _, value)):
                return f"{self(variable)} = {self(value)}"
            case Term("several", (parts,)):
                return self._all(parts)
            case Term("spread", (inner, _)):
                return f"{self(inner)}*"
            case Term("made", ("mirror", subject)):
                return self._summoned(
                    standard_class("scala.deriving.Mirror"), f".Of[{show(subject)}]"
                )
            case Term("made", (kind, subject)):
                return self._summoned(standard_class(_MADE[kind], subject))
            case Term("recursive", (variable, body)):
                name = self.path(variable)
                return f"{{ lazy val {name}: {show(variable.args[2])} = {self(body)}; {name} }}"
        return "()" if core == "unit" else str(core)

    def _summoned(self, declared: Value, ending: str = "") -> str:
        return f"summon[{self.show(declared)}{ending}]"

    def path(self, path: Value) -> str:
        if isinstance(path, Term) and path.functor == "witness":
            if path.args[1] == "given":
                return self._summoned(path.args[2])
            stem = "rec" if path.args[1] == "again" else "arg"
            return self.show.names.setdefault(path, f"{stem}{len(self.show.names) + 1}")
        if is_a(path, "lit"):
            return self.show(path)
        name = self.show.path(path)
        own = name.rpartition(".")[2].strip("`")
        if own.startswith(("x$", "given$", "evidence$")):
            with self.show.resolver.asking(self.show.question):
                holder = path.args[0] if isinstance(path, Term) and path.functor == "dot" else None
                found = self.scopes.declarations(holder, (False, own)) if holder else []
                one = found[0] if found else self.scopes.declaration(path)
                return self._summoned(self.show.resolver.declared(one, "type")) if one else name
        return name

    def _call(self, callee: Term, types: list[Value], lists: list[Term]) -> str:
        match callee:
            case Term("on", (receiver, _, name)):
                own = self(receiver)
                own = f"({own})" if is_a(receiver, "lambda", "if", "matching") else own
                function = f"{own}.{written_name(name)}"
            case Term("new", (made,)):
                function = f"new {self.show(made)}"
            case _:
                function = self.path(callee.args[0])
        is_nameless = any(one.functor in _NAMELESS for one in bottom_up([make("all", *types)]))
        function += f"[{', '.join(map(self.show, types))}]" if types and not is_nameless else ""
        for passing, given in [one.args for one in lists]:
            if passing == "plain" or not any(map(_is_a_default, elements(given))):
                function += f"({'using ' * (passing != 'plain')}{self._all(given)})"
        return function


def _is_a_default(argument: Term) -> bool:
    return is_a(argument.args[0], "ascribed") and is_a(
        argument.args[0].args[0], "assumed", "default"
    )
