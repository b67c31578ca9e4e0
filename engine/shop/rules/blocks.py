"""Which unit each job of a continuous element goes to. A unit's jobs form a block, so this is settled beforehand."""

import numpy as np

from engine.base.clock import NEVER
from engine.base.refusal import Refusal
from engine.kernels.arrays import Flags, Ints, Numbering, filled, least_by
from engine.shop.model import Shop
from engine.shop.network import Network
from engine.shop.schedule import ANY, Schedule, Sequence

_MOST_UNITS = 256  # No more units of one continuous element are used.


def blocks_of(shop: Shop, schedule: Schedule, with_pauses: bool = False) -> Sequence:
    """A sequence with the blocks of a schedule. `with_pauses` also makes blocks of elements that have a min_idle."""
    min_idle = shop.floor.min_idle[shop.modes.element[schedule.mode]]
    may_join = (min_idle == NEVER) | ((min_idle > 0) & ~shop.is_tethered & with_pauses)
    in_block = (schedule.unit >= 0) & ~shop.is_frozen & may_join
    mode, unit = (np.where(in_block, each, ANY) for each in (schedule.mode, schedule.unit))
    return Sequence(filled(shop.size), mode, unit, in_block)


def needs_block(shop: Shop) -> Flags:
    """The modes that can be placed only in a block."""
    return shop.modes.takes_unit & (shop.floor.min_idle[shop.modes.element] == NEVER)


def new_blocks(shop: Shop, frozen: Schedule) -> Sequence:
    """Spreads the load in each group, unless that leaves a block waiting for itself."""
    is_unbroken = needs_block(shop) & ~shop.is_frozen[shop.modes.job]
    if not is_unbroken.any():
        return Sequence.free(shop.size)
    blocks = _by_load(shop, is_unbroken, frozen)
    if len(stuck := np.flatnonzero(_waiting(shop, blocks)[1].stuck())):
        again = np.isin(shop.group, shop.group[stuck])
        by_visit = _by_visit(shop, is_unbroken)
        blocks = _sequence(np.where(again, by_visit.mode, blocks.mode), np.where(again, by_visit.unit, blocks.unit))
        _refuse_if_stuck(shop, blocks)
    return blocks


def _sequence(mode: Ints, unit: Ints) -> Sequence:
    return Sequence(filled(len(mode)), mode, unit, unit != ANY)


def _by_load(shop: Shop, is_unbroken: Flags, frozen: Schedule) -> Sequence:
    """Each job that has a choice goes where it would end first if all work were ready, the most urgent first."""
    floor = shop.floor
    modes = shop.modes
    own = shop.modes.own
    units = np.minimum(floor.units[modes.element], _MOST_UNITS)
    may_join = np.logical_or.reduceat(is_unbroken, own)
    chooses = may_join & (np.add.reduceat(units, own) > 1)
    chosen_mode = np.where(may_join, own, ANY)
    chosen_unit = np.where(may_join, 0, ANY)
    if not chooses.any():
        return _sequence(chosen_mode, chosen_unit)
    resource = floor.resource[modes.element]
    is_settled = ~chooses & modes.takes_unit[own]
    settled = np.bincount(resource[own][is_settled], modes.duration[own][is_settled], resource.max() + 1)
    counts = dict(zip(resource.tolist(), units.tolist(), strict=True))
    loads = {key: [settled[key] / count] * count for key, count in counts.items()}
    taken = {(int(resource[own[job]]), int(frozen.unit[job])) for job in np.flatnonzero(shop.is_frozen)}
    urgency = shop.links.most_ahead(-shop.due_by_job(shop.dues.aim))
    choosers = np.flatnonzero(chooses)
    for job in choosers[np.argsort(-urgency[choosers], kind="stable")].tolist():
        _, _, mode, unit = min(
            (load * modes.takes_unit[mode] + modes.duration[mode], (resource[mode], unit) in taken, mode, unit)
            for mode in range(own[job], modes.first[job + 1])
            for unit, load in enumerate(loads[resource[mode]])
        )
        loads[resource[mode]][unit] += modes.duration[mode] * modes.takes_unit[mode]
        chosen_mode[job], chosen_unit[job] = (mode, unit) if is_unbroken[mode] else (ANY, ANY)
    return _sequence(chosen_mode, chosen_unit)


def _by_visit(shop: Shop, is_unbroken: Flags) -> Sequence:
    """Jobs keep off continuous elements if they can. Each further visit takes the next unit, while there is one."""
    modes = shop.modes
    links = shop.movable_links
    must_join = np.logical_and.reduceat(is_unbroken, modes.own)
    element = modes.element[modes.own]
    leaves = must_join[links.source] & ((element[links.source] != element[links.target]) | (links.lag > 0))
    visits_ahead = links.most_ahead(filled(shop.size), leaves.astype(np.int64))
    jobs = np.flatnonzero(must_join)
    chosen_mode = filled(shop.size, ANY)
    chosen_unit = filled(shop.size, ANY)
    visits = Numbering(visit_keys := element[jobs] * shop.size + visits_ahead[jobs])
    visit = visits(visit_keys) - np.searchsorted(visits.keys, element[jobs] * shop.size)
    for job, left in zip(jobs.tolist(), visit.tolist(), strict=True):
        for mode in range(modes.first[job], modes.first[job + 1]):
            units = int(shop.floor.units[modes.element[mode]])
            chosen_mode[job], chosen_unit[job], left = mode, min(left, units - 1), left - units
            if left < 0:
                break
    return _sequence(chosen_mode, chosen_unit)


def _waiting(shop: Shop, blocks: Sequence) -> tuple[Ints, Network]:
    """The first job of each job's block, and what waits for what among these."""
    leader = np.arange(shop.size)
    jobs = np.flatnonzero(blocks.in_block)
    links = shop.movable_links
    keys = shop.modes.element[blocks.mode[jobs]] * (shop.size + _MOST_UNITS) + blocks.unit[jobs]
    number = Numbering(keys)
    leader[jobs] = least_by(len(number), number(keys), jobs, NEVER)[number(keys)]
    waits = (leader[links.source] != leader[links.target]) | (links.lag > 0)
    return leader, Network(shop.size, leader[links.source[waits]], leader[links.target[waits]])


def _refuse_if_stuck(shop: Shop, blocks: Sequence) -> None:
    """Names a job of a block that others wait for, and a job of that block that waits for those."""
    (leader, waiting) = _waiting(shop, blocks)
    links = shop.movable_links
    if len(stuck := np.flatnonzero(waiting.stuck())):
        cycle = waiting.cycle_before(int(stuck[0]))
        place = next(place for place, job in enumerate(cycle) if np.count_nonzero(leader == job) > 1)
        before = cycle[place - 1]
        block = cycle[place]
        after = cycle[(place + 1) % len(cycle)]
        source = leader[links.source]
        target = leader[links.target]
        waits = (source != target) | (links.lag > 0)
        leaving = links.source[waits & (source == block) & (target == after)][0]
        returning = links.target[waits & (source == before) & (target == block)][0]
        raise Refusal("no block", shop.key[[leaving, returning]], shop.modes.element[blocks.mode[block]])
