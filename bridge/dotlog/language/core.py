"""Looking into the engine's terms."""

from __future__ import annotations

from collections.abc import Mapping

from dotlog_engine.terms import Term, Value, bottom_up, make

PATHS = ("var", "bound", "get")


class _Contexts:
    def __contains__(self, term: Term) -> bool:
        return term.functor == "bind"


def subterms(core: Value) -> list[Term]:
    """The distinct parts of a term or type, children first. A variable has none."""
    return bottom_up([core], _Contexts())


def is_path(core: Value) -> bool:
    while isinstance(core, Term) and core.functor == "get":
        core = core.args[0]
    return isinstance(core, Term) and core.functor in PATHS


def completes(draft: Value, finished: Value, blank: str) -> bool:
    """Whether `finished` is `draft` with something in place of each `blank`."""
    pending, seen = [(draft, finished)], set()
    while pending:
        pair = left, right = pending.pop()
        if left in (right, blank) or pair in seen:
            continue
        seen.add(pair)
        if not (isinstance(left, Term) and isinstance(right, Term)):
            return False
        if left.functor == "var" or (left.functor, len(left.args)) != (
            right.functor,
            len(right.args),
        ):
            return False
        pending += zip(left.args, right.args, strict=True)
    return True


def replaced(core: Value, variables: Mapping[Value, Value]) -> Value:
    done = dict(variables)
    for part in subterms(core):
        if part.functor != "var":
            done[part] = make(
                part.functor, *[done.get(argument, argument) for argument in part.args]
            )
    return done.get(core, core)
