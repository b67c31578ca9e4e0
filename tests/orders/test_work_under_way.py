"""Open work orders, closed lines, and what the floor reports."""

import pytest

import engine
from tests.orders.plants import Solved, day

TUESDAY = "2027-01-05 08:00"
PLANT = {"routings": ["A,10,M1,1,1", "A,20,M2,0.5"], "bom": ["A,RAW,1"], "items": ["RAW,3d"]}
EIGHT = ["O,A,8,2027-01-05 16:00"]
LINES = "order_id,item_id,quantity,due,status,delivered"


def solved(folder, wip, orders=("O,A,8,2027-01-22 16:00",), **tables):
    return Solved(folder, TUESDAY, **{**PLANT, "wip": wip, "orders": list(orders), **tables})


def durations(rows):
    return dict(rows("select job_id, duration from jobs"))


def test_a_half_made_order_is_only_finished(tmp_path):
    rows = solved(tmp_path, ["W,A,8,20,4"], EIGHT)
    assert rows.jobs == {"W/20": (day(5, 14), day(5, 16))}
    assert rows("from purchases") == [] and rows.warnings == ""
    assert rows("select work_order_id, order_id, is_wip from work_orders") == [("W", "O", True)]
    assert rows("select job_id, product_id from pegging") == [("W/20", "O")]


def test_a_running_step_goes_on_from_now(tmp_path):
    rows = solved(tmp_path, ["W,A,8,20,4,2027-01-04 14:00,M2"], EIGHT)
    assert rows.jobs == {"W/20": (day(5, 8), day(5, 10))}


def test_only_a_running_step_needs_no_setup_and_a_begun_one_no_materials(tmp_path):
    assert durations(solved(tmp_path / "a", ["W,A,8,10,3,2027-01-04 12:00"])) == {"W/10": 5, "W/20": 4}
    assert durations(solved(tmp_path / "b", ["W,A,8,10,3"])) == {"W/10": 6, "W/20": 4}
    assert durations(solved(tmp_path / "c", ["W,A,8"])) == {"O/RAW/buy": 72, "W/10": 9, "W/20": 4}


def test_a_new_lot_makes_what_the_work_order_lacks(tmp_path):
    assert solved(tmp_path, ["W,A,5,20,4"], ["O,A,8,2027-01-19 16:00"]).lots == {"W": 5, "O/A": 3, "O/RAW": 3}


def test_a_new_lot_never_takes_the_id_of_a_work_order(tmp_path):
    rows = solved(tmp_path, ["O/A,A,3,20", "O/A/lot2,A,2,20", "O/RAW,A,1,20"])
    assert rows.lots == {"O/A": 3, "O/A/lot2": 2, "O/RAW": 1, "O/A/lot3": 2, "O/RAW/new": 2}


@pytest.mark.parametrize("row", ["W,A,8,20,,,,LATER", "LATER/A,A,8,20"])
def test_a_work_order_serves_its_own_order_first(tmp_path, row):
    rows = solved(tmp_path, [row], ["SOON,A,8,2027-01-15 16:00", "LATER,A,8,2027-01-22 16:00"])
    assert rows("select order_id, wip_id is not null from lots where item_id = 'A'") == [("SOON", 0), ("LATER", 1)]


def test_one_that_nothing_needs_is_finished_and_reported(tmp_path):
    rows = solved(tmp_path, ["W,A,8,20", "X,A,2,20,,,,,2027-01-07 16:00", "Y,A,4,20"], stock=["A,8"])
    assert rows.jobs["X/20"] == (day(7, 15), day(7, 16))
    assert {"W/20", "Y/20"} < rows.jobs.keys() and not rows.late
    assert 'row 3, column work_order_id: No open order needs "X"' in rows.warnings


@pytest.mark.parametrize(
    ("tables", "job", "name"),
    [
        ({"routings": [*PLANT["routings"], "B,10,M1,1"]}, "W/10", "stray-routings"),
        ({"bom": [*PLANT["bom"], "B,RAW,1"]}, "W/make", "stray-parents"),
    ],
)
def test_an_item_that_only_a_work_order_has_is_no_stray(tmp_path, tables, job, name):
    rows = solved(tmp_path / "with", ["W,B,1"], **tables)
    assert job in rows.jobs and name not in {each.name for each in rows.plan.warnings}
    assert name in {each.name for each in solved(tmp_path / "without", ["W,A,1"], **tables).plan.warnings}


def test_closed_and_delivered_lines_are_left_out(tmp_path):
    lines = ["O,A,10,2027-01-22,Open,6", "P,A,10,2027-01-22,Cancelled", "Q,gone,10,2026-12-01,closed"]
    rows = Solved(tmp_path, orders=[LINES, *lines, "R,A,10,2026-12-01,,12"], **PLANT)
    assert rows.lots == {"O/A": 4, "O/RAW": 4} and not rows.late
    assert "orders.csv: 3 lines are left out: 1 cancelled, 1 closed, 1 delivered in full." in rows.warnings


def test_closed_statuses_replaces_the_list(tmp_path):
    lines = [LINES, "O,A,1,2027-01-22,closed", "P,A,2,2027-01-22,On-Hold"]
    rows = Solved(tmp_path, orders=lines, settings='closed_statuses = ["on hold"]', **PLANT)
    assert rows("select order_id from order_lines") == [("O",)]


def test_closing_a_line_renames_no_lot(tmp_path):
    rows = Solved(tmp_path, orders=[LINES, "O,A,1,2027-01-04,shipped", "O,A,2,2027-01-22"], **PLANT)
    assert rows.lots == {"O#2/A": 2, "O#2/RAW": 2}


