"""Looking into the engine's terms."""

from collections.abc import Mapping
from weakref import WeakKeyDictionary

from dotlog_engine.terms import Term, Value, bottom_up, make

PATHS = ("var", "bound", "get")
# A field type that is left to inference (rules/dot/search/typing/elaboration.pl).
PENDING = "?"
# Which arguments of each form lie under its binder.
UNDER_BINDER = {"all": (1,), "mu": (0,), "fun": (1,), "let": (1,), "new": (0, 1, 2), "case": (2,)}
UNDER_BINDER["let_typed"] = (2,)

_dangling: WeakKeyDictionary[Term, int] = WeakKeyDictionary()


class _Contexts:
    def __contains__(self, term: Term) -> bool:
        return term.functor == "bind"


def subterms(core: Value) -> list[Term]:
    """The distinct parts of a term or type, children first. A variable has none."""
    return bottom_up([core], _Contexts())


def functor_of(core: Value) -> str:
    """A constant that a rule file adds is its own."""
    return core.functor if isinstance(core, Term) else str(core)


def is_path(core: Value) -> bool:
    while isinstance(core, Term) and core.functor == "get":
        core = core.args[0]
    return isinstance(core, Term) and core.functor in PATHS


def with_depths(core: Term, depth: int = 0) -> list[tuple[Value, int]]:
    """Its arguments, each with the number of binders around it, if `core` has `depth` of them."""
    inner = UNDER_BINDER.get(core.functor, ())
    return [(part, depth + 1 if n in inner else depth) for n, part in enumerate(core.args)]


def dangling(core: Value) -> int:
    """How many more binders the term needs around it."""
    if not isinstance(core, Term):
        return 0
    for part in bottom_up([core], _Contexts(), _dangling):
        counts = [
            _dangling.get(argument, 0) - binders
            for argument, binders in with_depths(part)
            if isinstance(argument, Term)
        ]
        _dangling[part] = part.args[0] + 1 if part.functor == "bound" else max([0, *counts])
    return _dangling[core]


def most_variables(term: Value) -> int:
    """How many of its own variables a term has in scope at once."""
    most: dict[Value, int] = {}
    for part in subterms(term):
        is_type = part.functor in ("all", "mu")
        counts = [
            most.get(argument, 0) + (0 if is_type else binders)
            for argument, binders in with_depths(part)
        ]
        most[part] = max(counts, default=0)
    return most.get(term, 0)


def shifted(core: Value, by: int) -> Value:
    """The same term, for a place that many binders deeper."""
    done: dict[tuple[Value, int], Value] = {}

    def visit(part: Value, depth: int) -> Value:
        if not isinstance(part, Term) or dangling(part) <= depth:
            return part
        if part.functor == "bound":
            return make("bound", part.args[0] + by)
        if (part, depth) not in done:
            arguments = [visit(argument, inner) for argument, inner in with_depths(part, depth)]
            done[part, depth] = make(part.functor, *arguments)
        return done[part, depth]

    return visit(core, 0) if by else core


def mentions_bound(core: Value, index: int, other_than: str | None = None) -> bool:
    """Whether a bound variable occurs, other than to have its member `other_than` selected."""
    if not isinstance(core, Term) or dangling(core) <= index:
        return False
    if core.functor == "bound":
        return bool(core.args[0] == index)
    if core.functor == "sel" and core.args == (make("bound", index), other_than):
        return False
    for argument, inner in with_depths(core, index):  # noqa: SIM110
        if mentions_bound(argument, inner, other_than):
            return True
    return False


def replaced(core: Value, variables: Mapping[Value, Value]) -> Value:
    done = dict(variables)
    for part in subterms(core):
        if part.functor != "var":
            done[part] = make(
                part.functor, *[done.get(argument, argument) for argument in part.args]
            )
    return done.get(core, core)
