"""The material balance, on a schedule worked out by hand and then spoilt."""

import shutil

import duckdb
import pytest

import engine
from engine.backends.duck import Duck
from engine.base.clock import Clock
from engine.orders import balance
from engine.store import open_tables, settings_of
from loaders import Plant
from tests.orders.plants import WEEKDAYS, write


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """Wood is bought 78-88 and legs are made 88-93. A's table is made 96-98-100, and B's 198-199-200."""
    folder = tmp_path_factory.mktemp("plain")
    plant = write(
        folder / "plant",
        orders=["A,table,2,100", "B,table,1,200"],
        routings=["table,10,M1,1", "table,20,M2,1", "leg,10,M1,0,5,3"],
        bom=["table,leg,4", "table,knob,1,20", "leg,wood,0.5"],
        items=["wood,10", "leg,0,12", "knob"],
        stock=["knob,2", "knob,1,150"],
    )
    engine.solve(plant, folder / "plan.duckdb")
    return folder / "plan.duckdb"


@pytest.fixture(scope="module")
def ruled(tmp_path_factory):
    """The order has 16 open, and W gives 8 of them. A new lot of 10 takes 22 kg of resin, 40 nails and 10 glue."""
    folder = tmp_path_factory.mktemp("ruled")
    plant = write(
        folder / "plant",
        "2027-01-04 08:00",
        **WEEKDAYS,
        orders=[
            "order_id,item_id,quantity,due,status,delivered",
            "A,box,20,2027-01-29,,4",
            "B,box,5,2027-01-29,closed",
        ],
        routings=["item_id,step,element_id,run_time,yield", "box,10,M1,0.1,0.8", "box,20,M2,0.1"],
        bom=[
            "parent_id,component_id,quantity,scrap,per,unit,valid_to",
            "box,resin,4000,10%,2,g",
            "box,kit,2",
            "kit,nail,2",
            "box,glue,1",
            "box,lead,1,,,,2026-12-31",
        ],
        items=[
            "item_id,lead_time,min_lot,max_lot,safety_stock,phantom,unit,calendar_id",
            *("resin,3d,,,,,kg,day", "kit,,,,,yes", "nail,1d,50,60", "glue,1d,,,2", "lead,1d"),
        ],
        stock=["item_id,quantity,status,expires_at", "glue,12,,2027-06-30", "nail,99,blocked"],
        wip=["W,box,10,20,2"],
    )
    engine.solve(plant, folder / "plan.duckdb")
    return folder / "plan.duckdb"


def faults(stored, folder, edit):
    with duckdb.connect(copy := shutil.copy(stored, folder)) as con:
        con.execute(edit)
    with open_tables(copy, copied=True) as con:
        settings = settings_of(con)
        db = Duck(con, Clock(settings), temporary=True)
        return "\n".join(balance.violations(db, Plant(settings, "orders", {}, [], [])))


def move(job, by):
    return f"update schedule set start_at = start_at + {by}, finish_at = finish_at + {by} where job_id like '{job}'"


def test_a_sound_plan_passes(plain, ruled, tmp_path):
    assert faults(plain, tmp_path, "select 1") == faults(ruled, tmp_path, "select 1") == ""


def test_a_component_is_needed_only_at_its_step(plain, tmp_path):
    assert faults(plain, tmp_path, move("B/table/10", -90)) == ""


@pytest.mark.parametrize(
    ("edit", "sentence"),
    [
        ("delete from purchases", 'Item "wood" is short by 6 at 88, when job "A/leg/10" takes it.'),
        ("update purchases set quantity = 5.999999", '"wood" is short by 0.000001 at 88'),
        ("update purchases set quantity = 7", 'buys 7 of "wood" and leaves 1,'),
        ("update purchases set quantity = null", "must be above 0"),
        ("update purchases set order_at = 79", '"wood" is short by 6 at 88'),
        ("update purchases set need_at = 89", '"wood" is short by 6 at 88'),
        ("update work_orders set quantity = 13 where item_id = 'leg'", 'gives 13 of "leg", but a lot must'),
        ("update work_orders set quantity = 1e20 where item_id = 'table'", "more than lot sizes explain"),
        ("delete from work_orders where order_id = 'B'", '"table" is short by 1 at 200'),
        ("update orders set quantity = 3 where order_id = 'A'", '"table" is short by 1 at 100'),
        (
            "insert into orders (order_id, item_id, quantity, due) values ('C', 'table', 1, 300)",
            '1 of "table" must be delivered, but the plan has no',
        ),
        ("update bom set quantity = 5 where component_id = 'leg'", '"leg" is short by 3 at 198'),
        ("delete from stock where available_at is null", '"knob" is short by 2 at 98'),
        (move("A/leg/10", 1), '"leg" is short by 8 at 96'),
        (move("B/%", -50), '"knob" is short by 1 at 149'),
    ],
)
def test_a_spoilt_plan_is_caught(plain, tmp_path, edit, sentence):
    assert sentence in faults(plain, tmp_path, edit)


@pytest.mark.parametrize(
    ("edit", "sentence"),
    [
        ("update orders set delivered = 3", '"box" is short by 1'),
        ("update orders set status = null", '5 of "box" must be delivered'),
        ("""update routings set "yield" = 0.7 where step = 10""", '"box" is short by 2'),
        ("update bom set scrap = 0.2 where scrap > 0", '"resin" is short by 2 '),
        ("update bom set per = 4", 'buys 22 of "resin" and leaves 11,'),
        ("update bom set unit = 'kg'", '"resin" is short by 21,978'),
        ("update bom set valid_to = null", '"lead" is short by 10'),
        ("update bom set quantity = 3 where parent_id = 'kit'", '"nail" is short by 10'),
        ("update items set phantom = null", '"kit" is short by 20'),
        ("update purchases set quantity = 49 where item_id = 'nail'", "must reach its min_lot"),
        ("update purchases set quantity = 61 where item_id = 'nail'", "must not pass its max_lot"),
        ("update items set safety_stock = 3 where item_id = 'glue'", "less than its safety_stock"),
        (
            "update items set lead_time = 96 where item_id = 'resin'",
            '22 of "resin" must be bought, but the plan has no',
        ),
        ("update stock set expires_at = '2027-01-05' where item_id = 'glue'", '"glue" is short by 10'),
        ("update stock set status = 'On hold'", '"glue" is short by 10'),
        ("update stock set status = null", "more than lot sizes explain"),
        ("update wip set step = 10, done = null", 'has no job "W/10"'),
        ("delete from work_orders where is_wip", 'work order "W" has a step left'),
        ("delete from wip", '"W" is not in wip'),
    ],
)
def test_each_rule_of_materials_is_proved(ruled, tmp_path, edit, sentence):
    assert sentence in faults(ruled, tmp_path, edit)
