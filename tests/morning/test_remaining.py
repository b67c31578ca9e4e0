"""Work under way in a plant given as jobs. Every expected time is worked out by hand."""

import random

import duckdb
import pytest

import engine
from tests.cli.running import lines, run
from tests.support.plants import Plant, at, element, job, solve


def chain(*jobs, due=30, lag=None, **more):
    """These jobs one after another, at now = 10."""
    ids = [each["job_id"] for each in jobs]
    links = [(earlier, later, lag) for earlier, later in zip(ids, ids[1:], strict=False)]
    return Plant(elements=["M", "N", "O"], jobs=jobs, network=links, products=[("P", ids[-1], due)], now=10).but(**more)


def test_a_running_job_goes_on_at_now_and_a_finished_one_takes_no_time():
    result = solve(chain(job("a", "M", 4, remaining=0), job("b", "N", 5, remaining=2), job("c", "O", 3)))
    assert result.times == {"a": (10, 10), "b": (10, 12), "c": (27, 30)}
    assert result.plan.warnings == []
    assert {row["job_id"] for row in result.rows("dispatch_list") if row["frozen"]} == {"a", "b"}
    assert {row["job_id"] for row in result.rows("reasons") if row["reason"] == "frozen"} == {"a", "b"}


def test_a_running_job_stays_on_its_element_with_no_changeover_and_waits_out_closed_time():
    plant = Plant(
        elements=[element("M", calendar_id="day"), "N"],
        shifts=[("day", "Mon-Fri", "08:00", "16:00")],
        setups=[("M", "red", "blue", 1), ("M", "blue", "red", 1)],
        jobs=[
            job("a", "M", 9, remaining=2, family="red", fixed_start=at("Mon 09:00")),
            job("b", "M", 1, family="blue"),
        ],
        alternatives=[("a", "N", 1)],
        products=[("A", "a", at("Mon 19:00")), ("B", "b", at("Tue 12:00"))],
        now=at("Mon 18:00"),
        time_unit="hours",
    )
    result = solve(plant)
    assert result.times == {"a": (at("Mon 18:00"), at("Tue 10:00")), "b": (at("Tue 11:00"), at("Tue 12:00"))}
    assert [result.schedule[each]["setup_start_at"] for each in "ab"] == [None, at("Tue 10:00")]


@pytest.mark.parametrize(("began", "start"), [(None, 16), (3, 13), (0, 10)])
def test_the_lag_after_a_finished_job_runs_from_its_end_or_else_from_now(began, start):
    result = solve(chain(job("a", "M", 4, remaining=0, fixed_start=began), job("b", "N", 1), lag=6, due=0))
    assert result.times["b"] == (start, start + 1)


def test_a_lag_does_not_hold_back_what_has_begun():
    result = solve(chain(job("a", "M", 4, remaining=0), job("b", "N", 5, remaining=2), lag=6))
    assert result.times == {"a": (4, 4), "b": (10, 12)}


def test_a_finished_product_is_late_only_if_its_start_shows_it():
    assert solve(chain(job("a", "M", 4, remaining=0), job("b", "M", 4, remaining=0), due=5)).lateness == {}
    assert solve(chain(job("a", "M", 4, remaining=0, fixed_start=3), due=5)).lateness == {"P": 2}


def test_a_job_that_is_frozen_in_the_past_counts_as_finished():
    result = solve(chain(job("a", "M", 4, fixed_start=2), job("b", "N", 1, remaining=0), job("c", "O", 5, remaining=2)))
    assert (result.times["c"], result.plan.warnings) == ((10, 12), [])


def test_a_step_that_was_skipped_is_still_done_before_the_product():
    result = solve(chain(job("a", "M", 4), job("b", "N", 1, remaining=0), job("c", "O", 5, remaining=2), due=0))
    assert result.times == {"a": (10, 14), "b": (14, 14), "c": (14, 16)}
    assert [each.name for each in result.plan.warnings] == ["begun-out-of-order"] * 2
    assert "row 4" in result.plan.warnings[1] and '"a" (row 2)' in result.plan.warnings[1]


