"""What the commands do with Scala files, and the command fill."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Sequence

from dotlog.frontends.cli.arguments import EXIT_STATUS
from dotlog.frontends.cli.setting import argument_text, options_from, scala_texts
from dotlog.frontends.cli.terminal import Terminal
from dotlog.frontends.saving import write_whole
from dotlog.notation.errors import FORMAT, InputError
from dotlog.notation.text import Text, decode, opened
from dotlog.services.scala.queries import Piece, Query, split_query
from dotlog.services.scala.questions import ScalaProgram
from dotlog.services.scala.skips import skips


def program_from(arguments: Namespace) -> ScalaProgram:
    """This also says on standard error what was skipped."""
    contexts = [argument_text(context, "--env") for context in arguments.env]
    program = ScalaProgram(scala_texts(arguments), contexts)
    _report(skips(program.sources), arguments.skips)
    return program


def _report(skipped: Sequence[str], in_full: bool) -> None:
    if skipped:
        count = f"{len(skipped):,} declaration{'s or parents' if skipped[1:] else ' or parent'}"
        ending = ":\n  " + "\n  ".join(skipped) if in_full else "; --skips lists them"
        print(f"dotlog: skipped {count} beyond the encoding{ending}", file=sys.stderr)


def answer(arguments: Namespace, terminal: Terminal, words: Sequence[str]) -> int:
    """`words` are a whole query, or its two sides with the sign between them."""
    texts = [argument_text(word) for word in words]
    query = (
        split_query(texts[0])
        if len(texts) == 1
        else Query([], Piece(texts[0]), words[1], Piece(texts[2]))
    )
    program, options = program_from(arguments), options_from(arguments)
    if getattr(arguments, "members", False):
        report = program.members(query, options)
        terminal.say(report.export(terminal.format, False, terminal.ascii))
        return EXIT_STATUS[report.verdict]
    written = " ".join([text.content.strip() for text in texts])
    return EXIT_STATUS[terminal.answers(program.answer(query, options, written)).verdict]


def fill(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.services.scala.filling import filled, fillings

    path, lists = arguments.path, arguments.limit_given
    if arguments.in_place and path == "-":
        raise InputError("--in-place needs a file")
    with opened(path) as file:
        data = file.read()
    text = decode(data, "standard input" if path == "-" else path)
    others = [one for one in scala_texts(arguments) if one.content != text.content]
    if arguments.skips:
        _report(skips(ScalaProgram([text, *others]).sources), True)
    options = options_from(arguments)._replace(limit=arguments.limit if lists else 1)
    found = []
    for filling in fillings(text, others, options):
        found.append(filling)
        place = _place(text, filling.offset)
        if filling.reason:
            outcome = "filled, but" if filling.answers else "this hole stays:"
            print(f"dotlog: {place}: {outcome} {filling.reason}", file=sys.stderr)
        if terminal.format == "json":
            line, column, _ = text.place(filling.offset)
            verdict = (
                {"verdict": "yes"}
                if filling.answers
                else {"verdict": "unknown", "reason": filling.reason}
            )
            asked = {"format": FORMAT, "language": "scala", "line": line, "column": column}
            terminal.json(asked | verdict | {"answers": [one.to_json() for one in filling.answers]})
        elif options.limit > 1 and filling.answers:
            terminal.say("\n  ".join([place, *[one.text for one in filling.answers]]))
    result = filled(data, text, found)
    if arguments.in_place and result != data:
        write_whole(path, result)
    elif not arguments.in_place and terminal.format != "json" and options.limit == 1:
        sys.stdout.buffer.write(result)
    return EXIT_STATUS["yes" if all(one.answers for one in found) else "unknown"]


def _place(text: Text, offset: int) -> str:
    line, column, _ = text.place(offset)
    return f"{text.name}, line {line}, column {column}"
