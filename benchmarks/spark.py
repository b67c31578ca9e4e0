"""Spark beside DuckDB: `python -m benchmarks.spark DATA`. It needs Linux, Java and the spark extra.

Spark runs as a local cluster, so that the driver's memory is apart from the executors'. Its time includes its start.
"""

import os
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import NamedTuple

import duckdb

import engine
from benchmarks import plants
from benchmarks.harness import Bench, Failed, Row, apart, main, run

MILLION = 1_000_000
MASTER = "local-cluster[2,1,3072]"
# Java fills whatever heap it is given, so the driver gets little. Its own need is what must not grow.
MEMORY = "--driver-memory 512m --executor-memory 3g pyspark-shell"
_MOST_GROWTH = 1.25


class Solved(NamedTuple):
    """Peaks of resident memory, in GB."""

    seconds: float
    python: float
    java: float
    task: float  # The largest of the executors' Python processes.


def wide(bench: Bench) -> Iterator[Row]:
    """The wide plant at 1,000,000 and 10,000,000 jobs on both back ends, and the driver's peak memory."""
    peaks = []
    for size in (MILLION, 10 * MILLION):
        plant, jobs = _plant(bench, "wide", size)
        [alone] = bench.race(bench.solve(plant))
        solved = apart(_solve, plant, bench.scratch / "out")
        peaks.append(solved.python + solved.java)
        label = f"Wide, {jobs:,} jobs"
        detail = f"{solved.seconds:.0f} s against {alone}"
        yield Row(f"{label}: time on Spark over DuckDB", "", f"{solved.seconds / alone.seconds:.1f}", None, detail)
        detail = f"Python {solved.python:.2f} GB, Java {solved.java:.2f} GB"
        yield Row(f"{label}: the driver's peak memory", "", f"{peaks[-1]:.2f} GB", None, detail)
        yield _comparison(label, bench)
    growth = peaks[1] / peaks[0]
    measure = "The driver's peak memory: ten times the jobs over one"
    yield Row(measure, f"≤ {_MOST_GROWTH}", f"{growth:.2f}", growth <= _MOST_GROWTH)


def cell(bench: Bench) -> Iterator[Row]:
    """The memory of the one task that plans a shop of 1,000,000 jobs, all in one cell."""
    plant, jobs = _plant(bench, "shop", MILLION)
    run(bench.solve(plant))
    label = f"One cell, {jobs:,} jobs"
    solved = apart(_solve, plant, bench.scratch / "out")
    detail = f"{solved.task:.2f} GB, with Python and its libraries; {solved.seconds:.0f} s"
    yield Row(f"{label}: the task's bytes per job", "", f"{solved.task * 1e9 / jobs:,.0f}", None, detail)
    yield _comparison(label, bench)


def _plant(bench: Bench, shape: str, size: int) -> tuple[Path, int]:
    jobs = round(size * bench.scale)
    return apart(plants.write, shape, jobs, bench.scratch / f"{shape}-{jobs}"), jobs


def _solve(plant: Path, out: Path) -> Solved:
    began = time.perf_counter()
    os.environ["PYSPARK_SUBMIT_ARGS"] = MEMORY
    from engine.spark.session import session_for

    try:
        with session_for(MASTER) as session, ThreadPoolExecutor(1) as pool:
            java = session.sparkContext._gateway.proc.pid
            task = 0.0
            solving = pool.submit(engine.solve, plant, spark=session, out=out)
            while wait([solving], timeout=1).not_done:  # Spark ends a Python process that has been idle for a minute.
                workers = (each for each in _descendants(java) if _status(each)["Name"].startswith("python"))
                task = max([task, *map(_peak, workers)])
            solving.result()
            return Solved(time.perf_counter() - began, _peak(os.getpid()), _peak(java), task)
    except Exception as error:  # Java's errors cannot be pickled.
        raise Failed(" ".join(str(error).split())[:300]) from None


def _descendants(process: int) -> Iterator[int]:
    parents = {int(each.name): int(_status(int(each.name)).get("PPid", 0)) for each in Path("/proc").glob("[0-9]*")}
    found = [process]
    for each in found:
        found += [child for child, parent in parents.items() if parent == each]
    yield from found[1:]


def _status(process: int) -> dict[str, str]:
    try:
        lines = Path(f"/proc/{process}/status").read_text().splitlines()
    except OSError:  # It has just ended.
        return {"Name": ""}
    return {name: value.strip() for name, _, value in (line.partition(":") for line in lines)}


def _peak(process: int) -> float:
    return int(_status(process).get("VmHWM", "0").split()[0]) * 1024 / 1e9


def _comparison(label: str, bench: Bench) -> Row:
    unequal = apart(_unequal_rows, bench.db, bench.scratch / "out")
    return Row(f"{label}: rows of the schedule that differ", "0", str(unequal), not unequal)


def _unequal_rows(db: Path, out: Path) -> int:
    with duckdb.connect(db, read_only=True) as con:
        con.execute("set enable_progress_bar = false")
        ours = con.table("schedule")
        theirs = con.read_parquet(str(out / "schedule" / "*.parquet"))
        return len(ours.except_(theirs)) + len(theirs.except_(ours))


if __name__ == "__main__":
    main(__doc__, wide, cell)
