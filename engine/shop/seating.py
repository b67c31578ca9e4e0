"""Which unit each job of a continuous element goes to. A unit's jobs form a block, so this is settled beforehand."""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import NEVER, Ints, filled
from engine.refusal import Refusal
from engine.shop.arrays import Flags, Numbering, least_by
from engine.shop.network import Network
from engine.shop.work import Placement, Work

_MOST_UNITS = 256  # No more units of one continuous element are used.


class Seats(NamedTuple):
    option: Ints  # -1 leaves the choice to the kernel.
    unit: Ints  # -1 for a job in no block.

    @classmethod
    def of(cls, work: Work, plan: Placement, with_pauses: bool = False) -> "Seats":
        """The blocks of a plan. `with_pauses` also makes blocks of the elements that have a min_idle."""
        min_idle = work.floor.min_idle[work.element[plan.option]]
        is_seated = (plan.unit >= 0) & ~work.is_frozen & (min_idle > 0 if with_pauses else min_idle == NEVER)
        return cls(np.where(is_seated, plan.option, -1), np.where(is_seated, plan.unit, -1))


def seat(work: Work, frozen: Placement) -> Seats:
    """Spreads the load in each group, unless that leaves a block waiting for itself."""
    is_unbroken = work.is_shared & (work.floor.min_idle[work.element] == NEVER) & ~work.is_frozen[work.option_job]
    if not is_unbroken.any():
        return Seats(filled(work.size, -1), filled(work.size, -1))
    seats = _by_load(work, is_unbroken, frozen)
    if len(stuck := np.flatnonzero(_blocks(work, seats)[1].stuck())):
        again = np.isin(work.group, work.group[stuck])
        seats = Seats(*np.where(again, _by_visit(work, is_unbroken), seats))
        _refuse_if_stuck(work, seats)
    return seats


def _by_load(work: Work, is_unbroken: Flags, frozen: Placement) -> Seats:
    """Each job that has a choice goes where it would end first if all work were ready, the most urgent first."""
    floor, own = work.floor, work.option_from[:-1]
    units = np.minimum(floor.units[work.element], _MOST_UNITS)
    has_choice = np.add.reduceat(units, own) > 1
    is_seated = np.logical_or.reduceat(is_unbroken, own)
    seats = Seats(np.where(is_seated, own, -1), np.where(is_seated, 0, -1))
    choosers = np.flatnonzero(is_seated & has_choice)
    if not len(choosers):
        return seats
    equipment, is_settled = floor.equipment[work.element], ~(is_seated & has_choice) & work.is_shared[own]
    settled = np.bincount(equipment[own][is_settled], work.duration[own][is_settled], equipment.max() + 1)
    pools = dict(zip(equipment.tolist(), units.tolist(), strict=True))
    loads = {key: [settled[key] / count] * count for key, count in pools.items()}
    taken = {(int(equipment[own[job]]), int(frozen.unit[job])) for job in np.flatnonzero(work.is_frozen)}
    urgency = work.links.most_ahead(-work.due_by_job(work.due))
    for job in choosers[np.argsort(-urgency[choosers], kind="stable")].tolist():
        _, _, option, unit = min(
            (load * work.is_shared[option] + work.duration[option], (equipment[option], unit) in taken, option, unit)
            for option in range(own[job], work.option_from[job + 1])
            for unit, load in enumerate(loads[equipment[option]])
        )
        loads[equipment[option]][unit] += work.duration[option] * work.is_shared[option]
        seats.option[job], seats.unit[job] = (option, unit) if is_unbroken[option] else (-1, -1)
    return seats


def _by_visit(work: Work, is_unbroken: Flags) -> Seats:
    """Jobs keep off continuous elements if they can. Each further visit takes the next seat, while there is one."""
    own, links = work.option_from[:-1], work.movable_links
    is_seated, element = np.logical_and.reduceat(is_unbroken, own), work.element[own]
    leaves = is_seated[links.source] & ((element[links.source] != element[links.target]) | (links.lag > 0))
    visits_ahead = links.most_ahead(filled(work.size), leaves.astype(np.int64))
    seats, jobs = Seats(filled(work.size, -1), filled(work.size, -1)), np.flatnonzero(is_seated)
    turns = Numbering(element[jobs] * work.size + visits_ahead[jobs])
    turn = turns(element[jobs] * work.size + visits_ahead[jobs]) - np.searchsorted(
        turns.keys, element[jobs] * work.size
    )
    for job, left in zip(jobs.tolist(), turn.tolist(), strict=True):
        for option in range(own[job], work.option_from[job + 1]):
            units = int(work.floor.units[work.element[option]])
            seats.option[job], seats.unit[job], left = option, min(left, units - 1), left - units
            if left < 0:
                break
    return seats


def _blocks(work: Work, seats: Seats) -> tuple[Ints, Network]:
    """The first job of each job's block, and what waits for what among these."""
    leader, jobs, links = np.arange(work.size), np.flatnonzero(seats.unit >= 0), work.movable_links
    seat_key = work.element[seats.option[jobs]] * (work.size + _MOST_UNITS) + seats.unit[jobs]
    blocks = Numbering(seat_key)
    leader[jobs] = least_by(len(blocks), blocks(seat_key), jobs, NEVER)[blocks(seat_key)]
    waits = (leader[links.source] != leader[links.target]) | (links.lag > 0)
    return leader, Network(work.size, leader[links.source[waits]], leader[links.target[waits]])


def _refuse_if_stuck(work: Work, seats: Seats) -> None:
    """Names a job of a block that others wait for, and a job of that block that waits for those."""
    (leader, blocks), links = _blocks(work, seats), work.movable_links
    if len(stuck := np.flatnonzero(blocks.stuck())):
        cycle = blocks.cycle_before(int(stuck[0]))
        place = next(place for place, job in enumerate(cycle) if np.count_nonzero(leader == job) > 1)
        before, block, after = cycle[place - 1], cycle[place], cycle[(place + 1) % len(cycle)]
        source, target = leader[links.source], leader[links.target]
        waits = (source != target) | (links.lag > 0)
        leaving = links.source[waits & (source == block) & (target == after)][0]
        returning = links.target[waits & (source == before) & (target == block)][0]
        raise Refusal("no block", work.key[[leaving, returning]], work.element[seats.option[block]])
