"""States a hole as a task of rules/scala/filling/by_examples/programs.pl."""

from __future__ import annotations

from collections.abc import Sequence

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.evaluating import Evaluator
from dotlog.languages.scala.examples.vocabulary import Signatures
from dotlog.languages.scala.filling.surroundings import Surroundings, definition_of
from dotlog.languages.scala.naming.scopes import arguments_of
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list


def _is_only_the_hole(body: Value) -> bool:
    match body:
        case Term("block", ("[]", inner)) | Term("ascribed", (inner, _)):
            return _is_only_the_hole(inner)
    return body == "hole"


class Task:
    """`observations` are those of evaluation/examples.pl, of the examples that reach the hole."""

    def __init__(
        self, evaluator: Evaluator, around: Surroundings, observations: Sequence[Term]
    ) -> None:
        self.evaluator, self.around, self.scopes = evaluator, around, evaluator.meanings.scopes
        self.signatures = Signatures(evaluator, around)
        method = definition_of(evaluator.hole.declaration)
        assert method is not None
        self.method: Declaration = method
        seen = [row for row in observations if row.functor == "row"] or observations
        count = len(list(elements(seen[0].args[1])))
        seen = [row for row in seen if len(list(elements(row.args[1]))) == count]
        bound = [{pair.args[0] for pair in elements(row.args[0])} for row in seen]
        known = [value.args[0] for value in around.known]
        paths = [path for path in known if all(path in keys for keys in bound)]
        with evaluator.typing.working():
            result = evaluator.trees.resolver.declared(method, "type")
            self.is_whole = _is_only_the_hole(evaluator.meanings.body(method)) and not count
        self.goal, self._result, *types = self.signatures.value_types(
            [evaluator.hole.goal, result, *paths]
        )
        self.types = dict(zip(paths, types, strict=True))
        # A hole that is called is searched for as the body of a function.
        self.arguments: list[Value] = []
        if count and len(sides := arguments_of(self.goal)) == count + 1:
            *taken, self.goal = sides
            self.arguments = [
                make("witness", 0, make("argument", n), t) for n, t in enumerate(taken)
            ]
            self.types |= dict(zip(self.arguments, taken, strict=True))
        # The largest rows tell most.
        stated = dict(map(self._row, seen))
        self.rows = sorted(stated.items(), key=lambda row: -len(bottom_up(row)))
        self._vocabularies: dict[Value, Value] = {}

    def _row(self, observation: Term) -> tuple[Value, Value]:
        env, passed, *result = observation.args
        pairs = [make("-", *pair) for pair in zip(self.arguments, elements(passed), strict=False)]
        return make_list([*pairs, *elements(env)]), result[0] if result else "unstated"

    def vocabulary(self, width: Value) -> Value:
        if width not in self._vocabularies:
            types = [self.goal, *self.types.values()]
            self._vocabularies[width] = self.signatures.vocabulary(width, types)
        return self._vocabularies[width]

    def sums(self) -> dict[Value, list[Term]]:
        """The cases of each type in play that has some."""
        vocabulary = self.vocabulary("narrow")
        assert isinstance(vocabulary, Term)
        return {s.args[0]: list(elements(s.args[1])) for s in elements(vocabulary.args[0])}

    def parameters(self) -> list[Value]:
        """Those of its method, after its instance if that is a variable."""
        owner = self.method.owner
        instance = [self.scopes.this(owner)] if owner and owner.kind == "class" else []
        plain = [
            value for passing, values in self.method.lists if passing == "plain" for value in values
        ]
        return [p for p in (*instance, *map(self.scopes.reference, plain)) if p in self.types]

    def form(self) -> Value:
        """The form of the operation that calls its method."""
        counts = [len(values) for passing, values in self.method.lists if passing == "plain"]
        if len(self.parameters()) > sum(counts):
            return make("method", self.method.name, make_list(counts))
        return make("function", self.scopes.reference(self.method), make_list(counts))

    def _roles(self) -> dict[Value, Value]:
        parts = self.around.recursion.args[2] if isinstance(self.around.recursion, Term) else "[]"
        wholes = {pair.args[0]: pair.args[1] for pair in elements(parts)}
        roles: dict[Value, Value] = {p: make("part", make("use", w)) for p, w in wholes.items()}
        roles |= dict.fromkeys([*self.parameters(), *self.arguments], "parameter")
        return roles | dict.fromkeys(wholes.values(), "split")

    def term(self) -> Value:
        roles, parameters = self._roles(), self.parameters()
        variables = [
            make("variable", make("use", path), declared, roles.get(path, "plain"))
            for path, declared in self.types.items()
        ]
        method: Value = "none"
        may_recur = isinstance(self.around.recursion, Term) and "@tailrec" not in self.method.flags
        if may_recur and not self.arguments and self._result == self.goal:
            typed = make_list([make("-", make("use", p), self.types[p]) for p in parameters])
            method = make("method", self.form(), typed, "whole" if self.is_whole else "part")
        return make("task", self.goal, make_list(variables), make_list(self.arguments), method)
