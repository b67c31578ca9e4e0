"""Plants of both forms, planned every morning from the day before until their last delivery."""

import random

import pytest

from tests.morning.floor import jobs_at, orders_at
from tests.support.plants import Plant, element, job, solve
from tests.support.random_plants import seeds

DAY = 12
MACHINES = ["M1", "M2", "M3"]


def job_shop(rng):
    """Busy enough for an order to be late now and then."""
    jobs, network, products, alternatives = [], [], [], []
    for order in range(6):
        ids = [f"o{order}.{step}" for step in range(rng.randint(2, 3))]
        jobs += [job(name, rng.choice(MACHINES), rng.randint(2, 9), family=rng.choice("xy")) for name in ids]
        alternatives += [(name, "M4", rng.randint(4, 9)) for name in ids if rng.random() < 0.2]
        network += [(earlier, later, rng.choice([0, 0, 5])) for earlier, later in zip(ids, ids[1:], strict=False)]
        products.append((f"o{order}", ids[-1], rng.randint(12, 48)))
    return Plant(
        elements=["M1", element("M2", units=2), "M3", "M4"],
        setups=[("M1", "x", "y", 1), ("M1", "y", "x", 2)],
        closures=[{"element_id": "M3", "from_at": DAY * day + 9, "to_at": DAY * day + 13} for day in range(4)],
        jobs=jobs,
        network=network,
        products=products,
        alternatives=alternatives,
        safety_time=rng.choice([None, 3]),
        now=0,
    )


def workshop(rng):
    made = [(item, step) for item in ("BIKE", "CART", "WHEEL") for step in (10, 20)]
    return Plant(
        elements=MACHINES,
        routings=[(item, step, rng.choice(MACHINES), rng.choice([0.5, 1])) for item, step in made],
        bom=[("BIKE", "WHEEL", 2), ("CART", "WHEEL", 1, 20), ("CART", "STEEL", 1), ("WHEEL", "STEEL", 1)],
        items=[("STEEL", rng.randint(3, 14))],
        stock=[("STEEL", rng.randint(1, 9)), ("WHEEL", rng.randint(1, 3))],
        orders=[(f"SO{n}", rng.choice(["BIKE", "CART"]), rng.randint(2, 5), rng.randint(20, 60)) for n in range(4)],
        now=0,
    )


def surprise(plant, rng, now):
    """A machine breaks down, work is scrapped and a rush order comes in, each now and then."""
    if rng.random() < 0.6:
        closure = {"element_id": rng.choice(MACHINES), "from_at": now, "to_at": now + rng.randint(1, 8)}
        plant = plant.but(closures=[*plant.closures, closure])
    if plant.orders:
        wip = [
            row | {"quantity": row["quantity"] - 1, "done": 0} if row["quantity"] > 1 else row for row in plant.wip[:1]
        ]
        rush = [(f"RUSH{now}", "CART", 2, now + 6)] * (rng.random() < 0.5)
        return plant.but(wip=wip + plant.wip[1:], orders=plant.orders + rush)
    again = rng.choice(plant.jobs)
    jobs = [row | {"remaining": None} if row is again else row for row in plant.jobs]
    if rng.random() < 0.5:
        return plant.but(jobs=jobs)
    name = f"rush{now}"
    return plant.but(jobs=[*jobs, (name, rng.choice(MACHINES), 4)], products=[*plant.products, (name, name, now + 5)])


def mornings(plant, db, news=None, **options):
    """Each day's plan. Every solve runs the check, and fails if the plan does not pass."""
    result, now, report = solve(plant, db=db), 0, orders_at if plant.orders else jobs_at
    yield result
    while (now := now + DAY) < result.summary.last_finish:
        plant = report(plant, result, now)
        plant = news(plant, now) if news else plant
        yield (result := solve(plant, db=db, previous=db, **options))


def finishes(result):
    return {row["product_id"]: row["finish_at"] for row in result.rows("deliveries")}


@pytest.mark.parametrize("draw", [job_shop, workshop])
@pytest.mark.parametrize("seed", seeds(2))
def test_with_no_surprises_no_job_ever_moves(tmp_path, draw, seed):
    first, *later = mornings(draw(random.Random(seed)), tmp_path / "plan.duckdb")
    assert len(later) >= 2
    for result in later:
        changes = result.rows("job_changes")
        assert [row["job_id"] for row in changes if row["change"] == "moved"] == []
        assert [row for row in changes if row["change"] == "new" and not row["job_id"].endswith("/ship")] == []
        assert finishes(result).items() <= finishes(first).items()


@pytest.mark.parametrize("draw", [job_shop, workshop])
@pytest.mark.parametrize("seed", seeds(2))
def test_with_surprises_every_days_plan_passes_the_check(tmp_path, draw, seed):
    rng = random.Random(seed)

    def news(plant, now):
        return surprise(plant, rng, now) if now <= 3 * DAY else plant

    results = list(mornings(draw(rng), tmp_path / "plan.duckdb", news, freeze=rng.choice([None, DAY])))
    assert len(results) >= 3
    assert any(row["change"] == "moved" for result in results[1:] for row in result.rows("job_changes"))
