"""What some rule files do to a built-in calculus, and what its search needs for their forms."""

from __future__ import annotations

import pickle
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.running.catalogue import RuleSet, shipped
from dotlog_engine.errors import RuleError
from dotlog_engine.sources import Source, cached, fingerprint
from dotlog_engine.trees import Struct, Tree

if TYPE_CHECKING:
    from dotlog.core.defining.definition import Definition
    from dotlog.languages.dot.notation.shapes import Added

# Only the machine of `eval` runs the rules of these.
_REDUCTIONS = ("reduces", "~>", "~>*", "evaluates")


class Changes(NamedTuple):
    adds_typing: bool = False
    adds_reduction: bool = False
    removed: tuple[str, ...] = ()
    # Whether a file has forms, conjectures or the directive `calculus`.
    is_defined: bool = False


def _changes(sentences: list[Tree]) -> Changes:
    clauses = [one for one in sentences if isinstance(one, Struct)]
    directives = [one.args[0] for one in clauses if one.indicator == ":-/1"]
    names = [one.name for one in directives if isinstance(one, Struct)]
    believed = [
        one.args for one in directives if isinstance(one, Struct) and one.name == "conjecture"
    ]
    removed = [
        part.name if isinstance(part, Struct) else ""
        for one in directives
        if isinstance(one, Struct) and one.name == "remove"
        for part in one.args
    ]
    heads = [one.args[0] if one.indicator == ":-/2" else one for one in clauses]
    claims = []
    for head in heads:
        match head:
            case Struct("@", (name, Struct("|-", (_, Struct(claim))))) if (name,) not in believed:
                claims.append(claim)
    has_forms = any(one.indicator == "-->/2" for one in clauses)
    return Changes(
        has_forms or "admit" in names or any(one not in _REDUCTIONS for one in claims),
        any(one in _REDUCTIONS for one in claims),
        tuple(removed),
        has_forms or "conjecture" in names or "calculus" in names,
    )


@lru_cache(maxsize=64)
def changes_by(extensions: tuple[Source, ...]) -> Changes:
    def build() -> bytes:
        from dotlog_engine.reader import read_sentences

        sentences = [
            one for source in extensions for one in read_sentences(source.text, source.name)
        ]
        return pickle.dumps(tuple(_changes(sentences)))

    try:
        name = f"{fingerprint(*Changes._fields, *[one.text for one in extensions])}.changes"
        return Changes(*pickle.loads(cached(name, build)))
    except RuleError as error:
        raise InputError(error.message, error.line, source=error.file) from None


def definition_for(rules: RuleSet) -> Definition:
    """The calculus as if a user had defined all of it: its grammar, its paper rules, the files."""
    from dotlog.core.defining.definition import Dialect
    from dotlog.core.defining.programs import definition_of

    own = shipped(rules.language, tuple(rules.entry["grammar"]))
    return definition_of(
        (*own, *rules.extensions), Dialect(True, _REDUCTIONS, ("defines", "layer"))
    )


def _constructors(definition: Definition) -> dict[tuple[str, int], tuple[int, ...]]:
    """With the positions that lie under a binder."""
    grammar = definition.grammar
    return {
        (name, len(parts)): tuple([n for n, part in enumerate(parts) if part.binder])
        for sort in grammar.sorts
        for name, parts in grammar.signatures(sort)
    }


class Notation(NamedTuple):
    """`sources` tell the kernel, and then the search, about the new nodes."""

    added: Added
    binders: dict[str, tuple[int, ...]]
    sources: tuple[Source, Source]


@lru_cache(maxsize=32)
def notation_for(rules: RuleSet) -> Notation | None:
    from dotlog.core.grammars.forms import ENTRY, JUDGEMENT
    from dotlog.languages.dot.notation.shapes import EXPRESSIONS, Added

    whole, base = definition_for(rules), definition_for(RuleSet(rules.language, rules.name))
    known = [form for own in base.grammar.forms.values() for form in own]
    forms = [form for own in whole.grammar.forms.values() for form in own if form not in known]
    file = next((one.name for one in rules.extensions if "-->" in one.text), "")
    for form in forms:
        binders = [
            one for one in form.items if one.kind == "binder" and one.sort not in EXPRESSIONS[1:]
        ]
        if form.sort in (ENTRY, "path") or binders or any(one.binders[1:] for one in form.items):
            message = (
                f"{rules.name} has its own paths and entries, and a binder there is one `path`; "
                "for more, define the calculus from nothing"
            )
            raise InputError(message, form.line, source=file)
    own = {
        key: under for key, under in _constructors(whole).items() if key not in _constructors(base)
    }
    judgements = [(name, len(parts)) for name, parts in whole.grammar.signatures(JUDGEMENT)]
    texts = "\n".join(_parts(own)), "\n".join(_searches([key for key in judgements if key in own]))
    added = Added(forms, [name for name, _ in own], file)
    binding = {name: under for (name, _), under in own.items() if under}
    return (
        Notation(added, binding, (Source(file, texts[0]), Source(file, texts[1])))
        if forms
        else None
    )


def _node(name: str, arity: int) -> str:
    return f"'{name}'({', '.join([f'A{n}' for n in range(arity)])})"


def _parts(constructors: dict[tuple[str, int], tuple[int, ...]]) -> Iterator[str]:
    for (name, arity), under in [row for row in constructors.items() if row[0][1]]:
        parts = ", ".join([f"{int(n in under)}-A{n}" for n in range(arity)])
        yield f"parts({_node(name, arity)}, added('{name}', {arity}), [{parts}])."


def _searches(judgements: list[tuple[str, int]]) -> Iterator[str]:
    for claim in [_node(*one) for one in judgements if one[1]]:
        step = f"added_rule(Solver, Name, G |- {claim}, Proofs), "
        step += f"added_step(G, Name, {claim}, Proofs, Proof)"
        yield f"added_claim(Solver, G, {claim}, Proof) :- modest({claim}), {step}."
        solver = "solver(W, G, top, top)"
        yield f"holds(W, G, {claim}, Proof) :- added_claim({solver}, G, {claim}, Proof)."
        yield (
            f"premise(Solver, G |- {claim}, Proof) :- "
            f"( known({claim}) -> added_claim(Solver, G, {claim}, Proof) ; {step} )."
        )
