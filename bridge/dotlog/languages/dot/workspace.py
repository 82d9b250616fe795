"""The workspace of the DOT calculi."""

from __future__ import annotations

import copy
import re
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, TypeVar

from dotlog.core.input.errors import DotlogError, InputError, cannot
from dotlog.core.input.text import Text, read_text
from dotlog.core.results.verdicts import Answers
from dotlog.core.running.options import Options
from dotlog.core.workspace import Asked, Event, Fuzzing, Given, Setting, Workspace
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.notation import items, parser
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.lexer import ITEM_KEYWORDS, KEYWORDS, tokenize
from dotlog.languages.dot.notation.printer import show

if TYPE_CHECKING:
    from dotlog.core.rendering.figures import Figure
    from dotlog.core.rendering.rules import Shown
    from dotlog.core.results.evaluations import Evaluation
    from dotlog.core.results.reports import Finding, Report, Verification
    from dotlog.languages.dot.notation.shapes import Added

_Tree = TypeVar("_Tree")
# A context longer than this is worth reading only once.
_LONG_CONTEXT = 2_000


def read(
    given: Given, parse: Callable[[Text, Added | None], _Tree], added: Added | None = None
) -> tuple[_Tree, Text]:
    if isinstance(given, str | Text):
        text = Text(given) if isinstance(given, str) else given
        return parse(text, added), text
    if not isinstance(given, s.Node):
        raise InputError(f"expected text or a syntax tree, not {type(given).__name__}")
    tree: Any = given
    return tree, Text()


def _entered(text: Text, added: Added | None) -> list[items.Item | InputError]:
    """At a prompt, `ask` may be left out."""
    tokens = tokenize(text, True, added)
    if not tokens or text.name or tokens[0].type in ITEM_KEYWORDS.values():
        return list(parser.parse_items(text, added))
    return [items.AskItem(parser.parse_query(text, added), 0)]


@lru_cache(maxsize=4)
def _with_context(workspace: DotWorkspace, context: str) -> Environment:
    from dotlog.languages.dot.answering.environment import bind_all

    extended = workspace.environment.copy()
    bind_all(extended.scope, parser.parse_context(Text(context), workspace._added), Text(context))
    return extended


