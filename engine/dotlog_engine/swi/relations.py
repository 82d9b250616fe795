"""Writes relations as SWI-Prolog clauses, whose variables are Prolog's own."""

from __future__ import annotations

from dotlog_engine.planning.plan import Code, Relation
from dotlog_engine.swi.wire import Symbols, compound


def call_text(name: str, arguments: list[str]) -> str:
    return f"{name}({','.join(arguments)})" if arguments else name


class RelationWriter:
    def __init__(self, symbols: Symbols) -> None:
        self.symbols = symbols
        # Whether the clause at hand comes from an extension, which may compute with anything.
        self.guarded = False

    def clauses(self, relation: Relation) -> list[str]:
        written = []
        for head, body, _ in relation.clauses:
            self.guarded = body[:2] == ("and", ("tick",))
            written.append(f"{call_text(relation.name, self.terms(head))} :- {self.goal(body)}.")
        return written or [f"{call_text(relation.name, ['_'] * relation.arity)} :- fail."]

    def terms(self, terms: tuple[Code, ...]) -> list[str]:
        return [self.term(term) for term in terms]

    def term(self, term: Code) -> str:
        if isinstance(term, tuple):
            return compound(term[0], self.terms(term[1:]))
        if isinstance(term, list):
            return f"V{term[0]}"
        return self.symbols.text(term) if isinstance(term, str) else str(term)

    def arithmetic(self, term: Code) -> str:
        if isinstance(term, tuple):
            text = f"'{term[0]}'({self.arithmetic(term[1])},{self.arithmetic(term[2])})"
            return f"of({text})" if self.guarded else text
        return f"value({self.term(term)})" if self.guarded else self.term(term)

    def goal(self, goal: Code) -> str:
        write = self.goal
        match goal:
            case "and", first, second:
                return f"{write(first)}, {write(second)}"
            case "or", left, right:
                return f"({write(left)} ; {write(right)})"
            case "if", ("var", term), ("fail",), ("true",):
                return f"nonvar({self.term(term)})"
            case "if", ("==", left, right), ("fail",), ("true",):
                return f"{self.term(left)} \\== {self.term(right)}"
            case "if", condition, then, otherwise:
                return f"({write(condition)} -> {write(then)} ; {write(otherwise)})"
            case "findall", template, generator, result:
                return f"findall({self.term(template)}, ({write(generator)}), {self.term(result)})"
            case "is", result, expression:
                name = "computed" if self.guarded else "is"
                return f"{name}({self.term(result)},{self.arithmetic(expression)})"
            case "compare", operator, left, right:
                sides = f"{self.arithmetic(left)},{self.arithmetic(right)}"
                return f"compared({operator},{sides})" if self.guarded else f"{operator}({sides})"
            case "call", name, arguments:
                return call_text(name, self.terms(arguments))
            case "ground", name, inputs, outputs:
                # A procedure expects its outputs unbound, and all of its inputs known.
                given, found = self.terms(inputs), [f"O{id(goal)}_{n}" for n in range(len(outputs))]
                unified = map("{} = {}".format, found, self.terms(outputs))
                test = f"ground({given[0] if len(given) == 1 else call_text('of', given)})"
                return ", ".join([test, call_text(name, given + found), *unified])
        return call_text(goal[0], self.terms(goal[1:]))
