"""Chooses a host, and keeps the programs that it has compiled."""

import sys
from functools import cache, lru_cache

from dotlog.core.input.errors import InputError
from dotlog.core.running.catalogue import RuleSet
from dotlog_engine.errors import HostUnavailable, RuleError
from dotlog_engine.hosts import load_host
from dotlog_engine.runs import Compiled, Host

ENGINES = ("auto", "swi", "kanren")
_ADVICE = "install SWI-Prolog (apt install swi-prolog-nox, or brew install swi-prolog)"


@cache
def host_for(engine: str) -> Host:
    if engine not in ENGINES:
        raise InputError(f"there is no engine `{engine}`; there are {', '.join(ENGINES)}")
    try:
        return load_host("kanren" if engine == "kanren" else "swi")
    except HostUnavailable as error:
        if engine == "swi":
            raise InputError(f"{error}: {_ADVICE}, or use --engine kanren") from None
        print(
            f"dotlog: {error}, so miniKanren runs the rules; for speed, {_ADVICE}", file=sys.stderr
        )
        return host_for("kanren")


@lru_cache(maxsize=64)
def program_for(rules: RuleSet, part: str, engine: str) -> Compiled:
    try:
        return host_for(engine).compile(rules.sources(part))
    except RuleError as error:
        raise InputError(error.message, error.line, source=error.file) from None
