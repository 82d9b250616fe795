"""Gives rules/scala/filling/by_examples/vocabulary/ the names that it may look up."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache

from dotlog.core.input.resources import read_data
from dotlog.core.running.catalogue import stated
from dotlog.languages.scala.asking.reasoner import Reasoner
from dotlog.languages.scala.calculus import SCALA
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.evaluating import Evaluator
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.naming.shapes import access
from dotlog_engine.terms import Term, Value, elements, make, make_list

# A comment, a quoted atom or a plain one.
_TOKEN = re.compile(r"%.*|'([^']+)'|\b([a-z]\w*)")
_CONVERTING = ("scala.Predef$", "scala.Option$")
_OF_ANY = ("==", "!=", "toString")


@cache
def _words_of_the_model() -> list[str]:
    """A method that the model does not mention has no rule, so its signature need not be read."""
    loaded = stated(SCALA, "calculi")["groups"]["scala_evaluation"]
    files = [read_data("rules", *f"{name}.pl".split("/")) for name in loaded if "/library/" in name]
    words = [quoted or plain for quoted, plain in _TOKEN.findall("\n".join(files))]
    return list(dict.fromkeys(filter(None, words)))


class Signatures:
    """Each method `of_NAME` answers the fact NAME of the rules."""

    def __init__(self, evaluator: Evaluator, around: Surroundings) -> None:
        self.evaluator, self.around, self.asker = evaluator, around, evaluator.typing.asker
        self.table, self.ancestors = self.asker.resolver.table, evaluator.meanings.ancestors
        self.fact = evaluator.typing.sharing_oracle(self._answer)

    def value_types(self, written: Sequence[Value]) -> list[Value]:
        """That of each path, and each type in its plain form."""
        question = self.evaluator.question
        reasoner = Reasoner(question.calculus, self.fact, question.options, question.budget)
        found = reasoner.first("value_types", [self.asker.context, make_list(written)], "filling")
        assert found is not None
        return list(elements(found))

    def functions(self) -> list[Value]:
        """Those in scope, but for a library's, which could not be evaluated."""
        with self.evaluator.typing.working():
            named = {
                path: self.evaluator.trees.declarations(path) for path in self.around.functions
            }
        return [
            path
            for path, found in named.items()
            if len(found) == 1 and found[0].origin.kind == "source"
        ]

    def _answer(self, question: Term) -> Value | None:
        """None if it is a fact of typing."""
        if question.functor == "evaluation":
            return self.evaluator.tell(question)
        if (answer := getattr(self, f"of_{question.functor}", None)) is None:
            return self.around.vocabulary.answer(question)
        with self.evaluator.typing.working():
            found: Value = answer(*question.args)
        return found

    def of_is_of_a_source(self, name: str) -> Value:
        found = self.table.declaration("class", name)
        return "yes" if found and found.origin.kind == "source" else "no"

    def _may_call(self, member: Declaration) -> bool:
        is_public = access(member) == "public" or member.origin.kind == "source"
        is_hidden = {"plain", "private"} <= member.flags
        is_usable = not is_hidden and self.around.vocabulary.may_use(member)
        return member.kind in ("def", "val") and is_public and is_usable

    def of_evaluable(self, name: str) -> Value:
        """The members of a class that evaluation may have a rule for. Each comes with the nearest
        classes that declare it, and the parameters that it is called without."""
        found = self.table.declaration("class", name)
        lineage = self.ancestors(found) if found else []
        written = [c for c in lineage if c.origin.kind == "source"]
        names = [member.name for c in written for member in (*c.values, *c.members)]
        members = [make("evaluable", word, make_list(["scala.Any"]), "[]") for word in _OF_ANY]
        if name == "java.lang.String":
            members.append(make("evaluable", "+", make_list([name]), "[]"))
        declaring: dict[str, list[Declaration]] = {w: [] for w in (*names, *_words_of_the_model())}
        for ancestor in lineage:
            for is_type, word in ancestor.declared:
                if not is_type and word in declaring:
                    declaring[word].append(ancestor)
        for word, owners in declaring.items():
            nearest = [c for c in owners if not any(c in self.ancestors(d)[1:] for d in owners)]
            declared = [member for c in nearest for member in c.declared[False, word]]
            if any(map(self._may_call, declared)) and (word in names or word not in _OF_ANY):
                optional = [p for m in declared for p in m.values if "default" in p.flags]
                left_out = [] if word in names else [make("bp", p.name) for p in optional]
                classes = make_list(map(self.table.class_identity, nearest))
                members.append(make("evaluable", word, classes, make_list(left_out)))
        return make_list(members)

    def of_conversions(self, _: Value) -> Value:
        """The implicit methods of the library that the model has."""
        paths = []
        for holder in filter(None, [self.table.declaration("class", c) for c in _CONVERTING]):
            members = [member for template in self.ancestors(holder) for member in template.members]
            names = [m.name for m in members if m.kind == "def" and "implicit" in m.flags]
            prefix = self.asker.resolver.scopes.reference(holder)
            paths += [make("dot", prefix, name) for name in _words_of_the_model() if name in names]
        return make_list(paths)
