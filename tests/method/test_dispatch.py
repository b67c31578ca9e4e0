"""Choices inside a cell."""

from tests.support.figures import checked
from tests.support.plants import Plant, element, job


def paint_shop(**dues):
    """Jobs of 2, whose family is their first letter, with a changeover of 3 either way."""
    return Plant(
        elements=["booth"],
        jobs=[job(name, "booth", 2, family=name[0]) for name in dues],
        products=[(name.upper(), name, due) for name, due in dues.items()],
        setups=[("booth", "r", "b", 3), ("booth", "b", "r", 3)],
    )


def changeovers(result):
    return sum(row["setup_start_at"] is not None for row in result.schedule.values())


def test_families_are_kept_together_where_no_due_date_suffers():
    plant = paint_shop(**dict.fromkeys("abcdef", 50))
    plant = plant.but(jobs=[row | {"family": "rb"[number % 2]} for number, row in enumerate(plant.jobs)])
    result = checked(plant)
    assert (changeovers(result), result.summary.first_start) == (1, 35)


def test_a_changeover_is_not_saved_at_the_cost_of_a_due_date():
    result = checked(paint_shop(r1=2, b1=7, r2=12).but(now=0))
    assert (result.times, result.lateness) == ({"r1": (0, 2), "b1": (5, 7), "r2": (10, 12)}, {})


def test_a_job_with_no_family_needs_and_causes_no_changeover():
    plant = paint_shop(r1=10, x=12, b1=14)
    plant = plant.but(jobs=[row | {"family": None} if row["job_id"] == "x" else row for row in plant.jobs])
    assert checked(plant).times == {"r1": (8, 10), "x": (10, 12), "b1": (12, 14)}


def test_a_changeover_needs_no_material():
    plant = paint_shop(r1=10, b1=20)
    plant = plant.but(elements=["booth", "saw"], jobs=[*plant.jobs, ("cut", "saw", 1)], network=[("cut", "b1")])
    result = checked(plant)
    assert (result.schedule["b1"]["setup_start_at"], result.times["cut"]) == (15, (17, 18))


def test_the_job_with_most_work_upstream_gets_the_latest_place():
    plant = Plant(
        elements=[element("mill", units=2), "saw"],
        jobs=[
            ("a", "mill", 3),
            ("b", "mill", 3),
            ("c", "mill", 3),
            ("d", "mill", 3),
            ("e", "mill", 3),
            ("cut", "saw", 20),
        ],
        network=[("cut", "c")],
        products=[(name.upper(), name, 50) for name in "abcde"],
    )
    assert checked(plant).summary.first_start == 27


def test_an_alternative_has_its_own_duration():
    plant = Plant(
        elements=["new", "old"],
        jobs=[job("x", "new", 10, fixed_start=0), ("a", "new", 2)],
        alternatives=[("a", "old", 5), ("x", "old", 1)],
        products=[("X", "x", 10), ("A", "a", 10)],
    )
    result = checked(plant)
    assert (result.schedule["a"]["element_id"], result.times["a"]) == ("old", (5, 10))


def test_a_continuous_element_may_feed_itself_directly():
    plant = Plant(
        elements=[("furnace", "continuous")],
        jobs=[("warm", "furnace", 2), ("melt", "furnace", 5)],
        network=[("warm", "melt")],
        products=[("P", "melt", 10)],
    )
    assert checked(plant).times == {"warm": (3, 5), "melt": (5, 10)}


def test_a_continuous_element_keeps_its_work_next_to_a_frozen_job():
    plant = Plant(
        elements=[("furnace", "continuous")],
        jobs=[job("x", "furnace", 4, fixed_start=-1), ("a", "furnace", 2)],
        products=[("X", "x", 50), ("A", "a", 50)],
        now=0,
    )
    assert checked(plant).times["a"] == (3, 5)
