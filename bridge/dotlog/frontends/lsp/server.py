"""Speaks the Language Server Protocol on standard input and output."""

from __future__ import annotations

import asyncio
import logging
import os
import re
import sys
from collections.abc import Awaitable, Callable, Mapping
from typing import Any, TypeVar

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from dotlog.frontends.lsp import actions, dot_features
from dotlog.frontends.lsp.actions import Offer
from dotlog.frontends.lsp.documents import Document
from dotlog.frontends.lsp.jobs import off_thread
from dotlog.frontends.lsp.positions import Lines
from dotlog.frontends.lsp.progress import Progress
from dotlog.notation.errors import DotlogError
from dotlog.services.answering.workspace import Workspace
from dotlog.services.scala.source.files import SOURCE_ENDINGS, reading_progress
from dotlog.services.searching.options import Options
from dotlog.services.searching.reasons import budget_reason
from dotlog_engine.errors import OutOfBudget

_Reply = TypeVar("_Reply")
_Action = types.CodeAction | types.Command
_log = logging.getLogger("dotlog")


class Server(LanguageServer):
    """`empty` is the workspace that each .dot file starts from."""

    def __init__(
        self, empty: Workspace, options: Options, paths: list[str], classpath: str, nulls: bool
    ) -> None:
        from importlib.metadata import version

        super().__init__("dotlog", version("dotlog"), types.TextDocumentSyncKind.Full)
        self.empty, self.options, self.paths = empty, options, paths
        self.classpath, self.explicit_nulls = classpath, nulls
        self.verdicts_as_diagnostics = False
        self.documents: dict[str, Document] = {}
        self.buffers: dict[str, Lines] = {}
        # The files whose hints were given before all were known.
        self.stale_hints: set[str] = set()
        # The requests that an edit of each file ends.
        self.requests: dict[str, set[asyncio.Future[Any]]] = {}

    def configure(self, given: Any) -> None:
        settings = given.get("dotlog", given) if isinstance(given, Mapping) else None
        if not isinstance(settings, Mapping):
            return
        if isinstance(paths := settings.get("classpath"), str | list):
            listed = paths.split(os.pathsep) if isinstance(paths, str) else map(str, paths)
            self.classpath = os.pathsep.join(
                [os.path.join(self.workspace.root_path or "", one) for one in listed if one]
            )
        if isinstance(seconds := settings.get("timeout"), int | float) and seconds > 0:
            self.options = self.options._replace(timeout=float(seconds))
        self.explicit_nulls = bool(settings.get("explicitNulls", self.explicit_nulls))
        if "verdicts" in settings:
            self.verdicts_as_diagnostics = settings["verdicts"] == "diagnostics"

    @property
    def refreshes_hints(self) -> bool:
        own = self.client_capabilities.workspace
        return bool(own and own.inlay_hint and own.inlay_hint.refresh_support)

    def edited(self, uri: str) -> None:
        own = self.workspace.get_text_document(uri)
        encoding = self.workspace.position_encoding
        lines = Lines(own.source, str(getattr(encoding, "value", encoding)))
        self.end_requests(uri)
        if uri.lower().endswith(SOURCE_ENDINGS) or own.language_id == "scala":
            self.buffers[uri] = lines
            return
        if uri not in self.documents:
            self.documents[uri] = Document(
                self.empty, self.options, lambda new: self._show(uri, new)
            )
        self.documents[uri].edit(lines)

    def end_requests(self, uri: str) -> None:
        for task in self.requests.pop(uri, ()):
            task.cancel()

    def _show(self, uri: str, has_diagnostics: bool) -> None:
        if (document := self.documents.get(uri)) and (
            has_diagnostics or self.verdicts_as_diagnostics
        ):
            version = self.workspace.get_text_document(uri).version
            found = document.diagnostics(self.verdicts_as_diagnostics)
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri, found, version)
            )
        if not has_diagnostics and uri in self.stale_hints:
            if not (document and any(one.waits for one in document.entries)):
                self.stale_hints.discard(uri)
            self.workspace_inlay_hint_refresh(None)

    def warn(self, why: str) -> None:
        message = types.ShowMessageParams(types.MessageType.Warning, f"dotlog: {why}")
        self.window_show_message(message)

    async def guarded(self, uri: str, work: Awaitable[_Reply]) -> _Reply | None:
        """The reply is null if the file is edited meanwhile, or if the work fails."""
        task = asyncio.ensure_future(work)
        self.requests.setdefault(uri, set()).add(task)
        try:
            await asyncio.wait([task])
            return None if task.cancelled() else task.result()
        except DotlogError as error:
            self.warn(str(error))
        except OutOfBudget as stop:
            self.warn(budget_reason(stop.resource, self.options))
        except Exception:
            _log.exception("a request about %s failed", uri)
        finally:
            task.cancel()
            self.requests.get(uri, set()).discard(task)
        return None


