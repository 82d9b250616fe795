"""Runs one case of a spec."""

from typing import Any

from dotlog.frontends.specs.reading import Case
from dotlog.services.batching.lines import Defaults, answer_fields


def _texts(result: dict[str, Any]) -> list[str]:
    return [answer["text"] for answer in result.get("answers", [])]


def run_case(case: Case, defaults: Defaults) -> tuple[dict[str, Any], str | None]:
    """The result, and how it misses what the case expects, if it does."""
    result = answer_fields(case.fields, defaults)
    if result["verdict"] != case.fields["expect"]:
        cause = result.get("reason") or result.get("error", {}).get("message")
        miss = f"expected {case.fields['expect']}, got {result['verdict']}"
        return result, f"{miss}: {cause}" if cause else miss
    missing = [answer for answer in case.fields.get("answers", []) if answer not in _texts(result)]
    if missing:
        # A spec may also give an answer with its abbreviations written out.
        unfolded = defaults._replace(options=defaults.options._replace(folds=False))
        found = _texts(answer_fields(case.fields, unfolded))
        missing = [answer for answer in missing if answer not in found]
    return result, f"`{missing[0]}` is not among the answers" if missing else None
