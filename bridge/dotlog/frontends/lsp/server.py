"""Speaks the Language Server Protocol on standard input and output."""

from __future__ import annotations

import asyncio
import logging
import os
import sys
from collections.abc import Awaitable, Callable, Mapping
from typing import Any, TypeVar

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from dotlog.frontends.lsp import dot_features
from dotlog.frontends.lsp.documents import Document
from dotlog.frontends.lsp.jobs import off_thread
from dotlog.frontends.lsp.positions import Lines
from dotlog.notation.errors import DotlogError
from dotlog.services.answering.workspace import Workspace
from dotlog.services.scala.source.files import SOURCE_ENDINGS
from dotlog.services.searching.options import Options
from dotlog_engine.errors import OutOfBudget

_Reply = TypeVar("_Reply")
_Action = types.CodeAction | types.Command
_SHOW = "dotlog.showExplanation"
_LONGEST_TITLE = 160
_log = logging.getLogger("dotlog")


class Server(LanguageServer):
    """`empty` is the workspace that each .dot file starts from."""

    def __init__(
        self, empty: Workspace, options: Options, paths: list[str], classpath: str
    ) -> None:
        from importlib.metadata import version

        super().__init__("dotlog", version("dotlog"), types.TextDocumentSyncKind.Full)
        self.empty, self.options, self.paths = empty, options, paths
        self.classpath, self.verdicts_as_diagnostics = classpath, False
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

    async def guarded(self, uri: str, work: Awaitable[_Reply]) -> _Reply | None:
        """The reply is null if the file is edited meanwhile, or if the work fails."""
        task = asyncio.ensure_future(work)
        self.requests.setdefault(uri, set()).add(task)
        try:
            await asyncio.wait([task])
            return None if task.cancelled() else task.result()
        except (DotlogError, OutOfBudget) as error:
            _log.warning("%s: %s", uri, error)
        except Exception:
            _log.exception("a request about %s failed", uri)
        finally:
            task.cancel()
            self.requests.get(uri, set()).discard(task)
        return None


def _action(title: str, **parts: Any) -> types.CodeAction:
    short = title if len(title) <= _LONGEST_TITLE else f"{title[:_LONGEST_TITLE]}..."
    return types.CodeAction(short, types.CodeActionKind.QuickFix, **parts)


async def _scala_actions(server: Server, params: types.CodeActionParams) -> list[_Action]:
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

    def work() -> list[_Action]:
        from dotlog.frontends.lsp import scala_features as scala

        messages = [
            found
            for one in params.context.diagnostics
            if (found := scala.mismatch(path, lines, one))
        ]
        if not has_hole and not messages:
            return []
        inputs, actions = scala.project(folders, server.classpath, buffers), list[_Action]()
        for title, sure, edit in (
            scala.fills(path, lines, start, end, inputs, server.options) if has_hole else ()
        ):
            actions.append(
                _action(title, edit=types.WorkspaceEdit({uri: [edit]}), is_preferred=sure)
            )
        for message in messages:
            cause, whole = scala.explained(message, inputs, server.options)
            actions.append(types.Command(f"Explain: {cause}", _SHOW, arguments=[whole]))
        return actions

    return await off_thread(work)


async def _dot_actions(server: Server, params: types.CodeActionParams) -> list[_Action]:
    document = server.documents[uri := params.text_document.uri]
    found = await dot_features.fillings(
        document, *map(document.lines.offset, (params.range.start, params.range.end))
    )
    return [_action(title, edit=types.WorkspaceEdit({uri: edits})) for title, edits in found]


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
        return await at_place(params, dot_features.hover)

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
    async def actions(params: types.CodeActionParams) -> list[_Action] | None:
        uri = params.text_document.uri
        if uri not in server.buffers and uri not in server.documents:
            return None
        return await server.guarded(
            uri, (_scala_actions if uri in server.buffers else _dot_actions)(server, params)
        )

    @server.command(_SHOW)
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
