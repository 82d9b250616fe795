"""A file of queries, for a calculus that has no editor of its own."""

from __future__ import annotations

import asyncio
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from lsprotocol import types

from dotlog.core.editing.documents import QUICK_SECONDS, Client, Document, Offer, verdict_hint
from dotlog.core.editing.jobs import off_thread
from dotlog.core.editing.positions import Lines, as_markdown
from dotlog.core.input.errors import DotlogError
from dotlog.core.input.items import item_spans
from dotlog.core.input.text import Text
from dotlog.core.rendering.text import result_text
from dotlog.core.results.verdicts import Result
from dotlog.core.running.options import Options
from dotlog.core.workspace import Asked, Setting, Workspace
from dotlog.languages import open_workspace

_SECONDS_TO_WAIT = 5.0
_TOKEN = re.compile(
    r"(?P<comment>(?<!\S)//[^\r\n]*)|(?P<macro>\?\w*)|(?P<word>[^\W\d][\w']*)|[^\w\s()\[\]{},;?]+"
)


@dataclass(eq=False)
class Query:
    asked: Asked
    start: int
    end: int
    result: Result | None = None
    # Whether a first, short try was not enough.
    is_slow: bool = False


def _finished(asked: Asked, options: Options) -> Result | DotlogError:
    try:
        return asked.answers(options).finish()
    except DotlogError as error:
        return error.with_traceback(None)


