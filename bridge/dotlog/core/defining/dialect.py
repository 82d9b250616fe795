"""How the rules of a calculus on top of a built-in one are read."""

from typing import NamedTuple


class Dialect(NamedTuple):
    """How the files are read. Most of it is for a calculus on top of a built-in one."""

    # Whether `binds` puts the variable for its own name in an entry.
    opens_entries: bool = False
    # The judgements whose rules are left out, and those that no query states.
    left_out: tuple[str, ...] = ()
    unasked: tuple[str, ...] = ()
    # Whether a variable is its position in the context, as DOT's own kernel has it.
    has_positions: bool = False
    # For Ott files: whether its rules compute what a query leaves to be computed, and no more.
    has_values: bool = False
    # A rule, and the number of a premise that it is to lack.
    without: tuple[str, int] | None = None
    # Two variables of that rule, which are then to be equal.
    equating: tuple[str, str] | None = None
