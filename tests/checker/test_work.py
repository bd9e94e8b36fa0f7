"""Small certificates that would cost minutes or gigabytes are refused, and large ones earn more."""

import gzip
import json
import random
import resource
import subprocess
import sys
from itertools import combinations

import pytest

from oddcheck import InputError, Limits, Rejected, verify
from oddcheck.check import check_certificate
from oddcheck.formats.json_model import model_to_json
from oddcheck.formats.json_text import load_json
from support.expansion import form
from support.large_proofs import closed, columns, infeasible

LONG = "1e99999"


def long_row(size, value=1):
    model = columns(size, 1)
    model.add_row("long", dict.fromkeys(range(size), value), 0, None)
    return model


def never(size=0):
    model = long_row(size)
    model.add_row("never", {}, 1, 1)
    return model


def sum_of(facts, multipliers):
    return {"rule": "combine", "facts": facts, "multipliers": multipliers}


def identity(modulus, vertices=0, steps=1):
    pairs = list(combinations(range(vertices), 2))
    model = columns(len(pairs))
    for v in range(vertices):
        model.add_row(f"v{v}", {j: 1 for j, pair in enumerate(pairs) if v in pair}, 1, 1)
    model.add_row("never", {}, 1, 1)
    step = {"rule": "identity", "vertices": list(range(vertices)), "sides": [vertices]}
    return closed(model, [{**step, "moduli": [modulus]}] * steps)


def mapped(source, target, images, reasons):
    forward = {"steps": [], "images": images, "reasons": reasons}
    link = {"kind": "affine", "model": model_to_json(target), "forward": forward}
    return closed(source, [{"rule": "reduce", "links": [link], "proof": []}])


def with_reason(multipliers):
    size = len(multipliers)
    images = {"start": [0], "index": [], "value": [], "constant": []}
    reasons = {"start": [0, size], "index": [0] * size, "value": multipliers, "constraint": [0]}
    return mapped(long_row(90_000), columns(0), images, reasons)


def with_image(size, value, rows):
    target = columns(1)
    for i in range(rows):
        target.add_row(f"r{i}", {0: 1}, None, None)
    images = {"start": [0, size], "index": list(range(size)), "value": [1] * size, "constant": [0]}
    reasons = {"start": [0], "index": [], "value": [], "constraint": []}
    data = mapped(long_row(size), target, images, reasons)
    data["proof"][0]["links"][0]["model"]["rows"]["value"] = [value] * rows
    return data


def long_point():
    model = columns(1)
    for i in range(90):
        model.add_row(f"r{i}", {0: 1}, None, None)
    data = infeasible(model, [])
    del data["proof"]
    data["model"]["rows"]["value"] = ["1e-99999"] * 90
    data["model"]["columns"]["continuous"] = [0]
    return data | {"claim": {"status": "limit", "objective": 0, "bound": None}, "point": [LONG]}


def long_side():
    data = infeasible(long_row(1), [sum_of([0] * 200_000, ["1e400", "-1e400"] * 100_000)])
    data["model"]["rows"] |= {"lower": [LONG], "upper": [LONG]}
    return data


def long_bound():
    data = infeasible(long_row(1), [{**sum_of([0], ["9" * 50_000]), "terms": form({})}] * 300)
    data["model"]["columns"] |= {"lower": ["-1e49000"], "upper": ["1e49000"]}
    return data


def repeated(step, size=30_000):
    return infeasible(never(size), [step] * 20_000)


def exceptions():
    sets = 30_000
    step = {"rule": "odd-sets", "parents": list(range(-1, sets - 1)), "multipliers": [1] * sets}
    step |= {
        "members": [[]] * (sets - 1) + [[0]],
        "member_exceptions": [[k, 0] for k in range(sets)],
    }
    model = long_row(30_000, 2)
    model.row_upper = [9]
    return infeasible(model, [step])


