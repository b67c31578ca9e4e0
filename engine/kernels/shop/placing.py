"""Finding the place for one job, and putting a job or a run there."""

from engine.kernels.jit import FAR, NEVER, Ints, helper, inline, kernel
from engine.kernels.shop.hours import begin_at, end_at, worked
from engine.kernels.shop.layout import (
    AFTER,
    BEFORE,
    BEGIN,
    CURSOR,
    ELEMENT,
    END,
    END_OPTION,
    END_PRIOR,
    END_UNIT,
    FIRST_OPTION,
    FIRST_PRIOR,
    FIRST_UNIT,
    FREE_AT,
    HAS_SETUPS,
    IS_ADRIFT,
    JOB,
    LAG,
    MIN_IDLE,
    OPTION,
    POOL,
    RELEASE,
    UNIT,
    WORK,
    Plan,
    Shop,
    element_of,
    work_of,
)
from engine.kernels.shop.timeline import changeover, find_gap, is_sound, lift, link, short_pause


@inline
def ready_time(shop: Shop, at: Ints, job: int) -> int:
    ready = shop.job[job, RELEASE]
    for row in range(shop.job[job, FIRST_PRIOR], shop.job[job, END_PRIOR]):
        ready = max(ready, at[shop.prior[row, JOB], END] + shop.prior[row, LAG])
    return min(ready, FAR)


@inline
def free_span(shop: Shop, option: int, ready: int) -> tuple[int, int]:
    """When an option that takes no capacity begins and ends. With no work to do, it ignores the calendar."""
    element, work = shop.option[option, ELEMENT], shop.option[option, WORK]
    if work == 0:
        return ready, ready
    start = worked(shop, element, ready)
    return begin_at(shop, element, start), end_at(shop, element, start + work)


@helper
def choose(
    shop: Shop, at: Ints, units: Ints, job: int, wished: int, ready: int, reach: int, latest: int
) -> tuple[int, int, int, int, int]:
    """Where the job ends first, and then with the least changeover: its option, unit, job before, begin and end.

    The option is -1 if it cannot end by `latest`. The unit that the job last had is tried first.
    """
    best_option, best_unit, best_before, best_begin, best_end, best_setup = -1, -1, -1, NEVER, latest, NEVER
    for option in range(shop.job[job, FIRST_OPTION], shop.job[job, END_OPTION]):
        pool, work = shop.option[option, POOL], shop.option[option, WORK]
        if wished >= 0 and option != wished:
            continue
        soonest, least_end = free_span(shop, option, ready)
        if pool < 0:
            if least_end <= best_end:
                best_option, best_unit, best_before, best_begin, best_end = option, -1, -1, soonest, least_end
            continue
        if wished < 0 and shop.element[shop.option[option, ELEMENT], MIN_IDLE] == NEVER:
            continue
        at[job, OPTION] = option
        first, end_unit, has_setups = (
            shop.pool[pool, FIRST_UNIT],
            shop.pool[pool, END_UNIT],
            shop.pool[pool, HAS_SETUPS],
        )
        unit = at[job, UNIT] if first <= at[job, UNIT] < end_unit else first
        for _ in range(end_unit - first):
            limit, since = best_end - work + (1 if best_option < 0 else has_setups), max(ready, units[unit, FREE_AT])
            if since < limit:
                before, begin, end = find_gap(shop, at, units, unit, job, job, work, since, limit, reach)
                setup = changeover(shop, at, before, job)
                if end < best_end or (end == best_end != NEVER and setup < best_setup):
                    best_option, best_unit, best_before = option, unit, before
                    best_begin, best_end, best_setup = begin, end, setup
                    if end == least_end and setup == 0:
                        break
            unit = unit + 1 if unit + 1 < end_unit else first
    return best_option, best_unit, best_before, best_begin, best_end


