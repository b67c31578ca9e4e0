"""People for running and frozen jobs, and what gives way to work under way. Expected values are worked out by hand."""

import random
from itertools import product

import duckdb
import pytest

import engine
from engine.shop.rules.matching import Matching, TimedUse
from tests.support.plants import Plant, at, element, job, refusal, solve
from tests.support.random_plants import seeds


def crewed(choices, **columns):
    """Each job is on a machine of its own, and needs one of its people."""
    return Plant(
        elements=[*(f"M{name}" for name in choices), *sorted({each for people in choices.values() for each in people})],
        jobs=[job(name, f"M{name}", 5, **columns) for name in choices],
        job_resources=[(name, each, None, None, "hand") for name, people in choices.items() for each in people],
        products=[(name.upper(), name, 100) for name in choices],
        now=10,
    )


def names(result):
    return [each.name for each in result.plan.warnings]


@pytest.mark.parametrize(("columns", "start"), [({"remaining": 2}, 10), ({"fixed_start": 20}, 20)])
@pytest.mark.parametrize(
    "choices",
    [
        {"a": ["Ann", "Bob"], "b": ["Ann"]},
        {"a": ["Ann", "Bob"], "b": ["Cy", "Dee"], "c": ["Ann", "Cy"]},
        {"a": ["Ann", "Bob"], "b": ["Bob", "Cy"], "c": ["Cy", "Dee"], "d": ["Ann"]},
    ],
)
def test_people_are_matched_to_jobs_whose_times_are_set(choices, columns, start):
    result = solve(crewed(choices, **columns))
    assert ({begin for begin, _ in result.times.values()}, names(result)) == ({start}, [])


def test_running_jobs_are_matched_where_some_people_are_not_in_yet():
    """Only Bob and Dee are in, so one of the three jobs goes on at noon."""
    plant = crewed({"a": ["Ann", "Bob"], "b": ["Cy", "Dee"], "c": ["Bob", "Dee"]}, remaining=2)
    hours = {"Ann": "late", "Cy": "late", "Bob": "day", "Dee": "day"}
    result = solve(
        plant.but(
            elements=[row | {"calendar_id": hours.get(row["element_id"])} for row in plant.elements],
            shifts=[("day", "Mon-Fri", "08:00", "16:00"), ("late", "Mon-Fri", "12:00", "20:00")],
            products=[(name.upper(), name, at("Fri 16:00")) for name in "abc"],
            time_unit="hours",
            now=at("Mon 09:00"),
        )
    )
    assert sorted(finish for _, finish in result.times.values()) == [at("Mon 11:00"), at("Mon 11:00"), at("Mon 14:00")]


def test_running_steps_of_work_orders_are_matched_too():
    """X started last and takes Ann first. Y can have only Ann, so X changes to Bob."""
    result = solve(
        Plant(
            elements=["M", "N", "Ann", "Bob"],
            routings=[("X", 10, "M", 1), ("Y", 10, "N", 1)],
            step_resources=[*(("X", 10, name, None, None, "hand") for name in ("Ann", "Bob")), ("Y", 10, "Ann")],
            wip=[("WX", "X", 4, 10, 1, 9), ("WY", "Y", 4, 10, 1, 8)],
            orders=[("O", "X", 4, 100), ("O", "Y", 4, 100)],
            now=10,
        )
    )
    assert (result.times, names(result)) == ({"WX/10": (10, 13), "WY/10": (10, 13)}, [])


def test_a_running_job_waits_only_if_no_one_is_left_for_it():
    result = solve(crewed(dict.fromkeys("abc", ["Ann", "Bob"]), remaining=2))
    assert ([result.times[name][0] for name in "abc"], names(result)) == ([10, 10, 98], ["running-without-resources"])


