"""Which of the jobs that are said to be running at now can have their machines and resources."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from engine.backends.base import Columns
from engine.kernels.arrays import Flags

NOBODY = -1


class _Claim(NamedTuple):
    """A row of sql/begun/reported_jobs.sql. Claims sort in the order in which they are served."""

    has_begun: bool
    fixed_at: int
    row_id: int
    role_key: int
    resource_key: int
    resource_units: int
    resource_capacity: int
    equipment_key: int
    units: int
    element_key: int
    family_key: int
    size: int
    batch_capacity: int


def holders(reported: Columns, is_active: Flags) -> dict[int, int]:
    """For each job that finds no unit free, a job that has one. Frozen jobs come first, then the earliest start."""
    columns = reported | {"has_begun": reported["remaining"] >= 0}
    claims = sorted(map(_Claim, *(columns[name][is_active].tolist() for name in _Claim._fields)))
    taken = _Taken()
    found = {row_id: taken.serve(list(own)) for row_id, own in groupby(claims, attrgetter("row_id"))}
    return {row_id: holder for row_id, holder in found.items() if holder != NOBODY}


@dataclass
class _Taken:
    units: Counter[int] = field(default_factory=Counter)  # by equipment
    first_holder: dict[int, int] = field(default_factory=dict)
    room: dict[tuple[int, ...], list[int]] = field(default_factory=lambda: defaultdict(list))  # in each load of a kind

    def serve(self, claims: list[_Claim]) -> int:
        """Gives one job all that it needs, or else nothing, and returns a job that is in its way."""
        job = claims[0]
        loads = self.room[job.element_key, job.family_key, job.has_begun, 0 if job.has_begun else job.fixed_at]
        load = next((place for place, room in enumerate(loads) if job.size <= room), None)
        wanted = Counter({job.equipment_key: int(load is None)})
        if self.units[job.equipment_key] + wanted[job.equipment_key] > job.units:
            return self.first_holder[job.equipment_key]
        for _, role in groupby((each for each in claims if each.resource_key >= 0), attrgetter("role_key")):
            choices = list(role)
            for each in choices:
                in_use = self.units[each.resource_key] + wanted[each.resource_key]
                if in_use + each.resource_units <= each.resource_capacity:
                    wanted[each.resource_key] += each.resource_units
                    break
            else:
                return self.first_holder.get(choices[0].resource_key, NOBODY)
        self.units.update(wanted)
        for equipment in wanted:
            self.first_holder.setdefault(equipment, job.row_id)
        if load is not None:
            loads[load] -= job.size
        elif job.batch_capacity:
            loads.append(job.batch_capacity - job.size)
        return NOBODY
