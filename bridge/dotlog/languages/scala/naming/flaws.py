"""The declarations that a question draws on, and why a verdict cannot rest on one of them.

After one that does not compile, the compiler goes on with a type that fits everywhere, or with one
of two definitions. Others mean more than the rules are told. Only the file of the place is read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog.languages.scala.naming.terms import Resolver, Site
from dotlog.languages.scala.trees import Name, Side, parts_of
from dotlog_engine.terms import Term, Value, make, make_list

_WORD = re.compile(r"[\w$]+|[!#%&*+\-/:<=>?@\\^|~]+")
_SIDES: tuple[Side, ...] = ("type", "lower", "upper")
_CHANGE_TYPING = ("deprecatedName", "uncheckedStable", "transparentTrait")
_OUTSIDE = make("at", "[]", "[]")


def flaw_behind(resolver: Resolver, site: Site, asked: str, verdict: str) -> str | None:
    """A declaration that the verdict may rest on, and what is amiss with it."""
    file = list(site.scope.enclosing())[-1]
    if (text := resolver.sources.enter(file)) is None:
        return None
    flaws = _Flaws(resolver)
    drawn_on = _drawn_on(text.content, file, site.scope, asked)
    if unbuilt := _instance_not_yet_built(site.scope, asked, drawn_on):
        return f"what the arguments of a constructor see of {unbuilt.name or 'their class'}"
    for declaration in drawn_on:
        found = flaws.of_its_name(declaration) or _unfollowed_annotation(declaration, asked)
        found = found or _may_have_bad_bounds(declaration, asked)
        if verdict == "no":
            # A type that fits everywhere, or one that is too wide, spoils no `yes`.
            found = found or flaws.of_its_type(declaration) or flaws.of_inference(declaration)
        if found:
            return f"`{declaration.name}` ({declaration.place}), which {found}"
    return None


def _instance_not_yet_built(
    place: Declaration, asked: str, drawn_on: Sequence[Declaration]
) -> Declaration | None:
    """A class whose constructor the place may be an argument of, if the question uses its instance.
    Section 5.1.1 and 5.3.1 keep `this` and the members from such an argument."""
    for scope in place.enclosing():
        is_before = "unread" in scope.flags or (scope.kind == "def" and scope.name == "this")
        if is_before and (template := scope.owner) and template.is_template:
            uses_this = {"this", "super"} & {*_WORD.findall(asked)}
            if uses_this or any(member in drawn_on for member in template.members):
                return template
    return None


def _may_have_bad_bounds(declaration: Declaration, asked: str) -> str | None:
    """A projection has no value to vouch for its bounds, so the compiler refuses some."""
    is_bounded = declaration.kind == "type" and declaration.is_member and declaration.record.lower
    is_projected = is_bounded and re.search(rf"#\s*{re.escape(declaration.name)}", asked)
    return "is projected, and may have conflicting bounds" if is_projected else None


def _unfollowed_annotation(declaration: Declaration, asked: str) -> str | None:
    names = [name for name in _CHANGE_TYPING if f"@{name}" in declaration.flags]
    # A member with another name in the bytecode differs only in the refinements that it meets.
    names += ["targetName"] if "@targetName" in declaration.flags and "{" in asked else []
    return f"has the annotation `@{names[0]}`" if names else None


def _drawn_on(content: str, file: Declaration, place: Declaration, asked: str) -> list[Declaration]:
    """Those that the question names, and those that their signatures name in turn. A member counts
    only if its owner does, or is around the place."""
    by_name: dict[str, list[Declaration]] = {}
    for scope in file.descendants():
        for named in (scope, *scope.parameters, *scope.values):
            if named.kind not in ("package", "import", "export", "block"):
                by_name.setdefault(named.name, []).append(named)
    around = set(place.enclosing())
    words = set(_WORD.findall(asked))
    words.update(*[_names(scope.record.parents) for scope in around if scope.is_template])
    found: dict[Declaration, None] = {}
    while reached := [
        named
        for word in sorted(words)
        for named in by_name.get(word, ())
        if named not in found and named.owner
        if named.owner in around or named.owner in found or named.owner.kind == "package"
    ]:
        found |= dict.fromkeys(reached)
        for record in [named.record for named in reached]:
            words |= _names([record, record.parents, record.self_type])
            if record.body is not None and not record.type:
                words.update(_WORD.findall(content, record.body, record.end))
    return list(found)


def _names(trees: object) -> set[str]:
    return {part.name for part in parts_of(trees) if isinstance(part, Name)}


class _Flaws:
    def __init__(self, resolver: Resolver) -> None:
        self.resolver, self.scopes = resolver, resolver.scopes

    def of_its_name(self, declaration: Declaration) -> str | None:
        """Chapter 4 of the specification: one definition for a name, and none by way of itself."""
        if self._is_defined_twice(declaration):
            return "is defined twice"
        return "is defined by way of itself" if self._is_cyclic(declaration) else None

    def of_its_type(self, declaration: Declaration) -> str | None:
        written = [side for side in _SIDES if declaration.record.side(side)]
        if not written or "bound" in declaration.flags:
            return None
        types = [self.resolver.declared(declaration, side) for side in written]
        signature = types if declaration.key[0] else [make("nullary", types[0])]
        faults = self.resolver.by_the_rules("examine", [_OUTSIDE, make_list(signature)])
        # The compiler holds arguments to their bounds only after it has typed all expressions.
        if faults and not is_a(faults[0], "outside"):
            return "has an ill-formed type"
        for constructor in [whole for whole in types if is_a(whole, "lam")]:
            if self.resolver.by_the_rules("breaks_variance", [_OUTSIDE, constructor]):
                return "uses a type parameter against its variance"
        return "is outside its bounds" if self._breaks_its_bounds(declaration) else None

    def of_inference(self, declaration: Declaration) -> str | None:
        """Where inference loses track of a type, as of one that depends on a value without a name
        or on what a pattern has implied, it widens that to Any."""
        is_inferred = "bound" in declaration.flags or not declaration.record.type
        if not is_inferred or declaration.kind not in ("val", "var", "def"):
            return None
        is_widened = "any" in _heads(self.resolver.declared(declaration, "type"), True)
        return "has an Any in its inferred type" if is_widened else None

    def _is_defined_twice(self, declaration: Declaration) -> bool:
        owner = declaration.owner
        if owner is None or not (owner.is_template or owner.kind == "package"):
            return False
        namesakes = owner.declared.get(declaration.key, [])
        return any(self._clash(*pair) for pair in combinations(namesakes, 2))

    def _clash(self, first: Declaration, second: Declaration) -> bool:
        if first.key[0]:
            return True
        is_generic = first.parameters or second.parameters
        return not is_generic and self._takes(first) == self._takes(second)

    def _takes(self, member: Declaration) -> list[list[Value]]:
        declared = self.resolver.declared
        return [[declared(value, "type") for value in values] for _, values in member.lists]

    def _is_cyclic(self, declaration: Declaration) -> bool:
        """An alias may not occur in its own arguments either, as a bound or a parent may."""
        searches: list[tuple[Side, bool]] = [("upper", False), ("lower", False), ("type", True)]
        for side, with_arguments in searches if declaration.key[0] else ():
            reached = list(self._defining(declaration, side, with_arguments))
            for named in reached:
                further = self._defining(named, side, with_arguments)
                reached += [other for other in dict.fromkeys(further) if other not in reached]
            if declaration in reached:
                return True
        return False

    def _defining(
        self, declaration: Declaration, side: Side, with_arguments: bool
    ) -> Iterator[Declaration]:
        """The types of the user's that stand at the top of its alias, its bound or its parents."""
        types: Sequence[Value] = []
        if declaration.is_template:
            types = self.resolver.parents(declaration) if side == "upper" else []
        elif declaration.record.type:
            types = [self.resolver.declared(declaration, "type")]
        elif declaration.record.side(side):
            types = [self.resolver.declared(declaration, side)]
        for head in [head for whole in types for head in _heads(whole, with_arguments)]:
            if isinstance(head, Term) and head.functor == "sel":
                found = self.scopes.declarations(head.args[0], (True, head.args[1]))[:1]
            else:
                found = [named] if (named := self.scopes.declaration(head)) else []
            yield from [named for named in found if named.key[0] and named.origin.kind == "source"]

    def _breaks_its_bounds(self, declaration: Declaration) -> bool:
        if "opaque" not in declaration.flags or not declaration.owner:
            return False
        alias, lower, upper = [self.resolver.declared(declaration, side) for side in _SIDES]
        inside = make("at", make_list([self.resolver.home(declaration.owner)]), "[]")
        return any(
            is_a(outcome, "no")
            for pair in ((lower, alias), (alias, upper))
            for outcome in self.resolver.by_the_rules("decide", [inside, *pair, "[]", "verdict"])
        )


def _heads(whole: Value, with_arguments: bool) -> Iterator[Value]:
    match whole:
        case Term("and" | "or", parts):
            inner = list(parts)
        case Term("lam" | "rec", (_, body)) | Term("refined", (body, _, _)):
            inner = [body]
        case Term("app", _):
            inner = [head_of(whole), *(arguments_of(whole) if with_arguments else ())]
        case _:
            inner = []
            yield whole
    for part in inner:
        yield from _heads(part, with_arguments)
