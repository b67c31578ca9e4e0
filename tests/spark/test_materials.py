"""The lists and the check of materials, where Spark runs them."""

import pytest

import engine
from tests.orders.plants import NOW, WEEKDAYS, write
from tests.spark.plants import assert_same

pytestmark = pytest.mark.spark


def test_every_rule_of_materials_gives_the_same_plan(session, tmp_path):
    plant = write(
        tmp_path,
        NOW,
        'receipt_wait = "60d"',
        **WEEKDAYS,
        orders=["A,box,20,2027-01-08 16:00", "B,box,5,2027-01-29 16:00", "C,lid,2,2027-01-07 16:00"],
        routings=["item_id,step,element_id,run_time,yield", "box,10,M1,0.1,0.7", "box,20,M2,0.1", "lid,10,M2,1"],
        bom=[
            "parent_id,component_id,quantity,scrap,per,unit",
            *("box,resin,4000,10%,3,g", "box,kit,2", "kit,nail,0.166666667", "box,glue,1", "lid,hinge,1"),
        ],
        items=[
            "item_id,lead_time,min_lot,max_lot,safety_stock,phantom,unit,calendar_id",
            *("resin,9d,,,,,kg,day", "kit,,,,,yes", "nail,1d,5,6", "glue,1d,,,20", "hinge,1d"),
        ],
        stock=["item_id,quantity,available_at,expires_at", "glue,12,,2027-06-30", "hinge,2,2027-01-20 08:00"],
        wip=["W,box,10,20,2,2027-01-04 07:00"],
    )
    expected = engine.solve(plant)
    assert expected.sql("select action from actions where overdue order by all").fetchall() == [
        ("expedite",),
        ("order",),
    ]
    assert_same(engine.solve(plant, spark=session), expected)
