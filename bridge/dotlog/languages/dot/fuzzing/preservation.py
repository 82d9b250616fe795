"""Looks for a term that loses a type in one step.

The store holds a few random values at their own types, so the context is inert, as the theorem of
preservation asks. A term and a type are then put together from the paths that it offers.
"""

from collections.abc import Iterator
from contextlib import suppress
from random import Random
from typing import NamedTuple

from dotlog.core.input.errors import DefinitionError, InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.answering.evaluating import evaluate
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.fuzzing.generation import Grower, declarations
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.items import DefItem
from dotlog.languages.dot.notation.parser import parse_term

_PROPOSALS, _VALUES, _TERMS, _TYPES, _CHECK_STEPS = 10, 2, 6, 10, 5_000


class Loss(NamedTuple):
    """After the items of `program`, `term` has the type, and `after` does not."""

    program: str
    term: str
    type: str
    rule: str
    after: str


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
    for _ in range(_TERMS):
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
    return grower.random.sample(found, min(len(found), _TYPES))


def lost_type(calculus: Calculus, random: Random, engine: str) -> Loss | None:
    grower, options = Grower(calculus, random, engine), Options(steps=_CHECK_STEPS, engine=engine)
    environment = Environment(calculus.name, calculus.extensions)
    tags: list[tuple[s.Term, s.Type]] = []
    for _ in range(_PROPOSALS):
        with suppress(InputError, DefinitionError):
            name, value = f"x{len(grower.known) + 1}", grower.stored_value()
            if len(grower.known) < _VALUES:
                environment.add(DefItem(name, value, None, -1), Text(), options)
                grower.note(name, environment.scope)
                if isinstance(value, s.New) and isinstance(tag := value.tag, s.Select):
                    class_type = (
                        s.Select(s.Var(name), tag.label)
                        if tag.path == s.Var(value.name or "")
                        else tag
                    )
                    tags.append((s.Var(name), class_type))
    options = options._replace(derivation=False, near=False)

    def verdict(term: s.Term, declared: s.Node) -> str:
        question = s.Typing(term, declared)  # type: ignore[arg-type]
        return environment.ask((), question, (Text(), Text()), options).finish().verdict

    for term in dict.fromkeys(_terms(grower, tags)) if grower.known else ():
        with suppress(InputError, DefinitionError):
            steps = evaluate(environment, term, Text(), options, 1, unchecked=False).trace
            after = parse_term(Text(steps[0].term), calculus.added) if steps else None
            for declared in _types(grower) if after else ():
                with suppress(InputError):
                    if (
                        after
                        and verdict(term, declared) == "yes"
                        and verdict(after, declared) == "no"
                    ):
                        texts = str(term), str(declared), steps[0].rule, steps[0].term
                        return Loss(environment.program(), *texts)
    return None
