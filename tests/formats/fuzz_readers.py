"""Coverage-guided fuzzing of the readers and writers. It needs atheris, and is not run by pytest.

    PYTHONPATH=tests python tests/formats/fuzz_readers.py -max_total_time=300

The first byte of an input picks the format, and the rest is the file. A reader must refuse it with
InputError, or give a sound model that the writers can write and the readers read back.
"""

import random
import re
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import atheris

from support.sample_files import SAMPLES

with atheris.instrument_imports(include=["oddcheck", "oddcut"]):
    import oddcheck.formats.dimacs
    import oddcheck.formats.edge_list
    import oddcheck.formats.mps
    import oddcheck.formats.tsplib  # noqa: F401
    from oddcheck.errors import InputError
    from oddcheck.formats import describe_reading, read_model
    from oddcheck.formats.degrees import read_degrees
    from oddcheck.formats.json_model import model_from_json, model_to_json
    from oddcheck.limits import Limits
    from oddcut.io.writers.lp import lp_lines
    from oddcut.io.writers.mps import mps_lines

LIMITS = Limits(bytes=10**5, digits=500, count=500)
CONSTRAINTS = [
    {"column": "3", "range": [1, None]},
    {"column": "4", "value": "red", "range": [0, 1]},
]
CASES = [
    *((extension, {}) for extension in [*SAMPLES, "txt"]),
    ("tsp", {"neighbours": 1}),
    ("csv", {"constraints": CONSTRAINTS, "degrees": {"ann": [0, 2]}, "names": "loose"}),
    ("csv", {"header": False, "capacity": "3", "decimal": "comma"}),
    ("csv", {"header": True, "columns": ["u", "2"]}),
]
WORDS = b"""0 1 -1 2 0.5 1/3 1e30 -1e30 inf -inf 1e450 1,200 1.200 x y a b obj N E L G * $ + - <= >=
= : c: c@low: c@high: end st bin free semi bounds UP LO FX FR MI PL BV LI UI RHS RANGES OBJNAME
'MARKER' 'INTORG' null true [] {} " u v weight degree min max GEO ATT XRAY2 CEIL_2D EXPLICIT
EDGE_WEIGHT_SECTION EDGE_WEIGHT_FORMAT:UPPER_ROW EDGE_WEIGHT_FORMAT:FULL_MATRIX
# #a % $9 9km 1e21 {'weight': } ,0,1,2 EDGE_DATA_SECTION EDGE_DATA_FORMAT:ADJ_LIST""".split()


def check(folder, data):
    extension, reading = CASES[data[0] % len(CASES)]
    path = folder / f"input.{extension}"
    path.write_bytes(data[1:])
    try:
        if extension == "csv" and data[0] >= 128:
            read_degrees(str(path), {}, LIMITS, len)
        model = read_model(path, reading, limits=LIMITS)
    except InputError:
        return
    describe_reading(model.reading)
    assert model_from_json(model_to_json(model)) == model
    for name, lines in (("output.mps", mps_lines), ("output.lp", lp_lines)):
        warnings = []
        (folder / name).write_text("".join(lines(model, warnings.append)))
        back = read_model(folder / name)
        assert warnings or replace(back, name=model.name, reading=model.reading) == model


def mutate(data, longest, seed):
    """Mostly move whole words and lines, since few changes of single bytes get past a reader."""
    rng = random.Random(seed)
    if rng.random() < 0.2 or len(data) < 2:
        return atheris.Mutate(data, longest)
    parts = re.split(rb"(\n)" if rng.random() < 0.3 else rb"([\s,;]+)", data[1:])
    for _ in range(rng.randint(1, 3)):
        k = rng.randrange(0, len(parts), 2)
        word = rng.choice(WORDS if rng.random() < 0.6 else parts)
        parts[k] = rng.choice([word, word, b"", parts[k] + rng.choice([b" ", b"\n"]) + word])
    return (data[:1] + b"".join(parts))[:longest]


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        corpus = folder / "corpus"
        corpus.mkdir()
        for k, (extension, _) in enumerate(CASES):
            sample = SAMPLES.get(extension, SAMPLES["mps"])
            (corpus / str(k)).write_bytes(bytes([k]) + sample.encode())
        atheris.Setup(
            [*sys.argv, str(corpus)],
            lambda data: check(folder, data or b"\0"),
            custom_mutator=mutate,
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main()
