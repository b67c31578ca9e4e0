"""Lot rules, losses, units and dates, on plants small enough to work by hand."""

from decimal import Decimal

import pytest

import engine
from tests.orders.plants import Solved, day, exploded

FRIDAY = "2027-01-08 16:00"


def lots(folder, **tables):
    return dict(exploded(folder, **tables)("select lot_id, quantity from lots"))


def test_yield_starts_more_and_each_step_works_on_what_reaches_it(tmp_path):
    routings = ["item_id,step,element_id,run_time,yield", "A,10,M1,0.1,0.8", "A,20,M2,0.1"]
    rows = Solved(
        tmp_path, orders=[f"O,A,80,{FRIDAY}"], routings=routings, bom=["A,RAW,2", "A,BOX,1,20"], items=["RAW", "BOX"]
    )
    assert rows.lots == {"O/A": 100, "O/RAW": 200, "O/BOX": 80}
    assert rows("select duration from schedule where element_id like 'M_' order by job_id") == [(10,), (8,)]
    assert rows("select good_quantity from lots where item_id = 'A'") == [(80,)]


@pytest.mark.parametrize(("unit", "started"), [("", 12), ("pcs", 12), ("kg", Decimal("11.111111111112"))])
def test_pieces_are_started_whole(tmp_path, unit, started):
    routings = ["item_id,step,element_id,run_time,yield", "A,10,M1,1,90%"]
    assert lots(tmp_path, orders=["O,A,10,99"], routings=routings, items=["item_id,unit", f"A,{unit}"]) == {
        "O/A": started
    }


def test_scrap_adds_to_a_components_need(tmp_path):
    bom = ["parent_id,component_id,quantity,scrap", "A,RAW,2,10%"]
    assert lots(tmp_path, orders=["O,A,80,99"], bom=bom, items=["RAW"]) == {"O/A": 80, "O/RAW": 176}


@pytest.mark.parametrize(
    ("rules", "needs", "sizes"),
    [
        ("100", [20], [100]),
        ("100", [130], [130]),
        ("100", [20, 70, 20, 300], [100, 100, 210]),
        ("25,,10", [1, 30, 41], [30, 30, 30]),
        ("30,80", [170], [80, 80, 30]),
        ("25,85,10", [175], [80, 80, 30]),
    ],
)
def test_minimum_maximum_and_multiple_combine(tmp_path, rules, needs, sizes):
    orders = [f"O{due},A,{need},{due}" for due, need in enumerate(needs)]
    found = lots(tmp_path, orders=orders, items=["item_id,min_lot,max_lot,lot_multiple", f"A,{rules}"])
    assert list(found.values()) == sizes


def test_lot_rules_that_contradict_each_other_are_named(tmp_path):
    rows = Solved(tmp_path, orders=[f"O,A,70,{FRIDAY}"], items=["item_id,min_lot,max_lot", "A,50,20"])
    assert rows.lots == {"O/A": 50, "O/A/lot2": 50}
    assert 'items.csv, row 2, column max_lot: No lot of "A" can meet' in rows.warnings


def test_a_max_lot_that_would_make_lots_without_end_is_refused(tmp_path):
    with pytest.raises(engine.InputError, match='row 2, column max_lot: One need for "A" would take over 100,000 lots'):
        lots(tmp_path, orders=["O,A,1000,9"], items=["item_id,max_lot", "A,0.001"])


def test_lots_of_the_largest_size_run_side_by_side(tmp_path):
    rows = Solved(
        tmp_path,
        elements=["element_id,calendar_id,units", "M1,day,2"],
        orders=["O,A,160,2027-01-04 16:00"],
        routings=["A,10,M1,0.1"],
        items=["item_id,max_lot", "A,80"],
    )
    assert rows.jobs["O/A/10"] == rows.jobs["O/A/lot2/10"] == (day(4, 8), day(4, 16))


def test_needs_within_a_period_are_one_lot_that_is_pegged_to_all(tmp_path):
    orders = [f"{name},A,10,2027-01-04 16:00" for name in "XYZ"]
    rows = Solved(tmp_path, orders=orders, routings=["A,10,M1,0.1,2"], items=["item_id,lot_period", "A,5d"])
    assert rows.lots == {"X/A": 30} and rows.jobs["X/A/10"] == (day(4, 11), day(4, 16))
    assert rows("select product_id from pegging where job_id = 'X/A/10' order by all") == [("X",), ("Y",), ("Z",)]


def test_a_period_gathers_by_date_of_need_and_the_setting_holds_for_bought_items(tmp_path):
    """X's RAW is needed at 90, Y's at 200 and Z's, due last, at 100."""
    found = lots(
        tmp_path,
        orders=["X,A,1,100", "Y,A,2,210", "Z,SLOW,4,300"],
        bom=["A,RAW,1", "SLOW,RAW,1", "A,OWN,1"],
        items=["item_id,lead_time,lot_period", "A,10", "SLOW,200", "RAW", "OWN,,0"],
        settings="lot_period = 50",
    )
    assert found == {"X/A": 1, "Y/A": 2, "Z/SLOW": 4, "X/RAW": 5, "Y/RAW": 2, "X/OWN": 1, "Y/OWN": 2}


