"""Which products to give up on, so that the rest are on time: Moore and Hodgson's rule, on every resource at once."""

from collections.abc import Iterator

import numpy as np

from engine.kernels.arrays import Ints, Numbering, filled, least_by, most_by, offsets, ranks_by
from engine.kernels.heap import Heap, HeapEntry, push, remove
from engine.kernels.jit import Kernel
from engine.kernels.records import Record, Records, records
from engine.search.algorithm import Aim
from engine.search.dispatch.urgency import Urgency
from engine.shop.schedule import Schedule

_ALLOWANCES = (0.5, 1.25, 0.0)  # Each resource must be done ahead of a due date by this share of the mean lead time.


class Commitment(Record):
    """The work of one due date on one resource."""

    due_row: int
    resource: int
    work: int  # The work for each unit of the resource.
    room: int  # The resource's working time until the due date.
    dispensable: int  # The commitment with the least number is given up first.


class Workload(Record):
    """What a resource has been promised so far."""

    base: int  # The row at which the resource's heap of commitments starts.
    size: int  # The size of that heap.
    work: int


def sacrifices(aim: Aim, schedule: Schedule, urgency: Urgency) -> Iterator[Ints]:
    """Yields an array for each of the `_ALLOWANCES`, with 1 for each job that serves only products that are given up.

    Each job counts with the mode that it has in `schedule`.
    """
    shop = aim.shop
    floor = aim.shop.floor
    dues = aim.shop.dues
    place = ranks_by(aim.dues)  # Due rows are numbered in this order from here on.
    by_due = np.argsort(place)
    owner = shop.first_due_served(aim.dues)
    holds = shop.modes.holds(floor)
    is_held = (schedule.mode[holds.job] == holds.mode) & (owner[holds.job] < len(place)) & ~shop.is_frozen[holds.job]
    if not is_held.any():
        return
    job = holds.job[is_held]
    element = holds.element[is_held]
    resources = Numbering(floor.resource[element])
    held_resource = resources(floor.resource[element])
    keys = place[owner[job]] * len(resources) + held_resource
    claims = Numbering(keys)
    row, resource = np.divmod(claims.keys, len(resources))
    work = np.bincount(claims(keys), holds.work[is_held] / floor.units[element])
    calendar = most_by(len(resources), held_resource, floor.calendar[element], 0)[resource]
    opens = least_by(len(resources), held_resource, aim.earliest.start[job], int(aim.dues.max()))
    is_lost = np.isin(dues.product, dues.product[aim.dues > dues.at])[by_due]
    work_on_all_resources = np.bincount(row, work)[row]
    dispensable = ranks_by(-dues.priority[by_due][row], -(work + work_on_all_resources / 2))
    lead_time = float((shop.heads(filled(shop.size)) + urgency.work)[dues.job].mean())
    for allowance in _ALLOWANCES:
        done_by = dues.at[by_due][row] - int(allowance * lead_time)
        open_by_then = floor.calendars.working_times(calendar, done_by)
        room = open_by_then - floor.calendars.working_times(calendar, opens[resource])
        table = records(Commitment, len(row), due_row=row, resource=resource, work=work.astype(np.int64), room=room)
        table["dispensable"] = dispensable
        is_given_up = is_lost.astype(np.int64)
        tallies = records(Workload, len(resources), base=offsets(np.bincount(resource))[:-1])
        first = np.searchsorted(row, np.arange(len(place) + 1))
        _give_up(table, first, tallies, records(HeapEntry, len(row)), is_given_up)
        is_kept = ~np.isin(dues.product, dues.product[is_given_up[place] > 0])
        ends_kept_product = most_by(shop.size, dues.job, is_kept.astype(np.int64), 0)
        serves_kept_product = shop.links.most_ahead(ends_kept_product)
        yield 1 - serves_kept_product


@Kernel
def _give_up(
    claims: Records[Commitment], first: Ints, tallies: Records[Workload], heap: Heap, is_given_up: Ints
) -> None:
    """Takes on each due date in turn, and marks in `is_given_up` the due dates that must be given up.

    While a resource is overbooked, the due date with the most dispensable claim on the resource is given up. The claims
    of due date d are the rows from `first[d]` up to `first[d + 1]`.
    """
    for row in range(len(is_given_up)):
        if is_given_up[row]:
            continue
        for number in range(first[row], first[row + 1]):
            tally = tallies[claims[number].resource]
            tally.work += claims[number].work
            tally.size = push(heap, tally.base, tally.size, claims[number].dispensable, claims[number].due_row)
        for number in range(first[row], first[row + 1]):
            tally = tallies[claims[number].resource]
            while tally.work > claims[number].room and not is_given_up[row]:
                dropped = heap[tally.base].item
                tally.size = remove(heap, tally.base, tally.size, 0)
                if not is_given_up[dropped]:
                    is_given_up[dropped] = 1
                    for other in range(first[dropped], first[dropped + 1]):
                        tallies[claims[other].resource].work -= claims[other].work
