"""The door to Scala."""

from __future__ import annotations

import copy
import os
import re
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.items import ASK_HINT, has_open_bracket
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Fill, Finding, Report, Verification
from dotlog.core.results.verdicts import Answers, Result
from dotlog.core.running.catalogue import plain_name
from dotlog.core.running.options import Options
from dotlog.core.workspace import Asked, Event, Given, Setting, Workspace, text_of
from dotlog.languages.scala.asking.notation import HEADING
from dotlog.languages.scala.asking.queries import Piece, SplitQuery, split_query
from dotlog.languages.scala.asking.skips import skips
from dotlog.languages.scala.calculus import SCALA, strategy
from dotlog.languages.scala.naming.places import Place, split_place
from dotlog.languages.scala.program import ScalaProgram, inline
from dotlog.languages.scala.source.files import Inputs, is_scala, read_classpath, read_scala
from dotlog.languages.scala.source.projects import merged, project_of
from dotlog.languages.scala.source.tokens import masked
from dotlog_engine.errors import OutOfBudget

if TYPE_CHECKING:
    from dotlog.core.rendering.rules import Shown

_ASK = re.compile(r"(?m)^[ \t]*ask[ \t]+(?![=(:.])(\S.*)")
_GIVEN_QUERY = re.compile(r"\s*given\s(?!.*(\s=\s|\swith\b|:\s*$)).*", re.DOTALL)
_DECLARATION = re.compile(
    r"\s*(@|(abstract|case|class|def|enum|final|given|import|object|opaque|package|sealed|trait"
    r"|type|val|var)\s)"
)
_BARE_QUESTION = re.compile(r"(?m)^(?![\s)\]}]|ask\s).+")
_MODIFIER = re.compile(
    r"(extension|export|implicit|infix|inline|lazy|open|private|protected|transparent)\b"
)


def _is_a_question(line: str) -> bool:
    """For a line that is not indented."""
    if _GIVEN_QUERY.fullmatch(line):
        return not has_open_bracket(line) and not line.rstrip().endswith("=")
    while (shorter := re.sub(r"\([^()]*\)|\[[^][]*\]|\{[^{}]*\}", "", line)) != line:
        line = shorter
    is_declared = _DECLARATION.match(line) or _MODIFIER.match(line) or has_open_bracket(line)
    return not is_declared and bool(re.search(r"<:|=:=|\|-|:\s+\S", line))


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [] if given is None else [given]


def _files(paths: Sequence[str]) -> Inputs:
    if others := [path for path in paths if not is_scala(path)]:
        raise InputError("this file does not go with Scala files", source=others[0])
    return read_scala(paths)


def _layers(files: Sequence[str], keys: Mapping[str, Any]) -> list[Inputs]:
    """An earlier one hides a later one."""
    layers = [_files(files)._replace(explicit_nulls=bool(keys.get("explicit_nulls")))]
    for entry in _listed(keys.get("scala")):
        if isinstance(entry, os.PathLike) or (str(entry).endswith(".jar") and "\n" not in entry):
            layers[-1] = layers[-1].then(read_scala([os.fspath(entry)]))
        else:
            layers += [
                inline(text_of(Text(entry) if isinstance(entry, str) else entry).content),
                Inputs(),
            ]
    for entry in _listed(keys.get("classpath")):
        if not isinstance(entry, str | os.PathLike):
            raise InputError("`classpath` is a list of paths, or their text")
        layers[-1] = layers[-1].then(read_classpath(os.fspath(entry)))
    return [*layers, *keys.get("layers", ())]


def _with_project(given: Inputs, files: Sequence[str], keys: Mapping[str, Any]) -> Inputs:
    """That of the first file that is named, or else of the current folder."""
    place = split_place(str(keys["at"]))[0] if "at" in keys else ""
    named = [name for name in (place, keys.get("fill"), *files) if isinstance(name, str)]
    sources = [name for name in named if os.path.exists(name) and not name.endswith(".jar")]
    return merged(given, project_of(sources[0] if sources else os.curdir) or Inputs())


