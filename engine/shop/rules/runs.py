"""A block is all the jobs that an element has on one unit. It is placed as runs, to pause only where it may."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.heap import push, remove
from engine.kernels.jit import helper, inline
from engine.shop.placing.gaps import MAY_STAY, RunRows, added_work, find_run_gap, lay, next_try, settle, unlay
from engine.shop.placing.timeline import is_sound
from engine.shop.rules.calendars import begin_at, worked
from engine.shop.rules.changeovers import changeover
from engine.shop.rules.links import ready_by_link
from engine.shop.rules.ovens import form_loads
from engine.shop.rules.pauses import element_of, pause_between
from engine.shop.tables import Place, PlacerState, ShopTables, Window

_LOOK_AHEAD = 32  # How far down the line to look for a job that needs a shorter changeover.
# If some jobs cannot join the frozen jobs, fewer are tried: one job fewer, and one more for every so many jobs.
_JOBS_PER_DROP_IN_JOIN = 16
_JOBS_PER_DROP_IN_LEAD_UP = 64


class RunMeasure(NamedTuple):
    """A run, in its element's working time."""

    end_row: int  # The row of `state.run` just after the run's last job.
    earliest: int  # The earliest begin from which the run needs no pause.
    work: int


@helper
def place_block(shop: ShopTables, state: PlacerState, leader: int, by_rank: bool, not_before: int) -> None:
    """Places the block of `leader` as one or more runs among the unit's other jobs, from `not_before` on.

    These are steps 2 and 3 of the backward pass in docs/method.md. With `by_rank`, the jobs go in order of rank.
    Otherwise they go in the order in which they become ready.
    """
    count = _line_up(shop, state, leader, by_rank)
    unit = state.turns[leader].unit
    if shop.has_changeovers and not by_rank:
        _group_families(shop, state, count)
    if shop.has_ovens:
        form_loads(shop, state, count)
    element = shop.elements[element_of(shop, state.slots, leader)]
    if element.min_idle == NEVER and element.has_frozen_jobs and _join_frozen(shop, state, RunRows(unit, 0, count)):
        return
    first = 0
    while first < count:
        since = state.slots[state.run[first - 1]].end if first else not_before
        run = _measure(shop, state, RunRows(unit, first, count), since, element.min_idle)
        ready = begin_at(shop.calendars, element.calendar, run.earliest)
        settle(shop, state, RunRows(unit, first, run.end_row), Window(ready, NEVER, NEVER))
        first = run.end_row


@inline
def _work(shop: ShopTables, state: PlacerState, job: int) -> int:
    return shop.modes[state.slots[job].timing].work


@inline
def _calendar(shop: ShopTables, state: PlacerState, job: int) -> int:
    return shop.elements[element_of(shop, state.slots, job)].calendar


@inline
def _line_up(shop: ShopTables, state: PlacerState, leader: int, by_rank: bool) -> int:
    """Lists the jobs of the block in `state.run`, in the order in which they are to be placed. Returns their count."""
    pending = state.pending
    count = 0
    job = leader
    while job >= 0:
        state.slots[job].mode = state.turns[job].mode
        state.slots[job].timing = state.turns[job].mode
        ready = shop.jobs[job].release
        rank = state.turns[job].rank
        if shop.has_tethers:
            ready = max(ready, state.convoying.not_before[state.turns[job].mode])
        for row in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
            link = shop.predecessors[row]
            if pending[link.job].is_pending:
                ready = max(ready, pending[link.job].ready + _work(shop, state, link.job))
                rank = max(rank, pending[link.job].sort_key + 1)
            else:
                ready = max(ready, ready_by_link(shop, state.slots, link, state.turns[job].mode))
        pending[job].ready = ready
        pending[job].sort_key = rank if by_rank else ready
        count = push(state.sorter, 0, count, pending[job].sort_key, job)
        job = pending[job].next_member
    for place in range(count):
        state.run[place] = state.sorter[0].item
        remove(state.sorter, 0, count - place, 0)
    return count


@inline
def _group_families(shop: ShopTables, state: PlacerState, count: int) -> None:
    """Reorders `state.run[:count]`, so that a job that is ready goes ahead of others if its changeover is shorter."""
    run = state.run
    calendar = _calendar(shop, state, state.run[0])
    work = worked(shop.calendars, calendar, state.pending[run[0]].ready)
    for place in range(1, count):
        work += _work(shop, state, run[place - 1])
        best = place
        least = changeover(shop, state.slots, run[place - 1], run[place])
        work = max(work, worked(shop.calendars, calendar, state.pending[run[place]].ready) - least)
        for other in range(place + 1, min(count, place + _LOOK_AHEAD)):
            job = run[other]
            setup = changeover(shop, state.slots, run[place - 1], job)
            if setup < least and worked(shop.calendars, calendar, state.pending[job].ready) <= work + setup:
                waits = False
                for row in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
                    waits |= state.pending[shop.predecessors[row].job].is_pending != 0
                if not waits:
                    best = other
                    least = setup
        for other in range(best, place, -1):
            run[other], run[other - 1] = run[other - 1], run[other]
        work += least


