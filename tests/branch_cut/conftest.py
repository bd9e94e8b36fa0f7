import pytest

from oddcut import options


@pytest.fixture
def general_search(monkeypatch):
    """The native search would settle most test models before the general one saw them."""
    monkeypatch.setattr(options, "MOST_NATIVE_ENTRIES", -1)
