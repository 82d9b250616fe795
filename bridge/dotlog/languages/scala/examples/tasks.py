"""States the examples of a hole as rules/scala/filling/requiring/passing.pl describes them."""

from __future__ import annotations

from collections.abc import Sequence

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.evaluating import Evaluator
from dotlog.languages.scala.examples.vocabulary import Signatures
from dotlog.languages.scala.filling.surroundings import Surroundings, definition_of
from dotlog.languages.scala.naming.scopes import arguments_of, is_a
from dotlog.languages.scala.naming.terms import standard_class
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_WITH_LITERALS = [
    standard_class(name) for name in ("scala.Int", "scala.Long", "scala.Char", "java.lang.String")
]


def _is_only_the_hole(body: Value) -> bool:
    match body:
        case Term("block", ("[]", inner)) | Term("ascribed", (inner, _)):
            return _is_only_the_hole(inner)
    return body == "hole"


class Task:
    """`examples` are those that reach the hole, each with what evaluation/examples.pl observed."""

    def __init__(
        self, evaluator: Evaluator, around: Surroundings, examples: Sequence[tuple[Value, Term]]
    ) -> None:
        observations = [seen for _, seen in examples]
        self.indirect = [example for example, seen in examples if seen.functor == "indirect"]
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
        # A parameter that a match around the hole has taken apart is still one to recur on.
        parts = around.recursion.args[2] if isinstance(around.recursion, Term) else "[]"
        self._matched = {pair.args[1] for pair in elements(parts)} - {*known}
        known += self._matched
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

    def _row(self, observation: Term) -> tuple[Value, Value]:
        env, passed, *result = observation.args
        pairs = [make("-", *pair) for pair in zip(self.arguments, elements(passed), strict=False)]
        return make_list([*pairs, *elements(env)]), result[0] if result else "unstated"

    def is_parametric(self) -> bool:
        """Whether its signature has type parameters, and no type that has literals."""
        parts = bottom_up([self.goal, *self.types.values()])
        return any(is_a(part, "ref") for part in parts) and not {*_WITH_LITERALS} & {*parts}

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

    def _may_recur(self) -> bool:
        is_allowed = isinstance(self.around.recursion, Term) and "@tailrec" not in self.method.flags
        return is_allowed and not self.arguments and self._result == self.goal

    def surroundings(self) -> Surroundings:
        """The values that each row binds. Examples say which are needed, so none has to be used."""
        known = [
            make("known", path, "ambient", "matched" if path in self._matched else "plain")
            for path in self.types
        ]
        recursion = self.around.recursion if self._may_recur() else "none"
        return self.around._replace(known=known, recursion=recursion)

    def stated(self) -> Value:
        parameters = self.parameters()
        method: Value = "none"
        if self._may_recur():
            typed = make_list([make("-", path, self.types[path]) for path in parameters])
            method = make(
                "recursive_method", self.form(), typed, "whole" if self.is_whole else "part"
            )
        rows = [make("-", *row) for row in self.rows]
        inputs = [path for path in (*parameters, *self.arguments) if path not in self._matched]
        lists: list[Sequence[Value]] = [rows, self.indirect, self.arguments, inputs]
        return make("stated", *map(make_list, lists), method)

    def calls(self) -> Value:
        return make("evaluable", make_list(self.signatures.functions()), self.stated())
