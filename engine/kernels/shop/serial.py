"""Placing jobs one by one in order of rank, each in the first gap that it fits."""

from engine.kernels.heap import remove
from engine.kernels.jit import NEVER, Ints, helper, inline, kernel
from engine.kernels.shop.blocks import line_up, place_block
from engine.kernels.shop.layout import (
    AFTER,
    BEFORE,
    BEGIN,
    CURSOR,
    END,
    END_OPTION,
    FIRST_OPTION,
    IS_ADRIFT,
    IS_PENDING,
    MIN_IDLE,
    OPTION,
    RANK,
    UNIT,
    WISHED_OPTION,
    WISHED_UNIT,
    Plan,
    Shop,
    element_of,
)
from engine.kernels.shop.placing import choose, put, ready_time, settle
from engine.kernels.shop.tasks import finish, prepare
from engine.kernels.shop.timeline import changeover, is_sound, restore, sibling, stash

_SHORT_WAY = 4  # Jobs.


@helper
def place_by_rank(shop: Shop, plan: Plan, jobs: Ints, count: int, heap: Ints) -> None:
    """The jobs must include all their successors. Any that wait on a block that waits on itself stay pending."""
    size = prepare(shop, plan, jobs, count, heap, True)
    while size:
        job = heap[0, 1]
        size = remove(heap, 0, size, 0)
        if plan.wish[job, WISHED_UNIT] >= 0:
            place_block(shop, plan, line_up(shop, plan, job, True), NEVER)
        else:
            ready, wished = ready_time(shop, plan.at, job), plan.wish[job, WISHED_OPTION]
            plan.at[job, UNIT] = -1
            put(shop, plan, job, choose(shop, plan.at, plan.unit, job, wished, ready, NEVER, NEVER), NEVER)
        size = finish(shop, plan, job, heap, size, True)


@kernel(patience=8_000)
def serial(shop: Shop, plan: Plan, jobs: Ints, heap: Ints) -> None:
    place_by_rank(shop, plan, jobs, len(jobs), heap)


@kernel(patience=8_000)
def justify(shop: Shop, plan: Plan, jobs: Ints, heap: Ints, saved: Ints, moved: Ints, hasty: bool) -> int:
    """Moves each placed job or block as far forward as it goes while all others stay. Returns how many moved.

    No job ends later for it, so a plan that kept its deadlines still does. If `hasty`, jobs move in the order in which
    they become ready, and look only a short way behind those that have moved before them.
    """
    at, units = plan.at, plan.unit
    for job in jobs:
        plan.wish[job, RANK] = at[job, BEGIN]
    units[:, CURSOR] = -1
    size, count = prepare(shop, plan, jobs, len(jobs), heap, not hasty), 0
    while size:
        job = heap[0, 1]
        size = remove(heap, 0, size, 0)
        if plan.wish[job, WISHED_UNIT] >= 0:
            count += _move_block(shop, plan, job, saved, moved)
        else:
            count += _move_job(shop, plan, job, saved, moved, _SHORT_WAY if hasty else NEVER)
        size = finish(shop, plan, job, heap, size, not hasty)
    plan.task[:, IS_PENDING] = 0
    return count


@inline
def _move_job(shop: Shop, plan: Plan, job: int, saved: Ints, moved: Ints, reach: int) -> bool:
    """To the first gap, unless that costs more in changeovers than it gains; or else up to the job before it."""
    at, units = plan.at, plan.unit
    ready, unit, before, after = ready_time(shop, at, job), at[job, UNIT], at[job, BEFORE], at[job, AFTER]
    is_alone = shop.job[job, END_OPTION] - shop.job[job, FIRST_OPTION] == 1
    if is_alone and ready == at[job, BEGIN]:
        return False
    has_pauses = shop.has_pauses and unit >= 0 and shop.element[element_of(shop, at, job), MIN_IDLE] > 0
    kin = sibling(shop, at, job, BEFORE) if has_pauses else -1
    setups, wished = _setups_around(shop, at, job), at[job, OPTION] if has_pauses else -1
    moved[0] = job
    for slides in range(2 if unit >= 0 else 1):
        stash(at, units, moved, 1, saved)
        cursor = units[unit, CURSOR] if unit >= 0 else -1
        if slides:
            units[unit, CURSOR] = before
            settle(shop, at, units, unit, moved, 0, 1, max(ready, at[before, END] if before >= 0 else ready), NEVER)
        else:
            place = choose(shop, at, units, job, wished, ready, reach, saved[0, END])
            if place[0] >= 0:
                put(shop, plan, job, place, reach)
            else:
                at[job, UNIT] = -1
        gain = saved[0, END] - at[job, END]
        is_better = gain > 0 and at[job, BEGIN] <= saved[0, BEGIN]
        if is_better and (shop.has_setups or shop.has_pauses):
            is_better = _setups_around(shop, at, job) - setups <= gain and _are_sound(shop, at, before, after, kin)
        if not is_better:
            restore(at, units, moved, 1, saved)
        if unit >= 0 and (slides or not is_better):
            units[unit, CURSOR] = cursor
        if is_better or at[job, BEGIN] == ready:
            return is_better
    return False


@inline
def _are_sound(shop: Shop, at: Ints, before: int, after: int, kin: int) -> bool:
    return is_sound(shop, at, before) and is_sound(shop, at, after) and is_sound(shop, at, kin)


@helper
def _setups_around(shop: Shop, at: Ints, job: int) -> int:
    before, after = at[job, BEFORE], at[job, AFTER]
    with_job = changeover(shop, at, before, job) + changeover(shop, at, job, after)
    return with_job - changeover(shop, at, before, after)


@helper
def _move_block(shop: Shop, plan: Plan, leader: int, saved: Ints, moved: Ints) -> bool:
    at = plan.at
    count = line_up(shop, plan, leader, True)
    for place in range(count):
        moved[place] = plan.run[place]
    stash(at, plan.unit, moved, count, saved)
    place_block(shop, plan, count, NEVER)
    gains, holds = False, True
    for place in range(count):
        job = moved[place]
        gains |= at[job, END] < saved[place, END]
        holds &= at[job, END] <= saved[place, END] and not at[job, IS_ADRIFT]
        holds &= _are_sound(shop, at, saved[place, BEFORE], saved[place, AFTER], job)
    if not (gains and holds):
        restore(at, plan.unit, moved, count, saved)
    return gains and holds
