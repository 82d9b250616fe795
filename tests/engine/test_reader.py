"""The priorities of the operators, and what the reader says of a text that it cannot read."""

import pytest

from dotlog_engine.errors import RuleError
from dotlog_engine.reader import read_sentences


@pytest.mark.parametrize(
    ("plain", "prefix"),
    [
        ("h :- a, b -> c ; d, e", "':-'(h, ';'('->'(','(a, b), c), ','(d, e)))"),
        (":- X is 1 - 2 - 3 * 4 // 5", "':-'(is(X, '-'('-'(1, 2), '//'('*'(3, 4), 5))))"),
        ("'R' @ G |- S <: T :- p", "':-'('@'('R', '|-'(G, '<:'(S, T))), p)"),
        ("f(X^Y^Z, +, -, is, [a|T])", "f('^'(X, '^'(Y, Z)), '+', '-', 'is', '[|]'(a, T))"),
        ("h --> \\+ a = b, /* c. */ { d } % e.\n", "h --> (\\+ (a = b)), {d}"),
        ("h :- X is(1)", "h :- is(X, 1)"),
    ],
)
def test_operators_bind_as_in_prolog(plain, prefix):
    assert read_sentences(f"{plain}.", "a.pl") == read_sentences(f"{prefix}.", "a.pl")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("a.\nb :- X = Y = Z.", 2, "`=` is not portable"),
        ("a.\n/* two\nlines */ b(1.5).", 3, "`.5).` is not portable"),
        ("a (b).", 1, "`(b).` is not portable"),
        ("a :- b\n% A comment.\nc.", 1, "does not end with a full stop"),
        ("a.\nb(c,\n\n", 2, "a clause has no end"),
        ('a --> "\\x".', 1, "a backslash is written twice"),
        (f"a({'[' * 100_000}).", 1, "nests too deeply"),
    ],
    ids=range(7),
)
def test_an_error_has_its_line(text, line, words):
    with pytest.raises(RuleError) as caught:
        read_sentences(text, "a.pl")
    assert caught.value.line == line and words in caught.value.message
