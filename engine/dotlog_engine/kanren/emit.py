"""Writes a plan as Python: a function for each procedure, a generator if it has many answers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import count
from typing import TypeAlias

from dotlog_engine.planning import plan
from dotlog_engine.planning.plan import Arithmetic, Plan, Procedure, Slot, Steps, is_single, written

# What to do with a proof: given the indentation, the lines that do it.
Ending: TypeAlias = Callable[[str], list[str]]

_OPERATORS = {"\\==": "!=", "=<": "<="}
_unique = count()
# Python allows 20 loops in one function, and 100 levels of indentation.
_MOST_LOOPS, _MOST_STEPS, _GROUPS = 6, 48, 4


def emit_python(program: Plan) -> str:
    lines: list[str] = []
    for procedure in program.procedures:
        lines += _procedure(procedure)
    entries = ", ".join(
        f"{n!r}: ({p.name}, {p.single}, {p.outputs})" for n, p in program.entries.items()
    )
    procedures = ", ".join(f"{p.name!r}: ({p.name}, {p.single})" for p in program.procedures)
    lines += [f"ENTRIES |= {{{entries}}}", f"PROCEDURES |= {{{procedures}}}"]
    lines += [f"DOUBTS = {program.doubts!r}", f"INTERNED = {frozenset(program.interned)!r}"]
    relations = {relation.name: relation.clauses for relation in program.relations}
    return "\n".join([*lines, f"RELATIONS |= {relations!r}"])


def _value(value: Arithmetic) -> str:
    match value:
        case Slot(number):
            return f"v{number}"
        case (("max" | "min") as function, left, right):
            return f"{function}({_value(left)}, {_value(right)})"
        case ("//", left, right):
            return f"quotient({_value(left)}, {_value(right)})"
        case (operator, left, right):
            return f"({_value(left)} {operator} {_value(right)})"
    return repr(value)


def _list(values: Sequence[Arithmetic]) -> str:
    return "".join(f"{_value(value)}, " for value in values)


def _line(text: str) -> Ending:
    return lambda indent: [indent + text]


def _procedure(procedure: Procedure) -> list[str]:
    inputs = _list([plan.slot(number) for number in range(procedure.inputs)])
    name = f"{procedure.name}_body" if procedure.memo else procedure.name
    lines = [f"def {name}(run, {inputs}):"]
    verb = "return" if procedure.single else "yield"
    if procedure.relation:
        call = f"relations().solutions(run, *{procedure.relation!r}, {inputs})"
        lines.append(f" for found in {call}: {verb} found")
    for case in procedure.cases:
        lines += _steps(case.steps, " ", _line(f"{verb} ({_list(case.results)})"), True)
    lines += [" return None"] if procedure.single else [" return", " yield"]
    if procedure.memo is None:
        return lines
    key = f"({name}, {inputs})"
    if procedure.memo.kind != "all":
        call = f"run.{procedure.memo.kind}({key})"
        return [*lines, f"def {procedure.name}(run, {inputs}):", f" return {call}"]
    roles = procedure.output_roles
    distinct = len(roles) - roles.count("proof")
    position = roles.index("index") if "index" in roles else None
    header = f"def {procedure.name}(run, {inputs}index=None):"
    return [*lines, header, f" return run.all({key}, {distinct}, {position}, index)"]


def _grouped(steps: Steps) -> Steps:
    """A long conjunction as a few groups, each of which becomes a function of its own."""
    size = -(-len(steps) // _GROUPS)
    parts = [steps[start : start + size] for start in range(0, len(steps), size)]
    return (*[plan.Choice(part, (plan.FAIL,)) for part in parts], plan.Test("==", 0, 0))


def _steps(steps: Steps, indent: str, ending: Ending, small_ending: bool) -> list[str]:
    if not steps:
        return ending(indent)
    if plan.COMMIT in steps:
        cut = steps.index(plan.COMMIT)

        def committed(inner: str) -> list[str]:
            return [*_steps(steps[cut + 1 :], inner, ending, small_ending), f"{inner}return"]

        return _steps(steps[:cut], indent, committed, False)
    if len(steps) > _MOST_STEPS or sum(not is_single((step,)) for step in steps) > _MOST_LOOPS:
        steps = _grouped(steps)
    step, rest = steps[0], steps[1:]

    def after(inner: str) -> list[str]:
        return _steps(rest, inner, ending, small_ending)

    def guarded(header: str, *first: str) -> list[str]:
        return [indent + header, *[f"{indent} {line}" for line in first], *after(indent + " ")]

    match step:
        case plan.Match(subject, functor, parts):
            term = _value(subject)
            test = f"{term}.__class__ is Term and {term}.functor == {functor!r}"
            test += f" and len({term}.args) == {len(parts)}"
            return guarded(f"if {test}:", f"{_list(parts)}= {term}.args")
        case plan.Build(target, functor, parts):
            return [f"{indent}{_value(target)} = make({functor!r}, {_list(parts)})", *after(indent)]
        case plan.Assign(target, value):
            return [f"{indent}{_value(target)} = {_value(value)}", *after(indent)]
        case plan.Test(operator, left, right):
            return guarded(
                f"if {_value(left)} {_OPERATORS.get(operator, operator)} {_value(right)}:"
            )
        case plan.Call(procedure, inputs, outputs, index):
            call = f"{procedure.name}(run, {_list(inputs if index is None else (*inputs, index))})"
            if procedure.single:
                return guarded(f"if (found := {call}) is not None:", f"({_list(outputs)}) = found")
            return guarded(f"for ({_list(outputs)}) in {call}:")
        case plan.Primitive(name, inputs, outputs):
            if name == "small_number":
                return guarded(f"if is_small_number({_list(inputs)}):")
            call = f"run.{name}({_list(inputs)})"
            if name in ("within", "doubted"):
                return guarded(f"if {call}:")
            target_text = f"{_value(outputs[0])} = " if outputs else ""
            return [indent + target_text + call, *after(indent)]
        case plan.Collect(inner, item, target):
            items = f"items{next(_unique)}"
            gather = _steps(inner, indent, _line(f"{items}.append({_value(item)})"), True)
            result = f"{indent}{_value(target)} = make_list({items})"
            return [f"{indent}{items} = []", *gather, result, *after(indent)]
    if not rest and small_ending:
        return _fork(step, indent, ending)
    # What follows is written once, after the arms have joined.
    name = f"joined{next(_unique)}"
    if is_single((step,)):
        fork = _fork(step, indent, _line(f"{name} = True"))
        return [f"{indent}{name} = False", *fork, *guarded(f"if {name}:")]
    slots = f"({_list(written((step,)))})"
    fork = _fork(step, indent + " ", _line(f"yield {slots}"))
    return [f"{indent}def {name}():", *fork, *guarded(f"for {slots} in {name}():")]


def _fork(step: plan.Branch | plan.Choice, indent: str, ending: Ending) -> list[str]:
    if isinstance(step, plan.Choice):
        return _steps(step.left, indent, ending, True) + _steps(step.right, indent, ending, True)
    held = f"held{next(_unique)}"
    if is_single(step.condition):
        test = [f"{indent}{held} = False"]
        test += _steps(step.condition, indent, _line(f"{held} = True"), True)
        unpack = []
    else:
        slots = f"(True, {_list(written(step.condition))})"
        body = _steps(step.condition, indent + " ", _line(f"return {slots}"), True)
        test = [f"{indent}def {held}():", *body, f"{indent}{held} = {held}()"]
        unpack = [f"{indent} (_, {_list(written(step.condition))}) = {held}"]
    if step.quiet:
        test = [f"{indent}{held}_ = run.doubts", *test, f"{indent}run.doubts = {held}_"]
    return [
        *test,
        f"{indent}if {held}:",
        *unpack,
        *_steps(step.then, indent + " ", ending, True),
        f"{indent}else:",
        *_steps(step.otherwise, indent + " ", ending, True),
    ]
