"""The backward pass in plain Python, with dicts and heapq: `python -m benchmarks.baseline PLANT PLAN.parquet`.

It plans numeric Parquet plants of machines, continuous and unlimited elements, in whole numbers and with no lags.
It neither validates its input nor checks its plan.
"""

import argparse
import gc
from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from math import inf
from pathlib import Path
from typing import Any

import pyarrow
from pyarrow import parquet

Job = tuple[float, int, str]  # Due date, minus the duration, and id: these sort into EDD order.


def plan(folder: Path) -> dict[str, list[Any]]:
    """The columns job_id, start_at and finish_at."""
    kind = dict(_rows(folder, "elements", "element_id", "kind"))
    duration: dict[str, int] = {}
    node: dict[str, Any] = {}  # What is placed in one step: a shared element, or a free job as a tuple of its id.
    members = defaultdict(list)
    for job, element, length in _rows(folder, "jobs", "job_id", "element_id", "duration"):
        duration[job] = length
        node[job] = key = element if length and kind[element] != "unlimited" else (job,)
        members[key].append(job)
    before = defaultdict(list)
    waiting = dict.fromkeys(members, 0)
    for earlier, later in _rows(folder, "network", "from_job", "to_job"):
        before[later].append(earlier)
        waiting[node[earlier]] += 1
    due = dict.fromkeys(duration, inf)
    for job, moment in _rows(folder, "products", "job_id", "due"):
        due[job] = min(due[job], moment)

    ids = []
    starts = []
    finishes = []
    ready = [key for key, links in waiting.items() if not links]
    while ready:
        key = ready.pop()
        jobs = sorted([(due[job], -duration[job], job) for job in members[key]])
        for run in [jobs] if kind.get(key) == "continuous" else _runs(jobs):
            clock = _latest_start(run)
            for job in _reordered(run, clock):
                for earlier in before.get(job, ()):
                    if clock < due[earlier]:
                        due[earlier] = clock
                    upstream = node[earlier]
                    waiting[upstream] -= 1
                    if not waiting[upstream]:
                        ready.append(upstream)
                ids.append(job)
                starts.append(clock)
                clock += duration[job]
                finishes.append(clock)
    if len(ids) < len(duration):
        raise ValueError("The baseline cannot plan loops between elements.")
    return {"job_id": ids, "start_at": starts, "finish_at": finishes}


def _rows(folder: Path, table: str, *columns: str) -> Iterator[tuple[Any, ...]]:
    data = parquet.ParquetFile(folder / f"{table}.parquet").read(columns)
    return zip(*(data[column].to_pylist() for column in columns), strict=True)


def _runs(jobs: list[Job]) -> Iterator[list[Job]]:
    """A machine's runs, from the last to the first."""
    end = len(jobs)
    start = jobs[-1][0]
    for position in range(end - 1, -1, -1):
        due, minus_duration, _ = jobs[position]
        if due < start:
            yield jobs[position + 1 : end]
            end = position + 1
            start = due
        start += minus_duration
    yield jobs[:end]


def _latest_start(run: list[Job]) -> float:
    start = inf
    work = 0
    for due, minus_duration, _ in run:
        work -= minus_duration
        if due - work < start:
            start = due - work
    return start


def _reordered(run: list[Job], clock: float) -> list[str]:
    """Once a job's due date has passed, it and everything before it leave the heap for good."""
    heap: list[tuple[int, int]] = []
    order = []
    placed = [False] * len(run)
    passed = 0
    for position, (_, minus_duration, _) in enumerate(run):
        clock -= minus_duration
        while run[passed][0] < clock:
            while not placed[passed]:
                first = heappop(heap)[1]
                placed[first] = True
                order.append(run[first][2])
            passed += 1
        heappush(heap, (minus_duration, position))
    return order + [run[position][2] for _, position in sorted(heap)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plant", type=Path)
    parser.add_argument("plan", type=Path)
    args = parser.parse_args()
    gc.disable()  # Nothing here is garbage, and the collector would walk millions of lists again and again.
    parquet.write_table(pyarrow.table(plan(args.plant)), args.plan)


if __name__ == "__main__":
    main()
