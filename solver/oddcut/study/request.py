"""From a user's options, as the command and the function take them, to a design."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from numbers import Integral
from typing import Any

from oddcheck.errors import InputError
from oddcheck.formats.table import tidy
from oddcheck.study.design import DISTANCES, Design, read_design

USUAL_BALANCE = "0.05"  # of the designs that mean nothing without one, as in MatchIt
LISTS = ("covariates", "factors", "exact", "fine", "near_fine")


def design_of(options: Mapping[str, Any]) -> Design:
    """The keys are the arguments of `match`. One that is absent or None has its default."""
    given = {key: value for key, value in options.items() if value is not None}
    data: dict[str, Any] = {key: _names(given.get(key, ())) for key in LISTS}
    data["kind"] = given.get("design", "pair")
    data |= {key: _text(given[key]) for key in ("treat", "treated", "id", "dose") if key in given}
    data |= {key: _amount(given[key]) for key in ("apart", "mean_apart") if key in given}
    data |= {key: _count(given[key]) for key in ("controls", "drop") if key in given}
    data |= {key: given[key] for key in ("missing", "sd") if key in given}
    distance = _text(given.get("distance", "mahalanobis"))
    if (named := distance.replace("_", "-")) in DISTANCES:
        data["distance"] = named
    else:
        data |= {"distance": "score", "score": distance}
    if "ratio" in given:
        data["ratio"] = _ratio(given["ratio"])
    if not isinstance(calipers := given.get("caliper", {}), Mapping):
        raise InputError("a caliper names its column: {'age': 5}, or {'propensity': '0.2sd'}")
    data["calipers"] = {_text(name): _amount(width) for name, width in calipers.items()}
    selects = data["kind"] in ("cardinality", "profile") and not data["fine"]
    balance = given.get("balance", USUAL_BALANCE if selects else {})
    data["balance"] = _balance(balance, data)
    design = read_design(data)
    if unused := [name for name in design.factors if name not in design.columns]:
        raise InputError(f"--factor names {unused[0]!r}, which the design does not use")
    return design


def _text(value: Any) -> str:
    return tidy(str(value))


def _names(value: Any) -> list[str]:
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return list(dict.fromkeys(map(_text, value if several else [value])))


def _amount(value: Any) -> str:
    return str(value).replace(" ", "").lower()


def _count(value: Any) -> Any:
    if isinstance(value, str):
        with suppress(ValueError):
            return int(value)
    return int(value) if isinstance(value, Integral) and not isinstance(value, bool) else value


def _ratio(value: Any) -> Any:
    ends = value.split("..") if isinstance(value, str) else value
    ends = list(map(_count, ends if isinstance(ends, list | tuple) else [ends]))
    return ends * 2 if len(ends) == 1 else ends


def _balance(value: Any, data: dict[str, Any]) -> dict[str, str]:
    """The key None of a mapping, like a plain number, stands for every covariate."""
    sizes = dict(value) if isinstance(value, Mapping) else {None: value}
    every = []
    if None in sizes:
        every = [name for name in data["covariates"] if name != data.get("dose")]
        if not every:
            raise InputError("give --covariates to balance")
    shared = dict.fromkeys(every, _amount(sizes.pop(None, "")))
    return shared | {_text(name): _amount(size) for name, size in sizes.items()}
