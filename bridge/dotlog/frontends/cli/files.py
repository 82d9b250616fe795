"""The commands that read files: run, batch and verify."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from typing import Any

from dotlog import languages
from dotlog.core.input.errors import DotlogError, InputError, InternalError
from dotlog.core.input.text import Text, read_text
from dotlog.core.workspace import Asked
from dotlog.frontends.cli.arguments import EXIT_STATUS
from dotlog.frontends.cli.setting import options_from, report_skips, setting_from, workspace_from
from dotlog.frontends.cli.terminal import Terminal, each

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
    status, paths = 0, list(_files(arguments.paths))
    if terminal.format == "coq" and (len(paths) != 1 or paths[0].lower().endswith(_SPEC_ENDINGS)):
        raise InputError("--format coq takes one .dot file")
    for path in paths:
        try:
            language = languages.of_file(path)
            if language not in (languages.LANGUAGES[0], languages.chosen(setting_from(arguments))):
                raise InputError("give this file to a question with -f, or to fill", source=path)
            text = read_text(path)
            if len(paths) > 1 and terminal.format == "text":
                terminal.say(f"// {path}")
            runner = _run_spec if path.lower().endswith(_SPEC_ENDINGS) else _run_items
            status = max(status, runner(text, arguments, terminal))
        except InputError as error:
            terminal.failure(error)
            status = EXIT_STATUS["error"]
    return status


def _run_items(text: Text, arguments: Namespace, terminal: Terminal) -> int:
    workspace, options, statuses = workspace_from(arguments), options_from(arguments), [0]

    def fail(error: DotlogError | str) -> None:
        if isinstance(error, str):
            print(f"dotlog: {error}", file=sys.stderr)
        elif isinstance(error, InternalError):
            raise error
        else:
            terminal.failure(error)
            statuses.append(EXIT_STATUS["error" if isinstance(error, InputError) else "no"])

    if terminal.format == "coq":
        terminal.say(each(workspace.theorems(text, options), fail))
    for event in workspace.run(text, options) if terminal.format != "coq" else ():
        if isinstance(event, DotlogError):
            fail(event)
        elif isinstance(event, Asked):
            try:
                answers = event.answers(options)
                terminal.say(f"ask {event.text}" if terminal.format == "text" else "")
                terminal.answers(answers, "  ")
            except DotlogError as error:
                fail(error)
        elif isinstance(event, str) and terminal.format == "text":
            terminal.say(f"def {event}")
    return max(statuses)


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
    from dotlog.core.input.json_lines import open_lines
    from dotlog.services.batching.lines import Defaults, result_lines
    from dotlog.services.batching.workers import Workers, dask_executor

    report_skips(workspace := workspace_from(arguments), arguments)
    defaults = Defaults.of(workspace, options_from(arguments)._replace(derivation=True))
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
    from dotlog.core.input.json_lines import saved_results
    from dotlog.services.verifying import verify as verify_result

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
