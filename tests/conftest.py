"""Settings for the whole suite. ENGINE_TEST_SEEDS=10 gives the property tests ten times as many seeds."""

import pytest

pytest.register_assert_rewrite("tests.support")
