"""Whether the model in a certificate is the user's own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import Any

from oddcheck.adjustments import Adjustments
from oddcheck.errors import InputError
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.numbers import format_number, quote

_COMPARED = [item.name for item in fields(Model) if item.name not in ("name", "reading")]
_FEW_PAIRS = 50_000


def first_difference(
    certified: Model,
    own: Model,
    limits: Limits = DEFAULT_LIMITS,
    allowed: Adjustments | None = None,
) -> str | None:
    """The first difference in words, or None. Rows and columns are matched by name, not place."""
    certified, own = certified.compact(), own.compact()
    allowed = allowed or Adjustments()
    if getattr(certified, "blocks", None) or getattr(own, "blocks", None):
        return _difference_with_blocks(certified, own, limits, allowed)
    return _difference(certified, own, allowed)


def _difference(certified: Model, own: Model, allowed: Adjustments) -> str | None:
    if all(getattr(certified, key) == getattr(own, key) for key in _COMPARED):
        return None
    return next(_differences(certified, own, replace(allowed)), None)


def _difference_with_blocks(
    certified: Any, own: Any, limits: Limits, allowed: Adjustments
) -> str | None:
    """Blocks that are written differently may still mean the same: small ones are expanded."""
    from oddcheck.pairs.compare import block_difference
    from oddcheck.pairs.model import allowed_pairs, with_pairs

    found = None
    if getattr(certified, "blocks", None) and getattr(own, "blocks", None):
        found = _difference(certified, own, allowed) or block_difference(certified, own)
        if found is None:
            return None
        limits = replace(limits, count=min(limits.count, _FEW_PAIRS))
    else:  # The one that lists its pairs has already taken that much room.
        limits = replace(limits, count=max(limits.count, 2 * certified.columns, 2 * own.columns))
    if rows := next(_unmatched("row", certified.row_names, own.row_names), None):
        return rows
    models = certified, own
    try:
        listed = [allowed_pairs(m, limits) if getattr(m, "blocks", None) else [] for m in models]
    except InputError:
        if found is None:
            raise
        return found
    ours, theirs = (m.columns + sum(len(p.first) for p in ps) for m, ps in zip(models, listed))
    if abs(ours - theirs) > _FEW_PAIRS:
        return f"it has {theirs} columns, but the certificate has {ours}"
    certified, own = (with_pairs(m, ps) if ps else m for m, ps in zip(models, listed))
    return _difference(certified, own, allowed)


def _differences(certified: Model, own: Model, allowed: Adjustments) -> Iterator[str]:
    """Only the first item is meaningful: each test relies on those before it."""
    if certified.maximize != own.maximize:
        yield f"it {'maximises' if own.maximize else 'minimises'}, and the certificate does not"
    if certified.offset != own.offset and not allowed.covers(
        "offset", certified.offset, own.offset
    ):
        yield _contrast("the objective's constant", certified.offset, own.offset)
    column_at = {name: j for j, name in enumerate(own.column_names)}
    row_at = {name: i for i, name in enumerate(own.row_names)}
    yield from _unmatched("column", certified.column_names, own.column_names)
    yield from _unmatched("row", certified.row_names, own.row_names)
    columns = [column_at[name] for name in certified.column_names]
    rows = [row_at[name] for name in certified.row_names]
    for key, what, names, places in (
        ("integer", "the kind of column", certified.column_names, columns),
        ("cost", "the cost of column", certified.column_names, columns),
        ("lower", "the lower bound of column", certified.column_names, columns),
        ("upper", "the upper bound of column", certified.column_names, columns),
        ("row_lower", "the lower side of row", certified.row_names, rows),
        ("row_upper", "the upper side of row", certified.row_names, rows),
    ):
        found = map(getattr(own, key).__getitem__, places)
        for name, ours, theirs in zip(names, getattr(certified, key), found):
            if ours != theirs and not allowed.covers(key, ours, theirs):
                yield _contrast(f"{what} {quote(name)}", ours, theirs)
    for i, name in enumerate(certified.row_names):
        ours = {columns[j]: value for j, value in zip(*certified.row(i))}
        theirs = dict(zip(*own.row(rows[i])))
        for j in sorted(ours | theirs) if ours != theirs else ():
            pair = ours.get(j, 0), theirs.get(j, 0)
            if pair[0] != pair[1] and not allowed.covers("value", *pair):
                what = f"the coefficient of {quote(own.column_names[j])} in row {quote(name)}"
                yield _contrast(what, *pair)


def _unmatched(kind: str, certified: Sequence[str], own: Sequence[str]) -> Iterator[str]:
    certified_names, own_names = set(certified), set(own)
    yield from (f"it has no {kind} {quote(n)}" for n in certified if n not in own_names)
    yield from (
        f"the certificate has no {kind} {quote(n)}" for n in own if n not in certified_names
    )
    if len(own) != len(certified):  # Only a model that was built in Python can be like this.
        yield f"two of its {kind}s have the same name"


def _contrast(what: str, certified: Any, own: Any) -> str:
    return f"{what} is {_spell(own)}, but {_spell(certified)} in the certificate"


def _spell(value: Any) -> str:
    if type(value) is bool:
        return "integer" if value else "continuous"
    return "infinite" if value is None else format_number(value)
