"""The language features and the source version that a file is compiled with."""

from __future__ import annotations

import re
from typing import NamedTuple

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.sources import Sources
from dotlog.languages.scala.source.tokens import masked

_IMPORT = re.compile(r"\bimport\s[^\n;]*?\blanguage\.((?:\w+\.)*(?:\{[^}]*\}|`[^`]*`|[\w*]+))")
_OPTION = re.compile(r"--?(?:language|source)[: ]([\w.,-]+)")
_DIRECTIVE = re.compile(r"(?m)^//> using .*")
_FEATURE = re.compile(r"[\w.*-]+")
# These only allow what the rules do not check, or what they never accept.
_WITHOUT_EFFECT = (
    "implicitConversions", "higherKinds", "existentials", "reflectiveCalls", "dynamics",
    "adhocExtensions", "macros", "symbolLiterals", "fewerBraces", "3.4",
)  # fmt: skip
_EARLIER = re.compile(r"3\.[0-3](-migration)?|3\.4-migration")
_FOLLOWED = ("postfixOps", "strictEquality", "unsafeNulls", "future", "future-migration")


class Dialect(NamedTuple):
    """A feature that is imported anywhere in a file is taken to hold in all of it."""

    features: frozenset[str]
    is_scala_2: bool

    @property
    def filters_generators(self) -> bool:
        """Whether the pattern of a generator may be refutable without `case`."""
        return self.is_scala_2 or any(map(_EARLIER.fullmatch, self.features))

    @property
    def unfollowed(self) -> list[str]:
        """The features that change typing in ways that the rules do not know."""
        others = self.features - {*_WITHOUT_EFFECT, *_FOLLOWED}
        return sorted(f for f in others if not self.is_scala_2 and not _EARLIER.fullmatch(f))


def directive_words(sources: Sources) -> list[str]:
    """Those of scala-cli's directives, which hold for all the files."""
    texts = [text.content for text in sources.texts if "//> using" in text.content]
    lines = [line for content in texts for line in _DIRECTIVE.findall(content)]
    return [word.strip('",') for line in lines for word in line.split()]


def dialect_of(sources: Sources, file: Declaration) -> Dialect:
    settings = [" ".join(layer.compiler.options) for layer in sources.layers if layer.compiler]
    settings.append(" ".join(directive_words(sources)))
    written = [names for setting in settings for names in _OPTION.findall(setting)]
    if (source := sources.enter(file)) and "language." in source.content:
        written += _IMPORT.findall(masked(source.content))
    names = [name for listed in written for name in _FEATURE.findall(listed)]
    features = {re.sub(r"^(experimental|deprecated)\.", "", name) for name in names}
    return Dialect(frozenset(features - {"", "*", "_"}), _has_only_scala_2(sources))


def _has_only_scala_2(sources: Sources) -> bool:
    found = sources.find("scala", (True, "CanEqual"))
    return sources.has_scala_library and not (found and found[0].origin.kind == "library")
