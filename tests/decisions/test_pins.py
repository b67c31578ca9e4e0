"""Pins: kept where they can be, and never a reason to stop."""

from datetime import timedelta

import duckdb
import pytest

import engine
from benchmarks.shop_floor import work_until
from engine.method.planner import Planner
from tests.cli.running import run
from tests.decisions.plants import CALM, SATURDAY, replanned
from tests.report.pages import plan_of
from tests.support import random_floors
from tests.support.plants import Plant, Result, at, element, job, solve
from tests.support.random_plants import decisions, may_be_refused, mixed, seeds
from tests.support.walker import violations

CUT, DRILL = "A/BOX/10", "A/BOX/20"


def place(result, job_id):
    row = result.schedule[job_id]
    return row["element_id"], row["start_at"], row["finish_at"]


def problems(result):
    return [row["problem"] for row in result.rows("pinned_jobs")]


def test_a_pin_holds_an_element_a_start_or_both():
    assert place(solve(CALM.but(pins=[(CUT, "Old saw")])), CUT) == ("Old saw", at("Thu 10:00"), at("Thu 14:00"))
    assert place(solve(CALM.but(pins=[(CUT, None, at("Tue 09:00"))])), CUT) == ("Saw", at("Tue 09:00"), at("Tue 11:00"))
    both = solve(CALM.but(pins=[(CUT, "Old saw", at("Tue 14:00"))]))
    assert place(both, CUT) == ("Old saw", at("Tue 14:00"), at("Wed 10:00"))
    assert problems(both) == [None] and not both.plan.warnings


def test_the_steps_before_a_pin_come_in_time_and_a_late_pin_makes_its_order_late():
    assert solve(CALM.but(pins=[(DRILL, None, at("Tue 08:00"))])).times[CUT] == (at("Mon 14:00"), at("Mon 16:00"))
    assert solve(CALM.but(pins=[(CUT, None, at("Fri 08:00"))])).lateness == {"A": 20}


def test_a_plant_given_as_jobs_keeps_its_own_rows(tmp_path):
    plant = Plant(
        elements=["M", "N"],
        jobs=[("a", "M", 3)],
        alternatives=[("a", "N", 5)],
        products=[("A", "a", 10)],
        pins=[("a", "N", 7)],
    )
    result = Result(engine.solve(plant.write(tmp_path / "plant"), db := tmp_path / "plan.duckdb"))
    assert place(result, "a") == ("N", 7, 12) and result.lateness == {"A": 2}
    assert engine.verify(db) == []
    with duckdb.connect(db) as con:
        con.execute("delete from pins")
    assert place(Result(engine.solve(db=db)), "a") == ("M", 7, 10)


@pytest.mark.parametrize(
    ("changes", "problem", "said"),
    [
        ({"pins": [("A/BOX/30", "Saw")]}, "no such job", 'no job "A/BOX/30"'),
        ({"pins": [(CUT, "Drill")]}, "wrong element", 'cannot be done on "Drill"'),
        ({"pins": [(CUT, "Nowhere")]}, "wrong element", 'cannot be done on "Nowhere"'),
        ({"pins": [CUT]}, "empty", "no element_id and no start_at"),
        ({"pins": [(CUT, None, at("Mon 07:00"))]}, "past", "which has passed"),
        ({"pins": [(CUT, None, at("Tue 18:00"))]}, "closed", "It is planned for Wed 2027-01-06 08:00"),
        ({"pins": [(DRILL, None, at("Mon 09:00"))]}, "predecessor", "steps of its route"),
        (
            {
                "pins": [(CUT, None, at("Tue 09:00"))],
                "bom": [("BOX", "NAIL", 1)],
                "items": ["NAIL"],
                "stock": [("NAIL", 9, at("Wed 08:00"))],
            },
            "before release",
            "comes only at Wed 2027-01-06 08:00",
        ),
        (
            {"pins": [(CUT, "Old saw")], "closures": [(at("Mon 00:00"), "9999-12-31", None, "Old saw")]},
            "no plan",
            "No plan was found that keeps the pin",
        ),
    ],
)
def test_a_pin_that_cannot_be_kept_is_named_and_the_plan_goes_on(changes, problem, said):
    result = solve(CALM.but(**changes))
    assert problems(result) == [problem] and result.times[DRILL] == (at("Thu 14:00"), at("Thu 16:00"))
    [warning] = result.plan.warnings
    assert "pins.csv, row 2" in warning and said in warning


@pytest.mark.parametrize("start_at", ["Mon 08:00", "Mon 08:30"])
def test_a_pin_leaves_time_for_the_first_changeover(start_at):
    plant = Plant(
        time_unit="hours",
        now=at("Mon 08:00"),
        elements=[element("M", last_family="red")],
        jobs=[job("a", "M", 1, family="blue")],
        setups=[("M", "red", "blue", 1)],
        products=[("A", "a", at("Mon 09:00"))],
        pins=[("a", None, at(start_at))],
    )
    result = solve(plant)
    assert problems(result) == ["changeover"] and result.times["a"] == (at("Mon 09:00"), at("Mon 10:00"))