SAFETY = {"routings": ["A,10,M1,1"], "items": ["item_id,safety_stock", "A,8"]}


def test_an_order_dips_into_safety_stock_which_is_then_made_good(tmp_path):
    rows = Solved(tmp_path, orders=["O,A,15,2027-01-04 09:00"], stock=["A,20"], **SAFETY)
    assert rows.lots == {"(stock)/A": 3} and not rows.late
    assert rows("select * from network") == []


def test_safety_stock_is_made_good_when_it_is_used_and_not_when_a_later_order_needs_it(tmp_path):
    rows = Solved(tmp_path, orders=["O,A,15,2027-01-13 16:00", "P,A,10,2027-03-05 16:00"], stock=["A,20"], **SAFETY)
    assert rows.lots == {"P/A": 3, "P/A/lot2": 10} and rows.jobs["P/A/10"] == (day(13, 13), day(13, 16))


def test_an_order_in_a_hurry_does_not_wait_for_the_safety_stocks_pieces(tmp_path):
    rows = Solved(tmp_path, orders=["O,A,10,2027-01-04 10:00"], stock=["A,8"], **SAFETY)
    assert rows.lots == {"O/A": 2, "(stock)/A": 8} and not rows.late


def test_a_lot_for_safety_stock_lets_the_orders_go_first(tmp_path):
    """The orders fill the machine for two weeks."""
    orders = [f"O{number},B,8,2027-01-{number:02} 16:00" for number in (4, 5, 6, 7, 8, 11, 12, 13, 14, 15)]
    rows = Solved(tmp_path, orders=orders, **SAFETY | {"routings": ["A,10,M1,1", "B,10,M1,1"]})
    assert rows.lots["(stock)/A"] == 8 and not rows.late


@pytest.mark.parametrize("lead_time", ["2d", "7d,day"])
def test_safety_stock_that_is_short_is_ordered_now_with_no_order_for_it(tmp_path, lead_time):
    items = ["item_id,safety_stock,lead_time,calendar_id", "A,,1d", f"GLUE,5,{lead_time}"]
    rows = Solved(tmp_path, orders=["O,A,1,2027-02-01"], items=items, stock=["GLUE,1"])
    assert rows("select quantity, order_at, order_id from purchases where item_id = 'GLUE'") == [(4, day(4, 8), None)]
    assert not rows.late


@pytest.mark.parametrize(
    ("shifts", "closures", "lead_time", "ordered"),
    [
        (["day,Mon-Fri,08:00,16:00"], [], "3d", day(7, 8)),
        (["day,Mon-Fri,08:00,16:00"], ["2027-01-08"], "3d", day(6, 8)),
        (["day,Mon-Fri,08:00,16:00", "day,Mon-Fri,14:00,22:00"], [], "6d", day(4, 8)),
        (["day,Mon-Thu,08:00,16:00", "day,Fri,08:00,12:00"], [], "5d", day(5, 8)),
        (["day,Mon-Fri,08:00,16:00"], [], "0", day(11, 15, 59)),
    ],
)
def test_a_lead_time_counts_open_days(tmp_path, shifts, closures, lead_time, ordered):
    items = ["item_id,lead_time,calendar_id", f"A,{lead_time},day"]
    rows = Solved(tmp_path, orders=["O,A,1,2027-01-12 08:00"], items=items, shifts=shifts, closures=closures)
    assert rows("select order_at from purchases") == [(ordered,)]


def test_a_calendar_that_is_unknown_is_named(tmp_path):
    rows = Solved(tmp_path, orders=["O,A,1,2027-01-12 08:00"], items=["item_id,lead_time,calendar_id", "A,3d,Day"])
    assert rows("select order_at from purchases") == [(day(9, 8),)]
    assert 'The calendar "Day" has no weekly shift' in rows.warnings and 'Did you mean "day"?' in rows.warnings


@pytest.mark.parametrize(("due", "bolts"), [(FRIDAY, 40), ("2026-12-31 16:00", 30), ("2027-01-01", 40)])
def test_a_row_of_bom_counts_within_its_dates(tmp_path, due, bolts):
    bom = [
        "parent_id,component_id,quantity,valid_from,valid_to",
        "A,BOLT,3,,2026-12-31",
        "A,BOLT,4,2027-01-01,9999-12-31",
    ]
    assert lots(tmp_path, orders=[f"O,A,10,{due}"], bom=bom, items=["BOLT"])["O/BOLT"] == bolts


