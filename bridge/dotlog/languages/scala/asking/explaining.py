"""Puts a derivation, or the goals of a failure, into sentences that name the lines to read."""

from dotlog.core.results.derivations import premises
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.printing import PATHS, Printer
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog_engine.terms import Term, Value, elements

_VARIANCES = {"co": "covariant", "contra": "contravariant", None: "invariant"}
_INFOS = ("bounds", "stable", "nullary", "method", "poly")
_MOST_LINES: int = strategy("shown")["lines_of_a_derivation"]
_WITHOUT_PREMISES = {
    "Null": "{super} admits null",
    "Singleton": "{sub} is a singleton",
}


class Explainer:
    def __init__(self, show: Printer) -> None:
        self.show, self.resolver = show, show.resolver

    def goal(self, sub: Value, supertype: Value) -> str:
        return f"{self.show.operand(sub)} <: {self.show.operand(supertype)}"

    def declaration(self, term: Value) -> Declaration | None:
        with self.resolver.asking(self.show.question):
            match head := head_of(term):
                case Term("sel" | "dot" as form, (holder, name)):
                    found = self.resolver.scopes.behind(holder, (form == "sel", name))
                    return next(
                        (meaning for meaning in found if isinstance(meaning, Declaration)), None
                    )
                case Term("lit", (name, _)):
                    return self.resolver.table.declaration("class", name)
            return self.resolver.scopes.declaration(head)

    def _where(self, term: Value) -> str:
        declaration = self.declaration(term)
        return (
            f" ({declaration.place})"
            if declaration and declaration.origin.kind != "question"
            else ""
        )

    def _name(self, term: Value) -> str:
        return self.show(head_of(term))

    def _variance(self, term: Value, position: int) -> str:
        declaration = self.declaration(term)
        if declaration is None or position >= len(declaration.parameters):
            return f"they are argument {position + 1} of {self._name(term)}"
        parameter = declaration.parameters[position]
        name = parameter.name if parameter.name[0] != "_" else f"argument {position + 1}"
        variance = _VARIANCES[parameter.record.variance]
        return f"{self._name(term)} is {variance} in {name}{self._where(term)}"

    def _reason(
        self, rule: str, sub: Value, supertype: Value, after: tuple[Value, Value]
    ) -> str | None:
        """Why the goal `after` is what the rule asks for."""
        show = self.show
        side, meaning = (
            (supertype, after[1]) if rule.endswith("-R") or rule == "Lower" else (sub, after[0])
        )
        if rule in ("Alias-L", "Alias-R"):
            is_named = is_a(head_of(side), "sel", "ref") and show(side) != show(meaning)
            return f"{show(side)} is {show(meaning)}{self._where(side)}" if is_named else None
        if rule in ("Reduce-L", "Reduce-R"):
            return f"the match type reduces to {show(meaning)}"
        if rule == "Extends":
            if is_a(head_of(sub), "cls"):
                return f"{self._name(sub)} extends {self._name(supertype)}{self._where(sub)}"
            is_path = is_a(sub, *PATHS)
            subject = f"{show.path(sub)} is of type" if is_path else f"{show(sub)} is below"
            return f"{subject} {show(meaning)}{self._where(sub)}"
        if rule == "Path-L":
            name = show.path(sub) if is_a(sub, *PATHS) else show(sub)
            return (
                None
                if is_a(sub, "witness")
                else f"{name} has the type {show(meaning)}{self._where(sub)}"
            )
        if rule in ("Upper", "Lower", "Learned-L", "Learned-R"):
            word = "above" if rule in ("Lower", "Learned-R") else "below"
            return f"{show(side)} is {word} {show(meaning)}{self._where(side)}"
        if rule == "Refined-R" and is_a(after[1], *_INFOS) and isinstance(supertype, Term):
            name = supertype.args[1].args[0]
            member = self._member(sub, supertype.args[1])
            return f"it must have `{show.member(name, after[1])}`" + (
                f" ({member.place})" if member else ""
            )
        if rule == "Prefix":
            return f"{show(sub).rpartition('.')[2]} belongs to its prefix{self._where(sub)}"
        return None

    def _member(self, holder: Value, key: Term) -> Declaration | None:
        with self.resolver.asking(self.show.question):
            found = self.resolver.scopes.behind(holder, (key.functor == "type", key.args[0]))
        return next((member for member in found if isinstance(member, Declaration)), None)

    def _argument_reason(
        self, sub: Value, supertype: Value, after: tuple[Value, Value]
    ) -> str | None:
        for position, pair in enumerate(
            zip(arguments_of(sub), arguments_of(supertype), strict=False)
        ):
            if pair[0] != pair[1] and set(pair) == set(after):
                return self._variance(supertype, position)
        return f"{self._name(supertype)} is given a wildcard{self._where(supertype)}"

    def steps(self, root: Term) -> list[str]:
        lines: list[str] = []
        stated: set[Value] = set()

        def tell(step: Term, depth: int, states: bool) -> None:
            rule, _, claim, _ = step.args
            sub, supertype = claim.args
            if (
                len(lines) > _MOST_LINES
                or claim.functor != "<:"
                or (states and depth and rule == "Refl")
            ):
                return
            if states and not is_a(supertype, *_INFOS):
                lines.append("  " * depth + self.goal(sub, supertype))
                depth += 1
                if claim in stated:
                    return
                stated.add(claim)
            above = [premise for premise in premises(step) if premise.args[2].functor == "<:"]
            reasons = [self._reason(rule, sub, supertype, above[-1].args[2].args)] if above else []
            if rule == "Arguments":
                pairs = enumerate(zip(arguments_of(sub), arguments_of(supertype), strict=True))
                reasons = [
                    self._variance(supertype, n)
                    for n, (a, b) in pairs
                    if a != b and not is_a(b, "wild")
                ]
            if rule in _WITHOUT_PREMISES:
                reasons = [
                    _WITHOUT_PREMISES[rule].format(sub=self.show(sub), super=self.show(supertype))
                ]
            lines.extend(["  " * depth + reason for reason in reasons if reason])
            for premise in above:
                tell(
                    premise,
                    depth,
                    len(above) > 1 or rule in ("Arguments", "Or-R", "And-L1", "And-L2", "Prefix"),
                )

        tell(root, 0, True)
        return [*lines[:_MOST_LINES], "and so on"] if len(lines) > _MOST_LINES else lines

    def failure(self, chain: Value) -> list[str]:
        """The goal, what it needs in turn, and last the cause."""
        links = [link.args for link in elements(chain)]
        lines, reason = [self.goal(*links[0][:2])], None
        for (sub, supertype, rule), following in zip(links, links[1:], strict=False):
            after = following[0], following[1]
            if rule == "Arguments":
                reason = self._argument_reason(sub, supertype, after)
            reason = self._reason(rule, sub, supertype, after) or reason
            if not is_a(after[1], *_INFOS) and self.goal(*after) != self.goal(sub, supertype):
                lines.append(self.goal(*after) + (f", since {reason}" if reason else ""))
                reason = None
        return [*lines, self._cause(links[-1][0], links[-1][1], reason)]

    def innermost(self, chain: Value) -> tuple[Value, Value]:
        pairs: list[tuple[Value, Value]] = [
            (link.args[0], link.args[1]) for link in elements(chain)
        ]
        return next(pair for pair in reversed(pairs) if not is_a(pair[1], *_INFOS))

    def _cause(self, sub: Value, supertype: Value, reason: str | None) -> str:
        show, left, right = self.show, head_of(sub), head_of(supertype)
        if is_a(supertype, *_INFOS):
            return f"{reason or 'a member must fit'}, and has `{show(sub)}`".replace(" _", " …", 1)
        if isinstance(supertype, Term) and supertype.functor == "refined":
            return (
                f"{show(sub)} has no public member `{supertype.args[1].args[0]}`{self._where(sub)}"
            )
        if is_a(supertype, "or"):
            return f"{show(sub)} is below none of the alternatives{self._where(sub)}"
        if is_a(supertype, *PATHS, "lit"):
            if is_a(sub, *PATHS, "lit"):
                return (
                    f"{show.path(sub)} is not known to be {show.path(supertype)}{self._where(sub)}"
                )
            return (
                f"{show(sub)} has other values than {show.path(supertype)}{self._where(supertype)}"
            )
        if is_a(supertype, "lam"):
            return f"the parameters of {show(sub)} differ in number or variance{self._where(sub)}"
        for side in (supertype, sub):
            if is_a(side, "match"):
                return f"no case of the match type is known to apply to {show(_scrutinee(side))}"
        if is_a(right, "sel", "ref", "fresh", "captured"):
            declaration = self.declaration(right)
            word = "opaque here" if declaration and "opaque" in declaration.flags else "abstract"
            return (
                f"{self._name(supertype)} is {word}, and is not known to be above "
                f"{show(sub)}{self._where(right)}"
            )
        if is_a(left, "sel", "ref", "fresh", "captured"):
            return (
                f"{self._name(sub)} is abstract, and is not known to be below "
                f"{show(supertype)}{self._where(left)}"
            )
        if left == right:
            return (
                f"a wildcard is not one type, and {self._name(sub)} is invariant "
                f"there{self._where(sub)}"
            )
        if is_a(sub, "and"):
            return f"no part of {show(sub)} extends {self._name(supertype)}{self._where(supertype)}"
        declaration = self.declaration(sub)
        place = self._where(
            sub if declaration and declaration.origin.kind == "source" else supertype
        )
        return f"{self._name(sub)} does not extend {self._name(supertype)}{place}"


def _scrutinee(match: Value) -> Value:
    assert isinstance(match, Term)
    found: Value = match.args[0]
    return found
