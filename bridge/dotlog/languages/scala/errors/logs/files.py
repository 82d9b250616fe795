"""Finds the file that a compiler's message names."""

import os
import re
from collections.abc import Iterator, Sequence

from dotlog.core.input.text import Text


def endings(written: str) -> Iterator[str]:
    """The path, and then ever less of it: a log may be from another machine."""
    path = written if os.path.exists(written) else written.replace("\\", "/")
    yield path
    yield from [path[found.end() :] for found in re.finditer(r"[/ ](?=.)", path)]


def on_disk(written: str) -> str | None:
    return next(filter(os.path.isfile, endings(written)), None)


def among(written: str, texts: Sequence[Text]) -> list[Text]:
    """The sources that it may mean."""
    if os.path.isfile(written):
        real, name = os.path.realpath(written), os.path.basename(written)
        namesakes = [text for text in texts if os.path.basename(text.name or "") == name]
        return [text for text in namesakes if os.path.realpath(text.name or "") == real]
    for ending in endings(written):
        tail = os.sep + os.path.normpath(ending)
        if found := [text for text in texts if os.path.abspath(text.name or "").endswith(tail)]:
            return found
    return []
