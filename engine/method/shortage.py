"""The parts that have too little time: their new plan, and what is proved of their lateness."""

from functools import partial

import numpy as np

from engine.backends.base import Columns
from engine.kernels.arrays import filled
from engine.method.parts import Parts
from engine.search.algorithm import Aim
from engine.search.bound.lateness import unavoidable_lateness
from engine.search.repair import as_late_as_can_be, lateness_aim, least_late
from engine.shop.model import Shop
from engine.shop.rows import PLACED
from engine.shop.schedule import Schedule

TABLE = "findings"
# A task has one result, so findings travel among the placed jobs, as rows with no job.
_NO_JOB = _NO_ELEMENT = -1
_FOUND = ("resources", "capacity", "for_lead_times", "unavoidable")
_COLUMNS = (*PLACED, *_FOUND)


def repair(parts: Parts, chosen: list[int], when_late: str) -> None:
    """Plans these parts again so that nothing starts too early, and makes the table findings."""
    parts.db.drop(TABLE)
    if chosen:
        parts.apply("planned", chosen, partial(_repaired, when_late), _COLUMNS)
        parts.db.create("parts/findings")
        parts.take_planned()
    else:
        parts.db.register(TABLE, dict.fromkeys(("element_key", "from_at", "to_at", "work", *_FOUND), filled(0)))


def _repaired(when_late: str, shop: Shop, present: Schedule) -> Columns:
    aim = lateness_aim(shop, present, when_late)
    early = least_late(aim, present)
    return with_findings(as_late_as_can_be(shop, early), aim, early)


def with_findings(placed: Columns, aim: Aim, schedule: Schedule) -> Columns:
    """One more row for each overload, and one for the part's unavoidable lateness."""
    rows = []
    if (schedule.finish[aim.shop.dues.job] > aim.shop.dues.at).any():
        found = unavoidable_lateness(aim)
        rows = [{"element_key": _NO_ELEMENT, "for_lead_times": found.for_lead_times, "unavoidable": found.in_all}]
        for each in found.overloads:
            when = {"start_at": each.from_at, "finish_at": each.to_at, "duration": each.work}
            rows.append({"element_key": each.element, "resources": each.resources, "capacity": each.capacity} | when)
    more = {name: np.array([row.get(name, 0) for row in rows], np.int64) for name in _COLUMNS}
    more["job_key"][:] = _NO_JOB
    return {name: np.append(placed.get(name, filled(aim.shop.size)), more[name]) for name in _COLUMNS}