@inline
def put(shop: Shop, plan: Plan, job: int, place: tuple[int, int, int, int, int], reach: int) -> None:
    """Takes the place that `choose` found, or the first one after it that leaves no pause too short."""
    at = plan.at
    at[job, OPTION], unit, before, at[job, BEGIN], at[job, END] = place
    at[job, IS_ADRIFT] = 0
    if unit < 0:
        at[job, UNIT], at[job, BEFORE], at[job, AFTER] = -1, -1, -1
    elif shop.has_pauses:
        plan.run[0] = job
        settle(shop, at, plan.unit, unit, plan.run, 0, 1, at[job, BEGIN], reach)
    else:
        link(at, plan.unit, job, unit, before)


@helper
def run_work(shop: Shop, at: Ints, run: Ints, first: int, end: int) -> int:
    """The working time of the jobs `run[first:end]` and the changeovers between them."""
    work = work_of(shop, at, run[first])
    for place in range(first + 1, end):
        work += changeover(shop, at, run[place - 1], run[place]) + work_of(shop, at, run[place])
    return work


@helper
def lay(shop: Shop, at: Ints, units: Ints, unit: int, run: Ints, first: int, end: int, before: int, begin: int) -> None:
    """Puts the jobs `run[first:end]` back to back, in the gap that follows `before`."""
    element = element_of(shop, at, run[first])
    work = worked(shop, element, begin)
    for place in range(first, end):
        job = run[place]
        if place > first:
            work += changeover(shop, at, before, job)
        at[job, BEGIN], at[job, IS_ADRIFT] = begin_at(shop, element, work), 0
        work += work_of(shop, at, job)
        at[job, END] = end_at(shop, element, work)
        link(at, units, job, unit, before)
        before = job


@helper
def settle(
    shop: Shop, at: Ints, units: Ints, unit: int, run: Ints, first: int, end: int, ready: int, reach: int
) -> None:
    """Lays a run in the first gap of a unit where every pause is allowed."""
    head, tail, work = run[first], run[end - 1], run_work(shop, at, run, first, end)
    element = element_of(shop, at, head)
    while True:
        before, begin, _ = find_gap(shop, at, units, unit, head, tail, work, ready, NEVER, reach)
        lay(shop, at, units, unit, run, first, end, before, begin)
        if not shop.has_pauses:
            return
        after = at[tail, AFTER]
        behind, ahead = short_pause(shop, at, head, BEFORE), short_pause(shop, at, tail, AFTER)
        if behind or ahead:
            delay = shop.element[element, MIN_IDLE] - behind if behind else ahead
            ready = begin_at(shop, element, worked(shop, element, begin) + delay)
        elif after >= 0 and not (is_sound(shop, at, before) and is_sound(shop, at, after)):
            ready = at[after, END]
        else:
            return
        for place in range(first, end):
            lift(at, units, run[place])


@kernel(patience=5_000)
def seat_frozen(shop: Shop, plan: Plan, jobs: Ints) -> tuple[int, int]:
    """Gives frozen jobs, in order of their begin, the unit that has idled least. Returns two that clash, or -1."""
    at, units = plan.at, plan.unit
    for job in jobs:
        pool, best, clash = shop.option[at[job, OPTION], POOL], -1, -1
        best_setup, best_end = NEVER, -NEVER
        for unit in range(shop.pool[pool, FIRST_UNIT], shop.pool[pool, END_UNIT]):
            before = units[unit, CURSOR]
            link(at, units, job, unit, before)
            end, setup = at[before, END] if before >= 0 else -NEVER, changeover(shop, at, before, job)
            if end > at[job, BEGIN] or not is_sound(shop, at, job):
                clash = before
            elif best < 0 or setup < best_setup or (setup == best_setup and end > best_end):
                best, best_setup, best_end = unit, setup, end
            lift(at, units, job)
            units[unit, CURSOR] = before
        if best < 0:
            return job, clash
        link(at, units, job, best, units[best, CURSOR])
    return -1, -1
