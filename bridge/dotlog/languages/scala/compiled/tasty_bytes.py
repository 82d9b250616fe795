"""The layout of a TASTy file: its header, its names, and the extent of each tree."""

from dotlog.languages.scala.compiled.binary import Damaged

VERSION = (28, 9)
_MAGIC = b"\x5c\xa1\xab\x1f"
# What a name ends in if it is that of an object's class.
OF_OBJECT = "\0"
_SEPARATORS = {2: ".", 3: "$$", 4: "$"}
_FIRST_WITH_NUMBER, _FIRST_WITH_TREE, _FIRST_WITH_BOTH, _FIRST_WITH_LENGTH = 60, 90, 110, 128


def too_new(data: bytes) -> str | None:
    """Why a file that could not be read may be whole. A minor version mostly adds tags."""
    version = tuple([byte & 0x7F for byte in data[4:6]])
    if data[:4] != _MAGIC or (version[:1] == VERSION[:1] and version <= VERSION):
        return None
    written, newest = [".".join(map(str, numbers)) for numbers in (version, VERSION)]
    return f"its TASTy has version {written}, and up to {newest} is known"


class TastyBytes:
    def __init__(self, data: bytes) -> None:
        if data[:4] != _MAGIC:
            raise Damaged("it is no TASTy file")
        self.data = data
        major, at = self.number(4)
        at = self.number(at)[1]
        if major != VERSION[0]:
            raise Damaged(too_new(data) or "")
        size, at = self.number(self.number(at)[1])
        size, at = self.number(at + size + 16)
        self.names: list[str] = []
        end = at + size
        while at < end:
            size, start = self.number(at + 1)
            self.names.append(self._name(data[at], start, start + size)[:65536])
            at = start + size
        while True:
            section, at = self.number(at)
            size, at = self.number(at)
            if self.names[section] == "ASTs":
                self.data = data[at : at + size]
                return
            at += size

    def _name(self, tag: int, start: int, end: int) -> str:
        if tag == 1:
            return self.data[start:end].decode(errors="replace")
        row: list[int] = []
        while start < end and len(row) < 3:
            number, start = self.number(start)
            row.append(number)
        first = self.names[row[0]]
        if tag in _SEPARATORS:
            return first + _SEPARATORS[tag] + self.names[row[1]]
        if tag == 10:
            return f"{self.names[row[2]] if row[2:] else ''}{first}{row[1]}"
        return first + {
            11: "$default$",
            20: "$super",
            21: "$inline",
            22: "$body",
            23: OF_OBJECT,
        }.get(tag, "")

    def number(self, at: int) -> tuple[int, int]:
        """It, and where it ends. The last byte is the one with its high bit set."""
        if (first := self.data[at]) & 0x80:
            return first & 0x7F, at + 1
        if (second := self.data[at + 1]) & 0x80:
            return first << 7 | second & 0x7F, at + 2
        number = 0
        for byte in self.data[at : at + 10]:
            number, at = number << 7 | byte & 0x7F, at + 1
            if byte & 0x80:
                return number, at
        raise Damaged("it is damaged")

    def signed(self, at: int) -> int:
        number, end = self.number(at)
        return number - (1 << 7 * (end - at) if self.data[at] & 0x40 else 0)

    def name(self, at: int) -> tuple[str, int]:
        number, at = self.number(at)
        return self.names[number], at

    def payload(self, at: int) -> tuple[int, int]:
        size, start = self.number(at + 1)
        return start, start + size

    def end_of(self, at: int) -> int:
        while True:
            tag = self.data[at]
            if tag >= _FIRST_WITH_LENGTH:
                return self.payload(at)[1]
            has_number = _FIRST_WITH_NUMBER <= tag < _FIRST_WITH_TREE or tag >= _FIRST_WITH_BOTH
            at = self.number(at + 1)[1] if has_number else at + 1
            if tag < _FIRST_WITH_TREE:
                return at

    def trees(self, start: int, end: int) -> list[int]:
        found = []
        while start < end:
            found.append(start)
            start = self.end_of(start)
        return found

    def parts(self, at: int) -> list[int]:
        return self.trees(*self.payload(at))

    def named_parts(self, at: int) -> tuple[str, list[int]]:
        start, end = self.payload(at)
        name, start = self.name(start)
        return name, self.trees(start, end)
