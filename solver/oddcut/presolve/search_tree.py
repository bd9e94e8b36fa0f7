"""The paper's bounded search tree for the least p + h, as a branch and bound.

A column that is too heavy has a *violation*: at most three of its rows that alone weigh too much.
Every backdoor holds the column or one of those rows. Violations with no row in common bound the
size from below. Of two backdoors of one size, the one with fewer columns is better.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import chain
from operator import itemgetter
from typing import TypeAlias

# A column that is too heavy: the weight that it may keep in the rows that are still undecided,
# and its entries there as (-weight, row), ascending. So the heaviest entries come first.
Entry: TypeAlias = tuple[int, int]
Column: TypeAlias = tuple[int, list[Entry]]

_weight, _row = itemgetter(0), itemgetter(1)


def is_best(columns: list[Column], h: int, p: int) -> bool:
    """Whether these columns, all or only some, show that no backdoor beats h rows and p columns."""
    open_columns = _not_forced(columns, h + p)
    return len(columns) - len(open_columns) == p and _packing(open_columns, h) == h


class SearchTree:
    """Searches until `work` entries have been read; `complete` says if that was enough."""

    def __init__(self, work: int) -> None:
        self.work = work
        self.complete = True

    def improve(self, columns: list[Column], rows: Collection[int], p: int) -> list[int]:
        """The side rows of a best backdoor, given those of one that has p columns."""
        if is_best(columns, len(rows), p):
            return list(rows)
        known, best = set(rows), []
        for part in sorted(_components(_not_forced(columns, len(rows) + p)), key=len):
            own = sorted(known.intersection(map(_row, _entries(part))))
            best += self._search(part, own)
        return best

    def _search(self, root: list[Column], best: list[int]) -> list[int]:
        p = len(_decide(root, set(best), ()))
        best_size = (len(best) + p, p)
        # A node is its parent's columns, rows and p, then the rows that it deletes and keeps.
        stack: list[tuple[list[Column], list[int], int, list[int], list[int]]]
        stack = [(root, [], 0, [], [])]
        while stack and self.work > 0:
            columns, rows, p, deleted, kept = stack.pop()
            self.work -= sum(len(entries) + 1 for _, entries in columns)
            rows = rows + deleted
            heavy = _decide(columns, deleted, kept)
            if (len(rows) + p + len(heavy), p + len(heavy)) < best_size:
                best, best_size = rows, (len(rows) + p + len(heavy), p + len(heavy))
            spare = best_size[0] - len(rows) - p
            degree = Counter(map(_row, _entries(heavy)))
            columns = [column for column in heavy if _may_stay(column, spare, degree)]
            p += len(heavy) - len(columns)
            if (len(rows) + p + _packing(columns, spare + 1), p) >= best_size:
                continue
            if not columns:
                best, best_size = rows, (len(rows) + p, p)
                continue
            # Each child keeps the rows of the children before it. The last must take the column.
            violation = _busiest_violation(columns, degree)
            stack.append((columns, rows, p, [], violation))
            for k in reversed(range(len(violation))):
                stack.append((columns, rows, p, [violation[k]], violation[:k]))
        if stack and _packing(root, best_size[0]) < best_size[0]:
            self.complete = False
        return best


def _entries(columns: list[Column]) -> Iterator[Entry]:
    return chain.from_iterable(entries for _, entries in columns)


def _not_forced(columns: list[Column], size: int) -> list[Column]:
    """Without the columns whose entries are so many that every backdoor of a size holds them."""
    return [(room, entries) for room, entries in columns if len(entries) <= size + room]


def _decide(columns: list[Column], deleted: Collection[int], kept: Collection[int]) -> list[Column]:
    """The columns that are still too heavy, over the rows that are still undecided."""
    decided = {*deleted, *kept}
    heavy = []
    for room, entries in columns:
        if not decided.isdisjoint(map(_row, entries)):
            room += sum(weight for weight, row in entries if row in kept)
            entries = [entry for entry in entries if entry[1] not in decided]
            if -sum(map(_weight, entries)) <= room:
                continue
        heavy.append((room, entries))
    return heavy


def _may_stay(column: Column, spare: int, degree: Counter[int]) -> bool:
    """False if every best backdoor with at most `spare` more members holds the column."""
    room, entries = column
    if room < 0 or len(entries) > spare + room:
        return False
    # Two rows that serve this column alone cost more than the column.
    private = [-weight for weight, row in entries if degree[row] == 1]
    return sum(private[1:]) <= room


def _packing(columns: list[Column], enough: int) -> int:
    """A number of violations, in different columns, that share no row; at most `enough`."""
    used: set[int] = set()
    count = 0
    for room, entries in columns:
        if count >= enough:
            break
        rows = []
        for weight, row in entries:
            if row not in used:
                rows.append(row)
                room += weight
                if room < 0:
                    used.update(rows)
                    count += 1
                    break
    return count


def _busiest_violation(columns: list[Column], degree: Counter[int]) -> list[int]:
    """A short violation through the row that meets most columns, busiest rows first."""
    busiest = max(set(map(_row, _entries(columns))), key=lambda row: (degree[row], row))
    violations = []
    for room, entries in columns:
        if busiest in map(_row, entries):
            rows = []
            for weight, row in sorted(entries, key=lambda e: (e[0], -degree[e[1]])):
                if room >= 0:
                    rows.append(row)
                    room += weight
            violations.append(rows)
    shortest = min(violations, key=lambda rows: (len(rows), busiest not in rows))
    return sorted(shortest, key=lambda row: -degree[row])


def _components(columns: list[Column]) -> list[list[Column]]:
    """The columns in groups that share no row, each in the order given."""
    leader = {row: row for row in map(_row, _entries(columns))}

    def find(row: int) -> int:
        while leader[row] != row:
            leader[row] = leader[leader[row]]
            row = leader[row]
        return row

    for _, entries in columns:
        first = find(entries[0][1])
        for _, row in entries[1:]:
            leader[find(row)] = first
    parts: dict[int, list[Column]] = {}
    for column in columns:
        parts.setdefault(find(column[1][0][1]), []).append(column)
    return list(parts.values())
