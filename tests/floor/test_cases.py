"""Small shops whose right plans a planner can work out by hand. They are open Mon-Fri 08:00-16:00."""

import re

import pytest

from engine.base import queries
from tests.support.figures import checked, verify
from tests.support.plants import Plant, at, element, job, refusal, solve

SHIFTS = [("day", "Mon-Fri", "08:00", "16:00")]


def shop(elements, shifts=SHIFTS, **tables):
    rows = [{"calendar_id": "day"} | (element(each) if isinstance(each, str) else each) for each in elements]
    return Plant(elements=rows, shifts=shifts, time_unit="hours", now=at("Mon 08:00"), **tables)


def step(number, element_id, run_time, **columns):
    return {"item_id": "A", "step": number, "element_id": element_id, "run_time": run_time, **columns}


def from_orders(plant):
    result = solve(plant)
    verify(Plant.behind(result.plan), result)
    return result


def hours(result):
    """Start and finish by job, as "Mon 08:00-12:00"."""
    return {name: f"{start:%a %H:%M}-{finish:%H:%M}" for name, (start, finish) in result.times.items()}


def two_jobs(during=None, setup_time=None, **changes):
    return shop(
        ["M1", "M2", "operator"],
        jobs=[job("a", "M1", 4, setup_time=setup_time), job("b", "M2", 4, setup_time=setup_time)],
        job_resources=[(name, "operator", None, during) for name in "ab"],
        products=[(name.upper(), name, at("Mon 16:00")) for name in "ab"],
    ).but(**changes)


def test_one_operator_runs_one_machine_at_a_time():
    assert sorted(hours(checked(two_jobs())).values()) == ["Mon 08:00-12:00", "Mon 12:00-16:00"]


def test_a_setter_is_free_once_the_setup_is_done():
    result = checked(two_jobs("setup", 1))
    assert sorted(hours(result).values()) == ["Mon 11:00-15:00", "Mon 12:00-16:00"]
    assert sorted((row["start_at"].hour, row["finish_at"].hour) for row in result.holds) == [(11, 12), (12, 13)]


@pytest.mark.parametrize("form", ["jobs", "orders"])
def test_a_resource_is_held_for_the_whole_job_and_again_for_its_setup(form):
    """Each job has 1 of the 4 people throughout, and 2 more in its first hour. So the setups cannot overlap."""
    elements = [element("M", units=2), element("crew", units=4)]
    demands = [("crew", 1, "all"), ("crew", 2, "setup")]
    if form == "jobs":
        jobs = [job(name, "M", 4, setup_time=1) for name in "ab"]
        rows = [(name, *demand) for name in "ab" for demand in demands]
        products = [(name.upper(), name, at("Mon 16:00")) for name in "ab"]
        result = checked(shop(elements, jobs=jobs, job_resources=rows, products=products))
    else:
        rows = [("A", 10, *demand) for demand in demands]
        orders = [(name, "A", 1, at("Mon 16:00")) for name in "OP"]
        routings = [step(10, "M", 3, setup_time=1)]
        result = from_orders(shop(elements, routings=routings, step_resources=rows, orders=orders))
    held = sorted((row["start_at"].hour, row["finish_at"].hour, row["units"]) for row in result.holds)
    assert held == [(11, 12, 2), (11, 15, 1), (12, 13, 2), (12, 16, 1)]


def test_a_role_is_filled_by_whoever_is_there():
    elements = [element(name, calendar_id="day") for name in ("M1", "M2", "Ann")] + [element("Bob", calendar_id="pm")]
    demands = [(name, who, None, None, "hand") for name in "ab" for who in ("Ann", "Bob")]
    result = checked(
        two_jobs(elements=elements, job_resources=demands, shifts=[*SHIFTS, ("pm", "Mon", "12:00", "20:00")])
    )
    assert set(hours(result).values()) == {"Mon 12:00-16:00"}
    assert sorted(row["element_id"] for row in result.holds) == ["Ann", "Bob"]


@pytest.mark.parametrize(("lots", "loads"), [([30, 30, 30], 1), ([250], 3), ([250, 50], 3), ([60, 60], 2)])
def test_an_oven_takes_as_few_loads_as_the_lots_need(lots, loads):
    orders = [(f"O{number}", "A", quantity, at("Tue 16:00")) for number, quantity in enumerate(lots)]
    result = from_orders(shop([element("oven", batch_capacity=100)], routings=[step(10, "oven", 4)], orders=orders))
    in_oven = {(row["load"], row["duration"]) for row in result.schedule.values() if row["element_id"] == "oven"}
    assert in_oven == {(number + 1, 4) for number in range(loads)}
    assert result.summary.last_finish == at("Tue 16:00")


