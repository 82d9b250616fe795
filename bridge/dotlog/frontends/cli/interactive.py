"""The commands repl, lsp and serve."""

from __future__ import annotations

import os
from argparse import Namespace

from dotlog.frontends.cli.setting import is_about_scala, options_from, workspace_from
from dotlog.frontends.cli.terminal import Terminal
from dotlog.notation.errors import InputError
from dotlog.services.answering.workspace import Workspace
from dotlog.services.scala.source.files import is_scala

_ANSWERS_SHOWN = 5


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


def lsp(arguments: Namespace, _: Terminal) -> int:
    from dotlog.frontends.lsp import server

    if not all(map(is_scala, arguments.file)):
        raise InputError("lsp takes its items from the editor; -f adds only Scala files and jars")
    empty, options = Workspace(arguments.calculus, arguments.rules), options_from(arguments)
    empty.chosen = False
    options = options._replace(limit=arguments.limit if arguments.limit_given else _ANSWERS_SHOWN)
    classpath = os.pathsep.join(arguments.classpath)
    server.serve(server.Server(empty, options, arguments.file, classpath, arguments.explicit_nulls))
    return 0


def serve(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.frontends.playground.server import serve_forever

    rules = workspace_from(arguments).scope.calculus.extensions
    serve_forever(arguments.port, rules, options_from(arguments), terminal.say)
    return 0
