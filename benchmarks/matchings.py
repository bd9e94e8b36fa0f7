"""The suites for p = h = 0."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from benchmarks import lemon
from benchmarks.families import build
from benchmarks.running import WORK, Run, mip_peer, need, oddcheck, oddcut, run, saved
from benchmarks.settings import Settings
from benchmarks.table import Row
from oddcheck.model import Model
from oddcut import max_weight_matching

_CERTIFICATE = WORK / "certificate.json"


def _solved(model: Model) -> Run:
    return oddcut("solve", saved(model), "-c", _CERTIFICATE)


def _against_lemon(
    settings: Settings, name: str, n: int, seed: int, target: float | None
) -> tuple[Row, float]:
    """The best of some runs that take turns, and the least time that reading the model took."""
    model = build(name, n, seed)
    path, ours, theirs = saved(model), [], []
    for _ in range(settings.repeats):
        ours.append(oddcut("solve", path, "-c", _CERTIFICATE))
        theirs.append(lemon.perfect_matching(model))
    same = ours[0].json["objective"] == theirs[0]["objective"]
    remarks = f"{ours[0].gigabytes:.2f} GB" + ", THE OPTIMA DIFFER" * (not same)
    solve, read = (min(one.json["seconds"][key] for one in ours) for key in ("solve", "read"))
    work, peer = f"{name}, {n:,}: solve", min(one["seconds"] for one in theirs)
    return Row(work, seed, solve, "LEMON", peer, target, remarks, finished=same), read


def matching(settings: Settings, seed: int) -> Iterator[Row]:
    """Perfect matchings: solving and checking against LEMON, and reading against HiGHS."""
    n = settings.size(200_000)
    for name in settings.among("plane", "sparse"):
        path, work = WORK / "model.mps", f"{name}, {n:,}"
        solve, read = _against_lemon(settings, name, n, seed, 0.5)
        yield solve
        for label, flags, target in ("", (), 1), (" --model", ("--model", path), 2):
            seconds = min(oddcheck(_CERTIFICATE, *flags).wall for _ in range(settings.repeats))
            yield Row(
                f"{work}: oddcheck{label}", seed, seconds, "LEMON's solve", solve.theirs, target
            )
        reader = min(mip_peer("highs-reader", path, 0)["seconds"] for _ in range(settings.repeats))
        yield Row(f"{work}: read MPS", seed, read, "HiGHS", reader, 5)


def shapes(settings: Settings, seed: int) -> Iterator[Row]:
    """Other graphs, against LEMON."""
    for name in settings.among("grid", "power-law", "complete", "chain", "triangles"):
        n = int(settings.size(1_000_000) ** 0.5) if name == "complete" else settings.size(100_000)
        yield _against_lemon(settings, name, n, seed, 1)[0]


def capacities(settings: Settings, seed: int) -> Iterator[Row]:
    """b-matchings, against LEMON's network simplex on their LP relaxation alone."""
    n = settings.size(200_000)
    for name in settings.among("small-b", "big-b", "bidirected", "tutte"):
        model = build(name, n, seed)
        ours, peer = _solved(model), lemon.relaxation(model)
        seconds, target = ours.json["seconds"]["solve"], None if name == "tutte" else 2
        remarks = f"{ours.json['status']}, {ours.gigabytes:.2f} GB"
        work = f"{name}, {n:,}: solve"
        yield Row(work, seed, seconds, "network simplex", peer["seconds"], target, remarks)
    for name in settings.among("big-b"):
        large, small = (
            _solved(build(name, n, seed, scale=scale)).json["seconds"]["solve"]
            for scale in (10**15, 10**3)
        )
        yield Row(f"{name}, {n:,}, capacities 10^15: solve", seed, large, "10^3", small, 3)


def scaling(settings: Settings, seed: int) -> Iterator[Row]:
    """The whole command on a million vertices, against a tenth of that."""
    n = settings.size(1_000_000)
    small, large = (_solved(build("plane", size, seed)) for size in (n // 10, n))
    work = f"plane, {n:,}"
    yield Row(f"{work}: whole command", seed, large.wall, f"{n // 10:,} vertices", small.wall, 15)
    yield Row(f"{work}: memory", seed, large.gigabytes, "budget", 4, 1, unit="GB")


def curve(settings: Settings, seed: int) -> Iterator[Row]:
    """Time against size; draws build/benchmarks/scaling.png."""
    need("matplotlib")
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 3.4), dpi=110, layout="constrained")
    sizes = [settings.size(n) for n in (2_000, 6_000, 20_000, 60_000, 200_000)]
    for axes, name in zip(figure.subplots(1, 2, sharey=True), ("plane", "sparse")):
        rows = []
        for n in sizes:
            rows.append(_against_lemon(settings, name, n, seed, None)[0])
            yield rows[-1]
        axes.loglog(sizes, [row.ours for row in rows], "o-", label="oddcut, with its proof")
        axes.loglog(sizes, [row.theirs for row in rows], "s--", label="LEMON")
        axes.set(title=name, xlabel="vertices", ylabel="seconds to solve" * (name == "plane"))
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(WORK / "scaling.png")


def python(settings: Settings, seed: int) -> Iterator[Row]:
    """A networkx graph in, a checked matching out."""
    need("rustworkx")
    import networkx
    import rustworkx

    n = settings.size(2_000)
    max_weight_matching(networkx.path_graph(4))  # leaves the imports out, as for the peers
    for name in settings.among("plane", "sparse"):
        model = build(name, n, seed)
        top = max(model.cost) + 1
        edges = [(u, v, top - c) for ((u, _), (v, _)), c in zip(lemon.ends(model), model.cost)]
        graph, rust_graph = networkx.Graph(), rustworkx.PyGraph()
        graph.add_weighted_edges_from(edges)
        rust_graph.extend_from_weighted_edge_list(edges)
        ours, weight = _timed(partial(max_weight_matching, graph, True), graph)
        for peer, call, target in (
            ("networkx", partial(networkx.max_weight_matching, graph, True), 1 / 200),
            ("rustworkx", partial(rustworkx.max_weight_matching, rust_graph, True, int), 1 / 3),
        ):
            theirs, their_weight = _timed(call, graph)
            work = f"{name}, {n:,}: graph to checked matching"
            yield Row(work, seed, ours, peer, theirs, target, finished=weight == their_weight)


def _timed(match: Callable[[], Any], graph: Any) -> tuple[float, int]:
    """The best of up to five runs within a second or so, and the matching's weight."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 1:
        began = time.process_time()
        edges = match()
        times.append(time.process_time() - began)
    return min(times), sum(graph.edges[edge]["weight"] for edge in edges)


def startup(_settings: Settings, seed: int) -> Iterator[Row]:
    """The whole command on a tiny model, against importing NumPy; the best of ten runs each."""
    path = saved(build("sparse", 4, seed))
    ours = min(oddcut("solve", path).wall for _ in range(10))
    theirs = min(run(sys.executable, "-c", "import numpy").wall for _ in range(10))
    yield Row("start-up", seed, ours, "import numpy", theirs, 2)
