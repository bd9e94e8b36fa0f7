"""The model as the solver holds it, and as a user sees it."""

from __future__ import annotations

import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from oddcheck.conversion import exact
from oddcheck.errors import InputError
from oddcheck.formats.graph import Graph, graph_of_block
from oddcheck.formats.matrix import unique_names
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcheck.pairs.block import Block
from oddcheck.pairs.items import Decimals, as_list, first_mismatch
from oddcheck.pairs.model import BY_COLUMN, FIELDS, count_columns, expand, size_in_words
from oddcut import _native
from oddcut.model.vectors import Numbers, dot, joined, packed, packed_names, support, take

_NUMBERS = {  # what each is called in a message, and the infinity that it may hold
    "cost": ("a cost", 0),
    "lower": ("a lower bound", -math.inf),
    "upper": ("an upper bound", math.inf),
    "row_lower": ("a row's lower side", -math.inf),
    "row_upper": ("a row's upper side", math.inf),
    "start": ("a row's start", 0),
    "index": ("a column's index", 0),
    "value": ("a coefficient", 0),
}


@dataclass(repr=False, eq=False)
class ArrayModel(Model):
    """A model whose fields are Vectors and Names where they fit. No field is ever changed."""

    graph: Graph | None = None  # that it was made from, so that a point can be shown as pairs
    blocks: Sequence[Block] = ()  # of unlisted pairs, whose items are NumPy arrays where they fit
    limits: Limits = DEFAULT_LIMITS  # with which it was read; they say how many pairs may be listed

    @cached_property
    def expanded(self) -> Model:
        """With a column for every pair. Raises InputError if that is too large."""
        return expand(self)

    def objective(self, point: list[Number]) -> Number:
        return whole(self.offset + dot(self.cost, point))

    def append_rows(self, matrix: Sequence[Numbers], lower: Numbers, upper: Numbers) -> None:
        """While the model is built: add rows, given as `start`, `index` and `value`. Not names."""
        start, index, value = matrix
        self.start = joined(self.start, [len(self.index) + end for end in start[1:]])
        self.index, self.value = joined(self.index, index), joined(self.value, value)
        self.row_lower, self.row_upper = (
            joined(self.row_lower, lower),
            joined(self.row_upper, upper),
        )

    def append_row(self, name: str, values: Numbers, low: Number, high: Number) -> None:
        """The same for one row with a value for every column. Its name is made unique."""
        columns = support(values)
        self.append_rows(([0, len(columns)], columns, take(values, columns)), [low], [high])
        self.row_names = unique_names([*self.row_names, name])


class ListedModel(Model):
    """An ArrayModel for users: a field becomes a list of their own when they first read it."""

    _arrays: ArrayModel

    @staticmethod
    def of(arrays: ArrayModel) -> ListedModel:
        model = ListedModel.__new__(ListedModel)
        vars(model).update(name=arrays.name, maximize=arrays.maximize, offset=arrays.offset)
        model.reading, model._arrays = arrays.reading, arrays
        return model

    def __getattr__(self, name: str) -> Any:
        if name not in (*FIELDS, "graph") or "_arrays" not in vars(self):
            raise AttributeError(f"'Model' object has no attribute {name!r}")
        if name == "graph" and self._arrays.blocks:
            return vars(self).setdefault(name, graph_of_block(self._arrays))
        value = _unread(self, name)
        return value if name == "graph" else vars(self).setdefault(name, list(value))

    def compact(self) -> Model:
        """Once the columns were handed out they may have been changed, and so they stay."""
        if any(name in vars(self) for name in BY_COLUMN) or not self._arrays.blocks:
            return self
        return replace(self._arrays, **{k: v for k, v in vars(self).items() if k in FIELDS})

    @property
    def columns(self) -> int:
        count, is_exact = (0, False) if self.compact() is self else count_columns(self)
        return count if is_exact else len(field_of(self, "cost"))

    def __repr__(self) -> str:
        if self.compact() is self:
            return super().__repr__()
        return f"<Model {self.name!r}: {size_in_words(self)}>"

    @property
    def rows(self) -> int:
        return len(field_of(self, "row_lower"))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and all(
            getattr(self, name) == getattr(other, name) for name in FIELDS
        )

    def __reduce__(self) -> tuple[Any, ...]:
        if (model := self.compact()) is not self:
            return ListedModel.of, (model,)
        return Model, tuple(getattr(self, name) for name in FIELDS)