@pytest.mark.parametrize(("units", "start", "warnings"), [(1, 13, ["running-together"]), (2, 10, [])])
def test_of_two_jobs_on_one_machine_the_one_that_started_first_goes_on(units, start, warnings):
    jobs = [job("a", "M", 9, remaining=2, fixed_start=8), job("b", "M", 9, remaining=3, fixed_start=7)]
    products = [("A", "a", 0), ("B", "b", 0)]
    result = solve(Plant(elements=[element("M", units=units)], jobs=jobs, products=products, now=10))
    assert result.times == {"a": (start, start + 2), "b": (10, 13)}
    assert [each.name for each in result.plan.warnings] == warnings


@pytest.mark.parametrize(
    ("columns", "now", "times", "warning"),
    [
        ({"remaining": 2, "fixed_start": 15}, 10, (10, 12), "begun-in-the-future"),
        ({"remaining": 2, "release": 15}, 10, (10, 12), "begun-in-the-future"),
        ({"remaining": 7}, 10, (10, 17), "remaining-beyond-duration"),
        ({"remaining": 2}, None, (28, 30), "remaining-without-now"),
    ],
)
def test_an_odd_report_is_planned_and_named(columns, now, times, warning):
    result = solve(chain(job("a", "M", 4, **columns), now=now))
    [said] = result.plan.warnings
    assert (result.times["a"], said.name) == (times, warning)
    assert said.startswith("jobs.csv, row 2")


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ("start_at = 11, finish_at = 13 where job_id = 'b'", "begun"),
        ("start_at = 9, finish_at = 11 where job_id = 'b'", "now"),
        ("finish_at = 15 where job_id = 'b'", "duration"),
        ("element_id = 'O' where job_id = 'b'", "element"),
        ("start_at = 12, finish_at = 12 where job_id = 'a'", "begun"),
        ("start_at = 6 where job_id = 'a'", "duration"),
    ],
)
def test_the_check_holds_a_plan_to_the_reports(tmp_path, change, rule):
    jobs = [job("a", "M", 4, remaining=0), job("b", "N", 5, remaining=2), job("c", "O", 3)]
    plant = chain(*jobs, network=[("a", "c"), ("b", "c")], alternatives=[("b", "O", 2)])
    solve(plant, db=(db := tmp_path / "plan.duckdb"))
    assert engine.verify(db) == []
    with duckdb.connect(db) as con:
        con.execute(f"update schedule set {change}")
    assert [each.rule for each in engine.verify(db)] == [rule]


@pytest.mark.parametrize("seed", range(12))
def test_any_reports_get_a_checked_plan_with_all_the_work_that_is_left(seed):
    rng = random.Random(seed)
    jobs = [
        job(
            f"j{n}",
            rng.choice("MNO"),
            rng.randint(0, 4),
            remaining=rng.choice([None, 0, 0, 2]),
            family=rng.choice("xy"),
        )
        for n in range(10)
    ]
    plant = Plant(
        elements=[element("M", units=2), element("N", min_idle=2), element("O", rng.choice(["unlimited", None]))],
        setups=[("M", "x", "y", 1), ("N", "y", "x", 2)],
        jobs=jobs,
        network=[(f"j{n}", f"j{m}", rng.choice([0, 3])) for m in range(10) for n in range(m) if rng.random() < 0.2],
        products=[(f"P{n}", f"j{n}", rng.randint(5, 30)) for n in range(10)],
        now=10,
    )
    left = {each["job_id"]: each["duration"] if each["remaining"] is None else each["remaining"] for each in jobs}
    assert {name: finish - start for name, (start, finish) in solve(plant).times.items()} == left


def test_the_summary_launches_nothing_that_has_begun(tmp_path):
    jobs = [job("a", "M", 4, remaining=0), job("b", "N", 5, remaining=2), job("c", "O", 3), job("d", "O", 3)]
    plant = chain(*jobs, network=[(name, "d") for name in "abc"]).write(tmp_path / "plant")
    said = lines(run("solve", plant, "--db", tmp_path / "plan.duckdb").stdout)
    assert said[said.index("First launches") + 2 :][:2] == ["24 c O", ""]
