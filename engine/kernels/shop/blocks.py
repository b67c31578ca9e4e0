"""Placing all the jobs that an element has on one unit together, so that it pauses only where it may."""

from engine.kernels.heap import push, remove
from engine.kernels.jit import NEVER, Ints, helper, inline
from engine.kernels.shop.hours import begin_at, worked
from engine.kernels.shop.layout import (
    AFTER,
    BEFORE,
    BEGIN,
    END,
    END_PRIOR,
    FIRST_PRIOR,
    HAS_FROZEN,
    HEAD,
    IS_ADRIFT,
    IS_PENDING,
    JOB,
    LAG,
    MIN_IDLE,
    NEXT_MEMBER,
    OPTION,
    RANK,
    READY,
    RELEASE,
    SORT_KEY,
    WISHED_OPTION,
    WISHED_UNIT,
    Plan,
    Shop,
    element_of,
    work_of,
)
from engine.kernels.shop.placing import lay, run_work, settle
from engine.kernels.shop.timeline import changeover, find_gap, is_sound, lift

_LOOK_AHEAD = 32  # How far down the line to look for a job that needs a shorter changeover.


@helper
def line_up(shop: Shop, plan: Plan, leader: int, by_rank: bool) -> int:
    """Lists a block in `plan.run` and returns its size: by rank, or else as the jobs become ready, which is EDD."""
    at, task = plan.at, plan.task
    count, job = 0, leader
    while job >= 0:
        at[job, OPTION] = plan.wish[job, WISHED_OPTION]
        ready, key = shop.job[job, RELEASE], plan.wish[job, RANK]
        for row in range(shop.job[job, FIRST_PRIOR], shop.job[job, END_PRIOR]):
            prior = shop.prior[row, JOB]
            if task[prior, IS_PENDING]:
                ready = max(ready, task[prior, READY] + work_of(shop, at, prior))
                key = max(key, task[prior, SORT_KEY] + 1)
            else:
                ready = max(ready, at[prior, END] + shop.prior[row, LAG])
        task[job, READY], task[job, SORT_KEY] = ready, key if by_rank else ready
        count = push(plan.sorter, 0, count, task[job, SORT_KEY], job)
        job = task[job, NEXT_MEMBER]
    for place in range(count):
        plan.run[place] = plan.sorter[0, 1]
        remove(plan.sorter, 0, count - place, 0)
    if shop.has_setups and not by_rank:
        _group_families(shop, plan, count)
    return count


@helper
def _group_families(shop: Shop, plan: Plan, count: int) -> None:
    """Lets a job that is ready go ahead of others if that shortens the changeover."""
    at, run = plan.at, plan.run
    element = element_of(shop, at, run[0])
    work = worked(shop, element, plan.task[run[0], READY])
    for place in range(1, count):
        work += work_of(shop, at, run[place - 1])
        best, least = place, changeover(shop, at, run[place - 1], run[place])
        work = max(work, worked(shop, element, plan.task[run[place], READY]) - least)
        for other in range(place + 1, min(count, place + _LOOK_AHEAD)):
            job = run[other]
            setup = changeover(shop, at, run[place - 1], job)
            if setup < least and worked(shop, element, plan.task[job, READY]) <= work + setup:
                waits = False
                for row in range(shop.job[job, FIRST_PRIOR], shop.job[job, END_PRIOR]):
                    waits |= plan.task[shop.prior[row, JOB], IS_PENDING] != 0
                if not waits:
                    best, least = other, setup
        for other in range(best, place, -1):
            run[other], run[other - 1] = run[other - 1], run[other]
        work += least


@helper
def place_block(shop: Shop, plan: Plan, count: int, reach: int) -> None:
    """Places the block that `line_up` listed: steps 2 and 3 of the method, among the unit's other jobs."""
    at, run = plan.at, plan.run
    unit, element = plan.wish[run[0], WISHED_UNIT], element_of(shop, at, run[0])
    min_idle = shop.element[element, MIN_IDLE]
    if min_idle == NEVER and shop.element[element, HAS_FROZEN] and _anchor(shop, plan, unit, element, count):
        return
    first = 0
    while first < count:
        since = at[run[first - 1], END] if first else -NEVER
        end, start, _ = _next_run(shop, plan, first, count, since, min_idle)
        settle(shop, at, plan.unit, unit, run, first, end, begin_at(shop, element, start), reach)
        first = end


