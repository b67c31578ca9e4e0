"""The single pass through a cell: whenever a unit comes free, it takes the waiting job of least rank."""

from engine.kernels.heap import push, remove
from engine.kernels.jit import NEVER, Ints, inline, kernel
from engine.kernels.shop.blocks import line_up, place_block
from engine.kernels.shop.layout import (
    CURSOR,
    ELEMENT,
    END,
    END_OPTION,
    END_UNIT,
    FIRST_OPTION,
    FIRST_UNIT,
    FIRST_WAITING,
    FREE_AT,
    HAS_SETUPS,
    IS_PENDING,
    MIN_IDLE,
    OPTION,
    POOL,
    RANK,
    UNIT,
    WISHED_UNIT,
    Plan,
    Shop,
)
from engine.kernels.shop.placing import choose, put, ready_time
from engine.kernels.shop.tasks import finish, prepare
from engine.kernels.shop.timeline import changeover

_SIZE, _IS_CALLED = range(2)  # Of a pool's queue: its length, and whether an event will attend to it.
_LOOK_AHEAD = 64  # How many waiting jobs to search for a shorter changeover.


@kernel(patience=6_000)
def dispatch(shop: Shop, plan: Plan, jobs: Ints, events: Ints, waiting: Ints, queues: Ints, thrifty: bool) -> None:
    """Places the jobs, but for any that wait on a block that waits on itself. If `thrifty`, changeovers beat rank.

    An event is a task that has become ready or, numbered after the jobs, a pool with a free unit.
    """
    at, units, task, pools_from = plan.at, plan.unit, plan.task, len(shop.job)
    size = prepare(shop, plan, jobs, len(jobs), events, False)
    while size:
        time, event = events[0, 0], events[0, 1]
        size = remove(events, 0, size, 0)
        if event < pools_from:
            job = event
            if plan.wish[job, WISHED_UNIT] >= 0:
                place_block(shop, plan, line_up(shop, plan, job, False), NEVER)
                size = finish(shop, plan, job, events, size, False)
                continue
            if _needs_a_unit(shop, job):
                for option in range(shop.job[job, FIRST_OPTION], shop.job[job, END_OPTION]):
                    pool = shop.option[option, POOL]
                    if shop.element[shop.option[option, ELEMENT], MIN_IDLE] == NEVER:
                        continue
                    base = shop.pool[pool, FIRST_WAITING]
                    queues[pool, _SIZE] = push(waiting, base, queues[pool, _SIZE], plan.wish[job, RANK], job)
                    if not queues[pool, _IS_CALLED]:
                        queues[pool, _IS_CALLED] = 1
                        size = push(events, 0, size, time, pools_from + pool)
                continue
        else:
            pool = event - pools_from
            unit = _first_free(shop, units, pool)
            if queues[pool, _SIZE] == 0:
                queues[pool, _IS_CALLED] = 0
                continue
            size = push(events, 0, size, max(time, units[unit, FREE_AT]), event)
            if units[unit, FREE_AT] > time:
                continue
            base = shop.pool[pool, FIRST_WAITING]
            pick = _cheapest(shop, plan, waiting, pool, queues[pool, _SIZE], unit) if thrifty else 0
            job = waiting[base + pick, 1]
            queues[pool, _SIZE] = remove(waiting, base, queues[pool, _SIZE], pick)
            if not task[job, IS_PENDING]:
                continue
            at[job, UNIT] = unit
        place = choose(shop, at, units, job, -1, ready_time(shop, at, job), NEVER, NEVER)
        unit, before = place[1], place[2]
        is_blocked = event >= pools_from and before >= 0 and at[before, END] > max(time, units[unit, FREE_AT])
        if is_blocked and _waits_once(shop, job):  # By a frozen job or a block. The job queues again behind it.
            size = push(events, 0, size, at[before, END], job)
            continue
        put(shop, plan, job, place, NEVER)
        if event >= pools_from:
            units[unit, FREE_AT] = at[job, END]
        size = finish(shop, plan, job, events, size, False)
    units[:, FREE_AT] = -NEVER


@inline
def _needs_a_unit(shop: Shop, job: int) -> bool:
    needs = True
    for option in range(shop.job[job, FIRST_OPTION], shop.job[job, END_OPTION]):
        needs &= shop.option[option, POOL] >= 0
    return needs


@inline
def _waits_once(shop: Shop, job: int) -> bool:
    return shop.job[job, END_OPTION] - shop.job[job, FIRST_OPTION] == 1


@inline
def _first_free(shop: Shop, units: Ints, pool: int) -> int:
    best = shop.pool[pool, FIRST_UNIT]
    least = units[best, FREE_AT]
    for unit in range(best + 1, shop.pool[pool, END_UNIT]):
        if units[unit, FREE_AT] < least:
            best, least = unit, units[unit, FREE_AT]
    return best


@inline
def _cheapest(shop: Shop, plan: Plan, waiting: Ints, pool: int, size: int, unit: int) -> int:
    """The place in the pool's queue of the job with the shortest changeover on this unit, and then the least rank."""
    at, base, before = plan.at, shop.pool[pool, FIRST_WAITING], plan.unit[unit, CURSOR]
    best, least = 0, NEVER
    for place in range(min(size, _LOOK_AHEAD) if shop.pool[pool, HAS_SETUPS] else 0):
        job = waiting[base + place, 1]
        if not plan.task[job, IS_PENDING]:
            return place
        for option in range(shop.job[job, FIRST_OPTION], shop.job[job, END_OPTION]):
            if shop.option[option, POOL] == pool:
                at[job, OPTION] = option
                setup = changeover(shop, at, before, job)
                if setup < least or (setup == least and waiting[base + place, 0] < waiting[base + best, 0]):
                    best, least = place, setup
        if least == 0 and best == 0:
            break
    return best
