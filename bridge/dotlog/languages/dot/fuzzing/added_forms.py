"""Says which of the forms that rule files add can stand in a program that is run."""

from collections.abc import Iterator
from functools import lru_cache

from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.notation.shapes import Shape
from dotlog_engine.reader import read_sentences
from dotlog_engine.trees import Struct, Tree


@lru_cache(maxsize=8)
def runnable_forms(calculus: Calculus) -> dict[str, list[Shape]]:
    """By their sorts. A term that no clause makes a value or reduces would always be stuck, which
    says nothing about its typing rules."""
    if calculus.added is None:
        return {}
    running = {
        name
        for source in calculus.extensions
        for sentence in read_sentences(source.text, source.name)
        for name in _given_a_meaning(sentence)
    }
    found: dict[str, list[Shape]] = {}
    for shape in calculus.added.shapes:
        constructor = getattr(shape.form.head, "name", None)
        if shape.form.sort != "term" or constructor in running:
            found.setdefault(shape.form.sort, []).append(shape)
    return found


def _given_a_meaning(sentence: Tree) -> Iterator[str]:
    match sentence:
        case Struct(":-", (head, _)) | Struct("@", (_, head)) | Struct("|-", (_, head)):
            yield from _given_a_meaning(head)
        case Struct("value" | "reduces", (Struct(constructor), *_)):
            yield constructor
