"""Marks for tests that depend on the operating system."""

import sys

import pytest

WINDOWS = sys.platform == "win32"
only_on_windows = pytest.mark.skipif(not WINDOWS, reason="only Windows has this rule; `make test-windows` runs it")


def not_on_windows(reason):
    return pytest.mark.skipif(WINDOWS, reason=f"Windows: {reason}")
