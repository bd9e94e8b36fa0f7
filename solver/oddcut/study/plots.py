"""The Love plot and the distributions, as SVG that needs no style sheet."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from oddcheck.study.subjects import Term
from oddcut.report.markup import svg, text
from oddcut.study.balance import Line, Sample, figure

_INK, _FAINT, _BLUE, _ORANGE = "#1c2430", "#dde2e9", "#1560bd", "#c2410c"
_LINE, _PLOT, _LETTER, _LONGEST_NAME = 22, 440, 7.2, 32  # pixels, but for the last
_BINS = 20


def _words(x: float, y: float, words: str, anchor: str = "middle", longest: int = 200) -> str:
    style = f"font:12px system-ui,sans-serif;text-anchor:{anchor};fill:{_INK};stroke:none"
    return f'<text x="{x:.1f}" y="{y:.1f}" style="{style}">{text(words, longest)}</text>'


def _line(x: float, y: float, x2: float, y2: float, colour: str, more: str = "") -> str:
    return f'<path d="M{x:.1f} {y:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"{more}/>'


def _dot(x: float, y: float, kind: str, title: str) -> str:
    paint = f"fill:{_BLUE}" if kind == "after" else f"fill:#fff;stroke:{_ORANGE};stroke-width:1.6"
    shape = f'class="{kind}" cx="{x:.1f}" cy="{y:.1f}" r="4.5" style="{paint}"'
    return f"<circle {shape}><title>{text(title)}</title></circle>"


def love_plot(lines: list[Line], limits: list[float | None], axis: str) -> str:
    """The worst covariate before matching is on top. `limits` has each line's tolerance."""
    rows = sorted(zip(lines, limits), key=lambda row: -abs(row[0].smd_before or 0))
    sizes = [abs(value or 0) for line, limit in rows for value in (*line[1:3], limit)]
    longest = max((len(line.covariate) for line in lines), default=0)
    left, top = 20 + _LETTER * min(longest, _LONGEST_NAME), 34
    bottom, ticks = top + _LINE * len(rows), _ticks(max(sizes, default=0))

    def at(size: float | None) -> float:
        return left + _PLOT * abs(size or 0) / ticks[-1]

    width, height = left + _PLOT + 20, bottom + 44
    shapes = [f'<rect width="{width:.0f}" height="{height}" fill="#fff"/>']
    for tick in ticks:
        shapes.append(_line(at(tick), top, at(tick), bottom, _FAINT if tick else _INK))
        shapes.append(_words(at(tick), bottom + 16, f"{tick:g}"))
    for k, (line, limit) in enumerate(rows):
        y = top + _LINE * (k + 0.5)
        shapes.append(_words(left - 10, y + 4, line.covariate, "end", _LONGEST_NAME))
        shapes.append(_line(at(line.smd_before), y, at(line.smd_after), y, "#a9b2c0"))
        if limit is not None:
            shapes.append(_dashes(at(limit), y - _LINE / 2, y + _LINE / 2))
        for kind, value in ("before", line.smd_before), ("after", line.smd_after):
            shapes.append(_dot(at(value), y, kind, f"{line.covariate}, {kind}: {figure(value)}"))
    for x, kind in (left + 5, "before"), (left + 140, "after"):
        key = _dot(x, 14, kind, kind).replace(f'class="{kind}" ', "")
        shapes += [key, _words(x + 10, 18, f"{kind} matching", "start")]
    if any(limit is not None for limit in limits):
        shapes += [_dashes(left + 270, 4, 24), _words(left + 278, 18, "tolerance", "start")]
    shapes.append(_words(left + _PLOT / 2, bottom + 36, axis))
    size = f'width="{width:.0f}" height="{height}" style="max-width:{width:.0f}px;height:auto"'
    picture = svg(width, height, f"Love plot: {axis}", shapes)
    return picture.replace("<svg ", f'<svg xmlns="http://www.w3.org/2000/svg" {size} ', 1)


def _dashes(x: float, y: float, y2: float) -> str:
    return _line(x, y, x, y2, _INK, ' stroke-dasharray="3 2.5"')


def _ticks(largest: float) -> list[float]:
    largest = max(largest, 0.1)
    decade = 10 ** math.floor(math.log10(largest / 6))
    step = next(decade * k for k in (1, 2, 5, 10) if largest <= 6 * decade * k)
    return [k * step for k in range(math.ceil(largest / step) + 1)]


def distribution(term: Term, sample: Sample, grouped: bool) -> str:
    """Shares of the first group above the axis, and of the second below: before, and after."""
    low, high, width, half = min(term.values), max(term.values), 130, 44
    grain = math.gcd(*(value - low for value in set(term.values))) or 1
    step = grain * ((high - low) // grain // _BINS + 1)  # so each bar has as many possible values
    bins, count = np.array([(v - low) // step for v in term.values]), (high - low) // step + 1
    everyone = np.ones(len(bins))
    panels = []
    for weights, first in (everyone, sample.before), (sample.weights, sample.after):
        groups = (first, ~first) if grouped else (everyone > 0,)
        panels.append([np.bincount(bins[g], weights[g], count) / weights[g].sum() for g in groups])
    tallest, axis = np.max(panels), 38 + half

    def shapes() -> Iterator[str]:
        yield _words(width + 15, 14, term.name, longest=40)
        for left, title, shares in zip((5, width + 25), ("before", "after"), panels):
            yield _words(left + width / 2, 31, title)
            for own, sign, colour in zip(shares, (-1, 1), (_BLUE, _ORANGE)):
                bar, heights = width / count, sign * half * own / tallest
                steps = "".join(
                    f"M{left + k * bar:.1f} {axis}v{heights[k]:.1f}h{bar - 0.7:.1f}V{axis}z"
                    for k in heights.nonzero()[0]
                )
                yield f'<path d="{steps}" fill="{colour}"/>'
            yield _line(left, axis, left + width, axis, _INK)
            yield _words(left, axis + half * grouped + 15, f"{low / term.unit:.6g}", "start")
            yield _words(left + width, axis + half * grouped + 15, f"{high / term.unit:.6g}", "end")

    return svg(2 * width + 30, axis + half * grouped + 22, f"Distribution of {term.name}", shapes())
