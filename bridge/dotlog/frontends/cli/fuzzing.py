"""The command fuzz."""

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Mapping
from contextlib import closing
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.rendering import rule_names
from dotlog.core.workspace import Fuzzing, Setting
from dotlog.frontends.cli.setting import options_from, workspace_from
from dotlog.frontends.cli.terminal import Terminal
from dotlog.languages import open_workspace, with_its_file

_SECONDS_BEFORE_THE_BAR = 1


class _Bar:
    """On standard error. It makes way for each finding, and then comes back."""

    def __init__(self, ascii: bool) -> None:
        self._ascii = ascii
        self._bar: Any = None

    def __call__(self, done: float, tried: Mapping[str, int]) -> None:
        if self._bar is None:
            from tqdm import tqdm

            layout = "{percentage:3.0f}%|{bar:20}| {desc}"
            settings: Any = {"ascii": self._ascii, "leave": False, "delay": _SECONDS_BEFORE_THE_BAR}
            self._bar = tqdm(total=1, bar_format=layout, miniters=0, **settings)
        counts = ", ".join([f"{name} {count:,}" for name, count in tried.items()])
        self._bar.set_description_str(counts, refresh=False)
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


def fuzz(arguments: Namespace, terminal: Terminal) -> int:
    options, verdicts = options_from(arguments), Counter[str]()
    other = arguments.against and open_workspace(with_its_file(Setting(arguments.against)), options)
    workspace, refuted, dropped = workspace_from(arguments), [], 0
    is_for_coq = terminal.format == "coq" and workspace.exports_its_rules
    if is_for_coq:
        if arguments.premises:
            raise InputError("--premises changes the rules, so it has no theorems for --format coq")
        # What Coq cannot be given is refused before the search.
        workspace.rules_for_coq("")
    with closing(_Bar(terminal.ascii)) as bar:
        wish = Fuzzing(
            arguments.seed,
            arguments.seconds,
            arguments.jobs,
            other,
            only=tuple(sorted(rule_names(arguments.only))),
            examples=tuple(arguments.example),
            premises=arguments.premises,
            progress=bar if sys.stderr.isatty() else None,
        )
        for finding in workspace.fuzz(wish, options):
            bar.close()
            if is_for_coq and finding.result is None:
                print(finding.text(terminal.ascii), file=sys.stderr)
                refuted += [finding] if finding.instance else []
            else:
                terminal.finding(finding)
            verdicts[finding.verdict] += 1
            dropped += "premise" in finding.saved and finding.verdict not in ("no", "skipped")
    if refuted:
        terminal.say(workspace.premises_for_coq(refuted, options))
    if dropped and terminal.format == "text":
        terminal.say(f"premises whose loss is noticed: {verdicts['noticed']} of {dropped}")
    if verdicts["no"]:
        return 1
    return 3 if verdicts["untested"] else 0
