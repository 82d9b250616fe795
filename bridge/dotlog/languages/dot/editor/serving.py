"""Answers the language server's requests about a .dot file."""

from collections.abc import Sequence

from lsprotocol import types

from dotlog.core.editing.documents import Offer
from dotlog.languages.dot.editor import features
from dotlog.languages.dot.editor.documents import CheckedDocument


class DotDocument(CheckedDocument):
    hover = features.hover
    completions = features.completions
    definition = features.definition
    tokens = features.semantic_tokens

    async def hints(self, wanted: types.Range, is_asked_again: bool) -> list[types.InlayHint]:
        """A client that can be told to ask again does not wait for the hard questions."""

        def is_ready() -> bool:
            waiting = [entry for entry in self.entries if entry.waits]
            return self.is_checked and all(is_asked_again and entry.is_slow for entry in waiting)

        await self.until(is_ready, 3 * self.options.timeout)
        return features.inlay_hints(self, wanted)

    async def offers(
        self, start: int, end: int, diagnostics: Sequence[types.Diagnostic]
    ) -> list[Offer]:
        return [Offer(*filling) for filling in await features.fillings(self, start, end)]
