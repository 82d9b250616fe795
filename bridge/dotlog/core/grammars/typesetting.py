r"""What a file says about TeX.

Example: `:- typeset("all", "\\forall").` and `:- typeset(E : term, "e").`
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from dotlog.core.input.errors import nearest
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import STRING, Struct, Var

# Where a part goes, in the TeX of a form or a call.
PLACEHOLDER = re.compile(r"\[\[(\w+'*)\]\]")
_USAGE = (
    'this directive reads :- typeset(What, "TeX"), for a "token", a Variable, a Variable : sort, '
    "a call of a helper or the preamble; or :- typeset(sort, lower)"
)


@dataclass
class Typesetting:
    tokens: dict[str, str] = field(default_factory=dict)
    # By the stem of a name, which may be followed by ` : ` and a sort.
    variables: dict[str, str] = field(default_factory=dict)
    # The sorts whose variables are in lower case.
    lower: set[str] = field(default_factory=set)
    # By the indicator of a helper or a function: the names of its arguments, and its TeX.
    calls: dict[str, tuple[tuple[str, ...], str]] = field(default_factory=dict)
    # Definitions that the TeX needs.
    preamble: str = ""

    def declare(
        self,
        directive: Struct,
        file: str,
        tokens: Collection[str],
        sorts: Collection[str],
        helpers: Collection[str],
    ) -> None:
        def known(name: str, names: Collection[str], what: str) -> str:
            if name not in names:
                message = f"there is no {what} `{name}`{nearest(name, names)}"
                raise RuleError(message, file, directive.line)
            return name

        match directive.args:
            case (Struct(sort, ()), Struct("lower", ())):
                self.lower.add(known(sort, sorts, "sort"))
                return
            case (subject, Struct(quotes, (Struct(tex),))) if quotes == STRING:
                names: Sequence[str] = ()
            case _:
                raise RuleError(_USAGE, file, directive.line)
        match subject:
            case Struct(quotes, (Struct(token),)) if quotes == STRING:
                self.tokens[known(token, tokens, "token")] = tex
            case Struct("preamble", ()):
                self.preamble = f"{self.preamble}\n{tex}".strip()
            case Var(stem):
                self.variables[stem] = tex
            case Struct(":", (Var(stem), Struct(sort, ()))):
                self.variables[f"{stem} : {known(sort, sorts, 'sort')}"] = tex
            case Struct(_, parts) if all(isinstance(part, Var) for part in parts):
                names = tuple([part.name for part in parts if isinstance(part, Var)])
                self.calls[known(subject.indicator, helpers, "helper or function")] = (*names,), tex
            case _:
                raise RuleError(_USAGE, file, directive.line)
        if fault := fault_in(tex, names):
            raise RuleError(fault, file, directive.line)


def fault_in(tex: str, names: Collection[str]) -> str | None:
    """`names` are those that may stand in double brackets."""
    names = [name for name in names if name and not name.startswith("_")]
    for name in PLACEHOLDER.findall(tex):
        if name not in names:
            return f"`[[{name}]]` names no part{nearest(name, names)}"
    depth = 0
    for brace in re.findall(r"\\.|[{}]", tex):
        if (depth := depth + {"{": 1, "}": -1}.get(brace, 0)) < 0:
            break
    return "the braces of this TeX do not match" if depth else None
