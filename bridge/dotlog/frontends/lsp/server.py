"""Speaks the Language Server Protocol on standard input and output."""

import asyncio
import logging
import os
import re
import sys
from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any, TypeVar

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from dotlog.core.editing.documents import TOKEN_TYPES, Client, Document
from dotlog.core.editing.jobs import off_thread
from dotlog.core.editing.positions import Lines
from dotlog.core.input.errors import DotlogError
from dotlog.core.input.text import reading_progress
from dotlog.core.running.reasons import budget_reason
from dotlog.core.workspace import Setting
from dotlog.frontends.lsp import actions
from dotlog.frontends.lsp.choosing import choice, is_rule_file
from dotlog.frontends.lsp.progress import Progress
from dotlog_engine.errors import OutOfBudget

_Reply = TypeVar("_Reply")
_log = logging.getLogger("dotlog")


class Server(LanguageServer):
    def __init__(self, client: Client) -> None:
        from importlib.metadata import version

        super().__init__("dotlog", version("dotlog"), types.TextDocumentSyncKind.Full)
        self.client, self.documents = client, client.documents
        # The files whose hints were given before all were known.
        self.stale_hints: set[str] = set()
        # The requests that an edit of each file ends.
        self.requests: dict[str, set[asyncio.Future[Any]]] = {}
        self._following: asyncio.Future[None] | None = None

    def configure(self, given: Any) -> None:
        settings = given.get("dotlog", given) if isinstance(given, Mapping) else None
        if isinstance(settings, Mapping):
            self.client.configured |= {k: v for k, v in settings.items() if v is not None}
            if isinstance(seconds := settings.get("timeout"), int | float) and seconds > 0:
                self._limit_time(float(seconds))

    def _limit_time(self, seconds: float) -> None:
        """An `unknown` may depend on the limit, so no result is kept."""
        if seconds != self.client.options.timeout:
            self.client.options = self.client.options._replace(timeout=seconds)
            for uri in list(self.documents):
                self.drop(uri)
                self._check_again(uri)

    def edited(self, uri: str) -> None:
        opened, encoding = self.workspace.get_text_document(uri), self.workspace.position_encoding
        self.end_requests(uri)
        kind, setting = self._chooser(uri)()
        if type(self.documents.get(uri)) is not kind:
            self.drop(uri)
            path = to_fs_path(uri) or uri
            self.documents[uri] = kind(path, self.client, lambda new: self._show(uri, new))
        self.documents[uri].setting = setting
        self.documents[uri].edit(Lines(opened.source, str(getattr(encoding, "value", encoding))))

    def _chooser(self, uri: str) -> Callable[[], tuple[type[Document], Setting]]:
        """Making the choice may load rules. It can be made on another thread."""
        opened = self.workspace.text_documents.values()
        buffers = {to_fs_path(file.uri) or file.uri: file.source for file in opened}
        language = self.workspace.get_text_document(uri).language_id
        return partial(choice, to_fs_path(uri) or uri, language, self.client, buffers)

    def follow_rules(self) -> None:
        """Checks again each file whose rules have changed."""
        if self._following:
            self._following.cancel()
        self._following = asyncio.ensure_future(self._follow_rules())

    async def _follow_rules(self) -> None:
        for uri in list(self.documents):
            chosen = await off_thread(self._chooser(uri)) if uri in self.documents else None
            document = self.documents.get(uri)
            if document and chosen != (type(document), document.setting):
                self._check_again(uri)

    def _check_again(self, uri: str) -> None:
        self.edited(uri)
        supported = self.client_capabilities.workspace
        if supported and supported.inlay_hint and supported.inlay_hint.refresh_support:
            self.stale_hints.add(uri)

    def drop(self, uri: str) -> None:
        self.end_requests(uri)
        if document := self.documents.pop(uri, None):
            document.close()
            if document.diagnostics(False) is not None:
                self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def end_requests(self, uri: str) -> None:
        for task in self.requests.pop(uri, ()):
            task.cancel()

    def _show(self, uri: str, has_diagnostics: bool) -> None:
        with_verdicts = self.client.configured.get("verdicts") == "diagnostics"
        if (document := self.documents.get(uri)) and (has_diagnostics or with_verdicts):
            version = self.workspace.get_text_document(uri).version
            found = document.diagnostics(with_verdicts) or []
            params = types.PublishDiagnosticsParams(uri, found, version)
            self.text_document_publish_diagnostics(params)
        if not has_diagnostics and uri in self.stale_hints:
            if not document or document.is_settled:
                self.stale_hints.discard(uri)
            self.workspace_inlay_hint_refresh(None)
        if has_diagnostics and is_rule_file(uri):
            self.follow_rules()

    def warn(self, why: str) -> None:
        message = types.ShowMessageParams(types.MessageType.Warning, f"dotlog: {why}")
        self.window_show_message(message)

    async def guarded(
        self, params: Any, work: Callable[[Document], Awaitable[_Reply]]
    ) -> _Reply | None:
        """The reply is null if the file is closed or edited meanwhile, or if the work fails."""
        if (document := self.documents.get(uri := params.text_document.uri)) is None:
            return None
        uris = [folder.uri for folder in self.workspace.folders.values()] or [
            self.workspace.root_uri
        ]
        self.client.folders = list(filter(None, map(to_fs_path, filter(None, uris))))
        self.client.root = self.workspace.root_path or ""
        reading_progress.set(progress := Progress(self))
        self.requests.setdefault(uri, set()).add(task := asyncio.ensure_future(work(document)))
        try:
            await asyncio.wait([task])
            return None if task.cancelled() else task.result()
        except DotlogError as error:
            self.warn(str(error))
        except OutOfBudget as stop:
            self.warn(budget_reason(stop.resource, self.client.options))
        except Exception:
            _log.exception("a request about %s failed", uri)
        finally:
            task.cancel()
            progress.end()
            self.requests.get(uri, set()).discard(task)
        return None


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
        server.drop(params.text_document.uri)
        server.follow_rules()


