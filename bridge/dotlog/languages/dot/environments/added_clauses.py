"""The clauses that tell the kernel and the search of DOT about the forms that a rule file adds."""

from collections.abc import Iterator, Mapping, Sequence

from dotlog.core.defining.compiling.sentences import numbered, program_text, sentence, term
from dotlog_engine.trees import Struct, Var, conjunction

_SOLVER, _WORLD, _G = Var("Solver"), Var("World"), Var("G")
_RULE, _PROOFS, _PROOF = Var("Rule"), Var("Proofs"), Var("Proof")


def kernel_clauses(constructors: Mapping[tuple[str, int], tuple[int, ...]]) -> str:
    """Each constructor comes with its arity, and with the positions that lie under a binder."""
    facts = []
    for (name, arity), under_binder in constructors.items():
        parts = numbered("Part", arity)
        depths = [term("-", 1 if n in under_binder else 0, part) for n, part in enumerate(parts)]
        if parts:
            facts.append(term("parts", term(name, *parts), term("added", name, arity), depths))
    return program_text(facts)


def search_clauses(judgements: Sequence[tuple[str, int]]) -> str:
    claims = [term(name, *numbered("Part", arity)) for name, arity in judgements if arity]
    return program_text([clause for claim in claims for clause in _searches(claim)])


def _searches(claim: Struct) -> Iterator[Struct]:
    """For the hooks of search/questions/extensions.pl. Only a known claim is memoised."""
    judgement = term("|-", _G, claim)
    by_a_rule = [
        term("added_rule", _SOLVER, _RULE, judgement, _PROOFS),
        term("added_step", _G, _RULE, claim, _PROOFS, _PROOF),
    ]
    memoised = term("added_claim", _SOLVER, _G, claim, _PROOF)
    yield sentence(memoised, [term("is_within_depth", claim), *by_a_rule])
    solver = term("solver", _WORLD, _G, "top", "top")
    yield sentence(
        term("holds", _WORLD, _G, claim, _PROOF), [term("added_claim", solver, _G, claim, _PROOF)]
    )
    either = term(";", term("->", term("known", claim), memoised), conjunction([*by_a_rule]))
    yield sentence(term("premise", _SOLVER, judgement, _PROOF), [either])
