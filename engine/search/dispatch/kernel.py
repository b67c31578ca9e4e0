"""Non-delay dispatch. This kernel only picks the next job, and the placer finds the job's place."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import Heap, push, remove
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Record, Records
from engine.shop.placing.choice import choose, joins_others
from engine.shop.placing.pending import BY_READY_TIME, mark_placed
from engine.shop.placing.serial import begin_pass, end_pass, take_place
from engine.shop.rules.calendars import stretch, worked
from engine.shop.rules.changeovers import changeover
from engine.shop.rules.runs import place_block
from engine.shop.tables import PlacerState, ShopTables

LOOK_AHEAD = 64  # How many waiting jobs to search for a shorter changeover, or for one that can share a unit.


class Queue(Record):
    """The jobs that wait for a resource."""

    base: int  # The row at which the queue's heap starts, both in `Queues.by_rank` and in `Queues.by_lead`.
    by_rank: int  # The size of the queue's heap in `Queues.by_rank`.
    by_lead: int  # The size of the queue's heap in `Queues.by_lead`.
    free_at: int = -NEVER  # For a resource with no units: when the queue may give out its next job.
    is_called: int  # An event for this queue is waiting among the events.


class Queues(NamedTuple):
    """At time t, the job with the least `max(rank, t + lead)` goes first.

    A job waits in `by_rank` until the second term takes over, and then in `by_lead`.
    """

    of_resource: Records[Queue]
    by_rank: Heap
    by_lead: Heap
    passed_over: Ints
    lead: Ints
    changeover_weight: float  # A changeover adds this many times its length to the job's `max(rank, t + lead)`.
    open_since: int  # Unless this is NEVER, t is the resource's open time since this time.


@Kernel
def dispatch(shop: ShopTables, state: PlacerState, jobs: Ints, queues: Queues) -> None:
    """Places the jobs, except for any job that waits for a block that waits for itself.

    `state.queue` holds the events. An event is a job that becomes ready, or a call for a resource with a free unit. The
    resources are numbered after the jobs.
    """
    slots = state.slots
    units = state.units
    events = state.queue
    first_resource = len(shop.jobs)
    size = begin_pass(shop, state, jobs, len(jobs), BY_READY_TIME)
    while size:
        time = events[0].key
        event = events[0].item
        size = remove(events, 0, size, 0)
        is_call = event >= first_resource
        if is_call:
            resource = event - first_resource
            queue = queues.of_resource[resource]
            if queue.by_rank + queue.by_lead == 0:
                queue.is_called = 0
                continue
            unit = _first_free(shop, state, resource)
            free_at = units[unit].free_at if unit >= 0 else queue.free_at
            opens, _ = stretch(shop.calendars, shop.resources[resource].calendar, max(time, free_at), 1)
            size = push(events, 0, size, opens, event)
            job = _take(shop, state, queues, resource, time, unit) if opens == time else -1
            if job < 0 or not state.pending[job].is_pending:
                continue
            slots[job].unit = unit
        else:
            job = event
            if state.turns[job].in_block:
                place_block(shop, state, job, BY_READY_TIME, -NEVER)
                size = mark_placed(shop, state, job, size, BY_READY_TIME)
                continue
            if _must_queue(shop, state, job) and not (shop.has_ovens and _can_share(shop, state, job)):
                size = _enqueue(shop, state, queues, job, time, size)
                continue
        place = choose(shop, state, job, NEVER, NEVER)
        if is_call and place.before >= 0 and shop.jobs[job].end_mode - shop.jobs[job].first_mode == 1:
            blocked_until = slots[place.before].end
            if blocked_until > max(time, units[place.unit].free_at):  # A frozen job or a block is in the way.
                size = push(events, 0, size, blocked_until, job)
                continue
        shares = joins_others(state, place)
        take_place(shop, state, job, place, NEVER)
        if place.unit >= 0 and (is_call or shares):
            units[place.unit].free_at = max(units[place.unit].free_at, slots[job].end)
        elif is_call:
            queues.of_resource[event - first_resource].free_at = slots[job].begin
        size = mark_placed(shop, state, job, size, BY_READY_TIME)
        if is_call and shop.modes[slots[job].mode].is_in_oven:
            size = _fill_up(shop, state, queues, job, time, size)
    end_pass(shop, state, jobs, len(jobs))


@helper
def _can_share(shop: ShopTables, state: PlacerState, job: int) -> bool:
    """Whether the job's best place is in an oven with other jobs, so that it need not wait for a free unit."""
    may = False
    for mode in _modes(shop, state, job):
        may |= shop.modes[mode].is_in_oven != 0
    return may and joins_others(state, choose(shop, state, job, NEVER, NEVER))


