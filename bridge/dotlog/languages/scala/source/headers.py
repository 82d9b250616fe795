"""Parses what a definition says before its body, and adds what the compiler would."""

from __future__ import annotations

from collections.abc import Iterator

from dotlog.languages.scala.declarations import ALL_GIVENS, ALL_NAMES, Record, Tree, standard
from dotlog.languages.scala.source.types import TypeParser, with_evidence

_OF_A_CASE = [standard("scala.Product"), standard("java.io.Serializable")]


class HeaderParser(TypeParser):
    def template(self, enum: Record | None = None) -> list[Record]:
        """A class, trait, object or enum, or the cases of `enum`."""
        flags = self.modifiers()
        flags += [self.take().text] if self.sees("case", "package") else []
        keyword = "case" if enum else self.take().text
        flags += {"trait": ["trait"], "enum": ["enum", "sealed", "abstract"]}.get(keyword, [])
        names = [self.name()]
        while enum and self.accept(","):
            names.append(self.name())
        record: Record = {"kind": "object" if keyword == "object" else "class", "flags": flags}
        record |= self.signature()
        record["parents"] = self.parents() if self.accept("extends") else []
        for position, (_, values) in enumerate(record["lists"]):
            is_field = position == 0 and ("case" in flags or enum is not None)
            for value in values:
                value["flags"] += ["private"] if "plain" in value["flags"] and not is_field else []
        if enum:
            return [_enum_case(record | {"name": one.text, "at": one.at}, enum) for one in names]
        record["parents"] += _OF_A_CASE if "case" in flags else []
        record["parents"] += [standard("scala.reflect.Enum")] if keyword == "enum" else []
        return [record | {"name": names[0].text}]

    def parents(self) -> list[Tree]:
        found = []
        while True:
            if self.sees("{"):
                self.skip_brackets()
            elif self.token.kind != "end":
                found.append(self.annotated_type())
            while self.sees("("):
                self.skip_brackets()
            if not self.accept("with", ","):
                return found

    def given(self, has_body: bool) -> Record:
        flags = [*self.modifiers(), "implicit"]
        self.expect("given")
        record: Record = {"name": "", "parameters": [], "lists": []}
        ahead = HeaderParser(self.code, self.original, self.token.at, self.end)
        ahead.skip_until(":", "=", "with", "=>")
        if ahead.accept(":") and ahead.token.kind != "end":
            record["name"] = self.take().text if self.token.kind == "name" else ""
            record |= self.signature()
            self.expect(":")
        if self._has_condition():
            record |= self._conditions()
        parents = self.parents() if has_body else [self.type()]
        record["name"] = record["name"] or "_".join(["given", *map(_in_a_name, parents)])
        if record.pop("is_conditional", False) or record["parameters"] or record["lists"]:
            return record | {"kind": "def", "flags": flags, "type": parents[0], "parents": parents}
        if has_body:
            return record | {"kind": "object", "flags": flags, "parents": parents}
        return record | {"kind": "val", "flags": flags, "type": parents[0]}

    def _has_condition(self) -> bool:
        ahead = HeaderParser(self.code, self.original, self.token.at, self.end)
        ahead.skip_until("=", "with", "=>")
        return ahead.sees("=>")

    def _conditions(self) -> Record:
        """Of `given [A] => (a: Ord[A]) => Show[A] => T`, all before `T`."""
        parameters: list[Record] = []
        lists: list[tuple[str, list[Record]]] = []
        while self._has_condition():
            if self.sees("["):
                parameters += self.type_parameters()
            elif self.accept("("):
                lists.append(("using", self.listed(")", self.parameter)))
            else:
                condition = {"kind": "val", "name": "", "at": self.token.at, "flags": ["plain"]}
                lists.append(("using", [condition | {"type": self.infix_type()}]))
            self.expect("=>")
        found = with_evidence(parameters, [one for one in lists if one[1]])
        return {"parameters": parameters, "lists": found, "is_conditional": True}

    def imports(self) -> list[Record]:
        """`selectors` pairs each name with what it is called. A wildcard has no name."""
        kind, found = self.take().text, []
        while True:
            at, path = self.token.at, self.path()
            if self.accept("."):
                selectors = self.listed("}", self._selector) if self.accept("{") else []
                selectors = selectors or [self._selector()]
            else:
                name = path[-2]
                path = path[1] if path[0] == "dot" else ("package", "")
                selectors = [(name, self.take().text if self.accept("as") else name)]
            found.append({"kind": kind, "name": "", "at": at, "path": path, "selectors": selectors})
            if not self.accept(","):
                return found

    def _selector(self) -> tuple[str, str]:
        if self.accept("given"):
            self.skip_until(",", "}")
            return ALL_GIVENS
        if self.accept("*", "_"):
            return ALL_NAMES
        name = self.take().text
        return name, self.take().text if self.accept("as", "=>") else name


