"""Re-checks a saved result, by the language that it names."""

from collections.abc import Mapping
from typing import Any

from dotlog.core.input.errors import FORMAT, InputError
from dotlog.core.input.json_lines import entry, parse_json
from dotlog.core.results.reports import Refused, Verification
from dotlog.core.results.verdicts import Result
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting
from dotlog.languages import chosen, open_workspace
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.sources import Source


def verify(result: Result | Mapping[str, Any] | str, *, engine: str = "auto") -> Verification:
    """Check a result, or its JSON. Raises InputError if it is malformed."""
    saved: Any = result.to_json() if isinstance(result, Result) else result
    saved = parse_json(saved) if isinstance(saved, str) else saved
    verdict = entry(saved, "verdict", str)
    if saved.get("format", FORMAT) != FORMAT:
        raise InputError(f"this release reads results of format {FORMAT}")
    if verdict not in ("yes", "no", "unknown", "error"):
        raise InputError(f"`{verdict}` is no verdict")
    modelled = "countermodel" in saved or saved.get("evidence") == "countermodel"
    is_grounded = modelled or "certificate" in saved
    if verdict != "yes" and (saved.get("derivation") or saved.get("answers")):
        return Verification("rejected", f"a derivation does not go with the verdict {verdict}")
    if "inert" in saved or ("bounds" in saved and not saved.get("answers")):
        return Verification("unchecked", "this report carries nothing to check")
    if verdict != "yes" and not (verdict == "no" and is_grounded):
        return Verification("unchecked", f"this {verdict} carries nothing to check")
    try:
        return _by_its_language(saved, engine)
    except Refused as error:
        return Verification(error.status, str(error))
    except OutOfBudget:
        return Verification("rejected", "the check did not end within its budget")


def _by_its_language(saved: Mapping[str, Any], engine: str) -> Verification:
    listed = entry(saved, "extensions", list) if "extensions" in saved else []
    rules = [
        Source(entry(extension, "name", str), entry(extension, "text", str), True)
        for extension in listed
    ]
    names = [entry(saved, key, str) for key in ("calculus", "language") if key in saved]
    setting = Setting(names[0] if names else None, tuple(rules))
    if saved.get("language", chosen(setting).name) != chosen(setting).name:
        return _encodings(saved, engine)
    found = open_workspace(setting, Options(engine=engine)).verify(saved, engine)
    ending = (
        f", with the extensions {', '.join([source.name for source in rules])}" if rules else ""
    )
    return Verification(found.status, found.message + ending)


def _encodings(saved: Mapping[str, Any], engine: str) -> Verification:
    """The second release derived an encoding in another calculus, which is taken as it is."""
    answers = entry(saved, "answers", list) if "answers" in saved else []
    claims = [(answer, entry(answer, "text", str)) for answer in answers]
    for holder, stated in claims or [(saved, entry(saved, "ask", str))]:
        if not isinstance(encoding := holder.get("encoding"), Mapping):
            raise Refused("this yes carries no derivation")
        if encoding.get("of") != stated:
            raise Refused("the encoding is that of another question")
        asked = {key: entry(encoding, key, str) for key in ("program", "ask")}
        encoded = {"calculus": saved["calculus"], "derivation": holder.get("derivation")}
        if not (found := verify(asked | encoded | {"verdict": "yes"}, engine=engine)):
            return found
    return Verification("accepted", f"the encoding follows the rules of {saved['calculus']}")