def field_of(model: Model, name: str) -> Any:
    """A field as it is now, without making a list of it."""
    unread = isinstance(model, ListedModel) and name not in vars(model)
    return _unread(model, name) if unread else getattr(model, name)


def _unread(model: Any, name: str) -> Any:
    """A field of a ListedModel's arrays. Its columns are all that its blocks mean."""
    arrays = model._arrays
    return getattr(arrays.expanded if arrays.blocks and name in BY_COLUMN else arrays, name)


def arrays_of(model: Model) -> ArrayModel:
    """A copy of any model, with floats, fractions and NumPy's numbers made exact."""
    if isinstance(model, ArrayModel):
        return model
    if not isinstance(model, Model):
        raise InputError(f"expected a Model or a path, not a {type(model).__name__}")
    model = model.compact()
    given = {name: field_of(model, name) for name in FIELDS}
    if not isinstance(given["cost"], _native.Vector) or isinstance(given["index"], list):
        _require_indices(given["index"], model.columns)
    huge = model.reading.get("infinity") != "off"
    given |= {name: packed(given[name], *kind, huge) for name, kind in _NUMBERS.items()}
    given |= {name: _distinct(given[name], name) for name in ("column_names", "row_names")}
    given |= {"offset": exact(model.offset, "the offset"), "integer": list(given["integer"])}
    given |= {name: getattr(model, name) for name in ("graph", "limits") if hasattr(model, name)}
    return ArrayModel(**given, blocks=[*map(_with_numpy, getattr(model, "blocks", ()))] or ())


def _with_numpy(block: Block) -> Block:
    """A reader's long lists are the standard library's arrays, or text."""
    items: dict[str, Any] = {}
    for key in "matrix", "coordinates":
        given = getattr(block, key)
        if isinstance(given, Decimals):
            floats = given.floats
            finite = math.inf not in floats and -math.inf not in floats
            items[key] = given = (
                floats if finite and first_mismatch(floats, given) is None else as_list(given)
            )
        if isinstance(given, array):
            import numpy as np

            items[key] = np.asarray(given)
    return replace(block, **items) if items else block


def with_all_pairs(model: ArrayModel) -> ArrayModel:
    """With a column for every pair of its blocks. Raises InputError if that is too large."""
    return arrays_of(model.expanded) if model.blocks else model


def exact_model(model: Model) -> Model:
    """The same copy, as lists that may be changed, with a column for every pair of its blocks."""
    return ListedModel.of(with_all_pairs(arrays_of(model)))


def listed(model: Model) -> Model:
    """A copy as lists, which a loop in Python reads fastest."""
    values: dict[str, Any] = {name: getattr(model, name) for name in FIELDS}
    values |= {name: list(values[name]) for name in _NUMBERS}
    return Model(**values)


def _require_indices(index: Sequence[Any], columns: int) -> None:
    index = list(index)
    known = set(map(type, index)) <= {int} and min(index, default=0) >= 0
    if not known or max(index, default=-1) >= columns:
        raise InputError("a row must name its columns by the indices that add_column returned")


def _distinct(given: Any, field: str) -> Any:
    names = packed_names(given)
    if isinstance(names, _native.Names) and (names is given or _native.hashes_differ(names, [])):
        return names
    if not set(map(type, names)) <= {str} or len(set(names)) < len(names):
        raise InputError(f"the {field.replace('_', ' ')} must be strings, and all different")
    return names
