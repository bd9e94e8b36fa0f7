"""A design, and what its certificate proves, in words. No rule is left out or cut short."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from oddcheck.numbers import Number, format_number
from oddcheck.study.design import Design
from oddcheck.study.distance import TOLERANCE
from oddcheck.study.program import Program
from oddcheck.study.space import Space


class Claim(NamedTuple):
    """What was checked of one of a design's programs."""

    program: Program
    status: str
    objective: Number | None
    bound: Number | None


def describe(space: Space, design: Design, claims: list[Claim]) -> dict[str, str]:
    words = {
        "design": _design(design, claims[-1].program),
        "subjects": _subjects(space, design),
        "distance": "" if design.kind == "profile" else _distance(space, design),
        "propensity": _propensity(space),
        "rules": "; ".join(rules(design)),
        "proves": ". ".join(_proved(claim, design, len(claims) > 1) for claim in claims),
    }
    if claims[0].program.selection and claims[0].status == "limit":
        words["design"] += "; its first aim is not proved to be reached"
    balanced = (term for name in design.balance for term in space.subjects.terms[name])
    if others := [term.name for term in balanced if space.subjects.lacks_deviation(term)]:
        words["rules"] += (
            f"; that sd is 0 for {_names(others)}, so the pooled or overall one counts"
        )
    if any(claim.program.rounds for claim in claims):
        words["rules"] += "; long decimals are balanced as rounded to a millionth of an sd or less"
    return {key: text for key, text in words.items() if text}


def _names(names: Iterable[str]) -> str:
    return ", ".join(map(repr, names))


def _design(design: Design, program: Program) -> str:
    low, high = design.sizes
    controls = f"{low} control{'s' * (low != 1)}" if low == high else f"{low} to {high} controls"
    if design.kind == "profile":
        return "all the treated, and as many controls as the rules allow, without pairs"
    if design.kind == "cardinality":
        return f"as many treated as the rules allow, with {controls} each, and then paired"
    if design.kind == "full":
        shapes = f"one treated subject with {controls}"
        if not low:
            shapes = f"one treated subject with {f'up to {high}' if high else 'any number of'} "
            shapes += "controls, or one control with any number of treated"
        text, who = f"full matching, into sets of {shapes}", "subjects"
    elif design.kind == "pair":
        total = f", {program.controls} in all" if low != high else ""
        text, who = f"{controls} for each treated subject{total}, none used twice", "treated"
    else:
        text, who = "pairs among all subjects", "subjects"
    if design.drop == "fewest":
        return f"{text}, with as few {who} left out as the rules allow"
    left = program.could_leave - program.each * program.fixed_number
    return text + f", with {'at most ' * (design.kind == 'full')}{left} left out" * bool(left)


def _subjects(space: Space, design: Design) -> str:
    subjects = space.subjects
    text = f"{len(subjects.rows)}"
    if design.treat is not None:
        level = "1, yes or true" if design.treated is None else repr(design.treated)
        treated, controls = map(len, subjects.groups)
        text = f"{treated} treated, whose {design.treat!r} is {level}, and {controls} controls"
    if design.id is not None:
        text += f", named by {design.id!r}"
    if left := subjects.in_table - len(subjects.rows):
        text += f"; {left} more left out for a missing value"
    if design.missing == "indicator":
        text += "; a missing covariate is a level of its own, or the median with an indicator"
    return text + f"; read as factors: {_names(design.factors)}" * bool(design.factors)


def _distance(space: Space, design: Design) -> str:
    pooled = ", with the covariance pooled within the groups" * (design.treat is not None)
    on = _names(design.covariates)
    text = {
        "mahalanobis": f"Mahalanobis on {on}{pooled}",
        "robust-mahalanobis": f"Mahalanobis on the ranks of {on}",
        "euclidean": f"Euclidean on {on}",
        "propensity": "the difference in the propensity score",
        "score": f"the difference in {design.score!r}",
    }[design.distance]
    if design.distance.endswith("mahalanobis"):  # The terms of a factor add up to a constant.
        factors = sum(space.subjects.terms[name][0].one_of_many for name in design.covariates)
        if (lost := len(space.inputs) - factors - len(space.transformation.matrix)) > 0:
            text += f", without {lost} direction{'s' * (lost > 1)} of little or no variance"
    close = f"to 1 part in {TOLERANCE:,}, " * (design.distance not in ("propensity", "score"))
    return f"{text}; {close}with coordinates and distances rounded to {format_number(space.step)}"


def _propensity(space: Space) -> str:
    if not (coefficients := space.transformation.propensity):
        return ""
    names = ["intercept", *(repr(term.name) for term in space.subjects.covariates())]
    listed = ", ".join(f"{name} {format_number(c)}" for name, c in zip(names, coefficients))
    return f"logistic, with coefficients that are taken as given, and not confirmed: {listed}"


def rules(design: Design) -> Iterator[str]:
    if design.exact:
        yield f"matched subjects agree on {_names(design.exact)}"
    for name, width in design.calipers.items():
        yield f"matched subjects differ in {name!r} by at most {width.replace('sd', ' sd')}"
    if design.dose is not None:
        least = f" by at least {design.apart}" * (design.apart is not None)
        mean = f", and by {design.mean_apart} or more on average" * (design.mean_apart is not None)
        yield f"the two of a pair differ in {design.dose!r}{least}{mean}"
    if design.fine:
        yield f"both groups have the same distribution of {_names(design.fine)}"
    if design.near_fine:
        yield f"the distributions of {_names(design.near_fine)} are as near as the rest allows"
    unit = (
        {"treated": "of the treated", "pooled": "pooled"}[design.sd] if design.treat else "of all"
    )
    for size in dict.fromkeys(design.balance.values()):
        names = _names(name for name, own in design.balance.items() if own == size)
        yield f"the means of {names} differ by at most {size} sd ({unit}, before matching)"


def _proved(claim: Claim, design: Design, two: bool) -> str:
    program, status, value, bound = claim
    if status == "infeasible":
        return "No match obeys the rules"
    if not program.selection:
        subject = "match that obeys the rules" + ", and does as well on that count," * two
        subject = "pairing of the subjects so chosen" if design.kind == "cardinality" else subject
        found, better = "The total distance is {}", f"no {subject} has a total below {{}}"
    elif design.near_fine:
        found = "The excess of controls over fine balance is {}"
        better = "no match that obeys the other rules has less than {}"
    else:
        things = {"profile": "controls", "nonbipartite": "pairs", "full": "subjects"}
        found = f"The rules are obeyed with {{}} {things.get(design.kind, 'treated')}"
        better = "no choice that obeys them has more than {}"
    found = "No match was found" if value is None else found.format(format_number(value))
    if bound is None:
        return f"{found}, and no bound is proved"
    return f"{found}, and {better.format('that' if bound == value else format_number(bound))}"
