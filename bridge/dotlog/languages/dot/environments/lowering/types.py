"""Resolves names, and turns types into the engine's terms (rules/dot/base/syntax.pl)."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from dotlog.core.input.errors import InputError, nearest
from dotlog.core.input.limits import MAX_EXPANDED_NODES, MAX_NESTING
from dotlog.core.input.text import Text
from dotlog.languages.dot.environments.core import shifted
from dotlog.languages.dot.environments.scope import Extent, Macro, Scope
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.lexer import is_name, is_type_label
from dotlog.languages.dot.notation.trees import walk
from dotlog_engine.terms import Term, Value, make, make_list

# A path before its place is known: a variable or the level of a binder, then labels.
Reference: TypeAlias = tuple[Term | int, tuple[str, ...]]


class Site(NamedTuple):
    """One place of a hole, with the local names that it can see and those that are objects' own."""

    name: str
    visible: list[str]
    selves: list[str]


class _Expansion(NamedTuple):
    """An abbreviation in use. Its arguments were lowered at `level`; each has its node count."""

    macro: Macro
    level: int
    arguments: dict[str, tuple[Value, int]]


class UnboundName(InputError):
    pass


class TypeLowering:
    def __init__(self, scope: Scope, text: Text) -> None:
        self.scope = scope
        self.text = text
        self.hints: list[tuple[Value, str]] = []
        # Whether each hole is a type or a term.
        self.holes: dict[str, str] = {}
        self.sites: list[Site] = []
        self.allow_holes = False
        self.level = 0
        self.selves: set[int] = set()
        self._locals: dict[str, list[int]] = {}
        self._binders: list[str | None] = []
        self._macro: _Expansion | None = None
        # While a pattern is made, the variables that are bound only later.
        self.later: set[str] | None = None
        self._depth = self._fields = 0
        self._nodes = self._most_fields = self._most_binders = self._most_variables = 0
        self._longest = self._deepest = 1

    @property
    def extent(self) -> Extent:
        greatest = self._longest, self._most_fields, self._most_binders, self._deepest
        return Extent(self._nodes, *greatest, self._most_variables)

    def need(self, feature: str, form: str, node: s.Node) -> None:
        calculus = self.scope.calculus
        if feature not in calculus.syntax:
            raise self.text.error(calculus.lacks(feature, form), node.at)

    def enter(self, node: s.Node) -> None:
        self._depth += 1
        self._deepest = max(self._deepest, self._depth)
        self._grow(1, node)
        if self._depth > MAX_NESTING:
            raise self.text.error(f"nesting is over the limit of {MAX_NESTING:,}", node.at)

    def leave(self) -> None:
        self._depth -= 1

    def _grow(self, nodes: int, node: s.Node) -> None:
        self._nodes += nodes
        if self._nodes > MAX_EXPANDED_NODES:
            message = f"written out, this is over the limit of {MAX_EXPANDED_NODES:,} nodes"
            raise self.text.error(message, node.at)

    def label(self, label: str, for_type: bool, node: s.Node) -> str:
        """Only a tree that was built by hand can hold a label that no text could."""
        if node.at < 0 and not (is_name(label) and is_type_label(label) == for_type):
            raise self.text.error(f"`{label}` is no {'type' if for_type else 'field'} label", -1)
        return label

    def push(self, name: str | None) -> None:
        self._binders.append(name)
        if name is not None:
            self._locals.setdefault(name, []).append(self.level)
        self.level += 1

    def pop(self, binder: Value) -> Value:
        self.level -= 1
        self.selves.discard(self.level)
        if (name := self._binders.pop()) is not None:
            self._locals[name].pop()
            self.hints.append((binder, name))
        return binder

    def variable(self, node: s.Var) -> Term | int:
        levels = self._locals.get(node.name)
        if self._macro:
            macro, entered, _ = self._macro
            if node.name in macro.variables and not (levels and levels[-1] >= entered):
                return self._marked(macro.variables[node.name])
        if levels:
            return levels[-1]
        if node.name in self.scope.variables:
            return self._marked(self.scope.variables[node.name])
        if self.later is not None:
            self.later.add(node.name)
            return make("later", node.name)
        visible = [*self.scope, *[name for name in self._binders if name]]
        message = f"`{node.name}` is not bound{nearest(node.name, visible)}"
        raise self.text.raised(UnboundName, message, node.at)

    def _marked(self, variable: Term) -> Term:
        return self.scope.marked_variables.get(variable, variable)

    def path(self, reference: Reference) -> Value:
        root, labels = reference
        core: Value = make("bound", self.level - 1 - root) if isinstance(root, int) else root
        for label in labels:
            core = make("get", core, label)
        self._longest = max(self._longest, len(labels) + 1)
        return core

    def written_path(self, node: s.Node) -> Value:
        labels: list[str] = []
        while isinstance(node, s.Get):
            self.need("paths", "long paths", node)
            labels.append(self.label(node.label, False, node))
            node = node.owner
        if not isinstance(node, s.Var):
            raise self.text.error("only a path can stand here; name this term with `let`", node.at)
        if len(labels) > MAX_NESTING:
            raise self.text.error(f"nesting is over the limit of {MAX_NESTING:,}", node.at)
        return self.path((self.variable(node), tuple(reversed(labels))))

    def hole(self, node: s.Hole, sort: str) -> Value:
        if not self.allow_holes or node.name is None or self._macro:
            raise self.text.error("a hole can stand only in a question", node.at)
        if self.holes.setdefault(node.name, sort) != sort:
            raise self.text.error(f"`?{node.name}` stands for both a type and a term", node.at)
        visible = {name: levels[-1] for name, levels in self._locals.items() if levels}
        variables: Value = "nothing"
        for level in reversed(visible.values()):
            variables = make("sees", self.path((level, ())), variables)
        selves = [name for name, level in visible.items() if level in self.selves]
        self.sites.append(Site(node.name, list(visible), selves))
        return make("hole", len(self.sites) - 1, variables)

    def binding(self, node: s.Binding) -> Value:
        """The type of a context's variable, under that variable's own binder."""
        self.push(node.name)
        declared = self.type(node.type)
        self._binders[-1] = None
        self._locals[node.name].pop()
        return self.pop(declared)

    def type(self, node: s.Node) -> Value:
        self.enter(node)
        core = self.type_form(node)
        self.leave()
        return core

    def type_form(self, node: s.Node) -> Value:
        match node:
            case s.Select(path, label):
                return make("sel", self.written_path(path), self.label(label, True, node))
            case s.Top():
                return "top"
            case s.Bot():
                return "bot"
            case s.Member(label, lower, upper):
                high = self.type(upper)
                low = high if lower is upper else self.type(lower or s.Bot())
                return make("typ", self.label(label, True, node), low, high)
            case s.And(left, right):
                self.need("objects", "intersections", node)
                return make("and", self.type(left), self.type(right))
            case s.Field(label, declared):
                self.need("objects", "fields", node)
                self._fields += 1
                self._most_fields = max(self._most_fields, self._fields)
                core = make("fld", self.label(label, False, node), self.type(declared))
                self._fields -= 1
                return core
            case s.All(name, parameter, result):
                domain = self.type(parameter)
                self.push(name)
                self._most_binders = max(self._most_binders, self.level)
                return self.pop(make("all", domain, self.type(result)))
            case s.Generic(parameters, result):
                return self.under_type_parameters("all", parameters, lambda: self.type(result))
            case s.Mu(name, body):
                self.need("objects", "recursive types", node)
                self.push(name)
                return self.pop(make("mu", self.type(body)))
            case s.Singleton(path):
                self.need("paths", "singleton types", node)
                return make("single", self.written_path(path))
            case s.Abbreviation():
                return self.expand(node)
            case s.Hole():
                return self.hole(node, "type")
            case s.Form():
                return self.form(node)
            case s.Record():
                self.need("records", "`type` and `val` members", node)
        raise self.text.error("expected a type", getattr(node, "at", -1))

    def form(self, node: s.Form, named: Mapping[int, Reference] | None = None) -> Value:
        """One that a rule file adds. `named` has a path for some parts, by their positions."""
        form, parts = node.shape.form, {}
        items = [item for item in form.items if item.kind != "token"]
        given = {item.variable: part for item, part in zip(items, node.parts, strict=True)}
        self.enter(node)
        for number, item in enumerate(items):
            if named and number in named:
                parts[item.variable] = self.path(named[number])
            elif item.kind != "binder":
                for binder in item.binders:
                    self.push(str(given[binder]))
                parts[item.variable] = core = self.form_part(given[item.variable], item.sort)
                for _ in item.binders:
                    self.pop(core)
        self.leave()
        built: Value = node.shape.built(parts)
        return built

    def form_part(self, node: s.Node, sort: str) -> Value:
        match node:
            case s.Word(word):
                return word
            case s.Several(parts):
                return make_list([self.form_part(element, sort) for element in parts])
            case s.Hole():
                return self.hole(node, "term" if sort in ("term", "path") else sort)
            case s.Var() | s.Get():
                return self.written_path(node)
        return self.written_path(node) if sort == "path" else self.type(node)

    def claim(self, node: s.Node) -> Term:
        if not (isinstance(node, s.Form) and isinstance(core := self.form(node), Term)):
            raise self.text.error("expected a judgement with some part", node.at)
        return core

    def under_type_parameters(
        self, binder: str, parameters: Sequence[s.Member], lower_body: Callable[[], Value]
    ) -> Value:
        declared = []
        for number, parameter in enumerate(parameters):
            self.need("functions", "type parameters", parameter)
            self.enter(parameter)
            declared.append(self._type_parameter(parameter, "further" if number else "first"))
            self.push(self.label(parameter.label, True, parameter))
            self._most_binders = max(self._most_binders, self.level)
        core = lower_body()
        for parameter_type in reversed(declared):
            core = self.pop(make(binder, parameter_type, core))
            self.leave()
        return core

    def _type_parameter(self, node: s.Member, mark: str) -> Value:
        recursive = any(getattr(part, "name", None) == node.label for part in walk(node))
        if recursive:
            self.need("objects", "bounds that mention their own parameter", node)
            self.push(node.label)
        label = make("bracketed", self.scope.calculus.type_label, mark)
        core = make("typ", label, self.type(node.lower or s.Bot()), self.type(node.upper))
        return self.pop(make("mu", core)) if recursive else core

    def _parameter(self, name: str) -> Value | None:
        """What a name stands for, if it is a type parameter or a parameter of an abbreviation."""
        levels = self._locals.get(name)
        if levels and not (self._macro and levels[-1] < self._macro.level):
            return make("sel", self.path((levels[-1], ())), self.scope.calculus.type_label)
        if self._macro and name in self._macro.arguments:
            core, nodes = self._macro.arguments[name]
            self._nodes += nodes
            return shifted(core, self.level - self._macro.level)
        return None

    def pattern(self, macro: Macro) -> Value:
        arguments = [(make("parameter", number), 0) for number in range(len(macro.parameters))]
        return self._expanded(macro, arguments)

    def expand(self, node: s.Abbreviation) -> Value:
        if (parameter := self._parameter(node.name)) is not None:
            if node.arguments:
                raise self.text.error(f"the parameter `{node.name}` takes no arguments", node.at)
            return parameter
        macros = self._macro.macro.macros if self._macro else self.scope.macros
        if node.name not in macros:
            advice = nearest(node.name, [*macros, "Top", "Bot"] if macros else [])
            raise self.text.error(f"no type is called `{node.name}`{advice}", node.at)
        macro = macros[node.name]
        if (count := len(macro.parameters)) != len(node.arguments):
            takes = f"{count or 'no'} type argument{'' if count == 1 else 's'}"
            message = f"`{node.name}` takes {takes}, and is given {len(node.arguments) or 'none'}"
            raise self.text.error(message, node.at)
        if macro.core is not None:
            self._grow(macro.extent.nodes, node)
            self._longest = max(self._longest, macro.extent.path)
            self._most_fields = max(self._most_fields, self._fields + macro.extent.fields)
            self._most_binders = max(self._most_binders, self.level + macro.extent.binders)
            self._deepest = max(self._deepest, self._depth + macro.extent.depth)
            if self._deepest > MAX_NESTING:
                raise self.text.error(f"nesting is over the limit of {MAX_NESTING:,}", node.at)
            return macro.core
        arguments: list[tuple[Value, int]] = []
        for argument in node.arguments:
            before = self._nodes
            arguments.append((self.type(argument), self._nodes - before))
            self._nodes = before
        core = self._expanded(macro, arguments)
        self._grow(0, node)
        return core

    def _expanded(self, macro: Macro, arguments: Sequence[tuple[Value, int]]) -> Value:
        outer = self.text, self._macro
        given = dict(zip(macro.parameters, arguments, strict=True))
        self.text, self._macro = macro.text, _Expansion(macro, self.level, given)
        core = self.type(macro.tree)
        self.text, self._macro = outer
        return core
