"""What some rule files do to a built-in calculus, and what its search needs for their forms."""

from __future__ import annotations

import pickle
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.running.catalogue import RuleSet, shipped
from dotlog_engine.errors import RuleError
from dotlog_engine.sources import Source, cached, fingerprint
from dotlog_engine.trees import Struct, Tree

if TYPE_CHECKING:
    from dotlog.core.defining.definition import Definition
    from dotlog.core.grammars.grammar import Grammar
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
    clauses = [sentence for sentence in sentences if isinstance(sentence, Struct)]
    directives = [clause.args[0] for clause in clauses if clause.indicator == ":-/1"]
    names = [directive.name for directive in directives if isinstance(directive, Struct)]
    believed = [
        directive.args
        for directive in directives
        if isinstance(directive, Struct) and directive.name == "conjecture"
    ]
    removed = [
        part.name if isinstance(part, Struct) else ""
        for directive in directives
        if isinstance(directive, Struct) and directive.indicator == "remove/1"
        for part in directive.args
    ]
    heads = [clause.args[0] if clause.indicator == ":-/2" else clause for clause in clauses]
    claims = []
    for head in heads:
        match head:
            case Struct("@", (name, Struct("|-", (_, Struct(claim))))) if (name,) not in believed:
                claims.append(claim)
    has_forms = any(clause.indicator == "-->/2" for clause in clauses)
    return Changes(
        has_forms or "admit" in names or any(claim not in _REDUCTIONS for claim in claims),
        any(claim in _REDUCTIONS for claim in claims),
        tuple(removed),
        has_forms or "conjecture" in names or "calculus" in names,
    )


@lru_cache(maxsize=64)
def changes_by(extensions: tuple[Source, ...]) -> Changes:
    def build() -> bytes:
        from dotlog_engine.reader import read_sentences

        sentences = [
            sentence
            for source in extensions
            for sentence in read_sentences(source.text, source.name)
        ]
        return pickle.dumps(tuple(_changes(sentences)))

    try:
        name = f"{fingerprint(*Changes._fields, *[source.text for source in extensions])}.changes"
        return Changes(*pickle.loads(cached(name, build)))
    except RuleError as error:
        raise InputError(error.message, error.line, source=error.file) from None


def grammar_for(rules: RuleSet) -> Grammar:
    """That of its definition, which is slower to make."""
    from dotlog.core.defining.dialect import Dialect
    from dotlog.core.defining.reading.files import RuleFiles

    forms = shipped(rules.language, tuple(rules.entry["grammar"]))
    try:
        return RuleFiles((*forms, *rules.extensions), Dialect(left_out=_REDUCTIONS)).grammar()
    except RuleError as error:
        raise InputError(error.message, error.line, source=error.file) from None


def definition_for(rules: RuleSet) -> Definition:
    """The calculus as if a user had defined all of it: its grammar, its paper rules, the files."""
    from dotlog.core.defining.dialect import Dialect
    from dotlog.core.defining.programs import definition_of

    grammar = shipped(rules.language, tuple(rules.entry["grammar"]))
    return definition_of(
        (*grammar, *rules.extensions), Dialect(True, _REDUCTIONS, ("defines", "layer"), True)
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
    from dotlog.core.grammars.forms import ENTRY, JUDGEMENT, SEQUENCES
    from dotlog.languages.dot.environments.added_clauses import kernel_clauses, search_clauses
    from dotlog.languages.dot.notation.shapes import EXPRESSIONS, Added

    whole, base = definition_for(rules), definition_for(RuleSet(rules.language, rules.name))
    known = [form for of_sort in base.grammar.forms.values() for form in of_sort]
    forms = [
        form for of_sort in whole.grammar.forms.values() for form in of_sort if form not in known
    ]
    file = next((source.name for source in rules.extensions if "-->" in source.text), "")
    for form in forms:
        binders = [
            item
            for item in form.items
            if item.kind == "binder" and item.sort not in EXPRESSIONS[1:]
        ]
        for item in [item for item in form.items if item.kind in SEQUENCES[1:] or item.implied]:
            message = f"only a calculus from nothing has `{item.kind}` written so"
            raise InputError(message, form.line, source=file)
        if form.sort in (ENTRY, "path") or binders or any(item.binders[1:] for item in form.items):
            message = (
                f"{rules.name} has its own paths and entries, and a binder there is one `path`; "
                "for more, define the calculus from nothing"
            )
            raise InputError(message, form.line, source=file)
    new_constructors = {
        key: under for key, under in _constructors(whole).items() if key not in _constructors(base)
    }
    judgements = [(name, len(parts)) for name, parts in whole.grammar.signatures(JUDGEMENT)]
    for_kernel = Source(file, kernel_clauses(new_constructors))
    for_search = Source(file, search_clauses([j for j in judgements if j in new_constructors]))
    added = Added(forms, [name for name, _ in new_constructors], file)
    binding = {name: under for (name, _), under in new_constructors.items() if under}
    return Notation(added, binding, (for_kernel, for_search)) if forms else None
