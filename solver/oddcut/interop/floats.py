"""How the drop-ins read numbers that another tool has computed in floats."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from oddcheck import gmp
from oddcheck.conversion import exact, exact_bound
from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut import options
from oddcut.io.inputs import nearest_float
from oddcut.model.arrays import ArrayModel, arrays_of, field_of
from oddcut.model.snapping import Moves, snapped
from oddcut.model.vectors import Numbers, dot, fractional, packed, part, replaced, support, take
from oddcut.result import Result


class _Answer(NamedTuple):
    """What a drop-in has handed out as floats, and may get back as bounds and sides."""

    values: dict[Number, Number]  # by the decimal that each float prints as
    costs: Numbers  # those that are not zero
    total: Number  # the objective without its constant
    error: Number  # of that sum in floats


_ANSWERS: deque[_Answer] = deque(maxlen=options.ANSWERS_REMEMBERED)


@dataclass
class Floats:
    """Makes one model's numbers exact. The fields are the user's options of these names."""

    snap: Any = True
    infinity: Any = "1e20"
    _given_exactly: set[Number] = field(default_factory=set)

    def __post_init__(self) -> None:
        if self.snap not in (True, False):
            raise InputError(f"the option snap must be True or False, not {self.snap!r}")
        if self.infinity not in ("1e20", "off"):
            raise InputError(f"the option infinity must be '1e20' or 'off', not {self.infinity!r}")
        answers = {k: v for answer in list(_ANSWERS) for k, v in answer.values.items()}
        self._moves = Moves(self._given_exactly, answers)

    @staticmethod
    def taken_from(given: dict[str, Any]) -> Floats:
        found = {key: given.pop(key, None) for key in ("snap", "infinity")}
        return Floats(**{key: value for key, value in found.items() if value is not None})

    def exact(self, value: Any, what: str) -> Number:
        return self._noted(value, exact(value, what))

    def bound(self, value: Any, what: str, infinity: float) -> Number | None:
        return self._noted(value, exact_bound(value, what, infinity, self.infinity != "off"))

    def meant(self, value: Any, what: str) -> Number:
        """One number by itself, without its rounding error."""
        number = self.exact(value, what)
        return self._moves.one(number) if self.snap else number

    def worked_out(self, number: Number) -> Number:
        """The exact result of numbers that were read here: it has no rounding error of its own."""
        return self._noted(number, whole(number))

    def packed(self, values: Any, what: Any, infinity: float = 0) -> Numbers:
        numbers = packed(values, what, infinity, self.infinity != "off")
        is_typed = getattr(getattr(values, "dtype", None), "kind", "O") in "biuf"
        if not is_typed and not set(map(type, values)) <= {int, float, type(None)}:
            for k in fractional(numbers):
                self._noted(values[k], numbers[k])
        return numbers

    def _noted(self, given: Any, number: Number) -> Number:
        is_float = isinstance(given, float) or hasattr(given, "dtype")
        if number is not None and type(number) is not int and not is_float:
            self._given_exactly.add(number)
        return number

    def model(self, model: Model, costs: bool = True) -> ArrayModel:
        """The model that is meant, of which all numbers have passed through here."""
        model = arrays_of(model)
        if not self.snap:
            return model
        return snapped(self._with_earlier_optima(model), self._moves, costs)

    def _with_earlier_optima(self, model: ArrayModel) -> ArrayModel:
        """A row that holds an earlier objective at its optimum gets that optimum exactly.

        In floats, the side could cut off the very point that it came from.
        """
        answers = [answer for answer in list(_ANSWERS) if answer.error]
        start = list(model.start) if answers else [0]
        lengths = {len(answer.costs) for answer in answers}
        for i in (i for i in range(len(start) - 1) if start[i + 1] - start[i] in lengths):
            for name in "row_lower", "row_upper":
                side = getattr(model, name)[i]
                if side is None or side in self._given_exactly:
                    continue
                for total in _optima_near(answers, side, part(model.value, start[i], start[i + 1])):
                    self._given_exactly.add(self._moves.note(side, total))
                    model = replace(model, **{name: replaced(getattr(model, name), [i], [total])})
                    break
        return model

    def remember(self, result: Result) -> None:
        if not self.snap or result.objective is None or result.point is None:
            return
        model, point = result.model, packed(result.point)
        chosen, cost = support(point), field_of(model, "cost")
        inexact = {value for value in take(point, chosen) if type(value) is not int}
        floats = {nearest_float(value): value for value in inexact}
        values = {exact(x, ""): v for x, v in floats.items() if math.isfinite(x)}
        terms = [abs(c) for c in take(cost, chosen)]
        size = dot(terms, list(map(abs, take(point, chosen)))) + abs(model.offset)
        is_exact = not inexact and size < 2**53 and not fractional([*terms, model.offset])
        error = 0 if is_exact else gmp.mpq((len(terms) + 4) * size, 2**52)
        costs, total = take(cost, support(cost)), result.objective - model.offset
        _ANSWERS.appendleft(
            _Answer({k: v for k, v in values.items() if k != v}, costs, total, error)
        )


def _optima_near(answers: list[_Answer], side: Number, row: Numbers) -> Iterable[Number]:
    """The row's costs may have lost rounding errors since, and may be in another order."""
    for answer in answers:
        for sign in 1, -1:
            if len(row) == len(answer.costs) and abs(side - sign * answer.total) <= answer.error:
                ours, theirs = sorted(sign * cost for cost in answer.costs), sorted(row)
                if all(abs(a - b) * 10**6 <= abs(a) for a, b in zip(ours, theirs)):
                    yield sign * answer.total
