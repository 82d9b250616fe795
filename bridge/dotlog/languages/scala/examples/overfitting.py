"""Fills that pass their examples, which those still do not justify."""

from collections.abc import Sequence

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.terms import Term, Value, bottom_up, elements, make


def size_of_its_table(program: Value, parameters: Sequence[Value]) -> int:
    """How many numbers or texts it chooses among by computed tests or matches on parts, if that
    is all that it does. With one for each example it is only their table."""
    leaves, waiting = list[Value](), [program]
    matched = [part.args[0] for part in bottom_up([program]) if part.functor == "cases"]
    is_nested = not {*matched} <= {make("use", parameter) for parameter in parameters}
    for part in waiting:
        match part:
            case Term("if", (Term("call", _), first, second)):
                waiting += [first, second]
            case Term("cases", (_, _, arms)) if is_nested:
                waiting += [arm.args[2] for arm in elements(arms)]
            case Term("ascribed", (Term("value", (int() | Term("text", _),)), _)):
                leaves.append(part)
            case _:
                return 0
    return len(leaves) if len(leaves) > 1 else 0


def ignores_its_input(filling: Value, hole: Declaration, around: Surroundings) -> bool:
    """It has input if it is a function, if the code around it leaves a value unused, or if it
    is the whole of a method of a class with parameters."""
    known = {value.args[0] for value in around.known}
    has_input = any(value.args[1] != "ambient" for value in around.known)
    classes = [scope for scope in hole.enclosing() if scope.kind == "class"]
    has_input |= around.is_whole and any(template.values for template in classes)
    while isinstance(filling, Term) and filling.functor == "lambda":
        known, has_input = known | {*elements(filling.args[1])}, True
        filling = filling.args[2]
    # A parameter that a function does not name is `assumed` where it is used.
    uses = [part for part in bottom_up([filling]) if part in known or is_a(part, "assumed")]
    return has_input and not uses
