"""Vectors agree with lists of Python's exact numbers."""

import json
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from oddcheck.conversion import exact
from oddcheck.errors import InputError
from oddcheck.numbers import to_json
from oddcut._native import Vector, json_list, json_pieces
from oddcut.model import vectors
from oddcut.model.vectors import packed

NUMBERS = st.one_of(
    st.integers(-3, 3),
    st.integers(-(2**130), 2**130),
    st.sampled_from([2**53, 2**53 + 1, 2**63 - 1, 2**63, -(2**63), 10**19, 10**36, 1e22, 0.1]),
    st.floats(-1e6, 1e6),
    st.floats(allow_nan=False, allow_infinity=False),
    st.integers(-(10**6), 10**6).map(lambda n: n / 1000),
)
LISTS = st.lists(NUMBERS, max_size=5)


def exactly(items):
    return [exact(item, "it") for item in items]


@given(LISTS)
def test_it_reads_like_a_list(items):
    vector, expected = packed(items), exactly(items)
    assert list(map(type, vector)) == list(map(type, expected))
    assert vector == expected and expected == vector and len(vector) == len(expected)
    assert [vector[k] for k in range(-len(items), len(items))] == 2 * expected
    assert vector[::-2] == expected[::-2] and [7] + vector + vector == [7] + 2 * expected  # noqa: RUF005
    assert pickle.loads(pickle.dumps(vector)) == expected
    with pytest.raises(IndexError):
        vector[len(items)]


@given(LISTS)
def test_it_is_spelt_as_the_checker_spells_numbers(items):
    vector = packed([*items, None], infinity=math.inf, huge=False)
    if isinstance(vector, Vector):
        expected = [*map(to_json, exactly(items)), None]
        assert (
            json_list(vector) == json.loads(b"".join(json_pieces(vector, json.dumps))) == expected
        )


@given(LISTS, LISTS, st.data())
def test_arithmetic(first, second, data):
    a, b, x, y = packed(first), packed(second), exactly(first), exactly(second)
    assert vectors.joined(a, b, [mpq(1, 3)][: len(y) % 2]) == x + y + [mpq(1, 3)][: len(y) % 2]
    assert vectors.negated(a) == [-v for v in x] and vectors.part(a, 1, 3) == x[1:3]
    assert vectors.take(a, vectors.support(a)) == [v for v in x if v]
    point = data.draw(st.lists(st.integers(-2, 2), min_size=len(x), max_size=len(x)))
    assert vectors.dot(a, point) == sum(v * z for v, z in zip(x, point))
    factor, whole = vectors.coprime(a)
    assert factor > 0 and whole == [factor * v for v in x] and math.gcd(*whole) == int(any(x))


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 3), NUMBERS), max_size=9))
def test_entries_are_sorted_into_rows(entries):
    rows, columns, values = ([entry[k] for entry in entries] for k in range(3))
    start, index, value = vectors.by_rows(3, 4, rows, columns, packed(values))
    dense = np.zeros((3, 4), object)
    np.add.at(dense, (rows, columns), np.array(exactly(values), object))
    found = [(i, index[k], value[k]) for i in range(3) for k in range(start[i], start[i + 1])]
    assert found == [(i, j, dense[i, j]) for i, j in zip(*np.nonzero(dense))]


def test_decimals_are_packed_and_other_fractions_are_not():
    assert isinstance(packed([0.1 + 0.2, 12345.678, 10**15]), Vector)
    assert packed([Fraction(1, 3), 0.5]) == [mpq(1, 3), mpq(1, 2)]


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64, np.longdouble])
def test_a_float_of_any_width_means_what_it_prints_as(kind):
    array = np.array(["0.1", "7", "-2.5", "inf"], kind)
    assert packed(array[::-1], infinity=math.inf) == [None, mpq(-5, 2), 7, mpq(1, 10)]
    with pytest.raises(InputError, match=r"a cost is .*inf"):
        packed(array, "a cost")


def test_many_different_denominators_are_refused_by_name():
    ratios = [mpq(1, k) for k in range(1, 100_000)]
    with pytest.raises(InputError, match="the costs have a common denominator of at least"):
        vectors.coprime(ratios, "the costs")
    assert vectors.coprime(ratios[:4], "the costs") == (12, [12, 6, 4, 3])


@pytest.mark.parametrize("unit", [1, 0.1, 2**60])
def test_long_lists_with_repeats_keep_every_value(unit):
    items = [unit * (k * k % 20_011) for k in range(60_000)]
    assert json_list(packed(items)) == list(map(to_json, exactly(items)))
