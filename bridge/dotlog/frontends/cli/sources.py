"""The commands that work on a programmer's files: fill and explain."""

import sys
from argparse import Namespace

from dotlog.core.input.errors import FORMAT, InputError
from dotlog.core.input.text import Text, decode, read_bytes
from dotlog.core.results.reports import Fill, Finding, Fix
from dotlog.frontends.cli.arguments import EXIT_STATUS
from dotlog.frontends.cli.setting import options_from, report_skips, workspace_from
from dotlog.frontends.cli.terminal import Terminal, each
from dotlog.frontends.saving import check_writable, write_whole

_LONGEST_OUTPUT = 2**28
_FIXES = 3


def explain(arguments: Namespace, terminal: Terminal) -> int:
    if arguments.diff and terminal.format == "json":
        raise InputError("--diff prints only a patch, so it does not go with JSON")
    workspace, verdicts, best = workspace_from(arguments), set(), list[Fix]()
    log = read_bytes(arguments.path, _LONGEST_OUTPUT)

    def tell(finding: Finding) -> None:
        verdicts.add(finding.verdict)
        best.extend(finding.fixes[:1])
        if not arguments.diff:
            terminal.finding(finding)
        elif not finding.fixes:
            dropped = "".join([f"dropped: {text}; {reason}" for text, reason in finding.refused])
            print(
                f"dotlog: {finding.saved['at']}: {dropped or 'no fix was found'}", file=sys.stderr
            )
        elif confirmation := finding.fixes[0].confirmation:
            print(f"dotlog: {finding.saved['at']}: {confirmation.value}", file=sys.stderr)

    limit = arguments.limit if arguments.limit_given else _FIXES
    options = options_from(arguments)._replace(
        why=True, limit=1 if arguments.diff or arguments.confirm else limit
    )
    others = each(workspace.explain(log, options, arguments.confirm), tell)
    if arguments.diff:
        _print_patch(best)
    if not verdicts:
        print("dotlog: this output has no type mismatch, or other error of types", file=sys.stderr)
    if others:
        errors = "errors that are" if others > 1 else "error that is"
        kinds = "no type mismatch, missing member or given"
        print(f"dotlog: passed over {others:,} {errors} {kinds}", file=sys.stderr)
    if arguments.skips:
        report_skips(workspace, arguments)
    return EXIT_STATUS[min(verdicts, key=("no", "unknown", "yes").index, default="yes")]


def _print_patch(fixes: list[Fix]) -> None:
    from dotlog.frontends.cli.patches import edits_by_file, patch

    for file, edits in edits_by_file(fixes).items():
        try:
            sys.stdout.buffer.writelines(patch(file, edits))
        except InputError as error:
            print(f"dotlog: the patch leaves out {file.name}: {error.message}", file=sys.stderr)


def fill(arguments: Namespace, terminal: Terminal) -> int:
    path = arguments.path
    if arguments.in_place and path == "-":
        raise InputError("--in-place needs a file")
    if arguments.in_place:
        check_writable(path)
    text = decode(data := read_bytes(path), "standard input" if path == "-" else path)
    options = options_from(arguments)._replace(
        limit=arguments.limit if arguments.limit_given else 1
    )
    workspace, found = workspace_from(arguments), list[Fill]()

    def tell(hole: Fill) -> None:
        found.append(hole)
        _tell(hole, text, terminal, options.limit > 1)

    result = each(workspace.fill(data, text, options, arguments.sure, arguments.confirm), tell)
    if arguments.skips:
        report_skips(workspace.declare(text, options), arguments)
    if arguments.in_place and result != data:
        write_whole(path, result, replacing=data)
    elif not arguments.in_place and terminal.format != "json" and options.limit == 1:
        sys.stdout.buffer.write(result)
    return EXIT_STATUS["yes" if all(hole.answers for hole in found) else "unknown"]


def _tell(hole: Fill, text: Text, terminal: Terminal, lists: bool) -> None:
    (line, column, _), answers = text.place(hole.offset), hole.answers
    place, outcome = f"{text.name}, line {line}, column {column}", hole.outcome()
    if hole.confirmation:
        outcome += f"; {hole.confirmation.value}"
    rows = [f"dotlog: {place}: {outcome}", *(hole.tested.rows() if hole.tested else ())]
    print("\n  ".join(rows), file=sys.stderr)
    if terminal.format == "json":
        verdict = {"verdict": "yes"} if answers else {"verdict": "unknown", "reason": hole.reason}
        confirmed = hole.confirmation.to_json() if hole.confirmation else {}
        listed = [answer.to_json() | confirmed for answer in answers]
        examples = {"examples": hole.tested.to_json()} if hole.tested else {}
        refused = {"refused": [hole.refused._asdict()]} if hole.refused else {}
        saved = {"format": FORMAT, **hole.described(), **verdict, "answers": listed}
        terminal.json(saved | examples | refused)
    elif lists and answers:
        rows = [place, *[answer.text.lstrip("\n") for answer in answers]]
        terminal.say("\n".join(rows).replace("\n", "\n  "))
