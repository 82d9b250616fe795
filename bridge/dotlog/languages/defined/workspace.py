"""The door to a defined calculus."""

from __future__ import annotations

import copy
import re
from collections.abc import Generator, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.programs import definition_of
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars.forms import ENTRY, JUDGEMENT
from dotlog.core.grammars.nodes import Context, is_instance
from dotlog.core.grammars.parsing import Parser, Query
from dotlog.core.grammars.reading import read, read_abbreviation
from dotlog.core.grammars.tokens import Abbreviation
from dotlog.core.input.errors import DotlogError, InputError, cannot
from dotlog.core.input.json_lines import entry
from dotlog.core.input.text import Text, read_text, with_line_feeds
from dotlog.core.results.reports import Finding, Refused, Verification
from dotlog.core.results.verdicts import Answers
from dotlog.core.running.catalogue import declared_calculus, plain_name
from dotlog.core.running.options import Options
from dotlog.core.workspace import Event, Fuzzing, Given, Setting, Workspace, text_of
from dotlog.languages.defined.answers import answer_texts
from dotlog.languages.defined.asking import Question
from dotlog.languages.defined.derivations import saved_steps
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Value

if TYPE_CHECKING:
    from dotlog.core.rendering.figures import Figure
    from dotlog.core.rendering.rules import Shown
    from dotlog.core.results.evaluations import Evaluation

_UNUSED_OPTIONS = {
    "relation": "use --relation",
    "using": "use --using",
    "relevant": "use --relevant",
    "allow_loops": "use --allow-loops",
}


