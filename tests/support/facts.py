"""What a plant's rows mean, with the defaults filled in and times on its `Clock`."""

from decimal import Decimal
from itertools import product
from math import ceil
from typing import NamedTuple

import networkx

from tests.support.clock import Clock

FOREVER = Decimal("Infinity")
_DAY = 86_400
_KINDS = {None: "machine", "1": "unlimited", "2": "continuous", "3": "continuous", "4": "unlimited"}


class Element(NamedTuple):
    kind: str
    min_idle: Decimal
    equipment: tuple
    units: int
    batch_capacity: Decimal | None
    can_pause: bool
    efficiency: Decimal


class Demand(NamedTuple):
    element_id: str
    units: int
    during: str
    role: str  # Empty for none.

    @classmethod
    def of(cls, row):
        return cls(row["element_id"], row["units"] or 1, row["during"] or "all", row["role"] or "")


class Job(NamedTuple):
    element_id: str
    durations: dict  # Working time by element, for each that it may use.
    setup_times: dict  # The first part of each.
    release: Decimal | None
    fixed_start: Decimal | None
    family: str | None
    size: Decimal
    demands: list

    @property
    def frozen(self):
        return self.fixed_start is not None

    def crews(self):
        """Each way to choose among its demands: all that have no role, and one of each role."""
        roles = sorted({each.role for each in self.demands} - {""})
        choices = [[each] for each in dict.fromkeys(self.demands) if not each.role]
        return product(*choices, *([each for each in self.demands if each.role == role] for role in roles))


class Link(NamedTuple):
    earlier: str
    later: str
    lag: Decimal
    share: Decimal
    max_lag: Decimal | None

    def batches(self):
        """For each transfer batch, the share of its run that each job has left when it finishes or begins it."""
        count = ceil(1 / self.share - Decimal("1e-9"))
        return [(1 - min(1, k * self.share), 1 - (k - 1) * self.share) for k in range(1, count + 1)]


