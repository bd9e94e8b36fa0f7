import json
import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    """A file that a test names without a folder never lands in the checkout."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _hearing_ctrl_c():
    """A runner that is started in the background ignores the signal, as would its children."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


class PublicData:
    """A folder of public files, with an `index.json` that gives their answers."""

    def __init__(self, folder):
        self.folder = folder
        self.index = {e["file"]: e for e in json.loads((folder / "index.json").read_text())}

    def __truediv__(self, name):
        return self.folder / name


@pytest.fixture(scope="session")
def public_data():
    """Public files are not ours to ship: their tests run only where a copy is at hand."""
    if not (folder := os.environ.get("ODDCUT_PUBLIC_DATA")):
        pytest.skip("no public data; set ODDCUT_PUBLIC_DATA")
    return PublicData(Path(folder).resolve())
