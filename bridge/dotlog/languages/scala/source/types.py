"""Parses the types of Scala 2 and 3, and the signatures that a refinement may hold."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from dotlog.languages.scala.declarations import Record, Tree, standard
from dotlog.languages.scala.source.cursor import Cursor
from dotlog.languages.scala.source.literals import literal

_Item = TypeVar("_Item")
_PRECEDENCE = ["|", "^", "&", "=!", "<>", ":", "+-", "*/%"]
_ARROWS = ("=>", "?=>", "->", "?->")
_SOFT_MODIFIERS = ("inline", "opaque", "open", "transparent", "infix", "erased", "tracked", "into")
_MODIFIERS = ("abstract", "final", "sealed", "implicit", "lazy", "override", "private", "protected")
_PLACEHOLDERS = {"*": "free", "+*": "co", "-*": "contra", "+_": "co", "-_": "contra"}
CAPTURE_SET: Tree = ("gap", "a capture set")


def _precedence(name: str) -> int:
    if name[0].isalpha() or name[0] in "_$":
        return 0
    return 1 + next((n for n, signs in enumerate(_PRECEDENCE) if name[0] in signs), 8)


def balanced(form: str, parts: list[Tree]) -> Tree:
    """A long union or intersection as a shallow tree. A short one leans left, as written."""
    if len(parts) == 1:
        return parts[0]
    middle = len(parts) - 1 if len(parts) <= 8 else len(parts) // 2
    return (form, balanced(form, parts[:middle]), balanced(form, parts[middle:]))


class TypeParser(Cursor):
    def listed(self, closing: str, item: Callable[[], _Item]) -> list[_Item]:
        found = []
        while not self.accept(closing):
            found.append(item())
            if not self.sees(closing):
                self.expect(",")
        return found

    def type(self) -> Tree:
        self.deeper()
        tree = self._type()
        self.depth -= 1
        return tree

    def _type(self) -> Tree:
        if self.sees("["):
            parameters = self.type_parameters()
            if self.accept("=>>"):
                return ("lambda", parameters, self.type())
            self.expect("=>")
            return ("poly", parameters, self.type())
        if self.sees("(") and self.peek().kind == "name" and self.peek(2).reads(":"):
            self.expect("(")
            parameters = self.listed(")", self.parameter)
            if self.sees(*_ARROWS):
                return self._function("dependent", parameters)
            return self._after_infix(self.infix_type(_named_tuple(parameters)))
        if self.accept("("):
            parts = self.listed(")", self.parameter_type)
            if self.sees(*_ARROWS):
                return self._function("function", parts)
            return self._after_infix(self.infix_type(self._grouped(parts)))
        return self._after_infix(self.infix_type())

    def _after_infix(self, tree: Tree) -> Tree:
        if self.sees(*_ARROWS):
            return self._function("function", [tree])
        if self.accept("match"):
            return ("match", tree, None, self._cases())
        if self.accept("forSome"):
            self.skip_brackets()
            return ("gap", "an existential type")
        return tree

    def _function(self, form: str, parameters: list[Tree] | list[Record]) -> Tree:
        if (arrow := self.take().text).endswith("->"):
            if self.sees("{"):
                self.skip_brackets()
            self.type()
            return CAPTURE_SET
        return _projected((form, parameters, self.type(), arrow == "?=>"))

    def _cases(self) -> list[tuple[Tree, Tree]]:
        braces, cases = self.accept("{"), []
        column = self.column()
        while self.sees("case") and (braces or self.column() >= column):
            if self.peek().reads("class", "object"):
                break
            self.take()
            pattern = self.infix_type()
            self.expect("=>")
            cases.append((pattern, self.type()))
            self.accept(";")
        if braces:
            self.expect("}")
        return cases

    def parameter_type(self) -> Tree:
        if self.accept("=>"):
            return ("byname", self.type())
        tree = self.type()
        return ("repeated", tree) if self.accept("*") else tree

    def infix_type(self, first: Tree | None = None) -> Tree:
        operands, operators = [self.refined_type(first)], []
        while self._sees_operator():
            operators.append(self.take())
            operands.append(self.refined_type())

        def grouped(low: int, high: int) -> Tree:
            if low == high:
                return operands[low]
            weakest = min([_precedence(one.text) for one in operators[low:high]])
            cuts = [n for n in range(low, high) if _precedence(operators[n].text) == weakest]
            signs = {operators[n].text for n in cuts}
            if signs in ({"|"}, {"&"}):
                spans = zip([low, *[n + 1 for n in cuts]], [*cuts, high], strict=True)
                return balanced("or" if "|" in signs else "and", [grouped(*one) for one in spans])
            cut = cuts[0] if operators[cuts[0]].text.endswith(":") else cuts[-1]
            name = ("name", operators[cut].text, operators[cut].at)
            return _projected(("apply", name, [grouped(low, cut), grouped(cut + 1, high)]))

        return grouped(0, len(operators))

    def _sees_operator(self) -> bool:
        token = self.token
        if token.kind != "name" or self.sees("derives", "as", *_ARROWS):
            return False
        if token.starts_line and not token.is_sign:
            return False
        following = self.peek()
        return following.kind in ("name", "number", "string") or following.text in (
            *("(", "{", "_", "this", "true", "false"),
        )

    def refined_type(self, first: Tree | None = None) -> Tree:
        if first is None and self.sees("{"):
            first = standard("java.lang.Object")
        parts = [self.annotated_type(first)]
        while self.sees("with") and self.peek().text != "{" and not self._with_opens_a_body():
            self.take()
            parts.append(self.annotated_type())
        tree = balanced("and", parts)
        while self.sees_inline("{"):
            tree = ("refined", tree, self._refinement())
        if self.sees_inline("^") and not self._sees_operator() or self._sees_capture_set():
            self.take()
            if self.sees_inline("{"):
                self.skip_brackets()
            return CAPTURE_SET
        return tree

    def _sees_capture_set(self) -> bool:
        return self.sees_inline("^") and self.peek().text == "{"

    def _with_opens_a_body(self) -> bool:
        following = self.peek()
        return following.kind == "end" or (following.kind == "keyword" and following.text != "this")

    def _refinement(self) -> list[Record]:
        self.expect("{")
        members = []
        while not self.accept("}"):
            if not self.accept(";"):
                members += self.member(self.modifiers())
        return members

    def annotated_type(self, first: Tree | None = None) -> Tree:
        tree = self.simple_type(first)
        while self.sees_inline("@"):
            self.annotation()
        return tree

    def annotation(self) -> str:
        self.expect("@")
        tree = self.simple_type()
        while self.sees("(") and self.token.at == self.done:
            self.skip_brackets()
        return str(tree[-2]) if tree[0] in ("name", "select") else ""

    def simple_type(self, first: Tree | None = None) -> Tree:
        tree = first or self._atom()
        while True:
            if self.sees_inline("["):
                self.take()
                tree = _projected(("apply", tree, self.listed("]", self.type)))
            elif self.accept("#"):
                name = self.name()
                tree = ("project", tree, name.text, name.at)
            else:
                return tree

    def _grouped(self, parts: list[Tree]) -> Tree:
        if not parts:
            raise self.unexpected("`=>`")
        return parts[0] if len(parts) == 1 else _projected(("tuple", parts))

    def _atom(self) -> Tree:
        token = self.token
        if self.accept("("):
            if self.token.kind == "name" and self.peek().reads(":"):
                return _named_tuple(self.listed(")", self.parameter))
            return self._grouped(self.listed(")", self.type))
        if self.sees("?", "_"):
            self.take()
            bounds = self.bounds()
            return ("wild", bounds.get("lower"), bounds.get("upper"), token.text, token.at)
        if self.sees("+", "-") and self.peek().text == "_":
            return ("placeholder", _PLACEHOLDERS[self.take().text + self.take().text])
        if self.sees(*_PLACEHOLDERS):
            return ("placeholder", _PLACEHOLDERS[self.take().text])
        if self.sees("-") and self.peek().kind == "number":
            return literal(self.take().text + self.take().text)
        if token.kind in ("number", "string") or self.sees("true", "false"):
            return literal(self.take().text)
        if token.kind != "name" and not self.sees("this", "super"):
            raise self.unexpected("a type")
        path = self.path()
        if self.accept("."):
            self.expect("type")
            return ("single", path)
        if path[0] in ("this", "gap"):
            return ("single", path)
        return ("name", *path[1:]) if path[0] == "term" else ("select", *path[1:])

    def path(self) -> Tree:
        token = self.take()
        tree: Tree = ("term", token.text, token.at)
        if token.kind == "keyword":
            tree = ("this", None, token.at) if token.text == "this" else ("gap", "`super`")
        while self.sees(".") and not self.peek().reads("type", "{", "_", "*", "given"):
            self.take()
            if self.accept("this"):
                tree = ("this", token.text, token.at)
            else:
                token = self.take() if self.sees("super", "package") else self.name()
                tree = ("dot", tree, token.text, token.at)
        return tree

    def bounds(self) -> Record:
        found = {}
        for sign, side in ((">:", "lower"), ("<:", "upper")):
            if self.accept(sign):
                found[side] = self.type()
        return found

    def type_parameters(self) -> list[Record]:
        if not self.accept("["):
            return []
        found = self.listed("]", self._type_parameter)
        for number, one in enumerate(found, 1):
            one["name"] = f"_{number}" if one["name"] in ("_", "?") else one["name"]
        return found

    def _type_parameter(self) -> Record:
        self.modifiers()
        variance = {"+": "co", "-": "contra"}[self.take().text] if self.sees("+", "-") else None
        name = self.take() if self.sees("_") else self.name()
        record = {"kind": "parameter", "name": name.text, "at": name.at, "variance": variance}
        record |= {"parameters": self.type_parameters(), **self.bounds()}
        contexts = []
        while self.sees(":", "<%"):
            is_view = self.take().text == "<%"
            read = self._context_bound
            for bound, alias in self.listed("}", read) if self.accept("{") else [read()]:
                own = ("apply", bound, [("name", name.text, name.at)])
                contexts.append((("gap", "a view bound") if is_view else own, alias))
        return record | {"contexts": contexts}

    def _context_bound(self) -> tuple[Tree, str]:
        return self.type(), self.name().text if self.accept("as") else ""

    def modifiers(self) -> list[str]:
        flags = []
        while True:
            if self.sees("@"):
                flags.append(f"@{self.annotation()}")
            elif self.sees(*_MODIFIERS):
                flags.append(self.take().text)
                if flags[-1] in ("private", "protected") and self.accept("["):
                    flags[-1] = flags[-1] if self.take().reads("this") else "qualified"
                    self.expect("]")
            elif self.sees(*_SOFT_MODIFIERS) and self.peek().text not in (
                ":",
                ",",
                "]",
                ")",
                "[",
                ".",
            ):
                flags.append(self.take().text)
            else:
                return flags

    def parameter(self) -> Record:
        at, flags = self.token.at, self.modifiers()
        keyword = self.take().text if self.sees("val", "var") else None
        named = self.peek().text == ":"
        name = self.take().text if named else ""
        self.accept(":")
        record = {"kind": keyword or "val", "name": name, "at": at, "type": self.parameter_type()}
        if self.accept("="):
            flags.append("default")
            self.skip_until(",", ")")
        return record | {"flags": flags + ([] if keyword else ["plain"])}

    def parameter_lists(self) -> list[tuple[str, list[Record]]]:
        lists = []
        while self.accept("("):
            is_using = self.sees("using") and self.peek().text != ":"
            passing = self.take().text if is_using or self.sees("implicit") else "plain"
            lists.append((passing, self.listed(")", self.parameter)))
        return lists

    def signature(self) -> Record:
        parameters = self.type_parameters()
        access = self.modifiers() if self.sees_inline("@", "private", "protected") else []
        lists = with_evidence(parameters, self.parameter_lists())
        closed = {"closed": True} if {"private", "protected", "qualified"} & {*access} else {}
        return {"parameters": parameters, "lists": lists, **closed}

    def member(self, flags: list[str]) -> list[Record]:
        """A `type`, `def`, `val` or `var`, up to the `=` of a value."""
        if not self.sees("type", "def", "val", "var"):
            raise self.unexpected("a declaration")
        keyword = self.take()
        names = [self.take() if self.sees("this", "_") else self.name()]
        while keyword.text in ("val", "var") and self.accept(","):
            names.append(self.name())
        record: Record = {"kind": keyword.text, "at": keyword.at, "flags": flags}
        if keyword.text == "type":
            record |= {"parameters": self.type_parameters(), **self.bounds()}
            if self.accept("="):
                record["type"] = self.type()
        else:
            record |= self.signature() if keyword.text == "def" else {}
            if self.accept(":"):
                record["type"] = self.type()
        return [record | {"name": name.text} for name in names]


def with_evidence(
    parameters: list[Record], lists: list[tuple[str, list[Record]]]
) -> list[tuple[str, list[Record]]]:
    """Context bounds become a last list, and parameters without names get some."""
    evidence = [
        {"kind": "val", "name": name, "at": one["at"], "type": bound, "flags": ["plain"]}
        for one in parameters
        for bound, name in one["contexts"]
    ]
    if evidence and lists and lists[-1][0] != "plain":
        lists[-1] = (lists[-1][0], evidence + lists[-1][1])
    elif evidence:
        lists.append(("using", evidence))
    for number, one in enumerate([one for _, ones in lists for one in ones]):
        one["name"] = one["name"] or f"x${one['at']}${number}"
    return lists


def _named_tuple(fields: list[Record]) -> Tree:
    holder = ("dot", ("package", "scala"), "NamedTuple", -1)
    names = ("tuple", [literal(f'"{one["name"]}"') for one in fields])
    parts = ("tuple", [one["type"] for one in fields])
    return ("apply", ("select", holder, "NamedTuple", -1), [names, parts])


def underscores_as_lambda(tree: Tree) -> Tree:
    def marked(part: Tree) -> Tree:
        return ("placeholder", "free") if part[:4] == ("wild", None, None, "_") else part

    match tree:
        case ("apply", head, arguments):
            new: Tree = ("apply", head, [marked(one) for one in arguments])
        case ("tuple", parts):
            new = ("tuple", [marked(one) for one in parts])
        case ("function", parts, result, contextual):
            new = ("function", [marked(one) for one in parts], marked(result), contextual)
        case _:
            return tree
    return found if (found := _projected(new))[0] == "lambda" else tree


def _projected(tree: Tree) -> Tree:
    """Kind-projector's `Either[E, *]` and `Lambda[A => T]` are type lambdas."""
    match tree:
        case ("apply", ("name", "Lambda" | "λ", _), [("function", names, body, _)]) if all(
            one[0] == "name" for one in names
        ):
            return ("lambda", [{"kind": "parameter", "name": one[1]} for one in names], body)
    parameters: list[Record] = []

    def named(part: Tree) -> Tree:
        own = part[1] if part[0] == "apply" and part[1][0] == "placeholder" else part
        if own[0] != "placeholder":
            return part
        inner = part[2] if own is not part else []
        parameters.append(
            {
                "kind": "parameter",
                "name": f"X${len(parameters)}",
                "variance": None if own[1] == "free" else own[1],
                "parameters": [{"kind": "parameter", "name": f"_{n}"} for n in range(len(inner))],
            }
        )
        return ("name", parameters[-1]["name"], -1)

    match tree:
        case ("apply", head, arguments):
            tree = ("apply", head, [named(one) for one in arguments])
        case ("tuple", parts):
            tree = ("tuple", [named(one) for one in parts])
        case ("function", parts, result, contextual):
            tree = ("function", [named(one) for one in parts], named(result), contextual)
    return ("lambda", parameters, tree) if parameters else tree
