"""Keeps the best fill of each hole, if the compiler accepts it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dotlog.core.input.text import Text
from dotlog.core.results.reports import Confirmation, Edit, Fix, Refusal
from dotlog.languages.scala.confirming.blaming import Attempt, judged
from dotlog.languages.scala.confirming.running import Scalac
from dotlog.languages.scala.holes.editing import replacement
from dotlog.languages.scala.holes.filler import HOLE, Filling
from dotlog.languages.scala.source.files import Inputs


def confirmed_fills(
    text: Text, others: Inputs, found: Iterable[Filling]
) -> Iterator[tuple[Filling, Refusal | None, Confirmation | None]]:
    """Raises InputError if there is no compiler, before any hole is looked into."""
    scalac, fillings, attempts = Scalac(others), list(found), {}
    for filling in [filling for filling in fillings if filling.answers]:
        start, written = replacement(text.content, filling, filling.answers[0].text)
        edit = Edit(start, filling.offset + len(HOLE), written)
        attempts[filling.offset] = Attempt(Fix(written, text, (edit,)), filling.offset)
    refused, confirmation = judged(scalac, [text, *others.texts], list(attempts.values()))
    for filling in fillings:
        if (attempt := attempts.get(filling.offset)) and attempt in refused:
            refusal = Refusal(" ".join(filling.answers[0].text.split()), refused[attempt])
            reason = f"`{refusal.text}` was dropped; {refusal.reason}"
            yield filling._replace(answers=[], reason=reason, tested=None), refusal, None
        else:
            yield (
                filling._replace(answers=filling.answers[:1]),
                None,
                confirmation if attempt else None,
            )
