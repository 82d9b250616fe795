"""python -m bench.scala.suite [--part NAME] [--only FILE] [PLACE...]: lists the misses."""

from __future__ import annotations

import argparse
import re
from pathlib import Path

from bench.measuring import cases
from bench.scala.suite.measuring import (
    NEEDS_CHECKOUTS,
    PARTS,
    has_checkouts,
    outcomes,
    place_of,
    summaries,
)


def main() -> None:
    parser = argparse.ArgumentParser("bench.scala.suite", description="List the misses.")
    parser.add_argument("places", nargs="*", metavar="PLACE", help="a part of FILE:LINE")
    parser.add_argument("--part", action="append", choices=PARTS, help="default: all tuned on")
    parser.add_argument("--only", type=Path, help="the places that this file mentions")
    arguments = parser.parse_args()
    if not has_checkouts():
        parser.error(NEEDS_CHECKOUTS)
    chosen = {place_of(case): case for case in cases(*arguments.part or PARTS[:-1])}
    if arguments.only:
        mentioned = set(re.findall(r"tests?/\S+\.scala:[\d+-]+", arguments.only.read_text("utf-8")))
        chosen = {place: case for place, case in chosen.items() if place in mentioned}
    if arguments.places:
        chosen = {p: c for p, c in chosen.items() if any(part in p for part in arguments.places)}
    if not chosen:
        parser.error("no case is at such a place")
    found = []
    for outcome in outcomes(list(chosen.values())):
        found.append(outcome)
        if outcome.kind != "right":
            print(outcome.kind, *outcome, sep=" ¦ ", flush=True)
    print(*summaries(list(chosen.values()), found), sep="\n")


if __name__ == "__main__":
    main()
