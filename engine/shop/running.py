"""Which of the jobs that are said to be running at now can have their machines and resources."""

from itertools import groupby
from operator import attrgetter
from typing import NamedTuple, cast

from engine.backends.base import Columns
from engine.shop.rules.loads import FixedLoads
from engine.shop.rules.matching import Matching, TimedUse, Way

NOBODY = -1
_MACHINE = -1  # The role that stands for the job's own unit.


class RunningClaim(NamedTuple):
    """A running job and one resource that it may hold. Claims sort in the order in which they are served."""

    turn: int
    row_id: int
    role_key: int
    resource_key: int  # -1 for a job that holds no resource.
    resource_units: int
    resource_capacity: int
    equipment_key: int
    units: int
    load_kind: int  # Only jobs of one kind can share a load.
    size: int
    batch_capacity: int


class Hindrance(NamedTuple):
    """A job that cannot go on at now."""

    row_id: int
    holder: int  # The row of a job that holds what this job lacks, or NOBODY.
    lacks_resource: bool  # If this is False, the job lacks a unit of its own machine.


class _Seat(NamedTuple):
    """One role of one job, which needs a resource."""

    row_id: int
    role_key: int


def hindrances(columns: Columns) -> list[Hindrance]:
    """Returns the running jobs that cannot go on at now. `columns` has the fields of `RunningClaim`.

    The jobs are served in turn. Each job gets all that it needs, or nothing. An earlier job may change to other people,
    so that a later job can be served.
    """
    claims = sorted(map(RunningClaim, *(columns[name].tolist() for name in RunningClaim._fields)))
    capacity = {claim.resource_key: claim.resource_capacity for claim in claims}
    capacity |= {claim.equipment_key: claim.units for claim in claims}
    matching = Matching(capacity)
    loads = FixedLoads()
    found = (_serve(list(own), matching, loads) for _, own in groupby(claims, attrgetter("row_id")))
    return [hindrance for hindrance in found if hindrance]


def _serve(claims: list[RunningClaim], matching: Matching, loads: FixedLoads) -> Hindrance | None:
    """Gives one job a resource for each of its roles and returns None, or gives it nothing and returns the reason."""
    job = claims[0]
    leader = loads.leader_for(job.load_kind, job.size) if job.batch_capacity else None
    needs = {_MACHINE: [TimedUse(job.equipment_key, 1)]} if leader is None else {}
    for claim in claims:
        if claim.resource_key != NOBODY:
            needs.setdefault(claim.role_key, []).append(TimedUse(claim.resource_key, claim.resource_units))
    seated: list[_Seat] = []
    for role_key, holds in needs.items():
        seat = _Seat(job.row_id, role_key)
        ways: list[Way] = [(hold,) if hold.units else () for hold in holds]
        if not matching.add(seat, ways):
            for each in seated:
                matching.remove(each)
            holders = cast(list[_Seat], matching.holders(holds[0].resource))
            holder = holders[0].row_id if holders else NOBODY
            return Hindrance(job.row_id, holder, lacks_resource=role_key != _MACHINE)
        seated.append(seat)
    loads.add(job.load_kind, job.row_id if leader is None else leader, job.size, job.batch_capacity)
    return None
