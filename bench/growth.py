"""Time and memory as one dimension of a query grows tenfold."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from bench.measuring import ROOT, as_lines, batch, report

_ROUNDS = 3
_SHARES = (10, 5, 2, 1)


def record_width(n: int) -> str:
    fields = [f"f{i}: Top" for i in range(n)]
    return f"{{{'; '.join(fields)}}} <: {{{'; '.join(reversed(fields))}}}"


def object_width(n: int) -> str:
    return f"new {{{'; '.join(f'A{i} = Top' for i in range(n))}}} : Top"


def context_length(n: int) -> str:
    context = ", ".join(f"x{i}: {{A <: {{a: Top}}; f{i}: Top}}" for i in range(n))
    return f"{context}, bad: {{B: x0.A..{{b: Top}}}} |- x0.A <: {{b: Top}}"


def chain_of_bounds(n: int) -> str:
    context = ", ".join(f"x{i + 1}: {{A <: x{i}.A}}" for i in range(n))
    return f"x0: {{A}}, {context} |- x{n}.A <: x0.A"


def chain_of_aliases(n: int) -> str:
    context = ", ".join(f"x{i + 1}: x{i}.type" for i in range(n))
    return f"x0: {{A}}, {context} |- x{n}.A <: x0.A"


def failing_aliases(n: int) -> str:
    return chain_of_aliases(n).replace("<: x0.A", "<: Bot")


def let_chain(n: int) -> str:
    lets = " ".join(f"let x{i + 1} = f x{i} in" for i in range(n))
    return f"t: {{A}}, f: t.A -> t.A, x0: t.A |- {lets} x{n} : t.A"


def chain_of_calls(n: int) -> str:
    library = "t: {A; L}, nil: all[E] t.L & {E <: E}, x: t.A"
    cons = "cons: all[E] E -> t.L & {E <: E} -> t.L & {E <: E}"
    return f"{library}, {cons} |- {'cons(x, ' * n}nil{')' * n} : t.L & {{E <: t.A}}"


def chain_of_assumptions(n: int) -> str:
    members = "; ".join(f"A{i}" for i in range(n + 1))
    context = ", ".join(f"e{i}: {{E: t.A{i}..t.A{i + 1}}}" for i in range(n))
    return f"t: {{{members}; B}}, {context} |- t.A0 <: t.A{n}"


def failing_assumptions(n: int) -> str:
    return chain_of_assumptions(n).replace("|- t.A0", "|- t.B")


def nesting_depth(n: int) -> str:
    return f"{'{a: ' * n}Bot{'}' * n} <: {'{a: ' * n}Top{'}' * n}"


def path_length(n: int) -> str:
    return f"x: {'{a: ' * n}{{A <: Bot}}{'}' * n} |- x{'.a' * n}.A <: Bot"


def diamonds(n: int) -> str:
    rungs = [f"x{i + 1}: {{s => L <: x{i}.A; R <: x{i}.A; A <: s.L & s.R}}" for i in range(n)]
    return f"x0: {{A}}, {', '.join(rungs)} |- x{n}.A <: {{a: Top}}"


def invariant_members(n: int) -> str:
    return f"{'{A = ' * n}Top & Top{'}' * n} <: {'{A = ' * n}Top{'}' * n}"


FAMILIES: dict[Callable[[int], str], tuple[int, str]] = {
    record_width: (5_000, "yes"),
    object_width: (5_000, "yes"),
    context_length: (10_000, "yes"),
    chain_of_bounds: (2_000, "yes"),
    chain_of_aliases: (2_000, "yes"),
    failing_aliases: (2_000, "no"),
    let_chain: (2_000, "yes"),
    chain_of_calls: (2_000, "yes"),
    chain_of_assumptions: (2_000, "yes"),
    failing_assumptions: (2_000, "no"),
    nesting_depth: (1_000, "yes"),
    path_length: (200, "yes"),
    diamonds: (1_000, "no"),
    invariant_members: (1_000, "yes"),
}


class Point(NamedTuple):
    size: int
    seconds: float
    megabytes: float


def _point(family: Callable[[int], str], size: int, expected: str) -> Point:
    """The line's own time, and the peak of the process."""
    lines = as_lines([{"ask": family(2)}, {"ask": family(size)}], derivation=False, timeout=120)
    runs = [batch(lines) for _ in range(_ROUNDS)]
    if any(results[1]["verdict"] != expected for _, results in runs):
        raise SystemExit(f"{family.__name__} at {size} is not {expected}")
    seconds = min(results[1]["stats"]["seconds"] for _, results in runs)
    return Point(size, seconds, min(run.megabytes for run, _ in runs))


def _draw(curves: dict[str, list[Point]]) -> None:
    import matplotlib

    matplotlib.use("svg")
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "dotlog"})
    from matplotlib import pyplot

    figure, panels = pyplot.subplots(1, 2, figsize=(10, 4), layout="constrained")
    for name, points in curves.items():
        sizes, seconds, megabytes = zip(*points, strict=True)
        panels[0].loglog(sizes, seconds, marker="o", markersize=3, label=name)
        panels[1].loglog(sizes, megabytes, marker="o", markersize=3)
    panels[0].loglog((20, 10_000), (0.001, 0.5), "k:", label="linear")
    panels[0].set(xlabel="size", ylabel="seconds")
    panels[1].set(xlabel="size", ylabel="peak megabytes")
    figure.legend(loc="outside right center")
    figure.savefig(ROOT / "docs" / "growth.svg", metadata={"Date": None, "Creator": None})


def measure() -> None:
    curves = {}
    for family, (largest, expected) in FAMILIES.items():
        name = family.__name__.replace("_", " ")
        small, *_, large = curves[name] = [
            _point(family, largest // share, expected) for share in _SHARES
        ]
        times = f"{large.seconds / small.seconds:.1f} times the time ({large.seconds:.2f} s)"
        memory = (
            f"{large.megabytes / small.megabytes:.1f} times the memory ({large.megabytes:.0f} MB)"
        )
        report(f"{name}, {small.size} to {large.size}", f"{times}, {memory}")
    _draw(curves)
