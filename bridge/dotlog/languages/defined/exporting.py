"""The questions of a whole file, and the premises of counterexamples, as theorems."""

from __future__ import annotations

from collections.abc import Generator, Iterable

from dotlog.core.defining.definition import Definition
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.results.reports import Finding
from dotlog.core.running.options import Options
from dotlog.core.workspace import Asked, Event
from dotlog.languages.defined import coq
from dotlog.languages.defined.derivations import DefinedDerivation


def theorems(
    definition: Definition, events: Iterable[Event], options: Options
) -> Generator[DotlogError | str, None, str]:
    """One for each `yes`, or for each of its answers."""
    document, asked, proved = coq.document(definition), 0, 0
    for event in events:
        if isinstance(event, DotlogError):
            yield event
        elif isinstance(event, Asked):
            asked += 1
            try:
                result = event.answers(options._replace(derivation=True, written=None)).finish()
                found = [result.derivation, *[answer.derivation for answer in result.answers or ()]]
                for number, derivation in enumerate(found):
                    if isinstance(derivation, DefinedDerivation):
                        title = f"ask_{asked}_{number}" if number else f"ask_{asked}"
                        document.add(derivation.claim(title))
                        proved += 1
                if not any(found):
                    yield f"{event.text}: {result.verdict}, so no theorem"
            except InputError as error:
                yield error
    return document.text() if proved else ""


def premise_theorems(definition: Definition, refuted: Iterable[Finding], options: Options) -> str:
    """A variable has one name in all the premises of a counterexample."""
    claims = []
    for finding in refuted:
        instance, printer = finding.instance, Printer(definition.grammar)
        printer.declare(instance.context, *[step.args[1] for step in instance.steps])
        for number, step in enumerate(instance.steps, 1):
            printer.query(*step.args[1:3])
            title = f"{finding.saved['name']} premise {number}"
            claims.append(coq.Claim(title, step, dict(printer.names), options.timeout))
    return coq.theorems(definition, claims) if claims else ""
