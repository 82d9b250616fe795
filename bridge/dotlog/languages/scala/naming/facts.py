"""States declarations as the facts that rules/scala/types/table.pl asks for."""

import re
from functools import cache

from dotlog.core.input.resources import read_data
from dotlog.languages.scala.declarations import Declaration, Key
from dotlog.languages.scala.naming.scopes import is_a, is_static_value, package
from dotlog.languages.scala.naming.shapes import PLAIN_FACTS, access, companion, shape_fact
from dotlog.languages.scala.naming.table import is_of_the_question
from dotlog.languages.scala.naming.terms import (
    Resolver,
    Site,
    as_pairs,
    replaced,
    setter,
    standard_class,
)
from dotlog.languages.scala.source.constants.folding import operation_result
from dotlog_engine.terms import Term, Value, elements, make, make_list

_EMPTY_TUPLE = as_pairs([])
_UNFINISHED = make("gap", make("inferred", "the type of a member that needs itself"))
_GENERATED = {"object": r"apply|unapply|values|valueOf|fromOrdinal", "class": r"copy|_\d+"}
_CLASS_FLAGS = ("trait", "final", "sealed", "case", "abstract")


@cache
def _library_words() -> frozenset[str]:
    """The names of all that the classes of the prelude have in the real library."""
    return frozenset(read_data("rules", "scala", "library", "prelude.words").split())


def _selectors(template: Declaration) -> list[Declaration]:
    """The fields of a case class, and members such as `_1`. The compiler counts no others."""
    fields = template.lists[0][1] if "case" in template.flags and template.lists else []
    return fields + [member for member in template.members if re.fullmatch(r"_\d+", member.name)]


def _taking(argument: Value, result: Value) -> Value:
    return make("method", "plain", make_list([make("arg", make("bp", "x$0"), argument)]), result)


def stated_fact(resolver: Resolver, question: Term) -> Value:
    keep = not is_of_the_question(question)
    facts, cyclic = Facts(resolver), None
    if question.functor == "declares" and is_a(question.args[1], "term"):
        # Inferring the type of one overload may need all of them.
        cyclic = make_list([make("entry", "public", _UNFINISHED)])
    found = resolver.memory.once(("fact", question), lambda: facts.of(question), cyclic, keep)
    return found or "none"


