"""What a question is answered with."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from dotlog.core.input.errors import FORMAT
from dotlog.core.rendering import shown_result
from dotlog.core.results.derivations import Derivation


class Countermodel(Protocol):
    """A finite model that refutes a judgement; `str` describes it."""

    values: list[dict[str, Any]]
    variables: dict[str, int]
    refutes: str
    reasons: list[str]

    def to_json(self) -> dict[str, Any]: ...

    def to_coq(self) -> str:
        """A file whose theorem negates the judgement. Raises InputError if Coq cannot state it."""


@dataclass(frozen=True, slots=True, eq=False)
class Answer:
    """One answer to a question with `?`. `basis` marks the types from which the others follow."""

    text: str
    derivation: Derivation | None = field(default=None, repr=False)
    fillings: Mapping[str, str] = field(default_factory=dict)
    basis: bool | None = None
    # For `=:=` with holes: the derivation from right to left.
    converse: Derivation | None = field(default=None, repr=False)
    # The `program` and the `ask` that the derivation is about, and its steps in words.
    encoding: Mapping[str, str] | None = field(default=None, repr=False)
    explanation: tuple[str, ...] = field(default=(), repr=False)
    # For an expression: whether its type leaves no other that is as good.
    sure: bool | None = None
    # For an expression that calls a partial method, or one with effects: which it is.
    caution: str | None = None

    def __str__(self) -> str:
        return self.text

    def _repr_html_(self) -> str | None:
        return self.derivation._repr_html_() if self.derivation else None

    def to_json(self) -> dict[str, Any]:
        written: dict[str, Any] = {"text": self.text}
        if self.fillings:
            written["fillings"] = dict(self.fillings)
        if self.basis is not None:
            written["basis"] = self.basis
        if self.sure is not None:
            written["sure"] = self.sure
        if self.caution:
            written["caution"] = self.caution
        if self.derivation:
            written["derivation"] = self.derivation.to_json()
        if self.encoding:
            written["encoding"] = dict(self.encoding)
        if self.explanation:
            written["explanation"] = list(self.explanation)
        if self.converse:
            written["converse"] = self.converse.to_json()
        return written


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Result:
    """A verdict with its grounds. It is true only for `yes`."""

    verdict: str
    # The keys that say what was asked: calculus, ask, and program or extensions if any.
    _question: Callable[[], dict[str, Any]]
    derivation: Derivation | None = None
    evidence: str | None = None
    reason: str | None = None
    countermodel: Countermodel | None = None
    # With `why`: the failing goals of a `no` and last its cause, or the steps of a `yes` in words.
    explanation: tuple[str, ...] = ()
    # For pidot, with `why`: the classes of equal paths.
    partition: tuple[tuple[str, ...], ...] | None = None
    answers: tuple[Answer, ...] | None = None
    complete: bool | None = None
    steps: int = 0
    seconds: float = 0.0
    # What the reader should know besides, such as that the verdict leans on a failed `def`.
    notes: tuple[str, ...] = ()
    # With `why`, for a `no`: what each other rule needs that matched one of the failing goals.
    alternatives: tuple[str, ...] = ()
    # With `why`, for a `no` of a defined calculus. Only JSON holds it, so it is made on demand.
    _certificate: Callable[[], dict[str, Any] | None] | None = None

    def __bool__(self) -> bool:
        return self.verdict == "yes"

    @property
    def failure(self) -> str | None:
        """For a given that the compiler does not find: missing, ambiguous or diverging."""
        return self._question().get("failure")

    def __repr__(self) -> str:
        return f"<Result {self.verdict}: {self._question()['ask'][:200]}>"

    def __str__(self) -> str:
        return shown_result(self, "text")

    def _repr_html_(self) -> str:
        return shown_result(self, "notebook")

    def to_json(self) -> dict[str, Any]:
        written = {"format": FORMAT, **self._question(), "verdict": self.verdict}
        optional = {
            "evidence": self.evidence,
            "reason": self.reason,
            "countermodel": self.countermodel and self.countermodel.to_json(),
            "certificate": self._certificate and self._certificate(),
            "explanation": list(self.explanation) or None,
            "alternatives": list(self.alternatives) or None,
            "partition": self.partition and [list(paths) for paths in self.partition],
            "derivation": self.derivation and self.derivation.to_json(),
            "answers": None if self.answers is None else [a.to_json() for a in self.answers],
            "complete": self.complete,
            "notes": list(self.notes) or None,
        }
        written |= {key: value for key, value in optional.items() if value is not None}
        return written | {"stats": {"steps": self.steps, "seconds": round(self.seconds, 6)}}


class Answers(Iterator[Answer]):
    """Answers, found one at a time. After the last, `result` says how the search ended."""

    def __init__(
        self, stream: Generator[Answer, None, Result], notes: list[str] | None = None
    ) -> None:
        # The result's notes, as far as they are known.
        self.notes = [] if notes is None else notes
        self._stream = stream
        self.result: Result | None = None

    def __next__(self) -> Answer:
        try:
            return next(self._stream)
        except StopIteration as stop:
            if self.result is None:
                self.result = stop.value
            raise StopIteration from None

    @staticmethod
    def of(result: Result) -> Answers:
        """Those of a result that is at hand."""

        def stream() -> Generator[Answer, None, Result]:
            yield from result.answers or ()
            return result

        return Answers(stream(), list(result.notes))

    @property
    def complete(self) -> bool:
        """Whether the search has ended and shown that no further answer exists."""
        return self.result is not None and bool(self.result.complete)

    def finish(self) -> Result:
        """Run to the end, or to the limit on answers."""
        for _ in self:
            pass
        assert self.result is not None
        return self.result

    def close(self) -> None:
        self._stream.close()
