"""Each unit's jobs as a linked list in time order, and the rules between neighbours."""

from engine.kernels.jit import NEVER, Ints, helper, inline
from engine.kernels.shop.hours import begin_at, end_at, last_up_to, worked
from engine.kernels.shop.layout import (
    AFTER,
    BEFORE,
    BEGIN,
    CURSOR,
    END,
    END_SETUP,
    FAMILY,
    FIRST_SETUP,
    HEAD,
    IS_FROZEN,
    MIN_IDLE,
    PAIR,
    SETUP_WORK,
    UNIT,
    Shop,
    element_of,
)


@helper
def link(at: Ints, units: Ints, job: int, unit: int, before: int) -> None:
    after = at[before, AFTER] if before >= 0 else units[unit, HEAD]
    at[job, UNIT], at[job, BEFORE], at[job, AFTER] = unit, before, after
    if before >= 0:
        at[before, AFTER] = job
    else:
        units[unit, HEAD] = job
    if after >= 0:
        at[after, BEFORE] = job
    if units[unit, CURSOR] < 0 or at[units[unit, CURSOR], BEGIN] < at[job, BEGIN]:
        units[unit, CURSOR] = job


@helper
def lift(at: Ints, units: Ints, job: int) -> None:
    """Takes a job off its unit. Its own row stays as it was."""
    unit, before, after = at[job, UNIT], at[job, BEFORE], at[job, AFTER]
    if unit < 0:
        return
    if before >= 0:
        at[before, AFTER] = after
    else:
        units[unit, HEAD] = after
    if after >= 0:
        at[after, BEFORE] = before
    if units[unit, CURSOR] == job:
        units[unit, CURSOR] = before


@helper
def stash(at: Ints, units: Ints, jobs: Ints, count: int, saved: Ints) -> None:
    """Lifts these jobs, and keeps their rows for `restore`."""
    for place in range(count):
        lift(at, units, jobs[place])
        for column in range(at.shape[1]):
            saved[place, column] = at[jobs[place], column]


@helper
def restore(at: Ints, units: Ints, jobs: Ints, count: int, saved: Ints) -> None:
    """Takes the jobs from where they are now, and puts them back where `stash` found them."""
    for place in range(count):
        lift(at, units, jobs[place])
    for place in range(count - 1, -1, -1):
        for column in range(at.shape[1]):
            at[jobs[place], column] = saved[place, column]
        if saved[place, UNIT] >= 0:
            link(at, units, jobs[place], saved[place, UNIT], saved[place, BEFORE])


@inline
def changeover(shop: Shop, at: Ints, before: int, after: int) -> int:
    """The working time that one job needs after the other. It belongs to whichever is later in real time."""
    if not shop.has_setups or before < 0 or after < 0:
        return 0
    earlier, later = (after, before) if shop.mirrored else (before, after)
    return setup_work(shop, element_of(shop, at, later), shop.job[earlier, FAMILY], shop.job[later, FAMILY])


@inline
def setup_work(shop: Shop, element: int, from_family: int, to_family: int) -> int:
    first, end = shop.element[element, FIRST_SETUP], shop.element[element, END_SETUP]
    if first == end or from_family < 0 or to_family < 0:
        return 0
    pair = from_family * shop.families + to_family
    row = last_up_to(shop.setup, PAIR, first, end, pair)
    return shop.setup[row, SETUP_WORK] if shop.setup[row, PAIR] == pair else 0


@helper
def changed_over(shop: Shop, at: Ints, before: int, end: int, after: int) -> int:
    """When the unit is ready for `after`, if `before` ends at `end`. No unfrozen job's changeover is in the past."""
    work = changeover(shop, at, before, after)
    if work == 0:
        return end
    element = element_of(shop, at, before if shop.mirrored else after)
    if not shop.mirrored and not shop.job[after, IS_FROZEN]:
        end = max(end, shop.now)
    ready = end_at(shop, element, worked(shop, element, end) + work)
    if shop.mirrored and shop.job[after, IS_FROZEN] and not shop.job[before, IS_FROZEN] and ready > -shop.now:
        return NEVER
    return ready


@helper
def find_gap(
    shop: Shop, at: Ints, units: Ints, unit: int, first: int, last: int, work: int, ready: int, limit: int, reach: int
) -> tuple[int, int, int]:
    """The first gap for a run from job `first` to job `last`: the job before the gap, and the run's begin and end.

    It looks back at most `reach` jobs from the unit's cursor. The end is NEVER if the run cannot begin before `limit`.
    """
    element = element_of(shop, at, first)
    before = units[unit, CURSOR]
    while before >= 0 and reach > 0 and at[before, END] > ready:
        before, reach = at[before, BEFORE], reach - 1
    after = at[before, AFTER] if before >= 0 else units[unit, HEAD]
    while after >= 0 and at[after, END] <= ready:
        units[unit, CURSOR] = before = after
        after = at[after, AFTER]
    while True:
        time = ready if before < 0 else max(ready, at[before, END])
        if time >= limit:
            return -1, NEVER, NEVER
        if after < 0 or (time + work <= at[after, BEGIN] and not _splits_run(shop, at, before, after, element)):
            if shop.has_setups and before >= 0:
                time = max(time, changed_over(shop, at, before, at[before, END], first))
            start = worked(shop, element, time)
            end = end_at(shop, element, start + work)
            if after < 0 or (changed_over(shop, at, last, end, after) if shop.has_setups else end) <= at[after, BEGIN]:
                return before, begin_at(shop, element, start), end
        before, after = after, at[after, AFTER]


@inline
def _splits_run(shop: Shop, at: Ints, before: int, after: int, element: int) -> bool:
    other = element_of(shop, at, after)
    if before < 0 or other == element or shop.element[other, MIN_IDLE] != NEVER:
        return False
    return element_of(shop, at, before) == other and not (shop.job[before, IS_FROZEN] and shop.job[after, IS_FROZEN])


@helper
def short_pause(shop: Shop, at: Ints, job: int, side: int) -> int:
    """The pause to the element's next job on the side BEFORE or AFTER, if it is shorter than allowed. Otherwise 0."""
    if job < 0:
        return 0
    element = element_of(shop, at, job)
    min_idle = shop.element[element, MIN_IDLE]
    if min_idle == 0 or min_idle == NEVER:
        return 0
    other = sibling(shop, at, job, side)
    if other < 0 or (shop.job[job, IS_FROZEN] and shop.job[other, IS_FROZEN]):
        return 0
    first, second = (other, job) if side == BEFORE else (job, other)
    before, after = (first, at[first, AFTER]) if shop.mirrored else (at[second, BEFORE], second)
    pause = worked(shop, element, at[second, BEGIN]) - worked(shop, element, at[first, END])
    pause -= changeover(shop, at, before, after)
    return pause if 0 < pause < min_idle else 0


@inline
def sibling(shop: Shop, at: Ints, job: int, side: int) -> int:
    """The nearest job of the same element on the unit."""
    other = at[job, side]
    while other >= 0 and element_of(shop, at, other) != element_of(shop, at, job):
        other = at[other, side]
    return other


@helper
def is_sound(shop: Shop, at: Ints, job: int) -> bool:
    """Whether the changeovers and pauses on both sides of a job still hold, now that its neighbours have changed."""
    if job < 0:
        return True
    for side in range(BEFORE, AFTER + 1):
        before, after = (at[job, BEFORE], job) if side == BEFORE else (job, at[job, AFTER])
        if before >= 0 and after >= 0 and changed_over(shop, at, before, at[before, END], after) > at[after, BEGIN]:
            return False
        if short_pause(shop, at, job, side):
            return False
    return True
