"""Reads a derivation of the encoding, or the trail of its failure, in Scala's words."""

from __future__ import annotations

from dotlog.model.environments.lowering import lowering_for
from dotlog.notation.text import Text
from dotlog.services.deciding.explanation import trail_of
from dotlog.services.scala.subtyping import Attempt
from dotlog.services.scala.symbols import Symbol
from dotlog.services.scala.types import Both, Named, Path, Refined, Single, Type, is_standard
from dotlog.services.scala.viewpoint import Viewpoint
from dotlog_engine.terms import Term, Value, elements

_VARIANCES = {"+": "covariant", "-": "contravariant", "": "invariant"}


class Explainer:
    def __init__(self, attempt: Attempt, viewpoint: Viewpoint) -> None:
        self.attempt, self.show, self.resolver = attempt, viewpoint.show, viewpoint.resolver
        self.viewpoint = viewpoint
        self.origins: dict[tuple[Value, bool], Type] = {}
        for tree, one, given in attempt.encoder.origins:
            core = lowering_for(attempt.workspace.scope, Text()).type(tree)
            self.origins.setdefault((core, given), one)
        for side, core in enumerate(attempt.problem.claim.args):
            self.origins[core, not side] = attempt.sides[side]

    def _pair(self, claim: Term) -> tuple[Type, Type] | None:
        if claim.functor != "<:":
            return None
        sub = self.origins.get((claim.args[0], True))
        supertype = self.origins.get((claim.args[1], False))
        return (sub, supertype) if sub and supertype else None

    def _stated(self, pair: tuple[Type, Type]) -> str:
        return f"{self.show(pair[0], True)} <: {self.show(pair[1], True)}"

    def _variance(self, claim: Term) -> list[str]:
        """For a goal between two declarations of a class's parameter."""
        match claim:
            case Term("<:", (_, Term("typ", (label, _, _)))):
                parameter = self.attempt.encoder.labels.meanings.get(label)
                if isinstance(parameter, Symbol) and (owner := parameter.owner):
                    variance = _VARIANCES[parameter["variance"]]
                    return [f"{owner.name} is {variance} in {parameter.name} ({owner.place})"]
        return []

    def steps(self) -> list[str]:
        """Each subtyping that the derivation passes through, with the declarations that it uses."""
        assert self.attempt.derivation is not None
        lines: list[str] = []
        seen: set[Term] = set()
        pending = [(self.attempt.derivation._root, 0)]
        while pending:
            step, depth = pending.pop()
            rule, _, claim, premises = step.args
            pair = self._pair(claim)
            trivial = pair and (pair[0] == pair[1] or rule in ("Top", "Bot")) and lines
            if step in seen or trivial or claim.functor != "<:":
                continue
            seen.add(step)
            said = self._variance(claim) * (rule == "Typ-<:-Typ") + self._bound(rule, step)
            if pair and rule not in ("Sel-<:", "<:-Sel"):
                lines.append("  " * depth + self._stated(pair))
                said, depth = self._inheritance(*pair) + said, depth + 1
            elif pair and not lines:
                lines, depth = [self._stated(pair)], 1
            lines += [line for one in said if (line := "  " * depth + one) not in lines[-3:]]
            pending += [(premise, depth) for premise in reversed(list(elements(premises)))]
        return lines

    def _bound(self, rule: str, step: Term) -> list[str]:
        text = self.attempt.problem.names.text
        if rule.startswith("Sngl-"):
            path, target = next(elements(step.args[3])).args[2].args
            words = [self._path_text(text(one)) for one in (path, target.args[0])]
            return [f"{words[0]} is the same value as {words[1]}"]
        if rule not in ("Sel-<:", "<:-Sel"):
            return []
        core = step.args[2].args[rule == "<:-Sel"]
        named = self.origins.get((core, False)) or self.origins.get((core, True))
        for _, one, _ in self.attempt.encoder.origins if named is None else ():
            if isinstance(one, Named) and not one.symbol.is_template:
                named = one if text(core).endswith(f".{one.symbol.name}") else named
        if not isinstance(named, Named):
            return []
        member = self.resolver.meaning(named)[0]
        words = (
            ["has the upper bound", "upper"]
            if rule == "Sel-<:"
            else ["has the lower bound", "lower"]
        )
        verb = "is" if member.symbol.is_alias else words[0]
        bound = self.show(self.resolver.seen(member, words[1]))
        return [f"{self.show(named)} {verb} {bound} ({member.symbol.place})"]

    def _path_text(self, encoded: str) -> str:
        meanings = [self.attempt.encoder.labels.meanings[label] for label in encoded.split(".")[1:]]
        return self.show.path(Path(meanings[0][0], tuple([key[1] for key in meanings[1:]])))

    def _classes(self, one: Type) -> list[Named]:
        match one:
            case Both(parts):
                return [named for part in parts for named in self._classes(part)]
            case Refined(base):
                return self._classes(base)
            case Single(path):
                return self._classes(self.resolver.type_of(path))
            case Named():
                member = self.resolver.meaning(one)[0]
                return (
                    self._classes(self.resolver.seen(member)) if member.symbol.is_alias else [one]
                )
        return []

    def _inheritance(self, sub: Type, supertype: Type) -> list[str]:
        lines = []
        if isinstance(sub, Single) and not isinstance(supertype, Single):
            declared = self.resolver.type_of(sub.path)
            if not (isinstance(declared, Named) and declared.symbol.kind == "object"):
                lines.append(f"{self.show.path(sub.path)} has the type {self.show(declared)}")
        goals = [] if isinstance(supertype, Single) else self._classes(supertype)
        for goal in [one for one in goals if not is_standard(one, "Any")]:
            starts = [one for one in self.resolver.holders(sub)[:1] if isinstance(one, Named)]
            routes = [self._route(one.symbol, goal.symbol) for one in starts + self._classes(sub)]
            route = min([one for one in routes if one], key=len, default=[])
            pairs = zip(route, route[1:], strict=False)
            lines += [
                f"{child.name} extends {parent.name} ({child.place})" for child, parent in pairs
            ]
        return list(dict.fromkeys(lines))

    def _route(self, start: Symbol, goal: Symbol) -> list[Symbol]:
        routes, seen = [[start]], {start}
        for route in routes:
            if route[-1] is goal:
                return route
            for parent in self.resolver.parents(route[-1]) if route[-1].is_template else ():
                new = {one.symbol for one in self._classes(parent)} - seen
                routes += [[*route, symbol] for symbol in new]
                seen |= new
        return []

    def failure(self) -> list[str]:
        """The subtypings that fail, outermost first, and then the cause of the innermost."""
        attempt = self.attempt
        trail = trail_of(attempt.solver, attempt.problem.claim, attempt.problem.names, "plain")
        lines, pair, since = [self._stated(attempt.sides)], attempt.sides, []
        for goal in trail.goals[1:] if trail else ():
            since += self._variance(goal)
            if (inner := self._pair(goal)) and (
                since or inner[0] != pair[0] or not isinstance(pair[1], Named)
            ):
                lines.append(
                    self._stated(pair := inner) + (f", since {since[-1]}" if since else "")
                )
                since = []
        return [*lines, self._cause(*pair)]

    def _cause(self, sub: Type, supertype: Type) -> str:
        show, resolver = self.show, self.resolver
        if isinstance(supertype, Single):
            return f"nothing says that a {show(sub, True)} is the value {show.path(supertype.path)}"
        bases = [one for one in resolver.holders(sub) if isinstance(one, Named)]
        for goal in self._classes(supertype):
            member = resolver.meaning(goal)[0]
            twins = [one for one in [*self._classes(sub), *bases] if one.symbol is goal.symbol]
            if twins and all(one.prefix != goal.prefix for one in twins):
                return f"{show(twins[0])} and {show(goal)} are members of different values"
            if is_standard(goal, "Nothing"):
                return f"{show(sub, True)} is not Nothing"
            if not twins and member.symbol.is_template:
                place = f" ({bases[0].symbol.place})" if bases else ""
                return f"{show(sub, True)} does not extend {goal.symbol.name}{place}"
            if not twins:
                lower = show(resolver.seen(member, "lower"))
                place = member.symbol.place
                return f"{show(goal)} is abstract, and its lower bound is {lower} ({place})"
        if isinstance(supertype, Refined):
            return f"{show(sub, True)} has no member that fits `{show.members(supertype)}`"
        return f"the type arguments of {show(sub, True)} do not fit"
