"""The language server: how soon it answers, and whether it grows."""

from __future__ import annotations

import asyncio
import time
from statistics import median

import psutil
from lsprotocol import types
from pytest_lsp import make_test_lsp_client

from bench.measuring import DOTLOG, TRIVIAL, median_seconds, report

_ITEMS, _EDITS = 200, 1000
_URI = "file:///bench.dot"
_ENDLESS = (
    "ask x: {A <: all(y: {A}) all(n: {A <: all(z: {A <: y.A}) all(m: {A <: z.A}) m.A}) n.A}"
    " |- x.A <: all(z: {A <: x.A}) all(m: {A <: z.A}) m.A"
)


def _program(last: str) -> str:
    rows = ["calculus cdot", "assume base: {T; a: {b: Top}}"]
    for n in range(_ITEMS - 3):
        forms = [
            f"type T{n} = {{f{n}: base.T}}",
            f"def f{n} = fun(x: T{n - 1}) x.f{n - 1}",
            f"ask f{n - 1} : T{n - 2} -> Top",
        ]
        rows.append(forms[n % 3])
    return "\n".join([*rows, last])


async def _session(trivial: float) -> None:
    client = make_test_lsp_client()
    await client.start_io(*DOTLOG, "lsp", "--timeout", "600")
    await client.initialize_session(types.InitializeParams(types.ClientCapabilities()))
    named = types.TextDocumentIdentifier(_URI)
    whole = types.Range(types.Position(0, 0), types.Position(_ITEMS, 0))
    client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(_URI, "dot", 0, _program("")))
    )
    if (
        len(await client.text_document_inlay_hint_async(types.InlayHintParams(named, whole)) or ())
        < _ITEMS // 4
    ):
        raise SystemExit("the server did not answer the questions")

    async def edit(version: int, last: str) -> float:
        change = [types.TextDocumentContentChangeWholeDocument(_program(last))]
        started = time.perf_counter()
        client.text_document_did_change(
            types.DidChangeTextDocumentParams(
                types.VersionedTextDocumentIdentifier(version, _URI), change
            )
        )
        await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        return time.perf_counter() - started

    (server,) = [child for child in psutil.Process().children() if "lsp" in child.cmdline()]
    seconds, sizes = [], []
    for n in range(_EDITS + 100):
        result = "base.T" if n % 2 else "Bot"
        seconds.append(
            await edit(
                n + 1, f"def g{n}: {{h{n}: base.T}} -> {result} = fun(x: {{h{n}: base.T}}) x.h{n}"
            )
        )
        if bool(client.diagnostics[_URI]) == bool(n % 2):
            raise SystemExit("the diagnostics are wrong")
        sizes.append(server.memory_info().rss / 2**20)
    for name, times in (("checks", seconds[1::2]), ("fails", seconds[::2])):
        report(
            f"an edit of the last of {_ITEMS} items, which {name}, over a trivial query",
            f"{median(times) / trivial:.2f}",
        )
    report(
        f"memory over {_EDITS:,} edits",
        f"{sizes[-1] / sizes[99]:.2f} ({sizes[99]:.0f} MB, {sizes[-1]:.0f} MB)",
    )
    await edit(_EDITS + 200, _ENDLESS)
    await asyncio.sleep(2)
    seconds = []
    for line in range(4, 100, 6):
        started = time.perf_counter()
        if not await client.text_document_hover_async(
            types.HoverParams(named, types.Position(line, 5))
        ):
            raise SystemExit("a hover was empty")
        seconds.append(time.perf_counter() - started)
    report("a hover during a search, over a trivial query", f"{median(seconds) / trivial:.2f}")
    await client.shutdown_session()
    await client.stop()  # type: ignore[no-untyped-call]


def measure() -> None:
    asyncio.run(_session(median_seconds([TRIVIAL], 7)[0]))
