"""The names under which the rules know declarations, and the choice between rival ones."""

import os
import threading
from collections.abc import Mapping
from functools import lru_cache

from dotlog.languages.scala.declarations import Declaration, Key
from dotlog.languages.scala.naming.sources import Sources
from dotlog_engine.terms import Value, bottom_up

QUESTION = "question"
# The origin of what an expression in a question declares.
CODE = "code"


def _identities(term: Value) -> set[str]:
    """The names in a term."""
    return {
        argument
        for part in bottom_up([term])
        for argument in part.args
        if isinstance(argument, str)
    }


def is_within(term: Value, owner: str) -> bool:
    """Whether the term names this package or object, or something inside it."""
    return any(
        f"{identity}.".startswith((f"{owner}.", f"{owner}$")) for identity in _identities(term)
    )


@lru_cache(maxsize=4096)
def is_of_the_question(term: Value) -> bool:
    return any(f"@{QUESTION}" in identity for identity in _identities(term))


def _nearness(path: str, other: str) -> int:
    folders = [os.path.abspath(name).split(os.sep) for name in (path, other)]
    return len(os.path.commonprefix(folders))


class Table:
    """`near` is the file that is asked about. `choices` picks among rivals, by full name."""

    def __init__(
        self, sources: Sources, near: str | None = None, choices: Mapping[str, int] | None = None
    ) -> None:
        self.sources, self.near, self.choices = sources, near, choices or {}
        # The rivals between which a choice had to be guessed.
        self.guessed: dict[str, list[Declaration]] = {}
        self.lock = threading.RLock()
        self._known: dict[tuple[str, str], Declaration] = {}

    def top_level(self, package: str, key: Key) -> Declaration | None:
        by_file = {
            declaration.origin: declaration
            for declaration in reversed(self.sources.find(package, key))
        }
        rivals = list(by_file.values())[::-1]
        if len(rivals) > 1 and self.near:
            best = max([_nearness(self.near, rival.origin.name) for rival in rivals])
            rivals = [rival for rival in rivals if _nearness(self.near, rival.origin.name) == best]
        if len(rivals) > 1 and rivals[0].kind != "def":
            self.guessed[rivals[0].full_name] = rivals
            return rivals[min(self.choices.get(rivals[0].full_name, 0), len(rivals) - 1)]
        return rivals[0] if rivals else None

    def identity(self, declaration: Declaration) -> str:
        """An object has this one as a value, and `class_identity` as a class."""
        declaration.identity = declaration.identity or self._made(declaration)
        sort = "class" if declaration.kind == "class" else "ref" if declaration.key[0] else "val"
        if declaration.origin.kind != QUESTION:
            self._known[sort, declaration.identity] = declaration
        return declaration.identity

    def class_identity(self, declaration: Declaration) -> str:
        name = self.identity(declaration) + ("$" if declaration.kind == "object" else "")
        self._known["class", name] = declaration
        return name

    def _made(self, declaration: Declaration) -> str:
        owner = declaration.owner
        assert owner is not None
        if declaration.origin.kind == QUESTION:
            return f"{declaration.name}@{QUESTION}"
        if declaration.origin.kind == CODE:
            return f"{declaration.name}@{QUESTION}:{declaration.at}"
        if owner.kind == "package":
            rivals = self.sources.of_the_user.find(owner.full_name, declaration.key)
            number = rivals.index(declaration) if declaration in rivals else 0
            return f"{declaration.full_name}'{number + 1}" if number else declaration.full_name
        if owner.is_template and declaration.name:
            return (
                f"{self.identity(owner)}{'.' if owner.kind == 'object' else '#'}{declaration.name}"
            )
        if declaration.origin.kind != "source":
            return f"{self.identity(owner)}#{declaration.name}"
        return f"{declaration.name}@{owner.full_name}:{declaration.at}"

    def declaration(self, sort: str, identity: str) -> Declaration | None:
        """`sort` is class, ref or val. The rules also name standard classes by themselves."""
        if (sort, identity) not in self._known:
            is_object = sort == "val" or identity.endswith("$")
            package, _, name = identity.removesuffix("$").rpartition(".")
            found = self.top_level(package, (not is_object, name))
            return found if found and (found.is_template or sort != "class") else None
        return self._known[sort, identity]
