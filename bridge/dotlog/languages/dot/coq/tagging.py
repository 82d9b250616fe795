"""Gives each object without a tag the top tag: §4.1 of the cDOT paper.

The tag is a member equal to Top, of a variable that comes before the whole context.
"""

from dotlog.core.running.options import Options
from dotlog.languages.dot.deciding.judging import checked_steps
from dotlog.languages.dot.environments.derivations import NamedDerivation
from dotlog.languages.dot.searching.solver import Solver
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

# A variable is the context that ends with it, and no variable of a judgement is the empty one.
OWNER = make("var", "empty")
DECLARED = make("typ", "TopTag", "top", "top")
_TAG = make("sel", OWNER, "TopTag")


class Bindings:
    """What a walk over a term leaves out: the contexts that its variables are."""

    def __contains__(self, term: Term) -> bool:
        return term.functor == "bind"


def tagged_steps(derivation: NamedDerivation) -> list[Term]:
    """Premises first. The steps of an object show that it has the type of its new tag."""
    if derivation._names.scope.calculus.name != "cdot":
        return derivation._steps
    changed: dict[Value, Value] = {"untagged": _TAG}
    for part in bottom_up([derivation._root], Bindings()):
        arguments = [
            changed.get(argument, argument)
            if isinstance(argument, Term) or part.functor == "new"
            else argument
            for argument in part.args
        ]
        if part.functor == "step" and (untagged := _untagged_self(part)):
            arguments[3] = make_list([*elements(arguments[3]), _has_tag(derivation, *untagged)])
        changed[part] = make(part.functor, *arguments)
    return [
        part
        for part in bottom_up([changed[derivation._root]], Bindings())
        if part.functor == "step"
    ]


def _untagged_self(step: Term) -> tuple[Value, Term] | None:
    """The context and the path of the object that the step introduces."""
    rule, context, claim, premises = step.args
    if rule == "{}-I" and claim.args[0].args[1] == "untagged":
        inner = next(iter(elements(premises))).args[2].args[0]
        return inner.args[0], inner
    if rule == "Def-New" and claim.args[1].args[1].args[1] == "untagged":
        return context, make("get", claim.args[0], claim.args[1].args[0])
    return None


def _has_tag(derivation: NamedDerivation, context: Value, path: Term) -> Term:
    def step(rule: str, claim: Term, *premises: Term) -> Term:
        return make("step", rule, context, claim, make_list(premises))

    solver = Solver(derivation._names.scope, Options())
    found = solver.deepened("prove", [make(":", path, "top"), "derivation"], context=context)
    typing = found and checked_steps(found[0])
    assert typing, "an object that is being defined has a type"
    below = step("<:-Sel", make("<:", "top", _TAG), step("Var", make(":", OWNER, DECLARED)))
    return step("Sub", make(":", path, _TAG), typing, below)
