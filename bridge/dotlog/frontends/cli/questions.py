"""The commands that ask one question."""

from __future__ import annotations

import sys
from argparse import Namespace

from dotlog.frontends.cli.arguments import EXIT_STATUS
from dotlog.frontends.cli.setting import argument_text, is_about_scala, options_from, workspace_from
from dotlog.frontends.cli.terminal import Terminal
from dotlog.notation import parser
from dotlog.notation import syntax as s
from dotlog.notation.errors import InputError
from dotlog.notation.items import AssumeItem
from dotlog.notation.text import Text

_OUTCOME_STATUS = {"value": 0, "stuck": 1, "cycle": 1, "out-of-fuel": 3}


def _answer(
    arguments: Namespace,
    terminal: Terminal,
    query: s.Query,
    texts: tuple[Text, Text],
    written: str | None = None,
) -> int:
    workspace, options = workspace_from(arguments), options_from(arguments)
    if getattr(arguments, "members", False):
        from dotlog.services.answering.reports import members

        if not isinstance(query.question, s.Typing):
            raise InputError("--members needs a question `p : ?`")
        if query.context:
            workspace.add(AssumeItem(query.context, 0), texts[0], options)
        report = members(workspace, query.question.term, texts[0], options)
        terminal.say(report.export(terminal.format, terminal.why, terminal.ascii))
        return EXIT_STATUS[report.verdict]
    answers = workspace.ask(query.context, query.question, texts, options, written)
    return EXIT_STATUS[terminal.answers(answers).verdict]


def _in_scala(arguments: Namespace, terminal: Terminal, *words: str) -> int:
    from dotlog.frontends.cli.scala import answer

    return answer(arguments, terminal, words)


def _typing(arguments: Namespace, terminal: Terminal, term: str, declared: str) -> int:
    if is_about_scala(arguments):
        return _in_scala(arguments, terminal, term, ":", declared)
    texts = argument_text(term), argument_text(declared)
    question = s.Typing(parser.parse_term(texts[0]), parser.parse_type(texts[1]))
    return _answer(arguments, terminal, s.Query((), question), texts)


def subtype(arguments: Namespace, terminal: Terminal) -> int:
    if is_about_scala(arguments):
        return _in_scala(arguments, terminal, arguments.sub, "<:", arguments.super)
    texts = argument_text(arguments.sub), argument_text(arguments.super)
    question = s.Subtyping(parser.parse_type(texts[0]), parser.parse_type(texts[1]))
    return _answer(arguments, terminal, s.Query((), question), texts)


def check(arguments: Namespace, terminal: Terminal) -> int:
    if arguments.type is None:
        arguments.limit, terminal.marks_basis = 1, False
    return _typing(
        arguments, terminal, arguments.term, "?" if arguments.type is None else arguments.type
    )


def types(arguments: Namespace, terminal: Terminal) -> int:
    return _typing(arguments, terminal, arguments.path, "?")


def synth(arguments: Namespace, terminal: Terminal) -> int:
    return _typing(arguments, terminal, "?", arguments.type)


def ask(arguments: Namespace, terminal: Terminal) -> int:
    if arguments.bounds or arguments.inert:
        return _about_context(arguments, terminal)
    if arguments.query is None:
        raise InputError("ask needs a query, such as 'x: {a: Top} |- x.a : Top'")
    if is_about_scala(arguments):
        return _in_scala(arguments, terminal, arguments.query)
    text = argument_text(arguments.query)
    return _answer(
        arguments, terminal, parser.parse_query(text), (text, text), text.content.strip()
    )


def _about_context(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.services.answering import reports

    workspace, options = workspace_from(arguments), options_from(arguments)
    text = argument_text(arguments.query or "")
    if bindings := parser.parse_leading_context(text):
        workspace.add(AssumeItem(bindings, 0), text, options)
    report = (reports.bounds if arguments.bounds else reports.inertness)(workspace, options)
    terminal.say(report.export(terminal.format, terminal.why, terminal.ascii))
    return EXIT_STATUS[report.verdict]


def reduce(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.services.answering.evaluating import evaluate, look_up

    workspace, options = workspace_from(arguments), options_from(arguments)
    text = argument_text(arguments.term)
    given = workspace, parser.parse_term(text), text, options, arguments.fuel
    looks = arguments.command == "lookup"
    evaluation = look_up(*given) if looks else evaluate(*given, arguments.unchecked)
    if terminal.format == "json":
        terminal.json(evaluation.to_json(trace=looks or arguments.trace))
    elif terminal.format == "text":
        terminal.say(evaluation.text(trace=looks or arguments.trace))
    else:
        print("dotlog: a reduction prints as text or json", file=sys.stderr)
        return EXIT_STATUS["error"]
    return _OUTCOME_STATUS[evaluation.outcome]
