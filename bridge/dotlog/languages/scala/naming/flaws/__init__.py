"""Why a verdict at a place cannot rest on the declarations that its question draws on.

After one that does not compile, the compiler goes on with a type that fits everywhere, or with one
of two definitions. Others use what the rules only approximate. Only the file of the place is read.
"""

from __future__ import annotations

from dotlog.languages.scala.naming.flaws.declarations import Flaws
from dotlog.languages.scala.naming.flaws.features import approximated_feature
from dotlog.languages.scala.naming.flaws.reach import Reach
from dotlog.languages.scala.naming.flaws.surroundings import doubt_of_the_place
from dotlog.languages.scala.naming.terms import Resolver, Site


def flaw_behind(resolver: Resolver, site: Site, asked: str, verdict: str) -> str | None:
    """A declaration that the verdict may rest on, and what is amiss with it."""
    file = list(site.scope.enclosing())[-1]
    if (text := resolver.sources.enter(file)) is None:
        return None
    flaws, reach = Flaws(resolver), Reach(text.content, site, asked)
    if doubt := doubt_of_the_place(reach):
        return doubt
    for declaration in reach.declarations:
        found = flaws.of_its_name(declaration) or approximated_feature(declaration, reach, verdict)
        if verdict == "no":
            # A type that fits everywhere, or one that is too wide, spoils no `yes`.
            found = found or flaws.of_its_type(declaration) or flaws.of_inference(declaration)
        if found:
            return f"`{declaration.name}` ({declaration.place}), which {found}"
    return None
