"""Netting that knows time, and advice that is true."""

from datetime import datetime

import pytest

import engine
from tests.orders.plants import Solved, day

WED, THU, FRI = (f"2027-01-0{number} 16:00" for number in (6, 7, 8))
RECEIPT = {"routings": ["A,10,M1,1"], "bom": ["A,PART,1"], "items": ["PART,1d"], "stock": ["PART,5,2027-03-01 08:00"]}
MOTORS = {
    "routings": ["X,10,M1,1", "Y,10,M2,1"],
    "bom": ["X,MOTOR,1", "X,CASTING,1", "Y,MOTOR,1"],
    "items": ["MOTOR,20d", "CASTING,60d"],
    "stock": ["MOTOR,1"],
}


def from_stock(rows):
    return {order for (order,) in rows("select order_id from allocations where supply_id is not null")}


def test_a_receipt_is_waited_for_and_explain_names_it_with_both_remedies(tmp_path):
    rows = Solved(tmp_path, orders=[f"O,A,1,{FRI}"], **RECEIPT)
    assert rows.lots == {"O/A": 1} and rows.jobs["O/A/10"][0] == datetime(2027, 3, 1, 8)
    said = str(engine.explain(rows.plan, "O"))
    assert "O/A/10 has to wait for the receipt of 5 PART at Mon 2027-03-01 08:00." in said
    assert "Expedite it to Fri 2027-01-08 15:00" in said
    assert "A new purchase of PART would take 1 d" in said and "receipt_wait" in said
    assert rows("select action, item_id, need_at, order_ids from actions where action <> 'release'") == [
        ("expedite", "PART", day(8, 15), "O")
    ]


def test_with_receipt_wait_a_late_receipt_is_left_to_later_orders(tmp_path):
    orders = [f"O,A,1,{FRI}", "P,A,1,2027-02-26 16:00"]
    rows = Solved(tmp_path, orders=orders, settings='receipt_wait = "7d"', **RECEIPT)
    assert rows.lots == {"O/A": 1, "O/PART": 1, "P/A": 1} and rows.late.keys() == {"P"}


def test_with_receipt_wait_a_receipt_that_delays_nothing_is_still_used(tmp_path):
    plant = RECEIPT | {"bom": ["A,PART,1", "A,STEEL,1"], "items": ["PART,1d", "STEEL,90d"]}
    rows = Solved(tmp_path, orders=[f"O,A,1,{FRI}"], settings='receipt_wait = "7d"', **plant)
    assert rows.lots == {"O/A": 1, "O/STEEL": 1}


@pytest.mark.parametrize("made", [[], ["MOTOR,COPPER,1"]])
def test_stock_goes_to_the_order_that_it_saves(tmp_path, made):
    plant = MOTORS | {"bom": MOTORS["bom"] + made, "items": [*MOTORS["items"], "COPPER,1d"]}
    rows = Solved(tmp_path, orders=[f"X,X,1,{WED}", f"Y,Y,1,{THU}"], **plant)
    assert from_stock(rows) == {"Y"} and rows.late.keys() == {"X"}
    assert rows.jobs["X/X/10"][0] == datetime(2027, 3, 5, 8)  # 60 days from now


def test_freed_stock_goes_by_priority_and_not_to_an_order_that_it_cannot_help(tmp_path):
    orders = [f"X,X,1,{WED}", f"HOPELESS,X,1,{THU},1", f"SOON,Y,1,{THU},3", f"URGENT,Y,1,{FRI},2"]
    assert from_stock(Solved(tmp_path, orders=orders, **MOTORS)) == {"URGENT"}


def test_no_order_is_made_later_for_another(tmp_path):
    assert from_stock(Solved(tmp_path, orders=[f"FIRST,Y,1,{WED},2", f"SECOND,Y,1,{THU},1"], **MOTORS)) == {"FIRST"}


def test_where_nothing_is_late_the_earlier_order_keeps_the_stock(tmp_path):
    assert from_stock(Solved(tmp_path, orders=["X,X,1,2027-04-01", "Y,Y,1,2027-04-02"], **MOTORS)) == {"X"}


def test_an_order_that_can_wait_takes_the_later_receipt(tmp_path):
    plant = MOTORS | {"stock": ["MOTOR,1", "MOTOR,1,2027-02-10"]}
    rows = Solved(tmp_path, orders=[f"X,X,1,{WED}", f"Y,Y,1,{THU}"], **plant)
    assert rows.late.keys() == {"X"} and rows("select item_id from purchases") == [("CASTING",)]


def test_freed_stock_is_not_spent_on_a_need_that_it_cannot_cover(tmp_path):
    rows = Solved(tmp_path, orders=[f"X,X,1,{WED}", f"BIG,Y,2,{THU}", f"SMALL,Y,1,{FRI}"], **MOTORS)
    assert from_stock(rows) == {"SMALL"}


def test_a_receipt_that_was_bought_for_an_order_goes_to_it(tmp_path):
    stock = ["item_id,quantity,available_at,order_id", "MOTOR,1,2027-02-01,LATER"]
    rows = Solved(tmp_path, orders=["SOON,Y,1,2027-03-01", "LATER,Y,1,2027-04-01"], **MOTORS | {"stock": stock})
    assert from_stock(rows) == {"LATER"}