@helper
def _fill_up(shop: ShopTables, state: PlacerState, queues: Queues, first: int, time: int, size: int) -> int:
    """Lets waiting jobs, in their order, share the oven that the job `first` has just taken.

    `size` is the number of events, and the new number of events is returned.
    """
    resource = shop.modes[state.slots[first].mode].resource
    unit = state.slots[first].unit
    passed = 0
    queue = queues.of_resource[resource]
    while queue.by_rank + queue.by_lead and passed < LOOK_AHEAD:
        job = _take(shop, state, queues, resource, time, unit)
        if state.pending[job].is_pending and _can_share(shop, state, job):
            take_place(shop, state, job, choose(shop, state, job, NEVER, NEVER), NEVER)
            taken = state.units[state.slots[job].unit]
            taken.free_at = max(taken.free_at, state.slots[job].end)
            size = mark_placed(shop, state, job, size, BY_READY_TIME)
        elif state.pending[job].is_pending:
            queues.passed_over[passed] = job
            passed = passed + 1
    for place in range(passed):
        job = queues.passed_over[place]
        queue.by_rank = push(queues.by_rank, queue.base, queue.by_rank, state.turns[job].rank, job)
    return size


@inline
def _modes(shop: ShopTables, state: PlacerState, job: int) -> range:
    """The modes that the job may take: the mode of its turn, or all its modes if the turn names none."""
    mode = state.turns[job].mode
    return range(shop.jobs[job].first_mode, shop.jobs[job].end_mode) if mode < 0 else range(mode, mode + 1)


@inline
def _must_queue(shop: ShopTables, state: PlacerState, job: int) -> bool:
    """Whether the job has to wait in a queue in every mode that it may take."""
    must = True
    for mode in _modes(shop, state, job):
        must &= shop.modes[mode].queue >= 0
    return must


@inline
def _enqueue(shop: ShopTables, state: PlacerState, queues: Queues, job: int, time: int, size: int) -> int:
    """Puts the job into the queue of each resource that can do it. Returns the new number of events."""
    last = -1
    for mode in _modes(shop, state, job):
        resource = shop.modes[mode].queue
        if resource != last and not shop.modes[mode].needs_block:
            last = resource
            queue = queues.of_resource[resource]
            queue.by_rank = push(queues.by_rank, queue.base, queue.by_rank, state.turns[job].rank, job)
            if not queue.is_called:
                queue.is_called = 1
                size = push(state.queue, 0, size, time, len(shop.jobs) + resource)
    return size


@inline
def _first_free(shop: ShopTables, state: PlacerState, resource: int) -> int:
    """The unit of the resource that is free first, or -1 if the resource has no units.

    A queue with no units goes on when the last job that it gave out begins.
    """
    best = shop.resources[resource].first_unit
    if best == shop.resources[resource].end_unit:
        return -1
    for unit in range(best + 1, shop.resources[resource].end_unit):
        if state.units[unit].free_at < state.units[best].free_at:
            best = unit
    return best


@inline
def _take(shop: ShopTables, state: PlacerState, queues: Queues, resource: int, time: int, unit: int) -> int:
    """Takes the job that goes first on this unit out of the resource's queue, and returns the job.

    A job waits in the queues of all its resources, so the returned job may have been placed elsewhere already.
    """
    queue = queues.of_resource[resource]
    if queues.open_since != NEVER:
        calendar = shop.resources[resource].calendar
        time = worked(shop.calendars, calendar, time) - worked(shop.calendars, calendar, queues.open_since)
    while queue.by_rank and queues.by_rank[queue.base].key <= time + queues.lead[queues.by_rank[queue.base].item]:
        job = queues.by_rank[queue.base].item
        queue.by_rank = remove(queues.by_rank, queue.base, queue.by_rank, 0)
        queue.by_lead = push(queues.by_lead, queue.base, queue.by_lead, queues.lead[job], job)
    weighs_changeovers = queues.changeover_weight > 0 and shop.resources[resource].has_changeovers
    looks = LOOK_AHEAD if weighs_changeovers else 1
    led = min(queue.by_lead, looks)
    ranked = min(queue.by_rank, looks)
    best = 0
    best_job = -1
    least_key = 0
    least_setup = 0
    for look in range(led + ranked):
        job = queues.by_lead[queue.base + look].item if look < led else queues.by_rank[queue.base + look - led].item
        if not state.pending[job].is_pending:
            best = look
            best_job = job
            break
        key = max(state.turns[job].rank, time + queues.lead[job])
        setup = _least_changeover(shop, state, job, resource, unit) if weighs_changeovers else 0
        excess = (key - least_key) + queues.changeover_weight * (setup - least_setup)
        if best_job < 0 or excess < 0 or (excess == 0 and job < best_job):
            best = look
            best_job = job
            least_key = key
            least_setup = setup
        if look == 0 and setup == 0 and (led == 0 or ranked == 0):
            break
    if best < led:
        queue.by_lead = remove(queues.by_lead, queue.base, queue.by_lead, best)
    else:
        queue.by_rank = remove(queues.by_rank, queue.base, queue.by_rank, best - led)
    return best_job


@inline
def _least_changeover(shop: ShopTables, state: PlacerState, job: int, resource: int, unit: int) -> int:
    """The shortest changeover that the job needs on this unit, over its modes. Overwrites the mode in its slot."""
    least = NEVER
    for mode in _modes(shop, state, job):
        if shop.modes[mode].resource == resource:
            state.slots[job].mode = mode
            least = min(least, changeover(shop, state.slots, state.units[unit].cursor, job))
    return least
