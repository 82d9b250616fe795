"""Messages are written for the command line. The page has other controls, and fewer."""

import re
from dataclasses import replace

from dotlog.core.rendering.text import WHY_NOT_ADVICE, result_text
from dotlog.core.results.verdicts import Result

_CONTROLS = {
    r"--timeout": "time limit",
    r"raise time limit": "raise the time limit",
    r"try --calculus (\S+)": r"choose \1 in the menu",
    r" on --classpath": "",
    r", without --relation,": "",
}
_OPTIONS = "steps|fuel|classpath|allow-loops|at|engine|explicit-nulls|seed|seconds|rules"
_HIDDEN = "\0"
# A clause that recommends one of those.
_ADVICE = re.compile(rf"(?:; | (?=If ))(?:[^;\n]* )?--(?:{_OPTIONS})\b[^;\n]*")


def for_the_page(message: str) -> str:
    """What stands in backticks is the user's own text, so its hyphens are hidden meanwhile."""
    message = re.sub(r"`[^`\n]*`", lambda quoted: quoted[0].replace("--", _HIDDEN), message)
    for option, control in _CONTROLS.items():
        message = re.sub(option, control, message)
    return _ADVICE.sub("", message).replace(_HIDDEN, "--")


def told_on_the_page(result: Result, why: bool) -> str:
    """Only its reason and its notes are messages. The rest quotes the user's calculus."""
    reason, notes = result.reason and for_the_page(result.reason), map(for_the_page, result.notes)
    text = result_text(replace(result, reason=reason, notes=tuple(notes)), why)
    return text.replace(WHY_NOT_ADVICE, "")
