"""The data that ships with the package."""

import os

_PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))


def data_path(*parts: str) -> str:
    """A path under `data/` in a wheel, or under the repository's root in a checkout."""
    installed = os.path.join(_PACKAGE, "data")
    root = installed if os.path.isdir(installed) else os.path.dirname(os.path.dirname(_PACKAGE))
    return os.path.join(root, *parts)


def read_data(*parts: str) -> str:
    with open(data_path(*parts), encoding="utf-8") as file:
        return file.read()
