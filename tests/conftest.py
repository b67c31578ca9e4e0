"""Settings for the whole suite. ENGINE_TEST_SEEDS=10 gives the property tests ten times as many seeds."""

import gc
import subprocess
import sys

import pytest

from engine.method.parameters import Bands

pytest.register_assert_rewrite("tests.support")

_WINE_FAILED_TO_START = 1359  # Windows' ERROR_INTERNAL_ERROR.


def pytest_collection_finish():
    """As in the command, looking for garbage at Python's usual rate would cost more than it frees."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=sys.platform == "win32")
def processes_start_on_a_second_try(monkeypatch):
    """Now and then Wine fails to start a process, before any of the program has run."""
    create_process = subprocess._winapi.CreateProcess

    def tried_twice(*arguments):
        try:
            return create_process(*arguments)
        except OSError as error:
            if error.winerror != _WINE_FAILED_TO_START:
                raise
            return create_process(*arguments)

    monkeypatch.setattr(subprocess._winapi, "CreateProcess", tried_twice)


@pytest.fixture
def by_window_queries(monkeypatch):
    """Has SQL plan every stage, with all of DuckDB's optimizers, however few its jobs."""
    monkeypatch.setattr("engine.backends.tuning._FEW", 0)
    monkeypatch.setattr("engine.method.bands.BANDS", Bands(thin=0))


@pytest.fixture(params=["in memory", "by window queries"])
def either_way(request):
    if request.param == "by window queries":
        request.getfixturevalue("by_window_queries")
