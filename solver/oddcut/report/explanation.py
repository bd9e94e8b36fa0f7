"""Why a model is infeasible, in its own names.

The proof suggests where to look. Each sentence is then worked out again from the model, so it is
true by the arithmetic that it states. Where no short reason is found, the rows that the proof uses
are listed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import compress, count, repeat
from typing import Any, NamedTuple

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcheck.numbers import format_number as spelled
from oddcheck.pairs.model import TooManyPairs
from oddcut import options
from oddcut.model.arrays import arrays_of
from oddcut.proof.reading import (
    ANY_LENGTH,
    final_row_multipliers,
    number_of,
    rows_used,
    steps_beyond_kernel,
)


class Reason(NamedTuple):
    text: str
    is_short: bool  # whether a reader can check it by hand
    used: list[int]  # the rows in the proof; none if it does not tell


def explain_infeasibility(model: Model, certificate: dict[str, Any]) -> str:
    """One sentence, for an accepted certificate of infeasibility."""
    return reason_in_proof(model, certificate).text


def reason_in_proof(model: Model, certificate: dict[str, Any]) -> Reason:
    if certificate["version"] == 2:
        return _with_blocks(certificate)
    model, used = arrays_of(model), rows_used(certificate) or []
    multipliers = final_row_multipliers(certificate)
    short = (
        _empty_column(model)
        or next(filter(None, (_unreachable_row(model, i) for i in used)), None)
        or _odd_component(model, used)
        or _barrier(model, used, {i for i, y in multipliers.items() if y < 0})
    )
    return Reason(short or _conflict(model, used), bool(short), used)


def _with_blocks(certificate: dict[str, Any]) -> Reason:
    """Few pairs are listed and explained as any columns are. With many, the rule must tell."""
    from oddcut.proof.expansion import expand_certificate, listing_of

    if not steps_beyond_kernel(certificate):
        with suppress(TooManyPairs):
            few = replace(ANY_LENGTH, count=options.PAIRS_EXPLAINED)
            expanded, model = expand_certificate(certificate, few)
            return reason_in_proof(model, expanded)
    listing, rule = listing_of(certificate, ANY_LENGTH), certificate["unlisted"]
    y = list(map(number_of, rule["multipliers"]))
    members = [i for own in rule.get("sets", {}).get("members", ()) for i in own]
    used = rows_used(certificate)
    used = [] if used is None else sorted({*used, *members, *compress(count(), y)})
    short = _odd_stratum(listing.model) or (
        None if members else _too_few_partners(listing.model, listing.listed_model, y)
    )
    return Reason(short or _conflict(listing.listed_model, used), bool(short), used)


def _odd_stratum(model: Any) -> str | None:
    """A block, or a stratum of one, whose rows hold nothing but its pairs."""
    if len(model.blocks) != 1:
        return None
    (block,), strata = model.blocks, defaultdict(list)
    for i, stratum in zip(block.rows, repeat(0) if block.strata is None else block.strata):
        strata[stratum].append(i)
    for group in sorted(strata.values(), key=len):
        need = _odd_need(model, group)
        if need is not None and not any(model.row(i)[0] for i in group):
            names, odd = _listed(model.row_names, group), f"an odd total ({spelled(need)})"
            return f"these {len(group)} vertices need {odd}, and no edge leaves them: {names}"
    return None


def _too_few_partners(model: Any, listed: Model, y: list[Number]) -> str | None:
    """Hall's reason. Without sets, the checker has seen that y(u) + y(v) <= 0 on unlisted pairs."""
    needy, partners = ([i for i, a in enumerate(y) if a * sign > 0] for sign in (1, -1))
    sides = [side.row for block in model.blocks for side in block.sides]
    total: dict[int, Number] = defaultdict(int)
    for i in *needy, *partners:
        for j in listed.row(i)[0]:
            total[j] += y[i]
    plain = not any(y[i] for i in sides) and not any(model.row(i)[0] for i in (*needy, *partners))
    if not (plain and needy and len({abs(a) for a in y} - {0}) == 1) or max([0, *total.values()]):
        return None
    need = sum(model.row_lower[i] for i in needy)
    room = sum(model.row_upper[i] for i in partners)
    names = _listed(model.row_names, needy)
    if need <= room:
        return None
    if not partners:
        return f"no allowed pair is left for {names}"
    return (
        f"these {len(needy)} vertices need {spelled(need)} edges in all: {names}; their only "
        f"neighbours can take only {spelled(room)}: {_listed(model.row_names, partners)}"
    )


def listed_names(names: list[str], items: list[int], most: int = options.NAMES_IN_A_REASON) -> str:
    more = f" and {len(items) - most} more" * (len(items) > most)
    return ", ".join(names[k] for k in items[:most]) + more


def _listed(names: list[str], items: Iterable[int]) -> str:
    return listed_names(names, sorted(items))


def _empty_column(model: Model) -> str | None:
    for name, low, high, integer in zip(
        model.column_names, model.lower, model.upper, model.integer
    ):
        if low is not None and high is not None and low > (high - high % 1 if integer else high):
            kind = "whole number" if integer else "number"
            return (
                f"{name} must be a {kind} from {spelled(low)} to {spelled(high)}, and there is none"
            )
    return None


