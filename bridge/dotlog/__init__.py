"""dotlog: subtyping, typing and inhabitation for the DOT calculi, with checked derivations.

The names below, `dotlog.syntax` and `dotlog.relations` are public. Other modules are not.
"""

from importlib import import_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from dotlog.api.batches import batch
    from dotlog.api.env import Env, ask, parse_query, parse_term, parse_type
    from dotlog.model.results.derivations import Derivation
    from dotlog.model.results.evaluations import Evaluation
    from dotlog.model.results.verdicts import Answer, Answers, Result
    from dotlog.notation.errors import DefinitionError, DotlogError, InputError, InternalError
    from dotlog.services.verifying.verification import Verification, verify

__all__ = [
    "Answer",
    "Answers",
    "DefinitionError",
    "Derivation",
    "DotlogError",
    "Env",
    "Evaluation",
    "InputError",
    "InternalError",
    "Result",
    "Verification",
    "ask",
    "batch",
    "parse_query",
    "parse_term",
    "parse_type",
    "verify",
]

# Each name is imported on first use, so that `dotlog --help` loads no parser and no host.
_MODULES = {
    "model.results.derivations": ("Derivation",),
    "api.env": ("Env", "ask", "parse_query", "parse_term", "parse_type"),
    "notation.errors": ("DefinitionError", "DotlogError", "InputError", "InternalError"),
    "api.batches": ("batch",),
    "model.results.evaluations": ("Evaluation",),
    "model.results.verdicts": ("Answer", "Answers", "Result"),
    "services.verifying.verification": ("Verification", "verify"),
}


def __getattr__(name: str) -> "Any":
    if name in ("syntax", "relations"):
        return import_module(f"dotlog.{name}")
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"dotlog.{module}"), name)
    raise AttributeError(f"module 'dotlog' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
