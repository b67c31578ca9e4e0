"""The tables that a BI tool reads with no joins, and the manual's queries on them."""

import re
from datetime import date, datetime

import duckdb
import pytest

import engine
from tests.decisions.plants import CALM, SHORT
from tests.report.pages import NUMERIC, plan_of
from tests.report.test_lists import SHOP
from tests.store.plans import ROOT
from tests.support.plants import at, solve


def rows(db, query):
    with duckdb.connect(db, read_only=True) as con:
        return con.execute(query).fetchall()


def line(order_id, quantity, due, customer, **more):
    return {"order_id": order_id, "item_id": "BOX", "quantity": quantity, "due": due, "customer": customer, **more}


# As in SHORT, the saw does A by Wednesday 12:00, and the last 4 of its 44 hours on Monday.
CUSTOMERS = SHORT.but(
    orders=[
        line("A", 12, at("Wed 12:00"), "Holt"),
        line("A", 8, at("Wed 12:00"), "Holt"),
        line("A", 5, at("Wed 12:00"), "Holt", status="cancelled"),
        line("B", 24, at("Sat 16:00"), "Holt"),
        line("B", 1, at("Fri 16:00", week=1), "Holt"),
        line("C", 1, at("Fri 16:00", week=1), "Borg", lateness="mine"),
    ]
)


def test_order_status_has_a_row_for_each_row_of_orders_with_the_users_columns(tmp_path):
    query = "select order_id, quantity, customer, is_open, lateness, on_time, order_lateness, cause, cause_id"
    assert rows(db := plan_of(CUSTOMERS, tmp_path), f"{query} from order_status order by all") == [
        ("A", 5, "Holt", False, None, None, None, None, None),
        ("A", 8, "Holt", True, 0, True, 0, None, None),
        ("A", 12, "Holt", True, 0, True, 0, None, None),
        ("B", 1, "Holt", True, 0, True, 44, None, None),
        ("B", 24, "Holt", True, 44, False, 44, "queue", "Saw"),
        ("C", 1, "Borg", True, 0, True, 0, None, None),
    ]
    assert rows(db, "select lateness_1 from order_status where order_id = 'C'") == [("mine",)]


NAILS = {"bom": [("BOX", "NAIL", 1)], "items": [("NAIL", 120)]}
TWO_SAWS = {"routings": [("BOX", 10, "Saw", 4), ("PEG", 10, "Old saw", 4)]}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (NAILS, ("purchase", "NAIL")),
        (NAILS | {"stock": [("NAIL", 2, at("Fri 08:00"))]}, ("receipt", "NAIL")),
        ({"pins": [("A/BOX/10", None, at("Fri 08:00"))]}, ("pin", "A/BOX/10")),
        ({"closures": [(at("Mon 08:00"), at("Fri 08:00"), None, "Drill")]}, ("closure", "Drill")),
        ({"orders": [("A", "BOX", 2, at("Thu 16:00", week=-1))]}, ("past due", None)),
        ({"orders": [("A", "BOX", 20, at("Thu 16:00"))]}, ("own work", None)),
        (
            TWO_SAWS
            | {"orders": [("A", "BOX", 2, at("Tue 16:00")), ("B", "PEG", 4, at("Tue 16:00"), 1)]}
            | {"step_resources": [("BOX", 10, "Drill"), ("PEG", 10, "Drill")]},
            ("queue", "Drill"),
        ),
    ],
)
def test_the_main_cause(changes, cause):
    plan = solve(CALM.but(**changes)).plan
    assert plan.sql("select cause, cause_id from order_status where order_id = 'A'").fetchall() == [cause]


def test_the_dispatch_list_has_the_lot_its_way_and_the_operators_own_times():
    columns = "element_id, is_resource, machine_id, item_id, quantity, start_at, finish_at, next_element_id, ready_at"
    found = solve(SHOP).plan.sql(f"select {columns} from dispatch_list where order_id = 'A' order by all").fetchall()
    assert found == [
        ("Drill", False, "Drill", "PIN", 3, at("Tue 10:00"), at("Tue 13:00"), None, at("Tue 10:00")),
        ("Lathe", False, "Lathe", "PIN", 3, at("Mon 14:00"), at("Tue 10:00"), "Drill", None),
        ("Setter", True, "Lathe", "PIN", 3, at("Mon 14:00"), at("Mon 15:00"), "Drill", None),
    ]


