"""Answers what rules/scala/filling/proposing/library.pl asks of the index, at one place.

An offer is an entry that may serve a goal, going by its heads, with the flaws that a call of it
would have. Only for the offers that the rules take up is a signature read.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.compiled import entries
from dotlog.languages.scala.compiled.entries import ANY_HEAD, ROOTS, Entry, is_variable, simple_name
from dotlog.languages.scala.components.behaviour import (
    has_effects,
    is_listed,
    is_standard,
    may_throw,
)
from dotlog.languages.scala.components.directory import Directory
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_EVERYDAY_JAVA = ("java.lang.String", "java.lang.Object", "java.lang.Throwable")
_PARTIAL_FUNCTION = "scala.PartialFunction"
_PRIMITIVES = {f"scala.{name}" for name in ("Int", "Long", "Double", "Float", "Boolean", "Char")}


class Policy(NamedTuple):
    """No offer has a `forbidden` flaw. Only a fix asks whether a call keeps its value. The `reach`
    is `standard` for the conversions of the standard library alone, and `in_scope` for those of
    every library. Only if it is `far` is syntax imported that fits every class, or an instance of a
    subclass made."""

    forbidden: frozenset[str] = frozenset()
    is_a_fix: bool = False
    reach: str = "in_scope"
    # A fix for a misspelling needs only the methods of some names.
    names: Callable[[str], bool] = bool


class _Need(NamedTuple):
    """The heads of a goal, and of what its arguments may be. None stands for any."""

    wanted: frozenset[str] | None
    at_hand: frozenset[str] | None


class Offers:
    """`may_use` says whether a declaration of a source may be called."""

    def __init__(self, asker: Asker, may_use: Callable[[Declaration], bool]) -> None:
        self.asker, self.resolver, self.scopes = asker, asker.resolver, asker.resolver.scopes
        self.directory, self.may_use = asker.resolver.attached(Directory), may_use
        self.policy = Policy()
        # The rules know an entry by its place here.
        self.entries: list[Entry] = []
        self._keys: dict[Entry, int] = {}
        self._components: dict[int, Value] = {}
        self._visible: dict[Entry, Value | None] = {}

    def prepare(self, types: Sequence[Value]) -> None:
        """Opens the index of the JDK, if one of these types makes it worth the time."""
        names = [str(part.args[1]) for part in bottom_up(types) if part.functor == "cls"]
        if any(name.startswith("java.") and name not in _EVERYDAY_JAVA for name in names):
            self.directory.open_jdk()

    def fact(self, question: Term) -> Value | None:
        match question:
            case Term("methods_for", (receiver, hidden, need)):
                heads = self._heads(receiver)
                return self._methods(heads, self._heads(hidden), self._need(need))
            case Term("conversions_for", (receiver, need, syntax)):
                heads = self._heads(receiver)
                return make_list(self._conversions(heads, self._need(need), syntax == "general"))
            case Term("statics_for", (inputs, need)):
                return self._statics(self._heads(inputs), self._need(need))
            case Term("component", (key,)):
                if key not in self._components:
                    self._components[key] = self._component(self.entries[key])
                return self._components[key]
        return None

    def _heads(self, types: Value) -> list[str]:
        return list(dict.fromkeys(map(self.directory.head, elements(types))))

    def _lineage(self, heads: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(name for head in heads for name in self.directory.lineage(head)))

    def _passed_as(self, heads: Iterable[str]) -> list[str]:
        """The classes for which such values are passed. A List or a Map is a function to the
        compiler, but one that may throw."""
        found = []
        for lineage in map(self.directory.lineage, heads):
            ignored = [entries.FUNCTION] if _PARTIAL_FUNCTION in lineage else []
            ignored += [_PARTIAL_FUNCTION] if "scala.collection.Iterable" in lineage else []
            found += [name for name in lineage if name not in ignored]
        return list(dict.fromkeys(found))

    def _need(self, need: Term) -> _Need:
        wanted, at_hand = need.args
        return _Need(
            None if wanted == "open" else frozenset(self._heads(wanted)),
            None if at_hand == "open" else frozenset(self._passed_as(self._heads(at_hand))),
        )

    def _may_give(self, entry: Entry, need: _Need) -> bool:
        head = self.directory.canonical(entry.gives)
        if need.wanted is None or is_variable(head) or head in need.wanted:
            return head != "scala.Nothing"
        # The JDK extends nothing else, so its classes need not be read.
        if head.startswith("java.") and not any(n.startswith("java.") for n in need.wanted):
            return False
        return not need.wanted.isdisjoint(self.directory.lineage(head))

    def _may_be_passed(self, entry: Entry, need: _Need) -> bool:
        heads = [self.directory.canonical(head) for head in entry.arguments]
        if len(heads) > strategy("most_arguments"):
            return False
        return need.at_hand is None or all(
            head == entries.IDENTITY
            or head in need.at_hand
            or (is_variable(head) or head in ROOTS)
            and bool(need.at_hand)
            for head in heads
        )

    def _serves(self, entry: Entry, need: _Need) -> bool:
        if not self._may_be_passed(entry, need) or not self._may_give(entry, need):
            return False
        member = self.directory.declared.get(entry)
        is_allowed = member is None or member.origin.kind != "source" or self.may_use(member)
        return is_allowed and not is_listed("unlisted", entry.owner, entry.name)

    def _flaws(self, entry: Entry, lineage: Sequence[str], need: _Need) -> Iterator[str]:
        """Those of ranking/criteria.pl. `lineage` is that of the receiver, if it has one."""
        if has_effects(entry, lineage):
            yield "effect"
        elif may_throw(entry, lineage):
            yield "partial"
        takes_anything = not lineage and ANY_HEAD in entry.arguments
        is_of_any_object = entry.owner in ROOTS or entry.name == "toString"
        if is_of_any_object or takes_anything and not self.policy.is_a_fix:
            yield "generic"
        if need.wanted is not None:
            head = self.directory.canonical(entry.gives)
            is_inexact = not is_variable(head) and head not in need.wanted
            if is_inexact:
                yield "inexact"
            if entry.name not in [f"to{simple_name(name)}" for name in need.wanted]:
                yield "named_otherwise"
            is_at_home = entry.holders[:1] in [(f"{name}$",) for name in need.wanted]
            if not lineage and is_inexact and "extension" not in entry.flags:
                yield "of_a_subclass"
            elif not lineage and not is_at_home and entry.name != entries.CONSTRUCTOR:
                yield "elsewhere"
        if entry.name == "apply" and lineage[:1] not in ([], [entries.FUNCTION]):
            yield "inexact"
        if self.policy.is_a_fix and not self._keeps_the_value(entry, lineage, need):
            yield "changed_value"

    def _keeps_the_value(self, entry: Entry, lineage: Sequence[str], need: _Need) -> bool:
        """Of the standard library this is listed. Other methods are left to the rules."""
        if entry.name == "toString":
            return lineage[0] in _PRIMITIVES if lineage else False
        if not lineage and "extension" not in entry.flags:
            homes = {home.removesuffix("$") for home in (entry.owner, *entry.holders)}
            return len(entry.arguments) == 1 and not homes.isdisjoint(need.wanted or ())
        if not is_standard(entry.owner):
            return True
        is_converting = is_listed("converting", entry.owner, entry.name)
        return is_converting and not is_listed("narrowing", entry.owner, entry.name)

    def _key(self, entry: Entry) -> int:
        if entry not in self._keys:
            self._keys[entry] = len(self.entries)
            self.entries.append(entry)
        return self._keys[entry]

    def _offered(self, found: Iterable[Entry], lineage: Sequence[str], need: _Need) -> list[Term]:
        """The rules order them by their flaws. A method comes before its variants, which have
        longer names."""
        rows = []
        for entry in found:
            flaws = list(self._flaws(entry, lineage, need))
            if "extension" in entry.flags and entry.holders and not self._path_in_scope(entry):
                flaws.append("import")
            is_in_reach = self.policy.reach == "far" or "of_a_subclass" not in flaws
            # Some object or other makes nearly anything of a String, and no fix means that.
            is_in_reach = is_in_reach and not {"elsewhere", "changed_value"} <= {*flaws}
            if is_in_reach and self.policy.forbidden.isdisjoint(flaws):
                rows.append((entry, flaws))
        rows.sort(key=lambda row: len(row[0].name))
        return [
            make("offer", self._key(entry), self._result(entry, need), make_list(flaws))
            for entry, flaws in rows
        ]

    def _result(self, entry: Entry, need: _Need) -> Value:
        """What the rules have to know of the receiver, to tell the class of the result."""
        if need.wanted is None or entry.holders or not entry.gives.startswith(entries.OWN_HEAD):
            return "any"
        if entry.gives == entries.OWN_HEAD or not (
            owner := self.directory.declaration(entry.owner)
        ):
            return "receiver"
        return make("parameter", self.resolver.table.class_identity(owner), int(entry.gives[1:]))

    def _members(self, heads: Iterable[str], hidden: Iterable[str], need: _Need) -> list[Entry]:
        taken = {entry.name for head in hidden for entry in self.directory.members(head)}
        found = dict.fromkeys(entry for head in heads for entry in self.directory.members(head))
        named = [entry for entry in found if self.policy.names(entry.name)]
        return [entry for entry in named if entry.name not in taken and self._serves(entry, need)]

    def _methods(self, heads: list[str], hidden: list[str], need: _Need) -> Value:
        found = self._members(heads, hidden, need)
        return make_list(self._offered(found, self._lineage(heads), need))

    @cached_property
    def _opened(self) -> set[str]:
        """The classes whose members may be seen here by their names alone."""
        paths: list[Value | None] = []
        for scope in self.asker.scope.enclosing():
            paths += [self.scopes.this(scope)] if scope.is_template else []
            paths += map(self.scopes.imported_path, scope.imports)
        values = [path for path in paths if path and not is_a(path, "package", "gap")]
        holders = [holder for path in values for holder in self.scopes.holders(path)]
        classes = [self.scopes.class_term(h) for h in holders if isinstance(h, Declaration)]
        return set(self._lineage(["scala.Predef$", *map(self.directory.head, classes)]))

    def _may_be_in_scope(self, entry: Entry) -> bool:
        """Looking a name up takes long where it is not found."""
        is_of_a_package = any(holder.endswith("package$") for holder in entry.holders)
        return is_of_a_package or entry.owner in self._opened or entry in self.directory.declared

    def _path_in_scope(self, entry: Entry) -> Value | None:
        """How a conversion or an extension method is seen here without an import."""
        if entry not in self._visible:
            scope, at, _ = self.asker.site
            # Typing finds out if the name is ambiguous, so the first binding will do.
            if scope.owner and scope.owner.origin.kind == "source" and not scope.members:
                scope = scope.owner
            is_a_class = entry.name == entries.CONSTRUCTOR
            name = simple_name(entry.owner) if is_a_class else entry.name
            found = None
            if self._may_be_in_scope(entry):
                found = self.scopes.lookup((is_a_class, name), scope, at, is_code=True)
            receiver = self.directory.canonical(entry.arguments[0]) if entry.arguments else ""
            if found is None and (home := f"{receiver}$") in entry.holders:
                found = self._path_in(home, entry)
            self._visible[entry] = None if is_a(found, "gap") else found
        return self._visible[entry]

    def _path_in(self, holder: str, entry: Entry) -> Value | None:
        if (home := self.directory.declaration(holder)) and home.kind == "object":
            return make("dot", self.scopes.reference(home), entry.name)
        member = self.directory.member(entry)
        return self.scopes.reference(member) if member else None

    def _is_in_reach(self, entry: Entry) -> bool:
        policy = self.policy
        if policy.reach == "standard" and entry.is_conversion and not is_standard(entry.owner):
            return False
        if self._path_in_scope(entry):
            # A fix goes far only when what is in scope has failed.
            return not (policy.is_a_fix and policy.reach == "far")
        is_general = is_variable(self.directory.canonical(entry.arguments[0]))
        return "import" not in policy.forbidden and (policy.reach == "far" or not is_general)

    def _conversions(self, heads: list[str], need: _Need, is_general: bool) -> Iterator[Value]:
        """Those to a class that has a method to offer; the ones in scope first."""
        lineage = self._lineage(heads)
        shelves = [*lineage, ANY_HEAD] if is_general else lineage
        filed = [entry for head in shelves for entry in self.directory.filed("converts", head)]
        reached = filter(self._is_in_reach, dict.fromkeys(filed))
        for entry in sorted(reached, key=lambda entry: not self._path_in_scope(entry)):
            taken = self.directory.canonical(entry.arguments[0])
            given = self.directory.canonical(entry.gives)
            is_for_it = is_variable(taken) or taken in lineage
            if is_for_it and not is_variable(given) and self._members([given], heads, need):
                flaws = ["conversion"] if self._path_in_scope(entry) else ["conversion", "import"]
                yield make("offer", self._key(entry), "any", make_list(flaws))

    def type_classes(self, name: str) -> list[Value]:
        """The classes of the givens with which a conversion adds this method to any type. The most
        general come first."""
        directory, found = self.directory, dict[Value, int]()
        for entry in directory.filed("converts", ANY_HEAD):
            added = directory.members(directory.canonical(entry.gives))
            conversion = any(method.name == name for method in added) and directory.member(entry)
            if not conversion:
                continue
            lists = [values for passing, values in conversion.lists if passing != "plain"]
            for given in [given for values in lists for given in values]:
                declared = self.resolver.declared(given, "type")
                if len(arguments_of(declared)) == 1:
                    found[head_of(declared)] = len(directory.lineage(directory.head(declared)))
        return sorted(found, key=found.__getitem__)

    def _companion_members(self, head: str, need: _Need) -> Iterator[Entry]:
        is_local = "@" in head
        if is_local:
            return
        for entry in self._members([f"{head}$"], (), need):
            if entry.owner not in ROOTS and not {"implicit", "extension"} & {*entry.flags}:
                moved = entry._replace(holders=(f"{head}$",))
                if entry in self.directory.declared:
                    self.directory.declared[moved] = self.directory.declared[entry]
                yield moved

    def _statics(self, inputs: list[str], need: _Need) -> Value:
        """Those of the goal's companion, and those elsewhere that are made for one of the inputs,
        or take nothing where there is no input."""
        lineage = [head for head in self._passed_as(inputs) if head not in ROOTS]

        def is_made_for_an_input(entry: Entry) -> bool:
            heads = [self.directory.canonical(head) for head in entry.arguments]
            if "extension" in entry.flags:
                is_for_it = bool(heads) and (is_variable(heads[0]) or heads[0] in lineage)
                return is_for_it and self._is_in_reach(entry)
            is_a_maker = entry.name == entries.CONSTRUCTOR and entry.owner in (need.wanted or ())
            return is_a_maker or not inputs or any(head in lineage for head in heads)

        wanted = sorted(need.wanted or ())
        found = [entry for head in wanted for entry in self._companion_members(head, need)]
        filed = [entry for head in wanted for entry in self.directory.filed("gives", head)]
        for head in [*(lineage if wanted else inputs), ANY_HEAD]:
            takers = self.directory.filed("takes", head)
            # So many take a String or an Int that only a goal can choose among them.
            is_few = head != ANY_HEAD and len(takers) <= strategy("most_takers")
            takers = [entry for entry in takers if is_few or "extension" in entry.flags]
            filed += [entry for entry in takers if not wanted or is_variable(entry.gives)]
        found += [
            entry
            for entry in filed
            if "implicit" not in entry.flags
            and is_made_for_an_input(entry)
            and self._serves(entry, need)
        ]
        # One that takes any object makes no use of a value.
        found = [e for e in dict.fromkeys(found) if not set(ROOTS) & set(e.arguments)]
        return make_list(self._offered(found, (), need))

    def _component(self, entry: Entry) -> Value:
        """component(Home, Defaults, Written, Origin), as library.pl describes it."""
        if (member := self.directory.member(entry)) is None or member.owner is None:
            return "none"
        home = self._home(entry, member)
        if entry.name == entries.CONSTRUCTOR:
            member = entries.constructors(member)[entry.overload]
        plain = [values for passing, values in member.lists if passing == "plain"]
        defaults = list(map(entries.left_out, plain))
        # After a default that is left out, an argument would need its name.
        pairs = zip(plain, defaults, strict=True)
        if home is None or any(last and values[-len(last) :] != last for values, last in pairs):
            return "none"
        names = [make("bp", value.name) for values in defaults for value in values]
        is_unlisted = self.policy.is_a_fix and not is_standard(entry.owner)
        origin = "judged_by_type" if is_unlisted else "judged_by_list"
        return make("component", home, make_list(names), self._written(entry), origin)

    def _home(self, entry: Entry, member: Declaration) -> Value | None:
        if entry.name == entries.CONSTRUCTOR:
            return make("constructor", self.scopes.class_term(member), entry.overload)
        assert member.owner is not None
        owner: Value = "none"
        if member.owner.is_template:
            owner = self.resolver.table.class_identity(member.owner)
        info = self.resolver.signature(member)
        if not entry.holders:
            return make("method", owner, entry.name, info)
        is_syntax = entry.is_conversion or "extension" in entry.flags
        path = is_syntax and self._path_in_scope(entry)
        if not is_a(path or None, "dot"):
            path = self._path_in(entry.holders[0], entry)
        return make("static", owner, path, info) if path else None

    def _written(self, entry: Entry) -> Value:
        if not entry.holders or not (entry.is_conversion or "extension" in entry.flags):
            return "plainly"
        clause: Value = "none"
        if not self._path_in_scope(entry):
            words = make_list(entry.holders[0].removesuffix("$").split("."))
            clause = make("import", words, "*" if entry.is_conversion else entry.name)
        return make("implied" if entry.is_conversion else "postfix", clause)
