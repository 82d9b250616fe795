"""The commands that read files: run, batch and verify."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from typing import Any

from dotlog.frontends.cli.arguments import EXIT_STATUS
from dotlog.frontends.cli.setting import is_about_scala, options_from, workspace_from
from dotlog.frontends.cli.terminal import Terminal
from dotlog.model.results.derivations import Derivation
from dotlog.notation.errors import DefinitionError, InputError
from dotlog.notation.items import AskItem, DefItem
from dotlog.notation.parser import parse_items
from dotlog.notation.printer import show
from dotlog.notation.text import Text, read_text

_SPEC_ENDINGS = (".yaml", ".yml")


def _files(paths: Iterable[str]) -> Iterator[str]:
    for path in paths:
        if os.path.isdir(path):
            inside = [os.path.join(path, name) for name in sorted(os.listdir(path))]
            endings = (".dot", *_SPEC_ENDINGS)
            yield from _files(p for p in inside if os.path.isdir(p) or p.lower().endswith(endings))
        else:
            yield path


def run(arguments: Namespace, terminal: Terminal) -> int:
    if terminal.format not in ("text", "json", "coq"):
        raise InputError("run prints text, json or coq; ask one query for another format")
    status = 0
    paths = list(_files(arguments.paths))
    if terminal.format == "coq":
        if len(paths) != 1 or paths[0].lower().endswith((*_SPEC_ENDINGS, ".scala")):
            raise InputError("--format coq takes one .dot file")
        return _run_for_coq(read_text(paths[0]), arguments, terminal)
    for path in paths:
        try:
            if path.lower().endswith(".scala"):
                raise InputError("give a Scala file to a question with -f, or to fill", source=path)
            text = read_text(path)
            if len(paths) > 1 and terminal.format == "text":
                terminal.say(f"// {path}")
            runner = _run_spec if path.lower().endswith(_SPEC_ENDINGS) else run_items
            status = max(status, runner(text, arguments, terminal))
        except InputError as error:
            terminal.failure(error)
            status = EXIT_STATUS["error"]
    return status


def run_items(text: Text, arguments: Namespace, terminal: Terminal) -> int:
    workspace, options = workspace_from(arguments), options_from(arguments)
    talks, status = terminal.format == "text", 0
    for item in parse_items(text):
        try:
            if isinstance(item, InputError):
                raise item
            if isinstance(item, AskItem):
                query = item.query
                answers = workspace.ask(query.context, query.question, (text, text), options)
                terminal.say(f"ask {show(query, workspace.style)}" if talks else "")
                terminal.answers(answers, "  ")
                continue
            workspace.add(item, text, options)
            if isinstance(item, DefItem) and talks:
                terminal.say(f"def {item.name}: {workspace.type_of(item.name)}")
        except (InputError, DefinitionError) as error:
            terminal.failure(error)
            status = max(status, EXIT_STATUS["error" if isinstance(error, InputError) else "no"])
            workspace.stand_in(item, text)
    return status


def _run_for_coq(text: Text, arguments: Namespace, terminal: Terminal) -> int:
    """One theorem for each `def` and each `yes`. What has none is said on standard error."""
    from dotlog.services.rendering import coq

    workspace = workspace_from(arguments)
    options = options_from(arguments)._replace(keeps_proofs=True, written=None)
    proofs: list[tuple[str, Derivation]] = []
    status = 0
    for item in parse_items(text):
        try:
            if isinstance(item, InputError):
                raise item
            found, line = [], text.place(item.at)[0]
            if isinstance(item, AskItem):
                query = item.query
                result = workspace.ask(
                    query.context, query.question, (text, text), options
                ).finish()
                ones = [result.derivation, *[one.derivation for one in result.answers or ()]]
                found = [
                    (f"line_{line}" + f"_{n}" * (n > 0), one) for n, one in enumerate(ones) if one
                ]
                if not found:
                    print(
                        f"dotlog: {text.name}, line {line}: {result.verdict}, so no theorem",
                        file=sys.stderr,
                    )
            else:
                workspace.add(item, text, options)
                if isinstance(item, DefItem):
                    found = [
                        (f"{item.name}_typed", workspace.scope.proofs[workspace.scope.context])
                    ]
        except (InputError, DefinitionError) as error:
            terminal.failure(error)
            status = max(status, EXIT_STATUS["error" if isinstance(error, InputError) else "no"])
            workspace.stand_in(item, text)
            continue
        for title, one in found:
            try:
                coq.check(one)
                proofs.append((title, one))
            except InputError as error:
                terminal.failure(text.error(error.message, item.at))
                status = EXIT_STATUS["error"]
    if proofs:
        terminal.say(coq.document([one for _, one in proofs], [title for title, _ in proofs]))
    return status


def _run_spec(text: Text, arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.frontends.specs.reading import read_spec
    from dotlog.frontends.specs.running import run_case
    from dotlog.services.batching.lines import Defaults

    defaults = Defaults.of(workspace_from(arguments), options_from(arguments))
    status = passed = total = 0
    for case in read_spec(text):
        total += 1
        if isinstance(case, InputError):
            terminal.failure(case)
            status = EXIT_STATUS["error"]
            continue
        result, miss = run_case(case, defaults)
        passed += miss is None
        if miss is not None:
            status = max(status, EXIT_STATUS["error" if result["verdict"] == "error" else "no"])
        if terminal.format == "json":
            terminal.json(result | {"passed": miss is None})
        elif miss is not None:
            terminal.say(f"{text.name}, line {case.line}: {miss}\n  {case.fields['ask']}")
    if terminal.format == "text":
        terminal.say(f"{passed} of {total} cases pass")
    return status


def batch(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.notation.json_lines import open_lines
    from dotlog.services.batching.lines import Defaults, result_lines
    from dotlog.services.batching.workers import Workers, dask_executor

    options = options_from(arguments)._replace(derivation=True)
    if is_about_scala(arguments):
        from dotlog.frontends.cli.scala import batch_defaults

        defaults = batch_defaults(arguments, options)
    else:
        defaults = Defaults.of(workspace_from(arguments), options)
    with ExitStack() as stack:
        lines = stack.enter_context(open_lines(arguments.path))
        workers = None
        if arguments.scheduler:
            workers = Workers(stack.enter_context(dask_executor(arguments.scheduler)))
        elif arguments.jobs > 1:
            workers = Workers(None, arguments.jobs)
        results: Iterable[str] = stack.enter_context(
            closing(result_lines(lines, defaults, workers.results if workers else None))
        )
        if sys.stderr.isatty() and not sys.stdout.isatty():
            from tqdm import tqdm

            results = tqdm(results, unit=" lines", delay=1, leave=False, ascii=arguments.ascii)
        for result in results:
            print(result, flush=True)
    return 0


def verify(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.notation.json_lines import saved_results
    from dotlog.services.verifying.verification import verify as verify_result

    counts = {"accepted": 0, "rejected": 0, "unchecked": 0, "malformed": 0}
    for line, saved in saved_results(arguments.path):
        entry: dict[str, Any] = {"line": line}
        try:
            if isinstance(saved, InputError):
                raise saved
            found = verify_result(saved, engine=arguments.engine)
            entry |= {"status": found.status, "message": found.message}
        except InputError as error:
            entry |= {"status": "malformed", "message": error.message}
        counts[entry["status"]] += 1
        if terminal.format == "json":
            terminal.json(entry)
        else:
            stream = sys.stderr if entry["status"] == "malformed" else sys.stdout
            print(f"line {line}: {entry['status']}: {entry['message']}", file=stream)
    if not any(counts.values()):
        raise InputError("there is no result in this file", source=arguments.path)
    if counts["malformed"] or counts["rejected"]:
        return EXIT_STATUS["error" if counts["malformed"] else "no"]
    return EXIT_STATUS["yes" if counts["accepted"] else "unknown"]
