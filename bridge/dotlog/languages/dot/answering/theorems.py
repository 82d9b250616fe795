"""A whole .dot file as theorems."""

from collections.abc import Generator

from dotlog.core.input.errors import DefinitionError, DotlogError, InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot import coq
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.derivations import DotCountermodel, DotDerivation
from dotlog.languages.dot.notation.items import AskItem, DefItem
from dotlog.languages.dot.notation.parser import parse_items


def theorems(
    environment: Environment, text: Text, options: Options
) -> Generator[DotlogError | str, None, str]:
    """One for each `def`, each `yes`, and each `no` that has a countermodel."""
    options = options._replace(keeps_proofs=True, written=None, needs_countermodel=True)
    proofs: list[tuple[str, DotDerivation]] = []
    models: list[tuple[str, DotCountermodel]] = []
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
                if isinstance(model := result.countermodel, DotCountermodel):
                    try:
                        model.to_coq()
                        models.append((f"line_{line}", model))
                    except InputError as error:
                        yield f"{text.name}, line {line}: no, but no theorem: {error.message}"
                elif not found:
                    lack = "no, without a countermodel" if result.verdict == "no" else "unknown"
                    yield f"{text.name}, line {line}: {lack}, so no theorem"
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
    derived, titles = [derivation for _, derivation in proofs], [title for title, _ in proofs]
    return coq.document(derived, titles, models) if proofs or models else ""
