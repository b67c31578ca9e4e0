"""Plain shops for tests, with a checker and a brute-force solver that share nothing with the search."""

import random
from itertools import accumulate, pairwise

import numpy as np

from engine.kernels.jit import NEVER
from engine.kernels.plain import PlainPlan, PlainShop


def shop_of(options, arcs, units, release=None):
    """`options` lists each job's (pool, duration), and `arcs` holds (job, later job, lag)."""
    size = len(options)

    def rows(triples):
        table = np.array(sorted(triples, key=lambda row: row[0]), np.int64).reshape(-1, 3)
        return np.searchsorted(table[:, 0], np.arange(size + 1)), table[:, 1].copy(), table[:, 2].copy()

    return PlainShop(
        np.array(release or [0] * size, np.int64),
        *rows(arcs),
        *rows((later, job, lag) for job, later, lag in arcs),
        *rows((job, *option) for job in range(size) for option in options[job]),
        np.array([0, *accumulate(units)], np.int64),
    )


def random_shop(seed, size, scale=1):
    """Every feature at once, with the jobs numbered in no particular order."""
    rng = random.Random(seed)
    units = [rng.choice([1, 1, 2, 3 if size > 7 else 1]) for _ in range(rng.randint(1, 3))]

    def time(low, high):
        return rng.randint(low * scale, high * scale)

    def option():
        return (-1, rng.choice([0, time(0, 9)])) if rng.random() < 0.15 else (rng.randrange(len(units)), time(1, 9))

    options = [[option() for _ in range(rng.choice([1, 1, 1, 2]))] for _ in range(size)]
    order, density = rng.sample(range(size), size), rng.uniform(0, 3) / size
    arcs = [
        (job, later, rng.choice([0, 0, time(0, 6)]))
        for at, job in enumerate(order)
        for later in order[at + 1 :]
        if rng.random() < density
    ]
    held, shift = {later for _, later, _ in arcs}, time(-20, 20)
    release = [-NEVER if job in held and rng.random() < 0.8 else shift + time(-4, 4) for job in range(size)]
    return shop_of(options, arcs, units, release)


def job_shop(seed, jobs, machines, units=1):
    rng = random.Random(seed)
    options = [[(pool, rng.randint(1, 99))] for _ in range(jobs) for pool in rng.sample(range(machines), machines)]
    arcs = [(job - 1, job, 0) for job in range(len(options)) if job % machines]
    return shop_of(options, arcs, [units] * machines)


def priors(shop, job):
    rows = slice(shop.prior_from[job], shop.prior_from[job + 1])
    return list(zip(shop.prior_job[rows].tolist(), shop.prior_lag[rows].tolist(), strict=True))


def places(shop, job):
    """Each (option, unit) that the job may take."""
    for option in range(shop.option_from[job], shop.option_from[job + 1]):
        pool = shop.option_pool[option]
        for unit in [-1] if pool < 0 else range(shop.unit_from[pool], shop.unit_from[pool + 1]):
            yield option, unit


def serial_plan(shop):
    """A feasible and poor plan: one job at a time, each in its last place."""
    size = len(shop.release)
    plan = PlainPlan(*np.zeros((3, size), np.int64))
    waiting, now = np.diff(shop.prior_from), -NEVER
    order = np.flatnonzero(waiting == 0).tolist()
    for job in order:
        *_, (plan.option[job], plan.unit[job]) = places(shop, job)
        plan.begin[job] = max(shop.release[job], now + max((lag for _, lag in priors(shop, job)), default=0))
        now = plan.begin[job] + shop.option_duration[plan.option[job]]
        for later in shop.next_job[shop.next_from[job] : shop.next_from[job + 1]]:
            waiting[later] -= 1
            if waiting[later] == 0:
                order.append(later)
    return plan


def checked_finish(shop, plan):
    """The last finish of a plan that must obey every rule."""
    end = plan.begin + shop.option_duration[plan.option]
    for job in range(len(end)):
        assert (plan.option[job], plan.unit[job]) in places(shop, job)
        assert plan.begin[job] >= shop.release[job]
        assert all(plan.begin[job] >= end[prior] + lag for prior, lag in priors(shop, job))
    for one, other in pairwise(np.lexsort((plan.begin, plan.unit))):
        assert plan.unit[one] < 0 or plan.unit[one] != plan.unit[other] or end[one] <= plan.begin[other]
    return int(end.max())


def optimum(shop):
    """The least last finish over every order of the jobs and every place for each."""
    size = len(shop.release)
    before = [priors(shop, job) for job in range(size)]
    choices = [[(int(shop.option_duration[row]), unit) for row, unit in places(shop, job)] for job in range(size)]
    release, best = shop.release.tolist(), NEVER

    def extend(ends, free, last_begin):
        nonlocal best
        if max(ends.values(), default=-NEVER) >= best:
            return
        if len(ends) == size:
            best = max(ends.values())
        for job in range(size):
            if job not in ends and all(prior in ends for prior, _ in before[job]):
                ready = max([release[job], *(ends[prior] + lag for prior, lag in before[job])])
                for duration, unit in choices[job]:
                    begin = ready if unit < 0 else max(ready, free.get(unit, ready))
                    if begin >= last_begin:  # Any plan can be built in the order of its begins.
                        extend({**ends, job: begin + duration}, {**free, unit: begin + duration}, begin)

    extend({}, {}, -NEVER)
    return best
