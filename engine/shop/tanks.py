"""Which unit of a machine a batch stays in.

The placer only counts the units that stays hold. So it may put a job on a unit in which another batch still stands,
while the other unit is empty. Units with no changeovers are all alike, so they can be given out again afterwards.
"""

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, most_by
from engine.shop.model import Shop
from engine.shop.schedule import Schedule


def with_one_batch_to_a_unit(shop: Shop, schedule: Schedule) -> Schedule:
    """Returns the schedule with the same times, and with the units of each tank given out again.

    Each job keeps its unit where it can. If all jobs can, the result is the very object that came in.
    """
    floor = shop.floor
    stays = shop.tethers.stays
    covered = shop.tethers.covered
    resource = floor.resource[shop.modes.element[schedule.mode]]
    is_own = floor.resource[stays.element] == resource[stays.job]
    is_alike = (floor.units > 1) & ~floor.is_unlimited & ~floor.has_changeovers & (floor.min_idle == 0)
    tanks = np.unique(stays.element[is_own & is_alike[stays.element] & ~floor.shares_resource[stays.element]])
    if not len(tanks):
        return schedule
    holders = stays.job[is_own]
    stay_ends = most_by(shop.size, holders, schedule.finish[stays.later[is_own]], -NEVER)
    until = np.maximum(schedule.finish, stay_ends)
    is_within = is_own[covered.stay] & (resource[covered.job] == resource[stays.job[covered.stay]])
    holder = stays.job[covered.stay[is_within]]
    holder_of = dict(zip(covered.job[is_within].tolist(), holder.tolist(), strict=True))
    unit = schedule.unit.copy()
    for tank in tanks:
        jobs = np.flatnonzero((resource == floor.resource[tank]) & (until > schedule.start))
        given = _given_out(schedule, jobs, until, holder_of, int(floor.units[tank]))
        for job, new_unit in given.items():
            if unit[job] >= 0:
                unit[job] = new_unit
    return schedule if (unit == schedule.unit).all() else schedule._replace(unit=unit)


def _given_out(schedule: Schedule, jobs: Ints, until: Ints, holder_of: dict[int, int], units: int) -> dict[int, int]:
    """Returns a unit for each of the jobs of one tank. A job that works during a stay gets the unit of its holder.

    `until` says when each job gives its unit up. The result is empty if a job finds no free unit, or if two branches of
    one batch would work in one unit at once.
    """
    given: dict[int, int] = {}
    held_until = [-NEVER] * units
    works_until = [-NEVER] * units
    for job in jobs[np.lexsort((schedule.finish[jobs], schedule.start[jobs]))].tolist():
        start = schedule.start[job]
        free = [unit for unit in range(units) if held_until[unit] <= start]
        if holder_of.get(job) in given:
            unit = given[holder_of[job]]
        elif free:
            unit = int(schedule.unit[job]) if schedule.unit[job] in free else free[0]
        else:
            return {}
        if works_until[unit] > start:
            return {}
        given[job] = unit
        works_until[unit] = schedule.finish[job]
        held_until[unit] = max(held_until[unit], until[job])
    return given
