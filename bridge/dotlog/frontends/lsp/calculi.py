"""An open file of rules. It is read as the command line would, and its examples are run."""

from __future__ import annotations

import asyncio
import re
from collections.abc import Iterator

from lsprotocol import types

from dotlog.core.editing.positions import as_markdown
from dotlog.core.input.errors import InputError
from dotlog.core.input.items import examples_in
from dotlog.core.input.text import Text
from dotlog.core.rendering.figures import Figure, merged
from dotlog.core.rendering.rules import Shown
from dotlog.core.running.catalogue import is_ott
from dotlog.core.workspace import Setting, Workspace
from dotlog.frontends.lsp.queries import QueryDocument

# Reading a calculus cannot be stopped, so it waits for a pause in typing.
_PAUSE_SECONDS = 0.3
_WARNING = re.compile(r"(.*?), line (\d+): (.*)", re.DOTALL)
_NO_CODE = r'%[^\r\n]*|/\*.*?\*/|"(?:[^"\\\n]|\\.)*"'
_SENTENCE = re.compile(
    rf"(?:\s|%[^\r\n]*|/\*.*?\*/)*+((?:{_NO_CODE}|'[^'\n]*'|.)*?(?:\.(?=\s|%|\Z)|\Z))", re.DOTALL
)
_PARAGRAPH = re.compile(r"(?:[ \t]*\S[^\r\n]*(?:\r\n?|\n)?)+")
_BAR = re.compile(r"----+\s*::\s*([\w']+)")


def _sentences(content: str) -> Iterator[re.Match[str]]:
    return (sentence for sentence in _SENTENCE.finditer(content) if sentence[1])


class CalculusDocument(QueryDocument):
    is_all_queries = False
    # That of the last text that loaded.
    figure = Figure("", {})

    def texts(self, content: str) -> list[Text]:
        return [example.placed for example in examples_in(Text(content))]

    def opened(self, setting: Setting) -> Workspace:
        workspace = super().opened(setting)
        self.figure = merged([workspace.figure(part) for part in workspace.listed_parts()])
        return workspace

    async def update(self) -> None:
        await asyncio.sleep(_PAUSE_SECONDS)
        self.workspace = None
        await super().update()

    def diagnostics(self, with_verdicts: bool) -> list[types.Diagnostic]:
        found = super().diagnostics(with_verdicts)
        for warning in self.workspace.warnings() if self.workspace and self.is_checked else ():
            placed = _WARNING.fullmatch(warning)
            located = InputError(placed[3], int(placed[2]), source=placed[1]) if placed else None
            if located is None or located.source == self.path:
                found.append(
                    self.diagnostic(
                        located or InputError(warning), types.DiagnosticSeverity.Warning
                    )
                )
        return found

    def _sentence_at(self, offset: int) -> str:
        found = [s[1] for s in _sentences(self.lines.content) if s.start(1) <= offset <= s.end(1)]
        return "".join(found[:1])

    def _rule_in_paragraph(self, offset: int) -> Shown | None:
        """Ott sets its rules apart by empty lines, and puts a prefix before each name."""
        paragraphs = [p for p in _PARAGRAPH.finditer(self.lines.content) if p.start() <= offset]
        if not paragraphs or offset > paragraphs[-1].end():
            return None
        if (bar := _BAR.search(self.lines.content, *paragraphs[-1].span())) is None:
            return None
        line = self.lines.position(bar.start()).line + 1
        named = [rule for name, rule in self.figure.rules.items() if name.endswith(bar[1])]
        return min(named, key=lambda rule: abs((rule.place or ("", 0))[1] - line), default=None)

    def _rule_at(self, offset: int) -> Shown | None:
        """The rule that is stated there, or that a directive there names."""
        if is_ott(self.path):
            return self._rule_in_paragraph(offset)
        sentence = self._sentence_at(offset)
        head = re.match(
            r"'([^'\n]*)'\s*@|(\w+)\s*@|:-\s*(?:conjecture|remove)\(\s*'?([^'\n)]*)", sentence
        )
        return self.figure.rules.get(head[head.lastindex or 0]) if head else None

    def _shown_at(self, offset: int) -> list[str]:
        if rule := self._rule_at(offset):
            return [rule.text()]
        if is_ott(self.path):
            return []
        head = re.match(
            r"(\w+)\(|:-\s*(?:subgrammar|contexts)\(\s*(\w+)", self._sentence_at(offset)
        )
        name, figure = head[head.lastindex or 0] if head else "", self.figure
        sort = "context" if name == "entry" else name
        shown = [production.text() for production in figure.grammar if production.sort == sort]
        equations = [equation for function in figure.functions for equation in function]
        shown += [row.text() for row in equations if name and row.left.startswith(f"{name}(")]
        clauses = [
            row for row in figure.predicates if name and row.conclusion.startswith(f"{name}(")
        ]
        return shown + [f"{clause.text()}\n" for clause in clauses]

    async def hover(self, offset: int) -> types.Hover | None:
        await self.until_checked()
        if shown := self._shown_at(offset):
            return types.Hover(as_markdown("\n".join(shown).rstrip()))
        return await super().hover(offset)

    def definition(self, offset: int) -> types.Range | None:
        rule = self._rule_at(offset)
        if not (rule and rule.place and rule.place[0] == self.path and self.workspace):
            return None
        start = types.Position(rule.place[1] - 1, 0)
        return types.Range(start, start)
