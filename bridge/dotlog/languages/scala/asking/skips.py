"""What of some Scala sources was not read, or is beyond the rules."""

from collections.abc import Iterator

from dotlog.core.input.text import Text
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.dialects import directive_words
from dotlog.languages.scala.naming.printing import gap_text
from dotlog.languages.scala.naming.sources import Sources
from dotlog.languages.scala.naming.terms import Resolver
from dotlog.languages.scala.source.files import SOURCE_ENDINGS, Compiler
from dotlog_engine.terms import Value, bottom_up


def skips(resolver: Resolver, in_full: bool) -> list[str]:
    """A line for each, with its place. `in_full` resolves every signature, to find its gaps."""
    lines = []
    with resolver.asking(None):
        for text, file in resolver.sources.files.items():
            for declaration in file.descendants():
                if declaration.kind == "skip":
                    lines.append(
                        f"{declaration.place}:{text.place(declaration.at)[1]}: a syntax error"
                    )
                elif declaration.name and "private" not in declaration.flags and in_full:
                    lines += _gaps(resolver, declaration, text)
    return [*resolver.sources.unreadable(), *lines]


def skip_that_may_declare(sources: Sources, name: str) -> str | None:
    """For the error about a name that means nothing."""
    for skip in sources.skips_declaring(name):
        return f"it may be in the declaration that was skipped for a syntax error ({skip.place})"
    for line in sources.unreadable():
        return f"it may be in what was skipped ({line})"
    return None


def doubt_about_typing(sources: Sources, verdict: str) -> str | None:
    """Why this verdict on an expression or a given may be wrong, though each name was found."""
    options = [
        option for layer in sources.layers if layer.compiler for option in layer.compiler.unheeded
    ]
    options += Compiler((), tuple(directive_words(sources)), "").unheeded
    for option in options:
        # An experimental feature only admits more. The rules have their own doubts about equality.
        if "strictEquality" not in option and (verdict == "no" or "experimental" not in option):
            return f"the answer may depend on the option {option}, which is not followed"
    for line in sources.unreadable() if verdict == "no" else ():
        if line.partition(": ")[0].endswith(SOURCE_ENDINGS):
            return f"the answer may depend on a file that was skipped ({line})"
    return None


def _gaps(resolver: Resolver, declaration: Declaration, text: Text) -> Iterator[str]:
    parts: list[tuple[str, Value]] = []
    if declaration.is_template:
        parts = [
            (f"a parent of {declaration.name}", parent) for parent in resolver.parents(declaration)
        ]
    elif declaration.kind != "package" and (declaration.key[0] or declaration.record.type):
        parts = [
            (
                declaration.name,
                resolver.bounds(declaration)
                if declaration.key[0]
                else resolver.signature(declaration),
            )
        ]
    for subject, term in parts:
        if gap := next((part for part in bottom_up([term]) if part.functor == "gap"), None):
            what = gap_text(gap).rpartition(" (")[0] or gap_text(gap)
            yield f"{declaration.place}:{text.place(declaration.at)[1]}: {subject}: {what}"
