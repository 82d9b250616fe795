"""Time and memory as a question to a defined calculus grows tenfold."""

from __future__ import annotations

from collections.abc import Callable

from bench.measuring import ROOT, as_lines, batch, report

_LARGEST = 1_000


def arrows(n: int) -> str:
    return f"X <: Top |- {'Top -> ' * n}X <: {'X -> ' * n}Top"


def quantifiers(n: int) -> str:
    every = "".join([f"all X{i} <: Top . " for i in range(n)])
    return f"{every}X{n - 1} <: {every}X{n - 1}"


def bounds(n: int) -> str:
    return f"X0 <: Top, {', '.join(f'X{i + 1} <: X{i}' for i in range(n))} |- X{n} <: X0"


def failing_bounds(n: int) -> str:
    return f"{bounds(n)} -> Top"


def list_length(n: int) -> str:
    return f"{'cons 1 (' * n}nil{')' * n} : List"


def functions(n: int) -> str:
    return f"{''.join(f'fun (x{i} : Int) ' for i in range(n))}x{n - 1} : {'Int -> ' * n}Int"


def failing_list(n: int) -> str:
    return list_length(n).replace("nil", "0")


FAMILIES: dict[Callable[[int], str], tuple[str, str]] = {
    arrows: ("fsub.pl", "yes"),
    quantifiers: ("fsub.pl", "yes"),
    bounds: ("fsub.pl", "yes"),
    failing_bounds: ("fsub.pl", "no"),
    list_length: ("lists.pl", "yes"),
    functions: ("lists.pl", "yes"),
    failing_list: ("lists.pl", "no"),
}


def _cost(family: Callable[[int], str], size: int) -> tuple[float, float]:
    rules, expected = FAMILIES[family]
    lines = as_lines([{"ask": family(2)}, {"ask": family(size)}], derivation=False, timeout=120)
    runs = [batch(lines, "-c", str(ROOT / "specs" / "cases" / rules)) for _ in range(3)]
    if any(results[1]["verdict"] != expected for _, results in runs):
        raise SystemExit(f"{family.__name__} at {size} is not {expected}")
    return min(results[1]["stats"]["seconds"] for _, results in runs), min(
        r.megabytes for r, _ in runs
    )


def measure() -> None:
    for family in FAMILIES:
        small, large = _cost(family, _LARGEST // 10), _cost(family, _LARGEST)
        times = f"{large[0] / small[0]:.1f} times the time ({large[0]:.2f} s)"
        report(family.__name__, f"{times}, {large[1] / small[1]:.1f} times the memory")