class Facts:
    def __init__(self, resolver: Resolver) -> None:
        self.resolver, self.scopes = resolver, resolver.scopes
        self.table, self.sources = resolver.table, resolver.sources

    def of(self, question: Term) -> Value:
        subject = question.args[0]
        if question.functor in ("touched", "harmonised"):
            return "noted"
        if question.functor in ("tuple", "function"):
            name = f"scala.{question.functor.title()}{subject}"
            return name if self.table.declaration("class", name) else "none"
        if question.functor in PLAIN_FACTS:
            return PLAIN_FACTS[question.functor](subject)
        if question.functor == "operation_result":
            return operation_result(subject, list(elements(question.args[1])))
        if question.functor == "setting":
            return "yes" if self.sources.explicit_nulls else "none"
        if isinstance(subject, str):
            declaration = self.table.declaration("class", subject)
        else:
            declaration = self.scopes.declaration(subject)
        match question:
            case Term("class", _):
                return self._class(declaration, subject)
            case Term("declares", (_, Term(sort, (name,)))):
                return make_list(
                    self._declares(declaration, (sort == "type", name)) if declaration else []
                )
            case Term("info", _):
                return self._info(declaration, subject)
            case Term("children", _):
                return make_list(self.children(declaration) if declaration else [])
            case Term("field_types", _):
                field_types = (
                    [self.resolver.declared(field, "type") for field in _selectors(declaration)]
                    if declaration
                    else []
                )
                return make_list(
                    dict.fromkeys([field for field in field_types if is_a(field, "ref")])
                )
            case Term("refinable", _):
                is_free = (
                    declaration
                    and declaration.kind == "parameter"
                    and declaration.owner
                    and not declaration.owner.is_template
                )
                return "yes" if is_free else "no"
            case Term("origin", _) if declaration:
                return next(
                    (word for word in ("nameless", "pattern") if word in declaration.flags),
                    "declared",
                )
            case Term("selection", _) if (
                declaration and declaration.owner and declaration.owner.is_template
            ):
                return (
                    make("sel", self.scopes.this(declaration.owner), declaration.name)
                    if declaration.key[0]
                    else "none"
                )
            case Term("enum_value", _):
                return (
                    "yes"
                    if declaration and declaration.kind == "val" and "enum" in declaration.flags
                    else "no"
                )
        return shape_fact(self.resolver, question.functor, declaration) if declaration else "none"

    def _class(self, template: Declaration | None, name: str) -> Term:
        if template is None:
            missing = make("gap", f"`{name}`, which no source or library declares")
            return make("class", "[]", make_list([missing]), "none", "[]")
        parents = self.resolver.parents(template)
        if re.fullmatch(r"scala\.Tuple\d+", name):
            parents = [
                *parents,
                as_pairs([self.scopes.reference(parameter) for parameter in template.parameters]),
            ]
        flags = {*template.flags, *(["final", "module"] if template.kind == "object" else [])}
        flags |= {"abstract"} if "trait" in flags else set()
        is_inner = template.is_member and not template.is_static
        outer = self.table.class_identity(template.owner) if template.owner and is_inner else "none"
        listed = make_list([flag for flag in (*_CLASS_FLAGS, "module") if flag in flags])
        return make(
            "class", self.resolver.parameters(template, ()), make_list(parents), outer, listed
        )

    def _declares(self, template: Declaration, key: Key) -> list[Value]:
        entries: list[Value] = []
        for member in template.declared.get(key, []):
            entries += [make("entry", access(member), info) for info in self._member(member)]
        for member in template.declared.get((False, key[1].removesuffix("_=")), []):
            if member.kind == "var" and key[1].endswith("_=") and not key[0]:
                entries.append(
                    make("entry", access(member), setter(self.resolver.signature(member)))
                )
        if not entries and (found := self.scopes.brought_in(template.exports, key)) is not None:
            info = make("bounds", found, found) if key[0] else make("forward", found)
            entries.append(make("entry", "public", found if is_a(found, "gap") else info))
        entries += [make("entry", "public", info) for info in self._added(template, key, entries)]
        is_overloaded = any(
            "@overloaded" in member.flags for member in template.declared.get(key, [])
        )
        if is_overloaded and template.origin.kind == "prelude":
            others = make("gap", f"another overload of `{key[1]}` that the prelude leaves out")
            entries.append(make("entry", "public", others))
        for skip in self.sources.skips_declaring(key[1]) if entries and not key[0] else ():
            if skip.owner is template:
                overload = make("gap", f"a syntax error ({skip.place}), which may be an overload")
                entries.append(make("entry", "public", overload))
        if not entries and (why := self._unseen(template, key)):
            entries.append(make("entry", "public", make("gap", why)))
        return entries

    def _added(self, template: Declaration, key: Key, declared: list[Value]) -> list[Value]:
        """What the compiler adds to String, and to the companion of an enum."""
        text = standard_class("java.lang.String")
        if key == (False, "+") and template.full_name == "java.lang.String":
            return [_taking("any", text)]
        enum = companion(template) if template.kind == "object" and not declared else None
        if not enum or "enum" not in enum.flags or enum.parameters or enum.origin.kind != "source":
            return []
        enum_type = self.scopes.class_term(enum)
        added = {
            "values": make("nullary", standard_class("scala.Array", enum_type)),
            "valueOf": _taking(text, enum_type),
            "fromOrdinal": _taking(standard_class("scala.Int"), enum_type),
        }
        if any(
            case.kind == "class" and {"case", "enum"} <= case.flags for case in template.members
        ):
            del added["values"], added["valueOf"]
        return [added[key[1]]] if key[1] in added and not key[0] else []

    def _unseen(self, template: Declaration, key: Key) -> str | None:
        """Why the class may have a member that was not read."""
        for member in template.members if template.origin.kind == "source" else ():
            if member.kind == "skip" and "inner" not in member.flags:
                return f"a syntax error ({member.place})"
        if "@partial" in template.flags and not key[0] and key[1] in _library_words():
            inherited = self.scopes.behind(self.scopes.class_term(template), key)
            root = self.table.declaration("class", "scala.Any")
            inherited = inherited or list((root.declared if root else {}).get(key, []))
            return None if inherited else f"a member `{key[1]}` that the prelude leaves out"
        is_generated = re.fullmatch(_GENERATED[template.kind], key[1])
        owner = template.owner
        classes = owner.declared.get((True, template.name), []) if owner else []
        is_sugared = any({"case", "enum"} & declaration.flags for declaration in classes)
        if is_generated and is_sugared and template.origin.kind == "source" and not key[0]:
            return f"a member `{key[1]}` that the compiler may add ({template.place})"
        return None

    def _member(self, member: Declaration) -> list[Value]:
        if member.kind == "class":
            return [make("bounds", class_type := self.scopes.class_term(member), class_type)]
        if member.kind == "type":
            return [self.resolver.bounds(member)]
        return [
            make("stable", self.scopes.reference(member))
            if is_static_value(member)
            else self.resolver.signature(member)
        ]

    def _info(self, declaration: Declaration | None, subject: Term) -> Value:
        if declaration is None and subject == _EMPTY_TUPLE:
            # A library has it inside the object that holds the definitions at the top of a file.
            return make(
                "stable", self.scopes.select(package("scala"), (False, "EmptyTuple")) or subject
            )
        if declaration is None:
            return make("gap", f"`{subject.args[-1]}`, which no source or library declares")
        if subject.functor == "this":
            self_type = self.own_type(declaration)
            if declaration.record.self_type:
                self_type = make("and", self.resolver.declared(declaration, "self_type"), self_type)
            return make("stable", self_type)
        if copied := self.resolver.copies.get(declaration):
            return replaced(self.resolver.bounds(copied[0]), copied[1])
        if declaration.kind == "object":
            return make("stable", self.scopes.class_term(declaration))
        return (
            self.resolver.bounds(declaration)
            if declaration.key[0]
            else self.resolver.signature(declaration)
        )

    def own_type(self, template: Declaration) -> Value:
        class_type, parameters = self.scopes.class_term(template), template.parameters
        return (
            make("app", class_type, make_list(map(self.scopes.reference, parameters)))
            if parameters
            else class_type
        )

    def children(self, template: Declaration) -> list[Value]:
        """The classes that extend a sealed one directly, and the values of an enum."""
        if template.record.children is not None:
            listed = [
                self._child(self.resolver.type(child, Site.of(template)))
                for child in template.record.children
            ]
            # A compiler lists the class itself in place of its local and anonymous subclasses.
            local = make("gap", make("anonymous", f"a local subclass of {template.name}"))
            return [local if self.scopes.declaration(c) is template else c for c in listed]
        found: list[Value] = []
        self.sources.enter(file := list(template.enclosing())[-1])
        # The prelude is one file, and its other packages may be hidden by the JDK's.
        home = template.owner if template.owner and template.origin.kind == "prelude" else file
        for declaration in home.descendants():
            is_value = declaration.kind == "val" and "enum" in declaration.flags
            if declaration.is_template or is_value:
                parents = (
                    [self.resolver.declared(declaration, "type")]
                    if is_value
                    else self.resolver.parents(declaration)
                )
                if any(template in self.scopes.holders(parent) for parent in parents):
                    child = (
                        self.scopes.reference(declaration)
                        if is_value
                        else self.scopes.class_term(declaration)
                    )
                    anonymous = make("anonymous", f"an anonymous class ({declaration.place})")
                    found.append(child if declaration.name else make("gap", anonymous))
                elif not declaration.name and any(is_a(parent, "gap") for parent in parents):
                    found.append(
                        make("gap", f"a class whose parent is inferred ({declaration.place})")
                    )
        if template.origin.kind == "library" and not found:
            return [make("gap", f"the subclasses of {template.name}")]
        return found

    def _child(self, term: Value) -> Value:
        term = (
            term.args[0] if isinstance(term, Term) and term.functor in ("typeof", "app") else term
        )
        declaration = self.scopes.declaration(term)
        return (
            self.scopes.class_term(declaration) if declaration and declaration.is_template else term
        )
