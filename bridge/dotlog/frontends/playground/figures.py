"""The grammar and the rules of a calculus, for the page."""

from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.rendering.latex_figures import document
from dotlog.core.rendering.rules import Shown
from dotlog.core.workspace import Workspace


def _rule(rule: Shown) -> dict[str, Any]:
    return rule.to_json() | {"text": rule.text()}


def described(workspace: Workspace) -> dict[str, Any]:
    figure, *further = figures = [workspace.figure(part) for part in workspace.listed_parts()]
    groups = [group for shown in figures for group in shown.judgements().items()]
    return {
        "grammar": [production._asdict() for production in figure.grammar],
        "functions": ["\n".join([row.text() for row in rows]) for rows in figure.functions],
        "predicates": list(map(_rule, figure.predicates)),
        "judgements": [{"form": form, "rules": list(rules)} for form, rules in groups],
        "conjectures": figure.conjectures,
        "rules": {
            name: _rule(r) for shown in (*further, figure) for name, r in shown.rules.items()
        },
        "questions": figure.questions,
        "tokens": list(figure.tokens or ()),
    }


def exported_rule(workspace: Workspace, name: str, format: str) -> str:
    """Without a name, the whole calculus."""
    for part in workspace.listed_parts():
        if name in (figure := workspace.figure(part, is_typeset=True)).rules or not name:
            if format == "coq":
                return workspace.rules_for_coq(name)
            return document([figure.only([name]) if name else figure], is_fragment=True)
    raise InputError(f"{workspace.calculus} has no rule `{name}`")
