"""Seeded job shops of some size, and the plain dispatch that a planner could do by hand."""

import random
from itertools import pairwise

from tests.support.plants import Plant


def job_shop(seed, size):
    """Every lot visits every machine, and all are due at 0."""
    rng, names = random.Random(seed), range(size)
    routes = [rng.sample(names, size) for _ in names]
    return Plant(
        elements=[f"M{name}" for name in names],
        jobs=[(f"{lot}/{step}", f"M{routes[lot][step]}", rng.randint(1, 99)) for lot in names for step in names],
        network=[(f"{lot}/{step - 1}", f"{lot}/{step}") for lot in names for step in names[1:]],
        products=[(f"P{lot}", f"{lot}/{size - 1}", 0) for lot in names],
    )


def line():
    """25 routes through six continuous elements."""
    rng, routes, steps = random.Random(0), range(25), range(6)
    return Plant(
        elements=[(f"E{step}", "continuous") for step in steps],
        jobs=[(f"{route}/{step}", f"E{step}", rng.randint(1, 99)) for route in routes for step in steps],
        network=[(f"{route}/{step - 1}", f"{route}/{step}") for route in routes for step in steps[1:]],
        products=[(f"P{route}", f"{route}/{steps[-1]}", 0) for route in routes],
    )


def no_wait_line():
    plant = line()
    machines = [row["element_id"] for row in plant.elements]
    return plant.but(elements=machines, network=[row | {"max_lag": 0} for row in plant.network])


def late_shop(seed, orders, machines=5, load=1.2):
    """Routes of two to four steps, due at random within a horizon that their work fills to this load."""
    rng, jobs, network, last_jobs = random.Random(seed), [], [], []
    for order in range(orders):
        route = [
            (f"{order}/{step}", f"M{each}", rng.randint(1, 30))
            for step, each in enumerate(rng.sample(range(machines), rng.randint(2, 4)))
        ]
        jobs += route
        network += [(earlier[0], later[0]) for earlier, later in pairwise(route)]
        last_jobs.append(route[-1][0])
    horizon = int(sum(duration for _, _, duration in jobs) / machines / load)
    products = [(f"P{order}", job_id, rng.randint(20, 20 + horizon)) for order, job_id in enumerate(last_jobs)]
    return Plant(
        elements=[f"M{each}" for each in range(machines)], jobs=jobs, network=network, products=products, now=0
    )


def lateness_by_due_date(plant):
    """The total lateness of non-delay dispatch by earliest due date, on routes with no branches."""
    following = {row["from_job"]: row["to_job"] for row in plant.network}
    jobs, dues = {row["job_id"]: row for row in plant.jobs}, {row["job_id"]: row["due"] for row in plant.products}

    def due(job_id):
        return dues[job_id] if job_id in dues else due(following[job_id])

    ready, free, total = dict.fromkeys(jobs.keys() - following.values(), 0), {}, 0
    while ready:
        start, _, job_id = min(
            (max(at, free.get(jobs[each]["element_id"], 0)), due(each), each) for each, at in ready.items()
        )
        del ready[job_id]
        free[jobs[job_id]["element_id"]] = finish = start + jobs[job_id]["duration"]
        if job_id in following:
            ready[following[job_id]] = finish
        else:
            total += max(finish - dues[job_id], 0)
    return total
