"""Work that is under way is a fact. Where no plan can keep a rule beside it, the rule gives way, with a warning."""

from typing import NamedTuple

from engine.backends.base import Backend
from engine.base import wording
from engine.base.refusal import Refusal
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
    """A continuous element may pause after its running job, and a frozen job may be displaced to a later time."""

    def __init__(self, db: Backend, plant: Plant) -> None:
        self._db = db
        self._plant = plant
        self.restarted: set[int] = set()  # The keys of such elements.
        self._has_displaced = False

    def grant(self, refusal: Refusal) -> bool:
        """Gives way to the work under way that has led to the refusal. Returns False if such work is not its cause."""
        now = self._db.clock.now
        if now is None:
            return False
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
        return found

    def _frozen_jobs(self) -> dict[int, _Frozen]:
        """In a plant given as orders, only pins and the reports in wip freeze a job."""
        columns = self._db.fetch("keys/frozen_jobs")
        if self._plant.form == "orders":
            columns["is_reported"] = 1 - columns["is_pinned"]
        jobs = map(_Frozen, *(columns[name].tolist() for name in _Frozen._fields))
        return {job.job_key: job for job in jobs}