def test_the_quantity_is_what_a_step_has_left_to_do():
    begun = {"work_order_id": "W", "item_id": "BOX", "quantity": 10, "step": 10, "done": 4, "order_id": "A"}
    plan = solve(CALM.but(wip=[begun])).plan
    assert dict(plan.sql("select job_id, quantity from dispatch_list where job_id like 'W/%'").fetchall()) == {
        "W/10": 6,
        "W/20": 10,
    }


def test_the_views_of_a_zoned_plant_give_its_own_clock(tmp_path):
    db = plan_of(SHOP.but(timezone="America/New_York"), tmp_path)
    assert rows(db, "select min(start_at_local) from dispatch_list where element_id = 'Drill'") == [(at("Tue 10:00"),)]
    assert rows(db, "select due_local, finish_at_local from order_status limit 1") == [(at("Tue 13:00"),) * 2]
    assert rows(db, "select min(moved_at_local) from stock_projection") == [(at("Mon 08:00"),)]
    assert rows(db, "select need_at_local from actions where action = 'order'") == [(at("Wed 11:00"),)]


def test_history_grows_with_each_solve_and_outlasts_a_load(tmp_path):
    db = plan_of(SHORT, tmp_path)
    engine.load(SHORT.write(tmp_path / "plant"), db)
    engine.solve(db=db, now=at("Mon 10:00"))
    assert rows(db, "select solve_number, now, late_products, total_lateness from history order by solved_at") == [
        (1, at("Mon 08:00"), 1, 44),
        (2, at("Mon 10:00"), 2, 48),
    ]
    assert rows(db, "select lateness from delivery_history where product_id = 'B' order by solved_at") == [(44,), (46,)]


def test_history_is_bounded_and_follows_a_new_unit_and_zone(tmp_path):
    db = plan_of(SHORT, tmp_path)
    engine.solve(db=db)
    with duckdb.connect(db) as con:
        for table in ("history", "delivery_history"):
            con.execute(f"update {table} set solved_at = solved_at - interval 10 days where solve_number = 1")
    other_clock = {"history_days": 7, "time_unit": "days", "timezone": "Asia/Tokyo"}
    engine.solve(tmp_path / "plant", db, settings=other_clock)
    kept = (
        "select solve_number, timezone('Asia/Tokyo', now), round(24 * total_lateness) from history order by 1 limit 1"
    )
    assert rows(db, kept) == [(2, at("Mon 08:00"), 44)]
    assert rows(db, "select distinct solve_number from delivery_history order by 1") == [(2,), (3,)]
    engine.solve(NUMERIC.write(tmp_path / "numeric"), db)
    assert rows(db, "select solve_number, now from history") == [(1, None)]


def test_a_table_of_the_users_named_history_survives(tmp_path):
    with duckdb.connect(db := tmp_path / "plan.duckdb") as con:
        con.execute("create table history as select 'mine' as note")
    plan_of(SHORT, tmp_path)
    engine.solve(db=db)
    assert rows(db, "from history") == [("mine",)] and rows(db, "select count(*) from engine_history") == [(2,)]
    with duckdb.connect(db) as con:
        con.execute("alter table history rename to notes")
    engine.solve(db=db)
    assert rows(db, "select count(*) from history") == [(3,)]


def test_the_manuals_dashboard_queries(tmp_path):
    page = (ROOT / "docs" / "dashboards.md").read_text(encoding="utf-8")
    by_customer, trend, *_ = re.findall(r"```sql\n(.*?)```", page, re.DOTALL)
    db = plan_of(CUSTOMERS, tmp_path)
    assert rows(db, by_customer) == [
        ("Borg", date(2027, 1, 11), 1, 1, 100),
        ("Holt", date(2027, 1, 4), 2, 1, 50),
        ("Holt", date(2027, 1, 11), 1, 1, 100),
    ]
    engine.solve(db=db, now=at("Mon 10:00"))
    engine.solve(db=db, now=datetime(2027, 1, 5, 8))
    assert [row[:3] for row in rows(db, trend)] == [(date(2027, 1, 4), 3, 2), (date(2027, 1, 5), 3, 2)]
