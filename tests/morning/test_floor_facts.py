"""What the floor reports in wip, stock and elements. Every expected value is worked out by hand."""

import duckdb
import pytest

import engine
from tests.support.plants import Plant, at, element, refusal, solve

DAYS = [("day", "Mon-Fri", "06:00", "14:00")]


def step(item, number, element_id, run_time, **columns):
    return {"item_id": item, "step": number, "element_id": element_id, "run_time": run_time, **columns}


def report(number, item="P", quantity=10, name="W", **columns):
    return {"work_order_id": name, "item_id": item, "quantity": quantity, "step": number, **columns}


def plated(plating, *wip, now="Tue 06:00"):
    """Ten pieces are plated outside, and then packed in an hour. They are due on Wednesday."""
    return Plant(
        elements=[element("Plater", "unlimited", calendar_id="day"), element("Pack", calendar_id="day")],
        shifts=DAYS,
        routings=[step("P", 20, "Plater", 0, **plating), step("P", 30, "Pack", 0.1)],
        orders=[("O", "P", 10, at("Wed 14:00"))],
        wip=wip,
        time_unit="hours",
        now=at(now),
    )


def names(result):
    return [each.name for each in result.plan.warnings]


def lots(result):
    return {row["lot_id"]: row["good_quantity"] for row in result.rows("lots")}


@pytest.mark.parametrize(
    ("plating", "columns"),
    [
        ({"setup_time": 40}, {"started_at": at("Mon 13:00")}),
        ({"setup_time": 40}, {"started_at": at("Mon 13:00"), "done": 4}),
        ({"lag": 168}, {"started_at": at("Mon 13:00"), "done": 10}),
        ({"lag": 168}, {"started_at": at("Mon 13:00")}),
        ({"lag": 168}, {"ready_at": at("Mon 13:00"), "done": 10}),
        ({"setup_time": 8}, {"ready_at": at("Mon 13:00", week=1)}),
        ({"lag": 500}, {"ready_at": at("Mon 13:00", week=1), "done": 10}),
    ],
)
@pytest.mark.parametrize("now", ["Tue 06:00", "Fri 20:00"])
def test_parts_that_are_sent_out_for_a_week_come_back_after_a_week(plating, columns, now):
    result = solve(plated(plating, report(20, **columns), now=now))
    assert result.times["W/30"] == (at("Mon 13:00", week=1), at("Mon 14:00", week=1))
    assert (result.lateness, names(result)) == ({"O": 120}, [])


def test_a_promise_for_closed_time_is_not_kept_sooner():
    plant = plated({"setup_time": 8}, report(20, ready_at=at("Thu 20:00")))
    assert solve(plant.but(elements=[plant.elements[0], "Pack"])).times["W/30"][0] == at("Thu 20:00")


def test_a_promise_that_has_passed_is_named():
    result = solve(plated({"setup_time": 4}, report(20, started_at=at("Mon 13:00"), ready_at=at("Mon 14:00"))))
    assert (result.times["W/20"][1], names(result)) == (at("Tue 09:00"), ["wip-overdue-steps"])


def test_a_lag_with_no_known_start_counts_from_now_and_then_keeps_that_date(tmp_path):
    plant = plated({"lag": 48}, report(20, done=10))
    first = solve(plant, db=(db := tmp_path / "plan.duckdb"))
    assert (first.times["W/30"][0], names(first)) == (at("Thu 06:00"), ["wip-unknown-ends"])
    assert solve(plant.but(now=at("Wed 06:00")), previous=db).times["W/30"][0] == at("Thu 06:00")


def test_a_lag_is_over_once_the_next_step_has_begun():
    result = solve(plated({"lag": 168}, report(20, done=10, started_at=at("Mon 13:00")), report(30, done=5)))
    assert result.times == {"W/30": (at("Wed 13:30"), at("Wed 14:00"))}


