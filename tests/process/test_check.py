"""The check catches each way to spoil a plan with the limits of a process, co-products and choices."""

import shutil

import duckdb
import pytest

import engine
from tests.orders.plants import NOW, WEEKDAYS, write
from tests.orders.test_balance import faults
from tests.process.test_choices import CAN_BUY, SKIM_BY_TABLE, TWO_ROUTES, mostly_in_stock
from tests.process.test_limits import clamped, crew, two_batches, yoghurt
from tests.support.plants import job

PLANTS = {
    "wait": yoghurt("4h"),
    "tank": two_batches(30),
    "clamps": clamped(),
    "cream": SKIM_BY_TABLE | {"orders": ["A,Skim,900,2027-01-05 16:00", "B,Cream,100,2027-01-06 16:00"]},
    "parts": mostly_in_stock(10),
    "buy": {"orders": ["A,P,200,2027-01-08 16:00"], "routings": ["P,10,M1,0.5"], "items": [CAN_BUY, "P,3d,yes"]},
    "route": {"orders": [f"{name},P,4,2027-01-04 16:00" for name in "ABC"], "routings": TWO_ROUTES},
}


def put(job_id, start, finish, tables=("schedule",)):
    times = f"start_at = '2027-01-{start}', finish_at = '2027-01-{finish}'"
    return "".join(f"update {table} set {times} where job_id = '{job_id}';" for table in tables)


FIRST_STAY = "start_at = (select min(start_at) from resource_use)"
SECOND_REST = "element_id = 'Tank' and start_at = '2027-01-05 12:00'"
SECOND_MIX = "element_id = 'M1' and finish_at = '2027-01-05 12:00'"
STARTS_SOONER = "start_at = start_at - interval 1 hour"
ENDS_SOONER = "finish_at = finish_at - interval 1 hour"
# The plan, the edit, and the rule and some words of what the check must find.
SPOILT = [
    ("wait", put("A/Yoghurt/10", "07 14:00", "07 16:00"), "max_lag", "its max_lag is 4 h"),
    ("wait", put("A/Yoghurt/20", "08 15:00", "11 11:00"), "max_lag", "may not pause"),
    ("tank", f"update resource_use set finish_at = '2027-01-05 09:00' where {FIRST_STAY}", "resource", "Tank"),
    ("tank", f"delete from resource_use where {FIRST_STAY}", "resource", "Tank"),
    (
        "tank",
        f"update schedule set {STARTS_SOONER}, {ENDS_SOONER} where ({SECOND_REST}) or ({SECOND_MIX});"
        f"update resource_use set {STARTS_SOONER} where {SECOND_REST}",
        "resource",
        "Tank",
    ),
    ("clamps", "update elements set units = 2 where element_id = 'Clamp'", "resource", "Clamp"),
    ("crew", put("short", "04 12:00", "04 16:00", ("schedule", "resource_use")), "calendar", "short"),
    (
        "crew",
        put("short", "04 12:00", "04 16:00", ("schedule", "resource_use")) + "update crew_use set crew_size = 1",
        "crew",
        "only 1",
    ),
    ("crew", "delete from crew_use where job_id = 'long'", "crew", "no row in crew_use"),
]
# The plan, the edit, and some words of what the material balance must find.
UNBALANCED = [
    ("cream", "update co_products set quantity = 0.1", '"Cream" is short by 9.9'),
    ("parts", "update orders set min_shipment = 95", "smaller than its min_shipment"),
    ("parts", "update orders set min_shipment = null", "it has no min_shipment"),
    ("parts", "update order_lines set quantity = 5 where quantity = 10", "do not add up"),
    ("buy", "update items set can_buy = false", "has no can_buy"),
    ("route", "update lots set route = '3' where route = '2'", "does not follow its route"),
    ("route", "update lots set route = '1' where route = '2'", "does not follow its route"),
    ("route", "update schedule set element_id = 'M1' where job_id like '%/20'", "does not follow its route"),
]


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")
    plants = {name: write(folder / name, NOW, **WEEKDAYS | tables) for name, tables in PLANTS.items()}
    plants["crew"] = crew(job("long", "M", 12), job("short", "N", 4)).write(folder / "crew")
    for name, plant in plants.items():
        engine.solve(plant, db=folder / f"{name}.duckdb").close()
    return folder


@pytest.mark.parametrize(("name", "edit", "rule", "words"), SPOILT)
def test_a_spoilt_plan_is_caught(plans, tmp_path, name, edit, rule, words):
    db = shutil.copy(plans / f"{name}.duckdb", tmp_path)
    with duckdb.connect(db) as connection:
        connection.execute(edit)
    found = engine.verify(db)
    assert any(each.rule == rule and words in each.message for each in found), found


@pytest.mark.parametrize(("name", "edit", "words"), UNBALANCED)
def test_a_spoilt_balance_is_caught(plans, tmp_path, name, edit, words):
    assert faults(plans / f"{name}.duckdb", tmp_path, "select 1") == ""
    assert words in faults(plans / f"{name}.duckdb", tmp_path, edit)
