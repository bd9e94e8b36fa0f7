"""`oddcheck --model` ties a certificate to the table and to the design that it prints."""

import copy
import json
import subprocess
import sys
from dataclasses import replace

import pytest

import oddcut
from oddcheck.cli import main as oddcheck
from oddcheck.study import distance
from oddcut.study import api
from support.studies import COVARIATES, cohort, save

RULES = {"id": "id", "exact": "smokes", "caliper": {"dose": 7}, "balance": 0.3}


@pytest.fixture(scope="module")
def table():
    return cohort(10, 50)


@pytest.fixture(scope="module")
def certificate(table):
    return oddcut.match(table, "arm", COVARIATES, **RULES).certificate


def study_of(certificate):
    return certificate["model"]["reading"]["study"]


def test_the_design_is_printed_without_numpy_or_the_solver(table, certificate, tmp_path):
    (tmp_path / "proof.json").write_text(json.dumps(certificate))
    script = "import sys; sys.modules.update(numpy=None, oddcut=None)\n"
    script += "from oddcheck.cli import command; command()"
    command = [sys.executable, "-c", script, "proof.json", "--model", save(table)]
    out = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    for words in (
        "design: 1 control for each treated subject",
        "subjects: 10 treated, whose 'arm' is 1, yes or true, and 50 controls, named by 'id'",
        "distance: Mahalanobis on 'age', 'weight', 'smokes', with the covariance pooled",
        "agree on 'smokes'; matched subjects differ in 'dose' by at most 7; the means of",
        "model: the same as subjects.csv",
    ):
        assert words in out


@pytest.mark.parametrize(
    "column, change",
    [
        ("weight", lambda x: x + 1e-12),
        ("age", lambda x: x + 1),
        ("arm", lambda x: 1 - x),
        ("dose", lambda x: x + 0.5),
        ("id", lambda x: x + "b"),
        ("age", lambda x: None),
    ],
)
def test_a_changed_cell_is_rejected(table, certificate, column, change, tmp_path, capsys):
    (tmp_path / "proof.json").write_text(json.dumps(certificate))
    save(table | {column: [*table[column][:-1], change(table[column][-1])]})
    assert oddcheck(["proof.json", "--model", "subjects.csv"]) == 1
    assert f"column '{column}' differs" in capsys.readouterr().err


def test_true_digests_do_not_excuse_another_model(table, certificate):
    other = table | {"dose": table["dose"][::-1]}
    forged = copy.deepcopy(certificate)
    honest = oddcut.match(other, "arm", COVARIATES, **RULES).certificate
    study_of(forged)["digests"] = study_of(honest)["digests"]
    with pytest.raises(oddcut.Rejected, match="another model"):
        oddcut.verify(forged, save(other))


@pytest.mark.parametrize(
    "part, key, value, reason",
    [
        ("design", "balance", dict.fromkeys(COVARIATES, "0.01"), "another model"),
        ("design", "calipers", {"dose": "1"}, "another model"),
        ("design", "exact", [], "another model"),
        ("design", "ratio", [2, 2], "another model"),
        ("design", "drop", 1, "another model"),
        ("design", "sd", "pooled", "another model"),
        ("design", "kind", "cardinality", "another model"),
        ("design", "distance", "euclidean", "not that of the euclidean"),
        ("design", "distance", "robust-mahalanobis", "not that of the robust"),
        ("design", "distance", "propensity", "a coefficient for each term"),
        ("design", "ratio", [True, True], "--ratio must be"),
        ("design", "balance", {"age": "1e99999"}, "--balance must be"),
        ("design", "covariates", "age", "--covariates must be"),
        ("design", "secret", 1, "some of the keys"),
        ("digests", "outcome", "0", "unknown key"),
        ("transformation", "scale", 0, "positive scale"),
        ("transformation", "scale", "1e9000", "short numbers"),
        ("transformation", "scale", "1e8", "another model"),
        ("transformation", "matrix", [[1]], "rows of 3 numbers"),
        ("transformation", "matrix", [], "rows of 3 numbers"),
        ("transformation", "matrix", [5], "must be a list"),
    ],
)
def test_a_false_statement_is_rejected(table, certificate, part, key, value, reason):
    forged = copy.deepcopy(certificate)
    study_of(forged)[part][key] = value
    assert oddcut.verify(forged).objective is not None  # The claim itself is untouched.
    with pytest.raises(oddcut.Rejected, match=reason):
        oddcut.verify(forged, save(table))


