"""Solving on Spark. pyspark is imported only once a solve asks for it."""

import os
import shutil
import warnings
from collections.abc import Callable, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from engine.method.improvement import Search
from engine.plan import Plan
from engine.replan import PreviousPlan
from loaders import InputError


def solve_on_spark(
    source: Path | Mapping[str, Any],
    spark: Any,
    out: str | os.PathLike[str] | None,
    search: Search,
    when_late: str | None,
    read_previous: Callable[[Any], PreviousPlan | None],
    *,
    strict: bool = False,
    **reading: Any,
) -> Plan:
    """`spark` is a session or a master. With no `out`, the results last only as long as the plan."""
    if not all(map(find_spec, ("pyspark", "pyarrow", "pandas"))):
        raise InputError('To plan on Spark, install the spark extra: run pip install ".[spark]" in engine\'s folder.')
    if isinstance(spark, str) and not _has_java():
        raise InputError("To plan on Spark, install Java 17 or later, and put java on PATH or its folder in JAVA_HOME.")

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "PySpark does not yet fully support pandas")  # Only Arrow is used here.
        from engine.spark.solving import solve

        return solve(source, spark, out, search, when_late, read_previous, reading, strict=strict)


def _has_java() -> bool:
    home = os.environ.get("JAVA_HOME")
    return bool(shutil.which("java", path=Path(home, "bin") if home else None))
