"""Decides which predicate a name means in each file of a program.

A file that begins with `:- module(Name, Exports)` keeps all else to itself. What it exports every
other file may call, with no import: the caller of the engine chooses the files of a program, and
so which module provides a name. A private predicate is renamed here, so the hosts know no modules.
A text with no header, as the bridge generates them, exports all that it defines.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from dotlog_engine.errors import RuleError
from dotlog_engine.sources import Source
from dotlog_engine.trees import Struct, Tree, goals_in, indicators, list_items, list_tree, map_goals

# The loader writes clauses of these, or calls them for each form of judgement.
_HOOKS = {"rule_allows/3", "rule/4", "added_rule/4", "premise/3", "premises/3"}


def written(indicator: str) -> str:
    """As its file has it, without the prefix that makes it private."""
    return indicator.rpartition(":")[2]


def is_module(sentences: Sequence[Tree]) -> bool:
    match sentences:
        case [Struct(":-", (Struct("module"),)), *_]:
            return True
    return False


def defined_heads(sentences: Sequence[Tree]) -> Iterator[Struct]:
    for sentence in sentences:
        match sentence:
            case Struct(":-", (_,)) | Struct("-->", (_, _)):
                continue
            case Struct(":-", (head, _)) | head:
                pass
        match head:
            case Struct("@", (_, Struct("|-", _))):
                continue
            case Struct("@", (_, Struct() as head)) | (Struct() as head):
                yield head


def _declared(kind: str, sentences: Sequence[Tree]) -> Iterator[str]:
    for sentence in sentences:
        match sentence:
            case Struct(":-", (Struct(name, names),)) if name == kind:
                yield from indicators(names)


def _called(sentences: Sequence[Tree]) -> Iterator[str]:
    for sentence in sentences:
        match sentence:
            case Struct(":-", (_, body)):
                yield from [goal.indicator for goal in goals_in(body) if isinstance(goal, Struct)]


def _exports(source: Source, header: Tree) -> list[str]:
    match header:
        case Struct(":-", (Struct("module", (Struct(_, ()), rest)),)):
            listed = list_items(rest)
            if rest == list_tree(listed) and len(exports := indicators(listed)) == len(listed):
                return exports
    message = "a header reads :- module(name, [predicate/2, grammar_rule//1])."
    raise RuleError(message, source.name, header.line if isinstance(header, Struct) else 1)


class Namespace:
    def __init__(self, files: Mapping[Source, Sequence[Tree]]) -> None:
        base = {source: text for source, text in files.items() if not source.extension}
        self._hooks = _HOOKS | {name for text in base.values() for name in _declared("hook", text)}
        self._public = {name for text in base.values() for name in _declared("public", text)}
        self._extensible = {
            name for text in base.values() for name in _declared("extensible", text)
        }
        # Where each predicate that all files see is first defined, and each private one.
        self._visible: dict[str, tuple[Source, int]] = {}
        self._private: dict[str, dict[Source, int]] = {}
        self._prefixes = {source: f"{number}:" for number, source in enumerate(base)}
        for source, sentences in base.items():
            self._define(source, sentences)
        for indicator, owners in self._private.items():
            source, line = next(iter(owners.items()))
            if indicator in self._visible:
                self._refuse_both(indicator, source, line)
            if indicator in self._public:
                raise RuleError(f"`{indicator}` is public but not exported", source.name, line)
        self._helpers = self._shadowing_helpers(
            {source: text for source, text in files.items() if source.extension}
        )

    def _define(self, source: Source, sentences: Sequence[Tree]) -> None:
        lines: dict[str, int] = {}
        for head in defined_heads(sentences):
            lines.setdefault(head.indicator, head.line)
        exports = _exports(source, sentences[0]) if is_module(sentences) else list(lines)
        for indicator in exports:
            if indicator not in lines and indicator not in self._hooks:
                line = sentences[0].line if isinstance(sentences[0], Struct) else 1
                raise RuleError(f"`{indicator}` is exported but not defined", source.name, line)
        for indicator, line in lines.items():
            if indicator in self._hooks or indicator in self._extensible:
                self._visible.setdefault(indicator, (source, line))
            elif indicator not in exports:
                self._private.setdefault(indicator, {})[source] = line
            elif indicator in self._visible:
                self._refuse_both(indicator, source, line)
            else:
                self._visible[indicator] = source, line

    def _refuse_both(self, indicator: str, source: Source, line: int) -> None:
        other, other_line = self._visible[indicator]
        message = (
            f"`{indicator}` is also defined at {other.name}:{other_line}; rename one, "
            f"or declare :- hook({indicator}). if they are one predicate"
        )
        raise RuleError(message, source.name, line)

    def _shadowing_helpers(self, extensions: Mapping[Source, Sequence[Tree]]) -> set[str]:
        """The helpers of extensions that have the name of a predicate which they cannot call.

        One that no extension calls can only be meant to change the base, and is refused.
        """
        taken = self._visible.keys() | self._private.keys() | self._hooks
        taken -= self._extensible | _HOOKS
        called = {name for sentences in extensions.values() for name in _called(sentences)}
        helpers = set()
        for source, sentences in extensions.items():
            for head in defined_heads(sentences):
                if head.indicator not in taken:
                    continue
                if head.indicator in self._public or head.indicator not in called:
                    message = f"`{head.indicator}` cannot be redefined"
                    raise RuleError(message, source.name, head.line)
                helpers.add(head.indicator)
        return helpers

    def resolved(self, goal: Struct, source: Source, line: int) -> Struct:
        """The head or goal, under the name that its predicate has in the whole program."""
        indicator = goal.indicator
        if source.extension:
            is_helper = indicator in self._helpers
            return replace(goal, name=f"user:{goal.name}") if is_helper else goal
        owners = self._private.get(indicator)
        if owners is None:
            return goal
        if source in owners:
            return Struct(self._prefixes[source] + goal.name, goal.args, goal.line)
        places = " and ".join([owner.name for owner in owners])
        message = f"`{indicator}` is private to {places}, which does not export it"
        raise RuleError(message, source.name, goal.line or line)

    def resolved_body(self, body: Tree, source: Source, line: int) -> Tree:
        return map_goals(lambda goal: self.resolved(goal, source, line), body)
