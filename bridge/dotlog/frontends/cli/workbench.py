"""The commands rules, fuzz and translate."""

from __future__ import annotations

from argparse import Namespace

from dotlog.frontends.cli.setting import is_about_scala, options_from, workspace_from
from dotlog.frontends.cli.terminal import Terminal
from dotlog.model.environments.calculi import DEFAULT_CALCULUS, Calculus, find_calculus
from dotlog.notation import syntax as s
from dotlog.notation.errors import InputError
from dotlog.notation.parser import parse_term
from dotlog.notation.text import Text, read_text
from dotlog.services.answering.workspace import Workspace
from dotlog.services.scala.source.files import is_scala, read_scala


def _title(calculus: Calculus) -> str:
    return " + ".join([calculus.name, *[extension.name for extension in calculus.extensions]])


def rules(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.services.rendering import rules as listing

    names = arguments.names or [arguments.calculus or DEFAULT_CALCULUS]
    names = [arguments.diff, *names] if arguments.diff else names
    if len(names) > 2:
        raise InputError("rules lists one calculus, or compares two")
    calculus = find_calculus(names[-1], arguments.rules)
    layered = calculus.relation(arguments.relation) is not None
    part = "reduction" if arguments.reduction else "layers" if layered else "paper"
    ours = listing.rules_of(calculus, part)
    sections = [(_title(calculus), list(ours.values()))]
    if len(names) == 2:
        theirs = listing.rules_of(other := find_calculus(names[0]), part)
        sections = [
            (f"only in {_title(calculus)}", listing.difference(ours, theirs)),
            (f"only in {_title(other)}", listing.difference(theirs, ours)),
        ]
    if terminal.format == "json":
        terminal.json(
            {title: [rule.ascii()._asdict() for rule in found] for title, found in sections}
        )
    elif terminal.format == "latex":
        terminal.say(listing.as_latex(sections))
    elif terminal.format == "text":
        terminal.say("\n\n".join(listing.as_text(sections, terminal.ascii)))
    else:
        raise InputError("rules prints text, json or latex")
    return 0


def fuzz(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.services.answering.evaluating import evaluate
    from dotlog.services.fuzzing import fuzzer as fuzzing
    from dotlog.services.searching.hosts import program_for

    calculus = workspace_from(arguments).scope.calculus
    program_for(calculus, "search", arguments.engine)
    found = fuzzing.fuzz(
        calculus, arguments.seed, arguments.seconds, arguments.jobs, arguments.engine
    )
    programs = found.outcomes.total() - found.outcomes["ill-typed"]
    summary = {"programs": programs, "seconds": round(found.seconds, 1), "seed": arguments.seed}
    counted = f"{programs} well-typed programs of {_title(calculus)} in {found.seconds:.1f} s"
    if found.counterexample is None:
        if terminal.format == "json":
            terminal.json({"stuck": False, **summary, "outcomes": dict(found.outcomes)})
        else:
            terminal.say(f"none gets stuck: {counted}")
        return 0
    workspace, text = Workspace(calculus.name, calculus.extensions), Text(found.counterexample)
    term, options = parse_term(text), options_from(arguments)._replace(derivation=True)
    typing = workspace.ask((), s.Typing(term, s.Top()), (text, text), options).finish()
    ran = evaluate(workspace, term, text, options, fuzzing.FUEL, unchecked=True)
    if terminal.format == "json":
        shown = {"term": found.counterexample, "evaluation": ran.to_json(trace=True)}
        terminal.json(typing.to_json() | {"stuck": True, **summary, **shown})
    elif terminal.format == "text":
        terminal.say(
            f"one gets stuck, among {counted}:\n\n{found.counterexample}\n\nits derivation:"
        )
        terminal.say(typing.derivation.export(ascii=terminal.ascii) if typing.derivation else "")
        terminal.say(f"\nits trace:\n{ran.text(trace=True)}")
    else:
        terminal.result(typing)
    return 1


def translate(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.services import translating as translation
    from dotlog_engine.terms import allow_deep_recursion

    allow_deep_recursion()
    if (
        arguments.language == "scala"
        or (not arguments.language and is_scala(arguments.path))
        or is_about_scala(arguments)
    ):
        from dotlog.services.translating.scala import translate_scala

        own = [] if arguments.file and arguments.path == "-" else [arguments.path]
        terminal.say(translate_scala(read_scala([*own, *arguments.file])))
        return 0
    terminal.say(translation.translate(read_text(arguments.path), arguments.language))
    return 0
