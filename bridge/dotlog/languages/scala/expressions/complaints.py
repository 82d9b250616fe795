"""Puts into words why an expression got no type."""

from collections.abc import Sequence

from dotlog.languages.scala.naming.printing import Printer, gap_text
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.terms import Term, Value, elements


def fault_text(fault: Value, show: Printer) -> str:
    """What is wrong with the code, if it was understood."""
    match fault:
        case Term("no_value", (name,)):
            return f"no value is called `{name}`"
        case Term("no_member", (holder, name)):
            return f"{show(holder)} has no member `{name}`"
        case Term("mismatch" | "inferred_mismatch", (found, required)):
            return f"{show(found)} stands where {show(required)} is required"
        case Term("no_given", (why, Term(_, (goal, _)))):
            return f"the given {show(goal)} is {why}"
        case Term("violates", (text,)):
            return str(text)
        case Term("violates" | "text", (text, types)):
            parts = [p.args[0] if is_a(p, "text") else show(p) for p in elements(types)]
            return str(text).format(*parts) if parts else str(text)
    return "no overload takes these arguments"


def reason_of(complaints: Sequence[Term], gaps: Sequence[Term], show: Printer) -> str:
    """What dotlog would have to know, as the end of a sentence."""
    doubts = [complaint.args[0] for complaint in complaints if complaint.functor == "unsure"]
    match doubts[:1]:
        case [Term("gap", _) as gap]:
            return gap_text(gap)
        case [Term("text", _) as text]:
            return fault_text(text, show)
        case [what]:
            return "a derivation that was not found" if isinstance(what, Term) else str(what)
    if gaps:
        return gap_text(gaps[0])
    if complaints:
        return f"code that does not check: {fault_text(complaints[0].args[0], show)}"
    return "inference that dotlog does not follow"
