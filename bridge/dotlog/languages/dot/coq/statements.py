"""States a judgement as it was asked, with the user's names and abbreviations."""

import re
from collections.abc import Callable, Iterable, Sequence

from dotlog.languages.dot.coq.notation import Notation, listed
from dotlog.languages.dot.coq.replay import opened
from dotlog.languages.dot.coq.steps import Label
from dotlog.languages.dot.coq.tagging import DECLARED
from dotlog.languages.dot.environments.core import dangling
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Macro, bindings_of
from dotlog_engine.terms import Term, Value, make

# The words of Coq and of the developments that a statement cannot do without.
_RESERVED = re.compile(
    r"as|at|by|case|cofix|else|end|exists2?|fix|for|forall|fun|if|If|IF|in|let|match|mod|of|return"
    r"|then|using|where|with|Prop|SProp|Set|Type|Axiom|CoFixpoint|Definition|Fixpoint|Hypothesis"
    r"|Parameter|Theorem|Variable|_|e|z|differ|names|bindings|empty|[pt]var|var|path|typ|trm|defs|val"
    r"|(?:typ|trm|dec|def|defs|val|avar|p|r|o)_\w+|def[pv]|Replay|Typ|Sub|Defs?|Program|ctx|list"
    r"|Models|Countermodel(?:'\d+)?|(?:context|variables|names)'\d+|(?:types|fields|labelled|f)'"
)
# No variable of a user has a space in its name.
TAG_OWNER = "top tag"
# The names that a theorem binds together, and their sort.
Group = tuple[list[str], str]


def spelled(name: str, taken: set[str]) -> str:
    """The user's name, with primes if Coq or an earlier name has it. It is added to `taken`."""
    word = re.sub(r"[^A-Za-z0-9_']", lambda found: f"_{ord(found[0]):x}", name.replace(" ", "_"))
    while word in taken or _RESERVED.fullmatch(word):
        word += "'"
    taken.add(word)
    return word


def quantified(groups: Iterable[tuple[Sequence[str], str]]) -> str:
    return " ".join([f"({' '.join(names)} : {sort})" for names, sort in groups if names])


def _bound(pattern: Value, core: Value, found: dict[Term, Value]) -> bool:
    """Coq shifts no index, so only what is closed may stand for a parameter."""
    if isinstance(pattern, Term) and pattern.functor in ("parameter", "later"):
        is_fit = pattern.functor == "parameter" or getattr(core, "functor", "") == "var"
        return is_fit and not dangling(core) and found.setdefault(pattern, core) == core
    if pattern == core or not isinstance(pattern, Term) or not isinstance(core, Term):
        return pattern == core
    if pattern.functor != core.functor or core.functor == "var":
        return False
    return all(_bound(*pair, found) for pair in zip(pattern.args, core.args, strict=True))