def _unreachable_row(model: Model, i: int) -> str | None:
    name, low, high = model.row_names[i], model.row_lower[i], model.row_upper[i]
    if low is not None and high is not None and low > high:
        return f"{name} must be at least {spelled(low)} and at most {spelled(high)}"
    columns, values = model.row(i)

    def extreme(sign: int) -> Number | None:
        bounds = [
            (model.upper if sign * a > 0 else model.lower)[j] for j, a in zip(columns, values)
        ]
        return None if None in bounds else sum(a * bound for a, bound in zip(values, bounds))

    most, least = extreme(1), extreme(-1)
    if low is not None and most is not None and most < low:
        reach = f"can reach only {spelled(most)}" if columns else "nothing counts toward it"
        return f"{name} needs at least {spelled(low)}, but {reach}"
    if high is not None and least is not None and least > high:
        return f"{name} allows at most {spelled(high)}, but cannot be less than {spelled(least)}"
    return None


def _components(model: Model, rows: Iterable[int]) -> list[tuple[list[int], dict[int, Number]]]:
    """The rows in groups that share no column, each with the sum of its rows."""
    rows_of = defaultdict(list)
    unseen = dict.fromkeys(rows)
    for i in unseen:
        for j in model.row(i)[0]:
            rows_of[j].append(i)
    groups = []
    while unseen:
        group = [unseen.popitem()[0]]
        total: dict[int, Number] = defaultdict(int)
        for i in group:
            for j, value in zip(*model.row(i)):
                total[j] += value
                for other in rows_of.pop(j, ()):
                    if other in unseen:
                        del unseen[other]
                        group.append(other)
        groups.append((group, total))
    return groups[::-1]


def _odd_need(model: Model, group: list[int]) -> Number | None:
    """What a group of equations needs in all, if that is an odd number."""
    if any(model.row_lower[i] is None or model.row_lower[i] != model.row_upper[i] for i in group):
        return None
    need = sum(model.row_lower[i] or 0 for i in group)
    return need if need % 2 == 1 else None


def _graph_rows(model: Model, used: Collection[int]) -> list[int]:
    """The rows that the proof uses, or all of them if the whole model is a graph."""
    return list(range(model.rows) if _is_graph(model, range(model.rows)) else used)


def _is_graph(model: Model, rows: Iterable[int]) -> bool:
    norms: dict[int, Number] = defaultdict(int)
    for i in rows:
        for j, value in zip(*model.row(i)):
            norms[j] += abs(value) if value.denominator == 1 else 3
            if norms[j] > 2:
                return False
    return all(model.integer[j] for j in norms)


def _odd_component(model: Model, used: Collection[int]) -> str | None:
    for group, total in sorted(
        _components(model, _graph_rows(model, used)), key=lambda g: len(g[0])
    ):
        need = _odd_need(model, group)
        if need is None or not all(model.integer[j] and a % 2 == 0 for j, a in total.items()):
            continue
        names, odd = _listed(model.row_names, group), f"an odd total ({spelled(need)})"
        if len(group) == 1:
            return f"{names} needs {odd}, but everything adds an even amount to it"
        if _is_graph(model, group):
            return f"these {len(group)} vertices need {odd}, and no edge leaves them: {names}"
        return f"these {len(group)} rows need {odd}, but every column adds an even amount: {names}"
    return None


def _barrier(model: Model, used: Collection[int], barrier: set[int]) -> str | None:
    """Hall's and Tutte's reason: groups need more edges from a few vertices than those can take."""
    rows = _graph_rows(model, used)
    if (
        not barrier
        or not _is_graph(model, rows)
        or any(model.row_upper[i] is None for i in barrier)
    ):
        return None
    reached: dict[int, Number] = defaultdict(int)
    for i in barrier:
        for j, value in zip(*model.row(i)):
            if value < 0 or (least := model.lower[j]) is None or least < 0:
                return None
            reached[j] += value

    needy, need = [], 0
    for group, total in _components(model, (i for i in rows if i not in barrier)):
        low = model.row_lower[group[0]]
        if len(group) == 1 and all(a == 1 and j in reached for j, a in total.items()):
            amount = max(low or 0, 0)
        else:
            closed = all(a % 2 == 0 or j in reached for j, a in total.items())
            amount = int(closed and _odd_need(model, group) is not None)
        needy += [group] * bool(amount)
        need += amount
    room = sum(model.row_upper[i] or 0 for i in barrier)
    if need <= room or len(needy) < 2:
        return None
    hub, limit = _listed(model.row_names, barrier), f"can take only {spelled(room)}"
    if all(len(group) == 1 for group in needy):
        names = _listed(model.row_names, (group[0] for group in needy))
        return (
            f"these {len(needy)} vertices need {spelled(need)} edges in all: {names}; "
            f"their only neighbours {limit}: {hub}"
        )
    firsts = _listed(model.row_names, map(min, needy))
    return (
        f"without {hub}, the graph has {len(needy)} separate parts that cannot be completed on "
        f"their own (those of {firsts}); they need {spelled(need)} edges to {hub}, which {limit}"
    )


def _conflict(model: Model, used: list[int]) -> str:
    if not used:
        return "the rows cannot all hold; the proof has no short reason"
    longest_first = sorted(used, key=lambda i: model.start[i] - model.start[i + 1])
    names = listed_names(model.row_names, longest_first)  # so that side rows are named
    kind = "whole values" if all(model.integer) else "values"
    if len(used) == 1:
        return f"no {kind} within the bounds satisfy {names}"
    return f"no {kind} within the bounds satisfy these {len(used)} rows together: {names}"
