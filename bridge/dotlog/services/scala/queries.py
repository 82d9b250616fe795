"""Reads a query in Scala's notation."""

from __future__ import annotations

import re
from typing import NamedTuple

from dotlog.model.environments.type_lowering import nearest
from dotlog.notation.text import ODD_SPACES, Text
from dotlog.services.scala.reading import Declaration, Reader
from dotlog.services.scala.resolving import MISSING, Member, Reference
from dotlog.services.scala.symbols import QUESTION, Package, Symbol
from dotlog.services.scala.type_trees import Tree, outermost
from dotlog.services.scala.types import Gap, Path, Refined, Type, Wild, parts
from dotlog.services.scala.viewpoint import Outside, Viewpoint

_NAME = r"`[^`]+`|[^\W\d][\w$]*"


class Piece(NamedTuple):
    """A part of a text."""

    text: Text
    start: int = 0
    end: int | None = None

    @property
    def content(self) -> str:
        return self.text.content[self.start : self.end].translate(ODD_SPACES)

    @property
    def at(self) -> int:
        return self.start + len(self.content) - len(self.content.lstrip())

    def split(self, pattern: str, most: int | None = None) -> list[Piece]:
        signs = list(outermost(self.content, pattern))[:most]
        starts = [self.start, *[self.start + sign.end() for sign in signs]]
        ends = [*[self.start + sign.start() for sign in signs], self.end]
        return [Piece(self.text, *span) for span in zip(starts, ends, strict=True)]


class Query(NamedTuple):
    """`sign` is <:, =:= or :."""

    context: list[Piece]
    left: Piece
    sign: str
    right: Piece


def split_query(text: Text) -> Query:
    *context, question = Piece(text).split(r"\|-|⊢", 1)
    for sign, pattern in (("=:=", "=:="), ("<:", "<:<?"), (":", "(?<![<>:]):(?!:)")):
        if len(sides := question.split(pattern, 1)) == 2:
            return Query(context, sides[0], sign, sides[1])
    message = "a query in Scala reads `S <: T`, `S =:= T`, `path : T`, `path : ?` or `? : T`"
    raise text.error(message, question.at)


