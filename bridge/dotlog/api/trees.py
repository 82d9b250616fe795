"""The syntax trees of the DOT calculi, from text."""

from dotlog.languages.dot.notation import parser
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.workspace import read


def parse_type(text: str) -> s.Type:
    return read(text, parser.parse_type)[0]


def parse_term(text: str) -> s.Term:
    return read(text, parser.parse_term)[0]


def parse_query(text: str) -> s.Query:
    return read(text, parser.parse_query)[0]
