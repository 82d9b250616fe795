"""Writes the values and types of an answer, and names the variables that it binds."""

import re
from functools import cached_property

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.writing import (
    INFIX,
    LOOSE,
    PREFIX,
    TIGHT,
    CoreWriter,
    Written,
)
from dotlog.languages.scala.filling.style import Layout, operand
from dotlog.languages.scala.naming.printing import Printer
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog.languages.scala.naming.table import is_within
from dotlog.languages.scala.source.tokens import KEYWORDS, written_name
from dotlog_engine.terms import Term, Value, bottom_up

_USUAL_NAMES = {
    "Int": "n",
    "Long": "n",
    "String": "s",
    "Boolean": "flag",
    "Any": "x",
    "Double": "x",
}


class Unwritable(Exception):
    """The expression is well typed, but Scala would read its text as another one."""


def class_name(term: Value) -> str:
    head = head_of(term)
    return str(head.args[1]) if isinstance(head, Term) and head.functor == "cls" else ""


class VariableWriter(CoreWriter):
    def __init__(self, asker: Asker, style: Layout) -> None:
        super().__init__(asker.show)
        self.asker, self.resolver, self.style = asker, asker.resolver, style
        self.names: dict[Value, str] = {}
        # What to name a variable after, in place of its type.
        self.stems: dict[Value, str] = {}
        # The names that the members of a new instance hide.
        self._hidden: set[str] = set()

    def operand(self, core: Value, above: int, expected: bool = True) -> str:
        """The names that it binds end with it."""
        before = dict(self.names), set(self._hidden)
        try:
            return super().operand(core, above, expected)
        finally:
            self.names, self._hidden = before

    def written(self, core: Value, expected: bool) -> Written:
        match core:
            case Term("use", (path,)):
                text = self.path(path)
                if text.startswith("-"):
                    return text, PREFIX
                return text, LOOSE if path in self.names and operand(text) != text else TIGHT
            case Term("ascribed", (inner, declared)):
                return f"{self.operand(inner, INFIX)}: {self.type(declared)}", LOOSE
        return super().written(core, expected)

    def summoned(self, declared: Value, ending: str = "") -> str:
        text = super().summoned(declared, ending)
        return text if self.style.scala_3 else text.replace("summon", "implicitly", 1)

    def _printer(self) -> Printer:
        show = Printer(self.resolver, self.asker.site, self.asker.scope)
        show.names, show.scala_2 = self.names, not self.style.scala_3
        return show

    def type(self, term: Value) -> str:
        parts = bottom_up([term], self.names)
        if any(
            part.functor in ("fresh", "witness", "captured", "range", "gap", "typeof")
            for part in parts
        ):
            raise Unwritable
        return self._printer()(term)

    def path(self, path: Value) -> str:
        if path in self.names:
            return self.names[path]
        if given := self.unnamed_givens.get(path):
            return self.summoned(self.resolver.declared(given, "type"))
        if isinstance(path, Term) and path.functor == "dot":
            holder, name = path.args
            is_local = any(
                part in self.names or part in self.unnamed_givens for part in bottom_up([holder])
            )
            if is_local or name in self._hidden or is_a(holder, "dot"):
                return f"{self.path(holder)}.{written_name(name)}"
        show = self._printer()
        text, named = show.path(path), is_a(path, "val") and self.resolver.scopes.declaration(path)
        # What is in no package has no longer name to turn to.
        if named and text == written_name(named.name) and not show.means(named.name, False, path):
            raise Unwritable
        if text.partition(".")[0] in self._hidden:
            if (
                text != "this"
                and not text.startswith("this.")
                or not (template := self.resolver.scopes.declaration(path))
            ):
                raise Unwritable
            return f"{template.name}.this"
        return text

    @cached_property
    def unnamed_givens(self) -> dict[Value, Declaration]:
        """The context bounds and anonymous `using` parameters of the methods and classes around."""
        around = [value for scope in self.asker.scope.enclosing() for value in scope.values]
        return {
            self.resolver.scopes.reference(value): value
            for value in around
            if value.name.startswith("x$")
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

    def _fresh_type(self, stem: str) -> str:
        names = (stem + (str(n) if n > 1 else "") for n in range(1, 10_000))
        return next(
            name
            for name in names
            if name not in self.names.values()
            and self.resolver.scopes.lookup((True, name), self.asker.scope, self.asker.site.at)
            is None
        )

    def _stem(self, declared: Value) -> str:
        name = class_name(declared).rpartition(".")[2].rpartition("#")[2]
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
