"""Seeded subgraph problems whose answer is known, as benchmarks for the hardness chain."""

from __future__ import annotations

import random
from itertools import combinations, product
from typing import Any

from oddcheck.errors import InputError
from oddcut import options
from oddcut.paper.reductions.stage import spell_count


def random_subgraph_problem(
    clique: int = 3, class_size: int = 2, *, answer: bool, density: float = 0.5, seed: int = 0
) -> tuple[dict[str, Any], dict[str, int] | None]:
    """A problem that asks for a clique, and an embedding if the answer is yes.

    Each host vertex gets a secret colour, 0 or 1, and three classes are secretly marked. Between
    two marked classes, edges join different colours only. A triangle cannot, so there is no
    embedding, while each vertex has a neighbour in every other class. A yes has a clique planted.
    """
    if clique < 3 or class_size < 2 or not 0 <= density <= 1:
        raise InputError("the clique needs 3 vertices, a class 2, and the density is from 0 to 1")
    if (pairs := clique * (clique - 1) // 2 * class_size**2) > options.REDUCTION_MAX_SIZE:
        raise InputError(f"the host could have {spell_count(pairs)} edges, which is too many")
    rng = random.Random(seed)
    numbers = rng.sample(range(1, clique * class_size + 1), clique * class_size)
    classes = {f"p{k + 1}": numbers[k::clique] for k in range(clique)}
    colour = {v: place % 2 for members in classes.values() for place, v in enumerate(members)}
    marked = rng.sample(list(classes), 3)
    embedding = {name: rng.choice(members) for name, members in classes.items()}
    pattern = list(combinations(classes, 2))
    host: set[tuple[int, int]] = set()
    for a, b in pattern:
        free = a not in marked or b not in marked
        allowed = [
            e for e in product(classes[a], classes[b]) if free or colour[e[0]] != colour[e[1]]
        ]
        edges = [edge for edge in allowed if rng.random() < density]
        for vertex in classes[a] + classes[b]:
            if not any(vertex in edge for edge in edges):
                edges.append(rng.choice([edge for edge in allowed if vertex in edge]))
        edges += [(embedding[a], embedding[b])] * answer
        host.update((min(edge), max(edge)) for edge in edges)
    problem = {
        "pattern": [list(edge) for edge in pattern],
        "host": [list(edge) for edge in sorted(host)],
        "classes": {name: sorted(members) for name, members in classes.items()},
    }
    return problem, embedding if answer else None
