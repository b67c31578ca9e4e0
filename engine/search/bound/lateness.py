"""Lateness that no schedule of a part can avoid: for its lead times, and for resources with more work than time."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.base import graphs
from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Floats, Ints, Numbering, filled, least_by, most_by, openings
from engine.search.algorithm import Aim
from engine.shop.model import Shop
from engine.shop.modes import Holds

_MOMENTS = 200  # The products that must be overdue are counted at this many moments.
_MOST_COUNTED = 4  # Only this many of the worst overloads count toward the bound.


class Overload(NamedTuple):
    """More work must be done between these times than there is open time for. Work is in hours of one unit."""

    element: int
    resources: int  # More than 1 if the element shares the work with alternatives.
    from_at: int
    to_at: int
    work: int
    capacity: int


class Unavoidable(NamedTuple):
    """The total lateness that lead times alone force, the total with the overloads, and the overloads, worst first."""

    for_lead_times: int
    in_all: int
    overloads: list[Overload]


class _Demand(NamedTuple):
    """The work that some resources must do between them, with a row per job."""

    elements: Ints  # One element for each resource.
    calendars: Ints
    job: Ints
    work: Floats
    since: int  # None of the jobs can start before this time.


def unavoidable_lateness(aim: Aim) -> Unavoidable:
    """The lateness that no schedule can avoid. Only the dates that customers wait for count."""
    shop = replace(aim.shop, dues=aim.shop.dues.of_customers())
    dates = np.maximum(shop.dues.at, aim.earliest.finish[shop.dues.job])
    for_lead_times = min(sum((dates - shop.dues.at).tolist()), FAR)
    latest_finish = shop.latest_finishes(dates)
    found = [(demand, _overload(shop, demand, latest_finish)) for demand in _demands(aim)]
    found = [(demand, overload) for demand, overload in found if overload.work > overload.capacity]
    found.sort(key=lambda each: _spare(each[1]))
    queueing = _queueing(shop, [demand for demand, _ in found[:_MOST_COUNTED]], dates) if found else 0
    return Unavoidable(for_lead_times, min(for_lead_times + queueing, FAR), [overload for _, overload in found])


def _spare(overload: Overload) -> int:
    return overload.capacity - overload.work


def _demands(aim: Aim) -> Iterator[_Demand]:
    """Yields the demand on each resource alone, and on each set of resources that are alternatives to one another."""
    shop = aim.shop
    floor = aim.shop.floor
    holds = shop.modes.holds(floor)
    resources = Numbering(floor.resource[holds.element])
    resource = resources(floor.resource[holds.element])
    count = len(resources)
    element = least_by(count, resource, holds.element, NEVER)
    least = least_by(count, resource, floor.calendar[holds.element], NEVER)
    most = most_by(count, resource, floor.calendar[holds.element], 0)
    calendar = np.where(least == most, most, 0)  # A resource with several calendars counts as always open.
    groupings = [np.arange(count)]
    if len(shop.modes.job) > shop.size:
        groupings.append(_alternatives(holds, resource, count))
    for is_joint, group_of in enumerate(groupings):
        job, group, work = _least_work(shop, holds.mode, group_of[resource], holds.work)
        edges = np.append(np.flatnonzero(openings(group)), len(group))
        for rows in map(slice, edges[:-1], edges[1:]):
            members = np.flatnonzero(group_of == group[rows.start])
            if not is_joint or len(members) > 1:
                since = int(aim.earliest.start[job[rows]].min())
                yield _Demand(element[members], calendar[members], job[rows], work[rows], since)


def _alternatives(holds: Holds, resource: Ints, count: int) -> Ints:
    """For each resource, the lowest resource of its group of alternatives.

    Two resources are in one group if a job needs one or the other in the same role.
    """
    choice = holds.job * (int(holds.role.max(initial=0)) + 1) + holds.role
    choice, chosen = np.divmod(np.unique(choice * count + resource), count)
    is_tied = ~openings(choice)
    ties = np.unique(np.roll(chosen, 1)[is_tied] * count + chosen[is_tied])
    group = np.arange(count)
    for members in graphs.connected_components(graphs.Graph(list(zip(*np.divmod(ties, count), strict=True)))):
        group[list(members)] = min(members)
    return group


def _least_work(shop: Shop, mode: Ints, group: Ints, work: Ints) -> tuple[Ints, Ints, Floats]:
    """Finds the unfrozen jobs that need a group of resources in every mode. The arguments have a row per hold.

    Returns the job, the group and the least work that the job needs of the group, sorted by group.
    """
    modes = len(shop.modes.job)
    keys, row = np.unique(group * modes + mode, return_inverse=True)
    group = keys // modes
    job = shop.modes.job[keys % modes]
    first = np.flatnonzero(openings(group, job))
    least = np.minimum.reduceat(np.bincount(row, work), first) if len(first) else np.zeros(0)
    modes_in_group = np.diff(first, append=len(job))
    is_needed = (modes_in_group == shop.modes.counts[job[first]]) & ~shop.is_frozen[job[first]]
    return job[first][is_needed], group[first][is_needed], least[is_needed]


def _capacity(shop: Shop, demand: _Demand, times: Ints) -> Floats:
    """For each of these times, the open time of all the demand's units from `demand.since` until that time."""
    capacity = np.zeros(len(times))
    times = np.append(np.maximum(times, demand.since), demand.since)
    for calendar in np.unique(demand.calendars).tolist():
        worked = shop.floor.calendars.working_times(filled(len(times), calendar), times)
        elements = demand.elements[demand.calendars == calendar]
        units = float(shop.floor.units[elements].sum())
        capacity += units * (worked[:-1] - worked[-1])
    return capacity


