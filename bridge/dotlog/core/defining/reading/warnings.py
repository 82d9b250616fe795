"""Finds what loads, but is most likely a slip of the pen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from dotlog.core.defining.reading.clauses import written_name
from dotlog.core.defining.reading.files import Written
from dotlog.core.defining.reading.sorting import Sorts
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import variables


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


def unopened_parts(rules: Iterable[Sorts]) -> Iterator[RuleError]:
    for rule in rules:
        for part in map(written_name, rule.unopened()):
            yield rule.clause.error(
                f"`{part}` is the part of a binder, so a premise cannot have it if it uses the "
                f"bound name; write `X^{part}`"
            )


def _spelling(name: str) -> str:
    return name.lower().translate(str.maketrans("lio", "110"))
