"""The commands and their options. Nothing heavy is imported here."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from typing import Any

EXIT_STATUS = {"yes": 0, "no": 1, "error": 2, "unknown": 3}
_FORMATS = ["text", "json", "latex", "html", "svg", "coq"]
_EXIT = "exit status: 0 yes, 1 no, 2 bad input, 3 unknown, 130 interrupted"


def _positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not (value := kind(text)) > 0:
            raise argparse.ArgumentTypeError(f"{text} is not positive")
        return value

    return number


_SEARCH = "--calculus --rules --timeout --steps"
_SOURCES = "--file --classpath --explicit-nulls"
_LISTING = "--limit --using --relevant --allow-loops"
_REDUCING = f"{_SEARCH} --env --file --why --json --format=text,json"
# The shared options that a command heeds, besides --engine and --ascii. A question heeds all.
_HEEDED = {
    "given": f"{_SEARCH} {_SOURCES} --env --at --skips --why --json --format --fragment --contexts "
    "--fold",
    "eval": _REDUCING,
    "lookup": _REDUCING,
    "run": f"{_SEARCH} {_LISTING} --env --file --relation --why --json --format=text,json,coq",
    "batch": f"{_SEARCH} {_SOURCES} {_LISTING} --env --at --skips --relation --why --json "
    "--format=json",
    "fill": f"{_SEARCH} {_SOURCES} --skips --limit --json --format=text,json",
    "explain": f"{_SEARCH} {_SOURCES} --env --skips --limit --why --json --format=text,json",
    "verify": "--json --format=text,json",
    "rules": "--calculus --rules --relation --json --format=text,json,latex,coq --fragment",
    "fuzz": f"{_SEARCH} --limit --why --json --format --fragment --contexts --fold",
    "translate": "--file --calculus",
    "repl": f"{_SEARCH} {_SOURCES} {_LISTING} --env --at --skips --relation --why",
    "lsp": f"{_SEARCH} {_SOURCES} --limit --relevant --allow-loops --relation",
    "serve": "--calculus --rules --timeout --steps --limit --allow-loops --relation",
}


class _Refused(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, _: Any, __: Any, flag: Any = None) -> None:
        parser.error(f"this command has no use for {flag}")


def _shared(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False, argument_default=argparse.SUPPRESS)
    group = parser.add_argument_group("shared options")
    heeded = dict(flag.partition("=")[::2] for flag in _HEEDED.get(command, "").split())

    def add(*flags: str, **settings: Any) -> None:
        if heeded and flags[-1] not in (*heeded, "--engine", "--ascii"):
            settings = {"action": _Refused, "nargs": "?", "help": argparse.SUPPRESS}
        elif choices := heeded.get(flags[-1]):
            settings["choices"] = choices.split(",")
        group.add_argument(*flags, **settings)

    add("-e", "--env", action="append", metavar="CONTEXT", help="bindings: 'x: T, y: U'")
    add(
        "-f",
        "--file",
        action="append",
        help="take the items of a file; or Scala files, folders and jars",
    )
    add("--classpath", action="append", metavar="PATHS", help="the libraries of the Scala files")
    add("--at", metavar="FILE:LINE[:COLUMN]", help="ask where this Scala code stands")
    add("--explicit-nulls", action="store_true", help="as the compiler's -Yexplicit-nulls")
    add("--skips", action="store_true", help="list what was skipped of the Scala files")
    add("-c", "--calculus", help="dsub, dot, pdot (the default), cdot, pidot, scala, or FILE.pl")
    add("-n", "--limit", type=_positive(int), metavar="N", help="most answers (default 10)")
    add("--timeout", type=_positive(float), metavar="SECONDS", help="for a query (default 10)")
    add("--steps", type=_positive(int), metavar="N", help="most steps for a query")
    add("--engine", choices=["auto", "swi", "kanren"], help="the host that runs the rules")
    add("--rules", action="append", help="extend the calculus: a .pl file or a shipped name")
    add("--why", action="store_true", help="print the derivation, or why there is none")
    add("--why-not", metavar="RULE", help="explain a no by this rule of a defined calculus")
    add("--json", action="store_true", help="print the result as JSON")
    add("--format", choices=_FORMATS, help="print the derivation in this format")
    add("--fragment", action="store_true", help="write LaTeX without a preamble, for \\input")
    add("--contexts", action="store_true", help="show the context in every step of a derivation")
    add("--fold", action="append", metavar="RULES", help="hide the steps of these: Var,Sub,Trans")
    add("--ascii", action="store_true", help="draw with ASCII only")
    add("--relation", help="a proof layer in place of general typing, such as tight")
    add("--using", action="append", metavar="NAME", help="keep answers that use this binding")
    add("--relevant", action="store_true", help="list the terms that use every argument")
    add("--allow-loops", action="store_true", help="let answers define a member by itself")
    return parser


def _defaults() -> argparse.Namespace:
    repeated = ("env", "file", "rules", "using", "classpath", "fold")
    lists: dict[str, Any] = {name: [] for name in repeated}
    switches = ("why", "json", "ascii", "allow_loops", "relevant", "skips", "explicit_nulls")
    flags = dict.fromkeys([*switches, "fragment", "contexts"], False)
    unset = dict.fromkeys(("calculus", "steps", "format", "relation", "limit", "at", "why_not"))
    return argparse.Namespace(timeout=None, engine="auto", **lists, **flags, **unset)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"dotlog {version('dotlog')}")
        parser.exit()


def _add_questions(command: Callable[..., Any]) -> None:
    add = command("subtype", "questions:subtype", "does S <: T hold?")
    add("sub", metavar="S")
    add("super", metavar="T")
    add = command("check", "questions:check", "check a term, or infer its best type")
    add("term", metavar="TERM")
    add("type", metavar="TYPE", nargs="?")
    add = command("types", "questions:types", "list the types of a path, most precise first")
    add("path", metavar="PATH")
    add("--members", action="store_true", help="print its fields, type members and aliases")
    add = command("synth", "questions:synth", "list the terms of a type, smallest first")
    add("type", metavar="TYPE")
    add = command("given", "questions:given", "find the given that the compiler of Scala takes")
    add("type", metavar="TYPE")
    add = command("ask", "questions:ask", "answer any query")
    add("query", metavar="QUERY", nargs="?")
    add("--members", action="store_true", help="for `p : ?`, print the members of the path")
    add("--bounds", action="store_true", help="print the bounds that the context implies")
    add("--inert", action="store_true", help="say whether the context is inert")
    for name, subject, summary in (
        ("eval", "TERM", "check a term, and reduce it"),
        ("lookup", "PATH", "follow a path through the store"),
    ):
        add = command(name, "questions:reduce", summary)
        add("term", metavar=subject)
        add("--fuel", type=_positive(int), default=10_000, help="most steps (default 10000)")
        add("--trace", action="store_true", help="print each step with its rule")
        add("--unchecked", action="store_true", help="do not type-check the term")


def _add_tools(command: Callable[..., Any]) -> None:
    add = command("run", "files:run", "run .dot files and YAML specs")
    add("paths", metavar="FILE", nargs="+")
    add = command("batch", "files:batch", "answer one JSON query a line")
    add("path", metavar="FILE", nargs="?", default="-")
    add("-j", "--jobs", type=_positive(int), default=1, help="worker processes")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    add = command("fill", "sources:fill", "replace each ??? of a Scala file by a term of its type")
    add("path", metavar="FILE")
    add("--in-place", action="store_true", help="write the file again, whole or not at all")
    add("--sure", action="store_true", help="leave a hole where its type allows only a guess")
    add("--confirm", action="store_true", help="keep only the fills that the compiler accepts")
    add = command("explain", "sources:explain", "explain a compiler's type errors, and fix them")
    add("--diff", action="store_true", help="print only the best fix of each, as a patch")
    add("--confirm", action="store_true", help="keep only the fixes that the compiler accepts")
    add("path", metavar="FILE", nargs="?", default="-")
    add = command("verify", "files:verify", "re-check saved results with the kernel")
    add("path", metavar="FILE", nargs="?", default="-")


def _add_workbench(command: Callable[..., Any]) -> None:
    add = command("rules", "workbench:rules", "list the rules of a calculus, or compare two")
    add("names", metavar="CALCULUS", nargs="*")
    add("--diff", metavar="CALCULUS", help="show only how it differs from this one")
    add("--only", action="append", default=[], metavar="RULES", help="list these alone: Abs,App")
    add("--reduction", action="store_true", help="list the rules of lookup and reduction")
    add = command("fuzz", "fuzzing:fuzz", "test conjectures, or look for a program that goes wrong")
    add("--against", metavar="CALCULUS", help="look for what this derives and that one refutes")
    add("--premises", action="store_true", help="drop each premise, and see what notices")
    add("--only", action="append", default=[], metavar="NAMES", help="these conjectures or rules")
    add("--example", action="append", default=[], metavar="QUERY", help="start from this instance")
    add("--seed", type=int, default=0, help="with --steps, it fixes the result")
    add("--seconds", type=_positive(float), help="how long (default 10; for programs 120)")
    jobs = {"type": _positive(int), "nargs": "?", "default": 1, "const": os.cpu_count() or 1}
    add("-j", "--jobs", **jobs, help="worker processes; without a number, one for each core")
    add = command("translate", "workbench:translate", "encode F<:, GADTs or Scala in DOT")
    add("path", metavar="FILE", nargs="?", default="-")
    languages = ["fsub", "gadt", "scala"]
    add("--from", dest="language", choices=languages, help="by default, as the file suggests")


def _add_interactive(command: Callable[..., Any]) -> None:
    command("repl", "interactive:repl", "enter items and queries one at a time")
    add = command("lsp", "interactive:lsp", "run the language server, for an editor")
    add("--stdio", action="store_true", help="talk on standard input and output, as it always does")
    add = command("serve", "interactive:serve", "start the playground on this machine")
    add("--port", type=int, default=8765, help="0 takes any free port (default 8765)")


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    words = list(sys.argv[1:] if argv is None else argv)
    description = (
        "Subtyping, typing and inhabitation for the DOT calculi, with checked derivations."
    )
    parser = argparse.ArgumentParser("dotlog", description=description, epilog=_EXIT)
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, handler: str, summary: str) -> Callable[..., Any]:
        # Only the command that is named needs its options.
        parents = [_shared(name)] if name in words[:1] else []
        subparser = commands.add_parser(name, parents=parents, help=summary, description=summary)
        subparser.set_defaults(handler=handler)
        return subparser.add_argument

    _add_questions(command)
    _add_tools(command)
    _add_workbench(command)
    _add_interactive(command)
    arguments = parser.parse_args(words, _defaults())
    if arguments.fragment and (arguments.json or arguments.format not in (None, "latex")):
        parser.error("--fragment is for --format latex")
    if (arguments.fold or arguments.contexts) and (
        arguments.json or arguments.format in ("json", "coq")
    ):
        parser.error("--fold and --contexts are for a drawn derivation; this format has each step")
    arguments.format = "latex" if arguments.fragment else arguments.format
    arguments.limit_given, arguments.limit = arguments.limit is not None, arguments.limit or 10
    return arguments
