"""What the editor is told about a Scala file: fills, fixes, explanations and givens."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from lsprotocol import types

from dotlog.core.editing.documents import Document, Offer
from dotlog.core.editing.jobs import off_thread
from dotlog.core.editing.positions import Lines, as_markdown
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.scala.errors.call_givens import call_named_by, givens_of_call
from dotlog.languages.scala.errors.findings import diagnosed, with_files
from dotlog.languages.scala.errors.logs.messages import Message, read_message
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.holes.editing import replacement
from dotlog.languages.scala.holes.filler import HOLE, Filler
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.files import Inputs, read_classpath
from dotlog.languages.scala.source.projects import merged, project_of, read_leniently
from dotlog_engine.errors import OutOfBudget

_MOST_OFFERS = 3


class ScalaDocument(Document):
    async def offers(
        self, start: int, end: int, diagnostics: Sequence[types.Diagnostic]
    ) -> list[Offer]:
        lines, path = self.lines, self.path
        first = lines.starts[lines.position(start).line]
        has_hole = HOLE in lines.content[first : lines.end_of_line(end)]
        messages = [
            found for diagnostic in diagnostics if (found := message_of(path, lines, diagnostic))
        ]
        if not has_hole and not messages:
            return []
        read, options = self._reader(), self.client.options

        def work() -> list[Offer]:
            inputs = read()
            offers = fills(path, lines, start, end, inputs, options) if has_hole else []
            return offers + explanations(messages, lines, inputs, options)

        return await off_thread(work)

    async def hover(self, offset: int) -> types.Hover | None:
        text, read, options = (
            Text(self.lines.content, self.path),
            self._reader(),
            self.client.options,
        )
        rows = await off_thread(lambda: givens_at(text, offset, read(), options), is_urgent=True)
        return types.Hover(as_markdown("\n".join(rows))) if rows else None

    def _reader(self) -> Callable[[], Inputs]:
        """It reads the project as it is now, but on another thread."""
        client = self.client
        keys = {**dict(client.setting.keys), **client.configured}
        classpath = keys.get("classpath", "")
        listed = classpath.split(os.pathsep) if isinstance(classpath, str) else map(str, classpath)
        jars = os.pathsep.join([os.path.join(client.root, entry) for entry in listed if entry])
        buffers = {
            document.path: document.lines.content
            for document in client.documents.values()
            if isinstance(document, ScalaDocument)
        }
        folders = [*client.folders, *client.setting.files]
        nulls = Inputs(explicit_nulls=bool(keys.get("explicitNulls", keys.get("explicit_nulls"))))
        return lambda: project(self.path, folders, jars, buffers).then(nulls)


def project(
    path: str, folders: Sequence[str], classpath: str, buffers: Mapping[str, str]
) -> Inputs:
    """An open buffer takes the place of its file."""
    inputs = Inputs(tuple([Text(content, name) for name, content in buffers.items()]))
    inputs = inputs.then(read_classpath(classpath))
    return merged(inputs, project_of(path) or read_leniently(folders))


def fills(
    path: str, lines: Lines, start: int, end: int, inputs: Inputs, options: Options
) -> list[Offer]:
    """For the hole in the range, or else the first on its lines."""
    text = Text(lines.content, path)
    others = inputs._replace(texts=tuple([other for other in inputs.texts if other != text]))
    filler = Filler(text, others, options._replace(limit=_MOST_OFFERS, derivation=False))
    first, last = lines.starts[lines.position(start).line], lines.end_of_line(end)
    near = [offset for offset in filler.offsets() if first <= offset < last]
    found = []
    for offset in (
        [offset for offset in near if start <= offset + len(HOLE) and offset <= end] or near
    )[:1]:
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


def givens_at(text: Text, offset: int, inputs: Inputs, options: Options) -> list[str]:
    """A hover comes unasked, so it says nothing where the time runs out or the code is not read."""
    there = ScalaProgram([inputs], place=Place(text, *text.place(offset)[:2]))
    question = there.question("", options._replace(derivation=True))
    with suppress(OutOfBudget, InputError):
        scene = Scene(question, there)
        if call := call_named_by(name := scene.code.node_at(offset)):
            return givens_of_call(scene, name, call)
    return []


def message_of(path: str, lines: Lines, diagnostic: types.Diagnostic) -> Message | None:
    def place(position: types.Position) -> tuple[int, int]:
        line, column, row = Text(lines.content).place(lines.offset(position))
        return line, len(row[: column - 1].encode("utf-16-le", "surrogatepass")) // 2 + 1

    (line, first), (end, last) = place(diagnostic.range.start), place(diagnostic.range.end)
    start = Message(path, line, first, None, None, marked=(first, last) if end == line else None)
    rows = str(diagnostic.message).splitlines() or [""]
    found = read_message(start, rows, f"[E{diagnostic.code}]")
    return found if found and (found.said or found.found and found.required) else None


def explanations(
    messages: Sequence[Message], lines: Lines, inputs: Inputs, options: Options
) -> list[Offer]:
    program, offers = with_files(ScalaProgram([inputs]), messages), list[Offer]()
    for diagnosis in diagnosed(messages, program, options._replace(why=True, limit=_MOST_OFFERS)):
        for fix in diagnosis.fixes:
            edits = [types.TextEdit(lines.range(start, end), new) for start, end, new in fix.edits]
            offers.append(Offer(f"Fix: {fix.title}", edits))
        finding = diagnosis.finding()
        rows = finding.saved["explanation"]
        cause = "; ".join(rows[1:][-2:]) if finding.verdict == "no" else rows[-1]
        if diagnosis.adds_a_cause:
            offers.append(Offer(f"Explain: {cause}", [], finding.text(True)))
    return offers
