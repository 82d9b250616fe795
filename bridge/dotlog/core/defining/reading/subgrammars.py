"""The helpers that the directives `subgrammar` and `contexts` stand for.

Example: `:- subgrammar(value, [pair(value, value)]).` is `value(pair(A, B)) :- value(A), value(B).`
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import count

from dotlog.core.defining.reading.files import Written
from dotlog_engine.trees import Struct, Tree, Var, conjunction, list_items, list_tree

_USAGE = {
    "subgrammar": ":- subgrammar(value, [fun(_, _), pair(value, value)]).",
    "contexts": ":- contexts(evaluation, [hole, app(evaluation, _), app(value, evaluation)]).",
}


def subgrammar_clauses(directives: Sequence[Written]) -> Iterator[Written]:
    declared = [(directive, *_parts(directive)) for directive in directives]
    names = {kind: {n for d, n, _ in declared if d.head.name == kind} for kind in _USAGE}
    for directive, name, patterns in declared:
        for pattern in patterns:
            reading = _Pattern({*names["subgrammar"], "variable"}, names["contexts"])
            context, whole = reading.nodes(pattern)
            is_context = directive.head.name == "contexts"
            if reading.holes != int(is_context):
                wanted = "one hole or context" if is_context else "no hole or context"
                raise directive.error(f"each pattern of `{name}` has {wanted}")
            arguments = (context, reading.filling, whole) if is_context else (whole,)
            head = Struct(name, arguments, directive.line)
            yield directive._replace(head=head, body=conjunction(reading.goals))


def _parts(directive: Written) -> tuple[str, list[Tree]]:
    match directive.head.args:
        case (Struct(name, ()), listed) if listed == list_tree(patterns := list_items(listed)):
            return name, patterns
    raise directive.error(f"this directive reads {_USAGE[directive.head.name]}")


class _Pattern:
    def __init__(self, subgrammars: Collection[str], contexts: Collection[str]) -> None:
        self.subgrammars, self.contexts = subgrammars, contexts
        self.goals: list[Tree] = []
        self.filling, self.holes = Var("filling"), 0
        self._variables = (Var(f"part {number}") for number in count())

    def nodes(self, pattern: Tree) -> tuple[Tree, Tree]:
        """The node with its hole, and the node with that filled."""
        part, filled = next(self._variables), next(self._variables)
        match pattern:
            case Struct("hole", ()):
                self.holes += 1
                return pattern, self.filling
            case Struct(name, ()) if name in self.contexts:
                self.holes += 1
                self.goals.append(Struct(name, (part, self.filling, filled)))
                return part, filled
            case Struct(name, ()) if name in self.subgrammars:
                self.goals.append(Struct(name, (part,)))
                return part, part
            case Struct("list", (Struct(name, ()),)) if name in self.subgrammars:
                self.goals.append(Struct("each", (filled, part, Struct(name, (filled,)))))
                return part, part
            case Struct("among", (before, middle)):
                (earlier, _), (inner, inner_filled) = self.nodes(before), self.nodes(middle)
                rest = list_tree([inner_filled], part)
                self.goals.insert(0, Struct("append", (earlier, rest, filled)))
                return Struct("among", (earlier, inner, part)), filled
            case Struct(name, arguments):
                pairs = [self.nodes(argument) for argument in arguments]
                contexts, wholes = [tuple([pair[side] for pair in pairs]) for side in (0, 1)]
                return Struct(name, contexts), Struct(name, wholes)
        return pattern, pattern