CLOSE = {"rule": "close", "fact": 1}
REFUSED_AT_ONCE = {
    "a long reason": lambda: with_reason([LONG]),
    "a long fraction as a reason": lambda: with_reason(["1e-99999"]),
    "many reasons": lambda: with_reason([1, -1] * 50_000),
    "a long image of many rows": lambda: with_image(30_000, 1, 30_000),
    "an image times a long number": lambda: with_image(90_000, LONG, 1),
    "a large modulus": lambda: identity(10**6),
    "a needless modulus": lambda: identity(500_000, 8),
    "one row named again and again": lambda: infeasible(
        long_row(30_000), [sum_of([0] * 100_000, [1] * 100_000)]
    ),
    "a long side": long_side,
    "many exceptions": exceptions,
}
# These run until the limit, so the test lowers it.
REFUSED_IN_TIME = {
    "identities": lambda: identity(1000, 4, steps=10_000),
    "sums": lambda: repeated(sum_of([0, 0], [1, -1])),
    "tightenings": lambda: repeated({"rule": "tighten", "fact": 0}),
    "cutoffs": lambda: (
        repeated({"rule": "cutoff"}) | {"claim": {"status": "limit", "objective": None, "bound": 0}}
    ),
    "nested proofs": lambda: repeated({"rule": "reduce", "links": [], "proof": [CLOSE]}),
    "boxes": lambda: infeasible(
        long_row(9), [{"rule": "proximity", "point": [0] * 9, "columns": [], "rows": []}] * 20_000
    ),
    "a long bound": long_bound,
    "a long point": long_point,
}


def run_capped(path, *flags):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    command = [sys.executable, "-m", "oddcheck", path, *flags]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)


@pytest.mark.parametrize("name", REFUSED_AT_ONCE | REFUSED_IN_TIME)
def test_a_costly_proof_is_refused(name, tmp_path):
    path = tmp_path / "costly.json"
    path.write_text(json.dumps((REFUSED_AT_ONCE | REFUSED_IN_TIME)[name]()))
    done = run_capped(path, *["--max-work", "1000000"] * (name in REFUSED_IN_TIME))
    assert done.stderr.endswith(("(raise --max-work)\n", "(raise --max-bytes)\n")), done.stderr
    assert done.returncode in (1, 2)


def with_blocks(rows, *blocks, rule=None, **more):
    """No pair is listed. Without a rule, nothing is claimed."""
    model = columns(0)
    for i in range(rows):
        model.add_row(f"v{i}", {}, 1, 1)
    data = infeasible(model, []) | {"version": 2}
    data["model"] |= {"version": 2, "blocks": [{"rows": list(range(rows))} | b for b in blocks]}
    data["model"]["rows"] |= more
    data["listed"] = [{"first": [], "second": []}] * len(blocks)
    if rule is None:
        del data["proof"]
        return data | {"claim": {"status": "limit", "objective": None, "bound": None}}
    return data | {"unlisted": {"multipliers": [1] * rows, "cutoff": 0, "round": False} | rule}


def points(coordinates, dimension=1, metric="euclidean", **more):
    return {"metric": metric, "dimension": dimension, "coordinates": coordinates, **more}


def many_calipers():
    calipers = [{"values": [0] * 202, "least": 0, "most": 0}] * 3000
    return with_blocks(
        202, {"metric": "matrix", "matrix": [0] * 20301, "calipers": calipers}, rule={}
    )


def one_long_weight():
    sets = {"parents": [-1], "multipliers": [LONG], "members": [list(range(30_001))]}
    return with_blocks(30_001, rule={"sets": sets})


def each_on_an_axis(n=800):
    """Every split of these points takes off only one. All pairs pass, at a tie."""
    corners = [int(u == k) for u in range(n) for k in range(n)]
    side = {"row": n, "values": [0] * n, "distance": -1}
    block = points(corners, n, "cityblock", rows=list(range(n)), sides=[side])
    return with_blocks(n + 1, block, rule={})


