"""The figure of a defined calculus."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.reading.clauses import written_name
from dotlog.core.defining.showing.clauses import ClauseReading, letter_of, letters_of
from dotlog.core.defining.showing.printers import FormPrinter, token_texs
from dotlog.core.defining.showing.variables import SortFinder
from dotlog.core.grammars.forms import CONTEXT, ENTRY, JUDGEMENT, LABEL, LOWER, UPPER, Form
from dotlog.core.grammars.grammar import Part
from dotlog.core.rendering.figures import Equation, Figure, Production
from dotlog.core.rendering.mathematics import split_name
from dotlog.core.rendering.rules import Shown
from dotlog_engine.terms import make
from dotlog_engine.trees import Struct, Tree, Var, list_items


class FigureMaker:
    def __init__(self, definition: Definition, is_typeset: bool) -> None:
        self.definition, self.grammar = definition, definition.grammar
        self.auxiliary = auxiliary = definition.auxiliary
        self.directives = {getattr(d.args[0], "name", ""): d for d in auxiliary.subgrammars}
        self.contexts = [name for name, d in self.directives.items() if d.name == "contexts"]
        heads = [head for head, _ in auxiliary.helpers]
        heads += [
            head.args[0] for head, _ in auxiliary.equations if isinstance(head.args[0], Struct)
        ]
        self.defined = {head.indicator for head in heads}
        clauses = [*definition.written.values(), *auxiliary.helpers, *auxiliary.equations]
        self.finder, self.is_typeset = SortFinder(self.grammar, clauses), is_typeset

    def _reading(self, *trees: Tree) -> ClauseReading:
        sorts = self.finder.sorts(trees)
        return ClauseReading(self.grammar, self.defined, self.contexts, sorts, self.is_typeset)

    def figure(self, title: str) -> Figure:
        functions: dict[str, list[Equation]] = {}
        for head, body in self.auxiliary.equations:
            conditions = (reading := self._reading(head, body)).premises(head, body)
            left, right = map(reading.part, head.args)
            equation = Equation(left, right, conditions)
            functions.setdefault(getattr(head.args[0], "indicator", ""), []).append(equation)
        return Figure(
            title,
            self.rules(),
            (*self._productions(), *map(self._subgrammar, self.directives)),
            tuple(map(tuple, functions.values())),
            tuple([self._shown("", *clause) for clause in self.auxiliary.helpers]),
            tuple([conjecture.clause.rule or "" for conjecture in self.definition.stated()]),
            token_texs(self.grammar),
            self.grammar.typesetting.preamble,
            questions=tuple(map(self._question, self.grammar.forms[JUDGEMENT])),
        )

    def rules(self) -> dict[str, Shown]:
        believed = [conjecture.clause for conjecture in self.definition.stated()]
        places = {c.rule: (c.file, c.line) for c in (*self.definition.clauses, *believed)}
        forms = {
            form.head.indicator: f"{self._context()} ⊢ {self._form(form)}"
            for form in reversed(self.grammar.forms[JUDGEMENT])
            if isinstance(form.head, Struct)
        }
        found = {}
        for name, (head, body) in self.definition.written.items():
            is_believed = any(clause.rule == name for clause in believed)
            shown = self._shown(f"{name} (conjecture)" if is_believed else name, head, body)
            form = forms.get(getattr(head.args[1], "indicator", ""), "")
            found[name] = shown._replace(form=form, place=places.get(name))
        return found

    def _shown(self, name: str, head: Struct, body: Tree) -> Shown:
        premises = (reading := self._reading(head, body)).premises(head, body)
        return Shown(name, premises, reading.goal(head))

    def _question(self, form: Form) -> str:
        return FormPrinter(self.grammar).form(form, lambda variable, sort: "?")

    def _context(self) -> str:
        return self._reading().name(Var("G"), CONTEXT) if self.is_typeset else "Γ"

    def _form(self, form: Form) -> str:
        reading = self._reading()

        def name(variable: Var, sort: str) -> str:
            is_blank = written_name(variable) == "_"
            return reading.name(Var(letter_of(self.grammar, sort)) if is_blank else variable, sort)

        return reading.forms.form(form, name)

    def _productions(self) -> Iterator[Production]:
        reading, context = self._reading(), self._context()
        for sort, forms in self.grammar.forms.items():
            alternatives = tuple(dict.fromkeys(map(self._form, forms)))
            if sort == ENTRY:
                extended = [f"{context}, {entry}" for entry in alternatives]
                yield Production("context", context, ("∅", *extended))
            elif sort != JUDGEMENT:
                if all(_is_a_name(form) for form in forms):
                    alternatives = ("any name",)
                letters = [
                    reading.name(Var(stem), sort) for stem in sorted(letters_of(self.grammar, sort))
                ]
                yield Production(sort, ", ".join(dict.fromkeys(letters)), alternatives)

    def _letter(self, name: str) -> Var:
        """The variable that the rules most often give to this subgrammar."""
        clauses = [*self.definition.written.values(), *self.auxiliary.helpers]
        calls = [call for _, body in clauses for call in _calls(body, name)]
        stems = [split_name(c.args[0].name)[0] for c in calls if isinstance(c.args[0], Var)]
        return Var(next((stem for stem, _ in Counter(stems).most_common()), name[0].upper()))

    def _subgrammar(self, name: str) -> Production:
        patterns = list_items(self.directives[name].args[1])
        sorts = [
            form.sort
            for pattern in patterns
            for forms in self.grammar.forms.values()
            for form in forms
            if isinstance(pattern, Struct)
            and getattr(form.head, "indicator", "") == pattern.indicator
        ]
        alternatives = [self._pattern(pattern, "".join(sorts[:1])) for pattern in patterns]
        return Production(
            name, self._pattern(Struct(name), "".join(sorts[:1])), tuple(alternatives)
        )

    def _pattern(self, pattern: Tree, sort: str) -> str:
        reading = self._reading()

        def leaf(text: str) -> Var:
            reading.meanings[variable := Var(f"leaf {len(reading.meanings)}")] = make("meta", text)
            return variable

        def spelt(tree: Tree, part: Part) -> Tree:
            inner = part.sort.removeprefix("list of ").partition(" under ")[0]
            plural = "s" if part.sort.startswith("list of ") else ""
            match tree:
                case Var():
                    letter = [
                        *letters_of(self.grammar, inner),
                        inner.split()[-1][0].upper() if inner else "_",
                    ][0]
                    return leaf(reading.name(Var(letter + plural), inner))
                case Struct("variable", ()):
                    return leaf(reading.name(Var(letter_of(self.grammar, inner)), inner))
                case Struct(name, ()) if name in self.directives:
                    its_sort = "evaluation context" if name in self.contexts else inner
                    return leaf(reading.name(Var(self._letter(name).name + plural), its_sort))
                case Struct("list", (element,)) if plural:
                    return spelt(element, part)
                case Struct("among", (before, middle)) if plural:
                    pieces = [
                        spelt(before, part),
                        spelt(middle, Part(inner)),
                        spelt(Var("_"), part),
                    ]
                    return leaf(", ".join(map(reading.part, pieces)))
                case Struct(name, arguments):
                    rows = [
                        row
                        for s in (inner, *self.grammar.sorts)
                        for row in self.grammar.signatures(s)
                    ]
                    shapes = [
                        parts
                        for other, parts in rows
                        if (other, len(parts)) == (name, len(arguments))
                    ]
                    parts = shapes[0] if shapes else [Part("") for _ in arguments]
                    return Struct(name, tuple(map(spelt, arguments, parts)))
            return tree

        return reading.part(spelt(pattern, Part(sort)), sort)


def _is_a_name(form: Form) -> bool:
    first = form.items[0]
    return not form.items[1:] and (first.kind == "variable" or first.sort in (LABEL, LOWER, UPPER))


def _calls(tree: Tree, name: str) -> Iterator[Struct]:
    if isinstance(tree, Struct) and tree.name != "|-":
        if tree.name == name and tree.args:
            yield tree
        for argument in tree.args:
            yield from _calls(argument, name)
