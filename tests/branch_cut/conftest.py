import pytest

from oddcut.search import small_search


@pytest.fixture
def general_search(monkeypatch):
    """The native search would settle most test models before the general one saw them."""
    monkeypatch.setattr(small_search, "MOST_ENTRIES", -1)
