"""Puts expressions into the bytes of a file, and changes no other byte."""

import codecs
import re
from collections.abc import Sequence

from dotlog.core.input.text import Text, encoding_of
from dotlog.languages.scala.holes.filler import HOLE, Filling


def replacement(content: str, filling: Filling, text: str) -> tuple[int, str]:
    """Where the text goes, at the hole or a space before it, and how it reads there."""
    start = max(content.rfind(mark, 0, filling.offset) for mark in "\r\n") + 1
    before = content[start : filling.offset]
    margin = before[: len(before) - len(before.lstrip(" \t"))]
    ending = re.compile(r"\r\n|\r|\n").search(content, max(start - 2, 0))
    if filling.is_operand and not re.fullmatch(r"[\w$.`]+(\([^()]*\))*", text):
        text = f"({text})"
    if text.startswith("\n") and not before.strip():
        rows = text[1:].split("\n")
        step = len(rows[0]) - len(rows[0].lstrip())
        text = "\n".join([row[step:] for row in rows])
    at = filling.offset - (len(before) - len(before.rstrip(" ")) if text.startswith("\n") else 0)
    return at, text.replace("\n", (ending[0] if ending else "\n") + margin)


def _encoded(text: str, data: bytes, encoding: str) -> bytes:
    """In a file of mixed encodings, each word is spelt as the file spells it."""
    if encoding != "utf-8":
        return text.encode(encoding)

    def spelt(word: str) -> bytes:
        plain = word.encode()
        other = word.encode("cp1252", "ignore")
        return other if plain not in data and len(other) == len(word) and other in data else plain

    return b"".join(map(spelt, re.findall(r"\w+|\W", text)))


def filled(data: bytes, text: Text, found: Sequence[Filling]) -> bytes:
    """The file's own bytes, with the first answer in place of each hole that has one."""
    encoding = encoding_of(data).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
    mark = "?".encode(encoding)
    # Whatever was decoded, its question marks are those of the file, one for one.
    places = [
        found.start()
        for found in re.finditer(re.escape(mark), data)
        if not found.start() % len(mark)
    ]
    result = data
    for filling in reversed([filling for filling in found if filling.answers]):
        hole = places[text.content.count("?", 0, filling.offset)]
        at, written = replacement(text.content, filling, filling.answers[0].text)
        start, end = hole - (filling.offset - at) * len(mark), hole + len(HOLE) * len(mark)
        result = result[:start] + _encoded(written, data, encoding) + result[end:]
    return result