@pytest.mark.parametrize(
    ("build", "ending"),
    [
        (lambda: with_blocks(256, points([0] * 768_000, 3000), rule={}), "is negative"),
        (
            lambda: with_blocks(256, points([0] * 768_000, 3000, "chebyshev"), rule={}),
            "is negative",
        ),
        (many_calipers, "is negative"),
        (one_long_weight, "(raise --max-bytes)"),
        (each_on_an_axis, "trust: exact"),
    ],
)
def test_the_rule_for_unlisted_pairs_stays_within_its_memory(build, ending, tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    (path := tmp_path / "costly.json").write_text(json.dumps(build()))
    done = run_capped(path)
    assert done.returncode in (0, 1) and ending in done.stdout + done.stderr, done.stderr


@pytest.mark.parametrize(
    ("block", "names"),
    [
        (points([0] * 200, cost=LONG), "v"),
        (points([f"{k}e99000" for k in range(90)] + [0] * 110), "v"),
        (points([0] * 200, named=True), "v" * 20_000),
    ],
    ids=["cost", "coordinates", "names"],
)
def test_costly_pairs_are_not_listed_for_a_comparison(block, names):
    data = with_blocks(200, block, names=[f"{names}{i}" for i in range(200)])
    own = columns(1)
    with pytest.raises(Rejected, match="it has no row"):
        verify(data, own)
    for name in data["model"]["rows"]["names"]:
        own.add_row(name, {}, 1, 1)
    with pytest.raises(InputError, match="raise --max-count"):
        verify(data, own)


def test_far_more_pairs_than_the_own_model_has_get_no_columns():
    data = with_blocks(400, points([0] * 400))
    with pytest.raises(Rejected, match="it has 0 columns, but the certificate has 79800"):
        verify(data, verify(with_blocks(400)).model)


@pytest.mark.parametrize("raised", [{"digits": 200_000}, {"bytes": 2**32}, {"count": 2 * 10**7}])
def test_another_raised_limit_raises_that_on_work(raised):
    data = infeasible(never(1), [sum_of([0] * 10**4, [1] * 10**4), CLOSE])
    with pytest.raises(Rejected, match="raise --max-work"):
        verify(data, limits=Limits(work=10_000))
    assert verify(data, limits=Limits(work=10_000, **raised)).status == "infeasible"


@pytest.mark.parametrize("item", [b"[],", b'{"a":0},', b'"ab",', b"300,"])
def test_json_is_refused_before_it_is_parsed(item, tmp_path):
    with gzip.open(tmp_path / "many.json.gz", "wb", 1) as file:
        file.write(b"[" + item * 5_000_000 + b"0]")
    done = run_capped(tmp_path / "many.json.gz", "--max-bytes", "100000000")
    assert done.returncode == 2 and done.stderr.endswith("of memory (raise --max-bytes)\n")


def test_content_earns_memory_and_repetition_does_not():
    limits = Limits(bytes=100_000)
    assert len(load_json(json.dumps(list(range(10_000))), "", limits)) == 10_000
    with pytest.raises(InputError, match="bytes of memory"):
        load_json(json.dumps([7] * 10_000), "", limits)


def test_long_numbers_count_as_work_while_json_is_read():
    with pytest.raises(InputError, match="raise --max-work"):
        load_json(json.dumps(["7" * 90_000] * 9), "", Limits(work=10**6))


def test_content_earns_work_and_repetition_does_not():
    def proof(multipliers):
        return infeasible(never(1), [sum_of([0] * len(multipliers), multipliers), CLOSE])

    limits, rng = Limits(work=100_000), random.Random(1)
    assert verify(proof([rng.randrange(1, 2**31) for _ in range(10**5)]), limits=limits)
    with pytest.raises(Rejected, match="raise --max-work"):
        verify(proof([2**30] * 10**5), limits=limits)


def test_nested_proofs_share_the_memory():
    work = [sum_of([0], ["1e3000"])] * 3
    check_certificate(infeasible(never(10), [*work, CLOSE]), Limits(bytes=100_000))
    nested = {"rule": "reduce", "links": [], "proof": [*work, CLOSE]}
    with pytest.raises(Rejected, match="past 100000 bytes"):
        check_certificate(infeasible(never(10), [*work, nested, CLOSE]), Limits(bytes=100_000))
