"""Elements that are one physical machine."""

import pytest

from tests.support.figures import checked
from tests.support.plants import Plant, element, job, solve
from tests.support.random_plants import in_class, seeds
from tests.support.walker import violations


def lathe(kind, jobs, products, **more):
    elements = [element(name, kind, equipment_id="lathe") for name in ("rough", "fine")]
    return Plant(elements=elements, jobs=jobs, products=products, **more)


def test_runs_of_one_level_that_would_collide_are_put_back_to_back():
    plant = lathe("continuous", [("r", "rough", 3), ("f", "fine", 3)], [("R", "r", 10), ("F", "f", 10)])
    assert sorted(checked(plant).times.values()) == [(4, 7), (7, 10)]


def test_a_run_passes_a_gap_that_is_too_short_for_it():
    jobs = [
        ("r1", "rough", 2),
        ("r2", "rough", 2),
        job("f1", "fine", 2, fixed_start=13),
        job("f2", "fine", 2, fixed_start=18),
    ]
    plant = lathe("continuous", jobs, [(name.upper(), name, 20) for name in ("r1", "r2", "f1", "f2")])
    times = checked(plant).times
    assert sorted([times["r1"], times["r2"]]) == [(9, 11), (11, 13)]


def test_a_run_that_moves_takes_its_predecessors_along():
    plant = lathe(
        "continuous",
        jobs=[("cut", "saw", 1), ("r1", "rough", 3), ("r2", "rough", 2), ("f1", "fine", 4), ("f2", "fine", 2)],
        network=[("cut", "r1"), ("r1", "f1"), ("r2", "f2")],
        products=[("A", "f1", 20), ("B", "f2", 22)],
    )
    assert checked(plant.but(elements=[*plant.elements, "saw"])).times["cut"] == (10, 11)


def test_equipment_named_like_another_element_is_not_that_element():
    plant = Plant(
        elements=["lathe", element("rough", equipment_id="lathe")],
        jobs=[("a", "lathe", 3), ("b", "rough", 3)],
        products=[("A", "a", 10), ("B", "b", 10)],
    )
    assert checked(plant).times == {"a": (7, 10), "b": (7, 10)}


def test_a_changeover_follows_the_previous_job_on_the_equipment():
    plant = lathe(
        "machine",
        jobs=[job("r", "rough", 3, family="steel"), job("f", "fine", 2, family="brass")],
        network=[("r", "f")],
        products=[("F", "f", 10)],
        setups=[("fine", "steel", "brass", 1), ("rough", "steel", "brass", 4)],
    )
    assert checked(plant).times == {"r": (4, 7), "f": (8, 10)}


@pytest.mark.parametrize("seed", seeds(20))
def test_sharing_is_feasible_and_changes_nothing_where_nothing_collides(seed):
    apart = in_class(seed)
    pair = ("E0", "E4") if seed % 2 else ("E0", "F0", "E2")
    shared = apart.but(
        elements=[row | {"equipment_id": "X"} if row["element_id"] in pair else row for row in apart.elements]
    )
    before, after = solve(apart), checked(shared)
    assert violations(shared, before.schedule) or after.times == before.times
