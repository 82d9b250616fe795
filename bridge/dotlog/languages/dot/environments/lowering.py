"""Chooses the lowering that a calculus needs."""

from dotlog.core.input.text import Text
from dotlog.languages.dot.environments.record_lowering import RecordLowering
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.environments.term_lowering import Lowering

__all__ = ["Lowering", "lowering_for"]


def lowering_for(scope: Scope, text: Text) -> Lowering:
    return (RecordLowering if "records" in scope.calculus.syntax else Lowering)(scope, text)
