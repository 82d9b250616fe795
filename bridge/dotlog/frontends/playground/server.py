"""The playground's web server. It answers only its own page, on the loopback address."""

import os
import re
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dotlog.core.input.errors import InputError
from dotlog.core.input.json_lines import parse_json
from dotlog.core.input.resources import data_path, read_data
from dotlog.core.rendering.html import STYLE
from dotlog.core.running.catalogue import plain_name
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting
from dotlog.frontends.playground.workers import Workers
from dotlog.languages import calculus_names, open_workspace
from dotlog_engine.sources import Source

_LOOPBACK = "127.0.0.1"
_MOST_BYTES = 1_000_000
_FIELDS = {"program": "", "term": "", "calculus": "pdot", "relevant": "off", "pages": "1"}
_POLICY = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'"


class _OwnPageOnly:
    """Another site can make a browser send requests here, and can point its own name here."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self.hosts = {f"{name}:{port}".removesuffix(":80") for name in (_LOOPBACK, "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                added = {"content-security-policy": _POLICY, "x-content-type-options": "nosniff"}
                MutableHeaders(scope=message).update(added)
            await send(message)

        app = self.app
        if scope["type"] == "http":
            headers = Headers(scope=scope)
            origin = f"http://{headers.get('host')}"
            if headers.get("host") not in self.hosts or headers.get("origin", origin) != origin:
                app = PlainTextResponse("dotlog answers only its own page", 403)
        await app(scope, receive, send_with_policy)


def _named(calculus: str) -> str:
    """A page names only what ships with dotlog, and never a file."""
    if plain_name(calculus) not in calculus_names():
        raise InputError(f"there is no calculus `{calculus}`")
    return calculus


async def _fields(request: Request) -> dict[str, str]:
    body = bytearray()
    async for chunk in request.stream():
        if len(body := body + chunk) > _MOST_BYTES:
            raise InputError(f"the page takes at most {_MOST_BYTES:,} bytes")
    given = parse_json(body.decode(errors="replace"))
    if not isinstance(given, dict) or not all(
        k in _FIELDS and isinstance(v, str) for k, v in given.items()
    ):
        raise InputError(f"a request has only the texts {', '.join(_FIELDS)}")
    _named((_FIELDS | given)["calculus"])
    if not re.fullmatch(r"[1-9][0-9]{0,2}", (_FIELDS | given)["pages"]):
        raise InputError("`pages` is a number from 1 to 999")
    return _FIELDS | given


def application(port: int, rules: tuple[Source, ...], options: Options) -> Starlette:
    workers = Workers(rules, options)

    async def run(request: Request) -> Response:
        return StreamingResponse(
            workers.lines(await _fields(request)), media_type="application/x-ndjson"
        )

    def examples(_: Request) -> Response:
        names = sorted(
            name for name in os.listdir(data_path("specs", "programs")) if name.endswith(".dot")
        )
        texts = {name.removesuffix(".dot"): read_data("specs", "programs", name) for name in names}
        return JSONResponse({"calculi": calculus_names(), "examples": texts})

    def listed_rules(request: Request) -> Response:
        workspace = open_workspace(Setting(_named(request.path_params["calculus"]), rules), options)
        found = workspace.rules() | workspace.rules("reduction")
        return JSONResponse({name: rule.text() for name, rule in found.items()})

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        workers.warm()
        try:
            yield
        finally:
            workers.close()

    routes = [
        Route("/run", run, methods=["POST"]),
        Route("/examples", examples),
        Route("/rules/{calculus}", listed_rules),
        Route("/tree.css", lambda _: Response(STYLE, media_type="text/css")),
        Mount(
            "/", StaticFiles(directory=os.path.join(os.path.dirname(__file__), "static"), html=True)
        ),
    ]
    refusals = {InputError: lambda _, error: PlainTextResponse(error.message, 400)}
    guard = [Middleware(_OwnPageOnly, port=port)]
    return Starlette(
        routes=routes, middleware=guard, exception_handlers=refusals, lifespan=lifespan
    )


def serve_forever(
    port: int, rules: tuple[Source, ...], options: Options, say: Callable[[str], None]
) -> None:
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except (OSError, OverflowError):
        raise InputError(f"cannot listen on port {port}; choose another with --port") from None
    with listener:
        port = listener.getsockname()[1]
        say(f"The playground is at http://{_LOOPBACK}:{port}/ until Ctrl-C.")
        app = application(port, rules, options)
        config = uvicorn.Config(app, log_level="critical", ws="none", timeout_graceful_shutdown=1)
        uvicorn.Server(config).run([listener])
