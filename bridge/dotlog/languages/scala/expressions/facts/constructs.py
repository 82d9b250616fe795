"""The facts that rules/scala/typing/constructs/ asks for."""

from dotlog.languages.scala.expressions.facts.notes import Notes
from dotlog.languages.scala.expressions.facts.templates import Templates
from dotlog.languages.scala.naming.sources import Sources
from dotlog.languages.scala.source.constants.folding import folded
from dotlog_engine.terms import Term, Value, elements


def construct_fact(notes: Notes, question: Term) -> Value | None:
    """None if the question is not one of these."""
    match question:
        case Term("folded", (name, operands)):
            return folded(name, list(elements(operands)))
        case Term("equality", _):
            return _equality(notes.resolver.sources)
        case Term(fact, (str(name),)) if answer := getattr(Templates, f"of_{fact}", None):
            template = notes.resolver.table.declaration("class", name)
            return answer(Templates(notes), template) if template else "[]"
    return None


def _equality(sources: Sources) -> str:
    """Which values may be compared, as rules/scala/typing/constructs/equality.pl has it."""
    options = [
        word for layer in sources.layers if layer.compiler for word in layer.compiler.options
    ]
    texts = [*options, *[text.content for text in sources.texts]]
    if any("strictEquality" in text for text in texts):
        return "strict"
    return "declared" if any("CanEqual" in text for text in texts) else "universal"
