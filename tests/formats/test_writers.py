import random

import highspy
import pytest
from gmpy2 import mpq

from oddcheck.errors import InputError
from oddcheck.formats import read_model
from oddcheck.model import Model
from oddcut.io.writers import write_model
from support.model_views import columns_of, rows_of

AWKWARD = [
    *[
        "a b",
        "a_b",
        "",
        "1st",
        ".5",
        "e1",
        "E",
        "inf",
        "inflow",
        "Nancy",
        "end",
        "ST",
        "free",
        "bin",
    ],
    *[
        "RHS",
        "rhs",
        "bnd",
        "obj",
        "MARKER",
        "'MARKER'",
        "NAME",
        "objsense",
        "$x",
        "*x",
        "x:y",
        "x-1",
    ],
    *[
        "Zoë",
        "Zoe",
        "名",
        "字",
        "x[1]",
        "c@low",
        "a\\b",
        "a\nb",
        "=1+1",
        "x" * 300,
        "x" * 301,
        "max",
    ],
    *[
        "subject",
        "to",
        "int",
        "sos",
        "semi",
        "S1",
        "a;b",
        "(a)",
        "#1",
        "maxflow",
        "minimal",
        "ranges1",
    ],
]


def random_model(rng, denominators, names=None):
    """Feasible by a planted point, and bounded by a box in the first rows."""

    def number():
        return mpq(rng.randint(-9, 9), rng.choice(denominators))

    def around(value):
        sides = [rng.choice([None, value, value + sign * abs(number())]) for sign in (-1, 1)]
        return sides

    model = Model("t", rng.random() < 0.5, rng.choice([0, 3, mpq(1, denominators[-1])]))
    n, m = rng.randint(1, 5), rng.randint(0, 4)
    point = [rng.randint(-3, 3) for _ in range(n)]
    for j, value in enumerate(point):
        model.add_column(f"x{j}", number(), *around(value), rng.random() < 0.6)
        model.add_row(f"box{j}", {j: 1}, -9, 9)
    for i in range(m):
        terms = {j: number() for j in rng.sample(range(n), rng.randint(0, n))}
        model.add_row(f"r{i}", terms, *around(sum(point[j] * v for j, v in terms.items())))
    if names:
        model.column_names, model.row_names = rng.sample(names, n), rng.sample(names, n + m)
    return model


def highs_optimum(highs):
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def optimum_in_memory(model):
    highs = highspy.Highs()
    highs.silent()

    def sides(low, high):
        return float("-inf" if low is None else low), float("inf" if high is None else high)

    for j, (cost, low, high, integer) in enumerate(columns_of(model).values()):
        if integer:  # HiGHS wants whole bounds on an integer column.
            low, high = low and -(-low // 1), high and high // 1
        highs.addCol(float(cost), *sides(low, high), 0, [], [])
        highs.changeColIntegrality(j, highspy.HighsVarType(int(integer)))
    for i in range(model.rows):
        columns, values = model.row(i)
        highs.addRow(
            *sides(model.row_lower[i], model.row_upper[i]),
            len(columns),
            columns,
            list(map(float, values)),
        )
    if model.maximize:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return highs_optimum(highs) + float(model.offset)


def optimum_by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs_optimum(highs)


def optimum_by_scip(path):
    scip = pytest.importorskip("pyscipopt").Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    scip.optimize()
    assert scip.getStatus() == "optimal"
    return scip.getObjVal()


@pytest.mark.parametrize("name", ["m.mps", "m.lp", "m.json", "m.MPS.gz", "m.lp.gz", "m.json.gz"])
def test_we_read_the_same_model_back(tmp_path, name):
    for seed in range(40):
        model = random_model(random.Random(seed), [1, 1, 10, 8])
        model.add_column("huge", 10**40 + 1, -(10**30), 10**30)
        warnings = []
        write_model(model, tmp_path / name, warnings.append)
        assert read_model(tmp_path / name) == model and not warnings


def test_json_holds_any_name_and_number(tmp_path):
    model = random_model(random.Random(1), [3, 7], AWKWARD)
    write_model(model, tmp_path / "m.json")
    assert read_model(tmp_path / "m.json") == model


@pytest.mark.parametrize("extension", ["mps", "lp"])
@pytest.mark.parametrize("peer", [optimum_by_highs, optimum_by_scip])
def test_peers_read_the_same_optimum(tmp_path, extension, peer):
    path = tmp_path / f"m.{extension}"
    for seed in range(80):
        model = random_model(random.Random(seed), [1, 2, 3] if seed % 2 else [1, 4], AWKWARD)
        write_model(model, path)
        expected = pytest.approx(optimum_in_memory(model), abs=1e-4)
        assert peer(path) == expected, path.read_text()
        assert optimum_in_memory(read_model(path)) == expected


@pytest.mark.parametrize("extension", ["mps", "lp"])
def test_thirds_and_empty_ranges(tmp_path, extension):
    model, warnings, path = Model(), [], tmp_path / f"m.{extension}"
    model.add_column("x", mpq(1, 3), mpq(1, 3), mpq(7, 3))
    model.add_column("y", 0, mpq(1, 3), None, integer=False)
    model.add_row("r", {0: mpq(1, 6), 1: 1}, None, 1)
    model.add_row("empty", {0: 1}, 2, 1)
    write_model(model, path, warnings.append)
    back = read_model(path)
    assert columns_of(back) == {
        "x": (0, 1, 2, True),
        "y": (0, 0, None, False),
        "objective": (1, None, None, False),
    }
    assert rows_of(back) == {
        "r": (None, {"x": mpq(1, 2), "y": 3}, 3),
        "empty": (2, {"x": 1}, None),
        "empty#2": (None, {"x": 1}, 1),
        "bounds_y": (1, {"y": 3}, None),
        "objective": (0, {"x": 1, "objective": -3}, 0),
    }
    assert len(warnings) == 4


@pytest.mark.parametrize("extension", ["mps", "lp", "json"])
def test_models_without_columns_or_rows(tmp_path, extension):
    path, model = tmp_path / f"m.{extension}", Model(offset=2)
    write_model(model, path)
    assert read_model(path) == model
    model.add_row("r", {}, 1, 2)
    write_model(model, path)
    assert read_model(path) == model


def test_unknown_extension(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.mps"):
        write_model(Model(), tmp_path / "m.csv")
