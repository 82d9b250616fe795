"""Writes one expanded rule as a clause: a head of patterns, and goals for all that is computed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from dotlog.core.defining.ott.meaning import templates
from dotlog.core.defining.ott.meaning.generated import Generated
from dotlog.core.defining.ott.meaning.templates import ANONYMOUS, BINDS, CLAIM, GAP, HOLDS
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.translating.binding import Binders
from dotlog.core.defining.ott.translating.expanding import FOR_EACH, MAPPED, Expander, Unsupported
from dotlog.core.defining.reading.clauses import EACH, LACKS, OPENS, variables_in
from dotlog.core.grammars.nodes import FURTHER_BINDER
from dotlog_engine.terms import NIL
from dotlog_engine.trees import Struct, Tree, Var, conjunction, list_tree, variables

# The engine's own context is always empty: those of an Ott file are parts of its judgements.
CONTEXT = Var("no context")
IS_EMPTY = Struct("empty", (CONTEXT,))
# No symbol of a file begins so.
_TEMPORARY = "(value) "


class Clause(NamedTuple):
    head: Struct
    goals: list[Tree]


def as_a_test(judgement: str) -> str:
    """A derivation cannot show that a premise fails, so a helper with the same rules is negated."""
    return f"holds {judgement}"


def lacking(gaps: Sequence[str], values: Sequence[Tree]) -> Struct:
    return Struct(LACKS, (list_tree([Struct(name) for name in gaps]), list_tree(list(values))))


class ClauseWriter:
    """`helpers` are those of its list forms, which are named after `name`. If it `is_tested`, it
    has no premises, only calls."""

    def __init__(
        self, expander: Expander, formulas: Sequence[Tree], name: str, is_tested: bool = False
    ) -> None:
        self.expander, self.name, self._is_tested = expander, name, is_tested
        self.binders, self._numbers = Binders(expander, formulas), count(1)
        self.helpers: list[Clause] = []
        self.of_premises: list[list[Tree]] = []
        # The goals that open and close binders, and the variables that each fresh name avoids.
        self._openings: list[Tree] = []
        self._avoided: dict[Var, list[Var]] = {}
        self._bodies: dict[Var, Var] = {}
        # The gaps of the goals that are being written, with the values that they stand for.
        self._gaps: list[tuple[str, Var]] = []
        self._families: list[list[Var]] = []
        # The goals that only put the entries of a list together, each with that list.
        self._zipped: dict[Tree, Var] = {}

    def clause(self, restricted: Sequence[str]) -> Clause:
        """`restricted` are the sorts that not all terms of their type belong to."""
        conclusion, *premises = self.binders.formulas
        assert isinstance(conclusion, Struct)
        symbols, last = self.expander.symbols, list[Tree]()
        head = self._call(conclusion, last)
        checks = [
            self._of_each(variable, templates.holds(Generated("subrule", sort).helper, variable))
            for variable in variables_in(self.binders.formulas)
            if (sort := symbols[variable].sort) in restricted
        ]
        # These are part of matching the conclusion, so an explanation takes them first.
        goals = [goal for goal in last if getattr(goal, "name", "") == "variable"]
        goals += [goal for goal, whole in self._zipped.items() if whole in variables(head)]
        last = [goal for goal in last if goal not in goals]
        goals += [goal for formula in checks for goal in self._goals(formula)]
        self.of_premises = [*map(self._goals, premises)]
        goals += [goal for some in self.of_premises for goal in some]
        goals += [*last, *self._of_lists()]
        goals = [*self._binding([head, *goals]), *goals, *self._no_escape_checks(conclusion, head)]
        self._refuse_universals(head, goals)
        if self._gaps:
            goals = self._around_gaps(goals)
            gaps = list(dict.fromkeys([name for name, _ in self._gaps]))
            unknown = [v for v in variables_in([head, *goals]) if v != CONTEXT]
            goals.append(lacking(gaps, unknown))
        return Clause(head, goals)

    def _new(self) -> Var:
        return Var(f"{_TEMPORARY}{next(self._numbers)}")

    def _call(self, formula: Struct, goals: list[Tree]) -> Struct:
        callee, *arguments = formula.args
        assert isinstance(callee, Struct)
        parts = tuple([self._term(tree, goals) for tree in (*callee.args, *arguments)])
        if formula.name != CLAIM:
            return Struct(callee.name, parts)
        if self._is_tested:
            return Struct(as_a_test(callee.name), parts)
        return Struct("|-", (CONTEXT, Struct(callee.name, parts)))

    def _goals(self, formula: Tree) -> list[Tree]:
        goals: list[Tree] = []
        match formula:
            case Struct("true" | "fail", ()):
                return [formula] if formula == templates.FALSE else []
            case Struct(",", (left, right)):
                return self._goals(left) + self._goals(right)
            case Struct(";", branches):
                return [Struct(";", tuple([conjunction(self._branch_goals(b)) for b in branches]))]
            case Struct("\\+", (inner,)):
                outer, self._is_tested = self._is_tested, True
                negated = self._branch_goals(self._with_values(inner, goals))
                self._is_tested = outer
                return [*goals, Struct("\\+", (conjunction(negated),))]
            case Struct("=", sides):
                equation = Struct("=", tuple([self._term(side, goals) for side in sides]))
                return [*reversed(goals), equation]
            case Struct(kind, (Struct(name),)) if kind == GAP:
                self._gaps.append((name, self._new()))
                return []
            case Struct(kind, (_, entry)) if kind == FOR_EACH:
                return [self._each(entry, None)]
            case Struct(kind) if kind in (CLAIM, HOLDS):
                call = self._call(formula, goals)
                return [*goals, call]
        raise Unsupported("it has a symbol that stands for a formula")

    def _branch_goals(self, formula: Tree) -> list[Tree]:
        """For a part of a rule that may be passed by, and its gaps with it."""
        outer, self._gaps = self._gaps, []
        goals = self._goals(formula)
        goals, self._gaps = self._with_gaps_reported(goals, variables_in([formula])), outer
        return goals

    def _with_gaps_reported(self, goals: list[Tree], results: Sequence[Tree]) -> list[Tree]:
        if not self._gaps:
            return goals
        unknown = [v for v in variables_in([*results, *goals]) if v != CONTEXT]
        return [*self._around_gaps(goals), lacking([name for name, _ in self._gaps], unknown)]

    def _around_gaps(self, goals: list[Tree]) -> list[Tree]:
        """Those that need no value of a gap. If one of them fails, the gap does not matter."""
        missing = {value for _, value in self._gaps}
        for goal in goals:
            if missing & set(mentioned := variables_in([goal])):
                missing |= {v for v in mentioned if v.name.startswith(_TEMPORARY)}
        return [goal for goal in goals if not missing & set(variables(goal))]

    def _with_values(self, formula: Tree, goals: list[Tree]) -> Tree:
        """What is computed under a negation is computed before it."""
        match formula:
            case Struct("," | ";" | "\\+" as connective, inner):
                return Struct(connective, tuple([self._with_values(f, goals) for f in inner]))
            case Struct(kind, (Struct(name, parts),)) if kind == CLAIM:
                return Struct(kind, (Struct(name, tuple([self._term(p, goals) for p in parts])),))
            case Struct(kind, arguments) if kind in (HOLDS, "="):
                return Struct(kind, tuple([self._term(tree, goals) for tree in arguments]))
        return formula

    def _term(self, tree: Tree, goals: list[Tree]) -> Tree:
        if not isinstance(tree, Struct):
            return tree
        match tree.name, tree.args:
            case templates.BINDS, _:
                return self._body(tree, goals)
            case templates.VARIABLE, (name,):
                if (
                    name not in self.binders.names
                    and (test := Struct("variable", (name,))) not in goals
                ):
                    goals.append(test)
                return name
            case templates.GAP, (Struct(name),):
                self._gaps.append((name, value := self._new()))
            case templates.COMPUTED, (Struct(helper), *arguments):
                parts = [self._term(argument, goals) for argument in arguments]
                goals.append(Struct(helper, (*parts, value := self._new())))
            case kind, (_, Var() as entry) if kind == MAPPED and entry in self.expander.bounds:
                self._families.append([entry])
                return _list_of(entry)
            case kind, (_, entry) if kind == MAPPED:
                goals.append(self._each(entry, value := self._new()))
                if len(self.helpers[-1].goals) == 1:
                    self._zipped[goals[-1]] = value
            case kind, _ if kind in (CLAIM, HOLDS):
                raise Unsupported("it has a formula inside a term")
            case _:
                return Struct(tree.name, tuple([self._term(part, goals) for part in tree.args]))
        return value

    # Binders.

    def _body(self, tree: Struct, goals: list[Tree]) -> Var:
        name, inner = tree.args
        if self.binders.is_a_body(tree):
            assert isinstance(inner, Var)
            return self._bodies.setdefault(inner, Var(f"{inner.name} under its binder"))
        name = name if isinstance(name, Var) else Var(f"name {next(self._numbers)}")
        opened, body = self._term(inner, goals), self._new()
        if isinstance(inner, Struct) and inner.name == BINDS:
            opened = Struct(FURTHER_BINDER, (opened,))
        self._avoided.setdefault(name, []).extend(self._symbols_in(inner))
        self._openings.append(Struct(OPENS, (body, name, opened)))
        return body

    def _symbols_in(self, tree: Tree) -> list[Var]:
        return [variable for variable in variables_in([tree]) if variable in self.expander.symbols]

    def _binding(self, clause: Sequence[Tree]) -> Iterator[Tree]:
        """Ott's `forall x, x notin L` holds if the premise does for one x that is new to the
        rule."""
        binders, used = self.binders, variables_in([*clause, *self._openings])
        opened = [variable for variable in self._bodies if variable in used]
        names = [name for name in binders.names if name in used]
        names += [name for variable in used for name in self._open_names(variable)]
        names = list(dict.fromkeys([*names, *self._avoided]))
        yield from [Struct("fresh", (name, Struct(NIL))) for name in names]
        yield from [Struct(OPENS, (self._bodies[v], binders.under[v][0], v)) for v in opened]
        yield from self._openings
        conclusion, *premises = binders.formulas
        for number, name in enumerate(names):
            near = [conclusion, *[p for p in premises if binders.mentions(p, name)]]
            others = [v for f in near for v in self._symbols_in(f)] + self._avoided.get(name, [])
            for variable in dict.fromkeys([*others, *names[:number]]):
                if avoided := self._avoided_value(variable, name, names[:number], used):
                    yield Struct("fresh", (name, avoided))

    def _open_names(self, variable: Var) -> list[Var]:
        under = self.binders.under.get(variable, [])
        return [name for name in under if self.binders.is_open(variable, name)]

    def _avoided_value(
        self, variable: Var, name: Var, earlier: list[Var], used: list[Var]
    ) -> Var | None:
        if variable in self.binders.names or variable not in self.expander.symbols:
            return variable if variable in earlier else None
        if not self.binders.may_hold(variable, name):
            return None
        if self.binders.is_open(variable, name):
            return None if variable in used else self._bodies.get(variable)
        whole = _list_of(variable) if variable in self.expander.bounds else variable
        return self._bodies.get(variable, whole if whole in used else None)

    def _no_escape_checks(self, conclusion: Struct, head: Struct) -> list[Tree]:
        """A conclusion that uses a body without its binder must not hold the fresh variable."""
        names = [name for name in self.binders.names if self.binders.mentions(conclusion, name)]
        parts = list_tree([v for v in variables_in([head]) if v != CONTEXT])
        return [Struct("fresh", (name, parts)) for name in dict.fromkeys(names)]

    # List forms.

    def _of_each(self, variable: Var, formula: Tree) -> Tree:
        is_an_entry = variable in self.expander.bounds
        return Struct(FOR_EACH, (ANONYMOUS, formula)) if is_an_entry else formula

    def _each(self, entry: Tree, result: Var | None) -> Struct:
        """A call of a new helper, which goes through the lists of the entry's families in step."""
        openings, outer, self._gaps = len(self._openings), self._gaps, []
        goals = list[Tree]() if result else self._goals(entry)
        made = [self._term(entry, goals)] if result else []
        goals, self._gaps = self._with_gaps_reported(goals, [*made, entry]), outer
        mentioned = variables_in([*made, *goals])
        families = [variable for variable in mentioned if variable in self.expander.bounds]
        if not families or len(self._openings) > openings:
            raise Unsupported("it has a list form whose entries are not plain terms")
        self._families.append(families)
        shared = [v for v in mentioned if v not in families and v != CONTEXT]
        shared = [v for v in shared if not v.name.startswith(_TEMPORARY)]
        name, firsts = f"{EACH}{len(self.helpers)} of {self.name}", [*families, *made]
        rests = [self._new() for _ in firsts]
        cells = [list_tree([first], rest) for first, rest in zip(firsts, rests, strict=True)]
        self.helpers.append(Clause(Struct(name, (*[Struct(NIL) for _ in rests], *shared)), []))
        goals.append(Struct(name, (*rests, *shared)))
        self.helpers.append(Clause(Struct(name, (*cells, *shared)), goals))
        return Struct(name, (*map(_list_of, families), *([result] if result else []), *shared))

    def _of_lists(self) -> Iterator[Tree]:
        """Families with the same bounds are equally long, and `tj` is an entry of `t1 .. tn`."""
        expander, joined = self.expander, list[set[Var]]()
        for families in map(set, self._families):
            touched = [group for group in joined if group & families]
            joined = [group for group in joined if group not in touched] + [
                families.union(*touched)
            ]
        firsts: dict[object, Var] = {}
        for family in [min(group, key=lambda variable: variable.name) for group in joined]:
            if (first := firsts.setdefault(expander.bounds[family], family)) != family:
                yield Struct("has_same_length", (_list_of(first), _list_of(family)))
        listed = {expander.symbols[family]: family for group in joined for family in group}
        for variable in self._symbols_in(list_tree(self.binders.formulas)):
            yield from self._projection(variable, listed)

    def _projection(self, variable: Var, listed: dict[Symbol, Var]) -> Iterator[Tree]:
        symbol, roots = self.expander.symbols[variable], self.expander.meanings.syntax.roots
        for index in [item for item in symbol.suffix if item in roots.indices]:
            if family := listed.get(symbol.indexed(index)):
                first = self.expander.bounds[family][0]
                start = int(first) if first.isdecimal() else 0
                yield Struct("entry_at", (_list_of(family), start, Var(index), variable))

    def _refuse_universals(self, head: Struct, goals: Sequence[Tree]) -> None:
        """Ott quantifies a variable around the whole rule, and Prolog inside a negation."""
        everywhere = [variable for tree in (head, *goals) for variable in variables(tree)]
        for goal in templates.subtrees(conjunction(list(goals))):
            if isinstance(goal, Struct) and goal.name == "\\+":
                inside = list(variables(goal))
                for variable in self._symbols_in(goal):
                    if everywhere.count(variable) == inside.count(variable) and not self._gaps:
                        raise Unsupported(f"only a negation mentions `{variable.name}`")


def _list_of(family: Var) -> Var:
    return Var(f"all {family.name}")
