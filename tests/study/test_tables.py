"""Tables in and out: files as people save them, frames, and what is refused."""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import oddcut
from oddcut.cli import main
from support.studies import COVARIATES, cohort, load, run, save

PLAIN = "--treat arm --covariates age,weight,smokes,site"
NAMES = [*COVARIATES, "site"]


@pytest.fixture(scope="module")
def table():
    return cohort(12, 30)


@pytest.fixture(scope="module")
def usual(table):
    return oddcut.match(table, "arm", NAMES)


def respelled(table, **spellings):
    return table | {name: list(map(spell, table[name])) for name, spell in spellings.items()}


def test_the_matched_rows_keep_their_cells(table, usual, capsys):
    save(table | {"id": ["=1+1", *table["id"][1:]]})
    out = run(capsys, f"{PLAIN} --design full -o out.csv")
    written, source = load("out.csv"), load("subjects.csv")
    assert list(written) == [*table, "subclass", "weights"]
    assert written["id"][0] == "'=1+1" and written["outcome"] == source["outcome"]
    weights = np.array(written["weights"], float)
    assert weights[np.array(table["arm"]) == 0].sum() == pytest.approx(30)
    for line in out["balance"][:3]:
        values, treated = np.array(table[line["covariate"]]), np.array(table["arm"]) == 1
        mean = np.average(values[~treated], weights=weights[~treated])
        assert line["control_after"] == pytest.approx(mean)


@pytest.mark.parametrize(
    "spelling, flag",
    [
        (("no", "Yes"), "arm"),
        (("FALSE", "TRUE"), "ARM"),
        (("0.0", "1.0"), "arm"),
        (("control", "treated"), "arm"),
        (("placebo", "drug"), "arm=drug"),
        ((1, 2), "arm --treated 2"),
        (("yes", "no"), "arm=no"),
    ],
)
def test_spellings_of_the_treatment(table, usual, spelling, flag, capsys):
    save(respelled(table, arm=spelling.__getitem__, smokes=("no", "yes").__getitem__))
    assert float(run(capsys, f"{PLAIN} --treat {flag}")["objective"]) == usual.objective


def test_files_as_people_save_them(table, usual, capsys):
    commas = respelled(table, weight=lambda x: str(x).replace(".", ","))
    text = Path(save(table)).read_text()
    header, rest = text.split("\n", 1)
    numbered = "".join(f"{k} {line}\n" for k, line in enumerate(rest.splitlines()))
    for content in (
        Path(save(commas, delimiter=";")).read_bytes(),
        gzip.compress(text.encode()),
        text.replace(",", "\t").encode("utf-16"),
        f"My study, 2024\n\n{text}\n,,\n".encode(),
        f"# {text}".encode(),
        text.replace("\ns", "\n#").encode(),
        f"{header}\n{numbered}".replace(",", " ").encode(),
    ):
        Path("subjects.csv").write_bytes(content)
        assert float(run(capsys, f"{PLAIN} -c proof.json")["objective"]) == usual.objective
        assert oddcut.verify(usual.certificate, "subjects.csv").status == "optimal"
    save(commas, delimiter=";")
    run(capsys, f"{PLAIN} --design full -o out.csv")
    weights = load("out.csv", delimiter=";")["weights"]
    assert any("," in cell for cell in weights) and not any("." in cell for cell in weights)


def test_only_the_named_columns_are_used(table, usual):
    other = table | {"outcome": ["?", None, *["=x"] * 40], "Outcome": [0] * 42}
    assert oddcut.match(save(other), "arm", NAMES).certificate == usual.certificate


@pytest.mark.parametrize("library", [pd, pl])
def test_frames(library, table, usual):
    frame = library.DataFrame(respelled(table, arm=bool))
    study = oddcut.match(frame, treat="arm", covariates=NAMES)
    assert type(study.data) is type(study.balance()) is library.DataFrame
    assert list(study.data["id"]) == usual.data["id"]
    assert list(study.data["subclass"]) == usual.data["subclass"]
    assert list(study.balance()["smd_after"]) == usual.balance()["smd_after"]
    (frame.to_csv if library is pd else frame.write_csv)("frame.csv")
    assert oddcut.verify(study.certificate, "frame.csv").objective == pytest.approx(usual.objective)
    study.write_csv("out.csv")
    assert load("out.csv")["id"] == usual.data["id"]


def test_the_types_of_frames(table, usual):
    frame = pd.DataFrame(table, index=range(100, 142)).astype({"weight": "float32", "age": "Int64"})
    frame["site"] = pd.Categorical(frame["site"].map({"north": 1, "south": 2, "west": 3}))
    study = oddcut.match(frame, "arm", NAMES)
    assert study.objective == usual.objective
    assert list(study.data.index) == [100 + row for row in usual.rows] and "weights" not in frame
    lazy = pl.DataFrame(table).cast({"weight": pl.Float32, "site": pl.Categorical}).lazy()
    assert oddcut.match(lazy, "arm", NAMES).objective == usual.objective
    frame.loc[105, "age"] = pd.NA
    with pytest.raises(oddcut.InputError, match="position 5: column 'age' has a missing value"):
        oddcut.match(frame, "arm", NAMES)


def test_a_file_gives_columns_of_numbers(table, usual):
    assert oddcut.match(save(table), "arm", NAMES).data == usual.data


