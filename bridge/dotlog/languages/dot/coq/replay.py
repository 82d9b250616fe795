"""States each step of a derivation as a definition, by the lemmas of derived_rules/.

A step is a function of `e`, which lists the variables of its context, newest first. So it is
proved once, wherever it is used, and a type that is used again is written once too.
"""

from collections.abc import Callable, Mapping
from functools import cache

from dotlog.languages.dot.coq.notation import Notation
from dotlog.languages.dot.coq.steps import Label, Step, older_names
from dotlog.languages.dot.coq.tagging import DECLARED, Bindings
from dotlog.languages.dot.environments.core import dangling, with_depths
from dotlog.languages.dot.environments.scope import bindings_of, context_length
from dotlog_engine.terms import Term, Value, bottom_up, make

_LONGEST_INLINE = 48


def opened(core: Value, path: Term, depth: int = 0) -> Value:
    if not isinstance(core, Term) or core.functor == "var" or dangling(core) <= depth:
        return core
    if core.functor == "bound":
        return path
    arguments = [opened(part, path, inner) for part, inner in with_depths(core, depth)]
    return make(core.functor, *arguments)


class Replay:
    """`labels` numbers the labels, types first. `lines` are the definitions so far."""

    def __init__(
        self,
        calculus: str,
        labels: Mapping[Label, int],
        label: Callable[[bool, str], str],
        has_top_tag: bool = False,
    ) -> None:
        self.has_top_tag = has_top_tag
        self.calculus, self.labels, self.label = calculus, labels, label
        self.lines: list[str] = []
        self._names: dict[object, str] = {}
        self._homes: dict[Value, int] = {}
        self.notation = cache(self._notation)

    def _notation(self, length: int) -> Notation:
        """For a context of this length."""

        def variable(binding: Value) -> str:
            return f"(e {length - context_length(binding)})"

        def shared(sort: str, core: Term, write: Callable[[Term], str]) -> str:
            home = self._home(core)
            is_open = bool(home) or self.has_top_tag
            if (sort, core) not in self._names:
                at_home = self.notation(home)
                text = getattr(at_home, write.__name__)(core)
                is_long = len(text) > _LONGEST_INLINE
                self._names[sort, core] = self._define("t", sort, text, is_open) if is_long else ""
            if not (name := self._names[sort, core]):
                return write(core)
            return f"({name} {older_names(length - home)})" if is_open else name

        return Notation(self.calculus, variable, self.label, shared)

    def _home(self, core: Term) -> int:
        """The length of the shortest context that has its variables."""
        for part in bottom_up([core], self._homes, Bindings()):
            length = context_length(part.args[0]) if part.functor == "var" else 0
            self._homes[part] = max(
                [length, *[self._homes.get(argument, 0) for argument in part.args]]
            )
        return self._homes[core]

    def _define(self, stem: str, declared: str, text: str, takes_names: bool = True) -> str:
        name = f"{stem}'{len(self.lines)}"
        self.lines.append(
            f"Definition {name}{' (e : names)' if takes_names else ''} : {declared} :=\n  {text}."
        )
        return name

    def bindings(self, context: Value, length: int | None = None) -> str:
        if not isinstance(context, Term):
            if not self.has_top_tag:
                return "nil"
            return f"(cons (e {length or 0}, {self.notation(length or 0).type(DECLARED)}) nil)"
        for binding in bindings_of(context) if context not in self._names else ():
            if binding not in self._names:
                binding_length = context_length(binding)
                declared = self.notation(binding_length).type(
                    opened(binding.args[2], make("var", binding))
                )
                self._names[binding] = self._define(
                    "g",
                    "bindings",
                    f"cons (e 0, {declared}) {self.bindings(binding.args[0], binding_length)}",
                )
        return (
            f"({self._names[context]} "
            f"{older_names((length or context_length(context)) - context_length(context))})"
        )

    def step(self, step: Term) -> str:
        """Its name. Its premises have theirs already."""
        if step not in self._names:
            text = Step(self, step)
            proof = text.proof()
            self._names[step] = self._define("s", text.judgement(), proof)
        return self._names[step]
