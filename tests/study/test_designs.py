"""Each design against brute force, or against a solver of another kind."""

from collections import Counter
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment, minimize
from scipy.stats import rankdata

import oddcut
from support.studies import COVARIATES, cohort, deviation, groups, mahalanobis, save

SEEDS = pytest.mark.parametrize("seed", range(4))
FORBIDDEN = 1e9


def match(table, covariates=COVARIATES, treat="arm", **options):
    """Also has the checker rebuild the model from the table's file."""
    study = oddcut.match(table, treat, covariates, **{"gap": 0, **options})
    details = oddcut.verify(study.certificate, save(table)).details
    assert study.verified and details.items() > study.describe().items()
    return study


def assigned(distances, treated, controls):
    part = distances[np.ix_(treated, controls)]
    return part[linear_sum_assignment(part)].sum()


def expect(study, distances, best):
    if best >= FORBIDDEN:
        assert study.status == "infeasible" and study.explain().startswith("No match exists")
    else:
        assert study.status == "optimal" and study.objective == pytest.approx(best, 2e-5, 1e-4)
        assert sum(distances[pair] for pair in study.pairs) == pytest.approx(best, 2e-5, 1e-4)


def gaps(table, name):
    return np.abs(np.subtract.outer(table[name], table[name]))


def differ(table, name):
    return np.not_equal.outer(np.array(table[name], object), table[name])


def balanced(table, first, second, size, pooled=False, names=COVARIATES):
    def difference(name):
        return np.take(table[name], first).mean() - np.take(table[name], second).mean()

    return all(abs(difference(name)) <= size * deviation(table, name, pooled) for name in names)


@SEEDS
@pytest.mark.parametrize("ratio", [1, 3])
def test_pairs_within_strata_and_calipers(seed, ratio):
    table = cohort(15, 120, seed)
    treated, controls = groups(table)
    distances = mahalanobis(table)
    expect(match(table, ratio=ratio), distances, assigned(distances, treated * ratio, controls))
    width = 0.9 * np.std(table["weight"], ddof=1)
    far = differ(table, "site") | (gaps(table, "age") > 14) | (gaps(table, "weight") > width)
    distances[far] = FORBIDDEN
    study = match(table, ratio=ratio, exact="site", caliper={"age": 14, "weight": "0.9sd"})
    expect(study, distances, assigned(distances, treated * ratio, controls))


def test_a_caliper_on_long_decimals_is_exact():
    table = {
        "arm": [1, 0, 0, 0],
        "x": [0, 9, 1, 2],
        "score": ["0.2", "0.3", "0.3" + "0" * 25 + "1", "7"],
    }
    assert match(table, "x", caliper={"score": 0.1}).pairs == [(0, 1)]
    assert match(table, "x", caliper={"score": "0.1" + "0" * 25 + "1"}).pairs == [(0, 2)]
    assert match(table, "x", caliper={"score": 0}).status == "infeasible"


def test_the_other_distances():
    table = cohort(25, 70)
    treated, controls = groups(table)
    numbers, arm = np.array([table[name] for name in COVARIATES]).T, np.array(table["arm"])
    levels = np.equal.outer(np.array(table["site"], object), sorted(set(table["site"])))
    x = np.column_stack([numbers, levels / np.sqrt(2)])
    ranks = rankdata(x, axis=0)
    inverse = np.linalg.pinv(np.corrcoef(ranks.T) * np.arange(95).var(ddof=1), 1e-10)
    steps = ranks[:, None] - ranks
    model = np.column_stack([(numbers - numbers.mean(0)) / numbers.std(0), levels])
    fitted = minimize(
        lambda b: np.logaddexp(0, (1 - 2 * arm) * (model @ b)).sum(),
        np.zeros(6),
        jac=lambda b: model.T @ (1 / (1 + np.exp(-model @ b)) - arm),
        tol=1e-12,
    )
    logit = model @ fitted.x
    scores = {"propensity": 1 / (1 + np.exp(-logit)), "logit": logit}
    for name, distances in {
        "euclidean": np.linalg.norm(x[:, None] - x, axis=2),
        "robust-mahalanobis": np.sqrt(np.einsum("uvi,ij,uvj->uv", steps, inverse, steps)),
        "propensity": gaps(scores, "propensity"),
        "outcome": gaps(table, "outcome"),
    }.items():
        study = match(table, [*COVARIATES, "site"], distance=name)
        expect(study, distances, assigned(distances, treated, controls))
    distances = mahalanobis(table | dict(enumerate(levels.T)), [*COVARIATES, 0, 1])
    distances[gaps(scores, "logit") > 1.3 * logit.std(ddof=1)] = FORBIDDEN
    study = match(table, [*COVARIATES, "site"], caliper={"logit": "1.3sd"})
    assert study.status == "optimal"
    expect(study, distances, assigned(distances, treated, controls))


