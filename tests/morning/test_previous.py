"""What `--from` reads, how it matches jobs, and what it records. The solver's own part is in test_steadiness.py."""

import lzma
from datetime import timedelta
from pathlib import Path

import duckdb
import pytest

import engine
from tests.cli.running import lines, run
from tests.support.plants import Plant, at, job, refusal, solve

ONE = Plant(elements=["M"], jobs=[("a", "M", 2)], products=[("A", "a", 10)], now=0)
DATED = ONE.but(products=[("A", "a", at("Mon 16:00"))], now=at("Mon 08:00"), time_unit="hours")
STORED = Path(__file__).parents[2] / "fixtures" / "stored" / "format-1"


def stored(plant, folder):
    solve(plant, db=folder / "plan.duckdb")
    return folder / "plan.duckdb"


def test_a_plan_may_start_from_its_own_file_and_a_later_one_forgets_it(tmp_path):
    db = stored(ONE, tmp_path)
    [row] = solve(ONE, db=db, previous=db).rows("job_changes")
    assert (row["change"], row["previous_start_at"], row["moved_by"], row["in_freeze"]) == ("kept", 8, 0, False)
    engine.solve(db=db)
    with duckdb.connect(db, read_only=True) as con:
        assert ("job_changes",) not in con.sql("show tables").fetchall()
        assert con.sql("select reason from reasons").fetchall() == [("due date",)]


def test_the_summary_opens_with_what_changed(tmp_path):
    """M is down until 15:00, and b takes no time any more."""
    jobs, products = [("a", "M", 2), ("b", "N", 9)], [("A", "a", at("Mon 16:00")), ("B", "b", at("Mon 16:00"))]
    plant = DATED.but(elements=["M", "N"], jobs=jobs, products=products)
    db = stored(plant, tmp_path)
    closure = {"element_id": "M", "from_at": at("Mon 08:00"), "to_at": at("Mon 15:00")}
    news = plant.but(closures=[closure], jobs=[("a", "M", 2), job("b", "N", 9, remaining=1)]).write(tmp_path / "news")
    done = run("solve", news, "--db", db, "--from", db, "--freeze", "1d")
    said = lines(done.stdout)
    assert said[0] == "Since the previous plan: 1 product newly late, 1 product recovered; 1 job kept, 1 moved."
    assert "A newly late Mon 2027-01-04 16:00 -> Mon 2027-01-04 17:00 on time -> 1 h" in said
    title = said.index("Jobs within the freeze that had to move")
    assert said[title + 2] == "a M Mon 2027-01-04 14:00 -> Mon 2027-01-04 15:00 1 h later"
    assert 'Within the freeze, "a" had to move.' in done.stderr


@pytest.mark.parametrize(("freeze", "within"), [("6h", False), (7, True), (timedelta(hours=7), True), (0, False)])
def test_the_freeze_is_a_span_from_now(tmp_path, freeze, within):
    [row] = solve(DATED, previous=stored(DATED, tmp_path), freeze=freeze).rows("job_changes")
    assert row["in_freeze"] is within


@pytest.mark.parametrize(
    ("old", "new", "options", "said"),
    [
        (ONE, DATED, {}, "has numbers for times, and the plant has dates"),
        (ONE, ONE.but(time_unit="days"), {}, "counts in minutes, and the plant in days"),
        (DATED.but(timezone="Europe/Berlin"), DATED, {}, "timezone Europe/Berlin, and the plant has no timezone"),
        (ONE, ONE.but(now=None), {}, "made with now at 0, and the plant has no now. Give --now"),
        (ONE.but(now=None), ONE.but(now=None), {"freeze": 5}, "--freeze: It counts from now"),
        (ONE, ONE, {"freeze": "soon"}, "--freeze"),
        (ONE, ONE, {"freeze": -1}, "--freeze"),
        (ONE, ONE, {"freeze": 5, "previous": None}, "Give that plan with --from"),
        (ONE, ONE, {"previous": "nowhere.duckdb"}, "nowhere.duckdb: There is no such plan"),
        (ONE, ONE, {"previous": STORED / "furniture"}, "holds no results"),
    ],
)
def test_a_plan_that_does_not_fit_is_refused_and_stays(tmp_path, old, new, options, said):
    db = stored(old, tmp_path)
    before = db.read_bytes()
    assert said in refusal(new, db=db, **{"previous": db} | options)
    assert db.read_bytes() == before


def test_an_edited_schedule_is_refused(tmp_path):
    with duckdb.connect(db := stored(ONE, tmp_path)) as con:
        con.execute("update schedule set start_at = null")
    assert 'the job "a" is repeated or incomplete' in refusal(ONE, previous=db)


def test_a_plan_of_another_plant_gets_a_warning(tmp_path):
    result = solve(ONE.but(jobs=[("b", "M", 2)], products=[("B", "b", 10)]), previous=stored(ONE, tmp_path))
    assert [each.name for each in result.plan.warnings] == ["nothing-kept"]
    assert [row["change"] for row in result.rows("product_changes")] == ["gone", "new"]


def test_a_plan_of_format_1_is_a_start(tmp_path):
    (db := tmp_path / "plan.duckdb").write_bytes(lzma.decompress((STORED / "furniture.duckdb.xz").read_bytes()))
    plan = engine.solve(db=db, previous=db)
    assert plan.sql("select count(*) from job_changes where previous_job_id = job_id").fetchall() == [(70,)]


def test_the_lag_after_a_finished_job_runs_from_its_planned_finish(tmp_path):
    plant = ONE.but(jobs=[("a", "M", 2), ("b", "M", 1)], network=[("a", "b", 5)], products=[("A", "b", 10)])
    news = plant.but(jobs=[job("a", "M", 2, remaining=0), ("b", "M", 1)], now=6)
    assert solve(news, previous=stored(plant, tmp_path)).times == {"a": (4, 4), "b": (9, 10)}


def test_when_late_is_carried_over_unless_it_is_given(tmp_path):
    """From 0, a first makes b and c late by 2 each, and a last is late by 5 alone."""
    jobs, products = [("a", "M", 3), ("b", "M", 2), ("c", "M", 3)], [("A", "a", 3), ("B", "b", 3), ("C", "c", 6)]
    solve(ONE, db=(db := tmp_path / "plan.duckdb"), when_late="fewest")
    busy = ONE.but(jobs=jobs, products=products)
    kept, given = solve(busy, previous=db), solve(busy, previous=db, when_late="least")
    assert (kept.summary.when_late, kept.lateness) == ("fewest", {"A": 5})
    assert (given.summary.when_late, given.lateness) == ("least", {"B": 2, "C": 2})
