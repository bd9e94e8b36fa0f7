"""The rules of a study, as a certificate states them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from oddcheck.errors import InputError
from oddcheck.numbers import Number, parse_number, quote

KINDS = ("pair", "full", "cardinality", "profile", "nonbipartite")
DISTANCES = ("mahalanobis", "robust-mahalanobis", "euclidean", "propensity")
FITTED = ("propensity", "logit")  # what a caliper may name besides a column
_LONGEST_AMOUNT = 60  # characters


@dataclass
class Design:
    """The fields are the keys of the specification. An amount is the text of a number."""

    kind: str = "pair"
    treat: str | None = None
    treated: str | None = None
    id: str | None = None
    covariates: list[str] = field(default_factory=list)
    factors: list[str] = field(default_factory=list)
    missing: str = "refuse"
    distance: str = "mahalanobis"
    score: str | None = None
    ratio: list[int] | None = None
    controls: int | None = None
    drop: int | str = 0
    exact: list[str] = field(default_factory=list)
    calipers: dict[str, str] = field(default_factory=dict)
    balance: dict[str, str] = field(default_factory=dict)
    sd: str = "treated"
    fine: list[str] = field(default_factory=list)
    near_fine: list[str] = field(default_factory=list)
    dose: str | None = None
    apart: str | None = None
    mean_apart: str | None = None

    @property
    def sizes(self) -> tuple[int, int | None]:
        """The fewest and the most controls of one treated subject. 0 lets them share one."""
        if self.ratio is None:
            return (0, None) if self.kind == "full" else (1, 1)
        return self.ratio[0], self.ratio[1]

    @property
    def selects_first(self) -> bool:
        """Whether a first model settles how many take part, or how near the fine balance is."""
        most = self.kind in ("cardinality", "profile") or self.drop == "fewest"
        return most or bool(self.near_fine)

    @property
    def measured(self) -> list[str]:
        """The columns whose values count as amounts, unless they are factors."""
        names = [*self.covariates, *self.balance, self.score, self.dose, *self.calipers]
        return list(dict.fromkeys(filter(None, names)))

    @property
    def grouped(self) -> list[str]:
        """The columns whose values only say who is alike."""
        return [*self.exact, *self.fine, *self.near_fine]

    @property
    def columns(self) -> list[str]:
        """Every name of a column, once."""
        names = [self.treat, self.id, *self.measured, *self.grouped]
        return list(dict.fromkeys(filter(None, names)))


def amount(text: str) -> Number:
    """The value of a width or a tolerance, without the `sd` that may follow a width."""
    return parse_number(text.removesuffix("sd"))


def _is_amount(value: Any, unit: str = "") -> bool:
    try:
        short = type(value) is str and len(value) <= _LONGEST_AMOUNT
        return short and 0 <= parse_number(value.removesuffix(unit)) < 10**_LONGEST_AMOUNT
    except ValueError:
        return False


def _is_count(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**31


def _is_name(value: Any) -> bool:
    return type(value) is str and value != ""


def _are_names(value: Any) -> bool:
    return type(value) is list and all(map(_is_name, value)) and len(set(value)) == len(value)


def _are_amounts(value: Any, unit: str = "") -> bool:
    named = type(value) is dict and _are_names(list(value))
    return named and all(_is_amount(item, unit) for item in value.values())


def _is_ratio(value: Any) -> bool:
    counts = type(value) is list and len(value) == 2 and all(map(_is_count, value))
    return counts and max(value[0], 1) <= value[1]


_Shape = tuple[str, Callable[[Any], bool]]


def _one_of(*words: str) -> _Shape:
    return f"{', '.join(words[:-1])} or {words[-1]}", lambda value: value in words


_NAME: _Shape = "the name of a column", _is_name
_NAMES: _Shape = "names of columns, each given once", _are_names
_AMOUNT: _Shape = "a number, zero or more", _is_amount
_SHAPES: dict[str, _Shape] = {
    "kind": _one_of(*KINDS),
    "treated": ("a level of the treatment", _is_name),
    "missing": _one_of("refuse", "drop", "indicator"),
    "distance": _one_of(*DISTANCES, "score"),
    "ratio": ("a positive whole number, or a range such as 1..3", _is_ratio),
    "controls": ("a whole number", _is_count),
    "drop": ("a whole number, or fewest", lambda value: value == "fewest" or _is_count(value)),
    "calipers": ("a column with a width of zero or more", lambda value: _are_amounts(value, "sd")),
    "balance": ("a standardised difference of zero or more", _are_amounts),
    "sd": _one_of("treated", "pooled"),
    **dict.fromkeys(("treat", "id", "score", "dose"), _NAME),
    **dict.fromkeys(("covariates", "factors", "exact", "fine", "near_fine"), _NAMES),
    **dict.fromkeys(("apart", "mean_apart"), _AMOUNT),
}
_GROUPS = {"treat", "treated", "sd"}
_LIMITS = {"exact", "calipers", "distance", "score"}
_TAKES = {  # besides what every design takes
    "pair": {*_GROUPS, *_LIMITS, "ratio", "controls", "drop", "balance", "fine", "near_fine"},
    "full": {*_GROUPS, *_LIMITS, "ratio", "drop"},
    "cardinality": {*_GROUPS, *_LIMITS, "ratio", "balance", "fine"},
    "profile": {*_GROUPS, "balance"},
    "nonbipartite": {*_LIMITS, "drop", "dose", "apart", "mean_apart", "balance"},
}
_FLAGS = {"kind": "design", "calipers": "caliper", "factors": "factor", "score": "distance"}


def stated(design: Design) -> dict[str, Any]:
    """The design as JSON data, without what goes without saying."""
    usual = vars(Design())
    return {key: value for key, value in vars(design).items() if value != usual[key]}


def read_design(data: Any) -> Design:
    """The design that JSON data states. Raises InputError unless it has one clear meaning."""
    if type(data) is not dict or not data.keys() <= _SHAPES.keys():
        raise InputError(f"a design is an object with some of the keys {', '.join(_SHAPES)}")
    for key, value in data.items():
        shape, fits = _SHAPES[key]
        if not fits(value):
            raise InputError(f"{_flag(key)} must be {shape}")
    design = Design(**data)
    for key in stated(design):
        if key not in {"kind", "id", "covariates", "factors", "missing", *_TAKES[design.kind]}:
            weighted = design.kind == "full" and key in ("balance", "fine", "near_fine")
            why = ": its weights depend on the match, so no linear rule holds them" * weighted
            raise InputError(f"{_flag(key)} does not apply to the design {design.kind}{why}")
    if cause := _conflict(design):
        raise InputError(cause)
    return design


def _flag(key: str) -> str:
    return "--" + _FLAGS.get(key, key).replace("_", "-")


def _conflict(design: Design) -> str | None:
    low, high = design.sizes
    varies, full = low != high, design.kind == "full"
    balanced = design.balance or design.fine or design.near_fine
    dosed = design.apart or design.mean_apart or (design.balance and not design.treat)
    conflicts = {
        "give --treat, the column that says who was treated": (
            design.treat is None and design.kind != "nonbipartite"
        ),
        "give --covariates, or a column of scores as --distance": not (
            design.covariates or design.score or (design.kind == "profile" and design.balance)
        ),
        "the distance score goes with a column of scores": (
            (design.distance == "score") != (design.score is not None)
        ),
        "without a treatment there is no propensity score": (
            design.distance == "propensity" and design.treat is None
        ),
        f"{quote(str(design.treat))} is the treatment, so it cannot be matched on": (
            design.treat in replace(design, treat=None).columns
        ),
        "only full matching takes a --ratio that starts at 0": low == 0 and not full,
        "cardinality matching takes one --ratio, not a range": (
            varies and design.kind == "cardinality"
        ),
        "with a range for --ratio the weights depend on the match, so no linear rule can balance "
        "them: give one ratio": varies and balanced,
        "--drop needs one --ratio, or in full matching a range from 0 or 1": (
            design.drop and (low > 1 if full else varies)
        ),
        "--controls goes with a range for --ratio": design.controls is not None and not varies,
        "give a number for --drop with --near-fine, which has a first aim of its own": (
            design.drop == "fewest" and design.near_fine
        ),
        "give a number for --drop with --mean-apart": design.drop == "fewest" and design.mean_apart,
        "--apart, --mean-apart and --balance need --dose to tell the two of a pair apart": (
            dosed and design.dose is None
        ),
    }
    return next((cause for cause, holds in conflicts.items() if holds), None)