def milled(started, now, **tables):
    """A setup of 4 h, and 1 h for the ten pieces."""
    plant = Plant(
        elements=[element("Mill", calendar_id="day"), element("Setter", calendar_id="early")],
        shifts=[*DAYS, ("early", "Mon-Fri", "06:00", "12:00")],
        routings=[step("P", 10, "Mill", 0.1, setup_time=4)],
        orders=[("O", "P", 10, at("Mon 09:00"))],
        wip=[report(10, done=0, started_at=at(started))],
        time_unit="hours",
        now=at(now),
    )
    return solve(plant.but(**tables))


@pytest.mark.parametrize(
    ("started", "now", "finish"),
    [
        ("Mon 06:00", "Mon 06:10", "Mon 11:00"),
        ("Mon 13:00", "Tue 06:00", "Tue 10:00"),
        ("Mon 06:00", "Mon 12:00", "Mon 13:00"),
    ],
)
def test_a_running_step_keeps_the_rest_of_its_setup_in_open_time(started, now, finish):
    assert milled(started, now).times == {"W/10": (at(now), at(finish))}


def test_the_rest_of_a_setup_counts_the_setters_hours_and_holds_the_setter():
    """The setter worked from 11:00 to 12:00, so 3 h are left."""
    result = milled("Mon 11:00", "Tue 06:00", step_resources=[("P", 10, "Setter", None, "setup")])
    assert [(row["start_at"], row["finish_at"]) for row in result.holds] == [(at("Tue 06:00"), at("Tue 09:00"))]


def test_a_promise_is_kept_where_the_setup_waits_for_the_setter():
    """The setup has 1 h on Monday and 3 h on Tuesday, so the promise leaves 1 h for the run."""
    wip = [report(10, started_at=at("Mon 11:00"), ready_at=at("Tue 10:00"))]
    result = milled("Mon 11:00", "Mon 11:30", step_resources=[("P", 10, "Setter", None, "setup")], wip=wip)
    assert result.times == {"W/10": (at("Mon 11:30"), at("Tue 10:00"))}


ARMS = Plant(
    elements=["Saw", "Drill"],
    routings=[step("P", 10, "Saw", 1), step("P", 20, "Drill", 2)],
    orders=[("O", "P", 30, 500)],
    now=0,
)


def test_pieces_that_are_received_are_not_supplied_again():
    plant = ARMS.but(orders=[("O", "P", 40, 500)], stock=[("P", 12)])
    wip = [report(10, quantity=30, done=30), report(20, quantity=30, done=12)]
    result = solve(plant.but(wip=[wip[0], wip[1] | {"received": 12}]))
    assert (lots(result), names(result)) == ({"W": 18, "O/P": 10}, [])
    [warning] = solve(plant.but(wip=wip)).plan.warnings
    assert warning.name == "wip-maybe-received" and "row 3" in warning and "column received" in warning


def test_received_pieces_need_no_more_work_or_materials():
    plant = ARMS.but(wip=[report(10, quantity=30, done=20, received=12)], bom=[("P", "Pin", 1, 20)], items=["Pin"])
    result = solve(plant.but(orders=[("O", "P", 18, 500)]))
    assert lots(result) == {"W": 18, "O/Pin": 18}
    assert [result.schedule[job]["duration"] for job in ("W/10", "W/20")] == [10, 36]


def test_scrapped_pieces_go_no_further_and_a_new_lot_replaces_them():
    result = solve(
        ARMS.but(wip=[report(10, quantity=30, done=24, scrapped=6)], bom=[("P", "Pin", 1, 20)], items=["Pin"])
    )
    assert lots(result) == {"W": 24, "O/P": 6, "O/Pin": 30}
    assert result.schedule["W/20"]["duration"] == 48 and "W/10" not in result.schedule


@pytest.mark.parametrize(("scrapped", "good"), [(2, 98), (10, 90), (16, 84)])
def test_the_scrap_that_is_reported_takes_the_place_of_the_yield(scrapped, good):
    routings = [step("P", 10, "Saw", 1, **{"yield": 0.9}), step("P", 20, "Drill", 2)]
    wip = [report(10, quantity=100, done=100 - scrapped, scrapped=scrapped)]
    assert lots(solve(ARMS.but(routings=routings, wip=wip, orders=[("O", "P", 84, 500)]))) == {"W": good}


