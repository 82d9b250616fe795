"""Tells the rules of evaluation what the user's names and members mean."""

from __future__ import annotations

import re
from collections.abc import Generator, Mapping
from contextlib import closing

from dotlog.core.input.text import Text
from dotlog.core.running.hosts import program_for
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.calculus import evaluation_rules
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.reading import Reader
from dotlog.languages.scala.expressions import typer_of
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.names import Names, unread
from dotlog.languages.scala.naming.places import scope_at
from dotlog.languages.scala.naming.scopes import head_of
from dotlog.languages.scala.naming.shapes import companion
from dotlog.languages.scala.naming.terms import Site
from dotlog_engine.runs import slices
from dotlog_engine.terms import Term, Value, make, make_list

_MADE = ("scala.Some", "scala.util.Left", "scala.util.Right")
_VALUES = {"scala.None": make("data", "scala.None$", "[]"), "scala.collection.immutable.Nil": "[]"}
_MODELLED = re.compile(r"scala\.(?:collection\.immutable\.)?([^.]+)|scala\.(math)\.package")
_OWN_ORDER = re.compile(r"\b(?:given|implicit)\b[^=\n]*\b(?:Ordering|Numeric)\[(?![A-Z]\])")


def _maker(name: str, count: int) -> Value:
    rows = [make("parameter", n, "none", "none") for n in range(count)]
    fields = make_list([make("name", n) for n in range(count)])
    return make("defined", make_list([make_list(rows)]), make("made", "case", name, fields))


