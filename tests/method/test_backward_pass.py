"""The paper's class: worked examples, the literal implementation, and the theorems against brute force."""

import random
from decimal import Decimal
from itertools import permutations

import pytest

import engine
from tests.support import literal
from tests.support.clock import Clock
from tests.support.figures import checked
from tests.support.plants import Plant, Result, element, solve
from tests.support.random_plants import in_class, seeds


def one_element(kind, min_idle=None, **jobs):
    """Each job is given as its duration and due date."""
    return Plant(
        elements=[element("M", kind, min_idle=min_idle)],
        jobs=[(name, "M", duration) for name, (duration, _) in jobs.items()],
        products=[(name.upper(), name, due) for name, (_, due) in jobs.items()],
    )


@pytest.mark.parametrize(
    ("kind", "min_idle", "last", "run"),
    [
        ("continuous", None, (12, 16), 1),
        ("machine", None, (26, 30), 2),
        ("continuous", 14, (26, 30), 2),
        ("continuous", 15, (12, 16), 1),
        ("machine", 15, (12, 16), 1),
        ("unlimited", None, (26, 30), None),
    ],
)
@pytest.mark.usefixtures("either_way")
def test_a_run_ends_at_a_gap_of_at_least_min_idle(kind, min_idle, last, run):
    result = checked(one_element(kind, min_idle, a=(2, 10), b=(3, 12), c=(4, 30)))
    assert result.times == {"a": (7, 9) if run else (8, 10), "b": (9, 12), "c": last}
    assert result.schedule["c"]["run"] == run


@pytest.mark.usefixtures("either_way")
def test_ties_go_to_the_longer_job_and_then_by_code_point():
    times = solve(one_element("machine", é=(1, 9), b=(1, 9), Z=(1, 9), z=(2, 9), **{"10": (1, 9), "9": (1, 9)})).times
    assert sorted(times, key=times.get) == ["z", "10", "9", "Z", "b", "é"]


def test_decimals_add_exactly_and_starts_may_be_negative():
    times = checked(one_element("machine", a=(0.2, 0), b=(0.1, 0), c=(0.000001, 0))).times
    assert [times[name][0] for name in "abc"] == [Decimal("-0.300001"), Decimal("-0.100001"), Decimal("-0.000001")]


def test_a_dated_job_is_rounded_up_to_a_second():
    [(start, finish)] = checked(one_element("machine", a=(0.02, "2027-01-04"))).times.values()
    assert (str(start), str(finish)) == ("2027-01-03 23:59:58", "2027-01-04 00:00:00")


def test_levels_count_shared_elements_through_free_jobs():
    plant = Plant(
        elements=["saw", "lathe", "mill", ("bench", "unlimited")],
        jobs=[("a", "bench", 1), ("b", "saw", 2), ("c", "bench", 3), ("d", "lathe", 4), ("e", "mill", 5)],
        network=[("a", "b"), ("b", "c"), ("c", "d")],
        products=[("D", "d", 10), ("E", "e", 10)],
    )
    assert checked(plant).summary.levels == 2


def test_frames_give_the_same_plan_as_files():
    plant = in_class(0)
    assert Result(engine.solve(plant.frames())).schedule == solve(plant).schedule


@pytest.mark.parametrize(("seed", "dated"), [(seed, seed % 3 == 2) for seed in seeds(30)])
@pytest.mark.usefixtures("either_way")
def test_plan_is_feasible_and_equals_the_literal_method(seed, dated):
    plant = in_class(seed, dated)
    result, moment = checked(plant.shuffled(seed)), Clock(plant).moment
    jobs, runs = literal.plan(plant)
    assert {
        job_id: (moment(row["start_at"]), moment(row["finish_at"]), row["run"])
        for job_id, row in result.schedule.items()
    } == jobs
    if not dated:
        assert {
            (row["element_id"], row["run"]): (row["earliness"], row["edd_is_optimal"], row["edd_excess_bound"])
            for row in result.rows("runs")
        } == runs


@pytest.mark.parametrize("seed", seeds(2))
@pytest.mark.usefixtures("either_way")
def test_long_runs_equal_the_literal_method(seed):
    """Long enough for every size of heap and window."""
    rng = random.Random(seed)
    jobs = {f"j{number}": (rng.randint(1, 20), rng.randint(0, 4000)) for number in range(400)}
    plant = one_element("continuous", [None, 30][seed % 2], **jobs)
    assert solve(plant).times == {job_id: placed[:2] for job_id, placed in literal.plan(plant)[0].items()}


@pytest.mark.parametrize("seed", seeds(2))
def test_r_max_and_theorems_4_and_5_against_every_order(seed):
    rng, runs = random.Random(seed), {}
    for name in (f"E{number}" for number in range(100)):
        spread = rng.choice([3, 15, 40])
        runs[name] = [
            literal.Job(f"{name}.{number}", rng.randint(1, 9), rng.randint(0, spread))
            for number in range(rng.randint(1, 6))
        ]
    plant = Plant(
        elements=[(name, "continuous") for name in runs],
        jobs=[(job.job_id, name, job.duration) for name, run in runs.items() for job in run],
        products=[(job.job_id, job.job_id, job.due) for run in runs.values() for job in run],
    )
    reported = solve(plant).rows("runs")
    assert len(reported) == len(runs)
    assert {row["edd_is_optimal"] for row in reported} == {True, False}
    for row in reported:
        run = runs[row["element_id"]]
        starts = {order: literal.latest_start(order) for order in permutations(run)}
        r_max = max(starts.values())
        least = min(literal.earliness(order, r_max) for order, start in starts.items() if start == r_max)
        in_edd_order = literal.earliness(literal.edd(run), r_max)
        assert row["start_at"] == r_max
        assert least <= row["earliness"] <= in_edd_order <= least + row["edd_excess_bound"]
        assert in_edd_order == least or not row["edd_is_optimal"]
