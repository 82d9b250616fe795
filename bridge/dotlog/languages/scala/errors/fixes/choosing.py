"""Chooses the fixes of one error: the first proposals of the rules that remove it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import closing, suppress

from dotlog.core.results.reports import Fix
from dotlog.languages.scala.asking.reasoner import Reasoner
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.errors.fixes.checking import Checker
from dotlog.languages.scala.errors.fixes.declaring import import_edits
from dotlog.languages.scala.errors.fixes.errors import Error
from dotlog.languages.scala.errors.fixes.facts import Facts
from dotlog.languages.scala.errors.fixes.parts import Parts
from dotlog.languages.scala.errors.fixes.proposals import Proposal
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.errors.syntax import applied, is_type
from dotlog.languages.scala.filling.search import step_limit
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import elements

_TITLES, _PATIENCE = strategy("titles_of_fixes"), strategy("patience_for_another_fix")


def _shortened(code: str) -> str:
    text, end = " ".join(code.split()), _TITLES["kept_at_each_end"]
    return text if len(text) <= _TITLES["longest_part"] else f"{text[:end]} ... {text[-end:]}"


def as_a_fix(scene: Scene, proposal: Proposal) -> Fix:
    node, edits, content = proposal.node, proposal.edits, scene.file.content
    written = " ".join(scene.written(node if is_type(node) else applied(node), edits).split())
    steps = [f"add `{clause}`" for clause in proposal.imports]
    if proposal.title:
        steps.append(proposal.title)
    elif edits and len(written) <= _TITLES["longest_expression"]:
        steps.append(f"write `{written}`")
    else:
        steps += [
            f"write `{_shortened(new)}` for `{_shortened(content[start:end])}`"
            for start, end, new in edits
        ]
    imports = import_edits(scene, proposal.imports)
    return Fix(", and ".join(steps), scene.file, (*imports, *proposal.header, *edits))


def _accepted(checker: Checker, parts: Parts, error: Error) -> Iterator[Proposal]:
    """The first, and those among the few after it that need no further search."""
    facts, question = Facts(checker, parts, error.declarations), checker.scene.question
    typing, options = facts.typing, question.options
    oracle = typing.typer.sharing_oracle(typing.contextual_givens, facts.answer)
    reasoner = Reasoner(question.calculus, oracle, options, question.budget)
    budget, trials_left, patience = question.budget, options.limit, math.inf
    with closing(reasoner.solutions("fix", [typing.asker.context, error.term], "filling")) as steps:
        for (step,) in steps:
            has_found = patience < math.inf
            # Nearly any method changes the value in some way, so only the likeliest is offered.
            if has_found and (step == "search" or step.args[1] == "changed"):
                return
            if step == "search":
                continue
            flaws, value, edit = step.args
            if value == "changed" and not error.may_change_the_value:
                return
            proposal = parts.proposal(edit)._replace(respells="other_name" in elements(flaws))
            is_accepted, start = False, budget.steps
            with checker.scene.resolver.asking(None), step_limit(question, patience):
                is_accepted = checker.accepts(proposal)
            if is_accepted:
                yield proposal
            if is_accepted and not has_found:
                patience = _PATIENCE["times"] * (budget.steps - start) + _PATIENCE["steps"]
            if is_accepted or has_found:
                trials_left -= 1
            if not trials_left or (is_accepted and value == "changed"):
                return


def chosen(checker: Checker, parts: Parts, error: Error) -> list[Proposal]:
    """The best first. When the time is up, those that were found."""
    found = list[Proposal]()
    if earlier := checker.earlier_fix():
        return [earlier]
    with suppress(OutOfBudget):
        for proposal in _accepted(checker, parts, error):
            found.append(proposal)
    return found
