"""Where an item ends, and the examples in a calculus file."""

import pytest

from dotlog.core.input.items import examples_in, item_spans
from dotlog.core.input.text import Text


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "items",
    [
        ["assume class A {\n  B b;\n\n  // A method (\n  C m()\n}", "ask A OK"],
        ["ask a\n\t<: b", "ask c"],
        ["ask f(\n  asked\n) : T", "def x = y"],
        ["ask (a", "ask b"],
    ],
)
def test_an_item_goes_on_while_it_is_indented_or_closes_a_bracket(items, ending):
    content = "\n// A comment.\n".join(items).replace("\n", ending)
    found = [content[start:end].replace(ending, "\n") for start, end in item_spans(content)]
    assert found == items


def test_examples_keep_their_places():
    content = "a.\r\n%? // First.\r\n%? ask x\r\n%?\r\n%? eval y\r\n\r\nb. %? no\r\n  %?ask z"
    first, second = examples_in(Text(content))
    assert first[:3] == ("First", "// First.\nask x\n", "y")
    assert second[:3] == ("example 2", "ask z\n", "")
    assert second.placed.content.strip() == "ask z" and len(second.placed.content) == len(content)
    assert first.placed.content.index("ask x") == content.index("ask x")
