"""Overtime: open hours for one element, which never make a replan later."""

import duckdb
import pytest

import engine
from tests.cli.running import run
from tests.decisions.plants import SATURDAY, SHORT, finishes, replanned
from tests.morning.random_shops import ShopDraw
from tests.report.pages import plan_of
from tests.support.plants import Plant, Result, at, refusal, solve
from tests.support.random_plants import seeds
from tests.support.walker import violations

BOTH = [("Saw", *SATURDAY), ("Ann", *SATURDAY)]


def test_a_job_needs_its_machine_and_its_operator_in_overtime():
    assert solve(SHORT).lateness == solve(SHORT.but(overtime=BOTH[:1])).lateness == {"B": 44}
    assert solve(SHORT.but(overtime=BOTH)).lateness == {}


def test_overtime_opens_only_its_own_element():
    hours = solve(SHORT.but(overtime=BOTH)).plan.sql(
        "select element_id from element_load where day = '2027-01-09' and available > 0 order by 1"
    )
    assert hours.fetchall() == [("Ann",), ("Saw",)]


def test_a_closure_outweighs_overtime_and_a_warning_says_so():
    """Two of the four hours are done on Saturday."""
    result = solve(SHORT.but(overtime=BOTH, closures=[(at("Sat 10:00"), at("Sun 00:00"))]))
    assert result.lateness == {"B": 42}
    assert "overtime.csv, row 2" in result.plan.warnings[0] and "closures.csv, row 2" in result.plan.warnings[0]


def test_a_bare_date_is_the_whole_day():
    rows = [(name, "2027-01-09", "2027-01-09") for name in ("Saw", "Ann")]
    orders = [*SHORT.orders[:1], ("B", "BOX", 44, at("Sun 00:00"))]
    assert solve(SHORT.but(orders=orders, overtime=rows)).lateness == {}


def test_bad_rows_are_named():
    assert 'overtime.csv, row 2, column element_id: "Sw" is not in' in refusal(SHORT.but(overtime=[("Sw", *SATURDAY)]))
    assert "does not end after" in refusal(SHORT.but(overtime=[("Saw", *SATURDAY[::-1])]))
    always_open = SHORT.but(elements=["Drill", *SHORT.elements[:2]], overtime=[("Drill", *SATURDAY)])
    assert "has no calendar" in solve(always_open).plan.warnings[0]


def test_a_file_of_that_name_with_other_columns_stays_the_users_own(tmp_path):
    folder = SHORT.write(tmp_path)
    (folder / "overtime.csv").write_text("employee,hours\nAnn,4\n")
    (folder / "pins.csv").write_text("part,diameter\nP1,4\n")
    plan = engine.solve(folder)
    assert plan.summary.total_lateness == 44 and sum("is not used as the table" in each for each in plan.warnings) == 2


def test_a_replan_uses_new_overtime_and_explain_names_it(tmp_path):
    db = plan_of(SHORT, tmp_path)
    engine.solve(SHORT.but(overtime=BOTH).write(tmp_path / "more"), db, previous=db)
    said = run("explain", "B", "--db", db).stdout
    assert "It uses the overtime of Ann and Saw, from Sat 2027-01-09 08:00 to Sat 2027-01-09 16:00." in said
    with duckdb.connect(db) as con:
        assert con.execute("select total_lateness from summary").fetchall() == [(0,)]
        con.execute("delete from overtime where element_id = 'Ann'")
    assert {each.rule for each in engine.verify(db)} & {"calendar", "duration"}


def test_overtime_that_no_late_work_can_use_changes_no_delivery(tmp_path):
    db = plan_of(SHORT, tmp_path)
    result = replanned(SHORT.but(overtime=[("Drill", *SATURDAY), BOTH[0]]), tmp_path / "more", db)
    assert {row["change"] for row in result.rows("job_changes")} == {"kept"}


@pytest.mark.parametrize("seed", seeds(8))
def test_more_open_hours_never_make_a_replan_later(tmp_path, seed):
    """With overtime that holds for each delivery, and with a new shift for the total."""
    draw = ShopDraw(seed)
    plant, db = draw.plant(), tmp_path / "plan.duckdb"
    plant = plant.but(orders=[row | {"due": draw.hours_on(0, 120)} for row in plant.orders])
    first = engine.solve(plant.write(tmp_path / "plant"), db)

    more = replanned(plant.but(overtime=draw.overtime()), tmp_path / "overtime", db, freeze=draw.sometimes("1d"))
    assert violations(Plant.behind(more.plan), more.schedule, more.holds) == []
    before, after = finishes(first), finishes(more.plan)
    assert [line for line in before.keys() & after.keys() if after[line] > before[line]] == []

    shift = draw.rng.choice([("day", "Sat", "06:00", "14:00"), ("day", "Mon-Fri", "14:00", "18:00")])
    longer = Result(engine.solve(plant.but(shifts=[*plant.shifts, shift]).write(tmp_path / "shift"), previous=db))
    assert longer.summary.total_lateness <= first.summary.total_lateness
