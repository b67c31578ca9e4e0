"""The material balance, on a schedule worked out by hand and then spoilt."""

import pytest

from engine import orders
from engine.orders import balance
from tests.orders.plants import loaded


@pytest.fixture
def db(tmp_path):
    db, plant = loaded(
        tmp_path,
        orders=["A,table,2,100", "B,table,1,200"],
        routings=["table,10,M1,1", "table,20,M2,1", "leg,10,M1,0,5,3"],
        bom=["table,leg,4", "table,knob,1,20", "leg,wood,0.5"],
        items=["wood,10", "leg,0,12", "knob"],
        stock=["knob,2", "knob,1,150"],
    )
    orders.explode(db, plant)
    db.con.execute(
        """
        create table schedule as
        select job_id, start_at::decimal(18, 6) as start_at, finish_at::decimal(18, 6) as finish_at
        from (values
            ('A/wood/buy', 78, 88), ('A/leg/10', 88, 93), ('A/table/10', 96, 98), ('A/table/20', 98, 100),
            ('B/table/10', 198, 199), ('B/table/20', 199, 200)
        ) as rows (job_id, start_at, finish_at);
        create table deliveries as select job_id, due as due_at, due as finish_at from products
        """
    )
    orders.report(db)
    return db


def move(job, by):
    return f"update schedule set start_at = start_at + {by}, finish_at = finish_at + {by} where job_id like '{job}'"


def test_a_sound_plan_passes(db):
    assert balance.violations(db) == []


def test_a_component_is_needed_only_at_its_step(db):
    db.con.execute(move("B/table/10", -90))
    assert balance.violations(db) == []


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
            "insert into orders values ('C', 'table', 1, 300, null)",
            '1 of "table" must be delivered, but the plan has no',
        ),
        ("update bom set quantity = 5 where component_id = 'leg'", '"leg" is short by 3 at 198'),
        ("delete from stock where available_at is null", '"knob" is short by 2 at 98'),
        (move("A/leg/10", 1), '"leg" is short by 8 at 96'),
        (move("B/%", -50), '"knob" is short by 1 at 149'),
    ],
)
def test_a_spoilt_plan_is_caught(db, edit, sentence):
    db.con.execute(edit)
    assert sentence in "\n".join(balance.violations(db))
