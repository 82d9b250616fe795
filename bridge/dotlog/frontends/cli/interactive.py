"""The commands repl and serve."""

from __future__ import annotations

from argparse import Namespace

from dotlog.frontends.cli.setting import options_from, workspace_from
from dotlog.frontends.cli.terminal import Terminal
from dotlog.notation.errors import InputError


def repl(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.frontends.repl.dialogue import Dialogue
    from dotlog.frontends.repl.prompt import converse

    converse(
        Dialogue(workspace_from(arguments), options_from(arguments), terminal.say, terminal.ascii)
    )
    return 0


def serve(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.frontends.playground.server import serve_forever

    if arguments.file or arguments.env or arguments.calculus:
        raise InputError("serve takes its items and its calculus from the page")
    rules = workspace_from(arguments).scope.calculus.extensions
    serve_forever(arguments.port, rules, options_from(arguments), terminal.say)
    return 0
