"""Draws a countermodel: a box for each value, and an arrow for each field and each call."""

from html import escape

from dotlog.core.results.verdicts import Countermodel

_COLUMN, _ROW, _GAP, _LANE = 8, 19, 36, 22
_ARROWHEAD = (
    '<defs><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" '
    'orient="auto"><path d="M0 0L8 4L0 8z" fill="currentColor"/></marker></defs>'
)


def _captions(model: Countermodel, number: int) -> list[str]:
    value = model.values[number]
    names = [name for name, held in model.variables.items() if held == number]
    sets = [
        f"{label} = {{{', '.join(f'v{v}' for v in held)}}}"
        for label, held in value["members"].items()
    ]
    return [
        " = ".join([f"v{number}", *names]),
        *sets,
        *([] if value["calls"] is None else ["a function"]),
    ]


def countermodel_svg(model: Countermodel) -> str:
    arrows: dict[tuple[int, int], list[str]] = {}
    for owner, value in enumerate(model.values):
        for label, held in value["fields"].items():
            arrows.setdefault((owner, held), []).append(f".{label}")
        for given, result in value["calls"] or ():
            arrows.setdefault((owner, result), []).append(f"(v{given})")
    boxes = [_captions(model, number) for number in range(len(model.values))]
    top, left, shapes, spans = _LANE * (len(arrows) + 0.5), 4, [], []
    for captions in boxes:
        width, height = _COLUMN * max(*map(len, captions), 8) + 20, _ROW * len(captions) + 12
        frame = f'x="{left}" y="{top}" width="{width}" height="{height}" rx="8"'
        shapes.append(f'<rect {frame} fill="none" stroke="currentColor"/>')
        for row, caption in enumerate(captions, 1):
            shapes.append(f'<text x="{left + 10}" y="{top + _ROW * row}">{escape(caption)}</text>')
        spans.append((left, width))
        left += width + _GAP
    for lane, ((owner, target), labels) in enumerate(arrows.items(), 1):
        share = 0.4 * lane / (len(arrows) + 1)
        start, end = (
            spans[owner][0] + spans[owner][1] * (0.45 - share),
            spans[target][0] + spans[target][1] * (0.55 + share),
        )
        route = f"M{start:.0f} {top}V{top - _LANE * lane + 6}H{end:.0f}V{top}"
        shapes.append(
            f'<path d="{route}" fill="none" stroke="currentColor" marker-end="url(#tip)"/>'
        )
        place = f'x="{min(start, end) + 4:.0f}" y="{top - _LANE * lane + 2}"'
        shapes.append(f"<text {place}>{escape(' '.join(labels))}</text>")
    size = f'width="{left}" height="{top + _ROW * max(map(len, boxes)) + 18}"'
    looks = 'font-family="monospace" font-size="13" fill="currentColor"'
    opening = f'<svg role="img" aria-label="The countermodel" {size} {looks}>'
    return "".join([opening, _ARROWHEAD, *shapes, "</svg>"])
