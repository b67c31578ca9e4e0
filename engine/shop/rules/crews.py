"""A crew is an element whose shifts have different numbers of units. Each of those numbers is a *size* of the crew.

A job that uses the crew takes one of its sizes, and works only in the shifts that have at least so many units. The jobs
that take a size or a smaller one never hold more units than that size. For example, with 3 units early and 1 unit late,
one job at a time may take size 1 and go on all day. Two more may take size 3, and pause during the late shift.

The floor gains two made-up elements for each size. One has the hours of that size, and the other counts its units. So
the placer needs no rule of its own for crews.
"""

from dataclasses import replace

import numpy as np

from engine.backends.base import Columns
from engine.kernels.arrays import Ints, count_within, filled, openings, owners_of, rows_within
from engine.shop.floor import Crews, Floor
from engine.shop.modes import MADE_UP, Demands, Modes
from engine.shop.rules.calendars import Calendars
from engine.shop.rules.roles import MOST_WAYS, with_joint_hours


def with_crews(floor: Floor, sizes: Columns) -> Floor:
    """Returns the floor with two made-up elements for each size of each crew.

    `sizes` has the rows of sql/keys/crew_sizes.sql. The floor must have no calendars yet. The elements for the hours of
    all the sizes come first, and then the elements that count units.
    """
    element = sizes["element_key"]
    size = sizes["size"]
    count = len(element)
    if not count:
        return floor
    rows = np.arange(count)
    calendars = len(floor.calendars.first) - 1
    none = filled(0)
    return replace(
        floor,
        is_unlimited=np.concatenate([floor.is_unlimited, np.ones(count, bool), np.zeros(count, bool)]),
        units=np.concatenate([floor.units, size, size]),
        min_idle=np.append(floor.min_idle, filled(2 * count)),
        can_pause=np.append(floor.can_pause, np.ones(2 * count, bool)),
        batch_capacity=np.append(floor.batch_capacity, filled(2 * count)),
        resource=np.append(floor.resource, len(floor) + np.arange(2 * count)),
        calendar=np.concatenate([floor.calendar, calendars + rows, filled(count)]),
        calendars=Calendars.of(calendars + count, none, none, none, none),
        last_family=np.append(floor.last_family, filled(2 * count, -1)),
        may_restart=np.append(floor.may_restart, np.zeros(2 * count, bool)),
        crews=Crews(element, size, hours=len(floor) + rows, counter=len(floor) + count + rows),
    )


def with_sizes(floor: Floor, modes: Modes) -> tuple[Floor, Modes]:
    """Replaces each mode with one mode for each way to take a size of its crews. Returns the new floor and modes.

    The largest sizes come first. So on a tie a job takes the shortest hours that it needs, and leaves the longer hours
    to other jobs.
    """
    uses = _uses(floor, modes)
    if not len(uses.mode):
        return floor, modes
    ways = filled(len(modes.job), 1)
    is_first = openings(uses.mode, uses.element)
    np.multiply.at(ways, uses.mode[is_first], _count_sizes(floor, uses.element[is_first]))
    source = np.repeat(np.arange(len(ways)), ways)
    way = count_within(openings(source))
    modes = modes.taken(source)
    uses = _uses(floor, modes)
    digit = way[uses.mode] // _weights(floor, uses.mode, uses.element) % _count_sizes(floor, uses.element)
    row = _last_rows(floor, uses.element) - digit
    hours = uses._replace(element=floor.crews.hours[row], units=filled(len(row), 1))
    first_of_pair = 2 * np.arange(len(row))
    starts, counted = rows_within(_size_and_larger(floor, row), first_of_pair)
    counters = Demands._make(column[owners_of(starts)] for column in uses)
    counters = counters._replace(element=floor.crews.counter[counted])
    demands = Demands._make(map(np.concatenate, zip(modes.demands, hours, counters, strict=True)))
    order = np.argsort(demands.mode, kind="stable")
    demands = Demands._make(column[order] for column in demands)
    return with_joint_hours(floor, replace(modes, demands=demands, choice=modes.choice + MOST_WAYS * way))


