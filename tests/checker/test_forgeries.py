"""Valid certificates, changed at random: each is rejected, or its claim is still true."""

import json
import random
from collections import Counter

import pytest

from oddcheck.check import MAP_STATUSES, check_certificate
from oddcheck.cross_check import cross_check
from oddcheck.errors import InputError, Rejected
from oddcheck.formats.json_text import load_json
from support.changes import change_anything, change_meaning
from support.examples import VALID
from support.oracle import z3_agrees


@pytest.mark.parametrize("path", VALID, ids=lambda path: path.stem)
def test_a_changed_certificate_is_rejected_or_true(path):
    rng, original, seen = random.Random(path.stem), path.read_text(), Counter()
    verdict = check_certificate(json.loads(original))
    is_map = verdict.status in MAP_STATUSES
    confirmed = set()
    for _ in range(300):
        data = json.loads(original)
        change = change_anything if is_map or rng.random() < 0.6 else change_meaning
        for _ in range(rng.choice([1, 1, 2, 3])):
            change(rng, data)
        try:
            verdict = check_certificate(load_json(json.dumps(data), path.name))
        except (Rejected, InputError):
            seen["rejected"] += 1
            continue
        seen["accepted"] += 1
        claim = repr((vars(verdict.model), verdict.status, verdict.objective, verdict.bound))
        if claim in confirmed or verdict.status in MAP_STATUSES:
            continue
        confirmed.add(claim)
        if verdict.status == "limit":
            cross_check(verdict, 1000, 5)  # rejects a false claim
        else:
            assert z3_agrees(verdict.model, verdict.status, verdict.objective) is not False, data
    assert seen["rejected"] > 100 and seen["accepted"] > 0


@pytest.mark.parametrize("path", VALID, ids=lambda path: path.stem)
def test_no_key_may_be_repeated(path):
    text = json.dumps(json.loads(path.read_text()), indent=0)
    lines = text.split("\n")
    members = [k for k, line in enumerate(lines) if '": ' in line]
    for k in random.Random(path.stem).sample(members, 10):
        repeat = lines[k].split('": ')[0] + '": 0,'
        with pytest.raises(InputError, match="repeats"):
            load_json("\n".join([*lines[:k], repeat, *lines[k:]]), path.name)