@helper
def _next_run(shop: Shop, plan: Plan, first: int, end: int, since: int, min_idle: int) -> tuple[int, int, int]:
    """Where the run that starts with `run[first]` stops, its earliest start in working time, and its length."""
    at, run = plan.at, plan.run
    element = element_of(shop, at, run[first])
    start, work = worked(shop, element, max(since, plan.task[run[first], READY])), work_of(shop, at, run[first])
    for place in range(first + 1, end):
        setup = changeover(shop, at, run[place - 1], run[place])
        gap = worked(shop, element, plan.task[run[place], READY]) - (start + work + setup)
        if gap >= min_idle:
            return place, start, work
        start += max(gap, 0)
        work += setup + work_of(shop, at, run[place])
    return end, start, work


@helper
def _anchor(shop: Shop, plan: Plan, unit: int, element: int, count: int) -> bool:
    """Joins a continuous block to its element's frozen jobs: some jobs lead up to them, and the rest follow on.

    Returns False if the unit has no such jobs. Jobs that cannot join are placed anyway, and marked as adrift.
    """
    at, run = plan.at, plan.run
    opener, closer, job = -1, -1, plan.unit[unit, HEAD]
    while job >= 0:
        if element_of(shop, at, job) == element:
            opener, closer = opener if opener >= 0 else job, job
        job = at[job, AFTER]
    if opener < 0:
        return False
    allowed = count
    while True:
        placed = _lead_up(shop, plan, unit, opener, allowed)
        while placed < allowed and _fit_between(shop, plan, unit, placed, opener, closer):
            placed += 1
        if placed == count:
            return True
        _, start, _ = _next_run(shop, plan, placed, count, -NEVER, NEVER)
        joint = worked(shop, element, at[closer, END]) + changeover(shop, at, closer, run[placed])
        if start <= joint and _lay_exactly(shop, plan, unit, placed, count, joint, closer, BEFORE):
            return True
        if placed == 0:
            settle(shop, at, plan.unit, unit, run, 0, count, begin_at(shop, element, max(start, joint)), NEVER)
            at[run[0], IS_ADRIFT] = 1
            return True
        for place in range(placed):
            lift(at, plan.unit, run[place])
        allowed = placed - 1 - placed // 16


@helper
def _lead_up(shop: Shop, plan: Plan, unit: int, opener: int, allowed: int) -> int:
    """Places as many jobs as can end just when the first frozen job begins, and returns their count."""
    element = element_of(shop, plan.at, opener)
    while allowed > 0:
        _, start, work = _next_run(shop, plan, 0, allowed, -NEVER, NEVER)
        joint = worked(shop, element, plan.at[opener, BEGIN]) - changeover(shop, plan.at, plan.run[allowed - 1], opener)
        if start <= joint - work and _lay_exactly(shop, plan, unit, 0, allowed, joint - work, opener, AFTER):
            break
        allowed -= 1 + allowed // 64
    return allowed


@helper
def _fit_between(shop: Shop, plan: Plan, unit: int, place: int, opener: int, closer: int) -> bool:
    at, job = plan.at, plan.run[place]
    ready = max(plan.task[job, READY], at[opener, END], at[plan.run[place - 1], END] if place else -NEVER)
    before, begin, end = find_gap(shop, at, plan.unit, unit, job, job, work_of(shop, at, job), ready, NEVER, NEVER)
    return end <= at[closer, BEGIN] and _lay_soundly(shop, plan, unit, place, place + 1, before, begin)


@helper
def _lay_exactly(shop: Shop, plan: Plan, unit: int, first: int, end: int, start: int, frozen: int, side: int) -> bool:
    """Lays a run at this working time if it fits there, with the frozen job next to it on that side."""
    at, run = plan.at, plan.run
    begin = begin_at(shop, element_of(shop, at, frozen), start)
    work = run_work(shop, at, run, first, end)
    before, found, _ = find_gap(shop, at, plan.unit, unit, run[first], run[end - 1], work, begin, begin + 1, NEVER)
    is_next = before == (frozen if side == BEFORE else at[frozen, BEFORE])
    return found == begin and is_next and _lay_soundly(shop, plan, unit, first, end, before, begin)


@inline
def _lay_soundly(shop: Shop, plan: Plan, unit: int, first: int, end: int, before: int, begin: int) -> bool:
    at: Ints = plan.at
    lay(shop, at, plan.unit, unit, plan.run, first, end, before, begin)
    if is_sound(shop, at, before) and is_sound(shop, at, at[plan.run[end - 1], AFTER]):
        return True
    for place in range(first, end):
        lift(at, plan.unit, plan.run[place])
    return False
