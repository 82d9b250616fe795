"""Builds the sentences of a generated program as trees, and writes them for the engine's reader."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dotlog_engine.terms import CONS, NIL
from dotlog_engine.trees import Struct, Tree, Var, conjunction, list_tree

_INFIX = {":-", ",", "|-", "=", "==", "is", "<", ">", "=<", ">=", "+", "-"}
# An atom, or a list, may be given as a Python value.
Given = Tree | str | Sequence["Given"]
ANY = Var("_")


def tree(given: Given) -> Tree:
    if isinstance(given, (Var, Struct, int)):
        return given
    return Struct(given) if isinstance(given, str) else list_tree([tree(part) for part in given])


def term(name: str, *arguments: Given) -> Struct:
    return Struct(name, tuple(map(tree, arguments)))


def sentence(head: Struct, goals: Sequence[Tree] = ()) -> Struct:
    return term(":-", head, conjunction(list(goals))) if goals else head


def directive(name: str, *arguments: Given) -> Struct:
    return term(":-", term(name, *arguments))


def numbered(stem: str, how_many: int) -> list[Var]:
    """No rule file can spell these variables."""
    return [Var(f"{stem} #{number}") for number in range(how_many)]


def ground(pattern: Tree) -> Tree:
    """A node of a rule, as the tables and the kernel have it."""
    if isinstance(pattern, Struct) and pattern.args:
        return term("n", pattern.name, [ground(part) for part in pattern.args])
    return pattern


def logical(pattern: Tree) -> Tree:
    """A node of a rule, as the search by unification has it."""
    if isinstance(pattern, Struct) and pattern.args:
        return term("l", ANY, pattern.name, [logical(part) for part in pattern.args])
    return pattern


def program_text(sentences: Iterable[Struct]) -> str:
    return "".join([f"{_written(sentence, {}, is_whole=True)}.\n" for sentence in sentences])


def _written(tree: Tree, numbers: dict[str, int], is_whole: bool = False) -> str:
    if isinstance(tree, int):
        return str(tree)
    if isinstance(tree, Var):
        return "_" if tree.name == ANY.name else f"V{numbers.setdefault(tree.name, len(numbers))}"
    if not tree.args:
        return NIL if tree.name == NIL else f"'{tree.name}'"
    parts = [_written(part, numbers) for part in tree.args]
    if tree.name in (":-", "\\+") and len(parts) == 1:
        return f"{tree.name} {parts[0]}" if is_whole else f"({tree.name} {parts[0]})"
    if tree.name in _INFIX and len(parts) == 2:
        joined = f" {tree.name} ".join(parts)
        return joined if is_whole else f"({joined})"
    if tree.name == CONS and len(parts) == 2:
        is_listed = parts[1].startswith("[")
        rest = "]" if parts[1] == NIL else f", {parts[1][1:]}" if is_listed else f"|{parts[1]}]"
        return f"[{parts[0]}{rest}"
    name = NIL if tree.name == NIL else f"'{tree.name}'"
    return f"{name}({', '.join(parts)})"
