"""Why no match exists, and what would work. Each remedy has been solved, and has a match."""

from __future__ import annotations

import math
import time
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from oddcheck.study.design import Design, amount
from oddcheck.study.program import Program
from oddcheck.study.space import Space
from oddcut import options
from oddcut.control import Control, never
from oddcut.diagnosis import Budget
from oddcut.model.arrays import arrays_of

Rule = tuple[str, str]  # a field of the design, and a column
Place = Callable[[int], str]  # spells a line of the table
_NAMED = 5  # strata, levels or subjects in a sentence
_PER_DECADE = 90  # numbers of two digits


def diagnose(space: Space, design: Design, control: Control, place: Place) -> str:
    """For a design that is proved to have no match."""
    doctor = _Doctor(space, replace(design, near_fine=[]), control, place)
    rules = doctor.cause()
    remedies = list(doctor.remedies(rules))
    cure = f" It would work with {', or with '.join(remedies)}." if remedies else ""
    return f"No match exists: {doctor.in_words(rules)}.{cure}"


class _Doctor:
    def __init__(self, space: Space, design: Design, control: Control, place: Place) -> None:
        self.space, self.subjects, self.design = space, space.subjects, design
        self.place = place
        left = (control.deadline or math.inf) - time.time()
        seconds = options.STUDY_DIAGNOSIS_SECONDS + len(self.subjects.rows) / 1000
        self.budget = Budget(min(seconds, left), control.interrupted or never)
        self.rules: list[Rule] = [
            *((key, name) for key in ("exact", "calipers", "fine") for name in vars(design)[key]),
            *((key, str(design.dose)) for key in ("apart", "mean_apart") if vars(design)[key]),
            *(("balance", name) for name in design.balance),
        ]

    def attempt(self, design: Design, best: bool = False, whole: bool = True) -> tuple[str, Any]:
        """The status and the objective of a selection. Unless it is to be the best, any will do."""
        if self.budget.is_spent:
            return "limit", None
        model = Program(self.space, design, True).model
        model.cost = model.cost if best else [0] * model.columns
        model.integer = [whole] * model.columns
        share = 1 / 2 if best else options.STUDY_PROBE_SHARE
        result = self.budget.solve(arrays_of(model), share, not best)
        return ("limit", None) if result is None else (result.status, result.objective)

    def works(self, **changes: Any) -> bool:
        return self.attempt(replace(self.design, **changes))[1] is not None

    def fails_under(self, rules: list[Rule], whole: bool) -> bool:
        design = replace(self.design, **self.only(rules))
        return self.attempt(design, whole=whole)[0] == "infeasible"

    def only(self, rules: list[Rule]) -> dict[str, Any]:
        """The changes to the design that leave no other rule."""
        design, kept = self.design, defaultdict(list)
        for key, name in rules:
            kept[key].append(name)
        changes: dict[str, Any] = {key: kept[key] for key in ("exact", "fine")}
        for key in "calipers", "balance":
            changes[key] = {name: vars(design)[key][name] for name in kept[key]}
        return changes | {key: None for key in ("apart", "mean_apart") if not kept[key]}

    def cause(self) -> list[Rule]:
        """Rules that cannot hold together, as few as time allows.

        If even fractions of subjects cannot obey them, only that is asked: it is quickly settled.
        """
        whole = not (self.design.balance and self.fails_under(self.rules, False))
        for few in [], *([rule] for rule in self.rules):
            if few == self.rules or self.fails_under(few, whole):
                return few
        needed = self.rules
        for rule in reversed(self.rules):
            rest = [other for other in needed if other != rule]
            if len(rest) > 1 and self.fails_under(rest, whole):
                needed = rest
        return needed

    def in_words(self, rules: list[Rule]) -> str:
        if not rules:
            return self.shortage()
        named = [self.name_of(rule) for rule in rules if rule[0] != "balance"]
        sizes = {name: self.design.balance[name] for key, name in rules if key == "balance"}
        for size in dict.fromkeys(sizes.values()):
            names = ", ".join(repr(name) for name in sizes if sizes[name] == size)
            named.append(f"the balance of {names} to {size}")
        text = f"{named[0]} cannot be met" + " at once" * (len(rules) > 1)
        if len(named) > 1:
            text = f"{', '.join(named[:-1])} and {named[-1]} cannot be met together"
        if self.design.kind == "cardinality":  # It may leave out whoever does not fit.
            return text
        exact = [name for key, name in rules if key == "exact"]
        details = [self.short_levels(exact)] if exact else []
        for key, name in rules:
            if key == "fine":
                details.append(self.short_levels([name]))
            elif key == "calipers":
                details.append(self.isolated(name, exact))
        return ". ".join(filter(None, [text, *details]))

    def name_of(self, rule: Rule) -> str:
        (key, name), design = rule, self.design
        return {
            "exact": f"exact matching on {name!r}",
            "calipers": f"the caliper of {design.calipers.get(name)} on {name!r}",
            "fine": f"fine balance on {name!r}",
            "apart": f"a difference of {design.apart} in {name!r}",
            "mean_apart": f"a mean difference of {design.mean_apart} in {name!r}",
        }[key]

    def shortage(self) -> str:
        design, (low, high) = self.design, self.design.sizes
        if design.treat is None:
            return f"too many subjects have the same {design.dose!r} to pair them across doses"
        treated, controls = map(len, self.subjects.groups)
        kept = treated - (design.drop if isinstance(design.drop, int) else 0)
        kept = 1 if design.kind == "cardinality" or design.drop == "fewest" else kept
        each = low if low == high else f"{low} to {high}"
        total = f", and {design.controls} in all," * (design.controls is not None)
        return f"{kept} treated cannot have {each} each{total} of {controls} controls"

    def short_levels(self, names: list[str]) -> str:
        (titles, level), (low, high) = self.subjects.levels(*names), self.design.sizes
        counts = [Counter(level[i] for i in group) for group in self.subjects.groups]
        if len(counts) == 1:
            odd = [f"{titles[k]} has {size}" for k, size in counts[0].items() if size % 2]
            return _listed("An odd number of subjects cannot be paired: ", odd)
        most = math.inf if self.design.kind != "full" else high or len(level)
        sizes = [(title, counts[0][k], counts[1][k]) for k, title in enumerate(titles)]
        short = [
            f"{title} has {treated} treated and {controls} control{'s' * (controls != 1)}"
            for title, treated, controls in sizes
            if controls < (low * treated or min(treated, 1)) or controls > most * treated
        ]
        return _listed("The numbers do not fit where ", short)

    def isolated(self, name: str, exact: list[str]) -> str:
        """Those who need a partner, and have none within one caliper in their stratum."""
        values, width = (
            self.space.measured(name).values,
            self.space.width(name, self.design.calipers[name]),
        )
        level, groups = self.subjects.levels(*exact)[1], self.subjects.groups
        sides, alone = [(groups[0], groups[-1])], []
        if self.design.kind == "full":
            sides.append((groups[1], groups[0]))
        for own, other in sides:
            keys = sorted((level[i], values[i]) for i in other)
            for i in own:
                low, high = ((level[i], values[i] + reach) for reach in (-width, width))
                if bisect_right(keys, high) - bisect_left(keys, low) <= (own is other):
                    alone.append(i)
        names, lines = self.subjects.names, self.subjects.lines
        who = [repr(names[i]) if self.design.id else self.place(lines[i]) for i in sorted(alone)]
        return _listed(f"Nobody is within the caliper on {name!r} of ", who, ", ")

    def remedies(self, rules: list[Rule]) -> Iterator[str]:
        design = self.design
        for key, name in rules:
            rest = self.only([rule for rule in self.rules if rule != (key, name)])
            if key == "calipers" and self.works(**rest):
                yield from self.wider_caliper(name)
            elif key == "fine" and design.kind == "pair" and design.drop != "fewest":
                yield from [f"--near-fine {name} in place of --fine"] * self.works(**rest)
            elif key in ("exact", "fine"):
                yield from [f"no --{key} {name}"] * self.works(**rest)
            elif key in ("apart", "mean_apart") and self.works(**rest):
                yield from self.less_apart(key)
        if balanced := [name for key, name in rules if key == "balance"]:
            yield from self.looser_balance(balanced)
        low, high = design.sizes
        if not rules and design.kind == "pair" and low == high:
            most = len(self.subjects.groups[1]) // len(self.subjects.groups[0])
            yield from [f"--ratio {most}"] * (most > 0 and self.works(ratio=[most, most]))
        can_drop = low <= 1 if design.kind == "full" else low == high and not design.mean_apart
        if (
            can_drop
            and isinstance(design.drop, int)
            and design.kind not in ("cardinality", "profile")
        ):
            fewest = replace(design, drop="fewest")
            if (number := self.attempt(fewest, best=True)[1]) is not None:
                program = Program(self.space, fewest, True)
                yield f"--drop {program.could_leave - program.each * number}"

    def wider_caliper(self, name: str) -> Iterator[str]:
        calipers, term = self.design.calipers, self.space.measured(name)
        unit = "sd" * calipers[name].endswith("sd")
        widest = (
            math.sqrt(2 * len(term.values))
            if unit
            else (max(term.values) - min(term.values)) / term.unit
        )
        start = float(amount(calipers[name]))
        if found := _nearest(
            start, widest, lambda x: self.works(calipers=calipers | {name: x + unit})
        ):
            yield f"--caliper {name}={found}{unit}"

    def less_apart(self, key: str) -> Iterator[str]:
        start = float(amount(vars(self.design)[key]))
        if start and (found := _nearest(start, start / 1000, lambda x: self.works(**{key: x}))):
            yield f"--{key.replace('_', '-')} {found}"

    def looser_balance(self, names: list[str]) -> Iterator[str]:
        """For the one covariate that is the cause, if that is enough; or else for all."""
        balance = self.design.balance
        if len(names) > 1 or not self.works(
            balance={name: size for name, size in balance.items() if name not in names}
        ):
            names = list(balance)

        def loosened(size: str) -> dict[str, str]:
            return balance | {name: max(size, balance[name], key=amount) for name in names}

        start = float(min(amount(balance[name]) for name in names))
        if found := _nearest(
            start, options.STUDY_LOOSEST, lambda x: self.works(balance=loosened(x))
        ):
            changed = [name for name, size in loosened(found).items() if size != balance[name]]
            every = len(changed) > 1 and set(changed) == set(self.design.covariates)
            yield "--balance " + (
                found if every else ",".join(f"{name}={found}" for name in changed)
            )


