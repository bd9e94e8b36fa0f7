"""The graph, with the chosen edges and the odd sets of the proof."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from heapq import nsmallest
from itertools import islice
from math import dist

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcheck.pairs.block import Block
from oddcheck.pairs.items import as_list
from oddcut import options
from oddcut.presolve.backdoor import Backdoor
from oddcut.proof.reading import Forest
from oddcut.report.embedding import embed
from oddcut.report.markup import note, number, section, svg, table, text

_WIDTH, _HEIGHT, _MARGIN = 960, 520, 45

Places = dict[int, tuple[float, float]]  # by row


class _Graph:
    """Block M. An edge has two ends, or one if it is a loop or a half-edge."""

    def __init__(self, model: Model, backdoor: Backdoor, point: list[Number] | None) -> None:
        self.model, self.point = model, point or [0] * model.columns
        side_rows, extra = set(backdoor.rows), set(backdoor.columns)
        self.at = {i: model.row(i)[0] for i in range(model.rows) if i not in side_rows}
        ends: dict[int, list[int]] = defaultdict(list)
        # A row with one entry is a vertex only if its column has an end to spare.
        for i in sorted(self.at, key=lambda i: len(self.at[i]) == 1):
            self.at[i] = [j for j in self.at[i] if j not in extra and len(ends[j]) < 2]
            for j in self.at[i]:
                ends[j].append(i)
        self.ends = {j: found for j, found in ends.items() if found}

    def around(self, centre: int) -> list[int]:
        """The vertices to draw: all, or those nearest to one."""
        if len(self.at) <= options.PAGE_MOST_VERTICES:
            return list(self.at)
        order, seen, others, done = [centre], {centre}, iter(self.at), 0
        while len(order) < options.PAGE_MOST_VERTICES:
            if done == len(order):
                order.append(next(i for i in others if i not in seen))
                seen.add(order[-1])
            for j in sorted(self.at[order[done]], key=self.interest):
                new = [i for i in self.ends[j] if i not in seen]
                order += new
                seen.update(new)
            done += 1
        return order[: options.PAGE_MOST_VERTICES]

    def interest(self, j: int) -> tuple[bool, Number]:
        return not self.point[j], self.model.cost[j] * (-1 if self.model.maximize else 1)

    def edges_among(self, vertices: list[int]) -> list[int]:
        if (
            len(vertices) == len(self.at)
            and len(self.ends) <= options.PAGE_MOST_VERTICES * options.PAGE_IDLE_EDGES
        ):
            return list(self.ends)
        inside, drawn = set(vertices), {}
        for i in vertices:
            own = sorted(
                (j for j in self.at[i] if inside.issuperset(self.ends[j])), key=self.interest
            )
            chosen = sum(1 for j in own if self.point[j])
            drawn.update(
                dict.fromkeys(
                    own[: min(chosen, 4 * options.PAGE_IDLE_EDGES) + options.PAGE_IDLE_EDGES]
                )
            )
        return list(drawn)


def graph_section(
    model: Model,
    backdoor: Backdoor,
    point: list[Number] | None,
    forest: Forest,
    blocks: Sequence[Block] = (),
) -> str:
    """With blocks, the model has only their listed pairs."""
    graph = _Graph(model, backdoor, point)
    if not graph.at:
        return section("Graph", note("No row of this model is a vertex."))
    in_sets = (i for rows in reversed(forest.rows) for i in rows if i in graph.at)
    centre, places = next(in_sets, next(iter(graph.at))), _in_the_plane(blocks)
    if places.keys() == graph.at.keys():
        vertices = nsmallest(
            options.PAGE_MOST_VERTICES, places, key=lambda i: dist(places[i], places[centre])
        )
    else:
        vertices, places = graph.around(centre), {}
    edges = graph.edges_among(vertices)
    chosen = sum(1 for j in graph.ends if graph.point[j])
    summary = f"{len(graph.at):,} vertices and {len(graph.ends):,} {'listed ' * bool(blocks)}edges"
    summary += f", of which {chosen:,} are chosen (blue)." if point else "."
    if forest.parents:
        summary += (
            f" The proof uses {len(forest.parents):,} odd sets (orange, darker where nested)."
        )
    if len(vertices) < len(graph.at) or len(edges) < len(graph.ends):
        summary += f" The picture is a part: {len(vertices)} vertices and {len(edges):,} edges."
    picture = _picture(graph, vertices, edges, forest, places)
    return section("Graph", note(summary), picture, _set_sizes(forest))


def _in_the_plane(blocks: Sequence[Block]) -> Places:
    """Where the rows lie, if they are the points of one block in two dimensions."""
    if len(blocks) != 1 or blocks[0].dimension != 2:
        return {}
    values = as_list(blocks[0].coordinates)
    xs, ys = values[::2], values[1::2]
    left, top = min(xs, default=0), max(ys, default=0)
    span = max(max(xs, default=0) - left, top - min(ys, default=0), 1)
    return {i: ((x - left) / span, (top - y) / span) for i, x, y in zip(blocks[0].rows, xs, ys)}


def _spread(vertices: list[int], places: Places) -> Places:
    """Moved to the origin, and scaled so that neighbours are about 1 apart, as `embed` has it."""
    xs, ys = zip(*map(places.__getitem__, vertices))
    left, top = min(xs), min(ys)
    unit = (max(max(xs) - left, max(ys) - top) or 1) / (2 * len(vertices) ** 0.5)
    return {i: ((x - left) / unit, (y - top) / unit) for i, x, y in zip(vertices, xs, ys)}


def _picture(
    graph: _Graph, vertices: list[int], edges: list[int], forest: Forest, places: Places
) -> str:
    pairs = [(graph.ends[j][0], graph.ends[j][-1]) for j in edges]
    raw = _spread(vertices, places) if places else embed(vertices, pairs)
    width, height = (max(position[axis] for position in raw.values()) for axis in (0, 1))
    unit = min((_WIDTH - 2 * _MARGIN) / (width or 1), (_HEIGHT - 2 * _MARGIN) / (height or 1), 110)
    left = (_WIDTH - unit * width) / 2
    at = {i: (left + unit * x, _MARGIN + unit * y) for i, (x, y) in raw.items()}

    def line(u: int, v: int) -> str:
        return "M{:.0f} {:.0f}L{:.0f} {:.0f}".format(*at[u], *at[v])

    shapes = []
    for members, size, levels in islice(
        _visible_sets(forest, set(vertices)), options.PAGE_MOST_SETS
    ):
        inner = [line(u, v) for u, v in pairs if u in members and v in members]
        path = "".join(inner + [line(i, i) for i in sorted(members)])
        thickness = min(unit, 70) * (0.8 - 0.5 / (1 + levels / 2))
        shapes.append(
            f'<path class="set" stroke-width="{thickness:.0f}" d="{path}">'
            f"<title>an odd set of {size:,} vertices</title></path>"
        )
    for j, (u, v) in sorted(zip(edges, pairs), key=lambda edge: bool(graph.point[edge[0]])):
        path = line(u, v)
        if u == v:
            columns, values = graph.model.row(u)
            path += "c-22-28 22-28 0 0" if abs(values[columns.index(j)]) == 2 else "l11 14"
        name, value = graph.model.column_names[j], graph.point[j]
        title = f"{name} = {number(value)}, weight {number(graph.model.cost[j])}"
        kind = "chosen" if value else "edge"
        shapes.append(f'<path class="{kind}" d="{path}"><title>{text(title)}</title></path>')
    for i, (x, y) in at.items():
        name = graph.model.row_names[i]
        circle = f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{min(5, max(2, unit / 10)):.1f}">'
        shapes.append(f"{circle}<title>{text(name)}</title></circle>")
        if len(at) <= options.PAGE_MOST_LABELS:
            shapes.append(f'<text x="{x:.0f}" y="{y - 9:.0f}">{text(name, 16)}</text>')
    return svg(_WIDTH, unit * height + 2 * _MARGIN, "the graph", shapes)


def _sizes(forest: Forest) -> list[int]:
    sizes = [len(rows) for rows in forest.rows]
    for here in reversed(range(len(sizes))):
        if forest.parents[here] >= 0:
            sizes[forest.parents[here]] += sizes[here]
    return sizes


def _visible_sets(forest: Forest, drawn: set[int]) -> list[tuple[set[int], int, int]]:
    """Each set's drawn vertices, size, and levels of sets within; small sets first.

    Sets that look alike are drawn once, and one that covers a part of the graph is left out.
    """
    sizes = _sizes(forest)
    members: defaultdict[int, set[int]] = defaultdict(set)
    levels: Counter[int] = Counter()
    visible = {}
    for here in reversed(range(len(sizes))):
        own = members.pop(here, set()) | drawn.intersection(forest.rows[here])
        if own and 2 * len(own) >= sizes[here]:
            visible[frozenset(own)] = own, sizes[here], levels[here]
        parent = forest.parents[here]
        members[parent] |= own
        levels[parent] = max(levels[parent], levels[here] + bool(own))
    return sorted(visible.values(), key=lambda found: found[1])


def _set_sizes(forest: Forest) -> str:
    if len(forest.parents) < 10:
        return ""
    digits = Counter(len(str(size)) for size in _sizes(forest))
    titles = [f"{10 ** (k - 1):,} to {10**k - 1:,}" for k in sorted(digits)]
    return table(["vertices", *titles], [["odd sets", *(f"{digits[k]:,}" for k in sorted(digits))]])
