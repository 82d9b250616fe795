"""The playground's web server. It answers only its own page, on the loopback address."""

import os
import re
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from functools import partial
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.json_lines import parse_json
from dotlog.core.input.resources import data_path, read_data
from dotlog.core.rendering.html import STYLE
from dotlog.core.running.options import Options
from dotlog.frontends.playground import figures
from dotlog.frontends.playground.menu import DEFAULT, Menu
from dotlog.frontends.playground.wording import for_the_page
from dotlog.frontends.playground.workers import Job, Workers
from dotlog.languages import open_workspace

_LOOPBACK = "127.0.0.1"
_MOST_BYTES = 1_000_000
_FIELDS = {"program": "", "term": "", "calculus": DEFAULT, "relevant": "off", "pages": "1"}
_FIELDS |= {
    "seconds": "",
    "item": "",
    "answer": "",
    "rule": "",
    "format": "latex",
    "contexts": "off",
}
_MOST_SECONDS = 3_600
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
    fields = _FIELDS | given
    if not re.fullmatch(r"[1-9][0-9]{0,2}", fields["pages"]):
        raise InputError("`pages` is a number from 1 to 999")
    if fields["format"] not in ("latex", "coq"):
        raise InputError("`format` is latex or coq")
    return fields


def _timed(options: Options, seconds: str) -> Options:
    if not seconds:
        return options
    with suppress(ValueError):
        if 0 < float(seconds) <= max(_MOST_SECONDS, options.timeout):
            return options._replace(timeout=float(seconds))
    raise InputError(f"the time limit is a positive number of seconds, {_MOST_SECONDS:,} at most")


def application(port: int, menu: Menu, options: Options) -> Starlette:
    workers = Workers()

    async def act(action: str, request: Request) -> Response:
        fields, stamp = await _fields(request), menu.stamp()
        setting = menu.setting(fields["calculus"])
        job = Job(action, fields, setting, _timed(options, fields["seconds"]))
        return StreamingResponse(workers.lines(job, stamp), media_type="application/x-ndjson")

    def examples(_: Request) -> Response:
        names = sorted(
            name for name in os.listdir(data_path("specs", "programs")) if name.endswith(".dot")
        )
        texts = {name.removesuffix(".dot"): read_data("specs", "programs", name) for name in names}
        offered = {"calculi": menu.names, "examples": texts, "first": menu.first}
        state = {"stamp": menu.stamp(), "seconds": options.timeout}
        return JSONResponse(offered | state | {"about": {n: menu.described(n) for n in menu.names}})

    def described(request: Request) -> dict[str, Any]:
        setting = menu.setting(request.path_params["calculus"])
        return figures.described(open_workspace(setting, options))

    def listed_rules(request: Request) -> Response:
        rules = described(request)["rules"]
        return JSONResponse({name: rule["text"] for name, rule in rules.items()})

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        workers.warm()
        try:
            yield
        finally:
            workers.close()

    routes = [
        *[
            Route(f"/{action}", partial(act, action), methods=["POST"])
            for action in ("run", "export", "conjectures")
        ],
        Route("/stamp", lambda _: PlainTextResponse(menu.stamp())),
        Route("/figure/{calculus}", lambda request: JSONResponse(described(request))),
        Route("/examples", examples),
        Route("/rules/{calculus}", listed_rules),
        Route("/tree.css", lambda _: Response(STYLE, media_type="text/css")),
        Mount(
            "/", StaticFiles(directory=os.path.join(os.path.dirname(__file__), "static"), html=True)
        ),
    ]
    refusals = {DotlogError: lambda _, error: PlainTextResponse(for_the_page(str(error)), 400)}
    guard = [Middleware(_OwnPageOnly, port=port)]
    return Starlette(
        routes=routes, middleware=guard, exception_handlers=refusals, lifespan=lifespan
    )


def serve_forever(port: int, menu: Menu, options: Options, say: Callable[[str], None]) -> None:
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except (OSError, OverflowError):
        raise InputError(f"cannot listen on port {port}; choose another with --port") from None
    with listener:
        port = listener.getsockname()[1]
        say(f"The playground is at http://{_LOOPBACK}:{port}/ until Ctrl-C.")
        app = application(port, menu, options)
        config = uvicorn.Config(app, log_level="critical", ws="none", timeout_graceful_shutdown=1)
        uvicorn.Server(config).run([listener])
