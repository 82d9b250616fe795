"""The features of a declaration that the rules only approximate.

Inference proposes, and the kernel checks what it has written out. So where inference is weaker than
the compiler's, a `yes` is still right, and only a `no` is in doubt. A `yes` is in doubt where the
compiler has a condition that the rules lack.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from dotlog.languages.scala import trees
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.flaws.reach import Reach

_CHANGE_TYPING = (
    "deprecatedName",
    "uncheckedStable",
    "transparentTrait",
    "compileTimeOnly",
    "experimental",
)
_MAY_FAIL_WHEN_INLINED = re.compile(
    r"\b(error|summon(Inline|From|All)|constValue\w*|erasedValue|requireConst|inline)\b"
)
_WILDCARD, _SELECTION = re.compile(r"[\[,] *[?_] *[,\]<>]"), re.compile(r"\w\.\w")
_TYPES_AFTER_VALUES = re.compile(r"[^=:(]*(\((?:[^()]|\([^()]*\))*\)\s*)+\[")


def approximated_feature(declaration: Declaration, reach: Reach, verdict: str) -> str | None:
    """As the end of a sentence about the declaration."""
    if "bound" in declaration.flags:
        return None
    if found := next(_of_either_verdict(declaration, reach), None):
        return found
    if verdict == "yes" and _may_be_inaccessible(declaration, reach):
        return "may not be accessible here"
    if verdict == "no" and _infers_a_constructor_for_a_definition(declaration, reach):
        return "has a type constructor inferred for it in another definition"
    # The name of a generic method needs its type arguments inferred too.
    is_generic = declaration.kind == "def" and _has(declaration, _is_a_bounded_constructor)
    is_inferred = reach.needs_inference or is_generic and reach.names(declaration)
    is_failed_inference = verdict == "no" and is_inferred
    return next(_weakening_inference(declaration, reach), None) if is_failed_inference else None


def _has(declaration: Declaration, is_sought: Callable[[object], object]) -> bool:
    """Whether its signature has such a part. That of a class is its parameters."""
    return any(map(is_sought, trees.parts_of(declaration.record)))


def _infers_a_constructor_for_a_definition(declaration: Declaration, reach: Reach) -> bool:
    """Several parents of an argument may fit `F[A]`, and the compiler has its own order."""
    if declaration.kind != "def" or not any(taken.parameters for taken in declaration.parameters):
        return False
    records = [other.record for other in reach.declarations if other.kind in ("val", "var", "def")]
    bodies = [reach.content[r.body : r.end] for r in records if r.body and not r.type]
    return any(f"{declaration.name}(" in body for body in bodies)


def _of_either_verdict(declaration: Declaration, reach: Reach) -> Iterator[str]:
    record, flags = declaration.record, declaration.flags
    for name in _CHANGE_TYPING:
        if f"@{name}" in flags:
            yield f"has the annotation `@{name}`"
    # A member with another name in the bytecode differs only in the refinements that it meets.
    if any("@targetName" in named.flags for named in (declaration, *declaration.members)):
        is_refining = any(_has(other, _refines_a_term) for other in reach.declarations)
        if is_refining or "{" in reach.asked and "@targetName" in flags:
            yield "has to do with the annotation `@targetName`"
    # A projection has no value to vouch for its bounds, so the compiler refuses some.
    is_bounded = declaration.kind == "type" and declaration.is_member and record.lower
    if is_bounded and re.search(rf"#\s*{re.escape(declaration.name)}", reach.asked):
        yield "is projected, and may have conflicting bounds"
    if declaration.kind == "def" and "extension" not in flags:
        header = reach.content[record.at : record.body or record.end].partition("def ")[2]
        if _TYPES_AFTER_VALUES.match(re.sub(r"^([^(\[]*)\[.*?\](?=\()", r"\1", header)):
            yield "has type parameters after other parameters"
    is_inlined = declaration.kind == "def" and "inline" in flags and declaration.name in reach.words
    if is_inlined and _MAY_FAIL_WHEN_INLINED.search(
        reach.content, record.body or record.end, record.end
    ):
        yield "may fail when it is inlined"
    if _WILDCARD.search(reach.asked) and _has(declaration, _is_a_bounded_constructor):
        yield "has a type constructor with bounds, which a wildcard may stand for"
    is_in_a_case = any(scope.record.matches for scope in reach.around)
    if (
        is_in_a_case
        and declaration.kind == "parameter"
        and declaration.parameters
        and _SELECTION.search(reach.asked)
    ):
        yield "is a type constructor that a case may bound"
    if (
        declaration.kind == "def"
        and _passes_on_a_parameter(declaration)
        and any(_has(other, _is_a_match) for other in reach.declarations)
    ):
        yield "may give a match type on one of its parameters"
    if reach.needs_inference and not declaration.key[0] and _has(declaration, _is_a_projection):
        yield "has a projection in its type"


def _weakening_inference(declaration: Declaration, reach: Reach) -> Iterator[str]:
    record = declaration.record
    if _has(declaration, _is_a_context_function):
        yield "has a context function in its type"
    if _has(declaration, _is_a_bounded_constructor):
        yield "has a type constructor with bounds"
    if not declaration.is_template and _has(declaration, lambda part: isinstance(part, trees.Wild)):
        yield "has a wildcard in its type"
    if _has(declaration, _is_a_match):
        yield "is a match type"
    if _has(declaration, lambda part: isinstance(part, trees.Generic) and not part.is_lambda):
        yield "has a polymorphic function in its type"
    if _has(declaration, lambda part: isinstance(part, trees.Method)):
        yield "has a dependent function in its type"
    if declaration.kind == "def" and _has(
        declaration, lambda part: isinstance(part, trees.Refined)
    ):
        yield "has a refinement in its signature"
    if _is_an_intersection(record.type) and _SELECTION.search(reach.asked):
        yield "has the members of an intersection"
    if declaration.exports and declaration not in reach.around:
        yield "exports members"
    namesakes = declaration.owner.declared.get(declaration.key, []) if declaration.owner else []
    is_called = f"{declaration.name}(" in reach.asked
    if declaration.kind == "def" and len(namesakes) > 1 and declaration.parameters and is_called:
        yield "is generic and overloaded"


def _may_be_inaccessible(member: Declaration, reach: Reach) -> bool:
    """The rules hold values and methods to their access, but not the types that are written."""
    is_restricted = member.key[0] and {"private", "protected", "qualified"} & member.flags
    names = [scope.name for scope in reach.around]
    if "protected" in member.flags:
        names += trees.type_names([scope.record.parents for scope in reach.around])
    is_inside = member.owner is None or member.owner.name in names
    return bool(is_restricted) and member.name in reach.words and not is_inside


def _passes_on_a_parameter(method: Declaration) -> bool:
    """Whether the singleton type of one is an argument in its result."""
    parameters = {value.name for value in method.values}
    applied = [part for part in trees.parts_of(method.record.type) if isinstance(part, trees.Apply)]
    return any(
        isinstance(argument, trees.Single)
        and isinstance(argument.path, trees.Name)
        and argument.path.name in parameters
        for whole in applied
        for argument in whole.arguments
    )


def _is_a_match(part: object) -> bool:
    return isinstance(part, trees.Match)


def _refines_a_term(part: object) -> bool:
    return isinstance(part, trees.Refined) and any(m.kind != "type" for m in part.members)


def _is_a_projection(part: object) -> bool:
    if not isinstance(part, trees.Name) or part.holder is None:
        return False
    holder = part.holder
    return isinstance(holder, trees.Apply) or isinstance(holder, trees.Name) and holder.is_type


def _is_a_context_function(part: object) -> bool:
    return isinstance(part, trees.Function) and part.is_contextual


def _is_a_bounded_constructor(part: object) -> bool:
    if not isinstance(part, trees.Record) or part.kind != "parameter" or not part.parameters:
        return False
    return any(bounded.upper or bounded.lower for bounded in (part, *part.parameters))


def _is_an_intersection(tree: trees.Tree | None) -> bool:
    match tree:
        case trees.Compound("and", _) | trees.Apply(trees.Name("&"), _):
            return True
    return False
