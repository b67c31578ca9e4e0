"""Planning again as time goes on. The old plan proves that no product need be late."""

import random

import pytest

from tests.support.figures import checked
from tests.support.plants import Plant, job


def busy_shop(seed):
    rng = random.Random(seed)
    jobs, network, products = [], [], []
    for order in range(60):
        route = [f"{order}/{element}" for element in rng.sample("ABCDE", rng.randint(2, 4))]
        jobs += [job(name, name[-1], rng.randint(1, 6)) for name in route]
        network += zip(route, route[1:], strict=False)
        products.append((str(order), route[-1], rng.randint(30, 160), rng.choice([1, 2])))
    return Plant(elements=list("ABCDE"), jobs=jobs, network=network, products=products)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("keeps_finished_work", [True, False])
def test_freezing_what_has_started_makes_nothing_late(seed, keeps_finished_work):
    plant, now = busy_shop(seed), 40
    times = checked(plant).times
    kept = {name for name, (_, finish) in times.items() if keeps_finished_work or finish > now}
    starts = {name: times[name][0] if times[name][0] < now else None for name in kept}
    later = plant.but(
        jobs=[row | {"fixed_start": starts[row["job_id"]]} for row in plant.jobs if row["job_id"] in kept],
        network=[row for row in plant.network if row["from_job"] in kept],
        products=[row for row in plant.products if row["job_id"] in kept],
        now=now,
    )
    assert checked(later).lateness == {}