def test_a_column_is_never_overwritten(table):
    with pytest.warns(UserWarning, match="the new one is 'weights_'"):
        data = oddcut.match(table | {"weights": [7] * 42}, "arm", NAMES).data
    assert set(data["weights"]) == {7} and set(data["weights_"]) == {1}


def test_missing_values(table):
    holes = table | {"age": [None, "NA", *table["age"][2:]], "site": [*table["site"][:-1], ""]}
    study = oddcut.match(save(holes), "arm", NAMES, missing="drop")
    rest = oddcut.match({name: column[2:-1] for name, column in table.items()}, "arm", NAMES)
    assert study.objective == rest.objective and study.rows == [row + 2 for row in rest.rows]
    assert "3 more left out" in oddcut.verify(study.certificate, "subjects.csv").details["subjects"]
    study = oddcut.match(holes, "arm", NAMES, missing="indicator")
    filled = {"age": [0, 0, *table["age"][2:]], "gap": [1, 1, *[0] * 40]}
    filled["site"] = [*table["site"][:-1], "unknown"]
    by_hand = oddcut.match(table | filled, "arm", [*NAMES, "gap"])
    assert study.objective == pytest.approx(by_hand.objective, 1e-5)
    assert {"age is missing", "site = (missing)"} < set(study.balance()["covariate"])


@pytest.mark.parametrize(
    "column, cell, options, message",
    [
        ("age", "", "", "line 5: column 'age' has a missing value; --missing drop"),
        ("arm", "NA", "", "line 5: column 'arm' has a missing value"),
        ("age", "4o", "", "line 5: '4o' in column 'age' is not a number; if the column holds"),
        ("age", "inf", "", "line 5: 'inf' in column 'age' is not a number"),
        ("age", "1e999", "", "column 'age' span too many digits"),
        ("site", "NORTH", "", "differ only in spelling"),
        ("arm", "2", "", "give --treated LEVEL"),
        ("id", "s0", "--id id", "line 5: the id 's0' is used twice"),
        ("id", "", "--id id --missing drop", "line 5: column 'id' has a missing value\n"),
        ("id", "a", "--treated 7", "there is no treated subject"),
        ("id", "a", "--exact town", "no column 'town', only 'id', 'arm'"),
        ("id", "a", "--exact AGE", "'age' and 'AGE' name one column"),
        ("id", "a", "--exact arm", "'arm' is the treatment"),
        ("id", "a", "--caliper site=1", "a caliper needs numbers"),
        ("id", "a", "--caliper 0.2", "expected something like age=5"),
        ("id", "a", "--caliper age=-1", "--caliper must be"),
        ("id", "a", "--balance 0,05", "write 0.05"),
        ("id", "a", "--balance nan", "--balance must be"),
        ("id", "a", "--ratio 3..2", "--ratio must be"),
        ("id", "a", "--ratio 1.5", "--ratio must be"),
        ("id", "a", "--ratio 1..2 --balance 0.1", "give one ratio"),
        ("id", "a", "--design full --drop 42", "leaves nobody"),
        ("id", "a", "--caliper logit=1 --balance logit=1", "no column 'logit'"),
        ("id", "a", "--drop 12", "leaves nobody"),
        ("id", "a", "--design full --balance 0.1", "does not apply to the design full"),
        ("id", "a", "--design nonbipartite", "--treat does not apply"),
        ("id", "a", "--distance manhattan", "no column 'manhattan'"),
        ("id", "a", "--factor dose", "does not use"),
        ("id", "a", "-o subjects.csv", "is also an input"),
        ("id", "a", "--love-plot plot.png", "is SVG"),
        ("id", "a", "--gap -1", "zero or more"),
    ],
)
def test_refusals(table, column, cell, options, message, capsys):
    save(table | {column: [*table[column][:3], cell, *table[column][4:]]})
    assert main(["match", "subjects.csv", *f"{PLAIN} {options}".split()]) == 2
    error = capsys.readouterr().err
    assert message in error and error.count("\n") == 1


@pytest.mark.parametrize(
    "data", [None, [1, 2], {"arm": 3, "x": 4}, {"arm": [0, 1], "x": [1]}, {"arm": [], "x": []}]
)
def test_what_is_no_table(data):
    with pytest.raises(oddcut.InputError):
        oddcut.match(data, "arm", "x")


@pytest.mark.parametrize("first", ["id", "arm", "age", "weight"])
def test_solve_points_to_match(table, first, capsys):
    save({first: table[first]} | table)
    main(["solve", "subjects.csv", "--time-limit", "0"])
    assert "oddcut match" in capsys.readouterr().err


@pytest.mark.parametrize("header", ["u,v,weight,treated", "nurse,shift,hours,night"])
def test_but_not_for_a_list_of_edges(header, capsys):
    rows = [f"a{u},b{v},{u * v},{v % 2}\n" for u in range(4) for v in range(4)]
    Path("edges.csv").write_text("".join([header + "\n", *rows]))
    assert main(["solve", "edges.csv"]) == 0 and "match" not in capsys.readouterr().err


def test_no_propensity_without_a_treatment(table):
    with pytest.raises(oddcut.InputError, match="no column 'propensity'"):
        oddcut.match(table, None, NAMES, design="nonbipartite", caliper={"propensity": 0.1})
