import numpy as np
import pytest
import scipy.optimize

import oddcut
from oddcheck import check
from oddcheck.errors import Rejected


@pytest.mark.parametrize("shape", [(1, 1), (30, 30), (12, 50), (50, 12), (0, 3), (3, 0)])
@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("kind", [float, np.float32, int, np.uint8, bool, list])
def test_it_gives_what_scipy_gives(shape, maximize, kind):
    rng = np.random.default_rng(sum(shape))
    matrix = (rng.random(shape) * 100).astype(float if kind is list else kind)
    if kind is float and min(shape) > 1:
        matrix[rng.random(shape) < 0.4] = -np.inf if maximize else np.inf
    given = matrix.tolist() if kind is list and shape[0] else matrix
    ours = oddcut.linear_sum_assignment(given, maximize=maximize)
    theirs = scipy.optimize.linear_sum_assignment(given, maximize=maximize)
    assert [part.dtype for part in ours] == [part.dtype for part in theirs]
    assert matrix[ours].sum(dtype=float) == pytest.approx(matrix[theirs].sum(dtype=float))
    assert list(ours[0]) == sorted(set(ours[0])) and len(set(ours[1])) == min(shape)


@pytest.mark.parametrize(
    ("matrix", "maximize"),
    [
        ([1, 2], False),
        (np.zeros((2, 2, 2)), False),
        ([[np.nan, 1]], False),
        ([[-np.inf, 1]], False),
        ([[np.inf, 1]], True),
        ([[np.inf, 1], [np.inf, 2]], False),
        ([[1, 2], [3]], False),
        (np.array([["a"]]), False),
        (np.array([[1j]]), False),
    ],
)
def test_it_raises_what_scipy_raises(matrix, maximize):
    with pytest.raises((ValueError, TypeError)) as theirs:
        scipy.optimize.linear_sum_assignment(matrix, maximize)
    with pytest.raises(theirs.type) as ours:
        oddcut.linear_sum_assignment(matrix, maximize)
    assert str(ours.value)[:25] == str(theirs.value)[:25]


def test_whole_numbers_stay_exact():
    big = 2**60
    assert list(oddcut.linear_sum_assignment([[big + 1, big], [big, big + 1]])[1]) == [1, 0]


def test_nothing_is_returned_without_a_checked_proof(monkeypatch):
    def reject(*_):
        raise Rejected("no")

    monkeypatch.setattr(check, "check_certificate", reject)
    with pytest.raises(oddcut.ProofError):
        oddcut.linear_sum_assignment([[1, 2], [3, 4]])
