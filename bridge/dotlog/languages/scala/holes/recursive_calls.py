"""A hole among the arguments of a call that its method makes of itself."""

import re
from typing import NamedTuple

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.filling.surroundings import Surroundings, definition_of
from dotlog_engine.terms import Term, Value, elements

_OPENING, _CLOSING = "([{", ")]}"


class RecursiveCall(NamedTuple):
    """The `arguments` of all its lists, as they are written. The hole is in the one at `place`."""

    arguments: list[str]
    place: int

    def needed_parts(self, asker: Asker, around: Surroundings) -> list[Value] | None:
        """The values of which the hole must be one for the recursion to end. None if another
        argument is a smaller part of its parameter already, or is computed from it."""
        if not isinstance(around.recursion, Term):
            return []
        _, parameters, pairs = around.recursion.args
        parts = [pair.args for pair in elements(pairs)]
        found = list[Value]()
        for place, (text, parameter) in enumerate(
            zip(self.arguments, elements(parameters), strict=False)
        ):
            smaller = [part for part, whole in parts if whole == parameter]
            if place == self.place:
                found = smaller if text == "???" else []
            elif text in map(asker.show.path, smaller) or _is_computed_from(text, asker, parameter):
                return None
        return found


def _is_computed_from(text: str, asker: Asker, parameter: Value) -> bool:
    """Such as `n - 1` or `xs.tail`. The author is trusted that the recursion ends by it."""
    return bool(re.match(rf"{re.escape(asker.show.path(parameter))}\s*[-+/%.]", text))


def _call_at(code: str, start: int, hole: int) -> RecursiveCall | None:
    arguments, place, depth, begin = list[str](), None, 0, start
    for at in range(start, len(code)):
        if depth == 0 and code[at] not in "([":
            break
        if depth == 0:
            is_of_values, begin = code[at] == "(", at + 1
        depth += 1 if code[at] in _OPENING else -1 if code[at] in _CLOSING else 0
        if is_of_values and (depth == 0 or depth == 1 and code[at] == ","):
            place = len(arguments) if begin <= hole < at else place
            arguments.append(code[begin:at].strip())
            begin = at + 1
    return None if place is None else RecursiveCall(arguments, place)


def recursive_call_around(hole: Declaration, code: str) -> RecursiveCall | None:
    """`code` is the masked text of its file. A call on a receiver may be of another method."""
    method = definition_of(hole)
    if method is None or method.kind != "def" or not method.record.body:
        return None
    name = re.compile(rf"(?<![\w$.]){re.escape(method.name)}(?![\w$])")
    uses = name.finditer(code, method.record.body, hole.at)
    return next(filter(None, [_call_at(code, use.end(), hole.at) for use in uses]), None)