class DefinedWorkspace(Workspace):
    exports_its_rules = True

    def __init__(self, setting: Setting, options: Options) -> None:
        super().__init__(setting, options)
        if (declared := declared_calculus(setting.rules)) is None:
            raise InputError("a defined calculus needs its rule file")
        self.calculus = declared.name
        self.definition = definition_of(setting.rules, Dialect())
        self.context, self.abbreviations = Context(), dict[str, Abbreviation]()
        self._binders: dict[Value, list[str]] = {}
        # The `assume` items and the abbreviations so far, as text.
        self._items: tuple[str, ...] = ()
        texts = [Text(value, "program") for key, value in setting.keys if key == "program"]
        for text in [*map(read_text, setting.files), *texts]:
            vars(self).update(vars(self.declare(text, options)))

    def __str__(self) -> str:
        assumed = [item.split(None, 1)[1] for item in self._items if item.startswith("assume ")]
        return f"{self.calculus}: {', '.join(assumed)}"

    def packed(self) -> Setting:
        keys = (("program", self._program()),) if self._items else ()
        return self.setting._replace(files=(), keys=keys)

    def _program(self) -> str:
        return "\n".join(self._items)

    def text(self) -> str:
        return f"calculus {self.calculus}\n{self._program()}".strip()

    def followed_rules(self) -> Sequence[str]:
        return [clause.rule for clause in self.definition.clauses if clause.rule]

    def warnings(self) -> Sequence[str]:
        return self.definition.warnings

    def _parser(self, text: Text) -> Parser:
        return Parser(self.definition.grammar, text, self.context, self.abbreviations)

    def _with_item(self, keyword: str, text: Text) -> DefinedWorkspace:
        other, written = copy.copy(self), re.sub(r"(?m)(^|\s)//.*", "", text.content).split()
        other._items += (" ".join([keyword, *written]),) if written else ()
        return other

    def assume(self, context: Given, options: Options, declared: Given = None) -> DefinedWorkspace:
        text = text_of(context)
        text = text if declared is None else Text(f"{text.content} : {text_of(declared).content}")
        other = self._with_item("assume", text)
        other.context = read(parser := self._parser(text), lambda parser: parser.assumptions())
        other._binders = self._binders | parser.binders
        return other

    def declare(self, text: Text, options: Options) -> DefinedWorkspace:
        """The `assume` items and the abbreviations of a file."""
        found = self
        for event in self.run(text, options):
            if isinstance(event, DotlogError):
                raise event
            found = event if isinstance(event, DefinedWorkspace) else found
        return found

    def item_keywords(self) -> Sequence[str]:
        sorts = [sort for sort in self.definition.grammar.forms if sort not in (ENTRY, JUDGEMENT)]
        return ["def", *sorts]

    def abbreviate(self, keyword: str, text: Text) -> DefinedWorkspace:
        sort = None if keyword == "def" else keyword
        name, abbreviation = read_abbreviation(text, sort, self._parser)
        other = self._with_item(keyword, text)
        other.abbreviations = self.abbreviations | {name: abbreviation}
        return other

    def run(self, text: Text, options: Options, at_prompt: bool = False) -> Iterator[Event]:
        text = text._replace(content=with_line_feeds(text.content))
        for line in re.finditer(r"(?m)^calculus[ \t]+(\S+)", text.content):
            if plain_name(line[1]) != plain_name(self.calculus):
                message = f"this text is for {line[1]}, but the calculus is {self.calculus}"
                raise text.error(message, line.start(1))
        blanked = re.sub(r"(?m)^calculus[ \t]+\S+", lambda line: " " * len(line[0]), text.content)
        yield from super().run(Text(blanked, text.name), options, at_prompt)

    def declared_names(self) -> Sequence[str]:
        return [*[name.text for name in self.context.names.values()], *self.abbreviations]

    def completions(self, owner: str, options: Options) -> Sequence[str]:
        words = [*self.declared_names(), *self.definition.grammar.tokens]
        return [] if owner else ["ask", "assume", *[word for word in words if word.isidentifier()]]

    def _keys(self) -> dict[str, Any]:
        files = [{"name": source.name, "text": source.text} for source in self.setting.rules]
        program = {"program": self._program()} if self._items else {}
        return {"calculus": self.calculus, "extensions": files, **program}

    def _query(self, text: Text) -> Query:
        query = read(self._parser(text), lambda parser: parser.query())
        return query._replace(assumed_binders=self._binders)

    def _asked(self, text: Text, options: Options) -> dict[str, Any]:
        """The keys of its result."""
        for name, what in _UNUSED_OPTIONS.items():
            if getattr(options, name) and not (name == "relevant" and options.falls_back):
                raise cannot(self.calculus, what)
        return self._keys() | {"ask": text.content.strip()}

    def ask(self, query: Given, options: Options) -> Answers:
        keys = self._asked(text := text_of(query), options)
        return Answers(Question(self.definition, lambda: keys, self._query(text), options).stream())

    def evaluate(self, term: Given, options: Options, fuel: int, unchecked: bool) -> Evaluation:
        from dotlog.languages.defined.evaluating import evaluate

        return evaluate(self.definition, self._keys(), self._parser(text_of(term)), options, fuel)

    def verify(self, saved: Mapping[str, Any], engine: str) -> Verification:
        is_derived = saved["verdict"] == "yes"
        if not is_derived and "certificate" not in saved:
            raise Refused(f"the rules of {self.calculus} have no countermodels")
        program = Text(entry({"program": "", **saved}, "program", str), "program")
        try:
            query = self.declare(program, Options())._query(Text(entry(saved, "ask", str)))
            check = self._derivations if is_derived else self._certificate
            return Verification("accepted", check(saved, query, engine))
        except InputError as error:
            if error.line is None:
                raise
            raise Refused(f"a text of the result is unreadable: {error.message}") from None

    def _certificate(self, saved: Mapping[str, Any], query: Query, engine: str) -> str:
        from dotlog.languages.defined.certificates import check

        tables = entry(saved, "certificate", Mapping)
        check(self.definition, query, tables, engine, Budget(strategy("checking_seconds")))
        return f"the certificate shows that the rules of {self.calculus} derive no such judgement"

    def _derivations(self, saved: Mapping[str, Any], query: Query, engine: str) -> str:
        solver = Solver(self.definition, engine, Budget(strategy("checking_seconds")))
        for holder in (entry(saved, "answers", list) if query.holes else [saved]) or [{}]:
            self._check(solver, query, holder)
        return f"the derivation follows the rules of {self.calculus}"

    def _check(self, solver: Solver, query: Query, holder: Mapping[str, Any]) -> None:
        if not isinstance(holder, Mapping) or not isinstance(holder.get("derivation"), Mapping):
            raise Refused("this yes carries no derivation")
        root = saved_steps(self.definition.grammar, holder["derivation"])
        _, context, claim, _ = root.args
        if context != query.context.value or not is_instance(claim, query.claim, "hole", {}):
            raise Refused("the derivation is that of another judgement")
        if query.holes:
            text, fillings = answer_texts(self.definition.grammar, query, claim)
            if (holder.get("text"), holder.get("fillings", fillings)) != (text, fillings):
                raise Refused("an answer's text is not what was derived")
        if refused := solver.refused_step(root):
            raise Refused(f"a step does not follow by {refused.args[0]}")

    def rules(self, part: str = "paper") -> dict[str, Shown]:
        return dict(self.figure(part).rules)

    def figure(self, part: str = "paper", is_typeset: bool = False) -> Figure:
        from dotlog.core.defining.showing.figures import FigureMaker

        self._refuse_parts(part)
        return FigureMaker(self.definition, is_typeset).figure(self.calculus)

    def _refuse_parts(self, part: str) -> None:
        if part not in ("paper", "general"):
            raise cannot(self.calculus, "list only some of its rules")

    def rules_for_coq(self, name: str) -> str:
        from dotlog.languages.defined import coq

        if name:
            return coq.named_rule(self.definition, name)
        return coq.definitions(self.definition, self.calculus)

    def premises_for_coq(self, refuted: Sequence[Finding], options: Options) -> str:
        from dotlog.languages.defined.exporting import premise_theorems

        return premise_theorems(self.definition, refuted, options)

    def theorems(self, text: Text, options: Options) -> Generator[DotlogError | str, None, str]:
        from dotlog.languages.defined.exporting import theorems

        return theorems(self.definition, self.run(text, options), options)

    def fuzz(self, wish: Fuzzing, options: Options) -> Iterator[Finding]:
        from dotlog.core.defining.testing.commands import findings
        from dotlog.languages.defined.testing import DefinedJudge

        return findings(DefinedJudge(self), wish, options)
