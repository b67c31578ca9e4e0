"""What a plant's rows mean, with the defaults filled in and times on its `Clock`."""

from decimal import Decimal
from typing import NamedTuple

from tests.support.clock import Clock

FOREVER = Decimal("Infinity")
_KINDS = {None: "machine", "1": "unlimited", "2": "continuous", "3": "continuous", "4": "unlimited"}


class Element(NamedTuple):
    kind: str
    min_idle: Decimal
    equipment: tuple
    units: int


class Job(NamedTuple):
    element_id: str
    durations: dict  # By element, for each that it may use.
    release: Decimal | None
    fixed_start: Decimal | None
    family: str | None

    @property
    def frozen(self):
        return self.fixed_start is not None


class Facts:
    def __init__(self, plant):
        self.plant = plant
        self.clock = clock = Clock(plant)
        self.elements = {row["element_id"]: self._element(row) for row in plant.elements}
        self.jobs = {row["job_id"]: self._job(row) for row in plant.jobs}
        self.links = [(row["from_job"], row["to_job"], clock.span(row["lag"])) for row in plant.network]
        self.dues = [(row["job_id"], clock.moment(row["due"])) for row in plant.products]
        self.launches = self.jobs.keys() - {later for _, later, _ in self.links}
        self._setups = {(row["element_id"], row["from_family"], row["to_family"]): row for row in plant.setups}

    def _element(self, row):
        kind = _KINDS.get(row["kind"], row["kind"])
        never = kind == "continuous" and row["min_idle"] is None
        equipment = ("equipment", row["equipment_id"]) if row["equipment_id"] else ("element", row["element_id"])
        return Element(kind, FOREVER if never else self.clock.span(row["min_idle"]), equipment, row["units"] or 1)

    def _job(self, row):
        others = [each for each in self.plant.alternatives if each["job_id"] == row["job_id"]]
        choices = [row, *others] if row["fixed_start"] is None else [row]
        durations = {each["element_id"]: self.clock.span(each["duration"]) for each in choices}
        release, fixed_start = self.clock.moment(row["release"]), self.clock.moment(row["fixed_start"])
        return Job(row["element_id"], durations, release, fixed_start, row["family"])

    def is_free(self, job_id, element_id):
        return self.elements[element_id].kind == "unlimited" or not self.jobs[job_id].durations[element_id]

    def changeover(self, element_id, earlier, later):
        row = self._setups.get((element_id, self.jobs[earlier].family, self.jobs[later].family))
        return self.clock.span(row and row["duration"])

    def due(self, job_id, starts):
        """The least of a job's own due dates and of its successors' starts less the lags."""
        own = [due for each, due in self.dues if each == job_id]
        return min(own + [starts[later] - lag for earlier, later, lag in self.links if earlier == job_id])
