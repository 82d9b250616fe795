"""Turns the engine's terms back into syntax trees, in the user's own names where it can."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from dotlog import syntax as s
from dotlog.language.core import PATHS, subterms
from dotlog.language.lexer import ITEM_KEYWORDS, KEYWORDS, is_name, is_type_label
from dotlog.language.printer import Style, show
from dotlog.language.scope import Scope, bindings_of, unused_name
from dotlog_engine.terms import Term, Value

_DEFAULT_NAMES = {"mu": "s", "new": "s", "let": "t", "case": "y"}


class Names:
    """Names for the variables of one result: the scope's, and more as they are met."""

    def __init__(self, scope: Scope, hints: Iterable[tuple[Value, str]] = ()) -> None:
        self.scope = scope
        self.style = Style(records="records" in scope.calculus.syntax)
        self._given = list(hints)
        self._local: dict[Value, str] = {}
        self._hints: dict[Any, str] | None = None
        self._skeletons: dict[Value, int] = {}
        self._texts: dict[tuple[Value, Style], str] = {}

    def of(self, binding: Value) -> str:
        return self.scope.names.get(binding) or self._local.get(binding) or self.name(binding, "x")

    def name(self, binding: Value, wanted: str, exactly: bool = False) -> str:
        """Give a variable that the search bound a name, unless it has one."""
        if binding in self.scope.names:
            return self.scope.names[binding]
        if binding not in self._local or exactly:
            assert isinstance(binding, Term)
            outer = [] if exactly else bindings_of(binding.args[0])[len(self.scope.names) :]
            taken = _Either({self.of(other) for other in outer}, self.scope)
            self._local[binding] = wanted if exactly else unused_name(wanted, taken, len(outer))
        return self._local[binding]

    def hint(self, *binders: Value) -> str | None:
        """What the user called the variable of one of these binders, or of one like it."""
        if self._hints is None:
            self._hints = {}
            for binder, name in [*self._given, *self.scope.hints]:
                usable = is_name(name) and not is_type_label(name) and name != "_"
                if usable and name not in KEYWORDS and name not in ITEM_KEYWORDS:
                    self._hints.setdefault(binder, name)
                    self._hints.setdefault(self._skeleton(binder), name)
                    if isinstance(binder, Term) and binder.functor == "fun":
                        self._hints.setdefault(("parameter", self._skeleton(binder.args[0])), name)
        for binder in binders:
            if name := self._hints.get(binder) or self._hints.get(self._skeleton(binder), ""):
                return name
        return None

    def binder_name(self, *binders: Value) -> str:
        functor = binders[0].functor if isinstance(binders[0], Term) else ""
        name = self.hint(*binders)
        if name is None and functor == "all" and isinstance(binders[0], Term):
            # An inferred function type is known by the parameter of its function.
            name = (self._hints or {}).get(("parameter", self._skeleton(binders[0].args[0])))
        return name or _DEFAULT_NAMES.get(functor, "x")

    def _skeleton(self, core: Value) -> int:
        """Substitution changes only paths, so a binder is known again by all the rest."""
        if not isinstance(core, Term):
            return hash(core)
        if core not in self._skeletons:
            shape = () if core.functor in PATHS else [self._skeleton(part) for part in core.args]
            self._skeletons[core] = hash((core.functor, *shape)) if shape else 0
        return self._skeletons[core]

    def tree(self, core: Value, own_name: str | None = None) -> Any:
        """`own_name` is for the declared type of a variable, which lies under its binder."""
        free = {self.of(part.args[0]) for part in subterms(core) if part.functor == "var"}
        return Readback(self, free, own_name).read(core)

    def text(self, core: Value, style: Style | None = None) -> str:
        key = core, style or self.style
        if key not in self._texts:
            self._texts[key] = show(self.tree(core), key[1])
        return self._texts[key]

    def declared_text(self, binding: Term, style: Style | None = None) -> str:
        return show(self.tree(binding.args[2], self.of(binding)), style or self.style)


