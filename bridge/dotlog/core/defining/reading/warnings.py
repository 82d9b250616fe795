"""Finds what loads, but is most likely a slip of the pen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from dotlog.core.defining.reading.clauses import written_name
from dotlog.core.defining.reading.files import RuleFiles, Written
from dotlog.core.defining.reading.sorting import Sorts
from dotlog.core.input.errors import nearest
from dotlog.core.rendering.mathematics import split_name
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import Struct, Var, variables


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


def idle_typesetting(files: RuleFiles) -> Iterator[RuleError]:
    """The TeX of a variable goes by its stem, so that of any other name is never used."""
    trees = [tree for clause in files.clauses() for tree in (clause.head, clause.body)]
    trees += [form for form, _ in files.forms]
    stems = {split_name(written_name(v))[0] for tree in trees for v in variables(tree)}
    # `Ts` is set as its `T`, and a subgrammar may go by its initial.
    stems |= {stem[0] for stem in stems if stem[1:] == "s"}
    stems |= {getattr(d.head.args[0], "name", "")[:1].upper() for d in files.subgrammars}
    for directive in files.typesetting:
        match directive.head.args[0]:
            case Var(name) | Struct(":", (Var(name), _)) if name not in stems:
                stem = split_name(name)[0]
                hint = f"; write `{stem}`, for any index" if stem in stems else nearest(name, stems)
                yield directive.error(
                    f"this typesets nothing, as `{name}` is no variable's stem{hint}"
                )


def _spelling(name: str) -> str:
    return name.lower().translate(str.maketrans("lio", "110"))
