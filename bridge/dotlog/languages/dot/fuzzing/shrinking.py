"""Makes a term smaller, for as long as it still shows a fault."""

from collections.abc import Callable, Iterator

from dotlog.core.input.text import Text
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.fuzzing.generation import types_in
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.parser import parse_term
from dotlog.languages.dot.notation.printer import show
from dotlog.languages.dot.notation.trees import children, rewrite, walk
from dotlog.languages.dot.searching.strategy import strategy


def shrunk(text: str, calculus: Calculus, shows_the_fault: Callable[[s.Term], bool]) -> str:
    style, tried = Environment(calculus.name).style, set[str]()
    while True:
        for candidate in _smaller(parse_term(Text(text), calculus.added)):
            shown = show(candidate, style)
            if len(shown) < len(text) and shown not in tried:
                tried.add(shown)
                if len(tried) > strategy("fuzzing")["smaller"]:
                    return text
                if shows_the_fault(candidate):
                    text = shown
                    break
        else:
            return text


def _smaller(term: s.Term) -> Iterator[s.Term]:
    def without(old: s.Node, new: s.Node) -> s.Term:
        return rewrite(term, lambda part: new if part is old else None)

    kinds = {id(part) for part in types_in(term)}
    for node in walk(term):
        if isinstance(node, s.Let):
            yield without(node, node.body)
            if not isinstance(node.body, s.Var):
                yield without(node, s.Let(node.name, node.annotation, node.bound, s.Var(node.name)))
            if isinstance(bound := node.bound, s.Var):
                name = s.Var(node.name)
                yield without(node, rewrite(node.body, lambda p: bound if p == name else None))  # noqa: B023
    holders = [node for node in walk(term) if isinstance(node, s.New | s.NewRecord | s.Record)]
    entries = {id(entry) for node in holders for entry in node._values()[-1]}
    entries |= {id(node) for node in walk(term) if isinstance(node, s.Word | s.Several)}
    for node in [node for node in walk(term) if id(node) not in entries]:
        for part in children(node):
            if (id(part) in kinds) == (id(node) in kinds) and id(part) not in entries:
                yield without(node, part)
        if id(node) in kinds:
            yield from [without(node, s.Top()), without(node, s.Bot())]
        if isinstance(node, s.Let):
            yield without(node, s.Let(node.name, None, node.bound, node.body))
        if isinstance(node, s.Fun):
            yield without(node, s.Fun(node.name, node.parameter, s.Var(node.name)))
        if isinstance(node, s.New) and len(node.definitions) > 1:
            halves = children(node.self_type) if node.self_type else [None, None]
            for half, kept in zip(
                halves, (node.definitions[:-1], node.definitions[-1:]), strict=False
            ):
                yield without(node, s.New(node.name, half, node.tag, kept))  # type: ignore[arg-type]
