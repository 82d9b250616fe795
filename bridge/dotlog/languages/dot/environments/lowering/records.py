"""Turns the notation of pidot into the engine's terms (rules/dot/pidot/syntax.pl)."""

from collections.abc import Sequence

from dotlog.languages.dot.environments.core import subterms
from dotlog.languages.dot.environments.lowering.terms import Lowering
from dotlog.languages.dot.notation import syntax as s
from dotlog_engine.terms import NIL, Value, make

_FORMS: dict[type, tuple[str, str]] = {
    s.All: ("functions", "function types"),
    s.Fun: ("functions", "functions"),
    s.TypeFun: ("functions", "type parameters"),
    s.TypeApp: ("functions", "type arguments"),
    s.App: ("functions", "functions"),
    s.Bot: ("functions", "`Bot`"),
    s.Member: ("functions", "members without `type`"),
    s.Field: ("objects", "fields without `val`"),
    s.And: ("objects", "intersections"),
    s.Mu: ("objects", "recursive types"),
    s.Singleton: ("singletons", "singleton types"),
    s.New: ("objects", "objects without `type` and `val`"),
    s.TypeDef: ("type-tags", "type tags"),
    s.Case: ("cases", "`case`"),
}


class RecordLowering(Lowering):
    def _refuse(self, node: s.Node) -> None:
        if type(node) in _FORMS:
            self.need(*_FORMS[type(node)], node)

    def binding(self, node: s.Binding, implied: Value = NIL) -> Value:
        declared = super().binding(node)
        if any(part.functor == "bound" for part in subterms(declared)):
            raise self.text.error("pidot has no self references; pdot has", node.at)
        return make("holding", declared, implied)

    def type_form(self, node: s.Node) -> Value:
        self._refuse(node)
        match node:
            case s.Top():
                return make("record", "none")
            case s.Record(members):
                return make("record", self._entries(members))
        return super().type_form(node)

    def _entries(self, members: Sequence[s.Field | s.Member | s.FieldDef]) -> Value:
        self.distinct_labels(members)
        entries: Value = "none"
        for entry in reversed([self._entry(member) for member in members]):
            entries = make("entry", entry, entries)
        return entries

    def _entry(self, member: s.Field | s.Member | s.FieldDef) -> Value:
        label = self.label(member.label, isinstance(member, s.Member), member)
        match member:
            case s.Field(_, declared):
                return make("fld", label, self.type(declared))
            case s.FieldDef(_, _, term):
                return make("def_fld", label, self.term(term))
        if member.lower is None:
            return make("upper", label, self.type(member.upper))
        return make("typ", label, self.type(member.lower), self.type(member.upper))

    def term(self, node: s.Node) -> Value:
        self._refuse(node)
        self.enter(node)
        core = self._term_form(node)
        self.leave()
        return core

    def _term_form(self, node: s.Node) -> Value:
        match node:
            case s.Var():
                return self.written_path(node)
            case s.Get(owner, label):
                return make("get", self.term(owner), self.label(label, False, node))
            case s.NewRecord(members):
                return make("new_record", self._entries(members))
            case s.Let(name, None):
                raise self.text.error(
                    f"in pidot a `let` needs a type: `let {name}: T = ...`", node.at
                )
            case s.Let(name, s.Node() as annotation, bound, body):
                declared, named = self.type(annotation), self.term(bound)
                self.push(name)
                return self.pop(make("let_typed", declared, named, self.term(body)))
            case s.Ascribe(term, annotation):
                return make("let_typed", self.type(annotation), self.term(term), make("bound", 0))
            case s.Hole():
                return self.hole(node, "term")
        raise self.text.error("expected a term", getattr(node, "at", -1))
