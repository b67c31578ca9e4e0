"""What-ifs on a stored plan in memory."""

import duckdb
import pytest

import engine
from tests.cli.running import run
from tests.decisions.plants import CALM, SATURDAY, SHORT
from tests.morning.random_shops import MACHINES, MADE, ShopDraw
from tests.report.pages import NUMERIC, plan_of
from tests.support.plants import at
from tests.support.random_plants import seeds


@pytest.fixture
def db(tmp_path):
    return plan_of(SHORT, tmp_path)


def changes(comparison):
    return {row["product_id"]: (row["change"], row["lateness"]) for row in comparison.products}


def test_overtime_is_tried_and_undone_and_the_file_stays(db):
    before = db.read_bytes()
    with engine.Scenario(db) as scenario:
        assert scenario.add_overtime("Saw", *SATURDAY).compare().lateness_saved == 0
        found = scenario.add_overtime("Ann", "2027-01-09 08:00", "2027-01-09 16:00").compare()
        assert (found.lateness_saved, found.previous_late_products, found.late_products) == (44, 1, 0)
        assert changes(found) == {"B": ("recovered", 0)}
        assert scenario.undo().undo().compare().products == []
        with pytest.raises(engine.InputError, match="no change to undo"):
            scenario.undo()
    assert db.read_bytes() == before


def test_a_closure_a_pin_and_an_order(db):
    scenario = engine.Scenario(db)
    closed = scenario.close_element("Saw", at("Mon 08:00"), at("Mon 10:00")).compare()
    assert changes(closed) == {"A": ("newly late", 2), "B": ("more late", 46)}
    pinned = scenario.undo().pin("C/PEG/10", start_at=at("Mon 08:00", week=1)).compare()
    assert changes(pinned) == {"C": ("newly late", 65)}
    ordered = scenario.undo().add_order("BOX", 2, at("Mon 12:00", week=1)).add_order("PEG", 1, "2027-01-07").compare()
    assert changes(ordered) == {"NEW-1": ("new", 2), "NEW-2": ("new", 0)}
    assert scenario.sql("select count(*) from orders").fetchall() == [(5,)]
    assert "Work queues for Saw" in str(engine.explain(scenario, "NEW-1"))


def test_overtime_before_the_first_planned_start_is_used(tmp_path):
    """It is Saturday morning. The boxes are due on Monday at 10:00, and would be done at 12:00."""
    plant = CALM.but(now=at("Sat 07:00"), orders=[("A", "BOX", 2, at("Mon 10:00", week=1))])
    assert engine.Scenario(plan_of(plant, tmp_path)).add_overtime("Saw", *SATURDAY).compare().lateness_saved == 2


def test_a_remedy_saves_as_much_in_a_scenario(tmp_path):
    """In the sample, the order is on time only if the jobs change places."""
    run("example", tmp_path / "plant", "--name", "furniture-thursday")
    engine.solve(tmp_path / "plant", db := tmp_path / "plan.duckdb")
    best, scenario = engine.advise(db).remedies[0], engine.Scenario(db)
    for row in best.overtime:
        scenario.add_overtime(**row)
    assert scenario.compare().lateness_saved >= best.lateness_saved and scenario.compare().late_products == 0


def test_overtime_in_a_closure_is_warned_of(db):
    scenario = engine.Scenario(db).close_element("Saw", *SATURDAY).add_overtime("Saw", *SATURDAY)
    assert "the closure counts" in scenario.compare().warnings[0]


def test_a_pin_that_gave_way_is_kept_once_there_is_overtime(tmp_path):
    scenario = engine.Scenario(plan_of(CALM, tmp_path)).pin("A/BOX/10", element_id="Saw", start_at=at("Tue 17:00"))
    assert "Add overtime" in scenario.compare().warnings[0]
    assert scenario.add_overtime("Saw", at("Tue 16:00"), at("Tue 20:00")).compare().warnings == []


