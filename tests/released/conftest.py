"""These tests are a program written against the manual of release 0.1.0. They are frozen.

Add to them, but change no expectation: a failure here means that a user's program broke.
`written/` holds what that release wrote from the files in `inputs/`, byte for byte.
"""

import shutil
from pathlib import Path

import pytest

from oddcut.cli import main


@pytest.fixture(autouse=True)
def _among_the_samples(tmp_path, monkeypatch):
    here = Path(__file__).parent
    shutil.copytree(here / "inputs", tmp_path, dirs_exist_ok=True)
    shutil.copytree(here / "written", tmp_path / "written")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    """Runs `oddcut LINE` in this process, expects an exit code, and returns all that it printed."""

    def run(line, code=0):
        capsys.readouterr()
        assert main(line.split()) == code
        printed = capsys.readouterr()
        return printed.out if "--json" in line else printed.out + printed.err

    return run