def test_constant_and_collinear_covariates_change_nothing():
    table = cohort(20, 50)
    table["one"], table["months"] = [1] * 70, [12 * age for age in table["age"]]
    table["sum"] = [age / 7 + weight / 3 for age, weight in zip(table["age"], table["weight"])]
    more = ["one", "months", *COVARIATES, "sum"]
    assert match(table, more).objective == pytest.approx(match(table).objective, 1e-5)
    assert match(table, more, balance=0.3).status == "optimal"
    assert match(table, "one").objective == 0
    with pytest.warns(UserWarning, match="'copy' only tells the groups apart"):
        study = match(table | {"copy": table["arm"]}, [*COVARIATES, "copy"])
    assert study.objective == pytest.approx(match(table).objective, 1e-5)


@SEEDS
@pytest.mark.parametrize(
    "ratio, drop, sd", [(1, 0, "treated"), (2, 0, "pooled"), (1, 1, "treated"), (2, 1, "treated")]
)
def test_balance(seed, ratio, drop, sd):
    table = cohort(4, 12, seed)
    table["smokes"] = (
        [k % 2 for k in range(16)] if not deviation(table, "smokes") else table["smokes"]
    )
    table["weight"] = [weight / 7 for weight in table["weight"]]  # long decimals
    treated, controls = groups(table)
    distances, choices = mahalanobis(table), []
    for kept in combinations(treated, 4 - drop):
        for used in combinations(controls, ratio * len(kept)):
            if balanced(table, kept, used, 0.31, sd == "pooled"):
                choices.append(assigned(distances, kept * ratio, used))
    study = match(table, ratio=ratio, drop=drop, balance=0.31, sd=sd)
    expect(study, distances, min(choices, default=FORBIDDEN))


@SEEDS
@pytest.mark.parametrize("width", [None, 14])
def test_fine_and_near_fine_balance(seed, width):
    table = cohort(6, 10, seed)
    treated, controls = groups(table)
    distances, wanted = mahalanobis(table), Counter(table["site"][i] for i in treated)
    distances[gaps(table, "age") > (width or 99)] = FORBIDDEN
    choices = [
        ((Counter(table["site"][i] for i in used) - wanted).total(), total)
        for used in combinations(controls, 6)
        if (total := assigned(distances, treated, used)) < FORBIDDEN
    ]
    excess, best = min(choices, default=(0, FORBIDDEN))
    caliper = {"age": width} if width else None
    study = match(table, near_fine="site", caliper=caliper)
    expect(study, distances, best)
    assert not choices or f"balance is {excess}, and" in study.describe()["proves"]
    expect(match(table, fine="site", caliper=caliper), distances, FORBIDDEN if excess else best)


