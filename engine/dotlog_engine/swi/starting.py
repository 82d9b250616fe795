"""Starts SWI-Prolog without the user's init file. Run as a script, it reports whether that works.

pyswip starts Prolog as it is imported, with arguments of its own, but leaves a running one alone.
"""

from __future__ import annotations

import ctypes
import os
import sys

_ARGUMENTS = ["./", "-q", "--nosignals", "-f", "none", "--no-packs"]
# Prolog keeps pointing into its arguments.
_kept: list[object] = []


def start(library: str, home: str) -> None:
    if sys.platform == "win32":
        os.add_dll_directory(os.path.dirname(library))
    words = [os.fsencode(word) for word in [*_ARGUMENTS, *([f"--home={home}"] if home else [])]]
    _kept.append(arguments := (ctypes.c_char_p * (len(words) + 1))(*words, None))
    if not ctypes.CDLL(library, mode=ctypes.RTLD_GLOBAL).PL_initialise(len(words), arguments):
        raise OSError("SWI-Prolog did not start")


def _report() -> None:
    import importlib.util
    import json
    import runpy

    # pyswip's own search, which its package would follow by starting Prolog.
    package = importlib.util.find_spec("pyswip")
    assert package and package.origin
    core = runpy.run_path(os.path.join(os.path.dirname(package.origin), "core.py"))
    start(library := core["_path"], home := core["SWI_HOME_DIR"] or "")
    from pyswip import Prolog

    version = next(Prolog.query("current_prolog_flag(version, V)"))["V"]
    print(json.dumps([version, library, home]), flush=True)
    os._exit(0)


if __name__ == "__main__":
    _report()
