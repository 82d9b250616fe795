"""Shows a whole clause. What only binds or substitutes shows where its result is used."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import count

from dotlog.core.defining.reading.clauses import variables_in, written_name
from dotlog.core.defining.showing.goals import GoalReading, bracketed
from dotlog.core.defining.showing.printers import FormPrinter, TypesetPrinter, filled
from dotlog.core.defining.showing.variables import variable_tex
from dotlog.core.grammars.forms import SEQUENCES
from dotlog.core.grammars.grammar import Grammar, Part
from dotlog.core.rendering.mathematics import split_name, verbatim
from dotlog_engine.terms import Value, make
from dotlog_engine.trees import Struct, Tree, Var, conjuncts

# The built-in helpers that have a notation, with a number for each argument.
_BUILT_IN = {
    "append/3": "{2} = {0} ++ {1}",
    "joined/3": "{2} = {0}, {1}",
    "open_all/3": "{2} = {0}[{1}]",
    "extend_all/4": "{3} = {0}, {2} : {1}",
    "free_variables/1": "fv({0})",
    "free_variables/2": "{1} = fv({0})",
    "domain/1": "dom({0})",
    "domain/2": "{1} = dom({0})",
    "elements/1": "{0}",
}


def letter_of(grammar: Grammar, sort: str) -> str:
    """The one that the grammar writes for a variable of this sort."""
    items = [item for form in grammar.forms.get(sort, ()) for item in form.items]
    names = [written_name(item.variable) for item in items if item.kind == "variable"]
    return next((name for name in names if name != "_"), "X")


def letters_of(grammar: Grammar, sort: str) -> list[str]:
    """Those that the forms write for a part of this sort, the commonest first."""
    items = [item for forms in grammar.forms.values() for form in forms for item in form.items]
    names = [
        written_name(item.variable) for item in items if (item.kind, item.sort) == ("part", sort)
    ]
    lists = [
        written_name(item.variable)
        for item in items
        if item.kind in SEQUENCES and item.sort == sort
    ]
    stems = Counter(
        [split_name(name)[0] for name in names or [n[:-1] for n in lists if n[1:] == "s"]]
    )
    return [stem for stem, _ in stems.most_common() if stem != "_"]


class ClauseReading(GoalReading):
    """`defined` has the indicators of the file's helpers and functions, and `contexts` the names of
    its evaluation contexts. `sorts` are those of its variables."""

    def __init__(
        self,
        grammar: Grammar,
        defined: Collection[str],
        contexts: Collection[str],
        sorts: dict[Var, Part],
        is_typeset: bool,
    ) -> None:
        self.forms = TypesetPrinter(grammar) if is_typeset else FormPrinter(grammar)
        self.is_typeset = is_typeset
        super().__init__(grammar, {}, self.forms)
        self.defined, self.contexts, self.sorts = defined, contexts, sorts
        self.forms.invent = self._invented
        # What the variables of the clause look like.
        self._spellings: set[str] = set()
        # For the result of an opening: the body that it comes from, and by how many openings.
        self._opened_from: dict[Var, tuple[Var, int]] = {}

    def name(self, variable: Var, sort: str = "") -> str:
        if not self.is_typeset:
            return written_name(variable)
        sort = sort or self.sorts.get(variable, Part("")).sort
        return verbatim(variable_tex(self.grammar.typesetting, variable, sort))

    def _invented(self, sort: str) -> str:
        stems = dict.fromkeys([letter_of(self.grammar, sort), *"XYZ"])
        variables = (Var(f"{stem}{number or ''}") for number in count() for stem in stems)
        names = (self.name(variable, sort) for variable in variables)
        if not self.is_typeset and sort not in ("type", "class", "kind"):
            names = (name.lower() for name in names)
        return next(n for n in names if n not in self._spellings and n not in self.printer.taken)

    def value(self, tree: Tree) -> Value:
        if tree == Struct("hole") and self.contexts:
            return make("meta", "[ ]" if not self.is_typeset else "[·]")
        if isinstance(tree, Struct) and (text := self._notation(tree, True)) is not None:
            return make("meta", text)
        return super().value(tree)

    def call(self, tree: Struct) -> str:
        match tree:
            case Struct(name, (context, filling, whole)) if name in self.contexts:
                return f"{self.part(whole)} = {self.part(context)}[{self.part(filling)}]"
            case Struct("around", (whole, before, name, entry, after)) if (
                tree.indicator not in self.defined
            ):
                middle = self.entry(entry, name)
                return f"{self.part(whole)} = {self.part(before)}, {middle}, {self.part(after)}"
        return self._notation(tree, False) or super().call(tree)

    def _notation(self, tree: Struct, is_a_term: bool) -> str | None:
        if self.is_typeset and tree.indicator in self.grammar.typesetting.calls:
            names, tex = self.grammar.typesetting.calls[tree.indicator]
            if is_a_term and (tree.name, len(tree.args)) in self.grammar.constructors():
                return None
            texts = dict(zip(names, map(self.part, tree.args), strict=True))
            for name in re.findall(r"^\[\[(\w+)\]\]|\[\[(\w+)\]\]$", tex) if is_a_term else ():
                texts["".join(name)] = bracketed(texts["".join(name)])
            return filled(tex, texts)
        is_taken = is_a_term and (tree.name, len(tree.args)) in self.grammar.constructors()
        if tree.indicator in _BUILT_IN and tree.indicator not in self.defined and not is_taken:
            return _BUILT_IN[tree.indicator].format(*map(self.part, tree.args))
        return None

    def premises(self, head: Struct, body: Tree) -> tuple[str, ...]:
        """This comes before the head is shown, since it gives the head's variables meanings."""
        self._spellings = {self.name(variable) for variable in variables_in([head, body])}
        goals = conjuncts(body)
        if self.is_typeset:
            self._name_blanks([head, *[g for g in goals if getattr(g, "name", "") != "\\+"]])
        elif head.indicator == "|-/2" and isinstance(context := head.args[0], Var):
            is_only_context = context.name == "G" or Var("G") not in variables_in([body])
            if is_only_context and not any(_extends_to(goal, context) for goal in goals):
                self.meanings[context] = make("meta", "Γ")
        calls = [goal for goal in goals if isinstance(goal, Struct)]
        made = [call.args[2] for call in calls if call.indicator == "extend/4"]
        openings = [call for call in calls if call.indicator == "open/3"]
        # A body is shown as what it is opened to, so the last of its openings is read first.
        by_names = [opening for opening in openings if opening.args[1] in made]
        openings = [*reversed(by_names), *[o for o in openings if o not in by_names]]
        explained = [opening for opening in openings if self._explains(opening, made)]
        explained += self._abbreviations(calls)
        return tuple([self.goal(goal) for goal in goals if goal not in explained])

    def _name_blanks(self, trees: list[Tree]) -> None:
        """A paper has no `_`, but a letter of its sort that the rule does not use."""
        for blank in [v for v in variables_in(trees) if written_name(v) == "_"]:
            sort = self.sorts.get(blank, Part("")).sort
            if stems := letters_of(self.grammar, sort):
                variables = (Var(f"{stem}{n or ''}") for n in count() for stem in stems)
                names = (self.name(variable, sort) for variable in variables)
                self._spellings.add(name := next(n for n in names if n not in self._spellings))
                self.meanings[blank] = make("meta", name)

    def _abbreviations(self, calls: list[Struct]) -> Iterator[Struct]:
        """The goals that only give a name to a longer context, or to a filled one."""
        used: list[Var] = []
        for call in calls:
            match call:
                case Struct("extend", (outer, entry, variable, Var() as named)):
                    text = f"{self.part(outer)}, {self.entry(entry, variable)}"
                case Struct(name, (context, filling, Var() as named)) if (
                    name in self.contexts and len(self.contexts) == 1
                ):
                    text = f"{self.part(context)}[{self.part(filling)}]"
                case _:
                    continue
            if named not in self.meanings and named not in used:
                self.meanings[named] = make("meta", text)
                used += variables_in(call.args[:-1])
                yield call

    def _explains(self, opening: Struct, made: list[Tree]) -> bool:
        body, given, opened = opening.args
        if not isinstance(body, Var):
            return False
        if given in made and body not in self.meanings:
            self.meanings[body] = self.value(opened)
            self.binders_of[body] = [self.part(given), *self.binders_of.get(opened, [])]
            return True
        if not isinstance(opened, Var) or opened in self.meanings:
            return False
        root, position = self._opened_from.get(body, (body, 0))
        self._opened_from[opened], names = (
            (root, position + 1),
            self.binders_of.setdefault(root, []),
        )
        if position == len(names):
            names.append(self._invented(self.sorts.get(root, Part("")).binder or ""))
            self._spellings.add(names[-1])
        substitution = f"[{self.part(given)}/{names[position]}]"
        self.meanings[opened] = make("meta", bracketed(self.part(body)) + substitution)
        return True


def _extends_to(goal: Tree, context: Var) -> bool:
    return isinstance(goal, Struct) and goal.indicator == "extend/4" and goal.args[3] == context
