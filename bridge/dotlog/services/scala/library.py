"""The object `lib`: the classes, the paths and the type members that an encoding has reached."""

from __future__ import annotations

from typing import Any

from dotlog.notation import syntax as s
from dotlog.services.scala.labels import LIB, LONGEST_PATH, meet
from dotlog.services.scala.members import Members
from dotlog.services.scala.resolving import Member
from dotlog.services.scala.rivals import rivals
from dotlog.services.scala.symbols import Key, Symbol
from dotlog.services.scala.types import (
    Both,
    Gap,
    Loose,
    Named,
    Path,
    Single,
    Type,
    Wild,
)


class Library:
    def __init__(self, members: Members) -> None:
        self.members, self.encoding = members, members.encoding
        self.resolver, self.labels = members.resolver, members.labels
        self._globals: dict[Symbol, None] = {}
        self._selected: dict[Path, dict[Key, None]] = {}

    @property
    def size(self) -> int:
        return len(self._globals) + sum([1 + len(keys) for keys in self._selected.values()])

    def path(self, path: Path) -> s.Term:
        """This also notes each step, so that `lib` will declare it."""
        self._selected.setdefault(path, {})
        if not path.names:
            return s.Get(s.Var(LIB), self.labels.symbol(path.root, False))
        owner = Path(path.root, path.names[:-1])
        return s.Get(self.path(owner), self._select(owner, (False, path.names[-1])))

    def _select(self, owner: Path, key: Key) -> str:
        self._selected.setdefault(owner, {})[key] = None
        return self.labels.member(key)

    def name(self, prefix: Path | Loose | None, symbol: Symbol) -> s.Type:
        if isinstance(prefix, Path):
            key = (True, symbol.name + "$" * (symbol.kind == "object"))
            return s.Select(self.path(prefix), self._select(prefix, key))
        self._globals[symbol] = None
        return s.Select(s.Var(LIB), self.labels.symbol(symbol, True))

    def declared(self) -> s.Type:
        members = [
            self._bounds(self.labels.symbol(symbol, True), [Member(symbol, {})])
            for symbol in list(self._globals)
        ]
        roots = [path for path in self._selected if not path.names]
        members += [s.Field(self.labels.symbol(p.root, False), self._path_type(p)) for p in roots]
        return s.Mu(LIB, meet(members))

    def _bounds(self, label: str, members: list[Member]) -> s.Type:
        if not members or members[0].symbol.is_template or members[0].symbol.parameters:
            return s.Member(label, s.Bot(), s.Top())
        declared: list[Any] = [*self.members.declarations(members, 0)]
        kept = [
            s.Member(label, one.lower, one.upper) for one in declared if isinstance(one, s.Member)
        ]
        return (
            meet(kept)
            if kept
            else s.Member(label, s.Top() if self.encoding.hopeful else s.Bot(), meet(declared))
        )

    def _path_type(self, path: Path) -> s.Type:
        """Only what makes it an alias, and what is selected from it. Its singleton has the rest."""
        found: list[s.Type] = []
        declared, length = self.resolver.type_of(path), len(path.names)
        for target in self._aliases(declared, 0)[:1]:
            found.append(s.Singleton(self.path(target)))
            # What is selected from an alias, at any depth, is declared where it points.
            for inner, keys in list(self._selected.items()):
                there = Path(target.root, target.names + inner.names[length:])
                if (
                    Path(inner.root, inner.names[:length]) == path
                    and len(there.names) < LONGEST_PATH
                ):
                    self.path(there)
                    self._selected[there] |= keys
            if isinstance(declared, Single):
                return meet(found)
        for key in list(self._selected[path]):
            label = self.labels.member(key)
            unsure = [self.encoding.gap(gap, True) for gap in rivals(self.resolver, path, key)]
            if not key[0]:
                self._selected.setdefault(inner := path.selecting(key[1]), {})
                found.append(s.Field(label, meet([self._path_type(inner), *unsure])))
                continue
            found += unsure
            members = self.resolver.members(path, key)
            for meaning in members[0].bindings.values() if members else ():
                if isinstance(meaning, Wild):
                    gap = Gap("a member under a wildcard", key[1], members[0].symbol.place)
                    found.append(self.encoding.gap(gap, True))
            found.append(self._bounds(label, members))
        return meet(found)

    def _aliases(self, declared: Type, depth: int) -> list[Path]:
        match declared:
            case Single(target):
                return [target]
            case Both(parts):
                return [target for part in parts for target in self._aliases(part, depth)]
            case Named(_, symbol) if not symbol.is_template and depth < LONGEST_PATH:
                upper = self.resolver.seen(self.resolver.meaning(declared)[0], "upper")
                return self._aliases(upper, depth + 1)
        return []