class DotWorkspace(Workspace):
    def __init__(self, setting: Setting, options: Options) -> None:
        super().__init__(setting, options)
        self.environment = environment = Environment(setting.calculus, setting.rules)
        for text in [read_text(path) for path in setting.files]:
            environment.load(text, options)
        for key, value in setting.keys:
            if key == "program":
                environment.load(Text(value, "program"), options)
            elif key == "menu":
                # A menu only suggests a calculus, so a text may still choose another.
                environment.chosen = False
            elif key == "arguments":
                known = environment.scope.variables
                environment.scope.arguments = tuple(
                    [known[element] for element in value if element in known]
                )
        self.calculus, self._added = (
            environment.scope.calculus.title,
            environment.scope.calculus.added,
        )

    def __str__(self) -> str:
        return f"{self.calculus}: {', '.join(self.environment.scope)}"

    def _with(self, environment: Environment) -> DotWorkspace:
        other = copy.copy(self)
        other.environment, other.calculus = environment, environment.scope.calculus.title
        return other

    def _adding(self, item: items.Item, text: Text, options: Options) -> DotWorkspace:
        (environment := self.environment.copy()).add(item, text, options)
        return self._with(environment)

    def packed(self) -> Setting:
        environment, scope = self.environment, self.environment.scope
        arguments = tuple([scope.names[variable.args[0]] for variable in scope.arguments])
        keys = (("program", environment.program()), ("arguments", arguments))
        name = scope.calculus.name if environment.chosen or environment.history else None
        return self.setting._replace(
            calculus=name, files=(), keys=keys if environment.history else ()
        )

    def declare(self, text: Text, options: Options) -> Workspace:
        (environment := self.environment.copy()).load(text, options)
        return self._with(environment)

    def assume(self, context: Given, options: Options, declared: Given = None) -> DotWorkspace:
        text = Text()
        if declared is not None:
            tree, text = read(declared, parser.parse_type, self._added)
            context = s.Binding(
                context.content if isinstance(context, Text) else str(context), tree
            )
        elif isinstance(context, Text):
            context, text = read(context, parser.parse_context, self._added)
        bindings = tuple(context) if isinstance(context, list | tuple) else (context,)
        if not all(isinstance(binding, s.Binding) for binding in bindings):
            raise InputError("a context is text, or a list of bindings")
        item = items.AssumeItem(bindings, -1, arguments=True)
        return self._adding(item, text, options) if bindings else self

    def define(self, name: str, term: Given, options: Options) -> Workspace:
        if term is None:
            return self.declare(Text(f"def {name}"), options)
        tree, text = read(term, parser.parse_term, self._added)
        return self._adding(items.DefItem(name, tree, None, -1), text, options)

    def ask(self, query: Given, options: Options) -> Answers:
        tree, text = read(query, parser.parse_query, self._added)
        tree = s.Query((), tree) if isinstance(tree, s.Subtyping | s.Typing) else tree
        if not isinstance(tree, s.Query):
            raise InputError("expected a query")
        written = text.content or None
        return self.environment.ask(tree.context, tree.question, (text, text), options, written)

    def ask_sides(self, left: Given, sign: str, right: Given, options: Options) -> Answers:
        first: Any = read(
            left, parser.parse_term if sign == ":" else parser.parse_type, self._added
        )
        declared, text = read(right, parser.parse_type, self._added)
        question = (s.Typing if sign == ":" else s.Subtyping)(first[0], declared)
        return self.environment.ask((), question, (first[1], text), options)

    def ask_line(self, fields: Mapping[str, Any], options: Options) -> Answers:
        ask = fields["ask"]
        sides = re.split(r"\|-|⊢", ask) if len(ask) > _LONG_CONTEXT and "//" not in ask else []
        if len(sides) == 2 and len(sides[0]) > _LONG_CONTEXT:
            # Reading the whole query finds an error again, at its true place.
            with suppress(InputError):
                question = parser.parse_query(text := Text(sides[1]), self._added).question
                return _with_context(self, sides[0]).ask((), question, (text, text), options, ask)
        return self.ask(Text(ask), options)

    def run(self, text: Text, options: Options, at_prompt: bool = False) -> Iterator[Event]:
        environment = self.environment.copy()
        environment.chosen &= not at_prompt
        for item in (
            _entered(text, self._added) if at_prompt else parser.parse_items(text, self._added)
        ):
            try:
                if isinstance(item, InputError):
                    raise item
                if isinstance(item, items.AskItem):
                    query = item.query
                    asked = partial(environment.ask, query.context, query.question, (text, text))
                    yield Asked(show(query, environment.style), asked, item.at)
                    continue
                # A copy for each item would make a long file quadratic.
                environment = environment.copy() if at_prompt else environment
                environment.add(item, text, options)
            except DotlogError as error:
                yield error
                if not at_prompt:
                    environment.stand_in(item, text)
                continue
            if at_prompt:
                yield self._with(environment.copy())
            if isinstance(item, items.DefItem):
                yield f"{item.name}: {environment.type_of(item.name)}"
        if not at_prompt:
            yield self._with(environment)

    def is_unfinished(self, entered: str) -> bool:
        try:
            last = _entered(Text(entered), self._added)[-1:]
        except InputError as error:
            last = [error]
        endings = ("the input ends", "this comment")
        return any(
            isinstance(outcome, InputError) and outcome.message.startswith(endings)
            for outcome in last
        )

    def completions(self, owner: str, options: Options) -> Sequence[str]:
        scope = self.environment.scope
        if not owner:
            return [*scope, *scope.macros, *ITEM_KEYWORDS, *KEYWORDS, "Top", "Bot"]
        rows = self.report("members", Text(f"{owner} : ?"), options).extra.get("members", [])
        names = [row["name"] for row in rows if row["kind"] != "alias"]
        return [*names, "type"] if "singletons" in scope.calculus.syntax else names

    def text(self) -> str:
        return f"calculus {self.calculus}\n{self.environment.program()}".strip()

    def report(self, kind: str, query: Text, options: Options) -> Report:
        from dotlog.languages.dot.answering import reports

        if kind != "members":
            item = items.AssumeItem(parser.parse_leading_context(query, self._added), 0)
            within = self._adding(item, query, options) if item.bindings else self
            table = reports.bounds if kind == "bounds" else reports.inertness
            return table(within.environment, options)
        tree = parser.parse_query(query, self._added)
        if not isinstance(tree.question, s.Typing):
            raise InputError("--members needs a question `p : ?`")
        item = items.AssumeItem(tree.context, 0)
        within = self._adding(item, query, options) if item.bindings else self
        return reports.members(within.environment, tree.question.term, query, options)

    def evaluate(self, term: Given, options: Options, fuel: int, unchecked: bool) -> Evaluation:
        from dotlog.languages.dot.answering.evaluating import evaluate

        return evaluate(
            self.environment, *read(term, parser.parse_term, self._added), options, fuel, unchecked
        )

    def look_up(self, path: Given, options: Options, fuel: int) -> Evaluation:
        from dotlog.languages.dot.answering.evaluating import look_up

        return look_up(self.environment, *read(path, parser.parse_term, self._added), options, fuel)

    def verify(self, saved: Mapping[str, Any], engine: str) -> Verification:
        from dotlog.languages.dot.verifying.verification import verify

        return verify(saved, self.setting.rules, engine)

    def rules(self, part: str = "paper") -> dict[str, Shown]:
        from dotlog.languages.dot.answering.figures import rules_of

        return rules_of(self.environment.scope.calculus, part)

    def figure(self, part: str = "paper", is_typeset: bool = False) -> Figure:
        from dotlog.languages.dot.answering.figures import figure_of

        return figure_of(self.environment.scope.calculus, part, is_typeset)

    def rules_for_coq(self, name: str) -> str:
        from dotlog.languages.dot import coq

        calculus = self.environment.scope.calculus
        files, rules = [source.name for source in calculus.extensions], self.rules()
        for rule in [rule for rule in rules.values() if name in ("", rule.name)]:
            if rule.place and rule.place[0] in files:
                raise cannot(self.calculus, f"export {rule.name} to Coq; no development has it")
        return coq.references(calculus.name, [name] if name else list(rules))

    def theorems(self, text: Text, options: Options) -> Generator[DotlogError | str, None, str]:
        from dotlog.languages.dot.answering.theorems import theorems

        return theorems(self.environment.copy(), text, options)

    def fuzz(self, wish: Fuzzing, options: Options) -> Iterator[Finding]:
        calculus = self.environment.scope.calculus
        from dotlog.languages.dot.fuzzing.conjectures import DotJudge, definition_of

        if wish.against or (calculus.is_defined and definition_of(calculus).stated()):
            from dotlog.core.defining.testing.commands import findings

            return findings(DotJudge(self, calculus), wish, options)
        if wish.premises:
            from dotlog.languages.dot.fuzzing.premises import without_each_premise

            return without_each_premise(DotJudge(self, calculus), wish, options)
        from dotlog.languages.dot.fuzzing.reporting import finding

        return iter([finding(calculus, wish, options)])

    def translate(self, paths: Sequence[str], source: str | None) -> str:
        from dotlog.languages.dot.translating import translate

        if len(paths) > 1:
            raise InputError("an encoding takes one file")
        return translate(read_text(paths[0]), source)
