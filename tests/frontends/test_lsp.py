"""The language server, through a real client."""

import asyncio
import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import asynccontextmanager
from pathlib import Path

import pytest
import pytest_asyncio
from lsprotocol import types
from pytest_lsp import ClientServerConfig

from support import DOTLOG, ENDLESS, EVEN_OTT, ROOT

PROGRAM = """/* 😀 */ type Keys = {k => Key; key: Top -> k.Key}
assume keys: Keys
def bad: keys.Key = fun(x: Top) x
def id = fun(t: {A; a: {b: Top}}) fun(x: t.A) t.a
ask keys.Key <: Top // 😀
ask Top <: keys.Key
ask data: Top |- ? : keys.Key
"""


SECONDS = 100
# The tests share their servers, and so their event loop.
in_shared_loop = pytest.mark.asyncio(loop_scope="module")


class Editor:
    def __init__(self, client, folder):
        self.client, self.folder, self.version, self.uris = client, folder, 0, []

    def configure(self, **settings):
        params = types.DidChangeConfigurationParams({"dotlog": settings})
        self.client.workspace_did_change_configuration(params)

    async def start(self, encoding, is_modern, **settings):
        kinds = types.ClientCodeActionLiteralOptions(
            types.ClientCodeActionKindOptions(["quickfix"])
        )
        literals = types.CodeActionClientCapabilities(
            code_action_literal_support=kinds, is_preferred_support=True
        )
        documents = types.TextDocumentClientCapabilities(code_action=literals)
        general = types.GeneralClientCapabilities(position_encodings=[encoding])
        params = types.InitializeParams(
            types.ClientCapabilities(
                general=general,
                text_document=documents if is_modern else None,
                window=types.WindowClientCapabilities(work_done_progress=is_modern),
            ),
            initialization_options=settings,
        )
        self.client.started = await self.client.initialize_session(params)

    def open(self, name, text):
        self.text, self.uri = text, (self.folder / name).as_uri()
        self.uris.append(self.uri)
        self.named = types.TextDocumentIdentifier(self.uri)
        item = types.TextDocumentItem(self.uri, name.rpartition(".")[2], self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def change(self, text):
        self.text, self.version = text, self.version + 1
        named = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        whole = [types.TextDocumentContentChangeWholeDocument(text)]
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(named, whole))

    async def diagnostics(self):
        await self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        return list(self.client.diagnostics[self.uri])

    def at(self, marked):
        """The place of the ^ in a piece of the text."""
        before = self.text[: self.text.index(marked.replace("^", "")) + marked.index("^")]
        row = before.rpartition("\n")[2]
        return types.Position(before.count("\n"), len(row.encode("utf-16-le")) // 2)

    async def hover(self, marked):
        params = types.HoverParams(self.named, self.at(marked))
        found = await self.client.text_document_hover_async(params)
        return found and found.contents.value

    async def hints(self):
        whole = types.Range(types.Position(0, 0), types.Position(999, 0))
        params = types.InlayHintParams(self.named, whole)
        return await self.client.text_document_inlay_hint_async(params)

    async def actions(self, marked, diagnostics=()):
        where, context = types.Range(*[self.at(marked)] * 2), types.CodeActionContext(diagnostics)
        params = types.CodeActionParams(self.named, where, context)
        return await self.client.text_document_code_action_async(params)

    async def completions(self, marked):
        params = types.CompletionParams(self.named, self.at(marked))
        return sorted(
            item.label for item in await self.client.text_document_completion_async(params)
        )


@asynccontextmanager
async def server(encoding, is_modern=True, **settings):
    client = await ClientServerConfig([*DOTLOG, "lsp", "--timeout", str(SECONDS)]).start()
    await Editor(client, None).start(encoding, is_modern, **settings)
    try:
        yield client
    finally:
        await client.shutdown_session()
        await client.stop()


@asynccontextmanager
async def project(client, folder):
    """An editor on this folder, which leaves the server as it found it."""

    def change_folders(added, removed):
        event = types.WorkspaceFoldersChangeEvent(added, removed)
        client.workspace_did_change_workspace_folders(types.DidChangeWorkspaceFoldersParams(event))

    change_folders(folders := [types.WorkspaceFolder(folder.as_uri(), "project")], [])
    yield (editor := Editor(client, folder))
    for named in map(types.TextDocumentIdentifier, editor.uris):
        client.text_document_did_close(types.DidCloseTextDocumentParams(named))
    change_folders([], folders)
    # Its reply comes after all that the closing has caused.
    await client.text_document_hover_async(types.HoverParams(named, types.Position(0, 0)))
    for seen in (client.diagnostics, client.messages, client.progress_reports):
        seen.clear()


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def client():
    async with server("utf-16") as client:
        yield client


@pytest_asyncio.fixture(loop_scope="module")
async def editor(client, tmp_path):
    async with project(client, tmp_path) as editor:
        yield editor


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def plain_client():
    async with server("utf-8", is_modern=False) as client:
        yield client


@pytest_asyncio.fixture(loop_scope="module")
async def plain_editor(plain_client, tmp_path):
    async with project(plain_client, tmp_path) as editor:
        yield editor


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def hasty_client():
    async with server("utf-32", timeout=1) as client:
        yield client


@pytest_asyncio.fixture(loop_scope="module")
async def hasty_editor(hasty_client, tmp_path):
    async with project(hasty_client, tmp_path) as editor:
        yield editor


async def column_of_an_error(editor):
    editor.open("a.dot", "// \f\u2028\r\n/* 😀 */ ask z : Top")
    start = (await editor.diagnostics())[0].range.start
    assert start.line == 1
    return start.character


@pytest.mark.slow
@in_shared_loop
async def test_errors_verdicts_and_hovers(editor):
    editor.open("a.dot", PROGRAM)
    hints = await editor.hints()
    (error,) = editor.client.diagnostics[editor.uri]
    assert (
        error.range.start == editor.at("= ^fun(x: Top)") and "`bad` does not check" in error.message
    )
    assert [hint.label.split(",")[0] for hint in hints][:2] == ["yes", "no"]
    assert hints[0].position == editor.at("Top // 😀^") and hints[2].label.startswith("yes: ")
    assert "[Top]" in await editor.hover("^ask keys")
    assert "countermodel" in await editor.hover("^ask Top")
    assert "t.a : {b: Top}" in await editor.hover("t.A) t.^a")
    assert "id : all(t: " in await editor.hover("def ^id")


@pytest.mark.slow
@in_shared_loop
async def test_completion_definition_and_colours(editor):
    editor.open("a.dot", PROGRAM + "ask keys.\ndef f = fun(p: {left: Top; R}) let q = p in q.")
    assert await editor.completions("ask keys.^\n") == ["Key", "key"]
    assert await editor.completions("in q.^") == ["R", "left"]
    assert [hint.label for hint in await editor.hints()][:2] == ["yes", "no"]
    for used, defined in [
        ("keys: ^Keys", "type ^Keys"),
        ("ask ^keys.Key", "assume ^keys"),
        ("ask keys.^Key", "k => ^Key"),
        ("x: ^t.A", "fun(^t:"),
    ]:
        params = types.DefinitionParams(editor.named, editor.at(used))
        found = await editor.client.text_document_definition_async(params)
        assert found.range.start == editor.at(defined)
    params = types.SemanticTokensParams(editor.named)
    data = (await editor.client.text_document_semantic_tokens_full_async(params)).data
    legend = editor.client.started.capabilities.semantic_tokens_provider.legend.token_types
    first = [(*data[n + 1 : n + 3], legend[data[n + 3]]) for n in (0, 5, 10)]
    assert first == [(0, 8, "comment"), (9, 4, "keyword"), (5, 4, "type")]


@pytest.mark.slow
@in_shared_loop
async def test_a_hole_offers_its_fillings(editor):
    editor.open("a.dot", "assume a: {A}, x: a.A\ndef same: a.A -> a.A = fun(y: a.A) ?\nask ? : a.A")
    for marked, wanted in [("a.A) ^?", {"x", "y"}), ("ask ^?", {"x"})]:
        edits = [action.edit.changes[editor.uri][0] for action in await editor.actions(marked)]
        assert wanted <= {edit.new_text for edit in edits}
        assert edits[0].range.start == editor.at(marked)


@pytest.mark.slow
@in_shared_loop
async def test_positions_are_in_the_units_that_were_agreed(editor, plain_editor, hasty_editor):
    editors = [plain_editor, editor, hasty_editor]
    assert [await column_of_an_error(each) for each in editors] == [15, 13, 12]


@pytest.mark.slow
@in_shared_loop
async def test_a_new_time_limit_outdates_each_unknown(editor):
    editor.configure(timeout=1e-9)
    try:
        editor.open("a.dot", "calculus fsub\nask Top -> Top <: Top")
        await editor.diagnostics()
        assert "the time limit of 1e-09 s ran out" in await editor.hover("^ask")
    finally:
        editor.configure(timeout=SECONDS)
    assert [hint.label for hint in await editor.hints()] == ["yes"]


@pytest.mark.slow
@in_shared_loop
async def test_a_search_is_never_in_the_way(editor):
    above = "calculus cdot\nassume v: {a: Top}\nask v.a : Top\n"
    editor.open("a.dot", f"{above}ask {ENDLESS}")
    assert "still searching" in await editor.hover("^ask x")
    assert "v.a : Top" in await editor.hover("ask v.^a")
    waiting = asyncio.ensure_future(editor.hints())
    await editor.hover("ask ^v")
    editor.change(f"{above}ask {{a: ")
    assert await asyncio.wait_for(waiting, 50) is None
    assert [hint.label for hint in await editor.hints()] == ["yes"]
    assert [
        diagnostic.range.start.line for diagnostic in editor.client.diagnostics[editor.uri]
    ] == [3]


@in_shared_loop
async def test_only_what_changed_is_checked_again(monkeypatch):
    from dotlog.core.editing.documents import Client
    from dotlog.core.editing.positions import Lines, as_markdown
    from dotlog.core.running.options import Options
    from dotlog.core.workspace import Setting
    from dotlog.languages.dot.editor import documents

    seen, real = [], documents.checked
    monkeypatch.setattr(documents, "checked", lambda *given: seen.append(1) or real(*given))
    document = documents.CheckedDocument("a.dot", Client(Setting(), Options()), lambda _: None)
    for text, checked in [(PROGRAM, 7), (PROGRAM + "ask keys : Top", 8), (PROGRAM + "ask ke", 9)]:
        document.edit(Lines(text, "utf-16"))
        await document.task
        assert len(seen) == checked
    assert as_markdown("``` <b>").value == "````text\n``` <b>\n````"


@in_shared_loop
async def test_a_file_cannot_load_rules_and_a_graph_is_left_alone(editor):
    editor.open("graph.dot", "digraph G { a -> b }")
    assert await editor.diagnostics() == []
    editor.open("a.dot", "calculus scala\n:- shell('touch made').\nask Bot <: Top")
    assert [hint.label for hint in await editor.hints()] == ["yes"]
    assert editor.client.diagnostics[editor.uri] and not Path("made").exists()
    missing = types.TextDocumentIdentifier("file:///nowhere.dot")
    params = types.HoverParams(missing, types.Position(9, 9))
    assert await editor.client.text_document_hover_async(params) is None


@pytest.mark.slow
@in_shared_loop
async def test_scala_gets_fills_and_explanations_only(editor, tmp_path):
    (tmp_path / "Pets.scala").write_text("trait Pet; class Cat extends Pet")
    (tmp_path / "Box.scala").write_text("class Box[+A]")
    editor.open("Box.scala", "\ncase class Box[A](item: A)")
    source = "def map[A, B](b: Box[A], f: A => B): Box[B] = ???\ndef up(c: Box[Cat]): Box[Pet] = c"
    editor.open("Main.scala", source)
    first, *others = await editor.actions("= ?^??")
    assert first.is_preferred and first.edit.changes[editor.uri][0].new_text == "Box(f(b.item))"
    assert not any(action.is_preferred for action in others) and await editor.hover("^map") is None
    where = types.Range(*[editor.at("] = ^c")] * 2)
    mismatch = types.Diagnostic(where, "Found:    (c : Box[Cat])\nRequired: Box[Pet]")
    *fixes, action = await editor.actions("] = ^c", [mismatch, types.Diagnostic(where, "unused")])
    assert [fix.title for fix in fixes] == ["Fix: write `Box(c.item)`"]
    assert "Pet does not extend Cat" in action.title
    params = types.ExecuteCommandParams(action.command, action.arguments)
    await editor.client.workspace_execute_command_async(params)
    assert re.search(r"invariant in A\s+\(.*Box.scala:2\)", editor.client.messages[0].message)
    assert not editor.client.diagnostics


@pytest.mark.slow
@in_shared_loop
async def test_actions_heed_the_clients_capabilities_and_the_kind_it_asks_for(plain_editor):
    editor, applied = plain_editor, asyncio.Queue()

    @editor.client.feature(types.WORKSPACE_APPLY_EDIT)
    def apply(params):
        applied.put_nowait(params.edit.changes[editor.uri][0].new_text)
        return types.ApplyWorkspaceEditResult(True)

    editor.open("Main.scala", "def same[A](a: A): A = ???\ndef none[A]: A = ???")
    (command,) = await editor.actions("A): A = ?^??")
    assert isinstance(command, types.Command)
    params = types.ExecuteCommandParams(command.command, command.arguments)
    await editor.client.workspace_execute_command_async(params)
    assert await applied.get() == "a"
    assert "no expression of its type" in (await editor.actions("]: A = ?^??"))[0].title
    where = types.Range(*[editor.at("A): A = ?^??")] * 2)
    only = types.CodeActionContext([], only=["source.organizeImports"])
    params = types.CodeActionParams(editor.named, where, only)
    assert not await editor.client.text_document_code_action_async(params)


@pytest.mark.slow
@in_shared_loop
async def test_a_workspace_that_takes_longer_to_read_than_a_search_reports_progress(hasty_editor):
    editor = hasty_editor
    for number in range(400):
        members = "".join(f"  def m{n}(x: List[Int]): Int = {n}\n" for n in range(30))
        (editor.folder / f"F{number}.scala").write_text(f"class C{number} {{\n{members}}}")
    editor.open("Main.scala", "def same[A](a: A): A = ???")
    assert (await editor.actions("= ?^??"))[0].title == "Fill (sure): a"
    (reports,) = editor.client.progress_reports.values()
    assert "of 401 files" in reports[0].message


DRIVING = """
vim.cmd("edit a.dot")
local function shown() return vim.diagnostic.get(0) end
vim.wait(100000, function() return #shown() >= 2 end)
local file = { uri = vim.uri_from_bufnr(0) }
local params = { textDocument = file, position = { line = 1, character = 0 } }
local _, hover = next(vim.lsp.buf_request_sync(0, "textDocument/hover", params, 100000))
local messages = vim.tbl_map(function(one) return one.lnum .. " " .. one.message end, shown())
vim.cmd("edit A.scala")
local mismatch = { lnum = 0, col = 24, message = "Found:    Int\\nRequired: String" }
vim.diagnostic.set(vim.api.nvim_create_namespace("metals"), 0, { mismatch })
local offered
vim.ui.select = function(items, options) offered = vim.tbl_map(options.format_item, items) end
vim.lsp.buf.code_action()
vim.wait(100000, function() return offered end)
local seen = { messages, hover.result.contents.value, offered }
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("qa!")
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="Neovim is not installed")
def test_neovim_with_the_settings_of_the_manual(tmp_path):
    settings = re.search(r"```lua\n(.*?)```", (ROOT / "docs/editor.md").read_text(), re.DOTALL)[1]
    (tmp_path / "init.lua").write_text(settings)
    (tmp_path / "drive.lua").write_text(DRIVING)
    (tmp_path / "a.dot").write_text("ask y : Top\nask Bot <: Top\ndef f: Bot = fun(x: Top) x\n")
    (tmp_path / "A.scala").write_text("def f(n: Int): String = n\n")
    homes = {f"XDG_{name}_HOME": str(tmp_path) for name in ("CONFIG", "DATA", "STATE")}
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    subprocess.run(
        ["nvim", "--headless", "-n", "-u", "init.lua", "-c", "luafile drive.lua"],
        cwd=tmp_path,
        env=os.environ | homes | {"PATH": path},
        stdin=subprocess.DEVNULL,
        timeout=250,
        check=True,
    )
    messages, hover, offered = json.loads((tmp_path / "seen.json").read_text())
    # That an Int is no String only restates the message, so no explanation is offered.
    assert offered == ["Fix: write `n.toString`"]
    assert any(message.startswith("0 ") and "`y`" in message for message in messages)
    assert "Bot <: Top" in hover or "⊥ <: ⊤" in hover


CALCULUS = """:- calculus(mine).
type(top)         --> "Top".
type(nat)         --> "Nat".
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
judgement(S <: T) --> type(S), "<:", type(T).
'Top' @ G |- S <: top. % It's 1. rule.
'Arrow' @ G |- arrow(S1, S2) <: arrow(T1, T2) :-
    G |- T1 <: S1, G |- S2 <: T2.
%? ask Top -> Nat <: Nat -> Top
"""


async def published(editor, is_wanted):
    async with asyncio.timeout(SECONDS):
        while not is_wanted(found := list(editor.client.diagnostics.get(editor.uri, ()))):
            await editor.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return [(item.range.start.line, item.severity, item.message) for item in found]


@pytest.mark.slow
@in_shared_loop
async def test_a_calculus_file_and_the_queries_that_name_it(editor):
    editor.open("other.pl", "main :- shell(1")
    assert await editor.hover("^main") is None
    editor.open("mine.pl", CALCULUS.replace("\n", "\r\n"))
    rule = await editor.hover("G |- S2 ^<: T2")
    assert "Γ ⊢ T1 <: S1    Γ ⊢ S2 <: T2\n" in rule and "-- Arrow\nΓ ⊢ S1 -> S2 <: T1 -> T2" in rule
    assert "| S -> T" in await editor.hover("type(^nat)")
    assert [(hint.position.line, hint.label) for hint in await editor.hints()] == [(8, "yes")]
    editor.change(CALCULUS.replace("<: S1,", "<: Sl,").replace("Nat -> Top", "Nut"))
    error, warning = await published(editor, bool)
    assert error[:2] == (8, 1) and "`Nut`" in error[2]
    assert warning[:2] == (7, 2) and "did you mean `S1`?" in warning[2]
    editor.change(CALCULUS.replace("<: top.", "<: tip."))
    ((line, _, message),) = await published(editor, lambda found: len(found) == 1)
    assert line == 5 and "tip" in message and "-- Arrow" in await editor.hover("'^Arrow'")

    queries = Editor(editor.client, editor.folder)
    queries.uris = editor.uris
    queries.open("a.dot", "calculus mine\nask Nat <: Nat")
    assert "mine.pl, line 6" in (await published(queries, bool))[0][2]
    editor.change(CALCULUS.replace("\n", "\r") + "'Refl' @ G |- T <: T.")
    await published(queries, lambda found: not found)
    assert [hint.label for hint in await queries.hints()] == ["yes"]
    assert "[Refl]" in await queries.hover("^ask") and len(editor.client.diagnostics) == 2


@pytest.mark.slow
@in_shared_loop
async def test_an_ott_file(editor):
    editor.open("even.ott", EVEN_OTT)
    assert "-- Even_Step" in await editor.hover("^n even")
    assert [hint.label for hint in await editor.hints()] == ["yes"]
    editor.change(EVEN_OTT.replace("S S n even", "S S m even"))
    ((line, severity, _),) = await published(editor, bool)
    assert "S S m" in editor.text.splitlines()[line] and severity == 1


@pytest.mark.slow
@in_shared_loop
async def test_the_queries_of_a_shipped_calculus(editor):
    text = "calculus fsub\nassume f: Top -> Top\ntype Id = all X <: Top . X -> X\n"
    editor.open("a.dot", text + "ask f f => ?\nask Top <: Id\nask g : Top")
    ((line, _, message),) = await published(editor, bool)
    assert line == 5 and "`g`" in message
    assert [hint.label for hint in await editor.hints()] == ["yes: Top", "no"]
    assert "[T-App]" in await editor.hover("^ask f f") and "X -> X" in await editor.hover("<: ^Id")
    assert {"f", "Id", "fun"} <= {*await editor.completions("ask ^g")}
    params = types.DefinitionParams(editor.named, editor.at("ask ^f f"))
    found = await editor.client.text_document_definition_async(params)
    assert found.range.start == editor.at("assume ^f")
    (action,) = await editor.actions("=> ^?")
    (edit,) = action.edit.changes[editor.uri]
    assert (edit.new_text, edit.range.start) == ("Top", editor.at("=> ^?"))
    params = types.SemanticTokensParams(editor.named)
    colours = await editor.client.text_document_semantic_tokens_full_async(params)
    assert list(colours.data[:5]) == [0, 0, len("calculus"), 0, 0]
    editor.change("calculus unions\nask Bot <: Top | Bot")
    assert [hint.label for hint in await editor.hints()] == ["yes"]


GIVENS = """trait Show[A]
object Show:
  given int: Show[Int] = new Show[Int] {}
  given list[A](using Show[A]): Show[List[A]] = new Show[List[A]] {}
class Page(using Show[Int])
extension [A](value: A) def shown(using Show[A]): String = ""
def show[A](value: A)(using Show[A]): String = ""
def plain(text: String): String = text
def run(numbers: List[Int]): String = plain(show(numbers))
def near(using mine: Show[Int]): String = 1.shown
def page = new Page
"""


@pytest.mark.slow
@in_shared_loop
async def test_a_call_in_scala_tells_which_givens_it_takes(editor):
    editor.open("Main.scala", GIVENS)
    told = await editor.hover("plain(^show(")
    assert "show[List[Int]](numbers)(using Show.list[Int](using Show.int))" in told
    assert re.search(r"Show\[List\[Int]] comes from Show.list \(.*:4\)\n  Show\[Int] comes", told)
    assert "Show[Int] comes from mine" in await editor.hover("1.^shown")
    assert "comes from Show.int" in await editor.hover("new ^Page")
    for silent in ("= ^plain(", "def ^show", "show(^numbers)"):
        assert await editor.hover(silent) is None
