"""Turns the engine's terms back into syntax trees, in the user's own names where it can."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from dotlog.languages.dot.environments.core import PATHS, mentions_bound, subterms
from dotlog.languages.dot.environments.folding import Abbreviations
from dotlog.languages.dot.environments.scope import Scope, bindings_of, unused_name
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.lexer import ITEM_KEYWORDS, KEYWORDS, is_name, is_type_label
from dotlog.languages.dot.notation.printer import Style, show
from dotlog.languages.dot.notation.trees import (
    carried_type,
    type_parameter,
    with_type_argument,
    with_type_parameter,
)
from dotlog_engine.terms import Term, Value, elements

if TYPE_CHECKING:
    from dotlog.languages.dot.notation.shapes import Shape

_DEFAULT_NAMES = {"mu": "s", "new": "s", "let": "t", "case": "y"}
_LEAVES: dict[Value, Callable[[], Any]] = {"top": s.Top, "bot": s.Bot, "none": tuple, "?": s.Hole}


class Names:
    """Names for the variables of one result: the scope's, and more as they are met."""

    def __init__(self, scope: Scope, hints: Iterable[tuple[Value, str]] = ()) -> None:
        self.scope = scope
        self.style = Style(records="records" in scope.calculus.syntax)
        self._given = list(hints)
        self._local: dict[Value, str] = {}
        # The variables that stand for type parameters, and those that the user did not name.
        self.type_names: dict[Value, str] = {}
        self.unnamed: dict[Value, Value] = {}
        self._skeletons: dict[Value, int] = {}
        self._texts: dict[tuple[Value, Style], str] = {}

    def of(self, binding: Value) -> str:
        return self.scope.names.get(binding) or self._local.get(binding) or self.name(binding, "x")

    def name(self, binding: Value, wanted: str, exactly: bool = False) -> str:
        """Give a variable that the search bound a name, unless it has one."""
        if binding in self.scope.names:
            return self.scope.names[binding]
        if exactly and is_type_label(wanted):
            self.type_names[binding], exactly = wanted, False
        if is_type_label(wanted):
            self.type_names.setdefault(binding, wanted)
            wanted = _variable_for(wanted)
        if binding not in self._local or exactly:
            assert isinstance(binding, Term)
            outer = [] if exactly else bindings_of(binding.args[0])[len(self.scope.names) :]
            taken = _Either({self.of(other) for other in outer}, self.scope)
            self._local[binding] = wanted if exactly else unused_name(wanted, taken, len(outer))
        return self._local[binding]

    def name_type(self, binding: Value, wanted: str) -> str:
        others = {name for other, name in self.type_names.items() if other is not binding}
        self.name(binding, unused_name(wanted, _Either(self.scope.macros, others)), exactly=True)
        return self.type_names[binding]

    def name_bound(self, binding: Value, *binders: Value) -> None:
        """Name the variable that one of these binders brings."""
        binder = binders[0]
        if isinstance(binder, Term) and binder.functor == "let" and not self.hint(binder):
            self.unnamed.setdefault(binding, binder.args[0])
        if (letter := self.bracket_name(binder)) and binding not in self._local:
            self.name_type(binding, letter)
        self.name(binding, self.binder_name(*binders))

    @cached_property
    def abbreviations(self) -> Abbreviations:
        return Abbreviations(self.scope.macros)

    @cached_property
    def _hints(self) -> dict[Any, str]:
        hints: dict[Any, str] = {}
        for binder, name in [*self._given, *self.scope.hints]:
            if is_name(name) and name != "_" and name not in KEYWORDS and name not in ITEM_KEYWORDS:
                hints.setdefault(binder, name)
                hints.setdefault(self.skeleton(binder), name)
                if isinstance(binder, Term) and binder.functor == "fun":
                    hints.setdefault(("parameter", self.skeleton(binder.args[0])), name)
        return hints

    def _written_name(self, *binders: Value) -> str | None:
        for binder in binders:
            if name := self._hints.get(binder) or self._hints.get(self.skeleton(binder)):
                return name
        match binders[0]:
            # An inferred function type is known by the parameter of its function.
            case Term("all", (parameter, _)):
                return self._hints.get(("parameter", self.skeleton(parameter)))
        return None

    def hint(self, *binders: Value) -> str | None:
        """What the user called the variable of one of these binders, or of one like it."""
        name = self._written_name(*binders)
        return name and _variable_for(name)

    def bracket_name(self, binder: Value) -> str | None:
        """The name of its type parameter, if this function or function type had one in brackets."""
        label = self.scope.calculus.type_label
        match binder:
            case Term("all" | "fun", (Term("mu", (member,)) | member, body)) if (
                self.scope.has_brackets and getattr(member, "functor", None) == "typ"
            ):
                name = self._written_name(binder)
                if name and is_type_label(name) and member.args[0] == label:
                    return None if mentions_bound(body, 0, other_than=label) else name
        return None

    def binder_name(self, *binders: Value) -> str:
        functor = binders[0].functor if isinstance(binders[0], Term) else ""
        return self.hint(*binders) or _DEFAULT_NAMES.get(functor, "x")

    def skeleton(self, core: Value) -> int:
        """Substitution changes only paths, so a binder is known again by all the rest."""
        if not isinstance(core, Term):
            return hash(core)
        if core not in self._skeletons:
            shape = () if core.functor in PATHS else [self.skeleton(part) for part in core.args]
            self._skeletons[core] = hash((core.functor, *shape)) if shape else 0
        return self._skeletons[core]

    def tree(self, core: Value, own_name: str | None = None, style: Style | None = None) -> Any:
        """`own_name` is for the declared type of a variable, which lies under its binder."""
        free = [part.args[0] for part in subterms(core) if part.functor == "var"]
        taken = {self.of(binding) for binding in free}
        taken |= {self.type_names[binding] for binding in free if binding in self.type_names}
        return Readback(self, taken, own_name, style or self.style).read(core)

    def text(self, core: Value, style: Style | None = None) -> str:
        key = core, style or self.style
        if key not in self._texts:
            self._texts[key] = show(self.tree(core, None, style), key[1])
        return self._texts[key]

    def worded(self, core: Value) -> str:
        """For a message: with no variable that the user did not name."""
        return self.text(core, self.style._replace(inline=True))

    def declared_text(self, binding: Term, style: Style | None = None) -> str:
        return show(self.tree(binding.args[2], self.of(binding), style), style or self.style)


