"""Each condition that the checker tests is the reason for some forgery's rejection."""

import ast
import traceback
from pathlib import Path

import oddcheck
from oddcheck.check import check_certificate, read_certificate
from oddcheck.errors import Rejected
from support.examples import FORGED, expectation

PACKAGE = Path(oddcheck.__file__).parent
FILES = [PACKAGE / f"{name}.py" for name in ("check", "fields", "unlisted", "formats/json_blocks")]
FILES += sorted(PACKAGE.glob("kernel/*.py"))


def conditions(path):
    """The lines of each `require(...)`, `Rejected(...)`, and call of a function that requires."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Call):
            name = ast.unparse(node.func).split(".")[-1].lstrip("_")
            if name in ("Rejected", "check_point", "check_ray") or name.startswith("require"):
                yield range(node.lineno, node.end_lineno + 1)


def lines_that_reject(path):
    """Where the rejection was raised, and every call that led there."""
    try:
        check_certificate(read_certificate(path))
    except Rejected as caught:
        error = caught
        while error is not None:
            for frame, line in traceback.walk_tb(error.__traceback__):
                yield Path(frame.f_code.co_filename), line
            error = error.__context__


def test_every_condition_rejects_some_forgery():
    forged = [path for path in FORGED if expectation(path)[0] == "forged"]
    fired = {place for path in forged for place in lines_that_reject(path)}
    sites = [(path, lines) for path in FILES for lines in conditions(path)]
    assert len(sites) > 50
    silent = [
        (path.name, lines[0]) for path, lines in sites if fired.isdisjoint((path, k) for k in lines)
    ]
    assert silent == []
