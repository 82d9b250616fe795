"""Derivations and results as text, JSON, LaTeX, HTML and SVG."""

from __future__ import annotations

import json
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from dotlog.errors import InputError

if TYPE_CHECKING:
    from dotlog.derivations import Derivation
    from dotlog.results import Result


def document(derivations: Sequence[Derivation], format: str) -> str:
    return str(import_module(f"dotlog.exports.{format}").document(derivations))


def export_derivation(derivation: Derivation, format: str, ascii: bool) -> str:
    if format == "json":
        return json.dumps(derivation.to_json())
    if format == "text":
        from dotlog.exports.text import derivation_text

        return derivation_text(derivation, ascii)
    if format not in ("latex", "html", "svg"):
        raise InputError(f"there is no format `{format}`; there are text, json, latex, html, svg")
    return document([derivation], format)


def export_result(result: Result, format: str) -> str | None:
    """None if the format shows derivations, and the result has none."""
    if format == "json":
        return json.dumps(result.to_json())
    found = [result.derivation, *[answer.derivation for answer in result.answers or ()]]
    derivations = [derivation for derivation in found if derivation]
    return document(derivations, format) if derivations else None
