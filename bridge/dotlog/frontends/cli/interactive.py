"""The commands repl, lsp and serve."""

from argparse import Namespace

from dotlog import languages
from dotlog.core.input.errors import InputError
from dotlog.frontends.cli.setting import options_from, report_skips, setting_from, workspace_from
from dotlog.frontends.cli.terminal import Terminal

_ANSWERS_SHOWN = 5


def repl(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.frontends.repl.dialogue import Dialogue
    from dotlog.frontends.repl.prompt import converse

    report_skips(workspace := workspace_from(arguments), arguments)
    converse(Dialogue(workspace, options_from(arguments), terminal.say, terminal.ascii))
    return 0


def lsp(arguments: Namespace, _: Terminal) -> int:
    from dotlog.core.editing.documents import Client
    from dotlog.frontends.lsp import server

    setting, options = setting_from(arguments), options_from(arguments)
    if languages.LANGUAGES[0] in map(languages.of_file, setting.files):
        raise InputError("lsp takes its items from the editor; -f adds only sources and libraries")
    languages.chosen(setting)
    options = options._replace(limit=arguments.limit if arguments.limit_given else _ANSWERS_SHOWN)
    server.serve(server.Server(Client(setting, options)))
    return 0


def serve(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.frontends.playground.menu import Menu
    from dotlog.frontends.playground.server import serve_forever

    options = options_from(arguments)
    menu = Menu(arguments.calculus, arguments.rules, options)
    serve_forever(arguments.port, menu, options, terminal.say)
    return 0