class _Either:
    def __init__(self, *containers: Any) -> None:
        self.containers = containers

    def __contains__(self, name: object) -> bool:
        return any(name in container for container in self.containers)


class Readback:
    def __init__(self, names: Names, taken: set[str], own_name: str | None = None) -> None:
        self.names = names
        self.taken = taken | ({own_name} if own_name else set())
        self.binders: list[str] = [own_name] if own_name else []
        self.used: set[str] = set()

    def under(self, binder: Term, *bodies: Value) -> tuple[str, bool, list[Any]]:
        """The binder's name, whether the bodies use it, and their trees."""
        name = unused_name(self.names.binder_name(binder), self.taken, len(self.binders))
        self.binders.append(name)
        self.taken.add(name)
        trees = [self.read(body) for body in bodies]
        self.binders.pop()
        self.taken.remove(name)
        used = name in self.used
        self.used.discard(name)
        return name, used, trees

    def read(self, core: Value) -> Any:
        if not isinstance(core, Term):
            return {"top": s.Top(), "bot": s.Bot(), "none": (), "?": s.Hole()}.get(str(core))
        read = self.read
        match core.functor, core.args:
            case "var", (binding,):
                return s.Var(self.names.of(binding))
            case "bound", (index,):
                self.used.add(self.binders[-1 - index])
                return s.Var(self.binders[-1 - index])
            case "get", (owner, label):
                return s.Get(read(owner), label)
            case "sel", (path, label):
                return s.Select(read(path), label)
            case "single", (path,):
                return s.Singleton(read(path))
            case "fld", (label, declared):
                return s.Field(label, read(declared))
            case "typ", (label, lower, upper):
                low = read(lower)
                return s.Member(label, low, low if lower == upper else read(upper))
            case "and", (left, right):
                return s.And(read(left), read(right))
            case "all", (parameter, result):
                name, used, (body,) = self.under(core, result)
                return s.All(name if used else None, read(parameter), body)
            case "mu", (body,):
                name, _, (body,) = self.under(core, body)
                return s.Mu(name, body)
            case "hole", _:
                return s.Hole()
            case "<:", (sub, supertype):
                return s.Subtyping(read(sub), read(supertype))
            case ":", (term, declared):
                return s.Typing(read(term), read(declared))
        return self.read_term(core)

    def read_term(self, core: Term) -> Any:
        read = self.read
        match core.functor, core.args:
            case "app", (function, argument):
                return s.App(read(function), read(argument))
            case "fun", (parameter, body):
                name, _, (body,) = self.under(core, body)
                return s.Fun(name, read(parameter), body)
            case "let", (bound, body):
                name, _, (body,) = self.under(core, body)
                return s.Let(name, None, read(bound), body)
            case "new", parts:
                name, _, (self_type, tag, definitions) = self.under(core, *parts)
                return s.New(name, self_type, tag, definitions)
            case "case", (subject, pattern, then, otherwise):
                name, _, (then,) = self.under(core, then)
                return s.Case(read(subject), name, read(pattern), then, read(otherwise))
            case "tag", (label, defined):
                return s.TypeDef(label, read(defined))
            case "def_typ", (label, defined):
                return (s.TypeDef(label, read(defined)),)
            case "def_fld", (label, term):
                return (s.FieldDef(label, None, read(term)),)
            case "def_and", (left, right):
                return read(left) + read(right)
        return self.read_record(core)

    def read_record(self, core: Term) -> Any:
        read = self.read
        match core.functor, core.args:
            case "holding", (declared, _):
                return read(declared)
            case "upper", (label, upper):
                return s.Member(label, None, read(upper))
            case "entry", (first, rest):
                entry = read(first)
                return (entry if isinstance(entry, tuple) else (entry,)) + read(rest)
            case "record", (entries,):
                return s.Record(read(entries)) if entries != "none" else s.Top()
            case "new_record", (entries,):
                return s.NewRecord(read(entries))
            case "let_typed", (declared, bound, body):
                name, _, (body,) = self.under(core, body)
                return s.Let(name, read(declared), read(bound), body)
        raise ValueError(f"a rule made `{core.functor}`, which the notation lacks")