def test_of_two_pins_the_later_row_counts():
    twice = solve(CALM.but(pins=[(CUT, None, at("Tue 09:00")), (CUT, None, at("Wed 09:00"))]))
    assert problems(twice) == ["repeated", None] and twice.times[CUT][0] == at("Wed 09:00")
    orders = [*CALM.orders, ("B", "BOX", 2, at("Fri 16:00"))]
    clash = solve(CALM.but(orders=orders, pins=[(CUT, "Saw", at("Tue 09:00")), ("B/BOX/10", "Saw", at("Tue 10:00"))]))
    assert problems(clash) == ["taken", None] and clash.times["B/BOX/10"][0] == at("Tue 10:00")
    assert place(clash, CUT)[0] == "Saw"


def test_of_two_pins_that_contradict_the_route_the_earlier_step_keeps_its_own():
    result = solve(CALM.but(pins=[(CUT, "Saw", at("Wed 09:00")), (DRILL, None, at("Tue 09:00"))]))
    assert problems(result) == [None, "predecessor"] and result.times[CUT][0] == at("Wed 09:00")


def test_all_the_pins_that_a_lost_day_puts_out_of_reach_give_way_together(monkeypatch):
    """Each order has a machine of its own, and its three steps are pinned an hour apart from 08:00. It is now 08:30.

    All orders end at one dock, so the plant is planned in one piece.
    """
    steps = [(f"I{item}", step, f"M{item}", 1) for item in range(6) for step in (10, 20, 30)]
    packing = [(f"I{item}", 40, "Dock", 1) for item in range(6)]
    plant = Plant(
        time_unit="hours",
        now=at("Mon 08:30"),
        elements=["Dock", *(f"M{item}" for item in range(6))],
        orders=[(f"O{item}", f"I{item}", 1, at("Fri 16:00")) for item in range(6)],
        routings=steps + packing,
        pins=[
            (f"O{item[1:]}/{item}/{step}", machine, at(f"Mon {7 + step // 10:02}:00"))
            for item, step, machine, _ in steps
        ],
    )
    rounds, read_plant = [], Planner._read_plant
    monkeypatch.setattr(Planner, "_read_plant", lambda self: (rounds.append(1), read_plant(self)))
    assert problems(solve(plant)) == ["past", "predecessor", "predecessor"] * 6
    assert len(rounds) == 2


def test_a_pin_with_only_its_job_returns_to_its_place_after_a_closure(tmp_path):
    db, pinned = plan_of(CALM, tmp_path), CALM.but(pins=[CUT])
    closed = pinned.but(closures=[(at("Thu 00:00"), None, None, "Saw")])
    moved = Result(engine.solve(closed.write(tmp_path / "closed"), db, previous=db))
    assert problems(moved) == ["closed"] and place(moved, CUT)[:2] == ("Saw", at("Fri 08:00"))
    assert place(replanned(pinned, tmp_path / "open", db), CUT)[:2] == ("Saw", at("Thu 12:00"))


def test_a_pin_returns_to_its_lot_when_the_work_order_is_cancelled_or_renumbered(tmp_path):
    pinned = CALM.but(pins=[(CUT, "Old saw", at("Tue 09:00"))])
    db = plan_of(pinned, tmp_path)
    for day, name in enumerate(["WO-1", "WO-2", None]):
        wip = [{"work_order_id": name, "item_id": "BOX", "quantity": 2, "order_id": "A"}] if name else []
        result = Result(engine.solve(pinned.but(wip=wip).write(tmp_path / f"day {day}"), db, previous=db))
        assert place(result, f"{name}/10" if name else CUT)[:2] == ("Old saw", at("Tue 09:00"))


def test_work_under_way_counts_before_a_pin():
    running = {"work_order_id": "W", "item_id": "BOX", "quantity": 2, "step": 10, "started_at": at("Mon 08:00")}
    orders = [*CALM.orders, ("B", "BOX", 2, at("Fri 16:00"))]
    pins = [("W/10", "Old saw"), ("B/BOX/10", "Saw", at("Mon 09:00"))]
    result = solve(CALM.but(orders=orders, wip=[running], pins=pins))
    assert problems(result) == ["begun", "taken"] and place(result, "W/10") == ("Saw", at("Mon 08:00"), at("Mon 10:00"))
    assert result.rows("displaced_jobs") == []


def test_a_pin_may_lie_in_overtime():
    result = solve(CALM.but(pins=[(CUT, "Saw", at("Sat 09:00"))], overtime=[("Saw", *SATURDAY)]))
    assert problems(result) == [None] and result.times[CUT] == (at("Sat 09:00"), at("Sat 11:00"))


def test_a_pin_with_only_its_job_keeps_the_previous_place(tmp_path):
    db = plan_of(CALM, tmp_path)
    later = CALM.but(orders=[("A", "BOX", 2, at("Fri 16:00"))], pins=[CUT])
    assert replanned(later, tmp_path / "later", db).times[CUT] == (at("Thu 12:00"), at("Thu 14:00"))


