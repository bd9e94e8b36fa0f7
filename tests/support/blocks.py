"""Random models with blocks, and what the specification says that they mean, by brute force."""

from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor, isqrt

from oddcheck.formats.json_model import any_model_from_json

METRICS = ["euclidean", "sqeuclidean", "cityblock", "chebyshev", "matrix"]


def spelled(value):
    return value if value is None or (type(value) is int and abs(value) <= 2**53) else str(value)


def pairs_of(block):
    n, first = len(block["rows"]), block.get("first")
    return list(
        combinations(range(n), 2) if first is None else product(range(first), range(first, n))
    )


def random_block(rng, rows, metric=None, side_rows=()):
    n, metric = len(rows), metric or rng.choice(METRICS)
    block = {"rows": list(rows), "metric": metric}
    if rng.random() < 0.5:
        block["first"] = rng.choice([n // 2, n // 2, rng.randint(0, n)])
    reach = rng.choice([1, 3, 3, 20, 1000, 10**7, 10**9, 2**55, 10**30, 10**70])
    if metric == "matrix":
        unit = rng.choice([1, 1, Fraction(1, 10), Fraction(1, 3)])
        entries = (rng.randint(-1, reach) * unit for _ in pairs_of(block))
        block["matrix"] = [None if rng.random() < 0.1 else spelled(entry) for entry in entries]
    else:
        d, offset = rng.choice([1, 2, 2, 3, 7]), rng.choice([0, 0, 0, -5, 2**51, 2**60])
        apart = rng.choice([0, 0, 16_000 * reach // d, 3**25])  # between two groups
        corners = [offset + apart * (rng.random() < 0.7) for _ in rows]
        coordinates = [spelled(x + rng.randint(0, reach)) for x in corners for _ in range(d)]
        block |= {"dimension": d, "coordinates": coordinates}
        block |= {
            "divisor": rng.choice([1, 1, 1, 2, 4, 10]),
            "rounding": rng.choice(["nearest", "up"]),
        }
    if rng.random() < 0.3:
        block["cost"] = rng.choice([-1, 0, 3, "0.5", "-1/3"])
    if rng.random() < 0.2:
        block["strata"] = [rng.choice([7, str(10**30)]) for _ in rows]
    if rng.random() < 0.3:
        least, most = rng.choice([(0, 2), (1, None), (2, 4), (-3, 0), (0, str(10**20))])
        values = [rng.randint(0, 6) for _ in rows]
        block["calipers"] = [{"values": values, "least": least, "most": most}]
    if rng.random() < 0.2 and (known := list(distances(block).values())):
        block["longest"] = spelled(rng.choice(known) + rng.choice([0, 0, Fraction(-1, 2)]))
    block["sides"] = [
        {"row": i, "values": [rng.randint(-2, 2) for _ in rows], "distance": rng.choice([0, 0, 1])}
        for i in side_rows
    ]
    return block


def rounded_root(square, up):
    """By bisection, which shares no formula for rounding with the checker."""
    low, high = max(isqrt(floor(square)) - 9, -1), isqrt(floor(square)) + 9
    while high - low > 1:
        middle = (low + high) // 2
        enough = middle**2 >= square if up else (2 * middle + 1) ** 2 > 4 * square
        low, high = (low, middle) if enough else (middle, high)
    return high


def distances(block):
    """Of the allowed pairs, in order."""
    found, up = {}, block.get("rounding") == "up"
    for place, (u, v) in enumerate(pairs_of(block)):
        if block["metric"] == "matrix":
            entry = block["matrix"][place]
            distance = None if entry is None else Fraction(entry)
        else:
            d, x = block["dimension"], block["coordinates"]
            gaps = [abs(int(x[u * d + k]) - int(x[v * d + k])) for k in range(d)]
            norms = {"cityblock": sum(gaps), "chebyshev": max(gaps)}
            norm = Fraction(norms.get(block["metric"], sum(g * g for g in gaps)), block["divisor"])
            if block["metric"] == "euclidean":
                distance = rounded_root(norm, up)
            else:
                distance = ceil(norm) if up else floor(norm + Fraction(1, 2))
        allowed = distance is not None and distance <= Fraction(block.get("longest", distance))
        allowed &= "strata" not in block or block["strata"][u] == block["strata"][v]
        for caliper in block.get("calipers", []):
            gap, most = abs(caliper["values"][u] - caliper["values"][v]), caliper["most"]
            allowed &= gap >= caliper["least"] and (most is None or gap <= int(most))
        if allowed:
            found[u, v] = distance
    return found


def model_data(sides, blocks, sense="min"):
    """A model with no column of its own, whose rows have these sides."""
    return {
        "format": "oddcut-model",
        "version": 2,
        "sense": sense,
        "columns": {"names": [], "cost": [], "lower": [], "upper": []},
        "rows": {
            "names": [f"v{i + 1}" for i in range(len(sides))],
            "lower": [spelled(low) for low, _ in sides],
            "upper": [spelled(high) for _, high in sides],
            "start": [0] * (len(sides) + 1),
            "index": [],
            "value": [],
        },
        "blocks": blocks,
    }


def block_of(data):
    """The checker's object for a block without side rows."""
    return any_model_from_json(model_data([(1, 1)] * len(data["rows"]), [data])).blocks[0]


def random_forest(rng, rows, sets):
    """Parents in preorder, mostly one long chain, and the members of each set."""
    parents, path = [], [-1]
    for here in range(sets):
        del path[rng.choice([len(path)] * 3 + [rng.randint(1, len(path))]) :]
        parents.append(path[-1])
        path.append(here)
    members = [[] for _ in range(sets + 1)]
    for i in rows:
        rng.choice(members).append(i)
    return parents, members[:-1]
