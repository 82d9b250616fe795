"""Derivations, results and rules as text, JSON, LaTeX, HTML, SVG and Coq.

A format is a module here with a function `document`, and its name in DOCUMENTS.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from dotlog.core.input.errors import InputError

if TYPE_CHECKING:
    from dotlog.core.results.derivations import Derivation
    from dotlog.core.results.verdicts import Result

DOCUMENTS = ("latex", "html", "svg", "coq")


def _format(name: str) -> Any:
    return import_module(f"{__name__}.{name}")


def rule_names(given: Iterable[str]) -> frozenset[str]:
    """Each text may list several, with commas."""
    texts = [given] if isinstance(given, str) else given
    return frozenset([name.strip() for text in texts for name in text.split(",")]) - {""}


def document(derivations: Sequence[Derivation], format: str) -> str:
    if format == "coq":
        return derivations[0]._for_coq(derivations)
    return str(_format(format).document(derivations))


def export_derivation(derivation: Derivation, format: str, ascii: bool) -> str:
    if format == "json":
        return json.dumps(derivation.to_json())
    if format == "text":
        return str(_format("text").derivation_text(derivation, ascii))
    if format == "notebook":
        return str(_format("html").styled(_format("html").derivation_html(derivation)))
    if format not in DOCUMENTS:
        known = ", ".join(["text", "json", *DOCUMENTS])
        raise InputError(f"there is no format `{format}`; there are {known}")
    return document([derivation], format)


def export_result(result: Result, format: str) -> str | None:
    """None if the format shows derivations, and the result has none."""
    if format == "json":
        return json.dumps(result.to_json())
    found = [result.derivation, *[answer.derivation for answer in result.answers or ()]]
    derivations = [derivation for derivation in found if derivation]
    return document(derivations, format) if derivations else None


def shown_result(result: Result, format: str) -> str:
    show = _format("html").result_html if format == "notebook" else _format("text").result_text
    return str(show(result))
