"""The commands repl and serve."""

from __future__ import annotations

from argparse import Namespace

from dotlog.frontends.cli.setting import is_about_scala, options_from, workspace_from
from dotlog.frontends.cli.terminal import Terminal
from dotlog.notation.errors import InputError
from dotlog.services.answering.workspace import Workspace


def repl(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.frontends.repl.dialogue import Dialogue
    from dotlog.frontends.repl.prompt import converse

    workspace = Workspace() if is_about_scala(arguments) else workspace_from(arguments)
    dialogue = Dialogue(workspace, options_from(arguments), terminal.say, terminal.ascii)
    if is_about_scala(arguments):
        from dotlog.frontends.cli.scala import program_from, report_skips

        dialogue.scala = program_from(arguments)
        report_skips(dialogue.scala, arguments, arguments.timeout)
    converse(dialogue)
    return 0


def serve(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.frontends.playground.server import serve_forever

    if arguments.file or arguments.env or arguments.calculus:
        raise InputError("serve takes its items and its calculus from the page")
    rules = workspace_from(arguments).scope.calculus.extensions
    serve_forever(arguments.port, rules, options_from(arguments), terminal.say)
    return 0
