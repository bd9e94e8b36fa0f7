"""Models with blocks: as they are stored, with some pairs listed, and with all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import accumulate, chain, compress, pairwise
from typing import Any, NamedTuple

from oddcheck.errors import InputError
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcheck.pairs.block import Block
from oddcheck.pairs.items import as_list
from oddcheck.plain import unique_names

FIELDS = [item.name for item in fields(Model)]
BY_COLUMN = ("column_names", "cost", "lower", "upper", "integer", "start", "index", "value")


@dataclass(repr=False, eq=False)
class BlockModel(Model):
    """A model of version 2, as it is stored: the fields of Model hold only its own columns."""

    blocks: Sequence[Block] = field(default_factory=list)
    limits: Limits = DEFAULT_LIMITS  # with which it was read; they say how many pairs may be listed


class TooManyPairs(InputError):
    """Something needs a column for every pair of a large block."""


class Pairs(NamedTuple):
    """Some allowed pairs of one block, in order."""

    first: list[int]
    second: list[int]
    distances: list[Number]


def with_pairs(model: Any, listed: Sequence[Pairs]) -> Model:
    """The model of version 1 that has a column for these pairs of each block, after its own."""
    result = Model(**{name: getattr(model, name) for name in FIELDS})
    names, cost = list(model.column_names), list(model.cost)
    start, index, value = list(model.start), list(model.index), list(model.value)
    columns = [index[first:end] for first, end in pairwise(start)]  # of each row
    # The coefficients of some rows. The others have only ones, as has the rest of a short list.
    values = {i: value[start[i] : start[i + 1]] for i, row in enumerate(columns) if row}
    for block, (first, second, distances) in zip(model.blocks, listed):
        new, rows = range(len(cost), len(cost) + len(first)), as_list(block.rows)
        for column, u, v in zip(new, first, second):
            columns[rows[u]].append(column)
            columns[rows[v]].append(column)
        for i, own, k in block.sides:
            own = as_list(own)
            terms = [whole(own[u] + own[v] + k * d) for u, v, d in zip(first, second, distances)]
            row = values.setdefault(i, [])
            row += [*[1] * (len(columns[i]) - len(row)), *filter(None, terms)]
            columns[i] += compress(new, terms)
        label = block.labels(model.row_names)
        names += [f"x_{label[u]}_{label[v]}" for u, v in zip(first, second)]
        cost += distances if block.cost == 1 else [whole(block.cost * d) for d in distances]
    added = len(cost) - len(model.cost)
    result.column_names, result.cost = unique_names(names), cost
    result.lower, result.upper = [*model.lower, *[0] * added], [*model.upper, *[1] * added]
    result.integer = [*model.integer, *[True] * added]
    result.start = list(accumulate(map(len, columns), initial=0))
    result.index = list(chain.from_iterable(columns))
    result.value = [1] * len(result.index)
    for i, row in values.items():
        result.value[result.start[i] : result.start[i] + len(row)] = row
    return result


def allowed_pairs(model: Any, limits: Limits | None = None) -> list[Pairs]:
    """All of them, for each block. Raises InputError if there may be too many."""
    pairs = sum(block.pairs for block in model.blocks)
    work = sum(block.pairs * _weight(block, model.row_names) for block in model.blocks)
    if work > (limits or model.limits).count:
        raise TooManyPairs(
            f"this needs a column for each of the model's {pairs:,} pairs, "
            "which are too many to list (raise --max-count)"
        )
    listed = []
    for block in model.blocks:
        first, second = block.all_pairs()
        distances = block.distances(first, second)
        kept = [distance is not None for distance in distances]
        parts = first, second, distances
        listed.append(Pairs(*(parts if all(kept) else (list(compress(p, kept)) for p in parts))))
    return listed


def _weight(block: Block, row_names: Sequence[str]) -> int:
    """A pair counts as several if it has many numbers, long numbers, or a long name."""
    others: list[Any] = [*block.rules, *block.sides]
    factors = [block.cost, block.divisor, block.longest, *[side.distance for side in block.sides]]
    lists = [factors, block.coordinates, *[other.values for other in others]]
    numbers = (x for items in lists if type(items) is list for x in items if x)
    bits = max(int(abs(x.numerator) + x.denominator).bit_length() for x in numbers)
    name = max(map(len, block.labels(row_names)), default=0)
    return (1 + block.dimension // 16 + len(others) // 4) * (1 + bits // 1000) ** 2 + name // 64


def expand(model: Model, limits: Limits | None = None) -> Model:
    """The model of version 1 that a model means. Raises InputError if that is too large."""
    model = model.compact()
    return with_pairs(model, allowed_pairs(model, limits)) if has_blocks(model) else model


def has_blocks(model: Model) -> bool:
    return bool(getattr(model.compact(), "blocks", None))


class WholeModel(Model):
    """A BlockModel for those who read a Model's fields: its pairs are listed when first needed."""

    _stored: BlockModel

    @classmethod
    def of(cls, stored: Any) -> Any:
        model = cls.__new__(cls)
        vars(model).update({k: getattr(stored, k) for k in FIELDS if k not in BY_COLUMN})
        model._stored = stored
        return model

    def __getattr__(self, name: str) -> Any:
        if name not in BY_COLUMN:
            raise AttributeError(f"'Model' object has no attribute {name!r}")
        listed = expand(self._stored)
        for key in BY_COLUMN:
            vars(self).setdefault(key, getattr(listed, key))
        return vars(self)[name]

    def compact(self) -> Model:
        """Once the columns were handed out they may have been changed, and so they stay."""
        if any(name in vars(self) for name in BY_COLUMN):
            return self
        return replace(self._stored, **{k: getattr(self, k) for k in FIELDS if k not in BY_COLUMN})

    @property
    def columns(self) -> int:
        count, is_exact = (0, False) if self.compact() is self else count_columns(self)
        return count if is_exact else len(self.cost)

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {size_in_words(self).replace(' and', ',')}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and all(
            getattr(self, name) == getattr(other, name) for name in FIELDS
        )


def count_columns(model: Model) -> tuple[int, bool]:
    """Without listing any pair: their number and True, or else a bound on it and False."""
    model = model.compact()
    blocks = getattr(model, "blocks", ())
    counts = [block.allowed for block in blocks]
    most = sum(block.pairs if count is None else count for block, count in zip(blocks, counts))
    return model.columns + most, None not in counts


def size_in_words(model: Model) -> str:
    columns, is_exact = count_columns(model)
    return f"{model.rows} rows and {'up to ' * (not is_exact)}{columns} columns"
