"""The records of a compiled class as the cache keeps them.

A question needs the names of all members of a class, and the signatures of a few. So each
signature is pickled apart, and unpickled when it is first read.
"""

import io
import pickle
from dataclasses import fields
from typing import Any

from dotlog.languages.scala.trees import Record


class _PackedMember(Record):
    __slots__ = ("packed",)
    packed: bytes

    def __getattr__(self, name: str) -> Any:
        """Python calls this only for a slot that is not set."""
        whole = pickle.loads(object.__getattribute__(self, "packed"))
        for field in fields(Record):
            setattr(self, field.name, getattr(whole, field.name))
        return getattr(whole, name)


def _packed_member(kind: str, name: str, flags: tuple[str, ...], packed: bytes) -> Record:
    member = object.__new__(_PackedMember)
    member.kind, member.name, member.flags, member.packed = kind, name, flags, packed
    # A compiled member has no place in a text.
    member.at = member.end = 0
    return member


class _Packer(pickle.Pickler):
    def reducer_override(self, part: object) -> Any:
        if isinstance(part, Record) and part.kind == "def" and not (part.at or part.end):
            return _packed_member, (part.kind, part.name, part.flags, pickle.dumps(part))
        return NotImplemented


def packed(records: list[Record] | None) -> bytes:
    """What `pickle.loads` reads."""
    _Packer(written := io.BytesIO()).dump(records)
    return written.getvalue()