class Facts:
    def __init__(self, plant):
        self.plant = plant
        self.clock = clock = Clock(plant)
        self.elements = {row["element_id"]: self._element(row) for row in plant.elements}
        self.jobs = {row["job_id"]: self._job(row) for row in plant.jobs}
        self.links = [self._link(row) for row in plant.network]
        self.stays = {}  # By job and element: the later jobs until whose finish the job holds the element.
        for row in (row for row in plant.job_resources if row["until_job"] not in (None, row["job_id"])):
            self.stays.setdefault((row["job_id"], row["element_id"]), []).append(row["until_job"])
        self.dues = [(row["job_id"], clock.moment(row["due"])) for row in plant.products]
        self.launches = self.jobs.keys() - {link.later for link in self.links}
        self._setups = {(row["element_id"], row["from_family"], row["to_family"]): row for row in plant.setups}

    def _link(self, row):
        max_lag = None if row["max_lag"] is None else self.clock.span(row["max_lag"])
        share = _number(row["transfer_share"], 1)
        return Link(row["from_job"], row["to_job"], self.clock.span(row["lag"]), share, max_lag)

    def covered(self, job_id, element_id):
        """The jobs on the way from a job to the end of its stay in this element."""
        if (job_id, element_id) not in self.stays:
            return set()
        graph = networkx.DiGraph(link[:2] for link in self.links)
        ends = self.stays[job_id, element_id]
        return networkx.descendants(graph, job_id) & set(ends).union(*(networkx.ancestors(graph, end) for end in ends))

    def is_unbroken_by_max_lag(self, slot):
        """Whether the job has a max_lag, is in no run with a min_idle, and fits a span of an ordinary week."""
        has_max_lag = any(link.max_lag is not None and slot.job_id in link[:2] for link in self.links)
        if not has_max_lag or self.elements[slot.element_id].min_idle:
            return False
        job, clock = self.jobs[slot.job_id], self.clock
        work, setup = job.durations[slot.element_id], job.setup_times[slot.element_id]
        if not clock.dated:
            return True
        weeks_on = self.dues[0][1] + 60 * _DAY, self.dues[0][1] + 75 * _DAY
        starts = [each for hours in (slot.run_hours, slot.setup_hours) for each, _ in clock.open(hours, *weeks_on)]
        return any(
            clock.working(slot.run_hours, start, start + work) == work
            and clock.working(slot.setup_hours, start, start + setup) == setup
            for start in starts
        )

    def _element(self, row):
        kind = _KINDS.get(row["kind"], row["kind"])
        never = kind == "continuous" and row["min_idle"] is None
        return Element(
            kind=kind,
            min_idle=FOREVER if never else self.clock.span(row["min_idle"]),
            equipment=("equipment", row["equipment_id"]) if row["equipment_id"] else ("element", row["element_id"]),
            units=row["units"] or 1,
            batch_capacity=_number(row["batch_capacity"], None),
            can_pause=row["can_pause"] not in (False, "no"),
            efficiency=_number(row["efficiency"], 1),
        )

    def _job(self, row):
        span, moment = self.clock.span, self.clock.moment
        others = [each for each in self.plant.alternatives if each["job_id"] == row["job_id"]]
        own_elements = [each["element_id"] for each in (row, *others)]
        size, durations, setup_times = _number(row["size"], 1), {}, {}
        for each in [row, *others] if row["fixed_start"] is None else [row]:
            name, duration = each["element_id"], _number(each["duration"], 0)
            rules = self.elements[name]
            if duration and size > (rules.batch_capacity or FOREVER):
                continue
            setup = min(duration, _number(each["setup_time"], _number(row["setup_time"], 0)))
            setup_times[name] = span(setup)
            slowed = span(setup) + span((duration - setup) / rules.efficiency)
            durations[name] = span(duration) if rules.efficiency == 1 else slowed
        return Job(
            element_id=row["element_id"],
            durations=durations,
            setup_times=setup_times,
            release=moment(row["release"]),
            fixed_start=moment(row["fixed_start"]),
            family=row["family"],
            size=size,
            demands=[
                Demand.of(each)
                for each in self.plant.job_resources
                if each["job_id"] == row["job_id"] and each["element_id"] not in own_elements
            ],
        )

    def is_free(self, job_id, element_id):
        return self.elements[element_id].kind == "unlimited" or not self.jobs[job_id].durations[element_id]

    def is_loaded(self, job_id, element_id):
        return bool(self.elements[element_id].batch_capacity and self.jobs[job_id].durations[element_id])

    def run_time(self, job_id, element_id):
        return self.jobs[job_id].durations[element_id] - self.jobs[job_id].setup_times[element_id]

    def overlaps(self, link, earlier_element, later_element):
        """Whether the link is more than finish to start, with its jobs on these elements."""
        ends = ((link.earlier, earlier_element), (link.later, later_element))
        return link.share < 1 and all(self.run_time(*end) and not self.is_loaded(*end) for end in ends)

    def is_fixed(self, job_id):
        """Whether it is frozen, or pinned to its start."""
        is_pinned = any(pin["job_id"] == job_id and pin["start_at"] is not None for pin in self.clock.plant.pins)
        return self.jobs[job_id].frozen or is_pinned

    def is_under_way(self, job_id):
        job, now = self.jobs[job_id], self.clock.now
        return job.frozen and now is not None and job.fixed_start <= now

    def changeover(self, element_id, earlier, later):
        """With no earlier job, from what the machine ran last."""
        if earlier is None and self.is_under_way(later):
            return 0
        family = self._last_family(element_id) if earlier is None else self.jobs[earlier].family
        row = self._setups.get((element_id, family, self.jobs[later].family))
        return self.clock.span(row and row["duration"])

    def _last_family(self, element_id):
        given = {row["element_id"]: row["last_family"] for row in self.plant.elements if row["last_family"]}
        equipment = self.elements[element_id].equipment
        of_equipment = (family for name, family in given.items() if self.elements[name].equipment == equipment)
        return given.get(element_id) or min(of_equipment, default=None)

    def due(self, job_id, starts):
        """The least of a job's own due dates and of its successors' starts less the lags."""
        own = [due for each, due in self.dues if each == job_id]
        return min(own + [starts[link.later] - link.lag for link in self.links if link.earlier == job_id])


def _number(value, default):
    if value is None:
        return default if default is None else Decimal(default)
    return Decimal(value[:-1]) / 100 if str(value).endswith("%") else Decimal(str(value))
