"""A last finish that no plan of a plain shop can beat."""

from collections.abc import Iterator

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, filled, offsets, owners_of
from engine.kernels.heap import HeapEntry
from engine.kernels.records import records
from engine.search.bound.kernel import busiest_group
from engine.search.plain import PlainShop
from engine.shop.network import Network

_MOST_SHARED_SETS = 12  # Only this many of the busiest sets of alternatives get a bound of their own.
_SCRAMBLER = 0x5851F42D4C957F2D  # A large odd number, for a hash of a set of resources.

Groups = tuple[Ints, Ints, Ints]  # Jobs, the group that each must run in, and each group's number of units.


def least_finish(shop: PlainShop) -> int:
    """A last finish that no plan can beat.

    It is the highest of the longest path, and of the relaxations to one resource or to one set of alternatives.
    """
    size = len(shop.release)
    if size == 0:
        return 0
    released = shop.release > -NEVER
    origin = int(shop.release[released].min())
    head = np.where(released, shop.release - origin, 0)
    # Some best plan has all its times on this grid, so the relaxations may round up to it.
    step = int(np.gcd.reduce(np.concatenate([head, shop.tail, shop.mode_duration, shop.successor_lag]))) or 1
    head //= step
    work = np.minimum.reduceat(shop.mode_duration, shop.mode_from[:-1]) // step
    links = Network(size, owners_of(shop.successor_from), shop.successor_job, shop.successor_lag // step)
    head = links.turned.longest_paths(head, work)
    tail = links.longest_paths(shop.tail // step, work)
    bound = int((head + work + tail).max())
    for groups in _groupings(shop):
        bound = max(bound, _relaxed_finish(groups, head, work, tail))
        _, group, units = groups
        if units[group].max(initial=1) > 1:  # With several units, the mirror image gives another bound.
            bound = max(bound, _relaxed_finish(groups, tail, work, head))
    return origin + bound * step


def _relaxed_finish(groups: Groups, head: Ints, work: Ints, tail: Ints) -> int:
    """The highest bound on the last finish that any one of these groups gives."""
    jobs, group, units = groups
    jobs = jobs[np.lexsort((head[jobs], group))]
    group_from = offsets(np.bincount(group, minlength=len(units)))
    heap = records(HeapEntry, len(jobs))
    return int(busiest_group(group_from, units, head[jobs], work[jobs], tail[jobs], heap))


def _groupings(shop: PlainShop) -> Iterator[Groups]:
    """Yields the single resources, then the families of resources that alternatives link, then the busiest sets."""
    starts = shop.mode_from[:-1]
    units = np.diff(shop.unit_from)
    lowest = np.minimum.reduceat(shop.mode_resource, starts)
    highest = np.maximum.reduceat(shop.mode_resource, starts)
    tied = np.flatnonzero((lowest >= 0) & (lowest == highest))
    yield tied, lowest[tied], units
    choosers = np.flatnonzero((lowest >= 0) & (lowest < highest))
    if len(choosers) == 0:
        return
    family = _families(shop, lowest)
    jobs = np.flatnonzero(lowest >= 0)
    jobs = jobs[np.isin(family[lowest[jobs]], family[lowest[choosers]])]
    yield jobs, family[lowest[jobs]], np.bincount(family, units).astype(np.int64)
    for resources in _busiest_sets(shop, choosers):
        jobs = np.flatnonzero(np.logical_and.reduceat(np.isin(shop.mode_resource, resources), starts))
        yield jobs, filled(len(jobs)), units[resources].sum(keepdims=True)


def _families(shop: PlainShop, lowest: Ints) -> Ints:
    """For each resource, the lowest resource that a chain of alternatives links it to."""
    one = np.repeat(lowest, np.diff(shop.mode_from))
    takes_unit = one >= 0
    one = one[takes_unit]
    other = shop.mode_resource[takes_unit]
    family = np.arange(len(shop.unit_from) - 1)
    while (family[one] != family[other]).any():
        np.minimum.at(family, np.maximum(family[one], family[other]), np.minimum(family[one], family[other]))
        while (family[family] != family).any():
            family = family[family]
    return family


def _busiest_sets(shop: PlainShop, choosers: Ints) -> Iterator[Ints]:
    """Yields the sets of resources that these jobs choose among. The set with most work for each unit comes first."""
    starts = shop.mode_from[:-1]
    scrambled = (shop.mode_resource + 1) * _SCRAMBLER
    signature = np.add.reduceat(scrambled ^ (scrambled >> 29), starts)[choosers]
    units = np.add.reduceat(np.diff(shop.unit_from)[shop.mode_resource], starts)[choosers]
    work = np.minimum.reduceat(shop.mode_duration, starts)[choosers]
    _, example, which = np.unique(signature, return_index=True, return_inverse=True)
    work_per_unit = np.bincount(which, work / units)
    busiest = np.argsort(-work_per_unit)[:_MOST_SHARED_SETS]
    for job in choosers[example[busiest]]:
        yield np.unique(shop.mode_resource[shop.mode_from[job] : shop.mode_from[job + 1]])