@pytest.mark.parametrize(
    "covariates, name, forge",
    [
        (COVARIATES, "mahalanobis", lambda m: [[x * 10001 / 10000 for x in m[0]], *m[1:]]),
        (COVARIATES, "mahalanobis", lambda m: m[:2]),
        (COVARIATES, "euclidean", lambda m: [[1, 0, 0], [0, 1, 0], [0, 0, 2]]),
        (COVARIATES, "euclidean", lambda m: [[1, 1, 0], *m[1:]]),
        # These add a multiple of the treatment, which does not vary within a group.
        (["age", "copy"], "mahalanobis", lambda m: [[m[0][0], 1]]),
        (["age", "shifted"], "mahalanobis", lambda m: [[m[0][0] - 1, m[0][1] + 1]]),
    ],
)
@pytest.mark.filterwarnings("ignore:.*tells the groups apart")
def test_a_true_optimum_for_another_distance_is_rejected(
    table, covariates, name, forge, monkeypatch
):
    shifted = [age + 9 * arm for age, arm in zip(table["age"], table["arm"])]
    table, fit = table | {"copy": table["arm"], "shifted": shifted}, api.fit
    with monkeypatch.context() as patch:
        patch.setattr(api, "fit", lambda *a: replace(t := fit(*a), matrix=forge(t.matrix)))
        patch.setattr(distance, "confirm", lambda *_: None)
        forged = oddcut.match(table, "arm", covariates, distance=name).certificate
    with pytest.raises(oddcut.Rejected, match=f"not that of the {name}"):
        oddcut.verify(forged, save(table))


def test_a_direction_that_the_distance_leaves_out_is_named(table, monkeypatch):
    years = [2000 + k % 11 for k in range(60)]
    table = table | {"year": years, "square": [year * year for year in years]}

    def checked():
        study = oddcut.match(table, "arm", ["site", "year", "square"])
        return oddcut.verify(study.certificate, save(table))

    honest = checked()
    monkeypatch.setattr("oddcut.options.STUDY_COLLINEAR", 1e-6)
    monkeypatch.setattr("oddcut.options.STUDY_MOST_COLLINEAR", 1e-6)
    forged = checked()
    assert forged.objective < honest.objective and "without" not in honest.details["distance"]
    assert "without 1 direction of little or no variance" in forged.details["distance"]


def test_a_deviation_that_is_not_the_named_one_is_named(table):
    table = table | {"rare": [int(not arm and k % 5 == 0) for k, arm in enumerate(table["arm"])]}
    for sd, is_named in ("treated", True), ("pooled", False):
        study = oddcut.match(table, "arm", ["age", "rare"], balance=0.9, sd=sd)
        rules = oddcut.verify(study.certificate, save(table)).details["rules"]
        assert ("that sd is 0 for 'rare', so" in rules) == is_named


def test_a_coarse_rounding_is_rejected(table, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("oddcut.options.STUDY_DIGITS", 1)
        patch.setattr(distance, "LEAST_SPAN", 0)
        forged = oddcut.match(table, "arm", COVARIATES).certificate
    with pytest.raises(oddcut.Rejected, match="too coarse"):
        oddcut.verify(forged, save(table))


def test_fitted_coefficients_are_shown_as_given(table):
    study = oddcut.match(table, "arm", COVARIATES, distance="propensity")
    words = oddcut.verify(study.certificate, save(table)).details["propensity"]
    given = study_of(study.certificate)["transformation"]["propensity"]
    assert "not confirmed" in words and f"intercept {given[0]}, 'age' {given[1]}" in words


def test_the_selection_of_a_cardinality_matching_is_checked(table, certificate):
    def solved(size):
        return oddcut.match(cohort(12, 14), "arm", COVARIATES, design="cardinality", balance=size)

    def rejects(selection, reason, outer=None):
        forged = copy.deepcopy(outer or honest)
        study_of(forged)["selection"] = selection
        with pytest.raises(oddcut.Rejected, match=reason):
            oddcut.verify(forged, "subjects.csv")

    honest, fewer = solved(0.3).certificate, solved(0.05).certificate
    first, other = (study_of(each)["selection"] for each in (honest, fewer))
    assert first["claim"]["objective"] != other["claim"]["objective"]
    save(cohort(12, 14))
    rejects(other, "selection: .* another model")
    rejects(first | {"proof": []}, "selection")
    rejects(None, "selection")
    nothing = {key: first[key] for key in ("format", "version", "model")}
    rejects(nothing | {"claim": {"status": "limit", "objective": None, "bound": None}}, "no point")
    study_of(fewer)["design"] = study_of(honest)["design"]
    rejects(first, "^the table and the design give another model", fewer)
    # A selection that claims no bound passes, and the words say so.
    weak = {"claim": first["claim"] | {"status": "limit", "bound": None}, "point": first["point"]}
    assert "not proved" not in oddcut.verify(honest, "subjects.csv").details["design"]
    study_of(honest)["selection"] = nothing | weak
    assert "not proved" in oddcut.verify(honest, "subjects.csv").details["design"]
    assert "treated, and no bound" in oddcut.verify(honest, "subjects.csv").details["proves"]
    save(table)
    rejects(first, "needs no selection", certificate)
