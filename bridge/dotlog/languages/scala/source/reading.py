"""The record of a source file, from the cache where it can be."""

import os
import pickle
from collections.abc import Callable

from dotlog.core.input.limits import MAX_CHARACTERS
from dotlog.core.input.text import Text
from dotlog.languages.scala import trees
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.source.cursor import Unreadable
from dotlog.languages.scala.source.files import SOURCE_ENDINGS
from dotlog.languages.scala.source.grammar import grammar_folder
from dotlog.languages.scala.trees import Record
from dotlog_engine.sources import cached, fingerprint, folder_stamp

_WORTH_CACHING: int = strategy("letters_worth_caching")


def _read(text: Text, with_bodies: bool, check: Callable[[], None]) -> Record:
    from dotlog.languages.scala.source.bodies import Bodies
    from dotlog.languages.scala.source.outline import Outline

    try:
        return (Bodies if with_bodies else Outline)(text.content, check).file()
    except Unreadable as error:
        raise text.error(error.message, error.at) from None


# An editor asks about the same files again and again. Nothing changes a record once it is read.
_kept: dict[str, Record] = {}
_MOST_KEPT: int = strategy("kept_in_memory")["sources"]
# Texts, and files with their code. The check of a result reads that of its question again.
_latest: dict[tuple[str, bool], Record] = {}
_MOST_LATEST: int = strategy("kept_in_memory")["texts"]


def file_record(text: Text, with_bodies: bool, check: Callable[[], None]) -> Record:
    if with_bodies or not (text.name or "").endswith(SOURCE_ENDINGS):
        if (record := _latest.get(key := (text.content, with_bodies))) is None:
            if len(_latest) >= _MOST_LATEST:
                _latest.clear()
            record = _latest[key] = _file_record(text, with_bodies, check)
        return record
    if text.content not in _kept:
        if len(_kept) >= _MOST_KEPT:
            _kept.clear()
        _kept[text.content] = _file_record(text, False, check)
    return _kept[text.content]


def _file_record(text: Text, with_bodies: bool, check: Callable[[], None]) -> Record:
    if len(text.content) > MAX_CHARACTERS:
        raise text.error(f"the text is over the limit of {MAX_CHARACTERS:,} characters", -1)
    if with_bodies or len(text.content) < _WORTH_CACHING:
        return _read(text, with_bodies, check)
    stamps = folder_stamp(os.path.dirname(__file__)), folder_stamp(grammar_folder())
    name = f"{fingerprint(*stamps, str(os.stat(trees.__file__).st_mtime), text.content)}.outline"
    try:
        record: Record = pickle.loads(cached(name, lambda: pickle.dumps(_read(text, False, check))))
        return record
    except RecursionError:
        return _read(text, False, check)