@SEEDS
def test_the_fewest_are_dropped(seed):
    table = cohort(25, 22, seed)
    treated, controls = groups(table)
    distances = mahalanobis(table)
    for options, far in (
        ({"exact": "site"}, differ(table, "site")),
        ({"caliper": {"age": 2}}, gaps(table, "age") > 2),
    ):
        lost, best = divmod(assigned(np.where(far, 1e4, distances), treated, controls), 1e4)
        study = match(table, drop="fewest", **options)
        expect(study, distances, best)
        assert len(study.pairs) == 22 - lost
        assert f"--drop {3 + lost:.0f}" in match(table, **options).explain()


def covers(treated, controls):
    for chosen in product((0, 1), repeat=len(treated) * len(controls)):
        yield [pair for pair, used in zip(product(treated, controls), chosen) if used]


@SEEDS
def test_full_matching_and_ranges(seed):
    table = cohort(3, 5, seed)
    treated, controls = groups(table)
    distances, best = mahalanobis(table), {}
    for pairs in covers(treated, controls):
        degrees, total = (
            Counter(i for pair in pairs for i in pair),
            sum(distances[p] for p in pairs),
        )
        own, others = ([degrees[i] for i in group] for group in (treated, controls))
        for key, fits in {
            "full": len(degrees) == 8,
            "drop": len(degrees) >= 6,
            "0..2": len(degrees) == 8 and max(own) <= 2,
            "1..2": len(degrees) == 8 and max(own) <= 2 and max(others) == 1,
            "range": min(own) >= 1 and max(own) <= 3 and max(others) == 1 and len(pairs) == 4,
        }.items():
            if fits:
                best[key] = min(total, best.get(key, total))
    expect(match(table, design="full"), distances, best["full"])
    expect(match(table, design="full", drop=2), distances, best["drop"])
    expect(match(table, design="full", ratio=(0, 2)), distances, best["0..2"])
    expect(match(table, design="full", ratio="1..2"), distances, best["1..2"])
    expect(match(table, ratio=(1, 3), controls=4), distances, best["range"])


def test_the_sets_and_weights_of_a_full_matching():
    table = {"arm": [1, 0, 0, 0, 1, 1, 0], "x": [0, 1, 2, 3, 50, 51, 52]}
    data = match(table, "x", design="full").data
    assert data["subclass"] == [1, 1, 1, 1, 2, 2, 2]
    assert data["weights"] == pytest.approx([1, 4 / 9, 4 / 9, 4 / 9, 1, 1, 8 / 3])


def test_equal_subjects_still_form_stars():
    data = match({"arm": [1, 0, 0] * 9, "x": [0] * 12 + [1] * 15}, "x", design="full").data
    sets = Counter(zip(data["subclass"], data["arm"]))
    assert len(data["x"]) == 27 and all(min(sets[k, 0], sets[k, 1]) == 1 for k in data["subclass"])


@SEEDS
@pytest.mark.parametrize(
    "options", [{}, {"exact": "smokes"}, {"caliper": {"age": 9}}, {"ratio": 2}]
)
def test_cardinality(seed, options):
    table, names, ratio = cohort(5, 7, seed), ["age", "weight"], options.get("ratio", 1)
    treated, controls = groups(table)
    distances = mahalanobis(table, names)
    distances[differ(table, "smokes") & ("exact" in options)] = FORBIDDEN
    distances[(gaps(table, "age") > 9) & ("caliper" in options)] = FORBIDDEN
    sizes = [
        size
        for size in range(1, 6)
        for kept, used in product(combinations(treated, size), combinations(controls, ratio * size))
        if balanced(table, kept, used, 0.2, names=names)
        and assigned(distances, kept * ratio, used) < FORBIDDEN
    ]
    study = match(table, names, design="cardinality", balance=0.2, **options)
    if not sizes:
        return expect(study, distances, FORBIDDEN)
    kept, used = zip(*study.pairs)
    assert len(set(kept)) == max(sizes) and balanced(table, kept, used, 0.2, names=names)
    expect(study, distances, assigned(distances, kept, used))
    assert f"with {max(sizes)} treated, and no choice" in study.describe()["proves"]


