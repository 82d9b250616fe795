"""Looks for a term that loses a type in one step.

The store holds a few random values at their own types, so the context is inert, as the theorem of
preservation asks. A term and a type are then put together from the paths that it offers.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from random import Random
from typing import NamedTuple

from dotlog.core.defining.testing.campaigns import FOREVER
from dotlog.core.input.errors import DefinitionError, InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.answering.evaluating import evaluate
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.fuzzing.generation import Grower, declarations
from dotlog.languages.dot.fuzzing.shrinking import shrunk
from dotlog.languages.dot.fuzzing.trials import Attempt
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.items import DefItem
from dotlog.languages.dot.notation.parser import parse_term, parse_type
from dotlog.languages.dot.notation.printer import show
from dotlog.languages.dot.searching.strategy import strategy

_LIMITS = strategy("fuzzing")


class Loss(NamedTuple):
    """With the `values` in the store, `term` has the type, and `after` does not."""

    values: dict[str, str]
    term: str
    type: str
    rule: str
    after: str

    def program(self) -> str:
        return "\n".join([f"def {name} = {value}" for name, value in self.values.items()])


def tests_preservation(calculus: Calculus) -> bool:
    """The evaluation of pidot has no single steps, and with more typing rules `no` is rare."""
    return "records" not in calculus.syntax and not calculus.gains_rules


def _paths(known: list[tuple[s.Term, s.Type]]) -> list[tuple[s.Term, s.Node]]:
    found: list[tuple[s.Term, s.Node]] = list(known)
    for path, declared in found:
        fields = [
            declaration
            for declaration in declarations(declared)
            if isinstance(declaration, s.Field)
        ]
        found += [(s.Get(path, field.label), field.type) for field in fields]
    return found


def _terms(grower: Grower, tags: list[tuple[s.Term, s.Type]]) -> Iterator[s.Term]:
    random, paths = grower.random, [path for path, _ in _paths(grower.known)]
    for _ in range(_LIMITS["terms"]):
        first, second = random.choice(paths), random.choice(paths)
        if tags and random.random() < 0.7:
            tagged, tag = random.choice(tags)
            yield s.Case(tagged, "y", tag, random.choice([s.Var("y"), s.Var("y"), first]), second)
        else:
            yield random.choice([first, s.App(first, second), s.Let("y", None, first, s.Var("y"))])


def _types(grower: Grower) -> list[s.Node]:
    paths = _paths(grower.known)
    found = [
        candidate for _, declared in paths for candidate in [declared, *declarations(declared)]
    ]
    if grower.has("singletons"):
        found += [s.Singleton(path) for path, _ in paths]
    return grower.random.sample(found, min(len(found), _LIMITS["types"]))


def _options(engine: str) -> Options:
    return Options(FOREVER, _LIMITS["steps_of_a_typing"], engine=engine)


def lost_type(calculus: Calculus, random: Random, engine: str) -> Attempt[Loss]:
    grower, options, values = Grower(calculus, random, engine), _options(engine), dict[str, str]()
    environment = Environment(calculus.name, calculus.extensions)
    tags: list[tuple[s.Term, s.Type]] = []
    for _ in range(_LIMITS["proposals"]):
        with suppress(InputError, DefinitionError):
            name, value = f"x{len(grower.known) + 1}", grower.stored_value()
            if len(grower.known) < _LIMITS["values"]:
                environment.add(DefItem(name, value, None, -1), Text(), options)
                grower.note(name, environment.scope)
                values[name] = show(value, environment.style)
                if isinstance(value, s.New) and isinstance(tag := value.tag, s.Select):
                    class_type = (
                        s.Select(s.Var(name), tag.label)
                        if tag.path == s.Var(value.name or "")
                        else tag
                    )
                    tags.append((s.Var(name), class_type))
    outcome = "ill-typed"
    for term in dict.fromkeys(_terms(grower, tags)) if grower.known else ():
        with suppress(InputError, DefinitionError):
            for loss in _losses(environment, values, term, _types(grower), engine):
                if loss:
                    return Attempt("lost", witness=loss)
                outcome = "kept"
    return Attempt(outcome)


def _losses(
    environment: Environment,
    values: dict[str, str],
    term: s.Term,
    types: Sequence[s.Node],
    engine: str,
) -> Iterator[Loss | None]:
    """For each of the types that the term has. Raises DefinitionError if it has none at all."""
    options = _options(engine)._replace(derivation=False, near=False)

    def verdict(subject: s.Term, declared: s.Node) -> str:
        question = s.Typing(subject, declared)  # type: ignore[arg-type]
        return environment.ask((), question, (Text(), Text()), options).finish().verdict

    for step in evaluate(environment, term, Text(), options, 1, unchecked=False).trace[:1]:
        after = parse_term(Text(step.term), environment.scope.calculus.added)
        for declared in types:
            with suppress(InputError):
                if verdict(term, declared) == "yes":
                    loss = Loss(values, str(term), str(declared), step.rule, step.term)
                    yield loss if verdict(after, declared) == "no" else None


def smallest_loss(loss: Loss, calculus: Calculus, engine: str) -> Loss:
    """Without the values that it does not need, and with the others shrunk."""
    term, declared = (
        parse_term(Text(loss.term), calculus.added),
        parse_type(Text(loss.type), calculus.added),
    )

    def still_loses(values: dict[str, str]) -> bool:
        nonlocal loss
        environment = Environment(calculus.name, calculus.extensions)
        with suppress(InputError, DefinitionError):
            environment.load(Text(loss._replace(values=values).program()), _options(engine))
            if smaller := next(_losses(environment, values, term, [declared], engine), None):
                loss = smaller
                return True
        return False

    def loses_with(name: str, value: s.Term) -> bool:
        return still_loses(loss.values | {name: show(value, Environment(calculus.name).style)})

    for name in reversed(list(loss.values)):
        if not still_loses({other: value for other, value in loss.values.items() if other != name}):
            shrunk(loss.values[name], calculus, partial(loses_with, name))
    return loss
