"""The job-shop and flexible benchmark formats."""

import pytest

from tests.loaders.plants import clean, read, refusal


def saved(folder, text):
    (path := folder / "shop.txt").write_text(text)
    return path


def test_a_job_shop(tmp_path):
    loaded = clean(saved(tmp_path, "# two jobs\n2 2\n0 3 1 0 0 2 -1 -1\n\n1\t4\n"), format="jobshop")
    jobs = [("J0.0", "M0", 3), ("J0.1", "M1", 0), ("J0.2", "M0", 2), ("J1.0", "M1", 4)]
    assert loaded.rows("select job_id, element_id, duration from jobs") == jobs
    assert loaded.rows("select from_job, to_job from network") == [("J0.0", "J0.1"), ("J0.1", "J0.2")]
    assert loaded.rows("select product_id, job_id, due from products") == [("J0", "J0.2", 0), ("J1", "J1.0", 0)]


def test_a_flexible_shop(tmp_path):
    loaded = clean(saved(tmp_path, "1 2 1.5\n2 2 1 5 2 6 1 2 7\n"), format="flexible")
    assert loaded.rows("select job_id, element_id, duration from jobs") == [("J0.0", "M1", 5), ("J0.1", "M2", 7)]
    assert loaded.rows("select job_id, element_id, duration from alternatives") == [("J0.0", "M2", 6)]


def test_a_bad_duration_names_its_line(tmp_path):
    assert read(saved(tmp_path, "2 1\n0 1\n\n0 1 0 -4\n"), format="jobshop").places == [("shop.txt", 4, "duration")]


@pytest.mark.parametrize(
    ("text", "format", "words"),
    [
        ("", "jobshop", "It is empty"),
        ("ft06\n", "jobshop", 'row 1: "ft06" is not the numbers of jobs and machines'),
        ("2 2\n0 1\n", "jobshop", "announces 2 jobs, but 1 follow"),
        ("1 2\n0 1 1\n", "jobshop", "row 2: A job is pairs"),
        ("1 2\n2 1\n", "jobshop", '"2" is not a machine from 0 to 1'),
        ("1 2\n2 1 1 5\n", "flexible", "ends in the middle"),
        ("1 2\n1 1 1 5 9\n", "flexible", "goes on after"),
        ("1 1\n0 1\n", "taillard", "Use jobshop or flexible"),
    ],
)
def test_refusals(tmp_path, text, format, words):
    assert words in refusal(saved(tmp_path, text), format=format)
