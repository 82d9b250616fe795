"""Records: terms whose arguments have names. They are expanded at load, so they cost nothing.

After `:- record(env(context, depth)).`, the pattern `env{depth: D}` is `env(_, D)`, and the goal
`New = env{depth: 0 | Old}` is `Old = env(Context, _), New = env(Context, 0)`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import count
from operator import is_not
from typing import TypeAlias

from dotlog_engine.errors import RuleError
from dotlog_engine.sources import Source
from dotlog_engine.trees import RECORD, Struct, Tree, Var, list_items, map_goals

# The name of each record, and its fields.
Declared: TypeAlias = frozenset[tuple[str, tuple[str, ...]]]


def declared_records(files: Mapping[Source, Sequence[Tree]]) -> Declared:
    """Those that any file of a program declares."""
    declared, places = set(), dict[str, str]()
    for source, sentences in files.items():
        for sentence in sentences if not source.extension else ():
            match sentence:
                case Struct(":-", (Struct("record", (Struct(name, _, line) as record,)),)):
                    declared.add((name, _fields_of(record, source)))
                    if name in places:
                        message = f"the record `{name}` is also declared at {places[name]}"
                        raise RuleError(message, source.name, line)
                    places[name] = f"{source.name}:{line}"
    return frozenset(declared)


def _fields_of(record: Struct, source: Source) -> tuple[str, ...]:
    fields = [part.name for part in record.args if isinstance(part, Struct) and not part.args]
    if len(set(fields)) != len(record.args):
        message = "a record reads :- record(name(field, other_field)), with different fields"
        raise RuleError(message, source.name, record.line)
    return tuple(fields)


class Records:
    def __init__(self, declared: Declared) -> None:
        self._fields = dict(declared)
        self._numbers = count()

    def expanded(self, sentence: Tree, source: Source) -> Tree:
        match sentence:
            case Struct(":-", (head, body)):
                body = map_goals(lambda goal: self._update(goal, source), body)
                sentence = Struct(":-", (head, body), sentence.line)
        return self._term(sentence, source)

    def _update(self, goal: Struct, source: Source) -> Tree:
        match goal:
            case Struct("=", (new, Struct(functor, (Struct(name) as record, changes, old)))) if (
                functor == RECORD
            ):
                changed = self._values(record, changes, source)
                before = {field: self._unnamed(name, field) for field in self._fields[name]}
                reading = Struct("=", (old, Struct(name, tuple(before.values()))), goal.line)
                after = Struct(name, tuple((before | changed).values()))
                return Struct(",", (reading, Struct("=", (new, after), goal.line)), goal.line)
        return goal

    def _term(self, tree: Tree, source: Source) -> Tree:
        if not isinstance(tree, Struct) or not tree.args:
            return tree
        arguments = tuple([self._term(argument, source) for argument in tree.args])
        if tree.name != RECORD:
            is_changed = any(map(is_not, arguments, tree.args))
            return Struct(tree.name, arguments, tree.line) if is_changed else tree
        match arguments:
            case (Struct(name) as record, listed):
                values = self._values(record, listed, source)
                parts = [
                    values[field] if field in values else self._unnamed(name, field)
                    for field in self._fields[name]
                ]
                return Struct(name, tuple(parts), tree.line)
        message = "an update is a goal of its own: New = record{field: Value | Old}"
        raise RuleError(message, source.name, tree.line)

    def _unnamed(self, record: str, field: str) -> Tree:
        """A new variable, whose name serves the message if a record is built without the field."""
        return Var(f"{record}{{{field}}} {next(self._numbers)}")

    def _values(self, record: Struct, listed: Tree, source: Source) -> dict[str, Tree]:
        if (fields := self._fields.get(record.name)) is None:
            raise RuleError(f"no record `{record.name}` is declared", source.name, record.line)
        values: dict[str, Tree] = {}
        for pair in list_items(listed):
            match pair:
                case Struct(":", (Struct(field, ()), value)) if field in {*fields} - {*values}:
                    values[field] = value
                case _:
                    message = (
                        f"`{record.name}` takes `field: Value`, at most once for each of "
                        f"{', '.join(fields)}"
                    )
                    raise RuleError(message, source.name, record.line)
        return values