def _in_a_name(tree: Tree, is_argument: bool = False) -> str:
    """What a type adds to the name that the compiler gives an anonymous given."""
    match tree:
        case ("name" | "term", name, _) | ("select" | "project" | "dot", _, name, _):
            return str(name)
        case ("single", path):
            return f"{_in_a_name(path)}_type"
        case ("lambda", _, inner) | ("refined", inner, _) | ("wild", _, inner, *_) if inner:
            return _in_a_name(inner, is_argument)
        case ("tuple", parts):
            return "_".join([_in_a_name(one, is_argument) for one in parts])
        case ("function", parts, result, _):
            sides = _in_a_name(("tuple", parts)), _in_a_name(result)
            return "Function" if is_argument else "_to_".join(sides)
        case ("and" | "or" as form, *parts):
            operator = ("name", "&" if form == "and" else "|", -1)
            return _in_a_name(("apply", operator, parts), is_argument)
        case ("apply", head, arguments):
            inner = [] if is_argument else [_in_a_name(one, True) for one in arguments]
            return "_".join([_in_a_name(head), *inner])
    return ""


def names_in(tree: object) -> Iterator[tuple[str, str]]:
    """The form and the word of each simple name in an unresolved type, or in records."""
    if isinstance(tree, tuple) and tree[:1] in (("name",), ("term",)):
        yield tree[0], tree[1]
    elif isinstance(tree, tuple | list | dict):
        for part in tree.values() if isinstance(tree, dict) else tree:
            yield from names_in(part)


def _enum_case(record: Record, enum: Record) -> Record:
    own: Tree = ("name", enum["name"], -1)
    inherited = enum["parameters"]
    if not record["lists"] and not record["parameters"]:
        extremes = [
            one.get("upper") or standard("scala.Any")
            if one["variance"] == "contra"
            else one.get("lower") or standard("scala.Nothing")
            for one in inherited
        ]
        parents = record["parents"] or [("apply", own, extremes) if extremes else own]
        declared, *others = parents
        for other in others:
            declared = ("and", declared, other)
        return {key: record[key] for key in ("name", "at")} | {
            "kind": "val",
            "flags": ["case", "enum"],
            "type": declared,
        }
    used = set(names_in([record["lists"], record["parents"]]))
    if not record["parameters"] and (
        not record["parents"] or any(("name", one["name"]) in used for one in inherited)
    ):
        record["parameters"] = inherited
    arguments = [("name", one["name"], -1) for one in inherited]
    record["parents"] = record["parents"] or [("apply", own, arguments) if arguments else own]
    return record | {"flags": [*record["flags"], "case", "final", "enum"]}


def with_companions(records: list[Record]) -> list[Record]:
    """A case class has a companion, and the cases of an enum are members of the enum's."""
    objects = {one["name"]: one for one in records if one["kind"] == "object"}
    added = []
    for one in records:
        if one["kind"] == "class" and {"case", "enum"} & set(one["flags"]):
            if (companion := objects.get(one["name"])) is None:
                companion = {key: one[key] for key in ("name", "at", "line")}
                companion |= {"kind": "object", "flags": ["synthetic"]}
                added.append(companion)
            cases = with_companions(one.pop("cases", []))
            companion["members"] = [*cases, *companion.get("members", [])]
    return records + added
