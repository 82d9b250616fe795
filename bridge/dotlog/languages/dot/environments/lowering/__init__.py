"""Turns syntax trees into the engine's terms, by the lowering that the calculus needs."""

from dotlog.core.input.text import Text
from dotlog.languages.dot.environments.lowering.records import RecordLowering
from dotlog.languages.dot.environments.lowering.terms import Lowering
from dotlog.languages.dot.environments.scope import Scope

__all__ = ["Lowering", "lowering_for"]


def lowering_for(scope: Scope, text: Text) -> Lowering:
    return (RecordLowering if "records" in scope.calculus.syntax else Lowering)(scope, text)
