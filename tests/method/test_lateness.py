"""Dates that cannot be met: which products slip, and how far."""

from decimal import Decimal

import pytest

from tests.support import brute
from tests.support.figures import checked
from tests.support.plants import Plant, at, element, job, solve
from tests.support.random_plants import in_class, seeds


def rivals(first, second):
    """Only one of the two can be on time."""
    return Plant(
        elements=["M"],
        jobs=[("a", "M", 4), ("b", "M", 4)],
        products=[("A", "a", 4, first), ("B", "b", 5, second)],
        now=0,
    )


@pytest.mark.parametrize(
    ("first", "second", "lateness"),
    [(1, 2, {"B": 3}), (2, 1, {"A": 4}), (None, 7, {"A": 4}), (10, 9, {"A": 4}), (None, None, {"B": 3})],
)
def test_priority_decides_who_slips(first, second, lateness):
    assert checked(rivals(first, second)).lateness == lateness


def test_priority_reaches_the_jobs_upstream():
    plant = Plant(
        elements=["M", ("bench", "unlimited")],
        jobs=[("a", "M", 4), ("b", "M", 4), ("pack", "bench", 1)],
        network=[("b", "pack")],
        products=[("A", "a", 4, 2), ("B", "pack", 6, 1)],
        now=0,
    )
    assert checked(plant).lateness == {"A": 4}


def test_priority_changes_nothing_when_there_is_time():
    plant = rivals(2, 1).but(products=[("A", "a", 4, 2), ("B", "b", 9, 1)])
    assert checked(plant).times == {"a": (0, 4), "b": (5, 9)}


def test_an_urgent_product_with_time_to_spare_does_not_add_to_the_lateness():
    plant = rivals(2, 1).but(products=[("A", "a", 3, 2), ("B", "b", 30, 1)])
    assert checked(plant).times == {"a": (0, 4), "b": (26, 30)}


def test_only_the_product_that_must_slip_does_and_the_rest_stay_late():
    plant = Plant(
        elements=["saw", "lathe"],
        jobs=[("a1", "saw", 5), ("a2", "lathe", 5), ("b1", "saw", 2), ("b2", "lathe", 2), ("side", "lathe", 1)],
        network=[("a1", "a2"), ("side", "a2"), ("b1", "b2")],
        products=[("A", "a2", 6), ("B", "b2", 40)],
        now=0,
    )
    result = checked(plant)
    assert result.lateness == {"A": 4}
    assert result.times == {"a1": (0, 5), "side": (4, 5), "a2": (5, 10), "b1": (36, 38), "b2": (38, 40)}


def test_a_release_reorders_a_machine_before_it_makes_anything_late():
    plant = Plant(
        elements=["M"],
        jobs=[job("a", "M", 2, release=7), ("b", "M", 4)],
        products=[("A", "a", 9), ("B", "b", 10)],
    )
    assert checked(plant).times == {"a": (7, 9), "b": (3, 7)}


def test_a_late_frozen_job_is_reported_and_a_product_counts_once():
    plant = Plant(
        elements=["M"],
        jobs=[job("a", "M", 2, fixed_start=10), ("b", "M", 1)],
        network=[("a", "b")],
        products=[("P", "a", 11), ("P", "b", 11)],
    )
    summary = checked(plant).summary
    assert (summary.late_products, summary.total_lateness) == (1, 3)


def test_the_now_option_overrides_the_plant():
    assert solve(rivals(1, 2), now=10).lateness == {"A": 10, "B": 13}


@pytest.mark.parametrize("seed", seeds(8))
def test_a_now_that_leaves_enough_time_changes_nothing(seed):
    plant = in_class(seed)
    unlimited_time = solve(plant)
    assert solve(plant.but(now=unlimited_time.summary.first_start)).times == unlimited_time.times


@pytest.mark.parametrize("seed", seeds(8))
def test_with_no_limit_on_capacity_lateness_is_the_least_possible(seed):
    plant = in_class(seed)
    due = min(row["due"] for row in plant.products)
    plant = plant.but(elements=[element(row["element_id"], "unlimited") for row in plant.elements], now=due - 1)
    assert brute.score(plant, checked(plant).schedule, "mean-start") == brute.optimum(plant)["mean-start"]


def test_a_plan_at_its_bound_says_so_however_its_rows_are_rounded():
    """Each is 10 s late, which is 0.166667 min. The two make 0.333334, and 20 s are 0.333333."""
    due = at("Mon 08:00")
    jobs, products = [("a", "U", "10s"), ("b", "U", "10s")], [("A", "a", due), ("B", "b", due)]
    found = solve(Plant(elements=[("U", "unlimited")], jobs=jobs, products=products, now=due)).summary
    assert found.lateness_bound == found.lead_time_lateness == found.total_lateness == Decimal("0.333334")
