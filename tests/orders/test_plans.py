"""Whole solves of plants in the ERP form."""

import duckdb
import pytest

import engine
from engine.base.resources import SAMPLES
from tests.orders import random_orders, reference
from tests.orders.plants import NOW, day, write

CHAIN = {
    "routings": ["parent,10,M1,2", "part,10,M2,3"],
    "bom": ["parent,part,1", "part,raw,1"],
    "items": ["raw,48"],
}


def solved(folder, **tables):
    plan = engine.solve(write(folder, now=NOW, **tables))
    return lambda query: plan.sql(query).fetchall()


def test_a_purchase_is_placed_its_lead_time_before_it_is_needed(tmp_path):
    rows = solved(tmp_path, orders=["O,parent,1,2027-01-08 16:00"], **CHAIN)
    assert rows("from work_orders") == [
        ("O/part", "part", 1, day(8, 11), day(8, 14), "O", False),
        ("O/parent", "parent", 1, day(8, 14), day(8, 16), "O", False),
    ]
    assert rows("from purchases") == [("raw", 1, day(6, 11), day(8, 11), False, 0, "O", "O/raw/buy")]


def test_only_the_purchase_that_no_longer_fits_is_overdue(tmp_path):
    plant = {**CHAIN, "bom": [*CHAIN["bom"], "part,bolt,1"], "items": ["raw,48", "bolt,2", "spare,20"]}
    rows = solved(tmp_path, orders=["O,parent,1,2027-01-05 16:00", "O,spare,1,2027-01-05 16:00"], **plant)
    assert rows("select max(finish_at), max(lateness) from deliveries") == [(day(6, 13), 21)]
    assert rows("select item_id, order_at, overdue_by from purchases where overdue") == [("raw", day(4, 8), 21)]


def test_an_order_served_from_stock_is_delivered_and_a_receipt_holds_it_back(tmp_path):
    lines = ["A,raw,2,2027-01-05 12:00", "B,raw,2,2027-01-06 12:00"]
    rows = solved(tmp_path, orders=lines, items=["raw,48"], stock=["raw,3", "raw,5,2027-01-07 12:00"])
    assert rows("select product_id, finish_at, lateness from deliveries order by all") == [
        ("A", day(5, 12), 0),
        ("B", day(7, 12), 24),
    ]
    assert rows("from purchases") == rows("from work_orders") == []


def test_edited_orders_explode_again_and_a_cycle_keeps_the_plan(tmp_path):
    db = tmp_path / "plan.duckdb"
    engine.solve(write(tmp_path / "plant", orders=["O,parent,1,100"], **CHAIN), db)
    with duckdb.connect(db) as con:
        con.execute("update orders set quantity = 4")
    engine.solve(None, db)
    with duckdb.connect(db) as con:
        con.execute("insert into bom (parent_id, component_id, quantity) values ('part', 'parent', 1)")
    with pytest.raises(engine.InputError, match="parent > part > parent"):
        engine.solve(None, db)
    with duckdb.connect(db) as con:
        assert con.execute("select quantity, order_at from purchases").fetchall() == [(4, 100 - 8 - 12 - 48)]


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_random_plant_that_is_short_of_time_passes_the_check_and_delivers_every_open_line(tmp_path, seed):
    plant = random_orders.draw(seed)
    now = random_orders.DUES[0] - 10
    plan = engine.solve(write(tmp_path, now=str(now), **random_orders.lines(plant)))
    delivered = plan.sql("select product_id, due_at from deliveries where product_id in ('A', 'B', 'C', 'D')")
    assert set(delivered.fetchall()) == {(line["order_id"], line["due"]) for line in reference.open_lines(plant)}


def test_the_sample_buys_what_stock_lacks():
    plan = engine.solve(SAMPLES / "furniture")
    # 86 chairs, 17 tables at two bags each and 18 stools beyond stock take 138 bags; 60 are on hand; lots are of 100.
    assert plan.sql("select sum(quantity) from purchases where item_id = 'FITTINGS'").fetchall() == [(100,)]
