"""The plants of fixtures/cases, against their expected schedules."""

import csv
from pathlib import Path

import pytest

import engine
from tests.support.clock import Clock
from tests.support.figures import verify
from tests.support.plants import Plant, Result

CASES = Path(__file__).parents[2] / "fixtures" / "cases"


@pytest.mark.parametrize("name", sorted(path.parent.name for path in CASES.glob("*/expected.csv")))
def test_schedule_is_the_expected_one(name):
    result = Result(engine.solve(CASES / name))
    plant = Plant.behind(result.plan)
    moment = Clock(plant).moment

    def facts(rows):
        return {
            row["job_id"]: (moment(row["start_at"]), moment(row["finish_at"]), int(row["run"] or 0)) for row in rows
        }

    with (CASES / name / "expected.csv").open() as expected:
        assert facts(result.schedule.values()) == facts(csv.DictReader(expected))
    verify(plant, result)


def test_figures_of_the_reordered_run():
    [run] = Result(engine.solve(CASES / "reorder")).rows("runs")
    assert (run["start_at"], run["earliness"], run["edd_is_optimal"], run["edd_excess_bound"]) == (12, 25, False, 11)


def test_summary_of_the_network():
    summary = engine.solve(CASES / "cut-and-weld").summary
    assert (summary.first_start, summary.sum_of_starts, summary.mean_start, summary.total_earliness) == (8, 21, 10.5, 0)
