"""Plans a part again if its backward plan cannot stand, for lack of time or because a previous plan is to be kept."""

from dataclasses import dataclass

import numpy as np

from engine.backends.base import Columns
from engine.kernels.arrays import filled
from engine.method.parts import Parts
from engine.search.bound.lateness import unavoidable_lateness
from engine.search.repair import as_late_as_can_be, lateness_aim, least_late
from engine.search.replan.policy import Policy
from engine.search.replan.steady import replan
from engine.shop.model import Shop
from engine.shop.reading import Part
from engine.shop.rows import PLACED
from engine.shop.schedule import Schedule

TABLE = "findings"
# A task has only one result. So the findings are added to the rows of the placed jobs, as rows with no job.
_NO_JOB = -1
_NO_ELEMENT = -1
_FOUND = ("resources", "capacity", "for_lead_times", "unavoidable", "fresh_gain")
_COLUMNS = (*PLACED, *_FOUND)


def plan_again(parts: Parts, troubled: list[int], changed: list[int], policy: Policy) -> None:
    """Plans the given parts again, updates the table placed, and makes the table findings.

    In a `troubled` part, the backward plan starts a job too early. In a `changed` part, a job is not where the previous
    plan had it.
    """
    parts.db.drop(TABLE)
    if troubled or changed:
        parts.apply("planned", [*troubled, *changed], _Replanning(policy, frozenset(troubled)).rows, _COLUMNS)
        parts.db.create("parts/findings")
        parts.take_planned()
    else:
        parts.db.register(TABLE, dict.fromkeys(("element_key", "from_at", "to_at", "work", *_FOUND), filled(0)))


@dataclass(frozen=True)
class _Replanning:
    policy: Policy
    troubled: frozenset[int]

    def rows(self, part: Part) -> Columns | None:
        """Returns the part's new rows of `placed` with its findings, or None if the part keeps its present plan."""
        shop = part.shop
        when_late = self.policy.when_late
        is_troubled = part.key in self.troubled
        steady = part.previous and replan(part, self.policy, is_troubled=is_troubled)
        if steady and not is_troubled and _is_same(steady.schedule, part.present):
            return None  # The rows of the backward pass are kept, as they have the figures of the paper's theorems.
        if steady:
            placed = steady.placed
            schedule = steady.schedule
            aim = None
        elif is_troubled:
            aim = lateness_aim(shop, part.present, when_late)
            schedule = least_late(aim, part.present)
            placed = as_late_as_can_be(shop, schedule)
        else:
            return None
        if self.policy.is_trial or not shop.lateness(schedule):
            return _with_findings(placed, [])
        fresh_gain = _gain_of(shop, steady.fresh(), schedule) if steady else 0
        found = unavoidable_lateness(aim or lateness_aim(shop, part.present, when_late))
        whole = {"for_lead_times": found.for_lead_times, "unavoidable": found.in_all, "fresh_gain": fresh_gain}
        overloads = [
            {"element_key": each.element, "start_at": each.from_at, "finish_at": each.to_at, "duration": each.work}
            | {"resources": each.resources, "capacity": each.capacity}
            for each in found.overloads
        ]
        return _with_findings(placed, [whole | {"element_key": _NO_ELEMENT}, *overloads])


def _is_same(schedule: Schedule, other: Schedule) -> bool:
    return all(np.array_equal(mine, theirs) for mine, theirs in zip(schedule, other, strict=True))


def _gain_of(shop: Shop, fresh: Schedule, schedule: Schedule) -> int:
    """Returns how much less lateness `fresh` has than `schedule`.

    If `fresh` has more weighted lateness, it is no gain, and the result is at most 0.
    """
    dues = shop.dues.of_customers()
    saved = np.maximum(schedule.finish[dues.job], dues.at) - np.maximum(fresh.finish[dues.job], dues.at)
    gain = shop.lateness(schedule) - shop.lateness(fresh)
    weighted_saving = saved @ dues.weight.astype(float)
    return gain if weighted_saving >= 0 else min(gain, 0)


def _with_findings(placed: Columns, findings: list[dict[str, int]]) -> Columns:
    """Returns the placed rows, followed by a row for each finding. A column that a row does not have gets 0."""
    more = {name: np.array([row.get(name, 0) for row in findings], np.int64) for name in _COLUMNS}
    more["job_key"][:] = _NO_JOB
    return {name: np.append(placed.get(name, filled(len(placed["job_key"]))), more[name]) for name in _COLUMNS}
