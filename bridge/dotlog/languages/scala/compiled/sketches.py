"""Signatures in outline, by which a search proposes calls. No verdict rests on them.

A sketch is a class's full name, and then its arguments. The name of a method's type parameter
begins with `?`, and that of a class's with `!`. Whatever is not a class or a variable is BLANK.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias

from dotlog.languages.scala import trees
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.trees import Side, Tree

Sketch: TypeAlias = tuple[Any, ...]
BLANK, SELF = ("",), ("!this",)
ANY, NOTHING = ("scala.Any",), ("scala.Nothing",)
UNLISTED = frozenset(["private", "protected", "qualified", "internal", "@deprecated", "macro"])
_KEPT_FLAGS = ("implicit", "given", "extension", "throws", "does_io", "synthetic")
# What a declaration's side is, in outline.
Sketcher: TypeAlias = Callable[[Declaration, Side], Sketch]


class Member(NamedTuple):
    """A type parameter is a name and two bounds. `lists` has what must be passed; a constructor
    is called `new`. Of a static member, `holders` are the objects that offer it."""

    name: str
    owner: str
    parameters: tuple[tuple[str, Sketch, Sketch], ...]
    lists: tuple[tuple[Sketch, ...], ...]
    givens: tuple[Sketch, ...]
    result: Sketch
    flags: tuple[str, ...]
    holders: tuple[str, ...] = ()


class Outline(NamedTuple):
    """Of a class. An alias has only `meaning`, and an abstract type its bound for a parent."""

    parameters: tuple[str, ...] = ()
    variances: tuple[str | None, ...] = ()
    parents: tuple[Sketch, ...] = ()
    meaning: Sketch | None = None


def class_name(one: Declaration) -> str:
    return one.full_name + "$" * (one.kind == "object")


def simple_name(name: str) -> str:
    return name.rpartition(".")[2]


def variable(one: Declaration) -> str:
    is_of_a_method = one.owner is not None and one.owner.kind == "def"
    return f"{'?' if is_of_a_method else '!'}{one.name}"


def substituted(sketch: Sketch, meanings: dict[str, Sketch]) -> Sketch:
    head = meanings.get(sketch[0]) or sketch[:1]
    if len(sketch) == 1 or head == BLANK:
        return head
    return (*head, *[substituted(one, meanings) for one in sketch[1:]])


def names_in(sketch: Sketch) -> Iterator[str]:
    yield sketch[0]
    for one in sketch[1:]:
        yield from names_in(one)


def _path(tree: Tree | None, scope: Declaration) -> str:
    match tree:
        case trees.Single(inner) | trees.Raw(inner) | trees.Apply(inner):
            return _path(inner, scope)
        case trees.Package(name):
            return name
        case trees.This(named):
            own = (one for one in scope.enclosing() if one.is_template)
            return next((one.full_name for one in own if named in (None, one.name)), "")
        case trees.Name(name, _, holder) if holder:
            return f"{_path(holder, scope)}.{name}".lstrip(".")
    return ""


def of_tree(tree: Tree | None, scope: Declaration) -> Sketch:
    """A compiled type names each class in full, so nothing else is read."""
    match tree:
        case trees.Name(name, True, None):
            own = (p for one in scope.enclosing() for p in one.parameters if p.name == name)
            return next(((variable(one),) for one in own), BLANK)
        case trees.Name(_, True):
            return (_path(tree, scope),)
        case trees.Standard(name) | trees.Constant(name):
            return (name,)
        case trees.Single(trees.This()):
            return SELF
        case trees.Single():
            return (f"{_path(tree, scope)}$",)
        case trees.Resolved("java_object"):
            return ANY
        case trees.Apply(trees.Name("&"), [inner, _]):
            return of_tree(inner, scope)
        case trees.Apply(head, arguments) if (applied := of_tree(head, scope)) != BLANK:
            return (*applied, *[of_tree(one, scope) for one in arguments])
        case trees.Function(inputs, result):
            parts = [of_tree(one, scope) for one in (*inputs, result)]
            return (f"scala.Function{len(inputs)}", *parts)
        case trees.Raw(inner) | trees.Refined(inner) | trees.Compound(_, [inner]):
            return of_tree(inner, scope)
        case trees.Compound("and", [inner, *_]):
            return of_tree(inner, scope)
        case trees.Wild(lower, upper) if lower or upper:
            return of_tree(upper or lower, scope)
        case trees.Generic(_, trees.Apply(head, _), True):
            return of_tree(head, scope)
    return BLANK


def compiled(one: Declaration, side: Side) -> Sketch:
    return of_tree(one.record.side(side), one)


def outline_of(one: Declaration, sketch: Sketcher, parents: tuple[Sketch, ...]) -> Outline:
    names = tuple(map(variable, one.parameters))
    variances = tuple([own.record.variance for own in one.parameters])
    if one.is_template:
        return Outline(names, variances, parents)
    if one.record.type and "opaque" not in one.flags:
        return Outline(names, variances, meaning=sketch(one, "type"))
    # A place may be inside the home of an opaque type of a source.
    sides: list[Side] = ["upper", "type"] if one.origin.kind == "source" else ["upper"]
    return Outline(names, variances, tuple([sketch(one, s) for s in sides if one.record.side(s)]))


def _member(one: Declaration, sketch: Sketcher) -> Member:
    def bound(own: Declaration, side: Side) -> Sketch:
        found = sketch(own, side) if own.record.side(side) else BLANK
        return found[:1] if own.parameters else found

    lists = [
        tuple([sketch(own, "type") for own in values if "default" not in own.flags])
        for passing, values in one.lists
        if passing == "plain"
    ]
    givens = [sketch(own, "type") for how, ones in one.lists if how != "plain" for own in ones]
    is_joined = "implicit" in one.flags and any(
        trees.has_word(one.record.type, word) for word in ("and", "&")
    )
    return Member(
        one.name,
        class_name(one.owner) if one.owner else "",
        tuple([(variable(p), bound(p, "lower"), bound(p, "upper")) for p in one.parameters]),
        tuple(lists),
        tuple(givens),
        BLANK if one.kind == "class" or one.name == "<init>" else sketch(one, "type"),
        tuple([flag for flag in _KEPT_FLAGS if flag in one.flags] + ["joined"] * is_joined),
    )


def member_of(one: Declaration, sketch: Sketcher) -> Member | None:
    """A deprecated one has no result, and hides those that it overrides."""
    if one.kind == "object" and "implicit" in one.flags and one.owner:
        return Member(
            one.name, class_name(one.owner), (), (), (), (class_name(one),), ("implicit",)
        )
    if one.kind not in ("def", "val", "var") or "$" in one.name:
        return None
    found = _member(one, sketch)
    return found._replace(result=BLANK) if "@deprecated" in one.flags else found


def constructors_of(one: Declaration, sketch: Sketcher) -> Iterator[Member]:
    """An implicit class of a source is a conversion too."""
    own = [one.child(record) for record in one.record.constructors]
    own += [one] * ("closed" not in one.flags)
    fresh = {variable(p): (f"?{p.name}",) for p in one.parameters}
    for maker in own if one.kind == "class" and not {"abstract", "trait"} & one.flags else ():
        if not UNLISTED & maker.flags:
            found = _member(maker, lambda d, side: substituted(sketch(d, side), fresh))
            bounds = {f"?{row[0][1:]}": row[1:] for row in found.parameters}
            yield found._replace(
                name="new",
                owner=class_name(one),
                parameters=tuple([(n, *bounds.get(n, (BLANK, BLANK))) for (n,) in fresh.values()]),
                lists=found.lists or ((),),
                result=(class_name(one), *fresh.values()),
                flags=found.flags + ("synthetic",) * ("case" in one.flags),
            )


def members_of(template: Declaration, sketch: Sketcher) -> list[Member]:
    own = [one for ones in template.declared.values() for one in ones]
    seen = [one for one in own if not (UNLISTED - {"@deprecated"}) & one.flags]
    return [found for one in seen for found in _ways_to_call(one, sketch)]


def _ways_to_call(one: Declaration, sketch: Sketcher) -> Iterator[Member]:
    """A repeated parameter gets one argument, or after others none."""
    if found := member_of(one, sketch):
        yield found
        if len(found.lists) == len(one.lists) == 1 and len(found.lists[0]) > 1:
            last = one.values[-1].record.type
            if isinstance(last, trees.Compound) and last[0] == "repeated":
                yield found._replace(lists=(found.lists[0][:-1],))
