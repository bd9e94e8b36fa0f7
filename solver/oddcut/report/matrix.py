"""The matrix, sorted into its four blocks."""

from __future__ import annotations

from collections import Counter

from oddcheck.model import Model
from oddcut import options
from oddcut.presolve.backdoor import Backdoor
from oddcut.report.markup import note, section, svg, table

_WIDTH, _HEIGHT, _MARGIN, _GAP = 520, 260, 22, 5
_BLOCKS = {(0, 0): "C", (0, 1): "W", (1, 0): "T", (1, 1): "M"}  # by row part and column part
_MEANINGS = {
    "C": "extra columns in side rows",
    "W": "edges in side rows",
    "T": "extra columns at vertices",
    "M": "edges at vertices: the matching",
}


class _Axis:
    """Rows or columns along one side: the backdoor's first, and never too thin to see."""

    def __init__(self, size: int, backdoor: list[int], length: int, most_cells: int) -> None:
        special = set(backdoor)
        parts = [backdoor, [k for k in range(size) if k not in special]]
        share = min(max(len(backdoor) / max(size, 1), 0.07), 0.93)
        self.counts = [len(part) for part in parts]
        self.lengths = [share * length, (1 - share) * length]
        self.starts = [_MARGIN, _MARGIN + self.lengths[0] + _GAP]
        self.cells = [
            max(1, min(len(part), round(most_cells * extent / length)))
            for part, extent in zip(parts, self.lengths)
        ]
        self.place = [(0, 0)] * size  # part and cell
        for which, part in enumerate(parts):
            for position, k in enumerate(part):
                self.place[k] = which, position * self.cells[which] // len(part)

    def span(self, part: int, cell: int) -> tuple[float, float]:
        step = self.lengths[part] / self.cells[part]
        return self.starts[part] + cell * step, step


def matrix_section(model: Model, backdoor: Backdoor) -> str:
    across = _Axis(model.columns, backdoor.columns, _WIDTH, options.PAGE_MOST_CELLS[0])
    down = _Axis(model.rows, backdoor.rows, _HEIGHT, options.PAGE_MOST_CELLS[1])
    cells = Counter(
        (down.place[i], across.place[j]) for i in range(model.rows) for j in model.row(i)[0]
    )
    entries: Counter[str] = Counter()
    paths = dict.fromkeys(_MEANINGS, "")
    for (row, column), count in cells.items():
        (y, height), (x, width) = down.span(*row), across.span(*column)
        block = _BLOCKS[row[0], column[0]]
        entries[block] += count
        paths[block] += f"M{x:.1f} {y:.1f}h{width * 0.88:.1f}v{height * 0.88:.1f}H{x:.1f}z"

    shapes, rows = [], []
    for (row_part, column_part), block in _BLOCKS.items():
        x, y = across.starts[column_part], down.starts[row_part]
        width, height = across.lengths[column_part], down.lengths[row_part]
        label = (x + width / 2, y - 7) if row_part == 0 else (x + width / 2, y + height + 16)
        shapes.append(
            f'<g class="block-{block}"><rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" '
            f'height="{height:.1f}"/><path d="{paths[block]}"/>'
            f'<text x="{label[0]:.0f}" y="{label[1]:.0f}">{block}</text></g>'
        )
        size = f"{down.counts[row_part]:,} × {across.counts[column_part]:,}"
        rows.append((block, _MEANINGS[block], size, f"{entries[block]:,}"))
    shared = across.cells[1] < across.counts[1] or down.cells[1] < down.counts[1]
    summary = f"Extra columns: p = {len(backdoor.columns)}. Side rows: h = {len(backdoor.rows)}."
    picture = svg(_WIDTH + 2 * _MARGIN, _HEIGHT + 2 * _MARGIN + _GAP, "the matrix", shapes)
    return section(
        "Matrix",
        note(summary + " A cell stands for several rows or columns." * shared),
        f'<div class="beside">{picture}',
        table(("block", "holds", "size", "entries"), rows),
        "</div>",
    )
