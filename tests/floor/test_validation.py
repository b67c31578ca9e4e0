"""Resources, ovens and dated shifts that cannot be meant are refused or doubted, by file, row and name."""

import pytest

import engine
from tests.support.plants import Plant, at, element, job

ELEMENTS = [
    *("M", "N", "Ann", element("clamp", units=2), element("light", "unlimited")),
    *(element("oven", batch_capacity=10), element("kiln", batch_capacity=20)),
]
JOBS = Plant(elements=ELEMENTS, jobs=[("a", "M", 2)], alternatives=[("a", "N", 2)], products=[("P", "a", 9)])
ORDERS = Plant(elements=ELEMENTS, routings=[("A", "10.5", "M", 1), ("A", "10.5", "N", 1)], orders=[("O", "A", 1, 9)])


def loaded(plant, tmp_path):
    """The problems, or else the warnings."""
    try:
        return engine.load(plant.write(tmp_path / "plant"), tmp_path / "plan.duckdb")
    except engine.InputError as error:
        return [f"refused: {each}" for each in error.problems]


@pytest.mark.parametrize(
    ("demands", "words"),
    [
        ([("ann",)], 'refused: FILE, row 2, column element_id: "ann" is not in elements.csv, where'),
        ([("clamp",), ("clamp", 1, "all")], 'refused: FILE, row 3, column element_id: OWNER already holds "clamp"'),
        ([("N",)], 'refused: FILE, row 2, column element_id: OWNER runs on "N"'),
        ([("clamp", 3)], 'refused: FILE, row 2, column units: OWNER needs 3 of "clamp" at once, which has only 2'),
        ([("clamp", 2), ("clamp", 1, "setup")], "refused: FILE, row 2, column units: OWNER needs 3"),
        ([("clamp", 3, None, "x"), ("Ann", 2, None, "x")], "refused: FILE, row 2, column units: OWNER needs 3"),
        ([("Ann", None, "setup")], "FILE, row 2, column during: OWNER has no setup_time and no changeover"),
        ([("clamp", 3, None, "x"), ("Ann", 1, None, "x"), ("light", 5)], None),
    ],
)
@pytest.mark.parametrize("form", ["jobs", "orders"])
def test_resources_are_judged_alike_in_both_forms(tmp_path, form, demands, words):
    if form == "jobs":
        plant, file, owner = JOBS.but(job_resources=[("a", *row) for row in demands]), "job_resources.csv", '"a"'
    else:
        plant = ORDERS.but(step_resources=[("A", "10.50", *row) for row in demands])
        file, owner = "step_resources.csv", '"A/10.5"'
    expected = [words.replace("FILE", file).replace("OWNER", owner)] if words else []
    assert [each[: len("".join(expected))] for each in loaded(plant, tmp_path)] == expected


@pytest.mark.parametrize(
    ("plant", "words"),
    [
        (JOBS.but(job_resources=[("A", "Ann")]), '"A" is not in jobs.csv. Did you mean "a"?'),
        (ORDERS.but(step_resources=[("A", 10, "Ann")]), '"A/10" is not in routings.csv. Did you mean "A/10.5"?'),
        (JOBS.but(elements=["M", element("N", "unlimited", batch_capacity=5)]), '"N" is unlimited, so it has no loads'),
        (
            JOBS.but(jobs=[job("a", "oven", 2, size=20.5)], alternatives=[("a", "kiln", 2)]),
            'size of 20.5, but the largest oven that it may use, "kiln", holds 20.',
        ),
        (
            JOBS.but(jobs=[job("a", "oven", 2, size=20, fixed_start=0)], alternatives=[("a", "kiln", 2)]),
            '"oven", holds 10.',
        ),
        (JOBS.but(jobs=[job("a", "M", 2, setup_time=3)]), "The duration must include the setup."),
        (
            JOBS.but(
                products=[("P", "a", at("Fri 16:00"))],
                elements=["M", element("N", calendar_id="day")],
                shifts=[("day", "Mon", "08:00", "16:00", "2027-02-01", "2027-01-31")],
            ),
            "shifts.csv, row 2, column valid_to: This shift is never worked",
        ),
    ],
)
def test_the_row_and_the_remedy_are_named(tmp_path, plant, words):
    [found] = loaded(plant, tmp_path)
    assert words in found


def step(number, element_id, **columns):
    return {"item_id": "A", "step": number, "element_id": element_id, "run_time": 1, **columns}


@pytest.mark.parametrize(
    ("plant", "places"),
    [
        (
            JOBS.but(elements=["M", "N", element(None, "unlimited", batch_capacity=5)]),
            ["elements.csv, row 4, column element_id"],
        ),
        (JOBS.but(jobs=[("a", "M", 2), job(None, "oven", 2, size=50)]), ["jobs.csv, row 3, column job_id"]),
        (ORDERS.but(step_resources=[("A", "x", "clamp", 3)]), ["step_resources.csv, row 2, column step"]),
        (ORDERS.but(routings=[step("x", "M"), step(10, "N", after=5)]), ["routings.csv, row 2, column step"]),
        (
            ORDERS.but(routings=[step(5, "M"), step("x", "M", transfer_batch=1), step("y", "N", transfer_batch=2)]),
            ["routings.csv, row 3, column step", "routings.csv, row 4, column step"],
        ),
    ],
)
def test_a_cell_that_cannot_be_read_breaks_no_further_rule(tmp_path, plant, places):
    assert [each.split(": ")[1] for each in loaded(plant, tmp_path)] == places


def test_a_job_that_fits_one_of_its_ovens_is_accepted(tmp_path):
    assert loaded(JOBS.but(jobs=[job("a", "oven", 2, size=20)], alternatives=[("a", "kiln", 2)]), tmp_path) == []