@pytest.mark.parametrize("steel", [30, 33])  # The second arrives on a Saturday.
def test_only_the_purchase_that_holds_the_order_back_is_overdue(tmp_path, steel):
    plant = {"routings": ["X,10,M1,1"], "bom": ["X,STEEL,1", "X,INK,1"], "items": [f"STEEL,{steel}d", "INK,14d"]}
    rows = Solved(tmp_path, orders=["X,X,1,2027-01-11 08:00"], **plant)
    to_friday_at_three = 4 * 24 + 7
    assert rows("select item_id, overdue_by from purchases where overdue") == [
        ("STEEL", steel * 24 - to_friday_at_three)
    ]
    points = str(engine.explain(rows.plan, "X")).partition("Step by step")[0]
    assert points.count(f"{steel} d") == 1 and "X/STEEL/buy" in points
    assert "The due date needs STEEL by Fri 2027-01-08 15:00." in points


def test_no_purchase_is_overdue_where_a_queue_holds_the_order_back(tmp_path):
    """The machine is taken until Thursday's end, and the part could be there on Tuesday."""
    plant = {"routings": ["BIG,10,M1,32", "X,10,M1,1"], "bom": ["X,PART,1"], "items": ["PART,1d"]}
    rows = Solved(tmp_path, orders=["X,X,1,2027-01-05 08:00"], wip=["W,BIG,1,10,0,2027-01-04 08:00"], **plant)
    assert rows.late == {"X": 73} and rows("from purchases where overdue") == []


@pytest.mark.parametrize(
    ("lead_time", "busy", "due", "is_overdue"),
    [
        ("2d", 32, "05 08:00", False),  # It waits 48 of the 73 hours, and 16 of the 25 open hours.
        ("7d", 42, "08 16:00", True),  # It waits 2 of the 3 open hours, but only 2 of the 67 hours.
        ("103h", 40, "07 08:00", True),  # It waits 65 of the 97 hours, but only 1 of the 17 open hours.
    ],
)
def test_a_wait_is_compared_with_the_lateness_in_the_same_kind_of_hours(tmp_path, lead_time, busy, due, is_overdue):
    plant = {"routings": [f"BIG,10,M1,{busy}", "X,10,M1,1"], "bom": ["X,PART,1"], "items": [f"PART,{lead_time}"]}
    rows = Solved(tmp_path, orders=[f"X,X,1,2027-01-{due}"], wip=["W,BIG,1,10,0,2027-01-04 08:00"], **plant)
    assert rows("select overdue from purchases") == [(is_overdue,)]


def test_a_purchase_with_no_lead_time_is_never_overdue(tmp_path):
    """The 12 hours of work make the order late."""
    rows = Solved(
        tmp_path, orders=["X,X,1,2027-01-04 16:00"], routings=["X,10,M1,12"], bom=["X,PART,1"], items=["PART"]
    )
    assert rows.late == {"X": 20}
    assert rows("select order_at, overdue, overdue_by from purchases") == [(day(4, 8), False, 0)]


def test_the_buyers_list_has_every_kind_of_action(tmp_path):
    rows = Solved(
        tmp_path,
        orders=[f"O{number},A,1,2027-02-01 16:00" for number in range(1, 8)],
        routings=["A,10,M1,0,2"],
        bom=["A,NUT,1", "A,BOLT,1"],
        items=["item_id,lead_time,lot_period", "A,,1d", "NUT,2d", "BOLT,1d", "OLD,1d"],
        stock=["BOLT,7,2027-01-12 08:00", "OLD,3,2027-01-20 08:00", "UNKNOWN,1,2027-01-20 08:00"],
    )
    start, orders = datetime(2027, 2, 1, 14), "O1, O2, O3, O4, O5 and more"
    assert rows("select action, act_by, item_id, quantity, need_at, order_ids from actions") == [
        ("postpone", day(11, 8), "BOLT", 7, start, orders),
        ("cancel", day(19, 8), "OLD", 3, None, None),
        ("order", day(30, 14), "NUT", 7, start, orders),
        ("release", start, "A", 7, datetime(2027, 2, 1, 16), orders),
    ]


def test_an_overdue_purchase_is_listed_with_the_date_to_ask_for(tmp_path):
    rows = Solved(
        tmp_path, orders=["X,X,1,2027-01-11 12:00"], routings=["X,10,M1,1"], bom=["X,STEEL,1"], items=["STEEL,9d"]
    )
    assert rows("select action, act_by, need_at, available_at from actions where overdue") == [
        ("order", day(4, 8), day(11, 11), day(13, 8))
    ]


def test_stock_is_projected_movement_by_movement(tmp_path):
    stock = ["item_id,quantity,available_at,expires_at", "A,3,,2027-01-06", "A,2,2027-01-07 08:00"]
    rows = Solved(tmp_path, orders=[f"O,A,1,{WED}", f"P,A,6,{FRI}"], items=["A,1d"], stock=stock)
    assert rows("select moved_at, movement, change, balance from stock_projection") == [
        (day(4, 8), "on hand", 3, 3),
        (day(6, 16), "delivered", -1, 2),
        (day(7, 0), "expired", -2, 0),
        (day(7, 8), "receipt", 2, 2),
        (day(8, 16), "purchase", 4, 6),
        (day(8, 16), "delivered", -6, 0),
    ]
