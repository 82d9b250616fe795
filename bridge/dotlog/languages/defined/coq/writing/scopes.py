"""Writes what it is for a context to be well formed, which the conjectures assume."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from dotlog.core.grammars.forms import ENTRY
from dotlog.languages.defined.coq.writing.layout import implication
from dotlog.languages.defined.coq.writing.traversals import Traversals
from dotlog_engine.trees import Struct


def scopes(traversals: Traversals, sorts: Collection[str]) -> Iterator[str]:
    syntax, identifiers = traversals.syntax, traversals.identifiers
    kind, scope = identifiers.of("kind", "kind"), identifiers.of("scope", "scope")
    kinds = " | ".join(map(traversals.kind, syntax.binders()))
    yield f"Inductive {kind} : Set := {kinds}.\nDefinition {scope} := list (var * {kind})."
    yield from traversals.predicates(sorts, is_scoped=True)
    if not syntax.has_contexts:
        return
    x, entry, context = map(identifiers.local, ("x", "e", "G"))
    rows = [
        f"    | {pattern} => [{'; '.join([f'({x}, {traversals.kind(sort)})' for sort in bound])}]\n"
        for pattern, bound in _declared(traversals).items()
    ]
    scope_of, wf = identifiers.of("scope_of", "scope_of"), identifiers.of("wf", "wf_context")
    yield (
        f"Definition {scope_of} ({context} : context) : {scope} :=\n"
        f"  flat_map (fun '({x}, {entry}) =>\n"
        f"    match {entry} with\n{''.join(rows)}    end) {context}."
    )
    empty, longer = [identifiers.of(("wf", word), f"{wf} {word}") for word in ("nil", "cons")]
    formulas = [
        f"{wf} {context}",
        f"~ In {x} (dom {context})",
        traversals.closed(syntax.entry, entry, f"({scope_of} {context})"),
        f"{wf} (({x}, {entry}) :: {context})",
    ]
    formulas = [formula for formula in formulas if formula != "True"]
    extended = implication(f"  | {longer} :", f"{context} {x} {entry}", formulas, "      ")
    yield f"Inductive {wf} : context -> Prop :=\n  | {empty} : {wf} []\n{extended}."


def _declared(traversals: Traversals) -> dict[str, list[str]]:
    """For each pattern of an entry, the sorts of the name that it may bind."""
    syntax = traversals.syntax
    forms = [(form, sort) for form, sort in syntax.grammar.entry_forms() if sort]
    if ENTRY not in syntax.sorts:
        return {"_": list(dict.fromkeys([sort for _, sort in forms]))}
    found = {}
    for identifier, kind, name, parts in syntax.sorts[ENTRY]:
        sorts = [
            sort
            for form, sort in forms
            if (
                (form.head.name, len(form.head.args)) == (name, len(parts))
                if isinstance(form.head, Struct)
                else kind == "inclusion" and name in [item.sort for item in form.items]
            )
        ]
        found[" ".join([identifier, *"_" * len(parts)])] = list(dict.fromkeys(sorts))
    return found