def _listed(opening: str, items: list[str], between: str = "; ") -> str:
    more = f"{between}and {len(items) - _NAMED} more" * (len(items) > _NAMED)
    return opening + between.join(items[:_NAMED]) + more if items else ""


def _nearest(start: float, end: float, works: Callable[[str], bool]) -> str | None:
    """The number of two digits that works and is nearest to `start`, on the way to `end`."""

    def place(value: float) -> float:
        exponent = math.floor(math.log10(value)) - 1
        return exponent * _PER_DECADE + value / 10**exponent - 10

    def spelled(k: int) -> str:
        exponent, digits = divmod(k, _PER_DECADE)
        return f"{float(f'{digits + 10}e{exponent}'):.15g}"

    if end <= 0:
        return None
    rounded = (math.floor, math.ceil) if start < end else (math.ceil, math.floor)
    failing, last = rounded[0](place(start or end / 10**4)), rounded[1](place(end))
    step = _PER_DECADE // 2 * (1 if start < end else -1)
    for working in [*range(failing + step, last, step), last]:
        if works(spelled(working)):
            break
        failing = working
    else:
        return None
    while abs(working - failing) > 1:
        middle = (working + failing) // 2
        failing, working = (failing, middle) if works(spelled(middle)) else (middle, working)
    return spelled(working)