def test_a_line_for_nothing_is_not_late(tmp_path):
    rows = Solved(tmp_path, orders=["O,A,0,2026-12-04"], **PLANT)
    assert rows.plan.summary.late_products == 0 and rows.lots == {}


def test_an_order_book_with_nothing_open_is_refused_in_words(tmp_path):
    with pytest.raises(engine.InputError, match="orders.csv: Every line is closed or delivered"):
        Solved(tmp_path, orders=[LINES, "O,A,1,2027-01-22,closed"], **PLANT)


@pytest.mark.parametrize(
    ("wip", "planned", "warning"),
    [
        (["W,A,8,10,9"], {"W/20": 4}, 'row 2, column done: "W" has 9 done, but is for 8'),
        (["W,A,8,20,8"], {"W/20": 0}, ""),
        (["W,A,8,15,4"], {"W/20": 4}, 'row 2, column step: "A" has no step 15'),
        (["W,A,8,200"], {"W/20": 4}, "from the start of step 20"),
        (["W,A,8,20,2", "W,A,8,20,4"], {"W/20": 2}, 'row 3, column work_order_id: This step of "W" is also in row 2'),
        (["W,A,8,10,6", "W,A,8,20,2"], {"W/10": 3, "W/20": 3}, ""),
        (["W,A,8,10,1", "W,A,8,20,8"], {"W/10": 8}, 'row 3, column done: "W" has more done at this step than'),
        (["W,A,8,10,6", "W,A,8,20,2,2027-01-04"], {"W/10": 3, "W/20": 3}, "has an earlier step to finish"),
        (["W,A,3,20", "W,A,5,20"], {"W/20": 1.5, "W (2)/20": 2.5, "O/A/ship": 0}, 'this one as "W (2)"'),
        (["W,A,8,20,0,2027-01-04,M9"], {"W/20": 4}, 'row 2, column element_id: "M9" is not in elements.csv'),
        (["W,A,8,20,0,2027-01-04,M1"], {"W/20": 4}, 'does not have this step of "W" on "M1". It goes on there'),
        (["W,A,8,20", "X,a,1"], {"W/20": 4}, 'the work order "X" cannot be planned. Add the item. Did you mean "A"?'),
        (["W,A,8,20", "X,A,0"], {"W/20": 4}, "row 3, column quantity: This row has no"),
        (["W,A,8,20,,,,SO-9"], {"W/20": 4}, '"SO-9" is not in orders.csv'),
    ],
)
def test_a_messy_report_is_planned_and_named(tmp_path, wip, planned, warning):
    rows = solved(tmp_path, wip)
    assert durations(rows) == planned
    assert warning in rows.warnings if warning else not rows.warnings


@pytest.mark.parametrize(
    ("row", "is_doubted"),
    [
        ("W,A,4,,2", True),
        ("W,A,4,,,1", True),
        ("W,A,4,,,,2027-01-04 15:00", True),
        ("W,A,4,,,,,2027-01-05 12:00", True),
        ("W,A,4,,0,0", False),
        ("W,ONE,4,,2", False),
    ],
)
def test_progress_with_no_step_is_doubted_where_the_item_has_several(tmp_path, row, is_doubted):
    wip = ["work_order_id,item_id,quantity,step,done,scrapped,started_at,ready_at", "V,A,4,20,1", row]
    rows = solved(tmp_path, wip, routings=[*PLANT["routings"], "ONE,10,M1,1"])
    found = [each for each in rows.plan.warnings if each.name == "wip-without-steps"]
    assert len(found) == is_doubted
    assert all('row 3: "W" has begun' in each and "counts for step 10" in each for each in found)


def test_a_start_in_the_future_is_a_release(tmp_path):
    rows = solved(tmp_path, ["W,A,8,20,,2027-01-06 10:00"], EIGHT)
    assert rows.jobs == {"W/20": (day(6, 10), day(6, 14))}
    assert 'row 2, column started_at: "W" starts after now' in rows.warnings


def test_of_two_running_on_one_machine_the_earlier_waits(tmp_path):
    wip = ["V,A,4,10,2,2027-01-04 09:00,M1", "W,A,4,10,1,2027-01-04 15:00,M1"]
    rows = solved(tmp_path / "one", wip)
    assert rows("select job_id, duration, fixed_start from jobs where element_id = 'M1' order by all") == [
        ("V/10", 2, None),
        ("W/10", 3, day(5, 8)),
    ]
    assert (
        'row 2, column started_at: "V" is running on "M1", but so is later work, such as that in row 3' in rows.warnings
    )
    rows = solved(tmp_path / "two", wip, elements=["element_id,calendar_id,units", "M1,day,2", "M2,day"])
    assert rows.jobs["V/10"][0] == rows.jobs["W/10"][0] == day(5, 8) and not rows.warnings


def test_a_step_that_runs_on_an_alternative_keeps_to_it_at_its_pace(tmp_path):
    rows = solved(tmp_path, ["W,A,8,10,6,2027-01-04 12:00,M2"], routings=["A,10,M1,1", "A,10,M2,2"])
    assert rows("select job_id, element_id, duration from schedule") == [("W/10", "M2", 4)]


def test_a_lead_time_that_has_begun_has_only_its_rest_left(tmp_path):
    rows = solved(tmp_path, ["W,A,8,,,2027-01-04 08:00"], routings=[], items=["A,3d", "RAW"])
    assert rows.jobs == {"W/make": (day(5, 8), day(7, 8))}


def test_explain_says_that_a_job_is_running(tmp_path):
    rows = solved(tmp_path, ["W,A,8,10,0,2027-01-04 15:00"], EIGHT)
    assert "W/10 is running at Tue 2027-01-05 08:00." in str(engine.explain(rows.plan, "O"))
