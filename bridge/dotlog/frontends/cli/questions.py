"""The commands that ask one question."""

from argparse import Namespace

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.frontends.cli.arguments import EXIT_STATUS
from dotlog.frontends.cli.setting import argument_text, options_from, report_skips, workspace_from
from dotlog.frontends.cli.terminal import Terminal

_OUTCOME_STATUS = {"value": 0, "stuck": 1, "cycle": 1, "out-of-fuel": 3}
_REPORTS = ("bounds", "inert", "members")


def _answer(arguments: Namespace, terminal: Terminal, *words: str) -> int:
    """`words` are a whole query, or its two sides with the sign between them."""
    workspace, options = workspace_from(arguments), options_from(arguments)
    texts = [argument_text(word) for word in words]
    whole = Text(" ".join([text.content for text in texts]).rstrip(), texts[0].name)
    if kind := next((report for report in _REPORTS if getattr(arguments, report, False)), None):
        report = workspace.report(kind, whole, options)
        terminal.say(report.export(terminal.format, terminal.why, terminal.ascii))
        result = report.result
    elif len(texts) == 1:
        result = terminal.answers(workspace.ask(whole, options))
    else:
        result = terminal.answers(workspace.ask_sides(texts[0], words[1], texts[2], options))
    report_skips(workspace, arguments)
    return EXIT_STATUS[result.verdict]


def subtype(arguments: Namespace, terminal: Terminal) -> int:
    return _answer(arguments, terminal, arguments.sub, "<:", arguments.super)


def check(arguments: Namespace, terminal: Terminal) -> int:
    if arguments.type is None:
        arguments.type, arguments.limit, terminal.marks_basis = "?", 1, False
    return _answer(arguments, terminal, arguments.term, ":", arguments.type)


def types(arguments: Namespace, terminal: Terminal) -> int:
    return _answer(arguments, terminal, arguments.path, ":", "?")


def synth(arguments: Namespace, terminal: Terminal) -> int:
    return _answer(arguments, terminal, "?", ":", arguments.type)


def given(arguments: Namespace, terminal: Terminal) -> int:
    workspace, goal = workspace_from(arguments), argument_text(arguments.type)
    result = terminal.answers(workspace.given(goal, options_from(arguments)))
    report_skips(workspace, arguments)
    return EXIT_STATUS[result.verdict]


def ask(arguments: Namespace, terminal: Terminal) -> int:
    if arguments.query is None and not (arguments.bounds or arguments.inert):
        raise InputError("ask needs a query, such as 'x: {a: Top} |- x.a : Top'")
    return _answer(arguments, terminal, arguments.query or "")


def reduce(arguments: Namespace, terminal: Terminal) -> int:
    workspace, looks = workspace_from(arguments), arguments.command == "lookup"
    given = argument_text(arguments.term), options_from(arguments), arguments.fuel
    ran = workspace.look_up(*given) if looks else workspace.evaluate(*given, arguments.unchecked)
    if terminal.format == "json":
        terminal.json(ran.to_json(trace=looks or arguments.trace))
    else:
        terminal.say(ran.text(trace=looks or arguments.trace))
    return _OUTCOME_STATUS[ran.outcome]
