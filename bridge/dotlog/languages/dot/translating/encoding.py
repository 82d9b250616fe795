"""What the two encodings share. A type variable X becomes a term variable `x_X` with one member."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from lark import Token, Tree

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.languages.dot.environments.scope import unused_name
from dotlog.languages.dot.notation import items
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.lexer import ITEM_KEYWORDS, KEYWORDS
from dotlog.languages.dot.notation.printer import PLAIN
from dotlog.languages.dot.translating.reading import normalised

# What each name of the source stands for: a type, or a term.
Meanings: TypeAlias = dict[str, Any]


class Encoding:
    calculus: str
    source: str
    label: str

    def __init__(self, text: Text) -> None:
        self.text = normalised(text)
        self.taken = {*KEYWORDS, *ITEM_KEYWORDS, "val"}

    def error(self, message: str, place: Tree[Any] | Token) -> InputError:
        offset = (
            place.start_pos if isinstance(place, Token) else getattr(place.meta, "start_pos", 0)
        )
        return self.text.error(message, offset or 0)

    def fresh(self, wanted: str) -> str:
        """No name is bound twice in one item, so nothing is captured."""
        self.taken.add(name := unused_name(str(wanted), self.taken))
        return name

    def meaning(self, name: Token, meanings: Meanings) -> Any:
        if name not in meanings:
            raise self.error(f"`{name}` is not bound", name)
        return meanings[name]

    def type_variable(
        self, name: Token, bound: Any, meanings: Meanings
    ) -> tuple[s.Binding, Meanings]:
        upper = s.Top() if bound is None else self.type(bound, meanings)
        binding = s.Binding(self.fresh(f"x_{name}"), s.Member(self.label, s.Bot(), upper))
        return binding, meanings | {str(name): s.Select(s.Var(binding.name), self.label)}

    def term_variable(self, name: Token, meanings: Meanings) -> tuple[str, Meanings]:
        chosen = self.fresh(name)
        return chosen, meanings | {str(name): s.Var(chosen)}

    def type_argument(self, argument: s.Type) -> s.Term:
        raise NotImplementedError

    def type(self, node: Any, meanings: Meanings) -> s.Type:
        match node.data, node.children:
            case "named", [name, None]:
                found: s.Type = self.meaning(name, meanings)
                return found
            case "top", _:
                return s.Top()
            case "arrow", [parameter, result]:
                return s.All(None, self.type(parameter, meanings), self.type(result, meanings))
            case "universal", [name, bound, body]:
                binding, inner = self.type_variable(name, bound, meanings)
                return s.All(binding.name, binding.type, self.type(body, inner))
        raise self.error(f"{self.source} has no such type", node)

    def term(self, node: Any, meanings: Meanings) -> s.Term:
        match node.data, node.children:
            case "variable", [name]:
                found: s.Term = self.meaning(name, meanings)
                return found
            case "function", [name, declared, body]:
                chosen, inner = self.term_variable(name, meanings)
                return s.Fun(chosen, self.type(declared, meanings), self.term(body, inner))
            case "type_function", [name, bound, body]:
                binding, inner = self.type_variable(name, bound, meanings)
                return s.Fun(binding.name, binding.type, self.term(body, inner))
            case "apply", [function, argument]:
                return s.App(self.term(function, meanings), self.term(argument, meanings))
            case "instantiate", [function, arguments]:
                term = self.term(function, meanings)
                for argument in arguments.children:
                    term = s.App(term, self.type_argument(self.type(argument, meanings)))
                return term
            case "let", [name, bound, body]:
                chosen, inner = self.term_variable(name, meanings)
                return s.Let(chosen, None, self.term(bound, meanings), self.term(body, inner))
        raise self.error(f"{self.source} has no such term", node)

    def bindings(
        self, nodes: Sequence[Any], meanings: Meanings
    ) -> tuple[tuple[s.Binding, ...], Meanings]:
        made = []
        for node in nodes:
            name, declared = node.children
            if node.data == "type_binding":
                binding, meanings = self.type_variable(name, declared, meanings)
            else:
                encoded = self.type(declared, meanings)
                chosen, meanings = self.term_variable(name, meanings)
                binding = s.Binding(chosen, encoded)
            made.append(binding)
        return tuple(made), meanings

    def query(self, node: Any, meanings: Meanings) -> s.Query:
        *given, question = node.children
        context, inner = self.bindings(given[0].children if given and given[0] else [], meanings)
        left, right = question.children
        if question.data == "subtyping":
            return s.Query(context, s.Subtyping(self.type(left, inner), self.type(right, inner)))
        return s.Query(context, s.Typing(self.term(left, inner), self.type(right, inner)))

    def items(self, nodes: Sequence[Any], meanings: Meanings) -> Iterator[items.Item]:
        for node in nodes:
            outer = set(self.taken)
            match node.data, node.children:
                case "abbreviation", [name, defined]:
                    meanings = meanings | {str(name): self.type(defined, meanings)}
                    continue
                case "assume", bindings:
                    context, meanings = self.bindings(bindings, meanings)
                    yield items.AssumeItem(context, -1)
                    outer |= {binding.name for binding in context}
                case "definition", [name, declared, body]:
                    chosen, later = self.term_variable(name, meanings)
                    annotation = None if declared is None else self.type(declared, meanings)
                    self.taken = outer | {chosen}
                    yield items.DefItem(chosen, self.term(body, meanings), annotation, -1)
                    meanings, outer = later, outer | {chosen}
                case "query", _:
                    yield items.AskItem(self.query(node, meanings), -1)
                case _:
                    raise self.error(f"{self.source} has no such item", node)
            self.taken = outer

    def file(self, nodes: Sequence[Any]) -> str:
        encoded = [items.CalculusItem(self.calculus, -1), *self.items(nodes, {"Top": s.Top()})]
        return "\n".join([items.item_text(item, PLAIN) for item in encoded])
