"""Writes an answer as its author would. Each module extends the printer of the one before it:
expressions/writing.py, then `variables`, `blocks` and `applications`."""

from dotlog.languages.scala.filling.writing.applications import ExpressionWriter
from dotlog.languages.scala.filling.writing.variables import Unwritable

__all__ = ["ExpressionWriter", "Unwritable"]
