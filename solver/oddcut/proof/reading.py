"""What reports want to know about the proof in an accepted certificate."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any

from oddcheck.kernel.proof import KERNEL
from oddcheck.limits import Limits
from oddcheck.numbers import Number, parse_number

Certificate = dict[str, Any]

ANY_LENGTH = Limits(bytes=sys.maxsize, digits=sys.maxsize)


@dataclass
class Outline:
    """The shape of a proof."""

    rules: Counter[str]  # steps by rule
    depth: int  # of the deepest split
    tightened: int  # bounds


@dataclass
class Forest:
    """The sets of an `odd-sets` step, in preorder, over the model's own rows."""

    parents: list[int]
    rows: list[list[int]]  # of each set, without those of its descendants


def number_of(value: int | str) -> Number:
    """A number that the solver wrote or the checker accepted, so no limit applies to it again."""
    return value if isinstance(value, int) else parse_number(value, ANY_LENGTH)


def _rows(certificate: Certificate) -> int:
    return len(certificate["model"]["rows"]["names"])


def vector(certificate: Certificate, key: str) -> list[Number] | None:
    """The `point` or the `ray`, if there is one."""
    return list(map(number_of, certificate[key])) if key in certificate else None


def _premises(step: dict[str, Any]) -> Iterable[int]:
    attached = (fact for _, fact, _ in step.get("attachments", ()))
    single = [step["fact"]] if "fact" in step else []
    return chain(step.get("facts", ()), single, attached, *step.get("members", ()))


def _origins(certificate: Certificate) -> dict[int, tuple[int, int]]:
    """For each named fact that only restates one row: that row, and the sign of its factor."""
    rows, origins = _rows(certificate), {}
    for position, step in enumerate(certificate.get("proof", ())):
        origins.update({i: (i, 1) for i in _premises(step) if i < rows})
        premises = list(_premises(step)) if step["rule"] in ("combine", "round") else []
        if len(premises) == 1 and premises[0] in origins:
            row, sign = origins[premises[0]]
            flipped = step["rule"] == "combine" and number_of(step["multipliers"][0]) < 0
            origins[rows + position] = row, -sign if flipped else sign
    return origins


def steps_beyond_kernel(certificate: Certificate) -> list[str]:
    return [step["rule"] for step in certificate.get("proof", ()) if step["rule"] not in KERNEL]


def rows_used(certificate: Certificate) -> list[int] | None:
    """The rows that the proof needs; None if a step beyond the kernel takes in the whole model."""
    steps, rows = certificate["proof"], _rows(certificate)
    if steps_beyond_kernel(certificate):
        return None
    start, index = (certificate["model"]["rows"][key] for key in ("start", "index"))

    def is_bound(step: dict[str, Any]) -> bool:
        i = step["fact"] if step["rule"] == "tighten" else rows
        return i < rows and start[i + 1] - start[i] == 1

    # A row with one entry only bounds its column, and matters only if that column does.
    others = [step for step in steps if not is_bound(step)]
    used = {fact for step in others for fact in _premises(step) if fact < rows}
    columns = {j for i in used for j in index[start[i] : start[i + 1]]}
    columns.update(*(step["terms"]["columns"] for step in others if "terms" in step))
    used.update(s["fact"] for s in steps if is_bound(s) and index[start[s["fact"]]] in columns)
    return sorted(used)


def final_row_multipliers(certificate: Certificate) -> dict[int, Number]:
    """The multipliers of rows in the proof's last sum, up to a positive factor for each."""
    origins = _origins(certificate)
    sums = (step for step in reversed(certificate["proof"]) if step["rule"] == "combine")
    last: dict[str, Any] = next(sums, {"facts": [], "multipliers": []})
    return {
        origins[fact][0]: origins[fact][1] * number_of(multiplier)
        for fact, multiplier in zip(last["facts"], last["multipliers"])
        if fact in origins
    }


def largest_forest(certificate: Certificate) -> Forest:
    forests = [step for step in certificate.get("proof", ()) if step["rule"] == "odd-sets"]
    forests += filter(None, [certificate.get("unlisted", {}).get("sets")])
    step = max(forests, key=lambda step: len(step["parents"]), default=None)
    if step is None:
        return Forest([], [])
    origins = _origins(certificate)
    rows = [[origins[f][0] for f in members if f in origins] for members in step["members"]]
    return Forest(step["parents"], rows)


def outline(certificate: Certificate) -> Outline:
    steps = certificate.get("proof", ())
    depth = deepest = tightened = 0
    second_sides = []  # the depth of each that is still to come
    for step in steps:
        if step["rule"] == "split":
            depth += 1
            second_sides.append(depth)
            deepest = max(deepest, depth)
        elif step["rule"] == "close" and second_sides:
            depth = second_sides.pop()
        elif step["rule"] == "tighten":
            tightened += sum(len(step[key]["columns"]) for key in ("lower", "upper") if key in step)
    return Outline(Counter(step["rule"] for step in steps), deepest, tightened)