@pytest.mark.parametrize("seed", seeds(200))
def test_a_thorough_matching_finds_a_way_whenever_brute_force_does(seed):
    rng = random.Random(seed)
    capacity = {resource: rng.choice([1, 1, 2]) for resource in range(4)}
    claimants = []
    for _ in range(6):
        since = rng.randint(0, 4)
        times = since, since + rng.randint(1, 4)
        ways = (rng.sample(range(4), rng.choice([1, 1, 2])) for _ in range(rng.randint(1, 3)))
        claimants.append([tuple(TimedUse(resource, 1, *times) for resource in way) for way in ways])

    def fits(ways):
        uses = [use for way in ways for use in way]
        return all(
            sum(use.resource == resource and use.since <= moment < use.until for use in uses) <= units
            for (resource, units), moment in product(capacity.items(), range(8))
        )

    matching = Matching(capacity)
    found = all(matching.add(number, ways, is_thorough=True) for number, ways in enumerate(claimants))
    assert found == any(map(fits, product(*claimants)))
    assert fits(claimants[number][way] for number, way in matching.chosen.items())


def test_a_continuous_line_pauses_after_its_running_job_if_nothing_can_follow():
    plant = Plant(
        elements=[("Line", "continuous"), "N"],
        jobs=[job("a", "Line", 9, remaining=2), ("b", "Line", 1), ("c", "N", 6)],
        network=[("c", "b")],
        products=[("A", "a", 50), ("B", "b", 50)],
        now=10,
    )
    result = solve(plant)
    assert result.times == {"a": (10, 12), "b": (49, 50), "c": (43, 49)}
    [warning] = result.plan.warnings
    assert warning.name == "continuous-pause" and "pauses from 12 to 49" in warning
    joined = solve(plant.but(jobs=[*plant.jobs[:2], ("c", "N", 2)]))
    assert (joined.times["b"], names(joined)) == ((12, 13), [])


@pytest.mark.parametrize(
    "in_the_way",
    [
        {"jobs": [job("a", "M", 9, remaining=5), job("b", "M", 1, fixed_start=12)]},
        {"network": [("a", "b")]},
        {"job_resources": [("a", "Ann"), ("b", "Ann")]},
    ],
    ids=["machine", "link", "person"],
)
def test_a_fixed_start_gives_way_to_a_running_job(tmp_path, in_the_way):
    jobs = [job("a", "M", 9, remaining=5), job("b", "N", 1, fixed_start=12)]
    plant = Plant(elements=["M", "N", "Ann"], jobs=jobs, products=[("A", "a", 15), ("B", "b", 13)], now=10)
    result = solve(plant.but(**in_the_way), db=(db := tmp_path / "plan.duckdb"))
    assert (result.times, names(result)) == ({"a": (10, 15), "b": (15, 16)}, ["displaced-jobs"])
    assert result.rows("displaced_jobs") == [{"job_id": "b", "fixed_start": 12}]
    assert [row["job_id"] for row in result.rows("dispatch_list") if row["frozen"] and not row["is_resource"]] == ["a"]
    assert engine.risk(db, spread=0, runs=1).on_time == 0.5
    assert "b" in str(engine.explain(db, "B"))
    with duckdb.connect(db) as con:
        con.execute("delete from displaced_jobs")
    assert [each.rule for each in engine.verify(db)] == ["frozen"]


def test_fixed_starts_that_clash_with_each_other_are_still_refused():
    plant = crewed(dict.fromkeys("ab", ["Ann"]), fixed_start=20)
    running = plant.but(jobs=[*plant.jobs, job("c", "Ma", 5, remaining=1)], products=[*plant.products, ("C", "c", 50)])
    assert 'needs more of "Ann" at once' in refusal(running)


def test_a_job_in_a_load_holds_its_setter_for_its_own_setup(tmp_path):
    plant = Plant(
        elements=[element("Oven", batch_capacity=10), "Setter"],
        jobs=[("a", "Oven", 180), job("b", "Oven", 45, setup_time=15)],
        job_resources=[("b", "Setter", None, "setup")],
        products=[("A", "a", 500), ("B", "b", 500)],
    )
    result = solve(plant, db=(db := tmp_path / "plan.duckdb"))
    assert result.times == {"a": (320, 500), "b": (320, 500)}
    assert [(row["job_id"], row["start_at"], row["finish_at"]) for row in result.holds] == [("b", 320, 335)]
    with duckdb.connect(db) as con:
        con.execute("delete from resource_use")
    assert [str(each) for each in engine.verify(db)] == ['Job "b" needs "Setter", which resource_use does not give it.']