@SEEDS
def test_profile(seed):
    table, names = cohort(6, 10, seed), ["age", "weight"]
    treated, controls = groups(table)
    subsets = (used for size in range(1, 11) for used in combinations(controls, size))
    sizes = [len(used) for used in subsets if balanced(table, treated, used, 0.15, names=names)]
    study = match(table, names, design="profile", balance=0.15)
    assert study.objective == max(sizes, default=None)
    if sizes:
        used = [i for i in study.rows if i in controls]
        assert len(used) == max(sizes) and balanced(table, treated, used, 0.15, names=names)
        assert set(study.data["weights"]) == {1} and "subclass" not in study.data


@SEEDS
@pytest.mark.parametrize("drop, apart", [(0, None), (4, None), (6, 3)])
def test_nonbipartite(seed, drop, apart):
    table = cohort(10, 20, seed)
    distances, graph = mahalanobis(table, grouped=False), nx.Graph()
    for u, v in combinations(range(30), 2):
        if abs(table["dose"][u] - table["dose"][v]) >= (apart or 0):
            graph.add_edge(u, v, weight=distances[u, v])
    graph.add_edges_from(product(range(30), range(30, 30 + drop)), weight=0)
    best = sum(graph.edges[pair]["weight"] for pair in nx.min_weight_matching(graph))
    options = {"dose": "dose", "apart": apart} if apart else {}
    study = match(table, treat=None, design="nonbipartite", drop=drop, **options)
    expect(study, distances, best)
    assert len(study.dropped) == drop


def pairings(items, left_out):
    if len(items) == left_out:
        yield []
        return
    if left_out:
        yield from pairings(items[1:], left_out - 1)
    for other in items[1:]:
        for rest in pairings([i for i in items[1:] if i != other], left_out):
            yield [(items[0], other), *rest]


@SEEDS
@pytest.mark.parametrize("drop", [0, 2])
def test_far_apart_on_a_dose_with_balance(seed, drop):
    table, names = cohort(4, 4, seed), ["age", "weight"]
    distances, dose, choices = mahalanobis(table, names, False), np.array(table["dose"]), []
    for pairs in pairings(list(range(8)), drop):
        high, low = np.array([sorted(pair, key=lambda i: -dose[i]) for pair in pairs]).T
        steps, columns = dose[high] - dose[low], [np.array(table[name]) for name in names]
        alike = all(abs(x[high].mean() - x[low].mean()) <= 0.7 * x.std(ddof=1) for x in columns)
        if alike and steps.min() >= 1 and steps.mean() >= 2.5:
            choices.append(distances[high, low].sum())
    options = {"dose": "dose", "mean_apart": 2.5, "balance": 0.7, "drop": drop}
    study = match(table, names, None, design="nonbipartite", **options)
    expect(study, distances, min(choices, default=FORBIDDEN))


def test_of_an_odd_number_one_is_left_out():
    with pytest.warns(UserWarning, match="odd"):
        study = match({"x": [0, 1, 50, 10, 12]}, "x", None, design="nonbipartite")
    assert (study.pairs, study.dropped) == ([(0, 1), (3, 4)], [2])


def test_a_gap_is_proved():
    study = match(cohort(60, 200), balance=0.02, gap=0.05)
    assert study.status in ("optimal", "within-gap") and study.bound >= 0.95 * study.objective
    assert max(map(abs, study.balance()["smd_after"])) <= 0.02


@pytest.mark.parametrize("design", ["pair", "cardinality", "profile"])
def test_a_difference_just_at_the_tolerance_is_allowed(design):
    table = {"arm": [1, 1, 1, 0, 0, 0], "x": [0, 3, 6, 4, 3, 5]}  # a difference of 1, over 3
    at, below = (
        match(table, "x", design=design, balance=size) for size in ("1/3", "0." + "3" * 20)
    )
    assert len(at.rows) == 6 and (below.objective is None or len(below.rows) < 6)