class ScalaWorkspace(Workspace):
    calculus = SCALA

    def __init__(self, setting: Setting, options: Options) -> None:
        super().__init__(setting, options)
        # The second release encoded Scala in pdot, and programs still say so.
        if plain_name(setting.calculus or SCALA) not in (SCALA, "pdot"):
            raise InputError(f"Scala goes by the calculus {SCALA}, not {setting.calculus}")
        keys = dict(setting.keys)
        self._table: str = keys.get("program", "")
        if self._table and not self._table.lstrip().startswith(HEADING):
            raise InputError("a line in Scala takes no `program`")
        layers, contexts = _layers(setting.files, keys), keys.get("contexts", ())
        if not {"scala", "layers", "program"} & {*keys}:
            layers[0] = _with_project(layers[0], setting.files, keys)
        self.program = ScalaProgram(layers, contexts, keys.get("place"), setting.rules)
        if "at" in keys:
            self.program = self.program.at(*split_place(str(keys["at"])))

    def _with(self, program: ScalaProgram) -> ScalaWorkspace:
        other = copy.copy(self)
        other.program = program
        return other

    def packed(self) -> Setting:
        program = self.program
        keys = {
            "layers": program.sources.layers,
            "contexts": program.contexts,
            "place": program.place,
        }
        return self.setting._replace(files=(), keys=tuple(keys.items()))

    def declare(self, text: Text, options: Options) -> Workspace:
        return self._with(self.program.declaring(inline(text.content)))

    def include(self, path: str, options: Options) -> Iterator[Event]:
        yield self._with(self.program.declaring(_files([path])))

    def assume(self, context: Given, options: Options, declared: Given = None) -> Workspace:
        text = text_of(context)
        text = text if declared is None else Text(f"{text.content}: {text_of(declared).content}")
        return self._with(self.program.assuming(text, options))

    def at(self, place: str) -> Workspace:
        return self._with(self.program.at(*split_place(place)))

    def ask(self, query: Given, options: Options) -> Answers:
        text = text_of(query)
        return self.program.answer(split_query(text), options, text.content.strip())

    def ask_sides(self, left: Given, sign: str, right: Given, options: Options) -> Answers:
        first, second = text_of(left), text_of(right)
        written = f"{first.content.strip()} {sign} {second.content.strip()}"
        return self.program.answer(
            SplitQuery([], Piece(first), sign, Piece(second)), options, written
        )

    def given(self, goal: Given, options: Options) -> Answers:
        piece = Piece(text := text_of(goal))
        query = SplitQuery([], piece, "given", piece)
        return self.program.answer(query, options, f"given {text.content.strip()}")

    def ask_line(self, fields: Mapping[str, Any], options: Options) -> Answers:
        if self._table:
            from dotlog.languages.scala.asking.tables import ask_table

            return ask_table(self._table, fields["ask"], self.program.calculus, options)
        if not isinstance(context := fields.get("context", ""), str):
            raise InputError("a line needs `context` as a string")
        if type(place := fields.get("at", "")) not in (str, int):
            raise InputError("a line needs `at` as a string")
        within = self.at(str(place)) if "at" in fields else self
        within = within.assume(Text(context, "context"), options) if context else within
        return within.ask(Text(fields["ask"]), options)

    def run(self, text: Text, options: Options, at_prompt: bool = False) -> Iterator[Event]:
        """A line that begins with `ask` is a query, and each `???` is filled."""
        content = declarations = text.content
        if at_prompt:
            if _DECLARATION.match(content) and not _GIVEN_QUERY.fullmatch(content):
                yield self._with(self.program.declaring(Inputs((Text(content, "the prompt"),))))
            elif content.strip():
                yield Asked(content, partial(self.ask, Text(re.sub(r"^\s*ask\s", "", content))))
            return
        asks = list(_ASK.finditer(code := masked(content)))
        bare = [line for line in _BARE_QUESTION.finditer(code) if _is_a_question(line[0])]
        yield from [text.error(f"this is no declaration; {ASK_HINT}", row.start()) for row in bare]
        for line in [*asks, *bare]:
            declarations = declarations[: line.start()].ljust(line.end()) + content[line.end() :]
        source = Text(declarations, text.name or "the editor")
        within = self._with(self.program.declaring(Inputs((source,))))
        for declaration in within.program.read(options).sources.files[source].descendants():
            if declaration.kind == "skip":
                yield source.error("a syntax error, so this declaration is skipped", declaration.at)
        for line in asks:
            # The query keeps its place, so that an error points into the whole text.
            written = content[line.start(1) : line.start(1) + len(line[1].rstrip())]
            query = Text(re.sub(r"[^\n]", " ", content[: line.start(1)]) + written)
            yield Asked(written, partial(within.ask, query))
        listing = options._replace(limit=strategy("programs")["fills_of_a_hole"])
        for hole in self.fill(source.content.encode(), source, listing, False):
            yield Asked(f"??? in line {source.place(hole.offset)[0]}", partial(_as_answers, hole))

    def is_unfinished(self, entered: str) -> bool:
        return super().is_unfinished(entered) or entered.partition("\n")[0].rstrip().endswith(":")

    def text(self) -> str:
        return "\n".join([text.content.strip() for text in reversed(self.program.sources.texts)])

    def remarks(self, in_full: bool, options: Options) -> list[str]:
        with suppress(OutOfBudget, DotlogError):
            return skips(self.program.read(options), in_full)
        return []

    def report(self, kind: str, query: Text, options: Options) -> Report:
        if kind != "members":
            return super().report(kind, query, options)
        return self.program.members(split_query(query), options)

    def verify(self, saved: Mapping[str, Any], engine: str) -> Verification:
        from dotlog.languages.scala.verifying import ScalaCheck

        return Verification("accepted", ScalaCheck(saved, self.program.calculus, engine).message())

    def rules(self, part: str = "paper") -> dict[str, Shown]:
        from dotlog.core.rendering.rules import shown_rules
        from dotlog.languages.scala.asking.rule_forms import NOTATION

        if part not in ("paper", "general"):
            return {} if part == "reduction" else super().rules(part)
        return shown_rules(self.program.calculus.sources("expressions"), NOTATION)

    def translate(self, paths: Sequence[str], source: str | None) -> str:
        from dotlog.languages.scala.in_pdot import translate_scala

        return translate_scala(read_scala(paths))

    def fill(
        self, data: bytes, text: Text, options: Options, only_sure: bool, confirm: bool = False
    ) -> Generator[Fill, None, bytes]:
        from dotlog.languages.scala.holes.editing import filled
        from dotlog.languages.scala.holes.filler import Filler

        others = Inputs()
        for layer in self.program.sources.layers:
            siblings = [other for other in layer.texts if other.content != text.content]
            others = others.then(layer._replace(texts=tuple(siblings)))
        filler, found = Filler(text, others, options, self.setting.rules), []

        def described(offset: int) -> dict[str, Any]:
            line, column, _ = text.place(offset)
            there = ScalaProgram(filler.sources.layers, place=Place(text, line, column))
            keys = {"language": SCALA, "line": line, "column": column}
            return keys | filler.calculus.described() | there.whereabouts()

        fillings = filler.fillings(only_sure)
        if confirm:
            from dotlog.languages.scala.confirming.fills import confirmed_fills

            judged = confirmed_fills(text, others, fillings)
        else:
            judged = ((filling, None, None) for filling in fillings)
        for filling, refused, confirmation in judged:
            found.append(filling)
            at = filling.offset
            yield Fill(
                at,
                filling.answers,
                filling.reason,
                partial(described, at),
                filling.tested,
                refused,
                confirmation,
            )
        return filled(data, text, found)

    def explain(
        self, log: bytes, options: Options, confirm: bool = False
    ) -> Generator[Finding, None, int]:
        from dotlog.languages.scala.errors.findings import diagnosed, with_files
        from dotlog.languages.scala.errors.logs.messages import decoded_log, read_log

        messages, others = read_log(output := decoded_log(log))
        program = with_files(self.program, messages)
        diagnoses, unexplained = diagnosed(messages, program, options), len(messages)
        if confirm:
            from dotlog.languages.scala.confirming.fixes import confirmed_fixes

            diagnoses = confirmed_fixes(program.sources.layers, output, diagnoses)
        for diagnosis in diagnoses:
            unexplained -= 1
            yield diagnosis.finding()
        return others + unexplained


def _as_answers(hole: Fill, _: Options) -> Answers:
    """A fill is no `yes` while one of its examples is not known to pass."""
    rows, reason = hole.tested.rows() if hole.tested else [], hole.reason
    if not hole.answers:
        return Answers.of(Result("unknown", dict, reason=reason, notes=tuple(rows)))
    is_tested = not hole.tested or hole.tested.passed == hole.tested.total
    if not is_tested:
        reason = "it may break an example that could not be evaluated"
    elif not hole.answers[0].sure:
        reason = "it is a guess, since its type allows other answers"
    verdict, notes = "yes" if is_tested else "unknown", (hole.outcome(), *rows)
    answers = tuple(hole.answers)
    return Answers.of(
        Result(verdict, dict, reason=reason, answers=answers, complete=not reason, notes=notes)
    )