@helper
def _measure(shop: ShopTables, state: PlacerState, rows: RunRows, since: int, min_idle: int) -> RunMeasure:
    """Measures the first run of these rows, which begins no sooner than `since`.

    The run stops where the next job would leave a gap of at least `min_idle`.
    """
    run = state.run
    calendar = _calendar(shop, state, state.run[rows.first])
    earliest = worked(shop.calendars, calendar, max(since, state.pending[run[rows.first]].ready))
    work = _work(shop, state, run[rows.first])
    for place in range(rows.first + 1, rows.end):
        setup, own = added_work(shop, state, place)
        gap = worked(shop.calendars, calendar, state.pending[run[place]].ready) - (earliest + work + setup)
        if gap >= min_idle:
            return RunMeasure(place, earliest, work)
        earliest += max(gap, 0)
        work += setup + own
    return RunMeasure(rows.end, earliest, work)


@inline
def _join_frozen(shop: ShopTables, state: PlacerState, block: RunRows) -> bool:
    """Joins a continuous block to its element's frozen jobs: some jobs lead up to them, and the rest follow on.

    Returns False if the unit has no such jobs. If the jobs cannot join, they are placed anyway, and stranded.
    """
    slots = state.slots
    run = state.run
    unit = block.unit
    opener = -1
    closer = -1
    job = state.units[unit].first_job
    while job >= 0:
        if element_of(shop, slots, job) == element_of(shop, slots, run[0]):
            opener = opener if opener >= 0 else job
            closer = job
        job = slots[job].after
    if opener < 0:
        return False
    allowed = block.end
    calendar = _calendar(shop, state, opener)
    while True:
        placed = _lead_up(shop, state, RunRows(unit, 0, allowed), opener)
        while placed < allowed and _fit_between(shop, state, RunRows(unit, placed, placed + 1), opener, closer):
            placed += 1
        if placed == block.end:
            return True
        rest = RunRows(unit, placed, block.end)
        earliest = _measure(shop, state, rest, -NEVER, NEVER).earliest
        joint = worked(shop.calendars, calendar, slots[closer].end) + changeover(shop, slots, closer, run[placed])
        if earliest <= joint:
            begin = begin_at(shop.calendars, calendar, joint)
            if _lay_exactly(shop, state, rest, begin, closer, closer):
                return True
        if placed == 0:
            ready = begin_at(shop.calendars, calendar, max(earliest, joint))
            settle(shop, state, block, Window(ready, NEVER, NEVER))
            slots[run[0]].is_stranded = 1
            return True
        unlay(shop, state, RunRows(unit, 0, placed))
        allowed = placed - 1 - placed // _JOBS_PER_DROP_IN_JOIN


@inline
def _lead_up(shop: ShopTables, state: PlacerState, rows: RunRows, opener: int) -> int:
    """Places as many of the first jobs as can end just when the frozen job `opener` begins. Returns their count."""
    slots = state.slots
    calendar = _calendar(shop, state, opener)
    count = rows.end
    while count > 0:
        leading = RunRows(rows.unit, 0, count)
        run = _measure(shop, state, leading, -NEVER, NEVER)
        setup = changeover(shop, slots, state.run[count - 1], opener)
        work = worked(shop.calendars, calendar, slots[opener].begin) - setup - run.work
        begin = begin_at(shop.calendars, calendar, work)
        if run.earliest <= work and _lay_exactly(shop, state, leading, begin, slots[opener].before, opener):
            break
        count -= 1 + count // _JOBS_PER_DROP_IN_LEAD_UP
    return count


@inline
def _fit_between(shop: ShopTables, state: PlacerState, row: RunRows, opener: int, closer: int) -> bool:
    """Lays one job in a gap between the frozen jobs `opener` and `closer`. Returns False if the job cannot go there."""
    slots = state.slots
    after_last = slots[state.run[row.first - 1]].end if row.first else -NEVER
    ready = max(state.pending[state.run[row.first]].ready, slots[opener].end, after_last)
    gap = find_run_gap(shop, state, row, Window(ready, NEVER, NEVER))
    return gap.end <= slots[closer].begin and _lay_soundly(shop, state, row, gap)


@helper
def _lay_exactly(shop: ShopTables, state: PlacerState, rows: RunRows, begin: int, before: int, frozen: int) -> bool:
    """Lays a run from `begin` on and just after the job `before`, if the run then joins `frozen` with no pause.

    Returns whether the run is laid.
    """
    gap = find_run_gap(shop, state, rows, Window(begin, NEVER, NEVER))
    if gap.before != before or not _lay_soundly(shop, state, rows, gap):
        return False
    first, second = (frozen, state.run[rows.first]) if frozen == before else (state.run[rows.end - 1], frozen)
    if pause_between(shop, state.slots, first, second) <= 0:
        return True
    unlay(shop, state, rows)
    return False


@helper
def _lay_soundly(shop: ShopTables, state: PlacerState, rows: RunRows, gap: Place) -> bool:
    """Lays a run in the gap if every rule then holds for the run and its neighbours. Returns whether it is laid."""
    lay(shop, state, rows, gap)
    after = state.slots[state.run[rows.end - 1]].after
    holds = is_sound(shop, state, gap.before) and is_sound(shop, state, after)
    if holds and next_try(shop, state, rows)[0] == MAY_STAY:
        return True
    unlay(shop, state, rows)
    return False
