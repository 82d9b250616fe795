"""Reads the clauses `sort(Node) --> items` of a rule file."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from dotlog_engine.errors import RuleError
from dotlog_engine.trees import STRING, Struct, Tree, Var, conjuncts, variables

ENTRY, JUDGEMENT = "entry", "judgement"
# The sorts that need no forms. No rule file can spell their names.
LABEL, LOWER, UPPER, NUMBER = "any name", "lower-case name", "upper-case name", "natural number"
WORDS = (LABEL, LOWER, UPPER, NUMBER)


class Item(NamedTuple):
    """`kind` is token, part, list, binder or variable. `text` is a token, or a list's separator."""

    kind: str
    text: str = ""
    sort: str = ""
    variable: Var = Var("")
    binders: tuple[Var, ...] = ()


class Form(NamedTuple):
    sort: str
    head: Tree
    items: tuple[Item, ...]
    precedence: int | None = None
    is_left: bool = False
    line: int = 0

    @property
    def is_operator(self) -> bool:
        """Whether it starts with its own sort."""
        return self.items[0].kind == "part" and self.items[0].sort == self.sort

    @property
    def reach(self) -> int:
        """The least precedence of the operators that its last part takes in."""
        if self.precedence is None or self.items[-1].sort != self.sort:
            return 0
        return self.precedence + self.is_left

    def binder(self, variable: Var) -> Item:
        return next(one for one in self.items if one.kind == "binder" and one.variable == variable)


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
            case [Struct("left" | "right" as side, (int(number),))]:
                form = form._replace(precedence=number, is_left=side == "left")
                written.pop()
        items = [item for one in written for item in self._items(one, head.name)]
        self._check(form := form._replace(items=tuple(items)))
        return form

    def _sort(self, name: str) -> str:
        if name in self.sorts:
            return name
        if name not in ("label", "number"):
            known = ", ".join(sorted(self.sorts))
            raise self.error(f"no form has the sort `{name}`; there are {known}")
        return LABEL if name == "label" else NUMBER

    def _items(self, written: Tree, own_sort: str) -> list[Item]:
        match written:
            case Struct(name, (Struct(text),)) if name == STRING:
                if not text.strip():
                    raise self.error("a token cannot be empty")
                return [Item("token", one) for one in text.split()]
            case Struct("variable", (Var() as variable,)) if "variable" not in self.sorts:
                return [Item("variable", "", own_sort, variable)]
            case Struct("binder", (Var() as variable, Struct(sort, ()))):
                return [Item("binder", "", self._sort(sort), variable)]
            case Struct("label", (Var() as variable, Struct("lower" | "upper" as case, ()))):
                return [Item("part", "", LOWER if case == "lower" else UPPER, variable)]
            case Struct("list", (Struct(sort, ()), Struct('"', (Struct(text),)), part)):
                return [self._part("list", sort, part)._replace(text=text.strip())]
            case Struct("left" | "right", (int(),)):
                raise self.error("the precedence comes last in a form")
            case Struct(sort, (part,)):
                return [self._part("part", sort, part)]
        raise self.error('an item of a form is a "token" or a part, such as type(T)')

    def _part(self, kind: str, sort: str, written: Tree) -> Item:
        names: list[Tree] = []
        while isinstance(written, Struct) and written.indicator == "^/2":
            names, written = [*names, written.args[0]], written.args[1]
        binders = tuple([one for one in names if isinstance(one, Var)])
        if not isinstance(written, Var) or len(binders) < len(names):
            raise self.error(f"a part is a variable, as in {sort}(T) or {sort}(X^T)")
        return Item(kind, "", self._sort(sort), written, binders)

    def _check(self, form: Form) -> None:
        if not form.items or (form.is_operator and len(form.items) == 1):
            raise self.error("a form needs a token, or a part of another sort")
        parts = [one.variable for one in form.items if one.kind in ("part", "list", "variable")]
        bound = [one.variable for one in form.items if one.kind == "binder"]
        held = list(variables(form.head))
        for one in [*parts, *bound, *held]:
            name = "_" if re.fullmatch(r"_\d+", one.name) else one.name
            if [*parts, *bound].count(one) > 1:
                raise self.error(f"`{name}` stands for two items of this form")
            if one in bound and one in held:
                raise self.error(f"`{name}` is a bound name, and so is not in the node")
            if (one in parts) != (one in held):
                where = "the node does not hold" if one in parts else "no item of the form gives"
                raise self.error(f"{where} `{name}`")
        for one in [one for item in form.items for one in item.binders if one not in bound]:
            raise self.error(f"`{one.name}^` needs an item binder({one.name}, SORT)")
        if form.sort == ENTRY and len(bound) > 1:
            raise self.error("an entry binds one name at most")
        if form.sort == JUDGEMENT and not isinstance(form.head, Struct):
            raise self.error("the node of a judgement has a constructor, such as `S <: T`")


def is_form(sentence: Tree) -> bool:
    return isinstance(sentence, Struct) and sentence.indicator == "-->/2"


def sort_of(sentence: Struct) -> str:
    return sentence.args[0].name if isinstance(sentence.args[0], Struct) else ""


def read_form(sentence: Struct, sorts: Collection[str], file: str) -> Form:
    return _FormReader(sentence, sorts, file).form()
