"""Keeps the best fix of each error, if the compiler accepts it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

from dotlog.core.results.reports import Refusal, compatible
from dotlog.languages.scala.confirming.blaming import Attempt, judged
from dotlog.languages.scala.confirming.running import Scalac
from dotlog.languages.scala.errors.findings import Diagnosis
from dotlog.languages.scala.errors.logs import files
from dotlog.languages.scala.errors.logs.messages import every_error
from dotlog.languages.scala.source.files import Inputs


def confirmed_fixes(
    layers: Sequence[Inputs], log: str, diagnosed: Iterable[Diagnosis]
) -> Iterator[Diagnosis]:
    """Raises InputError if there is no compiler, before any error is looked into."""
    project = reduce(Inputs.then, layers)
    scalac, diagnoses = Scalac(project), list(diagnosed)
    attempts = {
        number: Attempt(diagnosis.fixes[0], diagnosis.place.offset())
        for number, diagnosis in enumerate(diagnoses)
        if diagnosis.fixes and diagnosis.place
    }
    patch = compatible([attempt.fix for attempt in attempts.values()])
    applied = [attempt for attempt in attempts.values() if attempt.fix in patch]
    fixed = {diagnoses[number].message[:3] for number in attempts if attempts[number] in applied}
    unfixed = {
        (text, error.line)
        for error in every_error(log)
        if error[:3] not in fixed
        for text in files.among(error.file, project.texts)
    }
    refused, confirmation = judged(scalac, project.texts, applied, unfixed)
    for number, diagnosis in enumerate(diagnoses):
        if (attempt := attempts.get(number)) is None:
            yield diagnosis
        elif attempt in applied and attempt not in refused:
            yield diagnosis._replace(fixes=[attempt.fix._replace(confirmation=confirmation)])
        else:
            reason = refused.get(attempt, "it edits the same code as an earlier fix")
            yield diagnosis._replace(fixes=(), refused=[Refusal(attempt.fix.title, reason)])
