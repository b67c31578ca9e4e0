"""Plants that have no plan are refused, with the rows that cause it."""

import pytest

from tests.support.figures import checked
from tests.support.plants import Plant, element, job, refusal

KINDS = ["unlimited", "machine", "continuous"]


def route(kind, links):
    """Each job has its own element. The product is `ship`."""
    names = ("saw", "turn", "drill", "ship")
    return Plant(
        elements=[(name.upper(), kind) for name in names],
        jobs=[(name, name.upper(), 1) for name in names],
        network=links,
        products=[("P", "ship", 10)],
    )


def assert_names(message, *words):
    assert [word for word in words if word not in message] == [], message


@pytest.mark.parametrize("kind", KINDS)
def test_a_cycle_is_shown(kind):
    message = refusal(route(kind, [("saw", "turn"), ("turn", "drill"), ("drill", "saw"), ("drill", "ship")]))
    assert_names(message, "network.csv", "row", "saw", "turn", "drill")
    assert "ship" not in message


@pytest.mark.parametrize("duration", [0, 1])
def test_a_cycle_on_one_element_is_shown(duration):
    plant = route("machine", [("saw", "turn"), ("turn", "drill"), ("drill", "turn"), ("drill", "ship")])
    message = refusal(plant.but(jobs=[row | {"element_id": "SAW", "duration": duration} for row in plant.jobs]))
    assert_names(message, "network.csv", "row", "turn", "drill")


@pytest.mark.parametrize("kind", KINDS)
def test_a_job_linked_to_itself(kind):
    message = refusal(route(kind, [("saw", "turn"), ("turn", "turn"), ("turn", "drill"), ("drill", "ship")]))
    assert_names(message, "network.csv", "row 3", "turn")


@pytest.mark.parametrize("kind", KINDS)
def test_a_job_that_leads_to_no_product(kind):
    message = refusal(route(kind, [("saw", "turn"), ("saw", "drill"), ("drill", "ship")]))
    assert_names(message, "jobs.csv", "row 3", "turn")
    assert "drill" not in message


def test_a_cycle_that_leads_to_no_product():
    assert_names(refusal(route("unlimited", [("saw", "ship"), ("turn", "drill"), ("drill", "turn")])), "turn", "drill")


def twice_through_the_furnace(*furnaces):
    return Plant(
        elements=[*furnaces, "press"],
        jobs=[
            ("harden", furnaces[0]["element_id"], 2),
            ("form", "press", 3),
            ("temper", furnaces[-1]["element_id"], 2),
        ],
        network=[("harden", "form"), ("form", "temper")],
        products=[("P", "temper", 10)],
    )


def test_a_continuous_element_that_waits_for_itself_is_refused_with_both_remedies():
    message = refusal(twice_through_the_furnace(element("furnace", "continuous")))
    assert_names(message, "furnace", "harden", "temper", "equipment_id", "min_idle")


@pytest.mark.parametrize(
    ("furnaces", "start"),
    [
        ([element(name, "continuous", equipment_id="furnace") for name in ("hardening", "tempering")], 3),
        ([element("furnace", "continuous", min_idle=5)], 1),
    ],
)
def test_each_remedy_works(furnaces, start):
    assert checked(twice_through_the_furnace(*furnaces)).times["harden"][0] == start


def test_a_frozen_job_that_its_predecessor_cannot_reach():
    plant = Plant(
        elements=["M1", "M2"],
        jobs=[("saw", "M1", 5), job("turn", "M2", 1, fixed_start=3)],
        network=[("saw", "turn")],
        products=[("P", "turn", 10)],
    )
    assert checked(plant).times["saw"] == (-2, 3)
    assert_names(refusal(plant.but(now=0)), "jobs.csv", "row", "saw", "turn")


def test_more_frozen_jobs_at_once_than_units():
    names = ("saw", "turn", "drill")
    plant = Plant(
        elements=[element("M", units=2)],
        jobs=[job(name, "M", 5, fixed_start=start) for start, name in enumerate(names)],
        products=[(name.upper(), name, 20) for name in names],
    )
    assert_names(refusal(plant), "jobs.csv", *names)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("due", "unit", "duration"), [("2027-01-04", "days", 10**9), (-(10**11), "minutes", 10**9)])
def test_a_plan_beyond_the_range_is_refused_with_a_row(kind, due, unit, duration):
    names = [f"step {number:03}" for number in range(120)]
    plant = Plant(
        elements=[(name, kind) for name in names],
        jobs=[(name, name, duration) for name in names],
        network=list(zip(names, names[1:], strict=False)),
        products=[("P", names[-1], due)],
        time_unit=unit,
    )
    assert_names(refusal(plant), "row", "step", "range of a plan")


def test_separate_cycles_and_frozen_overlaps_are_reported_together():
    names = ("saw", "turn", "drill", "mill", "wash", "dry", "oil", "pack")
    plant = Plant(
        elements=["M"],
        jobs=[
            job(name, "M", 5, fixed_start=start) for name, start in zip(names, [None] * 4 + [0, 1, 20, 21], strict=True)
        ],
        network=[("saw", "turn"), ("turn", "saw"), ("drill", "mill"), ("mill", "drill")],
        products=[(name.upper(), name, 30) for name in names],
    )
    message = refusal(plant)
    assert_names(message, *(f'"{name}"' for name in names))
    assert len(message.splitlines()) == 4


@pytest.mark.parametrize(
    ("network", "products"),
    [
        ([], [("P", "b", 9)]),
        ([("a", "b")], [("P", "b", 9)]),
        ([("a", "b"), ("b", "lost")], [("P", "b", 9)]),
        ([], [("P", "a", 9), ("Q", "b", 9), ("R", "lost", 9)]),
    ],
)
def test_a_repeated_job_is_found_whether_it_leads_anywhere_or_an_unknown_id_evens_the_count(network, products):
    jobs = [("a", "M", 1), ("a", "N", 2), ("b", "O", 1)]
    lines = refusal(Plant(elements=["M", "N", "O"], jobs=jobs, network=network, products=products)).splitlines()
    assert any("jobs.csv, row 3" in line and "row 2" in line for line in lines), lines
