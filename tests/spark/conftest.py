"""Nothing here imports pyspark until a test asks for a session."""

import pytest


@pytest.fixture(autouse=True, scope="package")
def quick_java():
    """Java's optimising compiler costs these small plants more than it saves."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m")
        yield


@pytest.fixture(scope="module")
def session():
    from engine.spark.session import session_for

    with session_for("local[2]") as session:
        yield session


@pytest.fixture
def in_slices(monkeypatch):
    """Has the executors load even a small Parquet table."""
    monkeypatch.setattr("engine.spark.inputs.HEAD_ROWS", 3)
    monkeypatch.setattr("engine.spark.inputs.SLICE_ROWS", 40)
