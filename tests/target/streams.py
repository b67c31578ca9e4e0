"""A shop of three machines that gets twelve new orders each day. A day is 480 long, and fills the machines to 80%."""

import random
from itertools import pairwise

from tests.morning.floor import jobs_at
from tests.support.plants import Plant

DAY = 480
ORDERS_PER_DAY = 12
_EMPTY = Plant(elements=["M0", "M1", "M2"], now=0, on_time_target="95%", spread="20%")


def with_orders_of(day, plant=_EMPTY):
    """Each order visits all the machines, and is due three to eight days later."""
    rng, jobs, network, products = random.Random(day), [], [], []
    for order in (f"{day}-{number}" for number in range(ORDERS_PER_DAY)):
        route = [
            (f"{order}/{step}", f"M{each}", rng.randint(4, 60)) for step, each in enumerate(rng.sample(range(3), 3))
        ]
        jobs += route
        network += [(earlier[0], later[0]) for earlier, later in pairwise(route)]
        products.append((order, route[-1][0], day * DAY + rng.randint(3 * DAY, 8 * DAY)))
    return plant.but(jobs=plant.jobs + jobs, network=plant.network + network, products=plant.products + products)


def next_morning(plant, result, day):
    return with_orders_of(day, jobs_at(plant, result, day * DAY))
