"""Chooses the lowering that a calculus needs."""

from __future__ import annotations

from dotlog.model.environments.record_lowering import RecordLowering
from dotlog.model.environments.scope import Scope
from dotlog.model.environments.term_lowering import Lowering
from dotlog.notation.text import Text

__all__ = ["Lowering", "lowering_for"]


def lowering_for(scope: Scope, text: Text) -> Lowering:
    return (RecordLowering if "records" in scope.calculus.syntax else Lowering)(scope, text)
