"""Writes Definitions.v."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from importlib.resources import files

from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.input.errors import InputError
from dotlog.languages.defined.coq.formulas import Body, Call, Relation, Rule, Type, conditions
from dotlog.languages.defined.coq.identifiers import comment
from dotlog.languages.defined.coq.translating.theory import Conjecture, Theory
from dotlog.languages.defined.coq.writing.layout import implication, mutual
from dotlog.languages.defined.coq.writing.propositions import Printer
from dotlog.languages.defined.coq.writing.scopes import scopes
from dotlog.languages.defined.coq.writing.types import Types


def imports(theory: Theory) -> str:
    """List comes last, so that `length` and `++` are its own."""
    kinds = {type.kind for type in theory.types}
    libraries = ["String"] if kinds & {"label", "set"} else []
    libraries += ["ZArith"] if "set" in kinds or theory.has_integers else []
    return f"From Coq Require Import {' '.join([*libraries, 'List'])}.\nImport ListNotations."


def definitions(theory: Theory, calculus: str) -> str:
    printer, syntax = Printer(theory), theory.syntax
    traversals = printer.traversals
    relations = [mutual("Inductive", [_relation(printer, r) for r in g]) for g in theory.groups]
    conjectures = [_conjecture(printer, stated) for stated in theory.conjectures.values()]
    declared = [sort for sort in syntax.sorts if sort in syntax.grammar.sorts and sort != JUDGEMENT]
    declared = [s for s in declared if syntax.sorts[s] or _is_used(theory, s)]
    made = [sort for sort in syntax.sorts if sort not in syntax.grammar.sorts]
    needed = {inner for type in traversals.mentioned for inner in syntax.contents(type)}
    sorts = [*declared, *[sort for sort in made if Type("sort", sort) in needed]]
    members = [type.parts[0] for type in theory.types if type.kind == "set"]
    keys = [member.parts[0] for member in members if member.kind == "pair"]

    bodies = [conjecture.body for conjecture in theory.conjectures.values()]
    has_scopes = any(conditions(body.goals, "scoped", "wf_context") for body in bodies)
    # The sorts come before their other names.
    types = Types(theory, {})

    grammar = [*types.declarations(declared), *types.aliases()]
    grammar += [_contexts(printer)] if syntax.has_contexts else []
    sections = {
        "Syntax": grammar,
        "Auxiliary types": types.declarations(made),
        "The order of the members of a set": types.codes([*members, *keys]),
        "Opening. All binders count in an index, whatever their sort": traversals.openings(sorts),
        "Substitution and free variables": traversals.substitutions(sorts),
        "Local closure": traversals.predicates(sorts, is_scoped=False),
        "Judgements and helpers": relations,
        "Scoping, which the conjectures assume": scopes(traversals, sorts) if has_scopes else (),
        "Conjectures": conjectures,
    }
    title = comment(f"The calculus {calculus}, locally nameless. Save this as Definitions.v.")
    pieces = [title, imports(theory), "Definition var := nat."]
    if members:
        pieces.append((files(__package__) / "sets.v").read_text("utf-8").strip())
    for heading, sentences in sections.items():
        pieces += _section(heading, sentences)
    return "\n\n".join(pieces)


def named_rule(theory: Theory, name: str) -> str:
    """Its constructor, or the definition of a conjecture."""
    if name in theory.conjectures:
        return _conjecture(Printer(theory), theory.conjectures[name])
    if name not in theory.rules:
        raise InputError(f"there is no rule `{name}`")
    rule = theory.rules[name]
    relation = next(
        r for r in theory.judgements.values() if any(stated is rule for stated in r.rules)
    )
    return _rule(Printer(theory), relation, rule)


def _conjecture(printer: Printer, conjecture: Conjecture) -> str:
    name, body, conclusion = conjecture
    return _statement(printer, f"Definition {name} : Prop :=", body, conclusion, "  ") + "."


def _is_used(theory: Theory, sort: str) -> bool:
    parts = [
        part for constructor in theory.syntax.constructors.values() for part in constructor.parts
    ]
    parts += [
        *theory.syntax.aliases.values(),
        *[t for g in theory.groups for r in g for t in r.types],
    ]
    return any(Type("sort", sort) in part.within() for part in parts)


def _contexts(printer: Printer) -> str:
    entry = printer.types.text(printer.theory.syntax.entry)
    x, e, g = map(printer.identifiers.local, "xeG")
    return (
        f"(* The newest entry comes first. *)\nDefinition context := list (var * {entry}).\n"
        f"Definition dom ({g} : context) : list var := map fst {g}.\n"
        f"Definition binds ({x} : var) ({e} : {entry}) ({g} : context) := In ({x}, {e}) {g}."
    )


def _section(heading: str, sentences: Iterable[str]) -> Sequence[str]:
    written = list(sentences)
    return [f"(** * {heading} *)", *written] if written else []


def _relation(printer: Printer, relation: Relation) -> str:
    rows = ["\n" + _rule(printer, relation, rule) for rule in relation.rules]
    return (
        f"{relation.identifier} : {printer.types.arrows(relation.types, 'Prop')} :={''.join(rows)}"
    )


def _rule(printer: Printer, relation: Relation, rule: Rule) -> str:
    return _statement(
        printer, f"  | {rule.identifier} :", rule.body, Call(relation, rule.head), " " * 6
    )


def _statement(printer: Printer, start: str, body: Body, conclusion: Call, indent: str) -> str:
    inner = printer.binding(body.quantified()).defining(body.definitions)
    formulas = [inner.goal(goal) for goal in (*body.goals, conclusion)]
    return implication(start, inner.typed(body.quantified()), formulas, indent)
