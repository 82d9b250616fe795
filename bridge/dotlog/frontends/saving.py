"""Writes a user's file."""

import os
import shutil
import tempfile


def write_whole(path: str, content: bytes) -> None:
    """The file is either as it was or complete."""
    target = os.path.realpath(path)
    draft = os.path.join(tempfile.mkdtemp(prefix=".dotlog-", dir=os.path.dirname(target)), "draft")
    try:
        with open(draft, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(target):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        shutil.rmtree(os.path.dirname(draft), ignore_errors=True)
