"""Derivations, as the flat list of steps that results carry."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from dotlog.model.environments.core import subterms
from dotlog.model.environments.readback import Names
from dotlog.model.environments.scope import bindings_of, context_length
from dotlog.model.results.display import RENDERERS
from dotlog.notation.printer import Style, show
from dotlog.notation.trees import type_parameter
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, elements, make

_SIDES = {"<:": ("sub", "super"), ":": ("term", "type"), "defines": ("self", "defs", "type")}


_NODES_A_SECOND = 100_000
_SELECTING = {"Sel-<:": "sub", "<:-Sel": "super"}


class Derivation(Mapping[str, Any]):
    """A derivation that the kernel has accepted: a mapping with `contexts` and `steps`."""

    def __init__(self, root: Term, names: Names) -> None:
        self._root = root
        self._names = names
        self._texts: dict[Style, dict[str, Any]] = {}

    def __getitem__(self, key: str) -> Any:
        return self._saved[key]

    def __iter__(self) -> Iterator[str]:
        return iter(("contexts", "steps"))

    def __len__(self) -> int:
        return 2

    def __str__(self) -> str:
        return self.export("text")

    def __repr__(self) -> str:
        return f"<Derivation of {len(self._steps)} steps>"

    def _repr_html_(self) -> str:
        return RENDERERS["derivation"](self, "notebook", False)

    def to_json(self) -> dict[str, Any]:
        return self._saved

    def export(self, format: str = "text", *, ascii: bool = True) -> str:
        """The derivation as text, json, latex, html, svg or coq."""
        return RENDERERS["derivation"](self, format, ascii)

    @property
    def _saved(self) -> dict[str, Any]:
        return self._written(self._style._replace(sugar=False))

    @property
    def _style(self) -> Style:
        return self._names.style

    def _write_within(self, budget: Budget, for_reader: bool) -> None:
        """Make the text now, which may be far larger than the proof. Raises OutOfBudget."""
        sizes: dict[Value, int] = {}
        for part in subterms(make("all of", *[step.args[2] for step in self._steps]))[:-1]:
            parts = set(part.args) if for_reader and part.functor == "typ" else part.args
            sizes[part] = 1 + sum([sizes.get(argument, 0) for argument in parts])
        # One text is made without a look at the clock, so it must be one that ends in time.
        if max(sizes.values()) > _NODES_A_SECOND * max(budget.seconds_left, 0.1):
            raise OutOfBudget("writing")
        style = self._style._replace(sugar=for_reader, inline=for_reader)
        self._written(style, budget.check)

    @cached_property
    def _steps(self) -> list[Term]:
        """Premises first. On the way down, each step names the variable that it binds."""
        order: list[Term] = []
        seen: set[Term] = set()
        stack = [(self._root, False)]
        while stack:
            step, expanded = stack.pop()
            if expanded:
                order.append(step)
            elif step not in seen:
                seen.add(step)
                stack.append((step, True))
                for premise in reversed(list(elements(step.args[3]))):
                    self._name_variable(step, premise.args[1])
                    stack.append((premise, False))
        return order

    def _name_variable(self, step: Term, inner: Value) -> None:
        _, context, claim, _ = step.args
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

    def _written(self, style: Style, check: Callable[[], None] = lambda: None) -> dict[str, Any]:
        if style not in self._texts:
            self._texts[style] = self._write(style, check)
        return self._texts[style]

    def _write(self, style: Style, check: Callable[[], None]) -> dict[str, Any]:
        names = self._names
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
            for key, side in zip(_SIDES[claim.functor], claim.args, strict=True):
                entry[key] = names.text(side, style)
                check()
                # A type argument's member is shown as the type itself, but where it is opened.
                opened = style.inline and key == _SELECTING.get(rule)
                if opened and side.functor == "sel" and side.args[0].args[0] in names.unnamed:
                    entry[key] = f"({names.text(side.args[0], style)}).{side.args[1]}"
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
                return entry | {"implies": [_equality(pair, names) for pair in elements(implied)]}
        return entry


def _equality(pair: Term, names: Names) -> dict[str, Any]:
    fields, path = pair.args
    return {"fields": list(elements(fields)), "path": None if path == "null" else names.text(path)}
