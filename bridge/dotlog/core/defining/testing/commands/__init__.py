"""Chooses the test that is wished for."""

from __future__ import annotations

from collections.abc import Iterator

from dotlog.core.defining.testing.commands.conjectures import tested
from dotlog.core.defining.testing.judging import Judge
from dotlog.core.input.errors import InputError
from dotlog.core.results.reports import Finding
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing


def findings(judge: Judge, wish: Fuzzing, options: Options) -> Iterator[Finding]:
    if wish.against:
        from dotlog.core.defining.testing.commands.comparing import compared

        if wish.premises or wish.only or wish.examples:
            raise InputError("--against does not go with --premises, --only or --example")
        return iter([compared(judge, wish.against, wish, options)])
    if not judge.definition.stated():
        calculus = judge.workspace.calculus
        raise InputError(f"{calculus} has no conjecture to test, and no --against is given")
    if wish.premises:
        from dotlog.core.defining.testing.commands.premises import without_each_premise

        return without_each_premise(judge, wish, options)
    return tested(judge, wish, options)
