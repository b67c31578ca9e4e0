"""What is valid, but probably a slip."""

import pytest

import engine
from tests.loaders.plants import SHOP, clean, shop

ORDERS = SHOP["orders"]
STEPS = "item_id,step,element_id,run_time" + "".join(f"\nShelf,{{{index}}},Drill,1" for index in range(3))


@pytest.mark.parametrize(
    ("table", "text", "name", "words"),
    [
        ("shifts", SHOP["shifts"] + "\nEarly,Sat,06:00,12:00", "unused-calendar", 'Did you mean "early"?'),
        ("shifts", SHOP["shifts"] + "\nnights,Sat,22:00,06:00", "unused-calendar", "row 3, column calendar_id"),
        ("shifts", SHOP["shifts"] + "\nearly,Sat,8:00,4:30", "odd-shift", "08:00 to 04:30 lasts 20.5 hours"),
        ("shifts", SHOP["shifts"] + "\nearly,Sat,08:00,08:04", "odd-shift", "lasts 4 minutes"),
        ("orders", ORDERS + "\nP,Shelf,1,2072-03-05 09:00", "far-date:orders", "row 3, column due: 2072-03-05 is 45"),
        ("orders", ORDERS + "\nP,Shelf,1,2017-03-05 09:00", "far-date:orders", "is 10 years"),
        ("stock", "item_id,quantity,available_at\nShelf,1,2127-03-02", "far-date:stock", "is 100 years"),
        ("routings", STEPS.format(2.1, 2.2, "2.10"), "outline-steps", '2.10 of "Shelf" and 2.1 are one step'),
        ("routings", STEPS.format('"1,2"', '"1,3"', '"1,20"'), "outline-steps", "1.20"),
        ("routings", STEPS.format(1.1, 1.9, 1.1), "outline-steps", "1.10"),
        (
            "orders",
            'order_id,item_id,quantity,due\n",Shelf,1,x\n",Shelf,1,2027-03-05 09:00',
            "swallowed-row:orders",
            "row 2",
        ),
        ("items", 'item_id;lead_time;note\nA;1d;"\nB;2d;"\n', "swallowed-row:items", "row 2, column note"),
    ],
)
def test_a_likely_slip_gets_a_warning(tmp_path, table, text, name, words):
    [warning] = clean(shop(tmp_path, **{table: text}), settings={"own_columns": "note"}).plant.warnings
    assert warning.name == name and words in warning


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("shifts", SHOP["shifts"] + "\nearly,Sat,18:00,06:00\nearly,Sun,06:00,06:00\nearly,Mon,06:00,00:00"),
        ("orders", ORDERS + "\nP,Shelf,1,2029-03-05 00:00"),
        ("closures", "from_at,to_at,element_id\n1900-01-01,2027-03-02,Drill"),
        ("routings", STEPS.format("1.10", "1.20", "1.25")),
        ("items", 'item_id,lead_time,note\nA,90min,"two\nlines"'),
    ],
)
def test_what_only_looks_like_one_gets_none(tmp_path, table, text):
    assert clean(shop(tmp_path, **{table: text}), settings={"own_columns": "note"}).warnings == ""


def test_a_far_date_with_no_now_is_far_from_most(tmp_path):
    shop(tmp_path, orders=ORDERS + "\nP,Shelf,1,2027-03-08 09:00\nQ,Shelf,1,2007-03-05 09:00")
    assert "row 4, column due: 2007-03-05 is 20 years" in clean(tmp_path, settings={"now": ""}).warnings


@pytest.mark.parametrize("closed", ["Drill,", ",early"])
def test_a_closure_for_good_is_named_with_its_element(tmp_path, closed):
    shop(
        tmp_path,
        elements="element_id,calendar_id\nBench,late\nDrill,early",
        shifts=SHOP["shifts"] + "\nlate,Mon-Fri,14:00,22:00",
        routings=SHOP["routings"] + "\nShelf,20,Bench,2",
        closures=f"from_at,to_at,element_id,calendar_id\n2027-03-03,,Bench,\n2027-02-01,9999-12-31,{closed}",
    )
    whose = ' of the calendar "early"' if closed == ",early" else ""
    message = f'^closures.csv, row 3, column to_at: This closure{whose} leaves "Drill"'
    with pytest.raises(engine.InputError, match=message):
        engine.solve(tmp_path)