def test_received_pieces_and_their_scrap_count_once():
    """40 of the 100 have been drilled, at 2 each. Half of the other 60 will be good."""
    routings = [step("P", 20, "Drill", 2, **{"yield": 0.5})]
    result = solve(ARMS.but(routings=routings, wip=[report(20, quantity=100, done=20, scrapped=20, received=20)]))
    assert (result.schedule["W/20"]["duration"], lots(result)) == (120, {"W": 30})


def test_two_promises_on_one_machine_are_kept_in_turn():
    wip = [report(20, quantity=2, name="V", ready_at=8), report(20, quantity=2, ready_at=4)]
    result = solve(ARMS.but(wip=wip, orders=[("A", "P", 2, 4), ("B", "P", 2, 8)]))
    assert result.times == {"W/20": (0, 4), "V/20": (4, 8)}
    assert "row 2, column ready_at" in result.plan.warnings[0]


def test_a_promise_is_for_all_the_loads_of_a_step():
    plant = ARMS.but(elements=[element("Saw", batch_capacity=8), "Drill"], wip=[report(10, quantity=30, ready_at=2)])
    assert solve(plant).times == {"W/10": (0, 2), "W/20": (440, 500)}


@pytest.mark.parametrize(("reported", "warnings"), [(20, ["wip-skipped-branches"]), (30, [])])
def test_a_branch_that_counts_as_finished_with_no_report_is_named(reported, warnings):
    routings = [step("P", 10, "Saw", 1), step("P", 20, "Drill", 1, after="-"), step("P", 30, "Saw", 1, after="10,20")]
    assert names(solve(ARMS.but(routings=routings, wip=[report(reported, quantity=30)]))) == warnings


def test_a_step_does_not_wait_for_another_branch_once_its_own_first_step_is_finished():
    routings = [step("P", 10, "Saw", 1), step("P", 20, "Drill", 1, after="-"), step("P", 30, "Drill", 2)]
    wip = [report(10), report(20, done=10), report(30, started_at=-1)]
    result = solve(ARMS.but(routings=routings, wip=wip, orders=[("O", "P", 10, 20)]))
    assert (result.times["W/10"], result.times["W/30"], names(result)) == ((10, 20), (0, 20), [])


def test_a_work_order_that_is_closed_or_wholly_received_is_left_out_and_counted():
    wip = [report(None, quantity=30, status="Cancelled"), report(None, "Gone", name="X", status="closed")]
    result = solve(ARMS.but(wip=[*wip, report(20, name="Y", done=10, received=10)]))
    assert lots(result) == {"O/P": 30}
    assert result.plan.warnings == [
        "wip.csv: 3 work orders are left out: 1 cancelled, 1 closed, 1 received or scrapped in full."
    ]


def test_a_closed_row_of_an_open_work_order_is_a_finished_step():
    result = solve(ARMS.but(wip=[report(10, quantity=30, status="Completed"), report(20, quantity=30, status="Open")]))
    assert result.times == {"W/20": (440, 500)}


def test_a_receipt_that_is_received_or_cancelled_is_left_out_and_counted():
    stock = [("Nut", 60, -50, "Received"), ("Nut", 40, 20, "Cancelled"), ("Nut", 7, None, "Received")]
    result = solve(Plant(elements=["Saw"], items=[("Nut", 72)], orders=[("O", "Nut", 107, 200)], stock=stock, now=0))
    assert lots(result) == {"O/Nut": 100}
    assert result.plan.warnings == ["stock.csv: 2 rows are not used: 1 cancelled, 1 received."]


LINE = Plant(
    elements=["Line"],
    setups=[("Line", "black", "white", 3), ("Line", "white", "black", 1)],
    routings=[step("Black", 10, "Line", 1, family="black"), step("White", 10, "Line", 1, family="white")],
    orders=[("B", "White", 2, 11)],
    now=8,
)
BLACK_RAN_LAST = LINE.but(elements=[element("Line", last_family="black")])


@pytest.mark.parametrize(
    "plant", [BLACK_RAN_LAST, LINE.but(wip=[report(10, "Black", 2, done=2)])], ids=["given", "wip"]
)
@pytest.mark.parametrize("iterations", [None, 50])
def test_the_first_job_pays_the_changeover_from_what_ran_last(plant, iterations):
    result = solve(plant, iterations=iterations)
    assert (result.schedule["B/White/10"]["setup_start_at"], result.lateness) == (8, {"B": 2})
    assert "changeover" in str(engine.explain(result.plan, "B"))


