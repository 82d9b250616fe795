"""Finds what loads, but is most likely a slip of the pen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from dotlog.core.defining.reading.clauses import Clause
from dotlog.core.defining.reading.files import Written
from dotlog.core.defining.reading.sorting import Sorts
from dotlog.core.grammars.forms import CONTEXT
from dotlog.core.grammars.grammar import Grammar, Part
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import Struct, Tree, variables

_Argument = tuple[tuple[str, int], int]


def lone_variables(clauses: Iterable[Written]) -> Iterator[RuleError]:
    """A variable that occurs once, in a body, stands for anything, and so drops a condition."""
    for clause in [clause for clause in clauses if clause.source.extension]:
        in_body = list(variables(clause.body))
        counts = Counter([*variables(clause.head), *in_body])
        for lone in [v for v in in_body if counts[v] == 1 and not v.name.startswith("_")]:
            others = [v.name for v in counts if v != lone and not v.name.startswith("_")]
            alike = [name for name in others if _spelling(name) == _spelling(lone.name)]
            hint = f"; did you mean `{alike[0]}`?" if alike else "; if that is meant, write `_`"
            message = f"`{lone.name}` occurs only once, so it stands for anything{hint}"
            yield RuleError(message, clause.source.name, lone.line or clause.line)


def _spelling(name: str) -> str:
    return name.lower().translate(str.maketrans("lio", "110"))


def undeclared_constructors(
    grammar: Grammar, rules: Sequence[Clause], helpers: Sequence[Clause]
) -> Iterator[RuleError]:
    """Helpers have no declared sorts. An argument has the one that the calls and clauses agree on,
    and one without any may hold nodes that no form writes."""
    parts: dict[_Argument, set[Part]] = {}
    declared, defined = grammar.constructors(), {helper.head.key for helper in helpers}
    found: dict[tuple[str, int, str], RuleError] = {}
    before = -1
    while before != (before := sum(map(len, parts.values()))):
        for clause in [*rules, *helpers]:
            calls = [goal for goal in (clause.head, *clause.goals) if goal.key in defined]
            arguments = [((c.key, n), tree) for c in calls for n, tree in enumerate(c.parts)]
            known = [(tree, *parts[at]) for at, tree in arguments if len(parts.get(at, ())) == 1]
            given = [(tree, part) for tree, part in known if part.sort != CONTEXT]
            try:
                sorts = Sorts(grammar, clause, given)
            except RuleError as error:
                strangers = {node for tree, _ in given for node in _constructors(tree)} - declared
                if any(f"`{name}`" in error.message for name, _ in strangers):
                    found[error.file, error.line, error.message] = error
                continue
            for at, tree in arguments:
                if part := sorts.part_of(tree):
                    parts.setdefault(at, set()).add(part)
    yield from found.values()


def _constructors(tree: Tree) -> Iterator[tuple[str, int]]:
    if isinstance(tree, Struct):
        yield tree.name, len(tree.args)
        for argument in tree.args:
            yield from _constructors(argument)
