"""Reads the clauses `sort(Node) --> items` of a rule file."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import dropwhile
from typing import NamedTuple

from dotlog.core.grammars.typesetting import fault_in
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import STRING, Struct, Tree, Var, conjuncts, variables

ENTRY, JUDGEMENT = "entry", "judgement"
# The sorts that need no forms. No rule file can spell their names.
LABEL, LOWER, UPPER, NUMBER = "any name", "lower-case name", "upper-case name", "natural number"
WORDS = (LABEL, LOWER, UPPER, NUMBER)
CONTEXT = "context of entries"
# The kinds of item that are written as none or more parts, with a separator between them.
SEQUENCES = ("list", "set", "map", "binders", "context")
# In the node of a form that abbreviates another, such as a type without a capture set.
EMPTY_SET = Struct("set", (Struct("[]"),))


class Item(NamedTuple):
    """`kind` is token, part, binder, variable, or one of SEQUENCES.

    `text` is a token, or the separator of a sequence, whose `sort` is that of its elements.
    """

    kind: str
    text: str = ""
    sort: str = ""
    variable: Var = Var("")
    # The names that are in scope in this part.
    binders: tuple[Var, ...] = ()
    # For `binders`: what stands for the names that its elements bind.
    names: Var = Var("")
    # For a binder that is not written, such as `this`: its name.
    implied: str = ""

    @property
    def bound(self) -> Var | None:
        """What stands for the name or the names that it binds."""
        return {"binder": self.variable, "binders": self.names}.get(self.kind)


class Form(NamedTuple):
    sort: str
    head: Tree
    items: tuple[Item, ...]
    precedence: int | None = None
    is_left: bool = False
    line: int = 0
    # Its TeX, with `[[T]]` for the part `T`; or nothing, for that of its tokens and parts.
    typeset: str = ""

    @property
    def is_operator(self) -> bool:
        """Whether it starts with its own sort."""
        return self.items[0].kind == "part" and self.items[0].sort == self.sort

    @property
    def reach(self) -> int:
        """The least precedence of the operators that its last part takes in."""
        if self.precedence is None or self.items[-1].sort != self.sort:
            return 0
        return self.precedence + 1 if self.is_left else self.precedence

    @property
    def declared(self) -> Item | None:
        """The binder whose scope is outside the form, as that of an entry or a parameter is."""
        scoped = {name for item in self.items for name in item.binders if self.sort != ENTRY}
        binders = [item for item in self.items if item.kind == "binder"]
        return next((item for item in binders if item.variable not in scoped), None)

    @property
    def given_back(self) -> list[Item]:
        """Its contexts that are written after another part. It takes those that come first."""
        parts = [item for item in self.items if item.kind != "token"]
        later = dropwhile(lambda item: item.kind == "context", parts)
        return [item for item in later if item.kind == "context"]

    def binder(self, variable: Var) -> Item:
        return next(item for item in self.items if item.bound == variable)


class _FormReader:
    def __init__(self, sentence: Struct, sorts: Collection[str], file: str) -> None:
        self.sorts, self.file, self.line = sorts, file, sentence.line
        self.sentence = sentence

    def error(self, message: str) -> RuleError:
        return RuleError(message, self.file, self.line)

    def form(self) -> Form:
        head, body = self.sentence.args
        if not isinstance(head, Struct) or len(head.args) != 1:
            raise self.error('a form reads `sort(Node) --> "token", sort(Part)`')
        written, form = conjuncts(body), Form(head.name, head.args[0], (), line=self.line)
        match written[-1:]:
            case [Struct("typeset", (Struct('"', (Struct(tex),)),))]:
                form = form._replace(typeset=tex)
                written.pop()
        match written[-1:]:
            case [Struct("left" | "right" as side, (int(number),))]:
                form = form._replace(precedence=number, is_left=side == "left")
                written.pop()
        items = [item for tree in written for item in self._items(tree, head.name)]
        self._check(form := form._replace(items=tuple(items)))
        return form

    def _sort(self, name: str) -> str:
        if name in self.sorts:
            return name
        if name not in ("label", "number"):
            known = ", ".join(sorted(self.sorts))
            raise self.error(f"no form has the sort `{name}`; there are {known}")
        return LABEL if name == "label" else NUMBER

    def _items(self, written: Tree, form_sort: str) -> list[Item]:
        match written:
            case Struct(name, (Struct(text),)) if name == STRING:
                if not text.strip():
                    raise self.error("a token cannot be empty")
                return [Item("token", token) for token in text.split()]
            case Struct("variable", (Var() as variable,)) if "variable" not in self.sorts:
                return [Item("variable", "", form_sort, variable)]
            case Struct("binder", (Var() as variable, Struct(sort, ()))):
                return [Item("binder", "", self._sort(sort), variable)]
            case Struct("binder", (Var() as variable, Struct(sort, ()), Struct('"', (Struct(x),)))):
                return [Item("binder", "", self._sort(sort), variable, implied=x)]
            case Struct("binders", (Var() as xs, Struct(sort), Struct('"', (Struct(text),)), part)):
                return [self._part("binders", sort, part)._replace(text=text.strip(), names=xs)]
            case Struct("label", (Var() as variable, Struct("lower" | "upper" as case, ()))):
                return [Item("part", "", LOWER if case == "lower" else UPPER, variable)]
            case Struct(
                "list" | "set" | "map" as kind,
                (Struct(sort, ()), Struct('"', (Struct(text),)), part),
            ):
                return [self._part(kind, sort, part)._replace(text=text.strip())]
            case Struct("context", (Var() as variable,)) if "context" not in self.sorts:
                return [Item("context", ",", self._sort(ENTRY), variable)]
            case Struct("left" | "right", (int(),)):
                raise self.error("the precedence comes last in a form")
            case Struct("typeset", (Struct('"'),)):
                raise self.error("the TeX comes last in a form, after any precedence")
            case Struct(sort, (part,)):
                return [self._part("part", sort, part)]
        raise self.error('an item of a form is a "token" or a part, such as type(T)')

    def _part(self, kind: str, sort: str, written: Tree) -> Item:
        names: list[Tree] = []
        while isinstance(written, Struct) and written.indicator == "^/2":
            names, written = [*names, written.args[0]], written.args[1]
        binders = tuple([name for name in names if isinstance(name, Var)])
        if not isinstance(written, Var) or len(binders) < len(names):
            raise self.error(f"a part is a variable, as in {sort}(T) or {sort}(X^T)")
        return Item(kind, "", self._sort(sort), written, binders)

    def _check(self, form: Form) -> None:
        if all(item.implied for item in form.items) or (form.is_operator and not form.items[1:]):
            raise self.error("a form needs a token, or a part of another sort")
        self._check_variables(form)
        if fault := fault_in(form.typeset, [item.variable.name for item in form.items]):
            raise self.error(fault)
        if form.sort == ENTRY and len([item for item in form.items if item.bound]) > 1:
            raise self.error("an entry binds one name at most")
        if form.sort == JUDGEMENT and not isinstance(form.head, Struct):
            raise self.error("the node of a judgement has a constructor, such as `S <: T`")
        if form.sort != JUDGEMENT and any(item.kind == "context" for item in form.items):
            raise self.error("only a judgement has a context as a part")
        for item in form.items:
            if any(form.binder(name).kind == "binders" for name in item.binders[:-1]):
                raise self.error("a list of names comes last, as in term(This^Xs^E)")

    def _check_variables(self, form: Form) -> None:
        parts = [item.variable for item in form.items if item.kind not in ("token", "binder")]
        bound = [item.bound for item in form.items if item.bound]
        held = list(variables(form.head))
        for variable in [*parts, *bound, *held]:
            name = "_" if re.fullmatch(r"_\d+", variable.name) else variable.name
            if [*parts, *bound].count(variable) > 1:
                raise self.error(f"`{name}` stands for two items of this form")
            if variable in bound and variable in held:
                raise self.error(f"`{name}` is a bound name, and so is not in the node")
            if (variable in parts) != (variable in held):
                where = (
                    "the node does not hold" if variable in parts else "no item of the form gives"
                )
                raise self.error(f"{where} `{name}`")
        for unbound in [name for item in form.items for name in item.binders if name not in bound]:
            raise self.error(f"`{unbound.name}^` needs an item binder({unbound.name}, SORT)")


def is_form(sentence: Tree) -> bool:
    return isinstance(sentence, Struct) and sentence.indicator == "-->/2"


def sort_of(sentence: Struct) -> str:
    return sentence.args[0].name if isinstance(sentence.args[0], Struct) else ""


def read_form(sentence: Struct, sorts: Collection[str], file: str) -> Form:
    return _FormReader(sentence, sorts, file).form()
