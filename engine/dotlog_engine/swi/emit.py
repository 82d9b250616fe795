"""Writes a plan as an SWI-Prolog module."""

from __future__ import annotations

from dotlog_engine.planning import plan
from dotlog_engine.planning.plan import Arithmetic, Case, Plan, Procedure, Slot, Step, Steps
from dotlog_engine.swi.relations import RelationWriter
from dotlog_engine.swi.relations import call_text as _goal
from dotlog_engine.swi.wire import Symbols, compound, handle

# These stand in for the runtime's own, and measure each term before it is put in a trie.
_WEIGHING = """
intern(S, N) :- weighed(S), dotlog_runtime:intern(S, N).
rank(K, V, R) :- weighed(V), dotlog_runtime:rank(K, V, R).
memo_function(K, G, O) :- weighed(K), dotlog_runtime:memo_function(K, G, O).
memo_first(K, G, O) :- weighed(K), dotlog_runtime:memo_first(K, G, O).
memo_all(K, G, F, A) :- weighed(K), dotlog_runtime:memo_all(K, (G, weighed(F)), F, A).
"""


def emit_module(name: str, program: Plan, symbols: Symbols, weighs: bool = False) -> str:
    """A plan without entries continues the module of its library."""
    header = [f":- module({name}, []).", f":- add_import_module({name}, dotlog_runtime, start)."]
    lines = [
        *(header if program.entries else []),
        ":- set_prolog_flag(optimise, true).",
        # Atoms are large numbers here, and portable code would compare those by a call.
        ":- set_prolog_flag(portable_vmi, false).",
        ":- style_check(-singleton), style_check(-no_effect), style_check(-var_branches).",
        "plain_clauses_follow.",
        _WEIGHING if weighs else "",
    ]
    for entry, procedure in program.entries.items():
        inputs, outputs = _names("I", procedure.inputs), _names("O", procedure.outputs)
        goal = _goal(procedure.name, inputs + outputs)
        lines.append(f"entry({entry}, [{','.join(inputs)}], [{','.join(outputs)}]) :- {goal}.")
    for procedure in program.procedures:
        lines += _procedure(name, procedure, program.interned, symbols)
    for relation in program.relations:
        lines += RelationWriter(symbols).clauses(relation)
    return "\n".join(lines) + "\n"


def _names(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number}" for number in range(count)]


def _relation_call(name: str, procedure: Procedure, relation: str, given: tuple[bool, ...]) -> str:
    inputs, outputs = _names("I", procedure.inputs), _names("O", procedure.outputs)
    sides = {True: iter(inputs), False: iter(outputs)}
    call = _goal(relation, [next(sides[known]) for known in given])
    ending = f"grounded([{','.join(outputs)}])" if outputs else "!"
    return f"{_goal(name, inputs + outputs)} :- {call}, {ending}."


def _tuple(arguments: list[str]) -> str:
    return _goal("o", arguments) if arguments else "0"


def _procedure(
    module: str, procedure: Procedure, interned: set[str], symbols: Symbols
) -> list[str]:
    name = f"{procedure.name}_body" if procedure.memo else procedure.name
    helpers: list[str] = []
    clauses = [
        _Clause(name, helpers, interned, symbols).text(procedure, case) for case in procedure.cases
    ]
    clauses += helpers
    if procedure.relation:
        clauses = [_relation_call(name, procedure, *procedure.relation)]
    elif not clauses:
        clauses = [f"{_goal(name, ['_'] * (procedure.inputs + procedure.outputs))} :- fail."]
    if procedure.memo is None:
        return clauses
    inputs, outputs = _names("I", procedure.inputs), _names("O", procedure.outputs)
    key, body = _goal(procedure.name, inputs), f"{module}:{_goal(name, inputs + outputs)}"
    head = _goal(procedure.name, inputs + outputs)
    if procedure.memo.kind != "all":
        wrapper = f"memo_{procedure.memo.kind}({key}, {body}, {_tuple(outputs)})"
        return [f"{head} :- {wrapper}.", *clauses]
    roles = list(zip(outputs, procedure.output_roles, strict=True))

    def answer(prefix: str) -> str:
        index = [prefix + output for output, role in roles if role == "index"] or ["0"]
        distinct = [prefix + output for output, role in roles if role == "-"]
        proofs = [prefix + output for output, role in roles if role == "proof"]
        return f"a({index[0]},{_tuple(distinct)},{_tuple(proofs)})"

    # The body fills the whole table, whichever index the caller asks for.
    body = f"{module}:{_goal(name, inputs + ['F' + output for output in outputs])}"
    return [f"{head} :- memo_all({key}, {body}, {answer('F')}, {answer('')}).", *clauses]


