"""Messages are written for the command line. The page has other controls, and fewer."""

import re

_CONTROLS = {
    r"--timeout": "time limit",
    r"raise time limit": "raise the time limit",
    r"try --calculus (\S+)": r"choose \1 in the menu",
    r" on --classpath": "",
    r", without --relation,": "",
    r"; --why-not RULE follows one": "",
}
_OPTIONS = "steps|fuel|classpath|allow-loops|at|engine|explicit-nulls|seed|seconds"
# A clause that recommends one of those.
_ADVICE = re.compile(rf"(?:; | (?=If ))(?:[^;\n]* )?--(?:{_OPTIONS})\b[^;\n]*")


def for_the_page(message: str) -> str:
    for option, control in _CONTROLS.items():
        message = re.sub(option, control, message)
    return _ADVICE.sub("", message)
