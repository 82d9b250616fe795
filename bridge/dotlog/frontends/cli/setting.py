"""Turns the shared options into a workspace and the options of a question."""

import os
import sys
from argparse import Namespace

from dotlog.core.input.errors import InputError, nearest
from dotlog.core.input.text import Text, read_text, reading_progress
from dotlog.core.running.catalogue import read_rules
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting, Workspace
from dotlog.frontends.cli.terminal import Progress
from dotlog.languages import open_workspace, with_its_file


def argument_text(argument: str, name: str | None = None) -> Text:
    return read_text("-") if argument == "-" else Text(argument, name)


def options_from(arguments: Namespace) -> Options:
    explained = bool(
        arguments.why or arguments.format == "text" or arguments.fold or arguments.contexts
    ) or bool(arguments.why_not)
    as_json = arguments.json or arguments.format == "json"
    return Options(
        written="json" if as_json else "reader" if explained or arguments.format else None,
        timeout=arguments.timeout or Options().timeout,
        steps=arguments.steps,
        limit=arguments.limit,
        engine=arguments.engine,
        why=explained,
        rule=arguments.why_not,
        derivation=bool(explained or arguments.json or arguments.format),
        allow_loops=arguments.allow_loops,
        using=tuple(arguments.using),
        relation=arguments.relation,
        relevant=arguments.relevant,
        infers=arguments.command == "check" and arguments.limit == 1,
        cause=not as_json and arguments.command not in ("batch", "run"),
        needs_countermodel=arguments.format == "coq" and not as_json,
    ).checked()


def setting_from(arguments: Namespace) -> Setting:
    keys = {
        "classpath": os.pathsep.join(arguments.classpath),
        "at": arguments.at,
        "explicit_nulls": arguments.explicit_nulls,
        arguments.command: getattr(arguments, "path", None) or True,
    }
    given = tuple([(key, value) for key, value in keys.items() if value])
    rules = read_rules(arguments.rules)
    return with_its_file(Setting(arguments.calculus, rules, tuple(arguments.file), given))


def workspace_from(arguments: Namespace) -> Workspace:
    if sys.stderr.isatty():
        reading_progress.set(Progress("reading", "files", arguments.ascii))
    workspace = open_workspace(setting_from(arguments), options := options_from(arguments))
    report_warnings(workspace)
    if arguments.why_not and arguments.why_not not in (names := workspace.followed_rules()):
        hint = nearest(arguments.why_not, names)
        raise InputError(f"no rule is called '{arguments.why_not}'{hint}")
    for context in arguments.env:
        workspace = workspace.assume(argument_text(context, "--env"), options)
    return workspace


def report_warnings(workspace: Workspace) -> None:
    for warning in workspace.warnings():
        print(f"dotlog: warning: {warning}", file=sys.stderr)


def report_skips(workspace: Workspace, arguments: Namespace) -> None:
    """Says on standard error what was skipped. Of libraries, only what was reached is known."""
    if skipped := workspace.remarks(arguments.skips, options_from(arguments)):
        kind = "files or declarations" if skipped[1:] else "file or declaration"
        ending = ":\n  " + "\n  ".join(skipped) if arguments.skips else "; --skips lists them"
        print(f"dotlog: skipped {len(skipped):,} {kind}{ending}", file=sys.stderr)
