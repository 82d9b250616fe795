"""What the searches for terms hand over, and how they name what they bind."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Scope, unused_name
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import carried_type, rewrite, with_type_argument
from dotlog_engine.terms import Value

FUNCTION_NAMES, OTHER_NAMES = "fghk", "xyzuw"


class Candidate(NamedTuple):
    """`spellings` are ways to write one term, the plainest first; `plain` stands for them all."""

    plain: s.Term
    # Without the lets that nothing uses. They are needed only if this does not check.
    lean: s.Term
    spellings: Iterator[s.Term]
    # What unification proposed, for a writer of another language.
    proposal: Value | None = None


class FreshNames:
    """Names that hide none of the scope's, nor the `local` ones."""

    def __init__(self, names: Names, local: Mapping[Value, str]) -> None:
        self._scope = names.scope
        self._taken = set(local.values())
        for binding, name in local.items():
            names.name(binding, name, exactly=True)

    def __contains__(self, name: object) -> bool:
        return name in self._taken or name in self._scope

    def name(self, wanted: str, others: str = "") -> str:
        name = next((name for name in chain([wanted], others) if name not in self), None)
        self._taken.add(name := name or unused_name(wanted, self, len(self._taken)))
        return name

    def parameter(self, declared: s.Type, wanted: str | None = None) -> str:
        letters = FUNCTION_NAMES if isinstance(declared, s.All) else OTHER_NAMES
        return self.name(wanted or letters[0], letters)

    def release(self, name: str) -> None:
        self._taken.remove(name)


def in_brackets(term: s.Term, scope: Scope) -> s.Term:
    """With `f[S]` for `f (new {T = S})`, where the library has brackets."""

    def change(node: s.Node) -> s.Node | None:
        if isinstance(node, s.App) and (given := carried_type(node.argument, label)):
            return with_type_argument(rewrite(node.function, change), given)
        return None

    label = scope.calculus.type_label
    return rewrite(term, change) if scope.has_brackets else term


def is_written_path(term: s.Term) -> bool:
    return is_written_path(term.owner) if isinstance(term, s.Get) else isinstance(term, s.Var)


def with_lets(lets: Sequence[tuple[str, s.Term]], body: s.Term) -> s.Term:
    for name, bound in reversed(lets):
        body = s.Let(name, None, bound, body)
    return body
