"""Plain shops for tests, with a checker and a brute-force solver that share nothing with the search."""

import random
from itertools import pairwise

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import filled
from engine.kernels.records import records
from engine.search.plain import PlainSchedule, Relaxation
from engine.shop.floor import Floor
from engine.shop.model import Dues, Shop
from engine.shop.modes import Modes
from engine.shop.network import Network
from engine.shop.rules.calendars import Calendars
from engine.shop.tables import Changeover


def shop_of(modes, arcs, units, release=None):
    """In mirrored time. `modes` lists each job's (resource, duration), and `arcs` holds (job, later job, lag).

    The resource -1 is unlimited. The result is a relaxation, whose `view` is what the search and the bound work on.
    """
    size, count, none = len(modes), len(units) + 1, filled(0)
    floor = Floor(
        is_unlimited=np.arange(count) == len(units),
        units=np.array([*units, 1]),
        min_idle=filled(count),
        can_pause=filled(count) == 0,
        batch_capacity=filled(count),
        resource=np.arange(count),
        calendar=filled(count),
        calendars=Calendars.of(1, none, none, none, none),
        changeovers=records(Changeover, 0),
        last_family=filled(count, -1),
        may_restart=filled(count) > 0,
        now=-NEVER,
    )
    rows = [(job, resource % count, duration) for job in range(size) for resource, duration in modes[job]]
    job, element, duration = np.array(rows, np.int64).reshape(-1, 3).T.copy()
    earlier, later, lag = np.array(arcs, np.int64).reshape(-1, 3).T.copy()
    due, all_jobs = -np.array(release or [0] * size, np.int64), np.arange(size)
    shop = Shop(
        floor=floor,
        key=all_jobs,
        group=filled(size),
        modes=Modes.on_elements(floor, size, job, element, duration),
        links=Network(size, later, earlier, lag),
        dues=Dues(all_jobs, due, due, filled(size), all_jobs, filled(size, 10**6)),
        family=filled(size, -1),
        release=filled(size, -NEVER),
        fixed_at=filled(size, NEVER),
        last_unit=filled(size, -1),
    )
    return Relaxation(shop, due)


def random_shop(seed, size, scale=1):
    """Every feature at once, with the jobs numbered in no particular order."""
    rng = random.Random(seed)
    units = [rng.choice([1, 1, 2, 3 if size > 7 else 1]) for _ in range(rng.randint(1, 3))]

    def time(low, high):
        return rng.randint(low * scale, high * scale)

    def mode():
        return (-1, rng.choice([0, time(0, 9)])) if rng.random() < 0.15 else (rng.randrange(len(units)), time(1, 9))

    modes = [[mode() for _ in range(rng.choice([1, 1, 1, 2]))] for _ in range(size)]
    order, density = rng.sample(range(size), size), rng.uniform(0, 3) / size
    arcs = [
        (job, later, rng.choice([0, 0, time(0, 6)]))
        for at, job in enumerate(order)
        for later in order[at + 1 :]
        if rng.random() < density
    ]
    held, shift = {later for _, later, _ in arcs}, time(-20, 20)
    release = [-NEVER if job in held and rng.random() < 0.8 else shift + time(-4, 4) for job in range(size)]
    return shop_of(modes, arcs, units, release)


def job_shop(seed, jobs, machines, units=1):
    rng = random.Random(seed)
    modes = [
        [(resource, rng.randint(1, 99))] for _ in range(jobs) for resource in rng.sample(range(machines), machines)
    ]
    arcs = [(job - 1, job, 0) for job in range(len(modes)) if job % machines]
    return shop_of(modes, arcs, [units] * machines)


def predecessors(shop, job):
    rows = slice(shop.predecessor_from[job], shop.predecessor_from[job + 1])
    return list(zip(shop.predecessor_job[rows].tolist(), shop.predecessor_lag[rows].tolist(), strict=True))


def places(shop, job):
    """Each (mode, unit) that the job may take."""
    for mode in range(shop.mode_from[job], shop.mode_from[job + 1]):
        resource = shop.mode_resource[mode]
        for unit in [-1] if resource < 0 else range(shop.unit_from[resource], shop.unit_from[resource + 1]):
            yield mode, unit


def serial_plan(relaxation):
    """A feasible and poor plan: one job at a time, each in its last place."""
    shop = relaxation.view
    size = len(shop.release)
    plan = PlainSchedule(*np.zeros((3, size), np.int64))
    waiting, now = np.diff(shop.predecessor_from), -NEVER
    order = np.flatnonzero(waiting == 0).tolist()
    for job in order:
        *_, (plan.mode[job], plan.unit[job]) = places(shop, job)
        plan.begin[job] = max(shop.release[job], now + max((lag for _, lag in predecessors(shop, job)), default=0))
        now = plan.begin[job] + shop.mode_duration[plan.mode[job]]
        for later in shop.successor_job[shop.successor_from[job] : shop.successor_from[job + 1]]:
            waiting[later] -= 1
            if waiting[later] == 0:
                order.append(later)
    return plan


def checked_finish(relaxation, plan):
    """The last finish of a plan that must obey every rule."""
    shop = relaxation.view
    end = plan.begin + shop.mode_duration[plan.mode]
    for job in range(len(end)):
        assert (plan.mode[job], plan.unit[job]) in places(shop, job)
        assert plan.begin[job] >= shop.release[job]
        assert all(plan.begin[job] >= end[predecessor] + lag for predecessor, lag in predecessors(shop, job))
    for one, other in pairwise(np.lexsort((plan.begin, plan.unit))):
        assert plan.unit[one] < 0 or plan.unit[one] != plan.unit[other] or end[one] <= plan.begin[other]
    return int(end.max())


def optimum(relaxation):
    """The least last finish over every order of the jobs and every place for each."""
    shop = relaxation.view
    size = len(shop.release)
    before = [predecessors(shop, job) for job in range(size)]
    choices = [[(int(shop.mode_duration[row]), unit) for row, unit in places(shop, job)] for job in range(size)]
    release, best = shop.release.tolist(), NEVER

    def extend(ends, free, last_begin):
        nonlocal best
        if max(ends.values(), default=-NEVER) >= best:
            return
        if len(ends) == size:
            best = max(ends.values())
        for job in range(size):
            if job not in ends and all(predecessor in ends for predecessor, _ in before[job]):
                ready = max([release[job], *(ends[predecessor] + lag for predecessor, lag in before[job])])
                for duration, unit in choices[job]:
                    begin = ready if unit < 0 else max(ready, free.get(unit, ready))
                    if begin >= last_begin:  # Any plan can be built in the order of its begins.
                        extend({**ends, job: begin + duration}, {**free, unit: begin + duration}, begin)

    extend({}, {}, -NEVER)
    return best
