"""Tells a table of subjects, which `oddcut match` takes, from a list of edges."""

from __future__ import annotations

from oddcheck.errors import InputError
from oddcheck.formats.document import Document
from oddcheck.formats.edge_columns import is_known_header
from oddcheck.formats.table import Table, is_number, title_key
from oddcheck.limits import Limits

ADVICE = (
    "this looks like a table of subjects, not a list of edges: "
    "for those there is `oddcut match FILE --treat COL --covariates COL,...`"
)
_SAMPLE = 2**14  # characters
_FEWEST = 8  # rows that show a pattern
_TREATMENTS = ("treat", "treated", "treatment", "exposed", "exposure")
_TRUTHS = {"0", "1", "yes", "no", "true", "false"}


def looks_like_subjects(text: str, limits: Limits) -> bool:
    """It has a column of yes and no, and its first two cannot well be the ends of edges."""
    try:
        sample = text if len(text) < _SAMPLE else text[:_SAMPLE].rpartition("\n")[0]
        titles, *rows = Table(Document(sample, limits), {}).rows
    except InputError:
        return False
    if len(titles) < 3 or any(map(is_number, titles)):
        return False
    keys = list(map(title_key, titles))
    if not set(keys[:2]).isdisjoint(_TREATMENTS):
        return True
    rows = [row for row in rows if len(row) == len(titles)]
    columns = [set(map(str.lower, column)) for column in zip(*rows)]
    binary = [column <= _TRUTHS for column in columns]
    if len(rows) < _FEWEST or not any(binary):
        return False
    # A subject's weight is no sign of an edge list, but titles such as `u` and `v` are.
    if is_known_header([title for title, key in zip(titles, keys) if not key.startswith("weight")]):
        return False
    one_each = len(rows) in map(len, columns[:2]) and len(titles) > 3
    repeats = len({(row[0], row[1]) for row in rows}) < 0.9 * len(rows)
    measured = any("." in cell and is_number(cell) for cell in columns[0] | columns[1])
    treats = not set(keys).isdisjoint(_TREATMENTS) and "weight" not in keys[2]
    return one_each or repeats or measured or treats or any(binary[:2])
