"""The declarations of its own file that a question draws on, as far as its words show."""

from __future__ import annotations

import re

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.terms import Site
from dotlog.languages.scala.source.tokens import masked
from dotlog.languages.scala.trees import Name, parts_of

_WORD = re.compile(r"[\w$]+|[!#%&*+\-/:<=>?@\\^|~]+")
_PATH_OR_GIVEN = re.compile(r"\s*(given\s|[\w$.]+\s*:\s)")


class Reach:
    """`asked` is the question without its comments and the contents of its strings."""

    def __init__(self, content: str, site: Site, asked: str) -> None:
        self.content, self.site, self.asked = content, site, masked(asked)
        self.words = {*_WORD.findall(asked)}
        self.around = list(site.scope.enclosing())
        self.declarations = self._drawn_on()

    @property
    def needs_inference(self) -> bool:
        """Whether it is about an expression that is more than a name."""
        return not _PATH_OR_GIVEN.match(self.asked)

    def names(self, declaration: Declaration) -> bool:
        """Whether the question has its name, other than as that of a member or a parameter."""
        return bool(re.search(rf"(?<![\w$.]){re.escape(declaration.name)}(?![\w$])", self.asked))

    def _drawn_on(self) -> list[Declaration]:
        """Those that the question names, and those that their signatures name in turn. A member
        counts only if its owner does, or is around the place."""
        by_name: dict[str, list[Declaration]] = {}
        for scope in self.around[-1].descendants():
            for named in (scope, *scope.parameters, *scope.values):
                if named.kind not in ("package", "import", "export", "block"):
                    by_name.setdefault(named.name, []).append(named)
        around = set(self.around)
        parents = [scope.record.parents for scope in around if scope.is_template]
        words = self.words | _names(parents)
        found: dict[Declaration, None] = {}
        while reached := [
            named
            for word in sorted(words)
            for named in by_name.get(word, ())
            if named not in found and named.owner
            if named.owner in around or named.owner in found or named.owner.kind == "package"
        ]:
            found |= dict.fromkeys(reached)
            for record in [named.record for named in reached]:
                words |= _names([record, record.parents, record.self_type])
                if record.body is not None and not record.type:
                    words.update(_WORD.findall(self.content, record.body, record.end))
        return list(found)


def _names(trees: object) -> set[str]:
    return {part.name for part in parts_of(trees) if isinstance(part, Name)}
