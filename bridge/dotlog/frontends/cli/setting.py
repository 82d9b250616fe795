"""Turns the shared options into a workspace and the options of a question."""

from __future__ import annotations

import argparse
import os
import sys

from dotlog.frontends.cli.terminal import Progress
from dotlog.model.environments.calculi import SCALA, find_calculus
from dotlog.notation.errors import InputError
from dotlog.notation.items import AssumeItem
from dotlog.notation.parser import parse_context
from dotlog.notation.text import Text, read_text
from dotlog.services.answering.workspace import Workspace
from dotlog.services.scala.source.files import (
    Inputs,
    is_scala,
    read_classpath,
    read_scala,
    reading_progress,
)
from dotlog.services.searching.options import Options


def argument_text(argument: str, name: str | None = None) -> Text:
    return read_text("-") if argument == "-" else Text(argument, name)


def options_from(arguments: argparse.Namespace) -> Options:
    explained = arguments.why or arguments.format == "text"
    as_json = arguments.json or arguments.format == "json"
    return Options(
        written="json" if as_json else "reader" if explained or arguments.format else None,
        timeout=arguments.timeout,
        steps=arguments.steps,
        limit=arguments.limit,
        engine=arguments.engine,
        why=explained,
        derivation=bool(explained or arguments.json or arguments.format),
        allow_loops=arguments.allow_loops,
        using=tuple(arguments.using),
        relation=arguments.relation,
        relevant=arguments.relevant,
        cause=not as_json and arguments.command != "batch",
    ).checked()


def is_about_scala(arguments: argparse.Namespace) -> bool:
    is_named = find_calculus(arguments.calculus or "pdot").name == SCALA
    return bool(
        is_named
        or any((arguments.at, arguments.classpath, arguments.explicit_nulls))
        or any(map(is_scala, arguments.file))
    )


def scala_inputs(arguments: argparse.Namespace) -> Inputs:
    if others := [path for path in arguments.file if not is_scala(path)]:
        raise InputError("this file does not go with Scala files", source=others[0])
    if sys.stderr.isatty():
        reading_progress.set(Progress("reading", "files", arguments.ascii))
    inputs = read_scala(arguments.file).then(read_classpath(os.pathsep.join(arguments.classpath)))
    return inputs._replace(explicit_nulls=arguments.explicit_nulls)


def workspace_from(arguments: argparse.Namespace) -> Workspace:
    if is_about_scala(arguments):
        raise InputError(f"this use of `{arguments.command}` takes no Scala files")
    if arguments.skips:
        raise InputError("--skips lists what was skipped of Scala files, and there are none")
    workspace, options = Workspace(arguments.calculus, arguments.rules), options_from(arguments)
    for text in [read_text(path) for path in arguments.file]:
        workspace.load(text, options)
    for context in arguments.env:
        text = argument_text(context, "--env")
        if bindings := parse_context(text):
            workspace.add(AssumeItem(bindings, 0, arguments=True), text, options)
    return workspace