@pytest.mark.parametrize(
    "black",
    [
        report(10, "Black", 4, done=2),
        report(20, "Black", 2, started_at=7),
        report(10, "Black", 2, done=2, ready_at=7, status="closed"),
        report(10, "Black", 2, done=2, ready_at=7, received=2),
    ],
    ids=["paused", "at a later step", "closed", "received"],
)
def test_any_step_that_has_left_the_machine_says_what_ran_last(black):
    plant = LINE.but(elements=["Line", "Pack"], routings=[*LINE.routings, step("Black", 20, "Pack", 1)], wip=[black])
    assert solve(plant).times["B/White/10"] == (11, 13)


def test_of_several_finished_steps_the_one_that_ended_last_counts():
    black, white = report(10, "Black", 2, done=2), report(10, "White", 1, name="X", done=1)
    plant = LINE.but(orders=[("B", "White", 3, 11)])
    assert solve(plant.but(wip=[black | {"ready_at": 7}, white | {"ready_at": 5}])).lateness == {"B": 2}
    assert solve(plant.but(wip=[black | {"ready_at": 5}, white | {"ready_at": 7}])).lateness == {}


def test_a_running_job_is_past_its_changeover():
    assert solve(BLACK_RAN_LAST.but(wip=[report(10, "White", 2, started_at=8)])).times == {"W/10": (8, 10)}


def test_a_last_family_that_nothing_has_is_named():
    warnings = solve(LINE.but(elements=[element("Line", last_family="Black")])).plan.warnings
    [warning] = (each for each in warnings if each.name == "unknown-last-families")
    assert 'Did you mean "black"?' in warning


@pytest.mark.parametrize(
    ("plant", "edit", "words"),
    [
        (BLACK_RAN_LAST, "update schedule set setup_start_at = null", '"Line" ran "black" last'),
        (ARMS.but(wip=[report(10, quantity=30)]), "update wip set scrapped = 6", '"P" is short by 6'),
        (ARMS.but(wip=[report(20, quantity=30, done=9)]), "update wip set received = 9", '"P" is short by 9'),
        (ARMS.but(wip=[report(20, quantity=30)]), "update wip set ready_at = 600", '"P" is short by 30'),
        (ARMS.but(wip=[report(20, quantity=30)]), "update wip set status = 'closed'", '"W" is not in wip'),
        (ARMS.but(stock=[("P", 30, 5)]), "update stock set status = 'received'", '"P" is short by 30'),
    ],
)
def test_the_check_holds_a_plan_to_the_floors_facts(tmp_path, plant, edit, words):
    solve(plant, db=(db := tmp_path / "plan.duckdb"))
    with duckdb.connect(db) as con:
        con.execute(edit)
    assert words in "\n".join(map(str, engine.verify(db)))


def test_a_plan_of_format_2_is_checked_by_its_own_rules(tmp_path):
    solve(ARMS.but(stock=[("P", 30, 5)]), db=(db := tmp_path / "plan.duckdb"))
    with duckdb.connect(db) as con:
        con.execute("update stock set status = 'received'; update settings set value = 2 where name = 'format_version'")
    assert engine.verify(db) == []


@pytest.mark.parametrize(
    "splitting",
    [{"items": [{"item_id": "Part", "max_lot": 1}]}, {"elements": [element("Saw", batch_capacity=1), "Drill"]}],
    ids=["lots", "loads"],
)
def test_too_many_jobs_are_refused_before_any_is_made(splitting):
    """30,000 orders for one P take 900 parts each, on the level below."""
    plant = ARMS.but(routings=[step("P", 10, "Drill", 1), step("Part", 10, "Saw", 1)], bom=[("P", "Part", 900)])
    said = refusal(plant.but(orders=[(f"O{number}", "P", 1, 9) for number in range(30_000)], **splitting))
    assert "at least 27,000,001 jobs" in said and "the limit is 20,000,000" in said
