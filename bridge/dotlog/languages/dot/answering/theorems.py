"""A whole .dot file as theorems."""

from collections.abc import Generator

from dotlog.core.input.errors import DefinitionError, DotlogError, InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot import coq
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.derivations import DotDerivation
from dotlog.languages.dot.notation.items import AskItem, DefItem
from dotlog.languages.dot.notation.parser import parse_items


def theorems(
    environment: Environment, text: Text, options: Options
) -> Generator[DotlogError | str, None, str]:
    """One for each `def` and each `yes`."""
    options = options._replace(keeps_proofs=True, written=None)
    proofs: list[tuple[str, DotDerivation]] = []
    for item in parse_items(text, environment.scope.calculus.added):
        try:
            if isinstance(item, InputError):
                raise item
            found, line, scope = [], text.place(item.at)[0], environment.scope
            if isinstance(item, AskItem):
                query = item.query
                result = environment.ask(
                    query.context, query.question, (text, text), options
                ).finish()
                derivations = [
                    result.derivation,
                    *[answer.derivation for answer in result.answers or ()],
                ]
                found = [
                    (f"line_{line}_{n}" if n else f"line_{line}", derivation)
                    for n, derivation in enumerate(derivations)
                    if derivation
                ]
                if not found:
                    yield f"{text.name}, line {line}: {result.verdict}, so no theorem"
            else:
                environment.add(item, text, options)
                if isinstance(item, DefItem):
                    found = [(f"{item.name}_typed", scope.proofs[scope.context])]
        except (InputError, DefinitionError) as error:
            yield error
            environment.stand_in(item, text)
            continue
        for title, derivation in found:
            assert isinstance(derivation, DotDerivation)
            try:
                coq.check(derivation)
                proofs.append((title, derivation))
            except InputError as error:
                yield text.error(error.message, item.at)
    return (
        coq.document([derivation for _, derivation in proofs], [title for title, _ in proofs])
        if proofs
        else ""
    )