def _answer_requests(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hover(params: types.HoverParams) -> types.Hover | None:
        found = await server.guarded(
            params, lambda document: document.hover(document.lines.offset(params.position))
        )
        supported = server.client_capabilities.text_document
        formats = supported.hover.content_format if supported and supported.hover else None
        is_plain = formats and types.MarkupKind.Markdown not in formats
        if is_plain and found and isinstance(found.contents, types.MarkupContent):
            text = re.sub(r"(?m)^```.*\n?", "", found.contents.value)
            found.contents = types.MarkupContent(types.MarkupKind.PlainText, text)
        return found

    @server.feature(
        types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["."])
    )
    async def complete(params: types.CompletionParams) -> list[types.CompletionItem] | None:
        at = params.position
        return await server.guarded(
            params, lambda document: document.completions(document.lines.offset(at))
        )

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        document = server.documents.get(params.text_document.uri)
        found = document and document.definition(document.lines.offset(params.position))
        return types.Location(params.text_document.uri, found) if found else None

    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def hints(params: types.InlayHintParams) -> list[types.InlayHint] | None:
        supported = server.client_capabilities.workspace
        refreshes = bool(
            supported and supported.inlay_hint and supported.inlay_hint.refresh_support
        )
        found = await server.guarded(
            params, lambda document: document.hints(params.range, refreshes)
        )
        document = server.documents.get(params.text_document.uri)
        if refreshes and document and not document.is_settled:
            server.stale_hints.add(params.text_document.uri)
        return found

    legend = types.SemanticTokensLegend(TOKEN_TYPES, [])

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, legend)
    async def colours(params: types.SemanticTokensParams) -> types.SemanticTokens | None:
        found = await server.guarded(params, lambda document: document.tokens())
        return None if found is None else types.SemanticTokens(found)

    kinds = types.CodeActionOptions([types.CodeActionKind.QuickFix])

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, kinds)
    async def offer(
        params: types.CodeActionParams,
    ) -> list[types.CodeAction | types.Command] | None:
        async def found(document: Document) -> list[types.CodeAction | types.Command]:
            start, end = map(document.lines.offset, (params.range.start, params.range.end))
            offers = await document.offers(start, end, params.context.diagnostics)
            uri, capabilities = params.text_document.uri, server.client_capabilities
            return [actions.action(offer, uri, capabilities) for offer in offers]

        return await server.guarded(params, found) if actions.are_wanted(params.context) else []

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
