"""Turns a type, as a compiler prints it, into one that a program could say."""

import re

_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_SINGLETON = re.compile(r"\(((?:[\w$.`?]+|\"(?:[^\"\\]|\\.)*\"|'.{1,6}?'|-[\d.]+\w?)) : ")
_CONSTANT = re.compile(
    r"\b(?:Int|Long|Double|Float|Boolean|Char|String)\((\"(?:[^\"\\]|\\.)*\"|[^()]*)\)"
)
_OWNED = re.compile(r"([\w$]+)\(in (?:\w+ )+?([\w$]+)\)")
_NOTE = re.compile(
    r"\s*(\S+)\s+is an? (?:type|class|trait) in "
    r"(?:the empty package|(?:\w+ )+?([\w$.]+))(?: with|\s*$)"
)
# The members of an anonymous class.
ELIDED = " {...}"


def _closing(text: str, start: int) -> int:
    depth = 0
    for at in range(start, len(text)):
        if text[at] in "([{":
            depth += 1
        elif text[at] in ")]}":
            depth -= 1
        if not depth:
            return at
    return len(text)


def _is_literal(word: str) -> bool:
    return word[0] in "\"'-" or word[0].isdigit() or word in ("true", "false")


def _singleton(text: str, start: int = 0) -> re.Match[str] | None:
    """The next `(x : T)`. With a comma of its own it is a named tuple."""
    while found := _SINGLETON.search(text, start):
        inner, start = text[found.end() : _closing(text, found.start())], found.end()
        while (flatter := re.sub(r"[([{][^()[\]{}]*[)\]}]", "", inner)) != inner:
            inner = flatter
        if not re.search(r", [\w$]+ : ", inner):
            return found
    return None


def value_and_type(text: str) -> tuple[str | None, str]:
    """Of `(x : T)` and `x.type (with underlying type T)`, x and T."""
    if (found := _singleton(text)) and not found.start() and _closing(text, 0) == len(text) - 1:
        return found[1], text[found.end() : -1].strip().removeprefix("=> ")
    if found := re.fullmatch(r"(.*)\.type \(with underlying type (.*)\)", text):
        return found[1], found[2]
    return None, text


def found_type(found: str, required: str) -> str:
    """The type of the value, unless what is required may be about the value itself."""
    found = found.replace(ELIDED, "")
    value, declared = value_and_type(found)
    if value is None:
        return found
    is_singleton = re.search(r"\.type\b|\([^()]* : |(?<![\w$])(?:\d|\"|true|false)", required)
    return (
        declared
        if not is_singleton or "?" in value
        else value
        if _is_literal(value)
        else f"{value}.type"
    )


def plain(text: str) -> str:
    text = _OWNED.sub(r"\1$in$\2", _CONSTANT.sub(r"\1", text))
    # After a dot, a name needs no number to tell it apart.
    text = re.sub(r"(\.[\w$]+?)[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"\1", text)
    text = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: "$" + found[0].translate(_DIGITS), text)
    while found := _singleton(text):
        value, end = found[1], _closing(text, found.start())
        written = value if _is_literal(value) else f"{value}.type"
        written = f"({text[found.end() : end]})" if "?" in value else written
        text = text[: found.start()] + written + text[end + 1 :]
    text = re.sub(
        r" \(with underlying type .*\)$|\.(?=package\.)package|\b[\w$]+\$package\.", "", text
    )
    text = re.sub(r"(?<=[\w$])\.type#", ".", text)
    return re.sub(r"(?:^|(?<=[(\[ ]))object ([\w$.]+)", r"\1.type", text).replace("<empty>.", "")


def being_inferred(where: tuple[str, ...], texts: list[str]) -> list[str]:
    names = [plain(note.split()[0]) for note in where if " is a type variable" in note]
    return [name for name in names if any(name in re.findall(r"[\w$]+", text) for text in texts)]


def owners(texts: list[str], where: tuple[str, ...]) -> dict[str, tuple[str, str]]:
    """For each name in `plain` texts that a note tells apart: its own name, and its owner's."""
    found = {f"{m[1]}$in${m[2]}": (m[1], m[2]) for text in texts for m in _OWNED.finditer(text)}
    for note in filter(None, map(_NOTE.match, where)):
        found[plain(note[1])] = (plain(note[1]).partition("$")[0], note[2] or "")
    return found