def _variable_for(name: str) -> str:
    lower = name[0].lower() + name[1:]
    return "a" if lower in KEYWORDS or lower in ITEM_KEYWORDS or is_type_label(lower) else lower


class _Either:
    def __init__(self, *containers: Any) -> None:
        self.containers = containers

    def __contains__(self, name: object) -> bool:
        return any(name in container for container in self.containers)


class Readback:
    """With `style.sugar`, abbreviations and brackets are written as the user wrote them."""

    def __init__(self, names: Names, taken: set[str], own_name: str | None, style: Style) -> None:
        self.names, self.style = names, style
        self.taken = taken | ({own_name} if own_name else set())
        # A name for each binder around the place at hand, or the term that its variable stands for.
        self.binders: list[Any] = [own_name] if own_name else []
        self.used: set[str] = set()
        self.label = names.scope.calculus.type_label

    def under(self, binder: Term, *bodies: Value) -> tuple[str, bool, list[Any]]:
        """The binder's name, whether the bodies use it, and their trees."""
        if letter := self.style.sugar and self.names.bracket_name(binder):
            name = unused_name(letter, _Either(self.taken, self.names.scope.macros))
        else:
            name = unused_name(self.names.binder_name(binder), self.taken, len(self.binders))
        self.binders.append(name)
        self.taken.add(name)
        trees = [self.read(body) for body in bodies]
        self.binders.pop()
        self.taken.remove(name)
        used = name in self.used
        self.used.discard(name)
        return name, used, trees

    def _shown_name(self, variable: Term, depth: int) -> str | None:
        if variable.functor == "bound" and variable.args[0] >= depth:
            self.used.add(name := str(self.binders[depth - 1 - variable.args[0]]))
            return name
        return self.names.of(variable.args[0]) if variable.functor == "var" else None

    def _selection(self, path: Term, label: str) -> s.Type:
        owner = self.read(path)
        if label == self.label and self.style.sugar and path.functor == "var":
            owner = (
                s.Var(self.names.type_names.get(path.args[0], ""))
                if path.args[0] in self.names.type_names
                else owner
            )
        if isinstance(owner, s.Var) and is_type_label(owner.name):
            return s.Abbreviation(owner.name)
        return carried_type(owner, label) or s.Select(owner, label)

    def _application(self, function: s.Term, argument: s.Term) -> s.Term:
        if self.style.inline:
            if isinstance(function, s.Fun) and function.body == s.Var(function.name):
                return s.Ascribe(argument, function.parameter)
            if self.names.scope.has_brackets and (given := carried_type(argument, self.label)):
                return with_type_argument(function, given)
        return s.App(function, argument)

    def _form(self, core: Value, shape: Shape, parts: dict[Any, Value]) -> s.Form:
        items = [item for item in shape.form.items if item.kind != "token"]
        trees: dict[Any, s.Node] = {}
        for binder in [item.variable for item in items if item.kind == "binder"]:
            taken = _Either(self.taken, [str(tree) for tree in trees.values()])
            trees[binder] = s.Word(
                unused_name(self.names.binder_name(core), taken, len(self.binders))
            )
        for item in [item for item in items if item.kind != "binder"]:
            self.binders += (names := [str(trees[binder]) for binder in item.binders])
            self.taken |= set(names)
            value = parts[item.variable]
            read: Any = s.Word if shape.is_word(item) else self.read
            trees[item.variable] = (
                s.Several(tuple(map(read, elements(value)))) if item.kind == "list" else read(value)
            )
            del self.binders[len(self.binders) - len(names) :]
            self.taken -= set(names)
        return s.Form(shape, tuple([trees[item.variable] for item in items]))

    def read(self, core: Value) -> Any:
        if (added := self.names.scope.calculus.added) and (found := added.matched(core)):
            return self._form(core, *found)
        if not isinstance(core, Term):
            leaf = _LEAVES.get(core)
            return leaf() if leaf else None
        read = self.read
        if self.style.sugar and self.names.scope.macros:
            folded = self.names.abbreviations.folded(core, self._shown_name)
            if folded and folded[0] not in self.taken:
                return s.Abbreviation(folded[0], tuple([read(part) for part in folded[1]]))
        match core.functor, core.args:
            case "var", (binding,):
                if self.style.inline and binding in self.names.unnamed:
                    return self.names.tree(self.names.unnamed[binding], None, self.style)
                return s.Var(self.names.of(binding))
            case "bound", (index,):
                if isinstance(meaning := self.binders[-1 - index], s.Node):
                    return meaning
                self.used.add(meaning)
                return s.Var(meaning)
            case "get", (owner, label):
                return s.Get(read(owner), label)
            case "sel", (path, label):
                return self._selection(path, label)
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
                if not is_type_label(name):
                    return s.All(name if used else None, read(parameter), body)
                later = body.parameters if isinstance(body, s.Generic) else ()
                first = type_parameter(name, read(parameter))
                return s.Generic((first, *later), body.result if later else body)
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
                return self._application(read(function), read(argument))
            case "fun", (parameter, body):
                name, _, (body,) = self.under(core, body)
                if is_type_label(name):
                    return with_type_parameter(type_parameter(name, read(parameter)), body)
                return s.Fun(name, read(parameter), body)
            case "let", (bound, body) if self.style.inline and not self.names.hint(core):
                self.binders.append(read(bound))
                term = read(body)
                self.binders.pop()
                return term
            case "let", (bound, body):
                name, _, (body,) = self.under(core, body)
                return s.Let(name, None, read(bound), body)
            case "new", parts:
                name, _, (self_type, tag, definitions) = self.under(core, *parts)
                if self.style.inline and tag is None:
                    plain = s.New(None, None, None, definitions)
                    if carried_type(s.New(name, None, None, definitions), self.label):
                        return plain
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