def choice_of_sizes(floor: Floor, jobs: int, job: Ints, element: Ints, size: Ints) -> Ints:
    """For each of `jobs` jobs, returns what the sizes that the job takes add to the `choice` of a mode.

    `job`, `element` and `size` have a row for each job and crew. A size that the crew no longer has becomes the next
    larger size, or else the largest.
    """
    order = np.lexsort((element, job))
    order = order[np.isin(element[order], floor.crews.element)]
    job = job[order]
    element = element[order]
    size = size[order]
    width = int(max(floor.crews.size.max(initial=0), size.max(initial=0))) + 1
    row = np.searchsorted(floor.crews.element * width + floor.crews.size, element * width + size)
    digit = np.maximum(_last_rows(floor, element) - row, 0)
    way = np.bincount(job, digit * _weights(floor, job, element), jobs).astype(np.int64)
    return MOST_WAYS * way


def sizes_taken(floor: Floor, modes: Modes, chosen: Ints) -> tuple[Ints, Ints, Ints]:
    """Returns three columns: the job, the crew's element, and the size that the job takes in its `chosen` mode.

    There is a row for each job and each crew that the job uses.
    """
    demands = modes.demands.of(chosen, len(modes.job))
    is_hours = np.isin(demands.element, floor.crews.hours)
    sizes = max(len(floor.crews.size), 1)
    pairs = demands.mode[is_hours] * sizes + np.searchsorted(floor.crews.hours, demands.element[is_hours])
    job, row = np.divmod(np.unique(pairs), sizes)
    return job, floor.crews.element[row], floor.crews.size[row]


def _uses(floor: Floor, modes: Modes) -> Demands:
    """Returns what the modes take of the crews, by running on them or by holding them, sorted by mode and element."""
    given = modes.demands
    own = np.flatnonzero(modes.takes_unit)
    mode = np.append(given.mode, own)
    element = np.append(given.element, modes.element[own])
    order = np.lexsort((element, mode))
    order = order[np.isin(element[order], floor.crews.element)]
    return Demands(
        mode=mode[order],
        element=element[order],
        units=np.append(given.units, filled(len(own), 1))[order],
        is_for_setup=np.append(given.is_for_setup, np.zeros(len(own), bool))[order],
        role=np.append(given.role, filled(len(own)))[order],
        key=filled(len(order), MADE_UP),
    )


def _last_rows(floor: Floor, element: Ints) -> Ints:
    """For each of these crews, returns the row of `floor.crews` that has its largest size."""
    return np.searchsorted(floor.crews.element, element, side="right") - 1


def _count_sizes(floor: Floor, element: Ints) -> Ints:
    return _last_rows(floor, element) + 1 - np.searchsorted(floor.crews.element, element)


def _weights(floor: Floor, owner: Ints, element: Ints) -> Ints:
    """Returns the weight of each row's digit, where a way is a number with one digit for each crew of its owner.

    The rows must be sorted by owner and element.
    """
    is_first = openings(owner, element)
    crew = np.cumsum(is_first) - 1
    place = count_within(openings(owner[is_first]))
    sizes = _count_sizes(floor, element[is_first])
    weight = filled(len(place), 1)
    for digit in range(1, int(place.max(initial=0)) + 1):
        rows = np.flatnonzero(place == digit)
        weight[rows] = weight[rows - 1] * sizes[rows - 1]
    return weight[crew]


def _size_and_larger(floor: Floor, row: Ints) -> Ints:
    """Returns a flat list of pairs: each of these rows of `floor.crews`, and the row of that crew's largest size.

    A pair is the range of the sizes whose counters a job takes. The range leaves out the largest size, because the
    crew's own element counts those units.
    """
    return np.column_stack([row, _last_rows(floor, floor.crews.element[row])]).ravel()
