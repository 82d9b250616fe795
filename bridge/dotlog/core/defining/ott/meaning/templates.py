"""The meaning of a production is a template: a tree with a variable for each of its parts.

Its nodes are constructors, lists, pairs, Prolog's connectives, and those that are named here.
"""

from __future__ import annotations

from collections.abc import Iterator

from dotlog_engine.trees import Struct, Tree, Var

# A name, or ANONYMOUS, and the term in which it is bound.
BINDS = "bound in"
ANONYMOUS = Struct("no name")
# A name, as a term.
VARIABLE = "as a term"
# A helper and its arguments: one that gives a value in a further argument, and one that tests.
COMPUTED, HOLDS = "computed by", "holds by"
# The node of a judgement.
CLAIM = "claim of"
# What has no meaning, by the name that its description is filed under.
GAP = "no meaning"
# How the name of a gap begins that is met only where no equation of a function fits.
PARTIAL = "partial "
# A list form, and the numbers of the parts to take from each entry.
COLUMNS = "columns of"
# The formulas of a list form.
ALL = "all of"
PAIR = "-"
TRUE, FALSE = Struct("true"), Struct("fail")


def atom(name: str) -> str:
    """No atom of a rule file holds an apostrophe or a backslash."""
    return name.replace("'", "′").replace("\\", "∖")


def part(position: int) -> Var:
    return Var(f"P{position}")


def position_of(variable: Var) -> int:
    return int(variable.name[1:])


def computed(helper: str, *arguments: Tree) -> Struct:
    return Struct(COMPUTED, (Struct(atom(helper)), *arguments))


def holds(helper: str, *arguments: Tree) -> Struct:
    return Struct(HOLDS, (Struct(atom(helper)), *arguments))


def gap(name: str) -> Struct:
    return Struct(GAP, (Struct(atom(name)),))


def negation(formula: Tree) -> Tree:
    match formula:
        case Struct("\\+", (inner,)):
            return inner
    return Struct("\\+", (formula,))


def tupled(first: Tree, *others: Tree) -> Tree:
    return tupled(Struct(PAIR, (first, others[0])), *others[1:]) if others else first


def subtrees(tree: Tree) -> Iterator[Tree]:
    yield tree
    for argument in tree.args if isinstance(tree, Struct) else ():
        yield from subtrees(argument)


def names_under(kinds: tuple[str, ...], tree: Tree) -> list[str]:
    """Of the helpers, the judgements or the gaps that the nodes of these kinds name."""
    nodes = [inner for inner in subtrees(tree) if isinstance(inner, Struct) and inner.name in kinds]
    return [node.args[0].name for node in nodes if isinstance(node.args[0], Struct)]