class QueryDocument(Document):
    # If not, its queries are examples among other text.
    is_all_queries = True

    def __init__(self, path: str, client: Client, changed: Callable[[bool], None]) -> None:
        super().__init__(path, client, changed)
        self.queries: list[Query] = []
        self.errors: list[DotlogError] = []
        self.workspace: Workspace | None = None
        self.is_checked = False
        # Each result, by the rules and the text up to the end of its query.
        self._results: dict[tuple[Setting, str], Result] = {}

    def texts(self, content: str) -> list[Text]:
        """Each is run by itself, and has the offsets of the file."""
        return [Text(content)]

    def edit(self, lines: Lines) -> None:
        self.close()
        self.lines, self.queries, self.errors, self.is_checked = lines, [], [], False
        self.task = asyncio.create_task(self.update())

    @property
    def is_settled(self) -> bool:
        return self.is_checked and all(query.result is not None for query in self.queries)

    def opened(self, setting: Setting) -> Workspace:
        return open_workspace(setting, self.client.options)

    def _read(
        self, setting: Setting, content: str
    ) -> tuple[Workspace | None, list[Query], list[DotlogError]]:
        """A query is only posed here, so that no search keeps an error from showing."""
        options, queries, errors = self.client.options, list[Query](), list[DotlogError]()
        last = None
        try:
            last = empty = self.opened(setting)
            for text in self.texts(content):
                ends = dict(item_spans(text.content))
                for event in empty.run(text, options):
                    errors += [event] if isinstance(event, DotlogError) else []
                    last = event if isinstance(event, Workspace) else last
                    if isinstance(event, Asked):
                        try:
                            event.answers(options).close()
                            queries.append(Query(event, event.at, ends.get(event.at, event.at)))
                        except DotlogError as error:
                            errors.append(error)
        except DotlogError as error:
            errors.append(error)
        return last, queries, errors

    async def update(self) -> None:
        setting, content, options = self.setting, self.lines.content, self.client.options
        workspace, self.queries, self.errors = await off_thread(
            partial(self._read, setting, content)
        )
        self.workspace, self.is_checked = workspace or self.workspace, True
        keys = {query: (setting, content[: query.end]) for query in self.queries}
        self._results = {key: self._results[key] for key in keys.values() if key in self._results}
        for query in self.queries:
            query.result = self._results.get(keys[query])
        self.changed(True)
        for seconds in dict.fromkeys([min(QUICK_SECONDS, options.timeout), options.timeout]):
            for query in [query for query in self.queries if query.result is None]:
                await self._answer(query, seconds)
                self._results |= {} if query.result is None else {keys[query]: query.result}
                self.advance()
            self.changed(False)

    async def _answer(self, query: Query, seconds: float) -> None:
        options = self.client.options._replace(why=True, derivation=True, written="reader")
        found = await off_thread(partial(_finished, query.asked, options._replace(timeout=seconds)))
        if isinstance(found, DotlogError):
            self.queries.remove(query)
            self.errors.append(found)
            self.changed(True)
        elif found.verdict == "unknown" and seconds < options.timeout:
            query.is_slow = True
        else:
            query.result = found

    def diagnostic(
        self, error: DotlogError, severity: types.DiagnosticSeverity
    ) -> types.Diagnostic:
        """One about another file is shown on the first line, with its place."""
        lines = self.lines
        is_here = error.source in (None, self.path)
        start = lines.starts[min(error.line or 1, len(lines.starts)) - 1] if is_here else 0
        end = lines.end_of_line(start)
        if is_here and error.column:
            start = min(start + error.column - 1, end)
            word = re.compile(r"[\w']+|\S").match(lines.content, start, end)
            start, end = word.span() if word else (max(start - 1, 0), start)
        message = error.to_json()["message"] if is_here else str(error)
        return types.Diagnostic(lines.range(start, end), message, severity, source="dotlog")

    def _hints(self) -> Iterator[tuple[int, str]]:
        for query in self.queries:
            if query.result is not None:
                yield query.end, verdict_hint(query.result, "?" in query.asked.text)

    def diagnostics(self, with_verdicts: bool) -> list[types.Diagnostic]:
        severities = types.DiagnosticSeverity
        found = [self.diagnostic(error, severities.Error) for error in self.errors]
        for end, hint in self._hints() if with_verdicts else ():
            where = self.lines.range(end, end)
            found.append(types.Diagnostic(where, hint, severities.Hint, source="dotlog"))
        return found

    async def hints(self, wanted: types.Range, is_asked_again: bool) -> list[types.InlayHint]:
        def is_ready() -> bool:
            waiting = [query for query in self.queries if query.result is None]
            return self.is_checked and all(is_asked_again and query.is_slow for query in waiting)

        await self.until(is_ready, 3 * self.client.options.timeout)
        placed = [
            (self.lines.position(self.lines.end_of_line(end)), hint) for end, hint in self._hints()
        ]
        return [
            types.InlayHint(position, hint, padding_left=True)
            for position, hint in placed
            if wanted.start.line <= position.line <= wanted.end.line
        ]

    async def until_checked(self) -> None:
        await self.until(lambda: self.is_checked, 3 * self.client.options.timeout)

    async def _query_at(self, offset: int) -> Query | None:
        await self.until_checked()
        for query in self.queries:
            first = self.lines.starts[self.lines.position(query.start).line]
            if first <= offset <= self.lines.end_of_line(query.end):
                break
        else:
            return None
        await self.until(lambda: query.result is not None or query.is_slow, _SECONDS_TO_WAIT)
        return query

    async def hover(self, offset: int) -> types.Hover | None:
        if declared := self._declaration(offset):
            item, _ = declared
            return types.Hover(as_markdown(self.lines.content[slice(*item)]))
        if (query := await self._query_at(offset)) is None:
            return None
        result = query.result
        told = "still searching" if result is None else result_text(result, True, False)
        return types.Hover(as_markdown(told))

    def _declaration(self, offset: int) -> tuple[tuple[int, int], tuple[int, int]] | None:
        """For a name that is assumed or abbreviated: the first item that has it, and its place."""
        if not (self.workspace and self.is_all_queries):
            return None
        content = self.lines.content
        words = [word for word in _TOKEN.finditer(content) if word["word"]]
        name = next((word[0] for word in words if word.start() <= offset < word.end()), None)
        if name not in self.workspace.declared_names():
            return None
        for start, end in item_spans(content):
            if start <= offset and not re.match(r"(ask|calculus)\b", content[start:end]):
                spans = [w.span() for w in words if w[0] == name and start < w.start() < end]
                if spans:
                    return (start, end), spans[0]
        return None

    def definition(self, offset: int) -> types.Range | None:
        declared = self._declaration(offset)
        return self.lines.range(*declared[1]) if declared else None

    async def completions(self, offset: int) -> list[types.CompletionItem] | None:
        await self.until_checked()
        if not (self.workspace and self.is_all_queries):
            return None
        return list(map(types.CompletionItem, self.workspace.completions("", self.client.options)))

    async def offers(
        self, start: int, end: int, diagnostics: Sequence[types.Diagnostic]
    ) -> list[Offer]:
        if (query := await self._query_at(start)) is None or query.result is None:
            return []
        content, offers = self.lines.content, []
        holes = [t for t in _TOKEN.finditer(content, query.start, query.end) if t["macro"]]
        holes = [hole for hole in holes if content[hole.start() - 1] != "%"]
        for answer in query.result.answers or () if holes else ():
            # A hole without a name has its number, and one with a name may occur twice.
            keys = list(dict.fromkeys([hole[0][1:] or str(hole.start()) for hole in holes]))
            fillings = list(answer.fillings.values()) or [answer.text]
            if len(fillings) == len(keys):
                texts = [fillings[keys.index(hole[0][1:] or str(hole.start()))] for hole in holes]
                is_whole = fillings == [answer.text]
                texts = [t if is_whole or " " not in t else f"({t})" for t in texts]
                edits = [
                    types.TextEdit(self.lines.range(*h.span()), t)
                    for h, t in zip(holes, texts, strict=True)
                ]
                offers.append(Offer(f"Fill with {', '.join(fillings)}", edits))
        return offers

    def coloured(self) -> Iterator[tuple[int, int, str]]:
        workspace = self.workspace
        words = (
            {*workspace.completions("", self.client.options), *workspace.item_keywords()}
            if workspace
            else set()
        )
        keywords = {"ask", "assume", "calculus", *words} - {
            *(workspace.declared_names() if workspace else ())
        }
        for token in _TOKEN.finditer(self.lines.content):
            kind = token.lastgroup or "operator"
            if kind == "word":
                kind = (
                    "type"
                    if token[0][0].isupper()
                    else "keyword"
                    if token[0] in keywords
                    else "variable"
                )
            yield *token.span(), kind

    async def tokens(self) -> list[int] | None:
        if not self.is_all_queries:
            return None
        await self.until(lambda: self.is_checked or bool(self.workspace), _SECONDS_TO_WAIT)
        return self.encoded(self.coloured())
