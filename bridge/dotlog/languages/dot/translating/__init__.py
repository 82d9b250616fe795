"""The papers' encodings: System F<: in D<:, and λ2,Gμ with its GADTs in cDOT."""

from dotlog.core.input.text import Text
from dotlog.languages.dot.translating.fsub import FsubEncoding
from dotlog.languages.dot.translating.gadts import GadtEncoding
from dotlog.languages.dot.translating.reading import read_items

_ONLY_WITH_GADTS = {"data", "match", "fix", "pair", "unit", "product"}


def translate(text: Text, language: str | None = None) -> str:
    """A dotlog file. With no language given, the forms that the text uses decide."""
    items = read_items(text)
    if language is None:
        forms = {str(node.data) for item in items for node in item.iter_subtrees()}
        language = (
            "gadt" if forms & _ONLY_WITH_GADTS or (text.name or "").endswith(".gadt") else "fsub"
        )
    return (GadtEncoding if language == "gadt" else FsubEncoding)(text).file(items)
