"""The syntax of a development, in its own notations."""

from collections.abc import Callable

from dotlog.core.input.errors import InputError
from dotlog.languages.dot.environments.core import is_path
from dotlog_engine.terms import Term, Value

_FORMS = {
    "and": "({} ∧ {})",
    "all": "(∀({}) {})",
    "mu": "(μ {})",
    "sel": "({} ↓ {})",
    "single": "({{{{ {} }}}})",
    "fld": "{{{} ⦂ {}}}",
    "typ": "{{{} >: {} <: {}}}",
    "fun": "(λ({}) {})",
    "def_typ": "{{{} ⦂= {}}}",
}
# The development of DOT has no notations.
_PLAIN_FORMS = {
    "and": "(typ_and {} {})",
    "all": "(typ_all {} {})",
    "mu": "(typ_bnd {})",
    "sel": "(typ_sel {} {})",
    "fld": "(dec_trm {} {})",
    "typ": "(dec_typ {} {} {})",
    "fun": "(val_lambda {} {})",
    "def_typ": "(def_typ {} {})",
}
TYPE_LABEL_AT = {"typ": 0, "def_typ": 0, "sel": 1}
FIELD_LABEL_AT = {"fld": 0, "def_fld": 0, "get": 1}


def refusal(what: str) -> InputError:
    return InputError(f"there is no export to Coq of {what}")


def listed(items: list[str], nil: str = "nil") -> str:
    return f"({' :: '.join([*items, nil])})" if items else nil


class Notation:
    """`shared` may give a name to a type, a term or a list of definitions; it gets the sort, the
    thing, and the function that writes it out."""

    def __init__(
        self,
        calculus: str,
        variable: Callable[[Value], str],
        label: Callable[[bool, str], str],
        shared: Callable[[str, Term, Callable[[Term], str]], str],
        nil: str = "nil",
    ) -> None:
        self.calculus, self.variable, self.label, self.shared = calculus, variable, label, shared
        self.has_paths, self.nil = calculus != "dot", nil
        self._forms = _FORMS if self.has_paths else _PLAIN_FORMS

    def path(self, path: Term) -> str:
        if path.functor == "get":
            return f"({self.path(path.args[0])}•{self.label(False, path.args[1])})"
        if path.functor == "var":
            return f"({'pvar' if self.has_paths else 'avar_f'} {self.variable(path.args[0])})"
        root = f"(avar_b {path.args[0]})"
        return f"(p_sel {root} {self.nil})" if self.has_paths else root

    def type(self, core: Value) -> str:
        if not isinstance(core, Term):
            return {"top": "⊤", "bot": "⊥"}[str(core)] if self.has_paths else f"typ_{core}"
        return self.shared("typ", core, self._type)

    def _type(self, core: Term) -> str:
        if core.functor in ("fld", "typ"):
            return f"(typ_rcd {self.declaration(core)})"
        if core.functor == "sel":
            return self._forms["sel"].format(
                self.path(core.args[0]), self.label(True, core.args[1])
            )
        if core.functor not in self._forms:
            raise refusal(f"a type that the development of {self.calculus} cannot state")
        write = self.path if core.functor == "single" else self.type
        return self._forms[core.functor].format(*map(write, core.args))

    def declaration(self, core: Term) -> str:
        name, *sides = core.args
        return self._forms[core.functor].format(
            self.label(core.functor == "typ", name), *map(self.type, sides)
        )

    def term(self, core: Term) -> str:
        return self.shared("trm", core, self._term)

    def _term(self, core: Term) -> str:
        match core:
            case Term("get", (holder, name)) if not self.has_paths:
                return f"(trm_sel {self.path(holder)} {self.label(False, name)})"
            case _ if is_path(core):
                return f"({'trm_path' if self.has_paths else 'trm_var'} {self.path(core)})"
            case Term("app", (function, argument)):
                return f"(trm_app {self.path(function)} {self.path(argument)})"
            case Term("let", (bound, body)):
                return f"(trm_let {self.term(bound)} {self.term(body)})"
            case Term("case", (subject, pattern, then, otherwise)):
                return (
                    f"(trm_case {self.path(subject)} {self.tag(pattern)} {self.term(then)} "
                    f"{self.term(otherwise)})"
                )
        return f"(trm_val {self._value(core)})"

    def tag(self, core: Term, between: str = " ") -> str:
        return self.path(core.args[0]) + between + self.label(True, core.args[1])

    def _value(self, core: Term) -> str:
        if core.functor == "fun":
            return self._forms["fun"].format(self.type(core.args[0]), self.term(core.args[1]))
        if core.functor != "new":
            raise refusal(f"a term that the development of {self.calculus} cannot state")
        self_type, tag, body = self.type(core.args[0]), core.args[1], self.definitions(core.args[2])
        if not self.has_paths:
            return f"(val_new {self_type} {body})"
        return (
            f"(ν[{self.tag(tag, '↘')}]({self_type}) {body})"
            if self.calculus == "cdot"
            else f"(ν({self_type}) {body})"
        )

    def definitions(self, core: Term) -> str:
        return self.shared("defs", core, self._definitions)

    def _definitions(self, core: Term) -> str:
        if core.functor != "def_and":
            return f"(defs_cons defs_nil {self.definition(core)})"
        return f"(defs_cons {self.definitions(core.args[0])} {self.definition(core.args[1])})"

    def definition(self, core: Term) -> str:
        name, value = core.args
        if core.functor == "def_and":
            raise refusal("definitions that nest to the right, which a development cannot state")
        if core.functor == "def_typ":
            return self._forms["def_typ"].format(self.label(True, name), self.type(value))
        if not self.has_paths:
            return f"(def_trm {self.label(False, name)} {self.term(value)})"
        given = f":=p {self.path(value)}" if is_path(value) else f":=v {self._value(value)}"
        return f"{{{self.label(False, name)} {given}}}"
