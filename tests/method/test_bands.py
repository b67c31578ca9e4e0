"""A plan is the same whether its stages are planned by window queries, in memory, or some in each way."""

import pytest

import engine
from engine.backends.duck import Duck
from engine.kernels.arrays import filled
from engine.method import bands
from engine.method.levels import Stage
from engine.method.parameters import Bands, Results
from tests.support.plants import Plant, solve
from tests.support.random_floors import floor
from tests.support.random_plants import in_class, mixed, seeds


def outcome(plant, monkeypatch, thin, most_jobs):
    monkeypatch.setattr(bands, "BANDS", Bands(thin, most_jobs))
    try:
        result = solve(plant)
    except engine.InputError as error:
        return [problem.message for problem in error.problems]
    return result.schedule, result.rows("runs"), result.holds


def dated(seed):
    return in_class(seed, dated=True)


@pytest.mark.parametrize("seed", seeds(5))
@pytest.mark.parametrize("draw", [in_class, dated, mixed, floor])
def test_bands_do_not_change_the_plan(draw, seed, monkeypatch):
    plant = draw(seed)
    by_queries = outcome(plant, monkeypatch, thin=0, most_jobs=0)
    assert outcome(plant, monkeypatch, thin=1000, most_jobs=1000) == by_queries
    assert outcome(plant, monkeypatch, thin=4, most_jobs=7) == by_queries


def test_a_band_ends_at_a_thick_stage_and_when_it_is_full(monkeypatch):
    monkeypatch.setattr(bands, "BANDS", Bands(5, 10))
    stages = [Stage(number, jobs, filled(0), True) for number, jobs in enumerate([5, 4, 1, 1, 6, 6, 2, 2])]
    assert [([stage.jobs for stage in band.stages], band.is_thin) for band in bands.bands_of(stages)] == [
        ([5, 4, 1], True),
        ([1], True),
        ([6], False),
        ([6], False),
        ([2, 2], True),
    ]


def test_more_thin_levels_take_no_more_queries(monkeypatch):
    """A route through machines and free jobs that ends in a cell, so the work upstream is measured too."""
    counts, run = [], Duck._run

    def counted(*arguments):
        counts[-1] += 1
        return run(*arguments)

    monkeypatch.setattr(Duck, "_run", counted)
    for steps in (4, 24):
        counts.append(0)
        plant = Plant(
            elements=[*(f"M{step}" for step in range(steps)), {"element_id": "Pair", "units": 2}],
            jobs=[*((f"j{step}", f"M{step}", step % 2) for step in range(steps)), (f"j{steps}", "Pair", 1)],
            network=[(f"j{step}", f"j{step + 1}") for step in range(steps)],
            products=[("P", f"j{steps}", 100)],
        )
        assert solve(plant).times["j0"] == (99 - steps // 2, 99 - steps // 2)
    assert counts[0] == counts[1]


def test_the_settings_for_a_huge_plant_do_not_change_the_plan(monkeypatch, tmp_path):
    plant = in_class(1)
    usual = solve(plant).schedule
    monkeypatch.setattr("engine.backends.tuning._MANY", 1)
    monkeypatch.setattr("engine.backends.tuning._HUGE", 1)
    monkeypatch.setattr("engine.backends.tuning._FEW", 0)
    monkeypatch.setattr("engine.method.results.RESULTS", Results(jobs_per_slice=len(usual) // 2))
    assert solve(plant, db=tmp_path / "plan.duckdb").schedule == usual