class _Clause:
    def __init__(self, name: str, helpers: list[str], interned: set[str], symbols: Symbols) -> None:
        self.name, self.helpers, self.symbols = name, helpers, symbols
        self.interned = interned
        self.in_head: dict[Slot, str] = {}
        self.mentions: list[Slot] = []

    def text(self, procedure: Procedure, case: Case) -> str:
        inputs = [plan.slot(number) for number in range(procedure.inputs)]
        self.mentions += inputs
        outputs = _names("O", procedure.outputs)
        # Writing straight to an output keeps a last call last, so lists are walked in linear time.
        for output, result in zip(outputs, case.results, strict=True):
            if isinstance(result, Slot) and result not in inputs:
                self.in_head.setdefault(result, output)
        # What follows a cut must not be tested before it.
        cut = case.steps.index(plan.COMMIT) if plan.COMMIT in case.steps else len(case.steps)
        steps = [step for step in case.steps[:cut] if not self.lifted_into_head(step, inputs)]
        steps += case.steps[cut:]
        goals = [self.steps(tuple(steps))] if steps else []
        if procedure.single:
            goals.append("!")
        results = zip(outputs, self.values(case.results), strict=True)
        goals += [f"{output} = {result}" for output, result in results if output != result]
        head = _goal(self.name, [self.value(slot) for slot in inputs] + outputs)
        return f"{head} :- {', '.join(goals) or 'true'}."

    def lifted_into_head(self, step: Step, inputs: list[Slot]) -> bool:
        """Show the arguments' functors to clause indexing. True if the head then does the step."""
        match step:
            case plan.Match(subject, functor, parts) if (
                subject in inputs and subject not in self.in_head
            ):
                if self.is_interned(functor, parts):
                    self.in_head[subject] = handle(functor, len(parts), f"H{subject.number}")
                    return False
                self.in_head[subject] = compound(functor, self.values(parts))
                return True
            case plan.Test("==", Slot() as subject, str() as constant) if (
                subject in inputs and subject not in self.in_head
            ):
                self.in_head[subject] = self.symbols.text(constant)
                return True
        return False

    def is_interned(self, functor: str, parts: tuple[object, ...]) -> bool:
        return f"{functor}/{len(parts)}" in self.interned

    def value(self, value: Arithmetic) -> str:
        if isinstance(value, Slot):
            self.mentions.append(value)
            return self.in_head.get(value) or f"V{value.number}"
        if isinstance(value, tuple):
            operator, left, right = value
            return f"'{operator}'({self.value(left)},{self.value(right)})"
        return self.symbols.text(value) if isinstance(value, str) else str(value)

    def values(self, values: tuple[Arithmetic, ...]) -> list[str]:
        return [self.value(value) for value in values]

    def steps(self, steps: Steps) -> str:
        match steps:
            case (*_, plan.Call(_, _, outputs, None), plan.Assign(target, Slot() as source)) if (
                source in outputs and source not in self.in_head
            ):
                self.in_head[source] = self.value(target)
                steps = steps[:-1]
        return ", ".join(self.step(step) for step in steps) or "true"

    def step(self, step: Step) -> str:
        match step:
            case plan.Match(subject, functor, parts):
                shape = compound(functor, self.values(parts))
                if not self.is_interned(functor, parts):
                    return f"{self.value(subject)} = {shape}"
                node = f"H{subject.number}"
                if self.value(subject) == handle(functor, len(parts), node):
                    return f"trie_term({node}, {shape})"
                node = f"N{parts[0].number}"
                test = f"{self.value(subject)} = {handle(functor, len(parts), node)}"
                return f"{test}, trie_term({node}, {shape})"
            case plan.Build(target, functor, parts):
                shape = compound(functor, self.values(parts))
                if not self.is_interned(functor, parts):
                    return f"{self.value(target)} = {shape}"
                node = f"H{target.number}"
                reference = handle(functor, len(parts), node)
                return f"intern({shape}, {node}), {self.value(target)} = {reference}"
            case plan.Assign(target, value):
                operator = "is" if isinstance(value, tuple) else "="
                return f"{self.value(target)} {operator} {self.value(value)}"
            case plan.Test(operator, left, right):
                return f"{self.value(left)} {operator} {self.value(right)}"
            case plan.Call(procedure, inputs, outputs, index):
                goal = _goal(procedure.name, self.values(inputs + outputs))
                if index is None:
                    return goal
                wanted = outputs[procedure.output_roles.index("index")]
                return f"{self.value(wanted)} = {self.value(index)}, {goal}"
            case plan.Primitive("within", (bit, kind, amount)):
                return f"within({bit},{kind},{self.value(amount)})"
            case plan.Primitive(name, inputs, outputs):
                return _goal(name, self.values(inputs + outputs))
            case plan.Branch(condition, then, otherwise, quiet):
                test, taken, other = map(self.steps, (condition, then, otherwise))
                if quiet:
                    saved = f"D{id(step)}"
                    restore = f"set_doubts({saved})"
                    arms = f"{test} -> {restore}, {taken} ; {restore}, {other}"
                    return f"doubts({saved}), ({arms})"
                return f"({test} -> {taken} ; {other})"
            case plan.Choice(left, right):
                return f"({self.steps(left)} ; {self.steps(right)})"
            case plan.Collect(steps, item, target):
                return f"findall({self.collected(steps, item)}, {self.value(target)})"

    def collected(self, steps: Steps, item: Arithmetic) -> str:
        """The template and the goal of findall/3, which would compile a conjunction each time."""
        start = len(self.mentions)
        body, template = self.steps(steps), self.value(item)
        earlier = set(self.mentions[:start])
        shared = [slot for slot in dict.fromkeys(self.mentions[start:]) if slot in earlier]
        goal = _goal(f"{self.name}_each{len(self.helpers)}", [*map(self.value, shared), template])
        self.helpers.append(f"{goal} :- {body}.")
        return f"{template}, {goal}"
