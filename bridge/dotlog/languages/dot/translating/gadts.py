"""λ2,Gμ in cDOT. Boruch-Gruszecki, Waśko, Xu and Parreaux 2022, appendix A.

A data type is a class of `env` with a member for each index and a visitor, `pmatch`. Each
constructor is a subclass that fixes the indices, and a branch learns them from its parameter.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple

from lark import Token

from dotlog.core.input.text import Text
from dotlog.languages.dot.notation import items
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.parser import parse_term
from dotlog.languages.dot.translating.encoding import Encoding, Meanings

_LIBRARY = """new {lib =>
  Unit = {U}; unit = new[lib.Unit] {U = Top};
  Tuple = {s => T1; T2; fst: s.T1; snd: s.T2};
  tuple: all(tl: {T1; T2}) tl.T1 -> tl.T2 -> lib.Tuple & {T1 = tl.T1} & {T2 = tl.T2} =
    fun(tl: {T1; T2}) fun(x1: tl.T1) fun(x2: tl.T2)
      let made = new[lib.Tuple] {T1 = tl.T1; T2 = tl.T2; fst = x1; snd = x2} in made}"""
_LIB, _ENV = s.Var("lib"), s.Var("env")
_UNIT = s.Get(_LIB, "unit")


class _Constructor(NamedTuple):
    name: Token
    owner: str
    parameters: list[Token]
    argument: Any
    indices: list[Any]

    @property
    def subclass(self) -> s.Type:
        return s.Select(_ENV, f"{self.owner}_{self.name}")


def _meet(types: Sequence[s.Type]) -> s.Type:
    return reduce(s.And, types) if types else s.Top()


def _equal(stem: str, types: Sequence[s.Type]) -> list[s.Type]:
    return [s.Member(f"{stem}{n}", argument, argument) for n, argument in enumerate(types, 1)]


def _abstract(stem: str, count: int) -> list[s.Type]:
    return [s.Member(f"{stem}{n}", s.Bot(), s.Top()) for n in range(1, count + 1)]


def _defined(stem: str, types: Sequence[s.Type]) -> list[s.TypeDef | s.FieldDef]:
    return [s.TypeDef(f"{stem}{n}", argument) for n, argument in enumerate(types, 1)]


def _type_object(stem: str, types: Sequence[s.Type]) -> s.Term:
    return s.New(None, None, None, tuple(_defined(stem, types))) if types else _UNIT


def _applied(function: s.Term, arguments: Sequence[s.Term]) -> s.Term:
    return reduce(s.App, arguments, function)


def _listed(node: Any) -> list[Any]:
    return node.children if node else []


class GadtEncoding(Encoding):
    calculus, source, label = "cdot", "the GADT notation", "T"

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.taken |= {"lib", "env"}
        self.arities: dict[str, int] = {}
        self.constructors: dict[str, _Constructor] = {}

    def type_argument(self, argument: s.Type) -> s.Term:
        return s.New(None, None, None, (s.TypeDef(self.label, argument),))

    def type(self, node: Any, meanings: Meanings) -> s.Type:
        match node.data, node.children:
            case "named", [name, given] if name in self.arities and name not in meanings:
                if len(_listed(given)) != self.arities[name]:
                    raise self.error(f"`{name}` takes {self.arities[name]} type arguments", name)
                indices = [self.type(index, meanings) for index in _listed(given)]
                return _meet([s.Select(_ENV, str(name)), *_equal("A", indices)])
            case "product", halves:
                parts = [self.type(half, meanings) for half in halves]
                return _meet([s.Select(_LIB, "Tuple"), *_equal("T", parts)])
        return super().type(node, meanings)

    def term(self, node: Any, meanings: Meanings) -> s.Term:
        match node.data, node.children:
            case "unit", _:
                return _UNIT
            case "pair", [left, first, right, second]:
                types = _type_object("T", [self.type(first, meanings), self.type(second, meanings)])
                parts = [types, self.term(left, meanings), self.term(right, meanings)]
                return _applied(s.Get(_LIB, "tuple"), parts)
            case "apply", [head, pair] if self._free(head, meanings) in ("fst", "snd"):
                return s.Get(self.term(pair, meanings), str(head.children[0]))
            case "instantiate", [head, given] if self._free(head, meanings) in self.constructors:
                return self._construction(head.children[0], given.children, meanings)
            case "variable", [name] if self._free(node, meanings) in self.constructors:
                return self._construction(name, [], meanings)
            case "fix", [name, declared, body]:
                self_name = self.fresh("self")
                again = s.App(s.Get(s.Var(self_name), "fix"), _UNIT)
                unit = s.Select(_LIB, "Unit")
                delayed = s.Fun(
                    self.fresh("u"), unit, self.term(body, meanings | {str(name): again})
                )
                field = s.FieldDef("fix", s.All(None, unit, self.type(declared, meanings)), delayed)
                return s.Let(self_name, None, s.New(self_name, None, None, (field,)), again)
            case "match", [subject, result, *branches]:
                return self._match(
                    node,
                    self.term(subject, meanings),
                    self.type(result, meanings),
                    branches,
                    meanings,
                )
        return super().term(node, meanings)

    def _free(self, node: Any, meanings: Meanings) -> str | None:
        return (
            str(node.children[0])
            if node.data == "variable" and node.children[0] not in meanings
            else None
        )

    def _constructor(self, name: Token, given: Sequence[Any]) -> _Constructor:
        if name not in self.constructors:
            raise self.error(f"`{name}` is no constructor", name)
        if len(given) != len((found := self.constructors[name]).parameters):
            raise self.error(f"`{name}` takes {len(found.parameters)} type arguments", name)
        return found

    def _construction(self, name: Token, given: Sequence[Any], meanings: Meanings) -> s.Term:
        self._constructor(name, given)
        return s.App(
            s.Get(_ENV, str(name)),
            _type_object("B", [self.type(argument, meanings) for argument in given]),
        )

    def _match(
        self, node: Any, subject: s.Term, result: s.Type, branches: list[Any], meanings: Meanings
    ) -> s.Term:
        matched = self.fresh("v")
        cases: dict[str, s.Term] = {}
        for name, names, variable, body in [branch.children for branch in branches]:
            constructor, given = self._constructor(name, _listed(names)), self.fresh("arg")
            chosen, inner = self.term_variable(
                variable, meanings | _members_of(given, _listed(names))
            )
            branch = s.Let(
                chosen, None, s.Get(s.Var(given), "data"), s.Ascribe(self.term(body, inner), result)
            )
            cases[str(name)] = s.Fun(
                given, s.And(constructor.subclass, s.Singleton(s.Var(matched))), branch
            )
        wanted = [str(sibling.name) for sibling in self._siblings(constructor.owner)]
        if sorted(wanted) != sorted(str(branch.children[0]) for branch in branches):
            raise self.error(f"a match needs one branch for each of {', '.join(wanted)}", node)
        arguments = [
            s.New(None, None, None, (s.TypeDef("R", result),)),
            *[cases[name] for name in wanted],
        ]
        return s.Let(matched, None, subject, _applied(s.Get(s.Var(matched), "pmatch"), arguments))

    def _siblings(self, owner: str) -> list[_Constructor]:
        return [
            constructor for constructor in self.constructors.values() if constructor.owner == owner
        ]

    def _declare(self, owner: str, node: Any) -> None:
        name, names, declared = node.children
        result = declared.children[-1]
        if declared.data != "arrow" or result.data != "named" or result.children[0] != owner:
            raise self.error(f"a constructor's type reads `Argument -> {owner}[...]`", name)
        if name in self.constructors:
            raise self.error(f"the constructor `{name}` is declared twice", name)
        indices = _listed(result.children[1])
        if len(indices) != self.arities[owner]:
            raise self.error(f"`{owner}` takes {self.arities[owner]} type arguments", result)
        self.constructors[str(name)] = _Constructor(
            name, owner, _listed(names), declared.children[0], indices
        )

    def _visitor(self, owner: str) -> list[tuple[str, s.Type]]:
        """The parameters of `pmatch`, inside an object called `s`."""
        result, itself = s.Select(s.Var("r"), "R"), s.Singleton(s.Var("s"))
        cases = [
            (f"on_{sibling.name}", s.All(None, s.And(sibling.subclass, itself), result))
            for sibling in self._siblings(owner)
        ]
        return [("r", s.Member("R", s.Bot(), s.Top())), *cases]

    def _visitor_type(self, owner: str) -> s.Type:
        made: s.Type = s.Select(s.Var("r"), "R")
        for name, declared in reversed(self._visitor(owner)):
            made = s.All(name if name == "r" else None, declared, made)
        return made

    def _class_members(
        self, constructor: _Constructor, meanings: Meanings
    ) -> Iterator[s.TypeDef | s.FieldDef]:
        def signature(holder: str) -> tuple[s.Type, list[s.Type]]:
            inner = meanings | _members_of(holder, constructor.parameters)
            return self.type(constructor.argument, inner), [
                self.type(index, inner) for index in constructor.indices
            ]

        base, count = s.Select(_ENV, constructor.owner), len(constructor.parameters)
        data, indices = signature("s")
        members = [base, *_abstract("B", count), *_equal("A", indices), s.Field("data", data)]
        yield s.TypeDef(f"{constructor.owner}_{constructor.name}", s.Mu("s", _meet(members)))
        data, indices = signature("ts")
        visit: s.Term = s.App(s.Var(f"on_{constructor.name}"), s.Var("s"))
        for name, declared in reversed(self._visitor(constructor.owner)):
            visit = s.Fun(name, declared, visit)
        definitions = _defined(
            "B", list(_members_of("ts", constructor.parameters).values())
        ) + _defined("A", indices)
        definitions += [
            s.FieldDef("data", None, s.Var("v")),
            s.FieldDef("pmatch", self._visitor_type(constructor.owner), visit),
        ]
        made = s.Let(
            "s", None, s.New("s", None, constructor.subclass, tuple(definitions)), s.Var("s")
        )
        types = _meet(_abstract("B", count))
        annotation = s.All("ts", types, s.All(None, data, _meet([base, *_equal("A", indices)])))
        yield s.FieldDef(
            str(constructor.name), annotation, s.Fun("ts", types, s.Fun("v", data, made))
        )

    def items(self, nodes: Sequence[Any], meanings: Meanings) -> Iterator[items.Item]:
        meanings = meanings | {"Unit": s.Select(_LIB, "Unit")}
        declared = [node.children for node in nodes if node.data == "data"]
        for name, names, *_ in declared:
            if name in self.arities or name in meanings:
                raise self.error(f"the type `{name}` is declared twice", name)
            self.arities[str(name)] = len(_listed(names))
        for name, _, *constructors in declared:
            for constructor in filter(None, constructors):
                self._declare(str(name), constructor)
        members: list[s.TypeDef | s.FieldDef] = []
        for owner, arity in self.arities.items():
            visitor = s.Field("pmatch", self._visitor_type(owner))
            members.append(s.TypeDef(owner, s.Mu("s", _meet([*_abstract("A", arity), visitor]))))
            members += [
                member
                for sibling in self._siblings(owner)
                for member in self._class_members(sibling, meanings)
            ]
        yield items.DefItem("lib", parse_term(Text(_LIBRARY)), None, -1)
        if members:
            yield items.DefItem("env", s.New("env", None, None, tuple(members)), None, -1)
        yield from super().items([node for node in nodes if node.data != "data"], meanings)


def _members_of(holder: str, names: Sequence[Token]) -> Meanings:
    return {str(name): s.Select(s.Var(holder), f"B{n}") for n, name in enumerate(names, 1)}
