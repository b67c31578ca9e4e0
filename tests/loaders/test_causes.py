"""A refusal names the cause, and the samples give cause for none."""

from pathlib import Path

import pytest

import engine
from tests.loaders.plants import refusal, write


def test_no_due_dates_does_not_make_other_dates_wrong(tmp_path):
    files = {
        "products.csv": "product_id,job_id,due\n",
        "jobs.csv": "job_id,element_id,duration,release\nA,M,5,2027-01-04\n",
    }
    assert refusal(write(tmp_path, files)) == "products.csv: There are no rows below the header. Add at least one."


@pytest.mark.parametrize(
    ("files", "table"),
    [
        (
            {"jobs.csv": "job_id,element_id,duration\nA,M,5\nB,M,1\n", "netwrok.csv": "from_job,to_job\nB,A\n"},
            "network",
        ),
        ({"elements.csv": "element_id,calendar_id\nM,days\n", "shift.csv": "calendar_id\ndays\n"}, "shifts"),
    ],
)
def test_a_misspelt_file_is_named_beside_the_faults_that_follow_from_it(tmp_path, files, table):
    with pytest.raises(engine.InputError) as raised:
        engine.solve(write(tmp_path, files))
    assert f"{list(files)[1]} is not used. If it holds the table {table}, give it that name." in str(raised.value)


@pytest.mark.parametrize("name", ["tiny", "gearboxes", "furniture"])
def test_the_samples_solve_with_no_warning(name):
    assert engine.solve(Path(__file__).parents[2] / "fixtures" / "samples" / name).warnings == []
