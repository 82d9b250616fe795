"""What the REPL does with each input, apart from how it is typed."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from dotlog import languages
from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.text import Text
from dotlog.core.rendering.text import answer_text, ending_text, notes_text, result_text
from dotlog.core.results.verdicts import Answer, Answers
from dotlog.core.running.options import ALL_ANSWERS, DEFAULT_FUEL, Options
from dotlog.core.workspace import Asked, Event, Setting, Workspace
from dotlog.frontends.saving import write_whole

COMMANDS = {
    ":why": "explain the last result",
    ":more": "give further answers",
    ":relevant": "on or off: list the terms that use every argument",
    ":env": "list the items so far",
    ":undo": "take back the last input that changed them",
    ":load": "FILE: take in the items of a file",
    ":save": "FILE: write the items to a file",
    **{
        f":{language.name}": f"from here on, take {language.name.title()} declarations and queries"
        for language in languages.LANGUAGES[1:]
        if language.name in language.calculi
    },
    ":eval": "TERM: check and reduce a term",
    ":lookup": "PATH: follow a path through the store",
    ":help": "show this",
    ":quit": "leave",
}
_COMPLETION_SECONDS = 0.5
_PATH_BEFORE = re.compile(r"((?:[\w']+\.)*)(:?[\w']*)$")


class Dialogue:
    def __init__(
        self, workspace: Workspace, options: Options, say: Callable[[str], None], ascii: bool
    ) -> None:
        self.workspace, self.say, self.ascii = workspace, say, ascii
        self.options = options._replace(derivation=True, relevant=True, falls_back=True, cause=True)
        self.finished = False
        self._earlier: list[Workspace] = []
        self._last: Callable[[Options], Answers] | None = None
        self._stream: Answers | None = None
        self._shown: list[Answer] = []

    def take(self, line: str) -> None:
        """Whatever goes wrong, and on Ctrl-C, the environment is as it was before the item."""
        word, _, rest = line.strip().replace("\n", " ").partition(" ")
        try:
            matching = [name[1:] for name in COMMANDS if name.startswith(word)]
            if not word.startswith(":"):
                self._follow(self.workspace.run(Text(line), self.options, at_prompt=True))
            elif len(matching) != 1 and word != ":s":
                self.say(f"there is no command `{word}`; try :help")
            elif command := getattr(self, f"_{matching[0]}", None):
                command(rest.strip())
            else:
                self._follow(iter([self._in_language(matching[0])]))
        except DotlogError as error:
            self.say(f"error: {error}")
        except KeyboardInterrupt:
            self._stream = None
            self.say("interrupted")

    def waits_for_more(self, line: str) -> bool:
        is_item = not line.lstrip().startswith(":") and bool(line.rpartition("\n")[2].strip())
        return is_item and self.workspace.is_unfinished(line)

    def _in_language(self, name: str) -> Workspace:
        if self.workspace.setting.language == name:
            return self.workspace
        return languages.open_workspace(Setting(language=name), self.options)

    def _follow(self, events: Iterator[Event]) -> None:
        before = self.workspace
        for event in events:
            try:
                if isinstance(event, DotlogError):
                    raise event
                if isinstance(event, Asked):
                    self._begin(event.answers)
                elif isinstance(event, Workspace):
                    self._earlier += [before] if self.workspace is before else []
                    self.workspace = event
                else:
                    self.say(event)
            except DotlogError as error:
                self.say(f"error: {error}")

    def _begin(self, asked: Callable[[Options], Answers]) -> None:
        self._stream = asked(self.options._replace(limit=ALL_ANSWERS))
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

    def _env(self, _: str) -> None:
        self.say(self.workspace.text())

    def _undo(self, _: str) -> None:
        if self._earlier:
            self.workspace = self._earlier.pop()
        else:
            self.say("there is nothing to undo")

    def _load(self, path: str) -> None:
        language = languages.of_file(path := _file_name(path))
        workspace = (
            self.workspace
            if language is languages.LANGUAGES[0]
            else self._in_language(language.name)
        )
        self._follow(workspace.include(path, self.options))

    def _save(self, path: str) -> None:
        try:
            write_whole(_file_name(path), f"{self.workspace.text()}\n".encode())
        except (OSError, ValueError) as error:
            raise InputError(
                f"cannot save: {getattr(error, 'strerror', error)}", source=path
            ) from None
        self.say(f"saved {path}")

    def _eval(self, term: str) -> None:
        self.say(str(self.workspace.evaluate(Text(term), self.options, DEFAULT_FUEL, False)))

    def _lookup(self, path: str) -> None:
        self.say(self.workspace.look_up(Text(path), self.options, DEFAULT_FUEL).text(trace=True))

    def _help(self, _: str) -> None:
        self.say("Type a query, or an item: calculus, type, assume, def or ask.")
        self.say("\n".join([f"{name:10} {meaning}" for name, meaning in COMMANDS.items()]))

    def _quit(self, _: str) -> None:
        self.finished = True

    def completions(self, before: str) -> Iterator[tuple[str, int]]:
        """Each word that could end `before`, and how much of it is typed already."""
        found = _PATH_BEFORE.search(before)
        owner, start = found.groups() if found else ("", "")
        options = self.options._replace(timeout=_COMPLETION_SECONDS, derivation=False)
        words: Sequence[str] = list(COMMANDS)
        if not start.startswith(":") or before.strip() != start:
            start, words = start.lstrip(":"), []
            with suppress(DotlogError):
                words = self.workspace.completions(owner[:-1], options)
        yield from [(word, len(start)) for word in dict.fromkeys(words) if word.startswith(start)]


def _file_name(written: str) -> str:
    if written in ("", "-"):
        raise InputError("this command needs the name of a file")
    return os.path.expanduser(written.strip("'\""))
