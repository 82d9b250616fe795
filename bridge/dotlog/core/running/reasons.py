"""Words for why a search ended in `unknown`."""

from collections.abc import Collection

from dotlog.core.running.options import Options

_DOUBTS = {
    "type_arguments": "type arguments had to be chosen, and others might do; write them: `f[T] x`",
    "annotation": "a type had to be chosen for a member; write it: `a: T = ...`",
    "paths": "paths kept growing; a larger --timeout searches deeper",
    "binders": "goals kept growing under function types; a larger --timeout searches deeper",
    "unfoldings": "a recursive type kept unfolding; a larger --timeout searches deeper",
    "goals": "goals kept growing; a larger --timeout searches deeper",
    "openings": "ever more modules could be opened; a larger --timeout searches deeper",
    "inversions": "inversion kept giving new bounds; a larger --timeout searches deeper",
    "avoidance": "inference had to choose a type for a `let`, a function or a `case`, and another "
    "choice might do; an annotation (`let x: T = ...`) lifts that",
    "inversion": "inversion met two lower bounds with no least type above them, so it had to guess "
    "one; ask for the step in between, or assume it",
    "self_application": "no normal form has this type, but a type member stands left of an arrow "
    "in its own bounds, so a function applied to itself may; --allow-loops admits terms that loop",
    "instantiation": "type arguments were guessed from the goal; give the argument, with a hole "
    "for the rest",
    "members": "the type members of an object were guessed; give it, with holes in its fields",
    "variants": "other answers differ only in their annotations or type members; ask with holes",
    "repeats": "the next terms only added a needless `let`; a larger --timeout tries more",
    "candidates": "a candidate did not check; give part of the term, with holes for the rest",
    "holes": "fillings were guessed from what surrounds each hole; annotate that, or ask with "
    "fewer holes",
    "bad_bounds": "an assumed member's lower bound is not known to be below its upper bound, so "
    "T-Sub may be needed twice; a `let` with the type in between says where",
    "layers": "the context is not inert, and the search for this relation may then miss a "
    "derivation; general typing, without --relation, is searched in every context",
    "words": "only a few labels and numbers were tried where the rules leave one open; give it",
    "elaboration": "the rules did not accept the types that inference chose; write some out",
    "closing": "`close` was given something that is no variable, so a rule is most likely wrong",
    "unopened": "a premise has the part of a binder that was not opened; write `X^Part` for it",
    "no_set": "a side condition on sets was given something else, so a rule is most likely wrong",
    "collections": "only the simplest sets, maps and contexts were tried where the rules leave one "
    "open; give it",
    "freshness": "a value had to be chosen that a fresh variable must not occur in; give it",
    "refused": "the kernel refused the derivation that the search found, so a rule or a helper "
    "most likely lets a fresh variable out of its scope",
    "new_name": "a rule gave back a fresh variable, and another might have done; declare it in a "
    "context that the judgement gives back",
    "hidden": "each answer names a variable that a later one of its name hides; rename one",
    "waiting": "a side condition waits for a value that nothing gives it",
    "extension": "the search found no derivation, but it is not known to be complete for changed "
    "rules; only the built-in calculus is",
}


def doubt_reason(doubts: Collection[str]) -> str:
    reasons = [reason for doubt, reason in _DOUBTS.items() if doubt in doubts]
    return reasons[0] if reasons else "a limit cut the search off; a larger --timeout lifts it"


def budget_reason(resource: str, options: Options) -> str:
    if resource == "time":
        return f"the time limit of {options.timeout:g} s ran out; raise --timeout"
    if resource == "patience":
        return "no further answer came for a long while; a larger --timeout waits longer"
    if resource == "writing":
        return (
            f"a derivation was found, but is too long to write in {options.timeout:g} s; "
            "raise --timeout, or ask without it"
        )
    if resource == "number":
        return "a rule computed a number that is too large"
    if resource == "size":
        return "the types of this question grew too large to compare"
    if resource == "steps":
        return f"the limit of {options.steps} steps ran out; raise --steps"
    return "memory ran out; a smaller --steps stops before that"
