"""The `dotlog` command, for installed scripts and for programs that call it."""

from dotlog.frontends.cli import main

__all__ = ["main"]
