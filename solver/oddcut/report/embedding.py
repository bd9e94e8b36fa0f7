"""Places the vertices of a small graph on a page. Floats are fine here: this only draws."""

from __future__ import annotations

import networkx as nx
import numpy as np

from oddcut import options


def embed(vertices: list[int], edges: list[tuple[int, int]]) -> dict[int, tuple[float, float]]:
    """Positions at which edges are about 1 long, with the components side by side in rows."""
    graph = nx.Graph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from(edges)
    parts = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    drawings = [_least_stress(nx.floyd_warshall_numpy(graph.subgraph(p), p)) for p in parts]
    sizes = [drawing.max(axis=0) + options.PAGE_COMPONENT_GAP for drawing in drawings]
    row_width = max((2 * sum(w * h for w, h in sizes)) ** 0.5, *(w for w, _ in sizes))
    positions = {}
    left = top = bottom = 0.0
    for part, drawing, (width, height) in zip(parts, drawings, sizes):
        if left + width > row_width:
            left, top = 0.0, bottom
        positions.update({v: (left + x, top + y) for v, (x, y) in zip(part, drawing.tolist())})
        left, bottom = left + width, max(bottom, top + height)
    return positions


def _least_stress(distance: np.ndarray) -> np.ndarray:
    """Stress majorisation (Gansner, Koren and North), started from classical scaling."""
    n = len(distance)
    if n < 3:
        return np.array([[k, 0.0] for k in range(n)])
    centre = np.eye(n) - 1 / n
    values, vectors = np.linalg.eigh(-centre @ distance**2 @ centre / 2)
    points = vectors[:, [-1, -2]] * np.sqrt(np.maximum(values[[-1, -2]], 0))
    points += np.random.default_rng(0).normal(0, 0.05, (n, 2))  # parts twins
    weight = np.where(distance > 0, 1 / np.maximum(distance, 1) ** 2, 0)
    inverse = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight)
    for _ in range(options.PAGE_LAYOUT_ROUNDS):
        lengths = np.hypot(*(axis[:, None] - axis for axis in points.T))
        pull = weight * distance / np.maximum(lengths, 1e-9)
        points = inverse @ (np.diag(pull.sum(axis=1)) - pull) @ points
    return points - points.min(axis=0)
