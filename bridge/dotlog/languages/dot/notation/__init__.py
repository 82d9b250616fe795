"""The notation: text, trees, the parser and the printer, and the errors that point into a text."""

from dotlog.languages.dot.notation import printer, syntax

syntax.PRINTERS.append(printer.show)
