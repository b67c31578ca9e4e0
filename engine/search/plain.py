"""Work as a plain mirrored shop, for the bound and the tabu search. Rules that a plain shop lacks are left out."""

import numpy as np

from engine.kernels.jit import NEVER, Ints, filled
from engine.kernels.plain import PlainPlan, PlainShop
from engine.shop.arrays import Numbering, offsets
from engine.shop.work import Placement, Work


class Plain:
    """Where all jobs keep the same hours, `in_working_time` counts those and leaves the lags out."""

    def __init__(self, work: Work, dues: Ints, in_working_time: bool = False) -> None:
        self._work, floor = work, work.floor
        self._element = work.element[np.argmax(work.duration > 0)] if in_working_time else None
        due = np.minimum(work.due_by_job(dues), work.frozen_finish)
        priors, links = work.links, work.links.turned
        pools = Numbering(floor.equipment[work.element])
        pool = np.where(work.is_shared, pools(floor.equipment[work.element]), -1)
        units = filled(len(pools), 1)
        units[pool[work.is_shared]] = floor.units[work.element[work.is_shared]]
        unit_from = offsets(np.minimum(units, np.bincount(pool[work.is_shared], minlength=len(pools)) + 1))
        release = np.where(due < NEVER, -self.worked(due), -NEVER)
        ahead, behind = ((each.first, each.target, each.lag * (not in_working_time)) for each in (links, priors))
        self.shop = PlainShop(release, *ahead, *behind, work.option_from, pool, work.duration, unit_from)

    def plan_of(self, plan: Placement) -> PlainPlan:
        unit = np.where(plan.unit < 0, -1, plan.unit + self.shop.unit_from[self.shop.option_pool[plan.option]])
        return PlainPlan(plan.option, unit, -self.worked(plan.finish))

    def start_of(self, finish: int) -> int:
        """A last finish here as a first start on the clock."""
        if self._element is None:
            return -finish
        return int(self._work.floor.start_at(filled(1, self._element), filled(1, -finish))[0])

    def finish_of(self, start: int) -> int:
        return -int(self.worked(filled(1, start))[0])

    def worked(self, times: Ints) -> Ints:
        return times if self._element is None else self._work.floor.worked(filled(len(times), self._element), times)


def keeps_one_calendar(work: Work) -> bool:
    hours = work.floor.hours[work.element[work.duration > 0]]
    return len(hours) > 0 and hours.min() == hours.max() > 0
