"""The commands rules and translate."""

from argparse import Namespace

from dotlog.core.input.errors import InputError, nearest
from dotlog.core.rendering import rule_names
from dotlog.core.workspace import Setting
from dotlog.frontends.cli.setting import options_from, report_warnings, setting_from
from dotlog.frontends.cli.terminal import Terminal
from dotlog.languages import LANGUAGES, chosen, open_workspace, with_its_file


def rules(arguments: Namespace, terminal: Terminal) -> int:
    from dotlog.core.rendering.rules import difference

    names = arguments.names or [arguments.calculus]
    names = [arguments.diff, *names] if arguments.diff else names
    if len(names) > 2:
        raise InputError("rules lists one calculus, or compares two")
    arguments.calculus = names[-1]
    setting, options = setting_from(arguments), options_from(arguments)
    part = "reduction" if arguments.reduction else arguments.relation or "paper"
    report_warnings(workspace := open_workspace(setting, options))
    if terminal.format == "coq":
        if len(names) == 2 or arguments.only or part != "paper":
            raise InputError("--format coq writes all the rules of one calculus")
        terminal.say(workspace.rules_for_coq(""))
        return 0
    is_typeset = terminal.format == "latex"
    figure = workspace.figure(part, is_typeset)
    figure = figure._replace(title=(title := " + ".join([workspace.calculus, *arguments.rules])))
    for name in (only := rule_names(arguments.only)) - figure.rules.keys():
        raise InputError(f"{title} has no rule `{name}`{nearest(name, figure.rules)}")
    figures = [figure.only(only) if only else figure]
    if len(names) == 2:
        other = open_workspace(with_its_file(Setting(names[0])), options)
        ours, theirs = workspace.rules(part), other.rules(part)
        figures = [
            figure.only(difference(ours, theirs), f"only in {title}"),
            other.figure(part, is_typeset).only(
                difference(theirs, ours), f"only in {other.calculus}"
            ),
        ]
    if terminal.format == "json":
        terminal.json(
            {f.title: [rule.ascii().to_json() for rule in f.rules.values()] for f in figures}
        )
    elif is_typeset:
        from dotlog.core.rendering.latex_figures import document

        terminal.say(document(figures, arguments.fragment))
    else:
        terminal.say("\n\n".join([text for f in figures for text in f.listing(terminal.ascii)]))
    return 0


def translate(arguments: Namespace, terminal: Terminal) -> int:
    has_path = arguments.path != "-" or not arguments.file
    paths = [arguments.path, *arguments.file] if has_path else arguments.file
    source = arguments.language
    named = source if source in [language.name for language in LANGUAGES] else arguments.calculus
    language = chosen(Setting(named, files=() if source else tuple(paths)))
    workspace = open_workspace(Setting(language=language.name), options_from(arguments))
    terminal.say(workspace.translate(paths, source))
    return 0
