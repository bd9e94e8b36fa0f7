"""Shrinks the backdoor by subtracting the graph's rows from side rows.

Where a side row gives each edge uv the coefficient a_u + a_v, it is a row on the vertices' slacks.
Those become columns. A row that only counts slacks, as fine balance does, is then itself a vertex.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut import options
from oddcut._native import Potentials, complement
from oddcut.control import Poll, polled
from oddcut.model.arrays import ArrayModel
from oddcut.model.matrix import rows_with, submatrix, with_last_rows_at
from oddcut.model.vectors import coprime, joined, part, ratio, repeated, take, where
from oddcut.presolve.backdoor import Backdoor, continuous_columns
from oddcut.presolve.continuous import least_backdoor
from oddcut.presolve.propagation import Bounds
from oddcut.presolve.restatement import in_lowest_terms
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Ref


class _Move(NamedTuple):
    """Twice a side row is the sum of the graph's rows times their potentials, and of the rest."""

    potentials: dict[int, int]
    rest: dict[int, int]


class _Slack(NamedTuple):
    """A column that equals a row's form. In the proof it is the floor of half of twice that."""

    floor: Ref
    fact: Ref  # the row as it was
    spelt: Ref  # the same without slack columns
    terms: dict[int, Number]


@dataclass(kw_only=True)
class MovedForm(StandardForm):
    """The last columns are slacks, and the checker knows their bounds only after `commit`.

    Each costs it five steps, which a plain sum of rows can do without.
    """

    slacks: list[_Slack]
    spelt: Sequence[Ref | None]  # each row with forms in the place of slacks; None if that is zero

    def commit(self) -> None:
        model = self.model
        for j, slack in enumerate(self.slacks, model.columns - len(self.slacks)):
            bounds = ({} if b is None else {j: b} for b in (model.lower[j], model.upper[j]))
            self.scope.tighten(self.scope.combine([slack.fact, slack.floor], [2, -1]), *bounds)

    def commit_for_search(self) -> None:
        """A slack's open side gets the bound that its columns imply, as the native search needs."""
        self.commit()
        model = self.model
        bounds = Bounds(list(model.lower), list(model.upper))
        for j, slack in enumerate(self.slacks, model.columns - len(self.slacks)):
            if bounds.width(j) is None:
                ends = zip(bounds, bounds.activity(slack.terms))
                lower, upper = ({j: b} if s[j] is None and b is not None else {} for s, b in ends)
                self.scope.tighten(slack.floor, lower, upper)
                bounds.take((lower, upper))
        model.lower, model.upper = map(joined, bounds)

    def sum_of_rows(self, multipliers: Sequence[Number]) -> tuple[list[Ref], list[Number]]:
        """What is left on a slack goes to its row, in the place of its bounds."""
        model, left = self.model, [0] * len(self.slacks)
        last = range(model.columns - len(left), model.columns)
        start, index, value = map(list, submatrix(model, range(model.rows), last))
        for multiplier, first, end in zip(multipliers, start, start[1:]):
            for entry in range(first, end):
                left[index[entry]] -= multiplier * value[entry]
        rows = [(fact, m) for fact, m in zip(self.spelt, multipliers) if fact is not None]
        rows += zip((slack.spelt for slack in self.slacks), left)
        return [fact for fact, _ in rows], [m for _, m in rows]


def with_rows_moved(given: StandardForm, backdoor: Backdoor, poll: Poll) -> MovedForm | None:
    """The form after the row operations, with its backdoor; None if no row moves.

    The form's origin is extended, so it should lead to where the points are wanted. A row that has
    become a vertex can take the next one, so nested partitions all vanish.
    """
    form, moved = MovedForm(**vars(given), slacks=[], spelt=given.facts), None
    while backdoor.rows and (moves := _moves(form.model, backdoor, poll)):
        form = _restated(form, moves, poll)
        spelt = in_lowest_terms(replace(form, facts=form.spelt), poll).facts  # type: ignore[arg-type]
        moved = form = replace(in_lowest_terms(form, poll), spelt=spelt)
        found = Backdoor() if form.refuted else least_backdoor(form.model, poll, False)
        form.backdoor = min(found, backdoor, key=Backdoor.size)
        if found.size() >= backdoor.size():
            break
        backdoor = found
    return moved


