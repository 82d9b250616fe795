"""States a hole as a task of rules/scala/filling/by_examples/programs.pl, with simple types."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product

from dotlog.languages.scala.compiled.sketches import BLANK, Member, Sketch, names_in, substituted
from dotlog.languages.scala.components.catalogue import Catalogue, seen
from dotlog.languages.scala.components.fitting import Fitter
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.meanings import Evaluator
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.naming.facts import Facts
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.terms import Term, Value, elements, make, make_list

_PLAIN = {"scala.Int": "int", "scala.Long": "int", "scala.Boolean": "bool", "scala.Char": "char"}
_PLAIN |= {"java.lang.String": "text"}
_HOLDERS = {"scala.Option": "option", "scala.util.Either": "either"}
_HOLDERS |= {"scala.collection.immutable.Set": "set", "scala.collection.immutable.Map": "map"}
_SEQUENCE = re.compile(r"scala\.collection\.immutable\.(List|Vector|Seq|IndexedSeq)")
_MOST_TYPES, _MOST_OPERATIONS = 24, 60


class Task:
    """Its methods are called while the resolver is asked a question."""

    def __init__(self, evaluator: Evaluator, around: Surroundings, goal: Value) -> None:
        self.evaluator, self.around, self.scopes = evaluator, around, evaluator.scopes
        self.catalogue = Catalogue(evaluator.resolver)
        self.fitter = Fitter(self.catalogue)
        # The sketch of each simple type, and the cases of those that are the user's.
        self.sketches: dict[Value, Sketch] = {}
        self.sums: dict[Value, list[Value]] = {}
        self.goal = self.simple(self.catalogue.of_term(goal))

    def simple(self, sketch: Sketch) -> Value:
        name, *given = sketch = self.catalogue.plain(sketch)
        parts = [self.simple(one) for one in given]
        found: Value = _PLAIN.get(name) or make("other", name, make_list(parts))
        if name in _HOLDERS:
            found = make(_HOLDERS[name], *parts)
        elif sequence := _SEQUENCE.fullmatch(name):
            found = make("seq", sequence[1], *parts)
        elif re.fullmatch(r"scala\.Tuple\d+", name):
            found = make("tuple", make_list(parts))
        elif re.fullmatch(r"scala\.Function\d", name):
            found = make("fn", make_list(parts[:-1]), parts[-1])
        elif (one := self.catalogue.declared.get(name)) and one.kind == "parameter":
            found = make("abstract", name)
        elif one and one.origin.kind == "source" and {"case", "sealed", "enum"} & one.flags:
            found = make("own", name, make_list(parts))
            if found not in self.sums and len(self.sums) < _MOST_TYPES:
                self.sums[found] = []
                self.sums[found] = list(self._cases(one, sketch))
        self.sketches.setdefault(found, sketch)
        return found

    def _cases(self, one: Declaration, whole: Sketch) -> Iterator[Value]:
        if (
            {"sealed", "abstract", "trait"} & one.flags
            or "enum" in one.flags
            and "case" not in one.flags
        ):
            for child in map(self.scopes.declaration, Facts(self.evaluator.resolver).children(one)):
                yield from self._cases(child, whole) if child else ()
            return
        types: list[Sketch] = []
        if one.kind == "class":
            free = {f"!{own.name}": (f"?{own.name}",) for own in one.parameters}
            made = (*self.catalogue.of_term(self.scopes.class_term(one)), *free.values())
            if (known := self.fitter.below(made, whole, {})) is None:
                return
            own = [
                self.catalogue.of_term(self.evaluator.resolver.declared(v, "type"), one)
                for v in one.values
            ]
            types = [substituted(substituted(field, free), known) for field in own]
        fields = make_list([self.simple(field) for field in types])
        yield make("case", self.evaluator.class_name(one), fields)

    def type_of(self, path: Value) -> Value:
        one, resolver = self.scopes.declaration(path), self.evaluator.resolver
        declared = Facts(resolver).own_type(one) if one and one.is_template else path
        return self.simple(self.catalogue.of_term(declared))

    def _instances(
        self, member: Member, known: list[Sketch]
    ) -> Iterator[tuple[list[Value], Value]]:
        """What it takes and gives, for each way to make it take only the types in play."""
        names = [name for name, _, _ in member.parameters]
        for chosen in (
            product(known, repeat=len(names)) if len(names) < 3 and not member.givens else ()
        ):
            own = seen(member, dict(zip(names, chosen, strict=True)))
            taken = [self.catalogue.plain(one) for values in own.lists for one in values]
            plain = [p for one in taken for p in (one[1:] if "scala.Function" in one[0] else [one])]
            is_known = all(self.simple(one) in self._in_play for one in plain)
            is_of_use = not names or self.simple(own.result) in self._in_play
            if (
                is_known
                and is_of_use
                and BLANK[0] not in names_in(own.result)
                and own.result != ("scala.Unit",)
            ):
                yield [self.simple(one) for one in taken], self.simple(own.result)

    def operations(self) -> Iterator[Value]:
        """The functions in scope, and the members of the user's types."""
        self._in_play = {*self.sketches, "int", "bool"}
        known = [one for simple, one in self.sketches.items() if not is_a(simple, "fn")]
        may_use = self.around.vocabulary.may_use
        rows: list[tuple[Member, Value, list[Value]]] = []
        for path in [one for one in self.around.functions if isinstance(one, Term)]:
            own = (
                self.scopes.declarations(path.args[0], (False, path.args[1]))
                if is_a(path, "dot")
                else [self.scopes.declaration(path)]
            )
            if len(own) == 1 and own[0] and (member := self.catalogue.member(own[0])):
                rows.append(
                    (member, make("user", path, make_list([len(one) for one in member.lists])), [])
                )
        for simple, sketch in [
            row for row in self.sketches.items() if is_a(row[0], "own", "other")
        ]:
            for name, base in self.fitter.bases(sketch).items():
                for member in (
                    self.catalogue.members(name) if self.catalogue.is_of_a_source(name) else ()
                ):
                    if may_use(self.catalogue.sources[member.owner, member.name]):
                        how = make(
                            "send", member.name, make_list([len(one) for one in member.lists])
                        )
                        rows.append(
                            (seen(member, self.fitter.meanings(base, sketch)), how, [simple])
                        )
        for member, manner, receiver in rows[:_MOST_OPERATIONS]:
            for takes, gives in self._instances(member, known):
                yield make("operation", manner, make_list([*receiver, *takes]), gives)

    def term(
        self, keys: list[Value], arguments: list[Value], method: Declaration, body: Value
    ) -> Value:
        """`keys` are those that each row has; `arguments` stand for those of a goal that is a
        function."""
        recursion, roles = self.around.recursion, dict[Value, Value]()
        owner = method.owner if method.owner and method.owner.is_template else None
        named = [self.scopes.this(owner)] if owner else []
        parameters = [one for one in keys if one in named]
        parameters += [one for one in keys if one in {*map(self.scopes.reference, method.values)}]
        if isinstance(recursion, Term):
            roles = {one.args[0]: make("part", one.args[1]) for one in elements(recursion.args[2])}
        roles |= dict.fromkeys(parameters, "parameter")
        roles |= {one.args[0]: "split" for one in roles.values() if isinstance(one, Term)}
        variables = [
            make("variable", one, self.type_of(one), roles.get(one, "plain")) for one in keys
        ]
        goal: Value = self.goal
        if arguments and isinstance(goal, Term):
            taken = zip(arguments, elements(goal.args[0]), strict=True)
            variables += [make("variable", key, one, "parameter") for key, one in taken]
            goal = goal.args[1]
        operations = make_list(list(self.operations()))
        typed = make_list([make("-", one, self.type_of(one)) for one in parameters])
        declared = self.simple(
            self.catalogue.of_term(self.evaluator.resolver.declared(method, "type"))
        )
        recurs = (
            isinstance(recursion, Term)
            and not arguments
            and declared == goal
            and "@tailrec" not in method.flags
        )
        sums = make_list([make("sum", one, make_list(cases)) for one, cases in self.sums.items()])
        own = make("method", typed, body) if recurs else "none"
        return make("task", goal, make_list(variables), sums, operations, own)
