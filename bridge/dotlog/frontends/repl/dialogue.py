"""What the REPL does with each input, apart from how it is typed."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from dotlog.frontends.saving import write_whole
from dotlog.model.results.verdicts import Answer, Answers
from dotlog.notation import items, parser
from dotlog.notation import syntax as s
from dotlog.notation.errors import DotlogError, InputError
from dotlog.notation.lexer import ITEM_KEYWORDS, KEYWORDS, tokenize
from dotlog.notation.text import Text, read_text
from dotlog.services.answering.evaluating import DEFAULT_FUEL, evaluate, look_up
from dotlog.services.answering.reports import members
from dotlog.services.answering.workspace import Workspace
from dotlog.services.rendering.text import answer_text, ending_text, notes_text, result_text
from dotlog.services.scala.source.files import Inputs, is_scala, read_scala
from dotlog.services.searching.options import ALL_ANSWERS, Options

if TYPE_CHECKING:
    from dotlog.services.scala.program import ScalaProgram

COMMANDS = {
    ":why": "explain the last result",
    ":more": "give further answers",
    ":relevant": "on or off: list the terms that use every argument",
    ":env": "list the items so far",
    ":undo": "take back the last input that changed them",
    ":load": "FILE: take in the items of a file",
    ":save": "FILE: write the items to a file",
    ":scala": "from here on, take Scala declarations and queries",
    ":eval": "TERM: check and reduce a term",
    ":lookup": "PATH: follow a path through the store",
    ":help": "show this",
    ":quit": "leave",
}
_SCALA_DECLARATION = re.compile(
    r"\s*(@|(abstract|case|class|def|enum|final|import|object|opaque|package|sealed|trait|type|val|var)\s)"
)
_COMPLETION_SECONDS = 0.5
_PATH_BEFORE = re.compile(r"((?:[\w']+\.)*)(:?[\w']*)$")


def _read_items(text: Text) -> list[items.Item | InputError]:
    """`ask` may be left out."""
    tokens = tokenize(text, items=True)
    if not tokens or tokens[0].type in ITEM_KEYWORDS.values():
        return list(parser.parse_items(text))
    return [items.AskItem(parser.parse_query(text), 0)]


def is_unfinished(line: str) -> bool:
    """Whether more lines could still make this a whole input."""
    if line.lstrip().startswith(":") or not line.rpartition("\n")[2].strip():
        return False
    try:
        last = _read_items(Text(line))[-1:]
    except InputError as error:
        last = [error]
    return any(
        isinstance(e, InputError) and re.match("the input ends|this comment", e.message)
        for e in last
    )


class Dialogue:
    def __init__(
        self, workspace: Workspace, options: Options, say: Callable[[str], None], ascii: bool
    ) -> None:
        self.workspace, self.say, self.ascii = workspace, say, ascii
        self.options = options._replace(derivation=True, relevant=True, falls_back=True)
        self.finished = False
        self.scala: ScalaProgram | None = None
        self._earlier: list[tuple[Workspace, ScalaProgram | None]] = []
        self._last: Callable[[Options], Answers] | None = None
        self._stream: Answers | None = None
        self._shown: list[Answer] = []

    def take(self, line: str) -> None:
        """Whatever goes wrong, and on Ctrl-C, the environment is as it was before the item."""
        word, _, rest = line.strip().replace("\n", " ").partition(" ")
        try:
            if self.scala and not word.startswith(":"):
                self._in_scala(self.scala, line)
            elif not word.startswith(":"):
                self._items(Text(line), _read_items(Text(line)))
            elif (
                len(matching := [name for name in COMMANDS if name.startswith(word)]) == 1
                or word == ":s"
            ):
                getattr(self, f"_{matching[0][1:]}")(rest.strip())
            else:
                self.say(f"there is no command `{word}`; try :help")
        except DotlogError as error:
            self.say(f"error: {error}")
        except KeyboardInterrupt:
            self._stream = None
            self.say("interrupted")

    def waits_for_more(self, line: str) -> bool:
        if not self.scala:
            return is_unfinished(line)
        is_open = sum(map(line.count, "([{")) > sum(map(line.count, ")]}"))
        indents = line.partition("\n")[0].rstrip().endswith(":")
        return (is_open or indents) and bool(line.rpartition("\n")[2].strip())

    def _in_scala(self, program: ScalaProgram, line: str) -> None:
        if _SCALA_DECLARATION.match(line):
            self._declare(Inputs((Text(line, "the prompt"),)))
        elif line.strip():
            self._begin(lambda options: program.ask(Text(re.sub(r"^\s*ask\s", "", line)), options))

    def _declare(self, inputs: Inputs) -> None:
        from dotlog.services.scala.program import ScalaProgram

        self._earlier.append((self.workspace, self.scala))
        self.scala = self.scala.declaring(inputs) if self.scala else ScalaProgram([inputs])

    def _scala(self, _: str) -> None:
        self._declare(Inputs())

    def _items(self, text: Text, found: list[items.Item | InputError]) -> None:
        before = self.workspace
        for item in found:
            try:
                if isinstance(item, InputError):
                    raise item
                if isinstance(item, items.AskItem):
                    self._ask(item.query, text)
                    continue
                changed = self.workspace.copy()
                changed.chosen = False
                changed.add(item, text, self.options)
            except DotlogError as error:
                self.say(f"error: {error}")
                continue
            self._earlier += [(before, None)] if self.workspace is before else []
            self.workspace = changed
            if isinstance(item, items.DefItem):
                self.say(f"{item.name}: {changed.type_of(item.name)}")

    def _ask(self, query: s.Query, text: Text) -> None:
        workspace = self.workspace

        self._begin(lambda given: workspace.ask(query.context, query.question, (text, text), given))

    def _begin(self, asked: Callable[[Options], Answers]) -> None:
        explains = self.options.why or self.scala is not None
        self._stream = asked(self.options._replace(limit=ALL_ANSWERS, why=explains))
        self._last, self._shown = asked, []
        self._more("")

    def _more(self, _: str) -> None:
        if (stream := self._stream) is None:
            self.say("there is no query with further answers")
            return
        for answer in islice(stream, self.options.limit):
            if stream.notes and not self._shown:
                self.say(notes_text(stream.notes))
            self._shown.append(answer)
            self.say(answer_text(answer, False, self.ascii))
        if stream.result is None:
            self.say("// :more gives further answers")
            return
        self._stream = None
        self.say(
            ending_text(stream.result)
            if self._shown
            else result_text(stream.result, self.options.why, self.ascii)
        )

    def _why(self, number: str) -> None:
        if self._last is None:
            self.say("there is no query to explain")
        elif not self._shown:
            self.say(
                result_text(self._last(self.options._replace(why=True)).finish(), True, self.ascii)
            )
        elif (number or "1") in map(str, range(1, len(self._shown) + 1)):
            self.say(answer_text(self._shown[int(number or "1") - 1], True, self.ascii))
        else:
            self.say(f":why takes the number of an answer, from 1 to {len(self._shown)}")

    def _relevant(self, setting: str) -> None:
        if setting not in ("on", "off", ""):
            raise InputError(":relevant takes on or off")
        relevant = setting == "on" if setting else not self.options.relevant
        self.options = self.options._replace(relevant=relevant)
        self.say(f"relevant is {'on' if relevant else 'off'}")

    def _file_text(self) -> str:
        if self.scala:
            return "\n".join([text.content.strip() for text in reversed(self.scala.sources.texts)])
        return f"calculus {self.workspace.scope.calculus.name}\n{self.workspace.program()}".strip()

    def _env(self, _: str) -> None:
        self.say(self._file_text())

    def _undo(self, _: str) -> None:
        if self._earlier:
            self.workspace, self.scala = self._earlier.pop()
        else:
            self.say("there is nothing to undo")

    def _load(self, path: str) -> None:
        if is_scala(path := _file_name(path)):
            self._declare(read_scala([path]))
            return
        if self.scala:
            raise InputError("this file does not go with Scala files", source=path)
        text = read_text(path)
        self._items(text, list(parser.parse_items(text)))

    def _save(self, path: str) -> None:
        try:
            write_whole(_file_name(path), f"{self._file_text()}\n".encode())
        except (OSError, ValueError) as error:
            raise InputError(
                f"cannot save: {getattr(error, 'strerror', error)}", source=path
            ) from None
        self.say(f"saved {path}")

    def _eval(self, term: str) -> None:
        tree = parser.parse_term(text := Text(term))
        self.say(
            evaluate(self.workspace, tree, text, self.options, DEFAULT_FUEL, False).text(
                trace=False
            )
        )

    def _lookup(self, path: str) -> None:
        tree = parser.parse_term(text := Text(path))
        self.say(look_up(self.workspace, tree, text, self.options, DEFAULT_FUEL).text(trace=True))

    def _help(self, _: str) -> None:
        self.say("Type a query, or an item: calculus, type, assume, def or ask.")
        self.say("\n".join([f"{name:10} {meaning}" for name, meaning in COMMANDS.items()]))

    def _quit(self, _: str) -> None:
        self.finished = True

    def completions(self, before: str) -> Iterator[tuple[str, int]]:
        """Each word that could end `before`, and how much of it is typed already."""
        found = _PATH_BEFORE.search(before)
        owner, start = found.groups() if found else ("", "")
        scope = self.workspace.scope
        words = [*scope, *scope.macros, *ITEM_KEYWORDS, *KEYWORDS, "Top", "Bot"]
        if start.startswith(":") and before.strip() == start:
            words = list(COMMANDS)
        else:
            start = start.lstrip(":")
        if owner:
            words = self._members(owner[:-1])
        yield from [(word, len(start)) for word in dict.fromkeys(words) if word.startswith(start)]

    def _members(self, path: str) -> list[str]:
        options = self.options._replace(timeout=_COMPLETION_SECONDS, derivation=False)
        with suppress(DotlogError):
            report = members(self.workspace, parser.parse_term(Text(path)), Text(path), options)
            names = [
                row["name"] for row in report.extra.get("members", []) if row["kind"] != "alias"
            ]
            return names + ["type"] * ("singletons" in self.workspace.scope.calculus.syntax)
        return []


def _file_name(written: str) -> str:
    if written in ("", "-"):
        raise InputError("this command needs the name of a file")
    return os.path.expanduser(written.strip("'\""))