class Statements:
    """`definitions` are those of the abbreviations that the statements so far have used."""

    def __init__(self, calculus: str, taken: set[str], has_top_tag: bool) -> None:
        self.calculus, self.taken, self.has_top_tag = calculus, taken, has_top_tag
        self.labels: dict[Label, str] = {}
        self._contexts: dict[tuple[int, str, str], int] = {}
        self._numbers: dict[tuple[Value, str], int] = {}
        self.definitions: list[str] = []
        self._abbreviations: dict[Value, tuple[str, list[Label | Value]]] = {}
        self._variables: dict[str, str] = {}

    def variable(self, name: str) -> str:
        if name not in self._variables:
            self._variables[name] = spelled(name, self.taken)
        return self._variables[name]

    def _notation(
        self, names: Names, used: dict[Label | Value, None], defining: Macro | None = None
    ) -> Notation:
        """It notes in `used` what the text depends on."""
        macros: dict[str, list[tuple[str, Macro]]] = {}
        for name, macro in reversed((defining.macros if defining else names.scope.macros).items()):
            if (
                isinstance(macro.pattern, Term)
                and macro.pattern.functor != "parameter"
                and macro is not defining
            ):
                macros.setdefault(macro.pattern.functor, []).append((name, macro))

        def label(is_type: bool, name: str) -> str:
            used[is_type, name] = None
            return self.labels[is_type, name]

        def variable(binding: Value) -> str:
            used[binding] = None
            if not isinstance(binding, Term):
                return self.variable(TAG_OWNER)
            is_later = binding.functor == "later"
            return self.variable(binding.args[0] if is_later else names.of(binding))

        def shared(sort: str, core: Term, write: Callable[[Term], str]) -> str:
            if core.functor == "parameter":
                used[core] = None
                return self._parameter(defining, core)
            for name, macro in macros.get(core.functor, ()) if sort == "typ" else ():
                found: dict[Term, Value] = {}
                if _bound(macro.pattern or "", core, found):
                    word, needs = self._abbreviation(name, macro, names)
                    given = [argument(need, found) for need in needs]
                    return f"({' '.join([word, *given])})" if given else word
            return write(core)

        def argument(need: Label | Value, found: dict[Term, Value]) -> str:
            if isinstance(need, tuple):
                return label(*need)
            given = found.get(need) if isinstance(need, Term) else None
            if isinstance(need, Term) and need.functor == "parameter":
                return notation.type(given or need)
            return variable(given.args[0] if isinstance(given, Term) else need)

        nil = "Datatypes.nil" if "nil" in self.taken else "nil"
        notation = _WithLater(self.calculus, variable, label, shared, nil)
        return notation

    def _parameter(self, macro: Macro | None, parameter: Term) -> str:
        assert macro is not None
        return self.variable(macro.parameters[parameter.args[0]])

    def _abbreviation(
        self, name: str, macro: Macro, names: Names
    ) -> tuple[str, list[Label | Value]]:
        assert macro.pattern is not None
        if macro.pattern not in self._abbreviations:
            used: dict[Label | Value, None] = {}
            notation = self._notation(names, used, macro)
            text = notation.type(macro.pattern)
            sorts = {need: self._sort(need) for need in used}
            needs = sorted(
                used, key=lambda need: ["typ_label", "trm_label", "var", "typ"].index(sorts[need])
            )
            words = [
                self.labels[need]
                if isinstance(need, tuple)
                else self._parameter(macro, need)
                if isinstance(need, Term) and sorts[need] == "typ"
                else notation.variable(need)
                for need in needs
            ]
            groups = [
                ([w for w, need in zip(words, needs, strict=True) if sorts[need] == sort], sort)
                for sort in dict.fromkeys(sorts[need] for need in needs)
            ]
            word = spelled(name, self.taken)
            self.definitions.append(
                f"Definition {' '.join(filter(None, [word, quantified(groups)]))} : typ :=\n  "
                f"{text}."
            )
            self._abbreviations[macro.pattern] = word, needs
        return self._abbreviations[macro.pattern]

    def _sort(self, need: Label | Value) -> str:
        if isinstance(need, tuple):
            return "typ_label" if need[0] else "trm_label"
        return "typ" if isinstance(need, Term) and need.functor == "parameter" else "var"

    def _rows(self, context: Value, write: Notation) -> list[tuple[str, str]]:
        """The name and the type of each variable."""
        rows = [(write.variable("empty"), write.type(DECLARED))] if self.has_top_tag else []
        return rows + [self._row(binding, write) for binding in bindings_of(context)]

    def _row(self, binding: Term, write: Notation) -> tuple[str, str]:
        return write.variable(binding), write.type(opened(binding.args[2], make("var", binding)))

    def _claim(self, claim: Term, write: Notation) -> str:
        left = (write.type if claim.functor == "<:" else write.term)(claim.args[0])
        return f"⊢ {left}\n  {claim.functor} {write.type(claim.args[1])}"

    def _label_groups(self, labels: Iterable[Label]) -> tuple[list[str], list[str]]:
        words = [(label[0], self.labels[label]) for label in labels]
        return (
            [word for is_type, word in words if is_type],
            [word for is_type, word in words if not is_type],
        )

    def section(self, theorems: Sequence[tuple[str, str, Term, Names]]) -> str:
        """Theorems that share their labels and their contexts, each of which is written once."""
        sentences: list[str] = []
        variables: dict[str, None] = {}
        for title, lemma, root, names in theorems:
            write, number = self._notation(names, {}), 0
            new: list[Term] = []
            context = root.args[1]
            while isinstance(context, Term) and (context, names.of(context)) not in self._numbers:
                new.append(context)
                context = context.args[0]
            if isinstance(context, Term):
                number = self._numbers[context, names.of(context)]
            elif self.has_top_tag:
                variables[write.variable("empty")] = None
                number = self._extended(0, self._rows("empty", write)[0], write.nil, sentences)
            for binding in reversed(new):
                variables[write.variable(binding)] = None
                number = self._extended(number, self._row(binding, write), write.nil, sentences)
                self._numbers[binding, names.of(binding)] = number
            sentences.append(
                f"Theorem {title} : List.NoDup variables'{number} ->\n"
                f"  context'{number}\n  {self._claim(root.args[2], write)}.\n"
                f"Proof. exact (labelled' Replay.{lemma} names'{number}). Qed."
            )
        types, fields = self._label_groups(self.labels)
        nil = "Datatypes.nil"
        groups = [(types, "typ_label"), (fields, "trm_label"), (list(variables), "var")]
        head = [
            "Section Program.",
            f"Context {quantified(groups)}",
            f"  (types' : @List.NoDup typ_label {listed(types, nil)})",
            f"  (fields' : @List.NoDup trm_label {listed(fields, nil)}).",
            f"Local Notation labelled' f' := (f' {' '.join([*types, *fields])} types' fields').",
            "Definition context'0 : ctx := empty.",
            f"Definition variables'0 : list var := {nil}.",
            "Let names'0 := Replay.nobody.",
        ]
        return "\n\n".join(["\n".join(head), *sentences, "End Program."])

    def _extended(self, outer: int, row: tuple[str, str], nil: str, sentences: list[str]) -> int:
        """The number of the context that adds the row to the one numbered `outer`."""
        if (key := (outer, *row)) not in self._contexts:
            number, (name, declared) = len(self._contexts) + 1, row
            self._contexts[key] = number
            sentences.append(
                f"Definition context'{number} := context'{outer} & {name} ~ {declared}.\n"
                f"Definition variables'{number} := List.app variables'{outer} ({name} :: {nil}).\n"
                f"Let names'{number} := Replay.push {name} names'{outer}."
            )
        return self._contexts[key]

    def _stated(
        self, context: Value, claim: Term, names: Names, labels: Iterable[Label], sign: str = ""
    ) -> tuple[str, list[Group]]:
        """The judgement for any distinct labels and variables, and the names of those."""
        write = self._notation(names, {})
        rows = self._rows(context, write)
        entries = "\n   ".join(["empty", *[f"& {name} ~ {declared}" for name, declared in rows]])
        judgement = f"({entries})\n  {self._claim(claim, write)}"
        types, fields = self._label_groups(labels)
        groups = [(types, "typ_label"), (fields, "trm_label"), ([name for name, _ in rows], "var")]
        present = [group for group, _ in groups if group]
        hypotheses = "".join([f"  List.NoDup {listed(group, write.nil)} ->\n" for group in present])
        head = f" forall {quantified(groups)},\n" if present else "\n"
        return f"{head}{hypotheses}  {f'{sign} ({judgement})' if sign else judgement}", groups

    def negation(
        self, title: str, context: Value, claim: Term, names: Names, labels: Sequence[Label]
    ) -> str:
        """A theorem without its proof."""
        for binding in bindings_of(context):
            self.variable(names.of(binding))
        self.labels |= {
            label: spelled(label[1], self.taken) for label in labels if label not in self.labels
        }
        return f"Theorem {title} :{self._stated(context, claim, names, labels, '~')[0]}."

    def theorem(self, title: str, lemma: str, root: Term, names: Names) -> str:
        """One that stands alone."""
        statement, groups = self._stated(root.args[1], root.args[2], names, self.labels)
        types, fields, variables = [group for group, _ in groups]
        evidence = [
            f"H'{n}" if group else "(List.NoDup_nil _)" for n, (group, _) in enumerate(groups)
        ]
        given = "Replay.nobody"
        for variable in variables:
            given = f"(Replay.push {variable} {given})"
        hypotheses = [hypothesis for hypothesis in evidence if hypothesis[0] == "H"]
        bound = " ".join([*types, *fields, *variables, *hypotheses])
        proof = " ".join([f"Replay.{lemma}", *types, *fields, *evidence[:2], given, evidence[2]])
        return (
            f"Theorem {title} :{statement}.\nProof. exact "
            f"({f'fun {bound} => ' if bound else ''}{proof}). Qed."
        )


class _WithLater(Notation):
    """An abbreviation may name a variable that is bound after it."""

    def path(self, path: Term) -> str:
        return super().path(make("var", path) if path.functor == "later" else path)
