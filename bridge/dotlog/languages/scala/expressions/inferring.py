"""Runs the typing rules: for an expression that is asked about, and for a type that is left out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple
from weakref import WeakKeyDictionary

from dotlog.core.running.hosts import program_for
from dotlog.languages.scala.calculus import scala_rules, strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.complaints import reason_of
from dotlog.languages.scala.expressions.desugaring.expressions import Lowering
from dotlog.languages.scala.expressions.desugaring.statements import as_expressions
from dotlog.languages.scala.expressions.facts.constructs import construct_fact
from dotlog.languages.scala.expressions.facts.notes import Notes
from dotlog.languages.scala.expressions.names import Names
from dotlog.languages.scala.expressions.sites import Sites
from dotlog.languages.scala.naming.places import context_at
from dotlog.languages.scala.naming.printing import Printer
from dotlog.languages.scala.naming.stock import Memo, SharingOracle, budget_in_use, outlasts_its_run
from dotlog.languages.scala.naming.table import CODE, QUESTION, is_of_the_question
from dotlog.languages.scala.naming.terms import Resolver, Site
from dotlog.languages.scala.source.outline import VALUES
from dotlog_engine.runs import Budget, Oracle, Sharing, slices
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

    from dotlog.languages.scala.expressions.imports import Imports

UNKNOWN_CONTEXT = make("gap", "the context functions that may be around this place")


class Outcome(NamedTuple):
    """`found` is None after `complaints`, or with `gaps` that may have decided it. `has_blind_spot`
    says that the place may see givens which were not read. `harmonised` has the classes that an Int
    literal was taken to have."""

    found: Value | None
    complaints: list[Term]
    gaps: list[Term]
    has_blind_spot: bool = False
    harmonised: Sequence[Value] = ()


class _Transcript:
    """What the rules have told and asked while they worked on one question."""

    def __init__(
        self,
        is_wanted: Callable[[Declaration | Term], bool] = lambda _: False,
        outer_givens: Callable[[], Value | None] = lambda: "[]",
    ) -> None:
        self.is_wanted, self.outer_givens = is_wanted, outer_givens
        self.blind_spots, self.harmonised = list[Term](), list[Value]()
        self.complaints, self.gaps, self.looked_at = list[Term](), list[Term](), list[Value]()


class _Reached(Exception):
    """The run has told what it was started for."""


def _has_no_name_at(named: Declaration, place: Declaration) -> bool:
    is_local_class = named.is_template and bool(named.name) and named is not place
    is_local = is_local_class or bool({"bound", "pattern"} & named.flags)
    is_inner = is_local and place in named.enclosing()
    return is_inner or "nameless" in named.flags


class Typer:
    def __init__(self, resolver: Resolver) -> None:
        self.resolver, self.scopes = resolver, resolver.scopes
        self.notes = Notes(resolver)
        self.sites = Sites(resolver, self.notes)
        self._codes: WeakKeyDictionary[Declaration, Code] = WeakKeyDictionary()
        # The types that the rules have given to parameters and to the variables of patterns.
        self._bound: WeakKeyDictionary[Declaration, Value] = WeakKeyDictionary()
        self._memo, self._depth = Memo(), 0
        self._asked: Code | None = None
        self._imports: Imports | None = None

    def code_of(self, declaration: Declaration) -> Code | None:
        if declaration.origin.kind == CODE:
            return self._asked
        if (file := list(declaration.enclosing())[-1]) not in self._codes:
            if (text := self.resolver.sources.enter(file)) is None:
                return None
            self._codes[file] = Code(text.content, file)
        return self._codes[file]

    def imports(self) -> Imports:
        from dotlog.languages.scala.expressions.imports import Imports

        self._imports = self._imports or Imports(self.resolver.sources)
        return self._imports

    def reached(self, code: Code, node: Node) -> Term | None:
        """The type that is expected of the node, and the givens of the functions around it."""
        found = list[Term]()

        def is_wanted(report: Declaration | Term) -> bool:
            found.extend([report] if isinstance(report, Term) else [])
            return bool(found)

        self.typed_up_to(code, node, is_wanted, "expected_type_query")
        return found[0] if found else None

    def contextual_givens(self, site: Site) -> Value | None:
        """The parameters that the context functions around a place do not name, or None if those
        are not known."""
        scope, at, _ = site
        if scope.origin.kind == QUESTION:
            return self.contextual_givens(Site(scope.owner, at)) if scope.owner else "[]"
        code = (
            self.code_of(scope) if any(outer.record.body for outer in scope.enclosing()) else None
        )
        return self._givens_at(code, code.step_around(code.node_at(at))) if code else "[]"

    def _givens_around(self, code: Code, statement: Node) -> Value | None:
        if (parent := statement.parent) is not None and parent.parent is not None:
            return self._givens_at(code, code.step_around(parent))
        outer = code.scope.owner if code is self._asked else None
        return self.contextual_givens(Site(outer, code.scope.at)) if outer else "[]"

    def _givens_at(self, code: Code, node: Node) -> Value | None:
        def compute() -> Value | None:
            outer = self._givens_around(code, statement := code.statement_around(node))
            is_typed = statement != node and code.has_written_type(statement)
            if outer is None or not (is_typed or code.is_in_a_call(node)):
                return outer
            if (expected := self.reached(code, node)) is None:
                return None if code.is_in_a_call(node) else outer
            return make_list([*elements(expected.args[1]), *elements(outer)])

        key = ("contextual", code, node.id)
        return self.resolver.memory.once(key, compute, None, code is not self._asked)

    def take_question(self, code: Code) -> None:
        self._asked = code

    def lowering(self, code: Code, **settings: Any) -> Lowering:
        return Lowering(Names(self.resolver, code), self.sites.name_of, **settings)

    def inferred(self, definition: Declaration) -> Value | str:
        """Its type; or as a text, what that needs."""
        if definition in self._bound:
            return self._bound[definition]
        if definition.name == "this" or self._depth > strategy("nested_inferences"):
            return "" if definition.name == "this" else "too long a chain of others"
        circular: Value = "itself"
        found = self.resolver.memory.once(
            ("inferred", definition), lambda: self._inferred(definition), circular
        )
        return self._bound.get(definition, found)

    def _inferred(self, definition: Declaration) -> Value | str:
        if (code := self.code_of(definition)) is None:
            return ""
        if "bound" in definition.flags:
            outcome = self.typed_up_to(
                code, code.node_at(definition.at), lambda bound: bound is definition
            )
        else:
            node = code.definition(definition)
            body = node and node.child_by_field_name("value" if node.type in VALUES else "body")
            if node is None or body is None or "broken" in definition.flags:
                return "code that was not read"
            site = Site(definition, code.start(body))
            inputs = [self._kind(definition), self.lowering(code).whole(body)]
            outcome = self.run(
                "definition_type", site, inputs, partial(self._givens_around, code, node)
            )
        if outcome.found is not None and "bound" not in definition.flags:
            named = filter(None, map(self.scopes.declaration, bottom_up([outcome.found])))
            is_nameless = any(_has_no_name_at(declaration, definition) for declaration in named)
            return "a name for a type that only its body knows" if is_nameless else outcome.found
        return reason_of(
            outcome.complaints,
            outcome.gaps,
            Printer(self.resolver, Site(definition, definition.at)),
        )

    def _kind(self, definition: Declaration) -> Value:
        if definition.kind == "val" and {"final", "inline"} & definition.flags:
            return "constant"
        if not definition.is_member or definition.owner is None or "private" in definition.flags:
            return "plain"
        reference = self.scopes.reference
        values = [
            make("-", reference(parameter), self.resolver.declared(parameter, "type"))
            for parameter in definition.values
        ]
        types = make_list(map(reference, definition.parameters))
        owner = self.resolver.table.class_identity(definition.owner)
        return make("member", owner, definition.name, types, make_list(values))

    def typed_up_to(
        self,
        code: Code,
        node: Node,
        is_wanted: Callable[[Declaration | Term], bool],
        stand_in: Value | None = None,
    ) -> Outcome:
        """Types the statement around the node, up to the variable or the type that is wanted."""
        statement, stand_ins = code.statement_around(node), {node.id: stand_in} if stand_in else {}
        lowering = self.lowering(code, probe=code.start(node), stand_ins=stand_ins)
        steps = as_expressions(lowering, statement) or ["unit"]
        inputs = ["assume_well_typed", steps[0], "open"]
        site, outer = lowering.names.site(node), partial(self._givens_around, code, statement)
        with suppress(_Reached):
            return self.run("elaborate", site, inputs, outer, is_wanted)._replace(found=None)
        return Outcome("reached", [], [])

    def run(
        self,
        entry: str,
        site: Site,
        inputs: Sequence[Value],
        outer_givens: Callable[[], Value | None],
        is_wanted: Callable[[Declaration | Term], bool] = lambda _: False,
    ) -> Outcome:
        """Raises OutOfBudget."""
        transcript = _Transcript(is_wanted, outer_givens)
        # The types that are left out are inferred without what the cases around have learned.
        given = self._placed(site, inputs, with_cases=inputs[0] == "strict")
        return self._outcome(entry, given, transcript)

    def oracle(self, outer_givens: Callable[[], Value | None]) -> Oracle:
        """The facts, for a run of other rules that calls those of typing."""
        return partial(self._answer, _Transcript(outer_givens=outer_givens))

    def sharing_oracle(
        self, outer_givens: Callable[[], Value | None], passing: Callable[[Term], Value | None]
    ) -> SharingOracle:
        """The same behind the `passing` facts of those rules. Such runs share what typing finds."""
        of_typing, passed = self.oracle(outer_givens), set[Term]()

        def answer(question: Term) -> Value:
            if (found := passing(question)) is None:
                return of_typing(question)
            passed.add(question)
            return found

        def is_lasting(question: Term) -> bool:
            return question not in passed and self._is_lasting(question)

        return SharingOracle(answer, self._memo, is_lasting)

    def find_given(self, site: Site, around: Value, goal: Value) -> Outcome:
        """Raises OutOfBudget."""
        inputs = self._placed(site, [around, goal], with_cases=True)
        return self._outcome("find_given", inputs, _Transcript())

    def _placed(self, site: Site, inputs: Sequence[Value], with_cases: bool) -> list[Value]:
        scope = next(
            (outer for outer in site.scope.enclosing() if outer.origin.kind != CODE), site.scope
        )
        return [context_at(self.resolver, scope, with_cases), self.sites.name_of(site), *inputs]

    def _outcome(self, entry: str, inputs: Sequence[Value], transcript: _Transcript) -> Outcome:
        sources = self.resolver.sources
        program = program_for(scala_rules(), sources.typing_part, sources.options.engine)
        limits, oracle = {"depth": 2 * strategy("depths")[0]}, partial(self._answer, transcript)
        sharing = Sharing(self._memo.tables(program), self._is_lasting)
        run = program.start(entry, inputs, limits, oracle=oracle, sharing=sharing)
        with self._nested() as budget, closing(run):
            try:
                found = next((solution[0] for solution in slices(run, budget) if solution), None)
            finally:
                self._memo.steps += run.steps
        gaps = list(transcript.gaps)
        if "depth" in run.doubts:
            gaps.append(make("gap", "a type that keeps growing"))
        hidden = [gap for place in transcript.looked_at for gap in self.sites.gaps.get(place, ())]
        hidden += transcript.blind_spots
        gaps = gaps + hidden if found is None else gaps
        return Outcome(found, transcript.complaints, gaps, bool(hidden), transcript.harmonised)

    def _is_lasting(self, question: Term) -> bool:
        """Of the fact that was just given. Each run has to tell that it has looked at a place where
        givens may be hidden."""
        if question.functor == "givens" and self.sites.gaps.get(question.args[0]):
            return False
        return outlasts_its_run(question) and not self.resolver.memory.is_provisional

    def _answer(self, transcript: _Transcript, question: Term) -> Value:
        match question:
            case Term("complaint" | "touched" as kind, (what,)):
                (transcript.gaps if kind == "touched" else transcript.complaints).append(what)
            case Term("binds", (variable, declared)) if bound := self.scopes.declaration(variable):
                self._bound[bound] = declared
                if transcript.is_wanted(bound):
                    raise _Reached
            case Term("reached", _) if transcript.is_wanted(question):
                raise _Reached
            case Term("binds" | "reached", _):
                pass
            case Term("harmonised", (numeric,)):
                transcript.harmonised.append(numeric)
            case Term("outer_givens", _):
                if (givens := transcript.outer_givens()) is None:
                    transcript.blind_spots.append(UNKNOWN_CONTEXT)
                return givens or make_list([UNKNOWN_CONTEXT])
            case _:
                transcript.looked_at += question.args[:1] if question.functor == "givens" else ()
                return self._fact(question)
        return "noted"

    @contextmanager
    def _nested(self) -> Iterator[Budget]:
        budget = budget_in_use.get() or Budget(self.resolver.sources.options.timeout)
        token = budget_in_use.set(budget)
        self._depth += 1
        try:
            yield budget
        finally:
            self._depth -= 1
            budget_in_use.reset(token)

    def _fact(self, question: Term) -> Value:
        def compute() -> Value | None:
            found = construct_fact(self.notes, question) or self.sites.answer(question)
            return self.notes.answer(question) if found is None else found

        keep = not is_of_the_question(question)
        found = self.resolver.memory.once(("note", question), compute, None, keep)
        return self.resolver.fact(question) if found is None else found
