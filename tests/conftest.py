"""Settings for the whole suite. ENGINE_TEST_SEEDS=10 gives the property tests ten times as many seeds."""

import pytest

from engine.method.parameters import Bands

pytest.register_assert_rewrite("tests.support")


@pytest.fixture
def by_window_queries(monkeypatch):
    """Has SQL plan every stage, with all of DuckDB's optimizers, however few its jobs."""
    monkeypatch.setattr("engine.backends.duck._FEW", 0)
    monkeypatch.setattr("engine.method.bands.BANDS", Bands(thin=0))


@pytest.fixture(params=["in memory", "by window queries"])
def either_way(request):
    if request.param == "by window queries":
        request.getfixturevalue("by_window_queries")
