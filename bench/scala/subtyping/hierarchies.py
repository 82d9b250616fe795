"""Random hierarchies of Scala traits, and subtyping questions about them."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

_FLIPPED = {"+": "-", "-": "+", "": ""}


class Trait(NamedTuple):
    name: str
    variances: tuple[str, ...]
    # The traits that it is or extends, and the members that it so has.
    family: frozenset[str]
    types: tuple[str, ...]
    classes: tuple[str, ...]
    values: tuple[str, ...]


class Hierarchy:
    """Declarations keep to their variance, so that most programs compile."""

    def __init__(self, seed: int, size: int = 10, wildcard: str = "_") -> None:
        self.random, self.wildcard = Random(seed), wildcard
        self.traits: list[Trait] = []
        self.paths: list[tuple[str, Trait]] = []
        self.lines = ["trait Base", "trait Ord[-A]"]
        self.traits.append(Trait("Base", (), frozenset(["Base"]), (), (), ()))
        self.traits.append(Trait("Ord", ("-",), frozenset(["Ord"]), (), (), ()))
        for number in range(size):
            self._declare(f"T{number}")
        for number in range(5):
            if self.paths and self.random.random() < 0.35:
                name, trait = self.random.choice(self.paths)
                declared = f"{name}.type"
            else:
                declared = self._applied(trait := self.random.choice(self.traits[2:]), 1, "+", {})
            self.lines.append(f"val v{number}: {declared} = ???")
            self.paths.append((f"v{number}", trait))

    def _declare(self, name: str) -> None:
        random = self.random
        variances = {
            letter: random.choice(["+", "+", "-", ""]) for letter in "AB"[: random.randrange(3)]
        }
        parents: list[Trait] = []
        for trait in random.sample(self.traits, 2)[: random.randrange(3)]:
            if all(trait.family.isdisjoint(other.family) for other in parents):
                parents.append(trait)
        itself = f"{name}[{', '.join(variances)}]" if variances else name
        written = [
            f"Ord[{itself}]"
            if parent.name == "Ord" and not any(variances.values())
            else self._applied(parent, 1, "+", variances)
            for parent in parents
        ]
        members, types, classes, values = [], [], [], []
        if random.random() < 0.6:
            sign, position = random.choice([("<:", "+"), (">:", "-"), ("=", "")])
            members.append(f"type {name}Of {sign} {self.type(1, position, variances)}")
            types.append(f"{name}Of")
        if random.random() < 0.3:
            members.append(f"trait {name}In extends Base")
            classes.append(f"{name}In")
        if random.random() < 0.5:
            declared = random.choice(
                [*types, *classes, self.type(1, "+", variances), self.type(1, "+", variances)]
            )
            members.append(f"{random.choice(['val', 'val', 'def'])} of{name}: {declared}")
            values.append(f"of{name}")
        parameters = (
            f"[{', '.join([sign + letter for letter, sign in variances.items()])}]"
            if variances
            else ""
        )
        extends = f" extends {' with '.join(written)}" if written else ""
        self.lines.append(f"trait {name}{parameters}{extends} {{ {'; '.join(members)} }}")
        self.traits.append(
            Trait(
                name,
                tuple(variances.values()),
                frozenset([name]).union(*[parent.family for parent in parents]),
                (*types, *[label for parent in parents for label in parent.types]),
                (*classes, *[label for parent in parents for label in parent.classes]),
                (*values, *[label for parent in parents for label in parent.values]),
            )
        )

    def _applied(
        self, trait: Trait, depth: int, position: str, variances: dict[str, str], wild: bool = False
    ) -> str:
        arguments = []
        for sign in trait.variances:
            inner = {"+": position, "-": _FLIPPED[position], "": ""}[sign]
            argument = self.type(depth - 1, inner, variances)
            if wild and self.random.random() < 0.2:
                bound = self.random.choice([f" <: {argument}", f" >: {argument}", ""])
                argument = self.wildcard + bound
            arguments.append(argument)
        return f"{trait.name}[{', '.join(arguments)}]" if arguments else trait.name

    def type(self, depth: int, position: str = "+", variances: dict[str, str] | None = None) -> str:
        """With `variances`, for a declaration with these parameters; without, for a question."""
        random, asks = self.random, variances is None or bool(self.paths)
        variances = variances or {}
        letters = [letter for letter, sign in variances.items() if sign in ("", position)]
        plain = [trait.name for trait in self.traits if not trait.variances]
        if depth <= 0 or random.random() < 0.2:
            members = [
                f"{path}.{label}"
                for path, trait in self.paths
                for label in trait.types + trait.classes
            ]
            singles = [f"{path}.type" for path, _ in self.paths]
            return random.choice(
                random.choice(
                    [
                        group
                        for group in (
                            letters,
                            letters,
                            plain,
                            plain,
                            members,
                            singles,
                            ["Any", "Nothing", "AnyRef"],
                        )
                        if group
                    ]
                )
            )
        trait, form = random.choice(self.traits), random.random()
        inner = None if asks else variances
        if form < 0.1:
            parameter = self.type(depth - 1, _FLIPPED[position], inner)
            return f"({parameter} => {self.type(depth - 1, position, inner)})"
        if form < 0.15:
            return f"({', '.join([self.type(depth - 1, position, inner) for _ in range(2)])})"
        applied = self._applied(trait, depth, position, variances, asks)
        if form < 0.25:
            return f"{applied} with {random.choice(plain)}"
        if form < 0.35 and asks and trait.types:
            member, sign = random.choice(trait.types), random.choice(["<:", ">:"])
            return f"{applied} {{ type {member} {sign} {self.type(0)} }}"
        if form < 0.4 and asks and trait.values:
            return f"{applied} {{ def {random.choice(trait.values)}: {self.type(0)} }}"
        return applied

    def question(self) -> tuple[str, str]:
        """Unrelated types are seldom subtypes, so one side is mostly made from the other."""
        random = self.random
        sub = self.type(random.randrange(4))
        if random.random() < 0.25:
            return sub, self.type(1)
        words = sub.replace("[", " [ ").replace("]", " ] ").replace(",", " , ").split()
        plain = [trait.name for trait in self.traits if not trait.variances]
        for _ in range(random.randrange(1, 3)):
            word = words[place := random.randrange(len(words))]
            trait = next((trait for trait in self.traits if trait.name == word), None)
            if trait and trait.variances:
                kin = [
                    t.name
                    for t in self.traits
                    if t.name in trait.family and len(t.variances) == len(trait.variances)
                ]
                words[place] = random.choice(kin)
            elif (
                trait
                or word in ("Any", "Nothing", "AnyRef")
                or (word[0] == "v" and word[-1].isalpha())
            ):
                kin = sorted(trait.family & set(plain)) if trait else []
                words[place] = random.choice([*kin, *kin, "Any", self.type(0)])
        other = " ".join(words)
        return (sub, other) if random.random() < 0.7 else (other, sub)
