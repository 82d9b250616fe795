"""Turns terms into the engine's terms: A-normal form, and every object with a self type."""

from collections.abc import Sequence
from functools import reduce

from dotlog.core.input.text import Text
from dotlog.languages.dot.environments.core import PENDING
from dotlog.languages.dot.environments.lowering.types import Reference, TypeLowering
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.notation import syntax as s
from dotlog_engine.terms import Term, Value, make

_CALLS = (s.App, s.TypeApp, s.Get, s.Ascribe, s.Form)


class Lowering(TypeLowering):
    def __init__(self, scope: Scope, text: Text) -> None:
        super().__init__(scope, text)
        # The members whose types are left to inference.
        self.unfinished: list[s.FieldDef] = []
        # What each term but a `let` was written as, in the order of the core (alignment.py).
        self.sources: list[s.Node] = []
        self.type_arguments: list[s.Type] = []

    def term(self, node: s.Node) -> Value:
        self.enter(node)
        lets: list[Value] = []
        written = 0
        while isinstance(node, s.Let):
            bound = node.bound
            if node.annotation is not None:
                bound = s.Ascribe(bound, node.annotation, at=node.at)
            flat = isinstance(bound, _CALLS) and not self.scope.nests_lets
            lets.append(self._simple(bound, lets) if flat else self.term(bound))
            self.hints.append((make("value", lets[-1]), node.name))
            self.push(node.name)
            self.enter(node)
            node = node.body
            written += 1
        core = self._simple(node, lets)
        self._most_variables = max(self._most_variables, self.level)
        for named in reversed(lets):
            core = self.pop(make("let", named, core))
        for _ in range(written + 1):
            self.leave()
        return core

    def _name(self, core: Value, lets: list[Value]) -> Reference:
        lets.append(core)
        self.push(None)
        return self.level - 1, ()

    def _operand(self, node: s.Node, lets: list[Value]) -> Reference:
        """A path for the term; `lets` gains whatever must be named first."""
        if isinstance(node, s.Var):
            return self.variable(node), ()
        self.enter(node)
        reference: Reference
        if isinstance(node, s.Get) and "paths" in self.scope.calculus.syntax:
            root, labels = self._operand(node.owner, lets)
            reference = root, (*labels, self.label(node.label, False, node))
        elif isinstance(node, s.App | s.TypeApp | s.Get):
            reference = self._name(self._simple(node, lets), lets)
        else:
            reference = self._name(self.term(node), lets)
        self.leave()
        return reference

    def _call(self, node: s.App, lets: list[Value]) -> Value:
        """With brackets, arguments are named first, so that type arguments can mention them."""
        if not self.scope.has_brackets:
            callee, given = self._operand(node.function, lets), self._operand(node.argument, lets)
            return self._applied(callee, given, node)
        calls = [node]
        while isinstance(calls[-1].function, s.App):
            calls.append(calls[-1].function)
        callee = self._operand(calls[-1].function, lets)
        arguments = [(call, self._operand(call.argument, lets)) for call in reversed(calls)]
        for call, given in arguments[:-1]:
            callee = self._name(self._applied(callee, given, call), lets)
        return self._applied(callee, arguments[-1][1], node)

    def _applied(self, callee: Reference, given: Reference, node: s.Node) -> Value:
        self.sources.append(node)
        return make("app", self.path(callee), self.path(given))

    def _instantiated(self, node: s.TypeApp, lets: list[Value]) -> Value:
        callee = self._operand(node.function, lets)
        for argument in node.arguments[:-1]:
            given = self._name(self._type_argument(argument, "more"), lets)
            callee = self._name(self._applied(callee, given, node), lets)
        given = self._name(self._type_argument(node.arguments[-1], "last"), lets)
        return self._applied(callee, given, node)

    def _type_argument(self, node: s.Type, position: str) -> Value:
        label = self.scope.calculus.type_label
        mark = make("bracketed", label, make("given", len(self.type_arguments), position))
        self.type_arguments.append(node)
        self.sources.append(node)
        if "objects" not in self.scope.calculus.syntax:
            return make("tag", mark, self.type(node))
        self.push(None)
        carried = self.type(node)
        declared, defined = make("typ", mark, carried, carried), make("def_typ", mark, carried)
        return self.pop(make("new", declared, "untagged", defined))

    def _simple(self, node: s.Node, lets: list[Value]) -> Value:
        if isinstance(node, s.Var | s.Fun | s.TypeDef | s.New | s.Hole):
            self.sources.append(node)
        match node:
            case s.Var():
                return self.path(self._operand(node, lets))
            case s.Get(owner, label):
                self.need("objects", "fields", node)
                root, labels = self._operand(owner, lets)
                self.sources.append(node)
                return self.path((root, (*labels, self.label(label, False, node))))
            case s.App():
                return self._call(node, lets)
            case s.TypeApp(_, (_, *_)):
                return self._instantiated(node, lets)
            case s.Ascribe(term, annotation):
                callee = self._name(make("fun", self.type(annotation), make("bound", 0)), lets)
                self.sources += [node, node]
                return self._applied(callee, self._operand(term, lets), node)
            case s.TypeFun(parameters, body):
                self.sources += [node] * len(parameters)
                return self.under_type_parameters("fun", parameters, lambda: self.term(body))
            case s.Fun(name, parameter, body):
                domain = self.type(parameter)
                self.push(name)
                return self.pop(make("fun", domain, self.term(body)))
            case s.TypeDef(label, definition):
                self.need("type-tags", "type tags", node)
                return make("tag", self.label(label, True, node), self.type(definition))
            case s.New():
                return self._object(node)
            case s.Case(scrutinee, name, pattern, then, otherwise):
                self.need("cases", "`case`", node)
                subject, tag = self.path(self._operand(scrutinee, lets)), self._tag(pattern)
                self.sources.append(node)
                unmatched = self.term(otherwise)
                self.push(name)
                return self.pop(make("case", subject, tag, self.term(then), unmatched))
            case s.Hole():
                return self.hole(node, "term")
            case s.Form():
                # Where a path is wanted, any other term is named first, as in a call.
                items = [item for item in node.shape.form.items if item.kind != "token"]
                named = {
                    number: self._operand(part, lets)
                    for number, (item, part) in enumerate(zip(items, node.parts, strict=True))
                    if (item.kind, item.sort, item.binders) == ("part", "path", ())
                    and not isinstance(part, s.Hole)
                }
                self.sources.append(node)
                return self.form(node, named)
            case s.NewRecord(()):
                raise self.text.error("an object needs at least one definition", node.at)
            case s.NewRecord():
                self.need("records", "`type` and `val` members", node)
        raise self.text.error("expected a term", getattr(node, "at", -1))

    def form_part(self, node: s.Node, sort: str) -> Value:
        is_term = sort == "term" and not isinstance(node, s.Several)
        return self.term(node) if is_term else super().form_part(node, sort)

    def _tag(self, node: s.Node) -> Value:
        self.need("cases", "tags", node)
        tag = self.type(node)
        if not (isinstance(tag, Term) and tag.functor in ("sel", "hole")):
            raise self.text.error("a tag is a type member of a path: `p.A`", node.at)
        return tag

    def _object(self, node: s.New) -> Value:
        self.need("objects", "objects", node)
        if not node.definitions:
            raise self.text.error("an object needs at least one definition", node.at)
        self.selves.add(self.level)
        self.push(node.name)
        self_type = None if node.self_type is None else self.type(node.self_type)
        tag = "untagged" if node.tag is None else self._tag(node.tag)
        definitions, declarations = self._members(node.definitions, self_type is None)
        if self_type is None:
            self_type = reduce(lambda left, right: make("and", left, right), declarations)
        core = make("new", self_type, tag, definitions)
        if node.name:
            self.hints.append((make("mu", self_type), node.name))
        return self.pop(core)

    def definitions(self, nodes: Sequence[s.TypeDef | s.FieldDef]) -> Value:
        return self._members(nodes, declare=False)[0]

    def distinct_labels(self, nodes: Sequence[s.TypeDef | s.FieldDef | s.Field | s.Member]) -> None:
        seen: set[str] = set()
        for node in nodes:
            if node.label in seen:
                raise self.text.error(f"the label `{node.label}` is repeated", node.at)
            seen.add(node.label)

    def _members(
        self, nodes: Sequence[s.TypeDef | s.FieldDef], declare: bool
    ) -> tuple[Value, list[Value]]:
        self.distinct_labels(nodes)
        definitions: list[Value] = []
        declarations: list[Value] = []
        for node in nodes:
            label = self.label(node.label, isinstance(node, s.TypeDef), node)
            if isinstance(node, s.TypeDef):
                defined = self.type(node.type)
                definitions.append(make("def_typ", label, defined))
                declarations.append(make("typ", label, defined, defined))
                continue
            held = self.term(node.term)
            definitions.append(make("def_fld", label, held))
            if isinstance(held, Term) and held.functor in ("app", "let", "case"):
                self.need("term-fields", "fields that hold more than a path or a value", node.term)
            if declare:
                declarations.append(make("fld", label, self._field_type(node, held)))
            elif node.annotation is not None:
                raise self.text.error(f"the self type gives `{label}` its type already", node.at)
        return reduce(lambda left, right: make("def_and", left, right), definitions), declarations

    def _field_type(self, node: s.FieldDef, held: Value) -> Value:
        if node.annotation is not None:
            return self.type(node.annotation)
        match held:
            # Where a field holds any term, its type may be any above that of the object.
            case Term("new", (self_type, _, _)) if "term-fields" not in self.scope.calculus.syntax:
                return make("mu", self_type)
            case Term("var" | "bound" | "get") if "paths" in self.scope.calculus.syntax:
                return make("single", held)
        self.unfinished.append(node)
        return PENDING
