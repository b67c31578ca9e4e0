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
    """Returns a sequence with the blocks of a schedule. `with_pauses` also makes blocks of elements with a min_idle."""
    min_idle = shop.floor.min_idle[shop.modes.element[schedule.mode]]
    may_join = (min_idle == NEVER) | ((min_idle > 0) & ~shop.is_tethered & with_pauses)
    in_block = (schedule.unit >= 0) & ~shop.is_frozen & may_join
    mode = np.where(in_block, schedule.mode, ANY)
    unit = np.where(in_block, schedule.unit, ANY)
    return Sequence(filled(shop.size), mode, unit, in_block)


def needs_block(shop: Shop) -> Flags:
    """Marks the modes that can be placed only in a block."""
    return shop.modes.takes_unit & (shop.floor.min_idle[shop.modes.element] == NEVER)


def new_blocks(shop: Shop, frozen: Schedule) -> Sequence:
    """Returns a sequence that gives each job of a continuous element a mode and a unit.

    It spreads the work over the units. In a group where a block would then wait for itself, each visit to an element
    gets its own unit instead. Raises Refusal if a block still waits for itself.
    """
    is_unbroken = needs_block(shop) & ~shop.is_frozen[shop.modes.job]
    if not is_unbroken.any():
        return Sequence.free(shop.size)
    blocks = _by_load(shop, is_unbroken, frozen)
    _, waiting = _waiting(shop, blocks)
    stuck = np.flatnonzero(waiting.stuck())
    if len(stuck):
        again = np.isin(shop.group, shop.group[stuck])
        by_visit = _by_visit(shop, is_unbroken)
        mode = np.where(again, by_visit.mode, blocks.mode)
        unit = np.where(again, by_visit.unit, blocks.unit)
        blocks = _sequence(mode, unit)
        _refuse_if_stuck(shop, blocks)
    return blocks


def _sequence(mode: Ints, unit: Ints) -> Sequence:
    return Sequence(filled(len(mode)), mode, unit, unit != ANY)


def _by_load(shop: Shop, is_unbroken: Flags, frozen: Schedule) -> Sequence:
    """Returns blocks in which each job that has a choice goes where it would end first if all work were ready.

    The most urgent jobs choose first. `is_unbroken` marks the modes of unfrozen jobs that need a block.
    """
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
        # On a tie, a unit with no frozen job wins.
        _, _, mode, unit = min(
            (load * modes.takes_unit[mode] + modes.duration[mode], (resource[mode], unit) in taken, mode, unit)
            for mode in range(own[job], modes.first[job + 1])
            for unit, load in enumerate(loads[resource[mode]])
        )
        if modes.takes_unit[mode]:
            loads[resource[mode]][unit] += modes.duration[mode]
        chosen_mode[job] = mode if is_unbroken[mode] else ANY
        chosen_unit[job] = unit if is_unbroken[mode] else ANY
    return _sequence(chosen_mode, chosen_unit)


def _by_visit(shop: Shop, is_unbroken: Flags) -> Sequence:
    """Returns blocks in which each further visit to a continuous element takes the next unit, while there is one.

    A job that has a mode on another kind of element joins no block.
    """
    modes = shop.modes
    links = shop.movable_links
    must_join = np.logical_and.reduceat(is_unbroken, modes.own)
    element = modes.element[modes.own]
    leaves = must_join[links.source] & ((element[links.source] != element[links.target]) | (links.lag > 0))
    visits_ahead = links.most_ahead(filled(shop.size), leaves.astype(np.int64))
    jobs = np.flatnonzero(must_join)
    chosen_mode = filled(shop.size, ANY)
    chosen_unit = filled(shop.size, ANY)
    visit_keys = element[jobs] * shop.size + visits_ahead[jobs]
    visits = Numbering(visit_keys)
    visit = visits(visit_keys) - np.searchsorted(visits.keys, element[jobs] * shop.size)
    for job, left in zip(jobs.tolist(), visit.tolist(), strict=True):
        for mode in range(modes.first[job], modes.first[job + 1]):
            units = int(shop.floor.units[modes.element[mode]])
            chosen_mode[job] = mode
            chosen_unit[job] = min(left, units - 1)
            left -= units
            if left < 0:
                break
    return _sequence(chosen_mode, chosen_unit)


def _waiting(shop: Shop, blocks: Sequence) -> tuple[Ints, Network]:
    """Returns each job's leader, and a network of the leaders with a link to each leader that waits for another.

    The leader of a job in a block is the first job of that block. Any other job is its own leader.
    """
    leader = np.arange(shop.size)
    jobs = np.flatnonzero(blocks.in_block)
    links = shop.movable_links
    keys = shop.modes.element[blocks.mode[jobs]] * (shop.size + _MOST_UNITS) + blocks.unit[jobs]
    number = Numbering(keys)
    leader[jobs] = least_by(len(number), number(keys), jobs, NEVER)[number(keys)]
    waits = (leader[links.source] != leader[links.target]) | (links.lag > 0)
    return leader, Network(shop.size, leader[links.source[waits]], leader[links.target[waits]])


def _refuse_if_stuck(shop: Shop, blocks: Sequence) -> None:
    """Raises Refusal if a block waits for itself.

    The Refusal names a job of the block that other work waits for, and a job of the block that waits for that work.
    """
    leader, waiting = _waiting(shop, blocks)
    links = shop.movable_links
    stuck = np.flatnonzero(waiting.stuck())
    if len(stuck):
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