class Evaluator:
    """For one hole. `filled` has the text of each hole of its file that is filled already."""

    def __init__(
        self, question: Question, asker: Asker, hole: Declaration, filled: Mapping[int, str]
    ) -> None:
        self.question, self.asker, self.hole, self.filled = question, asker, hole, filled
        self.resolver, self.scopes = asker.resolver, asker.resolver.scopes
        self.typer = typer_of(self.resolver)
        self.classes: dict[Value, Declaration] = {}
        self._told: dict[Term, Value] = {}
        engine = question.options.engine
        self.program = question.unclocked(
            lambda: program_for(evaluation_rules(), "examples", engine)
        )

    def solutions(self, entry: str, *inputs: Value) -> Generator[Value, None, None]:
        """Raises OutOfBudget."""
        budget = self.question.budget
        with closing(
            self.program.start(entry, inputs, {}, budget.steps_left, None, self._tell)
        ) as run:
            yield from (one[0] for one in slices(run, budget) if one)

    def first(self, entry: str, *inputs: Value) -> Value | None:
        with closing(self.solutions(entry, *inputs)) as solutions:
            return next(solutions, None)

    def reader(self, code: Code) -> Reader:
        stand_ins: dict[int, Value] = {}
        if code is self.typer.code_of(self.hole):
            stand_ins = {
                code.node_at(at).id: self.read(text, scope_at(code.scope, at), at)
                for at, text in self.filled.items()
            }
            stand_ins[code.node_at(self.hole.at).id] = "hole"
        return Reader(Names(self.resolver, code), stand_ins)

    def read(self, text: str, scope: Declaration, at: int) -> Value:
        """An expression that is in no file. Raises for a syntax error."""
        around = Asker(self.resolver, Site(scope, at), []).scope
        code, node = Code.of_expression(Text(text), 0, None, around)
        return Reader(Names(self.resolver, code), {}).expression(node)

    def _reader_of(self, one: Declaration) -> Reader | None:
        code = self.typer.code_of(one) if one.origin.kind == "source" else None
        return self.reader(code) if code else None

    def class_name(self, one: Declaration) -> str:
        """That of its values."""
        if one.origin.kind != "source":
            return "tuple" if one.full_name.startswith("scala.Tuple") else one.full_name
        table = self.resolver.table
        name = table.class_identity(one) if one.is_template else table.identity(one)
        self.classes[name] = one
        return name

    def _tell(self, question: Term) -> Value:
        if question not in self._told:
            with self.resolver.asking(self.asker.scope):
                self._told[question] = getattr(self, f"_{question.functor}")(*question.args)
        return self._told[question]

    def _orderings(self, _: Value) -> Value:
        is_own = any(_OWN_ORDER.search(one.content) for one in self.resolver.sources.texts)
        return "own" if is_own else "standard"

    def _meaning(self, path: Value) -> Value:
        if isinstance(path, Term) and path.functor == "this":
            return self._only_instance(self.resolver.table.declaration("class", path.args[0]))
        if (one := self.scopes.declaration(head_of(path))) is None:
            return unread("a name that is not declared")
        if one.origin.kind != "source":
            return self._of_the_library(one)
        if one.kind == "class":
            return self._constructor(one)
        if one.kind == "object" or "enum" in one.flags:
            return make("value", make("data", self.class_name(one), "[]"))
        is_overloaded = one.owner is not None and len(one.owner.declared.get(one.key, ())) > 1
        return self._defined(one) if not is_overloaded else unread(f"the overloads of `{one.name}`")

    def _only_instance(self, one: Declaration | None) -> Value:
        """All instances of a class without parameters, such as a suite of tests, are alike."""
        if one is None or one.values or {"abstract", "trait"} & one.flags:
            return unread("`this`")
        return make("value", make("instance", self.class_name(one), "[]"))

    def _of_the_library(self, one: Declaration) -> Value:
        name = one.full_name
        if name in _VALUES:
            return make("value", _VALUES[name])
        if name in _MADE:
            return _maker(name, 1)
        if re.fullmatch(r"scala\.Tuple\d+", name):
            return _maker("tuple", int(name.removeprefix("scala.Tuple")))
        found = _MODELLED.fullmatch(name)
        return (
            make("value", make("library", found[1] or found[2])) if found else unread(f"`{name}`")
        )

    def _defined(self, one: Declaration) -> Value:
        if (reader := self._reader_of(one)) is None:
            return unread(f"`{one.name}`")
        has_givens = any(passing != "plain" for passing, _ in one.lists)
        if has_givens and one not in list(self.hole.enclosing()):
            return unread(f"the givens of `{one.name}`")
        return make("defined", reader.parameters(one), reader.body(one))

    def _constructor(self, one: Declaration) -> Value:
        reader, own = self._reader_of(one), self.typer.notes.ancestors(one)
        has_state = any(d.kind == "var" for c in own for d in (*c.values, *c.members))
        if not reader or has_state or any(c.values for c in own[1:] if c.origin.kind == "source"):
            return unread(f"an instance of `{one.name}`")
        has_equals = any((False, "equals") in c.declared for c in own if c.origin.kind == "source")
        form = "case" if "case" in one.flags and not has_equals else "plain"
        values = [own for passing, ones in one.lists if passing == "plain" for own in ones]
        fields = make_list([make("name", self.scopes.reference(own)) for own in values])
        lists = reader.parameters(one) if one.lists else make_list(["[]"])
        return make("defined", lists, make("made", form, self.class_name(one), fields))

    def _template(self, name: Value) -> Declaration | None:
        one = self.classes.get(name)
        if one is None or one.is_template:
            return one
        own = self.scopes.holders(self.resolver.declared(one, "type"))
        return next((one for one in own if isinstance(one, Declaration)), None)

    def _member(self, owner: Value, name: str) -> Value:
        if (template := self._template(owner)) is None:
            return "none"
        fields = [
            own.name for passing, ones in template.lists if passing == "plain" for own in ones
        ]
        if name in fields:
            return make("field", fields.index(name))
        this = self.scopes.this(template)
        own = self.scopes.declarations(self.scopes.class_term(template), (False, name))
        own = [one for one in own if one.origin.kind == "source"]
        own = [one for one in own if "abstract" not in one.flags] or own
        if not own:
            return self._generated(template, name)
        if own[1:]:
            return make("defined", this, "[]", unread(f"the overloads of `{name}`"))
        is_a_name = own[0].is_template or "enum" in own[0].flags
        found = self._meaning(self.scopes.reference(own[0])) if is_a_name else self._defined(own[0])
        sides = (
            found.args if isinstance(found, Term) and found.functor == "defined" else ("[]", found)
        )
        return make("defined", self.scopes.this(own[0].owner or template), *sides)

    def _generated(self, template: Declaration, name: str) -> Value:
        """What the compiler adds: `apply`, `copy`, and a class's name as its maker."""
        this, made = self.scopes.this(template), template.declared.get((True, name), [None])[0]
        made = companion(template) if name == "apply" and template.kind == "object" else made
        made = template if name == "copy" and "case" in template.flags else made
        found = self._constructor(made) if made and made.kind == "class" else None
        if not isinstance(found, Term) or found.functor != "defined":
            return "none"
        if name != "copy":
            return make("defined", this, *found.args)
        rows = [
            make(
                "parameter",
                self.scopes.reference(own),
                own.name,
                make("select", make("name", this), own.name),
            )
            for own in template.values
        ]
        return make("defined", this, make_list([make_list(rows)]), found.args[1])

    def _is_instance(self, owner: Value, tested: Value) -> Value:
        template, other = self._template(owner), self.scopes.declaration(head_of(tested))
        if template is None or other is None or not other.is_template:
            return "none"
        return "yes" if other in self.typer.notes.ancestors(template) else "no"

    def _extracts(self, expression: Term) -> Value:
        one = self._named(expression)
        made = companion(one) if one and one.kind == "object" else one
        if one and one.origin.kind != "source":
            is_standard = one.full_name.startswith(
                "scala."
            ) and "mutable." not in one.full_name.replace("immutable", "")
            kind, name = (
                ("case", one.full_name) if one.full_name in _MADE else ("library", one.name)
            )
            return make(kind, name) if is_standard else "none"
        is_own = one is not None and (False, "unapply") in one.declared
        return (
            make("case", self.class_name(made))
            if made and "case" in made.flags and not is_own
            else "none"
        )

    def _named(self, expression: Value) -> Declaration | None:
        match expression:
            case Term("name", (Term("dot", (holder, name)),)):
                return next(iter(self.scopes.declarations(holder, (False, name))), None)
            case Term("name" | "new", (path,)):
                return self.scopes.declaration(head_of(path))
            case Term("select", (holder, name)) if outer := self._named(holder):
                own = [
                    *outer.declared.get((False, name), ()),
                    *outer.declared.get((True, name), ()),
                ]
                return own[0] if own else None
        return None
