"""Writes the proof of a propositional goal (clauses.py) as a term, and names what it repeats."""

from collections import Counter
from collections.abc import Mapping, Sequence

from dotlog.languages.dot.enumerating.terms.candidates import FreshNames, is_written_path
from dotlog.languages.dot.enumerating.terms.clauses import Clause, fields_of
from dotlog.languages.dot.environments.core import subterms
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, make

Terms = dict[Value, s.Term]
Lets = list[tuple[str, s.Term]]


class ProofWriter:
    def __init__(self, names: Names, local: Mapping[Value, str], budget: Budget) -> None:
        self.names, self.budget, self.fresh = names, budget, FreshNames(names, local)
        self.syntax = names.scope.calculus.syntax
        self._aliases: dict[Value, s.Type] = {}
        self._lemmas: dict[Clause, s.Term] = {}

    def term(
        self, hypotheses: Mapping[Value, Value], goal: Value, steps: Sequence[Clause]
    ) -> s.Term:
        """`hypotheses` has a variable for each formula that is given."""
        lets = self._type_names([goal, *hypotheses])
        given: Terms = {
            formula: self.names.tree(variable) for formula, variable in hypotheses.items()
        }
        for clause in _shared(steps):
            open_premises = [premise for premise in clause.premises if premise not in given]
            parameters: Terms = {premise: s.Var(self.fresh.name("x")) for premise in open_premises}
            made = self._function(clause, given | parameters)
            for premise in reversed(open_premises):
                made = s.Fun(str(parameters[premise]), self._type(premise), made)
            call = self._named(made, "lemma", lets)
            self._lemmas[clause], clause.premises = call, open_premises
        return self._body(steps, goal, given, lets)

    def _type_names(self, formulas: list[Value]) -> Lets:
        """A large type that annotations would repeat becomes a member of one object."""
        sizes: dict[Value, int] = {}
        parts = subterms(make("all of", *formulas))[:-1]
        for part in parts:
            sizes[part] = 1 + sum([sizes.get(argument, 0) for argument in part.args])
        if "objects" not in self.syntax or max(sizes.values(), default=0) < strategy(
            "named_type_size"
        ):
            return []
        name, members = self.fresh.name("types"), list[s.TypeDef]()
        records = {part.args[0] for part in parts if part.functor == "and"}
        for part in parts:
            if part.functor in ("all", "and") and part not in records:
                members.append(s.TypeDef(f"T{len(members) + 1}", self._type(part)))
                self._aliases[part] = s.Select(s.Var(name), members[-1].label)
        return [(name, s.New(name, None, None, tuple(members)))] if members else []

    def _type(self, formula: Value) -> s.Type:
        match formula:
            case _ if formula in self._aliases:
                return self._aliases[formula]
            case Term("all", (parameter, result)) if self._aliases:
                return s.All(None, self._type(parameter), self._type(result))
            case Term("and", (left, right)) if self._aliases:
                return s.And(self._type(left), self._type(right))
            case Term("fld", (label, held)) if self._aliases:
                return s.Field(label, self._type(held))
        tree: s.Type = self.names.tree(formula)
        return tree

    def _named(self, term: s.Term, wanted: str, lets: Lets) -> s.Term:
        if is_written_path(term):
            return term
        lets.append((self.fresh.name(wanted), term))
        return s.Var(lets[-1][0])

    def _function(self, clause: Clause, known: Terms) -> s.Term:
        assert isinstance(clause.conclusion, Term)
        parameter, result = clause.conclusion.args
        name = self.fresh.name("x")
        body = self._body(clause.steps, result, known | {parameter: s.Var(name)}, [])
        return s.Fun(name, self._type(parameter), body)

    def _body(self, steps: Sequence[Clause], goal: Value, outer: Terms, lets: Lets) -> s.Term:
        self.budget.check()
        known = dict(outer)
        for step in steps:
            if step.conclusion not in known:
                known[step.conclusion] = self._named(self._step(step, known), "v", lets)
        term = lets.pop()[1] if lets and known[goal] == s.Var(lets[-1][0]) else known[goal]
        for name, bound in reversed(lets):
            term = s.Let(name, None, bound, term)
        return term

    def _step(self, step: Clause, known: Terms) -> s.Term:
        given = [known[premise] for premise in step.premises]
        if step.kind == "field":
            return s.Get(given[0], step.label)
        if step.kind == "absurd":
            return given[0]
        if step.kind == "record" and not given:
            return s.Fun("x", s.Top(), s.Var("x"))
        if step.kind == "record":
            typed = "term-fields" in self.syntax
            pairs = zip(fields_of(step.conclusion), given, strict=True)
            fields = [
                s.FieldDef(a, self._type(held) if typed else None, term)
                for (a, held), term in pairs
            ]
            return s.Ascribe(s.New(None, None, None, tuple(fields)), self._type(step.conclusion))
        if step.kind == "function" and step not in self._lemmas:
            return self._function(step, known)
        made = given.pop(0) if step.kind == "call" else self._lemmas[step]
        for argument in given:
            made = s.App(made, argument)
        return made


def _shared(steps: Sequence[Clause]) -> list[Clause]:
    """The functions that are used more than once, each after those that it uses."""
    uses: Counter[Clause] = Counter()
    order: list[Clause] = []

    def visit(inner: Sequence[Clause]) -> None:
        for step in inner:
            uses[step] += 1
            if step.kind == "function" and uses[step] == 1:
                visit(step.steps)
                order.append(step)

    visit(steps)
    return [clause for clause in order if uses[clause] > 1]