class Asker:
    """The context of a query, as a method that takes its types and values as parameters."""

    def __init__(self, resolver: Outside, contexts: list[Piece]) -> None:
        self.resolver = resolver
        types: list[Declaration] = []
        values: list[Declaration] = []
        written: list[tuple[Tree, Piece]] = []
        for piece in [
            one for context in contexts for one in context.split(",") if one.content.strip()
        ]:
            if not (
                found := re.match(rf"\s*(?:type\s+|val\s+)?({_NAME})\s*(:|[<>]:|$)", piece.content)
            ):
                raise piece.text.error(
                    "a context has values, `x: T`, and types, `A <: T`", piece.at
                )
            made: Declaration = {"name": found[1].strip("`"), "line": 1, "variance": ""}
            signs = [sign[0] for sign in outermost(piece.content, "[<>]?:")]
            for sign, part in zip(signs, piece.split("[<>]?:")[1:], strict=True):
                made[{":": "type", "<:": "upper", ">:": "lower"}[sign]] = tree = self._tree(part)
                written.append((tree, part))
            is_value = found[2] == ":"
            (values if is_value else types).append(
                made | {"kind": "val" if is_value else "parameter"}
            )
        method = {"kind": "def", "name": "", "line": 1, "parameters": types, "lists": [values]}
        self.symbol = Symbol(method, None, Text("", QUESTION))
        self.viewpoint = Viewpoint(resolver, self.symbol)
        for tree, part in written:
            self._checked(resolver.resolved(tree, self.symbol), part)

    def _tree(self, piece: Piece) -> Tree:
        if piece.content.strip() == "?":
            raise piece.text.error("in Scala a `?` stands only in `path : ?` and `? : T`", piece.at)
        if (tree := Reader().types.written(piece.content)) is None:
            raise piece.text.error("this is no type of Scala", piece.at)
        return tree

    def type(self, piece: Piece) -> Type:
        one = self._checked(self.resolver.resolved(self._tree(piece), self.symbol), piece)
        if isinstance(one, Wild):
            raise piece.text.error("a wildcard stands only for a type argument", piece.at)
        return one

    def path(self, piece: Piece) -> Path:
        if not re.fullmatch(rf"\s*({_NAME})(\s*\.\s*({_NAME}))*\s*", piece.content):
            message = "only signatures are read, so the term must be a path, such as `a.b`"
            raise piece.text.error(message, piece.at)
        words = [word.strip("`") for word in re.findall(_NAME, piece.content)]
        if not isinstance(path := self.resolver.stable(words, self.symbol), Path):
            self._refuse(words, False, piece)
        assert isinstance(path, Path)
        return path

    def _checked(self, one: Type, piece: Piece) -> Type:
        for part in parts(one):
            for member in part.symbol.members if isinstance(part, Refined) else ():
                for side in ("type", "lower", "upper"):
                    self._checked(self.resolver.seen(Member(member, {}), side), piece)
            if isinstance(part, Gap) and part.place.startswith(QUESTION):
                if part.what == MISSING:
                    self._refuse(
                        part.text.split("."), f"{part.text}.type" not in piece.content, piece
                    )
                if part.what.startswith(("a wrong number", "a syntax")) or (
                    part.what.startswith("a higher") and part is one
                ):
                    message = f"`{part.text}` has a wrong number of type arguments"
                    raise piece.text.error(
                        message if "syntax" not in part.what else "this is no type of Scala",
                        _at(piece, part.text),
                    )
        return one

    def _refuse(self, words: list[str], ends_in_type: bool, piece: Piece) -> None:
        """Raises for the first word that means nothing, unless a gap may hide it."""
        resolver = self.resolver
        holder: Package | Path | None = None
        for count, word in enumerate(words, 1):
            key = (ends_in_type and count == len(words), word)
            found = resolver.select(holder, key) if holder else resolver.lookup(key, self.symbol)
            if found is None:
                break
            if (holder := resolver.stable(words[:count], self.symbol)) is None:
                kind = found.symbol.kind if isinstance(found, Reference) else "name"
                raise piece.text.error(
                    f"`{word}` is a {kind}, and a path has only vals and objects", _at(piece, word)
                )
        else:
            raise piece.text.error(f"`{word}` is a package", _at(piece, word))
        if isinstance(holder, Path):
            if key[0] and any(
                isinstance(one, Gap) for one in resolver.holders(resolver.type_of(holder))
            ):
                return
            known = [name for is_type, name in resolver.member_keys(holder) if is_type == key[0]]
        else:
            known = (
                [name for is_type, name in holder.declared if is_type == key[0]]
                if holder
                else [*resolver.names(key[0])]
            )
        if not holder and len(twins := resolver.by_name.get(key, [])) > 1:
            choices = " or ".join([f"`{one.full_name}`" for one in twins[:4]])
            raise piece.text.error(f"`{word}` may be {choices}", _at(piece, word))
        message = f"no {'type' if key[0] else 'value'} is called `{'.'.join(words[:count])}`"
        hint = self._skipped(holder, word) if isinstance(holder, Path) else ""
        raise piece.text.error(message + (hint or nearest(word, known)), _at(piece, word))

    def _skipped(self, holder: Path, word: str) -> str:
        for member in self.resolver.skipped(self.resolver.type_of(holder)):
            if member.name in (word, ""):
                return f"; it may come from {member['what']} ({member.place}), which is skipped"
        return ""


def _at(piece: Piece, word: str) -> int:
    found = re.search(rf"(?<!\w){re.escape(word)}(?!\w)", piece.content)
    return piece.start + found.start() if found else piece.at