def test_a_saved_scenario_is_a_checked_plan_with_its_changes(db, tmp_path):
    with duckdb.connect(db) as con:
        con.execute("create table notes as select 'mine' as note")
    scenario = engine.Scenario(db).add_overtime("Saw", *SATURDAY).add_overtime("Ann", *SATURDAY)
    assert scenario.save(tmp_path / "other.duckdb").total_lateness == 0
    assert engine.compare(db, tmp_path / "other.duckdb").counts["products_advanced"] == 1
    scenario.save()
    scenario.pin("C/PEG/10").save()
    assert engine.verify(db) == []
    with duckdb.connect(db) as con:
        counts = "select (select count(*) from overtime), (select count(*) from pins), note from notes"
        assert con.execute(counts).fetchall() == [(2, 1, "mine")]


def test_a_file_that_has_changed_meanwhile_is_not_overwritten(db):
    scenario = engine.Scenario(db)
    with duckdb.connect(db) as con:
        con.execute("delete from orders where order_id = 'C'")
    with pytest.raises(engine.InputError, match="changed since the scenario was opened"):
        scenario.save()


def test_promise_risk_and_advise_see_the_changes(db):
    """With the Saturday, B has time to spare, so two more boxes can follow A."""
    scenario = engine.Scenario(db)
    assert engine.promise(scenario, "BOX", 2).due == at("Mon 14:00", week=1)
    assert engine.risk(scenario, spread=0, runs=1).short_products == 1
    scenario.add_overtime("Saw", *SATURDAY).add_overtime("Ann", *SATURDAY)
    assert engine.promise(scenario, "BOX", 2).due == at("Wed 14:00")
    assert engine.risk(scenario, spread=0, runs=1).on_time == 1
    assert engine.advise(scenario).remedies == []
    assert scenario.compare().lateness_saved == 44


def test_bad_changes_are_refused_and_leave_the_scenario_as_it_was(db, tmp_path):
    scenario = engine.Scenario(db)
    for change, said in [
        (lambda: scenario.add_overtime("Sw", *SATURDAY), 'Did you mean "Saw"'),
        (lambda: scenario.close_element("Saw", *SATURDAY[::-1]), "is not after from_at"),
        (lambda: scenario.add_order("box", 1, at("Fri 16:00")), '"BOX"'),
        (lambda: scenario.add_order("BOX", -1, at("Fri 16:00")), "quantity"),
        (lambda: scenario.pin("C/PEG/10", start_at="soon"), "start_at"),
        (lambda: engine.Scenario(tmp_path / "none.duckdb"), "no such plan"),
        (lambda: engine.Scenario(plan_of(NUMERIC, tmp_path / "jobs")).add_order("A", 1, 5), "given as jobs"),
    ]:
        with pytest.raises(engine.InputError, match=said):
            change()
    assert scenario.changes == []
    with pytest.raises(engine.InputError, match="too little open time"):
        scenario.close_element("Saw", "2027-01-04", "2199-12-31").compare()
    assert scenario.undo().compare().lateness_saved == 0


def test_a_numeric_plant_given_as_jobs(tmp_path):
    """b1 takes 3, and b2 then 1."""
    scenario = engine.Scenario(plan_of(NUMERIC, tmp_path))
    assert changes(scenario.pin("b1", start_at=8).compare()) == {"B": ("newly late", 2)}


@pytest.mark.parametrize("seed", seeds(5))
def test_the_saved_plan_is_the_one_that_was_compared(tmp_path, seed):
    draw, db = ShopDraw(seed), tmp_path / "plan.duckdb"
    plant = draw.plant()
    plant = plant.but(orders=[row | {"due": draw.hours_on(0, 200)} for row in plant.orders])
    jobs = engine.solve(plant.write(tmp_path / "plant"), db).sql("select job_id from schedule order by 1").fetchall()
    scenario = engine.Scenario(db, search=seed % 4 == 3)
    assert scenario.compare().products == []
    steps = [
        lambda: [scenario.add_overtime(*row) for row in draw.overtime()],
        lambda: scenario.close_element(draw.rng.choice(MACHINES), draw.hours_on(0, 20), draw.hours_on(21, 60)),
        lambda: scenario.pin(*draw.rng.choice(jobs), start_at=draw.hours_on(0, 100)),
        lambda: scenario.add_order(draw.rng.choice(MADE), 5, draw.hours_on(30, 200)),
    ]
    for step in draw.rng.sample(steps, 3):
        step()
        compared = scenario.compare()
    saved = scenario.save()
    assert (saved.total_lateness, saved.late_products) == (compared.total_lateness, compared.late_products)
