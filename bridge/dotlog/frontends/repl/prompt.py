"""Reads the REPL's input: from a terminal with prompt_toolkit, or else line by line."""

import os
import sys
from collections.abc import Iterator

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from dotlog.core.input.json_lines import open_lines
from dotlog.frontends.repl.dialogue import Dialogue


class _Names(Completer):
    def __init__(self, dialogue: Dialogue) -> None:
        self.dialogue = dialogue

    def get_completions(self, document: Document, _: CompleteEvent) -> Iterator[Completion]:
        for word, typed in self.dialogue.completions(document.text_before_cursor):
            yield Completion(word, -typed)


def _history() -> History:
    folder = os.path.join(
        os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state"), "dotlog"
    )
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
        open(os.path.join(folder, "history"), "ab").close()
    except OSError:
        return InMemoryHistory()
    return FileHistory(os.path.join(folder, "history"))


def _enter(dialogue: Dialogue, event: KeyPressEvent) -> None:
    if dialogue.waits_for_more(event.current_buffer.text):
        event.current_buffer.insert_text("\n")
    else:
        event.current_buffer.validate_and_handle()


def _typed(dialogue: Dialogue) -> Iterator[str]:
    keys = KeyBindings()
    keys.add("enter")(lambda event: _enter(dialogue, event))
    session: PromptSession[str] = PromptSession(
        history=_history(),
        completer=_Names(dialogue),
        complete_while_typing=False,
        key_bindings=keys,
        multiline=True,
        prompt_continuation="  ... ",
    )
    dialogue.say("Type a query, an item, or :help. An empty line ends an unfinished input.")
    while True:
        try:
            yield session.prompt(f"{dialogue.workspace.calculus}> ")
        except KeyboardInterrupt:
            continue
        except EOFError:
            return


def _piped(dialogue: Dialogue) -> Iterator[str]:
    pending = ""
    with open_lines("-") as lines:
        for line in lines:
            pending += line
            if not dialogue.waits_for_more(pending.removesuffix("\n")):
                yield pending
                pending = ""
    yield pending


def converse(dialogue: Dialogue) -> None:
    for line in _typed(dialogue) if sys.stdin.isatty() else _piped(dialogue):
        dialogue.take(line)
        if dialogue.finished:
            return