def _moves(model: Model, backdoor: Backdoor, poll: Poll) -> dict[int, _Move]:
    """All that can move, or none if too few would become vertices.

    Short rows go first: the later ones then keep off their slacks.
    """
    if backdoor.continuous_edges or len(backdoor.rows) * model.rows > options.ROW_MOVE_WORK:
        return {}
    graph, start = complement(backdoor.rows, model.rows), model.start
    needed = options.ROW_MOVE_SHARE * len(backdoor.rows)
    firsts = (
        (start[i], min(start[i + 1], start[i] + options.ROW_MOVE_SAMPLE)) for i in backdoor.rows
    )
    if sum(len(set(part(model.value, *ends))) <= 4 for ends in firsts) < needed:
        return {}  # Where each vertex counts 1 or -1, an edge has one of four coefficients.
    forest = Potentials(model, graph, backdoor.columns, options.ROW_MOVE_SAMPLE)
    # Only a whole form has a floor.
    mixed = {i for i in rows_with(model, continuous_columns(model)) if _has_slack(model, i)}
    rows = sorted(backdoor.rows, key=lambda i: (start[i + 1] - start[i], model.row_names[i]))
    found = ((i, forest.split(i)) for i in polled(rows, poll, 1))
    moves = {i: _Move(*move) for i, move in found if move and mixed.isdisjoint(move[0])}
    vertices, taken = 0, set[int]()
    equations = set(where(model.row_lower, 0, model.row_upper)) if moves else ()
    for potentials, _ in moves.values():
        own = {v: abs(a) for v, a in potentials.items() if v not in equations}
        if len(set(own.values())) <= 1 and taken.isdisjoint(own):
            vertices += 1
            taken.update(own)
    return moves if vertices >= needed else {}


def _has_slack(model: Model, i: int) -> bool:
    return model.row_lower[i] is None or model.row_lower[i] != model.row_upper[i]


def _restated(form: MovedForm, moves: dict[int, _Move], poll: Poll) -> MovedForm:
    """Rows and columns keep their places. Python sees only the rows that get a potential."""
    old, scope = form.model, form.scope
    facts, spelt, slacks = list(form.facts), list(form.spelt), list(form.slacks)
    used = {i for move in moves.values() for i in move.potentials}
    opened = [i for i in sorted(used) if _has_slack(old, i)]
    slack_of = {i: old.columns + k for k, i in enumerate(opened)}
    forms = [dict(zip(*old.row(i))) for i in polled(opened, poll)]
    start, index, value = [0], list[int](), list[Number]()
    lows: list[Number] = [0] * len(opened)
    highs = lows.copy()
    for i, terms in polled(zip(opened, forms), poll):
        column, floor = scope.proof.floor({j: 2 * a for j, a in terms.items()})
        assert column == slack_of[i], "no other floor comes before these"
        plain = spelt[i]
        assert plain is not None, "only an equation is spelt as zero"
        slacks.append(_Slack(floor, facts[i], plain, terms))
        facts[i], spelt[i] = scope.round(scope.combine([floor], [ratio(1, 2)])), None
        index += [*terms, column]
        value += [*terms.values(), -1]
        start.append(len(index))
    for i, (potentials, rest) in polled(moves.items(), poll, 1):
        terms = rest | {slack_of[v]: a for v, a in sorted(potentials.items()) if v in slack_of}
        factor, values = coprime(joined(list(terms.values())))
        weights = {i: whole(2 * factor)} | {v: whole(-a * factor) for v, a in potentials.items()}
        shift = sum(weights[v] * old.row_lower[v] for v in potentials if v not in slack_of)
        for sides, side in (lows, old.row_lower[i]), (highs, old.row_upper[i]):
            sides.append(None if side is None else whole(weights[i] * side + shift))
        for known in facts, spelt:
            parts = {fact: w for v, w in weights.items() if (fact := known[v]) is not None}
            known[i] = scope.combine(list(parts), list(parts.values()))
        index += terms
        value += values
        start.append(len(index))

    model = ArrayModel(**vars(old))
    model.cost = joined(old.cost, repeated(0, len(opened)))
    model.lower = joined(old.lower, take(old.row_lower, opened))
    model.upper = joined(old.upper, take(old.row_upper, opened))
    model.integer = old.integer + [True] * len(opened)
    model.append_rows((start, index, value), lows, highs)
    model = with_last_rows_at(model, [*opened, *moves])
    model.column_names = [*old.column_names, *(f"slack of {old.row_names[i]}" for i in opened)]
    origin = replace(form.origin, added=[*form.origin.added, *forms])
    form = replace(form, model=model, columns=range(model.columns), facts=facts, origin=origin)
    return replace(form, slacks=slacks, spelt=spelt)
