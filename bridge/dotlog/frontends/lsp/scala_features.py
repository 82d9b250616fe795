"""What the editor is told about a Scala file: fills, and explanations. The rest is for Metals."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence

from lsprotocol import types

from dotlog.frontends.lsp.actions import Offer
from dotlog.frontends.lsp.positions import Lines
from dotlog.notation.errors import InputError
from dotlog.notation.text import Text
from dotlog.services.scala.asking.messages import Message, sides
from dotlog.services.scala.filling.editing import replacement
from dotlog.services.scala.filling.holes import HOLE, Filler
from dotlog.services.scala.mismatches import explained, with_files
from dotlog.services.scala.program import ScalaProgram
from dotlog.services.scala.source.files import Inputs, read_classpath, read_scala
from dotlog.services.searching.options import Options

_MOST_FILLS = 3


def project(folders: Sequence[str], classpath: str, buffers: Mapping[str, str]) -> Inputs:
    """An open buffer takes the place of its file."""
    inputs = Inputs(tuple([Text(content, path) for path, content in buffers.items()]))
    opened = {os.path.realpath(path) for path in buffers}
    for folder in folders:
        try:
            found = read_scala([folder])
        except InputError:
            continue
        texts = [one for one in found.texts if os.path.realpath(one.name or "") not in opened]
        opened |= {os.path.realpath(one.name or "") for one in texts}
        inputs = inputs.then(found._replace(texts=tuple(texts)))
    return inputs.then(read_classpath(classpath))


def fills(
    path: str, lines: Lines, start: int, end: int, inputs: Inputs, options: Options
) -> list[Offer]:
    """For the hole in the range, or else the first on its lines."""
    text = Text(lines.content, path)
    others = inputs._replace(texts=tuple([one for one in inputs.texts if one != text]))
    filler = Filler(text, others, options._replace(limit=_MOST_FILLS, derivation=False))
    first, last = lines.starts[lines.position(start).line], lines.end_of_line(end)
    near = [one for one in filler.offsets() if first <= one < last]
    found = []
    for offset in ([one for one in near if start <= one + len(HOLE) and one <= end] or near)[:1]:
        filling = filler.filling(offset)
        if not filling.answers:
            found.append(
                Offer(f"No fill: {filling.reason}", [], f"This hole stays: {filling.reason}")
            )
        for answer in filling.answers:
            at, written = replacement(lines.content, filling, answer.text)
            title = f"Fill ({'sure' if answer.sure else 'guess'}): {' '.join(answer.text.split())}"
            edit = types.TextEdit(lines.range(at, offset + len(HOLE)), written)
            found.append(Offer(title, [edit], is_sure=bool(answer.sure)))
    return found


def mismatch(path: str, lines: Lines, diagnostic: types.Diagnostic) -> Message | None:
    found, required, where = sides(str(diagnostic.message).splitlines())
    line, column, row = Text(lines.content).place(lines.offset(diagnostic.range.start))
    units = len(row[: column - 1].encode("utf-16-le", "surrogatepass")) // 2
    return Message(path, line, units + 1, found, required, where) if found and required else None


def explanations(messages: Sequence[Message], inputs: Inputs, options: Options) -> list[Offer]:
    program, offers = with_files(ScalaProgram([inputs]), messages), []
    for one in explained(messages, program, options._replace(why=True)):
        lines = one.result["explanation"]
        cause = "; ".join(lines[1:][-2:]) if one.result["verdict"] == "no" else lines[-1]
        offers.append(Offer(f"Explain: {cause}", [], one.text))
    return offers
