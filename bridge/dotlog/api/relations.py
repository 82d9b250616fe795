"""Subtyping, typing and lookup as miniKanren relations.

An argument is text or a `dotlog.syntax` tree, with logic variables for any of its parts. A goal
holds exactly where the paper rules derive it: each solution has passed the kernel. Solutions come
lazily and smallest first, so goals interleave under `kanren.run` as any others do.
"""

from collections.abc import Callable, Generator, Iterator, Mapping
from itertools import product
from typing import Any, TypeAlias

from kanren import eq
from toolz import interleave
from unification import isvar, reify
from unification.core import _reify, _unify, construction_sentinel

from dotlog.api.env import Env
from dotlog.api.trees import parse_term, parse_type
from dotlog.core.input.errors import InputError, cannot
from dotlog.languages.dot.enumerating.types import words_of
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.searching.strategy import strategy
from dotlog.languages.dot.workspace import DotWorkspace
from dotlog_engine.terms import elements

__all__ = ["lookup", "subtyping", "typing"]

Goal: TypeAlias = Callable[[Any], Iterator[Any]]
_TERM_PLACES = {"owner", "function", "argument", "bound", "term", "scrutinee", "then", "otherwise"}


def _unify_nodes(left: s.Node, right: s.Node, state: Mapping[Any, Any]) -> Iterator[Any]:
    yield _unify(left._values(), right._values(), state) if type(left) is type(right) else False


def _reify_node(node: s.Node, state: Mapping[Any, Any]) -> Generator[Any, Any, None]:
    values: Any = yield _reify(node._values(), state)
    yield construction_sentinel
    yield type(node)(*values)


_unify.add((s.Node, s.Node, Mapping), _unify_nodes)
_reify.add((s.Node, Mapping), _reify_node)


def _sort(parent: s.Node, place: str) -> str:
    if place == "label":
        return "member" if isinstance(parent, s.Member | s.Select | s.TypeDef) else "field"
    if place in ("name", "path"):
        return "path" if place == "path" else "variable" if isinstance(parent, s.Var) else "binder"
    is_term = place in _TERM_PLACES or (place == "body" and not isinstance(parent, s.Mu))
    return "term" if is_term else "type"


def _substituted(value: Any, sort: str, change: Callable[[Any, str], Any]) -> Any:
    if isvar(value):
        return change(value, sort)
    if isinstance(value, tuple):
        return tuple([_substituted(part, sort, change) for part in value])
    if not isinstance(value, s.Node):
        return value
    places = value._places()
    return type(value)(*[_substituted(getattr(value, p), _sort(value, p), change) for p in places])


def _candidates(env: Env, question: s.Node, sort: str) -> list[Any]:
    """For the parts that no hole can stand for: names, labels and the paths in types."""
    if not isinstance(env._workspace, DotWorkspace):
        raise cannot(env.calculus, "take logic variables for names")
    scope = env._workspace.environment.scope
    labels = [list(elements(words)) for words in words_of(scope, "top").args[:2]]

    def gather(value: Any) -> None:
        for part in (
            value._values()
            if isinstance(value, s.Node)
            else value
            if isinstance(value, tuple)
            else ()
        ):
            gather(part)
        if isinstance(label := getattr(value, "label", None), str):
            labels[label[0].isupper()].append(label)

    gather(question)
    fields, members = [list(dict.fromkeys(found)) for found in labels]
    paths: list[Any] = [s.Var(name) for name in scope]
    longest = strategy("longest_guessed_path") if "paths" in scope.calculus.syntax else 0
    for length in range(1, longest):
        paths += [
            s.Get(p, label) for p in paths if str(p).count(".") == length - 1 for label in fields
        ]
    known: dict[str, list[Any]] = {
        "field": fields or ["a"],
        "member": members or ["A"],
        "path": paths,
    }
    return (known | {"variable": list(scope), "binder": ["x"]})[sort]


def _solutions(
    env: Env, question: s.Node, sorts: dict[Any, str], chosen: dict[Any, Any]
) -> Iterator[Any]:
    names = {
        variable: f"v{number}" for number, variable in enumerate(sorts) if variable not in chosen
    }
    posed = _substituted(question, "", lambda v, _: chosen[v] if v in chosen else s.Hole(names[v]))
    try:
        answers = env.answers(posed)
    except InputError:
        if not chosen:
            raise
        return
    for answer in answers:
        read = {
            v: (parse_term if sorts[v] == "term" else parse_type)(answer.fillings[names[v]])
            for v in names
        }
        yield tuple([(chosen | read)[variable] for variable in sorts])
    if not names and answers.finish():
        yield tuple([chosen[variable] for variable in sorts])


def _read(given: Any, parse: Callable[[str], Any]) -> Any:
    return parse(given) if isinstance(given, str) else given


def _judgement(env: Env | str, form: Any, left: Any, right: Any) -> Goal:
    within = env if isinstance(env, Env) else Env(env)

    def goal(state: Any) -> Iterator[Any]:
        first, second = reify((left, right), state)
        question = form(
            _read(first, parse_term if form is s.Typing else parse_type), _read(second, parse_type)
        )
        sorts: dict[Any, str] = {}
        _substituted(question, "", sorts.setdefault)
        named = [variable for variable, sort in sorts.items() if sort not in ("term", "type")]
        choices = product(*[_candidates(within, question, sorts[variable]) for variable in named])
        streams = [
            _solutions(within, question, sorts, dict(zip(named, c, strict=True))) for c in choices
        ]
        for solution in interleave(streams):
            yield from eq(tuple(sorts), solution)(state)

    return goal


def subtyping(env: Env | str, sub: Any, super: Any) -> Goal:
    """The goal `sub <: super`, in an environment or a context."""
    return _judgement(env, s.Subtyping, sub, super)


def typing(env: Env | str, term: Any, type: Any) -> Goal:
    """The goal `term : type`."""
    return _judgement(env, s.Typing, term, type)


def lookup(env: Env, path: Any, result: Any) -> Goal:
    """The goal that `path` leads to `result` in the store of `env`, in any number of steps."""

    def goal(state: Any) -> Iterator[Any]:
        given = _read(reify(path, state), parse_term)
        starts = [given] if _is_ground(given) else _candidates(env, given, "path")
        for start in starts:
            for reached in [start, *[parse_term(step.term) for step in env.lookup(start).trace]]:
                yield from eq((given, _read(result, parse_term)), (start, reached))(state)

    return goal


def _is_ground(tree: Any) -> bool:
    unknown: dict[Any, str] = {}
    _substituted(tree, "", unknown.setdefault)
    return not unknown