def test_with_no_previous_plan_a_pin_finds_the_work_order_of_its_order():
    released = {"work_order_id": "WO-9", "item_id": "BOX", "quantity": 2, "order_id": "A"}
    result = solve(CALM.but(wip=[released], pins=[(CUT, "Old saw", at("Tue 09:00"))]))
    assert place(result, "WO-9/10") == ("Old saw", at("Tue 09:00"), at("Tue 13:00"))


def test_a_pin_survives_five_mornings_and_the_release_of_its_lot(tmp_path):
    """The saw takes Wednesday from 08:00 to Thursday 12:00, so the lot is a work order on Thursday morning."""
    pinned = ("Old drill", at("Mon 10:00", week=1), at("Mon 13:00", week=1))
    plant = CALM.but(
        elements=[*CALM.elements, element("Old drill", calendar_id="day")],
        orders=[("A", "BOX", 3, at("Fri 16:00", week=1)), ("B", "BOX", 1, at("Fri 16:00", week=2))],
        routings=[("BOX", 10, "Saw", 4), ("BOX", 20, "Drill", 0.5), ("BOX", 20, "Old drill", 1)],
        pins=[(CUT, None, at("Wed 08:00")), (DRILL, *pinned[:2])],
    )
    db, morning, ids = plan_of(plant, tmp_path), tmp_path / "morning.duckdb", []
    for now in (at("Tue 07:00"), at("Wed 07:00"), at("Thu 07:00"), at("Fri 07:00"), at("Mon 07:00", week=1)):
        work_until(db, now, morning)
        with duckdb.connect(morning) as con:
            con.execute("update wip set order_id = null")  # Only the previous plan can tell whose lot it is.
        result = Result(engine.solve(morning, db, now=now, previous=db))
        pin = result.rows("pinned_jobs")[1]
        assert pin["problem"] is None and place(result, pin["job_id"]) == pinned
        ids.append(pin["job_id"])
    assert ids[:2] == [DRILL, DRILL] and len(set(ids[2:])) == 1 and not ids[2].startswith("A/")

    work_until(db, now := now + timedelta(days=1), morning)
    assert problems(Result(engine.solve(morning, db, now=now, previous=db))) == ["no such job", "no such job"]


def test_the_check_finds_a_job_that_has_left_its_pin_and_a_pin_that_is_not_planned(tmp_path):
    db = plan_of(CALM.but(pins=[(CUT, "Saw", at("Tue 09:00"))]), tmp_path)
    for edit, said in [
        ("update pins set start_at = start_at + interval 1 hour", "is pinned to Tue 2027-01-05 10:00"),
        ("update pins set element_id = 'Old saw'", 'is pinned to "Old saw"'),
        (f"update pins set job_id = '{DRILL}'", "after the plan was made"),
    ]:
        with duckdb.connect(db) as con:
            con.execute(edit)
        [violation] = engine.verify(db)
        assert violation.rule == "pin" and said in str(violation)


def test_explain_and_the_views_name_a_pin(tmp_path):
    db = plan_of(CALM.but(pins=[(CUT, None, at("Fri 08:00")), (DRILL, "Drill")]), tmp_path)
    said = run("explain", "A", "--db", db).stdout
    assert f"{CUT} is pinned at Fri 2027-01-08 08:00." in said and "A pin holds it to Drill." in said
    with duckdb.connect(db) as con:
        assert con.execute(f"select reason from reasons where job_id = '{CUT}'").fetchall() == [("frozen",)]


@pytest.mark.parametrize("seed", seeds(10))
@pytest.mark.parametrize("draw", [mixed, random_floors.floor])
def test_pins_and_overtime_go_with_every_rule(tmp_path, draw, seed):
    if may_be_refused(plant := draw(seed)):
        plant = plant.but(now=None, jobs=[row | {"fixed_start": None} for row in plant.jobs])
    if may_be_refused(plant):
        return
    db = tmp_path / "plan.duckdb"
    first = Result(engine.solve(plant.write(tmp_path / "first"), db))
    decided = decisions(seed, plant, first.schedule)
    options = [{"previous": db}, {}, {"iterations": 60}, {"objective": "changeover"}][seed % 4]
    result = Result(engine.solve(decided.write(tmp_path / "decided"), **options))
    kept = [pin for pin, row in zip(decided.pins, result.rows("pinned_jobs"), strict=True) if not row["problem"]]
    assert len(kept) + sum("pins.csv" in each for each in result.plan.warnings) == len(decided.pins)
    closed = [row["job_id"] for row in result.rows("pinned_jobs") if row["problem"] == "closed"]
    kept += [(job_id, None, result.schedule[job_id]["start_at"]) for job_id in closed]
    has_limits = decided.but(pins=kept or [(next(iter(result.schedule)),)])  # A pin that gave way may make a job late.
    assert violations(has_limits, result.schedule, result.holds) == []
