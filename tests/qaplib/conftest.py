import pytest

from hhmbo.qaplib import places


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    """Hide the user's own instances, and return the cache that stands in for theirs."""
    cache = tmp_path / "cache"
    monkeypatch.delenv("HHMBO_QAPLIB", raising=False)
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: cache)
    monkeypatch.setattr(places, "CATALOGUE_FOLDER", tmp_path / "checkout")
    return cache / "qaplib"
