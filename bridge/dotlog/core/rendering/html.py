"""Derivations as proof trees that fold, for a page or a notebook. They need no script."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

from dotlog.core.rendering.outline import Outline
from dotlog.core.rendering.text import ending_text, result_text

if TYPE_CHECKING:
    from dotlog.core.results.derivations import Derivation
    from dotlog.core.results.verdicts import Result

_WIDEST, _DEEPEST, _LONGEST_LINE = 170, 14, 80
STYLE = """
.dotlog{font:13px/1.4 ui-monospace,Menlo,Consolas,monospace}
.dotlog p{margin:.3em 0;overflow-wrap:anywhere}
.dotlog pre{white-space:pre-wrap}
.dotlog .proof{overflow-x:auto;padding:.5em 0}
.dotlog .sign{white-space:nowrap}
.dotlog .step{display:flex;flex-direction:column-reverse;align-items:center;width:max-content}
.dotlog .step>details{display:contents}
.dotlog .claim{border-top:1px solid;align-self:stretch;text-align:center;padding:1px .4em;order:-1}
.dotlog .claim>span{display:inline-block;max-width:80ch;vertical-align:top}
.dotlog summary.claim{cursor:pointer}
.dotlog .premises{display:flex;gap:1.4em;align-items:flex-end;justify-content:center}
.dotlog .rule{font:italic 11px sans-serif;opacity:.8;margin-left:1.4em;white-space:nowrap}
"""


def _judgement(text: str) -> str:
    """A browser may break a line after any hyphen, such as that of `->`."""
    return re.sub(r"(?<!\S)\S{0,4}-\S{1,6}(?!\S)", r'<span class="sign">\g<0></span>', escape(text))


def derivation_html(derivation: Derivation) -> str:
    outline = Outline(derivation, unicode=True)
    cut = outline.lemmas(
        lambda line: min(len(line.judgement), _LONGEST_LINE) + len(line.label), _WIDEST, _DEEPEST
    )
    # They are stated from the conclusion upwards.
    lemmas = {step: number for number, step in enumerate(reversed(cut), 1)}

    def tree(step: int, stated: bool = False) -> str:
        line = outline.lines[step]
        if step in lemmas and not stated:
            return f'<div class="step">lemma {lemmas[step]}</div>'
        claim = f"<span>{_judgement(line.judgement)}</span>"
        claim += f'<span class="rule">{escape(line.label)}</span>'
        if not line.premises:
            return f'<div class="step"><div class="claim">{claim}</div></div>'
        premises = "".join([tree(premise) for premise in line.premises])
        folding = f'<summary class="claim">{claim}</summary><div class="premises">{premises}</div>'
        return f'<div class="step"><details open>{folding}</details></div>'

    parts = [f"<p>given {escape(binding)}</p>" for binding in outline.context]
    parts.append(f'<div class="proof">{tree(len(outline.lines) - 1)}</div>')
    for step, number in lemmas.items():
        parts.append(f'<p>lemma {number}:</p><div class="proof">{tree(step, stated=True)}</div>')
    return "".join(parts)


def styled(body: str) -> str:
    return f'<style>{STYLE}</style><div class="dotlog">{body}</div>'


def result_html(result: Result) -> str:
    if result.verdict != "yes":
        return styled(f"<pre>{escape(result_text(result))}</pre>")
    parts = ["<p><b>yes</b></p>", derivation_html(result.derivation) if result.derivation else ""]
    for answer in result.answers or ():
        tree = derivation_html(answer.derivation) if answer.derivation else ""
        parts.append(f"<details><summary>{escape(answer.text)}</summary>{tree}</details>")
    return styled("".join(parts) + f"<p>{escape(ending_text(result))}</p>")


def document(derivations: Sequence[Derivation]) -> str:
    body = styled("<hr>".join([derivation_html(derivation) for derivation in derivations]))
    head = '<meta charset="utf-8"><meta name="color-scheme" content="light dark">'
    head += "<title>Derivation</title>"
    return f'<!doctype html><html lang="en"><head>{head}</head><body>{body}</body></html>'
