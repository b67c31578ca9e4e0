"""A convoy is crowded if its own stays need more units of a resource than there are.

For example, ten batches share four tanks, and each filling job takes the rest of one batch and a part of the next. In a
poor order, four batches fill the tanks and all wait for a fifth. So a crowded convoy gets an order that frees each
resource as soon as it can, and each stay is told which earlier stay it follows.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.kernels.arrays import Flags, Ints
from engine.shop.model import Shop


class Crowding(NamedTuple):
    is_crowded: Flags  # For each job, whether its convoy is crowded.
    turn: Ints  # For each job, its place in an order. Within a convoy, no link leads to an earlier turn.
    emptier: Ints  # For each refill, the job that ends a stay.
    refiller: Ints  # For each refill, the job that then begins the next stay in the same unit.


class _OwnStay(NamedTuple):
    holder: int
    resource: int
    units: int
    later_jobs: frozenset[int]


def crowding_of(shop: Shop) -> Crowding:
    """Finds the crowded convoys of a shop, and returns the order of their jobs and their refills."""
    turn = np.argsort(shop.links.order)
    is_crowded = np.zeros(shop.size, bool)
    refills: list[tuple[int, int]] = []
    for stays in _stays_of_crowded_convoys(shop):
        members = np.flatnonzero(shop.convoy == shop.convoy[stays[0].holder])
        order = _safe_order(shop, members[np.argsort(turn[members])].tolist(), stays)
        turn[order] = np.sort(turn[members])
        is_crowded[members] = True
        refills += _refills(shop, order, stays)
    emptier, refiller = np.array(refills, np.int64).reshape(-1, 2).T
    return Crowding(is_crowded, turn, emptier, refiller)


def _stays_of_crowded_convoys(shop: Shop) -> Iterator[list[_OwnStay]]:
    """Yields a list for each crowded convoy, with its stays in limited resources."""
    given = shop.tethers.stays
    floor = shop.floor
    later_jobs = defaultdict(set)
    for holder, later, element, units in zip(*(column.tolist() for column in given), strict=True):
        if not floor.is_unlimited[element]:
            later_jobs[holder, int(floor.resource[element]), units].add(later)
    by_convoy = defaultdict(list)
    for (holder, resource, units), jobs in later_jobs.items():
        by_convoy[shop.convoy[holder]].append(_OwnStay(holder, resource, units, frozenset(jobs)))
    for stays in by_convoy.values():
        needed = Counter[int]()
        for stay in stays:
            needed[stay.resource] += stay.units
        if any(units > floor.units[resource] for resource, units in needed.items()):
            yield stays


def _safe_order(shop: Shop, members: list[int], stays: list[_OwnStay]) -> list[int]:
    """Returns the members of a convoy in an order that ends each stay soon. Frozen jobs come first.

    `members` has each job before its successors. The next job to reach is a job that an open stay lasts for, and among
    such jobs the one that opens the fewest new stays.
    """
    place = {job: number for number, job in enumerate(members)}
    needs: dict[int, set[int]] = {}  # For each job: the job itself, and all the members that lead to it.
    for job in members:
        before = (needs[each] for each in shop.links.turned.after(job).tolist() if each in needs)
        needs[job] = {job}.union(*before)
    holders = {stay.holder for stay in stays}
    order = [job for job in members if shop.is_frozen[job]]
    done = set(order)
    ends = set().union(*(stay.later_jobs for stay in stays))
    while waiting := ends - done:
        awaited = set().union(*(stay.later_jobs for stay in stays if stay.holder in done))
        new_stays = {each: len((needs[each] & holders) - done) for each in waiting}
        *_, job = min((each not in awaited, new_stays[each], place[each], each) for each in waiting)
        order += sorted(needs[job] - done, key=place.__getitem__)
        done |= needs[job]
    return order + [job for job in members if job not in done]


def _refills(shop: Shop, order: list[int], stays: list[_OwnStay]) -> Iterator[tuple[int, int]]:
    """Yields pairs of a job that empties a unit and the holder of the next stay in that unit, for jobs in `order`.

    Each stay takes the units that have been free for longest. A stay that finds no free unit is left to the placer.
    """
    free: dict[int, deque[frozenset[int]]] = {}  # For each free unit of a resource: the jobs that have emptied it.
    for stay in stays:
        free[stay.resource] = deque([frozenset()] * int(shop.floor.units[stay.resource]))
    place = {job: number for number, job in enumerate(order)}
    begins = [(place[stay.holder], True, stay) for stay in stays]
    ends = [(max(place[job] for job in stay.later_jobs), False, stay) for stay in stays]
    taken: dict[_OwnStay, int] = {}
    for _, is_begin, stay in sorted(begins + ends, key=lambda event: (event[0], not event[1])):
        units = free[stay.resource]
        if is_begin:
            taken[stay] = min(stay.units, len(units))
            emptiers = frozenset().union(*(units.popleft() for _ in range(taken[stay])))
            yield from ((emptier, stay.holder) for emptier in sorted(emptiers))
        else:
            units.extend([stay.later_jobs] * taken.get(stay, 0))