def _overload(shop: Shop, demand: _Demand, latest_finish: Ints) -> Overload:
    """The demand's work and capacity up to the time at which the work that is due exceeds the capacity by most."""
    order = np.argsort(latest_finish[demand.job], kind="stable")
    times = latest_finish[demand.job][order]
    work = np.cumsum(demand.work[order])
    capacity = _capacity(shop, demand, times)
    worst = int(np.argmax(work - capacity))
    needed = int(min(work[worst], FAR))
    available = int(min(capacity[worst], FAR))
    return Overload(int(demand.elements[0]), len(demand.elements), demand.since, int(times[worst]), needed, available)


def _queueing(shop: Shop, demands: list[_Demand], dates: Ints) -> int:
    """The least total lateness beyond `dates` that these demands force.

    A job counts toward the first date it serves.
    """
    owner = shop.first_due_served(dates)
    loads = []
    for demand in demands:
        work = np.bincount(owner[demand.job], demand.work, len(dates) + 1)[:-1].astype(float)
        rows = np.flatnonzero(work)
        rows = rows[np.argsort(work[rows], kind="stable")]
        loads.append((demand, dates[rows], work[rows]))
    by_turns = [_shortest_first(shop, *each) for each in loads if len(each[0].elements) == 1]
    return max([_always_overdue(shop, loads), *by_turns])


def _shortest_first(shop: Shop, demand: _Demand, dates: Ints, work: Floats) -> int:
    """The least total lateness on one resource. `dates` and `work` have a row per product, the least work first.

    The k-th product to be done takes at least the k least amounts of work. At best, it has the k-th earliest date.
    """
    calendars = shop.floor.calendars
    calendar = filled(len(work), int(demand.calendars[0]))
    done = np.minimum(np.cumsum(work) / shop.floor.units[demand.elements[0]], FAR).astype(np.int64)
    finish = calendars.finishes(calendar, calendars.working_times(calendar, filled(len(work), demand.since)) + done)
    return sum(np.maximum(finish - np.sort(dates), 0).tolist())


def _always_overdue(shop: Shop, loads: list[tuple[_Demand, Ints, Floats]]) -> int:
    """A bound on the total lateness, which is the count of overdue products, summed over time.

    Each load is a demand, with the date and the work of each product, the least work first. At best, the products with
    most work are the overdue ones.
    """
    every_date = np.concatenate([dates for _, dates, _ in loads])
    if not len(every_date):
        return 0
    first = int(every_date.min())
    last = int(every_date.max())
    step = (last - first) * 3 // (2 * _MOMENTS) + 1
    moments = first + step * np.arange(_MOMENTS + 1)
    overdue = filled(_MOMENTS)
    for demand, dates, work in loads:
        for moment, capacity in enumerate(_capacity(shop, demand, moments[1:])):
            done = np.cumsum(work[dates <= moments[moment]])
            overdue[moment] = max(overdue[moment], len(done) - np.searchsorted(done, capacity, side="right"))
    return int(overdue.sum()) * step