def test_units_convert_to_the_items_own(tmp_path):
    rows = Solved(
        tmp_path,
        orders=["order_id,item_id,quantity,due,unit", f"O,A,20,{FRIDAY},ea", f"O,TUBE,24,{FRIDAY},in"],
        bom=["parent_id,component_id,quantity,unit", "A,RESIN,250,g", "A,OIL,0.5,l", "A,PIN,2,box"],
        items=["item_id,lead_time,unit,lot_multiple", "A,0,pcs", "RESIN,,kg", "OIL,,ml", "TUBE,,ft,1", "PIN,,pcs"],
        stock=["item_id,quantity,unit", "OIL,0.004,m³"],
    )
    assert rows.lots == {"O/A": 20, "O/RESIN": 5, "O/OIL": 6000, "O/TUBE": 2, "O/PIN": 40}
    assert rows.warnings.startswith('bom.csv, row 4, column unit: "PIN" is given in "box" here, which does not convert')


@pytest.mark.parametrize(
    ("each", "per", "clamps", "sheets"),
    [
        ("0.004032258064516129", "", 248, 1),
        ("0.004032258064516129", "", 249, 2),
        ("0.16666666666666666", "", 6, 1),
        ("0.166666667", "", 600, 100),
        ("1/248", "", 248_000, 1000),
        ("2", "3", 3, 2),
    ],
)
def test_a_repeating_decimal_never_costs_a_lot(tmp_path, each, per, clamps, sheets):
    """Whether one order needs them all, or three share them."""
    bom = ["parent_id,component_id,quantity,per", f"CLAMP,SHEET,{each},{per}"]
    assert lots(tmp_path / "one", orders=[f"O,CLAMP,{clamps},9"], bom=bom, items=["SHEET,0,1"])["O/SHEET"] == sheets
    parts = [clamps - 2, 1, 1]
    rows = Solved(
        tmp_path,
        orders=[f"O{number},CLAMP,{part},{FRIDAY}" for number, part in enumerate(parts)],
        bom=bom,
        items=["SHEET,0,1"],
    )
    assert rows("select sum(quantity) from purchases") == [(sheets,)]


def test_negative_and_blocked_stock_is_not_used(tmp_path):
    stock = ["item_id,quantity,status", "A,10", "A,-9", "A,10,Blocked"]
    rows = Solved(tmp_path, orders=[f"O,A,3,{FRIDAY}"], items=["A"], stock=stock)
    assert rows.lots == {"O/A": 2} and "stock.csv: 1 row is not used: 1 blocked." in rows.warnings


def test_stock_is_used_before_it_expires_or_not_at_all(tmp_path):
    stock = ["item_id,quantity,expires_at", "A,5", "A,9,2027-01-08", "A,7,2027-01-01"]
    rows = Solved(tmp_path, orders=[f"O,A,4,{FRIDAY}", "P,A,8,2027-01-11"], items=["A"], stock=stock)
    assert rows.lots == {"P/A": 3} and "1 expired" in rows.warnings


def test_stock_that_expires_while_its_order_waits_is_replaced(tmp_path):
    stock = ["item_id,quantity,expires_at", "GLUE,5,2027-01-20"]
    plant = {"bom": ["A,GLUE,1", "A,STEEL,1"], "items": ["A,1", "GLUE,1d", "STEEL,30d"], "stock": stock}
    assert Solved(tmp_path, orders=[f"O,A,1,{FRIDAY}"], **plant).lots["O/GLUE"] == 1


def test_stock_that_expires_in_a_queue_is_reported(tmp_path):
    rows = Solved(
        tmp_path,
        orders=["O,A,8,2027-01-04 16:00", "P,A,8,2027-01-04 16:00"],
        routings=["A,10,M1,1"],
        bom=["A,GLUE,1"],
        items=["GLUE"],
        stock=["item_id,quantity,expires_at", "GLUE,16,2027-01-04"],
    )
    assert 'Stock of "GLUE" expires at Tue 2027-01-05 00:00, before the job' in rows.warnings


def test_a_phantoms_parts_go_straight_to_the_parent(tmp_path):
    rows = Solved(
        tmp_path,
        orders=[f"O,A,2,{FRIDAY}", f"P,KIT,1,{FRIDAY}"],
        routings=["A,10,M1,1", "A,20,M2,1"],
        bom=["A,KIT,3,20", "KIT,BAG,1", "KIT,NUT,1", "BAG,NUT,4"],
        items=["item_id,phantom", "KIT,yes", "BAG,x", "NUT"],
    )
    assert rows.lots == {"O/A": 2, "O/NUT": 30, "P/NUT": 5} and not rows.warnings
    assert set(rows("select from_job, to_job from network")) == {
        ("O/A/10", "O/A/20"),
        ("O/NUT/buy", "O/A/20"),
        ("P/NUT/buy", "P/KIT/ship"),
    }
