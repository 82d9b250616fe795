"""A derivation in a DOT calculus, with the names that the user gave."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from dotlog.core.results.derivations import Derivation
from dotlog.languages.dot.environments.core import subterms
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import bindings_of, context_length
from dotlog.languages.dot.notation.printer import Style, show
from dotlog.languages.dot.notation.trees import type_parameter
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, elements, make

_SIDES = {"<:": ("sub", "super"), ":": ("term", "type"), "defines": ("self", "defs", "type")}


_NODES_A_SECOND = 100_000
_SELECTING = {"Sel-<:": "sub", "<:-Sel": "super"}


class NamedDerivation(Derivation):
    def __init__(self, root: Term, names: Names) -> None:
        super().__init__(root, names.scope.calculus.name)
        self._names = names

    def _write_within(self, budget: Budget, for_reader: bool) -> None:
        """Make the text now, which may be far larger than the proof. Raises OutOfBudget."""
        sizes: dict[Value, int] = {}
        for part in subterms(make("all of", *[step.args[2] for step in self._steps]))[:-1]:
            parts = set(part.args) if for_reader and part.functor == "typ" else part.args
            sizes[part] = 1 + sum([sizes.get(argument, 0) for argument in parts])
        # One text is made without a look at the clock, so it must be one that ends in time.
        if max(sizes.values()) > _NODES_A_SECOND * max(budget.seconds_left, 0.1):
            raise OutOfBudget("writing")
        self._written("ascii" if for_reader else "saved", budget.check)

    def _enter(self, step: Term, premise: Term) -> None:
        (_, context, claim, _), inner = step.args, premise.args[1]
        claim = claim.args[1] if claim.functor == "layer" else claim
        if context_length(inner) > context_length(context):
            binders = claim.args[::-1] if claim.functor == "<:" else claim.args
            self._names.name_bound(inner, *binders)

    @cached_property
    def _variables(self) -> set[Value]:
        """The bindings that a step mentions, and those that their types do."""
        found: set[Value] = set()
        pending: Sequence[Value] = [step.args[2] for step in self._steps]
        while pending:
            parts = subterms(make("all of", *pending))
            new = {part.args[0] for part in parts if part.functor == "var"} - found
            found |= new
            pending = [binding.args[2] for binding in new]
        return found

    def _write(self, manner: str, check: Callable[[], None]) -> dict[str, Any]:
        names, is_read = self._names, manner != "saved"
        style = names.style._replace(sugar=is_read, inline=is_read, unicode=manner == "unicode")
        numbers: dict[Value, int] = {}
        contexts: list[dict[str, Any]] = []

        def context_number(context: Value) -> int | None:
            if isinstance(context, Term) and context not in numbers:
                near = context.args[0] in numbers
                for binding in [context] if near else bindings_of(context):
                    if binding not in numbers:
                        check()
                        numbers[binding] = len(contexts)
                        contexts.append(self._binding(binding, numbers.get(binding.args[0]), style))
            return numbers.get(context)

        positions = {step: position for position, step in enumerate(self._steps)}
        steps = []
        for step in self._steps:
            rule, context, claim, premises = step.args
            entry = {"rule": rule, "context": context_number(context)}
            if claim.functor == "layer":
                entry["relation"], claim = claim.args
            keys = _SIDES.get(claim.functor, ("claim",))
            for key, side in zip(keys, claim.args if keys[1:] else [claim], strict=True):
                entry[key] = names.text(side, style)
                check()
                # A type argument's member is shown as the type itself, but where it is opened.
                opened = style.inline and key == _SELECTING.get(rule)
                if opened and side.functor == "sel" and side.args[0].args[0] in names.unnamed:
                    entry[key] = f"({names.text(side.args[0], style)}).{side.args[1]}"
            if is_read and "claim" in entry:
                entry["judgement"] = entry["claim"]
            elif is_read:
                *_, left, right = [entry[key] for key in _SIDES[claim.functor]]
                entry["judgement"] = f"{left} {'<:' if claim.functor == '<:' else ':'} {right}"
            entry["premises"] = [positions[premise] for premise in elements(premises)]
            steps.append(entry)
        return {"contexts": contexts, "steps": steps}

    def _binding(self, binding: Term, parent: int | None, style: Style) -> dict[str, Any]:
        names = self._names
        entry: dict[str, Any] = {"parent": parent, "name": names.of(binding)}
        if style.inline:
            entry["used"] = binding in self._variables
            if not entry["used"] and binding in names.scope.names:
                return entry
            if binding in names.type_names:
                declared = names.tree(binding.args[2], entry["name"], style)
                parameter = type_parameter(names.type_names[binding], declared)
                return entry | {"shown": f"[{show(parameter, style)[1:-1]}]"}
            entry["name"] = names.text(make("var", binding), style)
            entry["name"] = f"({entry['name']})" if " " in entry["name"] else entry["name"]
        entry["type"] = names.declared_text(binding, style)
        match binding.args[2]:
            case Term("holding", (_, implied)) if implied != "[]":
                entry["implies"] = [_equality(pair, names) for pair in elements(implied)]
        if style.inline:
            equal = [
                f"{'.'.join([entry['name'], *pair['fields']])} = {pair['path']}"
                for pair in entry.get("implies", [])
                if pair["path"]
            ]
            suffix = f" with {', '.join(equal)}" if equal else ""
            entry["shown"] = f"{entry['name']}: {entry['type']}{suffix}"
        return entry


def _equality(pair: Term, names: Names) -> dict[str, Any]:
    fields, path = pair.args
    return {"fields": list(elements(fields)), "path": None if path == "null" else names.text(path)}
