"""The grammar and the rules of a calculus, for the page."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.rendering.figures import merged
from dotlog.core.rendering.latex_figures import document
from dotlog.core.rendering.rules import Shown
from dotlog.core.workspace import Workspace


def _rule(rule: Shown) -> dict[str, Any]:
    return rule.to_json() | {"text": rule.text()}


def described(workspace: Workspace) -> dict[str, Any]:
    figure = merged(figures := [workspace.figure(part) for part in workspace.listed_parts()])
    groups = [group for shown in figures for group in shown.judgements().items()]
    return {
        "grammar": [production._asdict() for production in figure.grammar],
        "functions": ["\n".join([row.text() for row in rows]) for rows in figure.functions],
        "predicates": list(map(_rule, figure.predicates)),
        "judgements": [{"form": form, "rules": list(rules)} for form, rules in groups],
        "conjectures": figure.conjectures,
        "rules": {name: _rule(rule) for name, rule in figure.rules.items()},
        "coq": list(_in_coq(workspace, ["", *figure.rules])),
        "questions": figure.questions,
        "tokens": list(figure.tokens or ()),
    }


def _in_coq(workspace: Workspace, names: Iterable[str]) -> Iterator[str]:
    """Those of the rules that can be copied as Coq. The empty name is the whole calculus."""
    for name in names:
        with suppress(InputError):
            if workspace.exports_its_rules or workspace.rules_for_coq(name):
                yield name


def exported_rule(workspace: Workspace, name: str, format: str) -> str:
    """Without a name, the whole calculus."""
    parts = [workspace.figure(part, is_typeset=True) for part in workspace.listed_parts()]
    figure = merged(parts)
    if name and name not in figure.rules:
        raise InputError(f"{workspace.calculus} has no rule `{name}`")
    if format == "coq":
        return workspace.rules_for_coq(name)
    return document([figure.only([name])] if name else parts, is_fragment=True)