def test_a_bake_that_cannot_pause_ends_before_the_weekend():
    plant = shop([element("oven", can_pause="no")], jobs=[("a", "oven", 6)], products=[("P", "a", at("Mon 10:00", 1))])
    assert hours(checked(plant)) == {"a": "Fri 10:00-16:00"}
    message = refusal(plant.but(jobs=[("a", "oven", 9)]))
    assert '"a"' in message and '"oven"' in message


def test_a_job_whose_operator_never_works_its_machines_hours_is_refused():
    elements = [element("M1", calendar_id="day"), "M2", element("operator", calendar_id="night")]
    message = refusal(two_jobs(elements=elements, shifts=[*SHIFTS, ("night", "Mon-Fri", "22:00", "06:00")]))
    assert '"a"' in message and '"operator"' in message


def test_frozen_jobs_that_overdraw_an_operator_are_refused():
    jobs = [job(name, machine, 4, fixed_start=at("Mon 09:00")) for name, machine in (("a", "M1"), ("b", "M2"))]
    message = refusal(two_jobs(jobs=jobs))
    assert all(f'"{name}"' in message for name in ("a", "b", "operator"))


def test_the_next_step_starts_with_the_first_transfer_batch():
    routings = [step(10, "M1", 0.06, transfer_batch=10), step(20, "M2", 0.06)]
    result = from_orders(shop(["M1", "M2"], routings=routings, orders=[("O", "A", 100, at("Mon 16:00"))]))
    assert hours(result) == {"O/A/10": "Mon 09:24-15:24", "O/A/20": "Mon 10:00-16:00"}


def test_branches_run_side_by_side():
    routings = [step(10, "sew", 2), step(20, "cut", 3, after="-"), step(30, "bench", 1, after="10,20")]
    result = from_orders(shop(["cut", "sew", "bench"], routings=routings, orders=[("O", "A", 1, at("Mon 16:00"))]))
    assert hours(result) == {"O/A/10": "Mon 13:00-15:00", "O/A/20": "Mon 12:00-15:00", "O/A/30": "Mon 15:00-16:00"}
    assert [row["start_at"] for row in result.rows("work_orders")] == [at("Mon 12:00")]


@pytest.mark.parametrize(("setup_time", "expected"), [(None, 10), (4, 9)])
def test_efficiency_stretches_the_run_and_not_the_setup(setup_time, expected):
    jobs, products = [job("a", "M", 8, setup_time=setup_time)], [("P", "a", at("Tue 16:00"))]
    assert (
        checked(shop([element("M", efficiency="80%")], jobs=jobs, products=products)).schedule["a"]["duration"]
        == expected
    )


def test_running_jobs_share_their_oven():
    jobs = [job(name, "oven", 4, remaining=left, size=50) for name, left in (("a", 1), ("b", 1))]
    plant = shop([element("oven", batch_capacity=100)], jobs=jobs, products=[(n, n, at("Fri 16:00")) for n in "ab"])
    result = solve(plant)
    assert set(hours(result).values()) == {"Mon 08:00-09:00"} and not result.plan.warnings


def test_running_jobs_that_share_one_operator_are_still_planned():
    jobs = [job("a", "M1", 4, remaining=1, fixed_start=at("Mon 07:00")), job("b", "M2", 4, remaining=2)]
    result = solve(two_jobs(jobs=jobs))
    assert hours(result)["a"] == "Mon 08:00-09:00" and result.times["b"][0] >= at("Mon 09:00")
    assert '"b"' in "".join(result.plan.warnings)


def test_a_plant_with_none_of_these_rules_runs_none_of_their_queries(monkeypatch):
    asked, text = [], queries.text
    monkeypatch.setattr(
        queries, "text", lambda query, *rest, **values: asked.append(query) or text(query, *rest, **values)
    )
    solve(shop(["M"], routings=[step(10, "M", 1), step(20, "M", 1)], orders=[("O", "A", 1, at("Mon 16:00"))]))
    ours = re.compile("floor/|resources/|transfers/|loads/|waits/|branched/|ovens/|demands|details|checked_times")
    assert len(asked) > 50 and [query for query in asked if ours.search(str(query))] == []