async def _scala_offers(server: Server, params: types.CodeActionParams) -> list[Offer]:
    uri = params.text_document.uri
    lines, path = server.buffers[uri], to_fs_path(uri) or uri
    start, end = lines.offset(params.range.start), lines.offset(params.range.end)
    has_hole = (
        "???" in lines.content[lines.starts[lines.position(start).line] : lines.end_of_line(end)]
    )
    if not has_hole and not params.context.diagnostics:
        return []
    uris = [one.uri for one in server.workspace.folders.values()] or [
        server.workspace.root_uri or ""
    ]
    folders = [*filter(None, map(to_fs_path, filter(None, uris))), *server.paths]
    buffers = {to_fs_path(one) or one: own.content for one, own in server.buffers.items()}

    progress = Progress(server)

    def work() -> list[Offer]:
        from dotlog.frontends.lsp import scala_features as scala

        messages = [
            found
            for one in params.context.diagnostics
            if (found := scala.mismatch(path, lines, one))
        ]
        if not has_hole and not messages:
            return []
        reading_progress.set(progress)
        inputs = scala.project(folders, server.classpath, buffers)
        inputs = inputs._replace(explicit_nulls=server.explicit_nulls)
        offers = scala.fills(path, lines, start, end, inputs, server.options) if has_hole else []
        return offers + scala.explanations(messages, inputs, server.options)

    try:
        return await off_thread(work)
    finally:
        progress.end()


async def _dot_offers(server: Server, params: types.CodeActionParams) -> list[Offer]:
    document = server.documents[params.text_document.uri]
    found = await dot_features.fillings(
        document, *map(document.lines.offset, (params.range.start, params.range.end))
    )
    return [Offer(title, edits) for title, edits in found]


async def _hints(server: Server, params: types.InlayHintParams) -> list[types.InlayHint]:
    """A client that can be told to ask again does not wait for the hard questions."""
    document, refreshes = server.documents[params.text_document.uri], server.refreshes_hints

    def is_ready() -> bool:
        return document.is_checked and not any(
            one.waits and not (refreshes and one.is_slow) for one in document.entries
        )

    await document.until(is_ready, 3 * server.options.timeout)
    if refreshes and (not document.is_checked or any(one.waits for one in document.entries)):
        server.stale_hints.add(params.text_document.uri)
    return dot_features.inlay_hints(document, params.range)


def _follow_files(server: Server) -> None:
    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        server.configure(params.initialization_options)

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def configure(params: types.DidChangeConfigurationParams) -> None:
        server.configure(params.settings)

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        server.edited(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        server.edited(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.end_requests(uri := params.text_document.uri)
        server.buffers.pop(uri, None)
        if document := server.documents.pop(uri, None):
            document.close()
            server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))


def _answer_requests(server: Server) -> None:
    async def at_place(
        params: Any, feature: Callable[[Document, int], Awaitable[_Reply]]
    ) -> _Reply | None:
        if (document := server.documents.get(uri := params.text_document.uri)) is None:
            return None
        return await server.guarded(uri, feature(document, document.lines.offset(params.position)))

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hover(params: types.HoverParams) -> types.Hover | None:
        found = await at_place(params, dot_features.hover)
        own = server.client_capabilities.text_document
        formats = own.hover.content_format if own and own.hover else None
        is_plain = formats and types.MarkupKind.Markdown not in formats
        if is_plain and found and isinstance(found.contents, types.MarkupContent):
            text = re.sub(r"(?m)^```.*\n?", "", found.contents.value)
            found.contents = types.MarkupContent(types.MarkupKind.PlainText, text)
        return found

    @server.feature(
        types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["."])
    )
    async def complete(params: types.CompletionParams) -> list[types.CompletionItem] | None:
        return await at_place(params, dot_features.completions)

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        document = server.documents.get(params.text_document.uri)
        found = document and dot_features.definition(
            document, document.lines.offset(params.position)
        )
        return types.Location(params.text_document.uri, found) if found else None

    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def hints(params: types.InlayHintParams) -> list[types.InlayHint] | None:
        uri = params.text_document.uri
        return (
            await server.guarded(uri, _hints(server, params)) if uri in server.documents else None
        )

    @server.feature(
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL,
        types.SemanticTokensLegend(dot_features.TOKEN_TYPES, []),
    )
    def colours(params: types.SemanticTokensParams) -> types.SemanticTokens | None:
        document = server.documents.get(params.text_document.uri)
        return types.SemanticTokens(dot_features.semantic_tokens(document)) if document else None

    @server.feature(
        types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix])
    )
    async def offer(params: types.CodeActionParams) -> list[_Action] | None:
        uri = params.text_document.uri
        if uri not in server.buffers and uri not in server.documents:
            return None
        if not actions.are_wanted(params.context):
            return []
        find = _scala_offers if uri in server.buffers else _dot_offers
        offers = await server.guarded(uri, find(server, params))
        if offers is None:
            return None
        return [actions.action(one, uri, server.client_capabilities) for one in offers]

    @server.command(actions.APPLY)
    def apply(edit: dict[str, Any]) -> None:
        server.workspace_apply_edit(types.ApplyWorkspaceEditParams(actions.edit_of(edit)))

    @server.command(actions.SHOW)
    def show(explanation: str) -> str:
        server.window_show_message(types.ShowMessageParams(types.MessageType.Info, explanation))
        return explanation


def serve(server: Server) -> None:
    """Whatever else would print goes to standard error."""
    protocol = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    logging.basicConfig(level=logging.WARNING, format="dotlog: %(message)s")
    _follow_files(server)
    _answer_requests(server)
    server.start_io(sys.stdin.buffer, protocol)
