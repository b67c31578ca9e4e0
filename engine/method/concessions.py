"""Work that is under way is a fact. Where no plan can keep a rule beside it, the rule gives way, with a warning."""

from typing import Any, NamedTuple

import numpy as np

from engine.backends.base import Backend
from engine.base import wording
from engine.base.refusal import BrokenTether, Refusal
from loaders import Notice, Plant
from loaders.base.names import shown
from loaders.base.problems import SHOWN_PER_KIND


class _Frozen(NamedTuple):
    """Frozen jobs sort in the order in which they keep their places."""

    fixed_at: int
    is_reported: bool
    job_key: int
    element_key: int


class Concessions:
    """A continuous element may pause after its running job, and a frozen job may be displaced to a later time.

    A max_lag is stretched to the shortest wait that was found, and dropped if that is not enough. A stay is dropped.
    """

    def __init__(self, db: Backend, plant: Plant) -> None:
        self._db = db
        self._plant = plant
        self.restarted: set[int] = set()  # The keys of such elements.
        self._has_displaced = False
        self._has_broken_limits = False

    def grant(self, refusal: Refusal) -> bool:
        """Gives way to the work under way that has led to the refusal. Returns False if such work is not its cause."""
        now = self._db.clock.now
        if now is None:
            return False
        if refusal.broken:
            return self._break_limits(refusal.broken)
        frozen = self._frozen_jobs()
        if refusal.kind == "stranded" and refusal.element not in self.restarted:
            self.restarted.add(refusal.element)
            return any(job.element_key == refusal.element and job.fixed_at <= now for job in frozen.values())
        involved = sorted(frozen[key] for key in refusal.jobs if key in frozen)
        if refusal.kind == "unreachable" and len(involved) == 1:
            suspects = list(frozen.values())  # The work that holds its predecessor back may be anywhere.
        else:
            suspects = involved if refusal.kind in ("clash", "overdrawn", "unreachable") else []
        if not any(job.is_reported for job in suspects):
            return False
        displaced = refusal.jobs[-1] if refusal.kind == "unreachable" else involved[-1].job_key
        self._db.append("displaced_jobs", "keys/displaced_job", job_key=displaced)
        self._has_displaced = True
        return True

    def warnings(self) -> list[str]:
        """What has given way. It reads the results, and the tables of keys."""
        found: list[str] = []
        for row in self._db.rows("results/restarts", limit=SHOWN_PER_KIND) if self.restarted else ():
            message = (
                f"{shown(row['element_id'])} is continuous, but no plan was found in which its other jobs follow "
                f"{shown(row['job_id'])}, which is under way. It pauses from {wording.moment(row['finish_at'])} to "
                f"{wording.moment(row['start_at'])}."
            )
            found.append(Notice("continuous-pause", message))
        for row in self._db.rows("results/displacements", limit=SHOWN_PER_KIND) if self._has_displaced else ():
            message = (
                f"{shown(row['job_id'])} was to start or go on at {wording.moment(row['fixed_start'])}, but no plan "
                f"was found in which the work under way leaves room for that. It starts at "
                f"{wording.moment(row['start_at'])}. The table displaced_jobs lists every such job."
            )
            found.append(Notice("displaced-jobs", message))
        for row in self._db.rows("results/limits_passed", limit=SHOWN_PER_KIND) if self._has_broken_limits else ():
            found.append(Notice("broken-limits", self._of_broken_limit(row)))
        return found

    def _break_limits(self, broken: list[BrokenTether]) -> bool:
        self._db.register("broken_tethers", dict(zip(BrokenTether._fields, np.array(broken).T, strict=True)))
        self._db.create("keys/broken/broken_limits")
        self._db.drop("broken_tethers")
        self._has_broken_limits = True
        return True

    def _of_broken_limit(self, row: dict[str, Any]) -> str:
        job = shown(row["job_id"])
        later = shown(row["later_job_id"])
        if row["element_id"] is not None:
            return (
                f"{job} is under way and should keep {shown(row['element_id'])} until {later} has finished, but other "
                "work under way leaves no unit for that. The plan does not keep it. Check the reports from the floor."
            )
        wait, max_lag = (wording.span(row[name], self._db.clock.settings) for name in ("wait", "max_lag"))
        return (
            f"{later} starts {wait} after {job}, which is under way or finished, and its max_lag leaves only "
            f"{max_lag}. No plan was found that starts it in time. Check whether the lot can still be used."
        )

    def _frozen_jobs(self) -> dict[int, _Frozen]:
        """In a plant given as orders, only pins and the reports in wip freeze a job."""
        columns = self._db.fetch("keys/frozen_jobs")
        if self._plant.form == "orders":
            columns["is_reported"] = 1 - columns["is_pinned"]
        jobs = map(_Frozen, *(columns[name].tolist() for name in _Frozen._fields))
        return {job.job_key: job for job in jobs}
