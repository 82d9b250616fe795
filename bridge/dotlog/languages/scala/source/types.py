"""Parses the types of Scala 2 and 3, and the signatures that a refinement may hold."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, TypeVar

from dotlog.languages.scala import trees
from dotlog.languages.scala.source.constants.literals import literal
from dotlog.languages.scala.source.cursor import Cursor
from dotlog.languages.scala.trees import Apply, Compound, Function, Gap, Name, Record, Tree

_Item = TypeVar("_Item")
_PRECEDENCE = ["|", "^", "&", "=!", "<>", ":", "+-", "*/%"]
_ARROWS = ("=>", "?=>", "->", "?->")
_SOFT_MODIFIERS = ("inline", "opaque", "open", "transparent", "infix", "erased", "tracked", "into")
_MODIFIERS = ("abstract", "final", "sealed", "implicit", "lazy", "override", "private", "protected")
_PLACEHOLDERS = {"*": None, "+*": "co", "-*": "contra", "+_": "co", "-_": "contra"}
_AFTER_A_NAME = (":", ",", "]", ")", "[", ".")
_CAPTURE_SET = Gap("a capture set")


def precedence(name: str) -> int:
    if name[0].isalpha() or name[0] in "_$":
        return 0
    return 1 + next((n for n, signs in enumerate(_PRECEDENCE) if name[0] in signs), 8)


def balanced(form: Literal["and", "or"], parts: Sequence[Tree]) -> Tree:
    """A long union or intersection as a shallow tree. A short one leans left, as written."""
    if len(parts) == 1:
        return parts[0]
    middle = len(parts) - 1 if len(parts) <= 8 else len(parts) // 2
    return Compound(form, (balanced(form, parts[:middle]), balanced(form, parts[middle:])))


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
            if not (is_lambda := bool(self.accept("=>>"))):
                self.expect("=>")
            return trees.Generic(parameters, self.type(), is_lambda)
        if self.sees("(") and self.peek().kind == "name" and self.peek(2).reads(":"):
            self.expect("(")
            parameters = self.listed(")", self.parameter)
            if self.sees(*_ARROWS):
                return self._function([], parameters)
            return self._after_infix(self.infix_type(_named_tuple(parameters)))
        if self.accept("("):
            parts = self.listed(")", self.parameter_type)
            if self.sees(*_ARROWS):
                return self._function(parts)
            return self._after_infix(self.infix_type(self._grouped(parts)))
        return self._after_infix(self.infix_type())

    def _after_infix(self, tree: Tree) -> Tree:
        if self.sees(*_ARROWS):
            return self._function([tree])
        if self.accept("match"):
            return trees.Match(tree, None, self._cases())
        if self.accept("forSome"):
            self.skip_brackets()
            return Gap("an existential type")
        return tree

    def _function(self, inputs: list[Tree], named: Sequence[Record] = ()) -> Tree:
        if (arrow := self.take().text).endswith("->"):
            if self.sees("{"):
                self.skip_brackets()
            self.type()
            return _CAPTURE_SET
        if named:
            passing = "using" if arrow == "?=>" else "plain"
            return trees.Method(trees.ParameterList(passing, named), self.type())
        return _projected(Function(inputs, self.type(), arrow == "?=>"))

    def _cases(self) -> list[trees.Case]:
        braces, cases = self.accept("{"), []
        column = self.column()
        while self.sees("case") and (braces or self.column() >= column):
            if self.peek().reads("class", "object"):
                break
            self.take()
            pattern = self.infix_type()
            self.expect("=>")
            cases.append(trees.Case(pattern, self.type()))
            self.accept(";")
        if braces:
            self.expect("}")
        return cases

    def parameter_type(self) -> Tree:
        if self.accept("=>"):
            return Compound("byname", [self.type()])
        tree = self.type()
        return Compound("repeated", [tree]) if self.accept("*") else tree

    def infix_type(self, first: Tree | None = None) -> Tree:
        operands, operators = [self.refined_type(first)], []
        while self._sees_operator():
            operators.append(self.take())
            operands.append(self.refined_type())

        def grouped(low: int, high: int) -> Tree:
            if low == high:
                return operands[low]
            weakest = min([precedence(operator.text) for operator in operators[low:high]])
            cuts = [n for n in range(low, high) if precedence(operators[n].text) == weakest]
            signs = {operators[n].text for n in cuts}
            if signs in ({"|"}, {"&"}) and not any(operators[n].is_quoted for n in cuts):
                spans = zip([low, *[n + 1 for n in cuts]], [*cuts, high], strict=True)
                return balanced("or" if "|" in signs else "and", [grouped(*span) for span in spans])
            cut = cuts[0] if operators[cuts[0]].text.endswith(":") else cuts[-1]
            name = Name(operators[cut].text, at=operators[cut].at)
            return _projected(Apply(name, [grouped(low, cut), grouped(cut + 1, high)]))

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
            first = trees.Standard("java.lang.Object")
        parts = [self.annotated_type(first)]
        while self.sees("with") and self.peek().text != "{" and not self._with_opens_a_body():
            self.take()
            parts.append(self.annotated_type())
        tree = balanced("and", parts)
        while self.sees_inline("{"):
            tree = trees.Refined(tree, self._refinement())
        if self.sees_inline("^") and not self._sees_operator() or self._sees_capture_set():
            self.take()
            if self.sees_inline("{"):
                self.skip_brackets()
            return _CAPTURE_SET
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
        return tree.name if isinstance(tree, Name) else ""

    def simple_type(self, first: Tree | None = None) -> Tree:
        tree = first or self._atom()
        while True:
            if self.sees_inline("["):
                self.take()
                tree = _projected(Apply(tree, self.listed("]", self.type)))
            elif self.accept("#"):
                name = self.name()
                tree = Name(name.text, True, tree, name.at)
            else:
                return tree

    def _grouped(self, parts: list[Tree]) -> Tree:
        if not parts:
            raise self.unexpected("`=>`")
        return parts[0] if len(parts) == 1 else _projected(Compound("tuple", parts))

    def _atom(self) -> Tree:
        token = self.token
        if self.accept("("):
            if self.token.kind == "name" and self.peek().reads(":"):
                return _named_tuple(self.listed(")", self.parameter))
            return self._grouped(self.listed(")", self.type))
        if self.sees("?", "_"):
            self.take()
            return trees.Wild(*self._bounds(), token.text)
        if self.sees("+", "-") and self.peek().text == "_":
            return trees.Placeholder(_PLACEHOLDERS[self.take().text + self.take().text])
        if self.sees(*_PLACEHOLDERS):
            return trees.Placeholder(_PLACEHOLDERS[self.take().text])
        if self.sees("-") and self.peek().kind == "number":
            return literal(self.take().text + self.take().text)
        if token.kind in ("number", "string") or self.sees("true", "false"):
            return literal(self.take().text)
        if token.kind != "name" and not self.sees("this", "super"):
            raise self.unexpected("a type")
        path = self.path()
        if self.accept("."):
            self.expect("type")
            return trees.Single(path)
        return path._replace(is_type=True) if isinstance(path, Name) else trees.Single(path)

    def path(self) -> Tree:
        token = self.take()
        tree: Tree = Name(token.text, False, None, token.at)
        if token.kind == "keyword":
            tree = trees.This(None, token.at) if token.text == "this" else Gap("`super`")
        while self.sees(".") and not self.peek().reads("type", "{", "_", "*", "given"):
            self.take()
            if self.accept("this"):
                tree = trees.This(token.text, token.at)
            else:
                token = self.take() if self.sees("super", "package") else self.name()
                tree = Name(token.text, False, tree, token.at)
        return tree

    def _bounds(self) -> tuple[Tree | None, Tree | None]:
        lower = self.type() if self.accept(">:") else None
        return lower, self.type() if self.accept("<:") else None

    def type_definition(self, record: Record) -> Record:
        """What follows the name of a type."""
        record.parameters = self.type_parameters()
        record.lower, record.upper = self._bounds()
        record.type = self.type() if self.accept("=") else None
        return record

    def type_parameters(self) -> list[Record]:
        found = self.listed("]", self._type_parameter) if self.accept("[") else []
        for number, placeholder in enumerate(found, 1):
            placeholder.name = f"_{number}" if placeholder.name in ("_", "?") else placeholder.name
        return found

    def _type_parameter(self) -> Record:
        self.modifiers()
        variance = {"+": "co", "-": "contra"}[self.take().text] if self.sees("+", "-") else None
        name = self.take() if self.sees("_") else self.name()
        record = self.type_definition(Record("parameter", name.text, at=name.at, variance=variance))
        while self.sees(":", "<%"):
            is_view = self.take().text == "<%"
            read = self._context_bound
            for bound, alias in self.listed("}", read) if self.accept("{") else [read()]:
                evidence = (
                    Gap("a view bound") if is_view else Apply(bound, [Name(name.text, at=name.at)])
                )
                record.contexts = (
                    *record.contexts,
                    Record("val", alias, ("plain",), evidence, at=name.at),
                )
        return record

    def _context_bound(self) -> tuple[Tree, str]:
        return self.type(), self.name().text if self.accept("as") else ""

    def modifiers(self) -> tuple[str, ...]:
        flags = []
        while True:
            if self.sees("@"):
                flags.append(f"@{self.annotation()}")
            elif self.sees(*_MODIFIERS):
                flags.append(self.take().text)
                if flags[-1] in ("private", "protected") and self.accept("["):
                    if not (qualifier := self.take()).reads("this"):
                        kept = ["protected"] if flags[-1] == "protected" else []
                        flags[-1:] = [*kept, *trees.qualified_by(qualifier.text)]
                    self.expect("]")
            elif self.sees(*_SOFT_MODIFIERS) and self.peek().text not in _AFTER_A_NAME:
                flags.append(self.take().text)
            else:
                return tuple(flags)

    def parameter(self) -> Record:
        at, flags = self.token.at, self.modifiers()
        keyword = self.take().text if self.sees("val", "var") else None
        name = self.take().text if self.peek().text == ":" else ""
        self.accept(":")
        record = Record(keyword or "val", name, flags, self.parameter_type(), at=at)
        if self.accept("="):
            record.flags += ("default",)
            self.skip_until(",", ")")
        record.flags += () if keyword else ("plain",)
        return record

    def parameter_lists(self) -> list[trees.ParameterList]:
        lists = []
        while self.accept("("):
            is_using = self.sees("using") and self.peek().text != ":"
            passing = self.take().text if is_using or self.sees("implicit") else "plain"
            lists.append(trees.ParameterList(passing, self.listed(")", self.parameter)))
        return lists

    def signature(self, record: Record) -> Record:
        record.parameters = self.type_parameters()
        access = self.modifiers() if self.sees_inline("@", "private", "protected") else ()
        record.lists = with_evidence(record.parameters, self.parameter_lists())
        record.flags += trees.of_constructor(access)
        return record

    def member(self, flags: tuple[str, ...]) -> list[Record]:
        """A `type`, `def`, `val` or `var`, up to the `=` of a value."""
        if not self.sees("type", "def", "val", "var"):
            raise self.unexpected("a declaration")
        keyword = self.take()
        names = [self.take() if self.sees("this", "_") else self.name()]
        while keyword.text in ("val", "var") and self.accept(","):
            names.append(self.name())
        record = Record(keyword.text, "", flags, at=keyword.at)
        if keyword.text == "type":
            self.type_definition(record)
        else:
            record = self.signature(record) if keyword.text == "def" else record
            record.type = self.type() if self.accept(":") else None
        return [replace(record, name=name.text) for name in names]


def with_evidence(
    parameters: Sequence[Record], lists: list[trees.ParameterList]
) -> list[trees.ParameterList]:
    """Context bounds become a last list, and parameters without names get some."""
    if evidence := [bound for parameter in parameters for bound in parameter.contexts]:
        is_merged = lists and lists[-1].passing != "plain"
        passing, written = lists.pop() if is_merged else ("using", ())
        lists.append(trees.ParameterList(passing, [*evidence, *written]))
    for number, value in enumerate([value for _, values in lists for value in values]):
        value.name = value.name or f"x${value.at}${number}"
    return lists


def _named_tuple(fields: list[Record]) -> Tree:
    head = Name("NamedTuple", True, Name("NamedTuple", False, trees.Package("scala")))
    names = Compound("tuple", [literal(f'"{field.name}"') for field in fields])
    return Apply(head, [names, Compound("tuple", [field.type for field in fields if field.type])])


def _with_arguments(tree: Tree, changed: Callable[[Tree], Tree]) -> Tree:
    match tree:
        case Apply(head, arguments):
            return Apply(head, list(map(changed, arguments)))
        case Compound("tuple", parts):
            return Compound("tuple", list(map(changed, parts)))
        case Function(inputs, result, is_contextual):
            return Function(list(map(changed, inputs)), changed(result), is_contextual)
    return tree


def underscores_as_lambda(tree: Tree) -> Tree:
    blank = trees.Wild(sign="_")
    marked = _with_arguments(
        tree, lambda argument: trees.Placeholder(None) if argument == blank else argument
    )
    return found if isinstance(found := _projected(marked), trees.Generic) else tree


def _projected(tree: Tree) -> Tree:
    """Kind-projector's `Either[E, *]` and `Lambda[A => T]` are type lambdas."""
    match tree:
        case Apply(Name("Lambda" | "λ", _, None), [Function(inputs, body)]):
            names = [
                written.name
                for written in inputs
                if isinstance(written, Name) and not written.holder
            ]
            if len(names) == len(inputs):
                return trees.Generic([Record("parameter", name) for name in names], body)
    parameters: list[Record] = []

    def named(part: Tree) -> Tree:
        constructor, inner = (part.head, part.arguments) if isinstance(part, Apply) else (part, ())
        if not isinstance(constructor, trees.Placeholder):
            return part
        parameters.append(
            new := Record("parameter", f"X${len(parameters)}", variance=constructor.variance)
        )
        new.parameters = [Record("parameter", f"_{n}") for n in range(len(inner))]
        return Name(new.name)

    tree = _with_arguments(tree, named)
    return trees.Generic(parameters, tree) if parameters else tree
