"""dotlog: subtyping, typing and inhabitation for the DOT calculi, with checked derivations.

The names below, `dotlog.syntax` and `dotlog.relations` are public. Other modules are not.
"""

from importlib import import_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from dotlog.api.batches import batch
    from dotlog.api.env import Env, ask
    from dotlog.api.trees import parse_query, parse_term, parse_type
    from dotlog.core.input.errors import DefinitionError, DotlogError, InputError, InternalError
    from dotlog.core.results.derivations import Derivation
    from dotlog.core.results.evaluations import Evaluation
    from dotlog.core.results.reports import Verification
    from dotlog.core.results.verdicts import Answer, Answers, Result
    from dotlog.services.verifying import verify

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
    "core.results.derivations": ("Derivation",),
    "api.env": ("Env", "ask"),
    "api.trees": ("parse_query", "parse_term", "parse_type"),
    "core.input.errors": ("DefinitionError", "DotlogError", "InputError", "InternalError"),
    "api.batches": ("batch",),
    "core.results.evaluations": ("Evaluation",),
    "core.results.verdicts": ("Answer", "Answers", "Result"),
    "core.results.reports": ("Verification",),
    "services.verifying": ("verify",),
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
