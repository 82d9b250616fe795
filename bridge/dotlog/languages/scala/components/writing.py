"""Writes a chain of calls as Scala, with the names that mean its members at a place."""

from __future__ import annotations

import re
from itertools import count

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.compiled.sketches import Member, Sketch
from dotlog.languages.scala.components.calls import Part
from dotlog.languages.scala.components.catalogue import catalogue_of
from dotlog.languages.scala.expressions.imports import Import
from dotlog.languages.scala.naming.scopes import is_a, package
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.terms import Value

_BRACKETED = re.compile(r'"(?:[^"\\\n]|\\.)*"|\([^()]*\)|\[[^\[\]]*\]| ?\{[^{}]*\}')


def operand(text: str) -> str:
    """In brackets, unless a selection may follow it."""
    outer = text
    while (shorter := _BRACKETED.sub("a", outer)) != outer:
        outer = shorter
    return text if re.fullmatch(r"[\w$`]+(\s*\.[\w$`]+)*", outer) else f"({text})"


def is_operator(name: str) -> bool:
    return not re.match(r"[\w$]", name)


class Writer:
    def __init__(self, asker: Asker, scala_3: bool = True) -> None:
        self.asker, self.scopes, self.scala_3 = asker, asker.resolver.scopes, scala_3
        self.catalogue, self.show = catalogue_of(asker.resolver), asker.show.for_code()
        self._visible: dict[Member, bool] = {}
        self._variables: list[Part] = []

    def _meaning(self, name: str) -> Value | None:
        scope, at, _ = self.asker.site
        return self.scopes.lookup((False, name), scope, at, is_code=True)

    def _path(self, full_name: str, is_type: bool = False) -> Value:
        words = [word for word in full_name.removesuffix("$").split(".") if word]
        return self.scopes.at_the_root(words, is_type) or package("")

    def is_in_scope(self, view: Member) -> bool:
        """That of a companion is found without an import."""
        if view not in self._visible:
            is_companion = f"{view.lists[0][0][0]}$" in view.holders
            self._visible[view] = is_companion or self._meaning(view.name) is not None
        return self._visible[view]

    def imports(self, whole: Part) -> list[Import]:
        views = [one.view for one in whole.parts() if one.view and not self.is_in_scope(one.view)]
        every = "*" if self.scala_3 else "_"
        return [
            Import(
                tuple(one.holders[0].removesuffix("$").split(".")),
                one.name if "extension" in one.flags else every,
            )
            for one in dict.fromkeys(views)
        ]

    def whole(self, part: Part, with_imports: bool = True) -> str:
        """In a block, if it needs an import, or a value for one of several givens."""
        rows = list(map(str, self.imports(part))) * with_imports
        for one in [one for one in part.parts() if one.member and not _passes_givens(one)]:
            for given in [given for given in one.givens if not given.is_given]:
                name = (
                    "given" if self.scala_3 else f"implicit val {self._fresh('found', len(rows))}:"
                )
                rows.append(f"{name} {self.show(given.declared)} = {given.text}")
        return f"{{ {'; '.join([*rows, self.text(part)])} }}" if rows else self.text(part)

    def is_free(self, name: str) -> bool:
        return self._meaning(name) is None

    def _fresh(self, stem: str, skipped: int = 0) -> str:
        return next(filter(self.is_free, (f"{stem}{n or ''}" for n in count(skipped))))

    def text(self, part: Part) -> str:
        if part.parameter:
            return self._function(part.parameter, part.arguments[0])
        if (member := part.member) is None:
            return part.text or self._fresh("x")
        given, lists = iter(part.arguments), []
        for values in member.lists * (member.name != "toString" or member.lists != ((),)):
            lists.append(f"({', '.join([self.text(next(given)) for _ in values])})")
        if _passes_givens(part) and not all(one.is_given for one in part.givens):
            lists.append(
                f"({'using ' * self.scala_3}{', '.join([one.text for one in part.givens])})"
            )
        if part.receiver is None:
            return self._static(member, part.sketch, "".join(lists))
        receiver, name = operand(self.text(part.receiver)), member.name
        if name.startswith("unary_") and not lists:
            return name.removeprefix("unary_") + receiver
        if is_operator(name) and len(part.arguments) == len(lists) == 1:
            sides = [receiver, name, operand(self.text(part.arguments[0]))]
            return " ".join(sides[::-1] if name.endswith(":") else sides)
        is_applied = name == "apply" and lists and not (part.receiver.member or member).givens
        return receiver + f".{written_name(name)}" * (not is_applied) + "".join(lists)

    def _function(self, parameter: Part, body: Part) -> str:
        first = body
        while first.receiver:
            first = first.receiver
        name, text = self._fresh("x"), self.text(body)
        is_selection = first is parameter and text.startswith(f"{name}.")
        return f"_{text.removeprefix(name)}" if is_selection else f"{name} => {text}"

    def _static(self, member: Member, made: Sketch, arguments: str) -> str:
        show, name = self.show, written_name(member.name)
        if "in scope" in member.flags:
            return member.holders[0] + arguments
        if member.name == "new":
            own = show(self._path(member.owner, True))
            return f"{'new ' * ('synthetic' not in member.flags)}{own}{arguments}"
        if member.name == "apply" and re.fullmatch(r"scala\.Tuple([2-9]|\d\d)", made[0]):
            return arguments
        holder = self._path(member.holders[0])
        if is_a(holder, "package") or member.holders[0].endswith("package$"):
            return show.path(self.scopes.select(holder, (False, member.name)) or holder) + arguments
        if member.name == "apply" and arguments:
            return show.path(holder) + arguments
        is_plain = self._meaning(member.name) == self.scopes.select(holder, (False, member.name))
        return (name if is_plain else f"{show.path(holder)}.{name}") + arguments


def _passes_givens(part: Part) -> bool:
    return part.member is not None and 0 < len(part.givens) == len(part.member.givens)
