"""A solved plan as a graph to walk: a job's links, due dates, neighbours on its unit and open hours.

A chain can have thousands of steps. A query for each would take seconds, and so would the view `reasons`, which works
out every job. So the plan is read once, as integers, and a job is the number of its row.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from functools import cached_property, reduce
from typing import Any, NamedTuple

import duckdb

from engine.answers.explain.hours import Hours, overlap
from engine.answers.explain.lookup import Finder, among_sorted, integers
from engine.answers.explain.process import ProcessRules
from engine.answers.explain.records import AFTER, BEFORE, Element, Job, PinOfJob
from engine.answers.explain.resources import Use, UseOverTime, Uses
from engine.answers.outdated import Outdated
from engine.base import queries
from engine.base.clock import Clock
from engine.base.queries import Value

Sql = Callable[[str], duckdb.DuckDBPyRelation]
_NAMINGS = 20  # After this many queries for a few ids each, the next query reads all the ids.
_LONGEST_NAME = 200  # Only this many characters of an unknown id are compared with the plan's ids.


class SafetyAim(NamedTuple):
    """A due date less its safety time."""

    at: int
    due: int
    product_key: int


class Handover(NamedTuple):
    """A job cannot keep the resource after the time `freed`.

    `taker` is the job that needs the resource next. If `taker` is None, the resource's shift ends.
    """

    resource: Element
    freed: int
    taker: Job | None


class Timetable:
    def __init__(self, sql: Sql, clock: Clock) -> None:
        self._sql = sql
        self.clock = clock
        self._elements = {key: Element(*rest) for key, *rest in self._query("elements").fetchall()}
        self._jobs = integers(self._query("jobs"))
        self._dues = integers(self._query("dues"))
        self._limits = integers(self._query("limits"))
        self._by_key = Finder(self._jobs["job_key"])
        self._by_element = Finder(self._jobs["element_key"])
        self._links: dict[str, dict[str, memoryview]] = {}
        self._queues: dict[tuple[int, int], tuple[list[int], list[int]]] = {}
        self._hours: dict[frozenset[int], Hours] = {}
        self._profiles: dict[int, UseOverTime] = {}
        self._names: dict[int, str] = {}
        self._namings = 0

    def named(self, job_id: str) -> Job | None:
        """Returns the job with this id, or None if the plan has no such job."""
        row = self._by_key.only(self._key(job_id))
        return None if row is None else self._job(row)

    def names(self, keys: Iterable[int]) -> dict[int, str]:
        """Returns the ids of jobs and products by key. The result has the given keys, and may have others too."""
        if missing := {key for key in keys if key not in self._names}:
            self._namings += 1
            listed = ",".join(map(str, missing)) if self._namings <= _NAMINGS else None
            self._names.update(self._query("names", keys=listed).fetchall())
        return self._names

    def first_by_id(self, jobs: list[Job]) -> Job:
        if len(jobs) == 1:
            return jobs[0]
        names = self.names(job.key for job in jobs)
        return min(jobs, key=lambda job: names[job.key])

    def near(self, name: str) -> list[str]:
        """Returns the ids that are most like `name`."""
        return [each for (each,) in self._query("near", wanted=name[:_LONGEST_NAME]).fetchall()]

    def deliveries(self, product_id: str) -> list[tuple[Job, int]]:
        """Returns the jobs that deliver the product, each with its due date."""
        rows = Finder(self._dues["product_key"]).every(self._key(product_id))
        return [(self._keyed(self._dues["job_key"][row]), self._dues["due"][row]) for row in rows]

    def dues(self, job: Job) -> list[tuple[int, int]]:
        """Returns the job's due dates, earliest first, each with the key of its product."""
        rows = among_sorted(self._dues["job_key"], job.key)
        return [(self._dues["due"][row], self._dues["product_key"][row]) for row in rows]

    def aims(self, job: Job) -> list[SafetyAim]:
        """Returns an aim for each due date of the job that has a safety time, the earliest aim first."""
        dues = self._dues
        rows = among_sorted(self._dues["job_key"], job.key)
        aims = [
            SafetyAim(dues["due"][row] - dues["safety_time"][row], dues["due"][row], dues["product_key"][row])
            for row in rows
        ]
        return sorted((aim for aim in aims if aim.at < aim.due), key=lambda aim: aim.at)

    def is_kept(self, job: Job) -> bool:
        """Whether the job is where the plan of `--from` had it."""
        return len(among_sorted(self._kept, job.key)) > 0

    @cached_property
    def _kept(self) -> memoryview:
        try:
            return integers(self._query("kept"))["job_key"]
        except duckdb.CatalogException:  # A plan in memory has the table only if it was made from another.
            return memoryview(b"")

    def late_weight(self, product_id: str, job: Job) -> Decimal | None:
        """Returns the late_weight of the product's delivery by this job, or None if the weight is 1."""
        rows = self._query("weight", product_id=product_id, job_id=self.names([job.key])[job.key]).fetchall()
        return rows[0][0] if rows else None

    def later_choices(self, keys: Collection[int]) -> list[tuple[int, str | None, str, str]]:
        """Returns a row for each element that one of these jobs uses in place of its first choice.

        A row has the job's key, the role, the element, and the first choice. The role is None unless the element is a
        resource.
        """
        has_preferences, _ = self._plans_aims
        if not has_preferences:
            return []
        query = ("store/later_choices", "answers/explain_choices")
        return self._sql(queries.text(query, self.clock, keys=",".join(map(str, keys)))).fetchall()

    def early_with_family(self, keys: Collection[int]) -> list[tuple[int, str]]:
        """Returns the key and the family of each of these jobs that runs early to save a changeover."""
        _, saves_changeovers = self._plans_aims
        return self._query("families", keys=",".join(map(str, keys))).fetchall() if saves_changeovers else []

    def pins(self, keys: Collection[int]) -> list[PinOfJob]:
        """Returns the pins of the jobs with these keys."""
        has_any = keys and self._sql("from pinned_jobs limit 1").fetchall()
        if not has_any:
            return []
        rows = self._query("pins", keys=",".join(map(str, keys))).fetchall()
        return list(map(PinOfJob._make, rows))

    def overtime(self, keys: Collection[int]) -> list[tuple[int, int, int, str]]:
        """Returns a row for each span of overtime that one of these jobs works in.

        A row has the job's key, the start and the end of the overtime, and the elements whose overtime it is.
        """
        has_any = keys and self._sql("from overtime limit 1").fetchall()
        return self._query("overtime", keys=",".join(map(str, keys))).fetchall() if has_any else []

    @cached_property
    def _plans_aims(self) -> tuple[bool, bool]:
        """Two flags: whether the plant has preferences, and whether the plan aims to save changeovers."""
        [(has_preferences, saves_changeovers)] = self._query("aims").fetchall()
        return has_preferences, saves_changeovers

    def product(self, key: int) -> str:
        """Returns the id of the product with this key."""
        return self.names([key])[key]

    def successors(self, job: Job) -> list[tuple[Job, int]]:
        """Returns the job's successors, each with the lag of its link."""
        return self._linked(job, "from")

    def predecessors(self, job: Job) -> list[tuple[Job, int]]:
        """Returns the job's predecessors, each with the lag of its link."""
        return self._linked(job, "to")

    def overlaps(self, earlier: Job, later: Job) -> bool:
        """Whether the lot moves from the job `earlier` to the job `later` in transfer batches."""
        links = self._links_by("from")
        rows = among_sorted(links["near_key"], earlier.key)
        return any(links["is_overlap"][row] and links["far_key"][row] == later.key for row in rows)

    def is_frozen(self, job: Job) -> bool:
        return any(self._limits["is_frozen"][row] for row in among_sorted(self._limits["job_key"], job.key))

    def release(self, job: Job) -> int | None:
        return next((self._limits["not_before"][row] for row in among_sorted(self._limits["job_key"], job.key)), None)

    def about_materials(self, query: str, job: Job) -> tuple[Any, ...] | None:
        """Returns the first row of the query sql/answers/explain_QUERY.sql for this job.

        Returns None if the query has no row, or if the plant is not given as orders.
        """
        if not self._sql("from orders limit 1").fetchall():
            return None
        return next(iter(self._query(query, job_id=self.names([job.key])[job.key]).fetchall()), None)

    def about_order(self, query: str, name: str) -> list[tuple[Any, ...]]:
        """Returns the rows of a query on the order or job `name`, or no rows if the plant is not given as orders."""
        return self._query(query, name=name).fetchall() if self._sql("from orders limit 1").fetchall() else []

    @cached_property
    def process(self) -> ProcessRules:
        return ProcessRules(lambda query: self._query(query).fetchall())

    def tethered_to(self, job: Job, *, is_later: bool) -> list[tuple[Job, int]]:
        """Returns the jobs that a max_lag ties to this job, each with that max_lag.

        With `is_later`, these are the jobs that must follow this job. Otherwise they are the jobs that it must follow.
        """
        tethers = self.process.tethers.get(job.key, ())
        others = ((each.later_key if is_later else each.earlier_key, each.max_lag) for each in tethers)
        return [(self._keyed(key), max_lag) for key, max_lag in others if key != job.key]

    def closures(self, element_id: str) -> list[tuple[int, int | None]]:
        """Returns the start and the end of each closure of the element. An end of None is the end of that day."""
        return self._query("closures", element_id=element_id).fetchall()

    def ahead(self, job: Job, since: int) -> list[Job]:
        """Returns the jobs that hold this job's unit between `since` and this job's own turn, the last first."""
        found = []
        other = self.neighbour(job, BEFORE)
        while other and other.finish > since:
            found.append(other)
            other = self.neighbour(other, BEFORE)
        return found

    def neighbour(self, job: Job, side: int, *, same_element: bool = False) -> Job | None:
        """Returns the job next to this job on its unit of the equipment, or None. `side` is BEFORE or AFTER.

        If the neighbour is a load of several jobs, the job with the first id is returned. With `same_element`, the jobs
        of the equipment's other elements are passed over.
        """
        if not job.run:
            return None
        starts, rows = self._queue(job)
        place = bisect_right(starts, job.start) if side == AFTER else bisect_left(starts, job.start) - 1
        while 0 <= place < len(rows):
            other = self._job(rows[place])
            if not same_element or other.element == job.element:
                return self.first_by_id(self.load(other))
            place += side
        return None

    def load(self, job: Job) -> list[Job]:
        """Returns the jobs in the same oven load as this job, including the job itself."""
        if not job.load:
            return [job]
        starts, rows = self._queue(job)
        return [self._job(row) for row in rows[bisect_left(starts, job.start) : bisect_right(starts, job.start)]]

    def uses(self, job: Job) -> list[Use]:
        """Returns the resources that the job holds beside its own element."""
        return self._uses.of(job.key) if self._uses else []

    def handover(self, job: Job) -> Handover | None:
        """Returns the resource that the job cannot keep any longer, or None if there is no such resource."""
        if self._uses is None:
            return None
        rows = self._handovers
        for row in among_sorted(rows["job_key"], job.key):
            taker_key = rows["taker_key"][row]
            taker = self._keyed(taker_key) if taker_key >= 0 else None
            return Handover(self._elements[rows["element_key"][row]], rows["freed_at"][row], taker)
        return None

    def awaited(self, job: Job) -> list[tuple[Job, Use]]:
        """Returns the jobs that this job had to wait for because they held too many units, each with its use.

        Such a job held one of this job's resources, or held this job's own element as a resource.
        """
        if self._uses is None:
            return []
        own = [Use.of_own_unit(job)] if job.run else []
        found = [each for use in self.uses(job) + own for each in self._profile(use.resource).awaited_by(use)]
        holders = [(self._keyed(use.freed_by), use) for use in found]
        return [(other, use) for other, use in holders if not job.shares_unit(other)]

    def _profile(self, resource: Element) -> UseOverTime:
        """Returns the use of the resource's equipment over time. It is empty if no job holds it as a resource."""
        assert self._uses
        equipment = resource.equipment
        if equipment not in self._profiles:
            if uses := self._uses.on(self._element_keys(equipment)):
                entries = {(job.unit, job.start): job for job in map(self._job, self._rows_on(equipment))}
                uses += map(Use.of_own_unit, entries.values())
            self._profiles[equipment] = UseOverTime(uses)
        return self._profiles[equipment]

    @cached_property
    def _uses(self) -> Uses | None:
        has_resources = self._sql("from job_resources limit 1").fetchall()
        return Uses(integers(self._query("holds")), self._elements) if has_resources else None

    @cached_property
    def _handovers(self) -> dict[str, memoryview]:
        return integers(self._sql(queries.text(("views/reasons/handovers", "answers/explain_handovers"), self.clock)))

    def working(self, job: Job, since: int, until: int) -> int:
        """Returns how long the job's element is open between the two times.

        Up to the job's finish, a time counts only if the resources that the job holds are open too.
        """
        if since == until or job.start == job.finish:  # A job of no duration ignores closed time.
            return until - since
        uses = [use._replace(finish=min(use.finish, job.finish)) for use in self.uses(job)]
        total = 0
        for end in sorted({min(max(use.finish, since), until) for use in uses} | {until}):
            hours = self._hours_of(job, [use for use in uses if use.finish >= end])
            total += hours.worked(end) - hours.worked(since) if hours else end - since
            since = end
        return total

    def after(self, job: Job, since: int, work: int) -> int:
        """Returns when the job would have had `work` ticks of open time, counted from `since`.

        A time counts if the job's element is open, and so are the resources that the job holds throughout.
        """
        uses = [use for use in self.uses(job) if not use.for_setup]
        hours = self._hours_of(job, uses) if work and job.start < job.finish else None
        if hours and not job.element.can_pause and work == job.finish - job.start:
            since = hours.unbroken(since, work)
        return hours.reaching(hours.worked(since) + work) if hours else since + work

    def _hours_of(self, job: Job, uses: list[Use]) -> Hours | None:
        """Returns the hours in which the job's element and these resources are all open. None means always."""
        elements = (job.element, *(use.resource for use in uses))
        keys = frozenset(each.hours_key for each in elements if each.hours_key is not None)
        names = [each.name for each in elements]
        keys |= {each.hours_key for each in self.process.crew_sizes.get(job.key, ()) if each.element_id in names}
        if keys and keys not in self._hours:
            open_spans = (self._query("hours", hours_key=key).fetchall() for key in keys)
            self._hours[keys] = Hours(reduce(overlap, open_spans))
        return self._hours.get(keys)

    def _queue(self, job: Job) -> tuple[list[int], list[int]]:
        """Returns two lists for the jobs on this job's unit, in order of time: their starts, and their rows."""
        equipment = job.element.equipment
        starts = self._jobs["start_at"]
        if (equipment, job.unit) not in self._queues:
            units = self._jobs["unit"]
            by_unit = dict[int, list[int]]()
            for row in self._rows_on(equipment):
                by_unit.setdefault(units[row], []).append(row)
            for unit, rows in by_unit.items():
                rows.sort(key=starts.__getitem__)
                self._queues[equipment, unit] = [starts[row] for row in rows], rows
        return self._queues[equipment, job.unit]

    def _rows_on(self, equipment: int) -> list[int]:
        """Returns the rows of the jobs that take a unit of this equipment."""
        runs = self._jobs["run"]
        return [row for key in self._element_keys(equipment) for row in self._by_element.every(key) if runs[row]]

    def _element_keys(self, equipment: int) -> list[int]:
        return [key for key, each in self._elements.items() if each.equipment == equipment]

    def _linked(self, job: Job, near: str) -> list[tuple[Job, int]]:
        """Returns the jobs at the far end of the job's links, each with its lag.

        `near` is the job's own end of the links: "from" or "to". A repeated link counts once, with its largest lag.
        """
        links = self._links_by(near)
        rows = among_sorted(links["near_key"], job.key)
        with_lags = sorted((self._keyed(links["far_key"][row]), links["lag"][row]) for row in rows)
        largest_lags = dict(with_lags)  # Of the pairs for one job, the last one stays.
        return list(largest_lags.items())

    def _links_by(self, near: str) -> dict[str, memoryview]:
        if near not in self._links:
            self._links[near] = integers(self._query("links", near=near))
        return self._links[near]

    def _keyed(self, key: int) -> Job:
        """Returns the job with this key. Raises Outdated if the schedule has no such job."""
        row = self._by_key.only(key)
        if row is None:
            raise Outdated
        return self._job(row)

    def _job(self, row: int) -> Job:
        key, element, *rest = [column[row] for column in self._jobs.values()]
        if element not in self._elements:
            raise Outdated
        return Job(row, key, self._elements[element], *rest)

    def _key(self, name: str) -> int:
        [(key,)] = self._query("key", wanted=name).fetchall()
        return key

    def _query(self, name: str, /, **values: Value) -> duckdb.DuckDBPyRelation:
        return self._sql(queries.text(f"answers/explain_{name}", self.clock, **values))
