"""What the commands do with Scala files, and the commands fill and explain."""

from __future__ import annotations

import sys
import time
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from dotlog.frontends.cli.arguments import EXIT_STATUS
from dotlog.frontends.cli.setting import argument_text, options_from, scala_inputs
from dotlog.frontends.cli.terminal import Terminal
from dotlog.model.environments.calculi import SCALA, find_calculus
from dotlog.notation.errors import FORMAT, InputError
from dotlog.notation.text import Text, decode, read_bytes
from dotlog.services.scala.asking.queries import Piece, Query, split_query
from dotlog.services.scala.asking.skips import skips
from dotlog.services.scala.naming.places import Place, split_place
from dotlog.services.scala.program import ScalaProgram, check_calculus
from dotlog.services.searching.options import Options
from dotlog_engine.errors import OutOfBudget

if TYPE_CHECKING:
    from dotlog.services.batching.lines import Defaults
    from dotlog.services.scala.filling.holes import Filler, Filling

_LONGEST_OUTPUT = 2**28


def program_from(arguments: Namespace) -> ScalaProgram:
    check_calculus(arguments.calculus)
    contexts = [argument_text(context, "--env") for context in arguments.env]
    rules = find_calculus(SCALA, arguments.rules).extensions
    program = ScalaProgram([scala_inputs(arguments)], contexts, rules=rules)
    return program.at(*split_place(arguments.at)) if arguments.at else program


def report_skips(program: ScalaProgram, arguments: Namespace, seconds: float) -> None:
    """Says on standard error what was skipped. Of libraries, only what was reached is known."""
    with suppress(OutOfBudget):
        skipped = skips(program.read(seconds), arguments.skips)
        count = (
            f"{len(skipped):,} {'files or declarations' if skipped[1:] else 'file or declaration'}"
        )
        ending = ":\n  " + "\n  ".join(skipped) if arguments.skips else "; --skips lists them"
        if skipped:
            print(f"dotlog: skipped {count}{ending}", file=sys.stderr)


def batch_defaults(arguments: Namespace, options: Options) -> Defaults:
    from dotlog.services.batching.lines import Defaults

    program = program_from(arguments)
    report_skips(program, arguments, options.timeout)
    return Defaults(
        rules=program.calculus.extensions,
        options=options,
        scala=program.sources.layers,
        scala_contexts=program.contexts,
        scala_place=split_place(arguments.at) if arguments.at else None,
        began=time.time_ns(),
    )


def answer(arguments: Namespace, terminal: Terminal, words: Sequence[str]) -> int:
    """`words` are a whole query, or its two sides with the sign between them."""
    texts = [argument_text(word) for word in words]
    query = (
        split_query(texts[0])
        if len(texts) == 1
        else Query([], Piece(texts[0]), words[1], Piece(texts[2]))
    )
    program, options = program_from(arguments), options_from(arguments)
    try:
        if getattr(arguments, "members", False):
            report = program.members(query, options)
            terminal.say(report.export(terminal.format, False, terminal.ascii))
            return EXIT_STATUS[report.verdict]
        written = " ".join([text.content.strip() for text in texts])
        return EXIT_STATUS[terminal.answers(program.answer(query, options, written)).verdict]
    finally:
        with suppress(InputError):
            report_skips(program, arguments, 0)


def explain(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.services.scala.asking.messages import read_log
    from dotlog.services.scala.mismatches import explained, with_files

    options = options_from(arguments)._replace(why=True)
    messages, others = read_log(read_bytes(arguments.path, _LONGEST_OUTPUT))
    program, verdicts = with_files(program_from(arguments), messages), set()
    for one in explained(messages, program, options):
        verdicts.add(one.result["verdict"])
        if terminal.format == "json":
            terminal.json(one.result)
        else:
            terminal.say(one.text)
    if not verdicts:
        print("dotlog: this output has no type mismatch", file=sys.stderr)
    if others:
        errors = "errors that are" if others > 1 else "error that is"
        print(f"dotlog: passed over {others:,} {errors} no type mismatch", file=sys.stderr)
    if arguments.skips:
        report_skips(program, arguments, options.timeout)
    return EXIT_STATUS[next((one for one in ("no", "unknown") if one in verdicts), "yes")]


def fill(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.frontends.saving import check_writable, write_whole
    from dotlog.services.scala.filling.editing import filled
    from dotlog.services.scala.filling.holes import Filler

    path = arguments.path
    if arguments.in_place and path == "-":
        raise InputError("--in-place needs a file")
    if arguments.in_place:
        check_writable(path)
    data = read_bytes(path)
    text = decode(data, "standard input" if path == "-" else path)
    check_calculus(arguments.calculus)
    others = scala_inputs(arguments)
    others = others._replace(texts=tuple([t for t in others.texts if t.content != text.content]))
    limit = arguments.limit if arguments.limit_given else 1
    options = options_from(arguments)._replace(limit=limit)
    filler = Filler(text, others, options, find_calculus(SCALA, arguments.rules).extensions)
    found = []
    for filling in filler.fillings(arguments.sure):
        found.append(filling)
        _tell(filling, filler, terminal, limit > 1)
    if arguments.skips:
        report_skips(ScalaProgram(filler.sources.layers), arguments, options.timeout)
    result = filled(data, text, found)
    if arguments.in_place and result != data:
        write_whole(path, result, replacing=data)
    elif not arguments.in_place and terminal.format != "json" and limit == 1:
        sys.stdout.buffer.write(result)
    return EXIT_STATUS["yes" if all(one.answers for one in found) else "unknown"]


def _tell(filling: Filling, filler: Filler, terminal: Terminal, lists: bool) -> None:
    text = filler.text
    place, answers = _place(text, filling.offset), filling.answers
    outcome = f"this hole stays: {filling.reason}"
    if answers:
        outcome = "sure" if answers[0].sure else "guess"
        outcome += f": filled, but {filling.reason}" if filling.reason else ""
    print(f"dotlog: {place}: {outcome}", file=sys.stderr)
    if terminal.format == "json":
        line, column, _ = text.place(filling.offset)
        verdict = (
            {"verdict": "yes"} if answers else {"verdict": "unknown", "reason": filling.reason}
        )
        asked = {"format": FORMAT, "language": "scala", "line": line, "column": column}
        if answers:
            there = ScalaProgram(filler.sources.layers, place=Place(text, line, column))
            rules = [{"name": one.name, "text": one.text} for one in filler.calculus.extensions]
            asked |= there.whereabouts() | ({"extensions": rules} if rules else {})
        terminal.json(asked | verdict | {"answers": [one.to_json() for one in answers]})
    elif lists and answers:
        terminal.say(
            "\n".join([place, *[one.text.lstrip("\n") for one in answers]]).replace("\n", "\n  ")
        )


def _place(text: Text, offset: int) -> str:
    line, column, _ = text.place(offset)
    return f"{text.name}, line {line}, column {column}"
