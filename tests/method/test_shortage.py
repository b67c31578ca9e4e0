"""When time is short: the least lateness or the fewest late products, and what is proved about it."""

import random
from itertools import combinations

import pytest

from engine.cli.summary import describe
from tests.support import brute
from tests.support.figures import checked
from tests.support.plants import Plant, at, element, refusal, solve
from tests.support.random_plants import seeds, tiny
from tests.support.shops import late_shop, lateness_by_due_date
from tests.support.walker import needlessly_early


def one_machine(*jobs, **more):
    """Each job is a duration, a due date and perhaps a priority."""
    return Plant(
        elements=["M"],
        jobs=[(f"j{number}", "M", duration) for number, (duration, *_) in enumerate(jobs)],
        products=[(f"P{number}", f"j{number}", *rest) for number, (_, *rest) in enumerate(jobs)],
        now=0,
    ).but(**more)


@pytest.mark.parametrize("seed", seeds(12))
def test_lateness_is_never_worse_than_dispatch_by_due_date(seed):
    rng = random.Random(seed)
    plant = late_shop(seed, rng.choice([3, 8, 20, 60]), load=rng.choice([0.7, 0.9, 1.3]))
    summary = checked(plant).summary
    assert summary.lateness_bound <= summary.total_lateness <= lateness_by_due_date(plant)


def test_a_late_plan_still_starts_everything_as_late_as_it_can():
    plant = late_shop(0, 12)
    result = checked(plant)
    assert result.lateness
    assert needlessly_early(plant, result.schedule) == []


def test_fewest_lets_one_product_slip_far_and_least_shares_it_out():
    """By due date, all four are 1 late. With the long job last, it alone is late, by 7."""
    plant = one_machine((6, 5), (2, 7), (2, 9), (2, 11))
    assert checked(plant).summary.total_lateness == 4
    result = checked(plant, when_late="fewest")
    assert (result.lateness, result.summary.when_late) == ({"P0": 7}, "fewest")


def test_fewest_comes_after_priority():
    plant = one_machine((6, 6, 1), (2, 6, 2), (2, 6, 2), (2, 6, 2))
    assert sorted(checked(plant, when_late="fewest").lateness) == ["P1", "P2", "P3"]


@pytest.mark.parametrize("seed", seeds(8))
def test_on_one_machine_fewest_keeps_the_most_products_on_time(seed):
    rng = random.Random(seed)
    jobs = sorted(((rng.randint(1, 9), rng.randint(5, 30)) for _ in range(9)), key=lambda job: job[1])

    def fit(chosen):
        return all(sum(duration for duration, _ in chosen[: place + 1]) <= due for place, (_, due) in enumerate(chosen))

    most = max(count for count in range(10) for chosen in combinations(jobs, count) if fit(chosen))
    assert checked(one_machine(*jobs), when_late="fewest").summary.late_products == 9 - most


def test_an_unknown_choice_is_refused_with_the_known_ones():
    assert "least, fewest" in refusal(one_machine((1, 1)), when_late="never")


@pytest.mark.parametrize("seed", seeds(25))
def test_no_plan_beats_the_bound_on_lateness(seed):
    plant = tiny(seed)
    plant = plant.but(now=min(row["due"] for row in plant.products) - 6)
    plant = plant.but(
        products=[row | {"priority": None} for row in plant.products],
        jobs=[row | {"fixed_start": None} for row in plant.jobs],
    )
    [least], _ = brute.optimum(plant)["first-start"]
    assert solve(plant).summary.lateness_bound <= least


def test_lead_times_and_overloads_are_told_apart():
    """P0 needs 10 and is due at 7. The other two each need 4 of the machine by 4."""
    plant = one_machine((4, 4), (4, 4), elements=["M", ("yard", "unlimited")])
    result = checked(plant.but(jobs=[*plant.jobs, ("dry", "yard", 10)], products=[*plant.products, ("D", "dry", 7)]))
    summary = result.summary
    assert (summary.total_lateness, summary.lateness_bound, summary.lead_time_lateness) == (7, 7, 3)
    assert "All of it is unavoidable: 3 for lead times and 4 for overloads." in describe(result.plan, "plan.duckdb")
    assert not summary.optimal


def test_an_overload_is_named_with_its_weeks_and_hours():
    """Two lathes are open for 160 hours in two weeks, and have 10 jobs of 20 hours."""
    plant = Plant(
        elements=[element("Lathe", units=2, calendar_id="day"), "Saw"],
        jobs=[*((f"j{number}", "Lathe", 20) for number in range(10)), ("cut", "Saw", 1)],
        products=[(f"P{number}", f"j{number}", at("Fri 16:00", week=1)) for number in range(10)]
        + [("C", "cut", at("Fri 16:00"))],
        shifts=[("day", "Mon-Fri", "08:00", "16:00")],
        time_unit="hours",
        now=at("Mon 08:00"),
    )
    result = checked(plant)
    [row] = result.rows("overloads")
    assert (row["element_id"], row["work"], row["capacity"], row["shortfall"]) == ("Lathe", 200, 160, 40)
    [line] = [line for line in describe(result.plan, "plan.duckdb").splitlines() if "weeks" in line]
    assert line.split() == ["Lathe", "2027-01-04", "to", "2027-01-15", "(weeks", "1", "to", "2)", "40", "h"]


def test_alternatives_are_overloaded_together():
    plant = one_machine((4, 4), (4, 4), (4, 4), elements=["M", "N"])
    [row] = checked(plant.but(alternatives=[(f"j{number}", "N", 4) for number in range(3)])).rows("overloads")
    assert (row["element_id"], row["alternatives"], row["shortfall"]) == ("M", 1, 4)


def test_a_job_that_ships_from_stock_proves_nothing():
    """The single pass starts the real work at -10, and the best plan at -8."""
    plant = Plant(
        elements=["saw", "lathe", ("dock", "unlimited")],
        jobs=[("a1", "saw", 1), ("a2", "lathe", 3), ("b1", "saw", 3), ("b2", "lathe", 4), ("ship", "dock", 0)],
        network=[("a1", "a2"), ("b1", "b2")],
        products=[("A", "a2", 0), ("B", "b2", 0), ("S", "ship", -50)],
    )
    summary = checked(plant).summary
    assert (summary.first_start, summary.first_work_at, summary.optimal) == (-50, -10, False)
    summary = checked(plant, iterations=300).summary
    assert (summary.first_work_at, summary.first_start_bound, summary.optimal) == (-8, -8, True)
    only_stock = plant.but(jobs=plant.jobs[-1:], network=[], products=plant.products[-1:])
    assert not checked(only_stock).summary.optimal
