"""YAML specs: judgements with the verdicts that they should get."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import ODD_SPACES, Text

FORMAT = 1
_DEEPEST, _MOST_NODES = 20, 1_000_000
_VERDICTS = {"true": "yes", "false": "no"} | {v: v for v in ("yes", "no", "unknown", "error")}
_QUOTE = "YAML misreads this query; put it in quotes, or quote it as a block after `|`"
_UNQUOTED = re.compile(r"""\b(ask|program)\s*:\s+[^\s"'|>]""")


class Case(NamedTuple):
    line: int
    fields: dict[str, Any]


def _error(text: Text, node: yaml.Node, message: str) -> InputError:
    return text.error(message, node.start_mark.index)


def _composed(text: Text) -> list[yaml.Node]:
    """Nodes, not values: they keep their places, and `no` stays a word."""
    try:
        _check_size(text)
        return list(yaml.compose_all(text.content, yaml.SafeLoader))
    except yaml.MarkedYAMLError as error:
        marks = [mark for mark in (error.problem_mark, error.context_mark) if mark]
        for mark in marks:
            if _UNQUOTED.search(text.place(mark.index)[2]):
                raise text.error(_QUOTE, mark.index) from None
        raise text.error(f"this is not YAML: {error.problem}", marks[0].index) from None
    except yaml.reader.ReaderError as error:
        raise text.error("YAML does not allow this character", error.position) from None
    except (ValueError, OverflowError):
        escape = re.search(r"\\U(?!000|0010)[0-9a-fA-F]{8}", text.content)
        raise text.error("no character has this number", escape.start() if escape else 0) from None


def _check_size(text: Text) -> None:
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    total = 0
    for event in yaml.parse(text.content, yaml.SafeLoader):
        total += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, total))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            sizes[anchor] = total - start
        if len(opened) > _DEEPEST or total > _MOST_NODES:
            message = (
                f"with its aliases written out, this YAML is over the limit of {_MOST_NODES:,}"
            )
            raise text.error(
                f"{message} nodes or {_DEEPEST} levels", getattr(event.start_mark, "index", 0)
            )


def _word(node: yaml.Node) -> str:
    return unicodedata.normalize("NFKC", node.value).strip() if isinstance(node.value, str) else ""


def _is_null(node: yaml.Node) -> bool:
    return node.tag == "tag:yaml.org,2002:null"


def _entries(
    text: Text, node: yaml.Node, within: tuple[yaml.Node, ...] = ()
) -> dict[str, yaml.Node]:
    """A mapping's own keys win over merged ones, and of those the earlier."""
    if node in within:
        raise _error(text, node, "this mapping is merged into itself")
    if not isinstance(node, yaml.MappingNode):
        raise _error(text, node, "expected keys here, such as `ask` and `expect`")
    entries: dict[str, yaml.Node] = {}
    for key, value in node.value:
        if entries.setdefault(_word(key), value) is not value:
            raise _error(text, key, f"`{_word(key)}` is given twice; is a `-` missing?")
    merged = entries.pop("<<", None)
    if merged is not None and not _is_null(merged):
        for other in merged.value if isinstance(merged, yaml.SequenceNode) else [merged]:
            entries = _entries(text, other, (*within, node)) | entries
    return entries


def _value(text: Text, key: str, node: yaml.Node) -> Any:
    if key in ("answers", "using") and isinstance(node, yaml.SequenceNode):
        return [_value(text, "ask", item) for item in node.value]
    if key == "answers" or not isinstance(node, yaml.ScalarNode):
        raise _error(text, node, _QUOTE if key in ("ask", "program") else f"`{key}` is malformed")
    try:
        if key == "expect":
            return _VERDICTS[_word(node).lower()]
        if key == "relevant":
            return {"true": True, "yes": True, "false": False, "no": False}[_word(node).lower()]
        if key in ("limit", "steps", "timeout"):
            return (float if key == "timeout" else int)(_word(node))
    except (KeyError, ValueError):
        choices = {"expect": "yes, no, unknown or error", "relevant": "true or false"}
        wanted = choices.get(key, "a number")
        raise _error(text, node, f"`{key}` must be {wanted}") from None
    return _word(node) if key == "calculus" else node.value


def _fields(text: Text, entries: dict[str, yaml.Node]) -> dict[str, Any]:
    keys = ["id", "ask", "expect", "answers", "calculus", "program", "limit", "steps", "timeout"]
    keys += ["using", "relevant", "scala", "at"]
    given = [key for key in keys if key in entries and not _is_null(entries[key])]
    return {key: _value(text, key, entries[key]) for key in given}


def read_spec(text: Text) -> Iterator[Case | InputError]:
    """Each case, or the error in it."""
    content = text.content.translate(ODD_SPACES)
    content = re.sub(r"(?m)^[ \t]+", lambda found: found[0].replace("\t", "  "), content)
    text = Text(content.replace("\t", " "), text.name)
    if not (roots := _composed(text)):
        raise InputError("this spec is empty", source=text.name)
    for root in roots:
        entries: dict[str, yaml.Node] = {"cases": root}
        if not (isinstance(root, yaml.SequenceNode) or _is_null(root)):
            entries = _entries(text, root)
        entries = {k: v for k, v in entries.items() if not _is_null(v) or k == "cases"}
        if "cases" in entries and _is_null(entries["cases"]):
            continue
        if "format" in entries and _word(entries["format"]) != str(FORMAT):
            raise _error(text, entries["format"], f"this release reads specs of format {FORMAT}")
        if not isinstance(entries.get("cases"), yaml.SequenceNode):
            raise _error(text, root, "a spec is a list of cases, or has one under `cases`")
        shared = _fields(text, entries)
        for node in entries["cases"].value:
            try:
                fields = _fields(text, _entries(text, node))
                for key in {"program", "scala"} & fields.keys() & shared.keys():
                    fields[key] = f"{shared[key]}\n{fields[key]}"
                if not {"ask", "expect"} <= (shared | fields).keys():
                    raise _error(text, node, "a case needs `ask` and `expect`")
                yield Case(node.start_mark.line + 1, shared | fields)
            except InputError as error:
                yield error
