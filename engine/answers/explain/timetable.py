"""A solved plan as a graph to walk: a job's links, due dates, neighbours on its unit and open hours.

A chain can have thousands of steps. A query for each would take seconds, and so would the view `reasons`, which works
out every job. So the plan is read once, as integers, and a job is the number of its row.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import duckdb
import numpy as np

from engine import queries
from engine.clock import Clock
from engine.queries import Value

Sql = Callable[[str], duckdb.DuckDBPyRelation]


class Element(NamedTuple):
    name: str
    equipment: int
    hours_key: int | None
    min_idle: int
    keeps_runs: bool  # It may not pause at will.


class Job(NamedTuple):
    row: int
    key: int
    element: Element
    unit: int
    run: int  # 0 if it takes no capacity
    held: int  # The start of its changeover, or else its own.
    start: int
    finish: int
    due: int

    def shares_run(self, other: "Job | None") -> bool:
        return other is not None and self.run > 0 and (other.element, other.run) == (self.element, self.run)


class _Index:
    """Finds the rows that hold a key. Sorting keys with the row in their low bits is far quicker than argsort."""

    def __init__(self, keys: Any) -> None:
        self._keys = keys
        self._mask = (1 << len(keys).bit_length()) - 1
        self._packed = keys | np.uint64(self._mask)
        self._packed -= np.arange(len(keys), dtype=np.uint64)
        self._packed.sort()

    def __getitem__(self, key: int) -> list[int]:
        top = key | self._mask
        first, end = self._packed.searchsorted(np.array([top - self._mask, top], np.uint64), "right").tolist()
        rows = [top - each for each in self._packed[first:end].tolist()]
        return [row for row in reversed(rows) if self._keys.item(row) == key]


class Timetable:
    def __init__(self, sql: Sql, clock: Clock) -> None:
        self._sql, self.clock = sql, clock
        self._elements = {key: Element(*rest) for key, *rest in self._query("elements").fetchall()}
        self._jobs, self._links, self._dues, self._limits = (
            self._query(name).fetchnumpy() for name in ("jobs", "links", "dues", "limits")
        )
        self._by_key, self._by_from = _Index(self._jobs["job_key"]), _Index(self._links["from_key"])
        self._by_due, self._by_limit = _Index(self._dues["job_key"]), _Index(self._limits["job_key"])
        self._queues: dict[tuple[int, int], tuple[list[int], list[int]]] = {}
        self._hours: dict[int, tuple[list[int], list[int], list[int]]] = {}

    def named(self, job_id: str) -> Job | None:
        [(key,)] = self._sql(f"select hash({queries.literal(job_id)})").fetchall()
        return next(map(self._job, self._by_key[key]), None)

    def names(self, jobs: Iterable[Job]) -> dict[int, str]:
        """Ids by key."""
        keys = ",".join(str(job.key) for job in jobs)
        return dict(self._query("names", keys=keys).fetchall()) if keys else {}

    def near(self, name: str) -> list[str]:
        return [each for (each,) in self._query("near", wanted=name[:200]).fetchall()]

    def deliveries(self, product_id: str) -> list[tuple[Job, int]]:
        """A product's jobs, each with its due date."""
        rows = np.flatnonzero(self._dues["product_id"] == product_id).tolist()
        return [pair for row in rows for pair in self._paired(self._dues["job_key"], self._dues["due"], row)]

    def dues(self, job: Job) -> list[tuple[int, str]]:
        """A job's due dates, earliest first, each with its product."""
        return sorted((self._dues["due"].item(row), self._dues["product_id"][row]) for row in self._by_due[job.key])

    def successors(self, job: Job) -> list[tuple[Job, int]]:
        """Each with its lag."""
        return self._linked(self._by_from[job.key], "to_key")

    def predecessors(self, job: Job) -> list[tuple[Job, int]]:
        return self._linked(self._by_to[job.key], "from_key")

    def is_frozen(self, job: Job) -> bool:
        return any(self._limits["is_frozen"][row] for row in self._by_limit[job.key])

    def release(self, job: Job) -> int | None:
        return next((self._limits["not_before"].item(row) for row in self._by_limit[job.key]), None)

    def neighbour(self, job: Job, side: int, *, same_element: bool = False) -> Job | None:
        """The job before (-1) or after (1) this one on its unit of the equipment."""
        if not job.run:
            return None
        starts, rows = self._queue(job)
        place = bisect_right(starts, job.start) - 1 + side
        while 0 <= place < len(rows):
            other = self._job(rows[place])
            if not same_element or other.element == job.element:
                return other
            place += side
        return None

    def working(self, job: Job, since: int, until: int) -> int:
        """How long the job's element is open between two times. A job of no duration ignores closed time."""
        key = job.element.hours_key
        if key is None or job.start == job.finish or since == until:
            return until - since
        if key not in self._hours:
            spans = self._query("hours", hours_key=key).fetchall()
            lengths = [closes - opens for opens, closes in spans]
            self._hours[key] = [opens for opens, _ in spans], lengths, list(accumulate(lengths, initial=0))
        opens, lengths, before = self._hours[key]

        def worked(moment: int) -> int:
            span = bisect_right(opens, moment) - 1
            return before[span] + min(moment - opens[span], lengths[span]) if span >= 0 else 0

        return worked(until) - worked(since)

    @cached_property
    def _by_to(self) -> _Index:
        return _Index(self._links["to_key"])

    def _queue(self, job: Job) -> tuple[list[int], list[int]]:
        """The starts and rows of the jobs on a unit, in order."""
        place = (job.element.equipment, job.unit)
        if place not in self._queues:
            keys = [key for key, each in self._elements.items() if each.equipment == job.element.equipment]
            rows = np.concatenate([np.flatnonzero(self._jobs["element_key"] == np.uint64(key)) for key in keys])
            rows = rows[self._jobs["run"][rows] > 0]
            rows = rows[np.lexsort((self._jobs["start_at"][rows], self._jobs["unit"][rows]))]
            units, firsts = np.unique(self._jobs["unit"][rows], return_index=True)
            for unit, part in zip(units.tolist(), np.split(rows, firsts[1:]), strict=True):
                self._queues[job.element.equipment, unit] = self._jobs["start_at"][part].tolist(), part.tolist()
        return self._queues[place]

    def _linked(self, rows: list[int], end: str) -> list[tuple[Job, int]]:
        """A repeated link counts once, with its largest lag."""
        pairs = [pair for row in rows for pair in self._paired(self._links[end], self._links["lag"], row)]
        return list(dict(sorted(pairs)).items())

    def _paired(self, keys: Any, values: Any, row: int) -> list[tuple[Job, int]]:
        return [(self._job(found), values.item(row)) for found in self._by_key[keys.item(row)]]

    def _job(self, row: int) -> Job:
        key, element, *rest = [column.item(row) for column in self._jobs.values()]
        return Job(row, key, self._elements[element], *rest)

    def _query(self, name: str, /, **values: Value) -> duckdb.DuckDBPyRelation:
        return self._sql(queries.text(f"answers/explain_{name}", self.clock, **values))
